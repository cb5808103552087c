"""Documents as LibreOffice and Chromium write them."""

import io
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from cltbase.pipeline.reading.file import read_document
from cltbase.pipeline.worker import extract_file
from tests.support.documents import kinds, values
from tests.support.saved_pages import COVER, NEW_PAGE, SavedAssessment, by_chromium, by_libreoffice, html_table, page

from .test_generated import SUMMARIES

ASSESSMENTS = [SavedAssessment(seed) for seed in range(24)]


def properties(*rows, widths=(170, 200), header=("Property", "Value"), **options):
    return html_table("Table 2: Characteristics", [header, *rows], widths, **options)


def layups(legend, mark):
    rows = [("P100", "100", mark("40"), "20", mark("40")), ("W80", "80", "20", mark("40"), "20")]
    header = ("Name", "Thickness in mm", (f"Layers in mm ({legend})", 'colspan="3"'))
    return html_table("Table 3: Lay-ups", [header, *rows], (60, 90, 70, 70, 70))


def by_class(*cells):
    rows = [("Bending strength", "16 MPa", "24 MPa", "30 MPa")[: len(cells) + 1], ("Rolling shear modulus", cells[0])]
    header = ("Property", "C16", "C24", "C30")[: len(cells) + 1]
    return properties(*rows, header=header, widths=(150, 80, 80, 80), rules="horizontal")


FRACTION = "<mfrac><msub><mi>t</mi><mi>q</mi></msub><mn>100</mn></mfrac>"
LINES = f"<mtr><mtd><mn>1.2</mn></mtd></mtr><mtr><mtd><mn>1.4</mn><mo>−</mo>{FRACTION}</mtd></mtr>"
BRACED = f'<math displaystyle="true"><mi>min</mi><mrow><mo>{{</mo><mtable>{LINES}</mtable></mrow></math> N/mm²'
TURNED = '<div style="writing-mode: vertical-rl; height: 60pt; transform: rotate({}deg)">Actions in plane</div>'
FILLER = "<br>".join(["Shear strength", *["of"] * 70, "perpendicular to the grain"])
BOTH = {
    "shaded": layups("longitudinal layers shaded", lambda text: (text, 'bgcolor="#dddddd"')),
    "cross layers shaded": layups("grey: cross layers", lambda text: (text, 'bgcolor="#dddddd"')),
    "italic": layups("longitudinal layers in italics", "<i>{}</i>".format),
    "centred over two": by_class(("50 MPa", 'colspan="2" align="center"'), ""),
    "centred over three": by_class(("50 MPa", 'colspan="3" align="center"'), "", ""),
    "under the first": by_class(("50 MPa", 'colspan="3"'), "", ""),
    "split row": properties(("Bending strength", "24 MPa"), (FILLER, "1.1 MPa"), ("Density, mean", "450 kg/m³")),
    "at the foot": properties(
        ("Biegefestigkeit", "24 MPa"),
        ("Schubfestigkeit rechtwinklig zur Faser", "1,1 MPa"),
        ("Schubmodul", "690 MPa"),
        ("Charakteristische Rohdichte", "385 kg/m³"),
        widths=(90, 100),
        rules="none",
        valign="bottom",
    ),
}
CHROMIUM = {
    "equation": properties(("Bending strength", "24 MPa"), ("Rolling shear strength", BRACED)),
    **{
        f"turned {degrees}": properties(
            ((TURNED.format(degrees), 'rowspan="2"'), "Shear modulus", "460 MPa"),
            ("Bending strength", "23 MPa"),
            header=("Action", "Property", "Value"),
            widths=(50, 150, 100),
        )
        for degrees in (0, 180)
    },
}


def facts_of(content):
    return extract_file("saved.pdf", content, lambda page, pages: None)


def sources(bodies):
    return {name: page(COVER + NEW_PAGE + body) for name, body in bodies.items()}


