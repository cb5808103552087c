"""A strip in compression, with the bending from wind, from an eccentric load and from a moved centroid."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .. import formulas
from ..check import Case, pick
from ..loads import Combination
from ..product import Used, Value
from ..section import WIDTH, Array, Section
from ..targets import OPTIONS
from .system_factor import bending_factor, layer_factor, width_reduction

# f_c,0,g,k and E_0,g,05 in EN 14080.
_GLULAM = {"GL24c": (21.5, 9100), "GL24h": (24, 9600), "GL28c": (24, 10400), "GL28h": (28, 10500)}


@dataclass(frozen=True)
class WallStrip:
    """What carries a wall's load: a section, the upright layers in it, and the share of the member's width."""

    section: Section
    layers: Array
    share: Array | float = 1.0


@dataclass(frozen=True)
class Buckling:
    """A wall strip under the worst of some combinations. `resistance` is k_c times the design strength."""

    utilisation: Array
    stress: Array
    resistance: Array
    k_c: Array
    k_sys: Array
    bending: Array
    choice: Array


@dataclass(frozen=True)
class Material:
    """A product's values for buckling, cold or in fire."""

    case: Case
    in_fire: bool
    f_c: Value
    f_m: Value
    e_05: Value
    k_bending: Value
    k_width: Value

    @classmethod
    def of(cls, case: Case, in_fire: bool) -> "Material":
        product = case.product
        bends = product.targets.wind or product.targets.fire or product.targets.eccentricity
        f_c = case.value("f_c_0_k")
        f_m = case.value("f_m_k", "perpendicular") if bends else Value(math.inf)
        k_bending = bending_factor(product, in_fire) if bends else Value(1.0)
        return cls(case, in_fire, f_c, f_m, fractile(case, f_c), k_bending, width_reduction(product))

    @property
    def values(self) -> tuple[Value, ...]:
        return self.f_c, self.f_m, self.case.e_0, self.case.g_r, self.e_05, self.k_bending, self.k_width

    def system_factors(self, layers: Array) -> tuple[Array, Array]:
        """On compression and on bending. A reduction, by width or by layers, holds for both."""
        by_layers = layer_factor(self.case.product, layers, self.in_fire).number
        reduction = self.case.spread(np.minimum(self.k_width.number, by_layers))
        unreduced = reduction >= 1
        on_bending = np.where(unreduced, self.k_bending.number, np.minimum(self.k_bending.number, reduction))
        return np.where(unreduced, by_layers, reduction), on_bending


def fractile(case: Case, f_c: Value) -> Value:
    """E_0.05: by the user's ratio, else by the assessment, else assumed."""
    product, ratio = case.product, case.product.targets.e_05_ratio
    usual = ratio * case.e_0.number
    if ratio != OPTIONS["e_05_ratio"]["default"]:
        return Value(usual)
    if rule := product.rule("stiffness_fractile"):
        return Value(rule["numerator"] / rule["denominator"] * case.e_0.number, (Used.of(rule),))
    if (rule := product.rule("buckling_as_glulam")) and rule.text in _GLULAM:
        strength, modulus = _GLULAM[rule.text]
        # k_c depends on f_c/E_0.05 alone. The glulam's must not flatter boards whose own is worse.
        if np.all((equivalent := f_c.number * modulus / strength) <= usual):
            return Value(equivalent, (Used(f"{rule.wording}, with f_c/E_0.05 = {strength:g}/{modulus:g}", rule),))
    remark = product.not_found("E_0.05", "5/6 of the mean is assumed")
    return Value(usual, remarks=(remark,), assumed=("E_0.05 = 5/6 of the mean",))


def buckling(material: Material, strip: WallStrip, combinations: Sequence[Combination]) -> Buckling:
    """The load does not move in fire, so a centroid that has moved adds a moment."""
    case, section, targets = material.case, strip.section, material.case.product.targets
    factor = targets.k_fi if material.in_fire else 1 / targets.gamma_m
    radius = np.sqrt(section.i / section.area)
    if targets.member_width:
        radius = np.minimum(radius, strip.share * case.product.member_width_mm / math.sqrt(12))
    k_c = formulas.buckling_factor(case.length / radius, material.f_c.number, material.e_05.number, targets.beta_c)
    k_sys, k_bending = material.system_factors(strip.layers)
    f_c, f_m = factor * k_sys * material.f_c.number, factor * k_bending * material.f_m.number
    eccentricity = targets.eccentricity + np.abs(case.section.centroid - section.centroid)
    results = []
    for combination in combinations:
        force = WIDTH * combination.vertical(case.permanent, targets.dead)
        moment = combination.wind * case.length**2 / 8 + force * eccentricity
        stress, resistance = force / (strip.share * section.area), k_c * combination.k_mod * f_c
        bending = np.where(moment > 0, moment / (strip.share * section.w) / (combination.k_mod * f_m), 0)
        results.append((stress / resistance + bending, stress, resistance, bending))
    choice = np.argmax([result[0] for result in results], axis=0)
    utilisation, stress, resistance, bending = (pick(option, choice) for option in zip(*results, strict=True))
    return Buckling(utilisation, stress, resistance, k_c, k_sys, bending, choice.astype(float))


def buckling_working(result: Buckling, combinations: Sequence[Combination], i: int) -> str:
    k_sys = f", k_sys = {result.k_sys[i]:g}" if result.k_sys[i] != 1 else ""
    return (
        f"{combinations[int(result.choice[i])]}; σ_c = {result.stress[i]:.2f} N/mm², k_c = {result.k_c[i]:.3f}{k_sys}; "
        f"σ_c/(k_c·f_c,0,d) + σ_m/f_m,d = {result.stress[i] / result.resistance[i]:.3f} + {result.bending[i]:.3f}"
    )
