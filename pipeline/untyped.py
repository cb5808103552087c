"""The model's functions, for the extractors that still build dicts."""

from typing import Any

from cltbase.model import facts
from cltbase.model.records import TABLES, to_row
from cltbase.model.records import Facts as Typed
from cltbase.model.tables import Citation, Row

Facts = dict[str, list[Row]]


def no_facts() -> Facts:
    return {name: [] for name in TABLES}


def complete(table: str, row: Row) -> Row:
    return {name: row.get(name) for name in TABLES[table].names}


def typed(rows: Facts) -> Typed:
    return Typed.of(TABLES[table].from_row(row) for table in rows for row in rows[table])


def properties_of(rows: list[Row]) -> list[Any]:
    return [TABLES["properties"].from_row(row) for row in rows]


def source_of(row: Row) -> Row:
    return Citation.of(row).row()


def key_of(table: str, row: Row) -> str:
    return facts.key_of(TABLES[table].from_row(row))


def value_of(table: str, row: Row) -> str:
    return facts.value_of(TABLES[table].from_row(row))


def finding(severity: str, kind: str, message: str, source: Row, could_hold: str | None = None) -> Row:
    return to_row(facts.finding(severity, kind, message, Citation.of(source), could_hold))
