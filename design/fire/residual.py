"""Checks on what a fire leaves of a section, by the reduced cross-section method."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from ..check import PASS, Case, Check, exceeds
from ..section import Array
from .exposure import Exposure, floor_layer, handbook_layer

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
