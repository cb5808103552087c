"""What became of each printed value: a fact uses it, a finding holds it back, or it is left unread."""

from collections import Counter, defaultdict
from dataclasses import replace

from cltbase.model.clauses import clause_at
from cltbase.model.records import Clause, Facts

from .typed_sources import ValueFinder


def account(facts: Facts) -> Facts:
    """One document's facts with the state of each printed value, and the status of each clause."""
    if not facts.clauses:
        return facts
    finder = ValueFinder(facts)
    used = [(fact, finder.values_of(fact)) for fact in facts.declared()]
    errors = (finding for finding in facts.findings if finding.severity == "error")
    states: dict[float, str] = {position: "held_back" for error in errors for position in finder.values_of(error)}
    states |= {position: "read" for _, positions in used for position in positions}
    values = [
        value if value.state == (state := states.get(value.position, "unread")) else replace(value, state=state)
        for value in facts.coverage
    ]
    by_clause: dict[int, set[str]] = defaultdict(set)
    for value in values:
        by_clause[value.clause_position].add(value.state)
    in_words = {fact.source for fact, positions in used if not positions}
    without_values = Counter(clause.position for source in in_words if (clause := clause_at(facts.clauses, source)))
    clauses = [replace(c, status=_status(c, by_clause[c.position], without_values[c.position])) for c in facts.clauses]
    return replace(facts, clauses=clauses, coverage=values)


def _status(clause: Clause, states: set[str], facts_without_values: int) -> str:
    if "read" not in states and not facts_without_values:
        return "unread" if states or clause.unnumbered_rules else "descriptive"
    return "read" if states <= {"read"} and clause.unnumbered_rules <= facts_without_values else "partly_read"
