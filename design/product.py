"""One issue of a product, as the checks see it: values with their sources, and NaN for what it lacks."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from cltbase.db.compare import for_class, referred_value
from cltbase.model.conditions import CROSS_LAYER, MEMBER_WIDTH, holds
from cltbase.model.facts import cite, is_imported, property_label, property_value, show
from cltbase.model.records import Fact, Facts, PropertyFact
from cltbase.model.registry import PROPERTIES
from cltbase.model.tables import Citation

from .section import Array
from .targets import Targets

_DEFAULT_K_DEF = {"1": 0.8, "2": 1.0}
_GLULAM_K_DEF = {"1": 0.6, "2": 0.8}


@dataclass(frozen=True)
class Used:
    """A value in a check's working: what it is, and the row that it comes from, if any."""

    text: str
    row: Fact | None = None

    def __str__(self) -> str:
        return f"{self.text} [{cite(self.row)}]" if self.row else self.text


@dataclass(frozen=True)
class Value:
    number: Array | float
    used: tuple[Used, ...] = ()
    lacking: str | None = None


def _spot(source: Citation) -> object:
    return source.page, source.line, source.box


class Product:
    def __init__(self, facts: Facts, targets: Targets) -> None:
        self.facts, self.targets = facts, targets
        self.document = facts.document
        self.properties = for_class(facts.properties, targets.strength_class)
        self.warnings = [row for row in facts.findings if row.severity == "warning" and not row.accepted]

    def warnings_about(self, row: Fact) -> list[str]:
        """A warning is about the fact that stands at its place."""
        if row.correction or is_imported(row) or not (row.source.line or row.source.box):
            return []
        here = [w for w in self.warnings if _spot(w.source) == _spot(row.source)]
        return [f"Warning: {warning.message.rstrip('.').replace('. ', ' – ')}" for warning in here]

    def rows(self, name: str, action: str | None = None) -> list[PropertyFact]:
        """A value that names no action holds for both."""
        rows = [row for row in self.properties if row.property == name]
        return [row for row in rows if row.action == action] or [row for row in rows if row.action is None]

    def value(self, name: str, action: str | None = None, cross_layer_mm: Array | None = None) -> Value:
        """Of a range, the unfavourable end. A conditional value, only where its condition is known to hold."""
        rows = self.rows(name, action or PROPERTIES[name].action)
        number: Array | float = math.nan
        used = []
        for row in sorted(rows, key=lambda row: row.condition is not None):
            applies = self._applies(row.condition, cross_layer_mm)
            own = self._number(row)
            if own is not None and np.any(applies):
                number = np.where(applies, own, number) if isinstance(applies, np.ndarray) else own
                used.append(Used(self._describe(row, own), row))
        return Value(number, tuple(used), self._lacking(name, action, rows) if np.any(np.isnan(number)) else None)

    def _applies(self, condition: str | None, cross_layer_mm: Array | None) -> Any:
        if condition is None or f"{self.targets.element}s" in condition.split(" and "):
            return True
        if cross_layer_mm is not None and condition.startswith(CROSS_LAYER):
            return holds(condition, CROSS_LAYER, cross_layer_mm)
        return holds(condition, MEMBER_WIDTH, 1000)

    def _number(self, row: PropertyFact) -> float | None:
        spec = PROPERTIES[row.property]
        end = row.value_max if spec.better < 0 or spec.topic == "panel" else row.value_min
        return end if row.status == "declared" else referred_value(row, self.targets.strength_class)

    def _describe(self, row: PropertyFact, number: float) -> str:
        spec = PROPERTIES[row.property]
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
        other = any(row.property == name for row in self.facts.properties)
        case = f" for {self.targets.strength_class} and this case" if other else ""
        return f"{label} was not found in {self.document.document_id}{case}."

    def k_def(self) -> Value:
        targets = self.targets
        if targets.k_def is not None:
            return Value(targets.k_def)
        for row in self.rows("k_def") if targets.declared_factors else ():
            if "glued laminated" in (row.text or ""):
                number = _GLULAM_K_DEF[targets.service_class]
                return Value(number, (Used(f"k_def = {number:g}, as for glued laminated timber", row),))
            if row.value_max is not None and not row.condition:
                return self.value("k_def")
        return Value(_DEFAULT_K_DEF[targets.service_class])

    def k_sys(self) -> Value:
        """Declared by the member's width, or by the boards in a layer, of which the widest give the fewest."""
        if self.targets.k_sys is not None or not self.targets.declared_factors:
            return Value(self.targets.k_sys or 1.0)
        direct, step = self.value("k_sys"), self.value("k_sys_per_board")
        if not direct.lacking:
            return direct
        widest, caps = (
            [row.value_max for row in self.rows(name) if row.value_max] for name in ("board_width", "k_sys")
        )
        if step.lacking or not widest or not caps:
            return Value(1.0)
        number = min(caps[0], 1 + float(step.number) * (1000 // widest[0]))
        return Value(number, (Used(f"k_sys = {number:g} for {1000 // widest[0]:g} boards", step.used[0].row),))
