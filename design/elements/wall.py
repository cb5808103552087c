"""A wall: a strip that is pinned at both ends, and buckles under its load and the wind."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from .. import loads
from ..check import PASS, Case, Check, exceeds, pick, worst
from ..checks.bearing import bearing_check, wall_contact_mm
from ..checks.buckling import Material, WallStrip, buckling, buckling_working
from ..checks.shear import wall_shear_checks
from ..checks.system_factor import layer_factor
from ..element_kind import ElementKind
from ..fire.exposure import Exposure, wall_layer
from ..fire.residual import BASIS, on_residual
from ..loads import Combination
from ..product import Used, Value
from ..section import WIDTH, Array
from ..targets import Targets

# E_0.05 over E_mean of sawn softwood in EN 338: the low end of what a panel without a declared ratio may have.
_SAWN_RATIO = 2 / 3
_MODEL = "A 1 m strip, pinned at both ends and loaded at its centroid, with its cover layers upright."


def _checks(case: Case) -> Iterator[Check]:
    targets = case.product.targets
    combinations = loads.ultimate(targets)
    yield _buckling(case, combinations)
    if targets.bearing:
        yield _bearing(case, combinations)
    if targets.shear:
        yield from wall_shear_checks(case)


def _buckling(case: Case, combinations: list[Combination]) -> Check:
    section, material = case.section, Material.of(case, in_fire=False)
    strip = WallStrip(section, case.stack.along.sum(axis=0))
    result = buckling(material, strip, combinations)

    def working(i: int) -> str:
        return (
            f"{buckling_working(result, combinations, i)}; k_mod = {combinations[int(result.choice[i])].k_mod:g}, "
            f"i = √(I_ef/A_net) = {math.sqrt(section.i[i] / section.area[i]):.1f} mm"
        )

    @cache
    def as_sawn_timber() -> Array:
        return buckling(replace(material, e_05=Value(_SAWN_RATIO * case.e_0.number)), strip, combinations).utilisation

    @cache
    def on_a_floor() -> Array:
        return _bearing(case, combinations).utilisation

    def remarks(i: int) -> Iterator[str]:
        if check.status[i] != PASS:
            return
        if material.e_05.remarks and exceeds(as_sawn_timber()[i]):
            yield "With sawn timber's E_0.05, 2/3 of the mean, buckling would fail"
        if not case.product.targets.bearing and exceeds(on_a_floor()[i]):
            yield f"On the edge of a floor of this product, bearing would be utilised to {on_a_floor()[i]:.2f}"

    check = Check(
        "buckling",
        "N/mm²",
        "EN 1995-1-1, 6.3.2, pinned at both ends",
        result.stress,
        result.resistance,
        result.utilisation,
        working,
        material.values,
        used=lambda i: layer_factor(case.product, strip.layers).used if result.k_sys[i] != 1 else (),
        remarks=remarks,
    )
    return check


def _bearing(case: Case, combinations: list[Combination]) -> Check:
    """Of a floor of the same product, at its edge."""
    forces = [WIDTH * combination.vertical(case.permanent, case.product.targets.dead) for combination in combinations]
    choice, force, k_mod = worst(forces, combinations)

    def opening(i: int) -> str:
        return f"On the edge of a floor of this product: N_d = {combinations[choice[i]]}, k_mod = {k_mod[i]:g}"

    return bearing_check(case, force, k_mod, wall_contact_mm(case), opening)


def _in_fire(fire: Exposure) -> Check:
    """Where the two faces' heated zones meet, only the assessment's own rule can give a pass."""
    product, zero_strength, meet = fire.case.product, wall_layer(fire.case), fire.zones_meet
    if fire.opposite is None:
        return _fire_buckling(fire, zero_strength)
    rule = product.rule("temperatures_add")
    if rule and fire.heated:
        # Strength falls ever more slowly with temperature, so two added profiles cost at most their two losses.
        check = _fire_buckling(fire, np.where(meet, np.maximum(zero_strength, fire.heated.lost_mm), zero_strength))
        own, heated = check.used, fire.heated.used
        check.used = lambda i: [*own(i), heated, *[Used.of(rule)] * bool(meet[i])]
        return check

    check = _fire_buckling(fire, zero_strength)
    unknown = meet & ~exceeds(check.utilisation)
    uncovered = (
        f"The heated zones, {fire.heated_mm:g} mm behind each char line, meet, and no rule for that was found in "
        f"{product.document.document_id}."
    )
    assumed = product.not_found("depth of the heated zone", f"{fire.heated_mm:g} mm is assumed")
    zone = Value(fire.heated_mm, (fire.heated.used,)) if fire.heated else Value(fire.heated_mm, remarks=(assumed,))
    return replace(
        check,
        utilisation=np.where(unknown, np.nan, check.utilisation),
        working=lambda i: uncovered if unknown[i] else check.working(i),
        values=(*check.values, zone),
    )


def _fire_buckling(fire: Exposure, zero_strength: Array) -> Check:
    case, product = fire.case, fire.case.product
    combinations, material = loads.in_fire(product.targets), Material.of(case, in_fire=True)
    share, two_sides = fire.width_share(zero_strength), fire.opposite is not None
    bounds = [(start, end) for start in fire.starts(zero_strength) for end in fire.cuts(zero_strength)]
    strips = [
        WallStrip(case.cut(end, start if two_sides else None), case.layers_between(start, end), share)
        for start, end in bounds
    ]
    options = [buckling(material, strip, combinations) for strip in strips]
    choice = np.argmin(np.nan_to_num([option.utilisation for option in options], nan=np.inf), axis=0)

    def working(i: int) -> str:
        start, end = bounds[choice[i]]
        part = f"from {start[i]:.1f} to {end[i]:.1f} mm" if two_sides else f"on the first {end[i]:.1f} mm"
        opening = buckling_working(options[choice[i]], combinations, i)
        return f"{opening}, {part}, with the moment N·e from the moved centroid."

    def remarks(i: int) -> list[str]:
        if strips[choice[i]].layers[i] == 1 and not product.rule("system_factor_by_layers"):
            return [product.not_found("system factor for the one layer that the fire leaves", "none is taken")]
        return []

    check = Check(
        "fire_buckling",
        "N/mm²",
        f"{BASIS}, fire on {'both sides' if two_sides else 'one side'}; EN 1995-1-1, 6.3.2",
        pick([option.stress for option in options], choice),
        pick([option.resistance for option in options], choice),
        pick([option.utilisation for option in options], choice),
        working,
        material.values,
        used=lambda i: layer_factor(product, strips[0].layers).used if options[choice[i]].k_sys[i] != 1 else (),
        remarks=remarks,
    )
    return on_residual(check, fire, zero_strength)


def _topics(targets: Targets) -> set[str]:
    loaded = {"bending": targets.wind or targets.fire, "shear": targets.wind or targets.shear}
    return {"stiffness", "bearing", "compression", "buckling", *(topic for topic in loaded if loaded[topic])}


def _not_checked(case: Case, checked: set[str]) -> list[str]:
    product, unchecked = case.product, ["openings", "deflection", "connections"]
    if product.targets.wind and "combined_shear" not in checked:
        unchecked.append("the wind's rolling shear")
    return unchecked if product.rule("soft_body_impact") else [*unchecked, "soft-body impact"]


def _remarks(case: Case, index: int) -> list[str]:
    rule, layup = case.product.rule("soft_body_impact"), case.candidates[index].layup
    if rule and (len(layup.layers_mm) < rule["layers"] or layup.thickness_mm < rule["thickness"]):
        return [f"Soft-body impact is not covered: it is {rule.wording}"]
    return []


KIND = ElementKind(
    length="height",
    own_targets=("height", "shear", "fire_sides"),
    upright=True,
    chars_as="wall",
    inner_surface_m2k_w=0.13,
    checks=_checks,
    checks_in_fire=lambda fire: [_in_fire(fire)],
    topics=_topics,
    assumptions=lambda targets: [_MODEL, "Method: gamma method."],
    not_checked=_not_checked,
    remarks=_remarks,
)
