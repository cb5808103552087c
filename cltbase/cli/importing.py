"""The command that adds a maker's list of lay-ups."""

from pathlib import Path
from typing import Annotated

import typer

import cltbase

from .app import Format, command
from .data import HOW_TO_UNDO
from .output import emit, notes, remark, say

_COLUMN_HELP = (
    "What a column holds, as in B:F=layers or Remark=unused; may be repeated. The meanings are designation, layers, "
    "along, across, orientations, cover, thickness, count, maker and unused."
)


@command("import")
def import_(
    product: Annotated[str, typer.Option(help="The product that the lay-ups belong to.")],
    file: Annotated[
        Path | None, typer.Argument(help="A CSV or xlsx list, or FEM-Design's .struxml library.", readable=False)
    ] = None,
    remove: Annotated[
        bool, typer.Option("--remove", help="Remove what came from FILE, or every import of the product.")
    ] = False,
    column: Annotated[list[str] | None, typer.Option(metavar="COLUMN=MEANING", help=_COLUMN_HELP)] = None,
    maker: Annotated[str | None, typer.Option(help="Whose panels to take from a file of several makers.")] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show the lay-ups as read, and store nothing.")] = False,
) -> None:
    """Add a maker's list of lay-ups to a product."""
    if remove and dry_run:
        raise typer.BadParameter("--dry-run shows an import, and cannot be combined with --remove.")
    if remove:
        from ..api.documents.importing import depending_on_import

        notes(depending_on_import(product, file.name if file else None))
        say(f"Removed {cltbase.remove_import(product, file.name if file else None)} imported lay-ups.")
        remark(HOW_TO_UNDO)
        return
    if not file:
        raise typer.BadParameter("Give the file to import.")
    result = cltbase.import_layups(file, product, columns=_named(column or []), maker=maker, dry_run=dry_run)
    if dry_run:
        _show_layups(result)
    say(
        f"{'Would import' if dry_run else 'Imported'} {result.imported} lay-ups for {result.product_id}; "
        f"{result.known} already known; {len(result.left_out)} left out."
    )
    notes(f"  {note}" for note in (*result.replaces, *result.notes))
    notes(f"  Line {line}, {reason}" for line, reason in result.left_out)
    if result.replaces and not dry_run:
        remark(HOW_TO_UNDO)


def _named(options: list[str]) -> dict[str, str]:
    pairs = [option.rpartition("=") for option in options]
    if not all(name for name, _, _ in pairs):
        raise typer.BadParameter("Write each --column as COLUMN=MEANING, such as B:F=layers.")
    return {name: meaning.strip().lower() for name, _, meaning in pairs}


def _show_layups(result: "cltbase.Imported") -> None:
    import polars as pl

    names = ["line", "designation", "layup", "orientations", "cover_direction", "thickness_mm", "inferred"]
    rows = [
        (
            row.source.line,
            row.designation,
            str(row.layup),
            row.orientations,
            row.cover_direction,
            row.thickness_mm,
            row.inferred,
        )
        for row in result.layups
    ]
    table = pl.DataFrame(rows, schema=names, orient="row", infer_schema_length=None)
    emit(table, Format.table, shown=names, empty="No lay-up is new.")
