"""The best lay-ups of a product, or its nearest miss."""

from dataclasses import dataclass

import numpy as np

from cltbase.model.findings import held_back
from cltbase.model.records import Assessment, Facts

from .candidates import Candidate, candidates
from .check import FAIL, PASS
from .evaluate import Evaluation, evaluate
from .product import Product
from .results import Verdict
from .targets import Targets

_NO_CANDIDATES = "It has no such lay-ups, and none can be generated from its limits. Import the maker's list."
_MANY = 100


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
