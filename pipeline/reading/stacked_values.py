"""Rows whose cells hold several labels and values, one below the other, as one row for each.

Lines that stand level in a PDF are rows already (see grids/rows.py). What is left must be paired by counting: cells
whose lines are out of step, and those of a text conversion. A row that cannot be paired with certainty stays whole.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ..document import Cell, Line, Table, enclosing, filled
from ..notation.labels import classes_in, elements_in, identify, is_headed, is_symbol, subordinate, symbols_in
from ..notation.quantities import NOT_ASSESSED, is_value, parse_quantity
from .stack_items import Item, is_statement, label_items, run_on_labels, value_items

# For one cell, the item that each of the new rows gets.
_Shares = dict[int, Item]


def unstacked(table: Table) -> Table:
    rows = _mended(table.rows)
    parted: list[list[Cell]] = []
    for index, row in enumerate(rows):
        merged = [cell for other in (*rows[max(index - 1, 0) : index], *rows[index + 1 : index + 2]) for cell in other]
        shares = _shares([cell for cell in filled(row) if cell not in merged])
        parted += _rows(row, shares) if shares else [row]
    return replace(table, rows=[_as_head(row, below) for row, below in pairwise([*parted, []])])


def _rows(row: list[Cell], shares: dict[Cell, _Shares]) -> Iterator[list[Cell]]:
    """A cell with no shares holds for all the rows, and stands in each."""
    for position in sorted({position for share in shares.values() for position in share}):
        yield [_part(cell, shares[cell].get(position)) if cell in shares else cell for cell in row]


def _as_head(row: list[Cell], below: list[Cell]) -> list[Cell]:
    """A unit or method that the labels under a head share says nothing about the head itself."""
    own, others = (
        [cell for cell in filled(row) if cell not in below],
        [cell for cell in filled(below) if cell not in row],
    )
    if len(own) != 1 or len(others) < 2 or not subordinate(others[0].text):
        return row
    return [replace(cell, lines=()) if cell.left > own[0].left and cell.text else cell for cell in row]


def _part(cell: Cell, item: Item | None) -> Cell:
    lines = item.lines if item else ()
    boxes = [line.box for line in lines if line.box]
    return replace(cell, lines=lines, place=replace(cell.place, box=enclosing(boxes)) if boxes else cell.place)


def _shares(cells: list[Cell]) -> dict[Cell, _Shares] | None:
    if len(cells) < 2 or not any(map(_may_be_stacked, cells)):
        return None
    values = {cell: value_items(cell) for cell in cells[1:]}
    values = {cell: items for cell, items in values.items() if any(is_statement(item.text) for item in items)}
    values = {cell: items for cell, items in values.items() if len(items) > 1} or values
    values = values or {cells[-1]: value_items(cells[-1])}
    headers = {cell: items.pop(0) for cell, items in values.items() if _starts_with_header(items)}
    before = cells[: cells.index(next(iter(values)))]
    if shares := _paired(cells, before, values):
        for cell, header in headers.items():
            shares.setdefault(cell, {})[-1 if 0 in shares.get(cell, ()) else 0] = header
    return shares


def _may_be_stacked(cell: Cell) -> bool:
    """A converter runs lines together. In a PDF, one line is one value, unless it has several equations."""
    return len(cell.lines) > 1 or not cell.place.page or cell.text.count("=") > 1


def _starts_with_header(items: list[Item]) -> bool:
    """ "Wall" or "C24", in the cell itself, above its values."""
    top = items[0].text
    return len(items) > 1 and len(top) < 30 and not is_value(top) and bool(elements_in(top) or classes_in(top))


def _paired(cells: list[Cell], before: list[Cell], values: dict[Cell, list[Item]]) -> dict[Cell, _Shares] | None:
    count = max(map(len, values.values()))
    stack, labels = _labels(before, count)
    named = sum(identify(label.text) is not None for label in labels)
    if len(labels) == 1:
        return _under_one_label(stack, values, cells[-1]) if count > 1 else None
    if count == 1 and named > 1 and all(NOT_ASSESSED.search(cell.text) for cell in values):
        return {stack: dict(enumerate(labels))}
    if not named and not (count > 1 and all(is_statement(item.text) for items in values.values() for item in items)):
        return None
    if count == 1 and named < 2:
        return None
    shares = {stack: dict(enumerate(labels))}
    for cell, items in values.items():
        if not (positions := _positions(labels, items)):
            return None
        shares[cell] = dict(zip(positions, items, strict=True))
    if is_symbol(stack.text):
        # Labels that could not be told apart stand above their symbols.
        shares |= {cell: {-1: Item(cell.lines)} for cell in before if cell is not stack and identify(cell.text)}
    valued = sorted({position for cell in values for position in shares[cell]})
    for cell in cells:
        if cell not in shares and (share := _beside(cell, labels, valued)):
            shares[cell] = share
    return shares


def _labels(cells: list[Cell], count: int) -> tuple[Cell, list[Item]]:
    """The cell with the most labels, and those labels. `count` is the number of values."""
    symbols = [cell for cell in cells if all(is_symbol(line.text) for line in cell.lines)]
    stack = max(cells, key=lambda cell: (cell not in symbols, _weight(label_items(cell))))
    labels = label_items(stack)
    if count == 1 and _is_one_phrase(labels):
        return stack, [Item(stack.lines)]
    if len(labels) > 1 or count == 1:
        return stack, labels
    if len(run_on := run_on_labels(stack.text)) == count:
        return stack, run_on
    # A converter ran the labels together, and only the symbols can be told apart.
    return next(((cell, _words(cell)) for cell in symbols if len(_words(cell)) == count), (stack, labels))


def _is_one_phrase(labels: list[Item]) -> bool:
    """Whether typed line breaks part one label: it reads on in lower case at most once, and else in brackets."""
    rest = [label.text for label in labels[1:] if not label.text.startswith("(")]
    return len(labels) > 1 and len(rest) < 2 and all(subordinate(text) and text[0].isalpha() for text in rest)


def _words(cell: Cell) -> list[Item]:
    return [Item((Line(word),)) for word in cell.text.split()]


def _weight(labels: list[Item]) -> tuple[int, int]:
    return sum(bool(identify(label.text) or subordinate(label.text)) for label in labels), len(labels)


def _under_one_label(label: Cell, values: dict[Cell, list[Item]], last: Cell) -> dict[Cell, _Shares] | None:
    """Several values of one property: each on a line of its own, or each with its symbol."""
    texts = [item.text for items in values.values() for item in items]
    quantities = [quantity for text in texts if is_value(text) and (quantity := parse_quantity(text))]
    measured = len(quantities) == len(texts) and all(quantity.units for quantity in quantities)
    if len(quantities) == len(texts) and all(quantity.symbol for quantity in quantities):
        apart = True
    elif any(len(cell.lines) < 2 for cell in values):
        apart = False
    elif identify(label.text) or subordinate(label.text):
        apart = all(is_value(text) or classes_in(text[:4]) for text in texts)
    else:
        apart = measured and last in values
    return {cell: dict(enumerate(items)) for cell, items in values.items()} if apart else None


def _positions(labels: list[Item], values: list[Item]) -> list[int] | None:
    """For each value, the index of its label; None if that is not certain."""
    if len(values) == len(labels):
        return list(range(len(labels)))
    under_one_head = all(subordinate(label.text) for label in labels[1:]) and not symbols_in(labels[0].text)
    if len(values) == len(labels) - 1 and under_one_head:
        return list(range(1, len(labels)))
    level = [index for value in values for index, label in enumerate(labels) if label.is_level_with(value)]
    if 0 in level and len(values) == len(labels) - 1 and is_headed([label.text for label in labels]):
        # The values may have been typed past the head, or the last label may have none.
        return None
    return level if len(set(level)) == len(level) == len(values) else None


def _beside(cell: Cell, labels: list[Item], valued: list[int]) -> _Shares | None:
    """The shares of a cell of symbols, units or methods; None if it holds for all the labels."""
    items = [Item((line,)) for line in cell.lines]
    if len(items) == 1 and is_symbol(cell.text) and len(_words(cell)) == len(valued):
        items = _words(cell)
    if len(items) > 1 and not any(line.wrapped and " " in line.text for line in cell.lines):
        for positions in (valued, range(len(labels))):
            if len(items) == len(positions):
                return dict(zip(positions, items, strict=True))
    level = [index for item in items for index, label in enumerate(labels) if label.is_level_with(item)]
    if all(is_symbol(item.text) for item in items) and len(set(level)) == len(level) == len(items):
        return dict(zip(level, items, strict=True))
    return None


def _mended(rows: list[list[Cell]]) -> list[list[Cell]]:
    """The rows, with those joined again that a converter tore in two, a line out of step."""
    mended: list[list[Cell]] = []
    for row in rows:
        if mended and _completes(upper := filled(mended[-1]), lower := filled(row)):
            joined = {upper[end]: _stacked(upper[end], lower[end]) for end in (0, -1)}
            mended[-1] = [joined.get(cell, cell) for cell in mended[-1]]
        else:
            mended.append(row)
    return mended


def _completes(upper: list[Cell], lower: list[Cell]) -> bool:
    if len(upper) < 2 or len(lower) < 2 or lower[0].place.page:
        return False
    if not (subordinate(lower[0].text) and is_value(upper[-1].text) and is_value(lower[-1].text)):
        return False
    alone = len(label_items(upper[0])) == len(value_items(upper[-1])) == 1
    return alone and len(label_items(lower[0])) == len(value_items(lower[-1])) + 1


def _stacked(upper: Cell, lower: Cell) -> Cell:
    return replace(upper, lines=tuple(Line(item.text) for cell in (upper, lower) for item in label_items(cell)))
