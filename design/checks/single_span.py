"""One simply supported span under a uniform load, by closed formulas and the gamma method."""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from .. import formulas, loads
from ..check import Case, Check, pick, ratio_check, worst
from ..fire.exposure import Exposure
from ..fire.residual import BASIS, on_residual
from ..fire.zero_strength import layer_remarks, zero_strength_layer
from ..loads import Combination
from ..product import Value
from ..section import Array
from .bearing import bearing_check
from .shear import rolling_shear_check
from .system_factor import bending_factor
from .vibration import span_vibration


def _total_load(case: Case, combination: Combination) -> Array:
    """In kN/m², which on a 1 m strip is N/mm. Wind presses down."""
    return combination.vertical(case.permanent, case.product.targets.dead) + combination.wind


class SingleSpan:
    def __init__(self, case: Case) -> None:
        self.case = case

    @cached_property
    def _design_load(self) -> tuple[Array, Array, Callable[[int], str]]:
        """The load that is greatest for its k_mod, that k_mod, and their working."""
        combinations = loads.ultimate(self.case.product.targets)
        choice, load, k_mod = worst([_total_load(self.case, one) for one in combinations], combinations)
        return load, k_mod, lambda i: f"q_d = {combinations[choice[i]]} = {load[i]:.2f} kN/m², k_mod = {k_mod[i]:g}"

    @cached_property
    def _support_force(self) -> tuple[Array, Array, Callable[[int], str]]:
        load, k_mod, opening = self._design_load
        shear = load * self.case.length / 2
        return shear, k_mod, lambda i: f"{opening(i)}; V = q_d·L/2 = {shear[i] / 1e3:.2f} kN"

    def bending(self) -> Check:
        case, product, (load, k_mod, opening) = self.case, self.case.product, self._design_load
        f_m, k_sys, gamma_m = case.value("f_m_k", "perpendicular"), bending_factor(product), product.targets.gamma_m
        moment, modulus = load * case.length**2 / 8, case.section.w

        def working(i: int) -> str:
            return (
                f"{opening(i)}; M = q_d·L²/8 = {moment[i] / 1e6:.2f} kNm; σ = M/W_ef with W_ef = "
                f"{modulus[i] / 1e3:.0f} cm³; limit k_mod·k_sys·f_m,k/γ_M with k_sys = {k_sys.number:g}, "
                f"γ_M = {gamma_m:g}"
            )

        limit, values = k_mod * k_sys.number * f_m.number / gamma_m, (f_m, k_sys, case.e_0, case.g_r)
        basis = "EN 1995-1-1, 6.1.6 and Annex B"
        return ratio_check(case, "bending", "N/mm²", basis, moment / modulus, limit, working, values)

    def rolling_shear(self) -> Check:
        return rolling_shear_check(self.case, *self._support_force)

    def bearing(self, contact_mm: float) -> Check:
        force, k_mod, opening = self._support_force
        return bearing_check(self.case, force, k_mod, self.case.spread(contact_mm), opening)

    def deflection(self, limit: loads.DeflectionLimit, k_def: Value) -> Check:
        case = self.case
        combination = max(limit.combinations, key=lambda c: c.imposed + c.wind)
        load, ei = _total_load(case, combination), case.e_0.number * case.section.i
        deflection = (formulas.deflection(load, case.length, ei) - limit.camber_mm).clip(0)

        def working(i: int) -> str:
            creep = f" with k_def = {k_def.number:g}" if k_def.number else ""
            return (
                f"q = {combination} = {load[i]:.2f} kN/m²{creep}; w = 5·q·L⁴/(384·EI_ef) with EI_ef = "
                f"{ei[i] / 1e9:.0f} kNm²; {limit.words()}"
            )

        basis, values = "EN 1995-1-1, 2.2.3 and 7.2", (case.e_0, case.g_r, k_def)
        return ratio_check(case, limit.name, "mm", basis, deflection, limit.limit_mm(case.length), working, values)

    def vibration(self) -> Iterator[Check]:
        return span_vibration(self.case)

    def in_fire(self, fire: Exposure) -> list[Check]:
        check = _fire_bending(fire, zero_strength_layer(self.case, "tension"))
        check.remarks = layer_remarks(self.case, "tension", check, lambda layer: _fire_bending(fire, layer).utilisation)
        return [check]


def _fire_bending(fire: Exposure, zero_strength: Array) -> Check:
    case, product, targets = fire.case, fire.case.product, fire.case.product.targets
    combination = max(loads.in_fire(targets), key=lambda c: c.imposed + c.wind)
    moment = _total_load(case, combination) * case.length**2 / 8
    cuts = fire.cuts(zero_strength)
    moduli = [case.cut(cut).w for cut in cuts]
    choice = np.argmax(moduli, axis=0)
    modulus, kept = fire.width_share(zero_strength) * pick(moduli, choice), pick(cuts, choice)
    f_m, k_sys = case.value("f_m_k", "perpendicular"), bending_factor(product, in_fire=True)

    def working(i: int) -> str:
        reduced = f", times k_sys = {k_sys.number:g}" if k_sys.number != 1 else ""
        return (
            f"q = {combination}; M = {moment[i] / 1e6:.2f} kNm; W_ef = {modulus[i] / 1e3:.0f} cm³ of the top "
            f"{kept[i]:.1f} mm; limit k_fi·f_m,k with k_fi = {targets.k_fi:g}{reduced}."
        )

    limit, values = targets.k_fi * k_sys.number * f_m.number, (f_m, k_sys, case.e_0, case.g_r)
    basis = f"{BASIS}, fire on one side"
    check = ratio_check(case, "fire_bending", "N/mm²", basis, moment / modulus, limit, working, values)
    return on_residual(check, fire, zero_strength)
