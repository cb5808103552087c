"""A line's pieces: the stretches of text that could each be a cell."""

import re
from itertools import pairwise

from cltbase.model.units import UNIT

from ... import vocabulary
from ...document import BULLET, CAPTION
from ..lines import Strip
from ..page import UNREADABLE, Word

_COLUMN_GAP_EM = 0.85
# Numbers stand closer than words do, but further apart than a space.
_NUMBER_GAP_EM = 0.4
# A unit follows its number. One that stands this far before a number is in a column of units.
_UNIT_GAP_EM, _UNIT = 0.55, re.compile(UNIT)
# What a tab sets off from the text after it, without making a column: "–", "3.1", "1)", "Table 2:"
_MARKER = re.compile(rf"[^\w\s]|[A-Z]?\.?\d+(\.\d+)*\.?|\(?\w\)|\(\d+\)|{CAPTION.pattern}[:.]?")
# "....", and each of ". . . ."
_DOTS = re.compile(r"[.…·]+")
# "12.5", "(0.4)", "1,200–1,450", "45%"
_FIGURE = re.compile(r"[^\w\s]*\d[\d\W]*")
# "12.5", "≤ 2,95 m", "15 to 45 mm", "0.12 W/(m·K)", and what stands for a missing number: "–", "x", "(X)", "n.a."
NUMBER = re.compile(
    r"[\W]{0,4}\d[\W\d]*([^\W\d]{1,4}[23]?(\W[\W\d]*|$)){0,3}|[-–—−*†‡#.]+|[xX✓✔]|\([A-Z]{1,2}\)|(?i:n[./]?a\.?)"
)
# "12" and "000", which a space parts as thousands
_THOUSANDS = re.compile(r"\W*\d{1,3} \d{3}(?!\d)")
# "40-20-", "24,", "15 /", "f ="
_OPEN_END = re.compile(r"\S ?[-–/+,;&=<>≤≥]$")
# "Figure 3", "Bild A.2"
_FIGURE_CAPTION = re.compile(rf"{vocabulary.words('page.figure')} ?[A-Z]{{0,3}}[.-]?\d")
_CURRENCY, _BULLETS = "$€£", f"•▪◦■●{UNREADABLE}"


def pieces(strip: Strip) -> list[Strip]:
    """The strip parted at its wide gaps, without dot leaders."""
    if len(strip.words) == 1:
        return [strip]
    words = _without_leaders(strip.words)
    groups = [[words[0]]]
    for before, word in pairwise(words):
        gap = (word.left - before.right) / strip.size
        if gap > _NUMBER_GAP_EM and _parts(before, word, gap):
            groups.append([])
        groups[-1].append(word)
    if len(groups) == 1 and words is strip.words:
        return [strip]
    found = [strip.part(group) for group in groups]
    if len(found) > 1 and _marks(found[0], found[1], len(found) == 2):
        found[:2] = [strip.part(groups[0] + groups[1])]
    return found


def _parts(before: Word, word: Word, gap_em: float) -> bool:
    if before.text in _CURRENCY and _FIGURE.fullmatch(word.text):
        return False
    if before.text in _BULLETS and gap_em < 3 and word.text[0].isalpha():
        return False
    if gap_em > max(_COLUMN_GAP_EM, 1.5 * fixed_pitch_em(before, word)):
        return True
    if _UNIT.fullmatch(before.text) and _FIGURE.fullmatch(word.text) and word.text[0].isdigit():
        return gap_em > _UNIT_GAP_EM
    if not (_FIGURE.fullmatch(before.text) and _FIGURE.fullmatch(word.text)):
        return False
    whole = before.text.isdecimal() and word.text.isdecimal()
    listed = before.text[-1] in ",;" or (before.spaced and (whole or word.text[0] == "("))
    return not listed and not _THOUSANDS.match(f"{before.text} {word.text}")


def fixed_pitch_em(*words: Word) -> float:
    """The width of a character, and so of a space, if the words are in a typewriter font; else 0."""
    first, second = ((word.right - word.left) / len(word.text) / (word.size or 1) for word in words)
    return first if abs(first - second) < 0.005 and 0.59 < first < 0.61 else 0


def _without_leaders(words: list[Word]) -> list[Word]:
    dots = [word for word in words if word.text[0] in ".…·" and _DOTS.fullmatch(word.text)]
    if not dots or sum(len(word.text) for word in dots) < 4 or len(dots) == len(words):
        return words
    return [word for word in words if word not in dots]


def _marks(first: Strip, second: Strip, alone: bool) -> bool:
    if not (_MARKER.fullmatch(first.text) and second.text[:2].isalpha()):
        return False
    return alone or (len(first.text) == 1 and not first.text.isalnum())


def is_number(piece: Strip) -> bool:
    return NUMBER.fullmatch(piece.body_text) is not None


def is_unit(piece: Strip) -> bool:
    return _UNIT.fullmatch(piece.canonical) is not None


def is_caption(line: list[Strip]) -> bool:
    """Whether the line starts a table's or a figure's caption."""
    return bool(CAPTION.match(line[0].text) or _FIGURE_CAPTION.match(line[0].text))


def is_prose(piece: Strip) -> bool:
    return len(piece.words) > 4 and len(piece.text) > 24 and not is_number(piece)


def is_bulleted(piece: Strip) -> bool:
    return BULLET.match(piece.text) is not None


def ends_open(piece: Strip) -> bool:
    return _OPEN_END.search(piece.text) is not None


def starts_small(piece: Strip) -> bool:
    """Whether the piece starts as the middle of a phrase does."""
    return (piece.text[:2].islower() and piece.text[:2].isalpha()) or piece.text[0] in "(["
