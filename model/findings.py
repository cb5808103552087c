"""The open findings that may keep a fact out of a result."""

from collections.abc import Sequence

from .facts import fact_label, finding, key_of, place, subject_of
from .records import Assessment, Fact, Facts, Finding, Rule

AWAITS_REVIEW, UNREADABLE_ENTRIES = "awaits_review", "unreadable_entries"
# A person has taken a fact away, or has decided that one of an earlier issue no longer holds.
DROPPED, NOT_CARRIED = "dropped", "not_carried"
# A page that the file lacks, or whose content could not be read
PAGE_GAPS = ("missing_page", "blank_page", "image_page")


def missing_pages(facts: Facts, *subjects: str) -> str | None:
    """The gaps in a document's file that could hold one of these subjects; all gaps if none is given."""
    gaps = [row for row in facts.findings if row.kind in PAGE_GAPS]
    fitting = [row for row in gaps if not subjects or {"*", *subjects} & set(row.subjects)]
    return " ".join(row.message for row in fitting) or None


def held_back(facts: Facts, subjects: set[str]) -> list[Finding]:
    """The open findings that keep a row out of these tables, or a value out of these properties."""

    def concerns(name: str) -> bool:
        # A dropped fact is named by its table and its key: "properties:f_r_k_perpendicular".
        table, _, key = name.partition(":")
        return table in subjects or (table == "properties" and key.startswith(tuple(subjects)))

    withholding = [row for row in facts.findings if row.severity != "warning" and not row.accepted]

    return [row for row in withholding if any(map(concerns, row.subjects))]


def held_back_text(row: Finding) -> str:
    where = f" ({place(row.source)})" if place(row.source) else ""
    return f"A held-back row could change this{where}: {row.message.rstrip('.').replace('. ', ' – ')}"


def row_name(table: str, key: str) -> str:
    """How a finding's `could_hold` names one row."""
    return f"{table}:{key}".replace(" ", "_")


def awaiting_review(fact: Fact, earlier_issue: str, later: Assessment) -> Finding:
    """`later` has no decision yet on a fact that a person gave or changed in an earlier issue."""
    # What a calculation asks for: a rule or a property by its name, and any other fact by its table.
    asked_as = fact.rule if isinstance(fact, Rule) else subject_of(fact)
    message = f"{fact_label(fact)} awaits review: it was not carried over from {earlier_issue}."
    return finding("error", AWAITS_REVIEW, message, later, f"{row_name(fact.TABLE, key_of(fact))} {asked_as}")


def awaited(facts: Facts) -> list[Finding]:
    """The findings that stop every result which needs their subjects; * stands for any."""
    return [row for row in facts.findings if row.kind in (AWAITS_REVIEW, UNREADABLE_ENTRIES)]


def awaited_text(waiting: Sequence[Finding]) -> str:
    """Why a result that needs these facts is not assessed."""
    more = f" So do {len(waiting) - 1} more." if len(waiting) > 1 else ""
    return f"{waiting[0].message}{more} See `cltbase entries {waiting[0].document_id}`."
