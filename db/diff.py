"""What differs in meaning between two documents."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TypeVar

from cltbase.model.facts import fact_label, is_imported, key_of, show, unit_of, value_of
from cltbase.model.issues import with_facts
from cltbase.model.records import FACT_TABLES, Assessment, Fact, Facts, LayerShear, PropertyFact
from cltbase.model.registry import DEFAULT_CLASS, PROPERTIES

from .effects import Difference, effect_of_presence, row_difference

_EFFECTS = ("unfavourable", "favourable", "neutral")
_CHANGES = ("changed", "removed", "added", "unverifiable")
_COVER = {"kind": "Kind of document", "body": "Issuing body", "basis": "Basis", "manufacturer": "Manufacturer"}
# An interpolated value is rounded to 0.01 N/mm². Two curves that differ by no more are the same.
_CURVE_TOLERANCE = 0.0101
Pair = tuple[str, Fact | None, Fact | None]
F = TypeVar("F", bound=Fact)


@dataclass(frozen=True)
class Change:
    """One difference. A side is the fact there, or the document for a field of its cover."""

    table: str
    key: str
    label: str
    change: str
    difference: Difference
    old: Fact | Assessment | None
    new: Fact | Assessment | None
    unit: str | None = None
    reason: str | None = None


def differences(old: Facts, new: Facts) -> list[Change]:
    """The unfavourable ones first."""
    found = list(_cover(old.document, new.document))
    if not (with_facts(old) or with_facts(new)):
        unknown, reason = Difference(None, None, "neutral"), "Neither document gives a fact to compare."
        found.append(
            Change(
                "documents",
                "facts",
                "Declared values",
                "unverifiable",
                unknown,
                old.document,
                new.document,
                reason=reason,
            )
        )
    for table in FACT_TABLES:
        for key, before, after in _pairs(table, old, new):
            if not (before and after):
                found.append(_one_sided(key, before, after, new if before else old))
            elif difference := row_difference(before, after):
                for side, fact, facts in (("old", before, old), ("new", after, new)):
                    if isinstance(fact, LayerShear) and fact not in facts.shear_by_layer:
                        difference = replace(difference, detail=f"the {side} value is interpolated")
                found.append(_change(key, "changed", difference, before, after))
    return sorted(found, key=lambda row: (_EFFECTS.index(row.difference.effect), _CHANGES.index(row.change)))


def _cover(old: Assessment, new: Assessment) -> Iterator[Change]:
    for column, label in _COVER.items():
        was, now = getattr(old, column), getattr(new, column)
        if was and now and was.casefold() != now.casefold():
            yield Change("documents", column, label, "changed", Difference(was, now, "neutral"), old, new)


def _change(key: str, change: str, difference: Difference, old: Fact | None, new: Fact | None) -> Change:
    sides = [fact for fact in (old, new) if fact]
    some = next((fact for fact in sides if unit_of(fact)), sides[0])
    if isinstance(some, PropertyFact) and some.strength_class and some.strength_class not in key:
        some = replace(some, strength_class=None)
    return Change(some.TABLE, key, fact_label(some), change, difference, old, new, unit_of(some))


def _one_sided(key: str, old: Fact | None, new: Fact | None, other: Facts) -> Change:
    """`added` and `removed` claim that the other document lacks the fact, which a gap in it leaves open."""
    (fact,) = filter(None, (old, new))
    was, now = (value_of(fact), None) if old else (None, value_of(fact))
    names = {"*", fact.TABLE, f"{fact.TABLE}:{key_of(fact)}".replace(" ", "_")}
    if isinstance(fact, PropertyFact):
        names |= {fact.property, PROPERTIES[fact.property].topic}
    gaps = [gap for gap in other.findings if names & set((gap.could_hold or "").split())]
    if not gaps and with_facts(other):
        effect = effect_of_presence(fact, other, added=old is None)
        return _change(key, "removed" if old else "added", Difference(was, now, effect), old, new)
    gap = min(gaps, key=lambda gap: (gap.could_hold == "*", len(gap.could_hold or "")), default=None)
    why = gap.message if gap else "No fact was read from it."
    unverifiable = _change(key, "unverifiable", Difference(was, now, "neutral"), old, new)
    return replace(unverifiable, reason=f"{other.document.document_id} may have it: {why}")


def _pairs(table: str, old: Facts, new: Facts) -> list[Pair]:
    if table == "shear_by_layer" and old.shear_by_layer and new.shear_by_layer:
        return list(_curve_pairs(old.shear_by_layer, new.shear_by_layer))
    if table == "sound_layers":
        return _sound_layer_pairs(old, new)
    if table == "properties":
        before, after = _default_class_first(old.properties), _default_class_first(new.properties)
        return _match(before, after, [key_of, _without_default_class])
    if table == "layups":
        listed = [[row for row in facts.layups if not is_imported(row)] for facts in (old, new)]
        return _match(listed[0], listed[1], [key_of, lambda row: str(row.layup)])
    return _match(old.table(table), new.table(table), [key_of])


def _sound_layer_pairs(old: Facts, new: Facts) -> list[Pair]:
    # The layers of an example that only one side has are no news of their own.
    shared = set(map(key_of, old.sound_examples)) & set(map(key_of, new.sound_examples))
    was, now = ([row for row in facts.sound_layers if row.example in shared] for facts in (old, new))
    # One layer more or less shifts the positions of all that follow.
    pairs = _match(was, now, [lambda row: f"{row.example} {row.material}", key_of])
    return [(key_of(layer), before, after) for _, before, after in pairs if (layer := before or after)]


def _without_default_class(row: PropertyFact) -> str:
    return key_of(replace(row, strength_class=None) if row.strength_class == DEFAULT_CLASS else row)


def _default_class_first(rows: list[PropertyFact]) -> list[PropertyFact]:
    """Without the rows that give a value for the default class that the document also gives for all classes."""
    plain = {key_of(row): value_of(row) for row in rows if not row.strength_class}
    return [row for row in rows if not row.strength_class or plain.get(_without_default_class(row)) != value_of(row)]


def _match(old: list[F], new: list[F], names: Sequence[Callable[[F], str]]) -> list[Pair]:
    """By each name in turn: what one leaves over may still be the same fact under the next."""
    pairs: list[Pair] = []
    for name in names:
        waiting: dict[Hashable, list[F]] = {}
        for row in sorted(new, key=key_of):
            waiting.setdefault(name(row), []).append(row)
        left = []
        for row in sorted(old, key=key_of):
            if waiting.get(name(row)):
                pairs.append((name(row), row, waiting[name(row)].pop(0)))
            else:
                left.append(row)
        old, new = left, [row for rows in waiting.values() for row in rows]
    return [*pairs, *((key_of(row), row, None) for row in old), *((key_of(row), None, row) for row in new)]


def _curve_pairs(old: list[LayerShear], new: list[LayerShear]) -> Iterator[Pair]:
    """Both curves at every thickness that either tabulates."""
    for thickness in sorted({row.layer_thickness_mm for row in old + new}):
        before, after = _point(old, thickness), _point(new, thickness)
        if not (before and after) or abs(before.f_v_k - after.f_v_k) > _CURVE_TOLERANCE:
            yield show(thickness), before, after


def _point(curve: list[LayerShear], thickness: float) -> LayerShear | None:
    points = sorted(curve, key=lambda row: row.layer_thickness_mm)
    if exact := [row for row in points if row.layer_thickness_mm == thickness]:
        return exact[0]
    for low, high in pairwise(points):
        share = (thickness - low.layer_thickness_mm) / (high.layer_thickness_mm - low.layer_thickness_mm)
        if 0 < share < 1:
            value = round(low.f_v_k + share * (high.f_v_k - low.f_v_k), 2)
            return replace(low, layer_thickness_mm=thickness, f_v_k=value)
    return None


def summary(found: list[Change]) -> str:
    """ "14 differences, 3 unfavourable, 2 unverifiable"."""
    if not found:
        return "no differences"
    unfavourable = sum(row.difference.effect == "unfavourable" for row in found)
    unverifiable = sum(row.change == "unverifiable" for row in found)
    text = f"{len(found)} difference{'s' * (len(found) > 1)}, {unfavourable or 'none'} unfavourable"
    return f"{text}, {unverifiable} unverifiable" if unverifiable else text
