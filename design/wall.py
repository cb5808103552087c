"""Walls: buckling with wind, and in-plane shear by each product's own rule."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from cltbase.model.facts import show
from cltbase.model.layup import Layup
from cltbase.model.limits import ShearFormula, plain_rows
from cltbase.model.records import LayerShear, LayupFact, PropertyFact

from . import formulas, loads
from .candidates import Candidate
from .check import Case, Check, pick, ratio_check
from .loads import Combination
from .product import Product, Used, Value
from .section import Array, Section


@dataclass(frozen=True)
class Column:
    """A wall strip under the worst of some combinations. `resistance` is k_c times the design strength."""

    utilisation: Array
    stress: Array
    resistance: Array
    k_c: Array
    bending: Array
    choice: Array


def wall_values(case: Case) -> tuple[Value, ...]:
    bends = case.product.targets.wind or case.product.targets.fire
    f_m = case.product.value("f_m_k", "perpendicular") if bends else Value(math.inf)
    return case.product.value("f_c_0_k"), f_m, case.e_0, case.g_r


def column(case: Case, section: Section, combinations: Sequence[Combination], factor: float) -> Column:
    """`factor` times k_mod turns a characteristic strength into a design one. The load does not move in fire."""
    targets = case.product.targets
    f_c, f_m, *_ = (value.number for value in wall_values(case))
    slenderness = case.length / np.sqrt(section.i / section.area)
    k_c = formulas.buckling_factor(slenderness, f_c, targets.e_05_ratio * case.e_0.number, targets.beta_c)
    eccentricity = np.abs(case.section.centroid - section.centroid)
    results = []
    for combination in combinations:
        force = 1000 * (combination.permanent * case.permanent + combination.imposed)
        moment = combination.wind * case.length**2 / 8 + force * eccentricity
        stress, resistance = force / section.area, k_c * factor * combination.k_mod * f_c
        bending = np.where(moment > 0, moment / section.w / (factor * combination.k_mod * f_m), 0)
        results.append((stress / resistance + bending, stress, resistance, bending))
    choice = np.argmax([result[0] for result in results], axis=0)
    utilisation, stress, resistance, bending = (pick(option, choice) for option in zip(*results, strict=True))
    return Column(utilisation, stress, resistance, k_c, bending, choice.astype(float))


def column_working(result: Column, combinations: Sequence[Combination], i: int) -> str:
    return (
        f"{combinations[int(result.choice[i])]}; σ_c = {result.stress[i]:.2f} N/mm², k_c = {result.k_c[i]:.3f}; "
        f"σ_c/(k_c·f_c,0,d) + σ_m/f_m,d = {result.stress[i] / result.resistance[i]:.3f} + {result.bending[i]:.3f}"
    )


def wall_checks(case: Case) -> Iterator[Check]:
    targets, section = case.product.targets, case.section
    combinations = loads.ultimate(targets)
    result = column(case, section, combinations, 1 / targets.gamma_m)
    yield Check(
        "buckling",
        "N/mm²",
        "EN 1995-1-1, 6.3.2, pinned at both ends",
        result.stress,
        result.resistance,
        result.utilisation,
        lambda i: (
            f"{column_working(result, combinations, i)}; k_mod = {combinations[int(result.choice[i])].k_mod:g}, "
            f"i = √(I_ef/A_net) = {math.sqrt(section.i[i] / section.area[i]):.1f} mm"
        ),
        wall_values(case),
    )
    if targets.shear:
        capacities = shear_capacities(case.product, case.candidates)
        check = ratio_check(
            case,
            "in_plane_shear",
            "kN/m",
            "The assessment's own rule",
            targets.shear,
            np.array([capacity.kn_m for capacity in capacities]) * targets.k_mod_short / targets.gamma_m,
            lambda i: (
                capacities[i].working
                + f"; limit k_mod/γ_M = {targets.k_mod_short:g}/{targets.gamma_m:g} times that"
                * (not math.isnan(capacities[i].kn_m))
            ),
        )
        check.used = lambda i: capacities[i].used
        yield check


@dataclass(frozen=True)
class Capacity:
    """The characteristic in-plane shear capacity; NaN where no rule of the product applies."""

    kn_m: float
    rule: str | None
    working: str
    used: tuple[Used, ...] = ()


def shear_capacities(product: Product, candidates: Sequence[Candidate]) -> list[Capacity]:
    """The makers' figures are not on one basis, so a product's rule is never lent to another."""
    tabulated: dict[Layup, list[LayupFact]] = {}
    for row in product.facts.layups:
        if row.f_v_k is not None:
            tabulated.setdefault(row.layup, []).append(row)
    rows, formula = plain_rows(product.properties), ShearFormula.of(product.properties)
    width = product.targets.board_width or (rows["board_width"].value_min if "board_width" in rows else None)
    curve = sorted(product.facts.shear_by_layer, key=lambda row: row.layer_thickness_mm)

    def capacity(candidate: Candidate) -> Capacity:
        layup = candidate.layup
        # A tabulated value holds only for boards as wide as the table asks.
        given = product.targets.board_width or math.inf
        if same := [row for row in tabulated.get(layup, ()) if max(row.board_widths_mm or [0]) <= given]:
            named = [row for row in same if candidate.designation and row.designation == candidate.designation]
            return _tabulated(min(named or same, key=lambda row: row.f_v_k or 0), layup)
        if formula and width:
            strength = formula.strength(layup, [width] * len(layup.layers_mm))
            used = tuple(
                Used(f"{show(rows[name].value_min)} N/mm² in the formula", rows[name]) for name in formula.PROPERTIES
            )
            working = (
                f"f_v,k = {strength:.2f} N/mm² by the formula, with boards {width:g} mm wide, times "
                f"{layup.thickness_mm:g} mm"
            )
            return Capacity(
                strength * layup.thickness_mm, "formula", f"{working} = {strength * layup.thickness_mm:.0f} kN/m", used
            )
        if curve and "f_v_glue_k" in rows:
            return _by_glue_line(rows["f_v_glue_k"], curve, layup)
        return Capacity(math.nan, None, f"{product.document.document_id} has no in-plane shear rule for this lay-up.")

    return [capacity(candidate) for candidate in candidates]


def _tabulated(row: LayupFact, layup: Layup) -> Capacity:
    kn_m = (row.f_v_k or math.nan) * layup.thickness_mm
    widths = f", for boards at least {show(row.board_widths_mm)} mm wide" if row.board_widths_mm else ""
    used = Used(f"f_v,k = {show(row.f_v_k)} N/mm²{widths}", row)
    return Capacity(kn_m, "tabulated", f"f_v,k × {layup.thickness_mm:g} mm = {kn_m:.0f} kN/m{widths}", (used,))


def _by_glue_line(glue: PropertyFact, curve: list[LayerShear], layup: Layup) -> Capacity:
    """A run of layers thicker than the table reaches counts with the table's greatest thickness."""
    thicknesses, strengths = [row.layer_thickness_mm for row in curve], [row.f_v_k for row in curve]
    net = {"L": 0.0, "T": 0.0}
    for direction, run in layup.groups:
        counted = min(sum(run), thicknesses[-1])
        net[direction] += counted * float(np.interp(counted, thicknesses, strengths))
    per_line = glue.value_min or math.nan
    lines, weaker = len(layup.groups) - 1, min(net.values())
    working = (
        f"the lower of {lines} crossed glue lines × {per_line:g} = {lines * per_line:.0f} kN/m and "
        f"the weaker net section, {weaker:.0f} kN/m"
    )
    used = (Used(f"f_v,K,k = {per_line:g} N/mm", glue), Used("f_v,k by layer thickness", curve[0]))
    return Capacity(min(lines * per_line, weaker), "glue line and layer", working, used)
