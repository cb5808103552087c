"""One value of a table, and how a cell of stacked values becomes several."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from cltbase.model.tables import Citation
from cltbase.model.units import unit_in

from ..document import Cell, Line, Table
from ..notation.labels import action_in, classes_in, elements_in, identify, subordinate, symbols_in
from ..notation.quantities import NOT_ASSESSED, is_value, unmarked
from .stacks import Item, label_items, pair, run_on_labels, value_items


@dataclass(frozen=True)
class Entry:
    """One value. `parent` is the heading that its label reads on from, and `header` stands above its column.

    `several` says that its row has values in other columns too. `part` counts the page breaks before it.
    """

    table: Table
    label: str
    value: str
    source: Citation
    parent: str = ""
    header: str = ""
    unit: str | None = None
    action: str | None = None
    group: str | None = None
    section: str = ""
    several: bool = False
    part: int = 0

    @property
    def head(self) -> str:
        """The parent, where the label does read on from it."""
        return self.parent if subordinate(self.label) else ""

    @property
    def in_row_of_a_case(self) -> bool:
        """Where the properties stand across the top, the header is the row's case, as in "Member width: b ≤ 20"."""
        return ":" in self.header


def is_symbol_cell(cell: Cell) -> bool:
    texts = [unmarked(line.text) for line in cell.lines]
    return all(
        re.fullmatch(r"[^\W\d]{1,2}|([^\W\d]{1,2}_\{[^}]*\} ?)+", text)
        or (len(text) < 14 and symbols_in(text) and not is_value(text))
        for text in texts
    )


def unstack(entry: Entry, labels: list[Cell], units: list[Cell], cell: Cell) -> Iterator[Entry]:
    """An entry for each value in `cell`, with its share of the row's label and unit cells."""
    stack = max(labels, key=lambda label: 0 if is_symbol_cell(label) else len(label_items(label)))
    items, values = label_items(stack), value_items(cell)
    top = values[0].text
    if len(values) > 1 and len(top) < 30 and not is_value(top) and (elements_in(top) or classes_in(top)):
        # The column's header stands in the cell itself, above the values.
        entry, values = replace(entry, header=top), values[1:]
    if len(items) == 1 < len(values):
        symbols = [label.text.split() for label in labels if is_symbol_cell(label) and len(label.lines) == 1]
        if symbols and len(symbols[0]) == len(values):
            # A converter ran the labels together, and only the symbols can be told apart.
            items, labels = [Item([Line(symbol)]) for symbol in symbols[0]], [stack]
        elif len(parts := run_on_labels(stack.text)) == len(values):
            items = parts

    named = sum(identify(item.text) is not None for item in items)
    if len(values) == 1 and named > 1 and NOT_ASSESSED.search(cell.text):
        values *= len(items)
    pairs = pair(items, values) if len(items) > 1 and (len(values) > 1 or named > 1) else None
    if pairs is None:
        apart = len(items) == 1 and all(is_value(item.text) or classes_in(item.text[:4]) for item in values)
        items, values = [Item(list(stack.lines))], values if apart else [Item(list(cell.lines))]
        pairs = [0] * len(values)

    for position, (index, value) in enumerate(zip(pairs, values, strict=True)):
        texts = [items[index].text if c is stack else _share(c, values, position, items[index]) for c in labels]
        label = " ".join(text for text in texts if text)
        heads = [item.text for item in items[:index] if not subordinate(item.text)]
        parent = heads[-1] if heads else entry.parent
        hints = [*(_share(c, values, position, None) for c in units), label, entry.header, parent * subordinate(label)]
        yield replace(
            entry,
            label=label,
            value=value.text,
            parent=parent,
            unit=next((unit for text in hints if (unit := unit_in(unmarked(text)))), entry.unit),
            action=next((a for head in reversed(heads) if not identify(head) and (a := action_in(head))), entry.action),
            source=replace(entry.source, text=cell.place.cite(value.text).text),
        )


def _share(cell: Cell, values: list[Item], position: int, label: Item | None) -> str:
    """The part of a neighbouring cell that belongs to one value of a stack."""
    if len(values) == 1 or (label and not is_symbol_cell(cell)):
        return cell.text
    if len(cell.lines) == len(values):
        return cell.lines[position].text
    if len(cell.lines) == 1 and not label:
        return cell.text
    return " ".join(line.text for line in cell.lines if (label or values[position]).distance(Item([line])) < 0.45)
