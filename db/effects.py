"""Whether two rows of one fact differ, and whether that is good or bad for a design."""

import math
import re
from dataclasses import dataclass
from typing import Any

from cltbase.model.facts import COLUMN_LABELS, show, value_of
from cltbase.model.registry import CLASS_ORDER, DEFAULT_CLASS, PROPERTIES
from cltbase.model.tables import TABLES, Facts, Row

from .compare import referred_value
from .search import spacing_factor


@dataclass(frozen=True)
class Difference:
    """`detail` names the columns that `old` and `new` give, where a fact has several."""

    old: str | None
    new: str | None
    effect: str
    detail: str | None = None


def _effect(gains: list[float]) -> str:
    """One loss makes a change unfavourable, whatever else improves."""
    if any(gain < -1e-9 for gain in gains):
        return "unfavourable"
    return "favourable" if any(gain > 1e-9 for gain in gains) else "neutral"


def _meaning(value: Any) -> Any:
    if isinstance(value, str):
        return re.sub(r"[\W_]", "", value).casefold()
    return round(value, 6) if isinstance(value, float) else value


def row_difference(table: str, old: Row, new: Row) -> Difference | None:
    if table == "properties":
        if all(_meaning(old[c]) == _meaning(new[c]) for c in ("status", "value_min", "value_max", "text", "allowed")):
            return None
        return Difference(value_of(table, old), value_of(table, new), _effect(_property_gains(old, new)))
    if table == "spacings":
        gains = [spacing_factor(old, angle) - spacing_factor(new, angle) for angle in range(0, 91, 5)]
        return (
            Difference(value_of(table, old), value_of(table, new), _effect(gains))
            if _effect(gains) != "neutral"
            else None
        )

    compared = [column for column in TABLES[table].columns if column.better is not None]
    # A direction or a label that one side does not state is no difference.
    columns = [
        c
        for c in compared
        if _meaning(old[c.name]) != _meaning(new[c.name]) and (c.better or None not in (old[c.name], new[c.name]))
    ]
    if not columns:
        return None
    gains = [gain for c in columns for gain in _column_gains(c.better or 0, old[c.name], new[c.name])]
    texts = [" / ".join(show(row[c.name]) or "none" for c in columns) for row in (old, new)]
    detail = (
        " / ".join(COLUMN_LABELS.get(column.name, column.name) for column in columns) if len(compared) > 1 else None
    )
    for side, row in (("old", old), ("new", new)):
        detail = f"the {side} value is interpolated" if row.get("interpolated") else detail
    return Difference(texts[0], texts[1], _effect(gains), detail)


def _column_gains(better: int, old: Any, new: Any) -> list[float]:
    if not better:
        return []
    if old is None or new is None:
        return [] if isinstance(old or new, list) else [1 if old is None else -1]
    pairs = zip(old, new, strict=False) if isinstance(old, list) else [(old, new)]
    return [better * (after - before) for before, after in pairs]


def _ends(row: Row) -> tuple[float | None, float | None]:
    referred = referred_value(row, DEFAULT_CLASS)
    return (referred, referred) if referred else (row["value_min"], row["value_max"])


def _property_gains(old: Row, new: Row) -> list[float]:
    spec = PROPERTIES[old["property"]]
    if "not_assessed" in (old["status"], new["status"]):
        return [1 if old["status"] == "not_assessed" else -1]
    order = CLASS_ORDER.get(spec.name, ())
    if old["text"] in order and new["text"] in order:
        return [order.index(new["text"]) - order.index(old["text"])]
    (old_low, old_high), (new_low, new_high) = _ends(old), _ends(new)
    if spec.span:
        lost = old["allowed"] and new["allowed"] and set(old["allowed"]) - set(new["allowed"])
        narrowed = -1 if lost or (new["allowed"] and not old["allowed"]) else 0
        return [
            (old_low or 0) - (new_low or 0),
            min(new_high or math.inf, 1e9) - min(old_high or math.inf, 1e9),
            narrowed,
        ]
    ends = ((old_low, new_low), (old_high, new_high))
    return [spec.better * (after - before) for before, after in ends if before is not None and after is not None]


def effect_of_presence(table: str, row: Row, other: Facts, added: bool) -> str:
    """A value or an option that a design can use is a gain, and a restriction is a loss."""
    gains: list[float] = [1]
    if table == "fastener_limits":
        gains = [-1]
    elif table == "sound_layers":
        gains = []
    elif table == "properties":
        spec = PROPERTIES[row["property"]]
        same = [
            r
            for r in other["properties"]
            if (r["property"], r["action"], r["condition"]) == (spec.name, row["action"], None)
        ]
        if row["condition"] and same:
            gains = _property_gains(same[0], row)
        elif row["status"] == "not_assessed" or spec.topic in ("panel", "boards"):
            gains = []
    return _effect(gains if added else [-gain for gain in gains])
