"""From the file's coordinates to the upright page's."""

from collections import Counter
from dataclasses import dataclass
from statistics import median
from typing import Any

from pypdfium2 import PdfMatrix

from .characters import Characters

_A4_HEIGHT = 842


@dataclass(frozen=True)
class Frame:
    """`matrix` takes the file's coordinates to the upright page, and `from_display` takes a viewer's there.

    `quarter` is the direction in which most text is written, and `body` the usual size of that text in points.
    """

    matrix: PdfMatrix
    from_display: PdfMatrix
    width: float
    height: float
    quarter: int
    turns: int
    unit: float
    body: float


def frame_of(source: Any, characters: Characters) -> Frame:
    directions: Counter[int | None] = Counter()
    sizes = []
    # A sample of a full page's runs tells as much as all of them.
    for first, last, owner in characters.spans[:: 1 + len(characters.spans) // 100]:
        style = characters.styles[owner]
        directions[style.quarter] += last - first + 1
        sizes.append(style.size)
    del directions[None]
    rotation = source.get_rotation() // 90
    quarter = (directions.most_common(1)[0][0] or 0) if directions else rotation
    turns = (quarter - rotation) % 4

    left, bottom, right, top = source.get_bbox()
    body = median(sizes) if sizes else 10
    unit = _unit(max(right - left, top - bottom), body)
    scale = PdfMatrix().scale(unit, unit)
    matrix, width, height = _turned(quarter, right - left, top - bottom)
    return Frame(
        PdfMatrix(1, 0, 0, -1, -left, top).multiply(matrix).multiply(scale),
        _turned(turns, *source.get_size())[0].multiply(scale),
        width * unit,
        height * unit,
        quarter,
        turns,
        unit,
        body * unit,
    )


def _turned(quarters: int, width: float, height: float) -> tuple[PdfMatrix, float, float]:
    matrix = PdfMatrix()
    for _ in range(quarters):
        matrix, width, height = matrix.multiply(PdfMatrix(0, 1, -1, 0, height, 0)), height, width
    return matrix, width, height


def _unit(long_side: float, body: float) -> float:
    """The points in one of the file's units.

    PDFium does not tell a page's UserUnit. A page that has one shows it: the paper and its text are both far too small,
    or both far too large. So does a scan that was saved at a point for each pixel.
    """
    too_small, too_large = 0 < long_side < 590 and body < 8, long_side > 1250 and body > 11
    return _A4_HEIGHT / long_side if too_small or too_large else 1
