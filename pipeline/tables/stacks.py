"""Cells that hold several labels, beside cells that hold their values one below the other."""

import re
from dataclasses import dataclass

from ..document import BULLET, Cell, Line, run_together
from ..notation.labels import identify, subordinate, symbols_in
from ..notation.quantities import CONJUNCTION, NOT_ASSESSED, is_value, parse_quantity, run_on_values
from ..vocabulary import words

# Where a converter ran the lines of a label together: before a bullet, or before "in cross layers".
_RUN_ON = re.compile(rf"\s(?=[-–•] \S|{words('label.in_layers_of_one_direction')})")
# What is left over of "20 to" or "20, 30 or"
_UNFINISHED = re.compile(rf"{words('quantity.to')}|{CONJUNCTION}|[-–,±]")


@dataclass
class Item:
    lines: list[Line]

    @property
    def text(self) -> str:
        return run_together(line.text for line in self.lines)

    def distance(self, other: "Item") -> float:
        """From the other item's first line to the nearest of this one's, in lines; infinite in a text file."""
        first = other.lines[0]
        heights = [line.baseline for line in self.lines if line.baseline is not None]
        return min((abs(y - (first.baseline or 0)) / (first.size or 1) for y in heights), default=float("inf"))


def label_items(cell: Cell) -> list[Item]:
    if len(cell.lines) == 1 and cell.lines[0].baseline is None:
        return [Item([Line(part)]) for part in _RUN_ON.split(cell.text)]
    items: list[Item] = []
    for line in cell.lines:
        if items and _continues(items[-1], line):
            items[-1].lines.append(line)
        else:
            items.append(Item([line]))
    return items


def run_on_labels(text: str) -> list[Item]:
    """ "Width Length" as two labels, where each capitalised word that names a property starts one."""
    items: list[str] = []
    for part in re.split(r" (?=[A-ZÄÖÜ][a-zäöü]{3})", text):
        if items and not (identify(part) and identify(items[-1])):
            items[-1] += f" {part}"
        else:
            items.append(part)
    return [Item([Line(item)]) for item in items]


def _continues(item: Item, line: Line) -> bool:
    if BULLET.match(line.text):
        return False
    if re.fullmatch(r"\(.*|\S+", line.text) and symbols_in(line.text) and not symbols_in(item.text):
        return True
    fresh = re.match(r"[A-ZÄÖÜ][a-zäöü]", line.text) and identify(line.text) and identify(item.text)
    return line.wrapped and not fresh


def value_items(cell: Cell) -> list[Item]:
    if len(cell.lines) == 1:
        line = cell.lines[0]
        return [Item([Line(part, line.baseline, line.size)]) for part in run_on_values(line.text)]
    items: list[Item] = []
    for line in cell.lines:
        quantity = parse_quantity(items[-1].text) if items else None
        unfinished = quantity is not None and _UNFINISHED.fullmatch(quantity.rest)
        if items and (
            unfinished or (line.wrapped and not (_stands_alone(line.text) and _stands_alone(items[-1].text)))
        ):
            items[-1].lines.append(line)
        else:
            items.append(Item([line]))
    return items


def _stands_alone(text: str) -> bool:
    return is_value(text) or bool(NOT_ASSESSED.match(text))


def pair(labels: list[Item], values: list[Item]) -> list[int] | None:
    """For each value, the index of its label; None if that is not certain."""
    if len(values) == len(labels):
        return list(range(len(labels)))
    under_one_head = all(subordinate(item.text) for item in labels[1:]) and not symbols_in(labels[0].text)
    if len(values) == len(labels) - 1 and under_one_head:
        return list(range(1, len(labels)))
    nearest = [min(range(len(labels)), key=lambda index: labels[index].distance(value)) for value in values]
    level = all(labels[index].distance(value) < 0.45 for index, value in zip(nearest, values, strict=True))
    return nearest if level else None
