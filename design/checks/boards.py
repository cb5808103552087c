"""The board widths that a user gives, against those that the product is made of."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cltbase.model.facts import property_value
from cltbase.model.layup import Layup
from cltbase.model.limits import plain_rows, within
from cltbase.model.rules import RULES

from ..check import FAIL, PASS, Case, Check
from ..product import Product, Used


@dataclass(frozen=True)
class Misfit:
    """Boards that the assessment does not cover. With `not_made`, the product has none of that width at all."""

    text: str
    used: Used
    not_made: bool


def given_widths(product: Product, layup: Layup) -> list[float | None]:
    """For each layer."""
    along = product.targets.board_width
    across = product.targets.cross_board_width or along
    return [along if direction == "L" else across for direction in layup.orientations]


def misfit(product: Product, layup: Layup) -> Misfit | None:
    layers = zip(layup.layers_mm, layup.orientations, given_widths(product, layup), strict=True)
    found = [m for thickness, way, width in layers if width for m in _misfits(product, thickness, way == "T", width)]
    return max(found, key=lambda m: m.not_made, default=None)


def _misfits(product: Product, thickness: float, across: bool, width: float) -> Iterator[Misfit]:
    rows = plain_rows(product.properties)
    if (made := rows.get("board_width")) and not within(width, made):
        limit = f"{property_value(made)} mm"
        text = f"Board width: {width:g} mm is outside the assessment's limit of {limit}"
        yield Misfit(text, Used(f"Board width {limit}", made), not_made=True)

    if table := product.rule("board_width_by_thickness"):
        steps = sorted(RULES[table.rule].steps(table.constants or ()))
        least = next((least for up_to, least in steps if thickness <= up_to), steps[-1][1])
        if width < least:
            text = f"Board width: layers of {thickness:g} mm need at least {least:g} mm, not {width:g}"
            yield Misfit(text, Used.of(table), not_made=True)

    ratio, used = None, None
    if across and (row := rows.get("width_to_thickness")):
        ratio, used = row.value_min, Used(f"Width to thickness {property_value(row)}", row)
    elif rule := product.rule("board_ratio"):
        ratio, used = rule["ratio"], Used.of(rule)
    if ratio and used and width < ratio * thickness:
        layers, target = ("Cross layers", "cross_board_width") if across else ("Layers", "board_width")
        text = f"{layers} of {thickness:g} mm need a {target} of at least {ratio * thickness:g} mm, not {width:g}"
        yield Misfit(text, used, not_made=False)


def board_width_check(case: Case) -> Check:
    product, targets = case.product, case.product.targets
    misfits = [misfit(product, candidate.layup) for candidate in case.candidates]
    widths = {"Boards": targets.board_width, "Boards in the cross layers": targets.cross_board_width}
    conditions = [f"{boards} must be {width:g} mm wide" for boards, width in widths.items() if width]
    rows = plain_rows(product.properties)
    remarks = []
    if not (product.rule("board_width_by_thickness") or {"board_width", "width_to_thickness"} <= rows.keys()):
        remarks.append(product.not_found("full limit on the board width", "the maker must confirm it"))
    elif not (product.rule("board_width_by_thickness") or product.rule("board_ratio")):
        remarks.append(product.not_found("least width by thickness outside the cross layers", "none is checked"))

    def working(i: int) -> str:
        found = misfits[i]
        return f"{found.text}." if found else "Within the limits that were found."

    nothing = case.spread(np.nan)
    return Check(
        "board_width",
        "mm",
        "The assessment's limits",
        nothing,
        nothing,
        nothing,
        working,
        verdict=np.array([FAIL if found else PASS for found in misfits]),
        used=lambda i: [found.used for found in [misfits[i]] if found],
        conditions=lambda i: conditions,
        remarks=lambda i: remarks,
    )


def lower_grade_conditions(product: Product, layup: Layup) -> list[str]:
    """A narrow member has few boards side by side, so fewer of those in its covers may be of a lower class."""
    rule = product.rule("lower_grade_in_narrow_covers")
    if not (rule and product.targets.member_width):
        return []
    layers = min(len(layup.groups[0][1]), len(layup.groups[-1][1]))
    if product.member_width_mm >= {1: rule["single"], 2: rule["doubled"]}.get(layers, 0):
        return []
    return [f"At most {rule['percent']:g} % of the cover layers' boards may be of the next lower strength class"]
