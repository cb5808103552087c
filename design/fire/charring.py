"""How a product chars: by its assessment's rates and claddings, and on request by general methods where it has none."""

import math
from dataclasses import dataclass, replace
from typing import TypeVar

from cltbase.model.records import CharringRate, Cladding

from ..product import Product, Used, Value
from ..section import WIDTH
from .char_line import Charring
from .gypsum import COVERED, Lining, boards_of

GENERAL_FIRE = "general_fire"
# Of solid softwood in EN 1995-1-2, Table 3.1: one-dimensional, and with the rounding of a narrow member's corners.
_ASSUMED_RATES = {"β0": 0.65, "β_n": 0.8}
_DOUBLED = "then, by the general rule for fall-off, twice that for the first 25 mm of each later layer"
# The kinds of rate that can serve for the first layer, the most fitting first.
_FIRST_RATES = ("first_layer", "one_dimensional", "unspecified", "notional")
_RATE_NAMES = {"global": "charring rate", "local": "charring rate for narrow members"}
# The share of the compressive strength that is left at 100 °C: EN 1995-1-2, Figure B.4.
_LEFT_AT_100 = 0.25
Exposed = TypeVar("Exposed", CharringRate, Cladding)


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


@dataclass(frozen=True)
class Burning:
    """`charring` is None where it is not known, and `value` then says why. `lining` is one by the general method."""

    charring: Charring | None
    value: Value
    working: str
    heated: HeatedZone | None = None
    lining: Lining | None = None


class _NotCovered(Exception):
    """Says why the assessment gives no char depth. `left_open` is false where it sets a limit, or nothing can help."""

    def __init__(self, why: str, left_open: bool = True) -> None:
        super().__init__(why)
        self.left_open = left_open


def burning(product: Product, minutes: float) -> Burning:
    clad, (scope, width) = product.targets.cladding, _scope(product)
    about: tuple[str, ...] = ("claddings", "cladding_time_limit") if clad else ("charring_rates",)
    try:
        found = _clad(product, clad, scope, minutes) if clad else _bare(product, scope)
    except _NotCovered as why:
        lacking = Value(math.nan, lacking=str(why), about=about, remedy=GENERAL_FIRE if why.left_open else None)
        return Burning(None, lacking, str(why))
    about += ("charring_rates",) if found.lining else ()
    used, remarks = found.value.used + width.used, found.value.remarks + width.remarks
    return replace(found, value=replace(found.value, used=used, remarks=remarks, about=about))


def _is_narrow(product: Product) -> bool:
    return product.targets.kind.narrow or product.member_width_mm < WIDTH


def _scope(product: Product) -> tuple[str, Value]:
    """Whether the global values hold, or the local ones of a narrow member."""
    width, always = product.member_width_mm, product.targets.kind.narrow
    if not (product.targets.member_width or always):
        return "global", Value(width)
    if rule := product.rule("narrow_member"):
        return "local" if always or width < rule["width"] else "global", Value(width, (Used.of(rule),))
    if any(row.scope == "local" for row in product.facts.charring_rates):
        return "local", Value(
            width, remarks=(product.not_found("width for the local charring rates", "they are used"),)
        )
    rates = _rates(product, "global")
    usual = _is_narrow(product) and rates and "notional" not in rates
    remark = product.not_found("charring rate for narrow members", "the usual one is used")
    return "global", Value(width, remarks=(remark,) if usual else ())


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


def _bare(product: Product, scope: str) -> Burning:
    rates, rule = _rates(product, scope), product.rule("heated_zone")
    heated = HeatedZone(rule["d_100"], rule["d_20"], Used.of(rule)) if rule else None
    first = next((rates[kind] for kind in _FIRST_RATES if kind in rates), None)
    if not first:
        return replace(_assumed(product, scope), heated=heated)
    if _is_narrow(product):
        first = max(first, rates.get("notional", first), key=lambda row: row.rate_mm_min)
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
        by_maker=("charring rate", "fall-off") if later else ("charring rate",),
        by_general=() if later else ("fall-off",),
    )
    return Burning(Charring(first.rate_mm_min, later.rate_mm_min if later else None), value, working, heated)


def _assumed(product: Product, scope: str) -> Burning:
    if not (product.targets.assume_charring or product.targets.general_fire):
        unassessed = any(row.status == "not_assessed" for row in product.rows("resistance_to_fire"))
        lack = "Resistance to fire is not assessed" if unassessed else f"No {_RATE_NAMES[scope]} was found"
        raise _NotCovered(f"{lack} in {product.document.document_id}.")
    symbol = "β_n" if _is_narrow(product) else "β0"
    rate = _ASSUMED_RATES[symbol]
    stated = f"{symbol} = {rate} mm/min"
    used = Used(f"ASSUMED, not declared: {stated} from EN 1995-1-2, Table 3.1")
    value = Value(math.nan, (used,), assumed=(stated,), by_general=("charring rate", "fall-off"))
    return Burning(Charring(rate), value, f"Assumed {rate} mm/min in the first layer, {_DOUBLED}")


def _clad(product: Product, name: str, scope: str, minutes: float) -> Burning:
    """The assessment's own table goes first."""
    try:
        return _tabulated(product, name, scope, minutes)
    except _NotCovered as why:
        boards, wanted = boards_of(name), product.targets.general_fire
        if not (why.left_open and boards):
            beyond = f" The general method covers {COVERED}." if why.left_open and wanted else ""
            raise _NotCovered(f"{why}{beyond}", left_open=False) from None
        if not wanted:
            raise
    return _lined(product, boards, _bare(product, scope))


