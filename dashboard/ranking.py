"""The rows of the Select page: one for each product, the best first."""

from dataclasses import dataclass, field
from itertools import groupby

import cltbase
from cltbase.api.terms import Row

from .address import Address

ORIGINS = {"any": "Any origin", "assessment": "Listed", "imported": "Imported", "permitted": "Not listed: to confirm"}
_PLACES = 3
# Enough lay-ups to fill the places, where several of them share one.
FETCHED = 8
_STATUSES = ("pass", "not_assessed", "fail")


@dataclass
class Maker:
    """A place holds lay-ups that differ only by a split layer, the best first. `reason` says why none passes."""

    product_id: str
    places: list[list[Row]] = field(default_factory=list)
    status: str = "pass"
    reason: str | None = None
    remedy: str | None = None


@dataclass(frozen=True)
class Shortlist:
    """`result` is the working of the chosen lay-up. There is no `selection` where a lay-up was typed."""

    makers: list[Maker]
    result: cltbase.CheckResult | None
    selection: cltbase.Selection | None
    warnings: list[str]


def shortlist(targets: cltbase.Targets, address: Address) -> Shortlist:
    """What the Select page shows under an address, and so what its buttons save."""
    known = cltbase.products()["product_id"].to_list() if address.get("products") or address.get("layup") else []
    products = [product for product in address.get("products", "").split(",") if product in known]
    origin = address["origin"] if address.get("origin") in ORIGINS.keys() - {"any"} else None
    selection, warnings = None, []
    if typed := address.get("layup", "").strip():
        makers = _ranked_for(typed, targets, products or known)
    else:
        selection = cltbase.select(targets, products=products, origin=origin, top=FETCHED)
        makers = _ranked(selection)
    if not any(maker.status == "pass" for maker in makers):
        lack = "This lay-up passes with no maker" if typed else "No lay-up meets these targets"
        warnings.append(f"{lack}. Each row says why.")
    rows, result = rows_of(makers), None
    product, _, layup = address.get("pick", "").partition(" ")
    is_listed = address.get("pick") in [pick_of(row) for row in rows]
    # A lay-up that was chosen earlier stays on show though it is no longer among the best, unless it is filtered out.
    if is_listed or (layup and not typed and product in (products or [product])):
        try:
            picked = cltbase.check(targets, product, layup)
            result = picked if is_listed or origin in (None, picked.summary["origin"]) else None
        except cltbase.CltbaseError as error:
            warnings.append(f"The chosen lay-up, {product} {layup}, cannot be checked. {error}")
    if rows and not result:
        result = cltbase.check(targets, rows[0]["product_id"], rows[0]["layup"])
    return Shortlist(makers, result, selection, warnings)


def rows_of(makers: list[Maker]) -> list[Row]:
    return [row for maker in makers for place in maker.places for row in place]


def pick_of(row: Row) -> str:
    return f"{row['product_id']} {row['layup']}"


def _unsplit(row: Row) -> object:
    layers = zip(row["orientations"], row["layers_mm"], strict=True)
    return tuple((direction, sum(t for _, t in run)) for direction, run in groupby(layers, lambda layer: layer[0]))


def _ranked(selection: cltbase.Selection) -> list[Maker]:
    places: dict[str, dict[object, list[Row]]] = {}
    for row in selection.layups.to_dicts():
        places.setdefault(row["product_id"], {}).setdefault(_unsplit(row), []).append(row)
    misses = sorted(selection.misses.to_dicts(), key=lambda row: _STATUSES.index(row["status"]))
    return [Maker(product, list(own.values())[:_PLACES]) for product, own in places.items()] + [
        Maker(row["product_id"], [[row]] if row["layup"] else [], row["status"], row["reason"], row["remedy"])
        for row in misses
    ]


def _ranked_for(layup: str, targets: cltbase.Targets, products: list[str]) -> list[Maker]:
    """One typed lay-up, checked against each maker."""
    makers = []
    for product in products:
        try:
            result = cltbase.check(targets, product, layup)
        except cltbase.CltbaseError as error:
            makers.append(Maker(product, [], "not_covered", str(error)))
            continue
        governing = result.checks.filter(check=result.summary["governing_check"])["working"][0]
        reason = governing if result.status == "not_assessed" else None
        makers.append(Maker(product, [[result.summary]], result.status, reason, result.summary["remedy"]))
    return sorted(makers, key=_order)


def _order(maker: Maker) -> tuple[int, float]:
    if not maker.places:
        return len(_STATUSES), 0
    return _STATUSES.index(maker.status), maker.places[0][0]["utilisation"] or 0
