"""A document's prose as sentences, each with its place and the heading above it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from cltbase.model.tables import Citation

from ...document import FOOTNOTE, Block, Paragraph, Place, filled
from ...reading.captions import HEADING
from ...vocabulary import expression, wordings

_NO_ABBREVIATION = "".join(rf"(?<!(?i:{expression(word)})\.)" for word in wordings("word.abbreviation"))
# The space in "… is 24 MPa. The …"
_END = re.compile(rf"(?<=[.!?]){_NO_ABBREVIATION}\s+(?=[A-ZÄÖÜ])")
# "Resistance to fire"
_UNNUMBERED_HEADING = re.compile(r"[A-ZÄÖÜ][^.:=]{3,60}")


@dataclass(frozen=True)
class Sentence:
    text: str
    place: Place
    heading: str
    table: str | None = None
    footnote: bool = False

    def cite(self, fragment: str | None) -> Citation:
        return self.place.cite(fragment, self.table)


def sentences(blocks: list[Block]) -> Iterator[Sentence]:
    """Those of the paragraphs, and those that fill a table's row."""
    heading = ""
    for block in blocks:
        if not isinstance(block, Paragraph):
            for cells in map(filled, block.rows):
                for cell in cells if len(cells) < 3 else cells[:1]:
                    if len(cell.text) > 90 or FOOTNOTE.match(cell.text):
                        yield from _split(cell.text, cell.place, heading, block.name)
        elif not block.furniture:
            if HEADING.fullmatch(block.text) or _UNNUMBERED_HEADING.fullmatch(block.text):
                heading = block.text
            yield from _split(" ".join(block.text.split()), block.place, heading)


def _split(text: str, place: Place, heading: str, table: str | None = None) -> Iterator[Sentence]:
    mark = FOOTNOTE.match(text)
    parts = _END.split(text[mark.end() :] if mark else text)
    if len(parts) > 1 and HEADING.fullmatch(parts[0].removesuffix(".")):
        # "3.2 Resistance to fire. No performance assessed."
        heading = parts[0]
    for sentence in parts:
        yield Sentence(sentence, place, heading, table, bool(mark))
