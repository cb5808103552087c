"""Runs of characters at their places on the upright page."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from ...document import Box
from . import calls
from .calls import DOUBLES, FLOATS, doubles, floats
from .characters import FILLER, UNREADABLE, Characters, Span, Style
from .content import Word
from .frame import Frame
from .marks import with_marks_as_scripts

# A pale text that is larger than this is a watermark.
_LARGEST_PALE_TEXT = 24
_DIGITS = frozenset("0123456789")


@dataclass(slots=True, eq=False)
class Run:
    """`box` reaches from the baseline to the height of a digit. `owner` is the address of the text object."""

    text: str
    first: int
    last: int
    owner: int
    style: Style
    box: Box
    baseline: float
    size: float
    turned: bool
    bold: bool

    @property
    def has_digit(self) -> bool:
        return not _DIGITS.isdisjoint(self.text)


class Runs:
    """A page's runs in the order of the file, watermarks apart."""

    def __init__(self, characters: Characters, frame: Frame) -> None:
        self.characters, self.frame = characters, frame
        self.all = list(self._placed(characters.spans))

    def meeting(self, box: Box) -> list[Run]:
        left, top, right, bottom = box
        runs, bottoms, tallest = self._from_the_top
        return [
            run
            for run in runs[bisect_left(bottoms, top) : bisect_left(bottoms, bottom + tallest)]
            if (other := run.box)[0] < right and left < other[2] and other[1] < bottom
        ]

    def glyphs(self, run: Run) -> dict[int, Box]:
        """The box of each character's ink, by its position."""
        return {index: self.glyph(index) for index in range(run.first, run.last + 1)}

    def glyph(self, index: int) -> Box:
        left, top, right, bottom = self.frame.matrix.on_rect(*self.characters.ink_box(index))
        return left, top, right, bottom

    def remove(self, positions: set[int]) -> None:
        """Takes these characters out. What is left of a run before and after them becomes two runs."""

        def left_of(run: Run) -> Iterable[Run]:
            own = range(run.first, run.last + 1)
            if positions.isdisjoint(own):
                return [run]
            parts = [list(part) for removed, part in groupby(own, positions.__contains__) if not removed]
            return self._placed((part[0], part[-1], run.owner) for part in parts)

        if positions:
            self.all = [part for run in self.all for part in left_of(run)]
            vars(self).pop("_from_the_top", None)

    def text_of(self, positions: Iterable[int]) -> str:
        """These characters, with a space wherever others stood between them."""
        chosen = set(positions)
        return "".join(" " * (n - 1 not in chosen) + self.characters.text[n] for n in sorted(chosen)).strip()

    def words(self) -> list[Word]:
        """Runs that touch are one word: some programs write each character as an object of its own."""
        words: list[Word] = []
        text, is_generated, handle = self.characters.text + "\n", calls.is_generated, self.characters.handle
        last: Word | None = None
        for run in self.all:
            left, _, right, _ = run.box
            spaced = run.turned or (text[run.last + 1].isspace() and not is_generated(handle, run.last + 1))
            letters = run.text.replace(FILLER, "")
            if run.turned:
                left = right = (left + right) / 2
            if (
                last
                and not last.spaced
                and (last.size, last.bold, last.turned) == (run.size, run.bold, run.turned)
                and abs(last.baseline - run.baseline) < 0.1
                and abs(left - last.right) < 0.12 * run.size
            ):
                letters, left = words.pop().text + letters, last.left
            if letters:
                words.append(last := Word(letters, left, right, run.baseline, run.size, run.bold, spaced, run.turned))
        return with_marks_as_scripts(words)

    @cached_property
    def _from_the_top(self) -> tuple[list[Run], list[float], float]:
        runs = sorted(self.all, key=lambda run: run.box[3])
        boxes: list[Box] = [run.box for run in runs]
        return runs, [box[3] for box in boxes], max((box[3] - box[1] for box in boxes), default=0)

    def _placed(self, spans: Iterable[Span]) -> Iterator[Run]:
        frame, handle, styles, text = self.frame, self.characters.handle, self.characters.styles, self.characters.text
        a, b, c, d, e, f = frame.matrix.get()
        for first, last, owner in spans:
            style = styles[owner]
            size = style.size * frame.unit
            if style.quarter is None or (size > _LARGEST_PALE_TEXT and min(style.colour) > 150):
                continue
            calls.origin_at(handle, first, DOUBLES[0], DOUBLES[1])
            calls.loose_box_at(handle, last, FLOATS[0])
            (x, y), (x0, y0, x1, y1) = doubles[:2], floats[:4]
            left, baseline = a * x + c * y + e, b * x + d * y + f
            turned = style.quarter != frame.quarter
            if turned:
                box = frame.matrix.on_rect(min(x, x0), min(y, y1), max(x, x1), max(y, y0))
            else:
                box = left, baseline - 0.7 * size, max(left, a * x0 + c * y1 + e, a * x1 + c * y0 + e), baseline
            letters = (
                UNREADABLE * (last - first + 1) if calls.is_unmapped(handle, first) == 1 else text[first : last + 1]
            )
            yield Run(letters, first, last, owner, style, box, baseline, size, turned, style.bold)
