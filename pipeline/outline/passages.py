"""A document's blocks as one list of paragraphs and table rows, with their numbers."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, pairwise
from statistics import median_high

from cltbase.model.units import UNIT

from ..document import BULLET, CAPTION, Block, Cell, Paragraph, Place, Table, filled
from ..vocabulary import says, words
from .numbers import Span, as_printed, scan

# "¹⁾ ", "- ²⁾", "⁶ ", "a⁾ ", "*⁾", "(1) "
FOOTNOTE_MARK = re.compile(r"(?:- )?(?:⁽?(?P<raised>[⁰¹²³⁴-⁹]{1,2})⁾?|(?P<sign>[a-z]|\*+)⁾|\((?P<round>\d\d?)\) )\s*")
# A mark within a line, before the first word of its footnote
_INNER_MARK = re.compile(r"(?<=\s)(?=⁽?[¹²³⁴-⁹]⁾ ?[^\W\d])")
# "3.2 Safety", "A.5.3 Screws", "1. General", "- 2 The"
NUMBERED = re.compile(
    rf"(?:- )?(?P<number>(?:[A-Z]\.? ?)?[1-9]\d?(?:\.\d\d?)*)\.? +(?:[–-] )?"
    rf"(?!{UNIT}|{words('clause.parts')})(?=[A-ZÄÖÜ](?:[A-Z]|[^\W\d_]{{2}}))"
)
# "..... 17" at the end of a line of the table of contents
LEADER = re.compile(r"\.{3,}[ |]*\d{1,3}$")
_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
# A line that ends like "cross-"
_BROKEN_WORD = re.compile(r"\w-$")
# "ANNEX 1", "Annex B"
_LONE_ANNEX = re.compile(rf"{words('page.annex')} \w{{1,3}}")
# In points
_LINE_GAP, _TOP_OF_PAGE = 5, 150
# Between the cells of a row, and never within one
SEPARATOR = " | "


@dataclass(frozen=True)
class Piece:
    """A paragraph's line, or a row's cell with the headings of its column.

    `origin` is that paragraph or cell, and `first_word` the number of its words that come before the piece.
    """

    text: str
    place: Place
    origin: Paragraph | Cell
    first_word: int = 0
    header: str | None = None


@dataclass(eq=False)
class Passage:
    """A paragraph or a table's row. `anchor` is the line that a fact from it cites, and `table` that fact's table.

    `small`: it is set in smaller type than the document's sentences, as footnotes are.
    """

    pieces: list[Piece]
    anchor: int | None
    table: str | None = None
    is_row: bool = False
    furniture: bool = False
    small: bool = False
    joints: list[str] = field(init=False)

    def __post_init__(self) -> None:
        self.joints = [
            SEPARATOR if self.is_row else "" if _BROKEN_WORD.search(piece.text) else " " for piece in self.pieces[:-1]
        ] + [""]

    @cached_property
    def text(self) -> str:
        return "".join([piece.text + joint for piece, joint in zip(self.pieces, self.joints, strict=True)])

    @cached_property
    def spans(self) -> list[Span]:
        return list(scan(self.text))

    @cached_property
    def _ends(self) -> list[int]:
        return list(accumulate(len(piece.text + joint) for piece, joint in zip(self.pieces, self.joints, strict=True)))

    @property
    def place(self) -> Place:
        return self.pieces[0].place

    @property
    def is_running_header(self) -> bool:
        return isinstance(origin := self.pieces[0].origin, Paragraph) and origin.repeated

    @cached_property
    def is_sentence(self) -> bool:
        return self.text.endswith((".", ":", ";", ",")) and not self.is_row

    @cached_property
    def is_measured(self) -> bool:
        return any(span.measured for span in self.spans)

    def word_at(self, offset: int) -> tuple[Piece, int]:
        """The piece that holds this character, and which word of its paragraph or cell that is."""
        index = min(bisect_right(self._ends, offset), len(self.pieces) - 1)
        piece, start = self.pieces[index], self._ends[index - 1] if index else 0
        return piece, piece.first_word + max(len(self.text[start : offset + 1].split()) - 1, 0)

    def part(self, pieces: list[Piece]) -> "Passage":
        return Passage(pieces, self.anchor, self.table, furniture=self.furniture, small=self.small)


def footnote_mark(text: str) -> str | None:
    """ "1" for a text that starts with ¹⁾."""
    mark = FOOTNOTE_MARK.match(text)
    return (mark["raised"] or mark["sign"] or mark["round"]).translate(_DIGITS) if mark else None


def passages(blocks: list[Block]) -> list[Passage]:
    found: list[Passage] = []
    usual = median_high([block.size for block in blocks if isinstance(block, Paragraph)] or [0])
    for block, lines in _with_lines(blocks):
        if isinstance(block, Table):
            found += _rows(block)
        elif lines:
            found += _parted(
                Passage(lines, block.place.line, furniture=block.furniture, small=0 < block.size < 0.93 * usual)
            )
    return _with_whole_headings(found)


def _with_whole_headings(found: list[Passage]) -> list[Passage]:
    joined: list[Passage] = []
    for passage in found:
        if joined and _ends_heading(joined[-1], passage):
            joined[-1] = joined[-1].part(joined[-1].pieces + passage.pieces)
        else:
            joined.append(passage)
    return joined


def _ends_heading(above: Passage, below: Passage) -> bool:
    """A heading may wrap in a narrow column, and an annex's title may stand under its number."""
    if any(passage.is_row or passage.furniture or passage.is_sentence for passage in (above, below)):
        return False
    upper, lower = above.pieces[-1].place, below.place
    if not (upper.box and lower.box):
        return above.text.isupper() and below.text.isupper() and bool(_LONE_ANNEX.fullmatch(above.text))
    gap = lower.box[1] - upper.box[3]
    if upper.page != lower.page or not -_LINE_GAP < gap < 3 * _LINE_GAP:
        return False
    if _LONE_ANNEX.fullmatch(above.text):
        return below.text.isupper() or (upper.box[1] < _TOP_OF_PAGE and not CAPTION.match(below.text))
    return gap < 0 and below.text[0].islower() and bool(NUMBERED.match(above.text))


