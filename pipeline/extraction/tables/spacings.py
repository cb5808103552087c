"""Tables of the least spacings and distances of fasteners."""

import re

from ...document import Cell, Table, filled
from ...notation.fasteners import distance_in, face_in, fasteners_in, parse_spacing
from ...notation.notes import footnotes, note
from ...notation.quantities import DASHES, has_digit
from ..harvest import Harvest

# "(3 + cos α) d", "4d", "d"
_MULTIPLE_OF_D = re.compile(r"\d.*d\b|\dd|^d$")


def read_spacings(table: Table, harvest: Harvest) -> bool:
    """Distances across the top and fasteners down the side, or the other way round."""
    distances = sum(distance_in(cell.text) is not None for row in table.rows for cell in row)
    if distances < 2 or not fasteners_in(table.text + table.caption):
        return False
    headers: list[list[Cell]] = []
    section, found = "", False
    for row in table.rows:
        cells = filled(row)
        values = [cell for cell in cells[1:] if _MULTIPLE_OF_D.search(cell.text) and not distance_in(cell.text)]
        if not values:
            headers += [row] if _names_columns(cells) else []
            section = cells[0].text if face_in(cells[0].text) else section
            continue
        side = " ".join(cell.text for cell in cells if cell.left < values[0].left and cell not in values)
        section = side if face_in(side) else section
        # Under a distance, a figure that is no multiple of d must not go unnoticed either.
        odd = [cell for cell in cells if cell.left > values[0].left and cell not in values and has_digit(cell.text)]
        for cell in values + [c for c in odd if any(distance_in(_spanning(line, c)) for line in headers)]:
            above = [text for line in reversed(headers) if (text := _spanning(line, cell))]
            _add(table, cell, [side, *above, section], harvest)
            found = True
    return found


def _names_columns(cells: list[Cell]) -> bool:
    return len(cells) > 1 and not any(cell.text in DASHES for cell in cells) and len(cells[-1].text) < 70


def _spanning(row: list[Cell], cell: Cell) -> str:
    """The header above a cell. In a text file, an empty header cell continues a face named to its left."""
    own = " ".join(other.text for other in row if other.under(cell))
    left = [other.text for other in filled(row) if other.left < cell.left]
    return left[-1] if not own and left and face_in(left[-1]) and cell.place.page is None else own


def _add(table: Table, cell: Cell, labels: list[str], harvest: Harvest) -> None:
    distance = next(filter(None, map(distance_in, labels)), None)
    fasteners = next((found for text in [*labels, table.caption] if (found := fasteners_in(text))), [])
    face = face_in(*labels, table.caption, table.lead, *table.headings)
    formula = parse_spacing(cell.text)
    if not (distance and fasteners and face and formula):
        lacking = "formula" if not formula else "face of the panel" if not face else "fastener or distance"
        message = f"A spacing is held back: its {lacking} is not certain."
        harvest.hold("unreadable_row", message, table.cite(cell), "spacings")
        return
    remarks = note(*footnotes(table, labels[0], cell.text))
    harvest.add(*(formula.spacing(face, fastener, distance, table.cite(cell), remarks) for fastener in fasteners))
