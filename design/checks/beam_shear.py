"""The shear of a beam in the panel's plane, by each product's own rules. Units are N and mm."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from cltbase.model.limits import ShearFormula, plain_rows
from cltbase.model.records import Rule

from ..check import PASS, Case, Check, exceeds, ratio_check
from ..product import Used, Value
from ..section import Array
from .shear import Capacity, rolling_strength, shear_capacities

_OWN_RULE = "The assessment's own rule"
# The crossings' formulas need this many boards over the depth.
_LEAST_BOARDS = 2


@dataclass(frozen=True)
class BeamShear:
    """`spanning` marks the layers along the span. `factor` turns a characteristic strength into a design value."""

    case: Case
    spanning: NDArray[np.bool_]
    depth: Array
    force: Array
    factor: Array
    opening: Callable[[int], str]

    def checks(self) -> Iterator[Check]:
        product = self.case.product
        capacities = shear_capacities(product, self.case.candidates)
        check = self._on_gross_section(capacities)
        if (rule := product.rule("beam_shear_by_layer")) and product.facts.shear_by_layer:
            yield self._by_layer(rule, check)
        elif not any(row.status == "declared" for row in product.rows("f_v_tor_k", "in_plane")):
            remark = product.not_found("torsional strength of the crossings", "they are not checked for a beam's shear")
            yield replace(check, remarks=lambda i: [*check.remarks(i), remark])
        else:
            yield from (check, self._crossings(capacities))

    def _on_gross_section(self, capacities: list[Capacity]) -> Check:
        """The greatest shear flow is set against a wall's capacity."""
        thickness = self.case.stack.thickness
        strength = np.array([capacity.kn_m for capacity in capacities]) / thickness

        def working(i: int) -> str:
            if not capacities[i].rule:
                return capacities[i].working
            return f"{self.opening(i)}; τ = 1.5·V/(D·H); limit k_mod·f_v,k/γ_M; as a wall, {capacities[i].working}"

        stress = 1.5 * self.force / (thickness * self.depth)
        sought = Value(math.nan, about=("shear_by_layer", "f_v_glue_k", *ShearFormula.PROPERTIES))
        return replace(
            ratio_check(self.case, "in_plane_shear", "N/mm²", _OWN_RULE, stress, self.factor * strength, working),
            values=(sought,),
            used=lambda i: capacities[i].used,
            conditions=lambda i: capacities[i].conditions,
            remarks=lambda i: capacities[i].remarks,
        )

    def _runs(self) -> tuple[Array, NDArray[np.bool_]]:
        """The thickness of each run of layers along the span, and whether it is a cover."""
        stack = self.case.stack
        tops, bottoms = stack.runs(self.spanning)
        return bottoms - tops, (tops < 1e-9) | (bottoms > stack.thickness - 1e-9)

    def _by_layer(self, rule: Rule, as_wall: Check) -> Check:
        """The stress is a cover's. A run thicker than the table reaches counts with the table's greatest thickness."""
        curve = sorted(self.case.product.facts.shear_by_layer, key=lambda row: row.layer_thickness_mm)
        thicknesses, strengths = [row.layer_thickness_mm for row in curve], [row.f_v_k for row in curve]
        runs, is_cover = self._runs()
        counted, inner = np.minimum(runs, thicknesses[-1]), 1 + rule["percent"] / 100
        width = (counted * np.where(is_cover, 1, inner)).sum(axis=0)
        strength = np.where(runs > 0, np.interp(counted, thicknesses, strengths), np.inf).min(axis=0)

        def working(i: int) -> str:
            return (
                f"{self.opening(i)}; τ = 1.5·V/(t·H) with t = {width[i]:g} mm, inner layers counting {inner:g} times; "
                f"limit k_mod·f_v,k/γ_M with the thickest layer's f_v,k = {strength[i]:.2f} N/mm²"
            )

        def remarks(i: int) -> list[str]:
            if check.status[i] == PASS and exceeds(as_wall.utilisation[i]):
                return ["Passes in shear by the assessment's rule for beams, and would fail by that for walls"]
            return []

        stress, limit = 1.5 * self.force / (width * self.depth), self.factor * strength
        value = Value(math.nan, (Used.of(rule), Used("f_v,k by layer thickness", curve[0])), about=("shear_by_layer",))
        check = ratio_check(self.case, "in_plane_shear", "N/mm²", _OWN_RULE, stress, limit, working, (value,))
        check.remarks = remarks
        return check

    def _board_widths(self, capacities: list[Capacity]) -> tuple[Array, Value]:
        """The least: as given, else as the tabulated shear strength asks, else as the product is made."""
        product, targets = self.case.product, self.case.product.targets
        made = plain_rows(product.properties).get("board_width")
        usual = np.array([one.least_board_mm or (made and made.value_min) or math.nan for one in capacities])
        along = self.case.spread(targets.board_width or usual)
        least = np.minimum(along, targets.cross_board_width or along)
        if targets.board_width:
            return least, Value(least)
        if not (made and made.value_min):
            why = f"No least board width was found in {product.document.document_id}. Give board_width."
            return least, Value(least, lacking=why if np.isnan(least).any() else None)
        return least, Value(least, (Used(f"Boards from {made.value_min:g} mm wide", made),))

    def _crossings(self, capacities: list[Capacity]) -> Check:
        """Torsion, and shear along the span, of which each layer's share goes by its thickness."""
        case, (runs, is_cover), (b, boards) = self.case, self._runs(), self._board_widths(capacities)
        f_tor, f_r = case.value("f_v_tor_k"), rolling_strength(case)
        sides = np.where(runs > 0, np.where(is_cover, 1, 2), 0)
        m, n, share = self.depth / b, sides.sum(axis=0), (runs / sides.clip(1)).max(axis=0) / runs.sum(axis=0)
        torsion = 3 * self.force * (1 / m - 1 / m**3) / (b**2 * n)
        along = 6 * self.force * (1 / m**2 - 1 / m**3) * share / b**2
        both = (torsion / f_tor.number + along / f_r.number) / self.factor

        def working(i: int) -> str:
            if m[i] < _LEAST_BOARDS:
                return f"The method needs a depth of {_LEAST_BOARDS} boards, which are {b[i]:g} mm wide."
            return (
                f"{self.opening(i)}; τ_tor = {torsion[i]:.3f} and τ_x = {along[i]:.3f} N/mm² with boards {b[i]:g} mm "
                f"wide and {n[i]} crossed glue lines; τ_tor/f_tor,d + τ_x/f_r,d"
            )

        basis, demand = "General: the crossings of a beam's boards", np.where(m < _LEAST_BOARDS, np.nan, both)
        return ratio_check(case, "crossing_shear", None, basis, demand, 1, working, (f_tor, f_r, boards))
