"""Running headers and footers: what stands in the same place on many pages."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from cltbase.model.units import UNIT

from ..document import CAPTION, FOOTNOTE, Block, Paragraph, Table, filled

_BLOCKS_AT_EDGE, _MOST_ROWS, _LONGEST_TEXT = 2, 4, 250
# "40 mm", "0,65"
_MEASURE = re.compile(rf"\d ?{UNIT}|(?<![\w.])\d+[.,]\d+(?![.\d])")
_INTEGER = re.compile(r"\d{1,4}")


def with_running_headers(blocks: list[Block]) -> list[Block]:
    """The blocks, with the running headers as furniture even where they are ruled like a table."""
    pages = [list(group) for page, group in groupby(blocks, key=lambda block: block.place.page) if page]
    alike: dict[tuple[int, str], list[Block]] = defaultdict(list)
    for block in (block for page in pages for block in _candidates(page)):
        for key in _keys(block):
            alike[key].append(block)
    least = max(3, len(pages) / 2)
    running = {id(block) for same in alike.values() if len({b.place.page for b in same}) >= least for block in same}
    return [part for block in blocks for part in (as_furniture(block, True) if id(block) in running else [block])]


def _candidates(page: list[Block]) -> list[Block]:
    """What stands at the page's edges, and its paragraphs that print no measure: a stamp may stand anywhere."""
    body = [block for block in page if isinstance(block, Table) or not block.furniture]
    edges = body[:_BLOCKS_AT_EDGE] + body[-_BLOCKS_AT_EDGE:]
    return edges + [block for block in page if isinstance(block, Paragraph) and not _MEASURE.search(block.text)]


def _keys(block: Block) -> Iterator[tuple[int, str]]:
    """Its height on the page with its text: as it stands, and with each number that could be the page's."""
    text, box, page = block.text, block.place.box, block.place.page or 0
    large = len(text) > _LONGEST_TEXT or (isinstance(block, Table) and len(block.rows) > _MOST_ROWS)
    if not box or large or CAPTION.match(text) or FOOTNOTE.match(text):
        return
    yield round(box[1]), text
    for number in _INTEGER.finditer(text):
        yield round(box[1]), f"{text[: number.start()]}<{int(number[0]) - page}>{text[number.end() :]}"


def as_furniture(block: Block, repeated: bool = False) -> list[Paragraph]:
    if isinstance(block, Paragraph):
        return [replace(block, furniture=True, repeated=repeated)]
    cells = dict.fromkeys(cell for row in block.rows for cell in filled(row))
    return [Paragraph(cell.text, cell.place, furniture=True, repeated=repeated) for cell in cells]
