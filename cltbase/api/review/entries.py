"""Facts that are entered as data, and carrying them over to a later issue."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

import polars as pl

from cltbase.db.changes.carrying_over import CarryOver, offers_in
from cltbase.db.storage.amendment_files import ENTRIES, entries_toml, read_entries
from cltbase.db.storage.data_folder import locate
from cltbase.db.storage.document_folders import document_path
from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.facts import cite, fact_label, key_of, unit_of, value_of
from cltbase.model.frames import frame
from cltbase.model.records import Assessment, Fact, Facts
from cltbase.model.tables import Row
from cltbase.pipeline.amendments.amendment import Amendment
from cltbase.pipeline.amendments.applying import Amender
from cltbase.pipeline.amendments.entries import carried, entered_fact, entered_key, entry, not_printed_in
from cltbase.pipeline.amendments.typed_values import as_texts

from ..columns import PLACE, columns
from ..documents.stored_file import stored_file
from ..files import Data
from ..store import editing, warehouse
from .corrections import check_typed, reviewed_in


def enter(document: str, table: str, values: Mapping[str, object], *, data: Data = None) -> str:
    """Enters a fact that no reader finds, and returns its key.

    `values` are by column, as for `correct`. They include `source_page` or `source_line`, and `source_text`: the value
    as printed, with | between pieces that stand apart. In a text file, the pieces must stand in that line, or in the
    lines up to `last_line`.
    """
    typed = entry(table, as_texts(values))
    check_typed(typed.new)
    fact, issue = entered_fact(typed), warehouse(data).document(document)
    lines = stored_file(locate(data), issue).lines
    if lines and fact.source.line and (absent := not_printed_in(lines, typed)):
        raise CltbaseError(f"Line {fact.source.line} does not print “{absent[0]}”. Give the value as it stands there.")
    with _entries_of(issue, data) as (stored, facts):
        _append([typed], stored, facts)
    return key_of(fact)


def remove_entry(document: str, table: str, key: str, *, data: Data = None) -> None:
    """Takes back one of the user's own entries. A bundled one is dropped with `correct`."""
    with _entries_of(warehouse(data).document(document), data) as (stored, _):
        keyed = {named: one for one in stored if one.table == table and (named := entered_key(one))}
        if key not in keyed:
            raise unknown(f"entry of yours in {table}", key, keyed)
        stored.remove(keyed[key])


def entries(document: str, *, data: Data = None) -> pl.DataFrame:
    """A document's entered facts, then those of its earlier issues that it lacks.

    `state` is `entered`; `unchanged`, where `carry_over` would take the entry, or `needs_review`, with the `reason`.
    """
    current = warehouse(data)
    issue = current.document(document)
    rows = [_row(fact, "entered") for fact in current.facts_of(issue).declared() if fact.entered]
    rows += [_row(offer.fact, offer.state) | {"reason": offer.reason} for offer in offers_in(current, issue)]
    return frame(rows, columns("document_id state table key label value unit entered reason source") | PLACE)


def _row(fact: Fact, state: str) -> Row:
    named = {"table": fact.TABLE, "key": key_of(fact), "label": fact_label(fact), "source": cite(fact)}
    said = {"value": value_of(fact), "unit": unit_of(fact), "entered": fact.entered, "state": state}
    return {"document_id": fact.document_id, **named, **said, **fact.source.row()}


def carry_over(document: str, keys: Sequence[str] = (), *, data: Data = None) -> list[str]:
    """Enters for an issue what was entered or added for an earlier one, and returns the keys.

    Without `keys`, it takes every entry whose clause is unchanged. Naming one whose clause has changed says that it
    was reviewed and still holds.
    """
    current = warehouse(data)
    issue = current.document(document)
    offered = offers_in(current, issue)
    keys = [keys] if isinstance(keys, str) else keys
    chosen = [_named(offered, key) for key in dict.fromkeys(keys)] or [o for o in offered if o.state == "unchanged"]
    taken = [carried(offer.moved) for offer in chosen if offer.moved]
    if taken:
        with _entries_of(issue, data) as (stored, facts):
            _append(taken, stored, facts)
    return [key_of(offer.fact) for offer in chosen if offer.moved]


def _named(offered: list[CarryOver], key: str) -> CarryOver:
    offer = next((offer for offer in offered if key_of(offer.fact) == key), None)
    if not offer:
        raise unknown("entry to carry over", key, [key_of(offer.fact) for offer in offered])
    if not offer.moved:
        raise CltbaseError(f"“{key}” cannot be carried over. {offer.reason} Enter it anew with `cltbase enter`.")
    return offer


@contextmanager
def _entries_of(issue: Assessment, data: Data) -> Iterator[tuple[list[Amendment], Facts]]:
    """The user's entries, to be changed in place, and the document's facts."""
    name = document_path(issue.document_id, ENTRIES)
    with editing(data) as change:
        stored = read_entries(change.files[name]) if name in change.files else []
        yield stored, reviewed_in(change.files, issue.document_id).facts
        if stored:
            change.write(name, entries_toml(stored))
        else:
            change.delete(name)


def _append(new: list[Amendment], stored: list[Amendment], facts: Facts) -> None:
    dropped = {(one.table, entered_key(one)) for one in stored}
    for one in new:
        Amender(facts).apply(one)
        if (one.table, key := entered_key(one)) in dropped:
            raise CltbaseError(f"You have entered “{key}” already, and dropped it. Undo that correction instead.")
    stored += new
