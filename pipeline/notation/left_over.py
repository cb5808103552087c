"""The words of a label that its property does not account for. Any of them could make it another quantity."""

import re
from functools import cache, lru_cache

from cltbase.model.registry import Property
from cltbase.model.units import UNIT

from ..vocabulary import members, places, wordings
from .labels import STRENGTH_CLASS, SYMBOL, mended, words_of
from .quantities import unmarked, without_references

# "t_{i}", "[N/mm²]", "2.2.1.3", "1.2 " at the start: symbols, units, and the number of a clause or a row
_NOTATION = re.compile(
    rf"[^\W\d]*_\{{[^}}]*\}}|(?<![^\W\d])(?!%){UNIT}|\b\d+(?:\.\d+){{2,}}|^\W*\d+(?:\.\d+)*\.? (?=[^\W\d])"
)
# The "(1)" that refers to a footnote
_PLAIN_MARK = re.compile(r"\(\d{1,2}\)")
# "pine", "95 %", "45°"
_WORD = re.compile(r"[^\W\d_]+|\d+(?:[.,]\d+)? ?[%°]?")
# A wording may stop short of a word's ending, as "compressi" does. A single letter or two are a symbol.
_LONGEST_ENDING, _LONGEST_SYMBOL = 3, 2
_COVERED = "\0"


@lru_cache(1024)
def left_over(label: str, spec: Property) -> tuple[str, ...]:
    """The words that are neither the property's own nor idle beside it."""
    text = STRENGTH_CLASS.sub(" ", without_references(_PLAIN_MARK.sub(" ", unmarked(label))))
    text = mended(words_of(_NOTATION.sub(" ", SYMBOL.sub(" ", text))))
    letters = list(text)
    for meaning in _meanings(spec):
        for start, end in places(text, meaning):
            letters[start:end] = _COVERED * (end - start)
    uncovered, idle = "".join(letters), _idle_words(spec)
    return tuple(
        found[0].strip()
        for found in _WORD.finditer(text)
        if not _is_compound(found[0], idle) and not _is_accounted_for(uncovered[found.start() : found.end()], idle)
    )


def _meanings(spec: Property) -> list[str]:
    groups = [name for name in ("any", spec.topic, spec.name) if name in members("idle.phrase")]
    own = [f"property.{spec.name}"] if spec.name in members("property") else []
    return [*own, *(f"idle.phrase.{name}" for name in groups)]


@cache
def _idle_words(spec: Property) -> frozenset[str]:
    groups = [name for name in ("any", spec.topic, spec.name) if name in members("idle.word")]
    return frozenset(word for name in groups for line in wordings(f"idle.word.{name}") for word in line.split("|"))


def _is_accounted_for(word: str, idle: frozenset[str]) -> bool:
    """`word` has _COVERED for each letter that a wording took. What remains may be a compound of idle words."""
    first, *later = word.strip().split(_COVERED)
    if not later:
        return first.isalpha() and len(first) <= _LONGEST_SYMBOL
    return _is_compound(first, idle) and all(
        any(_is_compound(end[size:], idle) for size in range(_LONGEST_ENDING + 1)) for end in later
    )


def _is_compound(word: str, idle: frozenset[str]) -> bool:
    """ "festigkeitswerte": idle words, each perhaps with an ending such as -s or -en."""
    if not word or word in idle:
        return True
    rests = (word[size:] for size in range(4, len(word)) if word[:size] in idle)
    return any(len(rest) <= 2 or _is_compound(rest, idle) or _is_compound(rest[1:], idle) for rest in rests)
