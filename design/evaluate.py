"""All checks on all candidates of a product: the one path behind check, select and the span tables."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from cltbase.model.errors import CltbaseError
from cltbase.model.facts import cite
from cltbase.model.records import CharringRate, Cladding, PropertyFact
from cltbase.model.registry import DEFAULT_CLASS

from .candidates import Candidate
from .check import FAIL, PASS, STATUSES, Case, Check
from .fire import fire_checks
from .fit import fit_checks
from .floor import floor_checks
from .formulas import GRAVITY
from .product import Product, Used
from .results import UNLISTED, CheckLine, Panel, Verdict
from .section import Array, Stack
from .wall import wall_checks

SPAN_STEP_MM = 50
_SHORTEST_MM, _LONGEST_MM = 500, 26050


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

    def summary(self, i: int) -> Verdict:
        candidate = self.case.candidates[i]
        return Verdict(
            panel=panel_of(self.case.product, candidate),
            status=STATUSES[self.status[i]],
            governing_check=self.checks[self.governing[i]].name,
            utilisation=finite(self.utilisation[i]),
            char_depth_mm=next((finite(c.demand[i], 1) for c in self.checks if c.name == "char_depth"), None),
            conditions=tuple(self._conditions),
            remarks=(*_about_layup(candidate), *self._remarks, *self._doubts(i)),
        )

    def reason(self, i: int) -> str:
        """The governing check, in a line."""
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
    def _used(self) -> list[Used]:
        """The values that the results of all candidates rest on."""
        return list(dict.fromkeys(used for check in self.checks for value in check.values for used in value.used))

    @cached_property
    def _conditions(self) -> list[str]:
        rates = [u.row.condition for u in self._used if isinstance(u.row, CharringRate) and u.row.condition]
        linings = [u.row.note for u in self._used if isinstance(u.row, Cladding) and u.row.note]
        found = [f"The charring rate holds only for {condition}" for condition in rates]
        found += [f"The cladding must be of the kind that the assessment specifies ({n.rstrip('.')})" for n in linings]
        return list(dict.fromkeys(found))

    @cached_property
    def _remarks(self) -> list[str]:
        found = [used.text for used in self._used if used.row is None]
        wanted = self.case.product.targets.strength_class
        properties = [used.row for used in self._used if isinstance(used.row, PropertyFact)]
        by_class = any(row.strength_class or row.status == "by_reference" for row in properties)
        if wanted != DEFAULT_CLASS and not by_class:
            found.append(f"The values used are not given by strength class, so {wanted} changes nothing")
        found += [f"Uses a corrected value: {u.text}" for u in self._used if u.row and u.row.correction]
        return list(dict.fromkeys(found))

    def _doubts(self, i: int) -> list[str]:
        """The open warnings about the rows that this candidate's result rests on."""
        product = self.case.product
        if not product.warnings:
            return []
        rows = [self.case.candidates[i].row, *(used.row for check in self.checks for used in check.sources(i))]
        return list(dict.fromkeys(text for row in rows if row for text in product.warnings_about(row)))


def _about_layup(candidate: Candidate) -> list[str]:
    row = candidate.row
    if row is None:
        return [UNLISTED]
    return ["Orientations inferred"] * row.inferred + [f"Corrected: {row.correction}"] * bool(row.correction)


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


def evaluate(
    product: Product, candidates: Sequence[Candidate], stack: Stack | None = None, length_mm: Array | None = None
) -> Evaluation:
    targets = product.targets
    stack = stack or Stack([candidate.layup for candidate in candidates])
    if length_mm is None:
        length = targets.height if targets.element == "wall" else targets.span
        if length is None:
            raise CltbaseError(
                f"Give the {targets.element}'s {'height' if targets.element == 'wall' else 'span'}, in m."
            )
        length_mm = np.full(stack.size, 1000 * length)
    case = Case(product, candidates, stack, length_mm)
    # A value that the product lacks is NaN, and a section that has burnt away is zero.
    with np.errstate(invalid="ignore", divide="ignore"):
        checks = list(wall_checks(case) if targets.element == "wall" else floor_checks(case))
        checks += fire_checks(case) if targets.fire else ()
        checks += fit_checks(case)
    return Evaluation(case, checks)


def longest_spans(product: Product, candidates: Sequence[Candidate]) -> list[tuple[Verdict, float | None]]:
    """Each candidate's longest span in m, with the check that stops it.

    By bisection, which is sound because no check gets easier with the span.
    """
    stack = Stack([candidate.layup for candidate in candidates])
    passing = np.full(stack.size, _SHORTEST_MM // SPAN_STEP_MM - 1)
    failing = np.full(stack.size, _LONGEST_MM // SPAN_STEP_MM)
    while np.any(open_ended := failing - passing > 1):
        middle = (passing + failing + 1) // 2
        passes = evaluate(product, candidates, stack, SPAN_STEP_MM * middle.astype(float)).status == PASS
        passing, failing = (
            np.where(open_ended & passes, middle, passing),
            np.where(open_ended & ~passes, middle, failing),
        )
    beyond = evaluate(product, candidates, stack, SPAN_STEP_MM * failing.astype(float))
    return [
        (replace(beyond.summary(i), status="pass"), mm / 1000) if mm >= _SHORTEST_MM else (beyond.summary(i), None)
        for i, mm in enumerate((SPAN_STEP_MM * passing).tolist())
    ]
