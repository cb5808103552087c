"""What differs in meaning between two documents."""

from collections.abc import Callable, Hashable, Iterator
from functools import partial
from itertools import pairwise

from cltbase.model.facts import cite, fact_label, key_of, layup_of, show, unit_of, value_of
from cltbase.model.registry import DEFAULT_CLASS, PROPERTIES
from cltbase.model.tables import FACT_TABLES, SOURCE, Facts, Row

from .effects import Difference, effect_of_presence, row_difference

_EFFECTS = ("unfavourable", "favourable", "neutral")
_CHANGES = ("changed", "removed", "added", "unverifiable")
_COVER = {"kind": "Kind of document", "body": "Issuing body", "basis": "Basis", "manufacturer": "Manufacturer"}
# An interpolated value is rounded to 0.01 N/mm². Two curves that differ by no more are the same.
_CURVE_TOLERANCE = 0.0101
Pair = tuple[str, Row | None, Row | None]


def differences(old: Facts, new: Facts) -> list[Row]:
    """The unfavourable ones first."""
    found = list(_cover(old["documents"][0], new["documents"][0]))
    for table in FACT_TABLES:
        for key, before, after in _pairs(table, old, new):
            if before and after:
                if difference := row_difference(table, before, after):
                    found.append(_row(table, key, "changed", difference, before, after))
            else:
                found.append(_one_sided(table, key, before, after, new if before else old))
    return sorted(found, key=lambda row: (_EFFECTS.index(row["effect"]), _CHANGES.index(row["change"])))


def _cover(old: Row, new: Row) -> Iterator[Row]:
    for column in _COVER:
        if old[column] and new[column] and old[column].casefold() != new[column].casefold():
            difference = Difference(old[column], new[column], "neutral")
            yield _row("documents", column, "changed", difference, old, new)


def _row(table: str, key: str, change: str, difference: Difference, old: Row | None, new: Row | None) -> Row:
    some = next((row for row in (old, new) if row and row.get("unit")), old or new or {})
    if some.get("strength_class") and some["strength_class"] not in key:
        some = some | {"strength_class": None}
    label, unit = (_COVER[key], None) if table == "documents" else (fact_label(table, some), unit_of(table, some))
    row = {"table": table, "key": key, "label": label, "change": change, "unit": unit, **vars(difference)}
    for side, fact in (("old", old), ("new", new)):
        row[f"{side}_source"] = cite(fact) if fact else None
        row |= {f"{side}_{column.name}": (fact or {}).get(column.name) for column in SOURCE}
    return row


def _one_sided(table: str, key: str, old: Row | None, new: Row | None, other: Facts) -> Row:
    """`added` and `removed` claim that the other document lacks the fact, which a gap in it leaves open."""
    row = old or new or {}
    was, now = (value_of(table, row), None) if old else (None, value_of(table, row))
    names = {"*", table, f"{table}:{key_of(table, row)}".replace(" ", "_")}
    names |= {row["property"], PROPERTIES[row["property"]].topic} if table == "properties" else set()
    gaps = [gap for gap in other["findings"] if names & set((gap["could_hold"] or "").split())]
    if not gaps:
        effect = effect_of_presence(table, row, other, added=old is None)
        return _row(table, key, "removed" if old else "added", Difference(was, now, effect), old, new)
    gap = min(gaps, key=lambda gap: (gap["could_hold"] == "*", len(gap["could_hold"])))
    reason = f"{gap['document_id']} may have it: {gap['message']}"
    return _row(table, key, "unverifiable", Difference(was, now, "neutral"), old, new) | {"reason": reason}


def _pairs(table: str, old: Facts, new: Facts) -> list[Pair]:
    key = partial(key_of, table)
    sides = [[row for row in facts[table] if row.get("origin") != "imported"] for facts in (old, new)]
    if table == "shear_by_layer" and all(sides):
        return list(_curve_pairs(*sides))
    if table == "sound_layers":
        # The layers of an example that only one side has are no news of their own.
        shared = set.intersection(*({key_of("sound_examples", row) for row in f["sound_examples"]} for f in (old, new)))
        sides = [[row for row in rows if row["example"] in shared] for rows in sides]
        # One layer more or less shifts the positions of all that follow.
        pairs = _match(table, sides, [lambda row: f"{row['example']} {row['material']}", key])
        return [(key(before or after or {}), before, after) for _, before, after in pairs]
    if table == "properties":
        return _match(table, [_default_class_first(rows) for rows in sides], [key, _without_default_class])
    return _match(table, sides, [key, lambda row: str(layup_of(row))] if table == "layups" else [key])


def _without_default_class(row: Row) -> str:
    return key_of("properties", row | {"strength_class": None} if row["strength_class"] == DEFAULT_CLASS else row)


def _default_class_first(rows: list[Row]) -> list[Row]:
    """Without the rows that give a value for the default class that the document also gives for all classes."""
    plain = {key_of("properties", row): value_of("properties", row) for row in rows if not row["strength_class"]}
    return [
        r for r in rows if not r["strength_class"] or plain.get(_without_default_class(r)) != value_of("properties", r)
    ]


def _match(table: str, sides: list[list[Row]], names: list[Callable[[Row], str]]) -> list[Pair]:
    """By each name in turn: what one leaves over may still be the same fact under the next."""
    pairs: list[Pair] = []
    old, new = sides
    for name in names:
        waiting: dict[Hashable, list[Row]] = {}
        for row in sorted(new, key=lambda row: key_of(table, row)):
            waiting.setdefault(name(row), []).append(row)
        left = []
        for row in sorted(old, key=lambda row: key_of(table, row)):
            if waiting.get(name(row)):
                pairs.append((name(row), row, waiting[name(row)].pop(0)))
            else:
                left.append(row)
        old, new = left, [row for rows in waiting.values() for row in rows]
    return pairs + [(key_of(table, row), row, None) for row in old] + [(key_of(table, row), None, row) for row in new]


def _curve_pairs(old: list[Row], new: list[Row]) -> Iterator[Pair]:
    """Both curves at every thickness that either tabulates."""
    for thickness in sorted({row["layer_thickness_mm"] for row in old + new}):
        before, after = _point(old, thickness), _point(new, thickness)
        if not (before and after) or abs(before["f_v_k"] - after["f_v_k"]) > _CURVE_TOLERANCE:
            yield show(thickness), before, after


def _point(curve: list[Row], thickness: float) -> Row | None:
    points = sorted(curve, key=lambda row: row["layer_thickness_mm"])
    if exact := [row for row in points if row["layer_thickness_mm"] == thickness]:
        return exact[0]
    for low, high in pairwise(points):
        share = (thickness - low["layer_thickness_mm"]) / (high["layer_thickness_mm"] - low["layer_thickness_mm"])
        if 0 < share < 1:
            value = round(low["f_v_k"] + share * (high["f_v_k"] - low["f_v_k"]), 2)
            return low | {"layer_thickness_mm": thickness, "f_v_k": value, "interpolated": True}
    return None


def summary(found: list[Row]) -> str:
    """ "14 differences, 3 unfavourable, 2 unverifiable"."""
    if not found:
        return "no differences"
    unfavourable = sum(row["effect"] == "unfavourable" for row in found)
    unverifiable = sum(row["change"] == "unverifiable" for row in found)
    text = f"{len(found)} difference{'s' * (len(found) > 1)}, {unfavourable or 'none'} unfavourable"
    return f"{text}, {unverifiable} unverifiable" if unverifiable else text
