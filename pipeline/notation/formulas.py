"""Formulas that are linear in a thickness, as assessments print them: min(1.2; 1.4 − t_Q/100) N/mm²."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from cltbase.model.formulas import Formula
from cltbase.model.units import UNIT

from ..document import printed

# "1,25", "100". One like 1,250 could have a thousands separator, and is no match.
_NUMBER = r"(?:0[.,]\d+|\d+(?:[.,]\d\d?)?)(?!\d)"
# "t", "tQ", "t_q", "d_{q,max}", "t90"
_THICKNESS = r"(?<![^\W\d])[tdh](?:_\{[^}]*\}|_(?:[^\W_]{1,6})(?:,max)?|(?:[qQlLic]|90)(?:,max)?)?(?![^\W\d])"
_HAS_THICKNESS = re.compile(_THICKNESS)
# "t_q", "tQ", "t_{90}": by custom, the thickness of a cross layer
_OF_A_CROSS_LAYER = re.compile(r"._?\{?(?:[qQ]|90)")
# "t/100", "0,01 · t", "t × 0.01", "(t/100)"
_SLOPE = re.compile(rf"\(?(?:({_NUMBER}) ?[·*×x]? ?)?{_THICKNESS}(?: ?([/·*×x]) ?({_NUMBER}))?\)?")
# "f_{r,k} = ", before the formula
_SYMBOL = re.compile(r"^[^\W\d][\w,]*(?:_\{[^}]*\})? ?= ?")
# "min(…)", "max {…}", and "min …" where a conversion has lost the brace
_EXTREME = re.compile(r"(min|max)\.? ?[({\[]? ?", re.I)
# Between two terms. A comma before a digit is a decimal mark.
_SEPARATOR = re.compile(r" ?(?:[;|]|,(?= )|(?<=[^\d]),) ?")
_SIGN, _CONSTANT, _UNIT = re.compile(r" ?([-–−+]) ?"), re.compile(_NUMBER), re.compile(rf" ?\[?({UNIT})\]?")
_OPENING, _CLOSING = re.compile(r"\( ?"), re.compile(r" ?[)}\]]")
# "≤ 1,2", after a formula
_BOUND = re.compile(rf",? ?([≤≥]) ?({_NUMBER})")
# Each half of "(t_{q})/(100)"
_BRACKETED_TERM = re.compile(rf"\(({_THICKNESS}|{_NUMBER})\)")
# "^{1)}"
_MARK = re.compile(r"\^\{\(?\w\)\}|\^\{\*+\)?\}")
# What would carry the arithmetic on: "· k", "²"
_GOES_ON = re.compile(r"[-–−+·*×/^²³≤≥<>;|\d]")


@dataclass(frozen=True)
class PrintedFormula:
    """`text` is the formula as printed, `variable` its symbol for the thickness, and `rest` whatever follows."""

    formula: Formula
    text: str
    variable: str
    unit: str | None
    rest: str

    @property
    def names_a_cross_layer(self) -> bool:
        return _OF_A_CROSS_LAYER.match(self.variable) is not None


class _Reader:
    def __init__(self, text: str) -> None:
        self.text, self.position = text, 0
        self.units: set[str] = set()

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        found = pattern.match(self.text, self.position)
        self.position = found.end() if found else self.position
        return found

    def take_unit(self) -> None:
        if unit := self.take(_UNIT):
            self.units.add(unit[1])

    def expression(self) -> Formula | None:
        extreme = self.take(_EXTREME)
        if not extreme:
            return self.bracketed_sum()
        terms = [self.expression()]
        while self.take(_SEPARATOR):
            terms.append(self.expression())
        self.take(_CLOSING)
        lines = [term for term in terms if term and term.per_mm]
        bounds = [term.at_zero for term in terms if term and not term.per_mm]
        if len(terms) != 2 or len(lines) != 1 or len(bounds) != 1:
            return None
        return _bounded(lines[0], extreme[1].lower() == "min", bounds[0])

    def bracketed_sum(self) -> Formula | None:
        start = self.position
        if self.take(_OPENING) and (formula := self.sum()) and self.take(_CLOSING):
            return formula
        self.position = start
        return self.sum()

    def sum(self) -> Formula | None:
        at_zero, per_mm, sign = 0.0, 0.0, 1
        while True:
            if slope := self.take(_SLOPE):
                operand = _decimal(slope[3] or "1")
                if not operand:
                    return None
                per_mm += sign * _decimal(slope[1] or "1") * (1 / operand if slope[2] == "/" else operand)
                self.position -= slope[0].endswith(")") and not slope[0].startswith("(")
            elif constant := self.take(_CONSTANT):
                at_zero += sign * _decimal(constant[0])
            else:
                return None
            self.take_unit()
            if not (operator := self.take(_SIGN)):
                return Formula(round(at_zero, 9), round(per_mm, 12))
            sign = 1 if operator[1] == "+" else -1


def _bounded(formula: Formula, from_above: bool, bound: float) -> Formula | None:
    if (formula.most if from_above else formula.least) is not None:
        return None
    return replace(formula, most=bound) if from_above else replace(formula, least=bound)


def _decimal(text: str) -> float:
    return float(text.replace(",", "."))


@lru_cache(256)
def parse_formula(text: str) -> PrintedFormula | None:
    """None unless the text begins with a whole formula in one thickness."""
    if not _HAS_THICKNESS.search(text):
        return None
    reader = _Reader(_SYMBOL.sub("", " ".join(_BRACKETED_TERM.sub(r"\1", _MARK.sub("", text)).split())))
    formula = reader.expression()
    reader.take_unit()
    while formula and (bound := reader.take(_BOUND)):
        formula = _bounded(formula, bound[1] == "≤", _decimal(bound[2]))
        reader.take_unit()
    own, rest = reader.text[: reader.position], reader.text[reader.position :].strip()
    variables = set(_HAS_THICKNESS.findall(own))
    if (
        not formula
        or not (formula.per_mm and formula.at_zero)
        or len(variables) != 1
        or len(reader.units) > 1
        or _GOES_ON.match(rest)
    ):
        return None
    unit = next(iter(reader.units), None)
    shown = printed(own.replace(unit, "").replace("[]", "") if unit else own)
    return PrintedFormula(formula, " ".join(shown.split()), variables.pop(), unit, rest)
