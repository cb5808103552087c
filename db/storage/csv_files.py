"""Rows as the CSV files of `extracted/`: UTF-8, sorted by key, lists with spaces between their items."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, count
from operator import itemgetter
from pathlib import Path
from typing import Any

from cltbase.model.column_text import from_text, to_text
from cltbase.model.errors import CltbaseError
from cltbase.model.records import TABLES, Facts
from cltbase.model.tables import Column, Record
from cltbase.pipeline.reading.decode import decode

# A clause may be longer than the 128 kB that the csv module allows a field.
csv.field_size_limit(max(csv.field_size_limit(), 2**24))
# Any other table is sorted by its key.
_ORDERS = {
    "findings": ("source_page", "source_line", "finding_id"),
    "layups": ("thickness_mm", "designation", "layers_mm", "orientations"),
}


def folder_name(document_id: str) -> str:
    return re.sub(r"[^a-z0-9_]+", "-", document_id.lower().replace("@", "_"))


def table_csv(table: str, records: Sequence[Record]) -> bytes:
    columns = TABLES[table].to_columns(records)
    keys = (
        [(value is not None, value or 0) for value in columns[name]] for name in _ORDERS.get(table, TABLES[table].key)
    )
    rows = zip(zip(*keys, strict=True), zip(*map(_texts, columns.values()), strict=True), strict=True)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(row for _, row in sorted(rows, key=itemgetter(0)))
    return text.getvalue().encode()


def _texts(column: Sequence[Any]) -> Iterator[str]:
    """Most values recur down a column."""
    return map({value: to_text(value) for value in set(column)}.__getitem__, column)


def document_files(facts: Facts) -> dict[str, bytes]:
    """The files of one document's folder. A table without rows has no file."""
    return {f"{table}.csv": table_csv(table, facts.table(table)) for table in TABLES if facts.table(table)}


def read_table(table: str, path: Path) -> list[Any]:
    """The table's records."""
    try:
        return parse_table(table, path.read_bytes())
    except (CltbaseError, csv.Error) as error:
        raise CltbaseError(
            f"{path} is damaged: {str(error).rstrip('.')}. Restore it from a backup, or delete the CSV files in its "
            "folder and ingest or import the original again."
        ) from None


def parse_table(table: str, content: bytes) -> list[Any]:
    header, *lines = [line for line in csv.reader(io.StringIO(decode(content)), strict=True) if line] or [[]]
    _refuse_incomplete(len(line) < len(header) for line in lines)
    texts = dict(zip(header, zip(*lines, strict=False), strict=False))
    columns: dict[str, list[Any]] = {}
    for column in TABLES[table].stored_columns:
        if column.name in texts or column.name not in TABLES[table].added_later:
            values = _values(column, texts.get(column.name, [""] * len(lines)))
            # In an internal column, an empty list differs from the null of a format that did not have it.
            is_list = column.internal and column.kind == "numbers"
            columns[column.name] = [value or () for value in values] if is_list else values
    return TABLES[table].from_columns(columns)


def _values(column: Column, texts: Sequence[str]) -> list[Any]:
    parsed = {text: from_text(column, text) for text in dict.fromkeys(texts)}
    if column.required and None in parsed.values():
        _refuse_incomplete(parsed[text] is None for text in texts)
    return list(map(parsed.__getitem__, texts))


def _refuse_incomplete(rows: Iterable[bool]) -> None:
    if number := next(compress(count(1), rows), None):
        raise CltbaseError(f"row {number} is incomplete.")
