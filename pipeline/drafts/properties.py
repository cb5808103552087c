"""The properties that an open value may be, by its words, its unit and its size."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from statistics import median

from cltbase.model.errors import CltbaseError
from cltbase.model.records import PrintedValue, PropertyFact
from cltbase.model.registry import PROPERTIES, Property
from cltbase.model.tables import Citation, Row
from cltbase.model.units import conversion, unit_in

from ..notation.labels import action_in, classes_in, identify
from ..notation.quantities import Quantity, in_unit, parse_quantity
from ..notation.values import UnreadableValue, declared
from ..vocabulary import languages
from .spots import Spot, citation

NUMERIC = {name: spec for name, spec in PROPERTIES.items() if spec.bounds}
# The units in which a value may be typed, by the warehouse's.
_PRINTED_UNITS = {
    "mm": ("mm", "cm", "m"),
    "N/mm²": ("N/mm²", "MPa", "GPa", "kN/mm²", "kN/cm²", "MN/m²"),
    "N/mm": ("N/mm", "kN/m"),
    "kg/m³": ("kg/m³", "kN/m³"),
    "J/(kg·K)": ("J/(kg·K)", "kJ/(kg·K)"),
}
# How much each sign counts. A draft is likely from LIKELY on, which a fitting unit and size alone do not reach.
_NAMED, _NAMED_NEARBY, _WORDED_ALIKE, _UNIT_FITS, _USUAL_SIZE, _IN_A_TABLE, _LACKING = 8, 3, 6, 2, 2, 1, 1
LIKELY = 6.5
# "at least", "from 60 mm up to"
_LONGEST_LEAD = 40
_WORD = re.compile(r"[^\W\d_]{4,}")
_WORD_START = re.compile(r"(?<![^\s(:=])\S")
# The "_0,mean" of "E_0,mean", which is stored without its braces
SUBSCRIPT = re.compile(r"_(\w+(?:,\w+)*)")


def units_for(spec: Property) -> tuple[str, ...]:
    return _PRINTED_UNITS.get(spec.unit or "", (spec.unit,) if spec.unit else ())


@dataclass(frozen=True)
class PropertyDraft:
    """`amount` is as people write it, without a unit: "1,2", "60 to 300", "≤ 3.5"."""

    values: tuple[PrintedValue, ...]
    source: Citation
    property: str
    amount: str
    unit: str | None
    action: str | None = None
    strength_class: str | None = None
    condition: str | None = None
    score: float = 0

    def rows(self) -> list[Row]:
        spec, quantity = NUMERIC[self.property], parse_quantity(self.amount.strip())
        if not quantity or quantity.rest:
            raise CltbaseError("Give the value as a number, a range or a limit: 1.2, 60 to 300, or max. 3500.")
        try:
            said = declared(spec, quantity, self.unit)
        except UnreadableValue as error:
            raise CltbaseError(f"The value is not clear: {error}.") from None
        named = {name: getattr(self, name) for name in PropertyFact.KEY}
        return [named | {"value_min": said.least, "value_max": said.most, "allowed": said.allowed, "note": said.note}]


@dataclass(frozen=True)
class Experience:
    """`usual` is each property's median in the stored documents. `present` are the properties that this one has."""

    usual: dict[str, float]
    present: frozenset[str]

    @classmethod
    def of(cls, everywhere: Iterable[PropertyFact], here: Iterable[PropertyFact]) -> "Experience":
        values = defaultdict(list)
        for fact in everywhere:
            if number := fact.value_max or fact.value_min:
                values[fact.property].append(number)
        return cls({name: median(found) for name, found in values.items()}, frozenset(row.property for row in here))


