"""The stiffness matrix of an orthotropic plate, per metre, with x along the cover layers."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from cltbase.model.errors import CltbaseError
from cltbase.model.facts import cite
from cltbase.model.layup import Layup

from .beam.strip import laminate
from .product import Product, Used, Value
from .section import Stack

# The CLT Handbook (Swedish Wood) gives k33. No source confirmed k88.
_USUAL_K33, _USUAL_K88 = 0.65, 0.75


class Term(NamedTuple):
    name: str
    meaning: str
    unit: str


TERMS = (
    Term("d11", "bending along x", "kNm"),
    Term("d22", "bending along y", "kNm"),
    Term("d33", "torsion", "kNm"),
    Term("d44", "shear out of plane, along x", "kN/m"),
    Term("d55", "shear out of plane, along y", "kN/m"),
    Term("d66", "membrane along x", "kN/m"),
    Term("d77", "membrane along y", "kN/m"),
    Term("d88", "shear in plane", "kN/m"),
)
_ORDER = (
    "Per metre, with x along the cover layers. D11, D22: bending along x, y. D33: torsion. D44, D55: shear out of "
    "plane along x, y. D66, D77: membrane along x, y. D88: shear in plane. Laminate theory calls this D33 “D66”, and "
    "swaps D44 and D55."
)


@dataclass(frozen=True)
class Plate:
    """`terms` are in the order and the units of TERMS, and NaN where the product lacks a value."""

    terms: tuple[float, ...]
    used: tuple[Used, ...]
    assumptions: tuple[str, ...]


def plate_terms(
    layup: Layup, e_0: float, e_in_plane: float, g: float, g_r: float, k33: float, d88: float
) -> tuple[float, ...]:
    """From moduli in N/mm²."""
    layers = np.array(layup.layers_mm)[:, None]
    along_x = np.array([direction == "L" for direction in layup.orientations])[:, None]
    along = np.hstack([along_x, ~along_x])
    both_ways = laminate(layers, np.where(along, e_0, 0), np.where(along, g, g_r))
    torsion = k33 * g * layup.thickness_mm**3 / 12 / 1e6
    membrane = e_in_plane * (layers * along).sum(axis=0)
    return tuple(map(float, (*both_ways.bending / 1e9, torsion, *both_ways.shear / 1e3, *membrane, d88)))


def plate(product: Product, layup: Layup, k33: float | None = None, k88: float | None = None) -> Plate:
    value = partial(product.value, stack=Stack([layup]))
    e_0, g = value("e_0_mean", "perpendicular"), value("g_mean", "perpendicular")
    g_r, e_in_plane = value("g_r_mean"), value("e_0_mean", "in_plane")
    torsion, about_torsion = _torsion_factor(product, k33)
    d88, about_d88 = _in_plane_shear(product, layup, g, k88)
    values = (e_0, e_in_plane, g, g_r, torsion, d88)
    coupling = (
        "All other terms are zero."
        if layup.symmetric
        else "The lay-up is not symmetric: the terms that couple bending and membrane action are left out."
    )
    assumptions = [
        *(value.lacking for value in values if value.lacking),
        *(f"{text}." for value in values for text in value.remarks),
        _ORDER,
        f"Mean values without creep, for class {product.targets.strength_class} where they go by class. E_90 and "
        f"Poisson's ratio are zero. {coupling}",
        about_torsion,
        about_d88,
    ]
    return Plate(
        plate_terms(layup, *(float(value.number) for value in values)),
        tuple(dict.fromkeys(used for value in values for used in value.used)),
        tuple(dict.fromkeys(assumptions)),
    )


def _torsion_factor(product: Product, given: float | None) -> tuple[Value, str]:
    rule, formula = product.rule("torsional_stiffness"), "D33 = k33·G·h³/12, with k33 ="
    if rule is None:
        origin = "as given" if given else "from the CLT Handbook"
        number = given or _USUAL_K33
        return Value(number), f"{formula} {number:g} {origin}. No limit on it is known from the assessment."
    most = rule["percent"] / 100
    if given and given > most:
        raise CltbaseError(f"k33 may be at most {most:g} for this product ({cite(rule)}), not {given:g}.")
    number = given or min(most, _USUAL_K33)
    return Value(number, (Used.of(rule),)), f"{formula} {number:g}. The assessment allows at most {most:g}."


def _in_plane_shear(product: Product, layup: Layup, g: Value, k88: float | None) -> tuple[Value, str]:
    """The product's own modulus in plane comes first, on the section that it refers to."""
    own, whole = product.value("g_mean", "in_plane", Stack([layup])), layup.thickness_mm
    # A modulus that names no action is the boards' own, which the gaps between them reduce.
    if k88 or own.lacking or own.used == g.used:
        origin = "as given" if k88 else "assumed, since no shear modulus in plane was found"
        number = k88 or _USUAL_K88
        return Value(number * g.number * whole), f"D88 = k88·G·h, with k88 = {number:g} {origin}."
    if rule := product.rule("net_shear_stiffness"):
        along = sum(sum(run) for direction, run in layup.groups if direction == "L")
        return Value(own.number * along, (*own.used, Used.of(rule))), (
            f"D88 is the product's G in plane times the {along:g} mm of layers along x, since it refers to the net "
            f"section. The layers along y would give {own.number * (whole - along):.0f} kN/m."
        )
    words = "D88 is the product's G in plane times the whole thickness, to which it is assumed to refer."
    return Value(own.number * whole, own.used), words
