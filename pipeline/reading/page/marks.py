"""Footnote marks that are raised and not made smaller, and would pass for a further digit of their number."""

import re
from dataclasses import replace
from itertools import pairwise

from .content import Word

# "2", "1)", "(a)", "1,2", "*"
_MARK = re.compile(r"(?:\(?(?:\d\d?|[a-z])\),?)+|\d\d?(?:,\d\d?)*|\*+")
# As a share of the text's size. Lines are told from their scripts by size.
_SCRIPT_SIZE = 0.7


def with_marks_as_scripts(words: list[Word]) -> list[Word]:
    """The words, which come in the file's order, with each such mark at a script's size."""
    result = list(words)
    for index, (first, second) in enumerate(pairwise(words)):
        if first.spaced or not _is_stepped(first, second):
            continue
        # After a mark, the line goes on at its own height.
        if _MARK.fullmatch(second.text) and result[index] is first:
            result[index + 1] = replace(second, size=_SCRIPT_SIZE * first.size)
        elif _MARK.fullmatch(first.text) and first.baseline < second.baseline:
            result[index] = replace(first, size=_SCRIPT_SIZE * second.size)
    return result


def _is_stepped(first: Word, second: Word) -> bool:
    """Whether two words of about one size touch, at different heights."""
    size = first.size
    touching = abs(second.left - first.right) < 0.16 * size
    return (
        touching
        and 0.12 * size < abs(first.baseline - second.baseline) < 0.6 * size
        and 0.92 <= second.size / size < 1.09
    )
