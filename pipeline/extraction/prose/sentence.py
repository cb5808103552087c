"""A document's prose as sentences, each with its place and the heading above it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from cltbase.model.tables import Citation

from ...document import FOOTNOTE, Block, Cell, Paragraph, Place, PlacedValue, filled, ids
from ...outline.numbers import as_printed, numbers_of
from ...outline.sentences import sentence_bounds
from ...reading.captions import HEADING

# "Resistance to fire"
_UNNUMBERED_HEADING = re.compile(r"[A-ZÄÖÜ][^.:=]{3,60}")


@dataclass(frozen=True)
class Sentence:
    text: str
    place: Place
    heading: str
    table: str | None = None
    footnote: bool = False
    values: tuple[PlacedValue, ...] = ()

    def cite(self, fragment: str | None) -> Citation:
        """The source of the values in this part of the sentence."""
        quoted = numbers_of(as_printed(fragment or ""))
        printed = [value.number for value in self.values]
        runs = (start for start in range(len(printed)) if printed[start : start + len(quoted)] == quoted)
        start = next(runs, None)
        used = (
            [v for v in self.values if v.number in quoted]
            if start is None
            else self.values[start : start + len(quoted)]
        )
        return self.place.cite(fragment, self.table, ids(used))


def sentences(blocks: list[Block]) -> Iterator[Sentence]:
    """Those of the paragraphs, and those that fill a table's row."""
    heading = ""
    for block in blocks:
        if not isinstance(block, Paragraph):
            for cells in map(filled, block.rows):
                for cell in cells if len(cells) < 3 else cells[:1]:
                    if len(cell.text) > 90 or FOOTNOTE.match(cell.text):
                        yield from _split(cell, heading, block.name)
        elif not block.furniture:
            if HEADING.fullmatch(block.text) or _UNNUMBERED_HEADING.fullmatch(block.text):
                heading = block.text
            yield from _split(block, heading)


def _split(origin: Paragraph | Cell, heading: str, table: str | None = None) -> Iterator[Sentence]:
    text = " ".join(origin.text.split())
    mark = FOOTNOTE.match(text)
    bounds = list(sentence_bounds(text, mark.end() if mark else 0))
    if len(bounds) > 1 and HEADING.fullmatch((first := text[slice(*bounds[0])]).removesuffix(".")):
        # "3.2 Resistance to fire. No performance assessed."
        heading = first
    for start, end in bounds:
        first_word, last_word = text.count(" ", 0, start), text.count(" ", 0, end)
        values = tuple(value for value in origin.values if first_word <= value.word <= last_word)
        yield Sentence(text[start:end], origin.place, heading, table, bool(mark), values)
