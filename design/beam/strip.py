"""The stiffnesses of a 1 m strip as Timoshenko's beam. Units are N and mm; the last axis is the lay-up."""

from dataclasses import dataclass, fields

import numpy as np

from ..formulas import Number
from ..section import WIDTH, Array, Section, Stack

# Three Gauss points, as a share of a layer's thickness and a weight. They integrate Q² exactly.
_GAUSS = ((0.5 - 0.15**0.5, 5 / 18), (0.5, 8 / 18), (0.5 + 0.15**0.5, 5 / 18))


@dataclass(frozen=True)
class Laminate:
    """B and S of a pile of layers. `first_moments` is Q at the bottom of each layer."""

    centroid: Array
    bending: Array
    shear: Array
    first_moments: Array


def laminate(layers: Array, e: Array, g: Array) -> Laminate:
    """From each layer's thickness and moduli. S = B² / ∫ Q²/(G·b) dz, which equates the energy of shear."""
    tops = layers.cumsum(axis=0) - layers
    axial = e * WIDTH * layers
    centroid = (axial * (tops + layers / 2)).sum(axis=0) / axial.sum(axis=0)
    arm = tops + layers / 2 - centroid
    bending = (axial * (arm**2 + layers**2 / 12)).sum(axis=0)
    at_bottom = (axial * arm).cumsum(axis=0)
    at_top = at_bottom - axial * arm
    squares = sum(
        weight * (at_top + axial * share * (tops + share * layers / 2 - centroid)) ** 2 for share, weight in _GAUSS
    )
    return Laminate(centroid, bending, bending**2 / (squares * layers / (g * WIDTH)).sum(axis=0), at_bottom)


@dataclass(frozen=True)
class BeamStrip:
    """`own` is B_A, of the runs about their own axes, and `composite` is B_B. `rolling` turns V into τ.

    `half_depths` and `arms` describe the runs in which the greatest stress can lie.
    """

    e_0: Array
    own: Array
    composite: Array
    shear: Array
    rolling: Array
    half_depths: Array
    arms: Array

    @property
    def bending(self) -> Array:
        return self.own + self.composite

    def part(self, candidates: slice) -> "BeamStrip":
        return BeamStrip(*(getattr(self, field.name)[..., candidates] for field in fields(self)))


def layered_strip(stack: Stack, e_0: Number, g: Number, g_r: Number, depth: Array | None = None) -> BeamStrip:
    """Of what lies above a depth, or of the whole panel."""
    depth = stack.thickness if depth is None else depth
    layers = (np.minimum(stack.ends, depth) - (stack.ends - stack.layers)).clip(0)
    pile = laminate(layers, np.where(stack.along, e_0, 0), np.where(stack.along, g, g_r))
    runs = (np.minimum(stack.bottoms, depth) - stack.tops).clip(0)
    one_run = (runs > 0).sum(axis=0) == 1
    arms = np.where((runs == 0) | one_run, 0, np.abs(stack.tops + runs / 2 - pile.centroid))
    in_cross_layers = np.where(stack.along | one_run, 0, np.abs(pile.first_moments))
    return BeamStrip(
        np.broadcast_to(e_0, stack.size),
        e_0 * WIDTH * (runs**3).sum(axis=0) / 12,
        e_0 * WIDTH * (runs * arms**2).sum(axis=0),
        pile.shear,
        in_cross_layers.max(axis=0) / (pile.bending * WIDTH),
        *_critical_runs(runs / 2, arms),
    )


def _critical_runs(half_depths: Array, arms: Array) -> tuple[Array, Array]:
    """A run is never stressed more than one that is both further out and as deep. Leaving those out saves time."""
    inwards = np.argsort(-arms, axis=0)
    half_depths, arms = (np.take_along_axis(values, inwards, 0) for values in (half_depths, arms))
    shielded = np.zeros(arms.shape, bool)
    shielded[1:] = half_depths[1:] <= np.maximum.accumulate(half_depths, axis=0)[:-1]
    kept = np.argsort(shielded, axis=0, kind="stable")[: (~shielded).sum(axis=0).max()]
    return np.take_along_axis(half_depths, kept, 0), np.take_along_axis(arms, kept, 0)


def gamma_strip(section: Section, e_0: Number) -> BeamStrip:
    """The gamma method's section, as one run: its shear deformation is already in I_ef."""
    zero = np.zeros_like(section.i)
    edge = section.i / section.w
    return BeamStrip(zero + e_0, e_0 * section.i, zero, zero + np.inf, section.s_over_i, edge[None], zero[None])
