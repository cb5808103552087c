"""A document's clauses and printed values as records. They are found before any fact is read.

Each value is also given to the cell or the paragraph that prints it, so that an extractor can say which ones it used.
"""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain

from cltbase.model.records import Assessment, Clause, PrintedValue, PropertyFact
from cltbase.model.registry import PROPERTIES
from cltbase.model.tables import Citation

from ..document import Document, PlacedValue
from ..vocabulary import says, term
from .fingerprints import digest, key_of, own_names, without
from .numbers import Kind, Span
from .passages import NUMBERED, Passage, passages
from .sections import Part, cover_end, divide
from .sentences import sentence_bounds
from .title_blocks import body, name_in_title_blocks
from .topics import fasteners_spaced, in_order, properties_named, topics_of

# "σ ≤ f", "n_ef = n"
_RELATION = re.compile(r"[=≤≥<>]")
# The "3" of "3 | Hygiene and health", which numbers a row
_ROW_NUMBER = re.compile(r"\d(?= \| [^|]*[^\W\d]{5})")
_LONGEST_CONTEXT = 300


@dataclass(frozen=True)
class _Sentence:
    """A sentence, or a table's row. `key` is what a diff compares of it."""

    passage: Passage
    start: int
    text: str
    key: str
    values: list[Span]

    @property
    def page_or_line(self) -> int:
        place = self.passage.word_at(self.start)[0].place
        return place.page or place.line or 0

    @property
    def states_rule(self) -> bool:
        return bool(_RELATION.search(self.text)) or says(self.text, "clause.rule")


class Outline:
    def __init__(self, document: Document, identity: Assessment) -> None:
        self._document_id = identity.document_id
        found = passages(document.blocks)
        end = cover_end(found)
        names = own_names(identity.trade_name, name_in_title_blocks(found), identity.number)
        parts = divide(body(found, names, end), set(found[:end]))
        self._sentences = {part: sentences for part in parts if (sentences := list(_sentences(part, names)))}
        self.values = self._numbered(found)

    def _numbered(self, found: list[Passage]) -> list[PrintedValue]:
        held: dict[Passage, list[tuple[_Sentence, Part, int]]] = {passage: [] for passage in found}
        for position, (part, sentences) in enumerate(self._sentences.items(), 1):
            for sentence in (sentence for sentence in sentences if sentence.values):
                held[sentence.passage].append((sentence, part, position))
        values: list[PrintedValue] = []
        for row, (sentence, part, clause_position) in enumerate(chain.from_iterable(held.values()), 1):
            passage = sentence.passage
            for span in sentence.values:
                piece, word = passage.word_at(span.start)
                place, printed = piece.place, passage.text[span.start : span.end]
                value = PrintedValue(
                    document_id=self._document_id,
                    position=len(values) + 1,
                    clause=part.number,
                    source=Citation(place.page, place.line, passage.table, printed, _rounded(place.box)),
                    number=span.number,
                    clause_position=clause_position,
                    row=row,
                    row_line=passage.anchor,
                    header=piece.header,
                    context=sentence.text[:_LONGEST_CONTEXT],
                    start=span.start - sentence.start,
                )
                values.append(value)
                piece.origin.values.append(PlacedValue(value.position, value.number, word))
        return values

    def clauses(self, declared: Iterable[PropertyFact]) -> list[Clause]:
        """A clause notes which of the properties that were not read it mentions."""
        missing = sorted(PROPERTIES.keys() - {fact.property for fact in declared})
        return [
            _clause(
                part,
                sentences,
                self._sentences.get(part.parent, []) if part.parent else [],
                missing,
                self._document_id,
                position,
            )
            for position, (part, sentences) in enumerate(self._sentences.items(), 1)
        ]


def _is_listing(part: Part) -> bool:
    """A cover and a list of references are full of numbers that are no values, and of words that are no topics."""
    return part.kind == "cover" or says(part.heading, "clause.references")


