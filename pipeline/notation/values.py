"""A printed quantity as a property's value, or the reason why it cannot be that."""

import re
from dataclasses import dataclass

from cltbase.model.registry import Property
from cltbase.model.tables import Numbers
from cltbase.model.units import conversion

from ..vocabulary import term
from .formulas import PrintedFormula
from .labels import classes_in
from .notes import note
from .quantities import CONDITION_WORD, Quantity, has_digit, in_unit, without_references

# "kN/m³"
_UNIT_WEIGHT = re.compile(r"kN ?/ ?m[3³]")


@dataclass(frozen=True)
class Declared:
    """What a document says of a property. `misprint` warns of a slip in it that is read as it was meant."""

    least: float | None = None
    most: float | None = None
    allowed: Numbers | None = None
    text: str | None = None
    status: str = "declared"
    note: str | None = None
    misprint: str | None = None
    formula: Numbers | None = None


UNASSESSED = Declared(status="not_assessed")


class UnreadableValue(Exception):
    """Says why, in words that can follow "is held back: "."""


def by_reference(text: str) -> Declared:
    return Declared(text=text, status="by_reference")


def declared(spec: Property, quantity: Quantity, unit: str | None = None) -> Declared:
    """`unit` is that of the column or the table, for a quantity that has none of its own."""
    assert spec.bounds
    unit = quantity.units[-1] if quantity.units else unit
    misprint = _check_unit(spec, quantity, unit)
    rest = without_references(quantity.rest).strip("(), ")
    rest = term("sentence.per_percent").sub("", rest)
    explained = re.match(CONDITION_WORD, rest) or classes_in(rest)
    if quantity.shape in ("spread", "uneven") and "%" in quantity.units and spec.unit != "%":
        raise UnreadableValue("its tolerance is a percentage")
    if quantity.has_a_second_value or (has_digit(rest) and not explained):
        raise UnreadableValue("more follows the value than a condition")
    values = in_unit(quantity, unit if spec.unit else None, spec.bounds)
    if not values:
        raise UnreadableValue("its decimal mark could be a thousands separator")
    wet_and_dry = spec.name == "mu" and len(values) == 2
    if quantity.shape == "list" and not spec.span and not wet_and_dry:
        raise UnreadableValue("there are several values, and nothing says when each holds")
    remarks = [quantity.remark, "Approximate" if quantity.estimated else None]
    if _UNIT_WEIGHT.match(unit or ""):
        values = [round(value, 1) for value in values]
        remarks.append("Converted from a weight, with g = 9.80665 m/s²")
    return Declared(
        least=None if quantity.shape == "most" else min(values),
        most=None if quantity.shape == "least" else max(values),
        allowed=tuple(sorted(values)) if quantity.shape == "list" and spec.span else None,
        note=note(*remarks),
        misprint=misprint,
    )


def by_formula(spec: Property, printed: PrintedFormula, unit: str | None = None) -> Declared:
    """The bounds of a min or a max are the ends of the value's range."""
    known = conversion(printed.unit or unit or "")
    if not spec.mechanical:
        raise UnreadableValue("only a strength or a stiffness may go by a formula")
    if known != (spec.unit, 1):
        raise UnreadableValue(f"its formula is not in {spec.unit}")
    formula = printed.formula
    return Declared(formula.least, formula.most, text=printed.text, formula=(formula.at_zero, formula.per_mm))


def _check_unit(spec: Property, quantity: Quantity, unit: str | None) -> str | None:
    """Refuses a unit that is not the property's. A common misprint passes, and gives a warning."""
    known = conversion(unit) if unit else None
    converts_to = known[0] if known else None
    if spec.name == "lambda" and converts_to == "W/(m²·K)":
        return "λ is printed with the unit W/(m²·K). It is loaded as W/(m·K)."
    if spec.unit and not known:
        raise UnreadableValue("it has no unit")
    if converts_to != spec.unit and (spec.unit or quantity.units):
        raise UnreadableValue(f"its unit is {unit}, where {spec.unit or 'none'} belongs")
    return None
