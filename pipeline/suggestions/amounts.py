"""What a printed value is part of: a range, a list or a formula."""

import re
from dataclasses import dataclass

from cltbase.model.facts import show
from cltbase.model.formulas import USUAL_LAYERS_MM
from cltbase.model.records import PrintedValue
from cltbase.model.registry import Property

from ..notation.descriptions import describe
from ..notation.formulas import parse_formula
from ..notation.quantities import Quantity, parse_quantity
from .context import Spot

_TOLERANCES = ("spread", "uneven")
# "at least", "from 60 mm up to"
_LONGEST_LEAD = 40
_WORD_START = re.compile(r"(?<![^\s(:=])\S")


@dataclass(frozen=True)
class Amount:
    """A value alone, or the range or list that it is part of."""

    values: tuple[PrintedValue, ...]
    printed: str
    quantity: Quantity | None
    is_formula: bool = False

    @classmethod
    def alone(cls, spot: Spot) -> "Amount":
        text = spot.value.source.text or ""
        return cls((spot.value,), text, parse_quantity(text) or parse_quantity(f"{spot.value.number:g}"))

    @classmethod
    def around(cls, spot: Spot) -> "Amount":
        if not spot.stretch:
            return cls.alone(spot)
        cell, text = spot.cell, spot.passage.text
        end = cell.start + len(cell.text)
        for word in _WORD_START.finditer(text, max(cell.start, spot.stretch[0] - _LONGEST_LEAD), spot.stretch[0] + 1):
            quantity = parse_quantity(text[word.start() : end])
            stop = end - len(quantity.rest) if quantity else 0
            inside = [s.value for s in spot.passage.spots if s.stretch and word.start() <= s.stretch[0] < stop]
            if quantity and spot.value in inside and len(inside) == len(quantity.numbers):
                return cls(tuple(inside), text[word.start() : stop].strip(), quantity)
        return cls.alone(spot)

    @classmethod
    def formula(cls, spot: Spot) -> "Amount | None":
        """Its `quantity` is what it gives for a usual layer."""
        cell, start = spot.cell, spot.stretch[0] - spot.cell.start if spot.stretch else -1
        for word in _WORD_START.finditer(cell.text, max(start - _LONGEST_LEAD, 0), start + 1):
            if (found := parse_formula(cell.text[word.start() :])) and start < len(cell.text) - len(found.rest):
                stretch = range(cell.start + word.start(), cell.start + len(cell.text) - len(found.rest))
                inside = tuple(s.value for s in spot.passage.spots if s.stretch and s.stretch[0] in stretch)
                usual = parse_quantity(f"{found.formula.at(USUAL_LAYERS_MM[0]):g} {found.unit or ''}")
                return cls(inside, found.text, usual, is_formula=True)
        return None

    @classmethod
    def described(cls, spot: Spot, spec: Property) -> "Amount | None":
        """Some properties have a notation of their own: "12 ± 2", "≥ 4 : 1"."""
        cell = spot.cell
        said = describe(spec.name, cell.text) if spot.passage.is_row else None
        if not said or (said.least is None and said.most is None):
            return None
        ends = " to ".join(dict.fromkeys(show(end) for end in (said.least, said.most) if end is not None))
        sign = "≤ " if said.least is None else "≥ " if said.most is None else ""
        return cls(cell.values, cell.text, parse_quantity(sign + ends))

    @property
    def shape(self) -> str:
        return self.quantity.shape if self.quantity else "one"

    @property
    def unit(self) -> str | None:
        return self.quantity.units[-1] if self.quantity and self.quantity.units else None

    @property
    def typed(self) -> str:
        if not self.quantity or self.is_formula or len(set(self.quantity.units)) > 1 or self.shape in _TOLERANCES:
            return self.printed
        sign = {"most": "≤ ", "least": "≥ "}.get(self.shape, "")
        return sign + ("; " if self.shape == "list" else " to ").join(self.quantity.numbers)
