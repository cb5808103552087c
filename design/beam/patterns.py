"""The worst of all patterns of load, without trying them: a variable load counts wherever it adds to the effect."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..loads import Combination
from ..section import Array
from .system import LoadCases


def case_factors(cases: LoadCases, combinations: Sequence[Combination]) -> Array:
    """By combination and case, with every load present."""
    return np.array([[combination.factor(action) for action in cases.actions] for combination in combinations], float)


def _middle_and_reach(cases: LoadCases, factors: Array, effect: Array) -> tuple[Array, Array]:
    """A load that may be absent adds between e/2 − |e|/2 and e/2 + |e|/2."""
    by_case, halves = effect.reshape(len(effect), -1), factors * cases.patterned / 2
    shape = (len(factors), *effect.shape[1:])
    return ((factors - halves) @ by_case).reshape(shape), (halves @ np.abs(by_case)).reshape(shape)


def envelope(cases: LoadCases, factors: Array, effect: Array) -> tuple[Array, Array]:
    """The least and the greatest of an effect, by combination where `effect` is by case."""
    middle, reach = _middle_and_reach(cases, factors, effect)
    return middle - reach, middle + reach


def magnitude(cases: LoadCases, factors: Array, effect: Array) -> Array:
    """The greatest size of an effect, whatever its sign."""
    middle, reach = _middle_and_reach(cases, factors, effect)
    return np.abs(middle) + reach


def worst_pattern(cases: LoadCases, factors: Array, effects: Array) -> Array:
    """The factor on each case in the pattern that makes one of `effects` greatest. Each effect is a row, by case."""
    patterns = factors * (~cases.patterned | (effects > 0))
    return np.asarray(patterns[(patterns * effects).sum(axis=1).argmax()])


@dataclass(frozen=True)
class Peak:
    """For each candidate: the value that comes nearest to its limit, and the combination and place that give it."""

    value: Array
    combination: NDArray[np.intp]
    place: NDArray[np.intp]

    @classmethod
    def of(cls, values: Array, weighed: Array) -> "Peak":
        """Both are by combination, place and candidate. `weighed` is in proportion to the utilisation."""
        size = values.shape[-1]
        weighed = weighed.reshape(-1, size)
        # The first of those that tie, so that rounding does not choose between the halves of a symmetric panel.
        most = weighed.max(axis=0)
        worst = (weighed >= most - 1e-9 * np.abs(most)).argmax(axis=0)
        return cls(values.reshape(-1, size)[worst, np.arange(size)], *np.divmod(worst, values.shape[1]))

    def among(self, stations: NDArray[np.intp]) -> "Peak":
        """With the place as an index of all stations, where only these were looked at."""
        return Peak(self.value, self.combination, stations[self.place])

    @classmethod
    def joined(cls, peaks: Sequence["Peak"]) -> "Peak":
        return cls(
            np.concatenate([peak.value for peak in peaks]),
            np.concatenate([peak.combination for peak in peaks]),
            np.concatenate([peak.place for peak in peaks]),
        )
