"""A value is read whole, or reported at its place. It never loads in part."""

import io
import re

import pytest
from reportlab.pdfgen.canvas import Canvas

from cltbase.model.facts import key_of, value_of
from cltbase.pipeline.document import printed
from cltbase.pipeline.notation.gaps import closings
from cltbase.pipeline.reading.file import read_document
from cltbase.pipeline.worker import extract_file
from tests.support.documents import text

BODIES = {
    "properties": "Table 1: Dimensions and strengths\n\nProperty\tValue\nThickness of the boards\t20 to 45 mm\n"
    "Ratio width to thickness\t≥ 2.3 : 1\nRolling shear strength\t1.1 MPa\nModulus of elasticity E_0,mean\t11500 MPa\n"
    "Bending strength, for cross layers ≤ 45 mm\t24 MPa\nCharring rate of walls\t0,65 mm/min",
    "classes": "Property\tUnit\tC24\tC30\nBending strength\tMPa\t24\t30\nShear modulus\tMPa\t690\t750",
    "wet and dry": "Property\tValue\nVapour resistance, wet\t20 (wet)\nVapour resistance, dry\t50 (dry)\n"
    "Specific heat\t1600 J/(kg·K)",
    "across": "Class\tf_m,k [MPa]\tf_r,k [MPa]\nC24\t24\t1.1\nC30\t30\t1.3",
    "lay-ups": "Name\tLay-up\tf_v,k [MPa]\nA\t30-30-30\t2.5\nB\t40-30-40\t2.1\nD\t40-20-20\t1.9",
    "shear": "Layer thickness [mm]\t19\t34\t45\nShear strength [MPa]\t8.4\t5.5\t3.9",
    "sound": "Table 2: Floors\n\nNo\tThickness\tLayer\tResult\n"
    "F1\t60 mm\tScreed, 2200 kg/m³\tR_w (C; C_tr) = 58 (-2; -11) dB\n\t140 mm\tCLT\t",
    "claddings": "Table 3: Walls\n\nCladding\tTime\td_start\n2 x 15\t60\t-12\n1 x 18\t30\t-3",
    "fasteners": "Fastener\tMinimum penetration\tMinimum thickness\nScrews\t10·d\t24 mm",
    "sentences": "The boards are 140 to 200 mm wide.\n\nThe thermal conductivity is 0.12 W/(m·K).",
}
# Not the digits of a name, such as C24 or Table 1
NUMBER = re.compile(r"(?<![\w,])(?<!Table )(?<!: )\d+(?:[.,]\d+)?")


def read(body):
    facts = extract_file(*text(body), lambda page, pages: None)
    held = {finding.source.line for finding in facts.findings if finding.severity == "error"}
    return {(fact.TABLE, key_of(fact), value_of(fact)) for fact in facts.declared()}, held


def damaged(body):
    """The body with a gap at each place in each number, and with a second number after each, and where that is."""
    for found in NUMBER.finditer(body):
        for position in range(found.start() + 1, found.end()):
            if not re.fullmatch(r"\d{1,2} \d{3}", f"{body[found.start() : position]} {body[position : found.end()]}"):
                yield f"{body[:position]} {body[position:]}", position
        yield f"{body[: found.end()]} {found[0][:-1]}7{body[found.end() :]}", found.end()


@pytest.mark.parametrize("body", BODIES.values(), ids=BODIES)
def test_a_gap_or_a_second_number_loads_no_other_value_and_loses_none_silently(body):
    whole, held = read(body)
    assert len(whole) > 1
    assert not held
    for variant, position in damaged(body):
        loaded, held = read(variant)
        line = text(variant[:position])[1].count(b"\n") + 1
        assert loaded <= whole, variant
        assert loaded == whole or line in held, variant


def test_a_gap_costs_only_what_depends_on_it():
    loaded, _ = read(BODIES["classes"].replace("690", "6 90"))
    assert {key for _, key, _ in loaded} == {"f_m_k C24", "f_m_k C30", "g_mean C30"}


@pytest.mark.parametrize(
    "cell",
    [
        "12 000 MPa",
        "40 20 40",
        "0 90 0",
        "3 5 7",
        "20, 30 mm",
        "3, 5, 7",
        "CLT 100 5",
        "140 5s",
        "24 1)",
        "EN 338 2016",
    ],
)
def test_numbers_that_belong_side_by_side_have_no_gap(cell):
    assert closings(cell) is None


