"""What an assessment allows a lay-up to be, and the in-plane shear formula that some of them give."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import pairwise

from .facts import property_value, show
from .layup import Layup
from .records import PropertyFact
from .registry import PROPERTIES

# Makers' lists round each layer, so their sums miss a limit by fractions of a millimetre.
_ROUNDING_MM = 0.5
LIMITS = (
    "thickness", "layer_count", "board_thickness", "cross_board_thickness", "parallel_layers", "parallel_thickness",
    "cross_layer_thickness", "symmetry", "asymmetry_limit", "layup_patterns",
)  # fmt: skip


def plain_rows(properties: Iterable[PropertyFact]) -> dict[str, PropertyFact]:
    """The declared rows without a condition, by property."""
    return {row.property: row for row in properties if row.status == "declared" and not row.condition}


def limits_of(properties: Iterable[PropertyFact]) -> dict[str, PropertyFact]:
    return {name: row for name, row in plain_rows(properties).items() if name in LIMITS}


def broken_limit(layup: Layup, limits: dict[str, PropertyFact], covers_across: bool = False) -> str | None:
    """The first limit that the lay-up breaks, in words. With `covers_across`, L runs across the production panel."""
    runs = (_broken_by_run(direction, tuple(run), limits, covers_across) for direction, run in layup.groups)
    return _broken_by_whole(layup, limits) or next(filter(None, runs), None) or _broken_by_pattern(layup, limits)


def within_limits(layups: Iterable[Layup], limits: dict[str, PropertyFact]) -> list[Layup]:
    """Those that break no limit. Many lay-ups share their runs of layers, so each run is judged once."""
    broken_by_run = cache(partial(_broken_by_run, limits=limits, covers_across=False))
    return [
        layup
        for layup in layups
        if not (_broken_by_whole(layup, limits) or _broken_by_pattern(layup, limits))
        and not any(broken_by_run(direction, tuple(run)) for direction, run in layup.groups)
    ]


def _broken_by_pattern(layup: Layup, limits: dict[str, PropertyFact]) -> str | None:
    if "symmetry" in limits and limits["symmetry"].text == "symmetric" and not layup.symmetric:
        return "Symmetry: the assessment covers symmetric lay-ups only"
    if "layup_patterns" in limits and layup.orientations not in (made := str(limits["layup_patterns"].text).split()):
        return f"Pattern of layers: {layup.orientations} is not one of {', '.join(made)}"
    return None


def limits_not_found(layup: Layup, limits: dict[str, PropertyFact]) -> list[str]:
    """What this lay-up could break a limit on, where none was found."""
    doubled = len(layup.groups) < len(layup.layers_mm)
    needed = {
        "the thickness": {"thickness"},
        "the number of layers": {"layer_count"},
        "the board thickness": {"board_thickness"},
        "adjacent parallel layers": {"parallel_layers", "parallel_thickness", "layup_patterns"} if doubled else None,
        "asymmetry": None if layup.symmetric else {"asymmetry_limit"},
    }
    return [label for label, names in needed.items() if names and not names & limits.keys()]


def _broken_by_whole(layup: Layup, limits: dict[str, PropertyFact]) -> str | None:
    measures = [("thickness", layup.thickness_mm), ("layer_count", len(layup.layers_mm))]
    if not layup.symmetric:
        measures.append(("asymmetry_limit", round(layup.eccentricity_mm / layup.thickness_mm, 3)))
    return _first_broken(measures, limits)


def _broken_by_run(
    direction: str, run: tuple[float, ...], limits: dict[str, PropertyFact], covers_across: bool
) -> str | None:
    across = direction == ("L" if covers_across else "T")
    boards = "cross_board_thickness" if across and "cross_board_thickness" in limits else "board_thickness"
    measures = [*((boards, thickness) for thickness in run), ("parallel_layers", len(run))]
    if len(run) > 1:
        measures.append(("parallel_thickness", sum(run)))
    if across:
        measures.append(("cross_layer_thickness", sum(run)))
    return _first_broken(measures, limits)


def _first_broken(measures: list[tuple[str, float]], limits: dict[str, PropertyFact]) -> str | None:
    for name, value in measures:
        row = limits.get(name)
        if row and not within(value, row, _ROUNDING_MM if name == "thickness" else 0):
            label, unit = PROPERTIES[name].label, f" {row.unit}" if row.unit else ""
            return f"{label}: {show(value)}{unit} is outside the assessment's limit of {property_value(row)}{unit}"
    return None


def within(value: float, row: PropertyFact, slack: float = 0) -> bool:
    if row.allowed:
        return any(abs(value - allowed) <= slack for allowed in row.allowed)
    low, high = row.value_min, row.value_max
    return (low is None or value >= low - slack) and (high is None or value <= high + slack)


@dataclass(frozen=True)
class ShearFormula:
    """f_v,k = min(cap, net·D_net/D, torsion·Σ(a² + b²)/(6·D·b)), summed over the crossed glue lines, b ≥ a."""

    cap: float
    net: float
    torsion: float

    PROPERTIES = ("shear_formula_cap", "shear_formula_net", "f_v_tor_k")

    @classmethod
    def of(cls, properties: Iterable[PropertyFact]) -> "ShearFormula | None":
        rows = plain_rows(properties)
        values = [value for name in cls.PROPERTIES if name in rows and (value := rows[name].value_min) is not None]
        return cls(*values) if len(values) == len(cls.PROPERTIES) else None

    def strength(self, layup: Layup, board_widths_mm: Sequence[float]) -> float:
        layers = pairwise(zip(layup.orientations, board_widths_mm, strict=True))
        crossings = sum((a * a + b * b) / max(a, b) for (first, a), (second, b) in layers if first != second)
        depth = layup.thickness_mm
        return min(self.cap, self.net * layup.net_mm / depth, self.torsion * crossings / (6 * depth))
