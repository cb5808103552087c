"""A shear wall as a rigid panel, which presses on one end and is held down at the other. Units are N and mm."""

import math
from collections.abc import Iterator

import numpy as np

from .. import loads
from ..check import Case, Check, information, ratio_check
from ..formulas import Number
from ..loads import Combination
from ..section import WIDTH, Array
from .bearing import bearing_factor, wall_contact_mm
from .buckling import Material, WallStrip, buckling

_HOLD_DOWN_FROM_END_MM = 100
_BASIS = "General: a rigid panel on a rectangular stress block"


def compressed_length(moment: Number, lever: Number, resistance: Number) -> Array:
    """From the moment about the hold-down, which is `lever` from the compressed end. NaN where no length will do."""
    return np.asarray(lever - np.sqrt(lever**2 - 2 * moment / resistance))


def overturning_checks(case: Case, length: float) -> Iterator[Check]:
    """The stress block may reach over half the wall."""
    product, targets, material = case.product, case.product.targets, Material.of(case, in_fire=False)
    combinations, lever = loads.ultimate(targets), length - _HOLD_DOWN_FROM_END_MM
    f_c_90, k_c_90 = case.value("f_c_90_k"), bearing_factor(product)
    bearing = k_c_90.number * targets.k_mod_short * f_c_90.number / targets.gamma_m * wall_contact_mm(case)
    buckles = _buckling_resistance(material, combinations)
    r, values = np.minimum(bearing, buckles), (*material.values, f_c_90, k_c_90)

    shear = targets.shear * length
    greatest = length * np.max([one.vertical(case.permanent, targets.dead) for one in combinations], axis=0)
    least = length * targets.gamma_g_equ * case.permanent
    moment, least_moment = (shear * case.length + force * (lever - length / 2) for force in (greatest, least))
    x, least_x = compressed_length(moment, lever, r), compressed_length(least_moment, lever, r)
    tension = (r * least_x - least).clip(0)

    def working(i: int) -> str:
        block = f", which gives x = {x[i]:.0f} mm" if math.isfinite(x[i]) else ""
        return (
            f"M = V·H + N·(d − L/2) with V = {shear / 1e3:.1f} kN, the greatest N = {greatest[i] / 1e3:.1f} kN and "
            f"d = {lever:g} mm{block}; limit r·x·(d − x/2) at x = L/2, with r the lower of {buckles[i]:.0f} N/mm in "
            f"buckling and {bearing[i]:.0f} N/mm in bearing on a floor of this product"
        )

    def holding(i: int) -> str:
        if math.isnan(tension[i]):
            return "No compressed length balances the moment."
        return (
            f"T = r·x − N, at least 0, with N = {targets.gamma_g_equ:g}·G = {least[i] / 1e3:.1f} kN and "
            f"x = d − √(d² − 2·M/r) = {least_x[i]:.0f} mm"
        )

    def conditions(i: int) -> list[str]:
        if not tension[i] > 0:
            return []
        return [
            f"Each end must be held down, within {_HOLD_DOWN_FROM_END_MM} mm of it, for a design force of "
            f"{math.ceil(tension[i] / 1e3)} kN"
        ]

    most = r * length / 2 * (lever - length / 4)
    yield ratio_check(case, "overturning", "kNm", _BASIS, moment / 1e6, most / 1e6, working, values)
    hold_down = information(case, "hold_down", "kN", _BASIS, tension / 1e3, holding, values)
    hold_down.conditions = conditions
    yield hold_down


def _buckling_resistance(material: Material, combinations: list[Combination]) -> Array:
    """The short-term load in N/mm that uses up what the wind's bending leaves."""
    case, targets = material.case, material.case.product.targets
    strip, k_mod = WallStrip(case.section, case.stack.along.sum(axis=0)), targets.k_mod_short
    gust = max(combinations, key=lambda one: one.wind)
    wind = tuple((factor, load) for factor, load in gust.variable if load.name == "wind")
    by_wind, by_weight = (
        buckling(material, strip, [one]) for one in (Combination(0, wind, k_mod), Combination(1, (), k_mod))
    )
    force = by_weight.stress * case.section.area / WIDTH
    return np.asarray(force * (1 - by_wind.utilisation).clip(0) / by_weight.utilisation)
