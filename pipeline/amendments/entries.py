"""Entries: amendments that transcribe a row which no reader finds."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from cltbase.model.column_text import to_text
from cltbase.model.errors import CltbaseError
from cltbase.model.facts import fact_label, finding, key_of, subject_of, value_of
from cltbase.model.records import Fact, Facts, to_row
from cltbase.model.tables import SOURCE

from .amendment import Amendment
from .between_files import Counterparts
from .quotations import not_printed
from .typed_values import NOT_TYPED, new_fact

BY_THE_USER = "by the user"
# Stands before a line number that is not one of the user's own file.
_ELSEWHERE = "bundled text conversion"
_CARRIED = ", carried over from "
# What an entry may say beside its table's columns.
_REMARKS = ("labelled", "last_line", "derived")


def entry(table: str, values: Mapping[str, str]) -> Amendment:
    """`values` are by column, with the remarks. `source_text` holds the printed pieces, with | between them."""
    return Amendment(0, "enter", table, new=dict(values))


def entered_fact(entry: Amendment) -> Fact:
    """Not yet validated."""
    fact = new_fact(entry.table, {name: text for name, text in entry.new.items() if name not in _REMARKS})
    if not fact.source.text:
        raise CltbaseError("An entry needs its value as printed (source_text).")
    note = " ¶ ".join(filter(None, (fact.note, entry.new.get("derived")))) or None
    return replace(fact, entered=entry.new.get("labelled") or BY_THE_USER, note=note)


def entered_key(entry: Amendment) -> str | None:
    """None for an entry that was mistyped in the file."""
    try:
        return key_of(entered_fact(entry))
    except CltbaseError:
        return None


def not_printed_in(lines: Sequence[str], entry: Amendment) -> list[str]:
    """The pieces of the entry's value as printed that do not stand in its lines of this text file."""
    first, last = entered_fact(entry).source.line or 1, entry.new.get("last_line", "")
    text = " ".join(lines[first - 1 : int(last) if last.isdecimal() else first])
    return not_printed(entry.new["source_text"], text)


def carried(fact: Fact, reviewed: bool = False) -> Amendment:
    """The entry for a later issue. `fact` has the place in that issue, and still the id of its own.

    A `reviewed` one has new numbers, which the user has confirmed.
    """
    labelled = (
        fact.entered.partition(_CARRIED)[0] if fact.entered and not (fact.correction or reviewed) else BY_THE_USER
    )
    texts = {
        name: to_text(value) for name, value in to_row(fact).items() if value is not None and name not in NOT_TYPED
    }
    return entry(fact.TABLE, texts | {"labelled": labelled + _CARRIED + fact.document_id})


def is_carried(labelled: str | None) -> bool:
    """Whether an entry that is marked like this comes from an earlier issue."""
    return _CARRIED in (labelled or "")


def in_copy(entries: Sequence[Amendment], original: Facts, copy: Facts) -> list[Amendment]:
    """Entries at their places in another file of their issue. One whose value is another there becomes a finding."""
    counterparts, placed = Counterparts(original, copy), []
    for one in entries:
        fact = entered_fact(one)
        if other := counterparts.altered(fact.source):
            message = (
                f"An entry ({fact.entered}) is not loaded: {fact_label(fact)}, {value_of(fact)}. This file prints "
                f"{other.source.text} there. Check it, and enter it anew."
            )
            doubt = finding("error", "entry_needs_review", message, other.source, subject_of(fact))
            copy.add(replace(doubt, document_id=other.document_id))
        else:
            place = (counterparts.moved(fact.source) or replace(fact.source, table=_ELSEWHERE)).row()
            texts = {c.name: "" if place[c.name] is None else to_text(place[c.name]) for c in SOURCE}
            placed.append(replace(one, new=one.new | texts))
    return placed
