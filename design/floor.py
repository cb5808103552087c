"""Floors and flat roofs: a simply supported 1 m strip."""

from collections.abc import Iterator

from . import formulas, loads
from .bearing import bearing_check
from .check import Case, Check, ratio_check, worst
from .loads import Combination
from .product import Value
from .section import Array
from .shear import rolling_shear_check
from .system_factor import bending_factor
from .vibration import span_vibration


def total_load(case: Case, combination: Combination) -> Array:
    """In kN/m², which on a 1 m strip is N/mm. Wind presses down."""
    return combination.vertical(case.permanent, case.product.targets.dead) + combination.wind


def floor_checks(case: Case) -> Iterator[Check]:
    targets = case.product.targets
    yield from _strength(case)
    k_def = case.product.k_def()
    for limit in loads.deflection_limits(targets, float(k_def.number)):
        yield _deflection(case, limit, k_def if limit.creeps else Value(0.0))
    if targets.vibration_class != "none":
        yield from span_vibration(case)


def _strength(case: Case) -> Iterator[Check]:
    product, targets, section, span = case.product, case.product.targets, case.section, case.length
    combinations = loads.ultimate(targets)
    choice, load, k_mod = worst([total_load(case, combination) for combination in combinations], combinations)

    def opening(i: int) -> str:
        return f"q_d = {combinations[choice[i]]} = {load[i]:.2f} kN/m², k_mod = {k_mod[i]:g}"

    f_m, k_sys = product.value("f_m_k", "perpendicular"), bending_factor(product)
    moment = load * span**2 / 8
    yield ratio_check(
        case,
        "bending",
        "N/mm²",
        "EN 1995-1-1, 6.1.6 and Annex B",
        moment / section.w,
        k_mod * k_sys.number * f_m.number / targets.gamma_m,
        lambda i: (
            f"{opening(i)}; M = q_d·L²/8 = {moment[i] / 1e6:.2f} kNm; σ = M/W_ef with W_ef = "
            f"{section.w[i] / 1e3:.0f} cm³; limit k_mod·k_sys·f_m,k/γ_M with k_sys = {k_sys.number:g}, γ_M = "
            f"{targets.gamma_m:g}"
        ),
        (f_m, k_sys, case.e_0, case.g_r),
    )

    shear = load * span / 2

    def at_support(i: int) -> str:
        return f"{opening(i)}; V = q_d·L/2 = {shear[i] / 1e3:.2f} kN"

    yield rolling_shear_check(case, shear, k_mod, at_support)
    if targets.bearing:
        yield bearing_check(case, shear, k_mod, case.spread(targets.bearing), at_support)


def _deflection(case: Case, limit: loads.DeflectionLimit, k_def: Value) -> Check:
    combination = max(limit.combinations, key=lambda c: c.imposed + c.wind)
    load, ei = total_load(case, combination), case.e_0.number * case.section.i
    deflection = (formulas.deflection(load, case.length, ei) - limit.camber_mm).clip(0)

    def working(i: int) -> str:
        creep = f" with k_def = {k_def.number:g}" if k_def.number else ""
        return (
            f"q = {combination} = {load[i]:.2f} kN/m²{creep}; w = 5·q·L⁴/(384·EI_ef) with EI_ef = "
            f"{ei[i] / 1e9:.0f} kNm²; {limit.words()}"
        )

    basis, values = "EN 1995-1-1, 2.2.3 and 7.2", (case.e_0, case.g_r, k_def)
    return ratio_check(case, limit.name, "mm", basis, deflection, limit.limit_mm(case.length), working, values)
