"""Where a text's sentences begin and end."""

import re
from collections.abc import Iterator

from ..vocabulary import words
from .numbers import scan

# After "taken." and before "The"
_GAP = re.compile(r"(?<=[.!?]) (?=[A-ZÄÖÜ])")
# "acc.", "e.g."
_ABBREVIATED = re.compile(rf"{words('word.abbreviation')}\.$")
# In characters: no abbreviation or date is longer.
_NEAR = 24


def sentence_bounds(text: str, start: int = 0) -> Iterator[tuple[int, int]]:
    for gap in _GAP.finditer(text, start):
        if not _is_within_a_sentence(text, gap.start()):
            yield start, gap.start()
            start = gap.end()
    yield start, len(text)


def _is_within_a_sentence(text: str, gap: int) -> bool:
    """As after "acc.", and in "10. März 2015" or "Tab. A.2"."""
    left = max(gap - _NEAR, 0)
    if _ABBREVIATED.search(text, left, gap):
        return True
    return any(span.start < gap - left < span.end for span in scan(text[left : gap + _NEAR]))
