"""The labels or values that one cell holds, each of one or more lines."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from ..document import BULLET, Cell, Line, run_together
from ..notation.labels import identify, symbols_in
from ..notation.quantities import CONJUNCTION, NOT_ASSESSED, is_value, parse_quantity, run_on_values
from ..vocabulary import words

# Where a converter ran the lines of a label together: before a bullet, or before "in cross layers".
_RUN_ON = re.compile(rf"\s(?=[-–•] \S|{words('label.in_layers_of_one_direction')})")
# What is left over of "20 to" or "20, 30 or"
_UNFINISHED = re.compile(rf"{words('quantity.to')}|{CONJUNCTION}|[-–,±]")
# "Length" in "Width Length"
_CAPITALISED = re.compile(r"[A-ZÄÖÜ][a-zäöü]")
_BEFORE_CAPITALISED = re.compile(r" (?=[A-ZÄÖÜ][a-zäöü]{3})")
# "f_{m,k}", "(E_{0,mean} in MPa)"
_WORD_OR_BRACKET = re.compile(r"\(.*|\S+")


@dataclass(frozen=True)
class Item:
    lines: tuple[Line, ...]

    @property
    def text(self) -> str:
        return run_together(line.text for line in self.lines)

    def is_level_with(self, other: "Item") -> bool:
        """Whether one of its lines is level with the other's first; never in a text file."""
        first = other.lines[0]
        heights = [line.baseline for line in self.lines if line.baseline is not None]
        return any(abs(y - (first.baseline or 0)) < 0.45 * first.size for y in heights)


def label_items(cell: Cell) -> list[Item]:
    if len(cell.lines) == 1 and cell.lines[0].baseline is None:
        return [Item((Line(part),)) for part in _RUN_ON.split(cell.text)]
    return _items(cell, _continues_label)


def _items(cell: Cell, continues: Callable[[Item, Line], bool]) -> list[Item]:
    items: list[Item] = []
    for line in cell.lines:
        if items and continues(items[-1], line):
            items[-1] = Item((*items[-1].lines, line))
        else:
            items.append(Item((line,)))
    return items


def run_on_labels(text: str) -> list[Item]:
    """ "Width Length" as two labels, where each capitalised word that names a property starts one."""
    items: list[str] = []
    for part in _BEFORE_CAPITALISED.split(text):
        if items and not (identify(part) and identify(items[-1])):
            items[-1] += f" {part}"
        else:
            items.append(part)
    return [Item((Line(item),)) for item in items]


def _continues_label(item: Item, line: Line) -> bool:
    if BULLET.match(line.text):
        return False
    if _WORD_OR_BRACKET.fullmatch(line.text) and symbols_in(line.text) and not symbols_in(item.text):
        return True
    fresh = _CAPITALISED.match(line.text) and identify(line.text) and identify(item.text)
    return line.wrapped and not fresh


def value_items(cell: Cell) -> list[Item]:
    if len(cell.lines) == 1:
        return [Item((replace(cell.lines[0], marked=part),)) for part in run_on_values(cell.text)]
    return _items(cell, _continues_value)


def _continues_value(item: Item, line: Line) -> bool:
    quantity = parse_quantity(item.text)
    if quantity and _UNFINISHED.fullmatch(quantity.rest):
        return True
    return line.wrapped and not (is_statement(line.text) and is_statement(item.text))


def is_statement(text: str) -> bool:
    """Whether the text is a value, or says that there is none."""
    return is_value(text) or bool(NOT_ASSESSED.search(text))
