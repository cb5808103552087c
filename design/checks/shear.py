"""Shear by each product's own rules. The makers' figures are not on one basis, so none is lent to another product."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cltbase.model.facts import show
from cltbase.model.findings import held_back, held_back_text
from cltbase.model.layup import Layup
from cltbase.model.limits import ShearFormula, plain_rows
from cltbase.model.records import LayupFact, PropertyFact

from .. import loads
from ..candidates import COVERS_ALONG, Candidate
from ..check import PASS, Case, Check, exceeds, ratio_check
from ..product import Product, Used, Value
from ..section import Array
from .boards import given_widths


def rolling_strength(case: Case) -> Value:
    """f_r,k, which may go by the thickness of the thickest run of cross layers."""
    return case.value("f_r_k")


def rolling_shear_check(case: Case, shear: Array, k_mod: Array | float, opening: Callable[[int], str]) -> Check:
    """Under a design shear force in N on the strip. `opening` says where that force comes from."""
    product, effective, f_r = case.product, case.section, rolling_strength(case)
    rule = product.rule("net_shear_stress")
    factor = np.maximum(effective.s_over_i, case.net.s_over_i) if rule else effective.s_over_i
    limit = case.spread(k_mod * f_r.number / product.targets.gamma_m)

    def working(i: int) -> str:
        name, section = ("net", case.net) if rule and factor[i] == case.net.s_over_i[i] else ("ef", effective)
        return (
            f"{opening(i)}; τ = V·S_{name}/(I_{name}·b) with S_{name} = {factor[i] * section.i[i]:.0f} cm³, "
            f"I_{name} = {section.i[i] / 1e4:.0f} cm⁴; limit k_mod·f_r,k/γ_M"
        )

    def remarks(i: int) -> list[str]:
        if check.status[i] == PASS and exceeds(shear[i] * case.net.s_over_i[i] / limit[i]):
            return [product.not_found("formula for the shear stress", "note that the net section's would fail")]
        return []

    basis = "EN 1995-1-1, 6.1.7 and " + ("the assessment's own formula" if rule else "Annex B")
    values = (f_r, case.e_0, case.g_r)
    check = ratio_check(case, "rolling_shear", "N/mm²", basis, shear * factor, limit, working, values)
    check.used, check.remarks = lambda i: [Used.of(rule)] if rule else [], remarks
    return check


def wall_shear_checks(case: Case) -> Iterator[Check]:
    product, targets = case.product, case.product.targets
    in_plane = _in_plane_check(case)
    yield in_plane
    if not targets.wind:
        return
    gusts = [combination for combination in loads.ultimate(targets) if combination.wind]
    gust = max(gusts, key=lambda combination: combination.wind / combination.k_mod)
    shear = gust.wind * case.length / 2
    rolling = rolling_shear_check(case, shear, gust.k_mod, lambda i: f"V = {shear[i] / 1e3:.2f} kN from the wind")
    both = in_plane.utilisation + rolling.utilisation

    def working(i: int) -> str:
        return (
            f"{in_plane.utilisation[i]:.3f} in plane + {rolling.utilisation[i]:.3f} in rolling shear; "
            f"{rolling.working(i)}"
        )

    if rule := product.rule("combined_shear"):
        check = ratio_check(case, "combined_shear", None, "The assessment's own rule", both, 1, working, rolling.values)
        check.used = lambda i: [Used.of(rule), *rolling.used(i)]
        if not product.rule("net_shear_stress"):
            check.remarks = lambda i: [product.not_found("formula for the shear stress", "the gamma method's is used")]
        yield check
    else:
        own = in_plane.remarks
        remark = product.not_found("rule for combined shear", "note that adding the wind's rolling shear would fail")
        in_plane.remarks = lambda i: [*own(i), *[remark] * bool(in_plane.status[i] == PASS and exceeds(both[i]))]


def _in_plane_check(case: Case) -> Check:
    targets, capacities = case.product.targets, shear_capacities(case.product, case.candidates)
    limit = np.array([capacity.kn_m for capacity in capacities]) * targets.k_mod_short / targets.gamma_m

    def working(i: int) -> str:
        factors = f"; limit k_mod/γ_M = {targets.k_mod_short:g}/{targets.gamma_m:g} times that"
        return capacities[i].working + (factors if capacities[i].rule else "")

    sought = Value(math.nan, about=("shear_by_layer", "f_v_glue_k", *ShearFormula.PROPERTIES))
    check = ratio_check(case, "in_plane_shear", "kN/m", "The assessment's own rule", targets.shear, limit, working)
    return replace(
        check,
        values=(sought,),
        used=lambda i: capacities[i].used,
        conditions=lambda i: capacities[i].conditions,
        remarks=lambda i: [*capacities[i].remarks, *_held_back_rows(case, i, capacities[i])],
    )


@dataclass(frozen=True)
class Capacity:
    """The characteristic in-plane shear capacity; NaN where no rule of the product applies."""

    kn_m: float
    rule: str | None
    working: str
    used: tuple[Used, ...] = ()
    conditions: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()
    least_board_mm: float | None = None


def _held_back_rows(case: Case, i: int, capacity: Capacity) -> list[str]:
    """Those that print this lay-up's thickness, and so may be its tabulated value."""
    if any(isinstance(used.row, LayupFact) for used in capacity.used):
        return []
    thickness = show(case.candidates[i].layup.thickness_mm)
    findings = held_back(case.product.facts, {"layups"})
    return [held_back_text(row) for row in findings if thickness in (row.source.text or "").split()]


