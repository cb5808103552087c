"""Rows as polars frames, with the declared types even where there are no rows."""

from collections.abc import Mapping, Sequence
from typing import Any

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
    return pl.DataFrame([_series(name, kinds[name], values) for name, values in columns.items()])


def _series(name: str, kind: Kind, values: Sequence[Any]) -> pl.Series:
    if kind != "numbers" or not all(value is None or len(value) for value in values):
        return pl.Series(name, values, DTYPES[kind])
    # polars makes a series of each list that it is given, which takes far longer than parsing their texts.
    texts = [value and " ".join(map(str, map(float, value))) for value in values]
    return pl.Series(name, texts, pl.String).str.split(" ").cast(DTYPES[kind])
