"""A row that a page break has cut in two, as word processors allow."""

from dataclasses import replace

from ..document import BULLET, FOOTNOTE, Cell, filled
from ..notation.labels import action_in, classes_in, identify, is_symbol, subordinate
from ..notation.quantities import is_value
from ..vocabulary import named, says


def with_row_mended(rows: list[list[Cell]], start: int) -> list[list[Cell]]:
    """The rows, with the one at `start`, which opens a page, added to the one before if it is the rest of that."""
    if not 0 < start < len(rows) or rows[start][0].place.page is None:
        return rows
    before, rest = rows[start - 1], rows[start]
    same_columns = len(before) == len(rest) > 1 and all(map(Cell.under, before, rest))
    if not same_columns or not _is_rest(before, rest, rows[start + 1 : start + 2]):
        return rows
    # A cell that spans several rows is in each of them.
    whole = {first: _joined(first, second) for first, second in zip(before, rest, strict=True)}
    whole |= {second: whole[first] for first, second in zip(before, rest, strict=True)}
    return [[whole.get(cell, cell) for cell in row] for index, row in enumerate(rows) if index != start]


def _joined(first: Cell, second: Cell) -> Cell:
    if not first.text:
        return second
    ending = tuple(replace(line, baseline=None, box=None, wrapped=True) for line in second.lines)
    return replace(first, lines=first.lines + ending, values=first.values + second.values)


def _is_rest(before: list[Cell], rest: list[Cell], following: list[list[Cell]]) -> bool:
    pairs = [(first, second) for first, second in zip(before, rest, strict=True) if second.text]
    opening = pairs[0][1]
    if BULLET.match(opening.text) or FOOTNOTE.match(opening.text):
        return False
    if any(is_value(first.text) and is_value(second.text) and not _ends_open(first) for first, second in pairs):
        return False
    if any(_ends_open(first) for first, _ in pairs):
        return True
    if len(filled(rest)) >= len(filled(before)) or any(is_value(cell.text) for cell in rest):
        return False
    reads_on = subordinate(opening.text) or opening.text[0] in "([" or is_symbol(opening.text)
    return reads_on or (any(is_value(cell.text) for cell in before) and not _is_heading(opening, following))


def _ends_open(cell: Cell) -> bool:
    return len(cell.text) > 2 and (says(cell.text, "clause.open_end") or cell.text[-1] in ",-(/=")


def _is_heading(cell: Cell, following: list[list[Cell]]) -> bool:
    text = cell.text
    has_items = any(subordinate(filled(row)[0].text) for row in following)
    is_known = identify(text) or action_in(text) or classes_in(text) or named(text, "heading.about")
    return cell.bold or has_items or bool(is_known) or says(text, "heading.ends_action")
