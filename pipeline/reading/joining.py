"""Tables made whole for the extractors: with their footnotes, and with their parts on later pages."""

import re
from dataclasses import replace
from difflib import SequenceMatcher
from functools import cache

from ..document import FOOTNOTE, Block, Cell, Paragraph, Table, filled
from ..notation.quantities import is_value
from ..vocabulary import says, term
from .captions import ANNEX_MARK, HEADING, PAGE_MARK
from .split_rows import with_row_mended

# The space before the second mark in "1) Mean value 2) Least value"
_NEXT_FOOTNOTE = re.compile(r"\n|\s(?=\^\{\(?\w\)\} ?[A-Za-z]|\d\) [A-Z])")
# "a) Walls", "These values apply:"
_ITEM_OR_SENTENCE = re.compile(r"[a-z]\) |.*[.:]$")


def join_tables(blocks: list[Block]) -> list[Block]:
    """The blocks with each table's continuations and footnotes added to it."""
    joined: list[Block] = []
    last: Table | None = None
    between: list[Paragraph] = []
    for block in blocks:
        if isinstance(block, Paragraph):
            joined.append(block)
            between.append(block)
            if last and len(between) < 25:
                _add_notes(last, block.text)
            continue
        if last and _continues(last, block, between):
            last.breaks.append(len(last.rows))
            last.rows.extend(_in_columns_of(last, block)[_repeated_rows(last, block) :])
            last.rows = with_row_mended(last.rows, last.breaks[-1])
        else:
            last = replace(block, rows=list(block.rows), notes={}, breaks=[])
            joined.append(last)
        between = []
        for row in block.rows:
            for cell in filled(row)[:1]:
                _add_notes(last, cell.text)
    return joined


def _add_notes(table: Table, text: str) -> None:
    unfinished = [mark for mark, note in list(table.notes.items())[-1:] if note.endswith((";", ","))]
    mark = unfinished[0] if unfinished else None
    for part in _NEXT_FOOTNOTE.split(text) if mark or FOOTNOTE.match(text) else ():
        if match := FOOTNOTE.match(part):
            mark = match[1] or match[2]
            mark = None if mark in table.notes else mark
        if mark:
            table.notes[mark] = f"{table.notes.get(mark, '')} {part[match.end() if match else 0 :]}".strip()


def _letters(row: list[Cell]) -> str:
    return "".join(filter(str.isalnum, "".join(cell.text for cell in row))).lower()


def _own_header(table: Table, part: Table) -> bool:
    """Whether the part opens with a header other than the table's, allowing for a converter's misreadings."""
    first = filled(part.rows[0])
    if len(first) < 2 or not any(term("page.column_header").fullmatch(cell.text) for cell in first):
        return False
    return all(SequenceMatcher(None, _letters(row)[:30], _letters(first)[:30]).ratio() < 0.85 for row in table.rows[:2])


def _repeated_rows(table: Table, part: Table) -> int:
    pairs = enumerate(zip(table.rows, part.rows, strict=False))
    return next((n for n, (a, b) in pairs if _letters(a) != _letters(b)), min(len(table.rows), len(part.rows)))


def _is_beside(table: Table, part: Table) -> bool:
    """Whether the part stands in the page's next column, or on the other half of its sheet."""
    before, after = table.rows[-1][-1], part.rows[0][0]
    return part.place.page is not None and before.place.page == part.place.page and before.right < after.left


def _width(row: list[Cell]) -> float:
    return row[-1].right - row[0].left


def _in_columns_of(table: Table, part: Table) -> list[list[Cell]]:
    """The part's rows, moved under the table's columns. With no rules, it knows nothing of a column that is blank."""
    columns, own_columns = max(table.rows, key=len), max(part.rows, key=len)
    shift = table.rows[-1][0].left - part.rows[0][0].left if _is_beside(table, part) else 0

    def columns_of(cell: Cell) -> list[Cell]:
        if len(own_columns) == len(columns):
            return [column for column, own in zip(columns, own_columns, strict=True) if own.under(cell)]
        met = _columns_met(cell, columns, shift)
        return met if len(met) == 1 else []

    @cache
    def moved(cell: Cell) -> Cell:
        if not part.ruled and (met := columns_of(cell)):
            return replace(cell, left=met[0].left, right=met[-1].right)
        return replace(cell, left=cell.left + shift, right=cell.right + shift)

    is_narrower = not part.ruled and len(own_columns) <= len(columns)
    return [list(map(moved, row)) for row in part.rows] if shift or is_narrower else part.rows


def _keeps_to_columns(table: Table, part: Table) -> bool:
    """With no rules, a part is only as wide as its text. It must have the table's columns, or its texts lie in them."""
    columns, own_columns = max(table.rows, key=len), max(part.rows, key=len)
    if len(own_columns) == len(columns) and abs(own_columns[0].left - columns[0].left) < 3:
        return True
    rows = [[_columns_met(cell, columns) for cell in cells] for cells in map(filled, part.rows) if len(cells) > 1]
    return all(all(len(own) == 1 for own in row) and len({own[0] for own in row}) == len(row) for row in rows)


def _columns_met(cell: Cell, columns: list[Cell], shift: float = 0) -> list[Cell]:
    ends = [x + shift for line in cell.lines for x in (line.left, line.right)]
    return [column for column in columns if ends and column.left < max(ends) and min(ends) < column.right]


def _continues(table: Table, part: Table, between: list[Paragraph]) -> bool:
    if part.caption:
        return part.name == table.name and says(part.caption, "page.continued")
    if _own_header(table, part):
        return False
    prose = [p.text for p in between if not p.furniture and not FOOTNOTE.match(p.text)]
    if any(HEADING.fullmatch(text) or len(text) > 90 or _ITEM_OR_SENTENCE.match(text) for text in prose):
        return False
    before, after = table.rows[-1], part.rows[0]
    if part.place.page is None:
        return any(p.furniture or PAGE_MARK.match(p.text) or ANNEX_MARK.fullmatch(p.text) for p in between)
    if _is_beside(table, part):
        alike = len(before) == len(after) and (not part.ruled or abs(_width(before) - _width(after)) < 3)
        # A part with a header of its own can be read without the other.
        return alike and not prose and any(is_value(cell.text) for cell in after)
    aligned = abs(before[0].left - after[0].left) < 25 and abs(before[-1].right - after[-1].right) < 25
    aligned = aligned or (not part.ruled and _keeps_to_columns(table, part))
    old, new = ({cell.left for row in rows for cell in row[1:]} for rows in (table.rows, part.rows))
    if len(after) == 1 and old and new and all(abs(a - b) > 10 for a in old for b in new):
        # A title, above other columns
        return False
    opens_page = not any(p.place.page == part.place.page and not p.furniture for p in between)
    return part.place.page != before[-1].place.page and opens_page and (aligned or _repeated_rows(table, part) > 0)
