"""A page's content, as the table finder and the lines of text take it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ...document import Box
from ...unclear_places import Doubt

Colour = tuple[int, ...]
# Whole and in pieces. An enlarged one often maps to no character.
BRACES = "{}⎧⎨⎩⎪⎫⎬⎭\ufffd"


# Not frozen, because that would make it four times slower to build. Nothing changes one.
@dataclass(slots=True, eq=False)
class Word:
    """`spaced`: the file has a space after it.

    A word that runs up or down the page is a point there. `turned` is the word as it lies once the page is turned.
    """

    text: str
    left: float
    right: float
    baseline: float
    size: float
    bold: bool = False
    spaced: bool = True
    turned: "Word | None" = None

    @property
    def centre(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, self.baseline - 0.3 * self.size


class Shape(NamedTuple):
    """One piece of a stroke, or one filled outline. `straight`: it runs only across and down the page."""

    box: Box
    colour: Colour
    filled: bool
    straight: bool


@dataclass
class Page:
    """Coordinates are points from the top left, once `turns` quarter turns have made the text upright.

    `unit` is the number of points in one of the file's units. `hidden_text`: the words are a scan's hidden text layer.
    `rules` are the lines that OCR finds in a picture, which has no `shapes`. `signs` are the ink of braces.
    """

    number: int
    width: float
    height: float
    words: list[Word] = field(default_factory=list)
    rules: list[Box] = field(default_factory=list)
    image_share: float = 0
    hidden_text: bool = False
    turns: int = 0
    shapes: list[Shape] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    unit: float = 1
    signs: list[Box] = field(default_factory=list)

    def displayed(self, box: Box) -> Box:
        """The box as it lies on the page that a viewer shows, in the file's units."""
        left, top, right, bottom = box
        width, height = self.width, self.height
        for _ in range(self.turns):
            left, top, right, bottom, width, height = top, width - right, bottom, width - left, height, width
        return left / self.unit, top / self.unit, right / self.unit, bottom / self.unit
