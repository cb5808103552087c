"""Rows as the CSV files of `extracted/`: UTF-8, sorted by key, lists with spaces between their items."""

import csv
import io
import math
import re
from collections.abc import Callable, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from cltbase.model.errors import CltbaseError
from cltbase.model.facts import show
from cltbase.model.records import TABLES, Facts, to_row
from cltbase.model.tables import Column, Kind, Record, Row
from cltbase.pipeline.reading.decode import decode

# A spreadsheet would run a text that starts like this. An apostrophe in front prevents that, and is dropped on reading.
_FORMULA = re.compile(r"'*[=+@-]")
# A clause may be longer than the 128 kB that the csv module allows a field.
csv.field_size_limit(max(csv.field_size_limit(), 2**24))
_TRUTH = {"true": True, "yes": True, "false": False, "no": False}


def _finite(text: str) -> float:
    value = float(text.replace(",", "."))
    if not math.isfinite(value):
        raise ValueError(text)
    return value


_PARSERS: dict[Kind, Callable[[str], Any]] = {
    "text": lambda text: text[1:] if text[0] == "'" and _FORMULA.match(text) else text,
    "number": _finite,
    "integer": int,
    "boolean": lambda text: _TRUTH[text.lower()],
    "date": date.fromisoformat,
    "numbers": lambda text: [_finite(part) for part in text.split()],
    "texts": str.split,
}
_EXPECTED = {"integer": "a whole number", "boolean": "true or false", "numbers": "numbers with spaces between them"}


def to_text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return f"'{value}" if _FORMULA.match(value) else value
    return " ".join(map(show, value)) if isinstance(value, list | tuple) else show(value)


def from_text(column: Column, text: str) -> Any:
    try:
        return _PARSERS[column.kind](text) if text or column.kind == "texts" else None
    except (ValueError, KeyError):
        raise CltbaseError(
            f"{column.name} must be {_EXPECTED.get(column.kind, f'a {column.kind}')}, not '{text}'."
        ) from None


def folder_name(document_id: str) -> str:
    return re.sub(r"[^a-z0-9_]+", "-", document_id.lower().replace("@", "_"))


def _order(table: str, row: Row) -> tuple[Any, ...]:
    names = {
        "findings": ("source_page", "source_line", "finding_id"),
        "layups": ("thickness_mm", "designation", "layers_mm", "orientations"),
    }
    return tuple((row[name] is not None, row[name] or 0) for name in names.get(table, TABLES[table].key))


def table_csv(table: str, records: Sequence[Record]) -> bytes:
    rows = sorted(map(to_row, records), key=lambda row: _order(table, row))
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(TABLES[table].names)
    writer.writerows([to_text(row[name]) for name in TABLES[table].names] for row in rows)
    return text.getvalue().encode()


def document_files(facts: Facts) -> dict[str, bytes]:
    """The files of one document's folder. A table without rows has no file."""
    return {f"{table}.csv": table_csv(table, facts.table(table)) for table in TABLES if facts.table(table)}


def read_table(table: str, path: Path) -> list[Any]:
    """The table's records."""
    rows: list[Record] = []
    try:
        for record in csv.DictReader(io.StringIO(decode(path.read_bytes())), strict=True):
            row = {column.name: from_text(column, record.get(column.name) or "") for column in TABLES[table].columns}
            if None in record.values() or any(
                column.required and row[column.name] is None for column in TABLES[table].columns
            ):
                raise CltbaseError(f"row {len(rows) + 1} is incomplete.")
            rows.append(TABLES[table].from_row(row))
    except (CltbaseError, csv.Error) as error:
        raise CltbaseError(
            f"{path} is damaged: {str(error).rstrip('.')}. Restore it from a backup, or delete the CSV files in its "
            "folder and ingest or import the original again."
        ) from None
    return rows
