"""What a substitute must meet: the job's targets, and the values used."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cltbase.db.compare import resolved
from cltbase.model.facts import fact_label, show, unit_of, value_of
from cltbase.model.layup import Layup
from cltbase.model.records import TABLES, CharringRate, Fact, Facts, LayerShear, LayupFact, PropertyFact, SoundExample
from cltbase.model.registry import PROPERTIES

from ..candidates import find_candidate
from ..check import Check
from ..evaluate import evaluate
from ..product import Product
from .supply import Offer

_BOUNDS = {1: "at least", -1: "at most", 0: "no worse than"}
_SOUND = {"airborne_sound": ("R_w", 1), "airborne_sound_ctr": ("R_w + C_tr", 1), "impact_sound": ("L_n,w", -1)}


@dataclass(frozen=True)
class Needed:
    """A rule or a row of a table has no one value to declare, and is no `figure`."""

    quantity: str
    bound: str
    value: str
    unit: str | None
    fact: Fact
    elements: tuple[str, ...] = ()
    is_figure: bool = True


def least_values(facts: Facts, offers: Sequence[Offer]) -> list[Needed]:
    """Each value once, with the elements that rest on it."""
    users: dict[Needed, list[str]] = {}
    for offer in offers:
        for needed in dict.fromkeys(_needed(facts, offer)):
            users.setdefault(needed, []).append(offer.element.name)
    found = [replace(needed, elements=tuple(names)) for needed, names in users.items()]
    return sorted(found, key=lambda needed: (list(TABLES).index(needed.fact.TABLE), needed.quantity))


def _needed(facts: Facts, offer: Offer) -> Iterator[Needed]:
    if not offer.verdict:
        return
    targets, candidate = offer.element.targets, find_candidate(facts, offer.verdict.panel.layup)
    for check in evaluate(Product(facts, targets, offer.verdict.build_up), [candidate]).checks:
        for fact in (used.row for used in check.sources(0) if used.row):
            if isinstance(fact, PropertyFact):
                yield _of_property(fact, targets.strength_class, check)
            elif isinstance(fact, LayerShear):
                yield from _of_layers(facts.shear_by_layer, candidate.layup)
            elif isinstance(fact, SoundExample):
                yield _of_sound(fact, check)
            elif isinstance(fact, LayupFact):
                yield Needed(f"In-plane shear strength of {fact.layup}", _BOUNDS[1], show(fact.f_v_k), "N/mm²", fact)
            else:
                bound, plain = _BOUNDS[_direction(fact)], isinstance(fact, CharringRate)
                yield Needed(fact_label(fact), bound, value_of(fact), unit_of(fact), fact, is_figure=plain)


def _of_layers(curve: list[LayerShear], layup: Layup) -> Iterator[Needed]:
    """The strength at each thickness that the lay-up has, as far as the table reaches."""
    points = sorted(curve, key=lambda row: row.layer_thickness_mm)
    thicknesses, strengths = [row.layer_thickness_mm for row in points], [row.f_v_k for row in points]
    for thickness in sorted({min(sum(run), thicknesses[-1]) for _, run in layup.groups}):
        strength = round(float(np.interp(thickness, thicknesses, strengths)), 2)
        nearest = min(points, key=lambda row: abs(row.layer_thickness_mm - thickness))
        label = fact_label(replace(nearest, layer_thickness_mm=thickness))
        yield Needed(label, _BOUNDS[1], show(strength), unit_of(nearest), nearest)


def _of_sound(example: SoundExample, check: Check) -> Needed:
    """What the job asks for, which the build-up may well exceed."""
    label, better = _SOUND[check.name]
    return Needed(f"{label} of a tested build-up", _BOUNDS[better], show(float(check.limit[0])), "dB", example)


def _of_property(fact: PropertyFact, strength_class: str, check: Check) -> Needed:
    """Of a range, the end that the check took. Of the production panel, only as much as the element takes up."""
    spec, label, declared = PROPERTIES[fact.property], fact_label(fact), resolved(fact, strength_class)
    if fact.property in ("length", "width"):
        return Needed(f"{label} of the production panel", _BOUNDS[1], show(1000 * float(check.demand[0])), "mm", fact)
    number = declared.value_max if spec.better < 0 else declared.value_min
    if number is None or fact.formula or not spec.better:
        return Needed(label, _BOUNDS[0], value_of(fact), fact.unit, fact, is_figure=False)
    return Needed(label, _BOUNDS[spec.better], show(number), spec.unit, fact)


def _direction(fact: Fact) -> int:
    """Only a fact that is one number has a plain bound."""
    compared = [column.better for column in TABLES[fact.TABLE].columns if column.better is not None]
    return compared[0] if len(compared) == 1 else 0


def strictest(needed: Sequence[Needed]) -> list[Needed]:
    """The figures alone, with one row for each quantity: the value that meets all elements."""
    by_quantity: dict[str, list[Needed]] = {}
    for row in (row for row in needed if row.is_figure):
        by_quantity.setdefault(row.quantity, []).append(row)
    return [rows[0] if len(rows) == 1 else _strictest(rows) for rows in by_quantity.values()]


def _strictest(rows: list[Needed]) -> Needed:
    choose = max if rows[0].bound == _BOUNDS[1] else min
    elements = tuple(dict.fromkeys(name for row in rows for name in row.elements))
    return replace(choose(rows, key=lambda row: float(row.value)), elements=elements)
