"""What all table extractors ask of a grid: the header above a cell, and what a row holds."""

import re

from ...document import FOOTNOTE, Cell, filled
from ...vocabulary import words

# "BWR 1", "3.2", "–"
_ROW_NUMBER = re.compile(rf"(?:{words('table.basic_requirement')} ?)?[\d.]{{1,4}}|[-–—]")
# "Bending", "- parallel", "1. Actions"
_WORDS = re.compile(r"\W*(\d\. )?[^\W\d]")


def above(headers: list[list[Cell]], cell: Cell) -> str:
    """The texts of all the header rows in the cell's column."""
    return " ".join(dict.fromkeys(header.text for row in headers for header in filled(row) if header.under(cell)))


def content(row: list[Cell]) -> list[Cell]:
    """A row's filled cells, without the number of its basic requirement."""
    cells = filled(row)
    numbered = len(cells) > 1 and _ROW_NUMBER.fullmatch(cells[0].text) and _WORDS.match(cells[1].text)
    return cells[1:] if numbered else cells


def has_values(row: list[Cell]) -> bool:
    """False for a heading or a footnote."""
    cells = filled(row)
    return len(cells) > 1 and not FOOTNOTE.match(cells[0].text)
