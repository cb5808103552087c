"""Text conversions: paragraphs, and tab, pipe and HTML tables."""

import re
from collections.abc import Iterator
from html.parser import HTMLParser

from ..document import BULLET, CAPTION, FOOTNOTE, Block, Cell, Document, Line, Paragraph, Place, Table
from .markup import lines_of

# No table has more. A line with more filled cells is read as a paragraph, so that the time stays linear in its length.
_MOST_COLUMNS = 200
# "## "
_HEADING = re.compile(r"#{1,6}\s+")
_FILLED_CELL = re.compile(r"[^\s|][^\t|]*")
# "|", and not "\|"
_PIPE = re.compile(r"(?<!\\)\|")


def read_text(text: str) -> Document:
    return Document(list(_blocks(text.split("\n"))))


def _blocks(lines: list[str]) -> Iterator[Block]:
    index = 0
    while index < len(lines):
        kind = _kind(lines[index])
        end = index + 1
        if (
            kind == "prose"
            and "\t" in lines[index]
            and "\t" not in lines[index].strip()
            and _kind("".join(lines[end : end + 1])) == "tab"
        ):
            kind = "tab"
        if kind == "html":
            end = next((n + 1 for n in range(index, len(lines)) if "</table>" in lines[n].lower()), end)
            yield from _HtmlTable(index).parse("\n".join(lines[index:end]))
        elif kind:
            while end < len(lines) and _continues(kind, lines[end - 1], lines[end]):
                end += 1
            yield from _prose(lines, index, end) if kind == "prose" else _table(lines, index, end, kind)
        index = end


def _kind(line: str) -> str | None:
    stripped = line.strip()
    if not stripped:
        return None
    if stripped.lower().startswith("<table"):
        return "html"
    if len(stripped) > _MOST_COLUMNS and len(_FILLED_CELL.findall(stripped)) > _MOST_COLUMNS:
        return "prose"
    if stripped.startswith("|") or stripped.count(" | ") > 3:
        return "pipe"
    return "tab" if "\t" in stripped else "prose"


def _continues(kind: str, previous: str, line: str) -> bool:
    if kind == "tab":
        return "\t" in line and ("\t" not in line.strip() or _kind(line) != "prose")
    if kind == "pipe" or _kind(line) != "prose":
        return _kind(line) == kind
    start = "".join(lines_of(line)[:1]).lstrip("\x0e")
    fresh = BULLET.match(start) or FOOTNOTE.match(start) or CAPTION.match(start) or _HEADING.match(start)
    return not fresh and not _HEADING.match(previous.strip())


def _prose(lines: list[str], start: int, end: int) -> Iterator[Paragraph]:
    source = " ".join(_HEADING.sub("", line.strip(), count=1) + "<br>" for line in lines[start:end])
    text = "\n".join(" ".join(Line(line).text.split()) for line in lines_of(source)).strip()
    if text:
        yield Paragraph(text, Place(line=start + 1))


def _table(lines: list[str], start: int, end: int, kind: str) -> Iterator[Table]:
    rows = []
    for number in range(start, end):
        line = lines[number]
        if _is_ruler(line) or not line.strip():
            continue
        texts = _PIPE.split(line.strip().removeprefix("|").removesuffix("|")) if kind == "pipe" else line.split("\t")
        kept = [(column, text) for column, text in enumerate(texts) if column < _MOST_COLUMNS or text.strip()]
        rows.append([_cell(text, column, column + 1, number + 1) for column, text in kept])
    if rows:
        yield Table(rows, Place(line=start + 1))


def _is_ruler(line: str) -> bool:
    """ "|---|:--:|", and the same with tabs"""
    return "--" in line and not "".join(line.split()).strip("|:-")


def _cell(source: str, left: int, right: int, line: int) -> Cell:
    return Cell(tuple(Line(text) for text in lines_of(source)), left, right, Place(line=line))


class _HtmlTable(HTMLParser):
    """A table that the converter wrote in HTML, to keep its merged cells."""

    def __init__(self, first_line: int) -> None:
        super().__init__()
        self.first_line = first_line
        self.rows: list[list[Cell]] = []
        self.reaching: list[tuple[int, Cell]] = []
        self.open: tuple[int, int, int] | None = None
        self.source = ""

    def parse(self, source: str) -> Iterator[Table]:
        self.feed(source)
        if rows := [sorted(row, key=lambda cell: cell.left) for row in self.rows if row]:
            yield Table(rows, Place(line=self.first_line + 1))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.rows.append([cell for last, cell in self.reaching if last >= len(self.rows)])
        elif tag in ("td", "th"):
            spans = {name: min(int(value), 99) for name, value in attrs if value and value.isdecimal()}
            self.open = (spans.get("colspan", 1), spans.get("rowspan", 1), self.first_line + self.getpos()[0])
            self.source = ""
        else:
            self.source += f"<{tag}>"

    def handle_data(self, data: str) -> None:
        self.source += data.replace("\n", " ")

    def handle_endtag(self, tag: str) -> None:
        if tag not in ("td", "th") or not self.open or not self.rows:
            self.source += f"</{tag}>"
            return
        (columns, rows, line), self.open = self.open, None
        left = 0
        while any(cell.left <= left < cell.right for cell in self.rows[-1]):
            left += 1
        cell = _cell(self.source, left, left + columns, line)
        self.rows[-1].append(cell)
        if rows > 1:
            self.reaching.append((len(self.rows) + rows - 2, cell))
