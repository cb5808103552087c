"""What a result rests on, in words that go beside it."""

from cltbase.model.facts import show

from .notation import fire_rating
from .targets import FACTORS, OPTIONS, Targets

PRELIMINARY = "Preliminary design to Eurocode 5, for an engineer to confirm. The assessment itself governs."


def method(targets: Targets) -> str:
    return targets.kind.method if targets.uniform_span else "Timoshenko beam"


def assumptions(targets: Targets) -> list[str]:
    found = [
        *targets.kind.assumptions(targets),
        f"Class {targets.strength_class} where values go by class, service class "
        f"{targets.service_class}, load category "
        f"{targets.category}; self-weight {targets.self_weight:g} kN/m³ is added; γ_G = {targets.gamma_g:g}, "
        f"γ_Q = {targets.gamma_q:g}, γ_M = {targets.gamma_m:g}.",
        *_particular(targets),
    ]
    found += targets.kind.vibration_assumptions(targets)
    if targets.fire:
        found += _fire(targets, targets.fire)
    if targets.rw or targets.rw_ctr or targets.lnw:
        found.append("Sound values are laboratory values without flanking, and need the whole tested build-up.")
    return [*found, PRELIMINARY]


def standing(targets: Targets) -> list[str]:
    """Those that follow from the kind of design, and that a short answer may leave to an option."""
    particular = _particular(targets)
    return [text for text in assumptions(targets) if text not in particular]


def _particular(targets: Targets) -> list[str]:
    found = _factors(targets)
    loads = (targets.dead, targets.live, targets.snow, targets.wind, targets.suction, targets.shear, targets.line_load)
    if not (any(loads) or targets.cantilever_live):
        found.append("No load was given, so only the self-weight acts.")
    return found


def _factors(targets: Targets) -> list[str]:
    """Each factor that differs from its default, or from the factors file."""
    in_file = dict(targets.factors.values if targets.factors else ())
    given, changes = targets.given(), []
    for name in FACTORS:
        value, default = getattr(targets, name), OPTIONS[name]["default"]
        if name in given and name in in_file:
            changes.append(f"{name} = {show(value)} (given, in place of the file's {show(in_file[name])})")
        elif value != default:
            origin = ["given"] if name in given and in_file else []
            usual = [] if default is None else [f"default {show(default)}"]
            changes.append(f"{name} = {show(value)}" + (f" ({'; '.join(origin + usual)})" if origin or usual else ""))
    if targets.factors:
        return [f"Factors from {targets.factors.name}: {', '.join(changes) or 'none differs from the defaults'}."]
    return [f"Factors that differ from the defaults: {', '.join(changes)}."] if changes else []


def _fire(targets: Targets, rating: str) -> list[str]:
    found = ["Fire acts on both faces." if targets.fire_sides == 2 else "Fire acts on the face of the last layer only."]
    if fire_rating(rating)[0] == "R":
        found.append(f"{rating} covers the load-bearing capacity only. For integrity and insulation, ask for REI.")
    if targets.general_fire:
        found.append("General methods stand in where an assessment gives no value or rule for fire.")
    return found + targets.kind.fire_assumptions(targets)
