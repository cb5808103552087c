"""A workbook's sheet as its user sees it: with merged cells filled in, and without what is hidden or struck through."""

from collections.abc import Callable
from dataclasses import replace

from . import cells
from .results import listing
from .sheet_marks import Merged
from .workbooks import MOST_COLUMNS, Line, Sheet, csv_sheet, is_workbook, workbook_sheets

# Whether a line is one of the list's entries, and no heading or remark
IsEntry = Callable[[Line], bool]


def shown_sheets(content: bytes, is_entry: IsEntry) -> tuple[list[Sheet], list[str]]:
    """Of a workbook or a CSV file, with notes that name what is left out."""
    if not is_workbook(content):
        return [csv_sheet(content)], []
    sheets, notes = workbook_sheets(content)
    shown = [_as_shown(sheet, is_entry) for sheet in sheets]
    return [sheet for sheet, _ in shown], notes + [note for _, own in shown for note in own]


def _as_shown(sheet: Sheet, is_entry: IsEntry) -> tuple[Sheet, list[str]]:
    marks, where = sheet.marks, f" of sheet “{sheet.name}”" if sheet.name else ""
    lines, notes = _with_merged(sheet.lines, marks.merged, is_entry), []
    for numbers, reason in ((marks.hidden, "hidden"), (marks.struck, "struck through")):
        if left_out := {line.number: line for line in lines if line.number in numbers and is_entry(line)}:
            named = [f"{number} (“{line.filled[0][:40]}”)" for number, line in left_out.items()]
            notes.append(f"Lines{where} that are {reason}, and left out: {listing(named)}.")
            lines = [line for line in lines if line.number not in left_out]
    return replace(sheet, lines=lines), notes


def _with_merged(lines: list[Line], merged: list[Merged], is_entry: IsEntry) -> list[Line]:
    """Headings stay as they are, since a heading spans the empty cells beside and below it anyway."""
    by_number = {line.number: line for line in lines}
    with_own_values = {n for line in lines if merged and is_entry(line) for n, cell in enumerate(line.cells) if cell}
    for rows, columns in sorted(merged, key=lambda area: area.rows.start):
        first = by_number.get(rows.start)
        text = first.cell(columns.start) if first else ""
        if not first or not text:
            continue
        # A thickness holds for each layer's column that it spans. Any other text stands once in its row.
        further = [n for n in columns[1:MOST_COLUMNS] if n in with_own_values and _is_thickness(text)]
        if not is_entry(_filled(first, further, text)):
            continue
        for number in rows[: len(lines)]:
            if number in by_number:
                by_number[number] = _filled(by_number[number], [columns.start, *further], text)
    return list(by_number.values())


def _is_thickness(text: str) -> bool:
    layer = cells.layer(text)
    return layer is not None and layer.boards[0] > 9 and layer.boards[0] != 90


def _filled(line: Line, columns: list[int], text: str) -> Line:
    width = max([len(line.cells), *(n + 1 for n in columns)])
    return Line(line.number, tuple(text if n in columns else line.cell(n) for n in range(width)))
