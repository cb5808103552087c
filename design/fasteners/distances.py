"""Whether a fastener may carry load in a face, and its least distances in millimetres."""

from dataclasses import dataclass

from cltbase.model.conditions import DIAMETER, holds
from cltbase.model.facts import show, spacing_factor, spacing_formula, value_of
from cltbase.model.findings import awaited, awaited_text
from cltbase.model.records import Fact, Facts, FastenerLimit, Rule
from cltbase.model.tables import DISTANCES

_SIZES = ("panel_thickness", "layer_thickness", "penetration")


@dataclass(frozen=True)
class Distance:
    """A least distance or a limit of one fastener, and the fact that gives it."""

    quantity: str
    status: str
    mm: float | None = None
    rule: str | None = None
    fact: Fact | None = None
    conditions: tuple[str, ...] = ()


@dataclass(frozen=True)
class Admission:
    """Whether a fastener may carry load in a face. `sizes` are the least thicknesses and penetration."""

    barred_by: Fact | None
    why: str | None
    diameter: Distance | None
    sizes: tuple[Distance, ...]
    conditions: tuple[str, ...]


def fastener_rules(facts: Facts, fastener: str, face: str) -> dict[str, Rule]:
    """By kind. A rule for this face goes before one for both."""
    rules = [row for row in facts.rules if fastener in (row.fasteners or "").split() and row.face in (face, None)]
    return {row.rule: row for row in sorted(rules, key=lambda row: row.face is not None)}


def awaited_for(facts: Facts, fastener: str) -> str | None:
    """Why nothing is given for this fastener, if one of its rules, limits or distances awaits review."""
    waiting = [row for row in awaited(facts) if {fastener, "*"} & set(row.subjects[0].split(":")[-1].split("_"))]
    return awaited_text(waiting) if waiting else None


def admission(facts: Facts, fastener: str, diameter_mm: float, face: str, axial: bool = False) -> Admission:
    limits: dict[str, FastenerLimit] = {}
    for row in sorted(facts.fastener_limits, key=lambda row: row.face != "any"):
        applies = not row.condition or holds(row.condition, DIAMETER, diameter_mm)
        if row.fastener == fastener and row.face in (face, "any") and applies:
            limits[row.quantity] = row
    sizes = tuple(_least(limits[name], diameter_mm) for name in _SIZES if name in limits)

    rules = fastener_rules(facts, fastener, face)
    least = _least(limits["diameter"], diameter_mm) if "diameter" in limits else None
    if axial and (rule := rules.get("axial_diameter")):
        least = Distance("least diameter", "declared", rule["d"], rule.wording, rule)
    conditions: tuple[str, ...] = ()
    if least and diameter_mm < (least.mm or 0) and (rule := rules.get("self_tapping_from")):
        least = Distance("least diameter", "declared", rule["d"], f"{show(rule['d'])} mm if self-tapping", rule)
        conditions = (rule.wording.capitalize(),)

    if ban := limits.get("not_permitted"):
        return Admission(ban, f"no load in the {face} face", least, sizes, ())
    if least and diameter_mm < (least.mm or 0):
        return Admission(least.fact, f"needs d ≥ {show(least.mm)} mm", least, sizes, ())
    return Admission(None, None, least, sizes, conditions)


def _least(limit: FastenerLimit, diameter_mm: float) -> Distance:
    length = round((limit.minimum or 0) * (diameter_mm if limit.unit == "d" else 1), 1)
    return Distance(f"least {limit.quantity.replace('_', ' ')}", "declared", length, value_of(limit), limit)


def distances(
    facts: Facts, fastener: str, diameter_mm: float, angle_degrees: float, face: str, axial: bool = False
) -> list[Distance]:
    """Each distance, and each limit that applies to this fastener."""
    if reason := awaited_for(facts, fastener):
        return [Distance(name, "not_assessed", None, reason) for name in DISTANCES]
    admitted, rules = admission(facts, fastener, diameter_mm, face, axial), fastener_rules(facts, fastener, face)
    spacings = {row.distance: row for row in facts.spacings if (row.face, row.fastener) == (face, fastener)}
    kinds = (rules.get("self_tapping_only"), rules.get("profiled_only") if axial else None)
    conditions = (*admitted.conditions, *(rule.wording.capitalize() for rule in kinds if rule))

    def distance(name: str) -> Distance:
        if admitted.barred_by:
            return Distance(name, "not_permitted", None, admitted.why, admitted.barred_by)
        if spacing := spacings.get(name):
            length = round(diameter_mm * spacing_factor(spacing, angle_degrees), 1)
            return Distance(name, "declared", length, spacing_formula(spacing), spacing, conditions)
        if rule := rules.get("spacing_by_reference"):
            return Distance(name, "by_reference", None, rule.text, rule, conditions)
        return Distance(name, "not_found")

    return [*map(distance, DISTANCES), *filter(None, [admitted.diameter]), *admitted.sizes]
