"""Section properties of a 1 m strip, for many lay-ups at once. Units are N and mm; the last axis is the lay-up."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from cltbase.model.layup import Layup

Array = NDArray[np.float64]
WIDTH = 1000.0


class Stack:
    """The layers of many lay-ups, padded with zeros. Depths run from the top face.

    `tops` and `bottoms` bound the runs of adjacent longitudinal layers, which act as one.
    """

    def __init__(self, layups: Sequence[Layup]) -> None:
        counts = np.fromiter((len(layup.layers_mm) for layup in layups), int, len(layups))
        present = np.arange(counts.max()) < counts[:, None]
        layers, along = np.zeros(present.shape), np.zeros(present.shape, bool)
        layers[present] = np.fromiter(chain.from_iterable(layup.layers_mm for layup in layups), float)
        along[present] = np.frombuffer("".join(layup.orientations for layup in layups).encode(), np.uint8) == ord("L")
        self.size = len(layups)
        self.layers: Array = np.ascontiguousarray(layers.T)
        self.along = np.ascontiguousarray(along.T)
        self.ends: Array = self.layers.cumsum(axis=0)
        self.thickness: Array = self.ends[-1]
        from_below = counts - 1 - np.arange(len(self.layers))[:, None]
        self.upwards: Array = np.take_along_axis(self.layers, from_below.clip(0), 0) * (from_below >= 0)
        self.tops, self.bottoms = self.runs(self.along)

    @cached_property
    def cross_layers_mm(self) -> tuple[Array, Array]:
        """The thinnest cross layer, and the thickest run of them."""
        tops, bottoms = self.runs(~self.along)
        return np.where(~self.along & (self.layers > 0), self.layers, np.inf).min(axis=0), (bottoms - tops).max(axis=0)

    @cached_property
    def layers_mm(self) -> tuple[Array, Array]:
        """The thinnest layer and the thickest."""
        return np.where(self.layers > 0, self.layers, np.inf).min(axis=0), self.layers.max(axis=0)

    def runs(self, chosen: NDArray[np.bool_]) -> tuple[Array, Array]:
        """Top and bottom of each run of chosen layers; both are the thickness where a lay-up has fewer runs."""
        chosen = chosen & (self.layers > 0)
        edge = np.zeros((1, self.size), bool)
        opens, closes = chosen & ~np.vstack([edge, chosen[:-1]]), chosen & ~np.vstack([chosen[1:], edge])
        index = opens.cumsum(axis=0) - 1
        tops = np.tile(self.thickness, (index.max() + 1, 1))
        bottoms = tops.copy()
        tops[index[opens], opens.nonzero()[1]] = (self.ends - self.layers)[opens]
        bottoms[index[closes], closes.nonzero()[1]] = self.ends[closes]
        return tops, bottoms


@dataclass(frozen=True)
class Section:
    """`w` and `s_over_i` give the edge stress as M/w and the rolling shear stress as V·s_over_i."""

    area: Array
    centroid: Array
    i: Array
    w: Array
    s_over_i: Array


def section(tops: Array, bottoms: Array, e_over_g: Array | float = 0.0, span: Array | float = 1.0) -> Section:
    """The gamma method for any number of layers; the net section where the cross layers are taken as rigid.

    Under a sinusoidal load, each run's effective lever arm u = γ·a solves one tridiagonal system:
    π²/L² · E·A_i · u_i = Σ k · ((z_i − z_j) − (u_i − u_j)) over its neighbours j, with k = G_r·b/t.
    """
    depth = (bottoms - tops).clip(0)
    area, middle = WIDTH * depth, tops + depth / 2
    total = area.sum(axis=0)
    with np.errstate(invalid="ignore", divide="ignore"):
        centroid = (area * middle).sum(axis=0) / total
        arm = middle - centroid
        if np.any(np.not_equal(e_over_g, 0)):
            coupling = np.where(depth[1:] > 0, WIDTH / (tops[1:] - bottoms[:-1]), 0)
            arm = _effective_arms(np.where(depth > 0, np.pi**2 * e_over_g * area / span**2, 1), coupling, arm)
        i = (area * (depth**2 / 12 + arm * (middle - centroid))).sum(axis=0)
        edge = np.where(depth > 0, np.abs(arm) + depth / 2, 0).max(axis=0)
        return Section(total, centroid, i, i / edge, np.abs((area * arm).cumsum(axis=0)).max(axis=0) / (i * WIDTH))


def _effective_arms(axial: Array, coupling: Array, arm: Array) -> Array:
    """Thomas's algorithm, on all lay-ups at once."""
    pull = coupling * np.diff(arm, axis=0)
    diagonal, load = axial.copy(), np.zeros_like(axial)
    diagonal[:-1] += coupling
    diagonal[1:] += coupling
    load[:-1] -= pull
    load[1:] += pull
    for row in range(1, len(diagonal)):
        share = coupling[row - 1] / diagonal[row - 1]
        diagonal[row] -= share * coupling[row - 1]
        load[row] += share * load[row - 1]
    load[-1] /= diagonal[-1]
    for row in range(len(diagonal) - 2, -1, -1):
        load[row] = (load[row] + coupling[row] * load[row + 1]) / diagonal[row]
    return load


def cross_section(stack: Stack) -> Section:
    """The net section of the cross layers."""
    return section(*stack.runs(~stack.along))
