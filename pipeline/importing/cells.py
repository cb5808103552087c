"""What one cell of a list can be: a number, a layer, a whole lay-up, a direction or a pattern of directions."""

import re
from dataclasses import dataclass
from functools import lru_cache

from ..vocabulary import term

# The signs for along and across. A pattern keeps to one pair, so that "CLT" and "LVL" are none.
_SIGN_PAIRS = (
    ("l", "t"), ("l", "w"), ("l", "q"), ("l", "c"), ("x", "y"), ("h", "v"), ("0", "90"), ("∥", "⊥"), ("||", "⊥"),
)  # fmt: skip
_SIGNS = {sign: turn for pair in _SIGN_PAIRS for sign, turn in zip(pair, "LT", strict=True)}
_N = r"\d+(?:[.,]\d+)?"
# "33,5", "160 mm"
_NUMBER = re.compile(rf"({_N}) ?(?:mm)?", re.I)
# "40", "2x30", "40 mm", "40l", "20 (T)"
_BOARD = re.compile(rf"(?:([2-4]) ?[x×*] ?)?({_N}) ?(?:mm)? ?\(?([a-z∥⊥]?)\)?", re.I)
# "90°", "0.0"
_ANGLE = re.compile(r"(0|90)(?:[.,]0+)? ?°?")
# "40-20-40", "160 (40l/20w/40l/20w/40l)": numbers with nothing but signs, single letters and units between them
_SPELT = re.compile(rf"\(?{_N}(?:(?:mm|[^\W\d_](?![^\W\d_])|[^\w.,]|,(?!\d))+{_N}){{2,}}(?:mm|[a-z]|\W)*", re.I)
_FOUR_DIGITS = re.compile(r"(?<![\d.,])\d{4}")
# "0/90/0", "L - T - L", "along, across, along"
_BETWEEN_DIRECTIONS = re.compile(r"[\s,;/+–-]+|(?<=[\w°])\|(?=\w)")
# As in "1-2-1" or "10101"
DIGIT_CODES = set("012")
# Lists repeat few values many times.
_remembered = lru_cache(maxsize=4096)


@dataclass(frozen=True)
class Layer:
    """One board layer, or several that lie parallel. `direction` is L or T where the cell says so."""

    boards: tuple[float, ...]
    direction: str | None = None


@_remembered
def number(cell: str) -> float | None:
    found = _NUMBER.fullmatch(cell)
    return float(found[1].replace(",", ".")) if found else None


@_remembered
def layer(cell: str) -> Layer | None:
    """From "40", "30+30", "2x30" or "40l"."""
    parts = [_BOARD.fullmatch(part.strip()) for part in cell.split("+")]
    found = [part for part in parts if part]
    directions = {_SIGNS.get(part[3].lower()) for part in found if part[3]}
    if len(found) < len(parts) or None in directions or len(directions) > 1:
        return None
    boards = tuple(float(part[2].replace(",", ".")) for part in found for _ in range(int(part[1] or 1)))
    return Layer(boards, next(iter(directions), None))


@_remembered
def direction(cell: str) -> str | None:
    """L or T, from "L", "90°" or "across"."""
    if sign := _SIGNS.get(_sign(cell)):
        return sign
    if term("layup_list.direction.along").fullmatch(cell):
        return "L"
    return "T" if term("layup_list.direction.across").fullmatch(cell) else None


def _sign(text: str) -> str:
    angle = _ANGLE.fullmatch(text)
    return angle[1] if angle else text.lower()


def tokens(cell: str) -> list[str]:
    """The parts of "0/90/0", or the letters of "LTL"."""
    parts = [part for part in _BETWEEN_DIRECTIONS.split(cell.strip("[]()")) if part]
    if len(parts) == 1 and number(cell):
        return list(cell) if set(cell) <= DIGIT_CODES else parts
    run_together = all(part.isalpha() and not direction(part) for part in parts if len(part) > 1) or len(parts) == 1
    return list("".join(parts)) if run_together else parts


@_remembered
def pattern(cell: str) -> str | None:
    """Three or more directions as L and T, from "TLT", "0/90/0" or "LL-Q-LL"."""
    parts = tokens(cell)
    signs = {_sign(part) for part in parts} & _SIGNS.keys()
    if len(parts) < 3 or not all(map(direction, parts)) or not any(signs <= set(pair) for pair in _SIGN_PAIRS):
        return None
    return "".join(direction(part) or "" for part in parts)


@_remembered
def is_spelt(cell: str) -> bool:
    """Whether the cell has the look of a whole lay-up. A date and a list of panel widths have not."""
    looks_so = len(cell) < 400 and _SPELT.fullmatch(cell) and not _FOUR_DIGITS.search(cell)
    return bool(looks_so) and not pattern(cell) and not set(numbers(cell)) <= DIGIT_CODES


def numbers(cell: str) -> list[str]:
    return re.findall(_N, cell)
