"""The best lay-ups of a product, or its nearest miss; and what another issue does to a design."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cltbase.model.errors import CltbaseError
from cltbase.model.tables import Facts, Row

from .candidates import candidates, find_candidate
from .check import FAIL, PASS
from .evaluate import Evaluation, evaluate
from .product import Product
from .project import Element
from .targets import Targets

_NO_CANDIDATES = "It has no such lay-ups, and none can be generated from its limits. Import the maker's list."


@dataclass(frozen=True)
class Outcome:
    """`rows` are by thickness, then utilisation. `miss` says why none passes."""

    rows: list[Row]
    miss: Row | None


def select_product(facts: Facts, targets: Targets, origin: str | None = None, top: int | None = None) -> Outcome:
    """The `top` best that pass, or every candidate."""
    found, document = candidates(facts, origin), facts["documents"][0]
    if not found:
        names = {name: document[name] for name in ("product_id", "document_id")}
        return Outcome([], names | {"status": "not_assessed", "reason": _NO_CANDIDATES})
    result = evaluate(Product(facts, targets), found)
    order = np.lexsort((result.utilisation, result.case.stack.thickness))
    passing = order[result.status[order] == PASS]
    nearest = None if len(passing) else _nearest(result)
    miss = None if nearest is None else result.summary(nearest) | {"reason": result.reason(nearest)}
    return Outcome([result.summary(i) for i in (order if top is None else passing[:top])], miss)


def _nearest(result: Evaluation) -> int:
    """The thinnest that lacks only a value. Else one within the sizes if there is one, and the least overloaded."""
    sized = [check.status == FAIL for check in result.checks if check.name.startswith(("panel", "thickness"))]
    failed = np.sum([check.status == FAIL for check in result.checks if check.verdict is not None], axis=0)
    overload = np.nan_to_num(result.utilisation, nan=1, posinf=1e9).clip(1)
    return int(np.lexsort((result.case.stack.thickness, overload, failed, np.sum(sized, axis=0)))[0])


def impact(old: Facts, new: Facts, element: Element) -> Iterator[Row]:
    """Each check whose result moves. Without a chosen lay-up, the best under the old issue stands in."""
    best = None if element.layup else select_product(old, element.targets, top=1)
    name = element.layup or (best.rows[0]["layup"] if best and best.rows else None)
    if name is None:
        now = select_product(new, element.targets, top=1).rows
        note = (
            f"No lay-up passes under the old issue; under the new, {now[0]['layup'] + ' does' if now else 'none does'}."
        )
        yield {
            "element": element.name,
            "check": "lay-up",
            "verdict": "now passes" if now else "no lay-up",
            "note": note,
        }
        return
    about = {"element": element.name, "layup": name}
    try:
        candidate = find_candidate(old, name)
    except CltbaseError as error:
        yield about | {"check": "lay-up", "verdict": "no lay-up", "note": f"Not checked. {error}"}
        return
    before = evaluate(Product(old, element.targets), [candidate]).details(0)
    listed = any(row["designation"] == candidate.designation for row in new["layups"] if row["designation"])
    try:
        successor = find_candidate(new, name if listed or not candidate.designation else str(candidate.layup))
    except CltbaseError as error:
        yield about | {
            "check": "lay-up",
            "old_status": "pass",
            "new_status": "fail",
            "verdict": "now fails",
            "note": str(error),
        }
        return
    after = evaluate(Product(new, element.targets), [successor]).details(0)
    for was, now_row in zip(before, after, strict=True):
        if verdict := _verdict(was, now_row):
            sides = {
                f"{side}_{key}": row[key]
                for side, row in (("old", was), ("new", now_row))
                for key in ("status", "utilisation")
            }
            notes = {
                "not_assessed": now_row["working"],
                "fail": "Fails under both." if was["status"] == "fail" else None,
            }
            yield about | sides | {"check": was["check"], "verdict": verdict, "note": notes.get(now_row["status"])}


def _verdict(old: Row, new: Row) -> str | None:
    if old["status"] != new["status"]:
        return {"fail": "now fails", "not_assessed": "now not assessed"}.get(new["status"], "now passes")
    if None in (old["utilisation"], new["utilisation"]) or old["utilisation"] == new["utilisation"]:
        return None
    return "higher" if new["utilisation"] > old["utilisation"] else "lower"
