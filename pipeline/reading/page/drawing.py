"""A page's objects in the order in which they are drawn."""

import ctypes
import math
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import pypdfium2.raw as raw
from pypdfium2 import PdfMatrix

from ...document import Box
from . import calls
from .calls import FLOATS, INTEGERS, Handle, floats, integers
from .characters import colour_of
from .content import Colour, Shape

Point = tuple[float, float]
_DEEPEST_FORM = 12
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
    they are clipped, transparent, on a layer or in a form. `repeats` has the box of each that gave no character.
    """

    def __init__(self, source: Any, matrix: PdfMatrix, with_characters: Container[int]) -> None:
        self.figures: list[Figure] = []
        self.pictures: list[Box] = []
        self.texts: dict[int, int] = {}
        self.veiled: set[int] = set()
        self.repeats: dict[int, Box] = {}
        self._in_forms: dict[int, PdfMatrix] = {}
        self._matrix = matrix
        self._layer_marks: dict[int, bool] = {}
        for order, (owner, kind, outer) in enumerate(_objects(calls.handle_of(source.raw), matrix)):
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                self._add_text(owner, order, outer)
                if owner not in with_characters:
                    self.repeats[owner] = self.text_box(owner)
            elif kind == raw.FPDF_PAGEOBJ_PATH:
                self.figures += _figures(owner, order, outer)
            else:
                self.figures.append(Figure(owner, order, box := _bounds(owner, outer), None, [], []))
                if kind == raw.FPDF_PAGEOBJ_IMAGE:
                    self.pictures.append(box)

    def text_box(self, owner: int) -> Box:
        return _bounds(owner, self._in_forms.get(owner, self._matrix))

    def forget(self, owner: int) -> None:
        self.texts.pop(owner, None)
        self.repeats.pop(owner, None)

    def _add_text(self, owner: int, order: int, outer: PdfMatrix) -> None:
        self.texts[owner], handle = order, Handle(owner)
        if outer is not self._matrix:
            self._in_forms[owner] = outer
        # PDFium has dropped a clip that is one rectangle around the whole object.
        if (
            outer is not self._matrix
            or calls.has_transparency(handle)
            or calls.clip_paths(Handle(calls.clip(handle))) >= 0
            or self._on_a_layer(handle)
        ):
            self.veiled.add(owner)

    def _on_a_layer(self, handle: Handle) -> bool:
        for index in range(calls.marks(handle)):
            mark = calls.mark(handle, index)
            if mark not in self._layer_marks:
                name = ctypes.create_string_buffer(len(_LAYER_MARK))
                calls.mark_name(Handle(mark), name, len(name), ctypes.byref(ctypes.c_ulong()))
                self._layer_marks[mark] = name.raw == _LAYER_MARK
            if self._layer_marks[mark]:
                return True
        return False


def _objects(parent: Handle, matrix: PdfMatrix, depth: int = 0) -> Iterator[tuple[int, int, PdfMatrix]]:
    count, child_at = (calls.form_objects, calls.form_object) if depth else (calls.page_objects, calls.page_object)
    for index in range(count(parent)):
        owner = child_at(parent, index)
        kind = calls.kind_of(child := Handle(owner))
        if kind != raw.FPDF_PAGEOBJ_FORM:
            yield owner, kind, matrix
        elif depth < _DEEPEST_FORM:
            yield from _objects(child, _own_matrix(child).multiply(matrix), depth + 1)


def _own_matrix(page_object: Handle) -> PdfMatrix:
    calls.matrix(page_object, FLOATS[0])
    return PdfMatrix(*floats[:])


def _bounds(owner: int, matrix: PdfMatrix) -> Box:
    calls.bounds(Handle(owner), *FLOATS[:4])
    left, top, right, bottom = matrix.on_rect(*floats[:4])
    return left, top, right, bottom


def _figures(owner: int, order: int, outer: PdfMatrix) -> Iterator[Figure]:
    path = Handle(owner)
    calls.draw_mode(path, INTEGERS[0], INTEGERS[1])
    filled, stroked = integers[:2]
    matrix = _own_matrix(path).multiply(outer)
    outlines = list(_outlines(path, matrix))
    if filled:
        colour = colour_of(calls.fill_colour, path)
        for points, curves in outlines:
            box, straight = _around(points), not curves and all(map(_is_straight, pairwise(points)))
            yield Figure(owner, order, box, colour, [Shape(box, colour, True, straight)], points)
    if stroked:
        colour = colour_of(calls.stroke_colour, path)
        calls.stroke_width(path, FLOATS[0])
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
    for index in range(calls.segments(path)):
        segment = Handle(calls.segment(path, index))
        kind = calls.segment_kind(segment)
        if kind == raw.FPDF_SEGMENT_MOVETO:
            if len(outline.points) > 1:
                yield outline
            outline = _Outline([], set())
        elif kind == raw.FPDF_SEGMENT_BEZIERTO:
            outline.curves.add(len(outline.points))
        calls.segment_point(segment, FLOATS[0], FLOATS[1])
        x, y = floats[:2]
        outline.points.append((a * x + c * y + e, b * x + d * y + f))
        if calls.segment_closes(segment) and outline.points[-1] != outline.points[0]:
            outline.points.append(outline.points[0])
    if len(outline.points) > 1:
        yield outline
