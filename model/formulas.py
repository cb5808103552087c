"""A value that is linear in a layer's thickness, between bounds. It is four constants, and never code."""

from dataclasses import dataclass

from .records import PropertyFact

# Cross layers of these thicknesses are made by all, so a formula must give a plausible value for them.
USUAL_LAYERS_MM = (20, 40)


@dataclass(frozen=True)
class Formula:
    """at_zero + per_mm · t, and no less than `least` and no more than `most`."""

    at_zero: float
    per_mm: float = 0
    least: float | None = None
    most: float | None = None

    def at(self, thickness_mm: float) -> float:
        value = self.at_zero + self.per_mm * thickness_mm
        value = value if self.most is None else min(value, self.most)
        return round(value if self.least is None else max(value, self.least), 9)


def formula_of(row: PropertyFact) -> Formula | None:
    return Formula(row.formula[0], row.formula[1], row.value_min, row.value_max) if row.formula else None
