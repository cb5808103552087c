"""Equations that are set in two dimensions, as one line of text: fractions, and a min or max with a brace."""

import re
from dataclasses import replace

from ..document import Box, enclosing
from .lines import Strip, strips
from .page import Page, Word
from .page.content import BRACES, Shape

_THICKEST_BAR, _LONGEST_BAR, _NEAR = 1.5, 250, 1.5
# "=min", "max.", "min{"
_EXTREME = re.compile(rf"(?<![^\W\d])m(?:in|ax)\.?[{BRACES}]?$")
# "100", "D_{net}", "mm": what needs no brackets above or below a bar
_ONE_TERM = re.compile(r"[\w.,]+(?:_\{[^}]*\})?")
# The widest gap within a line of an equation
_GAP_EM = 0.7


def with_equations_in_line(page: Page) -> Page:
    """The shortest bar comes first, so that a fraction may stand within another."""
    page = replace(page)
    uprights = [box for box, _, _, straight in page.shapes if straight and box[2] - box[0] < _THICKEST_BAR]
    for bar in sorted(_free_bars(page.shapes, uprights), key=lambda bar: bar.box[2] - bar.box[0]):
        _join_fraction(bar, page)
    for word in [word for word in page.words if ("min" in word.text or "max" in word.text) and not word.turned]:
        if _EXTREME.search(word.text) and word in page.words:
            _join_cases(word, page, uprights)
    return page


def _free_bars(shapes: list[Shape], uprights: list[Box]) -> list[Shape]:
    """Short level strokes that end at no upright rule, as a table's do."""
    ends = {(round(x / _NEAR), round(y / _NEAR)) for x, top, _, bottom in uprights for y in (top, bottom)}

    def meets_a_rule(x: float, y: float) -> bool:
        if (round(x / _NEAR), round(y / _NEAR)) in ends:
            return True
        return any(True for box in uprights if -1.5 < box[0] - x < 1.5 and box[1] - 2 < y < box[3] + 2)

    level = (s for s in shapes if s.box[3] - s.box[1] < _THICKEST_BAR and 3 < s.box[2] - s.box[0] < _LONGEST_BAR)
    return [s for s in level if not meets_a_rule(s.box[0], s.box[1]) and not meets_a_rule(s.box[2], s.box[1])]


def _join_fraction(bar: Shape, page: Page) -> None:
    left, y, right, _ = bar.box
    near = [word for word in page.words if -18 < word.baseline - y < 24 and not word.turned]
    beside = [word for word in near if _is_beside(word, bar.box)]
    if not beside:
        return
    neighbour = max(beside, key=lambda word: word.size)
    within = [word for word in near if left - 1 < word.left and word.right < right + 1]
    above = strips(word for word in within if -1.1 * neighbour.size < word.baseline - y < 0.1 * word.size)[-1:]
    below = strips(word for word in within if 0.4 * word.size < word.baseline - y < 1.6 * neighbour.size)[:1]
    parts = [*above, *below]
    is_centred = all(abs(part.middle - (left + right) / 2) < 0.3 * part.size for part in parts)
    if len(parts) == 2 and is_centred and right - left - max(part.width for part in parts) < neighbour.size:
        text = "/".join(text if _ONE_TERM.fullmatch(text := part.canonical) else f"({text})" for part in parts)
        _put(Word(text, left, right, neighbour.baseline, neighbour.size, spaced=False), parts, page)
        page.shapes = [shape for shape in page.shapes if shape is not bar]


def _is_beside(word: Word, bar: Box) -> bool:
    """A fraction's bar lies at the height of a minus in the text before or after it, and an underline does not."""
    gap = max(bar[0] - word.right, word.left - bar[2])
    return -1 < gap < word.size and 0.12 * word.size < word.baseline - bar[1] < 0.5 * word.size


def _put(word: Word, parts: list[Strip], page: Page, also: tuple[Word, ...] = ()) -> None:
    taken = {*also, *(old for part in parts for old in part.words)}
    page.words = [*(old for old in page.words if old not in taken), word]


def _brace(page: Page, x: float, word: Word, reach_em: float) -> Box | None:
    """The brace that begins near `x`, and reaches over and under the word's line. It may be drawn, or in pieces."""
    drawn = [shape.box for shape in page.shapes if not shape.straight and shape.box[2] - shape.box[0] < 1.5 * word.size]
    pieces = [box for box in page.signs + drawn if x - word.size < box[0] < x + reach_em * word.size]
    axis = word.baseline - 0.3 * word.size
    whole = (x, axis, x, axis)
    while touching := [box for box in pieces if box[1] < whole[3] + 2 and whole[1] - 2 < box[3]]:
        whole, pieces = enclosing([whole, *touching]), [box for box in pieces if box not in touching]
    return whole if whole[3] - whole[1] > 1.5 * word.size else None


def _join_cases(extreme: Word, page: Page, uprights: list[Box]) -> None:
    brace = _brace(page, extreme.right, extreme, 1.2)
    if not brace:
        return
    _, top, start, bottom = brace
    edge = min(
        (box[0] for box in uprights if box[0] > start and box[1] < extreme.baseline < box[3]), default=page.width
    )
    level = [
        w for w in page.words if top - 2 < w.baseline < bottom + 0.3 * w.size and w is not extreme and not w.turned
    ]
    signs = [word for word in level if not word.text.strip(BRACES) and extreme.left < word.left < edge]
    inside = [word for word in level if start - 2 < word.left < edge and word not in signs]
    openings = [strip.split(_GAP_EM)[0] for strip in strips(inside)]
    widest = min(openings, key=lambda piece: piece.left, default=None)
    terms = [piece for piece in openings if widest and piece.left < widest.right]
    if len(terms) < 2:
        return
    right = max(term.right for term in terms)
    closing = _brace(page, right + extreme.size, extreme, 0.5)
    right = closing[2] if closing else right
    text = f"{extreme.text.rstrip(BRACES)}{{{'; '.join(term.canonical for term in terms)}}}"
    whole = replace(extreme, text=text, right=right, spaced=True)
    _put(whole, terms, page, (extreme, *(sign for sign in signs if sign.left < right)))
    _level_with(whole, [word for word in inside if word.left >= right - 1], page)


def _level_with(equation: Word, following: list[Word], page: Page) -> None:
    """The text after an equation object stands a little off its baseline, and must not pass for its subscript."""
    for strip in strips(following):
        if abs(shift := equation.baseline - strip.baseline) < 0.4 * equation.size:
            moved = {word: replace(word, baseline=word.baseline + shift) for word in strip.words}
            page.words = [moved.get(word, word) for word in page.words]
