"""The properties that an open value may be, by its words, its unit and its size."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from statistics import median

from cltbase.model.errors import CltbaseError
from cltbase.model.facts import show
from cltbase.model.records import Clause, PrintedValue, PropertyFact
from cltbase.model.registry import PROPERTIES, Property
from cltbase.model.tables import Citation, Row
from cltbase.model.units import conversion, unit_in

from ..notation.descriptions import describe
from ..notation.labels import action_in, classes_in, identify
from ..notation.quantities import Quantity, in_unit, parse_quantity
from ..notation.values import UnreadableValue, declared
from ..vocabulary import languages, says
from .context import Spot, citation

NUMERIC = {name: spec for name, spec in PROPERTIES.items() if spec.bounds}
# The units in which a value may be typed, by the warehouse's.
_PRINTED_UNITS = {
    "mm": ("mm", "cm", "m"),
    "N/mm²": ("N/mm²", "MPa", "GPa", "kN/mm²", "kN/cm²", "MN/m²"),
    "N/mm": ("N/mm", "kN/m"),
    "kg/m³": ("kg/m³", "kN/m³"),
    "J/(kg·K)": ("J/(kg·K)", "kJ/(kg·K)"),
}
# How much each sign counts. A fitting unit and a usual size make a draft POSSIBLE; LIKELY takes words too.
_NAMED, _NAMED_NEARBY, _WORDED_ALIKE, _UNIT_FITS, _USUAL_SIZE, _IN_A_TABLE, _LACKING = 8, 3, 6, 2, 2, 1, 1
POSSIBLE, LIKELY = 4.5, 6.5
# What is left of the score of a limit, and of a footnote or a sentence on another subject, such as a screw's density.
_AS_A_CONDITION, _ELSEWHERE = 0.35, 0.1
_NO_LIMITS = ("stiffness", "strength", "physical")
_OWN_SUBJECTS = ("fasteners", "fire", "sound")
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
    """`usual` is each property's median in other documents. `present` are the properties that this one has."""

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
    signs = _Signs.of(spot)
    wide, alone = _Amount.around(spot), _Amount.alone(spot)
    drafts = []
    for spec in NUMERIC.values():
        amount = wide if wide.shape != "list" or (spec.span and (spec.unit or signs.in_table)) else alone
        amount = (spec is signs.named and _Amount.described(spot, spec)) or amount
        printed_unit = amount.unit or wide.unit or _unit_beside(spot)
        unit = _offered_unit(spec, printed_unit)
        draft = PropertyDraft(amount.values, citation(amount.values, amount.printed), spec.name, amount.typed, unit)
        if spec.mechanical:
            action = (signs.action or spec.action) if signs.in_table else (spec.action or signs.action)
            draft = replace(draft, action=action, strength_class=signs.strength_class)
        # A table may leave its units out, where a sentence does not.
        unit_fits = conversion(printed_unit) == conversion(unit or "") if printed_unit else signs.in_table or not unit
        if unit_fits:
            size = _plausible_size(spec, amount.quantity, unit)
            score = signs.for_words(spec) if size is not None else _NAMED * (spec is signs.named)
            if size is not None:
                score += _UNIT_FITS * bool(printed_unit) + _LACKING * (spec.name not in experience.present)
                score += _USUAL_SIZE * _nearness(size, experience.usual.get(spec.name))
                # "a density of at least 380" is a condition of something else.
                score *= _AS_A_CONDITION if amount.shape in ("most", "least") and spec.topic in _NO_LIMITS else 1
            draft = replace(draft, score=score)
        drafts.append(draft)
    return sorted(drafts, key=lambda draft: (-draft.score, len(draft.values)))


@dataclass(frozen=True)
class _Signs:
    """What the words around a value say."""

    named: Property | None
    named_nearby: Property | None
    likeness: dict[str, float]
    action: str | None
    strength_class: str | None
    in_table: bool
    clause: Clause

    @classmethod
    def of(cls, spot: Spot) -> "_Signs":
        header, passage = spot.value.header or "", spot.passage
        lead = spot.lead if _WORD.search(spot.lead) or passage.is_row else passage.text[: (spot.stretch or (0,))[0]]
        label = f"{lead} {header}"
        titles = passage.above if passage.is_row else [passage.text, passage.clause.heading]
        classes = next(filter(None, map(classes_in, [label, *titles])), [])
        named = _identified(lead) or _identified(label)
        if named and named.topic == "panel" and passage.is_row:
            # "Width", below a row that says "Boards"
            group = next((text for text in passage.above if " | " not in text), "")
            named = (says(group, "heading.about.boards") and PROPERTIES.get(f"board_{named.name}")) or named
        return cls(
            named=named,
            named_nearby=_identified(f"{passage.above[0]} {lead}" if passage.is_row else passage.text),
            likeness=_likeness(label),
            action=next(filter(None, map(action_in, [lead, header, passage.text, *passage.above])), None),
            strength_class=classes[0] if len(classes) == 1 else None,
            in_table=passage.is_row,
            clause=passage.clause,
        )

    def for_words(self, spec: Property) -> float:
        named = _NAMED if spec is self.named else _NAMED_NEARBY * (spec is self.named_nearby and not self.named)
        score = named + _WORDED_ALIKE * self.likeness[spec.name] + _IN_A_TABLE * self.in_table
        other_subject = any(topic in self.clause.topics for topic in _OWN_SUBJECTS if topic != spec.topic)
        elsewhere = not self.in_table and (other_subject or self.clause.kind == "footnote")
        return score * (_ELSEWHERE if elsewhere else 1)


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

    @classmethod
    def described(cls, spot: Spot, spec: Property) -> "_Amount | None":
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


def _offered_unit(spec: Property, printed: str | None) -> str | None:
    """The printed one, if the property can be given in it."""
    units = units_for(spec)
    same = [unit for unit in units if printed and conversion(unit) == conversion(printed)]
    return printed if printed in same else next(iter(same or units), None)


def _plausible_size(spec: Property, quantity: Quantity | None, unit: str | None) -> float | None:
    """In the warehouse's unit."""
    assert spec.bounds
    numbers = in_unit(quantity, unit, spec.bounds) if quantity else None
    return max(numbers) if numbers and spec.bounds[0] <= min(numbers) and max(numbers) <= spec.bounds[1] else None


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
