"""The edges that a table lacks, so that each cell of its grid has four."""

from collections.abc import Iterator
from itertools import pairwise

from ...document import Box
from ...notation.labels import is_symbol
from .area import Area, between
from .band import Band, Level, bands
from .columns import inner_edges
from .pieces import starts_small
from .rows import is_header, key_column, row_starts, starts_at_rules


def missing_edges(area: Area) -> list[Box]:
    _, top, _, bottom = area.box
    rules_part_rows = area.ruled or len({compartment.box[1] for compartment in area.compartments}) > 3
    body = _body_top(area)
    edges: list[Box] = []
    heights = sorted({compartment.box[1] for compartment in area.compartments})
    for band in bands(area, inner_edges(area)):
        heads_table = (band.top == top or band.bottom <= body) and band.bottom < bottom
        starts = row_starts(band, heads_table, rules_part_rows)
        header = heads_table and is_header(band)
        if not starts and not header and any(band.top < y < band.bottom for y in heights):
            beside = [c for c in area.compartments if (c.box[1], c.box[3]) != (band.top, band.bottom)]
            starts = starts_at_rules(band, heights, [strip.baseline for c in beside for strip in c.strips])
        edges += _edges(band, starts, header, heights)
    return edges


def _body_top(area: Area) -> float:
    """The rule under the header: the first one that crosses the whole table."""
    boxes = [compartment.box for compartment in area.compartments]
    return min(boxes, key=lambda box: (box[1], box[0]))[3]


def _edges(band: Band, starts: list[int], header: bool, known: list[float]) -> Iterator[Box]:
    levels = band.levels
    rows = [[entry for level in levels[a:b] for entry in level] for a, b in pairwise([0, *starts, len(levels)])]
    cuts = [between([e.piece for e in above], [e.piece for e in below], known) for above, below in pairwise(rows)]
    known += cuts
    heights = [band.top, *cuts, band.bottom]
    for row, (top, bottom) in zip(rows, pairwise(heights), strict=True):
        for index, (before, column) in enumerate(pairwise(band.columns), 1):
            if before.right == column.left and not any(entry.first < index <= entry.last for entry in row):
                yield column.left, top, column.left, bottom
    key = key_column(band)
    whole = {index for index in range(len(band.columns)) if _holds_for_all_rows(band, index)}
    for y, (above, below) in zip(cuts, pairwise(rows), strict=True):
        spanned = {n for e in above + below if e.spans or e.underlined for n in e.columns}
        joined = set(range(len(band.columns))) if header else whole | _wrapping_into(below, key)
        for index, column in enumerate(band.columns):
            if index in spanned or index not in joined:
                yield column.left, y, column.right, y


def _holds_for_all_rows(band: Band, column: int) -> bool:
    """Whether a drawn cell holds one text, and not one for each of the rows beside it."""
    entries = band.entries(column)
    if not band.columns[column].drawn or not entries or not all(entry.reads_on for entry in entries[1:]):
        return False
    if len(band.columns) == 1:
        return False
    if entries[0].number or is_symbol(entries[0].piece.line().text):
        return any(level == entries[:1] for level in band.levels) or column == 0
    return len(entries) < len(band.levels) or any(starts_small(entry.piece) for entry in entries[1:])


def _wrapping_into(row: Level, key: int) -> set[int]:
    """The columns, left of the rows' own labels, whose text wraps from the row above into this one."""
    return {
        entry.first
        for entry in row
        if entry.first < key and entry.above not in row and entry.ends_phrase and not entry.number
    }
