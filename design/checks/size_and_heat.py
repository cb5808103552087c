"""Checks that need no statics: sizes, the service class, boards, sound and heat."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from cltbase.model.facts import property_value
from cltbase.model.limits import within

from ..candidates import COVERS_ALONG
from ..check import Case, Check, ratio_check, without_utilisation
from ..formulas import Number
from ..notation import added_layers
from ..product import Used, Value
from ..section import Array
from .boards import board_width_check
from .sound import sound_checks


def fit_checks(case: Case) -> Iterator[Check]:
    targets = case.product.targets
    across = np.fromiter((candidate.covers_across for candidate in case.candidates), bool, case.stack.size)
    along_covers, across_covers = targets.kind.extent(case)
    yield _size(case, "panel_size", along_covers, across, "along")
    if across_covers is not None:
        yield _size(case, "panel_width", across_covers, ~across, "across")
    yield from _service_class(case)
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

    def conditions(i: int) -> list[str]:
        fits_turned = needed[i] <= (length if by_width[i] else width).number
        return [COVERS_ALONG] if case.candidates[i].covers_unknown and not fits_turned else []

    check.used, check.conditions = lambda i: (width if by_width[i] else length).used, conditions
    return without_utilisation(check)


def _service_class(case: Case) -> Iterator[Check]:
    """Only where the assessment leaves the class out."""
    product, wanted = case.product, int(case.product.targets.service_class)
    for row in product.rows("service_classes")[:1]:
        if row.status == "not_assessed" or not within(wanted, row):
            why = f"{product.document.document_id} does not cover service class {wanted}."
            lacking = Value(np.nan, (Used(f"Service classes: {property_value(row)}", row),), why)
            yield ratio_check(case, "service_class", None, "The assessment's scope", np.nan, np.nan, str, (lacking,))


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
