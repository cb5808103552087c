"""Characteristic values of one fastener: embedment, withdrawal and the effective number, each with its limits."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from cltbase.model.facts import show
from cltbase.model.records import Fact, Facts, Rule

from .distances import Admission, admission, awaited_for, fastener_rules

_UNITS = {"embedment": "N/mm²", "withdrawal": "N", "n_ef": "·n", "density": "kg/m³"}
_USABLE = ("declared", "by_reference")
# EN 1995-1-1, 8.5 and 8.6, which the assessments' formulas amend, end here.
_THICKEST_MM = 30.0
_EMBEDMENT = ("embedment_by_angle", "embedment_linear", "embedment_power")
_BY_LAYER = ("withdrawal_by_layer", "withdrawal_by_layer_k_d")
_WITHDRAWAL = ("withdrawal_of_nail", "withdrawal_of_nail_k_d", "withdrawal_of_screw_k_d", *_BY_LAYER)
_WITH_K_D = ("withdrawal_of_nail_k_d", "withdrawal_of_screw_k_d", "withdrawal_by_layer_k_d")
_GIVE_F_AX = "give f_ax from the screw's own assessment"
# The rules that are conditions of a lateral and of an axial value.
_DEPTHS = ("axial_penetration", "axial_penetration_by_layer")
_LATERAL = ("lateral_penetration", "splitting", "short_term_in_end_grain")
_AXIAL = (
    "profiled_only",
    "axial_count",
    "axial_diameter",
    *_DEPTHS,
    "axial_layers",
    "axial_angle",
    "axial_angle_by_reference",
    "within_one_layer",
    "nail_parameter",
    "nail_parameter_by_density",
    "nail_head_by_density",
    "short_term_in_end_grain",
)


@dataclass(frozen=True, kw_only=True)
class Fastening:
    """Lengths in mm. `angle` is to the grain: the force's for embedment, and the screw's own for withdrawal."""

    fastener: str
    diameter: float
    face: str = "wide"
    angle: float | None = None
    penetration: float | None = None
    f_ax: float | None = None
    cover: float | None = None
    count: float | None = None


@dataclass(frozen=True)
class Characteristic:
    """`rule` is the formula, or why there is no value."""

    quantity: str
    status: str
    value: float | None = None
    unit: str | None = None
    rule: str | None = None
    fact: Fact | None = None
    conditions: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()


def characteristics(facts: Facts, given: Fastening) -> Iterator[Characteristic]:
    if reason := awaited_for(facts, given.fastener):
        yield from (Characteristic(quantity, "not_assessed", rule=reason) for quantity in _UNITS)
        return
    rules = fastener_rules(facts, given.fastener, given.face)
    lateral = admission(facts, given.fastener, given.diameter, given.face)
    if lateral.barred_by:
        barred = Characteristic("embedment", "not_permitted", rule=lateral.why, fact=lateral.barred_by)
        embedment, number = barred, replace(barred, quantity="n_ef")
    else:
        embedment = _within_limits(_embedment(rules, given), rules, lateral, given)
        number = _with_conditions(_effective_number(rules, given), lateral.conditions)
    yield from _with_reduction(embedment, rules)
    if (rule := rules.get("density_through_layers")) and embedment.status in _USABLE:
        through = f"The {given.fastener} passes through the {rule['layers']:g} outer layers; else the cover's ρ_k holds"
        yield _with_conditions(_declared("density", rule, rule["density"]), (through,))

    if given.fastener in ("nail", "screw"):
        axial = admission(facts, given.fastener, given.diameter, given.face, axial=True)
        barred = Characteristic("withdrawal", "not_permitted", rule=axial.why, fact=axial.barred_by)
        withdrawal = barred if axial.barred_by else _with_conditions(_withdrawal(rules, axial, given), _sizes(axial))
        yield from _with_reduction(withdrawal, rules)
    yield number


def _sentence(rule: Rule) -> str:
    return rule.wording if rule.wording.startswith("d ") else rule.wording[0].upper() + rule.wording[1:]


def _stated(rules: dict[str, Rule], names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(_sentence(rules[name]) for name in names if name in rules)


def _sizes(admitted: Admission) -> tuple[str, ...]:
    return tuple(f"{size.quantity.capitalize()}: {show(size.mm)} mm" for size in admitted.sizes)


def _first(rules: dict[str, Rule], names: tuple[str, ...]) -> Rule | None:
    return next((rules[name] for name in names if name in rules), None)


def _with_conditions(found: Characteristic, conditions: tuple[str, ...]) -> Characteristic:
    return replace(found, conditions=found.conditions + conditions) if found.status in _USABLE else found


def _referred(quantity: str, rules: dict[str, Rule]) -> Characteristic:
    rule = rules.get(f"{quantity}_by_reference")
    if not rule:
        return Characteristic(quantity, "not_found")
    return Characteristic(quantity, "by_reference", rule=rule.wording, fact=rule)


def _declared(quantity: str, rule: Rule, value: float | None, detail: str = "") -> Characteristic:
    return Characteristic(quantity, "declared", value, _UNITS[quantity], f"{rule.wording}{detail}", rule)


def _with_reduction(found: Characteristic, rules: dict[str, Rule]) -> Iterator[Characteristic]:
    """A value that is only referred to cannot be reduced here, so the factor gets a row of its own."""
    rule = rules.get(f"{found.quantity}_reduction")
    if not rule or found.status not in _USABLE:
        yield found
        return
    factor = 1 - rule["percent"] / 100
    yield _with_conditions(found, (f"In {rule.text}, the value is multiplied by {factor:g}",))
    yield Characteristic(f"{found.quantity}_factor", "declared", factor, None, rule.wording, rule)


def _embedment(rules: dict[str, Rule], given: Fastening) -> Characteristic:
    rule, d, detail = _first(rules, _EMBEDMENT), given.diameter, ""
    if not rule:
        return _referred("embedment", rules)
    if d > _THICKEST_MM:
        return Characteristic("embedment", "not_assessed", rule=f"EN 1995-1-1 ends at d = {_THICKEST_MM:g} mm")
    if rule.rule == "embedment_power":
        value = rule["factor"] / d ** rule["power"]
    else:
        value = rule["factor"] * (1 - rule["slope"] * d)
    if rule.rule == "embedment_by_angle":
        sine = math.sin(math.radians(given.angle or 0))
        value /= 1 + (rule["across"] - 1) * sine**2
        detail = f", with the force at {given.angle or 0:g}° to the cover's grain"
    return _declared("embedment", rule, round(value, 3), detail)


def _least_depths(admitted: Admission) -> list[tuple[float, Fact | None]]:
    return [(size.mm or 0, size.fact) for size in admitted.sizes if size.quantity == "least penetration"]


def _too_short(quantity: str, given: Fastening, admitted: Admission, rule: Rule | None) -> Characteristic | None:
    """Against the deeper of the table's least penetration and a rule's."""
    depths = _least_depths(admitted) + ([(rule["multiple"] * given.diameter, rule)] if rule else [])
    least_mm, fact = max(depths, key=lambda depth: depth[0], default=(0, None))
    if given.penetration is None or given.penetration >= least_mm:
        return None
    return Characteristic(quantity, "not_permitted", rule=f"needs a penetration of {show(least_mm)} mm", fact=fact)


def _within_limits(
    found: Characteristic, rules: dict[str, Rule], lateral: Admission, given: Fastening
) -> Characteristic:
    """An embedment strength with the least sizes that it needs, unless the penetration falls short."""
    short = _too_short(found.quantity, given, lateral, rules.get("lateral_penetration"))
    return short or _with_conditions(found, (*lateral.conditions, *_sizes(lateral), *_stated(rules, _LATERAL)))


def _withdrawal(rules: dict[str, Rule], axial: Admission, given: Fastening) -> Characteristic:
    depth, steepness = _first(rules, _DEPTHS), rules.get("axial_angle")
    if short := _too_short("withdrawal", given, axial, depth):
        return short
    if steepness and _to_grain(given) < steepness["angle"]:
        why = f"needs {steepness['angle']:g}° to the grain" + ("; give the angle" if given.angle is None else "")
        return Characteristic("withdrawal", "not_permitted", rule=why, fact=steepness)
    rule = (given.f_ax and _first(rules, _BY_LAYER)) or _first(rules, _WITHDRAWAL)
    if not rule:
        return _with_conditions(_referred("withdrawal", rules), _stated(rules, _AXIAL))
    found = _by_formula(rule, rules.get("k_d"), given)
    if rule.rule == "withdrawal_of_screw_k_d" and (limits := rules.get("short_form_limits")):
        found = _within_short_form(found, rules, limits, given)
    elif not (depth or "axial_layers" in rules or _least_depths(axial)):
        found = replace(found, remarks=("No least penetration was found in the assessment",))
    return _with_conditions(found, _stated(rules, _AXIAL))


def _within_short_form(found: Characteristic, rules: dict[str, Rule], limits: Rule, given: Fastening) -> Characteristic:
    """A screw that is too short for it may still be worked out by its own assessment."""
    least_mm = limits["multiple"] * given.diameter
    if given.penetration is None or given.penetration >= least_mm:
        return _with_conditions(found, (_sentence(limits),))
    why = f"the short form needs a penetration of {show(least_mm)} mm"
    if _first(rules, _BY_LAYER):
        return Characteristic("withdrawal", "by_reference", rule=f"{why}; {_GIVE_F_AX}", fact=limits)
    return Characteristic("withdrawal", "not_permitted", rule=why, fact=limits)


def _to_grain(given: Fastening) -> float:
    """From 0 to 90°. Unless given, a screw stands upright in the wide face, and meets end grain in the narrow."""
    if given.angle is None:
        return 90 if given.face == "wide" else 0
    return min(given.angle % 180, -given.angle % 180)


def _by_formula(rule: Rule, thin: Rule | None, given: Fastening) -> Characteristic:
    d, length, k_d, detail = given.diameter, given.penetration, 1.0, ""
    if rule.rule in _WITH_K_D:
        if not thin:
            why = f"{rule.wording}, but no definition of k_d was found"
            return Characteristic("withdrawal", "not_assessed", rule=why, fact=rule)
        k_d = thin["factor"] if d < thin["d"] else 1.0
        detail = f", with k_d = {k_d:g}"
    if rule.rule in _BY_LAYER and not given.f_ax:
        why = f"{rule.wording}; {_GIVE_F_AX}"
        return Characteristic("withdrawal", "by_reference", rule=why, fact=rule)
    if length is None:
        return _declared("withdrawal", rule, None, "; give the penetration")

    if rule.rule in _BY_LAYER:
        value = (given.f_ax or 0) * length * d
        detail += f", with f_ax = {given.f_ax:g} N/mm² in every layer"
        detail += " and F_ax,i,Rk = f_ax·l_ef,i·d" if rule.rule == "withdrawal_by_layer_k_d" else ""
    elif rule.rule == "withdrawal_of_screw_k_d":
        cosine = math.cos(math.radians(_to_grain(given)))
        value = rule["factor"] * d ** rule["power"] * length ** rule["length_power"]
        value /= 1 + (rule["along"] - 1) * cosine**2
        detail += f" and the screw at {_to_grain(given):g}° to the grain"
    else:
        value = rule["factor"] * d ** rule["power"] * length
    return _declared("withdrawal", rule, round(k_d * value, 1), detail)


def _effective_number(rules: dict[str, Rule], given: Fastening) -> Characteristic:
    """As a share of n, or as a number where the count is given."""
    by_cover, by_diameter = rules.get("n_ef_by_cover"), rules.get("n_ef_by_diameter")
    rule, conditions = rules.get("n_ef_full"), []
    if by_diameter and given.diameter >= by_diameter["d"]:
        rule = by_diameter
    elif by_cover and (given.cover or 0) <= by_cover["thickness"]:
        rule, conditions = by_cover, [f"The outer layer is at most {by_cover['thickness']:g} mm thick"]
    if not rule:
        return _referred("n_ef", rules)
    found = replace(_declared("n_ef", rule, 1.0), conditions=tuple(conditions))
    return replace(found, value=given.count, unit=None) if given.count else found
