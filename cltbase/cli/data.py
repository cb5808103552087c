"""Commands that fill, change and serve the data folder."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

import cltbase

from .app import Format, FormatOption, Output, command
from .output import emit, notes, remark, say

HOW_TO_UNDO = "To undo this, run `cltbase restore`."


@command()
def init(
    empty: Annotated[bool, typer.Option("--empty", help="Leave the bundled facts out.")] = False,
    restore: Annotated[bool, typer.Option("--restore", help="Bring back bundled documents that were removed.")] = False,
) -> None:
    """Create the data folder."""
    say(f"The data folder is {cltbase.init(empty=empty, restore=restore)}.")


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int, str], None]]:
    if not sys.stderr.isatty():
        yield lambda done, total, name: remark(f"Read {done} of {total}: {name}") if total > 1 else None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress

    with Progress("Reading", BarColumn(), MofNCompleteColumn(), console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total, name: bar.update(task, completed=done, total=total)


def _ocr_progress(page: int, pages: int, name: str) -> None:
    remark(f"OCR reads page {page} of {pages}: {name}")


@command()
def ingest(
    files: Annotated[
        list[Path], typer.Argument(help="PDFs, text conversions (.txt, .md) or folders of them.", readable=False)
    ],
    product: Annotated[str | None, typer.Option(help="Link the documents to this product id.")] = None,
    replace: Annotated[
        bool, typer.Option("--replace", help="Read a known file again, or swap in another file of the same issue.")
    ] = False,
    format: FormatOption = Format.table,
) -> None:
    """Read, validate and load assessments."""
    with progress_bar() as progress:
        results = cltbase.ingest(
            *files, product=product, replace=replace, progress=progress, ocr_progress=_ocr_progress
        )
    report_ingested(results, format)


def report_ingested(results: list["cltbase.Ingested"], format: Format) -> None:
    for result in results:
        if result.status == "refused":
            remark(f"Refused {result.file}: {result.message}")
        elif format is Format.table:
            _report(result)
    if format is not Format.table:
        import polars as pl

        emit(pl.DataFrame([_flat(result) for result in results], infer_schema_length=None), format)
    if any(result.status == "refused" for result in results):
        raise typer.Exit(1)


def _flat(result: "cltbase.Ingested") -> dict[str, object]:
    lists = {"not_found": result.not_found, "projects": result.projects, "failing": result.alerts}
    return asdict(result) | {"found": sum(result.found.values())} | {name: "; ".join(lists[name]) for name in lists}


def _report(result: "cltbase.Ingested") -> None:
    say(f"{result.status.capitalize()} {result.file}: {result.document_id}, product {result.product_id}")
    advice = [f"See `cltbase findings {result.document_id}`."] if result.held_back or result.warnings else []
    advice += [f"See `cltbase coverage {result.document_id} --state unread`."] if result.values_unread else []
    advice += [f"See `cltbase diff {result.product_id}`."] if result.supersedes else []
    entered = [f"See `cltbase entries {result.document_id}`."] if result.to_carry_over or result.to_review else []
    advice += [f"Run `cltbase carry-over {result.document_id}`."] if result.to_carry_over else entered
    notes(f"  {line}" for line in (*result.details, *result.alerts, *advice))


@command()
def inspect(file: Annotated[Path, typer.Argument(readable=False)], format: FormatOption = Format.table) -> None:
    """Show a file's cover and tables, and store nothing."""
    found = cltbase.inspect(file, ocr_progress=_ocr_progress)
    if format is Format.json:
        say(json.dumps(found, ensure_ascii=False, indent=1, default=str))
        return
    import polars as pl

    tables = found.pop("tables")
    notes(
        (f"{name.replace('_', ' ').capitalize()}: {value}" for name, value in found.items() if value not in (None, [])),
        format,
    )
    rows = [
        (
            t["page"],
            t["line"],
            t["caption"],
            len(t["rows"]),
            len(t["rows"][0]),
            " | ".join(filter(None, t["rows"][0]))[:80],
        )
        for t in tables
    ]
    names = ["page", "line", "caption", "rows", "columns", "first_row"]
    emit(
        pl.DataFrame(rows, schema=names, orient="row", infer_schema_length=None),
        format,
        shown=names,
        empty="No table was found.",
    )


@command()
def remove(
    document: str,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Say what depends on it, and remove nothing.")] = False,
) -> None:
    """Remove a document. Its corrections are kept, and apply if it is ingested again."""
    from ..api.documents.removing import depending_on

    notes(depending_on(document))
    if not dry_run:
        say(f"Removed {cltbase.remove(document)}.")
        remark(HOW_TO_UNDO)


@command()
def removed(format: FormatOption = Format.table, output: Output = None) -> None:
    """List the documents, lists and projects that were removed or replaced, and can be restored."""
    emit(cltbase.removed(), format, output, ["id", "time", "what"], "Nothing has been removed.")


@command()
def restore(id: Annotated[str | None, typer.Argument(help="As `removed` lists it; else the latest.")] = None) -> None:
    """Bring back what was removed or replaced."""
    say(f"Undone: {cltbase.restore(id)}")


@command()
def export(
    path: Annotated[Path, typer.Argument(help="An .xlsx, .csv or .parquet file, or a folder.")] = Path("cltbase.xlsx"),
    table: Annotated[str | None, typer.Option(help="Only this table.")] = None,
    format: Annotated[
        str | None,
        typer.Option(help="For a folder: csv, parquet or xlsx. For Excel: excel-csv or excel-csv-semicolon."),
    ] = None,
) -> None:
    """Write the warehouse's tables, with units and sources."""
    for file in cltbase.export(path, table=table, format=format):
        say(f"Wrote {file}.")


@command()
def dashboard(
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="The first free one from 8501, unless given.")
    ] = None,
    host: Annotated[
        str, typer.Option(help="The address to listen on. On any but this machine's own, the data is read-only.")
    ] = "127.0.0.1",
    allow_writes: Annotated[
        bool, typer.Option("--allow-writes", help="Let everybody who reaches --host ingest, correct and remove.")
    ] = False,
) -> None:
    """Start the web interface."""
    from cltbase.dashboard.launch import launch

    launch(host, port, allow_writes)
