"""The first natural frequency of a beam whose mass is lumped at nodes."""

from dataclasses import replace

import numpy as np

from ..formulas import GRAVITY
from ..section import Array
from .beam import Beam
from .solver import Solution
from .system import Place

_ELEMENTS = 8


def first_frequency(beam: Beam) -> Array:
    """In Hz. The mass is that of the permanent load, with its line loads."""
    nodes = _ELEMENTS * len(beam.system.lengths) + len(beam.system.loaded)
    return np.concatenate([_of_block(block) for _, block in beam.split(nodes**2)])


def _nodes(beam: Beam) -> list[tuple[Place, Array]]:
    """Each node that can move, with its weight in N."""
    system, weight = beam.system, beam.self_weight + beam.targets.dead
    found = [
        (Place(segment, step / _ELEMENTS), weight * length / _ELEMENTS / (2 if step in (0, _ELEMENTS) else 1))
        for segment, length in enumerate(system.lengths)
        for step in range(_ELEMENTS + 1)
    ]
    found += [
        (place, np.full_like(weight, 1000 * load.kn_m))
        for place, load in zip(system.loaded, beam.targets.line_load, strict=True)
        if load.action == "dead"
    ]
    return [(place, weight) for place, weight in found if place.joint not in system.supports]


def _of_block(beam: Beam) -> Array:
    """The deflections under a unit load at each node are the inverse of the elements' condensed stiffness matrix."""
    places, weights = zip(*_nodes(beam), strict=True)
    system, strip = replace(beam.system, loaded=places), beam.strip
    no_uniform = np.zeros((len(places), *system.lengths.shape))
    flexibility = Solution(system, strip.bending, strip.shear, no_uniform, np.eye(len(places))).deflection(places)
    root_mass = np.sqrt(np.array(weights) / (1000 * GRAVITY))
    flexibility *= root_mass
    flexibility *= root_mass[:, None]
    unknown = np.isnan(strip.bending + strip.shear)
    flexibility[..., unknown] = 1
    greatest = np.linalg.eigvalsh(flexibility.transpose(2, 0, 1))[:, -1]
    return np.where(unknown, np.nan, 1 / (2 * np.pi * np.sqrt(greatest)))
