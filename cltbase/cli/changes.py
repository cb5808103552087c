"""Commands that compare issues."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import cltbase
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
            help="Exit with 3 on an unfavourable change, on a check that stops passing or awaits review, "
            "on any change of a fact, or also on any change of a clause's wording."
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
        emit(result.clauses.drop("edits", "leading_edits"), format, output)
    elif impact and result.impact is not None:
        emit(result.impact, format, output)
    elif format is Format.markdown and not output:
        say(cltbase.change_report(result, "markdown"))
    else:
        emit(result.changes, format, output)
        verdicts = [] if result.elements is None else result.elements.select("element", "verdict").rows()
        notes((f"{element}: {verdict}. See --impact." for element, verdict in verdicts), format)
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
    if not only_clauses:
        _print_impact(result, only_impact or unfolded)
    if result.changes.height and not (only_impact or only_clauses):
        _print_facts(result.changes, unfolded)
    # Two products share few clauses, so theirs are listed only on request.
    products = {side["product_id"] for side in (result.old, result.new)} - {None}
    if only_clauses:
        _print_clauses(result.clauses, "edits")
        return
    if result.clauses.height and not only_impact:
        numbered = result.clauses.filter("numbers_changed") if len(products) < 2 else result.clauses.clear()
        say("\nClauses with changed numbers" if numbered.height else "")
        _print_clauses(numbered, "leading_edits")
        say(f"--clauses lists all {result.clauses.height} that differ, in full.")


def _print_impact(result: "cltbase.Diff", by_check: bool) -> None:
    if result.elements is None or result.impact is None:
        return
    say("\nImpact on the project")
    figures = ["old_utilisation", "new_utilisation"]
    emit(result.elements, Format.table, shown=["element", "verdict", "layup", "build_up", *figures, "note"])
    if by_check and result.impact.height:
        say()
        emit(result.impact, Format.table, shown=["element", "check", *figures, "verdict", "note"])
    elif result.impact.height:
        say("--impact lists each check that moves, also by less than 2 %.")


def _print_facts(changes: "pl.DataFrame", unfolded: bool) -> None:
    import polars as pl

    from ..api.queries.changes import folded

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


def _print_clauses(clauses: "pl.DataFrame", shown: str) -> None:
    """Old words stand in [-…-] and new ones in {+…+}, as in git's word diff."""
    rows = clauses.to_dicts()
    for row in rows:
        places = " → ".join(f"{side} {row[f'{side}_place']}" for side in ("old", "new") if row[f"{side}_place"])
        notes(["", f"{row['title']}: {row['change']}{', with numbers' * row['numbers_changed']} ({places})"])
        lines = row["in_brief"] or list(map(_marked, row[shown]))
        if more := len(row["edits"]) - len(row[shown]):
            lines.append(f"and {more} more")
        notes(f"  {line}" for line in (*lines, row["reason"]) if line)
    if rows:
        say()


def _marked(edit: Row) -> str:
    old, new = edit["old"], edit["new"]
    return " ".join(filter(None, (edit["before"], old and f"[-{old}-]", new and f"{{+{new}+}}", edit["after"])))
