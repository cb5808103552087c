"""Where a place of one file is in another: in a second copy of the same issue, or in the next issue."""

from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from functools import cached_property

from cltbase.model.clauses import clause_at
from cltbase.model.records import Clause, Facts, PrintedValue
from cltbase.model.tables import Citation

from ..outline.clause_pairs import align
from ..outline.numbers import numbers_of
from .quotations import not_printed

# Where more values in a row differ, two files have set a table or a formula differently.
_MOST_ALTERED = 2


@dataclass(frozen=True)
class Counterparts:
    """From the file of `old` to that of `new`."""

    old: Facts
    new: Facts

    def clauses(self, source: Citation) -> tuple[Clause | None, Clause | None]:
        """The clause that holds the place, and its counterpart."""
        clause = self._clause(source)
        return clause, self._counterparts.get(clause.position) if clause else None

    def altered(self, source: Citation) -> PrintedValue | None:
        """A value that stands where one of the cited values did, and is another."""
        for value in self._cited(source):
            twin = self._twins.get(value.position)
            if twin and value.number not in [other.number for other in self.new.coverage if other.row == twin.row]:
                return twin
        return None

    def moved(self, source: Citation) -> Citation | None:
        """At its first value, or else at the start of its clause."""
        for value in self._cited(source):
            twin = self._twins.get(value.position)
            if twin and twin.number == value.number:
                return replace(twin.source, text=source.text)
        old, new = self.clauses(source)
        if not (old and new):
            return None
        line = new.source_line
        if line and source.line and old.source_line and _length(old) == _length(new):
            line += source.line - old.source_line
        return Citation(new.source_page, line, new.clause if new.kind == "table" else None, source.text)

    def _clause(self, source: Citation) -> Clause | None:
        """A page alone does not tell which of its clauses is meant, unless just one prints the value."""
        if source.line or source.box:
            return clause_at(self.old.clauses, source)
        printing = [
            clause
            for clause in self.old.clauses
            if (clause.source_page or 0) <= (source.page or 0) <= (clause.end_page or -1)
            and not not_printed(source.text or "", clause.text or "")
        ]
        return printing[0] if len(printing) == 1 else None

    def _cited(self, source: Citation) -> list[PrintedValue]:
        """The values that a citation quotes, from its place to the end of its clause."""
        clause = self._clause(source)
        onward = [
            value
            for value in self.old.coverage
            if clause and value.clause_position == clause.position and not _is_above(value.source, source)
        ]
        cited = []
        for number in numbers_of(source.text or ""):
            if same := next((value for value in onward if value.number == number), None):
                cited.append(same)
                onward.remove(same)
        return cited

    @cached_property
    def _counterparts(self) -> dict[int, Clause]:
        return {old.position: new for old, new in align(self.old.clauses, self.new.clauses) if old and new}

    @cached_property
    def _twins(self) -> dict[int, PrintedValue]:
        """By an old value's position, the value that stands for it in the new file."""
        old, new = self.old.coverage, self.new.coverage
        matcher = SequenceMatcher(None, [row.number for row in old], [row.number for row in new], autojunk=False)
        twins: dict[int, PrintedValue] = {}
        for tag, start, end, new_start, new_end in matcher.get_opcodes():
            if tag == "equal" or end - start == new_end - new_start <= _MOST_ALTERED:
                pairs = zip(old[start:end], new[new_start:new_end], strict=True)
                twins |= {value.position: twin for value, twin in pairs}
        # An unchanged clause needs no guess, even where it has moved.
        for clause in self.old.clauses:
            other = self._counterparts.get(clause.position)
            if other and clause.numbers and other.numbers == clause.numbers:
                pairs = zip(_values_of(self.old, clause), _values_of(self.new, other), strict=False)
                twins |= {value.position: twin for value, twin in pairs}
        return twins


def _values_of(facts: Facts, clause: Clause) -> list[PrintedValue]:
    return [value for value in facts.coverage if value.clause_position == clause.position]


def _length(clause: Clause) -> int:
    return (clause.end_line or 0) - (clause.source_line or 0)


def _is_above(value: Citation, source: Citation) -> bool:
    if (value.page, value.line) != (source.page, source.line):
        return (value.page or value.line or 0) < (source.page or source.line or 0)
    return bool(value.box and source.box and value.box[3] <= source.box[1])
