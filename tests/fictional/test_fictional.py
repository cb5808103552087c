"""Fictional assessments that the readers must go on reading. README.md says how they were made."""

import csv
import math
from pathlib import Path

import pytest

import cltbase
from cltbase.model.layup import Layup

SETS = sorted(Path(__file__).parent.glob("set-*"))
# Facts that a set states and the readers do not find. Lower a number when you can, and never raise one.
MISSED = {"set-4": 6, "set-5": 4, "set-7": 4}
# The columns that say which fact a row is, and those that give its value.
COLUMNS = {
    "documents": ("", "number issued trade_name manufacturer"),
    "properties": ("property action strength_class conditional", "status value_min value_max text"),
    "layups": ("designation runs", "f_v_k"),
    "shear_by_layer": ("layer_thickness_mm", "f_v_k"),
    "charring_rates": ("element material kind scope", "rate_mm_min"),
    "claddings": ("element cladding minutes", "d_start_global_mm d_start_local_mm d_100_mm d_20_mm"),
    "sound_examples": ("code clt_thickness_mm r_w", "element c c_tr l_n_w c_i"),
    "spacings": ("face fastener distance", "curve"),
}
OPEN_IF_BLANK = {"action", "designation", "text"}
PART_IS_ENOUGH = {"text", "trade_name", "manufacturer"}


def comparable(row):
    """An answer or a stored row, with what can be spelt in several ways spelt in one."""
    row = {name: "" if value is None else value for name, value in row.items()}
    if "orientations" in row:
        layers = row.get("layers_mm") or row["layers"].split("-")
        row["runs"] = str(Layup(tuple(map(float, layers)), row["orientations"]).groups)
    if "base" in row:
        base, cos, sin, least = (float(row[name] or 0) for name in ("base", "cos_factor", "sin_factor", "minimum"))
        angles = map(math.radians, range(0, 91, 30))
        row["curve"] = str([round(max(least, base + cos * math.cos(a) + sin * math.sin(a)), 3) for a in angles])
    if "property" in row:
        row["conditional"] = str(bool(row.get("conditional") or row.get("condition")))
    return row


def agree(answer, row, columns):
    return all(equal(answer, row, column) for column in columns.split())


def equal(answer, row, column):
    wanted, found = (str(side[column]).replace(" ", "").lower() for side in (answer, row))
    if not wanted:
        unlisted = column in OPEN_IF_BLANK or (column, found) == ("strength_class", "c24")
        return unlisted or not found or (column.startswith("value_") and bool(answer["text"]))
    if not found and answer["need"] == "optional":
        return True
    try:
        return math.isclose(float(wanted), float(found))
    except ValueError:
        return wanted in found if column in PART_IS_ENOUGH else wanted == found


@pytest.mark.parametrize("folder", SETS, ids=lambda folder: folder.name)
def test_facts_are_found_and_none_is_wrong(folder, empty):
    assert {result.status for result in cltbase.ingest(*sorted((folder / "documents").iterdir()))} == {"loaded"}
    missed, wrong = [], []
    for table, (key, value) in COLUMNS.items():
        with open(folder / "answers" / f"{table}.csv", encoding="utf-8") as file:
            answers = [comparable(row) for row in csv.DictReader(file)]
        rows = [comparable(row) for row in cltbase.sql(f"FROM {table}").to_dicts()]
        pairs = [(answer, row) for answer in answers for row in rows if agree(answer, row, f"document_id {key}")]
        right = [(answer, row) for answer, row in pairs if agree(answer, row, value)]
        missed += [a for a in answers if a["need"] == "required" and not any(a is answer for answer, _ in right)]
        if table == "properties":
            # The answers list some properties only.
            rows = [row for _, row in pairs if row["status"] != "by_reference"]
        wrong += [row for row in rows if not any(row is other for _, other in right)]
    assert wrong == []
    assert len(missed) == MISSED.get(folder.name, 0), missed
