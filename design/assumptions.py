"""What a result rests on, in words that go beside it."""

from cltbase.model.facts import show

from .notation import fire_rating
from .targets import FACTORS, OPTIONS, Targets

PRELIMINARY = "Preliminary design to Eurocode 5, for an engineer to confirm. The assessment itself governs."
_PLAIN_MODELS = {
    "floor": "A simply supported 1 m strip, with its cover layers along the span.",
    "roof": "A flat, simply supported 1 m strip, with its cover layers along the span.",
    "wall": "A 1 m strip, pinned at both ends and loaded at its centroid, with its cover layers upright.",
}


def method(targets: Targets) -> str:
    return "gamma method" if targets.uniform_span else "Timoshenko beam"


def assumptions(targets: Targets) -> list[str]:
    found = [
        *_model(targets),
        f"Class {targets.strength_class} where values go by class, service class "
        f"{targets.service_class}, load category "
        f"{targets.category}; self-weight {targets.self_weight:g} kN/m³ is added; γ_G = {targets.gamma_g:g}, "
        f"γ_Q = {targets.gamma_q:g}, γ_M = {targets.gamma_m:g}.",
        *_factors(targets),
    ]
    loads = (targets.dead, targets.live, targets.snow, targets.wind, targets.suction, targets.shear, targets.line_load)
    if not any(loads):
        found.append("No load was given, so only the self-weight acts.")
    if targets.element != "wall" and targets.vibration_class == "none":
        found.append("Vibration is not checked.")
    elif targets.element != "wall" and targets.member_width and not targets.floor_width:
        found.append("For vibration, the member stands alone. If it is part of a floor, give floor_width.")
    if targets.fire:
        found += _fire(targets, targets.fire)
    if targets.rw or targets.rw_ctr or targets.lnw:
        found.append("Sound values are laboratory values without flanking, and need the whole tested build-up.")
    return [*found, PRELIMINARY]


def _model(targets: Targets) -> list[str]:
    count = len(targets.span_lengths)
    if not targets.uniform_span:
        found = [
            f"One unjointed 1 m strip on {max(count, 1) + 1} rigid supports, with its cover layers along the spans. "
            "Variable loads are tried on every pattern of spans and cantilevers; permanent load has one factor on all.",
            "Method: Timoshenko beam, with bending stresses by the shear analogy.",
        ]
    else:
        found = [_PLAIN_MODELS["floor" if targets.pitch else targets.element], "Method: gamma method."]
    if targets.element == "roof" and not targets.suction:
        found[0] += " Uplift is not checked."
    if targets.line_load:
        found.append("Line loads run across the whole strip. Punching and two-way action are not covered.")
    if targets.pitch:
        found.append(
            f"Spans run along the slope of {targets.pitch:g}°. Permanent load acts on the slope, snow and imposed load "
            "on plan, and wind normal to it. One support takes all load down the slope."
        )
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
    if targets.element != "wall" and targets.zero_strength is None:
        found.append("The zero-strength layer is 7 mm, which tests have found unsafe for some CLT.")
    can_hog = len(targets.span_lengths) > 1 or targets.cantilever_left or targets.cantilever_right or targets.suction
    if can_hog and targets.zero_strength_hogging is None:
        found.append("Under hogging moments, the zero-strength layer is assumed to be at least h/15 + 10.5 mm.")
    return found
