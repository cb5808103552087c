"""Fire on one side, by the reduced cross-section."""

from collections.abc import Iterator

import numpy as np

from . import loads
from .charring import product_char_depth
from .check import INFO, NOT_ASSESSED, Case, Check, pick, ratio_check
from .floor import total_load
from .product import Value
from .section import Array, Stack
from .targets import fire_rating
from .wall import column, column_working, wall_values

_BASIS = "EN 1995-1-2, 4.2.2, fire on one side"
_LEAST_REMNANT_MM = 3.0
_BURNT_THROUGH = "No longitudinal layer is left."


def residual_depth(stack: Stack, lost: Array) -> Array:
    """What is left above the char and the zero-strength layer, without a remnant of 3 mm or less."""
    depth = (stack.thickness - lost).clip(0)
    glue_line = np.where(stack.ends <= depth + 1e-9, stack.ends, 0).max(axis=0)
    return np.where(depth - glue_line <= _LEAST_REMNANT_MM, glue_line, depth)


def fire_checks(case: Case) -> Iterator[Check]:
    targets, stack = case.product.targets, case.stack
    criteria, minutes = fire_rating(targets.fire or "")
    char, working = product_char_depth(case.product, stack, minutes)
    depth, nothing = case.spread(char.number), case.spread(np.nan)
    yield Check(
        "char_depth", "mm", "The assessment's rates; layers fall off at every glue line", depth, nothing, nothing,
        lambda i: f"After {minutes} min. {working}", (char,), np.where(np.isnan(depth), NOT_ASSESSED, INFO),
    )  # fmt: skip

    usual = stack.thickness / 15 + 10.5 if targets.element == "wall" else 7.0
    zero_strength = case.spread(usual if targets.zero_strength is None else targets.zero_strength)
    residual = residual_depth(stack, depth + zero_strength)
    # A thin outermost layer can raise the edge stress by more than it adds, and is then better left out.
    cuts = [residual, *(np.minimum(residual, bottom) for bottom in stack.bottoms[-2::-1])]
    check = (_buckling if targets.element == "wall" else _bending)(case, cuts, char)
    inner = check.working
    scope = "" if "E" in criteria or "I" in criteria else " R covers the load-bearing capacity only."
    caution = (
        "" if targets.element == "wall" else " Tests have found a zero-strength layer of 7 mm unsafe for some CLT."
    )
    check.working = lambda i: (
        f"Char {depth[i]:.1f} mm and a zero-strength layer of {zero_strength[i]:.1f} mm leave {residual[i]:.1f} mm. "
        f"{inner(i) if residual[i] else _BURNT_THROUGH}"
    )
    check.more = lambda i: f"{scope}{caution} Fire on both sides is not covered."
    burnt = residual == 0
    check.utilisation = np.where(burnt, np.inf, check.utilisation)
    yield check

    for letter, name in (("E", "fire_integrity"), ("I", "fire_insulation")):
        if letter in criteria:
            yield _separating(case, name, char)


def _bending(case: Case, cuts: list[Array], char: Value) -> Check:
    targets = case.product.targets
    combination = max(loads.in_fire(targets), key=lambda c: c.imposed + c.wind)
    moment = total_load(case, combination) * case.length**2 / 8
    moduli = [case.cut(cut).w for cut in cuts]
    choice = np.argmax(moduli, axis=0)
    modulus, kept, f_m = pick(moduli, choice), pick(cuts, choice), case.product.value("f_m_k", "perpendicular")
    return ratio_check(
        case, "fire_bending", "N/mm²", _BASIS, moment / modulus, targets.k_fi * f_m.number,
        lambda i: f"q = {combination}; M = {moment[i] / 1e6:.2f} kNm; W_ef = {modulus[i] / 1e3:.0f} cm³ of the top "
        f"{kept[i]:.1f} mm; limit k_fi·f_m,k with k_fi = {targets.k_fi:g}.",
        (char, f_m, case.e_0, case.g_r),
    )  # fmt: skip


def _buckling(case: Case, cuts: list[Array], char: Value) -> Check:
    combinations = loads.in_fire(case.product.targets)
    options = [column(case, case.cut(cut), combinations, case.product.targets.k_fi) for cut in cuts]
    choice = np.argmin([option.utilisation for option in options], axis=0)
    stress, resistance, utilisation = (
        pick([getattr(option, name) for option in options], choice) for name in ("stress", "resistance", "utilisation")
    )
    return Check(
        "fire_buckling", "N/mm²", f"{_BASIS}; EN 1995-1-1, 6.3.2", stress, resistance, utilisation,
        lambda i: f"{column_working(options[choice[i]], combinations, i)}, on the first {cuts[choice[i]][i]:.1f} mm, "
        "with the moment N·e from the moved centroid.",
        (char, *wall_values(case)),
    )  # fmt: skip


def _separating(case: Case, name: str, char: Value) -> Check:
    """The char line must stay a margin short of the glue line behind the unexposed cover layer."""
    margin = case.product.value("integrity_margin")
    if margin.lacking:
        margin = Value(np.nan, (), f"{case.product.document.document_id} has no rule for integrity and insulation.")
    cover = case.stack.layers[0]
    # The rule asks for more than the margin, so a char line exactly at it fails.
    room = (case.stack.thickness - cover - margin.number - 1e-4).clip(1e-4)
    return ratio_check(
        case,
        name,
        "mm",
        "The assessment's own rule",
        char.number,
        room,
        lambda i: (
            f"The char depth must stay below {case.stack.thickness[i]:g} − {cover[i]:g} (cover layer) − "
            f"{margin.number:g} mm."
        ),
        (char, margin),
    )
