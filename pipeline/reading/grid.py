"""Ruled tables: pdfplumber finds the cells, and the words of the page are dealt out to them."""

from collections.abc import Iterator
from typing import Any

from pdfplumber.table import cells_to_tables, edges_to_intersections, intersections_to_cells, merge_edges

from ..document import CAPTION, Box, Cell, Place, Table, enclosing
from .lines import cell_lines
from .page import Page, Word

_TOLERANCE = 3
Edge = dict[str, Any]


def ruled_tables(page: Page) -> tuple[list[tuple[Box, Table]], list[Word]]:
    """The tables with their boxes, and the words that are in none of them."""
    edges = merge_edges([_edge(rule) for rule in page.rules], _TOLERANCE, _TOLERANCE, _TOLERANCE, _TOLERANCE)
    edges = merge_edges([*edges, *_outer_rules(edges)], _TOLERANCE, _TOLERANCE, _TOLERANCE, _TOLERANCE)
    boxes: list[Any] = intersections_to_cells(edges_to_intersections(edges, _TOLERANCE, _TOLERANCE))
    boxes = [box for box in boxes if not _frames(box, boxes, page)]
    contents = _deal(page.words, boxes)
    cells = {
        box: Cell(cell_lines(words, box[0], box[2]), box[0], box[2], Place(page.number, box=page.displayed(box)))
        for box, words in contents.items()
    }
    # A table that touches its annex frame makes a cell of the space above it, where its caption stands.
    boxes = [box for box in boxes if not _holds_caption(cells[box], box, page)]
    tables = []
    taken: set[Word] = set()
    group: Any
    for group in cells_to_tables(boxes):
        if len({box[0] for box in group}) > 1 and any(cells[box].text for box in group):
            outline = enclosing(group)
            tables.append((outline, Table(_rows(group, cells), Place(page.number, box=page.displayed(outline)))))
            taken.update(word for box in group for word in contents[box])
    return tables, [word for word in page.words if word not in taken and not word.turned]


def _edge(rule: Box) -> Edge:
    left, top, right, bottom = rule
    return {
        "x0": left, "x1": right, "top": top, "bottom": bottom, "doctop": top, "width": right - left,
        "height": bottom - top, "orientation": "h" if top == bottom else "v",
    }  # fmt: skip


def _outer_rules(edges: list[Edge]) -> Iterator[Edge]:
    """The outline of each net of rules, since a table may lack its sides, or its top or bottom at a page break."""
    nets: list[list[Box]] = []
    for edge in edges:
        rule = (edge["x0"], edge["top"], edge["x1"], edge["bottom"])
        met = [net for net in nets if any(_touch(rule, other) for other in net)]
        nets = [net for net in nets if not any(net is other for other in met)]
        nets.append([rule, *(other for net in met for other in net)])
    for net in nets:
        if len(net) > 2:
            left, top, right, bottom = enclosing(net)
            sides = ((left, top, right, top), (left, bottom, right, bottom), (left, top, left, bottom))
            yield from map(_edge, (*sides, (right, top, right, bottom)))


def _touch(a: Box, b: Box) -> bool:
    slack = _TOLERANCE
    return a[0] - slack <= b[2] and b[0] - slack <= a[2] and a[1] - slack <= b[3] and b[1] - slack <= a[3]


def _frames(box: Box, boxes: list[Box], page: Page) -> bool:
    left, top, right, bottom = box
    if bottom - top > 0.45 * page.height and right - left > 0.7 * page.width:
        return True
    return bottom - top > 20 and any(
        other is not box and left <= other[0] and top <= other[1] and other[2] <= right and other[3] <= bottom
        for other in boxes
    )


def _holds_caption(cell: Cell, box: Box, page: Page) -> bool:
    return box[2] - box[0] > 0.6 * page.width and any(
        CAPTION.match(line.text) and not line.wrapped for line in cell.lines
    )


def _deal(words: list[Word], boxes: list[Box]) -> dict[Box, list[Word]]:
    contents: dict[Box, list[Word]] = {box: [] for box in boxes}
    bands: dict[int, list[Box]] = {}
    for box in boxes:
        for band in range(int(box[1] // 10), int(box[3] // 10) + 1):
            bands.setdefault(band, []).append(box)
    for word in words if boxes else ():
        x, y = word.centre
        for box in bands.get(int(y // 10), ()):
            if box[0] <= x < box[2] and box[1] <= y < box[3]:
                contents[box].append(word)
                break
    return contents


def _rows(group: list[Box], cells: dict[Box, Cell]) -> list[list[Cell]]:
    rows = []
    for top in sorted({box[1] for box in group}):
        boxes = sorted(box for box in group if box[1] <= top < box[3])
        if any(cells[box].text for box in boxes if box[1] == top):
            rows.append([cells[box] for box in boxes])
    return rows
