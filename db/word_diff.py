"""The words in which two texts differ."""

import re
from dataclasses import dataclass
from difflib import SequenceMatcher

from cltbase.pipeline.clauses.wording import Word, words_of

# Edits that no more words than this part are shown as one.
_BRIDGED = 2
_CONTEXT = 6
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
    was, now = list(words_of(old, ignored)), list(words_of(new, ignored))
    matcher = SequenceMatcher(None, [word.key for word in was], [word.key for word in now], autojunk=False)
    ranges: list[list[int]] = []
    for _, a, b, c, d in matcher.get_opcodes():
        # "glue lines" and "gluelines" are the same.
        if _joined(was[a:b]) == _joined(now[c:d]):
            continue
        if ranges and a - ranges[-1][1] <= _BRIDGED:
            ranges[-1][1], ranges[-1][3] = b, d
        else:
            ranges.append([a, b, c, d])
    return [
        Edit(
            _text(new, now[max(c - _CONTEXT, 0) : c]),
            _text(old, was[a:b]),
            _text(new, now[c:d]),
            _text(new, now[d : d + _CONTEXT]),
            _measures_differ(was[a:b], now[c:d]),
        )
        for a, b, c, d in ranges
        if _joined(was[a:b]) != _joined(now[c:d])
    ]


def _joined(words: list[Word]) -> str:
    return "".join(word.key for word in words)


def _text(text: str, words: list[Word]) -> str:
    return text[words[0].start : words[-1].end] if words else ""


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
