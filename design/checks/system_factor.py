"""The system factor k_sys. A declared reduction always counts, and an increase only with `declared_factors`."""

import math
from dataclasses import replace

import numpy as np

from cltbase.model.conditions import MEMBER_WIDTH
from cltbase.model.rules import RULES

from ..product import Product, Used, Value
from ..section import WIDTH, Array

_NONE = Value(1.0)


def bending_factor(product: Product, in_fire: bool = False) -> Value:
    """On the bending strength out of plane. In fire, only a reduction counts."""
    targets, reduction = product.targets, width_reduction(product)
    given = None if in_fire else targets.k_sys
    if reduction.lacking or reduction.number < 1:
        return Value(given) if given and given < reduction.number else reduction
    if given:
        return replace(reduction, number=given)
    if in_fire or not targets.declared_factors:
        return reduction
    declared = product.value("k_sys")
    increase = _by_boards(product) if declared.lacking else declared
    return replace(increase, remarks=reduction.remarks + increase.remarks)


def width_reduction(product: Product) -> Value:
    """What a narrow member loses. A gap in the declared table may hide a reduction, so it is no factor of 1."""
    narrow = product.member_width_mm < WIDTH
    if not any((row.condition or "").startswith(MEMBER_WIDTH) for row in product.rows("k_sys")):
        remark = product.not_found("system factor for narrow members", "none is taken")
        return Value(1.0, remarks=(remark,)) if narrow else _NONE
    declared = product.value("k_sys")
    return declared if declared.number < 1 or (narrow and declared.lacking) else _NONE


def layer_factor(product: Product, layers: Array, in_fire: bool = False) -> Value:
    """On the strength in plane, by the number of layers along the force."""
    rule = product.rule("system_factor_by_layers")
    if not rule:
        return _NONE
    counts, factors = zip(*sorted(RULES[rule.rule].steps(rule.constants or ())), strict=True)
    number = np.array([math.nan, *factors])[np.searchsorted(counts, layers.clip(1), side="right")]
    if in_fire or not product.targets.declared_factors:
        number = np.minimum(number, 1)
    return Value(number, (Used.of(rule),))


def in_plane_bending_factor(product: Product, layers: Array, in_fire: bool = False) -> Value:
    """On a beam's bending strength, by the number of layers along its span."""
    targets, by_layers, rule = (
        product.targets,
        layer_factor(product, layers, in_fire),
        product.rule("beam_system_factor"),
    )
    if in_fire:
        return by_layers
    if targets.k_sys:
        reduced = np.minimum(by_layers.number, targets.k_sys)
        return replace(by_layers, number=np.where(by_layers.number < 1, reduced, targets.k_sys))
    if rule and targets.declared_factors and not by_layers.used:
        return Value(np.minimum(1 + rule["step"] * layers, rule["most"]), (Used.of(rule),))
    return by_layers


def _by_boards(product: Product) -> Value:
    """Growing with the boards side by side in a layer, of which the widest give the fewest."""
    step = product.value("k_sys_per_board")
    cap = next((row.value_max for row in product.rows("k_sys") if row.value_max), None)
    if step.lacking or not cap:
        return _NONE
    widest = next((row.value_max for row in product.rows("board_width") if row.value_max), None)
    width = product.targets.board_width or widest
    if not width:
        return Value(1.0, remarks=(product.not_found("greatest board width", "k_sys needs board_width"),))
    boards = product.member_width_mm // width
    number = min(cap, 1 + float(step.number) * boards)
    return Value(number, (Used(f"k_sys = {number:g} for {boards:g} boards", step.used[0].row),))
