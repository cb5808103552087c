"""What differs in a clause whose words cannot be set side by side, because a text is not held."""

from cltbase.model.clauses import shortened
from cltbase.model.records import Clause

from .clause_diff import ClauseChange

_LONGEST_QUOTATION = 480


def in_brief(change: ClauseChange) -> list[str]:
    """A line for each side: its summary, or the differing sentences of a user's file. Empty if the edits say it."""
    if change.worded:
        return []
    old, new = change.old, change.new
    if old and new and old.summary and old.summary == new.summary:
        what = "Figures differ that the summary does not give" if change.numbers_changed else "The words differ"
        return [f"{what}. In both: {old.summary}"]
    lost, gained = next(((edit.old, edit.new) for edit in change.edits), ("", ""))
    lines = [_side("Old", old, lost, new), _side("New", new, gained, old)]
    return [line for line in lines if line] or ["The words differ." if old and new else "It has no summary."]


def _side(name: str, clause: Clause | None, differing: str, other: Clause | None) -> str | None:
    """`differing` are its sentences that the other side lacks, or without a text its numbers."""
    if clause is None:
        return None
    if clause.text is not None:
        return f"{name} wording: {shortened(differing, _LONGEST_QUOTATION)}" if differing else None
    said = [clause.summary] if clause.summary else []
    if differing and not (clause.summary and (other is None or other.summary)):
        said.append(f"Figures that only this issue has: {differing}.")
    return f"{name}: {' '.join(said)}" if said else None
