"""A strip on its supports under its load cases, for many candidates."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..check import Case
from ..product import Value
from ..section import Array
from ..targets import Targets
from .patterns import Peak
from .solver import Solution
from .strip import BeamStrip, gamma_strip, layered_strip
from .system import LoadCases, Place, System, load_cases

# As for all softwood classes of EN 338.
_E_OVER_G = 16
# Candidates are worked through in blocks of about this many values an array, which stay in the processor's cache.
_BLOCK_VALUES = 80_000
# A tenth of a span from one station to the next, a peak of moment or deflection is missed by 5 % at most.
_NEAR_THE_PEAK = 0.9
# For a block, which is a part of the candidates, and some places: an effect, and the same in proportion to its
# utilisation. Both are by combination, place and candidate.
Measure = Callable[["Beam", slice, Sequence[Place]], tuple[Array, Array]]


@dataclass(frozen=True)
class Beam:
    """`self_weight` is in kN/m², which on a 1 m strip is N/mm."""

    targets: Targets
    system: System
    strip: BeamStrip
    self_weight: Array

    @classmethod
    def of(cls, case: Case, depth: Array | None = None) -> "Beam":
        """With `depth`, of what a fire leaves above it. The panel's whole weight stays."""
        targets, e_0 = case.product.targets, case.e_0.number
        if targets.uniform_span:
            strip = gamma_strip(case.section if depth is None else case.cut(depth), e_0)
        else:
            e_0, g_r, g = (value.number for value in moduli(case))
            strip = layered_strip(case.stack, e_0, g, g_r, depth)
        return cls(targets, System.of(targets, case.length), strip, targets.self_weight * case.stack.thickness / 1000)

    @cached_property
    def cases(self) -> LoadCases:
        return load_cases(self.targets, self.system, self.self_weight)

    @cached_property
    def solution(self) -> Solution:
        return Solution(self.system, self.strip.bending, self.strip.shear, self.cases.uniform, self.cases.forces)

    def part(self, candidates: slice) -> "Beam":
        return Beam(
            self.targets, self.system.part(candidates), self.strip.part(candidates), self.self_weight[candidates]
        )

    def only(self, i: int) -> "Beam":
        return self.part(slice(i, i + 1))

    @cached_property
    def blocks(self) -> list[tuple[slice, "Beam"]]:
        return self.split(len(self.cases.actions) * len(self.system.coarse))

    def split(self, values_each: int) -> list[tuple[slice, "Beam"]]:
        size = max(8, _BLOCK_VALUES // values_each)
        if len(self.self_weight) <= size:
            return [(slice(None), self)]
        parts = [slice(start, start + size) for start in range(0, len(self.self_weight), size)]
        return [(part, self.part(part)) for part in parts]

    def peak(self, measure: Measure) -> Peak:
        """The worst of all stations. Only where the coarse ones come near it are those between them looked at."""
        stations, coarse, peaks = self.system.stations, self.system.coarse, []
        for part, block in self.blocks:
            weighed = measure(block, part, [stations[index] for index in coarse])[1].max(axis=0)
            wanted = np.zeros(len(stations), bool)
            wanted[0] = True
            for k in np.flatnonzero((weighed > _NEAR_THE_PEAK * weighed.max(axis=0)).any(axis=1)).tolist():
                wanted[coarse[max(k - 1, 0)] : coarse[min(k + 1, len(coarse) - 1)] + 1] = True
            fine = np.flatnonzero(wanted)
            peaks.append(Peak.of(*measure(block, part, [stations[index] for index in fine])).among(fine))
        return Peak.joined(peaks)

    def where(self, station: int, i: int) -> str:
        system, place = self.system, self.system.stations[station]
        if place.joint is not None and place.joint in system.supports:
            return f"at support {system.support_name(place.joint)}"
        if place.joint is not None:
            return f"at the tip of {system.segment_name(place.segment)}"
        return f"in {system.segment_name(place.segment)}, {system.position(place)[i] / 1000:.2f} m from the left end"

    def pattern_words(self, pattern: Array) -> str:
        """Where the variable loads stand, as in ", with live on span 1 and span 3". One segment needs no words."""
        loaded: dict[str, list[str]] = {}
        for action, segment, factor in zip(self.cases.actions, self.cases.segments, pattern, strict=True):
            if factor and segment is not None:
                loaded.setdefault(action, []).append(self.system.segment_name(segment))
        count = len(self.system.lengths)
        parts = [
            f"{action} {'all along' if len(names) == count else 'on ' + ' and '.join(names)}"
            for action, names in loaded.items()
        ]
        return f", with {', '.join(parts)}" if parts and count > 1 else ""

    def stiffness_words(self, i: int) -> str:
        strip = self.strip
        if np.isinf(strip.shear[i]):
            return f"EI_ef = {strip.bending[i] / 1e9:.0f} kNm²"
        return f"B = {strip.bending[i] / 1e9:.0f} kNm², S = {strip.shear[i] / 1e3:.0f} kN"


def moduli(case: Case) -> tuple[Value, ...]:
    """E_0 and G_r, and the G of the layers along the span, which only Timoshenko's beam needs."""
    if case.product.targets.uniform_span:
        return case.e_0, case.g_r
    return case.e_0, case.g_r, _shear_modulus(case)


def _shear_modulus(case: Case) -> Value:
    """The cross layers cause nearly all shear deformation, so a G that was not found may be assumed, with a remark."""
    product = case.product
    own = case.value("g_mean", "perpendicular")
    if not own.lacking or product.rows("g_mean", "perpendicular"):
        return own
    remark = product.not_found("shear modulus along the grain", f"E_0/{_E_OVER_G} is assumed")
    return replace(
        own, number=case.e_0.number / _E_OVER_G, lacking=None, remarks=(remark,), assumed=(f"G = E_0/{_E_OVER_G}",)
    )
