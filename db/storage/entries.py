"""Entered facts: rows that no reader finds, kept in a TOML file beside a document's facts."""

import re
import tomllib
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import tomli_w

from cltbase.model.errors import CltbaseError
from cltbase.model.facts import fact_label, finding, key_of, subject_of, value_of
from cltbase.model.records import Fact, Facts
from cltbase.pipeline.reading.decode import decode

from .typed_facts import as_texts, new_fact, problems

ENTRIES = "entered.toml"
BY_THE_USER = "by the user"
# What an entry may say beside its table's columns.
_REMARKS = ("labelled", "last_line", "derived")
# Spaces, and the marks of subscripts and superscripts: "f_{m,k}"
_NOT_PRINTED = re.compile(r"[\s_^{}]")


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

    def not_printed_in(self, lines: Sequence[str]) -> list[str]:
        """The pieces of the value as printed that do not stand in its lines of this text file."""
        first, last = self.fact().source.line or 1, self.values.get("last_line", "")
        text = _bare(" ".join(lines[first - 1 : int(last) if last.isdecimal() else first]))
        return [piece.strip() for piece in self.values["source_text"].split("|") if _bare(piece) not in text]


def _bare(text: str) -> str:
    return _NOT_PRINTED.sub("", unicodedata.normalize("NFKC", text))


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
