"""Entered facts: rows that no reader finds, kept in a TOML file beside a document's facts."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import tomli_w

from cltbase.model.column_text import to_text
from cltbase.model.errors import CltbaseError
from cltbase.model.facts import fact_label, finding, key_of, subject_of, value_of
from cltbase.model.records import Fact, Facts, to_row
from cltbase.pipeline.amendments.typed_values import NOT_TYPED, as_texts, new_fact, problems
from cltbase.pipeline.reading.decode import decode

from .printed import not_printed

ENTRIES = "entered.toml"
BY_THE_USER = "by the user"
# Stands before a line number that is not one of the user's own file.
_ELSEWHERE = "bundled text conversion"
_CARRIED = ", carried over from "
# What an entry may say beside its table's columns.
_REMARKS = ("labelled", "last_line", "derived")


@dataclass(frozen=True)
class Entry:
    """`values` are by column, with the remarks. `source_text` holds the printed pieces, with | between them."""

    table: str
    values: dict[str, str]

    def fact(self) -> Fact:
        """Not yet validated."""
        fact = new_fact(self.table, {name: text for name, text in self.values.items() if name not in _REMARKS})
        if not fact.source.text:
            raise CltbaseError("An entry needs its value as printed (source_text).")
        note = " ¶ ".join(filter(None, (fact.note, self.values.get("derived")))) or None
        return replace(fact, entered=self.values.get("labelled") or BY_THE_USER, note=note)

    @property
    def key(self) -> str | None:
        """None for an entry that was mistyped in the file."""
        try:
            return key_of(self.fact())
        except CltbaseError:
            return None

    def not_printed_in(self, lines: Sequence[str]) -> list[str]:
        """The pieces of the value as printed that do not stand in its lines of this text file."""
        first, last = self.fact().source.line or 1, self.values.get("last_line", "")
        text = " ".join(lines[first - 1 : int(last) if last.isdecimal() else first])
        return not_printed(self.values["source_text"], text)


def carried(fact: Fact) -> Entry:
    """The entry for a later issue. `fact` has the place in that issue, and still the id of its own."""
    labelled = fact.entered.partition(_CARRIED)[0] if fact.entered and not fact.correction else BY_THE_USER
    values = {name: value for name, value in to_row(fact).items() if value is not None and name not in NOT_TYPED}
    texts = {name: to_text(value) for name, value in values.items()}
    return Entry(fact.TABLE, texts | {"labelled": labelled + _CARRIED + fact.document_id})


def read_entries(path: Path) -> list[Entry]:
    try:
        tables = tomllib.loads(decode(path.read_bytes()))
        shared = {"labelled": tables.pop("labelled")} if "labelled" in tables else {}
    except (tomllib.TOMLDecodeError, CltbaseError) as error:
        raise CltbaseError(f"{path} cannot be read: {str(error).rstrip('.')}. Mend it, or move it away.") from None
    for table, rows in tables.items():
        if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
            raise CltbaseError(f"{path} cannot be read at '{table}'. Start each entry with its table: [[properties]].")
    return [Entry(table, as_texts(shared | row)) for table, rows in tables.items() for row in rows]


def entries_toml(entries: Sequence[Entry]) -> bytes:
    return "\n".join(f"[[{entry.table}]]\n{tomli_w.dumps(entry.values)}" for entry in entries).encode()


def valid_facts(entries: Sequence[Entry], facts: Facts) -> list[Fact]:
    """The entries' facts that pass validation. Each of the others becomes a finding of `facts`."""
    typed: dict[int, Fact] = {}
    refused: dict[int, str] = {}
    for index, entry in enumerate(entries):
        try:
            typed[index] = entry.fact()
        except CltbaseError as error:
            refused[index] = str(error)
    indexes = list(typed)
    refused |= {indexes[row]: f"It is not valid: {why}" for row, why in problems(list(typed.values())).items()}
    for index, why in sorted(refused.items()):
        table = entries[index].table
        number = sum(entry.table == table for entry in entries[: index + 1])
        message = f"Entry {number} for {table} in {ENTRIES} is not loaded. {why}"
        facts.add(finding("error", "invalid_entry", message, facts.document, table))
    return [fact for index, fact in typed.items() if index not in refused]


def in_copy(entered: Sequence[Fact], original: Facts, copy: Facts) -> list[Fact]:
    """Entries at their places in another file of their issue. One whose value is another there becomes a finding."""
    from .placing import Placing

    placing, placed = Placing(original, copy), []
    for fact in entered:
        if other := placing.altered(fact.source):
            message = (
                f"An entry ({fact.entered}) is not loaded: {fact_label(fact)}, {value_of(fact)}. This file prints "
                f"{other.source.text} there. Check it, and enter it anew."
            )
            doubt = finding("error", "entry_needs_review", message, other.source, subject_of(fact))
            copy.add(replace(doubt, document_id=other.document_id))
        else:
            placed.append(replace(fact, source=placing.moved(fact.source) or replace(fact.source, table=_ELSEWHERE)))
    return placed


def add_entered(facts: Facts, entered: Sequence[Fact]) -> None:
    """A fact that the document already has stays as it is. An entry that says otherwise becomes a finding."""
    tables = {fact.TABLE for fact in entered}
    present: dict[tuple[str, str], Fact] = {(name, key_of(row)): row for name in tables for row in facts.table(name)}
    for fact in (replace(fact, document_id=facts.document.document_id) for fact in entered):
        other = present.setdefault((fact.TABLE, key_of(fact)), fact)
        if other is fact:
            facts.add(fact)
        elif value_of(other) != value_of(fact):
            message = (
                f"{fact_label(fact)} is loaded as {value_of(other)}, but an entry ({fact.entered}) gives "
                f"{value_of(fact)}. Compare both with the document."
            )
            facts.add(finding("warning", "entry_disagrees", message, other, subject_of(fact)))
