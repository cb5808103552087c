import csv
import io
import re

import pypdfium2 as pdfium
import pytest

import cltbase
from cltbase.db.storage.document_folders import BUNDLED
from cltbase.pipeline.extraction.identity.cover import read_cover
from cltbase.pipeline.reading.file import read_document
from cltbase.pipeline.unclear_places import Reason
from scripts.bundle import bundle
from tests.support.paths import KLH_2012, KLH_2022


@pytest.fixture
def others(shared):
    return shared / "assessments" / "other-products"


def messages(document):
    return " ".join(cltbase.findings(document)["message"])


def test_findings_name_what_is_wrong_in_the_bundled_sources():
    damaged = cltbase.findings("derix").filter(kind="damaged_row")
    assert [text[:3] for text in damaged["source_text"]] == ["360", "190", "210", "230", "240", "260", "280", "240"]
    assert "TW12.06" in messages(KLH_2022) and "WTW16.02" in messages(KLH_2022)
    assert "(10 / 5)" in messages(KLH_2012) and "Page 2 of 2 of Annex 6 is missing" in messages(KLH_2012)
    assert "W/(m²·K)" in messages("leno")
    assert cltbase.findings("hoisko").filter(kind="breaks_bound")["source_text"].str.slice(0, 6).to_list() == ["200-H7"]


def test_run_on_sound_layers_are_paired_past_those_without_a_thickness():
    (layers,) = cltbase.sound("wall").filter(example="AW12.05")["stack"]
    assert [layer["thickness_mm"] for layer in layers] == [25, 50, 35, 94, None, 280, 3, 3]
    assert layers[5]["material"] == "EPS, 25 kg/m³"


def test_the_bundled_facts_are_what_the_readers_give(shared, tmp_path):
    bundle(shared / "assessments" / "text", tmp_path)
    made, kept = (
        {path.relative_to(root): path.read_bytes() for path in root.glob("*/*.csv")} for root in (tmp_path, BUNDLED)
    )
    assert made == kept, "run make extracted"


def test_the_bundled_facts_hold_no_sentence_of_an_assessment(shared):
    def phrases(lines):
        parts = (re.findall(r"[a-z]+", part.lower()) for line in lines for part in re.split(r"\d", line))
        return {tuple(words[n : n + 13]) for words in parts for n in range(len(words) - 12)}

    def lines_of(paths):
        return [line for path in paths for line in path.read_text("utf-8").splitlines()]

    rows = [row for path in BUNDLED.glob("*/*.csv") for row in csv.DictReader(lines_of([path]))]
    # A clause is known by its heading, which is kept as long as it is no more than that.
    headings = [row.pop("heading") for row in rows if "heading" in row]
    assert max(len(heading.split()) for heading in headings) <= 20
    kept = [",".join(row.values()) for row in rows] + lines_of(BUNDLED.glob("*/*.toml"))
    assert not phrases(kept) & phrases(lines_of((shared / "assessments" / "text").iterdir()))


def test_inspect_reads_a_publishers_cover(others):
    found = cltbase.inspect(others / "eta-danmark_eta-18-0649.pdf")
    assert (found["number"], str(found["issued"]), found["manufacturer"]) == (
        "ETA-18/0649",
        "2018-09-18",
        "TECNARIA SpA",
    )
    assert not found["supported"]


def test_inspect_finds_the_tables_inside_a_shaded_frame(others):
    found = cltbase.inspect(others / "ietcc_eta-20-0831.pdf")
    tables = [table["rows"] for table in found["tables"] if table["page"] == 22]
    assert (found["number"], str(found["issued"])) == ("ETA-20/0831", "2023-09-18")
    assert [(len(rows), len(rows[0])) for rows in tables] == [(11, 8), (11, 6), (11, 7)]
    assert ["3.0", "3.6", "4.4", "4.8", "5.7", "9.5", "12.3"] in [row[1:] for row in tables[0]]


def test_inspect_reads_a_real_scan(others, ocr):
    """Its first two pages, since OCR takes some seconds for each."""
    opening = pdfium.PdfDocument.new()
    opening.import_pages(pdfium.PdfDocument(others / "dibt_eta-08-0040_scan.pdf"), [0, 1])
    opening.save(file := io.BytesIO())
    found = cltbase.inspect(("scan.pdf", file.getvalue()))
    assert (found["number"], str(found["issued"]), found["supported"]) == ("ETA-08/0040", "2018-05-16", False)
    assert found["pages_without_text"] == [1, 2]


def test_other_documents_are_refused_as_what_they_are(others, empty):
    results = cltbase.ingest(*(path for path in sorted(others.iterdir()) if "scan" not in path.name))
    expected = ["declaration of performance", "declaration of performance", "Fasteners for use in", "Concrete screw"]
    for result, what in zip(results, expected, strict=True):
        assert result.status == "refused" and "not a CLT assessment" in result.message and what in result.message
    assert cltbase.products().is_empty() and not (empty / "sources").exists()


@pytest.mark.parametrize("name", ["derix", "hoisko", "klh_eta", "klh_ukta", "leno"])
def test_the_text_and_the_pdf_of_a_document_agree(shared, name):
    text, pdf = (next((shared / "assessments" / kind).glob(f"{name}*")) for kind in ("text", "retypeset"))
    changes = cltbase.diff(text, pdf).changes
    assert all(key.startswith("STD12") for key in changes.filter(change="changed")["key"])
    assert changes.is_empty() or name != "hoisko"


def read_real(path):
    return read_document(path.name, path.read_bytes(), ocr=False)


def text_on(document, page):
    return " ".join(block.text for block in document.blocks if block.place.page == page)


def test_a_publishers_u00ad_is_a_hyphen_and_a_minus(shared):
    document = read_real(shared / "real-pages" / "epd.pdf")
    assert "-6.15E+2" in text_on(document, 7) and "16 - 30" in text_on(document, 3)


def test_a_real_evaluation_report_is_not_its_eta(shared):
    refusal = read_cover(read_real(shared / "real-pages" / "evaluation-report.pdf")).refusal
    assert "evaluation report" in refusal and "ETA-22/0649" in refusal


def test_of_a_publishers_pages_only_a_tracked_deletion_is_left_out(others):
    doubts = [doubt for path in sorted(others.glob("*eta-*")) for doubt in read_real(path).doubts if doubt.text]
    assert {(doubt.page, doubt.reason, doubt.text) for doubt in doubts} == {(5, Reason.STRUCK, "r")}
