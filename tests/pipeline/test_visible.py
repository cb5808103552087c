"""What a person sees on the page is what loads."""

import io
import json
from functools import cache

import pypdfium2 as pdfium
import pytest
from reportlab.lib.utils import ImageReader

from cltbase.pipeline.reading.file import read_document
from cltbase.pipeline.reading.page.rendering import patches
from cltbase.pipeline.worker import extract_file
from tests.support.documents import kinds, text, values
from tests.support.generator import turned
from tests.support.pen import Pen, Sheet
from tests.support.traits import DOUBTFUL, PLAIN_TO_SEE, signs_mapped_to_a_soft_hyphen

COVER = [
    ("European Technical Assessment ETA-99/0100 of 1 March 2020", ""),
    ("Trade name", "Testwood CLT"),
    ("This assessment is issued on the basis of", "EAD 130005-00-0304"),
]
STRENGTHS = [("Property", "Value"), ("Bending strength", "24 MPa"), ("Rolling shear strength", "1.25 MPa")]
SOUND = [
    ("Code", "Build-up", "Rw in dB", "Ctr in dB"),
    ("W1", "100 mm CLT", "33", "-4"),
    ("W2", "160 mm CLT", "39", "-5"),
]
BENDING, ROLLING = {"f_m_k perpendicular": "24"}, {"f_r_k perpendicular": "1.25"}


def pdf(draw, unit=1):
    file = io.BytesIO()
    canvas = Sheet(file, unit=unit)
    for line, (label, value) in enumerate(COVER):
        canvas.drawString(60, 700 - 40 * line, label)
        canvas.drawString(330, 700 - 40 * line, value)
    canvas.showPage()
    canvas.setFont("Helvetica", 10)
    draw(canvas)
    canvas.showPage()
    canvas.save()
    return file.getvalue()


def read(content):
    return extract_file("a.pdf", content, lambda page, pages: None)


def print_at(canvas, x, y, value, trait=Pen.write):
    canvas.saveState()
    canvas.translate(x, y)
    trait(Pen(canvas, value))
    canvas.restoreState()


def table(canvas, rows=STRENGTHS, traits=None, ruled=True, caption="Table 1: Actions perpendicular to the slab"):
    """`traits` are by the text of a cell."""
    width = 480 / len(rows[0])
    print_at(canvas, 60, 710, caption, (traits or {}).get(caption, Pen.write))
    if ruled:
        canvas.grid([60 + width * n for n in range(len(rows[0]) + 1)], [700 - 20 * n for n in range(len(rows) + 1)])
    for line, row in enumerate(rows):
        for column, value in enumerate(row):
            print_at(canvas, 66 + width * column, 686 - 20 * line, value, (traits or {}).get(value, Pen.write))


def in_a_ruled_cell(canvas, trait):
    table(canvas, traits={"1.25 MPa": trait})


def in_an_unruled_cell(canvas, trait):
    table(canvas, traits={"1.25 MPa": trait}, ruled=False)


def in_a_sentence(canvas, trait):
    table(canvas, STRENGTHS[:2])
    start = "The characteristic rolling shear strength is "
    canvas.drawString(60, 600, start)
    print_at(canvas, 60 + canvas.stringWidth(start), 600, "1.25 MPa.", trait)


def as_a_negative_number(canvas, trait):
    table(canvas, SOUND, {"-5": trait}, caption="Table 1: Sound insulation of walls")


def loaded(facts):
    return values(facts) | values(facts, "sound_examples")


@cache
def plain_reading(setting):
    plain = loaded(read(pdf(lambda canvas: setting(canvas, Pen.write))))
    assert "1.25" in plain.values() or "C_tr -5" in plain["W2"]
    return plain


def readings(setting, trait):
    """Upright, and turned with a UserUnit. Each is paired with the reading of the plain value."""
    for unit, degrees in ((1, 0), (4, 90)):
        yield read(turned(pdf(lambda canvas: setting(canvas, trait), unit), degrees)), plain_reading(setting)


