"""What a workbook shows beside its values: merged cells, hidden rows and struck-through text. fastexcel gives none."""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring, iterparse

# "B3", "$B$3"
_CELL = re.compile(r"([A-Z]{1,3})\$?(\d+)")
# Without one of these, a sheet's file has nothing to tell.
_MARKED = re.compile(rb"mergeCell|hidden=.(?:1|true)|strike|\bht=.0(?:\.0+)?[\"']")
_OFF = ("0", "false", "none")
# Empty rows are repeated down to the sheet's end.
_MOST_REPEATS = 25_000


class Merged(NamedTuple):
    """Rows count from 1, and columns from 0."""

    rows: range
    columns: range


@dataclass
class Marks:
    merged: list[Merged] = field(default_factory=list)
    hidden: set[int] = field(default_factory=set)
    struck: set[int] = field(default_factory=set)


def column_index(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def marks_of(content: bytes) -> dict[str, Marks] | None:
    """By the sheet's name. None for a workbook that is neither .xlsx nor .ods."""
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return None
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "xl/workbook.xml" in archive.namelist():
            return dict(_excel(archive))
        return dict(_open_document(archive)) if "content.xml" in archive.namelist() else None


def _attribute(element: Element, name: str) -> str:
    """Whatever its namespace."""
    return next((value for key, value in element.items() if key.rpartition("}")[2] == name), "")


def _part(archive: zipfile.ZipFile, name: str) -> Element:
    return fromstring(archive.read(name)) if name in archive.namelist() else Element("missing")


def _has_strike(element: Element) -> bool:
    return any(strike.get("val", "1") not in _OFF for strike in element.iterfind(".//{*}strike"))


def _excel(archive: zipfile.ZipFile) -> Iterator[tuple[str, Marks]]:
    styles = _part(archive, "xl/styles.xml")
    fonts = {str(index) for index, font in enumerate(styles.iterfind("{*}fonts/{*}font")) if _has_strike(font)}
    struck_styles = {
        str(n) for n, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if style.get("fontId") in fonts
    }
    struck_texts = {str(n) for n, text in enumerate(_part(archive, "xl/sharedStrings.xml")) if _has_strike(text)}
    files = {link.get("Id"): link.get("Target", "") for link in _part(archive, "xl/_rels/workbook.xml.rels")}
    for sheet in _part(archive, "xl/workbook.xml").iterfind("{*}sheets/{*}sheet"):
        path = files.get(_attribute(sheet, "id"), "")
        xml = archive.read(path[1:] if path.startswith("/") else f"xl/{path}")
        is_marked = struck_styles or struck_texts or _MARKED.search(xml)
        marks = _excel_sheet(xml, struck_styles, struck_texts) if is_marked else Marks()
        yield sheet.get("name", ""), marks


def _excel_sheet(xml: bytes, struck_styles: set[str], struck_texts: set[str]) -> Marks:
    def is_struck(cell: Element) -> bool:
        shared = cell.get("t") == "s" and cell.findtext("{*}v") in struck_texts
        return len(cell) > 0 and (cell.get("s") in struck_styles or shared or _has_strike(cell))

    marks, number = Marks(), 0
    for _, element in iterparse(io.BytesIO(xml)):
        tag = element.tag.rpartition("}")[2]
        if tag == "row":
            number = int(element.get("r", number + 1))
            if element.get("hidden", "0") not in _OFF or float(element.get("ht", 1)) == 0:
                marks.hidden.add(number)
            if any(map(is_struck, element)):
                marks.struck.add(number)
            element.clear()
        elif tag == "mergeCell" and len(corners := _CELL.findall(element.get("ref", ""))) == 2:
            (left, top), (right, bottom) = corners
            columns = range(column_index(left), column_index(right) + 1)
            marks.merged.append(Merged(range(int(top), int(bottom) + 1), columns))
    return marks


def _open_document(archive: zipfile.ZipFile) -> Iterator[tuple[str, Marks]]:
    content = _part(archive, "content.xml")
    styles = [*content.iterfind(".//{*}style"), *_part(archive, "styles.xml").iterfind(".//{*}style")]
    struck = {
        _attribute(style, "name")
        for style in styles
        if any(_attribute(part, "text-line-through-style") not in ("", "none") for part in style)
    }
    for table in content.iterfind(".//{*}table"):
        marks, number = Marks(), 1
        for row in table.iterfind(".//{*}table-row"):
            repeats = int(_attribute(row, "number-rows-repeated") or 1)
            numbers = range(number, number + min(repeats, _MOST_REPEATS))
            if _attribute(row, "visibility") in ("collapse", "filter"):
                marks.hidden.update(numbers)
            if any(_attribute(part, "style-name") in struck for cell in row if len(cell) for part in cell.iter()):
                marks.struck.update(numbers)
            marks.merged += _spans(row, number)
            number += repeats
        yield _attribute(table, "name"), marks


def _spans(row: Element, number: int) -> Iterator[Merged]:
    index = 0
    for cell in row:
        down, across = (int(_attribute(cell, f"number-{way}-spanned") or 1) for way in ("rows", "columns"))
        if down * across > 1:
            yield Merged(range(number, number + down), range(index, index + across))
        index += int(_attribute(cell, "number-columns-repeated") or 1)
