"""From an area to its table: pdfplumber's cells between the drawn edges and the missing ones."""

from dataclasses import replace

from ...document import Box, Cell, Line, Place, Table
from ..lines import cell_lines
from ..page import Page
from ..page.characters import lightness
from ..page.content import Shape
from .area import Area, Compartment
from .cells import cells_between, dealt, merged, sides
from .edges import missing_edges
from .rules import holds

# Edges that were worked out meet exactly.
_EXACT = 0.01


def table_in(area: Area, page: Page) -> Table:
    grounds = [shape for shape in page.shapes if shape.filled and _is_ground(shape.box, area.box)]
    cells = {compartment.box: _cell(compartment, page, grounds) for compartment in _single_cells(area)}
    return Table(_rows(cells), Place(page.number, box=page.displayed(area.box)), ruled=area.ruled)


def _single_cells(area: Area) -> list[Compartment]:
    """The area parted into compartments of one cell each."""
    edges = missing_edges(area)
    parted = [compartment for compartment in area.compartments if any(_cuts(edge, compartment.box) for edge in edges)]
    if not parted:
        return area.compartments
    outlines = [side for compartment in parted for side in sides(compartment.box)]
    found = cells_between(merged({*edges, *outlines}, _EXACT), _EXACT)
    # Those between the parted compartments are there already.
    boxes = [box for box in found if any(holds(compartment.box, box, _EXACT) for compartment in parted)]
    contents = dealt((word for compartment in parted for word in compartment.words_without_leaders), boxes)
    whole = [compartment for compartment in area.compartments if compartment not in parted]
    return whole + [Compartment(box, words) for box, words in contents.items()]


def _cuts(edge: Box, box: Box) -> bool:
    return edge[0] < box[2] and box[0] < edge[2] and edge[1] < box[3] and box[1] < edge[3]


def _is_ground(box: Box, table: Box) -> bool:
    return box[3] - box[1] > 4 and box[2] - box[0] > 4 and _cuts(box, table)


def _shade(compartment: Compartment, grounds: list[Shape]) -> float:
    """Of the last fill that is drawn behind its first word."""
    for x, y in (word.centre for word in compartment.words[:1]):
        for ground in reversed(grounds):
            if ground.box[1] < y < ground.box[3] and ground.box[0] < x < ground.box[2]:
                return 255 - lightness(ground.colour)
    return 0


def _cell(compartment: Compartment, page: Page, grounds: list[Shape]) -> Cell:
    left, _, right, _ = box = compartment.box
    lines = cell_lines(compartment.strips, [word for word in compartment.words if word.turned], left, right)
    if len(lines) > 1:
        lines = tuple(_with_box(line, left, right, page) for line in lines)
    return Cell(
        lines,
        left,
        right,
        Place(page.number, box=page.displayed(box)),
        shade=_shade(compartment, grounds) if grounds else 0,
    )


def _with_box(line: Line, left: float, right: float, page: Page) -> Line:
    if line.baseline is None:
        return line
    return replace(line, box=page.displayed((left, line.baseline - line.size, right, line.baseline + 0.3 * line.size)))


def _rows(cells: dict[Box, Cell]) -> list[list[Cell]]:
    rows = []
    for top in sorted({round(box[1], 1) for box in cells}):
        boxes = sorted(box for box in cells if box[1] < top + 0.1 < box[3])
        if any(cells[box].text for box in boxes if box[1] > top - 0.1):
            rows.append([cells[box] for box in boxes])
    return rows
