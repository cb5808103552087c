"""A value that stands for several columns of a table with no vertical rules, where no cell shows how far it reaches."""

from itertools import islice

from ...document import Cell, Table, filled
from ...notation.labels import classes_in, elements_in, species_in

# Texts whose ends or middles are nearer than this, in points, are aligned.
_ALIGNED = 1.5
_COMPARED = 20


def names_a_case(cell: Cell) -> bool:
    """ "C24", "Wall", "Pine" """
    return len(cell.text) < 60 and bool(classes_in(cell.text) or elements_in(cell.text) or species_in(cell.text))


def blank_cases(table: Table, header: list[Cell], row: list[Cell]) -> list[Cell]:
    """The headers of cases under which the row has nothing, not even a dash."""
    cases = [] if table.ruled else [cell for cell in header[1:] if names_a_case(cell)]
    return [case for case in cases if not any(map(case.under, filled(row)))] if len(cases) > 1 else []


def centred_over(table: Table, header: list[Cell], value: Cell) -> list[Cell]:
    """All cases, if a row's only value is in their middle and out of line with its own column. Else none."""
    cases = [cell for cell in header[1:] if names_a_case(cell)]
    others = (cell for row in table.rows for cell in filled(row) if cell is not value and cell.under(value))
    column = list(islice((cell for cell in others if cell not in header), _COMPARED))
    offsets = (abs(own - other) for cell in column for own, other in zip(_marks(value), _marks(cell), strict=True))
    if min(offsets, default=0) < _ALIGNED:
        return []
    first, last = _marks(cases[0])[1], _marks(cases[-1])[1]
    pitch = (last - first) / (len(cases) - 1)
    return cases if abs(_marks(value)[1] - (first + last) / 2) < 0.45 * pitch else []


def _marks(cell: Cell) -> tuple[float, float, float]:
    """The left end of its text, the middle and the right end."""
    line = cell.lines[0]
    return line.left, (line.left + line.right) / 2, line.right
