"""Checks on what a fire leaves of a section, by the reduced cross-section method."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..check import Check, exceeds
from ..product import Used, Value
from ..section import Array
from .exposure import Exposure
from .zero_strength import layer_remarks, zero_strength_layer

BASIS = "EN 1995-1-2, 4.2.2"
_BURNT_THROUGH = "No longitudinal layer is left."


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


def in_compression(fire: Exposure, check_with: Callable[[Array], Check]) -> Check:
    """A check of an upright element, which `check_with` makes for a zero-strength layer."""
    check = _with_heated_zones(fire, check_with)
    own, doubts = check.remarks, layer_remarks(fire.case, "wall", check, lambda layer: check_with(layer).utilisation)
    check.remarks = lambda i: [*own(i), *doubts(i)]
    return check


def _with_heated_zones(fire: Exposure, check_with: Callable[[Array], Check]) -> Check:
    """Where the two faces' heated zones meet, only the assessment's own rule can give a pass."""
    product, heated, meet = fire.case.product, fire.burning.heated, fire.zones_meet
    zero_strength = zero_strength_layer(fire.case, "wall")
    if fire.opposite is None:
        return check_with(zero_strength)
    rule = product.rule("temperatures_add")
    if rule and heated:
        # Strength falls ever more slowly with temperature, so two added profiles cost at most their two losses.
        check = check_with(np.where(meet, np.maximum(zero_strength, heated.lost_mm), zero_strength))
        own = check.used
        check.used = lambda i: [*own(i), heated.used, *([Used.of(rule)] if meet[i] else [])]
        return check

    check = check_with(zero_strength)
    unknown = meet & ~exceeds(check.utilisation)
    uncovered = (
        f"The heated zones, {fire.heated_mm:g} mm behind each char line, meet, and no rule for that was found in "
        f"{product.document.document_id}{' for this cladding' if rule and product.targets.cladding else ''}."
    )
    assumed = product.not_found("depth of the heated zone", f"{fire.heated_mm:g} mm is assumed")
    zone = Value(fire.heated_mm, (heated.used,)) if heated else Value(fire.heated_mm, remarks=(assumed,))
    return replace(
        check,
        utilisation=np.where(unknown, np.nan, check.utilisation),
        working=lambda i: uncovered if unknown[i] else check.working(i),
        values=(*check.values, zone),
    )