def shear_capacities(product: Product, candidates: Sequence[Candidate]) -> list[Capacity]:
    """By the first rule that applies: a tabulated value, a formula, or the glue lines and layers."""
    product.needs("shear_by_layer", "f_v_k", "f_v_glue_k", *ShearFormula.PROPERTIES)
    tabulated: dict[Layup, list[LayupFact]] = {}
    for row in product.facts.layups:
        if row.f_v_k is not None:
            tabulated.setdefault(row.layup, []).append(row)
    rows, formula = plain_rows(product.properties), ShearFormula.of(product.properties)
    none = Capacity(math.nan, None, f"{product.document.document_id} has no in-plane shear rule for this lay-up.")

    def capacity(candidate: Candidate) -> Capacity:
        layup = candidate.layup
        if row := _listed_value(product, candidate, tabulated.get(layup, [])):
            return _tabulated(product, candidate, row)
        if formula and (found := _by_formula(product, formula, rows, layup)):
            remark = "No tabulated shear strength was found for these layers and boards, so the formula is used"
            return replace(found, remarks=(remark,)) if tabulated else found
        if product.facts.shear_by_layer and "f_v_glue_k" in rows:
            return _by_glue_line(product, rows["f_v_glue_k"], layup)
        return none

    return [capacity(candidate) for candidate in candidates]


def _listed_value(product: Product, candidate: Candidate, same_layers: list[LayupFact]) -> LayupFact | None:
    """A value holds only for its own cover direction, and for boards as wide as the table asks."""

    def wide_enough(row: LayupFact) -> bool:
        pairs = zip(given_widths(product, candidate.layup), row.board_widths_mm or (), strict=False)
        return all(given is None or given >= least for given, least in pairs)

    direction = "width" if candidate.covers_across else "length"
    usable = [row for row in same_layers if wide_enough(row)]
    own = [row for row in usable if row.cover_direction in (None, direction)]
    named = [row for row in own if candidate.designation and row.designation == candidate.designation]
    either_way = usable if own and not (candidate.covers or candidate.designation) else own
    return min(named or either_way, key=lambda row: row.f_v_k or 0, default=None)


