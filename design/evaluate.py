"""All checks on all candidates of a product: the one path behind check, select and the span tables."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from cltbase.model.errors import CltbaseError
from cltbase.model.facts import cite, key_of
from cltbase.model.findings import awaited_text, row_name
from cltbase.model.limits import LIMITS
from cltbase.model.records import Finding

from .assumptions import method
from .candidates import Candidate
from .check import FAIL, NOT_ASSESSED, PASS, STATUSES, Case, Check
from .checks.size_and_heat import fit_checks
from .fire.checks import fire_checks
from .formulas import GRAVITY
from .notes import Notes, listing
from .product import Product
from .results import CheckLine, Panel, Verdict
from .section import Array, Stack

SPAN_STEP_MM = 50
_SHORTEST_MM, _LONGEST_MM = 500, 26050
_RUNGS = np.geomspace(10, 400, 28).astype(int)


def finite(number: float, digits: int = 4) -> float | None:
    return round(float(number), digits) if math.isfinite(number) else None


@dataclass(frozen=True)
class Evaluation:
    case: Case
    checks: list[Check]

    @cached_property
    def _statuses(self) -> NDArray[np.int64]:
        return np.array([check.status for check in self.checks])

    @cached_property
    def status(self) -> NDArray[np.int64]:
        """The worst status of each candidate's checks."""
        return np.asarray(self._statuses.max(axis=0))

    @cached_property
    def governing(self) -> NDArray[np.intp]:
        """Among the checks with that status, the most utilised. A failed size or sound check outranks them all."""
        utilisations = np.array([check.utilisation for check in self.checks])
        weight = np.where(np.isnan(utilisations), np.where(self._statuses == FAIL, np.inf, -1), utilisations)
        return np.asarray(np.where(self._statuses == self.status, weight, -2).argmax(axis=0))

    @cached_property
    def utilisation(self) -> Array:
        """The highest of those that could be worked out."""
        return np.asarray(np.fmax.reduce([check.utilisation for check in self.checks]))

    def governing_name(self, i: int) -> str:
        return str(self.checks[self.governing[i]].name)

    def summary(self, i: int) -> Verdict:
        candidate = self.case.candidates[i]
        return Verdict(
            panel=panel_of(self.case.product, candidate),
            status=STATUSES[self.status[i]],
            governing_check=self.governing_name(i),
            utilisation=finite(self.utilisation[i]),
            char_depth_mm=next((finite(c.demand[i], 1) for c in self.checks if c.name == "char_depth"), None),
            notes=self.notes.of(i),
            method=method(self.case.product.targets),
            awaits_review=any(check.awaited(i) for check in self.checks),
            build_up=next(filter(None, (_build_up(check, i) for check in self.checks)), None),
            unapplied_clauses=self.notes.unapplied_clauses,
            fire_basis=self.notes.fire_basis,
            remedy=self.notes.remedy if self.status[i] == NOT_ASSESSED else None,
        )

    def reason(self, i: int) -> str:
        """The governing check in a line, with what is known that could change it."""
        check = self.checks[self.governing[i]]
        assumed = list(dict.fromkeys(text for value in check.values for text in value.assumed))
        rests_on = [f"This rests on the assumed {listing(assumed)}"] if assumed and check.status[i] == FAIL else []
        return " ".join([self._governing_line(i), *(f"{text}." for text in (*rests_on, *check.remarks(i)))])

    def _governing_line(self, i: int) -> str:
        check = self.checks[self.governing[i]]
        demand, limit, utilisation = (finite(values[i]) for values in (check.demand, check.limit, check.utilisation))
        name = check.name.replace("_", " ").capitalize()
        if check.status[i] == FAIL and utilisation is not None:
            return f"{name} is utilised to {100 * utilisation:.0f} %."
        if check.status[i] == FAIL and demand is not None and check.unit != "dB":
            return f"{name} is {demand:g} {check.unit}, and the limit is {limit:g}."
        return f"{name}: {check.explain(i, brief=True)}"

    def details(self, i: int) -> list[CheckLine]:
        return [
            CheckLine(
                check=check.name,
                status=STATUSES[check.status[i]],
                demand=finite(check.demand[i]),
                limit=finite(check.limit[i]),
                unit=check.unit,
                utilisation=finite(check.utilisation[i]),
                basis=check.basis,
                working=check.explain(i),
                sources="; ".join(dict.fromkeys(map(str, check.sources(i)))) or None,
            )
            for check in self.checks
        ]

    @cached_property
    def notes(self) -> Notes:
        return Notes(self.case, self.checks)


def _build_up(check: Check, i: int) -> str | None:
    """The sound build-up with which a check passes."""
    rows = (used.row for used in check.used(i)) if check.unit == "dB" and check.status[i] == PASS else ()
    return next((key_of(row) for row in rows if row), None)


