"""The spans and cantilevers of a panel, the sections that are looked at, and the load cases. Units are N and mm."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..loads import variable_loads
from ..section import Array
from ..targets import Targets

_STEPS = 60
_COARSE_STEPS = 10
PERMANENT = ("self_weight", "dead")
# A load this close to a support, in m, stands on it.
_ON_THE_SUPPORT = 1e-6


class Place(NamedTuple):
    """A share of a segment's length from its left end. Shear jumps at a load, so a place lies `after` it or not."""

    segment: int
    share: float
    after: bool = False

    @property
    def joint(self) -> int | None:
        return self.segment + int(self.share) if self.share in (0, 1) else None


@dataclass(frozen=True)
class System:
    """A segment is a span or a cantilever, and joint k is the left end of segment k.

    `lengths` has a row for each segment and a column for each candidate. `loaded` has the places of the line loads.
    """

    lengths: Array
    left_cantilever: bool = False
    right_cantilever: bool = False
    loaded: tuple[Place, ...] = ()

    @classmethod
    def of(cls, targets: Targets, longest: Array) -> "System":
        """The spans keep their proportions, and the longest is `longest`, which a span table varies."""
        spans = np.array(targets.span_lengths or [1.0])
        left, right = (
            [1000 * length + 0 * longest] if length else []
            for length in (targets.cantilever_left, targets.cantilever_right)
        )
        lengths = np.array([*left, *np.outer(spans / spans.max(), longest), *right])
        loaded = tuple(_place(lengths[:, 0] / 1000, load.position_m) for load in targets.line_load)
        return cls(lengths, bool(left), bool(right), loaded)

    def part(self, candidates: slice) -> "System":
        return replace(self, lengths=self.lengths[:, candidates])

    @property
    def supports(self) -> range:
        """Their joints."""
        return range(self.left_cantilever, len(self.lengths) + 1 - self.right_cantilever)

    def is_cantilever(self, segment: int) -> bool:
        return segment not in self.supports[:-1]

    def between_equal_spans(self, joint: int) -> bool:
        return joint in self.supports[1:-1] and np.allclose(self.lengths[joint - 1], self.lengths[joint])

    @cached_property
    def reference_lengths(self) -> Array:
        """What deflection and buckling are measured against: a span, or twice a cantilever."""
        return np.array([(1 + self.is_cantilever(k)) * length for k, length in enumerate(self.lengths)])

    @property
    def stations(self) -> list[Place]:
        """From left to right: equal steps in each segment, and both sides of each line load."""
        return _stations(len(self.lengths), self.loaded, _STEPS)

    @property
    def coarse(self) -> NDArray[np.intp]:
        """The indices of the stations that a search for a peak starts from."""
        return _coarse(len(self.lengths), self.loaded)

    def position(self, place: Place) -> Array:
        """From the panel's left end."""
        return np.asarray(self.lengths[: place.segment].sum(axis=0) + place.share * self.lengths[place.segment])

    def support_name(self, joint: int) -> str:
        return ascii_uppercase[self.supports.index(joint)]

    def segment_name(self, segment: int) -> str:
        if self.is_cantilever(segment):
            return f"the {'right' if segment else 'left'} cantilever"
        return f"span {self.supports.index(segment) + 1}"


@lru_cache
def _stations(segments: int, loaded: tuple[Place, ...], steps: int) -> list[Place]:
    found = {Place(k, step / steps, step == 0) for k in range(segments) for step in range(steps + 1)}
    inside = [place for place in loaded if place.joint is None]
    return sorted(found | {place._replace(after=after) for place in inside for after in (False, True)})


@lru_cache
def _coarse(segments: int, loaded: tuple[Place, ...]) -> NDArray[np.intp]:
    wanted = set(_stations(segments, loaded, _COARSE_STEPS))
    return np.flatnonzero([place in wanted for place in _stations(segments, loaded, _STEPS)])


def _place(lengths: Array, position: float) -> Place:
    ends = lengths.cumsum()
    segment = min(int(np.searchsorted(ends, position - _ON_THE_SUPPORT)), len(ends) - 1)
    to_end = float(ends[segment] - position)
    share = 1.0 if to_end < _ON_THE_SUPPORT else 0.0 if not position else 1 - to_end / float(lengths[segment])
    return Place(segment, share)


@dataclass(frozen=True)
class LoadCases:
    """One case for each permanent action, and one for each variable action on each segment. The first axis is the case.

    `uniform` is by segment and candidate and `forces` by line load, both normal to the panel. `along` is the whole
    load down the slope, by candidate.
    """

    actions: Sequence[str]
    segments: Sequence[int | None]
    uniform: Array
    forces: Array
    along: Array

    @cached_property
    def patterned(self) -> NDArray[np.bool_]:
        """The cases that may be absent."""
        return np.array([segment is not None for segment in self.segments])


def load_cases(targets: Targets, system: System, self_weight: Array) -> LoadCases:
    """Permanent load acts on the slope, snow and imposed load on plan, and wind normal to the surface."""
    cos, sin = math.cos(math.radians(targets.pitch)), math.sin(math.radians(targets.pitch))
    count = len(system.lengths)
    cases: list[tuple[str, int | None]] = [(action, None) for action in PERMANENT]
    cases += [(load.name, segment) for load in variable_loads(targets) for segment in range(count)]
    uniform = np.zeros((len(cases), *system.lengths.shape))
    forces = np.zeros((len(cases), len(system.loaded)))
    for case, (action, segment) in enumerate(cases):
        value = self_weight if action == "self_weight" else getattr(targets, action)
        on_cantilever = segment is not None and system.is_cantilever(segment)
        if action == "live" and on_cantilever and targets.cantilever_live is not None:
            value = targets.cantilever_live
        uniform[case, slice(None) if segment is None else segment] = value * (cos if action in ("live", "snow") else 1)
        for index, (load, place) in enumerate(zip(targets.line_load, system.loaded, strict=True)):
            if load.action == action and segment in (None, place.segment):
                forces[case, index] = 1000 * load.kn_m
    total = (uniform * system.lengths).sum(axis=1) + forces.sum(axis=1)[:, None]
    normal, along = np.array([{"wind": (1, 0), "suction": (-1, 0)}.get(action, (cos, sin)) for action, _ in cases]).T
    actions, segments = zip(*cases, strict=True)
    return LoadCases(
        actions, segments, uniform * normal[:, None, None], forces * normal[:, None], total * along[:, None]
    )
