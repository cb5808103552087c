"""A sheet as its tables: each a heading of one or more lines, and the rows under it."""

from dataclasses import dataclass, field
from itertools import groupby

from ..vocabulary import term
from . import cells
from .headings import Heading, headings_of, is_label, topics
from .workbooks import Line, column_letter


@dataclass(frozen=True, eq=False)
class SheetColumn:
    """`cells` has one text for each row that holds a lay-up."""

    index: int
    heading: Heading
    cells: tuple[str, ...]

    @property
    def letter(self) -> str:
        return column_letter(self.index)

    @property
    def values(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def says(self, *wanted: str) -> bool:
        return not self.heading.topics.isdisjoint(wanted)

    def __str__(self) -> str:
        return f"{self.letter} “{self.heading}”" if self.heading.texts else self.letter


@dataclass
class Block:
    header: list[Line]
    rows: list[Line] = field(default_factory=list)

    @property
    def full_rows(self) -> list[Line]:
        return list(filter(holds_layers, self.rows))

    def columns(self) -> list[SheetColumn]:
        rows, width = self.full_rows, max(len(line.cells) for line in self.header + self.rows)
        headings = headings_of([line.cells for line in self.header], width)
        return [SheetColumn(i, heading, tuple(row.cell(i) for row in rows)) for i, heading in enumerate(headings)]


def is_sum(line: Line) -> bool:
    """The row that a spreadsheet adds under a table."""
    first, *rest = line.filled
    return term("layup_list.sum_row").fullmatch(first) is not None and all(map(cells.layer, rest))


def holds_layers(line: Line) -> bool:
    return (any(map(cells.is_spelt, line.cells)) or len(_boards(line)) > 2) and not is_sum(line)


def _boards(line: Line) -> list[float]:
    """The numbers that could be thicknesses. Angles and a numbering of the layers belong to a heading."""
    found = [layer.boards[0] for cell in line.filled if (layer := cells.layer(cell))]
    numbering = any(found[start : start + 3] == [1, 2, 3] for start in range(2))
    return [] if numbering else [board for board in found if board not in (0, 90)]


def blocks_of(lines: list[Line]) -> list[Block]:
    """Titles above the first heading are left out. Every other line is a heading or a row."""
    blocks: list[Block] = []
    full_lines = list(filter(holds_layers, lines))
    # A lone text in the first column is a title, unless the list has that column only.
    margin = min((_first_filled(line) for line in full_lines if len(line.filled) > 1), default=-1)
    for full, group in groupby(lines, holds_layers):
        run = list(group)
        start, end = (0, 0) if full else _header_in(run, blocks[-1].header if blocks else None, margin)
        if blocks:
            blocks[-1].rows += run[:start]
        if end or not blocks:
            blocks.append(Block(run[start:end]))
        blocks[-1].rows += run[end:]
    return blocks


def _first_filled(line: Line) -> int:
    return line.cells.index(line.filled[0])


def _labels(line: Line) -> int:
    """One "P1" is a designation. Several such cells are the labels of layers, unless thicknesses are among them."""
    count = sum(map(is_label, line.filled))
    return count if count > 2 and not _boards(line) else 0


def _score(line: Line) -> int:
    return sum(bool(topics(cell)) or bool(_labels(line) and is_label(cell)) for cell in line.filled)


def _header_in(run: list[Line], earlier: list[Line] | None, margin: int) -> tuple[int, int]:
    """Where a heading starts and ends among lines without layers. `earlier` is the heading that holds so far."""
    wide = [index for index, line in enumerate(run) if len(line.filled) > 1 and (_score(line) or _only_words(line))]
    named = [index for index, line in enumerate(run) if topics(line.text) and not _is_title(line, margin)]
    best = max(reversed(wide or named), key=lambda index: _score(run[index]), default=None)
    if best is None:
        return 0, 0
    # Further down, a remark or a faulty row must not pass for a new heading.
    if earlier is not None and not _labels(run[best]):
        needed = max(2, max(map(_score, earlier), default=0) / 2)
        if _score(run[best]) < needed and run[best].cells not in (line.cells for line in earlier):
            return 0, 0
    start, end = best, best + 1
    while start and _spans(run[start - 1], run[start], margin):
        start -= 1
    while end < len(run) and _continues(run[end], margin):
        end += 1
    return start, end


def _only_words(line: Line) -> bool:
    return not cells.numbers(line.text)


def _is_title(line: Line, margin: int) -> bool:
    only_a_unit = not Heading((line.text,)).parts
    return len(line.filled) == 1 and _first_filled(line) <= margin and not only_a_unit


def _spans(upper: Line, lower: Line, margin: int) -> bool:
    has_gaps = "" in lower.cells[max(margin, 0) :] or len(lower.cells) < len(upper.cells)
    needs_more = has_gaps or _labels(lower) or len(set(lower.filled)) < len(lower.filled)
    return (
        bool(needs_more and (_score(upper) or _only_words(upper)))
        and upper.number + 1 == lower.number
        and not _is_title(upper, margin)
    )


def _continues(line: Line, margin: int) -> bool:
    known = sum(bool(topics(cell)) or is_label(cell) for cell in line.filled)
    codes = len(line.filled) > 2 and _only_words(line)
    leaves_first_column = margin >= 0 and not line.cell(margin)
    return not _is_title(line, margin) and bool(_labels(line) or (leaves_first_column and (known or codes)))
