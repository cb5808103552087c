"""A table as rows of texts, as `inspect` prints it."""

from ...document import Cell, Table, printed


def plain_grid(table: Table) -> list[list[str]]:
    """Every row with a text for each column. A merged cell's text stands in its first row and column."""
    lefts = sorted({round(cell.left) for row in table.rows for cell in row})
    seen: set[Cell] = set()
    grid = []
    for row in table.rows:
        texts = {round(cell.left): printed(cell.text) for cell in row if cell not in seen}
        grid.append([texts.get(left, "") for left in lefts])
        seen.update(row)
    return grid
