"""What another issue of a product does to an element of a project."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from cltbase.model.errors import CltbaseError
from cltbase.model.records import Facts

from ..candidates import Candidate, find_candidate
from ..evaluate import Evaluation, evaluate
from ..product import Product
from ..results import CheckLine
from ..selection import select_product
from .targets_file import Element

# The worst first
MOVES = ("now fails", "now not assessed", "higher", "now passes", "lower", "no lay-up", "other product")
VERDICTS = ("fails", "needs review", "not assessed", "new conditions", "passes", "not checked")
_WORSE = {"fail": "now fails", "not_assessed": "now not assessed"}
_SMALL_SHARE = 0.02


@dataclass(frozen=True, kw_only=True)
class Move:
    """What becomes of one check. Its `verdict` is one of `MOVES`."""

    element: str
    verdict: str
    layup: str | None = None
    check: str | None = None
    old_status: str | None = None
    new_status: str | None = None
    old_utilisation: float | None = None
    new_utilisation: float | None = None
    note: str | None = None

    @property
    def is_small(self) -> bool:
        was, now = self.old_utilisation, self.new_utilisation
        return self.old_status == self.new_status and bool(was and now and abs(now / was - 1) < _SMALL_SHARE)


@dataclass(frozen=True, kw_only=True)
class Impact:
    """What becomes of the element. Its `verdict` is one of `VERDICTS`, and `conditions` are the new ones."""

    element: str
    verdict: str
    layup: str | None = None
    build_up: str | None = None
    old_utilisation: float | None = None
    new_utilisation: float | None = None
    note: str | None = None
    conditions: tuple[str, ...] = ()
    moves: tuple[Move, ...] = ()


def not_checked(element: Element, why: str, move: str) -> Impact:
    moves = (Move(element=element.name, verdict=move, note=f"Not checked: {why}"),)
    return Impact(element=element.name, verdict="not checked", note=why[0].upper() + why[1:], moves=moves)


def impact(old: Facts, new: Facts, element: Element) -> Impact:
    """Where no lay-up or build-up is chosen, the best under the old issue stands in."""
    name = element.layup or _best(old, element)
    about = partial(Impact, element=element.name, layup=name)
    of_layup = partial(Move, element=element.name, layup=name, check="lay-up")
    if name is None:
        now = _best(new, element)
        note = f"No lay-up passes under the old issue; under the new, {now or 'none'} does."
        move = of_layup(verdict="now passes" if now else "no lay-up", note=note)
        return about(verdict="passes" if now else "not checked", note=note, moves=(move,))
    try:
        candidate = find_candidate(old, name)
    except CltbaseError as error:
        move = of_layup(verdict="no lay-up", note=f"Not checked. {error}")
        return about(verdict="not checked", note=str(error), moves=(move,))
    try:
        successor = _successor(candidate, name, new)
    except CltbaseError as error:
        move = of_layup(old_status="pass", new_status="fail", verdict="now fails", note=str(error))
        return about(verdict="fails", note=str(error), moves=(move,))
    before = evaluate(Product(old, element.targets, element.build_up), [candidate])
    build_up = element.build_up or before.summary(0).build_up
    after = evaluate(Product(new, element.targets, build_up), [successor])
    moves = tuple(_moves(before, after, Move(element=element.name, layup=name, verdict="")))
    return _judged(about(verdict="passes", build_up=build_up, moves=moves), before, after)


def _best(facts: Facts, element: Element) -> str | None:
    return next((verdict.panel.layup for verdict in select_product(facts, element.targets, top=1).verdicts), None)


def _successor(candidate: Candidate, name: str, new: Facts) -> Candidate:
    """By its designation while that is listed, and else by its layers."""
    listed = any(row.designation == candidate.designation for row in new.layups if row.designation)
    return find_candidate(new, name if listed or not candidate.designation else str(candidate.layup))


def _judged(found: Impact, before: Evaluation, after: Evaluation) -> Impact:
    was, now = before.summary(0), after.summary(0)
    conditions = tuple(text for text in now.conditions if text not in was.conditions)
    found = replace(found, old_utilisation=was.utilisation, new_utilisation=now.utilisation)
    as_before = " So it was under the old issue." if was.status == now.status else ""
    if now.status == "fail":
        return replace(found, verdict="fails", note=after.reason(0) + as_before)
    if now.awaits_review:
        reason = next(filter(None, (check.awaited(0) for check in after.checks)))
        return replace(found, verdict="needs review", new_utilisation=None, note=reason)
    if now.status == "not_assessed":
        return replace(found, verdict="not assessed", new_utilisation=None, note=after.reason(0) + as_before)
    if lost := next((move for move in found.moves if move.verdict == _WORSE["not_assessed"]), None):
        return replace(found, verdict="not assessed", note=f"{_label(lost)}: {lost.note}")
    if conditions:
        return replace(found, verdict="new conditions", conditions=conditions, note=f"{'. '.join(conditions)}.")
    moved = [move for move in found.moves if move.old_utilisation and move.new_utilisation and not move.is_small]
    told = [f"{_label(move)} {move.old_utilisation:.2f} → {move.new_utilisation:.2f}" for move in moved]
    return replace(found, note="; ".join(told) or None)


def _label(move: Move) -> str:
    return (move.check or "").replace("_", " ").capitalize()


def _moves(before: Evaluation, after: Evaluation, about: Move) -> Iterator[Move]:
    old, new = ({line.check: line for line in result.details(0)} for result in (before, after))
    for check in old | new:
        was, now = old.get(check), new.get(check)
        verdict, note = _verdict(was, now)
        if verdict:
            yield replace(
                about,
                check=check,
                verdict=verdict,
                old_status=was.status if was else None,
                new_status=now.status if now else None,
                old_utilisation=was.utilisation if was else None,
                new_utilisation=now.utilisation if now else None,
                note=note,
            )


def _verdict(old: CheckLine | None, new: CheckLine | None) -> tuple[str | None, str | None]:
    """None for a check that does not move, and a note."""
    if not new:
        return _WORSE["not_assessed"], "Its rule was not found in the new issue."
    if not old:
        return _WORSE.get(new.status), "Its rule was not found in the old issue."
    if old.status != new.status:
        explained = new.status == "not_assessed" or (new.status == "fail" and new.utilisation is None)
        return _WORSE.get(new.status, "now passes"), new.working if explained else None
    if old.utilisation is None or new.utilisation is None or old.utilisation == new.utilisation:
        return None, None
    return (
        "higher" if new.utilisation > old.utilisation else "lower",
        "Fails under both." if new.status == "fail" else None,
    )
