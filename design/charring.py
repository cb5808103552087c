"""The char depth, for fire on the face of the last layer. Layers fall off at every glue line."""

import math
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from cltbase.model.records import CharringRate, Cladding

from .product import Product, Used, Value
from .section import Array, Stack

ASSUMED_RATE = 0.65
_FAST_MM = 25.0
Exposed = TypeVar("Exposed", CharringRate, Cladding)


@dataclass(frozen=True)
class Charring:
    """Without a `later` rate, each later layer chars at twice `first` for 25 mm, then at `first`."""

    first: float
    later: float | None = None
    start_mm: float = 0.0
    start_minutes: float = 0.0


def char_depth(stack: Stack, charring: Charring, minutes: float) -> Array:
    depth = np.minimum(max(charring.start_mm, 0), stack.thickness)
    left = np.full(stack.size, max(minutes - charring.start_minutes, 0), float)
    begin = np.zeros(stack.size)
    for index, layer in enumerate(stack.upwards):
        if index == 0 or charring.later:
            stretches = [(layer, charring.later if index and charring.later else charring.first)]
        else:
            stretches = [(np.minimum(layer, _FAST_MM), 2 * charring.first), (layer, charring.first)]
        for length, rate in stretches:
            step = np.minimum((begin + length - depth).clip(0), left * rate)
            depth, left = depth + step, left - step / rate
        begin = begin + layer
    return depth


def product_char_depth(product: Product, stack: Stack, minutes: float) -> tuple[Value, str]:
    """The depth by the product's own figures, and how it was reached."""
    found = _clad(product, minutes) if product.targets.cladding else _bare(product)
    if isinstance(found, str):
        return Value(math.nan, (), found), found
    charring, used, working = found
    return Value(char_depth(stack, charring, minutes), used), working


def _for_element(product: Product, rows: list[Exposed]) -> list[Exposed]:
    element = "wall" if product.targets.element == "wall" else "floor"
    return [row for row in rows if row.element == element] or [row for row in rows if row.element == "any"]


def _bare(product: Product) -> tuple[Charring, tuple[Used, ...], str] | str:
    rows = [row for row in product.facts.charring_rates if (row.material, row.scope) == ("boards", "global")]
    rates = {row.kind: row for row in sorted(_for_element(product, rows), key=lambda row: row.rate_mm_min)}
    doubled = "then twice that for the first 25 mm of each later layer"
    kinds = [kind for kind in ("first_layer", "one_dimensional", "unspecified", "notional") if kind in rates][:1]
    if not kinds:
        if product.targets.assume_charring:
            used = Used(f"ASSUMED, not declared: β0 = {ASSUMED_RATE} mm/min from EN 1995-1-2, Table 3.1")
            return Charring(ASSUMED_RATE), (used,), f"Assumed {ASSUMED_RATE} mm/min in the first layer, {doubled}"
        unassessed = any(row.status == "not_assessed" for row in product.rows("resistance_to_fire"))
        lack = "Resistance to fire is not assessed" if unassessed else "No charring rate was found"
        return f"{lack} in {product.document.document_id}."
    chosen = [rates[kind] for kind in [*kinds, "after_fall_off"] if kind in rates]
    first, *later = (row.rate_mm_min for row in chosen)
    working = f"{first:g} mm/min in the first layer, {f'then {later[0]:g} mm/min' if later else doubled}"
    working += "".join(f". Holds only for {text}" for text in {row.condition for row in chosen} if text)
    sources = tuple(Used(f"β = {row.rate_mm_min:g} mm/min ({row.kind.replace('_', ' ')})", row) for row in chosen)
    return Charring(first, *later), sources, working


def _clad(product: Product, minutes: float) -> tuple[Charring, tuple[Used, ...], str] | str:
    name, document = product.targets.cladding, product.document.document_id
    rows = _for_element(product, [row for row in product.facts.claddings if row.cladding == name])
    rows.sort(key=lambda row: row.minutes)
    if not rows:
        others = sorted({row.cladding for row in _for_element(product, product.facts.claddings)})
        offered = f" It has {', '.join(others)}." if others else ""
        return f"{document} gives no values for a {product.targets.element} with the cladding {name}.{offered}"
    row = next((row for row in rows if row.minutes >= minutes), rows[-1])
    used = (Used(f"d_start = {row.d_start_global_mm:g} mm at {row.minutes} min", row),)
    working = f"Behind {name}, the char line is at {row.d_start_global_mm:g} mm after {row.minutes} min"
    limit = product.value("cladding_time_limit")
    if minutes > limit.number:
        return f"{document} covers claddings up to {limit.number:g} minutes."
    if minutes <= row.minutes:
        return Charring(1.0, 1.0, row.d_start_global_mm, minutes), used, working
    first, later = row.rate_mm_min, row.rate_after_fall_off_mm_min
    if not (row.open_ended and first and later):
        return f"{document} covers the cladding {name} up to {row.minutes} minutes."
    working += f"; then {first:g} mm/min to the first glue line and {later:g} mm/min beyond"
    return Charring(first, later, row.d_start_global_mm, row.minutes), (*used, *limit.used), working
