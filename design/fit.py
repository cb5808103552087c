"""Checks that need no statics: panel size, thickness, sound and heat."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from cltbase.db.search import BuildUp, build_ups

from . import formulas
from .check import FAIL, NOT_ASSESSED, PASS, Case, Check, ratio_check, without_utilisation
from .product import Used
from .section import Array
from .targets import added_layers

_INNER_SURFACE = {"roof": 0.10, "wall": 0.13, "floor": 0.17}
_SOUND_CHECKS = {"rw": "airborne_sound", "rw_ctr": "airborne_sound_ctr", "lnw": "impact_sound"}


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
    wanted = {name: getattr(targets, name) for name in _SOUND_CHECKS if getattr(targets, name)}
    examples = [
        row
        for row in build_ups(case.product.facts)
        if row.example.element == targets.element
        and (row.example.basis == "tested" or targets.sound_estimates)
        and (row.example.leaves == 1 or targets.two_leaf)
        and wanted.keys() <= row.levels.keys()
    ]
    light = [
        r for r in examples if targets.element == "wall" or r.added_kg_m2 * formulas.GRAVITY / 1000 <= targets.dead
    ]
    light.sort(key=lambda row: (row.shortfall(wanted), row.total_thickness_mm))
    fits = [row.example.clt_thickness_mm <= thickness + 1e-9 for row in light]
    choice = np.array([*fits, np.ones(len(thickness), bool)]).argmax(axis=0)
    chosen: list[BuildUp | None] = [*light, None]
    met = np.array([row is not None and not row.shortfall(wanted) for row in chosen])[choice]
    verdict = np.where(met, PASS, FAIL if examples else NOT_ASSESSED)

    def working(i: int) -> str:
        row: BuildUp | None = chosen[choice[i]]
        if not examples:
            return f"{case.product.document.document_id} has no tested {targets.element} with these sound values."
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
        tested_mm = row.example.clt_thickness_mm
        differs = f", not the {thickness[i]:g} mm of this lay-up" if tested_mm != thickness[i] else ""
        return f"{opening} {row.name}, {row.example.basis} with {tested_mm:g} mm of CLT{differs}."

    def layers(i: int) -> str:
        row: BuildUp | None = chosen[choice[i]]
        return f" Layers: {row.layers_text}." if row and row.layers else ""

    def used(i: int) -> list[Used]:
        row: BuildUp | None = chosen[choice[i]]
        return [Used(f"Build-up {row.name}", row.example)] if row else []

    for name, target in wanted.items():
        achieved = np.array([row.levels[name] if row else np.nan for row in chosen], float)[choice]
        basis = "Laboratory value, without flanking"
        check = ratio_check(case, _SOUND_CHECKS[name], "dB", basis, achieved, target, working)
        check.used, check.more = used, layers
        yield without_utilisation(check, verdict)
