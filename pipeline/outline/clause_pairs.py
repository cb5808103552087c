"""Which clause of one issue is which of another, though it is renumbered, moved or reworded."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from cltbase.model.records import Clause

Pair = tuple[Clause | None, Clause | None]
# The words that tell one text from another
_LONG_WORD = re.compile(r"[^\W\d_]{4,}")
# Two clauses are one if their headings, or their sentences, or their words are at least this much alike.
_ENOUGH_HEADING, _ENOUGH_SENTENCES, _ENOUGH_WORDS = 0.6, 0.3, 0.6


@dataclass(frozen=True, eq=False)
class _Traits:
    """`share` is how far into its document a clause stands. `holder` is a footnote's table or section."""

    clause: Clause
    share: float
    holder: int | None
    heading: set[str]
    sentences: set[str]
    words: set[str]
    numbers: Counter[float]


def align(old: Sequence[Clause], new: Sequence[Clause]) -> list[Pair]:
    """Every clause of both documents once, with its counterpart if it has one."""
    olds, news = _traits(old), _traits(new)
    partner: dict[int, Clause] = {}
    taken: set[int] = set()
    # Footnotes come second: the same mark under the same table tells more than their few words.
    for footnotes in (False, True):
        candidates = [
            (score, before.clause, after.clause)
            for before in olds
            if (before.holder is not None) == footnotes
            for after in news
            if (after.holder is not None) == footnotes and (score := _likeness(before, after, partner))
        ]
        for _, was, now in sorted(candidates, key=lambda candidate: -candidate[0]):
            if was.position not in partner and now.position not in taken:
                partner[was.position] = now
                taken.add(now.position)
    pairs: list[Pair] = [(clause, partner.get(clause.position)) for clause in old]
    return pairs + [(None, clause) for clause in new if clause.position not in taken]


def _traits(clauses: Sequence[Clause]) -> list[_Traits]:
    found, holder = [], 0
    for index, clause in enumerate(clauses):
        is_footnote = clause.kind == "footnote"
        holder = holder if is_footnote else clause.position
        found.append(
            _Traits(
                clause,
                index / len(clauses),
                holder if is_footnote else None,
                set() if is_footnote else _stems(clause.heading),
                set(clause.sentences),
                _stems(clause.text or ""),
                Counter(clause.numbers),
            )
        )
    return found


def _stems(text: str) -> set[str]:
    return {word[:6] for word in _LONG_WORD.findall(text.lower())}


def _overlap(one: set[str], other: set[str]) -> float:
    return 2 * len(one & other) / (len(one) + len(other)) if one and other else 0


def _likeness(old: _Traits, new: _Traits, partner: dict[int, Clause]) -> float:
    """0 for two clauses that are not the same."""
    identical = old.clause.fingerprint == new.clause.fingerprint
    heading = _overlap(old.heading, new.heading)
    sentences, words = _overlap(old.sentences, new.sentences), _overlap(old.words, new.words)
    holder = partner.get(old.holder or 0)
    same_holder = holder is not None and holder.position == new.holder
    same_mark = same_holder and old.clause.clause == new.clause.clause
    # Without text, a reworded clause is known by its values. Whole numbers tell too little unless the headings agree.
    telling = heading or (old.clause.topics == new.clause.topics and any(number % 1 for number in old.numbers))
    same_values = bool(old.numbers and old.numbers == new.numbers and telling)
    alike = heading >= _ENOUGH_HEADING or sentences >= _ENOUGH_SENTENCES or words >= _ENOUGH_WORDS
    if not (identical or same_mark or same_values or alike):
        return 0
    numbers = 2 * (old.numbers & new.numbers).total() / max(old.numbers.total() + new.numbers.total(), 1)
    content = 3 * identical + 2 * sentences + words + numbers / 2 + same_values
    setting = heading + same_holder + same_mark / 2 + (old.clause.kind == new.clause.kind) / 4
    return content + setting + (1 - abs(old.share - new.share)) / 4
