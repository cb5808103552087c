"""A page's characters as runs: stretches without a space, each of one text object."""

import ctypes
import math
import re
import struct
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import repeat, zip_longest
from operator import itemgetter
from typing import Any

import pypdfium2.raw as raw

from ...document import Box
from . import fonts, pdfium_calls
from .content import Colour
from .pdfium_calls import DOUBLES, INTEGERS, Handle, doubles, floats, integers

UNREADABLE = "\ufffd"
# Holds the place of a code that is no character of its own, such as the second half of a surrogate pair.
FILLER = "\u2063"
_LINE_END_HYPHENS = (0x02, 0xFFFE)
_SOFT_HYPHEN = 0xAD
_NO_WIDTH = (0x200B, 0x200C, 0x200D, 0x2060, 0xFEFF)
# A control code, a soft hyphen, a character of no width, a surrogate or a private character, such as U+F0A3
_UNUSUAL = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\xad\u200b-\u200d\u2060\ufeff\ud800-\uf8ff\ufff0-\U0010ffff]")
# "𝑑", as two surrogates
_SURROGATE_PAIR = re.compile("[\ud800-\udbff][\udc00-\udfff]")
# "N/mm²"
_WORD = re.compile(r"\S+")
# A matrix without its offset, and a colour. As bytes, they are quicker to compare than as numbers.
_MATRIX_BYTES, _COLOUR_BYTES = struct.Struct("16s8x"), struct.Struct("16s")
# An empty glyph's box is 0.01 high before it is scaled.
_EMPTY_GLYPH, _FLATTEST_INK_EM = 0.011, 0.02


@dataclass(frozen=True, slots=True, eq=False)
class Style:
    """What all characters of a text object share. Sizes are in the file's units.

    `quarter` is the direction of writing in quarter turns, and None for a watermark. `symbol`: the font is Symbol.
    """

    size: float
    width: float
    bold: bool
    quarter: int | None
    mode: int
    colour: Colour
    symbol: bool


# The positions of a run's first and last character, and the address of its text object.
Span = tuple[int, int, int]


