"""What is on one PDF page: words, rules and pictures, taken from PDFium and turned so that the text is upright.

PDFium gives these many times faster than pdfminer does. pdfplumber then finds the tables (see grid.py).
"""

import ctypes
import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ..document import Box

UNREADABLE = "\ufffd"
# The Symbol font's characters, which Word writes into the private use area.
_SYMBOL = {0xF000 + code: chr(code) for code in range(0x20, 0x40)} | {
    0xF000 + code: character
    for code, character in {
        0x2D: "−", 0x44: "Δ", 0x53: "Σ", 0x5E: "⊥", 0x61: "α", 0x62: "β", 0x64: "δ", 0x65: "ε", 0x67: "γ", 0x68: "η",
        0x6B: "κ", 0x6C: "λ", 0x6D: "μ", 0x70: "π", 0x72: "ρ", 0x73: "σ", 0x74: "τ", 0xA3: "≤", 0xA7: "•", 0xB0: "°",
        0xB1: "±", 0xB3: "≥", 0xB4: "×", 0xB7: "•", 0xBB: "≈", 0xBE: "—", 0xD2: "®", 0xD7: "·", 0xE2: "®",
    }.items()
}  # fmt: skip
_LINE_END_HYPHENS = (0x02, 0xFFFE)
# "Arial-BoldMT"
_BOLD_FONT = re.compile(rb"bold|black|heavy|demi", re.I)
_THICKEST_RULE = 3.2
_STROKED_TEXT, _INVISIBLE_TEXT = 2, 3


class Shape(NamedTuple):
    """One piece of a stroke, or one filled outline. `straight`: it runs only across and down the page."""

    box: Box
    colour: tuple[int, ...]
    filled: bool
    straight: bool


