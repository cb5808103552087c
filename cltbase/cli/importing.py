"""The command that adds a list of lay-ups or of sound build-ups."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

import cltbase

from .app import Format, FormatOption, Output, command
from .data import HOW_TO_UNDO
from .output import emit, notes, remark, say

_COLUMN_HELP = (
    "What a column holds, as in B:F=layers or Remark=unused; may be repeated. The meanings are designation, layers, "
    "along, across, orientations, cover, thickness, count, maker and unused. For build-ups, they are name, element, "
    "thickness, rw, c, ctr, rw_ctr, lnw, ci, weight, source, layers, leaves, basis, maker and unused."
)


@command("import")
def import_(
    product: Annotated[
        str | None, typer.Option(help="The product that the list is for. Without it, build-ups hold for every maker.")
    ] = None,
    file: Annotated[
        Path | None, typer.Argument(help="A CSV or xlsx list, or FEM-Design's .struxml library.", readable=False)
    ] = None,
    build_ups: Annotated[bool, typer.Option("--build-ups", help="The list is of sound build-ups.")] = False,
    remove: Annotated[
        bool, typer.Option("--remove", help="Remove what came from FILE, or every import of the product.")
    ] = False,
    column: Annotated[list[str] | None, typer.Option(metavar="COLUMN=MEANING", help=_COLUMN_HELP)] = None,
    maker: Annotated[str | None, typer.Option(help="Whose panels to take from a file of several makers.")] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show the list as read, and store nothing.")] = False,
    format: FormatOption = Format.table,
    output: Output = None,
) -> None:
    """Add a maker's list of lay-ups to a product, or your own sound build-ups."""
    if remove and dry_run:
        raise typer.BadParameter("--dry-run shows an import, and cannot be combined with --remove.")
    if not (file or remove):
        raise typer.BadParameter("Give the file to import.")
    if build_ups:
        if maker:
            raise typer.BadParameter("--maker is for lay-ups. Give build-ups their maker with --product.")
        if file and not remove:
            _import_build_ups(file, product, _named(column or []), dry_run, format, output)
        else:
            say(f"Removed {cltbase.remove_build_ups(file.name if file else None, product)} build-ups.")
            remark(HOW_TO_UNDO)
        return
    if not product:
        raise typer.BadParameter("Give --product for a list of lay-ups, or --build-ups for one of sound build-ups.")
    if remove or not file:
        from ..api.documents.importing import depending_on_import

        notes(depending_on_import(product, file.name if file else None))
        say(f"Removed {cltbase.remove_import(product, file.name if file else None)} imported lay-ups.")
        remark(HOW_TO_UNDO)
        return
    result = cltbase.import_layups(file, product, columns=_named(column or []), maker=maker, dry_run=dry_run)
    if dry_run or output or format is not Format.table:
        _show_layups(result, format, output)
    summary = (
        f"{'Would import' if dry_run else 'Imported'} {result.imported} lay-ups for {result.product_id}; "
        f"{result.known} already known; {len(result.left_out)} left out."
    )
    _report(summary, (*result.replaces, *result.notes), result.left_out, format)
    if result.replaces and not dry_run:
        remark(HOW_TO_UNDO)


def _report(summary: str, about: Iterable[str], left_out: Iterable[tuple[int, str]], format: Format) -> None:
    (say if format is Format.table else remark)(summary)
    notes([*(f"  {note}" for note in about), *(f"  Line {line}, {reason}" for line, reason in left_out)], format)


def _import_build_ups(
    file: Path, product: str | None, columns: dict[str, str], dry_run: bool, format: Format, output: Path | None
) -> None:
    result = cltbase.import_build_ups(file, product, columns=columns, dry_run=dry_run)
    if dry_run or output or format is not Format.table:
        import polars as pl

        names = ["line", "name", "element", "clt_thickness_mm", "r_w", "c", "c_tr", "l_n_w", "added_kg_m2", "source"]
        rows = [
            (
                x.source.line,
                x.code,
                x.element,
                x.clt_thickness_mm,
                x.r_w,
                x.c,
                x.c_tr,
                x.l_n_w,
                x.weight_kg_m2,
                x.report,
            )
            for x in result.build_ups
        ]
        emit(pl.DataFrame(rows, schema=names, orient="row", infer_schema_length=None), format, output, names)
    summary = (
        f"{'Would import' if dry_run else 'Imported'} {len(result.build_ups)} build-ups for "
        f"{result.product_id or 'every maker'}; {len(result.left_out)} left out."
    )
    _report(summary, result.notes, result.left_out, format)


def _named(options: list[str]) -> dict[str, str]:
    pairs = [option.rpartition("=") for option in options]
    if not all(name for name, _, _ in pairs):
        raise typer.BadParameter("Write each --column as COLUMN=MEANING, such as B:F=layers.")
    return {name: meaning.strip().lower() for name, _, meaning in pairs}


def _show_layups(result: "cltbase.Imported", format: Format, output: Path | None) -> None:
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
    emit(table, format, output, shown=names, empty="No lay-up is new.")
