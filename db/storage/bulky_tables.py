"""The clauses and the printed values of all documents, on their way from the CSV files into the warehouse.

They outnumber the facts many times over. Unless a user's review bears on them, they go as they are, and never
become records.
"""

from pathlib import Path

import polars as pl

from cltbase.model.clauses import BULKY_TABLES
from cltbase.model.frames import DTYPES, table_frame
from cltbase.model.records import TABLES
from cltbase.model.tables import Column

from .csv_files import read_table
from .data_folder import Files
from .document_folders import BUNDLED, visible
from .summaries import shares_a_bundled_number


def untouched(paths: list[Path]) -> list[Path]:
    """Of one document's files, those of the bulky tables, unless entries, corrections or summaries may bear on them.

    The bundled files have the bundled entries and summaries already.
    """
    own = [path for path in paths if not path.is_relative_to(BUNDLED)]
    if any(path.suffix == ".toml" for path in own) or (own and shares_a_bundled_number(own[0].parent.name)):
        return []
    return [path for path in paths if path.suffix == ".csv" and path.stem in BULKY_TABLES]


def bulk_frames(files: Files) -> dict[str, pl.DataFrame]:
    paths = [path for paths in visible(files).values() for path in untouched(paths)]
    return {table: _frame(table, [path for path in paths if path.stem == table]) for table in BULKY_TABLES}


def _frame(table: str, paths: list[Path]) -> pl.DataFrame:
    if not paths:
        return table_frame(table, [])
    columns = TABLES[table].columns
    try:
        contents = [path.read_bytes() for path in paths]
        rows = pl.scan_csv(contents, infer_schema=False).select(map(_typed, columns)).collect()
        if not any(rows[column.name].has_nulls() for column in columns if column.required):
            return rows
    except pl.exceptions.PolarsError:
        pass
    # A file that was edited or is damaged takes the slow way, which reads more and names what is wrong.
    return table_frame(table, [record for path in paths for record in read_table(table, path)])


def _typed(column: Column) -> pl.Expr:
    text = pl.col(column.name)
    if column.kind == "text":
        return text.str.replace(r"^'('*[=+@-])", "$1")
    if column.kind == "texts":
        return text.str.split(" ").fill_null([])
    return (text.str.split(" ") if column.kind == "numbers" else text).cast(DTYPES[column.kind])
