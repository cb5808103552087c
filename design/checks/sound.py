"""Sound targets, which one tested build-up must meet together."""

from collections.abc import Iterator

import numpy as np

from cltbase.model.findings import held_back, held_back_text

from ..build_ups import BuildUp, build_ups
from ..check import FAIL, NOT_ASSESSED, PASS, Case, Check, ratio_check, without_utilisation
from ..formulas import GRAVITY
from ..product import Used
from ..targets import Targets

_CHECKS = {"rw": "airborne_sound", "rw_ctr": "airborne_sound_ctr", "lnw": "impact_sound"}
_BASIS = "Laboratory value, without flanking"


def _counts(row: BuildUp, targets: Targets, wanted: dict[str, float]) -> bool:
    return (
        row.example.element == targets.element
        and (row.example.basis == "tested" or targets.sound_estimates)
        and (row.example.leaves == 1 or targets.two_leaf)
        and wanted.keys() <= row.levels.keys()
    )


def _too_heavy(row: BuildUp, targets: Targets) -> bool:
    return not targets.kind.upright and row.added_kg_m2 * GRAVITY / 1000 > targets.dead


def sound_checks(case: Case) -> Iterator[Check]:
    """Where no build-up meets all targets, the one that comes nearest is named."""
    product, targets, thickness = case.product, case.product.targets, case.stack.thickness
    wanted = {name: getattr(targets, name) for name in _CHECKS if getattr(targets, name)}
    if not wanted:
        return
    product.needs("sound_examples", "sound_layers")
    examples = [row for row in build_ups(product.facts) if _counts(row, targets, wanted)]
    if product.build_up:
        examples = [row for row in examples if row.name.casefold() == product.build_up.casefold()]
    light = [row for row in examples if not _too_heavy(row, targets)]
    light.sort(
        key=lambda row: (row.shortfall(wanted), row.is_users, row.total_thickness_mm, row.example.weight_kg_m2 or 0)
    )
    fits = [row.example.clt_thickness_mm <= thickness + 1e-9 for row in light]
    choice = np.array([*fits, np.ones(len(thickness), bool)]).argmax(axis=0)
    chosen: list[BuildUp | None] = [*light, None]
    met = np.array([row is not None and not row.shortfall(wanted) for row in chosen])[choice]
    verdict = np.where(met, PASS, FAIL if examples else NOT_ASSESSED)

    def working(i: int) -> str:
        if not examples:
            missing = f"build-up {product.build_up}" if product.build_up else f"tested {targets.element}"
            return f"{product.document.document_id} has no {missing} with these sound values. You can import your own."
        if product.build_up and not met[i]:
            return _about_miss(examples[0], targets, wanted, thickness[i])
        return _about_choice(chosen[choice[i]], targets, thickness[i], met[i])

    def layers(i: int) -> str:
        row: BuildUp | None = chosen[choice[i]]
        return f" Layers: {row.layers_text}." if row and row.layers_text else ""

    def used(i: int) -> list[Used]:
        row: BuildUp | None = chosen[choice[i]]
        return [Used(f"Build-up {row.name}", row.example)] if row else []

    def conditions(i: int) -> list[str]:
        row: BuildUp | None = chosen[choice[i]]
        return [f"All layers of the {row.example.basis} build-up {row.name} must be built"] if row and met[i] else []

    def remarks(i: int) -> Iterator[str]:
        row: BuildUp | None = chosen[choice[i]]
        if not met[i]:
            yield from _would_meet(examples, wanted, thickness[i])
            yield from map(held_back_text, held_back(product.facts, {"sound_examples"}))
        elif row and row.is_users:
            yield f"The build-up {row.name} is the user's own, and not of the assessment: {row.example.report}"
            if row.example.weight_kg_m2 is None and not targets.kind.upright:
                yield f"The weight of {row.name} was not given, and dead must cover it"
        elif row and not targets.kind.upright:
            yield (
                f"The layers of {row.name} whose weight was found come to {row.added_kg_m2:g} kg/m², and dead must "
                "cover the others too"
            )

    for name, target in wanted.items():
        achieved = np.array([row.levels[name] if row else np.nan for row in chosen], float)[choice]
        check = ratio_check(case, _CHECKS[name], "dB", _BASIS, achieved, target, working)
        check.used, check.more, check.conditions, check.remarks = used, layers, conditions, remarks
        yield without_utilisation(check, verdict)


def _about_choice(row: BuildUp | None, targets: Targets, thickness_mm: float, met: bool) -> str:
    if not row:
        return (
            f"No tested {targets.element} has CLT of at most {thickness_mm:g} mm and other layers within the "
            "permanent load."
        )
    missed = "No build-up that this thickness and permanent load allow meets all sound targets. The nearest is"
    tested_mm = row.example.clt_thickness_mm
    differs = f", not the {thickness_mm:g} mm of this lay-up" if tested_mm != thickness_mm else ""
    whose = " (the user's own)" if row.is_users else ""
    return (
        f"{'Build-up' if met else missed} {row.name}{whose}, {row.example.basis} with {tested_mm:g} mm of CLT{differs}."
    )


def _about_miss(row: BuildUp, targets: Targets, wanted: dict[str, float], thickness_mm: float) -> str:
    """Why the build-up that was chosen for an element does not do."""
    if missed := row.shortfall(wanted):
        why = f"misses its target by {missed:g} dB"
    elif _too_heavy(row, targets):
        why = f"weighs more than the permanent load: {row.added_kg_m2:g} kg/m²"
    else:
        why = f"needs {row.example.clt_thickness_mm:g} mm of CLT, and this lay-up has {thickness_mm:g}"
    return f"The chosen build-up {row.name} {why}."


def _would_meet(examples: list[BuildUp], wanted: dict[str, float], thickness_mm: float) -> Iterator[str]:
    """The lightest build-up that lacks nothing but the permanent load to carry it."""
    good = [row for row in examples if not row.shortfall(wanted) and row.example.clt_thickness_mm <= thickness_mm]
    if row := min(good, key=lambda row: row.added_kg_m2, default=None):
        yield f"The build-up {row.name} meets the sound targets, but weighs more than dead: {row.added_kg_m2:g} kg/m²"
