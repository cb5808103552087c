"""A page as tables and paragraphs, in reading order."""

import math
from collections.abc import Iterator, Sequence

from ..document import Block, Box, Table
from ..unclear_places import Doubt, Reason
from .grids.area import Area, Panel
from .grids.finder import table_in
from .grids.lookalikes import is_lookalike, is_running_header
from .grids.ruled import ruled_areas
from .grids.rules import Drawing, drawing
from .grids.unruled import OpenTable, is_body_of, unruled_areas, with_body
from .page import Page
from .panels import fold, panels
from .paragraphs import paragraphs
from .running_headers import as_furniture

_FOOTER_BLOCKS = 3
# The share of a page's height in which a table may go on, below a running header
_TOP_OF_PAGE = 0.2
# A block, with the height at which it starts.
_Placed = tuple[float, Block]


def page_blocks(page: Page, earlier: Sequence[Block] = ()) -> list[Block]:
    """`earlier` are the blocks of the pages before."""
    drawn = drawing(page)
    ruled = {area: table for area in ruled_areas(drawn.rules, page) if (table := _table(area, drawn, page))}
    taken = {word for area in ruled for word in area.words}
    words = [word for word in page.words if word not in taken and not word.turned]
    rules = drawn.row_rules([area.box for area in ruled])
    middle = fold(page, drawn.rules)
    open_table = _open_table(earlier, page)
    blocks: list[Block] = []
    for left, right in [(-math.inf, middle), (middle, math.inf)] if middle else [(-math.inf, math.inf)]:
        half = [word for word in words if left <= word.left < right]
        found = list(panels(half, rules, min(right, page.width))) or [Panel([], page.width)]
        for panel in found:
            own = {a: table for a, table in ruled.items() if left <= a.box[0] < right and _home(a.box, found) is panel}
            blocks += _panel_blocks(panel, own, rules, drawn, page, open_table)
    return blocks


def _open_table(earlier: Sequence[Block], page: Page) -> OpenTable | None:
    """Only a footer may stand below it on its page."""
    last = next((block for block in reversed(earlier[-_FOOTER_BLOCKS - 1 :]) if isinstance(block, Table)), None)
    if not last or last.ruled or last.place.page != page.number - 1:
        return None
    return OpenTable([(cell.left, cell.right) for cell in max(last.rows, key=len)], _TOP_OF_PAGE * page.height)


def _table(area: Area, drawn: Drawing, page: Page) -> Table | None:
    table = table_in(area, page)
    if is_lookalike(area, table, drawn):
        return None
    page.doubts += [Doubt(page.number, page.displayed(box), Reason.UNCLEAR_ROWS) for box in area.unclear]
    return table


def _home(table: Box, found: list[Panel]) -> Panel:
    """The panel that a ruled table is read in: that of the nearest line above it, or else the first."""
    above = [
        (strip.baseline, index)
        for index, panel in enumerate(found)
        for strip in panel.strips
        if strip.baseline < table[1] and strip.left < table[2] and table[0] < panel.edge
    ]
    return found[max(above)[1] if above else 0]


def _panel_blocks(
    panel: Panel, ruled: dict[Area, Table], rules: list[Box], drawn: Drawing, page: Page, open_table: OpenTable | None
) -> list[Block]:
    tables = dict(ruled)
    placed: list[_Placed] = []
    start = 0
    for run, area in unruled_areas(panel, rules, [area.box for area in ruled], open_table):
        header = next((other for other in ruled if other in tables and is_body_of(area, other)), None)
        whole = with_body(header, area) if header else area
        if table := _table(whole, drawn, page):
            tables = {other: found for other, found in tables.items() if other is not header} | {whole: table}
            placed += paragraphs(panel, range(start, run.start), page)
            start = run.stop
    placed += [*paragraphs(panel, range(start, len(panel.strips)), page), *_placed_tables(tables, page)]
    return [block for _, block in sorted(placed, key=lambda entry: entry[0])]


def _placed_tables(tables: dict[Area, Table], page: Page) -> Iterator[_Placed]:
    for area, table in tables.items():
        parts: list[Block] = [*as_furniture(table)] if is_running_header(area, table, page) else [table]
        yield from ((area.top_of_text, part) for part in parts)
