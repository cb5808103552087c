"""The zero-strength layer behind the char, by EN 1995-1-2 and the table of Swedish Wood's CLT Handbook."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ..check import PASS, Case, Check, exceeds
from ..notation import fire_rating
from ..section import Array, Stack

# What the fire side carries: a floor's tension, a floor's compression, or a wall's load.
Stress = Literal["tension", "compression", "wall"]
HANDBOOK = "handbook"
_EUROCODE_MM = 7.0
_TABLE_MINUTES = 120
# The seven-layer row is for panels this thick, of layers no thicker than this on average.
_SEVEN_LAYERS_MM = (105, 175)
_THIN_LAYERS_MM = 25
_LEAST_OF_THICK_LAYERS_MM = 12
# About the seven-layer row's greatest value, which a panel of thicker layers is tried with.
_DEEPEST_MM = {"tension": 32.0, "compression": 32.0, "wall": 33.0}


def _three_layers(h: Array, stress: Stress, lined: bool) -> Array:
    if stress == "tension":
        return np.full_like(h, 10) if lined else h / 30 + 3.7
    if lined:
        return np.minimum(13.5, h / 12.5 + 7)
    return h / 25 + (3.95 if stress == "wall" else 4.5)


def _five_layers(h: Array, stress: Stress, lined: bool) -> Array:
    if stress == "tension":
        return np.where(h > 100, h / 35 + 6, 34 - h.clip(75) / 4) if lined else h / 100 + 10
    if stress == "compression":
        return np.full_like(h, 18) if lined else h / 20 + 11
    return np.full_like(h, 20) if lined else h / 15 + 10.5


@dataclass(frozen=True)
class Tabulated:
    """`unconfirmed` marks a value that no opened source prints, and `thick` a panel whose layers the table lacks."""

    mm: Array
    unconfirmed: NDArray[np.bool_]
    thick: NDArray[np.bool_]


def handbook_layer(stack: Stack, stress: Stress, lined: bool) -> Tabulated:
    """Boards and runs of parallel boards are both counted, and an even count takes both its neighbours' rows."""
    h, present = stack.thickness, stack.layers > 0
    counts = np.array([present.sum(axis=0), 1 + ((stack.along[1:] != stack.along[:-1]) & present[1:]).sum(axis=0)])
    many, thin_enough = counts >= 6, h <= _THIN_LAYERS_MM * counts
    thin, thick = (many & thin_enough).any(axis=0), (many & ~thin_enough).any(axis=0)

    three = np.where((counts <= 4).any(axis=0), _three_layers(h, stress, lined), 0)
    five = np.where(((counts >= 4) & (counts <= 6)).any(axis=0), _five_layers(h, stress, lined), 0)
    seven = np.where(thin, h.clip(*_SEVEN_LAYERS_MM) / 6 + (4 if stress == "wall" else 2.5), 0)
    either_five = np.maximum(_five_layers(h, stress, True), _five_layers(h, stress, False))
    beyond = np.where(thick, either_five.clip(_LEAST_OF_THICK_LAYERS_MM), 0)
    mm = np.max([three, five, seven, beyond], axis=0)
    return Tabulated(mm, (mm == seven) & (stress != "tension"), thick)


def _tabulated(case: Case, stress: Stress) -> Tabulated:
    return handbook_layer(case.stack, stress, bool(case.product.targets.cladding))


def _given(case: Case, stress: Stress) -> float | None:
    """A depth that holds in place of the table. A floor's own is only a least value under hogging moments."""
    targets = case.product.targets
    if stress == "compression":
        return targets.zero_strength_hogging
    if targets.zero_strength is None:
        return _EUROCODE_MM if stress == "tension" else None
    return None if isinstance(targets.zero_strength, str) else targets.zero_strength


def zero_strength_layer(case: Case, stress: Stress) -> Array:
    """Unless the table alone is asked for, a side in compression loses at least what a bare five-layer wall does."""
    targets, h = case.product.targets, case.stack.thickness
    if (given := _given(case, stress)) is not None:
        return case.spread(given)
    depths = [_tabulated(case, stress).mm]
    if targets.fire_sides == 2:
        depths.append(_five_layers(h, "wall", bool(targets.cladding)))
    if targets.zero_strength != HANDBOOK:
        depths.append(_five_layers(h, "wall", lined=False))
        if stress == "compression":
            depths.append(zero_strength_layer(case, "tension"))
    return np.asarray(np.max(depths, axis=0))


def layer_remarks(
    case: Case, stress: Stress, check: Check, utilisation: Callable[[Array], Array]
) -> Callable[[int], list[str]]:
    """Where the layer is in doubt, and whether a pass depends on it. `utilisation` takes another layer."""
    targets, taken, table = case.product.targets, zero_strength_layer(case, stress), _tabulated(case, stress)
    by_table = _given(case, stress) is None
    too_long = by_table and fire_rating(targets.fire or "")[1] > _TABLE_MINUTES
    trials = []
    if stress == "tension":
        trials.append((table.mm, "the CLT Handbook's {:.1f} mm"))
    if stress == "tension" or by_table:
        trials.append((np.where(table.thick, _DEEPEST_MM[stress], 0), "the {:g} mm of seven thin layers"))
    tried = cache(lambda trial: utilisation(trials[trial][0]))

    def fails_with(i: int) -> str | None:
        for trial, (depth, words) in enumerate(trials):
            if depth[i] > taken[i] and exceeds(tried(trial)[i]):
                return words.format(depth[i])
        return None

    def remarks(i: int) -> list[str]:
        found = []
        if by_table and table.unconfirmed[i] and taken[i] == table.mm[i]:
            found.append("The zero-strength layer of seven layers in compression is assumed: no source confirms it")
        if too_long:
            found.append(f"The table of zero-strength layers ends at {_TABLE_MINUTES} minutes, and is used beyond")
        if check.status[i] == PASS and (deeper := fails_with(i)):
            own = f"a zero-strength layer of {round(taken[i], 1):g} mm"
            found.append(f"Passes in fire only with {own}, and would fail with {deeper}")
        return found

    return remarks