def panel_of(product: Product, candidate: Candidate) -> Panel:
    layup = candidate.layup
    return Panel(
        product_id=product.document.product_id,
        document_id=product.document.document_id,
        layup=candidate.name,
        designation=candidate.designation,
        origin=candidate.origin,
        layers_mm=layup.layers_mm,
        orientations=layup.orientations,
        thickness_mm=layup.thickness_mm,
        mass_kg_m2=round(product.targets.self_weight * layup.thickness_mm / GRAVITY, 1),
        source=cite(candidate.row) if candidate.row else None,
    )


def _unless_awaited(case: Case, calculate: Callable[[Case], Iterable[Check]], *needed: str) -> list[Check]:
    """The checks, of which none is assessed once the calculation has asked for a fact that awaits review."""
    product, checks = case.product, []
    product.start_calculation()
    if not product.awaits_anything:
        return list(calculate(case))
    for check in calculate(case):
        shared = product.awaited(*needed, *(name for value in check.values for name in value.about))
        own = [product.awaited(row_name("layups", key_of(one.row))) if one.row else [] for one in case.candidates]
        checks.append(_not_assessed(check, [shared or waiting for waiting in own]))
    return checks


def _not_assessed(check: Check, awaited: list[list[Finding]]) -> Check:
    """For the candidates that have something in `awaited`."""
    waits = np.array(list(map(bool, awaited)))
    if not waits.any():
        return check
    return replace(
        check,
        demand=np.where(waits, np.nan, check.demand),
        limit=np.where(waits, np.nan, check.limit),
        utilisation=np.where(waits, np.nan, check.utilisation),
        verdict=np.where(waits, NOT_ASSESSED, check.status),
        awaited=lambda i: awaited_text(awaited[i]) if waits[i] else None,
    )


def evaluate(
    product: Product, candidates: Sequence[Candidate], stack: Stack | None = None, length_mm: Array | None = None
) -> Evaluation:
    targets = product.targets
    stack = stack or Stack([candidate.layup for candidate in candidates])
    if length_mm is None:
        length = targets.height or max(targets.span_lengths, default=None)
        if length is None:
            raise CltbaseError(f"Give the {targets.element}'s {targets.kind.length}, in m.")
        length_mm = np.full(stack.size, 1000 * length)
    case = Case(product, candidates, stack, length_mm)
    # A value that the product lacks is NaN, and a section that has burnt away is zero.
    with np.errstate(invalid="ignore", divide="ignore"):
        checks = _unless_awaited(case, targets.kind.checks)
        checks += _unless_awaited(case, fire_checks) if targets.fire else ()
        checks += _unless_awaited(case, fit_checks, *LIMITS)
    return Evaluation(case, checks)


def longest_spans(product: Product, candidates: Sequence[Candidate]) -> list[tuple[Verdict, float | None]]:
    """Each candidate's longest span in m, with the check that stops it.

    By bisection, which is sound because no check gets easier with the span. Behind a cantilever some do, so there it
    starts from the longest of a ladder of spans that passes. Several spans keep their proportions.
    """
    targets = product.targets
    if targets.line_load:
        raise CltbaseError("A span table varies the spans, so a line load has no place in it. Use check or select.")
    stack = Stack([candidate.layup for candidate in candidates])
    shortest = math.ceil(max(_SHORTEST_MM, targets.kind.least_length_mm(product)) / SPAN_STEP_MM - 1e-9)
    passing = np.full(stack.size, shortest - 1)
    failing = np.full(stack.size, _LONGEST_MM // SPAN_STEP_MM)
    for rung in _RUNGS if targets.cantilever_left or targets.cantilever_right else ():
        length = np.full(stack.size, float(SPAN_STEP_MM * rung))
        passing[evaluate(product, candidates, stack, length).status == PASS] = rung
    while np.any(open_ended := failing - passing > 1):
        middle = (passing + failing + 1) // 2
        passes = evaluate(product, candidates, stack, SPAN_STEP_MM * middle.astype(float)).status == PASS
        passing, failing = (
            np.where(open_ended & passes, middle, passing),
            np.where(open_ended & ~passes, middle, failing),
        )
    found = passing >= shortest
    beyond = evaluate(product, candidates, stack, SPAN_STEP_MM * failing.astype(float))
    longest = evaluate(product, candidates, stack, SPAN_STEP_MM * np.where(found, passing, failing).astype(float))
    return [
        (replace(longest.summary(i), governing_check=beyond.governing_name(i)), mm / 1000 if found[i] else None)
        for i, mm in enumerate((SPAN_STEP_MM * passing).tolist())
    ]
