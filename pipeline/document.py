"""What both readers produce, and all that the extractors see.

Text is canonical: subscripts are `_{...}`, superscripts and footnote marks are `^{...}`, and the powers in units are
² and ³. Horizontal positions are points in a PDF and column numbers in a text file.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from cltbase.model.tables import Citation

from .unclear_places import Doubt
from .vocabulary import words

Box = tuple[float, float, float, float]
BOLD_ON, BOLD_OFF = "\x0e", "\x0f"

# "Table A.3.2", "Tabelle 3a", "Table ES-1"
CAPTION = re.compile(rf"{words('page.table')} ?(?:[A-Z]{{1,3}}[.-]? ?)?\d+(?:[.-]\d+)*[a-z]?\b")
# "- ", "•Spruce"
BULLET = re.compile(r"[-–—−•·▪]\s+(?=\S)|[–•▪](?=[^\W\d])")
# "1) ", "^{a)}", "- 2) ", "(1) ", "*) "
FOOTNOTE = re.compile(r"(?:- )?(?:\^\{\(?(\d{1,2}|[a-z]|\*+)\)?\}|\(?(\d{1,2}|\*+)\)(?!\d))\s*")
# "^{1)}" and "_{m,k}"
_SUPERSCRIPT, _SUBSCRIPT = re.compile(r"\^\{([^{}]*)\}"), re.compile(r"_\{([^{}]*)\}")
# The end of the line in "cross-⏎laminated", and not in "two-⏎and three-layer"
_BREAK_IN_WORD = re.compile(rf"(?<=\w-)\n(?!{words('page.conjunction')} )")
_RAISED = str.maketrans("0123456789()-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾⁻")


def printed(text: str) -> str:
    """Canonical text as a person would type it: f_m,k and 24¹⁾."""
    if "{" not in text:
        return text
    text = _SUPERSCRIPT.sub(lambda match: match[1].translate(_RAISED), text)
    return _SUBSCRIPT.sub(r"_\1", text)


def without_bold(marked: str) -> str:
    return marked.replace(BOLD_ON, "").replace(BOLD_OFF, "").strip()


def run_together(lines: Iterable[str]) -> str:
    """Lines as one, with no space after the hyphen of a broken word."""
    text = "\n".join(lines)
    return " ".join((_BREAK_IN_WORD.sub("", text) if "-\n" in text else text).split())


class PlacedValue(NamedTuple):
    """A printed value of a cell or a paragraph. `id` is its position in the coverage, `word` its place in the text."""

    id: int
    number: float
    word: int


def ids(values: Iterable[PlacedValue]) -> tuple[int, ...]:
    return tuple(value.id for value in values)


def ids_in(cells: Iterable["Cell"]) -> tuple[int, ...]:
    return tuple(value.id for cell in cells for value in cell.values)


@dataclass(frozen=True, slots=True)
class Place:
    page: int | None = None
    line: int | None = None
    box: Box | None = None

    def cite(self, text: str | None, table: str | None = None, values: tuple[int, ...] = ()) -> Citation:
        shown = " ".join(printed(text).split())[:400] if text else None
        box = tuple(round(edge, 1) for edge in self.box) if self.box else None
        return Citation(self.page, self.line, table, shown, box, values)


@dataclass(frozen=True, slots=True)
class Line:
    """`marked` has its bold runs between BOLD_ON and BOLD_OFF. `wrapped`: it had no room on the line above.

    `box` is its share of a cell with several lines, as a Place gives it.
    """

    marked: str
    baseline: float | None = None
    size: float = 0
    left: float = 0
    right: float = 0
    wrapped: bool = False
    box: Box | None = None
    text: str = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "text", without_bold(self.marked))


@dataclass(frozen=True, eq=False, slots=True)
class Cell:
    """A cell that spans several rows is the same object in each of them. The outline fills in its `values`.

    `shade` is the darkness of the ground behind its text, from 0 for white to 255.
    """

    lines: tuple[Line, ...]
    left: float
    right: float
    place: Place
    values: list[PlacedValue] = field(default_factory=list, repr=False)
    shade: float = 0
    text: str = field(init=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "text", run_together([line.text for line in self.lines]) if self.lines else "")

    @property
    def bold(self) -> bool:
        return all(line.marked.startswith(BOLD_ON) for line in self.lines)

    def under(self, other: "Cell") -> bool:
        """Whether the two cells share a column."""
        if self.right <= other.left or other.right <= self.left:
            return False
        shared = min(self.right, other.right) - max(self.left, other.left)
        return shared > 0.5 * min(self.right - self.left, other.right - other.left)


@dataclass(frozen=True)
class Paragraph:
    """`furniture` is a running header or an annex's title block; it is `repeated` if many pages print it.

    `size` is that of its type; a text file has none.
    """

    text: str
    place: Place
    furniture: bool = False
    size: float = 0
    repeated: bool = False
    values: list[PlacedValue] = field(default_factory=list, repr=False, compare=False)


@dataclass(eq=False)
class Table:
    """`lead` is the text just above the table and `heading` the nearest headings above it, the nearest first.

    `breaks` are the rows that start a new page. `ruled`: its columns are drawn or written out, not inferred from gaps.
    """

    rows: list[list[Cell]]
    place: Place
    caption: str = ""
    lead: str = ""
    headings: tuple[str, ...] = ()
    notes: dict[str, str] = field(default_factory=dict)
    breaks: list[int] = field(default_factory=list)
    ruled: bool = True

    @property
    def name(self) -> str:
        number = CAPTION.match(self.caption)
        return number[0] if number else "untitled table"

    @cached_property
    def text(self) -> str:
        return " | ".join(cell.text for row in self.rows for cell in filled(row))

    @cached_property
    def has_a_plus(self) -> bool:
        """A table of lay-ups that writes parallel layers as 30+30 lets the others alternate."""
        return "+" in self.text

    @cached_property
    def _rows_by_place(self) -> dict[Place, list[Cell]]:
        return {cell.place: row for row in self.rows for cell in row}

    def left_of(self, cell: Cell) -> list[Cell]:
        """The cells before it in its row, which may say when its value holds."""
        return [other for other in self._rows_by_place.get(cell.place, []) if other.left < cell.left]

    def cite(self, *cells: Cell) -> Citation:
        """The source of a value that these cells of one row hold."""
        first = cells[0].place
        boxes = [cell.place.box for cell in cells if cell.place.box and cell.place.page == first.page]
        text = " | ".join(cell.text for cell in cells if cell.text)
        return Place(first.page, first.line, enclosing(boxes) if boxes else None).cite(text, self.name, ids_in(cells))


Block = Paragraph | Table


@dataclass
class Document:
    """`cover` holds the first page's pieces of text with their positions; a text file has none.

    `image_pages` are mostly a picture; `ocr_pages` were read by OCR, here or by whoever made the file. Where such a
    page has text of its own as well, `ocr_boxes` gives the parts that come from OCR.
    """

    blocks: list[Block]
    page_count: int | None = None
    cover: list[Line] = field(default_factory=list)
    pages_without_text: list[int] = field(default_factory=list)
    image_pages: list[int] = field(default_factory=list)
    ocr_pages: list[int] = field(default_factory=list)
    ocr_boxes: dict[int, list[Box]] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)

    @property
    def tables(self) -> list[Table]:
        return [block for block in self.blocks if isinstance(block, Table)]

    @property
    def paragraphs(self) -> list[Paragraph]:
        return [block for block in self.blocks if isinstance(block, Paragraph)]


def filled(row: list[Cell]) -> list[Cell]:
    return [cell for cell in row if cell.text]


def enclosing(boxes: list[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def transposed(table: Table) -> Table:
    """The table with its columns as rows, as its fullest row lays them out."""
    columns = max(table.rows, key=len)
    rows = [
        [
            replace(cell, left=index, right=index + 1)
            for index, row in enumerate(table.rows)
            for cell in row
            if cell.under(column)
        ]
        for column in columns
    ]
    return replace(table, rows=[row for row in rows if filled(row)], breaks=[])
