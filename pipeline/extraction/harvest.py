"""Where the extractors put what they read, and what they could not."""

import json
from dataclasses import dataclass, field, replace
from operator import attrgetter

from cltbase.model.facts import finding, subject_of
from cltbase.model.records import Fact, Facts, PropertyFact, SoundExample, to_row
from cltbase.model.registry import PROPERTIES
from cltbase.model.tables import Citation

from ..notation.conditions import ALWAYS, Case
from ..notation.sound import RESULTS, Results, bare_panel
from ..notation.values import Declared


@dataclass
class Harvest:
    facts: Facts = field(default_factory=Facts)

    def add(self, *facts: Fact) -> None:
        self.facts.add(*facts)

    def add_property(self, name: str, value: Declared, source: Citation, case: Case = ALWAYS) -> None:
        if value.misprint:
            self.warn("wrong_unit", value.misprint, source)
        self.add(property_fact(name, value, source, case))

    def add_bare_panel(self, description: str, results: Results, estimated: bool, source: Citation) -> None:
        """Airborne and impact sound of one panel may stand in different rows, and make one example."""
        new = bare_panel(description, results, estimated, source)
        if not new:
            message = "A sound value is held back: the build-up that it belongs to is not certain."
            self.hold("unreadable_row", message, source, "sound_examples")
            return
        examples = self.facts.sound_examples
        for index, known in enumerate(examples):
            if _build_up(known) == _build_up(new) and all(getattr(known, name) is None for name in results):
                values = {name: getattr(new if name in results else known, name) for name in RESULTS}
                examples[index] = replace(known, **values)
                return
        self.add(new)

    def has(self, name: str) -> bool:
        return name in map(attrgetter("property"), self.facts.properties)

    def count(self) -> int:
        """Facts and findings so far."""
        return len(self.facts.findings) + sum(1 for _ in self.facts.declared())

    def hold(self, kind: str, message: str, source: Citation, could_hold: str) -> None:
        """Something that may be a fact is not loaded."""
        self.facts.add(finding("error", kind, message, source, could_hold))

    def hold_fact(self, fact: Fact, kind: str, message: str) -> None:
        """A fact that was read whole is not loaded until a user accepts the finding."""
        held = finding("error", kind, message, fact, subject_of(fact))
        row = to_row(fact) | {"document_id": None}
        self.facts.add(replace(held, held_table=fact.TABLE, held_row=json.dumps(row, ensure_ascii=False)))

    def warn(self, kind: str, message: str, source: Citation, could_hold: str | None = None) -> None:
        self.facts.add(finding("warning", kind, message, source, could_hold))


def property_fact(name: str, value: Declared, source: Citation, case: Case) -> PropertyFact:
    spec = PROPERTIES[name]
    numeric = value.least is not None or value.most is not None or value.formula
    return PropertyFact(
        property=name,
        action=case.action or spec.action,
        strength_class=case.strength_class,
        condition=case.condition,
        status=value.status,
        value_min=value.least,
        value_max=value.most,
        text=value.text,
        allowed=value.allowed,
        unit=spec.unit if numeric else None,
        formula=value.formula,
        note=value.note,
        source=source,
    )


def _build_up(example: SoundExample) -> tuple[object, ...]:
    return example.code, example.element, example.clt_thickness_mm, example.description
