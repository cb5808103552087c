"""Which printed values became facts. It is told from the facts' sources, so that no extractor has to report it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, lru_cache
from operator import attrgetter

from cltbase.model.clauses import clause_at
from cltbase.model.records import TABLES, Clause, Fact, Facts, Finding, PrintedValue
from cltbase.model.tables import Citation, Numbers
from cltbase.model.units import KG_PER_KN

from ..notation.quantities import decimal
from .numbers import numbers_of

# From a printed unit to the warehouse's: m, cm, kN/m³, and a share in %
_FACTORS = (1, 1000, 10, KG_PER_KN, 0.01)
# Columns that cltbase counts or makes up, and no document prints
_DERIVED = {"document_id", "note", "correction", "entered", "position", "leaves", "example", "unit"}
# Columns that may be printed in a table's head, or in a cell that spans rows
_SHARED = {"layer_thickness_mm", "cladding", "condition", "rate_mm_min", "rate_after_fall_off_mm_min"}
# Findings that cite the first row of what they hold back
_OF_SEVERAL_ROWS = ("scrambled_table", "unread_table")
# "12 ± 2", "4 : 1", "1/10"
_PAIR = re.compile(r"(\d+(?:[.,]\d+)?) ?([±:/]) ?(\d+(?:[.,]\d+)?)")
_LEAST_REPEATED = 5
# How many values away from the cited ones a fact's others are looked for
_REACH = 60
_WHOLE_PAGE = (0, 0, 1e6, 1e6)

_numbers = lru_cache(4096)(numbers_of)


def account(facts: Facts) -> Facts:
    """One document's facts with the state of each printed value, and the status of each clause."""
    if not facts.clauses:
        return facts
    ledger = _Ledger(facts.coverage)
    worded = {fact.source for fact in facts.declared() if not ledger.enter(fact)}
    for finding in facts.findings:
        if finding.severity == "error":
            ledger.hold(finding)
    ledger.enter_repeats()
    states = [ledger.states.get(value.position, "unread") for value in facts.coverage]
    values = [
        v if v.state == state else replace(v, state=state) for v, state in zip(facts.coverage, states, strict=True)
    ]
    by_clause: dict[int, set[str]] = defaultdict(set)
    for value in values:
        by_clause[value.clause_position].add(value.state)
    holders = (clause_at(facts.clauses, source) for source in worded)
    without_values = Counter(clause.position for clause in holders if clause)
    clauses = [replace(c, status=_status(c, by_clause[c.position], without_values[c.position])) for c in facts.clauses]
    return replace(facts, clauses=clauses, coverage=values)


def _status(clause: Clause, states: set[str], facts_without_values: int) -> str:
    if "read" not in states and not facts_without_values:
        return "unread" if states or clause.unnumbered_rules else "descriptive"
    return "read" if states <= {"read"} and clause.unnumbered_rules <= facts_without_values else "partly_read"


