"""A page's characters as runs: stretches without a space, each of one text object."""

import ctypes
import math
import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

import pypdfium2.raw as raw

from ...document import Box
from . import calls
from .calls import DOUBLES, FLOATS, INTEGERS, Handle, doubles, floats, integers
from .content import Colour

UNREADABLE = "\ufffd"
# Holds the place of a code that is no character of its own, such as the second half of a surrogate pair.
FILLER = "\u2063"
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
_SOFT_HYPHEN = 0xAD
_NO_WIDTH = (0x200B, 0x200C, 0x200D, 0x2060, 0xFEFF)
# A control code, a soft hyphen, a character of no width, a surrogate or a private character, such as U+F0A3
_UNUSUAL = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\xad\u200b-\u200d\u2060\ufeff\ud800-\uf8ff\ufff0-\U0010ffff]")
# "𝑑", as two surrogates
_SURROGATE_PAIR = re.compile("[\ud800-\udbff][\udc00-\udfff]")
# "N/mm²"
_WORD = re.compile(r"\S+")
# "Arial-BoldMT"
_BOLD_FONT = re.compile(rb"bold|black|heavy|demi", re.I)
# An empty glyph's box is as good as flat.
_FLATTEST_INK_EM = 0.02


class Style(NamedTuple):
    """What all characters of a text object share. Sizes are in the file's units.

    `quarter` is the direction of writing in quarter turns, and None for a watermark.
    """

    size: float
    width: float
    bold: bool
    quarter: int | None
    mode: int
    colour: Colour


# The positions of a run's first and last character, and the address of its text object.
Span = tuple[int, int, int]


class Characters:
    """`text` has one character for each of PDFium's, so that a position in it is one in the text page."""

    def __init__(self, source: Any) -> None:
        self._textpage = source.get_textpage()
        self.handle = calls.handle_of(self._textpage.raw)
        self.text = self._text()
        self.spans = list(self._spans())
        self._bold_fonts: dict[int, bool] = {}
        self.styles: dict[int, Style] = {}
        for first, _, owner in self.spans:
            if owner not in self.styles:
                self.styles[owner] = self._style(first, Handle(owner))

    def close(self) -> None:
        self._textpage.close()

    def ink_box(self, index: int) -> Box:
        """The box of a glyph's outline, in the file's coordinates."""
        calls.ink_box_at(self.handle, index, *DOUBLES)
        left, right, bottom, top = doubles
        return left, bottom, right, top

    def has_ink(self, index: int) -> bool:
        left, bottom, right, top = self.ink_box(index)
        return bool(min(right - left, top - bottom) > _FLATTEST_INK_EM * self._size(index))

    def inked_blank(self, index: int) -> int | None:
        """The text object of the character, if that is a kind of space and its glyph has an outline."""
        if not 0 <= index < len(self.text) or not self.text[index].isspace() or calls.is_generated(self.handle, index):
            return None
        return calls.object_at(self.handle, index) if self.has_ink(index) else None

    def _text(self) -> str:
        count = max(raw.FPDFText_CountChars(self._textpage.raw), 0)
        buffer = (ctypes.c_ushort * (2 * count + 1))()
        written = raw.FPDFText_GetText(self._textpage.raw, 0, count, buffer) - 1
        # The text as a whole leaves out control codes, and then its positions are not those of the characters.
        codes = buffer[:count] if written == count else [calls.unicode_at(self.handle, n) for n in range(count)]
        text = _SURROGATE_PAIR.sub(_paired, "".join(map(chr, codes)))
        return _UNUSUAL.sub(lambda found: self._unusual(found.start(), found.string), text)

    def _unusual(self, index: int, text: str) -> str:
        code = ord(text[index])
        if code == _SOFT_HYPHEN:
            return "-" if self.has_ink(index) else FILLER
        if code in _NO_WIDTH:
            return " " if self.has_ink(index) else FILLER
        if code > 0xFFFF:
            # Word maps an equation's glyph to its letter twice.
            twice = index > 1 and text[index - 2] == text[index] and self.ink_box(index - 2) == self.ink_box(index)
            return FILLER if twice else text[index]
        return unusual(code)

    def _spans(self) -> Iterator[Span]:
        handle, object_at = self.handle, calls.object_at
        for word in _WORD.finditer(self.text):
            first, end = word.span()
            owner = object_at(handle, first)
            if end - first == 1 or owner == object_at(handle, end - 1):
                if owner:
                    yield first, end - 1, owner
                continue
            for owner, characters in groupby([object_at(handle, index) for index in range(first, end)]):
                length = len(list(characters))
                if owner:
                    yield first, first + length - 1, owner
                first += length

    def _size(self, index: int) -> float:
        calls.matrix_at(self.handle, index, floats)
        return float(abs(calls.font_size_at(self.handle, index)) * math.hypot(floats[2], floats[3]))

    def _style(self, index: int, text_object: Handle) -> Style:
        calls.matrix_at(self.handle, index, FLOATS[0])
        a, b, c, d = floats[:4]
        font_size = abs(calls.font_size_at(self.handle, index))
        size, width = font_size * math.hypot(c, d), font_size * math.hypot(a, b)
        mode, colour = calls.render_mode(text_object), colour_of(calls.fill_colour, text_object)
        quarters = math.atan2(b, a) / (math.pi / 2)
        quarter = round(quarters)
        bold = mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE or self._is_bold(calls.font(text_object))
        return Style(size, width, bold, quarter % 4 if abs(quarters - quarter) <= 0.05 else None, mode, colour)

    def _is_bold(self, font: int) -> bool:
        if font not in self._bold_fonts:
            name = ctypes.create_string_buffer(256)
            calls.font_name(Handle(font), name, ctypes.c_size_t(len(name)))
            self._bold_fonts[font] = bool(_BOLD_FONT.search(name.value))
        return self._bold_fonts[font]


def unusual(code: int) -> str:
    return "-" if code in _LINE_END_HYPHENS else _SYMBOL.get(code, UNREADABLE)


def _paired(surrogates: re.Match[str]) -> str:
    return surrogates[0].encode("utf-16", "surrogatepass").decode("utf-16") + FILLER


def colour_of(call: Any, page_object: Handle) -> Colour:
    """Red, green and blue; white for what is mostly transparent."""
    if not call(page_object, *INTEGERS):
        return 0, 0, 0
    red, green, blue, alpha = integers[:]
    return (255, 255, 255) if alpha < 128 else (red, green, blue)


def lightness(colour: Colour) -> float:
    """From 0 for black to 255 for white, weighted as the eye does (ITU-R BT.601)."""
    return 0.299 * colour[0] + 0.587 * colour[1] + 0.114 * colour[2]
