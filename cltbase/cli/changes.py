"""Commands that compare issues and correct facts."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import cltbase

from .app import Format, FormatOption, Output, command
from .output import emit, notes, remark, say

FOUND = 3


class FailOn(StrEnum):
    unfavourable = "unfavourable"
    failure = "failure"
    change = "change"


@command()
def diff(
    old: Annotated[
        str, typer.Argument(help="A document, a product or a file. A product alone means its last two issues.")
    ],
    new: Annotated[str | None, typer.Argument(help="A document, a product or a file.")] = None,
    file: Annotated[
        Path | None, typer.Option("--targets", help="Rerun this targets file under both.", readable=False)
    ] = None,
    impact: Annotated[bool, typer.Option("--impact", help="Give only the impact on --targets.")] = False,
    fail_on: Annotated[
        FailOn | None,
        typer.Option(help="Exit with 3 on an unfavourable change, on a check that stops passing, or on any change."),
    ] = None,
    report: Annotated[Path | None, typer.Option(help="Also write a change report: .html or .md.")] = None,
    format: FormatOption = Format.table,
    output: Output = None,
) -> None:
    """Show what changed between two issues or products, the unfavourable first."""
    if (impact or fail_on is FailOn.failure) and not file:
        raise typer.BadParameter("--impact and --fail-on failure need --targets.")
    if report and report.suffix.lower() not in (".html", ".htm", ".md"):
        raise typer.BadParameter("The report's name must end in .html or .md.")
    result = cltbase.diff(old, new, elements=cltbase.read_project(file) if file else None)
    notes([f"{result.old['document_id']} → {result.new['document_id']}: {result.summary}.", *result.remarks], format)
    if format is Format.table and not output:
        _print(result, impact)
    elif impact and result.impact is not None:
        emit(result.impact, format, output)
    elif format is Format.markdown and not output:
        say(cltbase.change_report(result, "markdown"))
    else:
        emit(result.changes, format, output)
        moved = [] if result.impact is None else result.impact.to_dicts()
        notes(
            (f"{row['element']}, {row['check'] or 'not checked'}: {row['verdict']}. See --impact." for row in moved),
            format,
        )
    if report:
        from ..api.files import write_file

        text = cltbase.change_report(result, "markdown" if report.suffix.lower() == ".md" else "html")
        remark(f"Wrote {write_file(report, text.encode())}.")
    found = {
        FailOn.unfavourable: result.unfavourable,
        FailOn.failure: result.breaks_design,
        FailOn.change: result.changes.height,
    }
    if fail_on and found[fail_on]:
        raise typer.Exit(FOUND)


def _print(result: "cltbase.Diff", only_impact: bool) -> None:
    import polars as pl

    if result.changes.height and not only_impact:
        say()
        rows = result.changes.with_columns(
            pl.col("old_source", "new_source").str.replace(r"^[^, ]*(, )?", ""),
            pl.concat_str("label", pl.format("({})", "detail"), separator=" ", ignore_nulls=True).alias("fact"),
        )
        emit(rows, Format.table, shown=["effect", "change", "fact", "old", "new", "unit", "old_source", "new_source"])
        reasons = rows.drop_nulls("reason").group_by("reason", maintain_order=True).agg("key").rows()
        notes(f"\nUnverifiable ({'; '.join(keys)}): {reason}" for reason, keys in reasons)
    if result.impact is not None:
        say("\nImpact on the project")
        shown = ["element", "layup", "check", "old_utilisation", "new_utilisation", "verdict", "note"]
        emit(result.impact, Format.table, shown=shown, empty="No utilisation moves.")


@command()
def correct(
    document: Annotated[str, typer.Argument(help="Product or document id. Alone, it lists the corrections.")],
    table: Annotated[str, typer.Option(help="The table of the fact.")] = "properties",
    key: Annotated[str | None, typer.Option(help="The fact to override or drop, as `show` names it.")] = None,
    values: Annotated[
        list[str] | None, typer.Option("--set", metavar="COLUMN=VALUE", help="A new value; may be repeated.")
    ] = None,
    add: Annotated[bool, typer.Option("--add", help="Add a fact with the values of --set.")] = False,
    drop: Annotated[bool, typer.Option("--drop", help="Drop the fact of --key.")] = False,
    accept: Annotated[
        list[str] | None, typer.Option(metavar="FINDING", help="Accept a finding; may be repeated.")
    ] = None,
    accept_table: Annotated[
        str | None, typer.Option(help='Accept the OCR values of a printed table, such as "Table 2".')
    ] = None,
    accept_page: Annotated[int | None, typer.Option(help="Accept the OCR values of a page.")] = None,
    undo: Annotated[int | None, typer.Option(metavar="ID", help="Take a correction back.")] = None,
    reason: Annotated[str | None, typer.Option(help="Why. Required, and shown wherever the value appears.")] = None,
    format: FormatOption = Format.table,
) -> None:
    """Override, add or drop a fact, or accept a finding, with a reason."""
    accepting, changing = bool(accept or accept_table or accept_page), bool(key or values or add or drop)
    if accepting + changing + (undo is not None) > 1 or (add and drop):
        raise typer.BadParameter("Do one at a time: override, add, drop, accept or undo.")
    if (accepting or changing) and not reason:
        raise typer.BadParameter("Give the reason for the correction with --reason.")
    if any("=" not in value for value in values or ()):
        raise typer.BadParameter("Write each --set as COLUMN=VALUE, such as value=1.1.")
    if undo is not None:
        cltbase.undo(document, undo)
        say(f"Correction {undo} is undone.")
    elif accepting:
        made = cltbase.accept(document, accept or (), table=accept_table, page=accept_page, reason=reason or "")
        say(f"Accepted, as correction{'s' * (len(made) > 1)} {', '.join(map(str, made))}.")
        say("A value from OCR is now loaded. Any other row that was held back stays out: add it with --add.")
    elif changing:
        new = {name.strip(): text for name, _, text in (value.partition("=") for value in values or ())}
        number = cltbase.correct(
            document, "add" if add else "drop" if drop else "override", table, key, new, reason=reason or ""
        )
        say(f"Correction {number} is applied. To take it back: cltbase correct {document} --undo {number}")
    else:
        emit(cltbase.corrections(document), format, empty="It has no corrections.")
