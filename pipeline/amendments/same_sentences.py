"""Whether the sentences or rows that a fact was taken from stand unchanged in a later issue."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from cltbase.model.records import Clause
from cltbase.model.tables import Citation

from ..outline.matching import differing_runs
from .between_files import Counterparts
from .quotations import not_printed


@dataclass(frozen=True)
class Comparison:
    """`before` and `after` are the sentences of the two issues, where their text is held."""

    unchanged: bool
    before: str | None
    after: str | None


class SentenceFinder:
    def __init__(self, counterparts: Counterparts) -> None:
        self._counterparts = counterparts

    def compare(self, source: Citation) -> Comparison | None:
        """None if the source does not tell which clause is meant. A change beside its sentences does not count."""
        places = [(old, self._indexes(old, source)) for old in self._counterparts.holders(source)]
        found = [self._compare(old, indexes) for old, indexes in places]
        if not found:
            return None
        changed = [one for one in found if not one.unchanged]
        return (changed or found)[0]

    def _indexes(self, clause: Clause, source: Citation) -> range:
        """Which of the clause's sentences the source means: from the first that it touches to the last."""
        values = [value for value in self._counterparts.old.coverage if value.clause_position == clause.position]
        quoted = self._counterparts.cited(source)
        touched = {
            index for value, index in zip(values, _sentence_of_each_value(clause), strict=False) if value in quoted
        }
        touched |= _at_line(clause, source) if source.line else set()
        if not touched and clause.text:
            pieces = (source.text or "").split("|")
            lines = enumerate(clause.text.split("\n"))
            touched = {index for index, line in lines if any(p.strip() and not not_printed(p, line) for p in pieces)}
        return range(min(touched), max(touched) + 1) if touched else range(len(clause.sentences))

    def _compare(self, old: Clause, indexes: range) -> Comparison:
        new = self._counterparts.clause_for(old)
        runs = list(differing_runs(old.sentences, new.sentences if new else ()))
        touching = [
            (was, now)
            for was, now in runs
            if any(i in indexes and not self._has_moved(old.sentences[i]) for i in was)
            # A row or a sentence that was put in between its own
            or (not was and indexes.start < was.start < indexes.stop)
        ]
        after = [index for was, now in touching for index in _level_with(indexes, was, now)]
        return Comparison(not touching, _text(old, list(indexes)), _text(new, after) if new else None)

    def _has_moved(self, sentence: str) -> bool:
        """Each issue has it once, and the later one in a clause that is new, as when a clause is split."""
        return self._counts[sentence] == 1 and sentence in self._in_new_clauses

    @cached_property
    def _counts(self) -> Counter[str]:
        return Counter(sentence for clause in self._counterparts.old.clauses for sentence in clause.sentences)

    @cached_property
    def _in_new_clauses(self) -> set[str]:
        counterparts = self._counterparts
        paired = {new.position for old in counterparts.old.clauses if (new := counterparts.clause_for(old))}
        return {one for clause in counterparts.new.clauses if clause.position not in paired for one in clause.sentences}


def _sentence_of_each_value(clause: Clause) -> list[int]:
    counts = (int(entry.partition(":")[2]) for entry in clause.sentences)
    return [index for index, count in enumerate(counts) for _ in range(count)]


def _at_line(clause: Clause, source: Citation) -> set[int]:
    """The sentences that begin in the source's line, or else the one that runs through it."""
    starts, line = clause.starts or (), source.line or 0
    beginning = {index for index, start in enumerate(starts) if start == line}
    above = [index for index, start in enumerate(starts) if start < line]
    return beginning or set(above[-1:])


def _level_with(indexes: range, was: range, now: range) -> list[int]:
    """Where as many sentences took the place of as many, only those that stand for the wanted ones."""
    if len(was) != len(now):
        return list(now)
    return [new for old, new in zip(was, now, strict=True) if old in indexes]


def _text(clause: Clause, indexes: list[int]) -> str | None:
    lines = clause.text.split("\n") if clause.text else []
    return " ".join(lines[index] for index in indexes if index < len(lines)) or None
