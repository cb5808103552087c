"""Build-ups by their sound values, and fastener distances in millimetres."""

import math
import re
from dataclasses import dataclass

from cltbase.model.conditions import DIAMETER, holds
from cltbase.model.facts import key_of, place, show, spacing_formula, value_of
from cltbase.model.records import Fact, Facts, Finding, SoundExample, SoundLayer, Spacing
from cltbase.model.tables import DISTANCES

# Battens and studs fill a small and unstated share of their layer.
_FRAMING = re.compile(r"(?i)batten|stud|joist|rafter|latt(e|ung)|ständer|sparren")
_LIMITS = {
    "diameter": "diameter", "panel_thickness": "panel thickness", "layer_thickness": "layer thickness",
    "penetration": "penetration",
}  # fmt: skip


@dataclass(frozen=True)
class BuildUp:
    """A sound example with its layers."""

    example: SoundExample
    layers: tuple[SoundLayer, ...]

    @property
    def name(self) -> str:
        return key_of(self.example)

    @property
    def layers_text(self) -> str | None:
        texts = [f"{show(x.thickness_mm)} mm {x.material}" if x.thickness_mm else x.material for x in self.layers]
        return "; ".join(texts) or None

    @property
    def levels(self) -> dict[str, float]:
        """The sound values that it has, by the name of their target."""
        r_w, c_tr = self.example.r_w, self.example.c_tr
        found = {"rw": r_w, "rw_ctr": None if r_w is None or c_tr is None else r_w + c_tr, "lnw": self.example.l_n_w}
        return {name: level for name, level in found.items() if level is not None}

    @property
    def added_kg_m2(self) -> float:
        """The known weight of the layers other than the panel."""
        solid = [layer for layer in self.layers if not layer.is_clt and not _FRAMING.search(layer.material)]
        return round(sum((layer.thickness_mm or 0) * (layer.density or 0) for layer in solid) / 1000, 1)

    @property
    def total_thickness_mm(self) -> float:
        return sum(layer.thickness_mm or 0 for layer in self.layers) or self.example.clt_thickness_mm

    def shortfall(self, wanted: dict[str, float]) -> float:
        """By how many dB it misses the worst of the targets. A value that it lacks meets no target."""
        if not wanted.keys() <= (levels := self.levels).keys():
            return math.inf
        return max([0, *((levels[name] - dB) * (1 if name == "lnw" else -1) for name, dB in wanted.items())])


@dataclass(frozen=True)
class Distance:
    """A least distance or a limit of one fastener, and the fact that gives it."""

    quantity: str
    status: str
    mm: float | None = None
    rule: str | None = None
    fact: Fact | None = None


def build_ups(facts: Facts) -> list[BuildUp]:
    layers: dict[str, list[SoundLayer]] = {}
    for layer in sorted(facts.sound_layers, key=lambda row: row.position):
        layers.setdefault(layer.example, []).append(layer)
    return [BuildUp(example, tuple(layers.get(key_of(example), ()))) for example in facts.sound_examples]


def held_back(facts: Facts, subjects: set[str]) -> list[Finding]:
    """The open findings that keep a row out of these tables, or a value out of these properties."""

    def concerns(name: str) -> bool:
        # A dropped fact is named by its table and its key: "properties:f_r_k_perpendicular".
        table, _, key = name.partition(":")
        return table in subjects or (table == "properties" and key.startswith(tuple(subjects)))

    withholding = [row for row in facts.findings if row.severity != "warning" and not row.accepted]
    return [row for row in withholding if any(map(concerns, (row.could_hold or "").split()))]


def held_back_text(row: Finding) -> str:
    where = f" ({place(row.source)})" if place(row.source) else ""
    return f"A held-back row could change this{where}: {row.message.rstrip('.').replace('. ', ' – ')}"


def spacing_factor(row: Spacing, angle_degrees: float) -> float:
    cos, sin = (abs(function(math.radians(angle_degrees))) for function in (math.cos, math.sin))
    return max(row.minimum, row.base + row.cos_factor * cos + row.sin_factor * sin)


def distances(facts: Facts, fastener: str, diameter_mm: float, angle_degrees: float, face: str) -> list[Distance]:
    """Each distance, and each limit that applies to this fastener."""
    limits = {}
    for row in sorted(facts.fastener_limits, key=lambda row: row.face != "any"):
        applies = not row.condition or holds(row.condition, DIAMETER, diameter_mm)
        if row.fastener == fastener and row.face in (face, "any") and applies:
            limits[row.quantity] = row
    barred = limits.get("not_permitted")
    least = limits.get("diameter")
    barred = barred or (least if least and diameter_mm < (least.minimum or 0) else None)
    spacings = {row.distance: row for row in facts.spacings if (row.face, row.fastener) == (face, fastener)}

    found = []
    for name in DISTANCES:
        if barred:
            why = f"needs d ≥ {show(barred.minimum)} mm" if barred.minimum else f"no load in the {face} face"
            found.append(Distance(name, "not_permitted", None, why, barred))
        elif spacing := spacings.get(name):
            length = round(diameter_mm * spacing_factor(spacing, angle_degrees), 1)
            found.append(Distance(name, "declared", length, spacing_formula(spacing), spacing))
        else:
            found.append(Distance(name, "not_found"))
    for name, label in _LIMITS.items():
        if (limit := limits.get(name)) and limit.minimum is not None:
            length = round(limit.minimum * (diameter_mm if limit.unit == "d" else 1), 1)
            found.append(Distance(f"least {label}", "declared", length, value_of(limit), limit))
    return found
