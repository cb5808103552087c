"""What all checks share: the case that they are run on, and their result for every candidate."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .candidates import Candidate
from .loads import Combination
from .product import Product, Used, Value
from .section import Array, Section, Stack, section

STATUSES = ("info", "pass", "not_assessed", "fail")
INFO, PASS, NOT_ASSESSED, FAIL = range(4)


@dataclass(frozen=True)
class Case:
    """`length` is the longest span or the height in mm, which may differ from one candidate to the next."""

    product: Product
    candidates: Sequence[Candidate]
    stack: Stack
    length: Array

    @property
    def whole_length(self) -> Array:
        """Of all spans and cantilevers."""
        targets = self.product.targets
        spans = targets.span_lengths or (1.0,)
        return self.length * (sum(spans) / max(spans)) + 1000 * (targets.cantilever_left + targets.cantilever_right)

    def value(self, name: str, action: str | None = None) -> Value:
        """The product's value for each candidate, as it may go by their layers."""
        return self.product.value(name, action, self.stack)

    @cached_property
    def e_0(self) -> Value:
        return self.value("e_0_mean", "perpendicular")

    @cached_property
    def g_r(self) -> Value:
        return self.value("g_r_mean")

    @cached_property
    def section(self) -> Section:
        return self.cut(self.stack.thickness)

    @cached_property
    def net(self) -> Section:
        return section(self.stack.tops, self.stack.bottoms)

    def cut(self, depth: Array, start: Array | None = None) -> Section:
        """The effective section of what lies above a depth, and below `start`."""
        tops, bottoms = self.stack.tops, np.minimum(self.stack.bottoms, depth)
        if start is not None:
            # The gamma method wants the runs that are left to come first.
            order = np.argsort(self.stack.bottoms <= start + 1e-9, axis=0, kind="stable")
            tops, bottoms = (np.take_along_axis(ends, order, 0) for ends in (np.maximum(tops, start), bottoms))
        return section(tops, bottoms, self.e_0.number / self.g_r.number, self.length)

    def layers_between(self, start: Array, end: Array) -> Array:
        """How many longitudinal layers have a part between two depths."""
        stack = self.stack
        parts = np.minimum(stack.ends, end) - np.maximum(stack.ends - stack.layers, start)
        return np.asarray((stack.along & (parts > 1e-6)).sum(axis=0))

    @cached_property
    def permanent(self) -> Array:
        """The permanent load with the self-weight: kN/m² on a floor, kN/m on a lintel and at the foot of a wall."""
        targets = self.product.targets
        own = targets.self_weight * self.stack.thickness / 1000
        return targets.dead + (own * (targets.depth or self.length / 1000) if targets.kind.upright else own)

    def spread(self, number: Array | float) -> Array:
        return np.broadcast_to(np.asarray(number, float), self.stack.size)


@dataclass
class Check:
    """NaN in `utilisation` means not assessed, unless `verdict` gives the status.

    The functions put one candidate's result into words, and are called only for those that are shown. `more` goes
    on from the working where there is room. `conditions` and `remarks` give sentences without a final stop.
    `awaited` says which fact must be reviewed before it can be assessed.
    """

    name: str
    unit: str | None
    basis: str
    demand: Array
    limit: Array
    utilisation: Array
    working: Callable[[int], str]
    values: Sequence[Value] = ()
    verdict: NDArray[np.int64] | None = None
    used: Callable[[int], Sequence[Used]] = field(default=lambda index: ())
    more: Callable[[int], str] = field(default=lambda index: "")
    conditions: Callable[[int], Iterable[str]] = field(default=lambda index: ())
    remarks: Callable[[int], Iterable[str]] = field(default=lambda index: ())
    awaited: Callable[[int], str | None] = field(default=lambda index: None)

    @cached_property
    def status(self) -> NDArray[np.int64]:
        if self.verdict is not None:
            return self.verdict
        return np.where(np.isnan(self.utilisation), NOT_ASSESSED, np.where(exceeds(self.utilisation), FAIL, PASS))

    def explain(self, index: int, brief: bool = False) -> str:
        if reason := self.awaited(index):
            return reason
        lacking = [value.lacking for value in self.values if value.lacking]
        if lacking and self.status[index] == NOT_ASSESSED:
            return " ".join(dict.fromkeys(lacking))
        return self.working(index) + ("" if brief else self.more(index))

    def sources(self, index: int) -> list[Used]:
        return [*(used for value in self.values for used in value.used), *self.used(index)]


def exceeds(utilisation: Array) -> NDArray[np.bool_]:
    """Above 1 by more than rounding."""
    return utilisation > 1 + 1e-9


def ratio_check(
    case: Case, name: str, unit: str | None, basis: str, demand: Array | float, limit: Array | float,
    working: Callable[[int], str], values: Sequence[Value] = (),
) -> Check:  # fmt: skip
    """Passes where the demand does not exceed the limit."""
    demand, limit = case.spread(demand), case.spread(limit)
    return Check(name, unit, basis, demand, limit, demand / limit, working, values)


def information(
    case: Case, name: str, unit: str, basis: str, figure: Array, working: Callable[[int], str], values: Sequence[Value]
) -> Check:
    """A figure that has no limit."""
    lacking, nothing = any(value.lacking for value in values), case.spread(np.nan)
    verdict = np.where(np.isnan(figure) & lacking, NOT_ASSESSED, INFO)
    return Check(name, unit, basis, figure, nothing, nothing, working, values, verdict)


def without_utilisation(check: Check, verdict: NDArray[np.int64] | None = None) -> Check:
    """For a size or a decibel value, whose ratio to its limit says nothing about how hard the panel works."""
    check.verdict = check.status if verdict is None else verdict
    check.status = check.verdict
    check.utilisation = np.full_like(check.utilisation, np.nan)
    return check


def pick(options: Sequence[Array], choice: NDArray[np.intp]) -> Array:
    """For each candidate, the entry of its chosen option."""
    return np.stack(np.broadcast_arrays(*options, choice)[:-1])[choice, np.arange(len(choice))]


def worst(effects: Sequence[Array], combinations: Sequence[Combination]) -> tuple[NDArray[np.intp], Array, Array]:
    """For each candidate, the combination whose effect is greatest for its k_mod: its index, effect and k_mod."""
    k_mods = np.array([combination.k_mod for combination in combinations])
    choice = np.argmax([effect / k_mod for effect, k_mod in zip(effects, k_mods, strict=True)], axis=0)
    return choice, pick(effects, choice), k_mods[choice]
