"""The best lay-ups of a product, or its nearest miss; and what another issue does to a design."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from cltbase.model.errors import CltbaseError
from cltbase.model.findings import held_back
from cltbase.model.records import Assessment, Facts

from .building.targets_file import Element
from .candidates import Candidate, candidates, find_candidate
from .check import FAIL, PASS
from .evaluate import Evaluation, evaluate
from .product import Product
from .results import CheckLine, Impact, Verdict
from .targets import Targets

_NO_CANDIDATES = "It has no such lay-ups, and none can be generated from its limits. Import the maker's list."
_MANY = 100
_WORSE = {"fail": "now fails", "not_assessed": "now not assessed"}


@dataclass(frozen=True)
class Outcome:
    """`verdicts` are by thickness, then utilisation. Where none passes, `reason` says why, of the `miss`."""

    document: Assessment
    verdicts: list[Verdict]
    reason: str | None = None
    miss: Verdict | None = None

    @property
    def nearest(self) -> Verdict | None:
        """No lay-up is nearer than another to a check that was not assessed."""
        return self.miss if self.miss and self.miss.status == "fail" else None


def select_product(facts: Facts, targets: Targets, origin: str | None = None, top: int | None = None) -> Outcome:
    """The `top` best that pass, or every candidate."""
    found = candidates(facts, origin)
    if not found:
        return Outcome(facts.document, [], _NO_CANDIDATES)
    result = _evaluate_enough(Product(facts, targets), found, top)
    order = np.lexsort((result.utilisation, result.case.stack.thickness))
    passing = order[result.status[order] == PASS]
    verdicts = [result.summary(i) for i in (order if top is None else passing[:top])]
    if len(passing):
        return Outcome(facts.document, verdicts)
    nearest = _nearest(result)
    reason = result.reason(nearest)
    if result.status[nearest] == FAIL and held_back(facts, {"layups"}):
        reason += f" Its held-back lay-ups were not tried: see `cltbase findings {facts.document.product_id}`."
    return Outcome(facts.document, verdicts, reason, result.summary(nearest))


def _evaluate_enough(product: Product, found: list[Candidate], top: int | None) -> Evaluation:
    """A beam takes long to check, and the best lay-ups mostly lie among the thinnest quarter."""
    if top and not product.targets.plain_span and len(found) > _MANY:
        thicknesses = [candidate.layup.thickness_mm for candidate in found]
        most = sorted(thicknesses)[len(found) // 4]
        thin = evaluate(product, [c for c, thickness in zip(found, thicknesses, strict=True) if thickness <= most])
        if np.count_nonzero(thin.status == PASS) >= top:
            return thin
    return evaluate(product, found)


def _nearest(result: Evaluation) -> int:
    """The thinnest that lacks only a value. Else one within the sizes if there is one, and the least overloaded."""
    sized = [check.status == FAIL for check in result.checks if check.name.startswith(("panel", "thickness", "board"))]
    failed = np.sum([check.status == FAIL for check in result.checks if check.verdict is not None], axis=0)
    overload = np.nan_to_num(result.utilisation, nan=1, posinf=1e9).clip(1)
    return int(np.lexsort((result.case.stack.thickness, overload, failed, np.sum(sized, axis=0)))[0])


def impact(old: Facts, new: Facts, element: Element) -> Iterator[Impact]:
    """Each check whose result moves. Without a chosen lay-up, the best under the old issue stands in."""
    name = element.layup or _best(old, element.targets)
    about = partial(Impact, element=element.name, layup=name, check="lay-up")
    if name is None:
        now = _best(new, element.targets)
        note = f"No lay-up passes under the old issue; under the new, {now or 'none'} does."
        yield about(verdict="now passes" if now else "no lay-up", note=note)
        return
    try:
        candidate = find_candidate(old, name)
    except CltbaseError as error:
        yield about(verdict="no lay-up", note=f"Not checked. {error}")
        return
    listed = any(row.designation == candidate.designation for row in new.layups if row.designation)
    try:
        successor = find_candidate(new, name if listed or not candidate.designation else str(candidate.layup))
    except CltbaseError as error:
        yield about(old_status="pass", new_status="fail", verdict="now fails", note=str(error))
        return
    before = {line.check: line for line in evaluate(Product(old, element.targets), [candidate]).details(0)}
    after = {line.check: line for line in evaluate(Product(new, element.targets), [successor]).details(0)}
    for check in before | after:
        was, is_now = before.get(check), after.get(check)
        if was and not is_now:
            old_side = partial(about, check=check, old_status=was.status, old_utilisation=was.utilisation)
            yield old_side(verdict="now not assessed", note="Its rule was not found in the new issue.")
        elif is_now and not was and is_now.status in _WORSE:
            new_side = partial(about, check=check, new_status=is_now.status, new_utilisation=is_now.utilisation)
            yield new_side(verdict=_WORSE[is_now.status], note="Its rule was not found in the old issue.")
        elif was and is_now and (verdict := _verdict(was, is_now)):
            notes = {"not_assessed": is_now.working, "fail": "Fails under both." if was.status == "fail" else None}
            yield about(
                check=check,
                verdict=verdict,
                old_status=was.status,
                new_status=is_now.status,
                old_utilisation=was.utilisation,
                new_utilisation=is_now.utilisation,
                note=notes.get(is_now.status),
            )


def _best(facts: Facts, targets: Targets) -> str | None:
    return next((verdict.panel.layup for verdict in select_product(facts, targets, top=1).verdicts), None)


def _verdict(old: CheckLine, new: CheckLine) -> str | None:
    if old.status != new.status:
        return _WORSE.get(new.status, "now passes")
    if old.utilisation is None or new.utilisation is None or old.utilisation == new.utilisation:
        return None
    return "higher" if new.utilisation > old.utilisation else "lower"
