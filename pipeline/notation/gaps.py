"""Digits that nothing but a space parts: one number with a gap in it, or two numbers where one belongs."""

import re

from cltbase.model.units import UNIT

from .quantities import PLACE, STANDARD, readings

_PIECE = r"\d+(?:[.,]\d+)*"
# "4 5", "2 .5", "2. 5", "1.1 1.4"
_SPACED = rf"{_PIECE}(?:(?: [.,]?|\. ){_PIECE})+"
# "0, 65" and "12, 5 mm", where they end no list
_AFTER_COMMA = rf"(?<!\d, )(?:0, \d+|\d+, \d(?= ?(?:{UNIT}|:)))"
# Either of these, as no part of a word, or "C2 4"
_GAPPED = rf"(?:(?<![\w.,/])|(?<=\d[x/]))(?:{_SPACED}|{_AFTER_COMMA})|(?<=\b[CT])\d \d\b"
# "12 000". No value here reaches 100 000, so "120 140" is two.
_ONE_NUMBER = re.compile(rf"{_PIECE}|[1-9]\d? \d{{3}}(?:[.,]\d+)?")
# A script and a reference are matched first, so that their digits are left alone.
_FIGURES = re.compile(rf"[_^]\{{[^}}]*\}}|{STANDARD}|{PLACE}|(?P<gapped>{_GAPPED})")
_QUICK_TEST = re.compile(r"\d[.,]? [.,]?\d")
# "CLT ", "L-": before the numbers of a name
_NAME = re.compile(r"(?:^|\s)[A-Z][\w-]*[ -]$")
# " mm", "·d", " x 15": after a measure, and after no name
_MEASURE = re.compile(rf" ?(?:{UNIT}|[·*×x:±]|d\b)")
# After the 5 of "140 5s" or "140 5-ply", which is no part of the number before it
_LABEL = re.compile(r"[sL]{1,2}\b|-[^\W\d]{2}")


def closings(text: str) -> tuple[str, str] | None:
    """The text with its gaps closed, twice, with different digits in their place. None if it has no such gap."""
    if not _QUICK_TEST.search(text):
        return None
    closed = _FIGURES.sub(lambda found: _closed(found) or found[0], text)
    if closed == text:
        return None
    return closed, _FIGURES.sub(lambda found: _altered(number) if (number := _closed(found)) else found[0], text)


def first_gap(text: str) -> str | None:
    """The digits on both sides of it, as printed."""
    return next((found[0] for found in _FIGURES.finditer(text) if _closed(found)), None)


def _closed(found: re.Match[str]) -> str | None:
    if not found["gapped"] or _is_meant(found):
        return None
    joined = found[0].replace(" ", "")
    return joined if readings(joined) else found[0].split()[0].rstrip(".,")


def _altered(number: str) -> str:
    """With another last digit, and another first where that is no 0."""
    first = {"0": "0", "1": "2"}.get(number[0], str(int(number[0]) - 1))
    return first + number[1:-1] + str((int(number[-1]) + 1) % 10) * (len(number) > 1)


def _is_meant(found: re.Match[str]) -> bool:
    before, after = found.string[: found.start()], found.string[found.end() :]
    pieces = found[0].split()
    ends_in_mark = len(pieces[-1]) == 1 and after.startswith(")") and before.count("(") <= before.count(")")
    if ends_in_mark or _LABEL.match(after):
        pieces.pop()
    if _ONE_NUMBER.fullmatch(" ".join(pieces)) or _is_series(pieces):
        return True
    whole_numbers = all(piece.isdecimal() and piece[0] != "0" for piece in pieces)
    return whole_numbers and bool(_NAME.search(before)) and not _MEASURE.match(after)


def _is_series(pieces: list[str]) -> bool:
    """Layers such as "40 20 40", their angles, or rising counts such as "3 5 7"."""
    if len(pieces) < 3 or not all(re.fullmatch(_PIECE, piece) for piece in pieces):
        return False
    rising = all(len(piece) == 1 for piece in pieces[:3]) and pieces[:3] == sorted(set(pieces[:3]))
    return rising or set(pieces) == {"0", "90"} or all(len(piece) > 1 and piece[0] != "0" for piece in pieces)
