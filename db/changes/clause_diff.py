"""What differs in the wording of two documents, clause by clause."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from cltbase.model.facts import show
from cltbase.model.records import Clause, Facts
from cltbase.pipeline.outline.clause_pairs import align
from cltbase.pipeline.outline.fingerprints import own_names, words_of
from cltbase.pipeline.outline.matching import differing_runs

from .clause_gaps import Gaps
from .word_diff import Edit, word_edits

_CHANGES = ("changed", "removed", "added", "unverifiable")


@dataclass(frozen=True)
class ClauseChange:
    """One clause that differs. Unless it is `worded`, a side's text is not held, and `edits` has at most one."""

    change: str
    old: Clause | None
    new: Clause | None
    numbers_changed: bool
    edits: list[Edit]
    reason: str | None
    worded: bool

    @property
    def clause(self) -> Clause:
        return next(clause for clause in (self.new, self.old) if clause)


@dataclass(eq=False)
class _Sentence:
    digest: str
    numbers: tuple[float, ...]
    text: str | None


@dataclass(eq=False)
class _Rest:
    """What is left of a clause and its counterpart without the sentences that they share, stretch by stretch."""

    old: Clause | None
    new: Clause | None
    stretches: list[tuple[list[_Sentence], list[_Sentence]]] = field(default_factory=list)
    shared_with: Clause | None = None

    def side(self, index: int) -> list[_Sentence]:
        return [sentence for stretch in self.stretches for sentence in stretch[index]]

    def numbers(self, index: int) -> list[float]:
        return [number for sentence in self.side(index) for number in sentence.numbers]


def clause_changes(old: Facts, new: Facts) -> list[ClauseChange]:
    """Those with changed numbers first, and the unverifiable last."""
    pairs = align(old.clauses, new.clauses)
    rests = [_rest(was, now) for was, now in pairs if not (was and now and was.fingerprint == now.fingerprint)]
    _drop_moved(rests)
    _discount_moved_numbers(rests)
    gaps = Gaps(old, pairs), Gaps(new, [(now, was) for was, now in pairs])
    names = [name for facts in (old, new) for name in (facts.document.trade_name, facts.document.number)]
    found = [change for rest in rests if (change := _change(rest, gaps, names))]
    return sorted(found, key=_rank)


def _rank(row: ClauseChange) -> tuple[int, ...]:
    """A clause without a topic is mostly legal or about the factory, and a table's changes are mostly facts too."""
    clause, unverifiable = row.clause, row.change == "unverifiable"
    kind = (not clause.topics, _CHANGES.index(row.change), clause.kind == "table")
    return not row.numbers_changed, unverifiable, *kind, clause.position


def _sentences(clause: Clause | None) -> Iterator[_Sentence]:
    if clause is None:
        return
    numbers, lines = iter(clause.numbers or ()), iter(clause.text.split("\n") if clause.text else ())
    for entry in clause.sentences:
        digest, _, count = entry.partition(":")
        yield _Sentence(digest, tuple(islice(numbers, int(count))), next(lines, None))


def _rest(old: Clause | None, new: Clause | None) -> _Rest:
    was, now = list(_sentences(old)), list(_sentences(new))
    runs = differing_runs([one.digest for one in was], [one.digest for one in now])
    return _Rest(old, new, [(was[lost.start : lost.stop], now[gained.start : gained.stop]) for lost, gained in runs])


def _drop_moved(rests: list[_Rest]) -> None:
    """A clause that is split or joined has lost nothing. A sentence that moves between two that stay is a change."""
    arrivals: dict[str, list[tuple[_Rest, list[_Sentence], _Sentence]]] = {}
    for rest in rests:
        for _, now in rest.stretches:
            for sentence in now:
                arrivals.setdefault(sentence.digest, []).append((rest, now, sentence))
    for rest in rests:
        for was, _ in rest.stretches:
            for sentence in list(was):
                options = arrivals.get(sentence.digest, [])
                if arrival := next((one for one in options if rest.new is None or one[0].old is None), None):
                    options.remove(arrival)
                    arrival[1].remove(arrival[2])
                    was.remove(sentence)
                    rest.shared_with, arrival[0].shared_with = arrival[0].new, rest.old


