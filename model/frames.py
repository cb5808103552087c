"""Rows as polars frames, with the declared types even where there are no rows."""

from collections.abc import Mapping, Sequence

import polars as pl

from .records import TABLES
from .tables import Kind, Record, Row

DTYPES: dict[Kind, pl.DataType] = {
    "text": pl.String(),
    "number": pl.Float64(),
    "integer": pl.Int64(),
    "boolean": pl.Boolean(),
    "date": pl.Date(),
    "numbers": pl.List(pl.Float64()),
    "texts": pl.List(pl.String()),
}


def kinds_of(table: str) -> dict[str, Kind]:
    return {column.name: column.kind for column in TABLES[table].columns}


def frame(rows: Sequence[Row], kinds: Mapping[str, Kind]) -> pl.DataFrame:
    columns = {name: [row.get(name) for row in rows] for name in kinds}
    return pl.DataFrame(columns, schema={name: DTYPES[kind] for name, kind in kinds.items()})


def table_frame(table: str, records: Sequence[Record]) -> pl.DataFrame:
    columns, kinds = TABLES[table].to_columns(records), kinds_of(table)
    return pl.DataFrame({name: columns[name] for name in kinds}, {name: DTYPES[kind] for name, kind in kinds.items()})
