"""Fire, by the reduced cross-section."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from . import loads
from .check import INFO, NOT_ASSESSED, PASS, Case, Check, exceeds, pick, ratio_check
from .exposure import Exposure, exposure, floor_layer, handbook_layer, wall_layer
from .floor import total_load
from .product import Used, Value
from .section import Array
from .system_factor import bending_factor, layer_factor
from .targets import fire_rating
from .wall import Material, Strip, column, column_working

_BASIS = "EN 1995-1-2, 4.2.2"
_BURNT_THROUGH = "No longitudinal layer is left."
_TAPE = "Joints must be sealed with tape"


def fire_checks(case: Case) -> Iterator[Check]:
    targets, fire = case.product.targets, exposure(case)
    criteria, minutes = fire_rating(targets.fire or "")
    yield _char_depth(fire, minutes)

    checks = _load_bearing(fire)
    if criteria == "R":
        checks[0].more = lambda i: " R covers the load-bearing capacity only."
    yield from checks

    for letter, name in (("E", "fire_integrity"), ("I", "fire_insulation")):
        if letter in criteria:
            yield _separating(fire, name)


def _load_bearing(fire: Exposure) -> list[Check]:
    targets = fire.case.product.targets
    if targets.plain_span:
        return [_wall(fire) if targets.element == "wall" else _floor(fire)]
    from .continuous.fire import residual_checks

    return list(residual_checks(fire))


def _char_depth(fire: Exposure, minutes: int) -> Check:
    def working(i: int) -> str:
        opposite = "" if fire.opposite is None else f". The other face chars by {fire.opposite[i]:.1f} mm"
        edges = "" if fire.edge_depth is None else f". Each edge chars by {fire.edge_depth[i]:.2f} mm"
        return f"After {minutes} min. {fire.working}{opposite}{edges}"

    basis, nothing = "The assessment's rates; layers fall off at every glue line", fire.case.spread(np.nan)
    verdict = np.where(np.isnan(fire.depth), NOT_ASSESSED, INFO)
    return Check("char_depth", "mm", basis, fire.depth, nothing, nothing, working, (fire.char,), verdict)


def on_residual(check: Check, fire: Exposure, zero_strength: Array) -> Check:
    """The check, opened by what is left of the section. It fails where nothing is."""
    start, end, share = fire.start(zero_strength), fire.residual(zero_strength), fire.width_share(zero_strength)
    burnt = (share == 0) | (end <= start)
    if fire.opposite is not None:
        burnt |= fire.case.layers_between(start, end) == 0
        burnt &= ~np.isnan(fire.depth)

    def working(i: int) -> str:
        sides = "" if fire.opposite is None else " on each face"
        width = f", on a width of {share[i] * fire.case.product.member_width_mm:.0f} mm" if share[i] < 1 else ""
        return (
            f"Char {fire.depth[i]:.1f} mm and a zero-strength layer of {zero_strength[i]:.1f} mm{sides} leave "
            f"{max(end[i] - start[i], 0):.1f} mm{width}. {_BURNT_THROUGH if burnt[i] else check.working(i)}"
        )

    utilisation = np.where(burnt, np.inf, check.utilisation)
    return replace(check, utilisation=utilisation, working=working, values=(fire.char, fire.edges, *check.values))


def thin_layer_remarks(case: Case, check: Check, utilisation: Callable[[Array], Array]) -> Callable[[int], list[str]]:
    """Warns of a floor that passes only with its thin zero-strength layer. `utilisation` takes another layer."""
    thin, thick = floor_layer(case), handbook_layer(case)
    with_thick = cache(lambda: utilisation(thick))

    def remarks(i: int) -> list[str]:
        if check.status[i] != PASS or not exceeds(with_thick()[i]):
            return []
        return [
            f"Passes in fire only with a zero-strength layer of {thin[i]:g} mm, and would fail with the "
            "CLT Handbook's h/6 + 2.5 mm"
        ]

    return remarks


def _floor(fire: Exposure) -> Check:
    check = _bending(fire, floor_layer(fire.case))
    check.remarks = thin_layer_remarks(fire.case, check, lambda layer: _bending(fire, layer).utilisation)
    return check


def _bending(fire: Exposure, zero_strength: Array) -> Check:
    case, product, targets = fire.case, fire.case.product, fire.case.product.targets
    combination = max(loads.in_fire(targets), key=lambda c: c.imposed + c.wind)
    moment = total_load(case, combination) * case.length**2 / 8
    cuts = fire.cuts(zero_strength)
    moduli = [case.cut(cut).w for cut in cuts]
    choice = np.argmax(moduli, axis=0)
    modulus, kept = fire.width_share(zero_strength) * pick(moduli, choice), pick(cuts, choice)
    f_m, k_sys = product.value("f_m_k", "perpendicular"), bending_factor(product, in_fire=True)

    def working(i: int) -> str:
        reduced = f", times k_sys = {k_sys.number:g}" if k_sys.number != 1 else ""
        return (
            f"q = {combination}; M = {moment[i] / 1e6:.2f} kNm; W_ef = {modulus[i] / 1e3:.0f} cm³ of the top "
            f"{kept[i]:.1f} mm; limit k_fi·f_m,k with k_fi = {targets.k_fi:g}{reduced}."
        )

    limit, values = targets.k_fi * k_sys.number * f_m.number, (f_m, k_sys, case.e_0, case.g_r)
    basis = f"{_BASIS}, fire on one side"
    check = ratio_check(case, "fire_bending", "N/mm²", basis, moment / modulus, limit, working, values)
    return on_residual(check, fire, zero_strength)


def _wall(fire: Exposure) -> Check:
    """Where the two faces' heated zones meet, only the assessment's own rule can give a pass."""
    product, zero_strength, meet = fire.case.product, wall_layer(fire.case), fire.zones_meet
    if fire.opposite is None:
        return _buckling(fire, zero_strength)
    rule = product.rule("temperatures_add")
    if rule and fire.heated:
        # Strength falls ever more slowly with temperature, so two added profiles cost at most their two losses.
        check = _buckling(fire, np.where(meet, np.maximum(zero_strength, fire.heated.lost_mm), zero_strength))
        own, heated = check.used, fire.heated.used
        check.used = lambda i: [*own(i), heated, *[Used.of(rule)] * bool(meet[i])]
        return check

    check = _buckling(fire, zero_strength)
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


def _buckling(fire: Exposure, zero_strength: Array) -> Check:
    case, product = fire.case, fire.case.product
    combinations, material = loads.in_fire(product.targets), Material.of(case, in_fire=True)
    share, two_sides = fire.width_share(zero_strength), fire.opposite is not None
    bounds = [(start, end) for start in fire.starts(zero_strength) for end in fire.cuts(zero_strength)]
    strips = [
        Strip(case.cut(end, start if two_sides else None), case.layers_between(start, end), share)
        for start, end in bounds
    ]
    options = [column(material, strip, combinations) for strip in strips]
    choice = np.argmin(np.nan_to_num([option.utilisation for option in options], nan=np.inf), axis=0)

    def working(i: int) -> str:
        start, end = bounds[choice[i]]
        part = f"from {start[i]:.1f} to {end[i]:.1f} mm" if two_sides else f"on the first {end[i]:.1f} mm"
        opening = column_working(options[choice[i]], combinations, i)
        return f"{opening}, {part}, with the moment N·e from the moved centroid."

    def remarks(i: int) -> list[str]:
        if strips[choice[i]].layers[i] == 1 and not product.rule("system_factor_by_layers"):
            return [product.not_found("system factor for the one layer that the fire leaves", "none is taken")]
        return []

    check = Check(
        "fire_buckling",
        "N/mm²",
        f"{_BASIS}, fire on {'both sides' if two_sides else 'one side'}; EN 1995-1-1, 6.3.2",
        pick([option.stress for option in options], choice),
        pick([option.resistance for option in options], choice),
        pick([option.utilisation for option in options], choice),
        working,
        material.values,
        used=lambda i: layer_factor(product, strips[0].layers).used if options[choice[i]].k_sys[i] != 1 else (),
        remarks=remarks,
    )
    return on_residual(check, fire, zero_strength)


def _separating(fire: Exposure, name: str) -> Check:
    """The char line must stay a margin short of the glue line behind the unexposed cover layer.

    An element separates while one face burns. If either may, the worse counts.
    """
    case, stack = fire.case, fire.case.stack
    margin = case.product.value("integrity_margin")
    if margin.lacking:
        margin = replace(
            margin, lacking=f"{case.product.document.document_id} has no rule for integrity and insulation."
        )
    depth, cover = fire.depth, stack.layers[0]
    if fire.opposite is not None:
        other_is_worse = fire.opposite + stack.upwards[0] > depth + cover
        depth, cover = np.where(other_is_worse, (fire.opposite, stack.upwards[0]), (depth, cover))

    def working(i: int) -> str:
        return (
            f"With fire on one face, the char depth must stay below {stack.thickness[i]:g} − {cover[i]:g} "
            f"(cover layer) − {margin.number:g} mm."
        )

    # The rule asks for more than the margin, so a char line exactly at it fails.
    room = (stack.thickness - cover - margin.number - 1e-4).clip(1e-4)
    check = ratio_check(case, name, "mm", "The assessment's own rule", depth, room, working, (fire.char, margin))
    if not (margin.lacking or fire.char.lacking):
        _add_joints(check, fire)
    return check


def _add_joints(check: Check, fire: Exposure) -> None:
    """Joints need tape, unless the assessment says when they do without."""
    product, heated = fire.case.product, fire.heated
    rule = product.rule("untaped_joints")
    if not (rule and heated):
        check.conditions = lambda i: [_TAPE]
        check.remarks = lambda i: [product.not_found("rule for joints without tape", "tape is asked for")]
        return

    def conditions(i: int) -> list[str]:
        step, face = (check.demand[i] + heated.behind_char_mm(rule[part]) for part in ("step", "face"))
        if max(step, face) >= fire.case.stack.thickness[i]:
            return [_TAPE]
        return [
            f"{_TAPE}, unless step and corner joints are screwed at {rule['spacing']:g} mm or closer and a step's "
            f"contact face lies at least {step:.1f} mm from the fire side"
        ]

    check.conditions, check.used = conditions, lambda i: [Used.of(rule), heated.used]