class _Ledger:
    def __init__(self, values: list[PrintedValue]) -> None:
        self.values = values
        self.states: dict[int, str] = {}
        self.taken_for: dict[Citation, set[int]] = {}
        self.rows: dict[int, list[PrintedValue]] = defaultdict(list)
        self.lines: dict[int | None, list[PrintedValue]] = defaultdict(list)
        self.boxes: dict[int | None, dict[Numbers, list[PrintedValue]]] = defaultdict(dict)
        for value in values:
            self.rows[value.row].append(value)
            if value.source.page:
                self.boxes[value.source.page].setdefault(value.source.box or (), []).append(value)
            for line in {value.source.line, value.row_line} - {None}:
                self.lines[line].append(value)

    def at(self, source: Citation) -> list[PrintedValue]:
        """The values in a line or its paragraph, or in a box of a page."""
        if not source.page:
            return self.lines[source.line]
        _, top, _, bottom = box = source.box or _WHOLE_PAGE
        level = (
            (own, values) for own, values in self.boxes[source.page].items() if own and own[1] < bottom and top < own[3]
        )
        found = [value for own, values in level if _overlap(own, box) for value in values]
        return sorted(found, key=attrgetter("position"))

    def enter(self, fact: Fact) -> bool:
        """Marks the values that a fact holds, and says whether there are any."""
        here = self.at(fact.source)
        held = _held(fact)
        cited = _numbers(fact.source.text or "")
        wanted = _taken_up(fact, {number for _, number in held}, here)
        taken = self._choose(wanted, here, cited, fact.source)
        if len(taken) < len(wanted) and fact.source.table:
            here = self._around(fact.source, here)
            taken = self._choose(wanted, here, [], fact.source)
        self.states |= {value.position: "read" for value in taken}
        if fact.source.table and here:
            converted = {result for number in cited for result in _converted(number)}
            self._mark_uncited([(column, number) for column, number in held if number not in converted], here[0])
        return bool(taken)

    def _around(self, source: Citation, here: list[PrintedValue]) -> list[PrintedValue]:
        """A fact may quote more than its place holds: the other cells of its row, or the lines below its first."""
        if source.box:
            return self.at(replace(source, box=(_WHOLE_PAGE[0], source.box[1], _WHOLE_PAGE[2], source.box[3])))
        below = self.values[here[0].position - 1 : here[0].position + _REACH] if here else []
        return [value for value in below if _in_one_table(value, here[0])]

    def _choose(
        self, numbers: list[float], candidates: list[PrintedValue], cited: list[float], source: Citation
    ) -> list[PrintedValue]:
        """A printed value for each number, if possible where the cited numbers stand in a row.

        Facts that cite the same words of a sentence share their values. In a table's row, each has its own cell.
        """
        mine = self.taken_for.setdefault(source, set()) if not source.table else set()

        def is_spent(value: PrintedValue) -> bool:
            return value.position in self.states and value.position not in mine

        printed = [value.number for value in candidates]
        starts = (i for i, number in enumerate(printed) if [number] == cited[:1])
        runs = (candidates[i : i + len(cited)] for i in starts if printed[i : i + len(cited)] == cited)
        left = list(next((run for run in runs if not any(map(is_spent, run))), candidates))
        taken = []
        for number in numbers:
            if same := [value for value in left if value.number == number]:
                taken.append(min(same, key=is_spent))
                left.remove(taken[-1])
        mine.update(value.position for value in taken)
        return taken

    def _mark_uncited(self, held: list[tuple[str, float]], first: PrintedValue) -> None:
        """A fact cites its value's cell. Its thickness or its condition may stand elsewhere in the row, or above."""
        row = self.rows[first.row]
        for column, number in held:
            above = self.values[max(first.position - _REACH, 0) : first.position] if column in _SHARED else []
            nearest = [*row, *(value for value in reversed(above) if value.clause_position == first.clause_position)]
            same = [value for value in nearest if number in _converted(value.number)]
            fresh = [value for value in same if value.row == first.row and value.position not in self.states]
            for value in (fresh or same)[:1]:
                self.states[value.position] = "read"

    def enter_repeats(self) -> None:
        """A row that a table prints twice loads once."""
        long = [row for row in self.rows.values() if len(row) >= _LEAST_REPEATED and row[0].source.table]
        read = {_content(row) for row in long if all(self.states.get(value.position) == "read" for value in row)}
        self.states = {value.position: "read" for row in long if _content(row) in read for value in row} | self.states

    def hold(self, finding: Finding) -> None:
        here = self.at(finding.source)
        cited = _numbers(finding.source.text or "")
        held = [value for value in here if finding.source.table or value.number in cited]
        if here and finding.kind in _OF_SEVERAL_ROWS:
            for value in self.values[here[-1].position :]:
                if value.position in self.states or not _in_one_table(value, here[-1]):
                    break
                held.append(value)
        for value in held:
            self.states.setdefault(value.position, "held_back")


def _in_one_table(value: PrintedValue, other: PrintedValue) -> bool:
    return (value.clause_position, value.source.table) == (other.clause_position, other.source.table)


def _content(row: list[PrintedValue]) -> tuple[float, ...]:
    return row[0].clause_position, *(value.number for value in row)


def _overlap(one: Numbers, other: Numbers) -> bool:
    (left, top, right, bottom), (left_2, top_2, right_2, bottom_2) = one, other
    shared_height = min(bottom, bottom_2) - max(top, top_2)
    return min(right, right_2) - max(left, left_2) > 1 and shared_height > min(bottom - top, bottom_2 - top_2) / 2


def _held(fact: Fact) -> list[tuple[str, float]]:
    """Every number that a fact holds, with its column. A range of one value holds it once."""
    found = [(name, number) for name in _printed_columns(fact.TABLE) for number in _numbers_in(getattr(fact, name))]
    return [(column, number) for column, number in found if column != "value_max" or ("value_min", number) not in found]


@cache
def _printed_columns(table: str) -> list[str]:
    return [name for name in TABLES[table].names if name not in _DERIVED and not name.startswith("source_")]


def _numbers_in(content: object) -> Iterator[float]:
    if isinstance(content, str):
        yield from _numbers(content) if not content.isalpha() else ()
    elif isinstance(content, tuple):
        yield from content
    elif isinstance(content, int | float) and not isinstance(content, bool):
        yield content


@lru_cache(4096)
def _converted(printed: float) -> frozenset[float]:
    """What a printed number may be in the warehouse's units."""
    return frozenset(round(printed * factor, 6) for factor in _FACTORS)


def _taken_up(fact: Fact, held: set[float], here: list[PrintedValue]) -> list[float]:
    """The printed numbers that a fact accounts for."""
    text = fact.source.text or ""
    if not (fact.correction or fact.entered):
        explained = _explained(text, held)
        return [number for number in _numbers(text) if number in explained]
    # Whoever corrects or enters a fact has read what it cites, even where the value is now another.
    return _numbers(text) or [*{value.number for value in here if not held.isdisjoint(_converted(value.number))}]


def _explained(text: str, held: set[float]) -> set[float]:
    """The printed numbers that went into those that a fact holds."""
    found = {number for number in _numbers(text) if not held.isdisjoint(_converted(number))}
    for first, sign, second in _PAIR.findall(text):
        one, other = decimal(first), decimal(second)
        results = {one - other, one + other} if sign == "±" else {round(one / other, 6)} if other else set()
        if results & held:
            found |= {one, other}
    return found