@pytest.mark.parametrize(
    "row",
    [
        "Rolling shear strength\t1.1 MPa 1.4 MPa",
        "Rolling shear strength\t1.1 1.4 MPa",
        "Rolling shear strength\t1.1 MPa for walls, 1.4 MPa otherwise",
        "Moisture content\t12 % 14 %",
        "Charring rate\t0.65 mm/min (0.8 mm/min)",
        "Airborne sound, wall of 94 mm\t33 dB 35 dB",
        "Wall of 94 mm\tR_w = 33.5 dB",
    ],
)
def test_a_cell_is_read_whole_or_not_at_all(row):
    loaded, held = read(f"Property\tValue\nBending strength\t24 MPa\n{row}")
    assert loaded == {("properties", "f_m_k", "24")}
    assert len(held) == 1


@pytest.mark.parametrize("header", ["Designation", ""])
@pytest.mark.parametrize("name", ["Q90", "L-90", "G90", "X0", "CLT"])
def test_a_lone_layup_is_read_though_its_name_looks_like_directions_or_a_symbol(header, name):
    loaded, _ = read(f"{header}\tLayers [mm]\tf_v,k [MPa]\n{name}\t30-30-30\t2.5")
    assert loaded == {("layups", name, "30-30-30, f_v,k 2.5")}


@pytest.mark.parametrize("rise", [1.6, 2.5, 4, 5.5])
@pytest.mark.parametrize(
    ("before", "mark", "after", "shown"),
    [
        ("1.1", "2", "", "1.1²"),
        ("24", "1)", " MPa", "24¹⁾ MPa"),
        ("50 N/mm", "2", "", "50 N/mm²"),
        ("", "3", "1.1", "³1.1"),
    ],
)
def test_a_raised_mark_at_full_size_is_no_digit(rise, before, mark, after, shown):
    canvas = Canvas(file := io.BytesIO())
    line = canvas.beginText(70, 700)
    line.setFont("Helvetica", 10)
    for piece, height in ((f"The value is {before}", 0), (mark, rise), (after, 0)):
        line.setRise(height)
        line.textOut(piece)
    canvas.drawText(line)
    canvas.save()
    paragraphs = read_document("mark.pdf", file.getvalue()).paragraphs
    assert [printed(paragraph.text) for paragraph in paragraphs] == [f"The value is {shown}"]


def piped(caption, *rows):
    return f"{caption}\n\n" + "".join(
        f"| {' | '.join(row)} |\n" for row in (rows[0], ["---"] * len(rows[0]), *rows[1:])
    )


def test_of_two_numbers_on_two_lines_of_a_cell_the_one_with_the_unit_does_not_load():
    loaded, held = read(piped("Table 1", ["Property", "Value"], ["Rolling shear strength", "1.45<br>1.25 MPa"]))
    assert not loaded and held


@pytest.mark.parametrize("layers", ["30-40-30<br>40-20-40", "30-40-30 / 40-20-40", "30-40 (20)-30", "30-40-30 (20)"])
def test_two_layups_in_one_cell_do_not_become_one(layers):
    rows = ["Designation", "Lay-up in mm"], ["F90", "30-30-30"], ["F100", layers], ["F140", "40-20-20-<br>20-40"]
    loaded, held = read(piped("Table 3: The layers alternate.", *rows))
    assert {key for _, key, _ in loaded} == {"F90", "F140"} and len(held) == 1


@pytest.mark.parametrize(
    ("printed", "c_tr"), [("-5 dB", -5), ("(-5)", -5), ("-5*", -5), ("\u20125", -5), ("-8 -5", None), ("-5 (-8)", None)]
)
def test_a_spectrum_term_in_its_own_column_is_read_or_holds_its_example_back(printed, c_tr):
    rows = ["Code", "Build-up", "Rw in dB", "Ctr in dB"], ["W2", "160 mm CLT", "39", printed]
    facts = extract_file(*text(piped("Table 1: Walls", *rows)), lambda page, pages: None)
    assert [row.c_tr for row in facts.sound_examples] == ([c_tr] if c_tr else [])
    assert bool(c_tr) != any(row.kind == "damaged_row" for row in facts.findings)


def test_a_spacing_without_its_d_is_reported():
    rows = ["Fastener", "a<sub>1</sub>", "a<sub>2</sub>"], ["Screws", "4·d", "2.5"]
    loaded, held = read(piped("Table 4: Spacings in the wide face", *rows))
    assert [key for _, key, _ in loaded] == ["wide screw a1"] and held


@pytest.mark.parametrize("struck", ['<del class="x">{}</del>', '<span style="text-decoration: line-through">{}</span>'])
def test_a_value_that_html_strikes_through_does_not_load(struck):
    loaded, _ = read(piped("Table 1", ["Property", "Value"], ["Bending strength", f"{struck.format(28)} 24 MPa"]))
    assert [value for _, _, value in loaded] == ["24"]
