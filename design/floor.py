"""Floors and flat roofs: a simply supported 1 m strip."""

from collections.abc import Iterator

from . import formulas, loads
from .bearing import bearing_check
from .check import Case, Check, ratio_check, worst
from .loads import Combination
from .product import Value
from .section import Array, cross_section
from .shear import rolling_shear_check
from .system_factor import bending_factor

# Least frequency in Hz, and greatest deflection under 1 kN in mm.
VIBRATION_CLASSES = {"I": (8.0, 0.25), "II": (6.0, 0.5)}


def total_load(case: Case, combination: Combination) -> Array:
    """In kN/m², which on a 1 m strip is N/mm. Wind presses down."""
    return combination.vertical(case.permanent, case.product.targets.dead) + combination.wind


def floor_checks(case: Case) -> Iterator[Check]:
    targets = case.product.targets
    yield from _strength(case)
    k_def = case.product.k_def()
    yield _deflection(case, "deflection_instantaneous", Value(0.0), targets.deflection_instantaneous)
    yield _deflection(case, "deflection_final", k_def, targets.deflection_final)
    if targets.vibration_class != "none":
        yield from _vibration(case, targets.vibration_class)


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


def _deflection(case: Case, name: str, k_def: Value, ratio: float) -> Check:
    combinations = loads.characteristic(case.product.targets, float(k_def.number))
    combination = max(combinations, key=lambda c: c.imposed + c.wind)
    load, ei = total_load(case, combination), case.e_0.number * case.section.i
    creep = f" with k_def = {k_def.number:g}" if k_def.number else ""
    return ratio_check(
        case, name, "mm", "EN 1995-1-1, 2.2.3 and 7.2", formulas.deflection(load, case.length, ei), case.length / ratio,
        lambda i: f"q = {combination} = {load[i]:.2f} kN/m²{creep}; w = 5·q·L⁴/(384·EI_ef) with EI_ef = "
        f"{ei[i] / 1e9:.0f} kNm²; limit L/{ratio:g}",
        (case.e_0, case.g_r, k_def),
    )  # fmt: skip


def _vibration(case: Case, name: str) -> Iterator[Check]:
    targets, span, values = case.product.targets, case.length, (case.e_0, case.g_r)
    basis = f"EN 1995-1-1, 7.3, with the limits of Hamm and Richter's class {name}"
    ei = case.e_0.number * case.section.i + targets.screed_ei * 1e9
    across = case.e_0.number * cross_section(case.stack).i + targets.screed_ei * 1e9
    least = case.spread(targets.least_frequency or VIBRATION_CLASSES[name][0])
    frequency = formulas.frequency(span, ei, case.permanent)
    yield Check(
        "frequency", "Hz", basis, frequency, least, least / frequency,
        lambda i: f"f = π/(2·L²)·√(EI/m) with EI = {ei[i] / 1e9:.0f} kNm² and m = "
        f"{case.permanent[i] * 1000 / formulas.GRAVITY:.0f} kg/m²; the limit is a least value",
        values,
    )  # fmt: skip
    width = formulas.spreading_width(span, ei, across)
    yield ratio_check(
        case, "point_load_deflection", "mm", basis, formulas.point_load_deflection(span, ei, width),
        targets.point_load_deflection or VIBRATION_CLASSES[name][1],
        lambda i: f"w = 1 kN·L³/(48·EI·b_F) with b_F = min(L, L/1.1·(EI_cross/EI)^0.25) = {width[i] / 1000:.2f} m "
        f"and EI_cross = {across[i] / 1e9:.0f} kNm²",
        values,
    )  # fmt: skip
