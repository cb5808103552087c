"""Commands that compare issues and correct facts."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import cltbase
from cltbase.model.clauses import shortened
from cltbase.model.tables import Row

from .app import Format, FormatOption, Output, command
from .output import emit, notes, remark, say

if TYPE_CHECKING:
    import polars as pl

FOUND = 3


class FailOn(StrEnum):
    unfavourable = "unfavourable"
    failure = "failure"
    change = "change"
    wording = "wording"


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
    clauses: Annotated[bool, typer.Option("--clauses", help="Give only the clauses that differ, all of them.")] = False,
    unfolded: Annotated[
        bool, typer.Option("--all", help="List the differences that are folded into one line.")
    ] = False,
    fail_on: Annotated[
        FailOn | None,
        typer.Option(
            help="Exit with 3 on an unfavourable change, on a check that stops passing, on any change of a fact, "
            "or also on any change of a clause's wording."
        ),
    ] = None,
    report: Annotated[Path | None, typer.Option(help="Also write a change report: .html or .md.")] = None,
    format: FormatOption = Format.table,
    output: Output = None,
) -> None:
    """Show what changed between two issues or products, the unfavourable first."""
    if (impact or fail_on is FailOn.failure) and not file:
        raise typer.BadParameter("--impact and --fail-on failure need --targets.")
    if impact and clauses:
        raise typer.BadParameter("Give --impact or --clauses, not both.")
    if report and report.suffix.lower() not in (".html", ".htm", ".md"):
        raise typer.BadParameter("The report's name must end in .html or .md.")
    result = cltbase.diff(old, new, elements=cltbase.read_project(file) if file else None)
    if fail_on is FailOn.wording and not result.clauses_compared:
        raise cltbase.CltbaseError(f"The wording cannot be compared. {result.remarks[-1]}")
    headline = f"{result.old['document_id']} → {result.new['document_id']}: {result.summary}."
    notes([headline, f"In the wording, {result.clause_summary}.", *result.remarks], format)
    if format is Format.table and not output:
        _print(result, impact, clauses, unfolded)
    elif clauses:
        emit(result.clauses if format is Format.json and not output else result.clauses.drop("edits"), format, output)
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
        FailOn.wording: result.changes.height or result.clauses.height,
    }
    if fail_on and found[fail_on]:
        raise typer.Exit(FOUND)


def _print(result: "cltbase.Diff", only_impact: bool, only_clauses: bool, unfolded: bool) -> None:
    if result.changes.height and not (only_impact or only_clauses):
        _print_facts(result.changes, unfolded)
    # Two products share few clauses, so theirs are listed only on request.
    products = {side["product_id"] for side in (result.old, result.new)} - {None}
    if only_clauses:
        _print_clauses(result.clauses.to_dicts())
        return
    if result.clauses.height and not only_impact:
        numbered = result.clauses.filter("numbers_changed").to_dicts() if len(products) < 2 else []
        say("\nClauses with changed numbers" * bool(numbered))
        _print_clauses(numbered, most_edits=4)
        say(f"--clauses lists all {result.clauses.height} that differ, in full.")
    if result.impact is not None:
        say("\nImpact on the project")
        shown = ["element", "layup", "check", "old_utilisation", "new_utilisation", "verdict", "note"]
        emit(result.impact, Format.table, shown=shown, empty="No utilisation moves.")


def _print_facts(changes: "pl.DataFrame", unfolded: bool) -> None:
    import polars as pl

    from ..api.changes import folded

    rows = changes if unfolded else folded(changes)
    fact = pl.concat_str("label", pl.format("({})", "detail"), separator=" ", ignore_nulls=True)
    table = rows.with_columns(fact=fact, old_source="old_place", new_source="new_place")
    say()
    emit(table, Format.table, shown=["effect", "change", "fact", "old", "new", "unit", "old_source", "new_source"])
    notes(f"{label}: {remark}" for label, remark in rows.drop_nulls("remark").select("label", "remark").rows())
    reasons = changes.drop_nulls("reason").group_by("reason", maintain_order=True).agg("key").rows()
    notes(f"Unverifiable ({'; '.join(keys)}): {reason}" for reason, keys in reasons)
    if rows.height < changes.height:
        say(f"--all lists each of the {changes.height} differences.")


def _print_clauses(rows: list[Row], most_edits: int | None = None) -> None:
    """Old words stand in [-…-] and new ones in {+…+}, as in git's word diff."""
    for row in rows:
        places = " → ".join(f"{side} {row[f'{side}_place']}" for side in ("old", "new") if row[f"{side}_place"])
        notes(["", f"{row['title']}: {row['change']}{', with numbers' * row['numbers_changed']} ({places})"])
        edits = row["edits"]
        if most_edits:
            edits = sorted(edits, key=lambda edit: not any(map(str.isdecimal, edit["old"] + edit["new"])))[:most_edits]
        lines = [_marked(edit, 200 if most_edits else None) for edit in edits]
        if more := len(row["edits"]) - len(edits):
            lines.append(f"and {more} more")
        notes(f"  {line}" for line in (*lines, row["reason"]) if line)
    if rows:
        say()


def _marked(edit: Row, length: int | None) -> str:
    old, new = (shortened(edit[side], length) if length else edit[side] for side in ("old", "new"))
    return " ".join(filter(None, (edit["before"], old and f"[-{old}-]", new and f"{{+{new}+}}", edit["after"])))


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
