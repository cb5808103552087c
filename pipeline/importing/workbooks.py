"""The filled lines of a CSV file or a workbook, as text. Nothing larger than a list can be is taken into memory."""

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import islice
from xml.etree.ElementTree import ParseError

from cltbase.model.errors import CltbaseError

from ..document import printed
from ..reading.decode import decode
from ..reading.markup import tidy
from . import cells
from .headings import topics
from .results import MOST_LAYUPS, TOO_LONG
from .sheet_marks import Marks, column_index, marks_of

MOST_COLUMNS = 300
# Titles, headings and remarks come on top of the lay-ups.
_MOST_LINES = MOST_LAYUPS + 2_000
_MOST_CELLS = MOST_COLUMNS * _MOST_LINES
_MOST_UNPACKED_MB = 200
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGED = "the spreadsheet is damaged or has a password. Save it again as .xlsx or CSV."
_UNSEEN_MARKS = "Merged, hidden and struck-through cells are not seen in this format. If it has any, save it as .xlsx."
# Of separators that do equally well, the first is taken: commas and bars also stand within a cell.
_SEPARATORS = "\t;,|"
_NO_SEPARATOR = "\x1f"
_SAMPLE_LINES = 200
# "sep=;", which tells Excel the separator
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?\n')
# <c r="XFD1048576" t="s">, but not the empty <c r="A1" s="3"/>
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]{1,3})(\d+)["'][^<>]*(?<!/)>""")
# ="30-10-30", which keeps Excel from making a date of it, and [40, 20, 40] from a program
_WRAPPED = re.compile(r'="(.+)"|\[(.+,.+)\]')
# "4.00E-02"
_WITH_EXPONENT = re.compile(r"\d(?:[.,]\d+)?E[+-]\d\d?", re.I)
# "40-20-40 ¹⁾", "40*", "160 1)", "P160 (*)": a footnote's mark, after a number
_FOOTNOTE_MARK = re.compile(r"(?<=[\d)])(?: ?⁽?[⁰¹²³⁴⁵⁶⁷⁸⁹]+⁾?| ?\(?\*+\)?| ?[†‡]| \d\)| ?\[\d\])$")
_BLANKS = {"-", "–", "—", "--"}


@dataclass(frozen=True)
class Line:
    """`cells` ends with the last filled one."""

    number: int
    cells: tuple[str, ...]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def text(self) -> str:
        return " | ".join(self.filled)


@dataclass(frozen=True)
class Sheet:
    """`name` is None where the file has only one."""

    name: str | None
    lines: list[Line]
    marks: Marks = field(default_factory=Marks)


def column_letter(index: int) -> str:
    """A for 0, AA for 26."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def csv_sheet(content: bytes) -> Sheet:
    text = decode(content)
    if declared := _DECLARED_SEPARATOR.match(text):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _separator(text)
    return Sheet(None, _bounded(_lines(_split(text, separator)), _MOST_LINES))


def workbook_sheets(content: bytes) -> tuple[list[Sheet], list[str]]:
    """The sheets that show, and notes on what is not read."""
    import fastexcel

    sheets: list[Sheet] = []
    try:
        if content.startswith(_ZIP):
            _refuse_far_cells(content)
        book, marks = fastexcel.read_excel(content), marks_of(content)
        notes = [_UNSEEN_MARKS] if marks is None else []
        for name in book.sheet_names:
            loaded = book.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
            if loaded.visible != "visible":
                notes += [f"Sheet “{name}” is hidden, and left out."] if loaded.height else []
                continue
            margin = [None] * min((column.absolute_index for column in loaded.selected_columns), default=0)
            rows = ([*margin, *row] for row in loaded.to_polars().iter_rows())
            room = _MOST_LINES - sum(len(sheet.lines) for sheet in sheets)
            sheets.append(Sheet(name, _bounded(_lines(enumerate(rows, 1)), room), (marks or {}).get(name, Marks())))
    except (fastexcel.FastExcelError, zipfile.BadZipFile, zlib.error, EOFError, ParseError, KeyError, ValueError):
        raise CltbaseError(_DAMAGED) from None
    filled = [sheet for sheet in sheets if sheet.lines]
    return filled if len(filled) != 1 else [replace(filled[0], name=None)], notes


def _refuse_far_cells(content: bytes) -> None:
    """fastexcel allocates every cell up to the farthest filled one, and aborts the process when it cannot."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > _MOST_UNPACKED_MB * 2**20:
            raise CltbaseError(f"unpacked, it is over {_MOST_UNPACKED_MB} MB. Copy the list into a new workbook.")
        for name in (name for name in archive.namelist() if name.endswith(".xml")):
            columns = rows = 0
            for found in _FILLED_CELL.finditer(archive.read(name)):
                letters, row = found[1].decode(), int(found[2])
                columns, rows = max(columns, column_index(letters) + 1), max(rows, row)
                if columns * rows > _MOST_CELLS:
                    raise CltbaseError(
                        f"a sheet reaches to cell {letters}{row}, far beyond any list. Delete the stray cells, or copy "
                        "the list into a new workbook."
                    )


