"""A printed value with the words around it, and where it stands in a text."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from cltbase.model.records import Clause, Facts, PrintedValue
from cltbase.model.tables import Citation

from ..outline.numbers import scan
from ..outline.passages import SEPARATOR

Stretch = tuple[int, int]
# The "12 000" of "≥ 12 000 N/mm²"
_FIGURE = re.compile(r"\d(?:[\d.,' ]*\d)?")


def stretches(text: str, values: Sequence[PrintedValue]) -> list[Stretch | None]:
    """Where each of these values stands in a text that prints them in this order."""
    spans = [span for span in scan(text) if span.kind == "value"]
    found: list[Stretch | None] = []
    position = 0
    for value in values:
        same = (span for span in spans if span.start >= position and span.number == value.number)
        stretch = next(((span.start, span.end) for span in same), None) or _by_figure(text, value, position)
        found.append(stretch)
        position = stretch[1] if stretch else position
    return found


def _by_figure(text: str, value: PrintedValue, position: int) -> Stretch | None:
    """For a text in which a footnote's mark or a subscript has run into the value."""
    figure = _FIGURE.search(value.source.text or "")
    spelt = re.escape(figure[0]).replace(r"\ ", r"\s?") if figure else re.escape(value.source.text or "")
    found = re.compile(rf"(?<![\d.,]){spelt}").search(text, position)
    return found.span() if found else None


@dataclass(frozen=True)
class Statement:
    """A sentence or a row, with its values. `repeats` counts those before it in its clause that read the same."""

    values: tuple[PrintedValue, ...]
    clause: Clause
    repeats: int = 0

    @property
    def text(self) -> str:
        return self.values[0].context or SEPARATOR.join(value.source.text or "" for value in self.values)

    @property
    def is_row(self) -> bool:
        return self.values[0].source.table is not None

    @cached_property
    def above(self) -> list[str]:
        """The earlier sentences or rows of its clause, the nearest first, and then the clause's heading."""
        lines = (self.clause.text or "").splitlines()
        own = [index for index, line in enumerate(lines) if line.startswith(self.text)][: self.repeats + 1]
        return [*reversed(lines[: own[-1] if own else 0]), self.clause.heading]

    @cached_property
    def spots(self) -> list["Spot"]:
        told = [(v.start, v.start + len(v.source.text or "")) for v in self.values if v.start is not None]
        whole = bool(self.values[0].context) and len(told) == len(self.values)
        # Earlier formats did not keep where a value begins.
        found = [s if s[1] <= len(self.text) else None for s in told] if whole else stretches(self.text, self.values)
        return [Spot(value, self, stretch) for value, stretch in zip(self.values, found, strict=True)]

    @cached_property
    def cells(self) -> list["RowCell"]:
        """A sentence is one cell."""
        cells, start = [], 0
        for text in self.text.split(SEPARATOR):
            end = start + len(text)
            inside = tuple(spot.value for spot in self.spots if spot.stretch and start <= spot.stretch[0] < end)
            cells.append(RowCell(text, start, inside))
            start = end + len(SEPARATOR)
        return cells

    @property
    def label(self) -> str:
        """The cells that hold words and no value."""
        return " ".join(cell.text for cell in self.cells if not cell.values)


@dataclass(frozen=True)
class RowCell:
    text: str
    start: int
    values: tuple[PrintedValue, ...]

    @property
    def header(self) -> str:
        return (self.values[0].header or "") if self.values else ""


@dataclass(frozen=True, eq=False)
class Spot:
    """`stretch` is where the value stands in its passage's text, of which only the beginning is stored."""

    value: PrintedValue
    passage: Statement
    stretch: Stretch | None

    @property
    def cell(self) -> RowCell:
        own = RowCell(self.value.source.text or "", 0, (self.value,))
        return next((cell for cell in self.passage.cells if self.value in cell.values), own)

    @property
    def lead(self) -> str:
        """The words that most nearly name it: its row's label and the start of its cell, or its part of a sentence."""
        if not self.stretch:
            return ""
        start, cell = self.stretch[0], self.cell
        ends = [spot.stretch[1] for spot in self.passage.spots if spot.stretch and spot.stretch[1] <= start]
        own = self.passage.text[max([cell.start, *ends]) : start]
        labels = [other.text for other in self.passage.cells if other.start < cell.start and not other.values]
        return " ".join([*labels, own]).strip()


def passages(facts: Facts) -> list[Statement]:
    rows: dict[int, list[PrintedValue]] = defaultdict(list)
    for value in facts.coverage:
        rows[value.row].append(value)
    clauses = {clause.position: clause for clause in facts.clauses}
    seen: Counter[tuple[int, str | None]] = Counter()
    found = []
    for row in rows.values():
        if clause := clauses.get(row[0].clause_position):
            found.append(Statement(tuple(row), clause, seen[clause.position, row[0].context]))
            seen[clause.position, row[0].context] += 1
    return found


def citation(values: Sequence[PrintedValue], text: str) -> Citation:
    """The place of values that stand together."""
    first = values[0].source
    boxes = [value.source.box for value in values if value.source.box and value.source.page == first.page]
    if not boxes:
        one_line = len({value.source.line for value in values}) == 1
        return replace(first, text=text, line=first.line if one_line else values[0].row_line)
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return replace(first, text=text, box=(min(lefts), min(tops), max(rights), max(bottoms)))
