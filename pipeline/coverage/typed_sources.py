"""The printed values that a source means, where no extractor has named them: somebody typed its place and text."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from cltbase.model.records import Fact, Facts, Finding, PrintedValue
from cltbase.model.tables import Citation, Numbers

from ..outline.numbers import numbers_of
from .used_values import numbers_used

# How many values below its first line a quotation from a table may reach
_REACH = 60
_WHOLE_PAGE = (0, 0, 1e6, 1e6)


class ValueFinder:
    def __init__(self, facts: Facts) -> None:
        self._values = facts.coverage
        self._taken = {position for fact in facts.declared() for position in fact.source.values or ()}

    def values_of(self, record: Fact | Finding) -> Sequence[float]:
        """Their positions. Whoever types a source has read all that it quotes, even if the fact's value is another."""
        source = record.source
        if source.values is not None:
            return source.values
        here = self._at(source)
        quoted = numbers_of(source.text or "")
        if not quoted and isinstance(record, Fact):
            quoted = sorted(numbers_used(record, {value.number for value in here}))
        found = self._choose(quoted, here)
        if len(found) < len(quoted) and source.table:
            found = self._choose(quoted, self._around(source, here))
        if isinstance(record, Fact):
            self._taken.update(found)
        return found

    @cached_property
    def _by_place(self) -> dict[tuple[int | None, int | None], list[PrintedValue]]:
        places = defaultdict(list)
        for value in self._values:
            for line in {value.source.line, value.row_line}:
                places[value.source.page, line].append(value)
        return places

    def _at(self, source: Citation) -> list[PrintedValue]:
        """The values in a line or its paragraph, or in a box of a page."""
        if not source.page:
            return self._by_place[None, source.line] if source.line else []
        on_page = self._by_place[source.page, None]
        return [
            value for value in on_page if value.source.box and _overlap(value.source.box, source.box or _WHOLE_PAGE)
        ]

    def _around(self, source: Citation, here: list[PrintedValue]) -> list[PrintedValue]:
        """A source may quote more than its place holds: the other cells of its row, or the lines below its first."""
        if source.box:
            return self._at(replace(source, box=(_WHOLE_PAGE[0], source.box[1], _WHOLE_PAGE[2], source.box[3])))
        below = self._values[here[0].position - 1 : here[0].position + _REACH] if here else []
        return [
            v for v in below if (v.clause_position, v.source.table) == (here[0].clause_position, here[0].source.table)
        ]

    def _choose(self, quoted: list[float], candidates: list[PrintedValue]) -> list[int]:
        """A printed value for each number: if possible where they stand in a row, and where no other fact uses them."""
        printed = [value.number for value in candidates]
        runs = (candidates[i : i + len(quoted)] for i in range(len(printed)) if printed[i : i + len(quoted)] == quoted)
        left = list(next((run for run in runs if self._taken.isdisjoint(v.position for v in run)), candidates))
        chosen = []
        for number in quoted:
            if same := [value for value in left if value.number == number]:
                chosen.append(min(same, key=lambda value: value.position in self._taken))
                left.remove(chosen[-1])
        return [value.position for value in chosen]


def _overlap(one: Numbers, other: Numbers) -> bool:
    (left, top, right, bottom), (left_2, top_2, right_2, bottom_2) = one, other
    shared_height = min(bottom, bottom_2) - max(top, top_2)
    return min(right, right_2) - max(left, left_2) > 1 and shared_height > min(bottom - top, bottom_2 - top_2) / 2
