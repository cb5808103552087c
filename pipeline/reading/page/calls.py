"""The PDFium calls that are made for every word or object of a page.

pypdfium2 checks each argument and wraps each handle, which takes three times as long as the call itself. Here a handle
is returned as its address, and is passed as `Handle(address)`. Like PDFium, this is not safe for threads.
"""

import ctypes
from typing import Any

import pypdfium2.raw as raw

Handle = ctypes.c_void_p

# Where the calls put their results, and the pointers to pass for each element.
floats, doubles, integers = (ctypes.c_float * 6)(), (ctypes.c_double * 4)(), (ctypes.c_int * 4)()
FLOATS, DOUBLES, INTEGERS = (
    [ctypes.byref(array, offset) for offset in range(0, ctypes.sizeof(array), ctypes.sizeof(array) // len(array))]
    for array in (floats, doubles, integers)
)


def handle_of(pointer: Any) -> Handle:
    """The handle behind one of pypdfium2's pointers."""
    return ctypes.cast(pointer, Handle)


def _unchecked(function: Any, result: Any = ctypes.c_int) -> Any:
    call: Any = ctypes.PYFUNCTYPE(result)(handle_of(function).value or 0)
    call.argtypes = None
    return call


unicode_at = _unchecked(raw.FPDFText_GetUnicode)
object_at = _unchecked(raw.FPDFText_GetTextObject, Handle)
origin_at = _unchecked(raw.FPDFText_GetCharOrigin)
ink_box_at = _unchecked(raw.FPDFText_GetCharBox)
loose_box_at = _unchecked(raw.FPDFText_GetLooseCharBox)
matrix_at = _unchecked(raw.FPDFText_GetMatrix)
font_size_at = _unchecked(raw.FPDFText_GetFontSize, ctypes.c_double)
is_generated = _unchecked(raw.FPDFText_IsGenerated)
is_unmapped = _unchecked(raw.FPDFText_HasUnicodeMapError)

page_object = _unchecked(raw.FPDFPage_GetObject, Handle)
page_objects = _unchecked(raw.FPDFPage_CountObjects)
form_object = _unchecked(raw.FPDFFormObj_GetObject, Handle)
form_objects = _unchecked(raw.FPDFFormObj_CountObjects)
kind_of = _unchecked(raw.FPDFPageObj_GetType)
bounds = _unchecked(raw.FPDFPageObj_GetBounds)
matrix = _unchecked(raw.FPDFPageObj_GetMatrix)
fill_colour = _unchecked(raw.FPDFPageObj_GetFillColor)
stroke_colour = _unchecked(raw.FPDFPageObj_GetStrokeColor)
stroke_width = _unchecked(raw.FPDFPageObj_GetStrokeWidth)
has_transparency = _unchecked(raw.FPDFPageObj_HasTransparency)
set_active = _unchecked(raw.FPDFPageObj_SetIsActive)
clip = _unchecked(raw.FPDFPageObj_GetClipPath, Handle)
clip_paths = _unchecked(raw.FPDFClipPath_CountPaths)
mark = _unchecked(raw.FPDFPageObj_GetMark, Handle)
marks = _unchecked(raw.FPDFPageObj_CountMarks)
mark_name = _unchecked(raw.FPDFPageObjMark_GetName)
render_mode = _unchecked(raw.FPDFTextObj_GetTextRenderMode)
font = _unchecked(raw.FPDFTextObj_GetFont, Handle)
font_name = _unchecked(raw.FPDFFont_GetBaseFontName)

draw_mode = _unchecked(raw.FPDFPath_GetDrawMode)
segment = _unchecked(raw.FPDFPath_GetPathSegment, Handle)
segments = _unchecked(raw.FPDFPath_CountSegments)
segment_point = _unchecked(raw.FPDFPathSegment_GetPoint)
segment_kind = _unchecked(raw.FPDFPathSegment_GetType)
segment_closes = _unchecked(raw.FPDFPathSegment_GetClose)
