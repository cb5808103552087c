"""The open findings that may keep a fact out of a result."""

from .facts import place
from .records import Facts, Finding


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
