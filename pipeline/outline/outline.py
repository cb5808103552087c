"""A document's clauses and printed values as records. What became of them is for `accounting` to say."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain

from cltbase.model.records import Clause, Facts, PrintedValue
from cltbase.model.registry import PROPERTIES
from cltbase.model.tables import Citation

from ..document import Document
from ..vocabulary import says, term, words
from .fingerprints import digest, key_of, own_names, without
from .numbers import Kind, Span
from .passages import NUMBERED, Passage, passages
from .sections import Part, cover_end, outline
from .title_blocks import body, name_in_title_blocks
from .topics import fasteners_spaced, in_order, properties_named, topics_of

# After "taken." and before "The", unless the stop is that of "acc." or "e.g."
_SENTENCE_END = re.compile(r"(?<=[.!?]) (?=[A-ZÄÖÜ])")
_ABBREVIATED = re.compile(rf"{words('word.abbreviation')}\.$")
# "σ ≤ f", "n_ef = n"
_RELATION = re.compile(r"[=≤≥<>]")
# The "3" of "3 | Hygiene and health", which numbers a row
_ROW_NUMBER = re.compile(r"\d(?= \| [^|]*[^\W\d]{5})")
_LONGEST_CONTEXT = 300


@dataclass(frozen=True)
class _Sentence:
    """A sentence, or a table's row. `key` is what a diff compares of it."""

    passage: Passage
    text: str
    key: str
    values: list[Span]

    @property
    def states_rule(self) -> bool:
        return bool(_RELATION.search(self.text)) or says(self.text, "clause.rule")


def add_clauses(document: Document, facts: Facts) -> None:
    """Adds the clauses and the printed values to what the extractors found."""
    identity = facts.document
    found = passages(document.blocks)
    end = cover_end(found)
    names = own_names(identity.trade_name, name_in_title_blocks(found), identity.number)
    missing = sorted(PROPERTIES.keys() - {fact.property for fact in facts.properties})
    read: dict[Part | None, list[_Sentence]] = {}
    valued: dict[Passage, list[tuple[_Sentence, Clause]]] = {passage: [] for passage in found}
    for part in outline(body(found, names, end), set(found[:end])):
        if sentences := list(_sentences(part, names)):
            read[part] = sentences
            facts.add(clause := _clause(part, sentences, read.get(part.parent, []), facts, missing))
            for sentence in (sentence for sentence in sentences if sentence.values):
                valued[sentence.passage].append((sentence, clause))
    for row, (sentence, clause) in enumerate(chain.from_iterable(valued.values()), 1):
        facts.coverage += _values(sentence, clause, row, len(facts.coverage) + 1)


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
        for start, end in _stretches(passage, first, starts):
            own = spans[bisect_left(starts, start) : bisect_left(starts, end)]
            if key := key_of(blanked, own, start, end):
                yield _Sentence(passage, passage.text[start:end], key, [span for span in own if span.kind == "value"])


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


def _stretches(passage: Passage, start: int, starts: list[int]) -> Iterator[tuple[int, int]]:
    """Where each sentence begins and ends. `starts` are those of the passage's numbers."""
    text = passage.text
    for gap in () if passage.is_row else _SENTENCE_END.finditer(text, start):
        before = bisect_left(starts, gap.start())
        within_a_number = before and gap.start() < passage.spans[before - 1].end
        if not within_a_number and not _ABBREVIATED.search(text, max(gap.start() - 10, 0), gap.start()):
            yield start, gap.start()
            start = gap.end()
    yield start, len(text)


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
    part: Part, sentences: list[_Sentence], annotated: list[_Sentence], facts: Facts, missing: list[str]
) -> Clause:
    first, last = part.content[0][0].place, part.content[-1][0].pieces[-1].place
    topics = _topics(part, sentences, annotated)
    # A footnote to a table of values qualifies them, however it is worded.
    qualifies = any(sentence.values and sentence.passage.is_row for sentence in annotated)
    binding = [sentence for sentence in sentences if sentence.values or qualifies or sentence.states_rule]
    titles = " ".join([*part.context, part.heading])
    return Clause(
        document_id=facts.document.document_id,
        clause=part.number,
        heading=part.heading or "Untitled",
        topics=in_order(topics),
        source_page=first.page,
        source_line=first.line,
        end_page=last.page,
        end_line=last.line,
        text="\n".join(sentence.text for sentence in sentences),
        position=len(facts.clauses) + 1,
        kind=part.kind,
        source_box=_rounded(first.box),
        unnumbered_rules=sum(not sentence.values for sentence in binding) if topics or qualifies else 0,
        mentions=(
            *properties_named([sentence.text for sentence in binding], topics, missing),
            *fasteners_spaced(titles, [sentence.text for sentence in sentences]),
        ),
        numbers=tuple(span.number for sentence in sentences for span in sentence.values) or None,
        fingerprint=digest("".join(sentence.key for sentence in sentences), 8),
        sentences=tuple(f"{digest(sentence.key, 4)}:{len(sentence.values)}" for sentence in sentences),
    )


def _values(sentence: _Sentence, clause: Clause, row: int, first: int) -> Iterator[PrintedValue]:
    passage = sentence.passage
    for position, span in enumerate(sentence.values, first):
        piece = passage.piece_at(span.start)
        place = piece.place
        text = passage.text[span.start : span.end]
        yield PrintedValue(
            document_id=clause.document_id,
            position=position,
            clause=clause.clause,
            source=Citation(place.page, place.line, passage.table, text, _rounded(place.box)),
            number=span.number,
            clause_position=clause.position,
            row=row,
            row_line=passage.anchor,
            header=piece.header,
            context=sentence.text[:_LONGEST_CONTEXT],
        )


@lru_cache(64)
def _rounded(box: tuple[float, ...] | None) -> tuple[float, ...] | None:
    return box and tuple(round(edge, 1) for edge in box)
