"""Where a place of one file is in another: in a second copy of the same issue, or in the next issue."""

from dataclasses import dataclass, replace
from functools import cached_property

from cltbase.model.clauses import clause_at
from cltbase.model.records import Clause, Facts, PrintedValue
from cltbase.model.tables import Citation, Numbers

from ..outline.clause_pairs import align
from ..outline.matching import differing_runs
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
        return clause, self.clause_for(clause) if clause else None

    def clause_for(self, old: Clause) -> Clause | None:
        return self._counterparts.get(old.position)

    def holders(self, source: Citation) -> list[Clause]:
        """The clause that holds the place, or else all those on its page."""
        clause = self._clause(source)
        return [clause] if clause else self._on_page(source)

    def replacements(self, source: Citation) -> list[tuple[PrintedValue, PrintedValue]] | None:
        """Each cited value with the one that stands in its place. None if one of them has none."""
        cited = self.cited(source)
        pairs = [(value, self._twins[value.position]) for value in cited if value.position in self._twins]
        return pairs if len(pairs) == len(cited) else None

    def altered(self, source: Citation) -> PrintedValue | None:
        """A value that stands where one of the cited values did, and is another."""
        for value in self.cited(source):
            twin = self._twins.get(value.position)
            if twin and value.number not in [other.number for other in self.new.coverage if other.row == twin.row]:
                return twin
        return None

    def moved(self, source: Citation) -> Citation | None:
        """At its first value, or else at the start of its clause."""
        for value in self.cited(source):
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
        printing = [clause for clause in self._on_page(source) if not not_printed(source.text or "", clause.text or "")]
        return printing[0] if len(printing) == 1 else None

    def _on_page(self, source: Citation) -> list[Clause]:
        page = source.page or 0
        return [clause for clause in self.old.clauses if (clause.source_page or 0) <= page <= (clause.end_page or -1)]

    def cited(self, source: Citation) -> list[PrintedValue]:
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
        twins = _paired(old, new)
        # A clause with as many values as before needs no guess, even where it has moved.
        for clause in self.old.clauses:
            other = self._counterparts.get(clause.position)
            if other and clause.numbers and _only_altered(clause.numbers, other.numbers or ()):
                pairs = zip(_values_of(self.old, clause), _values_of(self.new, other), strict=False)
                twins |= {value.position: twin for value, twin in pairs}
        return twins


def _paired(old: list[PrintedValue], new: list[PrintedValue]) -> dict[int, PrintedValue]:
    """The values that both have in the same order, and a few altered ones between them."""
    ends = (range(len(old), len(old)), range(len(new), len(new)))
    pairs: list[tuple[PrintedValue, PrintedValue]] = []
    at, new_at = 0, 0
    for was, now in [*differing_runs([row.number for row in old], [row.number for row in new]), ends]:
        altered = len(was) == len(now) <= _MOST_ALTERED
        pairs += zip(old[at : was.stop if altered else was.start], new[new_at : now.stop], strict=False)
        at, new_at = was.stop, now.stop
    return {value.position: twin for value, twin in pairs}


def _only_altered(old: Numbers, new: Numbers) -> bool:
    return len(old) == len(new) and sum(one != other for one, other in zip(old, new, strict=True)) <= _MOST_ALTERED


def _values_of(facts: Facts, clause: Clause) -> list[PrintedValue]:
    return [value for value in facts.coverage if value.clause_position == clause.position]


def _length(clause: Clause) -> int:
    return (clause.end_line or 0) - (clause.source_line or 0)


def _is_above(value: Citation, source: Citation) -> bool:
    if (value.page, value.line) != (source.page, source.line):
        return (value.page or value.line or 0) < (source.page or source.line or 0)
    return bool(value.box and source.box and value.box[3] <= source.box[1])
