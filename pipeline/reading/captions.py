"""What both readers need next: title blocks set aside, and each table with its caption and its headings."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile, zip_longest

from ..document import CAPTION, FOOTNOTE, Block, Cell, Paragraph, Table, filled
from ..vocabulary import words
from .running_headers import with_running_headers
from .stacked_values import unstacked

# "Annex 3", "Anhang C7 Seite 1 von 2"
ANNEX_MARK = re.compile(rf"(?i){words('page.annex')} [A-Z]?\.? ?\d*(\.\d+)?( {words('page.after_annex')}\b.*)?")
# "Page 4 of 20", "ETA-99/0100"
PAGE_MARK = re.compile(rf"(?i){words('page.title_block')}|(ETA|UKTA)\b")
# "3.2 Safety in case of fire", "A.5.3 Screws", "Annex 4 Design"
HEADING = re.compile(
    rf"((?:[A-Z]\.?)?\d{{1,2}}(\.\d+)*\.?|{words('page.annex')} \w+) +[–-]? ?[A-ZÄÖÜ].{{2,130}}(?<![.;,])"
)
_CAPTION_PARAGRAPHS = 4


def arrange(blocks: list[Block]) -> list[Block]:
    """The blocks with captions and headings on their tables, and title blocks as furniture."""
    arranged = [part for block in blocks for part in (_parts(block) if isinstance(block, Table) else [block])]
    arranged = with_running_headers(arranged)
    headings: list[str] = []
    above: list[str] = []
    below = _captions_below(arranged)
    for block, following in zip_longest(arranged, arranged[1:]):
        if isinstance(block, Table):
            block.caption = " ".join(below[block].text.split()) if block in below else _caption(above)
            block.lead = "".join(above[-1:])
            block.headings = tuple(reversed(headings[-3:]))
            above = []
            if _stand_side_by_side(block, following) and (second := CAPTION.search(block.caption, 1)):
                block.caption, above = block.caption[: second.start()].strip(), [block.caption[second.start() :]]
        elif not block.furniture and block not in below.values():
            above.append(" ".join(block.text.split()))
            if HEADING.fullmatch(block.text):
                headings.append(block.text)
    return arranged


def _stand_side_by_side(table: Table, other: Block | None) -> bool:
    """Their captions then stand in one line."""
    if not isinstance(other, Table) or not (table.place.box and other.place.box):
        return False
    return table.place.page == other.place.page and table.place.box[2] < other.place.box[0]


def _captions_below(blocks: list[Block]) -> dict[Table, Paragraph]:
    """Each table's caption, in a document where more tables have one right under them than shortly above them."""
    body = [block for block in blocks if isinstance(block, Table) or not block.furniture]
    below, captioned = {}, 0
    for index, table in enumerate(body):
        if isinstance(table, Table):
            before = reversed(body[max(index - _CAPTION_PARAGRAPHS, 0) : index])
            captioned += any(CAPTION.match(b.text) for b in takewhile(lambda b: isinstance(b, Paragraph), before))
            after = next(iter(body[index + 1 : index + 2]), None)
            if isinstance(after, Paragraph) and after.place.page == table.place.page and CAPTION.match(after.text):
                below[table] = after
    return below if len(below) > captioned else {}


def _caption(above: list[str]) -> str:
    """The nearest caption in the last paragraphs, with those after it. It may stand at the foot of the page before."""
    near = above[-_CAPTION_PARAGRAPHS:]
    starts = [index for index, text in enumerate(near) if CAPTION.match(text)]
    return " ".join(near[starts[-1] :]) if starts else ""


def _parts(table: Table) -> Iterator[Block]:
    """The table without the caption row or the annex title block that a converter or a frame joined to it."""
    rows = [row for row in table.rows if filled(row)]
    if rows and CAPTION.match(filled(rows[0])[0].text):
        yield _paragraph(filled(rows.pop(0)), False)
    end = next((n for n in range(max(len(rows) - 4, 0), len(rows)) if _title_block(rows[n:])), len(rows))
    if end:
        yield unstacked(replace(table, rows=rows[:end]))
    cells = list(dict.fromkeys(cell for row in rows[end:] for cell in filled(row)))
    yield from (_paragraph([cell], not FOOTNOTE.match(cell.text)) for cell in cells)


def _paragraph(cells: list[Cell], furniture: bool) -> Paragraph:
    return Paragraph(" ".join(cell.text for cell in cells), cells[0].place, furniture)


def _title_block(rows: list[list[Cell]]) -> bool:
    first, *rest = (filled(row) for row in rows)
    if len(first) != 2 or not ANNEX_MARK.fullmatch(first[1].text) or not (rest or PAGE_MARK.search(first[1].text)):
        return False
    return all(cell is first[1] or PAGE_MARK.match(cell.text) for row in rest for cell in row[1:])
