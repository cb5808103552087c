"""A roof: a floor that may slope and be lifted by wind, and whose vibration is checked only on request."""

from dataclasses import replace

from ..checks import span
from ..targets import Targets
from . import floor

_FLAT = "A flat, simply supported 1 m strip, with its cover layers along the span."


def _assumptions(targets: Targets) -> list[str]:
    model, *others = span.assumptions(targets, span.SIMPLY_SUPPORTED if targets.pitch else _FLAT)
    if targets.pitch:
        others.append(
            f"Spans run along the slope of {targets.pitch:g}°. Permanent load acts on the slope, snow and imposed load "
            "on plan, and wind normal to it. One support takes all load down the slope."
        )
    return [model if targets.suction else f"{model} Uplift is not checked.", *others]


KIND = replace(
    floor.KIND,
    own_targets=(*span.TARGETS, "pitch", "suction"),
    inner_surface_m2k_w=0.10,
    usual_vibration="none",
    assumptions=_assumptions,
)
