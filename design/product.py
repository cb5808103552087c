"""One issue of a product, as the checks see it: values with their sources, and NaN for what it lacks."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from cltbase.db.compare import for_class, referred_value
from cltbase.model.conditions import (
    AS_GLULAM,
    CROSS_LAYER,
    MEMBER_WIDTH,
    OTHER_SPECIES,
    holds,
    holds_for_element,
    split_species,
)
from cltbase.model.facts import cite, fact_label, is_imported, property_label, property_value, show
from cltbase.model.findings import awaited
from cltbase.model.limits import limits_of
from cltbase.model.records import Fact, Facts, Finding, PropertyFact, Rule
from cltbase.model.registry import DEFAULT_CLASS, EN_338, PROPERTIES
from cltbase.model.rules import RULES
from cltbase.model.tables import Citation

from .cases import by_formula, least_favourable, named_species, possible_species, rows_for_species
from .section import WIDTH, Array, Stack
from .targets import Targets

_DEFAULT_K_DEF = {"1": 0.8, "2": 1.0}
_GLULAM_K_DEF = {"1": 0.6, "2": 0.8}
# What a panel takes over from its boards' class. Its shear values are its own.
_OF_THE_BOARDS = ("e_0_mean", "e_90_mean", "f_m_k", "f_t_0_k", "f_c_0_k", "f_c_90_k", "g_mean")


@dataclass(frozen=True)
class Used:
    """A value in a check's working: what it is, and the row that it comes from, if any."""

    text: str
    row: Fact | None = None

    @classmethod
    def of(cls, rule: Rule) -> "Used":
        return cls(f"{fact_label(rule)}: {rule.wording}", rule)

    def __str__(self) -> str:
        return f"{self.text} [{cite(self.row)}]" if self.row else self.text


@dataclass(frozen=True)
class Value:
    """`conditions` and `remarks` go to every result that uses it. `about` names the properties or tables sought.

    `assumed` names what stands in for a declared value, and `remedy` the switch that would give a lacking one.
    `by_maker` and `by_general` name the parts of a design for fire by where they come from.
    """

    number: Array | float
    used: tuple[Used, ...] = ()
    lacking: str | None = None
    conditions: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()
    about: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()
    remedy: str | None = None
    by_maker: tuple[str, ...] = ()
    by_general: tuple[str, ...] = ()


def _spot(source: Citation) -> object:
    return source.page, source.line, source.box


