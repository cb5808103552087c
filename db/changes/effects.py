"""Whether two rows of one fact differ, and whether that is good or bad for a design."""

import math
import re
from dataclasses import dataclass
from itertools import cycle
from typing import Any

from cltbase.model.facts import COLUMN_LABELS, show, spacing_factor, value_of
from cltbase.model.formulas import Formula, formula_of
from cltbase.model.records import (
    TABLES,
    Assessment,
    Fact,
    Facts,
    FastenerLimit,
    PropertyFact,
    Rule,
    SoundLayer,
    Spacing,
)
from cltbase.model.registry import CLASS_ORDER, DEFAULT_CLASS, PROPERTIES
from cltbase.model.rules import RULES

from ..compare import resolved

# The thicknesses of a layer, or of adjacent ones, at which two formulas are compared.
_LAYERS_MM = range(10, 101)


@dataclass(frozen=True)
class Difference:
    """`detail` names the columns that `old` and `new` give, where a fact has several."""

    old: str | None
    new: str | None
    effect: str
    detail: str | None = None


@dataclass(frozen=True, eq=False)
class Change:
    """One difference. A side is the fact there, or the document for a field of its cover.

    `reason` says why it is unverifiable, and `remark` how to weigh it. A `minor` one is a rounding, or under 2 %.
    `group` is the line into which it is folded with others.
    """

    table: str
    key: str
    label: str
    change: str
    difference: Difference
    old: Fact | Assessment | None
    new: Fact | Assessment | None
    unit: str | None = None
    reason: str | None = None
    remark: str | None = None
    minor: bool = False
    group: str | None = None


def _effect(gains: list[float]) -> str:
    """One loss makes a change unfavourable, whatever else improves."""
    if any(gain < -1e-9 for gain in gains):
        return "unfavourable"
    return "favourable" if any(gain > 1e-9 for gain in gains) else "neutral"


def _meaning(value: Any) -> Any:
    if isinstance(value, str):
        return re.sub(r"[\W_]", "", value).casefold()
    return round(value, 6) if isinstance(value, float) else value


def row_difference(old: Fact, new: Fact) -> Difference | None:
    if isinstance(old, PropertyFact) and isinstance(new, PropertyFact):
        if (old.formula or new.formula) and (gains := _gains_along_the_curve(old, new)):
            if _effect(gains) == "neutral" and old.formula_layer == (new.formula_layer or old.formula_layer):
                return None
            return Difference(value_of(old), value_of(new), _effect(gains), _where_lower(gains))
        if not any(_differs(old, new, name) for name in ("status", "value_min", "value_max", "text", "allowed")):
            return None
        return Difference(value_of(old), value_of(new), _effect(_property_gains(old, new)))
    if isinstance(old, Spacing) and isinstance(new, Spacing):
        effect = _effect([spacing_factor(old, angle) - spacing_factor(new, angle) for angle in range(0, 91, 5)])
        return None if effect == "neutral" else Difference(value_of(old), value_of(new), effect)
    if isinstance(old, Rule) and isinstance(new, Rule):
        same = _meaning(old.text) == _meaning(new.text) and old.constants == new.constants
        return None if same else Difference(old.wording, new.wording, _effect(_rule_gains(old, new)))
    compared = [column for column in TABLES[old.TABLE].columns if column.better is not None]
    values = {c: (getattr(old, c.name), getattr(new, c.name)) for c in compared if _differs(old, new, c.name)}
    # A direction or a label that one side does not state is no difference.
    changed = {column: pair for column, pair in values.items() if column.better or None not in pair}
    if not changed:
        return None
    gains = [gain for column, pair in changed.items() for gain in _column_gains(column.better or 0, *pair)]
    was, now = (" / ".join(show(pair[side]) or "none" for pair in changed.values()) for side in (0, 1))
    detail = " / ".join(COLUMN_LABELS.get(column.name, column.name) for column in changed)
    return Difference(was, now, _effect(gains), detail if len(compared) > 1 else None)


def _gains_along_the_curve(old: PropertyFact, new: PropertyFact) -> list[float]:
    """For each of _LAYERS_MM, where both rows give a number. A plain value is a level curve."""
    before, after = (formula_of(row) or Formula(_ends(row)[0] or math.nan) for row in (old, new))
    gains = [after.at(thickness) - before.at(thickness) for thickness in _LAYERS_MM]
    return [] if math.isnan(gains[0]) else gains


def _where_lower(gains: list[float]) -> str | None:
    lower = [thickness for thickness, gain in zip(_LAYERS_MM, gains, strict=True) if gain < -1e-9]
    is_one_stretch = bool(lower) and lower[-1] - lower[0] == len(lower) - 1
    return f"lower for layers of {lower[0]} to {lower[-1]} mm" if is_one_stretch else None


def _rule_gains(old: Rule, new: Rule) -> list[float]:
    constants = zip(cycle(RULES[old.rule].constants), old.constants or (), new.constants or (), strict=False)
    return [constant.better * (after - before) for constant, before, after in constants]


def _differs(old: Fact, new: Fact, name: str) -> bool:
    return bool(_meaning(getattr(old, name)) != _meaning(getattr(new, name)))


def _column_gains(better: int, old: Any, new: Any) -> list[float]:
    if not better:
        return []
    if old is None or new is None:
        return [] if isinstance(old or new, tuple) else [1 if old is None else -1]
    pairs = zip(old, new, strict=False) if isinstance(old, tuple) else [(old, new)]
    return [better * (after - before) for before, after in pairs]


def _ends(row: PropertyFact) -> tuple[float | None, float | None]:
    row = resolved(row, DEFAULT_CLASS)
    return row.value_min, row.value_max


def _property_gains(old: PropertyFact, new: PropertyFact) -> list[float]:
    spec = PROPERTIES[old.property]
    if "not_assessed" in (old.status, new.status):
        return [1 if old.status == "not_assessed" else -1]
    if old.formula or new.formula:
        return _gains_along_the_curve(old, new)
    order = CLASS_ORDER.get(spec.name, ())
    if old.text in order and new.text in order:
        return [order.index(new.text) - order.index(old.text)]
    (old_low, old_high), (new_low, new_high) = _ends(old), _ends(new)
    if spec.span:
        lost = old.allowed and new.allowed and set(old.allowed) - set(new.allowed)
        narrowed = -1 if lost or (new.allowed and not old.allowed) else 0
        return [
            (old_low or 0) - (new_low or 0),
            min(new_high or math.inf, 1e9) - min(old_high or math.inf, 1e9),
            narrowed,
        ]
    ends = ((old_low, new_low), (old_high, new_high))
    return [spec.better * (after - before) for before, after in ends if before is not None and after is not None]


def effect_of_presence(row: Fact, other: Facts, added: bool) -> str:
    """A value or an option that a design can use is a gain, and a restriction is a loss."""
    gains: list[float] = [1]
    if isinstance(row, FastenerLimit) or (isinstance(row, Rule) and RULES[row.rule].restricts):
        gains = [-1]
    elif isinstance(row, SoundLayer):
        gains = []
    elif isinstance(row, PropertyFact):
        spec = PROPERTIES[row.property]
        same = [r for r in other.properties if (r.property, r.action, r.condition) == (spec.name, row.action, None)]
        if row.condition and same:
            gains = _property_gains(same[0], row)
        elif row.status == "not_assessed" or spec.topic in ("panel", "boards"):
            gains = []
    return _effect(gains if added else [-gain for gain in gains])
