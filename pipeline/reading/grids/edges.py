"""The edges that a table lacks, so that each cell of its grid has four."""

from collections.abc import Iterator
from itertools import pairwise

from ...document import Box
from ...notation.labels import is_symbol
from .area import Area, between
from .band import Band, Level, bands
from .columns import inner_edges
from .groups import Extent, groupings
from .headers import header_starts, is_header, widen_headers
from .rows import row_starts, starts_at_rules


def missing_edges(area: Area) -> list[Box]:
    # The header ends with the table's first compartment.
    body = min((compartment.box for compartment in area.compartments), key=lambda box: (box[1], box[0]))[3]
    heights = sorted({compartment.box[1] for compartment in area.compartments})
    edges: list[Box] = []
    for band in bands(area, inner_edges(area)):
        at_top = band.top == area.box[1]
        widen_headers(band, area.underlines, at_top)
        header = (at_top or band.bottom <= body) and band.bottom < area.box[3] and is_header(band)
        starts = header_starts(band) if header else _body_starts(band, area)
        rows = band.rows(starts)
        cuts = [between([e.piece for e in above], [e.piece for e in below], heights) for above, below in pairwise(rows)]
        heights += cuts
        ways = groupings(band, rows, at_top, not at_top and area.framed) if cuts and not header else []
        if len(ways) > 1:
            area.unclear.append((band.columns[0].left, ways[0][0][0], band.columns[0].right, ways[0][-1][1]))
        edges += [*_verticals(band, rows, cuts), *_horizontals(band, rows, cuts, header, ways[0] if ways else [])]
    return edges


def _body_starts(band: Band, area: Area) -> list[int]:
    heights = {compartment.box[1] for compartment in area.compartments}
    starts = row_starts(band, rules_part_rows=area.ruled or len(heights) > 3)
    if starts or not any(band.top < y < band.bottom for y in heights):
        return starts
    beside = [other for other in area.compartments if other.box[1::2] != (band.top, band.bottom)]
    return starts_at_rules(band, sorted(heights), [strip.baseline for other in beside for strip in other.strips])


def _verticals(band: Band, rows: list[Level], cuts: list[float]) -> Iterator[Box]:
    for row, (top, bottom) in zip(rows, pairwise([band.top, *cuts, band.bottom]), strict=True):
        for index, (before, column) in enumerate(pairwise(band.columns), 1):
            if before.right == column.left and not any(entry.first < index <= entry.last for entry in row):
                yield column.left, top, column.left, bottom


def _horizontals(band: Band, rows: list[Level], cuts: list[float], header: bool, groups: list[Extent]) -> Iterator[Box]:
    """A cut passes by the cells that go on into the next row. A cell over several columns is always closed."""
    whole = {n for n in range(len(band.columns)) if header or _holds_for_all_rows(band, n)} if cuts else set()
    for y, (above, below) in zip(cuts, pairwise(rows), strict=True):
        closed = {n for entry in above + below if entry.spans or entry.underlined for n in entry.columns}
        grouped = {0} if any(top < y < bottom for top, bottom in groups) else set()
        going_on = (whole | grouped | _wrapping_into(below, band.key)) - closed
        yield from ((column.left, y, column.right, y) for n, column in enumerate(band.columns) if n not in going_on)


def _holds_for_all_rows(band: Band, column: int) -> bool:
    """Whether a drawn cell holds one text for the rows beside it, and not the text of just one of them."""
    entries = band.entries(column)
    if not band.columns[column].drawn or len(band.columns) == 1 or not entries:
        return False
    first, *rest = entries
    # In a narrow column, even a list of names looks like one wrapped text.
    wraps = any(entry.ends_phrase for entry in rest) or 2 * len(entries) <= len(band.levels) + 1
    if not (wraps and all(entry.reads_on for entry in rest)):
        return False
    level = next(level for level in band.levels if first in level)
    if column < band.key or len(level) == 1:
        return True
    own_value = first.number or is_symbol(first.piece.canonical)
    return column != band.key and level is band.levels[0] and not own_value


def _wrapping_into(row: Level, key: int) -> set[int]:
    """The columns, left of the rows' own labels, whose text wraps from the row above into this one."""
    return {entry.first for entry in row if entry.first < key and entry.above not in row and entry.ends_phrase}
