"""When a value holds: for which action, which strength class and which special case."""

import re
from dataclasses import dataclass

from cltbase.model.conditions import CROSS_LAYER, MEMBER_WIDTH, write_condition
from cltbase.model.units import unit_in

from ..document import printed
from ..vocabulary import says, words
from .labels import elements_in
from .quantities import bounds_in, has_digit

# "thicker than 45"
_COMPARISONS = {
    "≤": re.compile(rf"{words('comparison.at_most')} (?=\d)"),
    ">": re.compile(rf"{words('comparison.above')} (?=\d)"),
    "<": re.compile(rf"{words('comparison.below')} (?=\d)"),
}
_LACKING = re.compile(rf",? {words('condition.lacking')}")


@dataclass(frozen=True)
class Case:
    action: str | None = None
    strength_class: str | None = None
    condition: str | None = None


ALWAYS = Case()


def condition_text(text: str) -> str:
    """A condition in the spelling that the checks can decide, where there is one, and else as printed."""
    about_cross_layers = says(text, "condition.cross_layer")
    if about_cross_layers:
        for sign, comparison in _COMPARISONS.items():
            text = comparison.sub(f"{sign} ", text)
    # "Member width [cm]: 20 < b ≤ 100"
    bounds = bounds_in(text.rpartition(":")[2].strip(), unit_in(text.partition(":")[0]) or "")
    if bounds and about_cross_layers:
        return write_condition(CROSS_LAYER, bounds)
    if bounds and says(text, "condition.member_width"):
        return write_condition(MEMBER_WIDTH, bounds)
    if (elements := elements_in(text)) and not has_digit(text):
        return " and ".join(f"{element}s" for element in elements)
    return _LACKING.sub(" without", printed(text)).strip(" ,")
