"""The residual section of a beam in fire. Where it hogs, the fire side is in compression and loses more."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from .. import loads
from ..check import Check, pick, ratio_check
from ..checks.shear import rolling_strength
from ..fire.exposure import Exposure
from ..fire.residual import on_residual
from ..fire.zero_strength import Stress, layer_remarks, zero_strength_layer
from ..section import WIDTH, Array
from .beam import moduli
from .patterns import envelope
from .strength import Situation, bending_check, greatest_shear
from .stresses import Side

_BASIS = "EN 1995-1-2, 4.2.2, fire on one side"
# A moment below this, in Nmm, is rounding.
_LEAST_MOMENT = 1.0


@dataclass(frozen=True)
class _Residual:
    """What is left behind one zero-strength layer, and the moments that it is checked for."""

    fire: Exposure
    layer: Array
    side: Side
    kept: Array
    situation: Situation

    @classmethod
    def of(cls, fire: Exposure, layer: Array, side: Side) -> "_Residual":
        """As for one span, the outermost layers are left out where the section is stronger without them."""
        case, cuts = fire.case, fire.cuts(layer)
        kept = pick(cuts, np.argmax([case.cut(cut).w for cut in cuts], axis=0))
        combinations = loads.in_fire(case.product.targets)
        return cls(fire, layer, side, kept, Situation(case, combinations, kept, fire.width_share(layer)))

    def framed(self, check: Check) -> Check:
        counted = replace(check, working=lambda i: f"On the top {self.kept[i]:.1f} mm: {check.working(i)}.")
        found = on_residual(counted, self.fire, self.layer)
        opening = "Under hogging moments: " if self.side == "hogging" else ""
        return replace(found, working=lambda i: opening + found.working(i))

    def bending(self) -> Check:
        return self.framed(bending_check(self.situation, "fire_bending", _BASIS, self.side))

    def shear(self) -> Check:
        """A single run has no cross layer to roll. It takes f_v,k, or the lower f_r,k where that is not declared."""
        case, situation, strip = self.fire.case, self.situation, self.situation.beam.strip
        peak, opening = greatest_shear(situation)
        f_r, f_v = rolling_strength(case), case.value("f_v_k", "perpendicular")
        one_run = strip.composite == 0
        factor = np.where(one_run, 1.5 / (WIDTH * 2 * strip.half_depths.max(axis=0)), strip.rolling)
        by_f_v = one_run & (not f_v.lacking)
        limit = situation.design_factor(peak) * np.where(by_f_v, f_v.number, f_r.number)

        def working(i: int) -> str:
            formula = "1.5·V/A in the one layer left" if one_run[i] else "V·S_net/(I_net·b)"
            return f"{opening(i)}; τ = {formula}; {situation.limit_words('f_v,k' if by_f_v[i] else 'f_r,k', peak, i)}"

        stress, values = peak.value * factor / situation.share, (f_r, *moduli(case))
        check = ratio_check(case, "fire_rolling_shear", "N/mm²", _BASIS, stress, limit, working, values)
        check.used = lambda i: f_v.used if by_f_v[i] else ()
        return self.framed(check)


def residual_checks(fire: Exposure) -> Iterator[Check]:
    case = fire.case
    sagging = _Residual.of(fire, zero_strength_layer(case, "tension"), "sagging")
    hogs = _hogs(sagging.situation)
    hogging = _Residual.of(fire, zero_strength_layer(case, "compression"), "hogging") if hogs.any() else None

    bending = _worse(sagging.bending(), hogging.bending(), hogs) if hogging else sagging.bending()

    def doubts(stress: Stress, side: Side) -> Callable[[int], list[str]]:
        return layer_remarks(case, stress, bending, lambda layer: _Residual.of(fire, layer, side).bending().utilisation)

    in_tension, compressed = doubts("tension", "sagging"), doubts("compression", "hogging")
    bending.remarks = lambda i: in_tension(i) + (compressed(i) if hogs[i] else [])
    yield bending
    if not case.product.targets.uniform_span:
        yield _worse(sagging.shear(), hogging.shear(), hogs) if hogging else sagging.shear()


def _hogs(situation: Situation) -> NDArray[np.bool_]:
    """A panel that runs over a support always does. One span does only if suction lifts it."""
    beam = situation.beam
    if len(beam.system.lengths) > 1:
        return np.ones(situation.case.stack.size, bool)
    moments = ((block.cases, block.solution.moment(beam.system.stations)) for _, block in beam.blocks)
    least = [envelope(cases, situation.factors, moment)[0].min(axis=(0, 1)) for cases, moment in moments]
    return np.concatenate(least) < -_LEAST_MOMENT


def _worse(sagging: Check, hogging: Check, hogs: NDArray[np.bool_]) -> Check:
    by_hogging = hogs & (hogging.utilisation > sagging.utilisation)
    return replace(
        sagging,
        demand=np.where(by_hogging, hogging.demand, sagging.demand),
        limit=np.where(by_hogging, hogging.limit, sagging.limit),
        utilisation=np.where(by_hogging, hogging.utilisation, sagging.utilisation),
        working=lambda i: (hogging if by_hogging[i] else sagging).working(i),
        used=lambda i: (hogging if by_hogging[i] else sagging).used(i),
    )
