"""What the reader's process packs is stored only as validation leaves it."""

import csv
from dataclasses import replace

import pytest

import cltbase
from cltbase import CltbaseError
from cltbase.api.documents.worker_tasks import extract_packed
from cltbase.db.storage.csv_files import read_table
from tests.support.documents import text

BENDING, IMPLAUSIBLE = "Bending strength\t24 MPa\n", "Shear modulus\t69 000 MPa\n"


def stored(folder, table, column):
    files = folder.glob(f"extracted/*/{table}.csv")
    return [row[column] for path in files for row in csv.DictReader(path.read_text("utf-8").splitlines())]


@pytest.mark.parametrize(("others", "loaded"), [(BENDING, ["f_m_k"]), ("", [])])
def test_a_row_that_fails_validation_is_in_no_stored_fact_and_counts_as_held_back(empty, others, loaded):
    (result,) = cltbase.ingest(text(f"Table 1: Properties\n\nProperty\tValue\n{others}{IMPLAUSIBLE}"))
    assert stored(empty, "properties", "property") == loaded
    assert "invalid_row" in stored(empty, "findings", "kind")
    assert stored(empty, "coverage", "state") == ["read"] * len(loaded) + ["held_back"]
    assert (result.values_read, result.values_held_back) == (len(loaded), 1)


def test_a_table_that_loses_its_last_row_has_no_file():
    packed = extract_packed(*text(f"Property\tValue\n{BENDING}"), lambda page, pages: None)
    left = packed.with_facts(replace(packed.facts, properties=[]))
    assert packed.files.keys() - left.files.keys() == {"properties.csv"}


HEADER = "document_id,face,fastener,quantity,minimum\n"


def test_a_stored_file_may_have_blank_lines_and_its_columns_in_any_order(tmp_path):
    (path := tmp_path / "a.csv").write_text("quantity,minimum,fastener,face,document_id\n\ndiameter,6,screw,wide,A\n\n")
    (row,) = read_table("fastener_limits", path)
    assert (row.document_id, row.fastener, row.minimum, row.unit) == ("A", "screw", 6, None)


@pytest.mark.parametrize("second", ["A,wide,screw,diameter", "A,,screw,diameter,6"])
def test_a_row_that_is_cut_short_or_lacks_a_required_value_is_named(tmp_path, second):
    (path := tmp_path / "a.csv").write_text(f"{HEADER}A,wide,nail,diameter,4\n{second}\n")
    with pytest.raises(CltbaseError, match="row 2 is incomplete"):
        read_table("fastener_limits", path)
