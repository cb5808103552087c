"""Units as assessments print them, and their factors to the warehouse's units."""

import re
from functools import lru_cache

KG_PER_KN = 1000 / 9.80665

# printed form, without spaces, brackets or dots -> (warehouse unit, factor)
_UNITS: dict[str, tuple[str, float]] = {
    "mm": ("mm", 1),
    "cm": ("mm", 10),
    "m": ("mm", 1000),
    "n/mm2": ("N/mm²", 1),
    "mpa": ("N/mm²", 1),
    "mn/m2": ("N/mm²", 1),
    "gpa": ("N/mm²", 1000),
    "kn/mm2": ("N/mm²", 1000),
    "kn/cm2": ("N/mm²", 10),
    "n/mm": ("N/mm", 1),
    "kn/m": ("N/mm", 1),
    "kg/m3": ("kg/m³", 1),
    "kn/m3": ("kg/m³", KG_PER_KN),
    "w/mk": ("W/(m·K)", 1),
    "w/m/k": ("W/(m·K)", 1),
    "w/m2k": ("W/(m²·K)", 1),
    "j/kgk": ("J/(kg·K)", 1),
    "j/kg/k": ("J/(kg·K)", 1),
    "kj/kgk": ("J/(kg·K)", 1000),
    "mm/min": ("mm/min", 1),
    "min": ("min", 1),
    "db": ("dB", 1),
    "%": ("%", 1),
    "%/%": ("%", 1),
}

# "N/mm²", "W/(m · K)", "kg/m3", "mm / min"
UNIT = (
    r"(?:k?J ?/ ?\(? ?kg ?[·*x./]? ?K ?\)?|W ?/ ?\(? ?m ?[²2]? ?[·*x./]? ?K ?\)?|mm ?/ ?min\.?"
    r"|[kM]?N ?/ ?[cm]?m[²³23]?|kg ?/ ?m[³3]|[MG]P[Aa]|dB|% ?/ ?%|%|[cm]?m)(?![A-Za-zäöü/²³])"
)
_UNIT_IN_TEXT = re.compile(rf"(?:^|[\[(]|\bin |, | (?=\S*/|[MG]Pa|[cm]?m$))({UNIT})")


@lru_cache(256)
def conversion(printed: str) -> tuple[str, float] | None:
    """The warehouse unit and the factor to it, or None for a unit that is not known."""
    key = re.sub(r"[\s()\[\]·*x.]", "", printed.lower()).replace("²", "2").replace("³", "3")
    return _UNITS.get(key)


def unit_in(text: str) -> str | None:
    """The one unit that a header or label names, as in "Thickness [mm]" or "Value in N/mm²"."""
    found = {unit for unit in _UNIT_IN_TEXT.findall(text) if conversion(unit)}
    return found.pop() if len(found) == 1 else None