def _tabulated(product: Product, candidate: Candidate, row: LayupFact) -> Capacity:
    layup = candidate.layup
    kn_m = (row.f_v_k or math.nan) * layup.thickness_mm
    widths = f", for boards at least {show(row.board_widths_mm)} mm wide" if row.board_widths_mm else ""
    conditions, remarks = [], []
    if row.board_widths_mm:
        conditions.append(_least_widths(layup, row.board_widths_mm))
    else:
        remarks.append(product.not_found("least board width for the tabulated shear strength", "none is asked for"))
    if row.cover_direction and candidate.designation and candidate.covers_unknown:
        conditions.append(COVERS_ALONG)
    if row.cover_direction and not (candidate.designation or candidate.covers):
        remarks.append("Shear strengths go by cover direction, and the lowest found for these layers is used")
    return Capacity(
        kn_m,
        "tabulated",
        f"f_v,k × {layup.thickness_mm:g} mm = {kn_m:.0f} kN/m{widths}",
        (Used(f"f_v,k = {show(row.f_v_k)} N/mm²{widths}", row),),
        tuple(conditions),
        tuple(remarks),
        min(row.board_widths_mm or (), default=None),
    )


def _least_widths(layup: Layup, widths_mm: Sequence[float]) -> str:
    by_thickness = dict(sorted(zip(layup.layers_mm, widths_mm, strict=True)))
    if len(set(widths_mm)) == 1:
        return f"Boards must be at least {widths_mm[0]:g} mm wide"
    parts = [f"{width:g} mm wide in layers of {thickness:g} mm" for thickness, width in by_thickness.items()]
    return f"Boards must be at least {', and '.join(parts)}"


def _by_formula(
    product: Product, formula: ShearFormula, rows: dict[str, PropertyFact], layup: Layup
) -> Capacity | None:
    least = rows["board_width"].value_min if "board_width" in rows else None
    widths = [given or least or 0 for given in given_widths(product, layup)]
    if not all(widths):
        return None
    strength = formula.strength(layup, widths)
    kn_m, boards = strength * layup.thickness_mm, " and ".join(map(show, sorted(set(widths))))
    working = (
        f"f_v,k = {strength:.2f} N/mm² by the formula, with boards {boards} mm wide, times "
        f"{layup.thickness_mm:g} mm = {kn_m:.0f} kN/m"
    )
    used = tuple(Used(f"{show(rows[name].value_min)} N/mm² in the formula", rows[name]) for name in formula.PROPERTIES)
    return Capacity(kn_m, "formula", working, used)


def _by_glue_line(product: Product, glue: PropertyFact, layup: Layup) -> Capacity:
    """A run of layers thicker than the table reaches counts with the table's greatest thickness."""
    curve = sorted(product.facts.shear_by_layer, key=lambda row: row.layer_thickness_mm)
    thicknesses, strengths = [row.layer_thickness_mm for row in curve], [row.f_v_k for row in curve]
    net, between = {"L": 0.0, "T": 0.0}, set()
    for direction, run in layup.groups:
        counted = min(sum(run), thicknesses[-1])
        net[direction] += counted * float(np.interp(counted, thicknesses, strengths))
        between |= {sum(run)} - set(thicknesses)
    per_line = glue.value_min or math.nan
    lines, weaker = len(layup.groups) - 1, min(net.values())
    working = (
        f"the lower of {lines} crossed glue lines × {per_line:g} = {lines * per_line:.0f} kN/m and "
        f"the weaker net section, {weaker:.0f} kN/m"
    )
    used = (Used(f"f_v,K,k = {per_line:g} N/mm", glue), Used("f_v,k by layer thickness", curve[0]))
    layers = " and ".join(map(show, sorted(between)))
    remarks = (product.not_found(f"f_v,k for layers of {layers} mm", "the nearest are used"),) if between else ()
    return Capacity(min(lines * per_line, weaker), "glue line and layer", working, used, remarks=remarks)
