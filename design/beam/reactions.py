"""What the supports carry, in N on a 1 m strip."""

from collections.abc import Callable

import numpy as np

from .. import loads
from ..notes import listing
from ..section import Array
from .beam import Beam
from .patterns import case_factors, envelope

# Less than this is rounding, and would be shown as 0.00 kN/m.
_LEAST_UPLIFT_N = 5.0


def design_range(beam: Beam, forces: Array) -> tuple[Array, Array]:
    """The least and the greatest design value of forces that are given by case. The least is of the set EQU."""
    targets, cases = beam.targets, beam.cases
    holding = case_factors(cases, loads.ultimate(targets, targets.gamma_g_equ))
    bearing = case_factors(cases, loads.ultimate(targets, targets.gamma_g_inf))
    return envelope(cases, holding, forces)[0].min(axis=0), envelope(cases, bearing, forces)[1].max(axis=0)


def holding_down(beam: Beam) -> Callable[[int], list[str]]:
    """The condition of a candidate whose supports lift."""
    least = np.hstack([design_range(block, block.solution.reactions)[0] for _, block in beam.blocks])

    def conditions(i: int) -> list[str]:
        forces = dict(zip(map(beam.system.support_name, beam.system.supports), -least[:, i], strict=True))
        lifting = {name: f"{force / 1000:.2f}" for name, force in forces.items() if force > _LEAST_UPLIFT_N}
        if len(lifting) < 2:
            return [
                f"Support {name} lifts, and needs holding down for a design force of {force} kN/m"
                for name, force in lifting.items()
            ]
        names, figures = listing(list(lifting)), listing(list(lifting.values()))
        return [f"Supports {names} lift, and need holding down for design forces of {figures} kN/m"]

    return conditions