def _with_lines(blocks: list[Block]) -> list[tuple[Block, list[Piece]]]:
    """A line that merely starts like a caption or a footnote, as "Table 3." and "1)" may, stays in its sentence."""
    groups: list[tuple[Block, list[Paragraph]]] = []
    for block in blocks:
        above = groups[-1][0] if groups else None
        if isinstance(above, Paragraph) and isinstance(block, Paragraph) and _runs_on(above, block):
            groups[-1] = Paragraph(f"{above.text}\n{block.text}", above.place, above.furniture), [*groups[-1][1], block]
        else:
            groups.append((block, [block] if isinstance(block, Paragraph) else []))
    return [(block, list(_lines(block, parts)) if isinstance(block, Paragraph) else []) for block, parts in groups]


def _runs_on(above: Paragraph, below: Paragraph) -> bool:
    if above.place.line is None or below.place.line != above.place.line + above.text.count("\n") + 1:
        return False
    in_brackets = above.text.count("(") > above.text.count(")")
    last = as_printed(above.text.rpartition("\n")[2])
    unfinished = not (
        last.endswith((".", ":", ";")) or footnote_mark(as_printed(above.text)) or BULLET.match(above.text)
    )
    return in_brackets or says(last, "clause.open_end") or (unfinished and below.text.startswith(("– ", "^{")))


def _lines(whole: Paragraph, parts: list[Paragraph]) -> Iterator[Piece]:
    texts = enumerate(as_printed(whole.text).split("\n"))
    for part in parts:
        word = 0
        for line, (index, text) in zip(part.text.split("\n"), texts, strict=False):
            if text:
                place = whole.place if whole.place.line is None else Place(line=whole.place.line + index)
                yield Piece(text, place, part, word)
            word += len(line.split())


def _parted(paragraph: Passage) -> Iterator[Passage]:
    """Some converters leave no blank line around a heading, and run footnotes or lines of contents together."""
    if footnote_mark(paragraph.text):
        yield from _footnotes(paragraph)
        return
    lines = paragraph.pieces
    starts = [0]
    for index, (above, line) in enumerate(pairwise(lines), 1):
        under_heading = index == starts[-1] + 1 and _is_heading_above(above.text, line.text, lines[-1].text)
        heading = above.text.endswith(".") and NUMBERED.match(line.text) and not line.text.endswith(".")
        if under_heading or heading or LEADER.search(above.text):
            starts.append(index)
    for start, end in pairwise([*starts, len(lines)]):
        yield paragraph.part(lines[start:end]) if len(starts) > 1 else paragraph


def _is_heading_above(line: str, below: str, last: str) -> bool:
    opens = below[0].isupper() or NUMBERED.match(below)
    return bool(NUMBERED.match(line) and opens and last.endswith((".", ":")) and len(line) < 0.8 * len(below) + 20)


def _footnotes(paragraph: Passage) -> Iterator[Passage]:
    notes: list[list[Piece]] = []
    last = ""
    for piece in paragraph.pieces:
        word = piece.first_word
        for text in _INNER_MARK.split(piece.text):
            mark = footnote_mark(text)
            follows = mark and last.isdecimal() and mark == str(int(last) + 1)
            if follows or not notes:
                notes.append([])
                last = mark or ""
            notes[-1].append(Piece(text.strip(), piece.place, piece.origin, word))
            word += len(text.split())
    return map(paragraph.part, notes)


def _rows(table: Table) -> Iterator[Passage]:
    seen: set[Cell] = set()
    heads: list[Cell] = []
    headers: dict[tuple[float, float], str | None] = {}
    in_head = True
    for row in map(filled, table.rows):
        # A cell that spans rows is printed once.
        cells = [cell for cell in row if cell not in seen]
        seen.update(cells)
        if not cells:
            continue
        headers |= {(c.left, c.right): _header(c, heads) for c in cells if (c.left, c.right) not in headers}
        texts = [as_printed(cell.text).replace(SEPARATOR, "|") for cell in cells]
        pieces = [Piece(t, c.place, c, header=headers[c.left, c.right]) for t, c in zip(texts, cells, strict=True)]
        passage = Passage(pieces, pieces[0].place.line, table.name, is_row=True)
        if footnote_mark(passage.text) and (len(cells) < 3 or pieces[0].text.count(" ") > 10):
            yield from _footnotes(passage.part(pieces))
            continue
        in_head = in_head and len(heads) < 40 and not any(span.kind == "value" for span in passage.spans)
        if in_head and len(cells) > 1:
            heads += cells
            headers = {}
        yield passage


def _header(cell: Cell, heads: list[Cell]) -> str | None:
    return as_printed(" ".join([head.text for head in heads if cell.under(head)][:3])) or None
