"""The checks of a floor or roof that closed formulas do not cover."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from .. import loads
from ..check import Case, Check, information, ratio_check
from ..checks.bearing import bearing_factor
from ..checks.shear import rolling_shear_check, rolling_strength
from ..checks.vibration import mass_words, span_vibration, vibration_checks
from ..fire.exposure import Exposure
from ..product import Value
from ..section import WIDTH, Array
from .beam import Beam, moduli
from .fire import residual_checks
from .frequency import first_frequency
from .patterns import Peak, case_factors, envelope, worst_pattern
from .reactions import holding_down
from .strength import Situation, bending_check, greatest_shear
from .system import Place


class ContinuousBeam:
    def __init__(self, case: Case) -> None:
        self.case, self.targets = case, case.product.targets
        self.situation = Situation(case, loads.ultimate(self.targets, self.targets.gamma_g_inf))

    def bending(self) -> Check:
        theory = "Annex B" if self.targets.uniform_span else "the shear analogy"
        return bending_check(self.situation, "bending", f"EN 1995-1-1, 6.1.6 and {theory}")

    def rolling_shear(self) -> Check:
        return replace(_rolling_shear(self.situation), conditions=holding_down(self.situation.beam))

    def bearing(self, contact_mm: float) -> Check:
        return _bearing(self.situation, contact_mm)

    def deflection(self, limit: loads.DeflectionLimit, k_def: Value) -> Check:
        return _deflection(self.case, self.situation.beam, limit, k_def)

    def vibration(self) -> Iterator[Check]:
        return span_vibration(self.case) if self.targets.uniform_span else _vibration(self.case, self.situation.beam)

    def in_fire(self, fire: Exposure) -> list[Check]:
        return list(residual_checks(fire))


def _rolling_shear(situation: Situation) -> Check:
    case, (peak, opening) = situation.case, greatest_shear(situation)
    if case.product.targets.uniform_span:
        k_mod = situation.k_mod[peak.combination]
        return rolling_shear_check(case, peak.value, k_mod, lambda i: f"{opening(i)}, k_mod = {k_mod[i]:g}")
    f_r, net = rolling_strength(case), case.net

    def working(i: int) -> str:
        return (
            f"{opening(i)}; τ = V·S_net/(I_net·b) with S_net = {net.s_over_i[i] * net.i[i]:.0f} cm³, "
            f"I_net = {net.i[i] / 1e4:.0f} cm⁴; {situation.limit_words('f_r,k', peak, i)}"
        )

    stress, limit = peak.value * net.s_over_i, situation.design_factor(peak) * f_r.number
    basis = "EN 1995-1-1, 6.1.7, at the support's axis"
    return ratio_check(case, "rolling_shear", "N/mm²", basis, stress, limit, working, (f_r, *moduli(case)))


def _bearing(situation: Situation, contact_mm: float) -> Check:
    case, beam, system = situation.case, situation.beam, situation.beam.system
    f_c_90 = case.value("f_c_90_k")
    by_support = [bearing_factor(case.product, system.between_equal_spans(joint)) for joint in system.supports]
    k_c_90 = np.array([factor.number for factor in by_support])

    def of_block(block: Beam) -> Peak:
        _, force = envelope(block.cases, situation.factors, block.solution.reactions)
        return Peak.of(force, force / np.outer(situation.k_mod, k_c_90)[..., None])

    peak = Peak.joined([of_block(block) for _, block in beam.blocks])

    def working(i: int) -> str:
        one, chosen, support = beam.only(i), peak.combination[i], peak.place[i]
        pattern = worst_pattern(one.cases, situation.factors[chosen], one.solution.reactions[:, support].T)
        return (
            f"{situation.combinations[chosen]}{one.pattern_words(pattern)}; σ = {peak.value[i] / 1e3:.2f} kN/(1 m × "
            f"{contact_mm:g} mm) at support {system.support_name(system.supports[support])}; "
            f"{situation.limit_words('k_c,90·f_c,90,k', peak, i)}, k_c,90 = {k_c_90[support]:g}"
        )

    stress = peak.value / (WIDTH * contact_mm)
    limit = situation.design_factor(peak) * k_c_90[peak.place] * f_c_90.number
    values = (f_c_90, *by_support, *moduli(case))
    return ratio_check(case, "bearing", "N/mm²", "EN 1995-1-1, 6.1.5", stress, limit, working, values)


def _deflection(case: Case, beam: Beam, limit: loads.DeflectionLimit, k_def: Value) -> Check:
    """Each span against its own length and each cantilever against twice its own, up and down."""
    system, stations = beam.system, beam.system.stations
    factors = case_factors(beam.cases, limit.combinations)
    limits = limit.limit_mm(system.reference_lengths)
    cambers = np.array([0 if system.is_cantilever(segment) else limit.camber_mm for segment in range(len(limits))])

    def measure(block: Beam, part: slice, places: Sequence[Place]) -> tuple[Array, Array]:
        least, greatest = envelope(block.cases, factors, block.solution.deflection(places))
        on = [place.segment for place in places]
        movement = np.maximum(greatest - cambers[on, None], -least).clip(0)
        return movement, movement / limits[on, part]

    peak, segments = beam.peak(measure), np.array([place.segment for place in stations])

    def working(i: int) -> str:
        one, chosen, station = beam.only(i), peak.combination[i], peak.place[i]
        deflection = one.solution.deflection(stations)[:, station, 0]
        least, greatest = envelope(one.cases, factors[[chosen]], deflection)
        downwards = greatest[0] - cambers[segments[station]] >= -least[0]
        pattern = worst_pattern(one.cases, factors[chosen], deflection[None] * (1 if downwards else -1))
        creep = f" with k_def = {k_def.number:g}" if k_def.number else ""
        span = "2·c" if system.is_cantilever(segments[station]) else "L"
        return (
            f"{limit.combinations[chosen]}{creep}{one.pattern_words(pattern)}; {'down' if downwards else 'up'}wards "
            f"{one.where(station, 0)}; {one.stiffness_words(0)}; {limit.words(span)}"
        )

    at_peak, values = limits[segments[peak.place], np.arange(case.stack.size)], (*moduli(case), k_def)
    return ratio_check(case, limit.name, "mm", "EN 1995-1-1, 2.2.3 and 7.2", peak.value, at_peak, working, values)


def _vibration(case: Case, beam: Beam) -> Iterator[Check]:
    """The deflection under 1 kN is that of the longest span by itself."""
    targets, strip = beam.targets, beam.strip
    apparent = 1 / (1 / strip.bending + np.pi**2 / (strip.shear * case.length**2))
    ei = apparent + targets.screed_ei * 1e9
    by_screed = np.sqrt(ei / apparent)

    def working(i: int) -> str:
        lines = " and the permanent line loads" if any(load.action == "dead" for load in targets.line_load) else ""
        screed = f", times {by_screed[i]:.3f} for the screed" if targets.screed_ei else ""
        return (
            f"First mode of the whole panel, with {beam.stiffness_words(i)}, m = {mass_words(case, i)}{lines}{screed}"
        )

    scope = "; L is the longest span, and EI = 1/(1/B + π²/(S·L²)) with any screed"
    yield from vibration_checks(case, ei, by_screed * first_frequency(beam), working, moduli(case), scope)
    if targets.cantilever_left or targets.cantilever_right:
        yield _tip_deflection(case, beam)


def _tip_deflection(case: Case, beam: Beam) -> Check:
    """Under 1 kN on the cantilever that moves more. Its span counts as simply supported, and no load spreads."""
    system, strip, width = beam.system, beam.strip, min(case.product.member_width_mm, WIDTH)
    ends = [(0, 1)] * system.left_cantilever + [(-1, -2)] * system.right_cantilever
    c, span = (system.lengths[list(segments)] for segments in zip(*ends, strict=True))
    tips = 1000 * WIDTH / width * (c**2 * (c + span) / (3 * strip.bending) + c * (1 + c / span) / strip.shear)

    def working(i: int) -> str:
        end = tips[:, i].argmax()
        return (
            f"w = 1 kN·(c²·(c + L)/(3·B) + c·(1 + c/L)/S) with c = {c[end, i] / 1000:g} m, L = {span[end, i] / 1000:g} "
            f"m, {beam.stiffness_words(i)}, on a width of {width / 1000:g} m"
        )

    basis = "For information: the vibration classes set no limit for a cantilever"
    return information(case, "tip_deflection", "mm", basis, tips.max(axis=0), working, moduli(case))
