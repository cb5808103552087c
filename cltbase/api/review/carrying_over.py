"""What a later issue takes over from earlier ones, and the review of what has changed."""

from collections.abc import Sequence
from typing import Literal

import polars as pl

from cltbase.db.storage.amending import Amending, carry_unchanged, earlier_issues
from cltbase.db.storage.amendment_files import CORRECTIONS
from cltbase.db.storage.data_folder import Files, committed_files, locate
from cltbase.db.storage.document_folders import document_path
from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.facts import cite, fact_label, key_of, unit_of, value_of
from cltbase.model.findings import awaited
from cltbase.model.frames import frame
from cltbase.model.records import Assessment, Fact
from cltbase.model.tables import Row
from cltbase.pipeline.amendments.carrying_over import CarryOver, carry_overs
from cltbase.pipeline.amendments.entries import carried, is_carried

from ..arguments import one_of
from ..columns import PLACE, columns
from ..files import Data
from ..store import warehouse
from .corrections import amending

Answer = Literal["keep", "new", "drop"]
_COLUMNS = (
    columns("document_id state table key label value unit entered reason source")
    | PLACE
    | columns("kind old_text new_text new_value answers carried", answers="texts", carried="boolean")
)


def _offered(document: Amending, files: Files) -> list[CarryOver]:
    return carry_overs(earlier_issues(files, document.facts.document), document.issue)


def entries(document: str, *, data: Data = None) -> pl.DataFrame:
    """A document's entered facts, then the entries, corrections and drops of its earlier issues that it lacks.

    `state` is `entered`; `unchanged`, where `carry_over` would take it, or `needs_review`, with the `reason`.
    `old_text` and `new_text` are the two wordings, `new_value` is what the new one comes to, and `answers` are those
    that `carry_over` takes for it.
    """
    current = warehouse(data)
    issue, files = current.document(document), committed_files(locate(data))
    rows = [_row(fact, "entered") for fact in current.facts_of(issue).declared() if fact.entered]
    earlier = [row for row in current.documents if row.product_id == issue.product_id and row.issued < issue.issued]
    # Comparing the wording is slow, and most issues lack nothing.
    if awaited(current.facts_of(issue)) or any(_has_corrections(row, files) for row in earlier):
        rows += map(_offer_row, _offered(Amending(files, issue.document_id), files))
    return frame(rows, _COLUMNS)


def _has_corrections(issue: Assessment, files: Files) -> bool:
    return document_path(issue.document_id, CORRECTIONS) in files


def _row(fact: Fact, state: str) -> Row:
    named = {"table": fact.TABLE, "key": key_of(fact), "label": fact_label(fact), "source": cite(fact), "kind": "entry"}
    said: Row = {"value": value_of(fact), "unit": unit_of(fact), "entered": fact.entered, "state": state, "answers": []}
    return {
        "document_id": fact.document_id,
        "carried": state == "entered" and is_carried(fact.entered),
        **named,
        **said,
        **fact.source.row(),
    }


def _offer_row(offer: CarryOver) -> Row:
    new = offer.as_printed or offer.printed
    row = _row(offer.fact, offer.state) | {"key": offer.key, "reason": offer.reason, "answers": _answers(offer)}
    if offer.printed:
        row["kind"] = "correction" if offer.decision.fact else "drop"
    return row | {"old_text": offer.old_text, "new_text": offer.new_text, "new_value": new and value_of(new)}


def _answers(offer: CarryOver) -> list[str]:
    possible = {"new": offer.as_printed or offer.printed, "keep": offer.as_before, "drop": not offer.printed}
    return [answer for answer in possible if possible[answer]]


def carry_over(document: str, keys: Sequence[str] = (), *, answer: Answer = "keep", data: Data = None) -> list[str]:
    """Takes over for an issue what was entered, added, corrected or dropped for an earlier one, and returns the keys.

    Without `keys`, it takes all that is unchanged, as `ingest` does. With `keys`, it gives the `answer` of a review:
    `keep` what the earlier issue had, take the `new` value that this one prints, or `drop` what no longer holds.
    """
    one_of("answer", answer, ("keep", "new", "drop"))
    keys = [keys] if isinstance(keys, str) else list(dict.fromkeys(keys))
    if answer != "keep" and not keys:
        raise CltbaseError("Name what you have reviewed by its key. `cltbase entries` lists the keys.")
    with amending(document, data) as (opened, files):
        offered = _offered(opened, files)
        if not keys:
            return [offer.key for offer in carry_unchanged(opened, offered)]
        for key in keys:
            _answer(opened, _named(offered, key), answer)
    return keys


def _named(offered: list[CarryOver], key: str) -> CarryOver:
    offer = next((offer for offer in offered if offer.key == key), None)
    if not offer:
        raise unknown("entry to carry over", key, [offer.key for offer in offered])
    return offer


def _answer(document: Amending, offer: CarryOver, answer: Answer) -> None:
    if answer == "keep" and offer.as_before:
        amendment = offer.as_before
    elif answer == "new" and offer.as_printed:
        amendment = carried(offer.as_printed, reviewed=True)
    elif answer == "drop" or (answer == "new" and offer.printed):
        amendment = offer.marked("dismiss", "The printed value holds." if offer.printed else "It no longer holds.")
    else:
        remedy = "Take the new value with --new, or enter" if offer.as_printed else "Enter"
        raise CltbaseError(
            f"“{offer.key}” cannot be carried over. {offer.reason} {remedy} it anew with `cltbase enter`."
        )
    document.make(amendment)


def undo_carry_over(document: str, *, data: Data = None) -> int:
    """Takes back all that was carried over to an issue, and says how much. Its entries then await review."""
    with amending(document, data) as (opened, _):
        before = len(opened.entries) + len(opened.corrections)
        opened.entries = [entry for entry in opened.entries if not is_carried(entry.new.get("labelled"))]
        opened.corrections = [row for row in opened.corrections if not row.carried_from or row.action == "await"]
        return before - len(opened.entries) - len(opened.corrections)
