"""Commands that correct facts, enter them, and read the stored files again."""

from collections.abc import Iterator
from typing import Annotated

import typer

import cltbase
from cltbase.model.tables import Row

from .app import Format, FormatOption, Output, command
from .data import progress_bar, report_ingested
from .output import emit, notes, say

_Document = Annotated[str, typer.Argument(help="Product or document id.")]
_Table = Annotated[str, typer.Option(help="The table of the fact.")]
_Values = Annotated[list[str] | None, typer.Option("--set", metavar="COLUMN=VALUE", help="A value; may be repeated.")]


def _by_column(values: list[str] | None) -> dict[str, str]:
    if any("=" not in value for value in values or ()):
        raise typer.BadParameter("Write each --set as COLUMN=VALUE, such as value=1.1.")
    return {name.strip(): text for name, _, text in (value.partition("=") for value in values or ())}


@command()
def correct(
    document: Annotated[str, typer.Argument(help="Product or document id. Alone, it lists the corrections.")],
    table: _Table = "properties",
    key: Annotated[str | None, typer.Option(help="The fact to override or drop, as `show` names it.")] = None,
    values: _Values = None,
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
    if undo is not None:
        cltbase.undo(document, undo)
        say(f"Correction {undo} is undone.")
    elif accepting:
        made = cltbase.accept(document, accept or (), table=accept_table, page=accept_page, reason=reason or "")
        say(f"Accepted, as correction{'s' * (len(made) > 1)} {', '.join(map(str, made))}.")
        say("A value from OCR is now loaded. Any other row that was held back stays out: add it with --add.")
    elif changing:
        action = "add" if add else "drop" if drop else "override"
        number = cltbase.correct(document, action, table, key, _by_column(values), reason=reason or "")
        say(f"Correction {number} is applied. To take it back: cltbase correct {document} --undo {number}")
    else:
        shown = ["id", "made", "done", "reason", "applied"]
        emit(cltbase.corrections(document), format, shown=shown, empty="It has no corrections.")


@command()
def enter(
    document: _Document,
    table: _Table = "properties",
    values: _Values = None,
    printed: Annotated[str | None, typer.Option(help="The value as printed, with | between its pieces.")] = None,
    page: Annotated[int | None, typer.Option(help="Its page in a PDF.")] = None,
    line: Annotated[int | None, typer.Option(help="Its line in a text file.")] = None,
    remove: Annotated[str | None, typer.Option(metavar="KEY", help="Take an entry of yours back instead.")] = None,
) -> None:
    """Enter a fact or a rule that no reader finds, with its place and its value as printed."""
    if remove:
        if values:
            raise typer.BadParameter("Do one at a time: enter or remove.")
        cltbase.remove_entry(document, table, remove)
        say(f"The entry “{remove}” is removed.")
        return
    if not values:
        raise typer.BadParameter("Give the fact with --set, such as --set property=rho_k --set value=385.")
    place = {"source_text": printed, "source_page": page, "source_line": line}
    key = cltbase.enter(document, table, {k: v for k, v in place.items() if v is not None} | _by_column(values))
    say(f'Entered. To take it back: cltbase enter {document} --table {table} --remove "{key}"')


@command()
def entries(document: _Document, format: FormatOption = Format.table, output: Output = None) -> None:
    """List a document's entered facts, and what of its earlier issues awaits review or could be carried over."""
    rows = cltbase.entries(document)
    emit(rows, format, output, ["state", "key", "value", "unit", "source"], "Nothing is entered.")
    for row in rows.filter(state="needs_review").to_dicts():
        notes(["", *_review_lines(document, row)], format)
    if "unchanged" in rows["state"]:
        notes(["", f"To carry over the unchanged ones: cltbase carry-over {document}"], format)


def _review_lines(document: str, row: Row) -> Iterator[str]:
    yield f"{row['label']}: {row['reason']}"
    yield from (f"  {side}: {row[f'{side}_text']}" for side in ("old", "new") if row[f"{side}_text"])
    if row["new_value"]:
        yield f"  new value: {row['new_value']}"
    choices = {
        "new": ("To take the new value", " --new"),
        "keep": ("If it still holds", ""),
        "drop": ("If it no longer holds", " --drop"),
    }
    for meaning, flag in (choices[answer] for answer in row["answers"]):
        yield f'  {meaning}: cltbase carry-over {document} --key "{row["key"]}"{flag}'


@command("carry-over")
def carry_over(
    document: _Document,
    keys: Annotated[
        list[str] | None, typer.Option("--key", help="Only this one, which you have reviewed; may be repeated.")
    ] = None,
    new: Annotated[bool, typer.Option("--new", help="With --key: take the value that this issue prints.")] = False,
    drop: Annotated[bool, typer.Option("--drop", help="With --key: it no longer holds.")] = False,
    undo: Annotated[bool, typer.Option("--undo", help="Take back all that was carried over.")] = False,
) -> None:
    """Take over an earlier issue's entries and corrections that are unchanged, or decide on one that has changed."""
    if new + drop + undo > 1 or (undo and keys):
        raise typer.BadParameter("Do one at a time: --new, --drop or --undo.")
    if undo:
        say(f"Taken back: {cltbase.undo_carry_over(document)}. To carry them over again: cltbase carry-over {document}")
    else:
        done = cltbase.carry_over(document, keys or (), answer="new" if new else "drop" if drop else "keep")
        say(f"{'Not carried over' if drop else 'Entries carried over'}: {len(done)}.")
    if left := cltbase.entries(document).filter(state="needs_review").height:
        say(f"Entries that need review: {left}. See `cltbase entries {document}`.")


@command()
def reread(
    documents: Annotated[list[str] | None, typer.Argument(help="Product or document ids; else all.")] = None,
    format: FormatOption = Format.table,
) -> None:
    """Read the stored files again after an upgrade. Corrections, accepted findings and entries are kept."""
    with progress_bar() as progress:
        results = cltbase.reread(*documents or (), progress=progress)
    if not results:
        notes(["No file of yours is stored. The bundled facts come with each release."], format)
    report_ingested(results, format)
