"""The DuckDB file: how it is built, and a snapshot of it to query."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from cltbase.model.clauses import BULKY_TABLES, Counts
from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.issues import latest_issues, with_facts
from cltbase.model.records import STATES, TABLES, Assessment, Facts
from cltbase.model.tables import Kind, Record, Row

if TYPE_CHECKING:
    import polars as pl

_TYPES: dict[Kind, str] = {
    "text": "VARCHAR",
    "number": "DOUBLE",
    "integer": "BIGINT",
    "boolean": "BOOLEAN",
    "date": "DATE",
    "numbers": "DOUBLE[]",
    "texts": "VARCHAR[]",
}
Names = str | list[str] | tuple[str, ...]
_OPEN_CLAUSES = """
    SELECT * EXCLUDE (text, numbers, sentences), []::VARCHAR[] AS sentences FROM clauses
    WHERE status IN ('unread', 'partly_read') ORDER BY position
"""
_OFFLINE = {"autoinstall_known_extensions": False, "autoload_known_extensions": False}


def _literal(text: str) -> str:
    """For ATTACH and COMMENT, which take no parameters."""
    return "'" + text.replace("'", "''") + "'"


def attach(path: Path, options: str = "READ_ONLY", **config: str) -> duckdb.DuckDBPyConnection:
    """A fresh in-memory connection, because connect(path) serves the old file while any old connection lives."""
    connection = duckdb.connect(":memory:", config={**_OFFLINE, **config})
    connection.execute(f"ATTACH {_literal(str(path))} AS warehouse ({options}); USE warehouse")
    return connection


def build(path: Path, facts: Facts, bulk: Mapping[str, "pl.DataFrame"], fingerprint: str) -> None:
    """Writes a new file. `fingerprint` stands for the stored files that it was built from.

    `bulk` has the rows of the clauses and printed values that `facts` lacks.
    """
    from cltbase.model.frames import table_frame

    try:
        with attach(path, "STORAGE_VERSION 'v1.4.0', BLOCK_SIZE 16384") as connection:
            connection.begin()
            for name, table in TABLES.items():
                columns = ", ".join(f'"{c.name}" {_TYPES[c.kind]}{" NOT NULL" * c.required}' for c in table.columns)
                statements = [
                    f"CREATE TABLE {name} ({columns})",
                    f"COMMENT ON TABLE {name} IS {_literal(table.meaning)}",
                ]
                statements += [f'COMMENT ON COLUMN {name}."{c.name}" IS {_literal(c.meaning)}' for c in table.columns]
                connection.execute(";".join(statements))
                rows = table_frame(name, facts.table(name))
                rows = rows.vstack(bulk[name]) if name in bulk else rows
                connection.register("incoming", rows.to_arrow())
                connection.execute(f"INSERT INTO {name} SELECT * FROM incoming")
            connection.execute(
                f"CREATE SCHEMA internal; CREATE TABLE internal.build AS SELECT {_literal(fingerprint)} AS fingerprint"
            )
            connection.commit()
            connection.execute("CHECKPOINT warehouse")
    except (duckdb.IOException, duckdb.TransactionException, duckdb.FatalException) as error:
        raise OSError(str(error).splitlines()[0]) from None


@dataclass(frozen=True, eq=False)
class Warehouse:
    """All rows at one moment. The facts are small, so they are read whole and the file is not kept open.

    `facts` has no clauses and no printed values: `bulk` fetches those on demand.
    """

    path: Path
    facts: Facts
    _open_clauses: dict[str, list[Row]]

    @classmethod
    def load(cls, path: Path, fingerprint: str) -> "Warehouse | None":
        """None if the file is missing, damaged or out of date."""
        try:
            with attach(path) as connection:
                if connection.execute("SELECT fingerprint FROM internal.build").fetchone() != (fingerprint,):
                    return None
                facts = Facts()
                for name in TABLES.keys() - BULKY_TABLES:
                    facts.add(*map(TABLES[name].from_row, _rows(connection, f"SELECT * FROM {name}")))
                open_clauses = defaultdict(list)
                for row in _rows(connection, _OPEN_CLAUSES):
                    open_clauses[row["document_id"]].append(row)
                return cls(path, facts, dict(open_clauses))
        except (duckdb.Error, ValueError):
            return None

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
        """One issue's facts, with the lay-ups that were imported for its product.

        Of its clauses it has only those that state something that is in no fact, and no text or numbers of them.
        """
        own = self._by_document[document.document_id]
        if not own.clauses:
            own.clauses = list(map(TABLES["clauses"].from_row, self._open_clauses.get(document.document_id, ())))
        latest = self._by_document[self.latest[document.product_id].document_id]
        listed = [row for row in own.layups if row.origin == "assessment"]
        return replace(own, layups=listed + [row for row in latest.layups if row.origin == "imported"])

    def bulk(self, table: str, documents: Iterable[Assessment]) -> list[Any]:
        """The documents' records of a bulky table, in the order of `documents`."""
        ids = [row.document_id for row in documents]
        rows = f"{table} WHERE list_contains($1, document_id) ORDER BY list_position($1, document_id), position"
        with attach(self.path) as connection:
            return list(map(TABLES[table].from_row, _rows(connection, f"SELECT * FROM {rows}", ids))) if ids else []

    @cached_property
    def counts(self) -> dict[str, Counts]:
        """The coverage of each document for which it is known."""
        states = ", ".join(f"count(*) FILTER (state = '{state}')" for state in STATES)
        known = "(SELECT DISTINCT document_id FROM clauses) LEFT JOIN coverage USING (document_id)"
        with attach(self.path) as connection:
            rows = connection.execute(f"SELECT document_id, {states} FROM {known} GROUP BY ALL").fetchall()
        return {document_id: Counts(*counts) for document_id, *counts in rows}

    def with_clauses(self, document: Assessment) -> Facts:
        """One issue's facts with its clauses and printed values."""
        return replace(self.facts_of(document), **{table: self.bulk(table, [document]) for table in BULKY_TABLES})


def _rows(connection: duckdb.DuckDBPyConnection, query: str, *parameters: object) -> list[Row]:
    found = connection.execute(query, parameters).fetchall()
    names = [name for name, *_ in connection.description]
    return [dict(zip(names, row, strict=True)) for row in found]


def split_by_document(records: Iterable[Record]) -> dict[str, Facts]:
    parts: dict[str, Facts] = defaultdict(Facts)
    for record in records:
        parts[record.document_id].add(record)
    return dict(parts)
