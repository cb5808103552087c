"""Annotations: what a viewer draws over the page. Their own text is not read."""

import ctypes
from collections.abc import Iterator
from typing import Any, NamedTuple

import pypdfium2.raw as raw

from ...document import Box, enclosing
from ...unclear_places import Reason
from .boxes import grown, holds_centre, mapped, sides
from .scene import Scene, Spot
from .strikes import glyphs_along

_HARMLESS = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_UNDERLINE, raw.FPDF_ANNOT_SQUIGGLY)
# These change what the page says, whether or not PDFium can draw them.
_EDITS = (raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_REDACT, raw.FPDF_ANNOT_CARET)
# Without an appearance of their own, viewers draw these and PDFium does not.
_LEFT_TO_THE_VIEWER = (raw.FPDF_ANNOT_LINE, raw.FPDF_ANNOT_POLYLINE, raw.FPDF_ANNOT_POLYGON, raw.FPDF_ANNOT_STAMP)
_ICONS = (raw.FPDF_ANNOT_TEXT, raw.FPDF_ANNOT_FILEATTACHMENT)
_NOT_SHOWN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
# In greys of 255: a change that is more than a tint, and the least contrast of legible print.
_MORE_THAN_A_TINT, _LEGIBLE = 110, 60


class _Annotation(NamedTuple):
    """`boxes` are the lines of text that it marks, or else its rectangle."""

    kind: int
    boxes: list[Box]
    text: str
    has_appearance: bool


def check_annotations(scene: Scene, source: Any) -> None:
    for annotation in _annotations(source, scene):
        if annotation.kind == raw.FPDF_ANNOT_STRIKEOUT:
            _strike(annotation, scene)
        elif annotation.kind == raw.FPDF_ANNOT_HIGHLIGHT:
            scene.spots += _made_illegible(annotation, scene)
        elif annotation.kind == raw.FPDF_ANNOT_WIDGET:
            # PDFium does not draw a form field here. One that has no value and hides no text is a blank or a signature.
            filled = [box for box in map(_core, annotation.boxes) if annotation.text or scene.runs.meeting(box)]
            scene.spots += [Spot(box, Reason.ANNOTATED, annotation.text) for box in filled]
        elif _counts_by_its_box(annotation, scene):
            scene.spots += [Spot(_core(box), Reason.ANNOTATED, annotation.text) for box in annotation.boxes]
        else:
            scene.spots += _drawn_over(annotation, scene)


def _counts_by_its_box(annotation: _Annotation, scene: Scene) -> bool:
    width, height = sides(enclosing(annotation.boxes))
    if width * height > 0.1 * scene.frame.width * scene.frame.height and annotation.has_appearance:
        # A text box that spans much of the page is a watermark, and matters only where it has ink.
        return bool(annotation.kind == raw.FPDF_ANNOT_REDACT)
    return annotation.kind in _EDITS or (annotation.kind in _LEFT_TO_THE_VIEWER and not annotation.has_appearance)


def _core(box: Box) -> Box:
    """Without the margin, which often reaches into the next cell."""
    width, height = sides(box)
    return grown(box, -min(width / 4, 2), -min(height / 4, 3))


def _strike(annotation: _Annotation, scene: Scene) -> None:
    for box in annotation.boxes:
        if glyphs := glyphs_along(box, scene.runs.meeting(_core(box)), scene):
            scene.spots.append(Spot(enclosing(list(glyphs.values())), Reason.STRUCK, scene.runs.text_of(glyphs)))
            scene.runs.remove(set(glyphs))


def _made_illegible(annotation: _Annotation, scene: Scene) -> Iterator[Spot]:
    shown = scene.camera.shot(annotation.boxes, annotations=True)
    for box in annotation.boxes:
        darkest, lightest = shown.shades(_core(box))
        if lightest - darkest < _LEGIBLE and (lightest < 2 * _LEGIBLE or scene.runs.meeting(_core(box))):
            yield Spot(_core(box), Reason.COVERED)


def _drawn_over(annotation: _Annotation, scene: Scene) -> Iterator[Spot]:
    """The runs that have the annotation's ink on or beside them, or else its ink, if that is one line of print."""
    shots = (scene.camera.shot(annotation.boxes, annotations=shown).in_greys() for shown in (True, False))
    ink = next(shots).differing(next(shots), _MORE_THAN_A_TINT)
    extent = ink.ink(enclosing(annotation.boxes))
    if not extent:
        return
    runs = scene.runs.meeting(grown(extent, scene.frame.body, 0))
    touched = [run for run in runs if ink.ink(grown(run.box, 0.1 * run.size, -0.05 * run.size))]
    yield from (Spot(run.box, Reason.ANNOTATED, annotation.text) for run in touched)
    frames_text = any(holds_centre(extent, run.box) for run in runs)
    underlines = sides(extent)[0] > 2 * scene.frame.body and sides(extent)[1] < 0.3 * scene.frame.body
    if (
        not (touched or frames_text or underlines or annotation.kind in _ICONS)
        and sides(extent)[1] < 2.5 * scene.frame.body
    ):
        yield Spot(grown(_core(extent), 0.6 * scene.frame.body, 0), Reason.INK)


def _annotations(source: Any, scene: Scene) -> Iterator[_Annotation]:
    for index in range(raw.FPDFPage_GetAnnotCount(source)):
        handle = raw.FPDFPage_GetAnnot(source, index)
        if not handle:
            continue
        kind, hidden = raw.FPDFAnnot_GetSubtype(handle), raw.FPDFAnnot_GetFlags(handle) & _NOT_SHOWN
        boxes, text = (
            [mapped(box, scene.frame.matrix) for box in _boxes(handle)],
            _string(handle, b"V" if kind == raw.FPDF_ANNOT_WIDGET else b"Contents"),
        )
        has_appearance = bool(raw.FPDFAnnot_HasKey(handle, b"AP"))
        raw.FPDFPage_CloseAnnot(handle)
        if kind not in _HARMLESS and not hidden:
            yield _Annotation(kind, boxes, text, has_appearance)


def _boxes(handle: Any) -> Iterator[Box]:
    count, quad, rectangle = raw.FPDFAnnot_CountAttachmentPoints(handle), raw.FS_QUADPOINTSF(), raw.FS_RECTF()
    for index in range(count):
        raw.FPDFAnnot_GetAttachmentPoints(handle, index, quad)
        xs, ys = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
        yield min(xs), min(ys), max(xs), max(ys)
    if not count:
        raw.FPDFAnnot_GetRect(handle, rectangle)
        yield rectangle.left, rectangle.bottom, rectangle.right, rectangle.top


def _string(handle: Any, key: bytes) -> str:
    length = raw.FPDFAnnot_GetStringValue(handle, key, None, 0)
    buffer = (ctypes.c_ushort * (length // 2))()
    raw.FPDFAnnot_GetStringValue(handle, key, buffer, length)
    return bytes(buffer).decode("utf-16-le", "replace").rstrip("\0")
