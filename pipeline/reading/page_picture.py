"""A PDF's page as a picture, with the outline of each printed value on it. This runs in a worker process."""

import io
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import pypdfium2 as pdfium

from cltbase.model.errors import CltbaseError
from cltbase.model.records import PrintedValue

from ..document import Box, enclosing
from ..suggestions.context import stretches

_LONG_SIDE_PIXELS = 1900
_MARGIN_POINTS = 1.5


@dataclass(frozen=True)
class PagePicture:
    """`size` and the `outlines`, by a value's position, are in points. `count` is the number of pages."""

    webp: bytes
    size: tuple[float, float]
    outlines: dict[int, Box]
    count: int


def page_picture(
    content: bytes, number: int, values: Sequence[PrintedValue], heartbeat: Callable[[int, int], None]
) -> PagePicture:
    heartbeat(1, 1)
    with pdfium.PdfDocument(content) as document:
        if not 1 <= number <= len(document):
            raise CltbaseError(f"The document has no page {number}.")
        page = document[number - 1]
        scale = _LONG_SIDE_PIXELS / max(page.get_size())
        bitmap = page.render(scale=scale)
        characters = _characters(page, bitmap.get_posconv(page), scale)
        picture = io.BytesIO()
        bitmap.to_pil().convert("RGB").save(picture, "WEBP", quality=70, method=1)
        return PagePicture(picture.getvalue(), page.get_size(), _outlines(characters, values), len(document))


def _characters(page: pdfium.PdfPage, converter: pdfium.PdfPosConv, scale: float) -> list[tuple[str, Box]]:
    """With their boxes on the page as it is shown, which may be turned or cropped."""
    text = page.get_textpage()
    found = []
    for index in range(text.count_chars()):
        left, bottom, right, top = text.get_charbox(index, loose=True)
        xs, ys = zip(converter.to_bitmap(left, top), converter.to_bitmap(right, bottom), strict=True)
        letter = chr(pdfium.raw.FPDFText_GetUnicode(text, index) % 0x10000)
        found.append((letter, (min(xs) / scale, min(ys) / scale, max(xs) / scale, max(ys) / scale)))
    return found


def _outlines(characters: list[tuple[str, Box]], values: Sequence[PrintedValue]) -> dict[int, Box]:
    """A value's source is its cell or paragraph. One that is not found there, as in a scan, gets a share of that."""
    by_box: dict[tuple[float, ...], list[PrintedValue]] = defaultdict(list)
    for value in values:
        if value.source.box:
            by_box[value.source.box].append(value)
    outlines = {}
    for (left, top, right, bottom), group in by_box.items():
        inside = [(letter, box) for letter, box in characters if _is_inside(box, (left, top, right, bottom))]
        text = "".join(" " if letter.isspace() else letter for letter, _ in inside)
        share = (right - left) / len(group)
        for index, (value, stretch) in enumerate(zip(group, stretches(text, group), strict=True)):
            boxes = [box for letter, box in inside[slice(*stretch)] if not letter.isspace()] if stretch else []
            outline = _first_line(boxes) if boxes else (left + index * share, top, left + (index + 1) * share, bottom)
            outlines[value.position] = outline
    return outlines


def _is_inside(box: Box, area: Box) -> bool:
    x, y = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
    margin = _MARGIN_POINTS
    return area[0] - margin <= x <= area[2] + margin and area[1] - margin <= y <= area[3] + margin


def _first_line(boxes: list[Box]) -> Box:
    """A unit may have been wrapped. On a page that lies on its side, a line runs downwards."""
    left, _, _, bottom = boxes[0]
    return enclosing([box for box in boxes if box[1] < bottom - _MARGIN_POINTS or abs(box[0] - left) < _MARGIN_POINTS])
