"""The entries of a table that names its properties across the top, and a case in each row."""

from collections.abc import Iterator
from itertools import takewhile

from cltbase.model.units import unit_in

from ...document import Cell, Table, filled, ids_in
from ...notation.labels import action_in, identify, symbols_in
from ...notation.quantities import DASHES, is_value, unmarked
from ...vocabulary import first_named, says
from .columns import above, content, has_values
from .labelled_value import Entry


def first_row_of_values(rows: list[list[Cell]]) -> int:
    """Its index in such a table, and 0 in any other."""
    start = next((n for n, row in enumerate(rows) if any(is_value(cell.text) for cell in row[1:])), 0)
    if not 0 < start < 5 or any(map(_names_its_property, rows[start:])):
        return 0
    labels = [above(rows[:start], cell) for cell in filled(rows[start])[1:]]
    known = [label for label in labels if identify(label) or "β" in label or says(label, "charring.rate")]
    several = len({identify(label) or label for label in known}) > 1
    return start if several or any(map(_has_symbol, known)) else 0


def _has_symbol(text: str) -> bool:
    return bool(symbols_in(text)) or "β" in text


def _names_its_property(row: list[Cell]) -> bool:
    cells = content(row)
    return len(cells) > 1 and (bool(identify(cells[0].text)) or any(_has_symbol(cell.text) for cell in cells))


def entries_across(table: Table, start: int) -> Iterator[Entry]:
    headers, rows = table.rows[:start], [row for row in table.rows[start:] if has_values(row)]
    for index, row in enumerate(rows):
        # A converter leaves a merged cell empty in all its rows but the first.
        first = next((earlier[0] for earlier in rows[index::-1] if earlier[0].text), row[0])
        row = [first, *row[1:]] if not is_value(first.text) and len(filled(row)) > 2 else row
        names = list(takewhile(lambda cell: not is_value(cell.text) and cell.text not in DASHES, filled(row)))
        if not names and len(rows) > 1:
            names = row[:1]
        case = f"{above(headers, names[0])}: {' '.join(cell.text for cell in names)}" if names else ""
        group = first_named(case.rpartition(": ")[2], "heading.just")
        for cell in (cell for cell in filled(row) if cell not in names):
            label = above(headers, cell)
            yield Entry(
                table,
                label,
                cell.text,
                table.cite(cell).also(ids_in(names)),
                header="" if group else case,
                unit=unit_in(unmarked(label)),
                action=action_in(table.caption or table.lead),
                group=group,
                several=len(rows) > 1 and not group,
            )
