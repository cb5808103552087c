"""The tables as they are: SQL, export, their dictionary, and the file behind a value."""

from dataclasses import dataclass
from pathlib import Path

import polars as pl

from cltbase.model.clauses import BULKY_TABLES
from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.frames import frame, table_frame
from cltbase.model.records import TABLES

from ... import isolation
from ..columns import columns
from ..documents.stored_file import stored_file
from ..files import Data, PathLike, write_file
from ..store import warehouse
from ..table_files import EXCEL_CSV, table_file
from .user_sql import select_isolated

_CONTEXT_LINES = 4


@dataclass(frozen=True)
class Source:
    """A PDF's page with the cell outlined, and the strip around it; or a text file's numbered lines; or neither."""

    png: bytes | None = None
    excerpt_png: bytes | None = None
    lines: tuple[tuple[int, str], ...] = ()


def sql(query: str, *, data: Data = None) -> pl.DataFrame:
    """The result of one SELECT. It cannot touch files, and is stopped at 10 s, 512 MB or 100,000 rows."""
    return pl.DataFrame(select_isolated(warehouse(data), query))


def data_dictionary() -> pl.DataFrame:
    """A row for each column of the warehouse's tables."""
    rows = [
        {"table": table.name, "column": column.name, "type": column.kind, "meaning": column.meaning}
        for table in TABLES.values()
        for column in table.columns
    ]
    return frame(rows, columns("table column type meaning"))


def export(path: PathLike, *, table: str | None = None, format: str | None = None, data: Data = None) -> list[Path]:
    """Writes the tables, and returns the files written.

    A path ending in .xlsx gets a sheet for each table, and one ending in .csv or .parquet gets `table`. Any other is a
    folder, which gets a file for each table in `format`.
    """
    from .facts import compare

    current = warehouse(data)
    if table not in (None, *TABLES):
        raise unknown("table", str(table), TABLES)
    frames = {
        name: table_frame(
            name, current.bulk(name, current.documents) if name in BULKY_TABLES else current.facts.table(name)
        )
        for name in TABLES
        if table in (None, name)
    }
    target = Path(path).expanduser()
    suffix = target.suffix.lower().lstrip(".")
    ending = "csv" if format in (None, *EXCEL_CSV) else format
    if suffix == "xlsx":
        sheets = (
            frames if table else {"comparison": compare(data=data).table, **frames, "dictionary": data_dictionary()}
        )
        return [write_file(target, table_file(sheets, "xlsx"))]
    if suffix in ("csv", "parquet"):
        if not table:
            raise CltbaseError(
                f"A .{suffix} file holds one table. Name it with --table, or give a folder or an .xlsx file."
            )
        kind = format if format and ending == suffix else suffix
        return [write_file(target, table_file(frames[table], kind))]
    contents = {name: table_file(rows, format or "csv") for name, rows in frames.items()}
    if suffix and not target.is_dir():
        raise CltbaseError(f"Cannot export to a .{suffix} file. Use .xlsx, .csv or .parquet, or give a folder.")
    try:
        target.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise CltbaseError(f"Cannot create the folder {target}: {error.strerror}. Choose another.") from None
    return [write_file(target / f"{name}.{ending}", content) for name, content in contents.items()]


def source(
    document: str,
    *,
    page: int | None = None,
    line: int | None = None,
    box: list[float] | None = None,
    data: Data = None,
) -> Source:
    """What stands at a fact's `source_page` and `source_box`, or at its `source_line`."""
    current = warehouse(data)
    file = stored_file(current.root, current.document(document))
    if page and file.is_pdf:
        picture = "cltbase.pipeline.reading.picture:page_png"
        return Source(*isolation.call(picture, file.content, page, box, seconds=30))
    if line:
        numbered = list(enumerate(file.lines, 1))
        return Source(lines=tuple(numbered[max(line - 1 - _CONTEXT_LINES, 0) : line + _CONTEXT_LINES]))
    return Source()
