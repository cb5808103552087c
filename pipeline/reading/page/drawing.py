"""A page's objects in the order in which they are drawn."""

import codecs
import ctypes
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, count, pairwise, repeat
from operator import ge
from typing import Any, NamedTuple

import pypdfium2.raw as raw
from pypdfium2 import PdfMatrix

from ...document import Box
from . import pdfium_calls
from .boxes import mapped
from .characters import colour_of
from .content import Colour, Shape
from .pdfium_calls import FLOATS, INTEGERS, Handle, floats, integers

Point = tuple[float, float]
_DEEPEST_FORM = 12
_NO_CHANGE = [1, 0, 0, 1, 0, 0]
_ACTUAL_TEXT = b"ActualText"
_TEXT, _WRITTEN = ctypes.create_string_buffer(1024), ctypes.c_ulong()
_LENGTH = ctypes.byref(_WRITTEN)
_LAYER_MARK = "OC\0".encode("utf-16-le")


@dataclass(slots=True, eq=False)
class Figure:
    """One outline of a path, filled or stroked, or a picture or a gradient, which has no `colour` and no `points`.

    `box` includes the `pen`, the width of a stroke. `owner` is the address of the object.
    """

    owner: int
    order: int
    box: Box
    colour: Colour | None
    shapes: list[Shape]
    points: list[Point]
    pen: float = 0

    @property
    def filled(self) -> bool:
        return not self.pen


class _Outline(NamedTuple):
    """`curves` are the positions of the points that a curve leads to or past."""

    points: list[Point]
    curves: set[int]


class Drawing:
    """`texts` gives each text object's place in the order. `veiled` are those that the file may keep from showing:
    they are clipped, transparent, on a layer or in a form. `repeats` has the box of each with ink but no character.
    `substitutes` are the marks, each with an object, that give a number to be copied in place of what is drawn.
    """

    def __init__(self, source: Any, matrix: PdfMatrix, with_characters: Iterable[int]) -> None:
        self.figures: list[Figure] = []
        self.pictures: list[Box] = []
        self.texts: dict[int, int] = {}
        self.veiled: set[int] = set()
        self._in_forms: dict[int, PdfMatrix] = {}
        self._matrix = matrix
        self._add(pdfium_calls.handle_of(source.raw), matrix, count(), 0)
        self.substitutes: dict[int, int] = {}
        self._examine_texts(list(self.texts))
        self.repeats = {owner: self.text_box(owner) for owner in _inked(list(self.texts.keys() - with_characters))}

    def text_box(self, owner: int) -> Box:
        return _bounds(owner, self._in_forms.get(owner, self._matrix))

    def forget(self, owner: int) -> None:
        self.texts.pop(owner, None)
        self.repeats.pop(owner, None)

    def drop_substitutes(self) -> dict[int, str]:
        """Makes PDFium give the characters that are drawn, the next time that it is asked for the text.

        Returns what each object had in their place.
        """
        texts = {owner: _substitute(mark) for mark, owner in self.substitutes.items()}
        for mark, owner in self.substitutes.items():
            pdfium_calls.remove_from_mark(pdfium_calls.handle(owner), pdfium_calls.handle(mark), _ACTUAL_TEXT)
        return texts

    def _examine_texts(self, owners: list[int]) -> None:
        objects = list(map(pdfium_calls.handle, owners))
        self.veiled |= _clipped_or_transparent(owners, objects)
        for depth in range(max(map(pdfium_calls.marks, objects), default=0)):
            marks = list(map(pdfium_calls.mark, objects, repeat(depth)))
            marked = {mark: owner for mark, owner in zip(marks, owners, strict=True) if mark}
            self.substitutes |= {mark: marked[mark] for mark in filter(_substitutes_digits, marked)}
            if layers := set(filter(_is_layer, marked)):
                self.veiled.update(compress(owners, map(layers.__contains__, marks)))

    def _add(self, parent: Handle, matrix: PdfMatrix, orders: Iterator[int], depth: int) -> None:
        total, child_at = (
            (pdfium_calls.form_objects, pdfium_calls.form_object)
            if depth
            else (pdfium_calls.page_objects, pdfium_calls.page_object)
        )
        owners = list(map(child_at, repeat(parent), range(total(parent))))
        for owner, kind, order in zip(
            owners, map(pdfium_calls.kind_of, map(pdfium_calls.handle, owners)), orders, strict=False
        ):
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                self.texts[owner] = order
                if depth:
                    self._in_forms[owner] = matrix
                    self.veiled.add(owner)
            elif kind == raw.FPDF_PAGEOBJ_PATH:
                self.figures += _figures(owner, order, matrix)
            elif kind != raw.FPDF_PAGEOBJ_FORM:
                self.figures.append(Figure(owner, order, box := _bounds(owner, matrix), None, [], []))
                if kind == raw.FPDF_PAGEOBJ_IMAGE:
                    self.pictures.append(box)
            elif depth < _DEEPEST_FORM:
                self._add(pdfium_calls.handle(owner), _within(pdfium_calls.handle(owner), matrix), orders, depth + 1)


