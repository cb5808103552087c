"""What differs in meaning between two documents."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

from cltbase.model.clauses import clause_at
from cltbase.model.facts import fact_label, is_imported, key_of, show, unit_of, value_of
from cltbase.model.findings import row_name
from cltbase.model.issues import with_facts
from cltbase.model.records import FACT_TABLES, Assessment, Fact, Facts, LayerShear, PropertyFact
from cltbase.model.registry import DEFAULT_CLASS, PROPERTIES

from .condensing import grouped, weighed, with_cases_joined
from .effects import Change, Difference, effect_of_presence, row_difference

_EFFECTS = ("unfavourable", "favourable", "neutral")
_CHANGES = ("changed", "removed", "added", "unverifiable")
_COVER = {"kind": "Kind of document", "body": "Issuing body", "basis": "Basis", "manufacturer": "Manufacturer"}
# An interpolated value is rounded to 0.01 N/mm². Two curves that differ by no more are the same.
_CURVE_TOLERANCE = 0.0101
Pair = tuple[str, Fact | None, Fact | None]
F = TypeVar("F", bound=Fact)


def differences(old: Facts, new: Facts) -> list[Change]:
    """The unfavourable ones first, and within each effect those last that may be none of the product's."""
    found = list(_cover(old.document, new.document))
    if not (with_facts(old) or with_facts(new)):
        unknown, reason = Difference(None, None, "neutral"), "Neither document gives a fact to compare."
        sides = old.document, new.document
        found.append(Change("documents", "facts", "Declared values", "unverifiable", unknown, *sides, reason=reason))
    for table in FACT_TABLES:
        for key, before, after in _pairs(table, old, new):
            if before and after:
                if difference := row_difference(before, after):
                    found.append(weighed(_change(key, "changed", difference, before, after), old, new))
            elif change := _one_sided(key, before, after, *((old, new) if before else (new, old))):
                found.append(change)
    return grouped(sorted(with_cases_joined(found), key=_rank))


def _rank(row: Change) -> tuple[int, ...]:
    return _EFFECTS.index(row.difference.effect), row.minor, _CHANGES.index(row.change)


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


def _one_sided(key: str, old: Fact | None, new: Fact | None, own: Facts, other: Facts) -> Change | None:
    """`added` and `removed` claim that the other document lacks the fact, which a gap in it leaves open."""
    (fact,) = filter(None, (old, new))
    was, now = (value_of(fact), None) if old else (None, value_of(fact))
    unverifiable = _change(key, "unverifiable", Difference(was, now, "neutral"), old, new)
    if fact.entered:
        return _entered_once(unverifiable, fact, own, other)
    names = {"*", fact.TABLE, row_name(fact.TABLE, key_of(fact))}
    if isinstance(fact, PropertyFact):
        names |= {fact.property, PROPERTIES[fact.property].topic}
    gaps = [gap for gap in other.findings if names & set(gap.subjects)]
    if not gaps and with_facts(other):
        effect = effect_of_presence(fact, other, added=old is None)
        return _change(key, "removed" if old else "added", Difference(was, now, effect), old, new)
    gap = min(gaps, key=lambda gap: (gap.could_hold == "*", len(gap.could_hold or "")), default=None)
    why = gap.message if gap else "No fact was read from it."
    return replace(unverifiable, reason=f"{other.document.document_id} may have it: {why}")


def _entered_once(unverifiable: Change, fact: Fact, own: Facts, other: Facts) -> Change | None:
    """Nobody may have looked for an entered fact in the other document. If its clause is unchanged, it stands there."""
    clause = clause_at(own.clauses, fact.source)
    if clause and any(clause.fingerprint == row.fingerprint for row in other.clauses):
        return None
    reason = f"It was entered for {fact.document_id}, and {other.document.document_id} has no such entry."
    return replace(unverifiable, reason=f"{reason} See the changes of {clause.title}." if clause else reason)


def _pairs(table: str, old: Facts, new: Facts) -> list[Pair]:
    if table == "shear_by_layer" and old.shear_by_layer and new.shear_by_layer:
        return list(_curve_pairs(old.shear_by_layer, new.shear_by_layer))
    if table == "sound_layers":
        return _sound_layer_pairs(old, new)
    if table == "properties":
        before, after = _default_class_first(old.properties), _default_class_first(new.properties)
        return _match(before, after, [key_of, _without_default_class])
    was, now = ([row for row in facts.table(table) if not is_imported(row)] for facts in (old, new))
    return _match(was, now, [key_of, lambda row: str(row.layup)] if table == "layups" else [key_of])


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
    unfavourable = sum(row.difference.effect == "unfavourable" and not row.minor for row in found)
    unverifiable = sum(row.change == "unverifiable" for row in found)
    text = f"{len(found)} difference{'s' * (len(found) > 1)}, {unfavourable or 'none'} unfavourable"
    others = {"minor": sum(row.minor for row in found), "unverifiable": unverifiable}
    return ", ".join([text, *(f"{count} {name}" for name, count in others.items() if count)])
