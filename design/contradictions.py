"""Targets that are each valid, but do not go together."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from cltbase.model.errors import CltbaseError

from .target_fields import MOST_KN_M2

if TYPE_CHECKING:
    from .targets import Targets

# Targets that mean nothing without one of some others.
_GOES_WITH = {
    "cladding_type": ("cladding",),
    "cladding_failure": ("cladding",),
    "wall_length": ("shear",),
    "cantilever_live": ("cantilever_left", "cantilever_right"),
}


def is_of_6_10_ab(name: str) -> bool:
    return name.startswith("gamma") and name.endswith(("_a", "_b"))


def refuse_contradictions(targets: "Targets", usual: Mapping[str, Any]) -> None:
    """`usual` has what holds for each target unless it is given."""
    if targets.kind.upright and targets.vibration not in (None, "none"):
        raise CltbaseError(f"A {targets.element} has no vibration check. Leave it out.")
    if not targets.kind.upright and max(targets.dead, targets.live, targets.snow) > MOST_KN_M2:
        raise CltbaseError(
            f"A load of {max(targets.dead, targets.live, targets.snow):g} kN/m² is too high for a {targets.element}. "
            f"Give it in kN/m², not kg/m²."
        )
    if targets.cladding and not targets.fire:
        raise CltbaseError("A cladding counts only in fire. Give the fire resistance too, such as 60.")
    if targets.fire_sides != usual["fire_sides"] and not targets.fire:
        raise CltbaseError("fire_sides counts only in fire. Give the fire resistance too, such as 60.")
    for name, needed in _GOES_WITH.items():
        if getattr(targets, name) != usual[name] and not any(getattr(targets, other) for other in needed):
            raise CltbaseError(f"{name} counts only with {' or '.join(needed)}. Give that too, or leave it out.")
    if targets.span and targets.spans:
        raise CltbaseError("Give span or spans, not both: span for one, and spans for several, as in 4.5+3.8.")
    for load in targets.line_load if targets.span_lengths else ():
        if load.position_m > targets.panel_length + 1e-6:
            raise CltbaseError(
                f"The line load {load} lies beyond the panel, which is {targets.panel_length:g} m long. Give its "
                "position in m from the left end, a cantilever included."
            )
    unused = [name for name in usual if is_of_6_10_ab(name) and getattr(targets, name) is not None]
    if unused and not targets.expression:
        raise CltbaseError(f"{unused[0]} counts only in 6.10a and 6.10b. Give the expression 6.10ab too.")
    if targets.camber and not targets.deflection_net_final:
        raise CltbaseError("A camber counts only in the net final deflection. Give deflection_net_final too.")
