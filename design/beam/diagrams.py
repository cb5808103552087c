"""The reactions and the envelopes of one lay-up, for the user to see. Forces and moments are per metre of width."""

from dataclasses import dataclass

import numpy as np

from .. import loads
from ..check import Case
from ..section import Array
from .beam import Beam
from .patterns import case_factors, envelope
from .reactions import design_range


@dataclass(frozen=True)
class Range:
    least: float
    greatest: float


@dataclass(frozen=True)
class Reaction:
    """In kN/m. `characteristic` is by action, over its patterns. A permanent action has only one."""

    support: str
    position_m: float
    direction: str
    characteristic: dict[str, Range]
    design: Range


@dataclass(frozen=True)
class Station:
    """The moment and the shear are design values."""

    position_m: float
    moment_knm: Range
    shear_kn: Range
    deflection_instantaneous_mm: Range
    deflection_final_mm: Range


def diagrams(case: Case) -> tuple[list[Reaction], list[Station]]:
    """Of the case's first candidate. A value that the product lacks leaves NaN."""
    with np.errstate(invalid="ignore", divide="ignore"):
        beam = Beam.of(case).only(0)
        return _reactions(beam), _stations(beam, float(case.product.k_def().number))


def _reactions(beam: Beam) -> list[Reaction]:
    system, pitched = beam.system, beam.targets.pitch > 0
    positions = np.append(0, system.lengths[:, 0].cumsum()) / 1000
    forces = [
        (joint, "normal" if pitched else "vertical", beam.solution.reactions[:, k])
        for k, joint in enumerate(system.supports)
    ]
    if pitched:
        forces.append((system.supports[0], "along", beam.cases.along))
    return [
        Reaction(
            system.support_name(joint),
            float(positions[joint]),
            direction,
            _by_action(beam, force / 1000),
            Range(*(float(end[0]) for end in design_range(beam, force / 1000))),
        )
        for joint, direction, force in forces
    ]


def _by_action(beam: Beam, force: Array) -> dict[str, Range]:
    actions = list(dict.fromkeys(beam.cases.actions))
    alone = np.array([[own == action for own in beam.cases.actions] for action in actions], float)
    least, greatest = (end[:, 0].tolist() for end in envelope(beam.cases, alone, force))
    return dict(zip(actions, map(Range, least, greatest), strict=True))


def _stations(beam: Beam, k_def: float) -> list[Station]:
    targets, stations, solution = beam.targets, beam.system.stations, beam.solution

    def ranges(effect: Array, combinations: list[loads.Combination]) -> list[Range]:
        least, greatest = envelope(beam.cases, case_factors(beam.cases, combinations), effect[..., 0])
        return list(map(Range, least.min(axis=0).tolist(), greatest.max(axis=0).tolist()))

    design, deflection = loads.ultimate(targets, targets.gamma_g_inf), solution.deflection(stations)
    return list(
        map(
            Station,
            [float(beam.system.position(place)[0]) / 1000 for place in stations],
            ranges(solution.moment(stations) / 1e6, design),
            ranges(solution.shear(stations) / 1e3, design),
            ranges(deflection, loads.characteristic(targets)),
            ranges(deflection, loads.characteristic(targets, k_def)),
        )
    )
