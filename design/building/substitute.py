"""What another product must declare to take the specified one's place: the values that the checks rest on."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from cltbase.db.compare import resolved
from cltbase.model.facts import fact_label, show, unit_of, value_of
from cltbase.model.records import TABLES, Fact, Facts, PropertyFact
from cltbase.model.registry import PROPERTIES

from ..candidates import find_candidate
from ..check import Check
from ..evaluate import evaluate
from ..product import Product
from .supply import Offer

_BOUNDS = {1: "at least", -1: "at most", 0: "no worse than"}


@dataclass(frozen=True)
class Needed:
    quantity: str
    bound: str
    value: str
    unit: str | None
    fact: Fact
    elements: tuple[str, ...] = ()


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
    targets = offer.element.targets
    for check in evaluate(Product(facts, targets), [find_candidate(facts, offer.verdict.panel.layup)]).checks:
        for fact in (used.row for used in check.sources(0) if used.row):
            if isinstance(fact, PropertyFact):
                yield _of_property(fact, targets.strength_class, check)
            else:
                yield Needed(fact_label(fact), _BOUNDS[_direction(fact)], value_of(fact), unit_of(fact), fact)


def _of_property(fact: PropertyFact, strength_class: str, check: Check) -> Needed:
    """Of a range, the end that the check took. Of the production panel, only as much as the element takes up."""
    spec, label, declared = PROPERTIES[fact.property], fact_label(fact), resolved(fact, strength_class)
    if fact.property in ("length", "width"):
        return Needed(f"{label} of the production panel", _BOUNDS[1], show(1000 * float(check.demand[0])), "mm", fact)
    number = declared.value_max if spec.better < 0 else declared.value_min
    if number is None or fact.formula or not spec.better:
        return Needed(label, _BOUNDS[0], value_of(fact), fact.unit, fact)
    return Needed(label, _BOUNDS[spec.better], show(number), spec.unit, fact)


def _direction(fact: Fact) -> int:
    """Only a fact that is one number has a plain bound."""
    compared = [column.better for column in TABLES[fact.TABLE].columns if column.better is not None]
    return compared[0] if len(compared) == 1 else 0
