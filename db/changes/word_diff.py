"""The words in which two texts differ."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile

from cltbase.pipeline.outline.fingerprints import Word, words_of
from cltbase.pipeline.outline.matching import differing_runs

# Edits that no more words than this part are shown as one.
_BRIDGED = 2
_CONTEXT = 6
_BREAK = "\n"
# The "(3.5)" of the key "≤(3.5)m"
_FIGURE = re.compile(r"\(.*\)")


@dataclass(frozen=True)
class Edit:
    """`old` became `new`, between `before` and `after`. `of_a_measure`: a number stays, with another unit or sign."""

    before: str
    old: str
    new: str
    after: str
    of_a_measure: bool = False


def word_edits(old: str, new: str, ignored: re.Pattern[str] | None) -> list[Edit]:
    """Each text has a line for each sentence or row. Where the lines break is no difference."""
    was, now = list(_words(old, ignored)), list(_words(new, ignored))
    if _joined(was) == _joined(now):
        return []
    ranges: list[list[int]] = []
    for lost, gained in differing_runs([word.key for word in was], [word.key for word in now]):
        a, b, c, d = lost.start, lost.stop, gained.start, gained.stop
        # "glue lines" and "gluelines" are the same.
        if _joined(was[a:b]) == _joined(now[c:d]):
            continue
        between = was[ranges[-1][1] : a] if ranges else None
        if between is not None and len(between) <= _BRIDGED and all(map(_is_word, between)):
            ranges[-1][1], ranges[-1][3] = b, d
        else:
            ranges.append([a, b, c, d])
    return [
        Edit(
            _text(new, list(takewhile(_is_word, reversed(now[max(c - _CONTEXT, 0) : c])))[::-1]),
            _text(old, was[a:b]),
            _text(new, now[c:d]),
            _text(new, list(takewhile(_is_word, now[d : d + _CONTEXT]))),
            _measures_differ(was[a:b], now[c:d]),
        )
        for a, b, c, d in ranges
        if _joined(was[a:b]) != _joined(now[c:d])
    ]


def _words(text: str, ignored: re.Pattern[str] | None) -> Iterator[Word]:
    """With a break between its lines, which keeps the rows of two tables in step."""
    offset = 0
    for line in text.split(_BREAK):
        if offset:
            yield Word(_BREAK, offset - 1, offset - 1)
        yield from (word._replace(start=word.start + offset, end=word.end + offset) for word in words_of(line, ignored))
        offset += len(line) + 1


def _is_word(word: Word) -> bool:
    return word.key != _BREAK


def _joined(words: list[Word]) -> str:
    return "".join(word.key for word in words if _is_word(word))


def _text(text: str, words: list[Word]) -> str:
    return text[words[0].start : words[-1].end].strip().replace(_BREAK, " ") if words else ""


def _measures_differ(was: list[Word], now: list[Word]) -> bool:
    """Such as "≤ 4" and "≥ 4", or "20 mm" and "20 cm"."""
    if len(was) != len(now):
        return False
    values = [(one.key, other.key) for one, other in zip(was, now, strict=True) if one.is_value and other.is_value]
    return any(
        before and after and before != after
        for one, other in values
        for before, after in zip(_FIGURE.split(one), _FIGURE.split(other), strict=False)
    )