class Product:
    def __init__(self, facts: Facts, targets: Targets, build_up: str | None = None) -> None:
        """`build_up` names the only sound build-up that may be used."""
        self.facts, self.targets, self.build_up = facts, targets, build_up
        self.document = facts.document
        self.member_width_mm = round(1000 * targets.member_width, 3) if targets.member_width else WIDTH
        self.limits = limits_of(facts.properties)
        self._awaited, self._asked_for = awaited(facts), set[str]()
        self._rules = {row.rule: row for row in facts.rules}
        self.properties = for_class(facts.properties, targets.strength_class)
        self.properties += self._referred_to_class()
        self.start_calculation()
        self.warnings = [row for row in facts.findings if row.severity == "warning" and not row.accepted]

    def rule(self, name: str) -> Rule | None:
        self.needs(name)
        return self._rules.get(RULES[name].name)

    def needs(self, *names: str) -> None:
        """Notes that the calculation under way asks for these rules, properties or tables, found or not."""
        self._asked_for.update(names)

    def awaited(self, *names: str) -> list[Finding]:
        """The facts that await review, of those that were asked for so far and of `names`."""
        wanted = self._asked_for.union(names, "*")
        return [row for row in self._awaited if not wanted.isdisjoint(row.subjects)]

    @property
    def awaits_anything(self) -> bool:
        return bool(self._awaited)

    def start_calculation(self) -> None:
        self._asked_for = {"values_by_class"} if self.targets.strength_class != DEFAULT_CLASS else set()

    def not_found(self, what: str, instead: str) -> str:
        """The remark for a rule or a value that a result does without."""
        return f"No {what} was found in the assessment, so {instead}"

    def _referred_to_class(self) -> list[PropertyFact]:
        """Where the assessment's tables are only examples, the values of a class that they leave out."""
        rule, wanted = self.rule("values_by_class"), self.targets.strength_class
        if not rule or wanted not in EN_338 or EN_338[wanted]["f_m_k"] < rule["least"]:
            return []
        declared = {row.property for row in self.properties}
        return [
            PropertyFact(
                document_id=rule.document_id,
                property=name,
                action="perpendicular" if name == "g_mean" else None,
                strength_class=wanted,
                status="by_reference",
                text="EN 338",
                source=rule.source,
                entered=rule.entered,
            )
            for name in _OF_THE_BOARDS
            if name not in declared
        ]

    def warnings_about(self, row: Fact) -> list[str]:
        """A warning is about the fact that stands at its place."""
        if row.correction or is_imported(row) or not (row.source.line or row.source.box):
            return []
        here = [w for w in self.warnings if _spot(w.source) == _spot(row.source)]
        return [f"Warning: {warning.message.rstrip('.').replace('. ', ' – ')}" for warning in here]

    def rows(self, name: str, action: str | None = None) -> list[PropertyFact]:
        """A value that names no action holds for both."""
        self.needs(name)
        rows = [row for row in self.properties if row.property == name]
        return [row for row in rows if row.action == action] or [row for row in rows if row.action is None]

    def value(self, name: str, action: str | None = None, stack: Stack | None = None) -> Value:
        """Of a range, the unfavourable end, and of several species the least favourable unless one is named.

        A conditional value counts only where its condition is known to hold. What goes by a layer needs the `stack`.
        """
        rows = self.rows(name, action or PROPERTIES[name].action)
        species = self._species(rows)
        found = [self._for_rows(rows_for_species(rows, one), stack) for one in species]
        number = least_favourable(name, [own for own, _ in found])
        used = dict.fromkeys(one for own, all_used in found for one in all_used if np.any(own == number))
        lacking = self._lacking(name, action, rows) if np.any(np.isnan(number)) else None
        remarks = self._about_class(rows)
        conditions: tuple[str, ...] = ()
        if len(species) > 1 and not lacking:
            remarks += (f"{property_label(name, action)} goes by the species, and the least favourable is taken",)
        if OTHER_SPECIES not in species and not self.targets.species:
            conditions = (f"The boards are of {' or '.join(species)}",)
        return Value(number, tuple(used), lacking, conditions, remarks, about=(name,))

    def _species(self, rows: list[PropertyFact]) -> list[str]:
        if not named_species(rows):
            return [OTHER_SPECIES]
        made_of = next((row.text or "" for row in self.rows("species")), "")
        return [self.targets.species] if self.targets.species else possible_species(rows, made_of)

    def _for_rows(self, rows: list[PropertyFact], stack: Stack | None) -> tuple[Array | float, list[Used]]:
        """A later row replaces an earlier one where it applies."""
        number: Array | float = math.nan
        used: list[Used] = []
        for row in rows:
            applies = self._applies(split_species(row.condition)[1], stack)
            own = (by_formula(row, stack) if stack else math.nan) if row.formula else self._number(row)
            if own is not None and np.any(applies):
                number = np.where(applies, own, number) if isinstance(applies, np.ndarray) else own
                used.append(Used(self._describe(row, own), row))
        return number, used

    def _about_class(self, rows: list[PropertyFact]) -> tuple[str, ...]:
        wanted = self.targets.strength_class
        any_class = any(not row.strength_class and referred_value(row, wanted) for row in rows)
        if any_class and wanted != DEFAULT_CLASS and not self.rule("strength_classes"):
            return (self.not_found("list of strength classes", f"the maker must confirm {wanted}"),)
        return ()

    def _applies(self, condition: str | None, stack: Stack | None) -> Any:
        if condition is None or holds_for_element(condition, self.targets.element):
            return True
        if stack and condition.startswith(CROSS_LAYER):
            return holds(condition, CROSS_LAYER, stack.cross_layers_mm[1])
        return holds(condition, MEMBER_WIDTH, self.member_width_mm)

    def _number(self, row: PropertyFact) -> float | None:
        spec = PROPERTIES[row.property]
        end = row.value_max if spec.better < 0 or spec.topic == "panel" else row.value_min
        if row.status == "declared":
            return end
        made, wanted = self.rule("strength_classes"), self.targets.strength_class
        return None if made and wanted not in (made.text or "").split() else referred_value(row, wanted)

    def _describe(self, row: PropertyFact, number: Array | float) -> str:
        spec = PROPERTIES[row.property]
        if row.formula:
            layer = "cross layer" if row.formula_layer == "cross" else "layer"
            case = f" ({row.condition})" if row.condition else ""
            return f"{spec.symbol or spec.label} = {row.text} {spec.unit}{case}, with the least favourable {layer}"
        text = f"{spec.symbol or spec.label} = {show(number)} {spec.unit or ''}".strip()
        if row.status == "by_reference":
            return f"{text}, from EN 338:2016 for {self.targets.strength_class}, to which the assessment refers"
        if row.condition:
            return f"{text} ({row.condition})"
        ranged = spec.better and row.value_min != row.value_max
        return f"{text}, the unfavourable end of {property_value(row)}" if ranged else text

    def _lacking(self, name: str, action: str | None, rows: list[PropertyFact]) -> str:
        label = property_label(name, action)
        if any(row.status == "not_assessed" for row in rows):
            return f"{label} is not assessed in {self.document.document_id}."
        if formula := next((row.text for row in rows if row.formula), None):
            return f"{label} is {formula} in {self.document.document_id}, which gives no usable value for this case."
        if (named := named_species(rows)) and OTHER_SPECIES not in named:
            return f"{label} is given only for {' and '.join(named)} in {self.document.document_id}. Name the species."
        other = any(row.property == name for row in self.facts.properties)
        case = f" for {self.targets.strength_class} and this case" if other else ""
        return f"{label} was not found in {self.document.document_id}{case}."

    def k_def(self) -> Value:
        targets = self.targets
        if targets.k_def is not None:
            return Value(targets.k_def)
        for row in self.rows("k_def") if targets.declared_factors else ():
            if row.text == AS_GLULAM:
                number = _GLULAM_K_DEF[targets.service_class]
                return Value(number, (Used(f"k_def = {number:g}, as for glued laminated timber", row),))
            if row.value_max is not None and not row.condition:
                return self.value("k_def")
        usual = _DEFAULT_K_DEF[targets.service_class]
        missed = targets.declared_factors and not self.rows("k_def")
        return Value(usual, remarks=(self.not_found("k_def", f"{usual:g} is used"),) * missed)