def _clipped_or_transparent(owners: list[int], objects: list[Handle]) -> set[int]:
    """PDFium has already dropped a clip that is one rectangle around the whole object."""
    clips = map(pdfium_calls.clip_paths, map(pdfium_calls.handle, map(pdfium_calls.clip, objects)))
    return {
        *compress(owners, map(pdfium_calls.has_transparency, objects)),
        *compress(owners, map(ge, clips, repeat(0))),
    }


def _inked(owners: list[int]) -> list[int]:
    """Most text objects that give no character are a space."""
    left, bottom, right, top = pdfium_calls.columns(
        pdfium_calls.bounds, [map(pdfium_calls.handle, owners)], len(owners), ctypes.c_float, 4, 4
    )
    return [owner for n, owner in enumerate(owners) if right[n] > left[n] and top[n] > bottom[n]]


def _is_layer(mark: int) -> bool:
    name = ctypes.create_string_buffer(len(_LAYER_MARK))
    pdfium_calls.mark_name(pdfium_calls.handle(mark), name, len(name), _LENGTH)
    return name.raw == _LAYER_MARK


def _substitute(mark: int) -> str:
    if not pdfium_calls.mark_value(pdfium_calls.handle(mark), _ACTUAL_TEXT, _TEXT, len(_TEXT), _LENGTH):
        return ""
    text = _TEXT.raw[: _WRITTEN.value]
    return text.decode("utf-16" if text.startswith(codecs.BOM_UTF16_BE) else "latin-1", "replace")


def _substitutes_digits(mark: int) -> bool:
    return any(map(str.isdecimal, _substitute(mark)))


def _within(page_object: Handle, outer: PdfMatrix) -> PdfMatrix:
    """The object's own matrix, followed by the outer one."""
    pdfium_calls.matrix(page_object, FLOATS[0])
    own = floats[:]
    return outer if own == _NO_CHANGE else PdfMatrix(*own).multiply(outer)


def _bounds(owner: int, matrix: PdfMatrix) -> Box:
    pdfium_calls.bounds(pdfium_calls.handle(owner), *FLOATS[:4])
    return mapped(floats[:4], matrix)


def _figures(owner: int, order: int, outer: PdfMatrix) -> Iterator[Figure]:
    path = pdfium_calls.handle(owner)
    pdfium_calls.draw_mode(path, INTEGERS[0], INTEGERS[1])
    filled, stroked = integers[:2]
    matrix = _within(path, outer)
    outlines = list(_outlines(path, matrix))
    if filled:
        colour = colour_of(pdfium_calls.fill_colour, path)
        for points, curves in outlines:
            box, straight = _around(points), not curves and all(map(_is_straight, pairwise(points)))
            yield Figure(owner, order, box, colour, [Shape(box, colour, True, straight)], points)
    if stroked:
        colour = colour_of(pdfium_calls.stroke_colour, path)
        pdfium_calls.stroke_width(path, FLOATS[0])
        pen = max(floats[0] * math.hypot(matrix.a, matrix.b), 0.1)
        for points, curves in outlines:
            pieces = [
                Shape(_around(ends), colour, False, end not in curves and _is_straight(ends))
                for end, ends in enumerate(pairwise(points), 1)
            ]
            left, top, right, bottom = _around(points)
            box = left - pen / 2, top - pen / 2, right + pen / 2, bottom + pen / 2
            yield Figure(owner, order, box, colour, pieces, points, pen)


def _around(points: Sequence[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _is_straight(ends: tuple[Point, Point]) -> bool:
    (x0, y0), (x1, y1) = ends
    return abs(x1 - x0) < 1 or abs(y1 - y0) < 1


def _outlines(path: Handle, matrix: PdfMatrix) -> Iterator[_Outline]:
    a, b, c, d, e, f = matrix.get()
    outline = _Outline([], set())
    for index in range(pdfium_calls.segments(path)):
        segment = pdfium_calls.handle(pdfium_calls.segment(path, index))
        kind = pdfium_calls.segment_kind(segment)
        if kind == raw.FPDF_SEGMENT_MOVETO:
            if len(outline.points) > 1:
                yield outline
            outline = _Outline([], set())
        elif kind == raw.FPDF_SEGMENT_BEZIERTO:
            outline.curves.add(len(outline.points))
        pdfium_calls.segment_point(segment, FLOATS[0], FLOATS[1])
        x, y = floats[0], floats[1]
        outline.points.append((a * x + c * y + e, b * x + d * y + f))
        if pdfium_calls.segment_closes(segment) and outline.points[-1] != outline.points[0]:
            outline.points.append(outline.points[0])
    if len(outline.points) > 1:
        yield outline