SETTINGS = (in_a_ruled_cell, in_an_unruled_cell, in_a_sentence, as_a_negative_number)


@pytest.mark.parametrize("trait", [*PLAIN_TO_SEE.values(), signs_mapped_to_a_soft_hyphen])
def test_a_value_that_is_plain_to_see_is_read(trait):
    for setting in SETTINGS:
        for facts, plain in readings(setting, trait):
            assert loaded(facts) == plain, setting.__name__


@pytest.mark.parametrize("trait", DOUBTFUL.values())
def test_a_doubtful_value_is_read_as_shown_or_reported_and_costs_no_other(trait):
    for setting in SETTINGS:
        for facts, plain in readings(setting, trait):
            assert loaded(facts).items() <= plain.items(), setting.__name__
            assert plain.keys() - loaded(facts).keys() <= {*ROLLING, "W2"}, setting.__name__
            reported = any(row.source.box and row.severity != "info" for row in facts.findings)
            assert reported or loaded(facts) == plain, setting.__name__


def test_a_value_beside_a_struck_one_waits_as_it_is_shown():
    facts = read(pdf(lambda canvas: in_a_ruled_cell(canvas, DOUBTFUL["old_value_struck_by_a_line"])))
    (held,) = facts.findings
    assert (held.kind, held.source.page, held.source.box) == ("struck_through", 2, (300, 181.9, 540, 201.9))
    assert json.loads(held.held_row)["value_min"] == 1.25


def struck(pen):
    pen.write()
    pen.line(0, pen.width(pen.value))


def test_a_struck_row_is_left_out_under_one_finding():
    facts = read(pdf(lambda canvas: table(canvas, traits=dict.fromkeys(STRENGTHS[1], struck))))
    assert values(facts) == ROLLING
    assert [(row.kind, row.source.text) for row in facts.findings] == [("struck_through", "Bending strength 24 MPa")]


@pytest.mark.parametrize("draw", [lambda c: c.line(60, 669, 540, 669), lambda c: c.rect(50, 668.5, 500, 1, 0, 1)])
def test_a_line_through_a_whole_row_holds_it_back(draw):
    facts = read(pdf(lambda canvas: (table(canvas), draw(canvas))))
    assert (values(facts), kinds(facts)) == (ROLLING, ["struck_through"])


def under_a_text_box(pen):
    pen.write()
    pen.canvas.annotate("FreeText", pen.box())


@pytest.mark.parametrize(
    "changed, left",
    [("Bending strength", ROLLING), ("Value", {}), ("Table 1: Actions perpendicular to the slab", {})],
    ids=["label", "header", "caption"],
)
def test_a_doubt_holds_back_the_values_that_take_their_meaning_from_it(changed, left):
    assert values(read(pdf(lambda canvas: table(canvas, traits={changed: under_a_text_box})))) == left


def test_a_doubt_in_a_footnote_holds_back_the_values_that_refer_to_it():
    def marked(pen):
        pen.write()
        pen.write("1)", pen.width(pen.value), 4, size=6)

    def page(canvas):
        table(canvas, traits={"1.25 MPa": marked})
        print_at(canvas, 60, 625, "1) Without edge gluing, 0.8 MPa applies.", under_a_text_box)

    assert values(read(pdf(page))) == BENDING


def test_unseen_numbers_are_named_in_a_remark():
    facts = read(pdf(lambda canvas: in_a_ruled_cell(canvas, PLAIN_TO_SEE["white_digit"])))
    assert [(row.severity, row.kind, row.source.text) for row in facts.findings] == [("info", "unseen_text", "1")]


def test_what_lies_outside_the_crop_box_is_not_read():
    document, file = pdfium.PdfDocument(pdf(table)), io.BytesIO()
    document[1].set_cropbox(0, 659, 595, 842)
    document.save(file)
    assert values(read(file.getvalue())) == BENDING


def dotted_rule(canvas):
    for y in range(642, 700, 3):
        canvas.rect(303.5, y, 0.7, 0.7, stroke=0, fill=1)


