"""Timoshenko's beam on pinned supports, by the equation of three moments, for all load cases and candidates at once.

Every segment is taken as a simple span with a moment at each end. That holds for a cantilever too, once it is turned
about its support. Downward loads and sagging moments are positive. Results are by case, place and candidate.
"""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache

import numpy as np

from ..section import Array
from .system import Place, System

# A shape gives an effect along a simple span, for each term in turn: q·L², M_l, M_r, and F·L of each line load.
# It takes the places as a column of shares x, the loads as a row of shares a, and whether a place is past a load.
Shape = Callable[[Array, Array, Array], Array]


def _moment(x: Array, a: Array, past: Array) -> Array:
    return np.hstack([x * (1 - x) / 2, 1 - x, x, np.minimum(x, a) * (1 - np.maximum(x, a))])


def _simple_moment(x: Array, a: Array, past: Array) -> Array:
    """Without the end moments, which cause no shear deflection."""
    shape = _moment(x, a, past)
    shape[:, 1:3] = 0
    return shape


def _shear(x: Array, a: Array, past: Array) -> Array:
    """Times 1/L."""
    return np.hstack([0.5 - x, -np.ones_like(x), np.ones_like(x), 1 - a - past])


def _bending_deflection(x: Array, a: Array, past: Array) -> Array:
    """Times L²/B."""
    near, far, bow = np.minimum(x, a), np.maximum(x, a), x * (1 - x) / 6
    under_load = near * (1 - far) * (2 * far - far**2 - near**2) / 6
    return np.hstack([bow * (1 + x - x**2) / 4, bow * (2 - x), bow * (1 + x), under_load])


@lru_cache(maxsize=64)
def _shapes(shape: Shape, places: tuple[Place, ...], loaded: tuple[Place, ...], segments: int) -> Array:
    """A row for each place, and a column for each term of the whole beam. Only its own segment's terms count."""
    on, x, after = (np.array(column, float)[:, None] for column in zip(*places, strict=True))
    a = np.array([place.share for place in loaded])
    values = shape(x, a, (x > a) | ((x == a) & (after == 1)))
    spread = np.hstack([np.repeat(values[:, :3], segments, axis=1), values[:, 3:]])
    owners = [*range(segments)] * 3 + [place.segment for place in loaded]
    return np.asarray(spread * (on == owners))


class Solution:
    """`uniform` is by case, segment and candidate, and `forces` by case and by the system's loaded places."""

    def __init__(self, system: System, bending: Array, shear: Array, uniform: Array, forces: Array) -> None:
        self.system, self._b, self._s = system, bending, shear
        lengths = system.lengths
        self._on = np.array([place.segment for place in system.loaded]) == np.arange(len(lengths))[:, None]
        self._q, self._f = uniform.transpose(1, 0, 2), forces

        a = np.array([place.share for place in system.loaded])
        self._f_own = lengths / (3 * bending) + 1 / (shear * lengths)
        self._g_far = lengths / (6 * bending) - 1 / (shear * lengths)
        self._theta_left = self._total(1 / 24, a * (1 - a) * (2 - a) / 6) * (lengths**2 / bending)[:, None]
        self._theta_right = self._total(1 / 24, a * (1 - a) * (1 + a) / 6) * (lengths**2 / bending)[:, None]
        self._simple_left, self._simple_right = self._total(1 / 2, 1 - a), self._total(1 / 2, a)
        self._moments = self._joint_moments()

    def _total(self, of_uniform: float, of_forces: Array) -> Array:
        """A weighted sum of q·L and the line loads, by segment, case and candidate."""
        from_forces = (self._on * of_forces) @ self._f.T
        return np.asarray(of_uniform * self._q * self.system.lengths[:, None] + from_forces[:, :, None])

    def _joint_moments(self) -> Array:
        system, lengths, f, g = self.system, self.system.lengths, self._f_own, self._g_far
        moments = np.zeros((len(lengths) + 1, *self._q.shape[1:]))
        if system.left_cantilever:
            moments[1] = -self._simple_left[0] * lengths[0]
        if system.right_cantilever:
            moments[-2] = -self._simple_right[-1] * lengths[-1]
        # Thomas's algorithm: going right, M_j = known_j − carry_j·M_(j+1); then back to the left.
        inner, carry = system.supports[1:-1], np.zeros((len(moments), lengths.shape[1]))
        for j in inner:
            pivot = f[j - 1] + f[j] - g[j - 1] * carry[j - 1]
            carry[j] = g[j] / pivot
            moments[j] = -(self._theta_right[j - 1] + self._theta_left[j] + g[j - 1] * moments[j - 1]) / pivot
        for j in reversed(inner):
            moments[j] -= carry[j] * moments[j + 1]
        return moments

    @cached_property
    def reactions(self) -> Array:
        """By case, support and candidate; upwards is positive."""
        from_moments = np.diff(self._moments, axis=0) / self.system.lengths[:, None]
        at_joints = np.zeros_like(self._moments)
        at_joints[:-1] += self._simple_left + from_moments
        at_joints[1:] += self._simple_right - from_moments
        return at_joints[list(self.system.supports)].transpose(1, 0, 2)

    def moment(self, places: Sequence[Place]) -> Array:
        return self._along(places, _moment)

    def shear(self, places: Sequence[Place]) -> Array:
        return self._along(places, _shear) / self._length_at(places)

    def deflection(self, places: Sequence[Place]) -> Array:
        system, last = self.system, len(self.system.lengths) - 1
        found, by_shear = self._along(places, _bending_deflection), self._along(places, _simple_moment)
        found *= self._length_at(places) ** 2 / self._b
        found += np.divide(by_shear, self._s, out=by_shear)
        if system.left_cantilever:
            reach = np.array([(place.segment == 0) * (1 - place.share) for place in places])
            found -= reach[:, None] * (self._kink(1) * system.lengths[0])[:, None]
        if system.right_cantilever:
            reach = np.array([(place.segment == last) * place.share for place in places])
            found -= reach[:, None] * (self._kink(last) * system.lengths[last])[:, None]
        return found

    def _kink(self, j: int) -> Array:
        """The angle between two simple spans at their joint, which a cantilever closes by turning."""
        f, g, m = self._f_own, self._g_far, self._moments
        from_loads = self._theta_right[j - 1] + self._theta_left[j]
        return np.asarray(from_loads + g[j - 1] * m[j - 1] + (f[j - 1] + f[j]) * m[j] + g[j] * m[j + 1])

    @cached_property
    def _terms(self) -> Array:
        """By case, term and candidate."""
        lengths = self.system.lengths
        of_segments = np.concatenate([self._q * lengths[:, None] ** 2, self._moments[:-1], self._moments[1:]])
        of_loads = self._f[:, :, None] * self._length_at(self.system.loaded)
        return np.concatenate([of_segments.transpose(1, 0, 2), of_loads], axis=1)

    def _length_at(self, places: Sequence[Place]) -> Array:
        return self.system.lengths[[place.segment for place in places]]

    def _along(self, places: Sequence[Place], shape: Shape) -> Array:
        return _shapes(shape, tuple(places), self.system.loaded, len(self.system.lengths)) @ self._terms