@pytest.fixture(scope="module")
def saved(soffice, chromium, tmp_path_factory):
    """By the program, and the page's name or the assessment's seed."""
    pages = sources(BOTH) | {seed: assessment.content for seed, assessment in enumerate(ASSESSMENTS)}
    more = pages | sources(CHROMIUM)
    with ThreadPoolExecutor() as pool:
        office = pool.submit(by_libreoffice, soffice, list(pages.values()), tmp_path_factory.mktemp("office"))
        browser = pool.submit(by_chromium, chromium, list(more.values()))
    return {
        "LibreOffice": dict(zip(pages, office.result(), strict=True)),
        "Chromium": dict(zip(more, browser.result(), strict=True)),
    }


@pytest.fixture(params=["LibreOffice", "Chromium"])
def pdfs(saved, request):
    return saved[request.param]


def test_a_random_fact_comes_back_or_has_a_finding_and_never_another_value(pdfs):
    wanted = found = 0
    for seed, assessment in enumerate(ASSESSMENTS):
        facts = facts_of(pdfs[seed])
        for table, expected in assessment.expected.items():
            read = values(facts, table)
            assert read.items() <= (expected | SUMMARIES).items(), f"seed {seed}"
            assert expected.keys() <= read.keys() or facts.findings, f"seed {seed}"
            wanted, found = wanted + len(expected), found + len(expected.keys() & read.keys())
    assert found / wanted >= 0.95


@pytest.mark.parametrize(("name", "covers"), [("shaded", [None, "width"]), ("cross layers shaded", ["width", None])])
def test_shading_marks_the_layers_that_the_header_names(pdfs, name, covers):
    assert [row.cover_direction for row in facts_of(pdfs[name]).layups] == covers


def test_a_marking_that_is_not_seen_gives_no_direction(pdfs):
    facts = facts_of(pdfs["italic"])
    assert (facts.layups, kinds(facts)) == ([], ["damaged_row"] * 2)


@pytest.mark.parametrize(
    ("name", "classes", "findings"),
    [
        ("centred over two", ["C16", "C24"], []),
        ("centred over three", ["C16", "C24", "C30"], []),
        ("under the first", ["C16"], ["unclear_columns"]),
    ],
)
def test_a_value_holds_for_the_columns_that_it_is_centred_over(pdfs, name, classes, findings):
    facts = facts_of(pdfs[name])
    assert [row.strength_class for row in facts.properties if row.property == "g_r_mean"] == classes
    assert kinds(facts) == findings


def test_a_row_that_a_page_break_cuts_keeps_its_whole_label(pdfs):
    assert values(facts_of(pdfs["split row"])) == {"f_m_k": "24", "f_r_k perpendicular": "1.1", "rho_mean": "450"}


def test_cells_that_are_aligned_at_their_foot_keep_their_lines(pdfs):
    expected = {"f_m_k": "24", "f_r_k perpendicular": "1.1", "g_mean": "690", "rho_k": "385"}
    assert values(facts_of(pdfs["at the foot"])) == expected


def test_an_equation_with_a_brace_and_a_fraction_is_read(saved):
    _, row = facts_of(saved["Chromium"]["equation"]).properties
    assert (row.property, row.formula, row.value_max) == ("f_r_k", (1.4, -0.01), 1.2)


@pytest.mark.parametrize("degrees", [0, 180])
def test_a_label_that_runs_up_or_down_the_page_is_read(saved, degrees):
    found = values(facts_of(saved["Chromium"][f"turned {degrees}"]))
    assert found == {"g_mean in_plane": "460", "f_m_k in_plane": "23"}


def test_bold_is_told_by_the_strokes_and_not_by_the_fonts_name():
    canvas = Canvas(file := io.BytesIO())
    canvas.grid([50, 150, 250], [700, 720])
    for x, font in ((55, "Vera"), (155, "VeraBd")):
        pdfmetrics.registerFont(TTFont(font, f"{font}.ttf"))
        canvas.setFont(font, 10)
        canvas.drawString(x, 706, "40")
    canvas.save()
    renamed = re.sub(rb"Sans-Bold", b"Sans-Font", file.getvalue())
    assert renamed != file.getvalue()
    (row,) = read_document("fonts.pdf", renamed).tables[0].rows
    assert [cell.bold for cell in row] == [False, True]