def _discount_moved_numbers(rests: list[_Rest]) -> None:
    """A sentence that went with the others into a clause of its own may be reworded, and still have its numbers."""
    for part in (rest for rest in rests if rest.shared_with and not (rest.old and rest.new)):
        own, other = (0, 1) if part.old else (1, 0)
        wholes = (rest for rest in rests if (rest.old, rest.new)[other] is part.shared_with)
        waiting = [sentence for whole in wholes for sentence in whole.side(other)]
        for sentence in (sentence for sentence in part.side(own) if sentence.numbers):
            if twin := next((one for one in waiting if one.numbers == sentence.numbers), None):
                sentence.numbers = twin.numbers = ()


def _change(rest: _Rest, gaps: tuple[Gaps, Gaps], names: list[str | None]) -> ClauseChange | None:
    was, now = rest.side(0), rest.side(1)
    worded = all(sentence.text is not None for sentence in was + now)
    edits = _word_edits(rest, names) if worded else _edits_without_text(rest)
    if not (edits if worded else was or now):
        return None
    reason = None
    if rest.new and not was:
        reason = gaps[0].could_hide(rest.new)
    elif rest.old and not now:
        reason = gaps[1].could_hide(rest.old)
    if reason:
        return ClauseChange("unverifiable", rest.old, rest.new, False, edits, reason, worded)
    change = "changed" if rest.old and rest.new else "added" if rest.new else "removed"
    numbers_changed = _numbers_differ(rest) or any(edit.of_a_measure for edit in edits)
    if change != "changed" and rest.shared_with:
        reason = f"The rest of it stands in {rest.shared_with.title} of the other document."
    return ClauseChange(change, rest.old, rest.new, numbers_changed, edits, reason, worded)


def _numbers_differ(rest: _Rest) -> bool:
    """Another order counts only within the same sentences: two readings of one table may order its cells apart."""
    was, now = rest.numbers(0), rest.numbers(1)
    counts = [[len(sentence.numbers) for sentence in rest.side(index)] for index in (0, 1)]
    return Counter(was) != Counter(now) or (was != now and counts[0] == counts[1])


def _word_edits(rest: _Rest, names: list[str | None]) -> list[Edit]:
    is_cover = any(clause and clause.kind == "cover" for clause in (rest.old, rest.new))
    ignored = None if is_cover else own_names(*names)
    texts = (["\n".join(sentence.text or "" for sentence in side) for side in stretch] for stretch in rest.stretches)
    edits = [edit for was, now in texts for edit in word_edits(was, now, ignored)]
    return [] if is_cover and _only_wraps_otherwise(edits) else edits


def _only_wraps_otherwise(edits: list[Edit]) -> bool:
    """A cover's lines alternate between its two columns, so a word that is broken anew turns up in pieces."""
    old, new = ([word.key for edit in edits for word in words_of(getattr(edit, side), None)] for side in ("old", "new"))
    if Counter(key for key in old if not key.isalpha()) != Counter(key for key in new if not key.isalpha()):
        return False
    return Counter("".join(old)) == Counter("".join(new))


def _edits_without_text(rest: _Rest) -> list[Edit]:
    """The numbers that only one side has. A side whose text is held gives its sentences."""
    was, now = rest.numbers(0), rest.numbers(1)
    lost, gained = _surplus(was, now), _surplus(now, was)
    if _numbers_differ(rest) and not lost and not gained:
        differing = [pair for pair in zip(was, now, strict=True) if pair[0] != pair[1]]
        lost, gained = [one for one, _ in differing], [other for _, other in differing]
    old, new = (
        " ".join(sentence.text for sentence in rest.side(index) if sentence.text) or "; ".join(map(show, numbers))
        for index, numbers in enumerate((lost, gained))
    )
    return [Edit("", old, new, "")] if old or new else []


def _surplus(numbers: list[float], others: list[float]) -> list[float]:
    """The numbers that the others lack, in their order. Where one recurs, it is the occurrence that is out of step."""
    spare = Counter(numbers) - Counter(others)
    found = []
    for number in (numbers[index] for lost, _ in differing_runs(numbers, others) for index in lost):
        if spare[number]:
            spare[number] -= 1
            found.append(number)
    return found


def clause_summary(found: list[ClauseChange]) -> str:
    """ "41 clauses differ, 12 in their numbers, 5 unverifiable"."""
    if not found:
        return "no clause differs"
    numbered = sum(row.numbers_changed for row in found)
    unverifiable = sum(row.change == "unverifiable" for row in found)
    text = "1 clause differs" if len(found) == 1 else f"{len(found)} clauses differ"
    text += f", {numbered or 'none'} in numbers"
    return f"{text}, {unverifiable} unverifiable" if unverifiable else text
