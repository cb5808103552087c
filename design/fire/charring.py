"""The char depth, behind the face of the last layer unless told otherwise. Layers fall off at every glue line."""

import math
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from cltbase.model.records import CharringRate, Cladding

from ..product import Product, Used, Value
from ..section import WIDTH, Array, Stack

ASSUMED_RATE = 0.65
_FAST_MM = 25.0
_DOUBLED = "then twice that for the first 25 mm of each later layer"
# The kinds of rate that can serve for the first layer, the most fitting first.
_FIRST_RATES = ("first_layer", "one_dimensional", "unspecified", "notional")
_RATE_NAMES = {"global": "charring rate", "local": "charring rate for narrow members"}
# The share of the compressive strength that is left at 100 °C: EN 1995-1-2, Figure B.4.
_LEFT_AT_100 = 0.25
Exposed = TypeVar("Exposed", CharringRate, Cladding)


@dataclass(frozen=True)
class Charring:
    """Without a `later` rate, each later layer chars at twice `first` for 25 mm, then at `first`."""

    first: float
    later: float | None = None
    start_mm: float = 0.0
    start_minutes: float = 0.0


@dataclass(frozen=True)
class HeatedZone:
    """Behind the char line, the temperature falls linearly from 300 to 100 °C over d_100, and to 20 °C over d_20."""

    d_100: float
    d_20: float
    used: Used

    @property
    def depth_mm(self) -> float:
        return self.d_100 + self.d_20

    @property
    def lost_mm(self) -> float:
        """The layer without strength that loses as much in compression."""
        return self.d_100 * (1 - _LEFT_AT_100 / 2) + self.d_20 * (1 - _LEFT_AT_100) / 2

    def behind_char_mm(self, celsius: float) -> float:
        return self.d_100 * (300 - celsius) / 200


class _NotCovered(Exception):
    """Says why the assessment gives no char depth."""


def char_depth(stack: Stack, charring: Charring, minutes: float, first_face: bool = False) -> Array:
    depth = np.minimum(max(charring.start_mm, 0), stack.thickness)
    left = np.full(stack.size, max(minutes - charring.start_minutes, 0), float)
    begin = np.zeros(stack.size)
    for index, layer in enumerate(stack.layers if first_face else stack.upwards):
        if index == 0 or charring.later:
            stretches = [(layer, charring.later if index and charring.later else charring.first)]
        else:
            stretches = [(np.minimum(layer, _FAST_MM), 2 * charring.first), (layer, charring.first)]
        for length, rate in stretches:
            step = np.minimum((begin + length - depth).clip(0), left * rate)
            depth, left = depth + step, left - step / rate
        begin = begin + layer
    return depth


def product_char_depth(product: Product, stack: Stack, minutes: float, first_face: bool = False) -> tuple[Value, str]:
    """The depth by the product's own figures, and how it was reached."""
    clad, (scope, width) = product.targets.cladding, _scope(product)
    about = ("claddings", "cladding_time_limit") if clad else ("charring_rates",)
    try:
        charring, value, working = _clad(product, scope, minutes) if clad else _bare(product, scope)
    except _NotCovered as why:
        return Value(math.nan, lacking=str(why), about=about), str(why)
    depth = char_depth(stack, charring, minutes, first_face)
    used, remarks = value.used + width.used, value.remarks + width.remarks
    return replace(value, number=depth, used=used, remarks=remarks, about=about), working


def heated_zone(product: Product, minutes: float) -> HeatedZone | None:
    if not product.targets.cladding:
        rule = product.rule("heated_zone")
        return HeatedZone(rule["d_100"], rule["d_20"], Used.of(rule)) if rule else None
    row = _cladding_row(product, minutes)
    if not (row and row.d_100_mm and row.d_20_mm):
        return None
    used = Used(f"d_100 = {row.d_100_mm:g} mm and d_20 = {row.d_20_mm:g} mm", row)
    return HeatedZone(row.d_100_mm, row.d_20_mm, used)


def _scope(product: Product) -> tuple[str, Value]:
    """Whether the global values hold, or the local ones of a narrow member."""
    width = product.member_width_mm
    if not product.targets.member_width:
        return "global", Value(width)
    if rule := product.rule("narrow_member"):
        return "local" if width < rule["width"] else "global", Value(width, (Used.of(rule),))
    if any(row.scope == "local" for row in product.facts.charring_rates):
        return "local", Value(
            width, remarks=(product.not_found("width for the local charring rates", "they are used"),)
        )
    remark = product.not_found("charring rate for narrow members", "the usual one is used")
    return "global", Value(width, remarks=(remark,) if width < WIDTH else ())


def _for_element(product: Product, rows: list[Exposed]) -> list[Exposed]:
    element = product.targets.kind.chars_as
    return [row for row in rows if row.element == element] or [row for row in rows if row.element == "any"]


def _rates(product: Product, scope: str) -> dict[str, CharringRate]:
    """The highest rate of each kind, for boards."""
    rows = [row for row in product.facts.charring_rates if (row.material, row.scope) == ("boards", scope)]
    return {row.kind: row for row in sorted(_for_element(product, rows), key=lambda row: row.rate_mm_min)}


