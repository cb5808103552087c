"""Fasteners, faces and distances by name. A spacing's formula is parsed into its factors, and never evaluated."""

import re
from dataclasses import dataclass

from cltbase.model.records import Spacing
from cltbase.model.tables import Citation

from ..vocabulary import named, words
from .quantities import DECIMAL, decimal, unmarked

# "a_{3,t}", "a1"
_DISTANCE = re.compile(r"(?<![^\W_])a ?(?:_\{)?([1-4])(?:,? ?([tc]))?(?![^\W_])")
# Where a table names the distances by the direction of the grain, 1 is along it and 2 across.
_BY_GRAIN = {"a1t": "a3t", "a1c": "a3c", "a2t": "a4t", "a2c": "a4c"}

# The patterns below are for a formula without its spaces, bars and multiplication signs.
_IDLE_SIGN = re.compile(r"[\s·*×|]|(?<!ma)x")
# "cos(a)", "sinalpha"
_ANGLE = re.compile(r"(cos|sin)(?:\([αa]\)|alpha|a)")
# "4d", "(3+2cosα)d" and "4dsinα"
_PLAIN = re.compile(rf"({DECIMAL})?d")
_SUM = re.compile(rf"\((?P<base>{DECIMAL})\+(?P<factor>{DECIMAL})?(?P<function>cos|sin)α\)d")
_PRODUCT = re.compile(rf"\(?(?P<factor>{DECIMAL})(?:d(?P<function>cos|sin)α|(?P<leading>cos|sin)α\)?d)")
# "max{4dsinα;3d}", and what parts its terms
_GREATEST = re.compile(r"max\.?(?:\{(.*)\}|\[(.*)\]|\((.*;.*d.*)\)|(.*))")
_NEXT_TERM = re.compile(r";|(?<=[dα]),?(?=[\d(])")
# "(min.3d)" and ",butatleast3d"
_AT_LEAST = rf"(?:≥|{words('spacing.at_least')})"
_BRACKETED_LIMIT = re.compile(rf"\(({_AT_LEAST}[^()]*)\)$")
_BEFORE_LIMIT = re.compile(rf"[,;]?{words('spacing.but')}?{_AT_LEAST}(?=\d)")


@dataclass(frozen=True)
class Formula:
    """d · max(minimum, base + cos_factor·|cos α| + sin_factor·|sin α|)"""

    base: float = 0.0
    cos_factor: float = 0.0
    sin_factor: float = 0.0
    minimum: float = 0.0

    def spacing(self, face: str, fastener: str, distance: str, source: Citation, note: str | None = None) -> Spacing:
        return Spacing(face=face, fastener=fastener, distance=distance, source=source, note=note, **vars(self))


def fasteners_in(text: str) -> list[str]:
    return named(text, "fastener.kind")


def face_in(*texts: str) -> str | None:
    """The face that the first text to name just one names."""
    return next((faces[0] for text in texts if len(faces := named(text, "fastener.face")) == 1), None)


def distance_in(text: str) -> str | None:
    """The one distance whose symbol the text has, as EN 1995-1-1 names it."""
    found = _DISTANCE.findall(unmarked(text))
    name = f"a{found[0][0]}{found[0][1]}" if len(found) == 1 else None
    return None if name in ("a3", "a4") else _BY_GRAIN.get(name or "", name)


def parse_spacing(text: str) -> Formula | None:
    """ "(3+2·cos α)·d, min. 4·d" as its factors; None for anything that is not of that family."""
    flat = _ANGLE.sub(r"\1α", _IDLE_SIGN.sub("", unmarked(text).lower())).removeprefix("≥")
    if greatest := _GREATEST.fullmatch(flat):
        bodies = [*filter(None, greatest.groups()), flat.removeprefix("max")]
        return next((found for body in bodies if (found := _greatest(_NEXT_TERM.split(body)))), None)
    terms = _BEFORE_LIMIT.split(_BRACKETED_LIMIT.sub(r"\1", flat))
    return _greatest([term for term in terms if term]) if len(terms) < 3 else None


def _greatest(terms: list[str]) -> Formula | None:
    plain = [decimal(match[1] or "1") for term in terms if (match := _PLAIN.fullmatch(term))]
    angled = [match for term in terms if (match := _SUM.fullmatch(term) or _PRODUCT.fullmatch(term))]
    if not terms or len(plain) + len(angled) != len(terms) or len(angled) > 1:
        return None
    if not angled:
        return Formula(max(plain))
    parts = angled[0].groupdict()
    base, factor = decimal(parts.get("base") or "0"), decimal(parts["factor"] or "1")
    cos_factor, sin_factor = (factor, 0.0) if (parts["function"] or parts["leading"]) == "cos" else (0.0, factor)
    return Formula(base, cos_factor, sin_factor, max(plain, default=0.0))
