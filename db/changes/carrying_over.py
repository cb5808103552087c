"""What was entered or added for one issue, and whether a later issue still says the same."""

from dataclasses import dataclass, replace
from typing import Literal

from cltbase.model.clauses import cite_clause
from cltbase.model.facts import key_of
from cltbase.model.records import Assessment, Clause, Fact, Facts
from cltbase.pipeline.amendments.amendment import was_added
from cltbase.pipeline.amendments.between_files import Counterparts

from ..warehouse import Warehouse


@dataclass(frozen=True)
class CarryOver:
    """`fact` is the earlier issue's. `moved` is the same at its place in the later one, if its values are there."""

    fact: Fact
    state: Literal["unchanged", "needs_review"]
    reason: str
    clause: Clause | None = None
    moved: Fact | None = None


def offers_in(warehouse: Warehouse, issue: Assessment) -> list[CarryOver]:
    earlier = [row for row in warehouse.documents if row.product_id == issue.product_id and row.issued < issue.issued]
    if not any(_is_by_eye(fact) for row in earlier for fact in warehouse.facts_of(row).declared()):
        return []
    return offers([warehouse.with_clauses(row) for row in reversed(earlier)], warehouse.with_clauses(issue))


def _is_by_eye(fact: Fact) -> bool:
    return bool(fact.entered) or was_added(fact)


def offers(earlier: list[Facts], later: Facts) -> list[CarryOver]:
    """For each fact that no reader gave and that `later` lacks. `earlier` are the issues before it, the last first."""
    seen = {(fact.TABLE, key_of(fact)) for fact in later.declared()}
    dropped = {row.could_hold for row in later.findings if row.kind == "dropped"}
    found = []
    for issue in earlier:
        counterparts = Counterparts(issue, later)
        for fact in issue.declared():
            identity = (fact.TABLE, key_of(fact))
            wanted = identity not in seen and ":".join(identity).replace(" ", "_") not in dropped
            if wanted and _is_by_eye(fact):
                found.append(_offer(fact, counterparts))
            seen.add(identity)
    return found


def _offer(fact: Fact, counterparts: Counterparts) -> CarryOver:
    if unknown := [side.document.document_id for side in (counterparts.old, counterparts.new) if not side.clauses]:
        return CarryOver(fact, "needs_review", f"The clauses of {unknown[0]} are unknown until it is read again.")
    old, new = counterparts.clauses(fact.source)
    if not old or not fact.source.text:
        return CarryOver(
            fact, "needs_review", "Its place and its value as printed do not tell which clause it is from."
        )
    if not new:
        return CarryOver(fact, "needs_review", f"Its clause, {old.title}, was not found in this issue.")
    source = counterparts.moved(fact.source)
    moved = replace(fact, source=source) if source else None
    if old.fingerprint == new.fingerprint:
        return CarryOver(fact, "unchanged", f"Its clause is unchanged: {cite_clause(new)}.", new, moved)
    if other := counterparts.altered(fact.source):
        reason = f"Its clause has changed, and now prints {other.source.text}: {cite_clause(new)}."
        return CarryOver(fact, "needs_review", reason, new)
    return CarryOver(fact, "needs_review", f"Its clause has changed: {cite_clause(new)}.", new, moved)
