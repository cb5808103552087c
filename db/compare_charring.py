"""Charring rates side by side, each with the case that it holds for."""

from collections.abc import Callable
from dataclasses import dataclass

from cltbase.model.facts import CHARRING_KINDS, MATERIALS, marks_of, show
from cltbase.model.records import CharringRate, Fact, Facts

UNIT = "mm/min"


@dataclass(frozen=True)
class CharringLine:
    """A row of the comparison. The makers part their rates differently, so one cell may hold several."""

    name: str
    label: str
    takes: Callable[[CharringRate], bool]


LINES = (
    CharringLine(
        "charring_rate_floor", "Charring rate, floor or roof", lambda r: r.material == "boards" and r.element != "wall"
    ),
    CharringLine(
        "charring_rate_wall", "Charring rate, wall", lambda r: r.material == "boards" and r.element != "floor"
    ),
    CharringLine("charring_rate_panels", "Charring rate, wood-based panels", lambda r: r.material != "boards"),
)


def charring_cell(facts: Facts, line: CharringLine) -> tuple[str, str, Fact | None]:
    """The status, the rates in words, and the fact to cite."""
    order = list(CHARRING_KINDS)
    rates = sorted(filter(line.takes, facts.charring_rates), key=lambda r: (r.material, r.scope, order.index(r.kind)))
    if rates:
        return "declared", "; ".join(map(_in_words, rates)), rates[0]
    for row in facts.properties:
        if (row.property, row.status) == ("resistance_to_fire", "not_assessed"):
            return "not_assessed", "not assessed", row
    return "not_found", "not found", None


def _in_words(rate: CharringRate) -> str:
    """ "0.75 (first layer, narrow member)"."""
    is_panel = rate.material != "boards"
    case = [
        is_panel and MATERIALS[rate.material],
        is_panel and rate.element != "any" and rate.element,
        rate.kind != "unspecified" and CHARRING_KINDS[rate.kind],
        rate.scope == "local" and "narrow member",
        rate.condition,
    ]
    words = ", ".join(part for part in case if isinstance(part, str))
    return show(rate.rate_mm_min) + (f" ({words})" if words else "") + marks_of(rate)
