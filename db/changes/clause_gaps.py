"""Whether a clause that one file lacks may stand on a page that the file lacks."""

from collections.abc import Sequence
from itertools import chain

from cltbase.model.clauses import topics_stating
from cltbase.model.findings import PAGE_GAPS
from cltbase.model.records import Clause, Facts, Finding
from cltbase.pipeline.outline.clause_pairs import Pair

# A finding cites the header of a page next to the gap. A page of a text file has about this many lines.
_LINES_OF_A_PAGE = 60


def _start(clause: Clause) -> int:
    return clause.source_page or clause.source_line or 0


class Gaps:
    """The gaps of one file. In each of `pairs`, its clause comes first and the other document's second."""

    def __init__(self, facts: Facts, pairs: Sequence[Pair]) -> None:
        self.findings = [finding for finding in facts.findings if finding.kind in PAGE_GAPS]
        self.clauses = facts.clauses
        self.others = [other for _, other in pairs if other]
        self.counterpart = {other.position: own for own, other in pairs if own and other}

    def could_hide(self, clause: Clause) -> str | None:
        """Why the other document's clause, or a part of it, may be missing from this file."""
        near = (gap for gap in self.findings if self._lies_near(gap, clause))
        fitting = (gap for gap in self.findings for one in self._with_siblings(clause) if self._fits(gap, one))
        gap = next(chain(near, fitting), None)
        return f"{gap.document_id} may have it: {gap.message}" if gap else None

    def _with_siblings(self, clause: Clause) -> list[Clause]:
        """A clause without a topic, such as 2.3, is taken to stand with the others of its section."""
        section, dot, _ = (clause.clause or "").rpartition(".")
        has_counterpart = any(one.clause == clause.clause and one.position in self.counterpart for one in self.others)
        if clause.topics or not dot or has_counterpart:
            return [clause]
        return [one for one in self.others if (one.clause or "").rpartition(".")[0] == section]

    def _lies_near(self, gap: Finding, clause: Clause) -> bool:
        """Whether the gap lies where the clause would: after the clause before it, and before the next."""
        earlier = [position for position in self.counterpart if position <= clause.position]
        if not earlier:
            return False
        above = self.counterpart[max(earlier)]
        end = above.end_page or above.end_line or 0
        first = _start(above) if clause.position in self.counterpart else end
        last = min((_start(own) for own in self.counterpart.values() if _start(own) > end), default=float("inf"))
        if gap.source.page:
            return first - 1 <= gap.source.page <= last + 1
        return first - _LINES_OF_A_PAGE <= (gap.source.line or 0) <= last

    def _fits(self, gap: Finding, clause: Clause) -> bool:
        """A gap that only the cover or the contents reveal has no place, so its subject must tell."""
        body = next((_start(own) for own in self.clauses if own.kind != "cover"), 0)
        if clause.position in self.counterpart or (gap.source.page or gap.source.line or 0) >= body:
            return False
        subjects = gap.subjects
        return "*" in subjects or any(not topics_stating(subject).isdisjoint(clause.topics) for subject in subjects)
