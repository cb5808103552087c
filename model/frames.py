"""Rows as polars frames, with the declared types even where there are no rows."""

from collections.abc import Mapping, Sequence

import polars as pl

from .tables import TABLES, Kind, Row

DTYPES: dict[Kind, pl.DataType] = {
    "text": pl.String(),
    "number": pl.Float64(),
    "integer": pl.Int64(),
    "boolean": pl.Boolean(),
    "date": pl.Date(),
    "numbers": pl.List(pl.Float64()),
}


def kinds_of(table: str) -> dict[str, Kind]:
    return {column.name: column.kind for column in TABLES[table].columns}


def frame(rows: Sequence[Row], kinds: Mapping[str, Kind]) -> pl.DataFrame:
    columns = {name: [row.get(name) for row in rows] for name in kinds}
    return pl.DataFrame(columns, schema={name: DTYPES[kind] for name, kind in kinds.items()})


def table_frame(table: str, rows: Sequence[Row]) -> pl.DataFrame:
    return frame(rows, kinds_of(table))