def watermark(canvas):
    canvas.setFillAlpha(0.2)
    canvas.setFont("Helvetica", 60)
    canvas.drawString(200, 645, "COPY 12")


def boxed(canvas):
    canvas.annotate("Square", (55, 635, 545, 705), C=[1, 0, 0])


@pytest.mark.parametrize("draw", [dotted_rule, watermark, boxed])
def test_what_only_decorates_a_table_costs_nothing(draw):
    facts = read(pdf(lambda canvas: (table(canvas), draw(canvas))))
    assert (values(facts), kinds(facts)) == (BENDING | ROLLING, [])


@pytest.mark.parametrize("under_the_picture", [False, True])
def test_the_hidden_text_layer_of_a_scan_stays_and_its_values_wait(under_the_picture):
    scan = ImageReader(pdfium.PdfDocument(pdf(table))[1].render(grayscale=True).to_pil())

    def page(canvas):
        hidden = dict.fromkeys((cell for row in STRENGTHS for cell in row), lambda pen: pen.write(mode=3))
        table(canvas, traits=None if under_the_picture else hidden, ruled=False)
        canvas.drawImage(scan, 0, 0, 595, 842)

    content = pdf(page)
    assert read_document("a.pdf", content, ocr=False).ocr_pages == [2]
    facts = read(content)
    assert values(facts) == {} and kinds(facts).count("ocr_value") == 2


def converted(body):
    return extract_file(*text(body), lambda page, pages: None)


def test_in_a_conversion_u00ad_is_a_hyphen_or_a_minus():
    rows = "\n".join("| " + " | ".join(row) + " |" for row in (SOUND[0], ("---",) * 4, *SOUND[1:]))
    body = f"Table 1: Sound insulation of walls\n\n{rows}\n"
    assert "C_tr -5" in loaded(converted(body.replace("-", "\xad")))["W2"]
    assert loaded(converted(body.replace("-", "\xad"))) == loaded(converted(body))


@pytest.mark.parametrize(
    "written, shown",
    [
        ("Roll\xad\nschub", "Rollschub"),
        ("self\xadtapping, 20\xad\n30", "self-tapping, 20-\n30"),
        ("4·𝑑 and 𝜌 = 𝟑𝟓𝟎, ℎ", "4·d and ρ = 350, h"),
        ("is ~~1.4~~ 1.1 <del>or 2</del>", "is 1.1"),
    ],
)
def test_a_conversion_is_read_as_it_is_shown(written, shown):
    assert [paragraph.text for paragraph in read_document("a.md", written.encode()).paragraphs] == [shown]


def test_stamps_in_two_margins_are_rendered_without_the_page_between_them():
    side = [(20, top, 28, top + 35) for top in range(200, 600, 40)]
    foot = [(left, 780, left + 35, 788) for left in range(150, 550, 40)]
    assert sorted(map(sorted, patches(side + foot))) == [side, foot]


def test_text_that_nobody_sees_is_found_in_every_corner_of_a_page():
    def draw(canvas):
        for number, (x, y) in enumerate([(60, 760), (480, 760), (60, 80), (480, 80)]):
            canvas.setFillGray(1)
            canvas.drawString(x, y, f"White {number}")
            canvas.setFillGray(0)
            canvas.drawString(x, y - 14, f"Black {number}")

    words = " ".join(block.text for block in read_document("a.pdf", pdf(draw)).blocks)
    assert (words.count("White"), words.count("Black")) == (0, 4)


def test_a_table_of_real_text_beside_a_large_picture_needs_no_review(ocr):
    scan = pdfium.PdfDocument(pdf(lambda canvas: table(canvas, [STRENGTHS[0], STRENGTHS[2]])))[1]
    picture = ImageReader(scan.render(scale=3, crop=(0, 421, 0, 0), grayscale=True).to_pil())
    facts = read(pdf(lambda canvas: (table(canvas, STRENGTHS[:2]), canvas.drawImage(picture, 0, 100, 595, 421))))
    assert values(facts) == BENDING
    assert [row.source.text for row in facts.findings if row.kind == "ocr_value"] == ["1.25 MPa"]
