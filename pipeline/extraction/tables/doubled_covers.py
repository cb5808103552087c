"""Lay-ups whose row prints each doubled cover as one thick layer, while their name counts both."""

import re
from dataclasses import replace

from cltbase.model.layup import Layup
from cltbase.model.limits import broken_limit, limits_of
from cltbase.model.records import LayupFact, PropertyFact

from ...notation.notes import note

# The 5 in "160-H5-2", "L5s" and "160 5s"
_COUNT_IN_NAME = re.compile(r"(?<=[A-Za-z])\d\d?(?![\d.,])|(?<![\d.,])\d\d?(?=s)")
_REMARK = "Its name counts two layers more than its row prints, so each cover is read as two parallel layers"


def with_covers_as_named(layups: list[LayupFact], properties: list[PropertyFact]) -> list[LayupFact]:
    """The lay-ups of one table. A number in a name is a count only if it is that in most of the table's rows."""
    counted = sum(_named_count(fact) == fact.layer_count for fact in layups)
    if counted <= len(layups) / 2:
        return layups
    limits = limits_of(properties)
    return [_halved(fact, limits) if _named_count(fact) == fact.layer_count + 2 else fact for fact in layups]


def _named_count(fact: LayupFact) -> int | None:
    counts = _COUNT_IN_NAME.findall(fact.designation or "")
    return int(counts[0]) if len(counts) == 1 else None


def _halved(fact: LayupFact, limits: dict[str, PropertyFact]) -> LayupFact:
    """Unchanged, unless its covers are single layers and the document permits boards of half their thickness."""
    first, *core, last = fact.layers_mm
    turns, widths = fact.orientations, fact.board_widths_mm
    layup = Layup((first / 2, first / 2, *core, last / 2, last / 2), turns[0] + turns + turns[-1])
    single_covers = turns[0] != turns[1] and turns[-1] != turns[-2]
    if not single_covers or broken_limit(layup, limits, fact.cover_direction == "width"):
        return fact
    return replace(
        fact,
        layers_mm=layup.layers_mm,
        orientations=layup.orientations,
        layer_count=len(layup.layers_mm),
        inferred=True,
        board_widths_mm=(widths[0], *widths, widths[-1]) if widths else None,
        note=note(_REMARK, fact.note),
    )
