"""The values of targets, as users type them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from cltbase.model.errors import CltbaseError
from cltbase.model.facts import show
from cltbase.model.typed_numbers import checked_number

MOST_SPANS = 12
MOST_LINE_LOADS = 20
ACTIONS = ("dead", "live", "snow", "wind", "suction")
# "60", "R60", "REI 60", "60 min"
_FIRE = re.compile(r"(R?E?I?)[ -]?(\d{1,3})(?: ?MIN(?:\.|UTES)?)?")
# "200:0.035", several with + or ; between them
_ADDED_LAYER = re.compile(r"(\d[^:]*):([^:]+)")
# "4.5+3.8" or "4,5 m; 3,8 m". In a link, a plus sign arrives as a space.
_BETWEEN_SPANS = re.compile(r"\s*[+;]\s*|\s+(?=[\d.,])")
# "dead:3.5@2.1", or "live:2/0.5@2.1" for 2 kN over a width of 0.5 m
_LINE_LOAD = re.compile(r"(?P<action>\w+):(?P<value>[^@]+?)(?:/(?P<width>[\d.,][^@]*))?@(?P<position>[^@]+)")


def parse_spans(given: Any) -> tuple[float, ...]:
    """From "4.5+3.8", or from a list."""
    is_list = isinstance(given, Iterable) and not isinstance(given, str)
    parts = list(given) if is_list else _BETWEEN_SPANS.split(str(given).strip())
    if len(parts) > MOST_SPANS:
        raise CltbaseError(f"spans may hold at most {MOST_SPANS} spans, not {len(parts)}. Check a part of the panel.")
    try:
        return tuple(checked_number("Each of the spans", part, 0.3, 30, "m") for part in parts)
    except CltbaseError as error:
        raise CltbaseError(f"{error} Write them as 4.5+3.8.") from None


@dataclass(frozen=True)
class LineLoad:
    """A load across the strip. `position_m` counts from the panel's left end, a cantilever included."""

    action: str
    kn_m: float
    position_m: float

    def __str__(self) -> str:
        return f"{self.action}:{show(self.kn_m)}@{show(self.position_m)}"


def parse_line_loads(given: Any) -> tuple[LineLoad, ...]:
    """From a list of texts, or from one text with semicolons between the loads."""
    texts = given if isinstance(given, list | tuple) else [given]
    parts = [part.strip() for text in texts for part in str(text).split(";") if part.strip()]
    if len(parts) > MOST_LINE_LOADS:
        raise CltbaseError(f"Give at most {MOST_LINE_LOADS} line loads, not {len(parts)}. Add up those close together.")
    return tuple(map(_line_load, parts))


def _line_load(text: str) -> LineLoad:
    match = _LINE_LOAD.fullmatch("".join(text.lower().split()))
    if not match:
        raise CltbaseError(
            f"A line load is its action, its kN/m and its metres from the left end, as in dead:3.5@2.1, not '{text}'."
        )
    if match["action"] not in ACTIONS:
        raise CltbaseError(f"A line load's action must be one of {', '.join(ACTIONS)}, not '{match['action']}'.")
    value = checked_number("A line load", match["value"], 0, 5000, "kN" if match["width"] else "kN/m")
    width = checked_number("A point load's width", match["width"] or 1, 0.05, 30, "m")
    position = checked_number("A line load's position", match["position"], 0, 400, "m")
    return LineLoad(match["action"], round(value / width, 6), position)


def fire_rating(text: str) -> tuple[str, int]:
    match = _FIRE.fullmatch(text.upper())
    if not match or not 1 <= int(match[2]) <= 240:
        raise CltbaseError(f"fire must be up to 240 minutes, written as 60, R60 or REI 60, not '{text}'.")
    return match[1] or "R", int(match[2])


def span_ratio(given: Any) -> Any:
    """The 300 of a deflection limit that is written as L/300 or 1/300."""
    return re.sub(r"^\s*[Ll1]\s*/", "", given) if isinstance(given, str) else given


def added_layers(text: str | None) -> list[tuple[float, float]]:
    """Thickness in mm and conductivity of each layer."""
    matches = [_ADDED_LAYER.fullmatch(part.strip()) for part in re.split(r"[+;]", text)] if text else []
    if not all(matches):
        raise CltbaseError(f"added_layers must be thickness in mm and λ, such as 200:0.035+15:0.25, not '{text}'.")
    return [
        (
            checked_number("A layer's thickness", m[1], 1, 2000, "mm"),
            checked_number("A layer's λ", m[2], 0.003, 400, "W/(m·K)"),
        )
        for m in matches
        if m
    ]


def psi_factors(text: str) -> tuple[float, ...]:
    parts = text.split("/")
    if len(parts) != 3:
        raise CltbaseError(f"Give the three ψ factors as 0.7/0.5/0.3, not '{text}'.")
    return tuple(checked_number("A ψ factor", part, 0, 1) for part in parts)
