"""Clauses and coverage as a user meets them."""

import shutil

import pytest

import cltbase
from tests.support.documents import text
from tests.support.paths import ROOT

BODY = """Table 1: Strengths

Property\tValue
Bending strength\t24 MPa<sup>1)</sup>

1) Not for curved panels.

2 Tests

Rolling shear was tested on ten panels, of which the weakest broke at 1.3 N/mm².

3 Screws

Screws keep a spacing of one palm, which is 9 cm, from the end grain.
"""
# More than the csv module allows a field
LONG = "\n4 Surfaces\n\n" + f"It is planed{' and sanded' * 400}. " * 30


@pytest.fixture(scope="module")
def stored(bundled_folder, tmp_path_factory):
    folder = shutil.copytree(bundled_folder, tmp_path_factory.mktemp("accounted") / "data")
    (result,) = cltbase.ingest(text(BODY + LONG), data=folder)
    return folder, result


@pytest.fixture
def ingested(stored, tmp_path, monkeypatch):
    monkeypatch.setenv("CLTBASE_DATA", str(shutil.copytree(stored[0], tmp_path / "data")))
    return stored[1]


def test_ingest_counts_the_values_that_coverage_lists(ingested):
    rows = cltbase.coverage("testwood").select("state", "clause", "source_text", "source_line").rows()
    assert rows == [("read", "Table 1", "24 MPa", 12), ("unread", "2", "1.3 N/mm²", 18), ("unread", "3", "9 cm", 22)]
    assert "Printed values: 1 read, 0 held back, 2 unread." in ingested.details
    assert cltbase.sql("SELECT count(*) FROM coverage WHERE document_id LIKE 'ETA-99%'").item() == 3


def test_what_is_not_found_points_to_the_unread_clause(ingested):
    cell = cltbase.compare("testwood", "klh").cells.filter(product="testwood", property="f_r_k").row(0, named=True)
    assert (cell["value"], cell["unread_clause"]) == ("not found", "2 Tests, lines 16–18")
    assert set(cltbase.spacing("screw", 8, products="testwood")["unread_clause"]) == {"3 Screws, lines 20–22"}
    assert set(cltbase.spacing("nail", 4, products="testwood")["unread_clause"]) == {None}


def test_a_value_counts_as_read_while_a_correction_holds_it(ingested):
    values = {"property": "f_r_k", "value": "1.3", "source_line": "18"}
    number = cltbase.correct("testwood", "add", "properties", None, values, reason="In a sentence")
    assert cltbase.coverage("testwood", state="unread")["source_text"].to_list() == ["9 cm"]
    assert cltbase.clauses("testwood", topic="shear")["status"].to_list() == ["read"]
    assert len(cltbase.clauses("testwood")["text"][-1]) > 131_072
    cltbase.undo("testwood", number)
    assert cltbase.coverage("testwood", state="unread").height == 2


def test_the_text_of_a_users_file_is_held_and_searched(ingested):
    assert cltbase.clauses(search="END GRAIN palm").select("product_id", "clause").rows() == [("testwood", "3")]
    assert cltbase.clauses("testwood", search="1,3")["heading"].to_list() == ["Tests"]
    assert "Not for curved panels" in cltbase.show("testwood").filter(label="Bending strength")["note"][0]
    assert cltbase.clauses("klh")["text"].is_null().all()


def test_the_makers_stand_side_by_side_on_a_topic(cli):
    rows = cli("clauses", "--topic", "bearing", "--format", "json").json()
    assert {row["product_id"] for row in rows} == {"derix", "hoisko", "klh", "leno"}
    assert [row["numbers"] for row in rows if row["clause"] == "3.6"] == [[2.2, 3.0]]
    with pytest.raises(cltbase.CltbaseError, match="bearing"):
        cltbase.clauses(topic="baering")


def test_a_stored_table_that_a_spreadsheet_saved_again_reads_the_same(ingested, tmp_path):
    before = cltbase.clauses("testwood")
    (path,) = tmp_path.glob("data/extracted/eta-99*/clauses.csv")
    path.write_bytes(path.read_text("utf-8").replace("\n", "\r\n").encode("utf-16"))
    assert cltbase.clauses("testwood").drop("text").equals(before.drop("text"))
    path.write_text("document_id,position\nETA-99/0100@2020-03-01,first\n")
    with pytest.raises(cltbase.CltbaseError, match=r"clauses\.csv is damaged"):
        cltbase.clauses()


def test_the_coverage_of_a_document_in_the_first_format_is_unknown(tmp_path, monkeypatch, cli):
    monkeypatch.setenv("CLTBASE_DATA", str(shutil.copytree(ROOT / "tests/stored/format-1", tmp_path / "data")))
    with pytest.raises(cltbase.CltbaseError, match="unknown until it is read again"):
        cltbase.coverage("fablewood")
    assert "unknown until it is read again" in cli("coverage", "fablewood").stdout
    assert "cannot be compared" in cli("diff", "fablewood", "klh", "--fail-on", "wording", status=1).stderr