@lru_cache(maxsize=4096)
def _clean(cell: str) -> str:
    text = " ".join(printed(tidy(cell)).split()).removeprefix("'")
    text = _FOOTNOTE_MARK.sub("", text)
    text = (wrapped[1] or wrapped[2]) if (wrapped := _WRAPPED.fullmatch(text)) else text
    text = f"{float(text.replace(',', '.')):g}" if _WITH_EXPONENT.fullmatch(text) else text
    return "" if text in _BLANKS else text


def _lines(rows: Iterable[tuple[int, Sequence[str | None]]]) -> Iterator[Line]:
    for number, row in rows:
        if not any(row):
            continue
        if any(row[MOST_COLUMNS:]):
            raise CltbaseError(f"line {number} has over {MOST_COLUMNS} columns. Check that this is the file you meant.")
        texts = [_clean(cell) if cell else "" for cell in row[:MOST_COLUMNS]]
        while texts and not texts[-1]:
            texts.pop()
        if texts:
            yield Line(number, tuple(texts))


def _bounded(lines: Iterator[Line], most: int) -> list[Line]:
    taken = list(islice(lines, most + 1))
    if len(taken) > most:
        raise CltbaseError(TOO_LONG)
    return taken


def _split(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        for row in reader:
            if any(cell.count("\n") > 5 for cell in row):
                raise csv.Error("a quotation is not closed")
            yield reader.line_num, row
    except csv.Error as error:
        raise CltbaseError(f"line {reader.line_num} is not valid CSV ({error}). Check its quotation marks.") from None


def _separator(text: str) -> str:
    """Of those that split half the lines, the one that gives the most headings. Counting signs would not do."""
    head = "".join(islice(io.StringIO(text[:200_000].lstrip("\n")), _SAMPLE_LINES))

    def sample(separator: str) -> list[list[str]]:
        rows = csv.reader(io.StringIO(head[:100_000]), delimiter=separator, skipinitialspace=True)
        return [[_clean(cell) for cell in row[:MOST_COLUMNS]] for row in rows if "".join(row).strip()]

    def splits(separator: str) -> bool:
        rows = [row for row in sample(separator) if len(cells.numbers(" ".join(row))) > 2] or sample(separator)
        return 2 * sum(len(row) > 1 for row in rows) >= len(rows)

    def headings(separator: str) -> int:
        counts = (sum(bool(topics(cell)) for cell in row) for row in sample(separator))
        return max((count for count in counts if count > 1), default=0)

    best = max(filter(splits, _SEPARATORS), key=headings, default=_NO_SEPARATOR)
    if best == "," and not headings(best) and _has_decimal_commas([row[0] for row in sample(_NO_SEPARATOR)]):
        return _NO_SEPARATOR
    return best


def _has_decimal_commas(lines: list[str]) -> bool:
    """Whether lines such as "33,5-30-33,5" are one lay-up each. "100,40-20-40" could also be two cells."""
    with_comma = [line for line in lines if "," in line and len(cells.numbers(line)) > 2]
    if not with_comma or not all(map(cells.is_spelt, with_comma)):
        return False
    if any((layers := cells.numbers(line)) != layers[::-1] for line in with_comma):
        raise CltbaseError(
            f"in “{with_comma[0]}”, a comma may end a cell or be a decimal comma. Add a line of headings, such as "
            "designation;layers, or write decimal points."
        )
    return True
