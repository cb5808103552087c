"""The one reader of numbers that people type, in fields, options and files."""

import math
import re
from numbers import Real

from .errors import CltbaseError

# "11 500,5" and "kN/m²" of "11 500,5 kN/m²"
_NUMBER_AND_UNIT = re.compile(r"(?P<number>[+-]?[.,]?\d[\d.,_' ]*(?:e[+-]?\d+)?)(?P<unit>.*)", re.IGNORECASE)
# "11 500", "1.200,5" or "1,200,000"
_GROUPED = re.compile(
    r"(?P<whole>[+-]?[1-9]\d{0,2}(?P<mark>[ '.,])\d{3}(?:(?P=mark)\d{3})*)(?:(?!(?P=mark))[.,](\d+))?"
)
_TYPOGRAPHY = str.maketrans({"−": "-", "’": "'"})
# Other spellings of a unit, as `_spelling` gives them.
_SAME_UNIT = {
    "°": "degrees", "º": "degrees", "deg": "degrees", "degree": "degrees", "kpa": "kn/m2", "mpa": "n/mm2",
    "sqm": "m2", "qm": "m2", "minutes": "min", "metres": "m", "meters": "m",
}  # fmt: skip
_MM_PER_UNIT = {"mm": 1, "cm": 10, "m": 1000}
# A quantity that may be this large, such as an area or a price, is often written with its thousands marked.
_LARGE = 100_000


def checked_number(name: str, given: object, low: float, high: float, unit: str = "") -> float:
    """A number within its bounds, from a number or a text. Anything else is refused, with what is wrong.

    A text may have a decimal comma or point, marks between its thousands, and the unit.
    """
    within = f"from {low:g} to {high:.10g} {unit}".strip()
    if isinstance(given, Real) and not isinstance(given, bool):
        readings, typed_unit = _as_float(str(given)), ""
    else:
        readings, typed_unit = _read_text(str(given), high >= _LARGE)
    if not readings or (typed_unit and not unit):
        raise CltbaseError(f"{name} must be a number {within}, not '{given}'.")
    if typed_unit and _spelling(typed_unit) != _spelling(unit):
        hint = _converted(readings[0], _spelling(typed_unit), unit)
        raise CltbaseError(f"{name} must be a number {within}, not '{given}'.{hint}")
    possible = [value for value in readings if low <= value <= high]
    if not possible:
        raise CltbaseError(f"{name} must be {within}, not {readings[0]:g}.{_other_unit(readings[0], low, high, unit)}")
    if len(possible) > 1:
        small, large = possible
        # With three decimals, the small one would be in doubt again.
        plainly = f"{small:g}" if round(small, 2) == small else f"{small:.4f}"
        raise CltbaseError(f"{name} '{given}' could be {small:g} or {large:g}. Write {plainly} or {large:g}.")
    return possible[0]


def _read_text(text: str, is_large: bool) -> tuple[list[float], str]:
    """Each number that the text may mean, the smaller first, and the unit after it."""
    match = _NUMBER_AND_UNIT.fullmatch(" ".join(text.translate(_TYPOGRAPHY).split()))
    if not match:
        return [], ""
    number = match["number"].strip()
    readings = _as_float(number.replace(",", "."))
    # Links and scripts write 1.125, so only 1.200 or a large quantity puts a point in doubt.
    is_plain_decimal = readings and "." in number and not number.endswith("0") and not is_large
    grouped = _GROUPED.fullmatch(number)
    if grouped and not is_plain_decimal:
        readings += _as_float(f"{grouped['whole'].replace(grouped['mark'], '')}.{grouped[3] or 0}")
    return readings, match["unit"].strip()


def _as_float(text: str) -> list[float]:
    try:
        value = float(text)
    except ValueError:
        return []
    return [value] if math.isfinite(value) else []


def _spelling(unit: str) -> str:
    plain = re.sub(r"[\s()·*^.]", "", unit.lower()).replace("²", "2").replace("³", "3")
    return _SAME_UNIT.get(plain, plain)


def _converted(value: float, typed_unit: str, unit: str) -> str:
    if typed_unit in _MM_PER_UNIT and unit in _MM_PER_UNIT:
        return f" In {unit}, give {value * _MM_PER_UNIT[typed_unit] / _MM_PER_UNIT[unit]:g}."
    return ""


def _other_unit(value: float, low: float, high: float, unit: str) -> str:
    if unit == "m" and low <= value / 1000 <= high:
        return f" It looks like millimetres: give {value / 1000:g}."
    if unit == "mm" and 0 < value < 1:
        return f" It looks like metres: give {value * 1000:g}."
    return ""
