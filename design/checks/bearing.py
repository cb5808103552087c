"""Compression across the grain: at a floor's supports, and in the floor under a wall."""

from collections.abc import Callable

import numpy as np

from ..check import Case, Check, ratio_check
from ..product import Product, Used, Value
from ..section import WIDTH, Array


def bearing_factor(product: Product, inner: bool = False) -> Value:
    """k_c,90. `inner` is a support between equal spans; any other counts as an end."""
    rule = (product.rule("bearing_inside") if inner else None) or product.rule("bearing_at_end")
    if rule:
        return Value(rule["factor"], (Used.of(rule),))
    assumed = product.targets.k_c_90 or 1.0
    remark = product.not_found("k_c,90", f"{assumed:g} is assumed")
    return Value(assumed, remarks=(remark,), assumed=(f"k_c,90 = {assumed:g}",))


def bearing_check(case: Case, force: Array, k_mod: Array, contact_mm: Array, opening: Callable[[int], str]) -> Check:
    """At a member's end, under a design force in N on the strip. `opening` says where that force comes from."""
    product = case.product
    f_c_90, k_c_90 = case.value("f_c_90_k"), bearing_factor(product)
    limit = k_c_90.number * k_mod * f_c_90.number / product.targets.gamma_m

    def working(i: int) -> str:
        return (
            f"{opening(i)}; σ = {force[i] / 1e3:.2f} kN/(1 m × {contact_mm[i]:g} mm); "
            f"limit k_c,90·k_mod·f_c,90,k/γ_M with k_c,90 = {k_c_90.number:g}"
        )

    stress = force / (WIDTH * contact_mm)
    return ratio_check(case, "bearing", "N/mm²", "EN 1995-1-1, 6.1.5", stress, limit, working, (f_c_90, k_c_90))


def wall_contact_mm(case: Case) -> Array:
    """Cross layers bear nothing, so at most the distance between the outer faces of the upright layers counts."""
    upright = np.where(case.stack.along, case.stack.ends, 0).max(axis=0)
    return np.asarray(np.minimum(upright, case.product.targets.bearing or np.inf))
