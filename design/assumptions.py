"""What a result rests on, in words that go beside it."""

from .targets import Targets, fire_rating

PRELIMINARY = "Preliminary design to Eurocode 5, for an engineer to confirm. The assessment itself governs."
_MODELS = {
    "floor": "A simply supported 1 m strip, with its cover layers along the span.",
    "roof": "A flat, simply supported 1 m strip, with its cover layers along the span. Uplift is not checked.",
    "wall": "A 1 m strip, pinned at both ends and loaded at its centroid, with its cover layers upright.",
}


def assumptions(targets: Targets) -> list[str]:
    found = [
        _MODELS[targets.element],
        f"Class {targets.strength_class} where values go by class, service class "
        f"{targets.service_class}, load category "
        f"{targets.category}; self-weight {targets.self_weight:g} kN/m³ is added; γ_G = {targets.gamma_g:g}, "
        f"γ_Q = {targets.gamma_q:g}, γ_M = {targets.gamma_m:g}.",
    ]
    if not any((targets.dead, targets.live, targets.snow, targets.wind, targets.shear)):
        found.append("No load was given, so only the self-weight acts.")
    if targets.element != "wall" and targets.vibration_class == "none":
        found.append("Vibration is not checked.")
    if targets.fire:
        found.append("Fire acts on the face of the last layer. Fire on both sides is not covered.")
        if fire_rating(targets.fire)[0] == "R":
            found.append(
                f"{targets.fire} covers the load-bearing capacity only. For integrity and insulation, ask for REI."
            )
        if targets.element != "wall" and targets.zero_strength is None:
            found.append("The zero-strength layer is 7 mm, which tests have found unsafe for some CLT.")
    if targets.rw or targets.rw_ctr or targets.lnw:
        found.append("Sound values are laboratory values without flanking, and need the whole tested build-up.")
    return [*found, PRELIMINARY]
