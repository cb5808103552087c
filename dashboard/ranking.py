"""The rows of the Select page: one for each product, the best first."""

from dataclasses import dataclass, field
from itertools import groupby

import cltbase
from cltbase.model.tables import Row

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


def pick_of(row: Row) -> str:
    return f"{row['product_id']} {row['layup']}"


def _unsplit(row: Row) -> object:
    layers = zip(row["orientations"], row["layers_mm"], strict=True)
    return tuple((direction, sum(t for _, t in run)) for direction, run in groupby(layers, lambda layer: layer[0]))


def ranked(selection: cltbase.Selection) -> list[Maker]:
    places: dict[str, dict[object, list[Row]]] = {}
    for row in selection.layups.to_dicts():
        places.setdefault(row["product_id"], {}).setdefault(_unsplit(row), []).append(row)
    misses = sorted(selection.misses.to_dicts(), key=lambda row: _STATUSES.index(row["status"]))
    return [Maker(product, list(own.values())[:_PLACES]) for product, own in places.items()] + [
        Maker(row["product_id"], [[row]] if row["layup"] else [], row["status"], row["reason"]) for row in misses
    ]


def ranked_for(layup: str, targets: cltbase.Targets, products: list[str]) -> list[Maker]:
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
        makers.append(Maker(product, [[result.summary]], result.status, reason))
    return sorted(makers, key=_order)


def _order(maker: Maker) -> tuple[int, float]:
    if not maker.places:
        return len(_STATUSES), 0
    return _STATUSES.index(maker.status), maker.places[0][0]["utilisation"] or 0
