"""The closed formulas of the checks, in N, mm and s."""

import numpy as np

from .section import Array

GRAVITY = 9.81
Number = Array | float


def deflection(load: Number, span: Number, ei: Number) -> Array:
    """At midspan, under a uniform load in N/mm."""
    return np.asarray(5 * load * span**4 / (384 * ei))


def frequency(span: Number, ei: Number, weight: Number) -> Array:
    """The first natural frequency, from the permanent load in N/mm."""
    return np.asarray(np.pi / (2 * span**2) * np.sqrt(ei * 1000 * GRAVITY / weight))


def spreading_width(span: Number, ei: Number, ei_across: Number, floor_width: Number | None = None) -> Array:
    """A floor is as wide as its span, unless its width is given."""
    return np.asarray(np.minimum(span if floor_width is None else floor_width, span * (ei_across / ei) ** 0.25 / 1.1))


def point_load_deflection(span: Number, ei: Number, width: Number) -> Array:
    """Under 1 kN. `ei` is that of a 1 m strip."""
    return np.asarray(1000 * span**3 / (48 * ei * width / 1000))


def buckling_factor(slenderness: Number, f_c: Number, e_05: Number, beta_c: float) -> Array:
    """k_c of EN 1995-1-1, 6.3.2."""
    relative = slenderness / np.pi * np.sqrt(f_c / e_05)
    k = 0.5 * (1 + beta_c * (relative - 0.3) + relative**2)
    return np.asarray(np.minimum(1, 1 / (k + np.sqrt(k**2 - relative**2))))
