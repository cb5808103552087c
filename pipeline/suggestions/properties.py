"""The properties that an open value may be, by its words, its unit and its size."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from statistics import median

from cltbase.model.conditions import CROSS_LAYER, MEMBER_WIDTH, split_species, with_species
from cltbase.model.errors import CltbaseError
from cltbase.model.records import Clause, PrintedValue, PropertyFact
from cltbase.model.registry import PROPERTIES, Property
from cltbase.model.tables import Citation, Row
from cltbase.model.units import conversion, unit_in

from ..notation.formulas import parse_formula
from ..notation.labels import GEOMETRY, action_in, classes_in, identify, is_species, species_in
from ..notation.left_over import left_over
from ..notation.quantities import Quantity, in_unit, is_value, parse_quantity
from ..notation.values import UnreadableValue, declared
from ..vocabulary import languages, says
from .amounts import Amount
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
# How much each sign counts. benchmarks/suggestions.py measures the thresholds.
_NAMED, _NAMED_NEARBY, _WORDED_ALIKE, _UNIT_FITS, _USUAL_SIZE, _IN_A_TABLE = 8, 3, 6, 2, 2, 1
_HELD_BACK, _ONLY_FIT = 1, 1.5
_STARRED, _PRESELECTED, _LEAD, _MOST_STARRED = 6, 7, 1.5, 3
# What is left of the score of a limit, and of a footnote or a sentence on another subject, such as a screw's density.
_AS_A_CONDITION, _ELSEWHERE = 0.35, 0.1
_NO_LIMITS = ("stiffness", "strength", "physical")
_OWN_SUBJECTS = ("fasteners", "fire", "sound")
_HOW_TO_TYPE = "Give a number, a range, a limit or a formula: 1.2, 60 to 300, max. 3500, or min(1.2; 1.4 - t/100)."
_WORD = re.compile(r"[^\W\d_]{4,}")
# The "_0,mean" of "E_0,mean", which is stored without its braces
SUBSCRIPT = re.compile(r"_(\w+(?:,\w+)*)")


def units_for(spec: Property) -> tuple[str, ...]:
    return _PRINTED_UNITS.get(spec.unit or "", (spec.unit,) if spec.unit else ())


@dataclass(frozen=True)
class PropertyDraft:
    """`amount` is as people write it, without a unit: "1,2", "60 to 300", "≤ 3.5", or a formula.

    A `starred` one fits the value's words, unit and size. A `preselected` one does so far better than any other.
    """

    values: tuple[PrintedValue, ...]
    source: Citation
    property: str
    amount: str
    unit: str | None
    action: str | None = None
    strength_class: str | None = None
    condition: str | None = None
    score: float = 0
    starred: bool = False
    preselected: bool = False

    def rows(self) -> list[Row]:
        spec, quantity = NUMERIC[self.property], parse_quantity(self.amount.strip())
        species = species_in(self.condition) if self.condition and is_species(self.condition) else []
        named = {name: getattr(self, name) for name in PropertyFact.KEY}
        named["condition"] = with_species(species, None) or self.condition
        if spec.mechanical and (formula := parse_formula(self.amount.strip())):
            return [named | {"value": self.amount if formula.unit else f"{self.amount} {self.unit}"}]
        if not quantity or quantity.rest:
            raise CltbaseError(_HOW_TO_TYPE)
        try:
            said = declared(spec, quantity, self.unit)
        except UnreadableValue as error:
            raise CltbaseError(f"The value is not clear: {error}.") from None
        if _plausible_size(spec, quantity, self.unit) is None:
            low, high = spec.bounds or (0, 0)
            raise CltbaseError(f"{spec.label} lies between {low:g} and {high:g} {spec.unit or ''}".strip() + ".")
        return [named | {"value_min": said.least, "value_max": said.most, "allowed": said.allowed, "note": said.note}]


@dataclass(frozen=True)
class Experience:
    """`usual` is each property's median in other documents. `present` are this one's properties, with their actions."""

    usual: dict[str, float]
    present: frozenset[tuple[str, str | None]]

    @classmethod
    def of(cls, everywhere: Iterable[PropertyFact], here: Iterable[PropertyFact]) -> "Experience":
        values = defaultdict(list)
        for fact in everywhere:
            if number := fact.value_max or fact.value_min:
                values[fact.property].append(number)
        present = frozenset((row.property, row.action) for row in here if _is_general(row))
        return cls({name: median(found) for name, found in values.items()}, present)

    def lacks(self, name: str, action: str | None) -> bool:
        """A value that names no action holds for both. One that is still to be placed is wanted out of plane."""
        return self.present.isdisjoint({(name, None), (name, action or "perpendicular")})


def _is_general(row: PropertyFact) -> bool:
    """Whether a check can use it without more being known."""
    rest = split_species(row.condition)[1]
    return not rest or rest.startswith((CROSS_LAYER, MEMBER_WIDTH))


def property_drafts(spot: Spot, experience: Experience) -> list[PropertyDraft]:
    """One for each property with a number, the most likely first. One that cannot be meant has no score."""
    signs = _Signs.of(spot)
    wide, alone = Amount.formula(spot) or Amount.around(spot), Amount.alone(spot)
    drafts = []
    for spec in NUMERIC.values():
        amount = wide if wide.shape != "list" or (spec.span and (spec.unit or signs.in_table)) else alone
        amount = (spec is signs.named and Amount.described(spot, spec)) or amount
        printed_unit = amount.unit or wide.unit or _unit_beside(spot)
        unit = _offered_unit(spec, printed_unit)
        draft = PropertyDraft(amount.values, citation(amount.values, amount.printed), spec.name, amount.typed, unit)
        if spec.mechanical:
            action = (signs.action or spec.action) if signs.in_table else (spec.action or signs.action)
            species = with_species(species_in(signs.lead) if signs.in_table else (), None)
            draft = replace(draft, action=action, strength_class=signs.strength_class, condition=species)
        # A table may leave its units out, where a sentence does not.
        unit_fits = conversion(printed_unit) == conversion(unit or "") if printed_unit else signs.in_table or not unit
        # What the document already has is seldom meant by a further value: that is mostly a condition or a repeat.
        is_new = spot.value.state == "read" or experience.lacks(spec.name, draft.action)
        wanted = unit_fits and is_new and not signs.is_one_of_many
        if wanted and (size := _plausible_size(spec, amount.quantity, unit)) is not None:
            score = signs.for_words(spec) + _UNIT_FITS * bool(printed_unit)
            score += _USUAL_SIZE * _nearness(size, experience.usual.get(spec.name))
            # "a density of at least 380" is a condition of something else.
            score *= _AS_A_CONDITION if amount.shape in ("most", "least") and spec.topic in _NO_LIMITS else 1
            # A bare number in a sentence, as in "System 1 applies", can be anything.
            score *= _ELSEWHERE if not (printed_unit or signs.in_table or spec is signs.named) else 1
            draft = replace(draft, score=score)
        drafts.append(draft)
    fitting = [index for index, draft in enumerate(drafts) if draft.score]
    # A row that the readers held back is mostly a property, the more surely if only one fits its unit and size.
    for index in fitting if signs.in_table and spot.value.state == "held_back" else ():
        drafts[index] = replace(drafts[index], score=drafts[index].score + _HELD_BACK + _ONLY_FIT * (len(fitting) == 1))
    return _ranked(drafts, signs)


def _ranked(drafts: list[PropertyDraft], signs: "_Signs") -> list[PropertyDraft]:
    first, second, *_ = drafts = sorted(drafts, key=lambda draft: (-draft.score, len(draft.values)))
    is_clear = first.score >= max(_PRESELECTED, second.score + _LEAD) and signs.leave_no_doubt_of(first.property)
    return [
        replace(draft, starred=rank < _MOST_STARRED and draft.score >= _STARRED, preselected=is_clear and not rank)
        for rank, draft in enumerate(drafts)
    ]


@dataclass(frozen=True)
class _Signs:
    """What the words around a value say. `is_one_of_many`: its row is a series of numbers, as a lay-up's is.

    `has_own_cell`: it stands alone in a cell, after a label.
    """

    lead: str
    named: Property | None
    named_nearby: Property | None
    likeness: dict[str, float]
    action: str | None
    strength_class: str | None
    in_table: bool
    has_own_cell: bool
    is_one_of_many: bool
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
            lead=SUBSCRIPT.sub(r"_{\1}", lead),
            named=named,
            named_nearby=_identified(f"{passage.above[0]} {lead}" if passage.is_row else passage.text),
            likeness=_likeness(label),
            action=next(filter(None, map(action_in, [lead, header, passage.text, *passage.above])), None),
            strength_class=classes[0] if len(classes) == 1 else None,
            in_table=passage.is_row,
            has_own_cell=passage.is_row and bool(_WORD.search(lead)) and is_value(spot.cell.text),
            is_one_of_many=sum(bool(cell.values) for cell in passage.cells) > 2 and not classes_in(header),
            clause=passage.clause,
        )

    def leave_no_doubt_of(self, name: str) -> bool:
        """Words that are left over beside a property's name may make it another. In a sentence, it must be named."""
        if self.named is None or self.named.unit != PROPERTIES[name].unit:
            return self.has_own_cell and not says(self.lead, "label.not_kept")
        return self.named.name == name and not left_over(self.lead, self.named)

    def for_words(self, spec: Property) -> float:
        named = _NAMED if spec is self.named else _NAMED_NEARBY * (spec is self.named_nearby and not self.named)
        score = named + _WORDED_ALIKE * self.likeness[spec.name] + _IN_A_TABLE * self.in_table
        other_subject = any(topic in self.clause.topics for topic in _OWN_SUBJECTS if topic != spec.topic)
        is_aside = says(self.lead, "sentence.aside") or (
            spec.topic in GEOMETRY and not self.leave_no_doubt_of(spec.name)
        )
        elsewhere = not self.in_table and (other_subject or is_aside or self.clause.kind == "footnote")
        return score * (_ELSEWHERE if elsewhere else 1)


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
