"""Bending stresses by the closed form of the shear analogy.

Beside a support or a line load, the layers bend about their own axes, by a moment ΔM that dies away over 1/λ. The
stress in any one fibre is linear in the loads, so its envelope pairs M, q and F of the same pattern.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..section import Array
from .beam import Beam
from .patterns import envelope, magnitude, worst_pattern
from .strip import BeamStrip
from .system import Place

Side = Literal["sagging", "hogging", "both"]
# Forces further apart than this many times 1/λ do not act together.
_REACH = 3.0


def decay(strip: BeamStrip) -> Array:
    """λ, per mm. A single run has no ΔM, which an infinite λ expresses."""
    composite = strip.composite > 0
    squared = strip.shear * np.where(composite, strip.composite, 1) / (strip.own * strip.bending)
    return np.where(composite, np.sqrt(squared), np.inf)


@dataclass(frozen=True)
class _Force:
    """A line load, or minus a reaction, by case and candidate."""

    place: Place
    value: Array
    is_reaction: bool


def _forces(beam: Beam) -> list[_Force]:
    """Those that the panel runs on beyond. At its ends, the layers are free to slide."""
    system, reactions = beam.system, beam.solution.reactions
    found = [_Force(Place(joint, 0.0), -reactions[:, k], True) for k, joint in enumerate(system.supports)]
    # Line loads at one place are one force.
    for place in dict.fromkeys(system.loaded):
        together = beam.cases.forces[:, [other == place for other in system.loaded]]
        found.append(_Force(place, together.sum(axis=1, keepdims=True), False))
    return [force for force in found if force.place.joint not in (0, len(system.lengths))]


def _beside(force: _Force) -> set[Place]:
    """The stations at a force. A line load on a support is looked at with that support."""
    if force.is_reaction:
        return {Place(force.place.segment - 1, 1.0), Place(force.place.segment, 0.0, True)}
    return {force.place, force.place._replace(after=True)} if force.place.joint is None else set()


def _acting_at(beam: Beam, here: _Force, forces: list[_Force], lam: Array) -> Array:
    """F times its factor for the contact length. Like forces close by add in full; an opposing one dies away."""
    total = np.zeros(())
    for other in forces:
        apart = lam * np.abs(beam.system.position(other.place) - beam.system.position(here.place))
        share = 1 if other.is_reaction == here.is_reaction else np.exp(-apart)
        total = total + np.where(apart <= _REACH, share, 0) * other.value
    contact = (beam.targets.bearing or 0) if here.is_reaction else beam.targets.line_load_length
    u = lam * contact / 2
    return np.asarray(total * -np.expm1(-u) / u if contact else total)


def _local_moment(beam: Beam, places: Sequence[Place]) -> tuple[Array, list[int]]:
    """ΔM, by case, place and candidate; and which of the places lie at a force."""
    strip, lam, forces = beam.strip, decay(beam.strip), _forces(beam)
    share, finite = strip.composite / strip.bending, np.where(np.isinf(lam), 1, lam)
    found, forced = (beam.cases.uniform * share / lam**2)[:, [place.segment for place in places]], []
    for force in forces:
        beside = _beside(force)
        if here := [index for index, place in enumerate(places) if place in beside]:
            found[:, here] += (share * _acting_at(beam, force, forces, finite) / (2 * finite))[:, None]
            forced += here
    return found, forced


def _fibres(strip: BeamStrip, moment: Array, local: Array, face: int) -> Iterator[Array]:
    """The stress in the outer (1) or the inner (−1) face of each critical run, with the sign of a sagging moment."""
    composite = np.where(strip.composite > 0, strip.composite, np.inf)
    for half_depth, arm in zip(face * strip.half_depths, strip.arms, strict=True):
        of_moment, of_local = (arm + half_depth) / strip.bending, half_depth / strip.own - arm / composite
        yield strip.e_0 * of_moment * moment + strip.e_0 * of_local * local


def edge_stress(beam: Beam, factors: Array, places: Sequence[Place], side: Side = "both") -> Array:
    """The greatest of all patterns, by combination, place and candidate; zero where the moment is not of `side`."""
    cases, moment, (local, forced) = beam.cases, beam.solution.moment(places), _local_moment(beam, places)
    found = np.zeros((len(factors), *moment.shape[1:]))
    for stress in _fibres(beam.strip, moment, local, 1):
        least, greatest = envelope(cases, factors, stress)
        if side != "hogging":
            np.maximum(found, greatest, out=found)
        if side != "sagging":
            np.maximum(found, -least, out=found)

    # An inner face governs only where ΔM outweighs M, which takes a concentrated force.
    if forced:
        least, greatest = envelope(cases, factors, moment[:, forced])
        counts = greatest > 0 if side == "sagging" else least < 0 if side == "hogging" else np.True_
        for stress in _fibres(beam.strip, moment[:, forced], local[:, forced], -1):
            found[:, forced] = np.maximum(found[:, forced], counts * magnitude(cases, factors, stress))
    return found


def stress_words(beam: Beam, factors: Array, station: int, side: Side = "both") -> str:
    """The working of one candidate, in one combination and at one station."""
    strip, places = beam.strip, [beam.system.stations[station]]
    moment, local = beam.solution.moment(places)[:, 0], _local_moment(beam, places)[0][:, 0]
    signs = {"sagging": [1], "hogging": [-1], "both": [1, -1]}[side]
    stresses = [
        sign * stress[:, 0] for face in (1, -1) for stress in _fibres(strip, moment, local, face) for sign in signs
    ]
    pattern = worst_pattern(beam.cases, factors, np.array(stresses))
    opening = f"{beam.pattern_words(pattern)}; M = {pattern @ moment[:, 0] / 1e6:.2f} kNm {beam.where(station, 0)}"
    if not strip.composite[0]:
        modulus = strip.own[0] / (strip.e_0[0] * strip.half_depths[0, 0])
        return f"{opening}; σ = M/W_ef with W_ef = {modulus / 1e3:.0f} cm³"
    return (
        f"{opening}; σ by the shear analogy, with ΔM = {pattern @ local[:, 0] / 1e6:.2f} kNm, "
        f"B_A = {strip.own[0] / 1e9:.1f} and B_B = {strip.composite[0] / 1e9:.0f} kNm², "
        f"S = {strip.shear[0] / 1e3:.0f} kN, 1/λ = {1 / decay(strip)[0]:.0f} mm"
    )