class Word(NamedTuple):
    """`spaced`: the file has a space after it. `turned`: it runs up or down the page."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    bold: bool = False
    spaced: bool = True
    turned: bool = False

    @property
    def centre(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, self.baseline - 0.3 * self.size


@dataclass
class Page:
    """Coordinates are points from the top left, once `turns` quarter turns have made the text upright."""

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

    def displayed(self, box: Box) -> Box:
        """The box as it lies on the page that a viewer shows."""
        left, top, right, bottom = box
        width, height = self.width, self.height
        for _ in range(self.turns):
            left, top, right, bottom, width, height = top, width - right, bottom, width - left, height, width
        return left, top, right, bottom


class _Style(NamedTuple):
    size: float
    bold: bool
    quarter: int | None
    hidden: bool


class _Run(NamedTuple):
    text: str
    first: int
    last: int
    style: _Style
    spaced: bool


def read_page(source: Any, number: int) -> Page:
    textpage = source.get_textpage()
    styles: dict[int, _Style] = {}
    runs = [run for run in _runs(textpage.raw, styles) if run.style.quarter is not None]
    weights: Counter[int] = Counter()
    for run in runs:
        weights[run.style.quarter or 0] += len(run.text)
    rotation = source.get_rotation() // 90
    quarter = weights.most_common(1)[0][0] if runs else rotation

    left, bottom, right, top = source.get_bbox()
    width, height = right - left, top - bottom
    matrix = pdfium.PdfMatrix(1, 0, 0, -1, -left, top)
    for _ in range(quarter):
        matrix, width, height = matrix.multiply(pdfium.PdfMatrix(0, 1, -1, 0, height, 0)), height, width

    page = Page(number, width, height, turns=(quarter - rotation) % 4)
    page.words = _joined(_words(textpage.raw, runs, matrix, quarter))
    page.hidden_text = sum(run.style.hidden for run in runs) > len(runs) / 2
    _add_graphics(page, source.raw, matrix, styles)
    textpage.close()
    return page


def _runs(textpage: Any, styles: dict[int, _Style]) -> Iterator[_Run]:
    """Stretches of characters of one text object, without a space."""
    # Returning the handle as an integer spares a pointer object for each character.
    object_at = ctypes.cast(
        raw.FPDFText_GetTextObject, ctypes.CFUNCTYPE(ctypes.c_size_t, ctypes.c_void_p, ctypes.c_int)
    )
    handle, unicode_at = ctypes.cast(textpage, ctypes.c_void_p), raw.FPDFText_GetUnicode
    text, first, current = "", 0, 0
    count = raw.FPDFText_CountChars(textpage)
    for index in range(count + 1):
        code = unicode_at(textpage, index) if index < count else 10
        blank = code in (32, 10, 13, 9, 160, 0xF020)
        owner = current if blank else object_at(handle, index)
        if text and (blank or owner != current):
            if current not in styles:
                styles[current] = _style(textpage, first)
            if raw.FPDFText_HasUnicodeMapError(textpage, first) == 1:
                text = UNREADABLE * len(text)
            yield _Run(text, first, index - 1, styles[current], blank and not raw.FPDFText_IsGenerated(textpage, index))
            text = ""
        if not blank:
            if not text:
                first, current = index, owner
            text += chr(code) if 32 < code < 0xD800 else _unusual(code)


def _unusual(code: int) -> str:
    if code in _LINE_END_HYPHENS:
        return "-"
    return chr(code) if 0xF900 <= code < 0xFFF0 else _SYMBOL.get(code, UNREADABLE)


def _style(textpage: Any, index: int) -> _Style:
    matrix, name = raw.FS_MATRIX(), ctypes.create_string_buffer(128)
    raw.FPDFText_GetMatrix(textpage, index, matrix)
    raw.FPDFText_GetFontInfo(textpage, index, name, 128, None)
    text_object = raw.FPDFText_GetTextObject(textpage, index)
    mode = raw.FPDFTextObj_GetTextRenderMode(text_object)
    size = abs(raw.FPDFText_GetFontSize(textpage, index)) * math.hypot(matrix.c, matrix.d)
    quarters = math.atan2(matrix.b, matrix.a) / (math.pi / 2)
    watermark = abs(quarters - round(quarters)) > 0.05 or (
        size > 24 and min(_colour(raw.FPDFPageObj_GetFillColor, text_object)) > 150
    )
    bold = bool(_BOLD_FONT.search(name.value)) or mode == _STROKED_TEXT
    return _Style(size, bold, None if watermark else round(quarters) % 4, mode == _INVISIBLE_TEXT)


def _colour(colour_of: Any, page_object: Any) -> tuple[int, ...]:
    """Red, green and blue; white for what is mostly transparent."""
    *channels, alpha = [ctypes.c_uint() for _ in range(4)]
    known = colour_of(page_object, *channels, alpha)
    return (255, 255, 255) if known and alpha.value < 128 else tuple(channel.value for channel in channels)


def _words(textpage: Any, runs: list[_Run], matrix: Any, quarter: int) -> Iterator[Word]:
    a, b, c, d, e, f = matrix.get()
    x, y, box = ctypes.c_double(), ctypes.c_double(), raw.FS_RECTF()
    for text, first, last, style, spaced in runs:
        raw.FPDFText_GetCharOrigin(textpage, first, x, y)
        raw.FPDFText_GetLooseCharBox(textpage, last, box)
        left, baseline = a * x.value + c * y.value + e, b * x.value + d * y.value + f
        right = max(a * box.left + c * box.bottom, a * box.right + c * box.top) + e
        if style.quarter == quarter:
            yield Word(text, left, max(left, right), baseline, style.size, style.bold, spaced)
        else:
            yield Word(text, left, left, baseline, style.size, style.bold, True, True)


def _joined(pieces: Iterator[Word]) -> list[Word]:
    """Some programs write each character as an object of its own."""
    words: list[Word] = []
    for piece in pieces:
        last = words[-1] if words else None
        alike = (
            last and not last.spaced and (last.size, last.bold, last.turned) == (piece.size, piece.bold, piece.turned)
        )
        if (
            last
            and alike
            and abs(last.baseline - piece.baseline) < 0.1
            and abs(piece.left - last.right) < 0.12 * piece.size
        ):
            words[-1] = Word(last.text + piece.text, last.left, *piece[2:])
        else:
            words.append(piece)
    return words


def _objects(parent: Any, matrix: Any, depth: int = 0) -> Iterator[tuple[Any, int, Any]]:
    count, child_at = (raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject) if depth else (
        raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject)  # fmt: skip
    for index in range(count(parent)):
        child = child_at(parent, index)
        kind = raw.FPDFPageObj_GetType(child)
        if kind != raw.FPDF_PAGEOBJ_FORM:
            yield child, kind, matrix
        elif depth < 12:
            yield from _objects(child, _own_matrix(child).multiply(matrix), depth + 1)


def _own_matrix(page_object: Any) -> Any:
    matrix = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(page_object, matrix)
    return pdfium.PdfMatrix.from_raw(matrix)


def _bounds(page_object: Any, matrix: Any) -> Box:
    edges = [ctypes.c_float() for _ in range(4)]
    raw.FPDFPageObj_GetBounds(page_object, *edges)
    left, top, right, bottom = matrix.on_rect(*(edge.value for edge in edges))
    return left, top, right, bottom


def _add_graphics(page: Page, source: Any, matrix: Any, styles: dict[int, _Style]) -> None:
    repeats: list[Box] = []
    for child, kind, outer in _objects(source, matrix):
        if kind == raw.FPDF_PAGEOBJ_PATH:
            page.shapes += _shapes(child, _own_matrix(child).multiply(outer))
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            left, top, right, bottom = _bounds(child, outer)
            page.pictures.append((left, top, right, bottom))
            page.image_share += (right - left) * (bottom - top) / (page.width * page.height)
        elif kind == raw.FPDF_PAGEOBJ_TEXT and ctypes.addressof(child.contents) not in styles:
            repeats.append(_bounds(child, outer))
    page.rules = list(_rules(page.shapes))
    # PDFium leaves out text that is drawn a second time in the same place, which is how some programs make it bold.
    for left, top, right, bottom in (box for box in repeats if box[3] - box[1] > 3):
        for index, word in enumerate(page.words):
            if left < word.centre[0] < right and top < word.centre[1] < bottom:
                page.words[index] = word._replace(bold=True)


def _shapes(path: Any, matrix: Any) -> Iterator[Shape]:
    fill, stroke = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(path, fill, stroke)
    if not (fill.value or stroke.value):
        return
    colour = _colour(raw.FPDFPageObj_GetStrokeColor if stroke.value else raw.FPDFPageObj_GetFillColor, path)
    for points in _outlines(path, matrix):
        for piece in pairwise(points) if stroke.value else [points]:
            xs, ys = zip(*piece, strict=True)
            straight = all(min(abs(a[0] - b[0]), abs(a[1] - b[1])) < 1 for a, b in pairwise(piece))
            yield Shape((min(xs), min(ys), max(xs), max(ys)), colour, not stroke.value, straight)


def _rules(shapes: list[Shape]) -> Iterator[Box]:
    """Word draws rules as thin rectangles. It also pads a shaded cell with thin ones, in the colour of the shading."""
    shading = {
        colour
        for (left, top, right, bottom), colour, filled, _ in shapes
        if filled and min(right - left, bottom - top) > _THICKEST_RULE and max(colour) > 110
    }
    for (left, top, right, bottom), colour, filled, _ in shapes:
        if min(colour) > 245 or (filled and colour in shading):
            continue
        if bottom - top < _THICKEST_RULE < right - left:
            yield left, (top + bottom) / 2, right, (top + bottom) / 2
        elif right - left < _THICKEST_RULE < bottom - top:
            yield (left + right) / 2, top, (left + right) / 2, bottom


def _outlines(path: Any, matrix: Any) -> Iterator[list[tuple[float, float]]]:
    points: list[tuple[float, float]] = []
    x, y = ctypes.c_float(), ctypes.c_float()
    for index in range(raw.FPDFPath_CountSegments(path)):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if raw.FPDFPathSegment_GetType(segment) != raw.FPDF_SEGMENT_LINETO:
            if len(points) > 1:
                yield points
            points = []
        points.append(matrix.on_point(x.value, y.value))
        if raw.FPDFPathSegment_GetClose(segment):
            points.append(points[0])
    if len(points) > 1:
        yield points
