"""What has rows and columns and is no table: charts, lists, formulas and running headers."""

import re
from itertools import groupby, pairwise

from ...document import Cell, Table, filled
from ..page import Page
from .area import Area
from .pieces import NUMBER
from .rules import Drawing, holds, touch

# "•", "(a)", "iv.", "3.1"
_LIST_MARK = re.compile(r"[^\w\s]|o|\(?\w{1,3}[.)]|\^\{.*\}|\d{1,2}(\.\d{1,2})*\.?")
# "(3)", "(A.2a)"
_EQUATION_NUMBER = re.compile(r"\([A-Z]?[\d.]+[a-z]?\)")
# "1,200", "−0.5", "40%"
_TICK = re.compile(r"[$€]?([-−]?\d[\d,. ]{0,15})%?")
_PLAIN_DIGITS = str.maketrans("−", "-", ",. ")
# The share of a page's height, at its top and bottom, in which running headers stand.
_MARGIN = 0.085
# How much line, in points, makes a drawing, and how far outside it a chart's labels stand.
_LEAST_INK, _LABEL_REACH = 60, 25


def is_lookalike(area: Area, table: Table, drawn: Drawing) -> bool:
    rows = [filled(row) for row in table.rows]
    if sum(len(row) > 1 for row in rows) < (1 if area.ruled or area.carries_on else 2):
        return True
    if _is_chart(area, table, drawn):
        return True
    if area.ruled or area.captioned or area.carries_on:
        return False
    return _is_list(rows) or _is_formula(rows) or not (area.framed or _holds_data(table))


def is_running_header(area: Area, table: Table, page: Page) -> bool:
    """A table may run on for a single row at the top of a page, but that has a number in it."""
    in_margin = area.box[3] < _MARGIN * page.height or area.box[1] > (1 - _MARGIN) * page.height
    return in_margin and not any(_has_number(row) for row in table.rows)


def _is_chart(area: Area, table: Table, drawn: Drawing) -> bool:
    """Tables have sketches and blank shaded cells too, but they have no scale, and rows of a label and a number."""
    cells = [cell for row in table.rows for cell in filled(row)]
    records = sum(bool(row[0].text) and _has_number(row[1:]) for row in table.rows)
    if area.ruled:
        used = sum(bool(compartment.words) for compartment in area.compartments) / len(area.compartments)
        return records < 3 and (used < 0.2 or (used < 0.5 and (_has_curves(area, drawn) or _has_bars(area, drawn))))
    ticks, numbers = _scale_ticks(table), sum(_has_number([cell]) for cell in cells)
    density = len(cells) / sum(map(len, table.rows))
    if area.captioned and (area.framed or records > 1):
        return ticks > numbers / 2 and _has_curves(area, drawn)
    if ticks > 0.75 * numbers and (density < 0.7 or ticks == len(cells)):
        return True
    regular = records > max(1, 0.6 * len(table.rows)) and density > 0.7
    if _has_bars(area, drawn):
        return not (regular and area.framed)
    if _has_curves(area, drawn):
        return not regular or bool(ticks) or not (area.framed or records > 3)
    return not regular and _has_curves(area, drawn, _LABEL_REACH)


def _has_number(cells: list[Cell]) -> bool:
    return any(NUMBER.fullmatch(cell.text) for cell in cells)


def _has_curves(area: Area, drawn: Drawing, reach: float = 0) -> bool:
    """A curve around the whole area is its frame."""
    curves = [curve for curve in drawn.curves if touch(curve, area.box, reach) and not holds(curve, area.box)]
    return sum(max(right - left, bottom - top) for left, top, right, bottom in curves) > _LEAST_INK


def _has_bars(area: Area, drawn: Drawing) -> bool:
    """Whether it has three patches of shading with no text on them."""
    patches = [patch for patch in drawn.shading if touch(patch, area.box, 0)]
    centres = [word.centre * 2 for word in area.words] if len(patches) > 2 else []
    return sum(not any(holds(patch, centre) for centre in centres) for patch in patches) > 2


def _scale_ticks(table: Table) -> int:
    """How many numbers could be the ticks of scales: they fall in even steps down a column, or rise along a row."""
    columns: dict[float, list[Cell]] = {}
    for cell in dict.fromkeys(cell for row in table.rows for cell in filled(row)):
        columns.setdefault(cell.left, []).append(cell)
    falling = sum(_even_run([cell.text for cell in reversed(column)]) for column in columns.values())
    return falling + max(_even_run([word for cell in row for word in cell.text.split()]) for row in table.rows[-3:])


def _even_run(texts: list[str]) -> int:
    """The length of the longest run of four or more numbers that rise in even steps."""
    found = [match[1] for text in texts if (match := _TICK.fullmatch(text))]
    # Without its separators a number is out by a power of ten, which the ticks of one scale share.
    values = [int(text.translate(_PLAIN_DIGITS)) for text in found]
    steps = groupby(after - before for before, after in pairwise(values))
    longest = max((len(list(run)) + 1 for step, run in steps if step > 0), default=0)
    return longest if longest > 3 else 0


def _is_list(rows: list[list[Cell]]) -> bool:
    parted = [row for row in rows if len(row) > 1]
    items = sum(
        len(row) == 2 and bool(_LIST_MARK.fullmatch(row[0].text)) and not _has_number(row[1:]) for row in parted
    )
    return items > 0.7 * len(parted)


def _is_formula(rows: list[list[Cell]]) -> bool:
    numbered = sum(bool(_EQUATION_NUMBER.fullmatch(row[-1].text)) and any("=" in c.text for c in row) for row in rows)
    torn = any(cell.text[0] == "=" or cell.text[-1] == "=" for row in rows for cell in row)
    return numbered > 0 or (torn and len({len(row) for row in rows}) > 1)


def _holds_data(table: Table) -> bool:
    """With no rule and no caption, it takes a bold header, three full columns or a column of figures."""
    rows = [filled(row) for row in table.rows]
    cells = list(dict.fromkeys(cell for row in rows for cell in row[1:]))
    figures = sum(_has_number([cell]) or (len(cell.text) < 40 and any(map(str.isdigit, cell.text))) for cell in cells)
    if figures > max(1, len(cells) / 4):
        return True
    headed = len(rows[0]) > 1 and all(cell.bold for cell in rows[0]) and not all(cell.bold for cell in rows[1])
    return len(rows) > 2 and (headed or sum(len(row) > 2 for row in rows) > max(2, 0.4 * len(rows)))
