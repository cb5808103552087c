"""The material of a specification: what the assessment declares, and what the specifier must choose."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cltbase.model.facts import property_value
from cltbase.model.records import Facts, PropertyFact

from .targets_file import Element

_DECLARED = {
    "species": "Species",
    "board_grade": "Strength class of the boards",
    "adhesive": "Adhesive",
    "moisture": "Moisture content",
    "service_classes": "Assessed for service classes",
    "reaction_to_fire": "Reaction to fire",
}
_TO_CHOOSE = ("Surface quality", "Surface treatment", "Chain of custody", "Tolerances and joints")


@dataclass(frozen=True)
class Item:
    """Without a `value`, it is for the specifier to fill in, and `blank` says why."""

    item: str
    value: str | None = None
    fact: PropertyFact | None = None
    blank: str | None = None


def material(facts: Facts, elements: Sequence[Element]) -> list[Item]:
    declared = [item for name, label in _DECLARED.items() for item in _declared(facts, name, label)]
    designed = {
        "Designed with boards of": {element.targets.strength_class for element in elements},
        "Designed with species": {element.targets.species or "" for element in elements} - {""},
    }
    own = [Item(label, ", ".join(sorted(values))) for label, values in designed.items() if values]
    return [*declared, *own, *(Item(label, blank="to be chosen") for label in _TO_CHOOSE)]


def _declared(facts: Facts, name: str, label: str) -> Iterator[Item]:
    rows = [row for row in facts.properties if row.property == name]
    stated = [row for row in rows if row.status != "not_assessed"]
    for row in stated:
        value = " ".join(filter(None, (property_value(row), row.unit, row.condition and f"({row.condition})")))
        yield Item(label, value, row)
    if not stated:
        yield Item(label, blank=f"{'not assessed' if rows else 'not found in the assessment'}: ask the maker")