def _sentences(part: Part, names: re.Pattern[str]) -> Iterator[_Sentence]:
    listing = _is_listing(part)
    for passage, first in part.content:
        blanked = passage.text if part.kind == "cover" else without(names, passage.text)
        spans = _row_spans(passage) if passage.is_row else passage.spans
        if spans and (listing or says(passage.text, "clause.citation")):
            spans = [s._replace(kind="name") if s.kind == "value" and not s.measured else s for s in spans]
        starts = [span.start for span in spans]
        for start, end in [(first, len(passage.text))] if passage.is_row else sentence_bounds(passage.text, first):
            own = spans[bisect_left(starts, start) : bisect_left(starts, end)]
            if key := key_of(blanked, own, start, end):
                yield _Sentence(
                    passage, start, passage.text[start:end], key, [span for span in own if span.kind == "value"]
                )


def _row_spans(row: Passage) -> list[Span]:
    return [span._replace(kind=_kind_in_row(span, row.text)) if span.kind == "value" else span for span in row.spans]


def _kind_in_row(span: Span, row: str) -> Kind:
    """A cell may start with the number of its row or of a heading. Only a stop after it rules out a value for sure."""
    if span.start == 0 and _ROW_NUMBER.match(row):
        return "name"
    opens_cell = span.start == 0 or row.endswith("| ", 0, span.start)
    if not (opens_cell and NUMBERED.match(row, span.start)) or term("clause.counted").search(row, span.start, span.end):
        return "value"
    return "place" if row.startswith(". ", span.end) else "name"


def _topics(part: Part, sentences: list[_Sentence], annotated: list[_Sentence]) -> set[str]:
    """`annotated` are the sentences of a footnote's clause. It shares the topics of those that carry its mark."""
    if _is_listing(part):
        return topics_of(sentence.text for sentence in sentences if sentence.values)
    topics = topics_of([*part.context, *(sentence.text for sentence in sentences)])
    if not part.parent:
        return topics
    opening, start = part.content[0]
    mark = opening.text[:start].strip("- ")
    topics |= topics_of(sentence.text for sentence in annotated if mark in sentence.text)
    topics = topics or topics_of(sentence.text for sentence in annotated if sentence.passage.is_row)
    return topics | topics_of([*part.parent.context, part.parent.heading])


def _clause(
    part: Part,
    sentences: list[_Sentence],
    annotated: list[_Sentence],
    missing: list[str],
    document_id: str,
    position: int,
) -> Clause:
    first, last = part.content[0][0].place, part.content[-1][0].pieces[-1].place
    topics = _topics(part, sentences, annotated)
    # A footnote to a table of values qualifies them, however it is worded.
    qualifies = any(sentence.values and sentence.passage.is_row for sentence in annotated)
    binding = [sentence for sentence in sentences if sentence.values or qualifies or sentence.states_rule]
    titles = " ".join([*part.context, part.heading])
    return Clause(
        document_id=document_id,
        clause=part.number,
        heading=part.heading or "Untitled",
        topics=in_order(topics),
        source_page=first.page,
        source_line=first.line,
        end_page=last.page,
        end_line=last.line,
        text="\n".join(sentence.text for sentence in sentences),
        position=position,
        kind=part.kind,
        source_box=_rounded(first.box),
        unnumbered_rules=sum(not sentence.values for sentence in binding) if topics or qualifies else 0,
        mentions=(
            *properties_named([sentence.text for sentence in binding], topics, missing),
            *fasteners_spaced(titles, [sentence.text for sentence in sentences]),
        ),
        numbers=tuple(span.number for sentence in sentences for span in sentence.values) or None,
        starts=tuple(sentence.page_or_line for sentence in sentences),
        fingerprint=digest("".join(sentence.key for sentence in sentences), 8),
        sentences=tuple(f"{digest(sentence.key, 4)}:{len(sentence.values)}" for sentence in sentences),
    )


@lru_cache(64)
def _rounded(box: tuple[float, ...] | None) -> tuple[float, ...] | None:
    return box and tuple(round(edge, 1) for edge in box)
