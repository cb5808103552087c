"""Bending and shear under the worst pattern of load, cold or in fire."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .. import formulas
from ..check import Case, Check
from ..checks.buckling import fractile
from ..checks.system_factor import bending_factor, layer_factor, width_reduction
from ..loads import Combination
from ..product import Value
from ..section import Array
from .beam import Beam, moduli
from .patterns import Peak, case_factors, magnitude, worst_pattern
from .stresses import Side, edge_stress, stress_words
from .system import Place


@dataclass(frozen=True)
class Situation:
    """A beam under some combinations. In fire, it is what lies above `depth`, on a `share` of the member's width."""

    case: Case
    combinations: Sequence[Combination]
    depth: Array | None = None
    share: Array | float = 1.0

    @cached_property
    def beam(self) -> Beam:
        return Beam.of(self.case, self.depth)

    @cached_property
    def factors(self) -> Array:
        return case_factors(self.beam.cases, self.combinations)

    @cached_property
    def k_mod(self) -> Array:
        return np.array([combination.k_mod for combination in self.combinations])

    @property
    def in_fire(self) -> bool:
        return self.depth is not None

    def design_factor(self, peak: Peak) -> Array:
        """What turns a characteristic strength into the design strength at a peak."""
        targets = self.case.product.targets
        return self.k_mod[peak.combination] * (targets.k_fi if self.in_fire else 1 / targets.gamma_m)

    def limit_words(self, strength: str, peak: Peak, i: int) -> str:
        targets = self.case.product.targets
        if self.in_fire:
            return f"limit k_fi·{strength} with k_fi = {targets.k_fi:g}"
        k_mod = self.k_mod[peak.combination[i]]
        return f"limit k_mod·{strength}/γ_M with k_mod = {k_mod:g}, γ_M = {targets.gamma_m:g}"


@dataclass(frozen=True)
class _Axial:
    """The force down a slope and its stress, by combination and candidate, and the strength that it is set against."""

    force: Array
    stress: Array
    strength: Array
    k_c: Array
    values: tuple[Value, ...]


def _axial(situation: Situation) -> _Axial:
    """One support takes it all, and which one is not known: so the lower of tension and buckling counts."""
    case, product, beam = situation.case, situation.case.product, situation.beam
    depth = case.stack.thickness if situation.depth is None else situation.depth
    section, f_t, f_c = case.cut(depth), case.value("f_t_0_k"), case.value("f_c_0_k")
    e_05, by_width = fractile(case, f_c), width_reduction(product)
    by_layers = layer_factor(product, case.layers_between(0 * depth, depth), situation.in_fire)
    slenderness = beam.system.reference_lengths.max(axis=0) / np.sqrt(section.i / section.area)
    k_c = formulas.buckling_factor(slenderness, f_c.number, e_05.number, product.targets.beta_c)
    strength = np.minimum(by_layers.number, by_width.number) * np.minimum(f_t.number, k_c * f_c.number)
    force = situation.factors @ beam.cases.along
    return _Axial(force, force / (situation.share * section.area), strength, k_c, (f_t, f_c, e_05, by_layers, by_width))


def bending_check(situation: Situation, name: str, basis: str, side: Side = "both") -> Check:
    """On a slope, the utilisation is more than demand over limit: it includes that of the force down the slope."""
    case, beam, share = situation.case, situation.beam, situation.case.spread(situation.share)
    f_m, k_sys = case.value("f_m_k", "perpendicular"), bending_factor(case.product, situation.in_fire)
    strength = k_sys.number * f_m.number
    axial = _axial(situation) if case.product.targets.pitch else None
    # The bending stress that would use as much strength as the force down the slope.
    added = axial.stress * strength / axial.strength if axial else np.zeros((len(situation.k_mod), case.stack.size))

    def measure(block: Beam, part: slice, places: Sequence[Place]) -> tuple[Array, Array]:
        stress = edge_stress(block, situation.factors, places, side) / share[part]
        return stress, (stress + np.nan_to_num(added[:, None, part])) / situation.k_mod[:, None, None]

    peak = beam.peak(measure)
    limit = situation.design_factor(peak) * strength
    from_slope = added[peak.combination, np.arange(case.stack.size)] / limit

    def working(i: int) -> str:
        chosen = peak.combination[i]
        stress = stress_words(beam.only(i), situation.factors[chosen], peak.place[i], side)
        limit_words = situation.limit_words("k_sys·f_m,k", peak, i)
        text = f"{situation.combinations[chosen]}{stress}; {limit_words}, k_sys = {k_sys.number:g}"
        if axial:
            text += (
                f". Down the slope, N = {axial.force[chosen, i] / 1e3:.2f} kN gives σ_N = "
                f"{axial.stress[chosen, i]:.3f} N/mm². Against the lower of f_t,0 and k_c·f_c,0, with k_c = "
                f"{axial.k_c[i]:.3f}, it adds {from_slope[i]:.3f} to the utilisation"
            )
        return text

    values = (f_m, k_sys, *moduli(case), *(axial.values if axial else ()))
    return Check(name, "N/mm²", basis, peak.value, limit, peak.value / limit + from_slope, working, values)


def greatest_shear(situation: Situation) -> tuple[Peak, Callable[[int], str]]:
    """The shear force that is greatest for its k_mod, and its working."""
    beam, stations, loaded = situation.beam, situation.beam.system.stations, situation.beam.system.loaded
    # Between the ends of a segment and its line loads, the shear of every pattern is straight.
    corners = np.flatnonzero([place.joint is not None or place._replace(after=False) in loaded for place in stations])

    def of_block(block: Beam) -> Peak:
        shear = magnitude(block.cases, situation.factors, block.solution.shear([stations[k] for k in corners]))
        return Peak.of(shear, shear / situation.k_mod[:, None, None]).among(corners)

    peak = Peak.joined([of_block(block) for _, block in beam.blocks])

    def working(i: int) -> str:
        one, chosen = beam.only(i), peak.combination[i]
        shear = one.solution.shear(stations)[:, peak.place[i], 0]
        pattern = worst_pattern(one.cases, situation.factors[chosen], np.array([shear, -shear]))
        return (
            f"{situation.combinations[chosen]}{one.pattern_words(pattern)}; V = {peak.value[i] / 1e3:.2f} kN "
            f"{one.where(peak.place[i], 0)}"
        )

    return peak, working
