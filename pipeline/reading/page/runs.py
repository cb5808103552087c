"""Runs of characters at their places on the upright page."""

import ctypes
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby, repeat, zip_longest
from operator import attrgetter, itemgetter

from ...document import Box, enclosing
from . import pdfium_calls
from .boxes import mapped
from .characters import FILLER, UNREADABLE, Characters, Span, Style
from .content import Word
from .frame import Frame
from .marks import with_marks_as_scripts

# A pale text that is larger than this is a watermark.
_LARGEST_PALE_TEXT = 24
# As a multiple of the page's usual size
_LARGEST_BODY_TEXT = 1.4
_DIGITS = frozenset("0123456789")


@dataclass(slots=True, eq=False)
class Run:
    """`box` reaches from the baseline to the height of a digit. `owner` is the address of the text object.

    `repeated`: it is drawn twice, which makes it bold.
    """

    text: str
    first: int
    last: int
    owner: int
    style: Style
    left: float
    top: float
    right: float
    bottom: float
    baseline: float
    size: float
    turned: bool
    repeated: bool = False

    @property
    def box(self) -> Box:
        return self.left, self.top, self.right, self.bottom

    @property
    def has_digit(self) -> bool:
        return not _DIGITS.isdisjoint(self.text)


class Runs:
    """A page's runs in the order of the file, watermarks apart. `numbers` are the upright ones with a digit."""

    def __init__(self, characters: Characters, frame: Frame) -> None:
        self.characters, self.frame = characters, frame
        self._keep(self._placed(characters.spans))

    def meeting(self, box: Box) -> list[Run]:
        left, top, right, bottom = box
        level = self._from_the_top[bisect_left(self._bottoms, top) : bisect_left(self._bottoms, bottom + self._tallest)]
        return [run for run in level if run.left < right and left < run.right and run.top < bottom]

    def glyphs(self, run: Run) -> dict[int, Box]:
        """The box of each character's ink, by its position."""
        return {index: self.glyph(index) for index in range(run.first, run.last + 1)}

    def glyph(self, index: int) -> Box:
        return mapped(self.characters.ink_box(index), self.frame.matrix)

    def slanted_numbers(self) -> Iterator[tuple[Box, str]]:
        """Those in ordinary print. They are among no runs, like a watermark, but may have been meant as values."""
        characters, most = self.characters, _LARGEST_BODY_TEXT * self.frame.body / self.frame.unit
        styles = {s for s in set(characters.styles.values()) if s.quarter is None and s.size < most and not _is_pale(s)}
        for first, last, owner in characters.spans if styles else ():
            text = characters.text[first : last + 1]
            if characters.styles[owner] in styles and not _DIGITS.isdisjoint(text):
                yield enclosing([self.glyph(first), self.glyph(last)]), text

    def remove(self, positions: set[int]) -> None:
        """Takes these characters out. What is left of a run before and after them becomes two runs."""

        def left_of(run: Run) -> Iterable[Run]:
            own = range(run.first, run.last + 1)
            if positions.isdisjoint(own):
                return [run]
            parts = [list(part) for removed, part in groupby(own, positions.__contains__) if not removed]
            return self._placed([(part[0], part[-1], run.owner) for part in parts])

        if positions:
            self._keep([part for run in self.all for part in left_of(run)])

    def text_of(self, positions: Iterable[int]) -> str:
        """These characters, with a space wherever others stood between them."""
        chosen = set(positions)
        return "".join(" " * (n - 1 not in chosen) + self.characters.text[n] for n in sorted(chosen)).strip()

    def words(self) -> list[Word]:
        """Runs that touch are one word: some programs write each character as an object of its own."""
        words = []
        text, is_generated, handle = self.characters.text + "\n", pdfium_calls.is_generated, self.characters.handle
        letters = ""
        for run, following in zip_longest(self.all, self.all[1:]):
            if not letters:
                first = run
            letters += run.text
            spaced = text[run.last + 1].isspace() and not is_generated(handle, run.last + 1)
            if spaced or run.turned or not following or not _joins(run, following):
                bold = run.style.bold or run.repeated
                if letters := letters.replace(FILLER, ""):
                    word = Word(letters, first.left, run.right, run.baseline, run.size, bold, spaced)
                    words.append(self._turned(word, run) if run.turned else word)
                letters = ""
        return with_marks_as_scripts(words)

    def _turned(self, word: Word, run: Run) -> Word:
        """The word at the middle of its run, with its place along and across its own direction of writing."""
        pdfium_calls.origin_at(self.characters.handle, run.first, *pdfium_calls.DOUBLES[:2])
        x, y = self.frame.matrix.on_point(*pdfium_calls.doubles[:2])
        quarters = ((run.style.quarter or 0) - self.frame.quarter) % 4
        start, end, baseline = {1: (-y, -run.top, x), 2: (-x, -run.left, -y), 3: (y, run.bottom, -x)}[quarters]
        upright = replace(word, left=start, right=end, baseline=baseline)
        middle, level = (run.left + run.right) / 2, (run.top + run.bottom) / 2 + 0.3 * run.size
        return replace(word, left=middle, right=middle, baseline=level, spaced=True, turned=upright)

    def _keep(self, runs: list[Run]) -> None:
        self.all = runs
        self.numbers = [run for run in runs if not run.turned and not _DIGITS.isdisjoint(run.text)]
        self._from_the_top = sorted(runs, key=attrgetter("bottom"))
        self._bottoms = [run.bottom for run in self._from_the_top]
        self._tallest = max([run.bottom - run.top for run in runs], default=0)

    def _placed(self, spans: list[Span]) -> list[Run]:
        frame, handle, styles, text = self.frame, self.characters.handle, self.characters.styles, self.characters.text
        if watermarks := {style for style in set(styles.values()) if _is_watermark(style, frame)}:
            spans = [span for span in spans if styles[span[2]] not in watermarks]
        firsts, lasts = ([repeat(handle), list(map(itemgetter(end), spans))] for end in (0, 1))
        origins = pdfium_calls.columns(pdfium_calls.origin_at, firsts, len(spans), ctypes.c_double, 2, 2)
        ends = pdfium_calls.columns(pdfium_calls.loose_box_at, lasts, len(spans), ctypes.c_float, 4, 1)
        (a, b, c, d, e, f), unit, upright = frame.matrix.get(), frame.unit, frame.quarter
        runs = []
        for (first, last, owner), unmapped, x, y, x0, y0, x1, y1 in zip(
            spans, map(pdfium_calls.is_unmapped, *firsts), *origins, *ends, strict=True
        ):
            style = styles[owner]
            size, baseline, turned = style.size * unit, b * x + d * y + f, style.quarter != upright
            if turned:
                left, top, right, bottom = mapped((min(x, x0), min(y, y1), max(x, x1), max(y, y0)), frame.matrix)
            else:
                left, top, bottom = a * x + c * y + e, baseline - 0.7 * size, baseline
                # The page is turned by whole quarters, so one side of the box is its right one.
                right = a * (x1 if a > 0 else x0) + c * (y0 if c > 0 else y1) + e
                if right < left:
                    right = left
            unknown = unmapped == 1 and first not in self.characters.substituted
            letters = UNREADABLE * (last - first + 1) if unknown else text[first : last + 1]
            runs.append(Run(letters, first, last, owner, style, left, top, right, bottom, baseline, size, turned))
        return runs


def _is_watermark(style: Style, frame: Frame) -> bool:
    return style.quarter is None or (style.size * frame.unit > _LARGEST_PALE_TEXT and _is_pale(style))


def _is_pale(style: Style) -> bool:
    return min(style.colour) > 150


def _joins(run: Run, following: Run) -> bool:
    return (
        -0.12 < (following.left - run.right) / (run.size or 1) < 0.12
        and -0.1 < following.baseline - run.baseline < 0.1
        and following.size == run.size
        and (following.style.bold or following.repeated) == (run.style.bold or run.repeated)
        and not following.turned
    )
