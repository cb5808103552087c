"""Integrity and insulation: by the assessment's own rule, or on request by the component additive method."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..check import Check, ratio_check
from ..product import Used, Value
from ..section import Array, Stack
from .char_line import minutes_until
from .charring import GENERAL_FIRE
from .exposure import Exposure
from .gypsum import boards_of

_TAPE = "Joints must be sealed with tape"
_TIGHT = "For integrity, joints must be lapped or splined and sealed, and no gap between boards may be open to the fire"
_SUBJECT = "integrity and insulation"
_MOST_MINUTES = 120


def separating_check(fire: Exposure, name: str) -> Check:
    """An element separates while one face burns. If either may, the worse counts."""
    product, cladding = fire.case.product, fire.case.product.targets.cladding
    margin = product.value("integrity_margin")
    if not margin.lacking:
        return _by_margin(fire, name, replace(margin, by_maker=(_SUBJECT,)))
    covered = fire.minutes <= _MOST_MINUTES and not (cladding and boards_of(cladding) is None)
    if product.targets.general_fire and covered:
        return _by_layer_times(fire, name, margin.about)
    why = f"{product.document.document_id} has no rule for {_SUBJECT}."
    if product.targets.general_fire:
        why += f" The general method covers up to {_MOST_MINUTES} minutes, bare or behind boards with no cavity."
    return _by_margin(fire, name, replace(margin, lacking=why, remedy=GENERAL_FIRE if covered else None))


def _by_margin(fire: Exposure, name: str, margin: Value) -> Check:
    """The char line must stay a margin short of the glue line behind the unexposed cover layer."""
    case, stack = fire.case, fire.case.stack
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
    product, heated = fire.case.product, fire.burning.heated
    rule = product.rule("untaped_joints")
    if not (rule and heated):
        lacking = "heated zone for this case" if rule else "rule for joints without tape"
        check.conditions = lambda i: [_TAPE]
        check.remarks = lambda i: [product.not_found(lacking, "tape is asked for")]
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


def layer_times(boards: Sequence[float], stack: Stack, first_face: bool = False) -> tuple[Array, Array]:
    """The minutes that each gypsum board and each layer but the last adds, from the fire side; and the last layer's."""
    layers = stack.layers if first_face else stack.upwards
    backed, last = np.where(layers[1:] > 0, layers[:-1], 0), (stack.upwards if first_face else stack.layers)[0]
    alone = [
        *(np.full(stack.size, 30 * (board / 15) ** 1.2) for board in boards),
        *np.minimum(30 * (backed / 20) ** 1.1, backed / 0.65),
        19 * (last / 20) ** 1.4,
    ]
    times = [alone[0]]
    for t_0 in alone[1:]:
        earlier = np.sum(times, axis=0)
        times.append(np.where(earlier <= t_0 / 2, t_0 - 0.6 * earlier, 0.5 * t_0 * np.sqrt(t_0 / earlier)))
    return np.array(times[:-1]), times[-1]


def _by_layer_times(fire: Exposure, name: str, about: tuple[str, ...]) -> Check:
    """Leaving the last layer out stands in for a coefficient for the joints. The char must not reach that layer.

    Only a lining by the general method adds its own time.
    """
    case, stack, charring = fire.case, fire.case.stack, fire.burning.charring
    boards = fire.burning.lining.boards if fire.burning.lining else ()
    faces = (False,) if fire.opposite is None else (False, True)
    times, left_out = map(np.array, zip(*(layer_times(boards, stack, face) for face in faces), strict=True))
    last_glue_lines = [stack.thickness - (stack.upwards if face else stack.layers)[0] for face in faces]
    charred = np.array(
        [
            minutes_until(stack, charring, depth, face) if charring else case.spread(np.nan)
            for face, depth in zip(faces, last_glue_lines, strict=True)
        ]
    )
    lasts = np.minimum(times.sum(axis=1), charred)

    def working(i: int) -> str:
        face = lasts[:, i].argmin()
        own, reached = times[face, :, i], charred[face, i]
        terms = " + ".join(f"{minutes:.1f}" for minutes in own if minutes)
        cap = f"; the char reaches the last glue line after {reached:.1f} min" if math.isfinite(reached) else ""
        last = f"without the last one's {left_out[face, i]:.1f}"
        return f"With fire on one face, the layers give {terms} = {own.sum():.1f} min, {last}{cap}."

    general = Value(math.nan, conditions=(_TIGHT,), about=about, by_general=(_SUBJECT,))
    basis = "General: the component additive method"
    return ratio_check(case, name, "min", basis, fire.minutes, lasts.min(axis=0), working, (fire.char, general))
