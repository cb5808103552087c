"""What people entered, added, corrected or dropped in earlier issues, and whether it holds for a later one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from cltbase.model.clauses import cite_clause
from cltbase.model.column_text import to_text
from cltbase.model.facts import key_of, value_of
from cltbase.model.findings import AWAITS_REVIEW, DROPPED, NOT_CARRIED, row_name
from cltbase.model.records import TABLES, Fact, Facts, LayupFact, PrintedValue, to_row

from .amendment import Amendment, Decision, about, guard_of
from .between_files import Counterparts
from .entries import carried
from .same_sentences import SentenceFinder
from .typed_values import NOT_TYPED

Issue = tuple[Facts, Sequence[Decision]]


@dataclass(frozen=True)
class CarryOver:
    """One decision of an earlier issue, as it stands in a later one.

    `as_before` says the same for the later issue, if that can be. `as_printed` says it with the numbers that the later
    issue prints in their place. `printed` is what the readers give in the later issue, for a correction or a drop.
    """

    decision: Decision
    state: Literal["unchanged", "needs_review"]
    reason: str
    as_before: Amendment | None = None
    as_printed: Fact | None = None
    printed: Fact | None = None
    old_text: str | None = None
    new_text: str | None = None

    @property
    def fact(self) -> Fact:
        """The earlier issue's: as it was corrected, unless it was dropped."""
        return self.decision.fact or self.decision.subject

    @property
    def key(self) -> str:
        return key_of(self.printed or self.fact)

    def marked(self, action: Literal["await", "dismiss"], reason: str) -> Amendment:
        return Amendment(0, action, self.fact.TABLE, self.key, reason, carried_from=self.fact.document_id)


def _name(fact: Fact) -> str:
    return row_name(fact.TABLE, key_of(fact))


def _named_by(facts: Facts, *kinds: str) -> set[str]:
    return {row.subjects[0] for row in facts.findings if row.kind in kinds and row.subjects}


def lacking(earlier: Sequence[Issue], later: Facts) -> Iterator[tuple[Facts, Decision]]:
    """The facts that people gave for earlier issues, the last issue first, on which no later one has a word."""
    decided: set[str] = set()
    for facts, decisions in [(later, ()), *earlier]:
        given = (decision for decision in decisions if not decision.read)
        yield from ((facts, decision) for decision in given if _name(decision.subject) not in decided)
        decided |= {*map(_name, facts.declared()), *_named_by(facts, DROPPED, NOT_CARRIED)}


def carry_overs(earlier: Sequence[Issue], later: Issue) -> list[CarryOver]:
    """`earlier` are the issues before `later`, the last first."""
    finders = {facts.document.document_id: Counterparts(facts, later[0]) for facts, _ in earlier}
    given = [_of_given(decision, finders[facts.document.document_id]) for facts, decision in lacking(earlier, later[0])]
    return [*given, *_of_corrections(earlier, later)]


def _of_given(decision: Decision, counterparts: Counterparts) -> CarryOver:
    fact = decision.subject
    if unknown := [side.document.document_id for side in (counterparts.old, counterparts.new) if not side.clauses]:
        return CarryOver(decision, "needs_review", f"The clauses of {unknown[0]} are unknown until it is read again.")
    compared = SentenceFinder(counterparts).compare(fact.source)
    if not compared:
        return CarryOver(decision, "needs_review", "Its place does not tell which clause it is from.")
    old, new = counterparts.clauses(fact.source)
    place = counterparts.moved(fact.source) or (fact.source if compared.unchanged else None)
    again = _given_again(replace(fact, source=place), decision.reason) if place else None
    where = f": {cite_clause(new)}" if new else ""
    if compared.unchanged:
        return CarryOver(decision, "unchanged", f"Its wording is unchanged{where}.", again)
    found = CarryOver(decision, "needs_review", f"Its wording has changed{where}.", again)
    found = replace(found, old_text=compared.before or fact.source.text, new_text=compared.after)
    if old and not new:
        return replace(found, reason=f"Its clause, {old.title}, was not found in this issue.")
    pairs = counterparts.replacements(fact.source) or []
    if other := next((twin for value, twin in pairs if twin.number != value.number), None):
        reason = f"Its wording has changed, and now prints {other.source.text}{where}."
        return replace(found, reason=reason, as_before=None, as_printed=_with_new_numbers(fact, pairs))
    return found


