"""The checks in fire that every kind of element has: its char depth, and whether it separates."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..check import INFO, NOT_ASSESSED, Case, Check, ratio_check
from ..notation import fire_rating
from ..product import Used
from .exposure import Exposure, exposure

_TAPE = "Joints must be sealed with tape"


def fire_checks(case: Case) -> Iterator[Check]:
    targets, fire = case.product.targets, exposure(case)
    criteria, minutes = fire_rating(targets.fire or "")
    yield _char_depth(fire, minutes)

    checks = targets.kind.checks_in_fire(fire)
    if criteria == "R":
        checks[0].more = lambda i: " R covers the load-bearing capacity only."
    yield from checks

    for letter, name in (("E", "fire_integrity"), ("I", "fire_insulation")):
        if letter in criteria:
            yield _separating(fire, name)


def _char_depth(fire: Exposure, minutes: int) -> Check:
    def working(i: int) -> str:
        opposite = "" if fire.opposite is None else f". The other face chars by {fire.opposite[i]:.1f} mm"
        edges = "" if fire.edge_depth is None else f". Each edge chars by {fire.edge_depth[i]:.2f} mm"
        return f"After {minutes} min. {fire.working}{opposite}{edges}"

    basis, nothing = "The assessment's rates; layers fall off at every glue line", fire.case.spread(np.nan)
    verdict = np.where(np.isnan(fire.depth), NOT_ASSESSED, INFO)
    return Check("char_depth", "mm", basis, fire.depth, nothing, nothing, working, (fire.char,), verdict)


def _separating(fire: Exposure, name: str) -> Check:
    """The char line must stay a margin short of the glue line behind the unexposed cover layer.

    An element separates while one face burns. If either may, the worse counts.
    """
    case, stack = fire.case, fire.case.stack
    margin = case.product.value("integrity_margin")
    if margin.lacking:
        margin = replace(
            margin, lacking=f"{case.product.document.document_id} has no rule for integrity and insulation."
        )
    depth, cover = fire.depth, stack.layers[0]
    if fire.opposite is not None:
        other_is_worse = fire.opposite + stack.upwards[0] > depth + cover
        depth, cover = np.where(other_is_worse, (fire.opposite, stack.upwards[0]), (depth, cover))

    def working(i: int) -> str:
        return (
            f"With fire on one face, the char depth must stay below {stack.thickness[i]:g} − {cover[i]:g} "
            f"(cover layer) − {margin.number:g} mm."
        )

    # The rule asks for more than the margin, so a char line exactly at it fails.
    room = (stack.thickness - cover - margin.number - 1e-4).clip(1e-4)
    check = ratio_check(case, name, "mm", "The assessment's own rule", depth, room, working, (fire.char, margin))
    if not (margin.lacking or fire.char.lacking):
        _add_joints(check, fire)
    return check


def _add_joints(check: Check, fire: Exposure) -> None:
    """Joints need tape, unless the assessment says when they do without."""
    product, heated = fire.case.product, fire.heated
    rule = product.rule("untaped_joints")
    if not (rule and heated):
        check.conditions = lambda i: [_TAPE]
        check.remarks = lambda i: [product.not_found("rule for joints without tape", "tape is asked for")]
        return

    def conditions(i: int) -> list[str]:
        step, face = (check.demand[i] + heated.behind_char_mm(rule[part]) for part in ("step", "face"))
        if max(step, face) >= fire.case.stack.thickness[i]:
            return [_TAPE]
        return [
            f"{_TAPE}, unless step and corner joints are screwed at {rule['spacing']:g} mm or closer and a step's "
            f"contact face lies at least {step:.1f} mm from the fire side"
        ]

    check.conditions, check.used = conditions, lambda i: [Used.of(rule), heated.used]
