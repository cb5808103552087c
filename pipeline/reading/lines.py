"""Words into lines: sub- and superscripts by size and baseline, bold, and wrapping."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from operator import attrgetter

from ..document import BOLD_OFF, BOLD_ON, Box, Line, run_together, without_bold
from .markup import tidy
from .page import Word

# "1)", "(a),", "*)"
_FOOTNOTE_MARK = re.compile(r"\(?[\w*]{1,2}\),?")
_LEFT, _SIZE, _BASELINE_AND_LEFT = attrgetter("left"), attrgetter("size"), attrgetter("baseline", "left")


@dataclass
class Strip:
    """Words that stand on one baseline, with their scripts, from left to right."""

    words: list[Word]
    baseline: float
    size: float

    @property
    def left(self) -> float:
        return self.words[0].left

    @property
    def right(self) -> float:
        return self.words[-1].right

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    @cached_property
    def text(self) -> str:
        """Its words as they stand, with nothing marked."""
        return _spelt(self.words, self.size)

    @cached_property
    def body_text(self) -> str:
        """`text` without the scripts."""
        body = [word for word in self.words if word.size > 0.85 * self.size]
        return _spelt(body, self.size) if 0 < len(body) < len(self.words) else self.text

    @property
    def box(self) -> Box:
        return self.left, self.baseline - self.size, self.right, self.baseline + 0.3 * self.size

    def split(self, gap_em: float, stops: Iterable[float] = ()) -> list["Strip"]:
        """The pieces between wide gaps, and between words of which the second starts at a tab stop."""
        pieces = [[self.words[0]]]
        for word in self.words[1:]:
            gap = word.left - pieces[-1][-1].right
            if gap > gap_em * self.size or (gap > 0.33 * self.size and any(abs(word.left - x) < 0.5 for x in stops)):
                pieces.append([])
            pieces[-1].append(word)
        return [self.part(words) for words in pieces]

    def part(self, words: list[Word]) -> "Strip":
        """Some of its words, as a strip of their own."""
        largest = max(words, key=_SIZE)
        return Strip(words, largest.baseline, largest.size)

    def line(self, wrapped: bool = False) -> Line:
        return Line(self._marked, self.baseline, self.size, self.left, self.right, wrapped)

    @cached_property
    def canonical(self) -> str:
        """The text of its `line`."""
        return without_bold(self._marked)

    @cached_property
    def _marked(self) -> str:
        text, script, bold, previous, size = "", "", False, None, self.size
        for word in self.words:
            own = self._script(word, previous, script) if word.size != size else ""
            space = " " if previous and (previous.spaced or word.left - previous.right > 0.16 * size) else ""
            if own != script and script:
                text += "}"
            if word.bold != bold and not own:
                bold = word.bold
                text, space = (text + space + BOLD_ON, "") if bold else (text + BOLD_OFF, space)
            text += space + (own + "{" if own and own != script else "") + word.text
            script, previous = own, word
        return tidy(text + ("}" if script else "") + (BOLD_OFF if bold else ""))

    def _script(self, word: Word, previous: Word | None, running: str) -> str:
        if not 0.45 < word.size / self.size < 0.92:
            return ""
        rise = (self.baseline - word.baseline) / self.size
        if rise > 0.15:
            return "^"
        touches = previous is not None and word.left - previous.right < 0.16 * self.size
        return "_" if rise < -0.04 or (word.size < 0.8 * self.size and (touches or running == "_")) else ""

    def wraps_from(self, above: "Strip", right_edge: float) -> bool:
        """Whether this strip's first word had no room on the strip above."""
        first = self.words[0]
        for word in self.words[1:]:
            if first.spaced or word.left - first.right > 0.16 * self.size:
                break
            first = word
        return above.right + 0.3 * self.size + first.right - self.left > right_edge


def _spelt(words: list[Word], size: float) -> str:
    rest = (" " * (last.spaced or word.left - last.right > 0.16 * size) + word.text for last, word in pairwise(words))
    return words[0].text + "".join(rest)


def strips(words: Iterable[Word]) -> list[Strip]:
    """The lines that these words form, from top to bottom."""
    ordered = sorted(words, key=_BASELINE_AND_LEFT)
    if len(ordered) < 2:
        return [Strip([word], word.baseline, word.size) for word in ordered]
    sizes = {size: -round(size, 1) for size in set(map(_SIZE, ordered))}
    if len(sizes) > 1:
        # Larger words come first, so that a script finds the line that it belongs to.
        ordered.sort(key=lambda word: sizes[word.size])
    found: list[Strip] = []
    last: Strip | None = None
    for word in ordered:
        if last is None or not -0.1 <= last.baseline - word.baseline <= 0.1 or last.size > word.size + 0.1:
            near = [s for s in found if -s.size < s.baseline - word.baseline < s.size and _belongs(word, s)]
            last = min(near, key=lambda s: _distance(word, s)) if len(near) > 1 else next(iter(near), None)
        if last is None:
            last = Strip([], word.baseline, word.size)
            found.append(last)
        last.words.append(word)
    for strip in found:
        strip.words.sort(key=_LEFT)
        if len(sizes) > 1:
            _take_size_of_body(strip)
    return sorted(found, key=lambda strip: strip.baseline)


def _belongs(word: Word, strip: Strip) -> bool:
    rise = (strip.baseline - word.baseline) / strip.size
    if abs(rise) < 0.3 * word.size / strip.size:
        return True
    if not (-0.56 < rise < 0.65 and 0.45 < word.size / strip.size < 0.92):
        return False
    middle = word.centre[0]
    covered = any(other.size == strip.size and other.left + 1 < middle < other.right - 1 for other in strip.words)
    # A footnote mark may follow a subscript, which has not joined the strip yet.
    reach = 4 if _FOOTNOTE_MARK.fullmatch(word.text) else 0.8
    return not covered and _beside(word, strip) < reach * strip.size


def _beside(word: Word, strip: Strip) -> float:
    return min(max(other.left - word.right, word.left - other.right, 0) for other in strip.words)


def _distance(word: Word, strip: Strip) -> float:
    return abs(strip.baseline - word.baseline) + min(_beside(word, strip), strip.size)


def _take_size_of_body(strip: Strip) -> None:
    """A sign from a larger fallback font must not make the rest of its line look like subscripts."""
    for word in sorted(strip.words, key=_SIZE, reverse=True):
        if abs(word.baseline - strip.baseline) < 0.04 * strip.size and any(map(str.isalnum, word.text)):
            strip.size = word.size
            return


def cell_lines(found: list[Strip], turned: list[Word], left: float, right: float) -> tuple[Line, ...]:
    """The lines of a cell whose sides are at `left` and `right`."""
    padding = min(min((strip.left - left for strip in found), default=0), 6)
    lines = [strip.line() for strip in found[:1]]
    for above, strip in pairwise(found):
        line = strip.line(strip.wraps_from(above, right - padding))
        if line.wrapped and strip.size < 0.9 * above.size and len(line.text) < 5:
            # The end of a script, which a narrow cell pushed to the next line.
            start = lines[-1].marked[:-1] if lines[-1].marked.endswith("}") else lines[-1].marked + "^{"
            lines[-1] = replace(lines[-1], marked=tidy(f"{start}{line.text}}}"))
        else:
            lines.append(line)
    if turned:
        upright = strips(word.turned for word in turned if word.turned)
        lines.append(Line(run_together(strip.line().marked for strip in upright)))
    return tuple(lines)
