"""Of the printed values in the cells and phrases that a fact was read from, those that went into it.

A cell may print more than its extractor took: "24 (at 12 % moisture)". The rest stays unread in the coverage.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, lru_cache

from cltbase.model.records import FACT_TABLES, TABLES, Fact, Facts
from cltbase.model.units import KG_PER_KN

from ..notation.quantities import decimal
from ..outline.numbers import numbers_of

# From a printed unit to the warehouse's: m, cm, kN/m³, and a share in %
_FACTORS = (1, 1000, 10, KG_PER_KN, 0.01)
# Columns that cltbase counts or makes up, and no document prints
_DERIVED = {"document_id", "note", "correction", "entered", "position", "leaves", "example", "unit"}
# "12 ± 2", "4 : 1", "1/10"
_PAIR = re.compile(r"(\d+(?:[.,]\d+)?) ?([±:/]) ?(\d+(?:[.,]\d+)?)")


def with_used_values(facts: Facts) -> Facts:
    numbers: dict[float, float] = {value.position: value.number for value in facts.coverage}

    def narrowed(fact: Fact) -> Fact:
        offered = fact.source.values or ()
        used = numbers_used(fact, {numbers[position] for position in offered})
        return replace(fact, source=replace(fact.source, values=tuple(p for p in offered if numbers[p] in used)))

    for table in map(facts.table, FACT_TABLES):
        table[:] = map(narrowed, table)
    return facts


def numbers_used(fact: Fact, printed: set[float]) -> set[float]:
    """Those of the printed numbers that the fact holds, as they are or converted."""
    held = {number for name in _printed_columns(fact.TABLE) for number in _numbers_in(getattr(fact, name))}
    used = {number for number in printed if not held.isdisjoint(_converted(number))}
    for first, sign, second in _PAIR.findall(fact.source.text or ""):
        if held & _results(decimal(first), sign, decimal(second)):
            used |= {decimal(first), decimal(second)}
    return used


def _results(one: float, sign: str, other: float) -> set[float]:
    if sign == "±":
        return {one - other, one + other}
    return {round(one / other, 6)} if other else set()


@cache
def _printed_columns(table: str) -> list[str]:
    return [name for name in TABLES[table].names if name not in _DERIVED and not name.startswith("source_")]


def _numbers_in(content: object) -> Iterator[float]:
    if isinstance(content, str):
        yield from numbers_of(content) if not content.isalpha() else ()
    elif isinstance(content, tuple):
        yield from content
    elif isinstance(content, int | float) and not isinstance(content, bool):
        yield content


@lru_cache(4096)
def _converted(printed: float) -> frozenset[float]:
    """What a printed number may be in the warehouse's units."""
    return frozenset(round(printed * factor, 6) for factor in _FACTORS)
