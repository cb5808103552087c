"""Whether a font is bold, and what the codes of the Symbol font stand for."""

import ctypes
import re
from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np
import pypdfium2.raw as raw

from . import pdfium_calls

_GREEK = dict(zip("ABCDEFGHIKLMNOPQRSTUWXYZ", "ΑΒΧΔΕΦΓΗΙΚΛΜΝΟΠΘΡΣΤΥΩΞΨΖ", strict=True))
# The codes that can only be the Symbol font's own, where a file gives them as Latin-1: it has no such letters.
SYMBOL_AS_LATIN = str.maketrans(
    _GREEK
    | {latin.lower(): greek.lower() for latin, greek in _GREEK.items()}
    | dict(zip("j^£³´¸¹»¾Öåìíîïüýþ", "φ⊥≤≥×÷≠≈—√∑⎧⎨⎩⎪⎫⎬⎭", strict=True))
)
# Word writes the same codes into the private use area, from U+F000.
SYMBOL_AS_PRIVATE = {
    0xF000 + code: character
    for code, character in (
        {code: chr(code) for code in range(0x20, 0x40)}
        | SYMBOL_AS_LATIN
        | {0x2D: "−", 0x7B: "{", 0x7D: "}", 0xA7: "•", 0xB0: "°", 0xB1: "±", 0xB7: "•", 0xD2: "®", 0xD7: "·", 0xE2: "®"}
    ).items()
}
# "Arial-BoldMT"
_BOLD_NAME = re.compile(rb"bold|black|heavy|demi", re.I)
# "ABCDEF+SymbolMT", and not "SegoeUISymbol" or "OpenSymbol", which have Unicode's order
_SYMBOL_NAME = re.compile(rb"(?:[A-Z]{6}\+)?(?:Symbol(?:MT|PS)?(?:[,-]\w+)?|StandardSym\w*)")
# The upright strokes of regular text faces are up to 0.10 em wide, and those of bold ones 0.11 to 0.19 em.
_LEAST_BOLD_STEM_EM, _LONGEST_STEM_EM = 0.11, 0.25
_PIXELS_PER_EM = 48
_ENOUGH_STROKES = 400
_MOST_SAMPLES = 12

# A text object's address, the size of its type in the file's units, and whether it runs up or down the page
Sample = tuple[int, float, bool]
# By a font's name and the size of its file. A Type 3 font has neither, and is measured on each page.
_measured: dict[tuple[bytes, int], bool] = {}


def name_of(font: int) -> bytes:
    name = ctypes.create_string_buffer(256)
    pdfium_calls.font_name(pdfium_calls.handle(font), name, ctypes.c_size_t(len(name)))
    return name.value


@cache
def is_symbol_font(name: bytes) -> bool:
    return _SYMBOL_NAME.fullmatch(name) is not None


def is_bold(font: int, samples: Iterable[Sample], page: Any) -> bool:
    """By its name, or else by the width of its strokes as drawn. The weight that a file states is often wrong."""
    name, size = name_of(font), ctypes.c_size_t()
    if _BOLD_NAME.search(name):
        return True
    raw.FPDFFont_GetFontData(ctypes.cast(font, raw.FPDF_FONT), None, 0, size)
    if (key := (name, size.value)) in _measured:
        return _measured[key]
    strokes: list[float] = []
    for _, sample in zip(range(_MOST_SAMPLES), samples, strict=False):
        strokes += _strokes_em(sample, page)
        if len(strokes) > _ENOUGH_STROKES:
            break
    bold = bool(strokes) and float(np.median(strokes)) > _LEAST_BOLD_STEM_EM
    if size.value and len(strokes) > _ENOUGH_STROKES:
        _measured[key] = bold
    return bold


def _strokes_em(sample: Sample, page: Any) -> list[float]:
    """The width of the ink wherever a line of pixels crosses a stroke."""
    owner, size, turned = sample
    text = ctypes.cast(owner, raw.FPDF_PAGEOBJECT)
    drawn = raw.FPDFTextObj_GetRenderedBitmap(page.pdf.raw, page.raw, text, _PIXELS_PER_EM / size)
    if not drawn:
        return []
    width, height = raw.FPDFBitmap_GetWidth(drawn), raw.FPDFBitmap_GetHeight(drawn)
    pixels = ctypes.string_at(raw.FPDFBitmap_GetBuffer(drawn), 4 * width * height)
    raw.FPDFBitmap_Destroy(drawn)
    opacity = np.frombuffer(pixels, np.uint8).reshape(height, width, 4)[:, :, 3]
    ink = np.pad((opacity.T if turned else opacity)[:, : 20 * _PIXELS_PER_EM], ((0, 0), (1, 1))).ravel() / 255
    edges = np.flatnonzero(np.diff(ink > 0.1))
    total = ink.cumsum()
    widths = (total[edges[1::2]] - total[edges[::2]]) / _PIXELS_PER_EM
    strokes: list[float] = widths[widths < _LONGEST_STEM_EM].tolist()
    return strokes
