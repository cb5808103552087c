import io

import pytest
from reportlab.pdfgen.canvas import Canvas

from cltbase.pipeline.extraction.identity.cover import read_cover
from cltbase.pipeline.reading.file import read_document
from cltbase.pipeline.worker import extract_file
from tests.support.documents import kinds, text

TITLE = "European technical approval ETA-99/0100"
# The other language has no vocabulary file.
ROWS = [
    ("Kaubanimi", "Trade name", "Testwood X"),
    ("Tunnustuse omanik", "Holder of approval", "Testwood GmbH"),
    ("Toote liik ja kasutusala", "Generic type and use", "Solid wood slab element"),
    ("Kehtib alates", "Validity from", "20.08.2012"),
    ("kuni", "to", "19.08.2017"),
]
ENGLISH = [([(0, 0, label)], value) for _, label, value in ROWS]
LAYOUTS = {
    "in a line": lambda other, label: [(0, 0, f"{other} {label}")],
    "with a stroke": lambda other, label: [(0, 0, f"{other} / {label.lower()}")],
    "English first": lambda other, label: [(0, 0, f"{label} / {other}")],
    "in two columns": lambda other, label: [(0, 0, other), (130, 0, label)],
    "in two columns, English first": lambda other, label: [(0, 0, label), (130, 0, other)],
    "stacked under two lines": lambda other, label: [(0, 0, other), (0, 11, "teine rida"), (0, 22, label)],
    "stacked": lambda other, label: [(0, 0, other), (0, 12, label)],
    "stacked, English first": lambda other, label: [(0, 0, label), (0, 12, other)],
}


def pdf(title, rows, footer=""):
    file = io.BytesIO()
    canvas = Canvas(file, initialFontSize=10)
    for line, words in enumerate(title.split("\n")):
        canvas.drawString(60, 760 - 16 * line, words)
    for line, (labels, value) in enumerate(rows):
        for across, down, label in labels:
            canvas.drawString(60 + across, 680 - 45 * line - down, label)
        canvas.drawString(350, 680 - 45 * line, value)
    canvas.drawString(60, 40, footer)
    canvas.showPage()
    canvas.save()
    return "a.pdf", file.getvalue()


def cover(name, content):
    return read_cover(read_document(name, content, ocr=False))


def identity(found):
    return found.refusal, found.trade_name, found.manufacturer, str(found.issued), str(found.valid_until)


RIGHT = None, "Testwood X", "Testwood GmbH", "2012-08-20", "2017-08-19"


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_a_label_in_two_languages_is_read_by_its_english_half(layout):
    assert identity(cover(*pdf(TITLE, [(layout(other, label), value) for other, label, value in ROWS]))) == RIGHT


@pytest.mark.parametrize("form", ["{0} {1}\t{2}\n", "{0}<br>{1}\t{2}\n", "{0}\n\n{1}\n\n{2}\n\n", "{0} / {1}: {2}\n\n"])
def test_so_it_is_in_a_conversion(form):
    content = f"{TITLE}\n\n" + "".join(form.format(*row) for row in ROWS)
    assert identity(cover("a.txt", content.encode())) == RIGHT


def test_one_name_that_holds_a_label_is_still_a_name():
    assert cover(*text(name="Testwood Plant 2")).trade_name == "Testwood Plant 2"


@pytest.mark.parametrize(
    "title, reason",
    [
        ("Evaluation Report of\nETA 99/0100 of 29/05/2023", "the evaluation report"),
        ("European Technical Assessment ETA-99/0100 of 29/05/2023\nEvaluation Report", "the evaluation report"),
        ("Evaluierungsbericht zur Europäischen Technischen Bewertung ETA-99/0100", "the evaluation report"),
        ("Test report for European Technical Assessment ETA-99/0100", "a test report"),
        ("Control plan to\nEuropean Technical Assessment ETA-99/0100", "a paper about one"),
        ("Gutachten zur ETA-99/0100", "a paper about one"),
    ],
)
def test_a_report_is_not_the_assessment_that_it_names(title, reason):
    refusal = cover(*pdf(title, ENGLISH)).refusal
    assert f"but {reason}" in refusal and "It cites ETA-99/0100" in refusal


def test_a_reports_title_may_wrap_beside_the_number():
    title = [([(0, 0, "Evaluation"), (0, 12, "Report")], "ETA-99/0100")]
    assert "the evaluation report" in cover(*pdf("", title + ENGLISH)).refusal


