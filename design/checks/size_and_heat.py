"""Checks that need no statics: sizes, boards, sound and heat."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..check import Case, Check, ratio_check, without_utilisation
from ..formulas import Number
from ..notation import added_layers
from ..section import Array
from .boards import board_width_check
from .sound import sound_checks


def fit_checks(case: Case) -> Iterator[Check]:
    targets = case.product.targets
    across = np.fromiter((candidate.covers_across for candidate in case.candidates), bool, case.stack.size)
    yield _size(case, "panel_size", case.whole_length, across, "along")
    if targets.panel_width:
        yield _size(case, "panel_width", case.spread(1000 * targets.panel_width), ~across, "across")
    if targets.max_thickness:
        thickness, limit = case.stack.thickness, targets.max_thickness
        yield without_utilisation(
            ratio_check(case, "thickness", "mm", "Your limit", thickness, limit, lambda i: "Sum of the layers")
        )
    if targets.board_width or targets.cross_board_width:
        yield board_width_check(case)
    yield from sound_checks(case)
    if targets.u_value:
        yield _heat(case, targets.u_value)


def _size(case: Case, name: str, needed: Array, by_width: NDArray[np.bool_], way: str) -> Check:
    width, length = case.product.value("width"), case.product.value("length")
    check = ratio_check(
        case, name, "m", "The assessment's production panel", needed / 1000,
        np.where(by_width, width.number, length.number) / 1000,
        lambda i: (width if by_width[i] else length).lacking
        or f"The panel's {'width' if by_width[i] else 'length'} runs {way} the cover layers",
    )  # fmt: skip
    check.used = lambda i: (width if by_width[i] else length).used
    return without_utilisation(check)


def _heat(case: Case, limit: float) -> Check:
    targets, conductivity = case.product.targets, case.product.value("lambda")
    added = added_layers(targets.added_layers)
    r_si = targets.kind.inner_surface_m2k_w if targets.r_si is None else targets.r_si
    u_value = u_value_of([(case.stack.thickness, conductivity.number), *added], r_si, targets.r_se)
    others = "".join(f" + {thickness / 1000:g}/{value:g}" for thickness, value in added)
    return ratio_check(
        case,
        "u_value",
        "W/(m²·K)",
        "EN ISO 6946",
        u_value,
        limit,
        lambda i: (
            f"U = 1/({r_si:g} + {case.stack.thickness[i] / 1000:g}/{conductivity.number:g}{others} + {targets.r_se:g})"
        ),
        (conductivity,),
    )


def u_value_of(layers: list[tuple[Number, Number]], r_si: float, r_se: float) -> Array:
    """From each layer's thickness in mm and its conductivity."""
    return np.asarray(1 / (r_si + sum(thickness / 1000 / conductivity for thickness, conductivity in layers) + r_se))
