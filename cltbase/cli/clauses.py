"""Commands that show the clauses, and what became of each printed value."""

from typing import TYPE_CHECKING, Annotated

import typer

import cltbase
from cltbase.model.clauses import TOPICS, Counts, shortened
from cltbase.model.records import STATES
from cltbase.model.tables import Row

from .app import Format, FormatOption, Output, command
from .output import emit, notes, say

if TYPE_CHECKING:
    import polars as pl


@command()
def clauses(
    products: Annotated[
        list[str] | None, typer.Argument(help="Products or documents; all products if none is named.")
    ] = None,
    topic: Annotated[str | None, typer.Option(help=f"Only those on a topic: {', '.join(TOPICS)}.")] = None,
    search: Annotated[
        str | None,
        typer.Option(metavar="WORDS", help="Only those with this phrase, or with all these words or phrases."),
    ] = None,
    format: FormatOption = Format.table,
    output: Output = None,
) -> None:
    """List the clauses of the assessments, and how much of each became facts."""
    from ..api.queries.clauses import page_gaps, unaccounted

    rows = cltbase.clauses(*products or (), topic=topic, search=search)
    remarks = unaccounted(*products or ())
    if format is Format.table and not output:
        _print_clauses(rows, search, topic)
    else:
        emit(rows, format, output)
    if rows["summary"].is_not_null().any():
        remarks.append("Summaries are model-labelled: read the clause before you rely on one.")
    if search and cltbase.clauses(*products or ())["text"].has_nulls():
        remarks.append(
            "Of a bundled document, the summaries are searched and not the text. To search that, ingest your own "
            "copy with --replace."
        )
    if search or topic:
        gaps = page_gaps(*products or ()).items()
        remarks += [f"{name}: what is not found may be on a missing page. {pages}" for name, pages in gaps]
    notes(remarks, format)


def _print_clauses(rows: "pl.DataFrame", search: str | None, topic: str | None) -> None:
    import polars as pl

    from cltbase.db.clause_search import excerpt

    def says(row: Row) -> str:
        """A user's own text shows why a search has found it."""
        own_words = shortened(excerpt(row["text"], search, topic), 240)
        return (search and own_words) or row["summary"] or own_words

    table = rows.select(
        pl.col("product_id" if rows["product_id"].n_unique() == rows["document_id"].n_unique() else "document_id"),
        pl.col("title").alias("clause"),
        "place",
        pl.col("status").str.replace("_", " "),
        *([] if topic or search else [pl.col("topics").list.join(", ")]),
        pl.Series("says", list(map(says, rows.to_dicts())), pl.String),
    )
    emit(table, Format.table, empty="No clause matches.")


@command()
def coverage(
    document: Annotated[str, typer.Argument(help="A product, which means its latest issue, or a document.")],
    state: Annotated[str | None, typer.Option(metavar="|".join(STATES), help="Only the values in this state.")] = None,
    format: FormatOption = Format.table,
    output: Output = None,
) -> None:
    """List every value that a document prints: read, held back or unread."""
    import polars as pl

    from ..api.queries.clauses import unaccounted

    if unknown := unaccounted(document):
        notes(unknown, format)
        return
    rows, whole = cltbase.coverage(document, state=state), cltbase.coverage(document)
    counts = Counts(*(whole.filter(state=name).height for name in STATES))
    notes(
        [f"{whole['document_id'][0] if whole.height else document}: {whole.height} printed values, {counts}."], format
    )
    if format is not Format.table or output:
        emit(rows, format, output)
        return
    say()
    # A line for the values of one sentence or row that share a state
    lines = rows.group_by("row", "state", maintain_order=True).agg(
        pl.col("title", "place", "context", "reviewed").first(), pl.col("source_text").str.join("; ")
    )
    table = lines.select(
        pl.col("state").str.replace("_", " "),
        pl.col("title").alias("clause"),
        "place",
        pl.col("source_text").alias("values"),
        pl.Series("context", [text and shortened(text, 100) for text in lines["context"]], pl.String),
        pl.col("reviewed").alias("set aside"),
    )
    emit(table, Format.table, shown=table.columns, empty="No value is in that state.")
