"""The PDFium calls that are made for every word or object of a page.

pypdfium2 checks each argument and wraps each handle, which takes three times as long as the call itself. Here a handle
is returned as its address, and is passed as `handle(address)`. Whole lists go through `map` or `columns`, which spares
the interpreter a loop. Like PDFium, this is not safe for threads.
"""

import ctypes
from collections import deque
from collections.abc import Callable, Iterable
from functools import cache
from itertools import islice
from typing import Any, NewType

import pypdfium2.raw as raw

Handle = NewType("Handle", object)
# A ready argument is quicker to make and to pass than a `c_void_p`.
handle: Callable[[int | None], Handle] = ctypes.c_void_p.from_param  # type: ignore[assignment]
_BATCH = 256

# Where the calls put their results, and the pointers to pass for each element.
floats, doubles, integers = (ctypes.c_float * 6)(), (ctypes.c_double * 4)(), (ctypes.c_int * 4)()
FLOATS, DOUBLES, INTEGERS = (
    [ctypes.byref(array, offset) for offset in range(0, ctypes.sizeof(array), ctypes.sizeof(array) // len(array))]
    for array in (floats, doubles, integers)
)


def handle_of(pointer: Any) -> Handle:
    """The handle behind one of pypdfium2's pointers."""
    return handle(_address(pointer))


def _address(pointer: Any) -> int:
    return ctypes.cast(pointer, ctypes.c_void_p).value or 0


def results(call: Any, arguments: list[Iterable[Any]], count: int, kind: Any, width: int, pointers: int) -> bytearray:
    """The results of `count` calls, end to end. Each call is given `pointers` to fill in `width` numbers of a kind."""
    memory, places = _table(kind, width, pointers)
    rows, found = list(map(iter, arguments)), bytearray()
    for start in range(0, count, _BATCH):
        size = min(count - start, _BATCH)
        deque(islice(map(call, *rows, *places), size), maxlen=0)
        found += memory[: size * width * ctypes.sizeof(kind)]
    return found


def columns(call: Any, arguments: list[Iterable[Any]], count: int, kind: Any, width: int, pointers: int) -> list[Any]:
    """The same as numbers, by column."""
    numbers = memoryview(results(call, arguments, count, kind, width, pointers)).cast(kind._type_)
    return [numbers[column::width] for column in range(width)]


@cache
def _table(kind: Any, width: int, pointers: int) -> tuple[Any, list[list[Any]]]:
    array, size = (kind * (width * _BATCH))(), ctypes.sizeof(kind)
    offsets = (range(column * size, ctypes.sizeof(array), width * size) for column in range(pointers))
    return memoryview(array).cast("B"), [[ctypes.byref(array, offset) for offset in column] for column in offsets]


def _unchecked(function: Any, result: Any = ctypes.c_int) -> Any:
    call: Any = ctypes.PYFUNCTYPE(result)(_address(function))
    call.argtypes = None
    return call


unicode_at = _unchecked(raw.FPDFText_GetUnicode)
object_at = _unchecked(raw.FPDFText_GetTextObject, ctypes.c_void_p)
origin_at = _unchecked(raw.FPDFText_GetCharOrigin)
ink_box_at = _unchecked(raw.FPDFText_GetCharBox)
loose_box_at = _unchecked(raw.FPDFText_GetLooseCharBox)
matrix_at = _unchecked(raw.FPDFText_GetMatrix)
font_size_at = _unchecked(raw.FPDFText_GetFontSize, ctypes.c_double)
is_generated = _unchecked(raw.FPDFText_IsGenerated)
is_unmapped = _unchecked(raw.FPDFText_HasUnicodeMapError)

page_object = _unchecked(raw.FPDFPage_GetObject, ctypes.c_void_p)
page_objects = _unchecked(raw.FPDFPage_CountObjects)
form_object = _unchecked(raw.FPDFFormObj_GetObject, ctypes.c_void_p)
form_objects = _unchecked(raw.FPDFFormObj_CountObjects)
kind_of = _unchecked(raw.FPDFPageObj_GetType)
bounds = _unchecked(raw.FPDFPageObj_GetBounds)
matrix = _unchecked(raw.FPDFPageObj_GetMatrix)
fill_colour = _unchecked(raw.FPDFPageObj_GetFillColor)
stroke_colour = _unchecked(raw.FPDFPageObj_GetStrokeColor)
stroke_width = _unchecked(raw.FPDFPageObj_GetStrokeWidth)
has_transparency = _unchecked(raw.FPDFPageObj_HasTransparency)
set_active = _unchecked(raw.FPDFPageObj_SetIsActive)
clip = _unchecked(raw.FPDFPageObj_GetClipPath, ctypes.c_void_p)
clip_paths = _unchecked(raw.FPDFClipPath_CountPaths)
mark = _unchecked(raw.FPDFPageObj_GetMark, ctypes.c_void_p)
marks = _unchecked(raw.FPDFPageObj_CountMarks)
mark_name = _unchecked(raw.FPDFPageObjMark_GetName)
mark_value = _unchecked(raw.FPDFPageObjMark_GetParamBlobValue)
remove_from_mark = _unchecked(raw.FPDFPageObjMark_RemoveParam)
render_mode = _unchecked(raw.FPDFTextObj_GetTextRenderMode)
font = _unchecked(raw.FPDFTextObj_GetFont, ctypes.c_void_p)
font_name = _unchecked(raw.FPDFFont_GetBaseFontName)

draw_mode = _unchecked(raw.FPDFPath_GetDrawMode)
segment = _unchecked(raw.FPDFPath_GetPathSegment, ctypes.c_void_p)
segments = _unchecked(raw.FPDFPath_CountSegments)
segment_point = _unchecked(raw.FPDFPathSegment_GetPoint)
segment_kind = _unchecked(raw.FPDFPathSegment_GetType)
segment_closes = _unchecked(raw.FPDFPathSegment_GetClose)