def _cladding_subject(product: Product) -> str:
    return "The cladding on both faces" if product.targets.fire_sides == 2 else "The cladding"


def _lined(product: Product, boards: tuple[float, ...], bare: Burning) -> Burning:
    targets, failure = product.targets, product.targets.cladding_failure
    assert bare.charring and bare.charring.first
    lining = Lining.of(boards, targets.cladding_type, targets.kind.chars_as, bare.charring.first, failure)
    proven = f", shown by its maker to stay on for {failure:g} min" if failure else ""
    condition = (
        f"{_cladding_subject(product)} must be {' over '.join(f'{board:g} mm' for board in boards)} of gypsum board of "
        f"type {targets.cladding_type}{proven}, directly on the panel, with gaps of at most 2 mm and fixings at least "
        f"{math.ceil(lining.fixing_mm)} mm long"
    )
    generic = () if failure or targets.cladding_type == "A" else (f"t_f = {lining.t_f:.3g} min of the cladding",)
    value = replace(
        bare.value,
        conditions=(*bare.value.conditions, condition),
        assumed=(*bare.value.assumed, *generic),
        by_general=(*bare.value.by_general, "cladding"),
    )
    charring = replace(bare.charring, start_minutes=lining.t_ch, phases=lining.phases)
    working = f"Behind {targets.cladding}, by EN 1995-1-2, 3.4.3: {lining}. Rates: {bare.working}"
    return Burning(charring, value, working, lining=lining)


def _cladding_row(product: Product, name: str, minutes: float) -> Cladding:
    """The first at or beyond the time, or else the last. Tested claddings are of fire-rated boards."""
    targets, document = product.targets, product.document.document_id
    limit = product.value("cladding_time_limit")
    if minutes > limit.number:
        raise _NotCovered(f"{document} covers claddings up to {limit.number:g} minutes.", left_open=False)
    if targets.cladding_type == "A":
        raise _NotCovered(f"{document} gives no values for a cladding of type A.")
    rows = _for_element(product, [row for row in product.facts.claddings if row.cladding == name])
    if not rows:
        others = sorted({row.cladding for row in _for_element(product, product.facts.claddings)})
        offered = f" It has {', '.join(others)}." if others else ""
        raise _NotCovered(f"{document} gives no values for a {targets.element} with the cladding {name}.{offered}")
    rows.sort(key=lambda row: row.minutes)
    return next((row for row in rows if row.minutes >= minutes), rows[-1])


def _tabulated(product: Product, name: str, scope: str, minutes: float) -> Burning:
    row, document = _cladding_row(product, name, minutes), product.document.document_id
    start, heated = row.d_start_global_mm, None
    if scope == "local":
        if row.d_start_local_mm is None:
            raise _NotCovered(f"No char depth behind {name} was found for a narrow member in {document}.")
        start = max(start, row.d_start_local_mm)
    if row.d_100_mm and row.d_20_mm:
        zone = Used(f"d_100 = {row.d_100_mm:g} mm and d_20 = {row.d_20_mm:g} mm", row)
        heated = HeatedZone(row.d_100_mm, row.d_20_mm, zone)
    value = _material(product, row, Used(f"d_start = {start:g} mm at {row.minutes} min", row))
    working = f"Behind {name}, the char line is at {start:g} mm after {row.minutes} min"
    if minutes <= row.minutes:
        return Burning(Charring(None, start_mm=start), value, working, heated)

    first, later, limit = row.rate_mm_min, row.rate_after_fall_off_mm_min, product.value("cladding_time_limit")
    if not (row.open_ended and first and later):
        raise _NotCovered(f"{document} covers the cladding {name} up to {row.minutes} minutes.")
    if limit.lacking:
        raise _NotCovered(f"No time limit for claddings was found in {document}, so none counts past its last row.")
    local = [_local_twin(product, rate) for rate in (first, later)] if scope == "local" else []
    first, later = [twin.rate_mm_min for twin in local] or (first, later)
    working += f"; then {first:g} mm/min to the first glue line and {later:g} mm/min beyond"
    value = replace(value, used=(*value.used, *limit.used, *map(_rate_used, local)))
    return Burning(Charring(first, later, start, row.minutes), value, working, heated)


def _local_twin(product: Product, global_rate: float) -> CharringRate:
    """A cladding's row holds the global rates only. The bare panel's rows pair them with the local ones."""
    local = _rates(product, "local")
    for kind, row in _rates(product, "global").items():
        if row.rate_mm_min == global_rate and kind in local:
            return local[kind]
    raise _NotCovered(f"No {_RATE_NAMES['local']} behind a cladding was found in {product.document.document_id}.")


def _material(product: Product, row: Cladding, used: Used) -> Value:
    """What the cladding must be made of."""
    condition = f"{_cladding_subject(product)} must be of the kind that the assessment specifies"
    unused = "The assessment's own values hold for this cladding, so cladding_failure is not used"
    remarks = (unused,) if product.targets.cladding_failure else ()
    value = Value(math.nan, (used,), remarks=remarks, by_maker=("charring behind the cladding",))
    if rule := product.rule("cladding_material"):
        return replace(value, used=(used, Used.of(rule)), conditions=(f"{condition}: {rule.wording}",))
    return replace(value, conditions=(f"{condition} ({row.note.rstrip('.')})" if row.note else condition,))