class Characters:
    """`text` has one character for each of PDFium's, so that a position in it is one in the text page."""

    def __init__(self, source: Any, substitutes: Mapping[int, str]) -> None:
        """`substitutes` gives text objects the digits that the file offers for copying in their place."""
        self._textpage = source.get_textpage()
        self.handle = pdfium_calls.handle_of(self._textpage.raw)
        self.text = self._text()
        self.spans = self._spans()
        self.styles = self._styles(source)
        self.substituted: set[int] = set()
        self._respell(substitutes)

    def close(self) -> None:
        self._textpage.close()

    def ink_box(self, index: int) -> Box:
        """The box of a glyph's outline, in the file's coordinates."""
        pdfium_calls.ink_box_at(self.handle, index, *DOUBLES)
        left, right, bottom, top = doubles
        return left, bottom, right, top

    def has_ink(self, index: int) -> bool:
        left, bottom, right, top = self.ink_box(index)
        thickness = min(right - left, top - bottom)
        return thickness > _EMPTY_GLYPH and thickness > _FLATTEST_INK_EM * self._size(index)

    def inked_blank(self, index: int) -> int | None:
        """The text object of the character, if that is a kind of space and its glyph has an outline."""
        if (
            not 0 <= index < len(self.text)
            or not self.text[index].isspace()
            or pdfium_calls.is_generated(self.handle, index)
        ):
            return None
        return pdfium_calls.object_at(self.handle, index) if self.has_ink(index) else None

    def _text(self) -> str:
        count = max(raw.FPDFText_CountChars(self._textpage.raw), 0)
        buffer = (ctypes.c_ushort * (2 * count + 1))()
        written = raw.FPDFText_GetText(self._textpage.raw, 0, count, buffer) - 1
        # The whole text leaves out control codes and joins surrogates, which shifts the positions after them.
        text = ctypes.string_at(buffer, 2 * count).decode("utf-16-le", "surrogatepass")
        if not written == len(text) == count:
            codes = map(pdfium_calls.unicode_at, repeat(self.handle), range(count))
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

    def _spans(self) -> list[Span]:
        handle, object_at = self.handle, pdfium_calls.object_at
        words = list(map(re.Match.span, _WORD.finditer(self.text)))
        owners = list(map(object_at, repeat(handle), map(itemgetter(0), words)))
        spans = []
        for (first, end), owner, next_owner in zip_longest(words, owners, owners[1:]):
            # An object that goes on into the next word holds all of this one.
            if end - first > 1 and not (owner and owner == next_owner):
                index, last_owner = first, object_at(handle, end - 1)
                while owner != last_owner:
                    index += 1
                    if (following := object_at(handle, index)) != owner:
                        spans.append((first, index - 1, owner))
                        first, owner = index, following
            spans.append((first, end - 1, owner))
        # A character that PDFium made up has no object.
        return list(filter(itemgetter(2), spans))

    def _respell(self, substitutes: Mapping[int, str]) -> None:
        """Gives the Symbol font its own signs, and a glyph that maps to no character its substitute."""
        special = {owner for owner, style in self.styles.items() if style.symbol} | substitutes.keys()
        if not special:
            return
        letters = list(self.text)
        positions: dict[int, list[int]] = defaultdict(list)
        for first, last, owner in self.spans:
            positions[owner] += range(first, last + 1) if owner in special else ()
        for owner, own in positions.items():
            drawn, offered = "".join(letters[n] for n in own), "".join(substitutes.get(owner, "").split())
            unknown = [n for n in own if letters[n] == UNREADABLE or pdfium_calls.is_unmapped(self.handle, n) == 1]
            agrees = len(offered) == len(own) and all(
                n in unknown or letters[n] == offered[k] for k, n in enumerate(own)
            )
            if self.styles[owner].symbol and not unknown:
                offered = drawn.translate(fonts.SYMBOL_AS_LATIN)
            elif not (unknown and agrees):
                continue
            self.substituted.update(unknown)
            for index, letter in zip(own, offered, strict=True):
                letters[index] = letter
        self.text = "".join(letters)

    def _size(self, index: int) -> float:
        pdfium_calls.matrix_at(self.handle, index, floats)
        return float(abs(pdfium_calls.font_size_at(self.handle, index)) * math.hypot(floats[2], floats[3]))

    def _styles(self, source: Any) -> dict[int, Style]:
        """By the address of the text object. Most objects share their style with many others."""
        firsts = {owner: first for first, _, owner in self.spans}
        objects, at = list(map(pdfium_calls.handle, firsts)), [repeat(self.handle), firsts.values()]
        font_of = dict(zip(firsts, map(pdfium_calls.font, objects), strict=True))
        bold = {font: fonts.is_bold(font, self._samples(font, font_of), source) for font in set(font_of.values())}
        styles = map(
            cache(_style),
            font_of.values(),
            map(bold.get, font_of.values()),
            map(pdfium_calls.font_size_at, *at),
            map(pdfium_calls.render_mode, objects),
            _MATRIX_BYTES.iter_unpack(
                pdfium_calls.results(pdfium_calls.matrix_at, at, len(objects), ctypes.c_float, 6, 1)
            ),
            _COLOUR_BYTES.iter_unpack(
                pdfium_calls.results(pdfium_calls.fill_colour, [objects], len(objects), ctypes.c_int, 4, 4)
            ),
        )
        return dict(zip(firsts, styles, strict=True))

    def _samples(self, font: int, font_of: dict[int, int]) -> Iterator[fonts.Sample]:
        """The text objects that show the font's letters or digits."""
        seen = set()
        for first, last, owner in self.spans:
            if font_of[owner] == font and owner not in seen and any(map(str.isalnum, self.text[first : last + 1])):
                seen.add(owner)
                if (size := self._size(first)) > 1:
                    yield owner, size, abs(floats[1]) > abs(floats[0])


def _style(font: int, bold: bool, font_size: float, mode: int, matrix: tuple[bytes], colour: tuple[bytes]) -> Style:
    (a, b, c, d), rgba = struct.unpack("4f", *matrix), struct.unpack("4i", *colour)
    bold = bold or mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE
    quarters = math.atan2(b, a) / (math.pi / 2)
    quarter = round(quarters) % 4 if abs(quarters - round(quarters)) <= 0.05 else None
    size, width = abs(font_size) * math.hypot(c, d), abs(font_size) * math.hypot(a, b)
    return Style(size, width, bold, quarter, mode, _opaque(*rgba), fonts.is_symbol_font(fonts.name_of(font)))


def unusual(code: int) -> str:
    return "-" if code in _LINE_END_HYPHENS else fonts.SYMBOL_AS_PRIVATE.get(code, UNREADABLE)


def _paired(surrogates: re.Match[str]) -> str:
    return surrogates[0].encode("utf-16", "surrogatepass").decode("utf-16") + FILLER


def colour_of(call: Any, page_object: Handle) -> Colour:
    return _opaque(*integers[:]) if call(page_object, *INTEGERS) else (0, 0, 0)


def _opaque(red: int, green: int, blue: int, alpha: int) -> Colour:
    """What is mostly transparent counts as white."""
    return (255, 255, 255) if alpha < 128 else (red, green, blue)


def lightness(colour: Colour) -> float:
    """From 0 for black to 255 for white, weighted as the eye does (ITU-R BT.601)."""
    return 0.299 * colour[0] + 0.587 * colour[1] + 0.114 * colour[2]
