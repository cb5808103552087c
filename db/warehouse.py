"""A snapshot of the warehouse, to query."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import filterfalse
from pathlib import Path
from typing import Any

import duckdb

from cltbase.model.clauses import BULKY_TABLES, Counts
from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.facts import is_imported
from cltbase.model.issues import latest_issues, with_facts
from cltbase.model.records import STATES, TABLES, Assessment, Facts
from cltbase.model.tables import Record, Row

from .warehouse_file import WarehouseFile

Names = str | list[str] | tuple[str, ...]
_OPEN_CLAUSES = """
    SELECT * EXCLUDE (text, summary, numbers, sentences), []::VARCHAR[] AS sentences FROM clauses
    WHERE status IN ('unread', 'partly_read') ORDER BY position
"""


@dataclass(frozen=True, eq=False)
class Warehouse:
    """All rows at one moment. The facts are small, so they are read whole and the file is not kept open.

    `facts` has no clauses and no printed values: `bulk` fetches those on demand.
    """

    root: Path
    file: WarehouseFile
    facts: Facts
    _open_clauses: dict[str, list[Row]]

    @classmethod
    def load(cls, root: Path, file: WarehouseFile) -> "Warehouse":
        facts, open_clauses = Facts(), defaultdict(list)
        with file.connection() as connection:
            for name in TABLES.keys() - BULKY_TABLES:
                facts.table(name).extend(_records(name, connection.execute(f"SELECT * FROM {name}")))
            for row in _rows(connection, _OPEN_CLAUSES):
                open_clauses[row["document_id"]].append(row)
        return cls(root, file, facts, dict(open_clauses))

    @cached_property
    def documents(self) -> list[Assessment]:
        """By product, the oldest issue first."""
        return sorted(self.facts.documents, key=lambda row: (row.product_id, row.issued))

    @cached_property
    def latest(self) -> dict[str, Assessment]:
        return latest_issues(self.facts)

    @cached_property
    def with_facts(self) -> set[str]:
        """The ids of the documents that give at least one fact."""
        return with_facts(self.facts)

    @cached_property
    def _by_document(self) -> dict[str, Facts]:
        return split_by_document(self.facts)

    def document(self, name: str) -> Assessment:
        """By a product id or a number, which mean the latest issue, or by a document id."""
        wanted = name.strip().lower().replace(" ", "-")
        for column in ("product_id", "document_id", "number"):
            if matches := [row for row in self.documents if getattr(row, column).lower() == wanted]:
                return next((row for row in matches[::-1] if row is self.latest[row.product_id]), matches[-1])
        if not self.documents:
            raise CltbaseError("The data folder holds no assessment yet. Add one with `cltbase ingest FILE`.")
        raise unknown("product or document", name, [*self.latest, *(row.document_id for row in self.documents)])

    def chosen(self, names: Names) -> list[Assessment]:
        """The named documents, or the latest issue of every product."""
        names = [names] if isinstance(names, str) else names
        found = [self.document(name) for name in names] or list(self.latest.values())
        return list({row.document_id: row for row in found}.values())

    def facts_of(self, document: Assessment) -> Facts:
        """One issue's facts, with the lay-ups and build-ups that were imported for its product.

        Of its clauses it has only those that state something that is in no fact, and no text or numbers of them.
        """
        own = self._by_document[document.document_id]
        if not own.clauses:
            own.clauses = list(map(TABLES["clauses"].from_row, self._open_clauses.get(document.document_id, ())))
        latest = self._by_document[self.latest[document.product_id].document_id]
        tables = {
            name: [*filterfalse(is_imported, own.table(name)), *filter(is_imported, latest.table(name))]
            for name in ("layups", "sound_examples")
        }
        return replace(own, **tables)

    def bulk(self, table: str, documents: Iterable[Assessment]) -> list[Any]:
        """The documents' records of a bulky table, in the order of `documents`."""
        ids = [row.document_id for row in documents]
        rows = f"{table} WHERE list_contains($1, document_id) ORDER BY list_position($1, document_id), position"
        with self.file.connection() as connection:
            return _records(table, connection.execute(f"SELECT * FROM {rows}", [ids])) if ids else []

    @cached_property
    def counts(self) -> dict[str, Counts]:
        """The coverage of each document for which it is known."""
        states = ", ".join(f"count(*) FILTER (state = '{state}')" for state in STATES)
        known = "(SELECT DISTINCT document_id FROM clauses) LEFT JOIN coverage USING (document_id)"
        with self.file.connection() as connection:
            rows = connection.execute(f"SELECT document_id, {states} FROM {known} GROUP BY ALL").fetchall()
        return {document_id: Counts(*counts) for document_id, *counts in rows}

    def with_clauses(self, document: Assessment) -> Facts:
        """One issue's facts with its clauses and printed values."""
        return replace(self.facts_of(document), **{table: self.bulk(table, [document]) for table in BULKY_TABLES})


def _records(table: str, result: duckdb.DuckDBPyConnection) -> list[Any]:
    rows, names = result.fetchall(), [name for name, *_ in result.description]
    return TABLES[table].from_columns(dict(zip(names, zip(*rows, strict=True), strict=True))) if rows else []


def _rows(connection: duckdb.DuckDBPyConnection, query: str) -> list[Row]:
    found = connection.execute(query).fetchall()
    names = [name for name, *_ in connection.description]
    return [dict(zip(names, row, strict=True)) for row in found]


def split_by_document(records: Iterable[Record]) -> dict[str, Facts]:
    parts: dict[str, Facts] = defaultdict(Facts)
    for record in records:
        parts[record.document_id].add(record)
    return dict(parts)
