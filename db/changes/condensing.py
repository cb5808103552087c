"""What keeps a list of differences short: one row for one real change, and remarks that weigh it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from cltbase.model.facts import value_of
from cltbase.model.records import Fact, Facts, LayerShear, PropertyFact
from cltbase.model.registry import PROPERTIES

from .effects import Change

_PLURALS = {
    "layups": "lay-ups",
    "charring_rates": "charring rates",
    "claddings": "rows of claddings",
    "sound_examples": "sound examples",
    "sound_layers": "layers of sound examples",
    "spacings": "distances of fasteners",
    "fastener_limits": "limits for fasteners",
}
_LEAST_FOLDED = 5
_SMALL_SHARE = 0.02
# Shear strengths are printed to 0.1 N/mm², rounded either way or down.
_PRINTED_STEP = 0.1
_ROUNDING = "The difference is only the rounding of an interpolated value."


def with_cases_joined(found: list[Change]) -> list[Change]:
    """A range that becomes one value, and the loss of the cases that made up the range, are one change."""
    joined: dict[Change, Change] = {}
    absorbed: set[Change] = set()
    for change in found:
        if cases := list(_cases_of(change, found)):
            absorbed.update(cases)
            side = "old" if cases[0].old else "new"
            facts = [fact for case in cases if isinstance(fact := case.old or case.new, PropertyFact)]
            listed = "; ".join(f"{value_of(fact)} ({fact.condition})" for fact in facts)
            unfavourable = any(case.difference.effect == "unfavourable" for case in cases)
            difference = replace(change.difference, effect="unfavourable") if unfavourable else change.difference
            joined[change] = replace(change, difference=difference, remark=f"The {side} value is by case: {listed}.")
    return [joined.get(change, change) for change in found if change not in absorbed]


def _cases_of(change: Change, found: list[Change]) -> Iterator[Change]:
    old, new = change.old, change.new
    if not (isinstance(old, PropertyFact) and isinstance(new, PropertyFact)) or old.condition:
        return
    if old.formula or new.formula:
        return
    ranges = [fact for fact in (old, new) if fact.value_min != fact.value_max]
    if len(ranges) != 1:
        return
    whole = ranges[0]
    for other in found:
        case = other.old if whole is old else other.new
        if other.change in ("removed", "added") and isinstance(case, PropertyFact) and case.condition:
            same = replace(whole, condition=case.condition)
            is_case = all(getattr(case, name) == getattr(same, name) for name in case.KEY)
            if is_case and case.value_min in (whole.value_min, whole.value_max):
                yield other


def weighed(change: Change, old: Facts, new: Facts) -> Change:
    """With a remark where a difference may be none of the product's."""
    if not (isinstance(change.old, Fact) and isinstance(change.new, Fact)):
        return change
    sides = {"old": (change.old, old), "new": (change.new, new)}
    for side, (fact, facts) in sides.items():
        if isinstance(fact, LayerShear) and fact not in facts.shear_by_layer:
            difference = replace(change.difference, detail=f"the {side} value is interpolated")
            rounding = abs(float(value_of(change.old)) - float(value_of(change.new))) < _PRINTED_STEP - 1e-9
            return replace(change, difference=difference, remark=_ROUNDING if rounding else None, minor=rounding)
    change = replace(change, minor=_is_small(change.old, change.new))
    for side, (fact, facts) in sides.items():
        doubts = [row for row in facts.findings if row.severity == "warning" and row.source == fact.source]
        if doubts and not fact.correction:
            remark = f"The {side} value {'was already' if side == 'old' else 'is'} doubted: {doubts[0].message}"
            return replace(change, remark=remark)
    return change


def _is_small(old: Fact, new: Fact) -> bool:
    """Whether a strength or a stiffness has moved by less than 2 %. Any other value counts however little."""
    if isinstance(old, PropertyFact) and isinstance(new, PropertyFact) and PROPERTIES[old.property].mechanical:
        pairs = [(old.value_min, new.value_min), (old.value_max, new.value_max)]
    elif isinstance(old, LayerShear) and isinstance(new, LayerShear):
        pairs = [(old.f_v_k, new.f_v_k)]
    else:
        return False
    return all(was and now and abs(now / was - 1) < _SMALL_SHARE for was, now in pairs)


def grouped(found: list[Change]) -> list[Change]:
    """Rows that a reader can take in as one line get that line as their `group`."""

    def kind(change: Change) -> tuple[object, ...]:
        return ("minor",) if change.minor else (change.table, change.change, change.difference.effect, change.reason)

    sizes = Counter(map(kind, found))
    return [replace(change, group=_group(change, sizes[kind(change)])) for change in found]


def _group(change: Change, size: int) -> str | None:
    if change.minor and size > 1:
        return f"{size} values differ only by rounding, or by less than 2 %"
    if size >= _LEAST_FOLDED and change.change != "changed" and change.table in _PLURALS:
        return f"{size} {_PLURALS[change.table]} {change.change}"
    return None
