"""pdfplumber, which turns edges into cells and cells into tables."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from pdfplumber.table import cells_to_tables, edges_to_intersections, intersections_to_cells, merge_edges

from ...document import Box
from ..page import Word

# Drawn rules that are nearer than this, in points, meet.
TOLERANCE = 3
_BAND_HEIGHT = 10


def merged(edges: Iterable[Box], tolerance: float = TOLERANCE) -> list[Box]:
    """The edges with those on one line joined."""
    joined = merge_edges([_edge(edge) for edge in edges], tolerance, tolerance, tolerance, tolerance)
    return [(edge["x0"], edge["top"], edge["x1"], edge["bottom"]) for edge in joined]


def cells_between(edges: Iterable[Box], tolerance: float = TOLERANCE) -> tuple[Box, ...]:
    return _cells(tuple(edges), tolerance)


@lru_cache(8)
def _cells(edges: tuple[Box, ...], tolerance: float) -> tuple[Any, ...]:
    """An annex's frame and title block are the same on every page."""
    return tuple(intersections_to_cells(edges_to_intersections(list(map(_edge, edges)), tolerance, tolerance)))


def adjoining(boxes: list[Any]) -> list[list[Box]]:
    """The groups of two or more cells that share corners."""
    groups: list[Any] = cells_to_tables(boxes)
    return groups


def _edge(edge: Box) -> dict[str, Any]:
    left, top, right, bottom = edge
    return {
        "x0": left,
        "x1": right,
        "top": top,
        "bottom": bottom,
        "doctop": top,
        "width": right - left,
        "height": bottom - top,
        "orientation": "h" if top == bottom else "v",
    }


def sides(box: Box) -> list[Box]:
    left, top, right, bottom = box
    return [
        (left, top, right, top),
        (left, bottom, right, bottom),
        (left, top, left, bottom),
        (right, top, right, bottom),
    ]


def dealt(words: Iterable[Word], boxes: Iterable[Box]) -> dict[Box, list[Word]]:
    """Each box with the words whose centre lies in it."""
    contents: dict[Box, list[Word]] = {box: [] for box in boxes}
    bands: dict[int, list[Box]] = {}
    for box in contents:
        for band in range(int(box[1] // _BAND_HEIGHT), int(box[3] // _BAND_HEIGHT) + 1):
            bands.setdefault(band, []).append(box)
    # Most of a page's words are far from its tables.
    top, bottom = min(bands, default=0) * _BAND_HEIGHT, (max(bands, default=0) + 1) * _BAND_HEIGHT
    for word in [word for word in words if top <= word.baseline <= bottom + word.size] if contents else ():
        x, y = word.centre
        for box in bands.get(int(y // _BAND_HEIGHT), ()):
            if box[0] <= x < box[2] and box[1] <= y < box[3]:
                contents[box].append(word)
                break
    return contents