def property_drafts(spot: Spot, experience: Experience) -> list[PropertyDraft]:
    """One for each property with a number, the most likely first. One that cannot be meant has no score."""
    wide, alone = _Amount.around(spot), _Amount.alone(spot)
    header, passage = spot.value.header or "", spot.passage
    lead = spot.lead if _WORD.search(spot.lead) or passage.is_row else passage.text[: (spot.stretch or (0,))[0]]
    nearby = [lead, header, passage.text, *passage.above]
    named = _identified(lead) or _identified(f"{lead} {header}")
    named_nearby = _identified(passage.text if not passage.is_row else f"{passage.above[0]} {lead}")
    alike = _likeness(f"{lead} {header}")
    action = next(filter(None, map(action_in, nearby)), None)
    classes = classes_in(f"{lead} {header}") or classes_in(passage.clause.heading)
    printed_unit = wide.unit or _unit_beside(spot)
    drafts = []
    for spec in NUMERIC.values():
        amount = wide if spec.span or wide.shape != "list" else alone
        unit, size = _fitting_unit(spec, amount.quantity, printed_unit)
        score: float = _NAMED * (spec is named)
        if size is not None:
            score += _NAMED_NEARBY * (spec is named_nearby and not named) + _WORDED_ALIKE * alike[spec.name]
            score += _UNIT_FITS * bool(printed_unit) + _USUAL_SIZE * _nearness(size, experience.usual.get(spec.name))
            score += _IN_A_TABLE * passage.is_row + _LACKING * (spec.name not in experience.present)
        drafts.append(
            PropertyDraft(
                amount.values,
                citation(amount.values, amount.printed),
                spec.name,
                amount.typed,
                unit,
                (spec.action or action) if spec.mechanical else None,
                classes[0] if len(classes) == 1 and spec.mechanical else None,
                score=score,
            )
        )
    return sorted(drafts, key=lambda draft: -draft.score)


@dataclass(frozen=True)
class _Amount:
    """A value alone, or the range or list that it is part of."""

    values: tuple[PrintedValue, ...]
    printed: str
    quantity: Quantity | None

    @classmethod
    def alone(cls, spot: Spot) -> "_Amount":
        text = spot.value.source.text or ""
        return cls((spot.value,), text, parse_quantity(text) or parse_quantity(f"{spot.value.number:g}"))

    @classmethod
    def around(cls, spot: Spot) -> "_Amount":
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

    @property
    def shape(self) -> str:
        return self.quantity.shape if self.quantity else "one"

    @property
    def unit(self) -> str | None:
        return self.quantity.units[-1] if self.quantity and self.quantity.units else None

    @property
    def typed(self) -> str:
        if not self.quantity or len(set(self.quantity.units)) > 1:
            return self.printed
        sign = {"most": "≤ ", "least": "≥ "}.get(self.shape, "")
        return sign + ("; " if self.shape == "list" else " to ").join(self.quantity.numbers)


def _identified(text: str) -> Property | None:
    return identify(SUBSCRIPT.sub(r"_{\1}", text)) if text else None


def _unit_beside(spot: Spot) -> str | None:
    """In its column's head, in a cell of its own, in its row's label or in its table's caption."""
    if not spot.passage.is_row:
        return None
    cells = [cell.text for cell in spot.passage.cells if not cell.values]
    return next(filter(None, map(unit_in, [spot.value.header or "", *cells, spot.passage.clause.heading])), None)


def _fitting_unit(spec: Property, quantity: Quantity | None, printed: str | None) -> tuple[str | None, float | None]:
    """The unit to offer, and the value in the warehouse's unit if it is then plausible."""
    assert spec.bounds
    units: list[str | None] = [*units_for(spec)] or [None]
    if printed:
        same = [unit for unit in units if unit and conversion(unit) == conversion(printed)]
        if not same:
            return units[0], None
        units = [printed if printed in same else same[0]]
    for unit in units:
        numbers = in_unit(quantity, unit, spec.bounds) if quantity else None
        if numbers and spec.bounds[0] <= min(numbers) and max(numbers) <= spec.bounds[1]:
            return unit, max(numbers)
    return units[0], None


def _nearness(size: float, usual: float | None) -> float:
    """1 for the usual size, and 0 for half or twice that."""
    return max(1 - abs(math.log2(size / usual)), 0) if usual and size > 0 else 0


def _trigrams(text: str) -> frozenset[str]:
    return frozenset(word[i : i + 3] for word in _WORD.findall(text.lower()) for i in range(len(word) - 2))


@cache
def _known_labels() -> dict[str, list[frozenset[str]]]:
    """Each property's label, and its examples in the vocabulary."""
    return {
        name: [_trigrams(spec.label)]
        + [_trigrams(text) for known in languages() for text in known.meanings.get(f"property.{name}", {}).values()]
        for name, spec in NUMERIC.items()
    }


@lru_cache(1024)
def _likeness(label: str) -> dict[str, float]:
    """From 0 to 1 for each property: how many of their letters the label and one of its known labels share."""
    own = _trigrams(label)
    return {
        name: max(2 * len(own & known) / (len(own) + len(known) or 1) for known in labels)
        for name, labels in _known_labels().items()
    }
