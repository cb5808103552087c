"""The lines that a person sees on a page: solid rules, dotted ones, and the borders of shading."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from ...document import Box, enclosing
from ..page import Page, Shape
from .cells import TOLERANCE, merged

_THICKEST_RULE, _SHORTEST_ROW_RULE = 3.2, 20
_LONGEST_DASH, _WIDEST_DASH_GAP, _FEWEST_DASHES = 12, 6, 4
# A colour is white if its darkest channel is above the first, and a tint if its lightest is above the second.
_WHITE, _TINT = 245, 110
_Colour = tuple[int, ...]


@dataclass(frozen=True)
class Drawing:
    """A rule is a box with no height or no width. `shading` and `curves` are the boxes around such shapes."""

    rules: list[Box]
    shading: list[Box]
    curves: list[Box]

    def row_rules(self, tables: list[Box]) -> list[Box]:
        """What may part the rows of a table with no vertical rules: the horizontal ones, and the borders of shading."""
        borders = [(left, y, right, y) for left, top, right, bottom in self.shading for y in (top, bottom)]
        across = [rule for rule in self.rules if rule[1] == rule[3]]
        free = [rule for rule in across + borders if not any(touch(rule, table, TOLERANCE) for table in tables)]
        return [rule for rule in (merged(free) if borders else free) if rule[2] - rule[0] > _SHORTEST_ROW_RULE]


def drawing(page: Page) -> Drawing:
    shades: dict[_Colour, list[Box]] = defaultdict(list)
    for box, colour, filled, straight in page.shapes:
        if filled and straight and not _thin(box) and min(colour) <= _WHITE:
            shades[colour].append(box)
    shades = {colour: _joined(boxes) for colour, boxes in shades.items()}
    shading = [box for boxes in shades.values() for box in boxes]
    strokes = [shape.box for shape in page.shapes if _thin(shape.box) and _shows(shape, shades, shading)]
    slanted = [shape.box for shape in page.shapes if not shape.straight and min(shape.colour) <= _WHITE]
    return Drawing(
        merged([*page.rules, *_solid(strokes), *_dotted(strokes)]),
        shading,
        [box for box in slanted if max(box[2] - box[0], box[3] - box[1]) > _THICKEST_RULE],
    )


def _thin(box: Box) -> bool:
    return box[2] - box[0] < _THICKEST_RULE or box[3] - box[1] < _THICKEST_RULE


def _shows(stroke: Shape, shades: dict[_Colour, list[Box]], shading: list[Box]) -> bool:
    """White shows only on shading. Word pads a shaded cell with thin rectangles of its colour, which do not show."""
    if min(stroke.colour) > _WHITE:
        return any(touch(stroke.box, box, 1) for box in shading)
    if not stroke.filled or max(stroke.colour) <= _TINT:
        return True
    return not any(touch(stroke.box, box, 0.5) for box in shades.get(stroke.colour, ()))


def _solid(strokes: list[Box]) -> Iterator[Box]:
    for left, top, right, bottom in strokes:
        if right - left > _THICKEST_RULE:
            yield left, (top + bottom) / 2, right, (top + bottom) / 2
        elif bottom - top > _THICKEST_RULE:
            yield (left + right) / 2, top, (left + right) / 2, bottom


def _dotted(strokes: list[Box]) -> Iterator[Box]:
    """A rule for each chain of dots or dashes."""
    dashes = [box for box in strokes if max(box[2] - box[0], box[3] - box[1]) < _LONGEST_DASH]
    yield from _chains(dashes)
    yield from map(_mirrored, _chains([_mirrored(box) for box in dashes]))


def _mirrored(box: Box) -> Box:
    return box[1], box[0], box[3], box[2]


def _chains(dashes: list[Box]) -> Iterator[Box]:
    levels: dict[float, list[Box]] = defaultdict(list)
    for box in dashes:
        if box[3] - box[1] < _THICKEST_RULE:
            levels[round((box[1] + box[3]) / 2, 1)].append(box)
    for y, level in levels.items():
        chains: list[list[Box]] = []
        for box in sorted(level):
            if not chains or box[0] - chains[-1][-1][2] > _WIDEST_DASH_GAP:
                chains.append([])
            chains[-1].append(box)
        for chain in chains:
            if len(chain) >= _FEWEST_DASHES and chain[-1][2] - chain[0][0] > _LONGEST_DASH:
                yield chain[0][0], y, chain[-1][2], y


def _joined(patches: list[Box]) -> list[Box]:
    """Patches of one colour, joined where they lie side by side or in one another."""
    joined: list[Box] = []
    for patch in sorted(patches, key=lambda box: (round(box[1]), box[0])):
        if joined and touch(joined[-1], patch, TOLERANCE) and abs(joined[-1][1] - patch[1]) < 1:
            joined[-1] = enclosing([joined[-1], patch])
        # Word shades each line of a cell again, so what holds a patch is among the last few.
        elif not any(holds(box, patch) for box in joined[-20:]):
            joined.append(patch)
    return joined


def touch(a: Box, b: Box, slack: float) -> bool:
    return a[0] - slack <= b[2] and b[0] - slack <= a[2] and a[1] - slack <= b[3] and b[1] - slack <= a[3]


def holds(outer: Box, inner: Box, slack: float = 0) -> bool:
    left, top, right, bottom = outer
    return (
        left - slack <= inner[0]
        and top - slack <= inner[1]
        and inner[2] <= right + slack
        and inner[3] <= bottom + slack
    )
