"""What a fire leaves of a panel: behind one face or both, and between a narrow member's edges."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..check import Case
from ..notation import fire_rating
from ..product import Used, Value
from ..section import Array, Stack
from .char_line import char_depth
from .charring import Burning, burning

_LEAST_REMNANT_MM = 3.0
# How deep wood is warmed behind the char line, where an assessment does not say.
_ASSUMED_HEATED_MM = 40.0


def residual_depth(stack: Stack, lost: Array) -> Array:
    """What is left above the char and the zero-strength layer, without a remnant of 3 mm or less."""
    return _without_remnant(stack.ends, stack.thickness - lost)


def _without_remnant(glue_lines: Array, depth: Array) -> Array:
    depth = depth.clip(0)
    last = np.where(glue_lines <= depth + 1e-9, glue_lines, 0).max(axis=0)
    return np.where(depth - last <= _LEAST_REMNANT_MM, last, depth)


@dataclass(frozen=True)
class Exposure:
    """Char depths in mm: `depth` behind the last layer's face, `opposite` behind the first's, and at the `edges`.

    A face or an edge that does not burn has None. Each method takes the zero-strength layer.
    """

    case: Case
    minutes: int
    burning: Burning
    depth: Array
    opposite: Array | None
    edge_depth: Array | None
    edges: Value

    @property
    def char(self) -> Value:
        return self.burning.value

    def residual(self, zero_strength: Array) -> Array:
        """Where the section ends, from the first layer's face."""
        return residual_depth(self.case.stack, self.depth + zero_strength)

    def start(self, zero_strength: Array) -> Array:
        """Where it begins."""
        stack = self.case.stack
        if self.opposite is None:
            return np.zeros(stack.size)
        kept = _without_remnant(stack.upwards.cumsum(axis=0), stack.thickness - self.opposite - zero_strength)
        return stack.thickness - kept

    def cuts(self, zero_strength: Array) -> list[Array]:
        """The ends to try: a thin outermost layer can raise the edge stress by more than it adds."""
        residual = self.residual(zero_strength)
        return [residual, *(np.minimum(residual, bottom) for bottom in self.case.stack.bottoms[-2::-1])]

    def starts(self, zero_strength: Array) -> list[Array]:
        """The beginnings to try, likewise."""
        start = self.start(zero_strength)
        return [start] if self.opposite is None else [np.maximum(start, top) for top in self.case.stack.tops]

    def width_share(self, zero_strength: Array) -> Array:
        """The share of the member's width that is left between its edges."""
        return (1 - 2 * self.edge_loss(zero_strength) / self.case.product.member_width_mm).clip(0)

    def edge_loss(self, zero_strength: Array) -> Array:
        return self.case.spread(0 if self.edge_depth is None else self.edge_depth + zero_strength)

    @property
    def heated_mm(self) -> float:
        return self.burning.heated.depth_mm if self.burning.heated else _ASSUMED_HEATED_MM

    @property
    def zones_meet(self) -> NDArray[np.bool_]:
        """Whether some wood is warmed from both faces."""
        if self.opposite is None:
            return np.zeros(self.case.stack.size, bool)
        return self.case.stack.thickness - self.depth - self.opposite < 2 * self.heated_mm


def exposure(case: Case) -> Exposure:
    product, stack = case.product, case.stack
    minutes = fire_rating(product.targets.fire or "")[1]
    found = burning(product, minutes)

    def behind(first_face: bool) -> Array:
        return case.spread(char_depth(stack, found.charring, minutes, first_face) if found.charring else np.nan)

    depth, opposite = behind(False), behind(True) if product.targets.fire_sides == 2 else None
    edges = _edge_factor(case)
    deepest = depth if opposite is None else np.maximum(depth, opposite)
    edge_depth = edges.number * deepest if edges.number else None
    return Exposure(case, minutes, found, depth, opposite, edge_depth, edges)


def _edge_factor(case: Case) -> Value:
    """An edge's char depth over the face's; 0 where no edge burns."""
    product, targets = case.product, case.product.targets
    if not (targets.member_width or targets.kind.narrow):
        return Value(0.0)
    edges = "The lower edge" if targets.kind.narrow else "Both edges"
    if targets.covered_edges:
        return Value(0.0, conditions=(f"{edges} must be protected from the fire throughout",))
    conditions = (f"{edges.replace('Both', 'The')} must be clad like the face",) if targets.cladding else ()
    if rule := product.rule("edge_charring"):
        return Value(rule["factor"], (Used.of(rule),), conditions=conditions)
    remark = product.not_found("charring rate for edges", "the face's is used")
    return Value(1.0, conditions=conditions, remarks=(remark,))
