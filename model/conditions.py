"""Conditions that a calculation can decide: a length, as in "cross layer ≤ 45 mm", an element or a species."""

import operator
import re
from collections.abc import Iterable
from typing import Any

CROSS_LAYER = "cross layer"
MEMBER_WIDTH = "member width"
DIAMETER = "d"
# What a k_def row refers to where the creep factor is that of glulam.
AS_GLULAM = "glued laminated timber in EN 1995-1-1"
SPECIES = ("spruce", "fir", "pine", "larch", "Douglas fir", "birch", "beech")
OTHER_SPECIES = "other species"

_OPERATORS = {"<": operator.lt, "≤": operator.le, ">": operator.gt, "≥": operator.ge}
_BOUND = r"([<≤>≥]) (\d+(?:\.\d+)?) mm"


def write_condition(subject: str, bounds: Iterable[tuple[str, float]]) -> str:
    return f"{subject} " + " and ".join(f"{sign} {length_mm:g} mm" for sign, length_mm in bounds)


def holds(condition: str, subject: str, length_mm: Any) -> Any:
    """Whether the condition holds for a length, or for each of an array. False if it is about something else."""
    result: Any = bool(re.fullmatch(rf"{subject} {_BOUND}( and {_BOUND})?", condition))
    for sign, bound in re.findall(_BOUND, condition):
        result = result & _OPERATORS[sign](length_mm, float(bound))
    return result


def holds_for_element(condition: str, element: str) -> bool:
    """Whether the condition is a list of elements, as in "floors and roofs", that has this one."""
    return f"{element}s" in condition.split(" and ")


def with_species(species: Iterable[str], condition: str | None) -> str | None:
    """ "spruce or fir; cross layer ≤ 45 mm" """
    return "; ".join(filter(None, (" or ".join(species), condition))) or None


def split_species(condition: str | None) -> tuple[list[str], str | None]:
    """The species that a condition names, and the rest of it."""
    first, _, rest = (condition or "").partition("; ")
    species = first.split(" or ")
    return (species, rest or None) if set(species) <= {*SPECIES, OTHER_SPECIES} else ([], condition)
