"""What the finder works on: a panel of text, and in it the area of a table, as far as that is drawn."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from ...document import Box, enclosing
from ..lines import Strip, strips
from ..page import Word
from .pieces import pieces

# A line as its pieces.
TextLine = list[Strip]


@dataclass(eq=False)
class Panel:
    """Lines that are read one after the other: a page, or one of its columns. Text wraps at `edge`."""

    strips: list[Strip]
    edge: float

    @cached_property
    def lines(self) -> list[TextLine]:
        return [pieces(strip) for strip in self.strips]

    def has_gap(self, index: int) -> bool:
        """Whether a line has several pieces, or stands beside the line before as a centred value does."""
        if len(self.lines[index]) > 1:
            return True
        return index > 0 and self.step_em(index) < 0.8 and self.strips[index].left > self.strips[index - 1].right

    def parted(self, run: range) -> int:
        """How many of these lines have a gap."""
        return sum(map(self.has_gap, run))

    def step_em(self, index: int) -> float:
        """The way down from the line before."""
        return (self.strips[index].baseline - self.strips[index - 1].baseline) / self.strips[index].size


@dataclass(eq=False)
class Compartment:
    """The space between drawn rules. It may be one cell, or hold many rows and columns."""

    box: Box
    words: list[Word]

    @cached_property
    def strips(self) -> list[Strip]:
        return strips(word for word in self.words if not word.turned)

    @cached_property
    def lines(self) -> list[TextLine]:
        return [pieces(strip) for strip in self.strips]

    @property
    def words_without_leaders(self) -> list[Word]:
        upright = [word for line in self.lines for piece in line for word in piece.words]
        return upright + [word for word in self.words if word.turned]


@dataclass(eq=False)
class Area:
    """`ruled`: it has vertical rules. `framed`: it has horizontal ones. `captioned`: a caption stands above it.

    `carries_on`: it goes on from the page before. `underlines` are the short horizontal rules inside its compartments.
    `unclear` gathers the labels of which the page does not tell which rows they are for.
    """

    compartments: list[Compartment]
    ruled: bool
    framed: bool = True
    captioned: bool = False
    carries_on: bool = False
    underlines: list[Box] = field(default_factory=list)
    unclear: list[Box] = field(default_factory=list)

    @cached_property
    def box(self) -> Box:
        return enclosing([compartment.box for compartment in self.compartments])

    @property
    def top_of_text(self) -> float:
        return min(word.baseline for word in self.words)

    @property
    def words(self) -> list[Word]:
        return [word for compartment in self.compartments for word in compartment.words]


def between(above: TextLine, below: TextLine, known: Iterable[float] = ()) -> float:
    """The height at which an edge parts two lines, scripts and all. A `known` height is taken if it will do."""
    lowest = max(word.centre[1] for piece in above for word in piece.words)
    highest = min(word.centre[1] for piece in below for word in piece.words)
    middle = (max(piece.box[3] for piece in above) + min(piece.box[1] for piece in below)) / 2
    return next((y for y in (*known, middle) if lowest < y < highest), (lowest + highest) / 2)