def test_a_letterhead_that_offers_reports_does_not_make_one():
    assert identity(cover(*pdf(f"Test reports and approvals\n{TITLE}", ENGLISH))) == RIGHT


@pytest.mark.parametrize(
    "title",
    [
        "{} ETA-99/0100\nFirst issued 02.02.2016\nDate of issue 14.03.2021",
        "{} ETA-99/0100\nOriginal issue date: 02.02.2016\nCurrent issue date: 14.03.2021",
        "{} ETA-99/0100 (replaces the version of 02.02.2016)\nof 14.03.2021",
        "Replaces ETA-96/0999 of 02.02.2016\n{} ETA-99/0100 of 14.03.2021",
        "{} ETA-99/0100\nFirst issued 14.03.2021",
        "{}, original version in German\nETA-99/0100 of 14.03.2021\nIt goes with ETA-96/0999",
        "{} ETA No. 99/0100 of 14-Mar-2021",
        "{} ETA-99/0100 of 2021–03–14",
    ],
)
def test_the_number_and_the_date_are_those_of_this_issue(title):
    found = cover(*pdf(title.format("European Technical Assessment"), ENGLISH[:3]))
    assert (found.refusal, found.number, str(found.issued)) == (None, "ETA-99/0100", "2021-03-14")


def test_a_title_in_small_capitals_is_read():
    file = io.BytesIO()
    canvas = Canvas(file)
    line = canvas.beginText(60, 760)
    for word in ["EUROPEAN ", "TECHNICAL ", "ASSESSMENT "]:
        for letters, size in ((word[0], 14), (word[1:], 10)):
            line.setFont("Helvetica", size)
            line.textOut(letters)
    canvas.drawText(line)
    canvas.drawString(60, 700, "ETA-99/0100 of 14.03.2021, on the basis of EAD 130005-00-0304")
    canvas.save()
    assert cover("a.pdf", file.getvalue()).refusal is None


@pytest.mark.parametrize("printed", ["33 stran / pages", "33 (thirty-three) pages", "Pages: 33", "33 page(s)"])
def test_the_number_of_pages_is_read_however_it_is_put(printed):
    assert cover(*pdf(TITLE, [*ENGLISH, ([(0, 0, "This approval contains")], printed)])).pages == 33


def test_an_assessment_may_mention_its_report():
    assert cover(*pdf(TITLE, ENGLISH, "It rests on an evaluation report.")).refusal is None


@pytest.mark.parametrize(
    "file, reason",
    [
        (pdf("", []), "first page is blank"),
        (pdf(TITLE, ENGLISH[1:2] + ENGLISH[3:]), "names no product and no EAD"),
        (pdf(TITLE, ENGLISH[:3]), "no date of issue"),
        (pdf("ETE-99/0100\nles vis des bois, pour une vis est des les", [], "EAD 130118-01-0603"), "Only CLT"),
        (pdf("ETE-99/0100\nles panneaux des bois, pour une dalle est", [], "EAD 130005-00-0304"), "is in French"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_gives_its_true_reason(file, reason):
    assert reason in cover(*file).refusal


def messages(file):
    return [finding.message for finding in extract_file(*file, lambda page, pages: None).findings]


def test_a_pdf_with_far_fewer_pages_than_its_cover_states_is_reported_whatever_its_own_numbering():
    file = pdf(TITLE, [*ENGLISH, ([(0, 0, "This approval contains")], "33 pages")], "Page 1 of 1")
    assert messages(file) == ["The cover says 33 pages, and the file has 1."]


@pytest.mark.parametrize("pages, reported", [(2, False), (33, True)])
def test_so_is_a_conversion(pages, reported):
    body = "Property\tValue\nBending strength\t24 MPa\n\n" + "The boards are planed. " * 60
    name, content = text(body)
    content = content.replace(b"Manufacturer", b"This assessment contains\t%d pages\nManufacturer" % pages)
    assert messages((name, content)) == reported * ["The cover says 33 pages, and the file has text for far fewer."]


def test_a_file_that_gives_nothing_says_so():
    assert kinds(extract_file(*text(), lambda page, pages: None)) == ["no_facts"]


def test_a_page_count_that_runs_through_the_annexes_is_the_documents():
    pages = (f"Annex {page // 4 + 1} Page {page} of 8\n\nText of its own, {'x' * page}\n\n" for page in range(1, 9))
    found = messages(text("".join(page for page in pages if "Page 5" not in page)))
    assert found == ["Page 5 is missing from the file."]
