"""A wall: a strip that is pinned at both ends, and buckles under its load and the wind."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial

import numpy as np

from .. import loads
from ..check import PASS, Case, Check, exceeds, pick, worst
from ..checks.bearing import bearing_check, wall_contact_mm
from ..checks.buckling import Material, WallStrip, buckling, buckling_working
from ..checks.overturning import overturning_checks
from ..checks.shear import wall_shear_checks
from ..checks.system_factor import layer_factor
from ..element_kind import PANEL_TARGETS, ElementKind
from ..fire.exposure import Exposure
from ..fire.residual import BASIS, in_compression, on_residual
from ..loads import Combination
from ..product import Value
from ..section import WIDTH, Array
from ..targets import Targets

# E_0.05 over E_mean of sawn softwood in EN 338: the low end of what a panel without a declared ratio may have.
_SAWN_RATIO = 2 / 3


def _checks(case: Case) -> Iterator[Check]:
    targets = case.product.targets
    combinations = loads.ultimate(targets)
    yield _buckling(case, combinations)
    if targets.bearing:
        yield _bearing(case, combinations)
    if targets.shear:
        yield from wall_shear_checks(case)
    if targets.wall_length:
        yield from overturning_checks(case, 1000 * targets.wall_length)


def _buckling(case: Case, combinations: list[Combination]) -> Check:
    section, material = case.section, Material.of(case, in_fire=False)
    strip = WallStrip(section, case.stack.along.sum(axis=0))
    result, e = buckling(material, strip, combinations), case.product.targets.eccentricity
    eccentric = f"; M = N·e + q·H²/8 with e = {e:g} mm" if e else ""

    def working(i: int) -> str:
        return (
            f"{buckling_working(result, combinations, i)}; k_mod = {combinations[int(result.choice[i])].k_mod:g}, "
            f"i = √(I_ef/A_net) = {math.sqrt(section.i[i] / section.area[i]):.1f} mm{eccentric}"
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


def _fire_buckling(fire: Exposure, zero_strength: Array) -> Check:
    case, product = fire.case, fire.case.product
    combinations, material = loads.in_fire(product.targets), Material.of(case, in_fire=True)
    eccentric = f" and the load's own {product.targets.eccentricity:g} mm" if product.targets.eccentricity else ""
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
        return f"{opening}, {part}, with the moment N·e from the moved centroid{eccentric}."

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
    loaded = {"bending": targets.wind or targets.fire or targets.eccentricity, "shear": targets.wind or targets.shear}
    return {"stiffness", "bearing", "compression", "buckling", *(topic for topic in loaded if loaded[topic])}


def _assumptions(targets: Targets) -> list[str]:
    where = f"{targets.eccentricity:g} mm off" if targets.eccentricity else "at"
    found = [f"A 1 m strip, pinned at both ends and loaded {where} its centroid, with its cover layers upright."]
    if targets.wall_length:
        found.append("For overturning, all shear acts at the top of this wall, and no moment comes from storeys above.")
    return [*found, "Method: gamma method."]


def _not_checked(case: Case, checked: set[str]) -> list[str]:
    product, unchecked = case.product, ["openings", "deflection", "connections"]
    if product.targets.shear and "overturning" not in checked:
        unchecked.insert(0, "overturning")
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
    own_targets=("height", "shear", "wall_length", "eccentricity", "fire_sides", *PANEL_TARGETS),
    upright=True,
    chars_as="wall",
    checks=_checks,
    checks_in_fire=lambda fire: [in_compression(fire, partial(_fire_buckling, fire))],
    topics=_topics,
    assumptions=_assumptions,
    not_checked=_not_checked,
    remarks=_remarks,
)
