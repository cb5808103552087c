"""An amendment in a sentence: what was done, as it was when it was done."""

from cltbase.model.errors import CltbaseError
from cltbase.model.facts import fact_label, place, unit_of, value_of
from cltbase.model.records import Fact, Facts

from .amendment import Amendment
from .finding_again import place_of
from .typed_values import changed_fact, new_fact

_ON_A_KEY = {"set_aside": "Set aside", "await": "Awaits review:", "dismiss": "Did not carry over"}
_ON_A_FINDING = {"accept": "Accepted", "close": "Closed"}


def in_words(amendment: Amendment, facts: Facts) -> str:
    """Without a final stop."""
    if amendment.action in _ON_A_KEY:
        return f"{_ON_A_KEY[amendment.action]} {amendment.key}"
    if amendment.action in _ON_A_FINDING:
        return f"{_ON_A_FINDING[amendment.action]} the finding {_finding(amendment, facts)}"
    carried = f" (carried over from {amendment.carried_from})" if amendment.carried_from else ""
    try:
        return _on_a_fact(amendment) + carried
    except CltbaseError:
        # The file was edited by hand, and a finding says what is wrong with it.
        return f"{amendment.action.capitalize()} {amendment.key}"


def _finding(amendment: Amendment, facts: Facts) -> str:
    found = next((row for row in facts.findings if row.finding_id == amendment.key), None)
    if found:
        return f"“{found.message.rstrip('.')}”"
    where = place(place_of(amendment.about))
    return f"at {where}" if where else amendment.key


def _on_a_fact(amendment: Amendment) -> str:
    if amendment.action == "add":
        added = new_fact(amendment.table, amendment.new)
        return f"Added {fact_label(added)}: {_measure(added)}"
    was = new_fact(amendment.table, amendment.old)
    if amendment.action == "drop":
        return f"Dropped {fact_label(was)}: {_measure(was)}"
    return f"Changed {fact_label(was)} from {value_of(was)} to {_measure(changed_fact(was, amendment.new))}"


def _measure(fact: Fact) -> str:
    return f"{value_of(fact)} {unit_of(fact) or ''}".strip()