def _given_again(fact: Fact, reason: str) -> Amendment:
    """An entry, unless the fact was added without its value as printed."""
    if fact.source.text:
        return carried(fact)
    values = {
        name: to_text(value) for name, value in to_row(fact).items() if value is not None and name not in NOT_TYPED
    }
    return Amendment(0, "add", fact.TABLE, key_of(fact), reason, new=values, carried_from=fact.document_id)


def _with_new_numbers(fact: Fact, pairs: list[tuple[PrintedValue, PrintedValue]]) -> Fact | None:
    """None unless each changed number of the quotation is plainly one of the fact's."""
    changed = {value.number: twin.number for value, twin in pairs if value.number != twin.number}
    if any(value.number in changed and changed[value.number] != twin.number for value, twin in pairs):
        return None
    held: set[float] = set()

    def renewed(content: Any) -> Any:
        if isinstance(content, tuple):
            return tuple(map(renewed, content))
        held.add(content)
        return changed.get(content, content)

    columns = [column.name for column in TABLES[fact.TABLE].columns if column.kind in ("number", "numbers")]
    values = {name: renewed(getattr(fact, name)) for name in columns if hasattr(fact, name)}
    quoted = " | ".join(twin.source.text or "" for _, twin in pairs)
    source = replace(pairs[0][1].source, text=quoted, values=None)
    return replace(fact, source=source, **values) if changed.keys() <= held else None


def _of_corrections(earlier: Sequence[Issue], later: Issue) -> Iterator[CarryOver]:
    """A correction passes from one issue to the next, and beyond that only while it awaits review."""
    facts, own = later
    decided = {_name(decision.subject) for decision in own} | _named_by(facts, NOT_CARRIED)
    passed_on: set[str] | None = None
    for issue, decisions in earlier:
        for decision in decisions:
            printed = _printed_again(decision.read, facts) if decision.read else None
            if not printed or _name(printed) in decided or (passed_on is not None and _name(printed) not in passed_on):
                continue
            if not decision.fact or guard_of(decision.fact) != guard_of(printed):
                yield _of_correction(decision, printed)
        waiting = _named_by(issue, AWAITS_REVIEW)
        passed_on = waiting if passed_on is None else passed_on & waiting


def _printed_again(read: Fact, later: Facts) -> Fact | None:
    """By its key. A lay-up may have been renamed."""
    rows: list[Fact] = [row for row in later.table(read.TABLE) if not row.correction]
    same = [row for row in rows if key_of(row) == key_of(read)]
    if not same and isinstance(read, LayupFact):
        same = [row for row in rows if isinstance(row, LayupFact) and row.layup == read.layup]
    return same[0] if len(same) == 1 else None


def _of_correction(decision: Decision, printed: Fact) -> CarryOver:
    read, corrected = decision.subject, decision.fact
    was, now = to_row(read), to_row(corrected) if corrected else {}
    differing = [
        name for name in now if name not in NOT_TYPED and not name.startswith("source_") and now[name] != was[name]
    ]
    again = Amendment(
        0,
        "override" if corrected else "drop",
        printed.TABLE,
        key_of(printed),
        decision.reason,
        old=guard_of(printed),
        new={name: "" if now[name] is None else to_text(now[name]) for name in differing},
        about=about(printed),
        carried_from=read.document_id,
    )
    if value_of(printed) == value_of(read):
        return CarryOver(decision, "unchanged", f"This issue prints {value_of(read)} again.", again, printed=printed)
    done = "corrected" if corrected else "dropped"
    reason = f"It was {done} where {value_of(read)} was printed. This issue prints {value_of(printed)}."
    return CarryOver(decision, "needs_review", reason, again, None, printed, read.source.text, printed.source.text)