def _rate_used(row: CharringRate) -> Used:
    local = ", local" if row.scope == "local" else ""
    return Used(f"β = {row.rate_mm_min:g} mm/min ({row.kind.replace('_', ' ')}{local})", row)


def _bare(product: Product, scope: str) -> tuple[Charring, Value, str]:
    rates = _rates(product, scope)
    first = next((rates[kind] for kind in _FIRST_RATES if kind in rates), None)
    if not first:
        return _assumed(product, scope)
    later = rates.get("after_fall_off")
    chosen = [first, later] if later else [first]
    working = f"{first.rate_mm_min:g} mm/min in the first layer, "
    working += f"then {later.rate_mm_min:g} mm/min" if later else _DOUBLED
    needs = list(dict.fromkeys(row.condition for row in chosen if row.condition))
    working += "".join(f". Holds only for {text}" for text in needs)
    value = Value(
        math.nan,
        tuple(map(_rate_used, chosen)),
        conditions=tuple(f"The charring rate holds only for {text}" for text in needs),
        remarks=() if later else (product.not_found("charring rate after fall-off", "EN 1995-1-2, 3.4.3 is followed"),),
    )
    return Charring(*(row.rate_mm_min for row in chosen)), value, working


def _assumed(product: Product, scope: str) -> tuple[Charring, Value, str]:
    if not product.targets.assume_charring:
        unassessed = any(row.status == "not_assessed" for row in product.rows("resistance_to_fire"))
        lack = "Resistance to fire is not assessed" if unassessed else f"No {_RATE_NAMES[scope]} was found"
        raise _NotCovered(f"{lack} in {product.document.document_id}.")
    used = Used(f"ASSUMED, not declared: β0 = {ASSUMED_RATE} mm/min from EN 1995-1-2, Table 3.1")
    working = f"Assumed {ASSUMED_RATE} mm/min in the first layer, {_DOUBLED}"
    return Charring(ASSUMED_RATE), Value(math.nan, (used,)), working


def _cladding_row(product: Product, minutes: float) -> Cladding | None:
    """The first at or beyond the time, or else the last."""
    rows = _for_element(product, [row for row in product.facts.claddings if row.cladding == product.targets.cladding])
    rows.sort(key=lambda row: row.minutes)
    return next((row for row in rows if row.minutes >= minutes), rows[-1] if rows else None)


def _clad(product: Product, scope: str, minutes: float) -> tuple[Charring, Value, str]:
    name, document = product.targets.cladding, product.document.document_id
    row = _cladding_row(product, minutes)
    if not row:
        others = sorted({row.cladding for row in _for_element(product, product.facts.claddings)})
        offered = f" It has {', '.join(others)}." if others else ""
        raise _NotCovered(
            f"{document} gives no values for a {product.targets.element} with the cladding {name}.{offered}"
        )
    limit = product.value("cladding_time_limit")
    if minutes > limit.number:
        raise _NotCovered(f"{document} covers claddings up to {limit.number:g} minutes.")

    start = row.d_start_global_mm
    if scope == "local":
        if row.d_start_local_mm is None:
            raise _NotCovered(f"No char depth behind {name} was found for a narrow member in {document}.")
        start = max(start, row.d_start_local_mm)
    value = _lining(product, row, Used(f"d_start = {start:g} mm at {row.minutes} min", row))
    working = f"Behind {name}, the char line is at {start:g} mm after {row.minutes} min"
    if minutes <= row.minutes:
        return Charring(1.0, 1.0, start, minutes), value, working

    first, later = row.rate_mm_min, row.rate_after_fall_off_mm_min
    if not (row.open_ended and first and later):
        raise _NotCovered(f"{document} covers the cladding {name} up to {row.minutes} minutes.")
    if limit.lacking:
        raise _NotCovered(f"No time limit for claddings was found in {document}, so none counts past its last row.")
    local = [_local_twin(product, rate) for rate in (first, later)] if scope == "local" else []
    first, later = [twin.rate_mm_min for twin in local] or (first, later)
    working += f"; then {first:g} mm/min to the first glue line and {later:g} mm/min beyond"
    value = replace(value, used=(*value.used, *limit.used, *map(_rate_used, local)))
    return Charring(first, later, start, row.minutes), value, working


def _local_twin(product: Product, global_rate: float) -> CharringRate:
    """A cladding's row holds the global rates only. The bare panel's rows pair them with the local ones."""
    local = _rates(product, "local")
    for kind, row in _rates(product, "global").items():
        if row.rate_mm_min == global_rate and kind in local:
            return local[kind]
    raise _NotCovered(f"No {_RATE_NAMES['local']} behind a cladding was found in {product.document.document_id}.")


def _lining(product: Product, row: Cladding, used: Used) -> Value:
    """What the cladding must be made of."""
    subject = "The cladding on both faces" if product.targets.fire_sides == 2 else "The cladding"
    condition = f"{subject} must be of the kind that the assessment specifies"
    if rule := product.rule("cladding_material"):
        return Value(math.nan, (used, Used.of(rule)), conditions=(f"{condition}: {rule.wording}",))
    return Value(math.nan, (used,), conditions=(f"{condition} ({row.note.rstrip('.')})" if row.note else condition,))
