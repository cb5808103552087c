"""Checks that need no statics: panel size, thickness, sound and heat."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from cltbase.db.search import build_ups, meets
from cltbase.model.tables import Row

from . import formulas
from .check import FAIL, NOT_ASSESSED, PASS, Case, Check, ratio_check, without_utilisation
from .product import Used
from .section import Array
from .targets import added_layers

_INNER_SURFACE = {"roof": 0.10, "wall": 0.13, "floor": 0.17}
# (check, target, column of the build-up)
_SOUND = (
    ("airborne_sound", "rw", "r_w"),
    ("airborne_sound_ctr", "rw_ctr", "r_w_c_tr"),
    ("impact_sound", "lnw", "l_n_w"),
)


def fit_checks(case: Case) -> Iterator[Check]:
    targets = case.product.targets
    across = np.fromiter((candidate.covers_across for candidate in case.candidates), bool, case.stack.size)
    yield _size(case, "panel_size", case.length, across, "along")
    if targets.panel_width:
        yield _size(case, "panel_width", case.spread(1000 * targets.panel_width), ~across, "across")
    if targets.max_thickness:
        thickness, limit = case.stack.thickness, targets.max_thickness
        yield without_utilisation(
            ratio_check(case, "thickness", "mm", "Your limit", thickness, limit, lambda i: "Sum of the layers")
        )
    if targets.rw or targets.rw_ctr or targets.lnw:
        yield from _sound(case)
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
    r_si = _INNER_SURFACE[targets.element] if targets.r_si is None else targets.r_si
    u_value = formulas.u_value([(case.stack.thickness, conductivity.number), *added], r_si, targets.r_se)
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


def _sound(case: Case) -> Iterator[Check]:
    """One build-up must meet all targets. Failing that, the one that comes nearest is named."""
    targets, thickness = case.product.targets, case.stack.thickness
    wanted = [(name, column, getattr(targets, target)) for name, target, column in _SOUND if getattr(targets, target)]
    examples = [
        row
        for row in build_ups(case.product.facts)
        if row["element"] == targets.element
        and (row["basis"] == "tested" or targets.sound_estimates)
        and (row["leaves"] == 1 or targets.two_leaf)
        and all(row[column] is not None for _, column, _ in wanted)
    ]
    light = [
        r for r in examples if targets.element == "wall" or r["added_kg_m2"] * formulas.GRAVITY / 1000 <= targets.dead
    ]

    def shortfall(row: Row) -> tuple[float, float]:
        gaps = [(row[column] - target) * (1 if column == "l_n_w" else -1) for _, column, target in wanted]
        return max(0, *gaps), row["total_thickness_mm"]

    light.sort(key=shortfall)
    fits = np.array([row["clt_thickness_mm"] <= thickness + 1e-9 for row in light] + [np.ones(len(thickness), bool)])
    choice = fits.argmax(axis=0)
    chosen: list[Row] = [*light, {}]
    met = np.array([bool(row) and meets(row, targets.rw, targets.rw_ctr, targets.lnw) for row in chosen])[choice]
    verdict = np.where(met, PASS, FAIL if examples else NOT_ASSESSED)

    def working(i: int) -> str:
        row, document = chosen[choice[i]], case.product.document["document_id"]
        if not examples:
            return f"{document} has no tested {targets.element} with these sound values."
        if not row:
            return (
                f"No tested {targets.element} has CLT of at most {thickness[i]:g} mm and other layers within the "
                f"permanent load."
            )
        opening = (
            "Build-up"
            if met[i]
            else "No build-up that this thickness and permanent load allow meets all sound targets. The nearest is"
        )
        differs = f", not the {thickness[i]:g} mm of this lay-up" if row["clt_thickness_mm"] != thickness[i] else ""
        layers = f" Layers: {row['layers']}." if row["layers"] else ""
        return (
            f"{opening} {row['example']}, {row['basis']} with {row['clt_thickness_mm']:g} mm of CLT{differs}.{layers}"
        )

    for name, column, target in wanted:
        achieved = np.array([row.get(column, np.nan) for row in chosen], float)[choice]
        check = ratio_check(case, name, "dB", "Laboratory value, without flanking", achieved, target, working)
        check.used = lambda i: [Used(f"Build-up {row['example']}", row) for row in [chosen[choice[i]]] if row]
        yield without_utilisation(check, verdict)
