"""The reactions and the envelopes of a checked lay-up, as frames."""

import polars as pl

from cltbase.design.beam.diagrams import Range, Reaction, Station, diagrams
from cltbase.design.beam.system import PERMANENT
from cltbase.design.check import Case
from cltbase.design.evaluate import finite
from cltbase.design.notation import ACTIONS
from cltbase.model.frames import frame
from cltbase.model.tables import Kind, Row

_VARIABLE = [action for action in ACTIONS if action not in PERMANENT]
_EFFECTS = (("moment", "knm"), ("shear", "kn"), ("deflection_instantaneous", "mm"), ("deflection_final", "mm"))


def _ends(name: str, unit: str) -> list[str]:
    return [f"{name}_min_{unit}", f"{name}_max_{unit}"]


_FORCES = [
    *(f"{action}_kn_m" for action in (*PERMANENT, *_VARIABLE)),
    *(column for name in (*_VARIABLE, "design") for column in _ends(name, "kn_m")),
]
_REACTIONS: dict[str, Kind] = {"support": "text", "position_m": "number", "direction": "text"}
_REACTIONS |= dict.fromkeys(_FORCES, "number")
_ENVELOPES: dict[str, Kind] = dict.fromkeys(["position_m", *(c for pair in _EFFECTS for c in _ends(*pair))], "number")


def statics(case: Case) -> tuple[pl.DataFrame, pl.DataFrame]:
    """A wall has no rows."""
    reactions, stations = ([], []) if case.product.targets.kind.upright else diagrams(case)
    return frame(list(map(_reaction_row, reactions)), _REACTIONS), frame(list(map(_station_row, stations)), _ENVELOPES)


def _rounded(number: float) -> float | None:
    """Without the sign of a rounded zero."""
    return finite(round(number, 4) + 0.0)


def _range_cells(name: str, unit: str, values: Range) -> Row:
    return dict(zip(_ends(name, unit), map(_rounded, (values.least, values.greatest)), strict=True))


def _reaction_row(reaction: Reaction) -> Row:
    row = {"support": reaction.support, "position_m": _rounded(reaction.position_m), "direction": reaction.direction}
    row |= {f"{action}_kn_m": _rounded(reaction.characteristic[action].greatest) for action in PERMANENT}
    for action in _VARIABLE:
        values = reaction.characteristic.get(action, Range(0, 0))
        # Each span counts in just one of the two ends, so together they are the load on all spans.
        row |= {f"{action}_kn_m": _rounded(values.least + values.greatest)} | _range_cells(action, "kn_m", values)
    return row | _range_cells("design", "kn_m", reaction.design)


def _station_row(station: Station) -> Row:
    row: Row = {"position_m": _rounded(station.position_m)}
    for name, unit in _EFFECTS:
        row |= _range_cells(name, unit, getattr(station, f"{name}_{unit}"))
    return row
