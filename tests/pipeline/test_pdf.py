import io

import pytest
from reportlab.pdfgen.canvas import Canvas

import cltbase
from cltbase.pipeline.reading.file import read_document
from cltbase.pipeline.reading.joining import join_tables
from cltbase.pipeline.reading.page.characters import unusual
from tests.support.documents import example, facts_of, kinds, values, with_picture_page
from tests.support.generator import turned
from tests.support.paths import FIRST


def drawn(*pages):
    file = io.BytesIO()
    canvas = Canvas(file)
    for draw in pages:
        draw(canvas)
        canvas.showPage()
    canvas.save()
    return read_document("drawn.pdf", file.getvalue(), ocr=False)


def grid(canvas, rows, top=700, sides=True):
    """Word's way: each rule is a thin filled rectangle."""
    for line in range(len(rows) + 1):
        canvas.rect(100, top - 20 * line, 100 * len(rows[0]), 0.5, stroke=0, fill=1)
    for column in range(not sides, len(rows[0]) + sides):
        canvas.rect(100 + 100 * column, top - 20 * len(rows), 0.5, 20 * len(rows), stroke=0, fill=1)
    for line, row in enumerate(rows):
        for column, text in enumerate(row):
            canvas.drawString(105 + 100 * column, top - 14 - 20 * line, text)


def texts(table):
    return [[cell.text for cell in row] for row in table.rows]


ROWS = [["Name", "Size"], ["a", "1"], ["b", "2"]]


def test_a_frame_shading_and_a_watermark_leave_the_table_alone():
    def page(canvas):
        canvas.rect(40, 40, 515, 760)
        canvas.setFillGray(0.8)
        for left, width in ((100, 40), (140, 2), (142, 158)):
            canvas.rect(left, 680, width, 20, stroke=0, fill=1)
        canvas.setFillGray(0)
        grid(canvas, ROWS)
        canvas.rotate(30)
        canvas.drawString(430, 490, "copy 99")

    assert [texts(table) for table in drawn(page).tables] == [ROWS]


def test_a_table_needs_no_outer_rules():
    assert [texts(table) for table in drawn(lambda canvas: grid(canvas, ROWS, sides=False)).tables] == [ROWS]


def test_a_merged_cell_stands_in_each_of_its_rows():
    def page(canvas):
        canvas.grid([100, 200, 300], [700, 660])
        canvas.line(200, 680, 300, 680)
        for x, y, text in ((105, 676, "both"), (205, 686, "1"), (205, 666, "2")):
            canvas.drawString(x, y, text)

    assert texts(drawn(page).tables[0]) == [["both", "1"], ["both", "2"]]


@pytest.mark.parametrize("repeated", [ROWS[:1], []])
def test_a_table_runs_on_over_a_page_break(repeated):
    document = drawn(lambda c: grid(c, ROWS, 120), lambda c: grid(c, [*repeated, ["c", "3"], ["d", "4"]], 780))
    assert [texts(table) for table in join_tables(document.blocks)] == [[*ROWS, ["c", "3"], ["d", "4"]]]


def test_text_drawn_twice_is_bold_and_read_once():
    def page(canvas):
        grid(canvas, [["40", "20"], ["x", "y"]])
        canvas.drawString(105.2, 686, "40")

    first, second = drawn(page).tables[0].rows[0]
    assert (first.lines[0].marked, second.lines[0].marked) == ("\x0e40\x0f", "20")


def test_two_columns_of_prose_are_read_one_after_the_other():
    def page(canvas):
        for line in range(5):
            canvas.drawString(60, 700 - 14 * line, "on the left side there is one long text")
            canvas.drawString(320, 700 - 14 * line, "to the right of it stands quite another")

    assert [paragraph.text[:11] for paragraph in drawn(page).paragraphs] == ["on the left", "to the righ"]


def test_the_symbol_fonts_private_characters():
    assert "".join(map(unusual, (0xF0A3, 0xF0B3, 0xF061, 0xF062, 0xF06C, 0xF072, 0xE000))) == "≤≥αβλρ\ufffd"


def test_a_value_keeps_its_page_its_print_and_its_footnote():
    (row,) = (row for row in facts_of("a.pdf", FIRST.read_bytes()).properties if row.property == "f_m_k")
    assert (row.value_min, row.source.page, row.source.table, row.source.text) == (24, 2, "Table 2", "24 MPa ¹⁾")
    assert row.note == "Footnote 1): Without a system factor."


@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
def test_the_box_is_where_a_viewer_shows_the_value(degrees):
    import pypdfium2 as pdfium

    content = turned(FIRST.read_bytes(), degrees)
    (row,) = (row for row in facts_of("a.pdf", content).properties if row.property == "e_0_mean")
    shown = pdfium.PdfDocument(content)[1].render().to_pil().crop(row.source.box).rotate(degrees, expand=True)
    ink = shown.convert("L").crop((3, 3, shown.width - 3, shown.height - 3)).point(lambda grey: grey < 128).getbbox()
    # "12 000 MPa" is some 50 points wide, and starts at the cell's left.
    assert ink[0] < 6 and 45 < ink[2] < 60


def test_a_picture_page_is_named_in_a_finding(monkeypatch):
    monkeypatch.setattr("cltbase.pipeline.reading.ocr.available", lambda: False)
    facts = facts_of("a.pdf", with_picture_page(example(), 2))
    assert [(row.kind, row.source.page) for row in facts.findings] == [("image_page", 2)]
    assert "e_0_mean perpendicular" not in values(facts) and len(facts.layups) == 6


def test_a_scan_without_ocr_is_refused_with_the_remedy(monkeypatch):
    monkeypatch.setattr("cltbase.pipeline.reading.ocr.available", lambda: False)
    with pytest.raises(cltbase.CltbaseError, match="install the ocr extra"):
        facts_of("a.pdf", with_picture_page(example(), 1))


def test_ocr_values_wait_until_they_are_accepted(ocr, empty):
    cltbase.ingest(("a.pdf", with_picture_page(example(), 2)))

    def loaded():
        return dict(cltbase.show("fablewood").filter(table="properties").select("key", "value").rows())

    assert loaded() == {}
    waiting = cltbase.findings().filter(kind="ocr_value")
    assert cltbase.source("fablewood", page=2, box=waiting["source_box"][0].to_list()).excerpt_png
    (modulus,) = waiting.filter(waiting["message"].str.contains("e_0_mean"))["finding_id"]
    cltbase.accept("fablewood", [modulus], reason="as on the page")
    assert loaded() == {"e_0_mean perpendicular": "12000"}
    cltbase.accept("fablewood", table="Table 1", reason="as on the page")
    assert loaded().items() >= {"thickness": "60–280", "board_width": "100–200"}.items()
    assert "f_r_k perpendicular" not in loaded()
    assert "accepted: as on the page" in cltbase.show("fablewood")["correction"]


def test_the_examples_are_what_their_script_makes_and_read_cleanly():
    made, kept = facts_of("a.pdf", example()), facts_of("a.pdf", FIRST.read_bytes())
    assert values(made) == values(kept) and kinds(kept) == []


def test_ocr_names_each_page_that_it_reads(ocr, empty):
    file, pages = ("a.pdf", with_picture_page(example(), 3)), []
    cltbase.inspect(file, ocr_progress=lambda *page: pages.append(page))
    cltbase.ingest(file, ("b.pdf", example(number="ETA-99/0002")), ocr_progress=lambda *page: pages.append(page))
    assert pages == [(3, 3, "a.pdf")] * 2
