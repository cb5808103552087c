"""Passages as clauses: the cover, sections, captioned tables and footnotes."""

import re
from dataclasses import dataclass, field

from cltbase.model.clauses import shortened

from ..document import BULLET, CAPTION
from ..vocabulary import says, term, words
from .passages import FOOTNOTE_MARK, NUMBERED, Passage, footnote_mark
from .title_blocks import AnnexStart

# "Annex 4 Design", "ANNEX A.6: References", "Annex B – Use"
_ANNEX = re.compile(
    rf"(?P<number>{words('page.annex')} (?:[A-Z]\.? ?)?(?:\d+(?:\.\d+)*|(?<= )[A-Z]))[:.]? +(?:[–-] )?(?=[A-ZÄÖÜ])"
)
# "II Specific part"
_ROMAN = re.compile(r"(?P<number>I{1,3}|IV|V)\.? +(?=[A-ZÄÖÜ][^\W\d_]{2})")
# "Table 2: ", "Table A.3.3 "
_CAPTIONED = re.compile(rf"(?P<number>{CAPTION.pattern})[:.]?(?: [–|-])? *(?![a-z ])")
# "Wide faces", "Withdrawal (pull-out), wide and narrow faces"
_PLAIN_TITLE = re.compile(r"[A-ZÄÖÜ][^\W\d_]{2}(?:[^\W\d_]|[ ,/()'–-]){1,75}(?<![,–-])")
# The end of "Resistance to fire." or "Values:" where more follows
_TITLE_END = re.compile(r"(?<=[^\W\d]{4})\.(?: |$)")
# "18 Mill Road" on a cover: a document's first heading has a small number.
_HOUSE_NUMBER = re.compile(r"\d\d|[4-9] ")
_LONGEST_TITLE = 150
_FIRST_WORDS = 40
_MOST_WORDS = 10


@dataclass(eq=False)
class Part:
    """A clause as it is printed. Each passage comes with the offset at which its words begin, after any numbering.

    `context` holds the titles of the clauses above it. A footnote's `parent` is its table or section.
    """

    kind: str
    number: str | None
    heading: str
    context: tuple[str, ...] = ()
    parent: "Part | None" = None
    content: list[tuple[Passage, int]] = field(default_factory=list)
    has_body: bool = False

    def add(self, passage: Passage, start: int = 0, body: bool = True) -> None:
        self.content.append((passage, start))
        self.has_body |= body or any(span.kind == "value" and span.start >= start for span in passage.spans)


@dataclass(frozen=True)
class _Heading:
    """`depth` is 0 for an annex and 2 for 3.1. `run_in`: the clause's first sentences follow in the same paragraph."""

    number: str | None
    title: str
    depth: int
    start: int = 0
    run_in: bool = False

    def lies_under(self, other: "_Heading") -> bool:
        return other.depth < self.depth and (not other.depth or (self.number or "").startswith(f"{other.number}."))


def cover_end(passages: list[Passage]) -> int:
    """The index of the first passage after the cover."""
    for index, passage in enumerate(passages):
        heading = _numbered_heading(passage)
        opens = heading and not _ROMAN.match(passage.text) and not _HOUSE_NUMBER.match(passage.text)
        declares = passage.is_row and any(span.measured for span in passage.spans)
        if opens or declares or _CAPTIONED.match(passage.text) or term("clause.contents").fullmatch(passage.text):
            return index
        if _PLAIN_TITLE.fullmatch(passage.text) and term("clause.first_heading").match(passage.text):
            return index
    return len(passages)


def divide(items: list[Passage | AnnexStart], cover: set[Passage]) -> list[Part]:
    """The clauses that hold more than a heading, in the order in which they begin."""
    reader = _Outline()
    for index, item in enumerate(items):
        following = [other for other in items[index + 1 : index + 4] if isinstance(other, Passage)]
        if isinstance(item, AnnexStart):
            reader.open_section(_Heading(item.annex, item.title, 0))
        elif item in cover:
            reader.section.add(item)
        else:
            reader.take(item, following)
    return [part for part in reader.parts if part.has_body]


class _Outline:
    def __init__(self) -> None:
        self.section = Part("cover", None, "Cover")
        self.parts = [self.section]
        self.above: list[_Heading] = []
        self.table: Part | None = None
        self.footnote: Part | None = None
        self.after_row = False

    def take(self, passage: Passage, following: list[Passage]) -> None:
        footnote, self.footnote = self.footnote, None
        after_row, self.after_row = self.after_row, passage.is_row
        mark = FOOTNOTE_MARK.match(passage.text)
        if passage.is_row:
            self._holder().add(passage)
        elif mark and (after_row or footnote or not mark["round"]):
            self._open_footnote(passage, mark.end())
        elif footnote and _continues(footnote.content[-1][0], passage):
            self.footnote = footnote
            footnote.add(passage)
        elif (caption := _CAPTIONED.match(passage.text)) and any(other.is_row for other in following):
            self._open_table(passage, caption)
        elif self.table and not any(other.is_row for other, _ in self.table.content):
            self.table.add(passage)
        elif heading := _numbered_heading(passage, self._next_number()) or _plain_heading(passage, following):
            # An annex's heading may stand on each of its pages.
            if heading.depth or heading.run_in or self.above[:1] != [heading]:
                self.open_section(heading).add(passage, heading.start, heading.run_in)
        else:
            if not (after_row and self.table and _is_legend(passage, self.table.content[-1][0])):
                self.table = None
            self._holder().add(passage, _list_number(passage))

    def open_section(self, heading: _Heading) -> Part:
        if heading.depth < 0:
            # An unnumbered heading stands under the last numbered one, and takes its number.
            parent = self.above[-1] if self.above else _Heading(None, heading.title, 0)
            repeats = heading.title.lower() in parent.title.lower()
            number, title = parent.number, parent.title if repeats else f"{parent.title}: {heading.title}"
        else:
            self.above = [*(other for other in self.above if heading.lies_under(other)), heading]
            number, title = heading.number, heading.title
        self.section = Part("section", number, title, tuple(other.title for other in self.above))
        self.parts.append(self.section)
        self.table = None
        return self.section

    def _next_number(self) -> str | None:
        main = (self.above[-1].number or "").partition(".")[0] if self.above else ""
        return str(int(main) + 1) if main.isdecimal() else None

    def _holder(self) -> Part:
        if self.section.kind == "cover" and not self.table:
            return self.open_section(_Heading(None, "Untitled", 0))
        return self.table or self.section

    def _open_table(self, passage: Passage, caption: re.Match[str]) -> None:
        if self.table and self.table.number == caption["number"] and says(passage.text, "page.continued"):
            return
        title = _TITLE_END.split(passage.text[caption.end() :])[0]
        self.table = Part(
            "table", caption["number"], shortened(title, _LONGEST_TITLE), (*self.section.context, self.section.heading)
        )
        self.table.add(passage, caption.end(), body=False)
        self.parts.append(self.table)

    def _open_footnote(self, passage: Passage, start: int) -> None:
        parent, number = self.table or self.section, f"{footnote_mark(passage.text)})"
        heading = f"Footnote {number} to {parent.number or parent.heading}"
        self.footnote = Part("footnote", number, heading, (), parent)
        self.footnote.add(passage, start)
        self.parts.append(self.footnote)


def _is_legend(passage: Passage, last_row: Passage) -> bool:
    """What stands right below a table, and is no sentence and no figure's caption, belongs to it."""
    here, above = passage.place, last_row.place
    adjacent = here.page == above.page and (here.line or 0) - (above.line or 0) <= 2
    return adjacent and not passage.is_sentence and not term("clause.place").match(passage.text)


def _continues(footnote: Passage, passage: Passage) -> bool:
    in_small_print = footnote.small and passage.small and footnote.place.page == passage.place.page
    if in_small_print and not NUMBERED.match(passage.text) and not _CAPTIONED.match(passage.text):
        return True
    unfinished = not footnote.is_sentence and passage.text[0].islower()
    return unfinished or footnote.text.endswith((",", ";")) or bool(term("clause.open_end").search(footnote.text))


def _numbered_heading(passage: Passage, expected: str | None = None) -> _Heading | None:
    """`expected` is the number of the next main section."""
    text = passage.text
    found = _ANNEX.match(text) or NUMBERED.match(text) or _ROMAN.match(text)
    if not found or passage.is_row or BULLET.match(text):
        return None
    number = found["number"]
    depth = number.count(".") + 1 if found.re is NUMBERED else 0
    title, *rest = _TITLE_END.split(text[found.end() :], 1)
    # "1. The boards are planed." is an item of a list.
    dotted = text[len(number)] == "."
    listed = depth == 1 and (any(rest) or (passage.is_sentence and dotted))
    if not (listed or len(title) > _LONGEST_TITLE or title.endswith((",", ";")) or says(title, "clause.statement")):
        return _Heading(number, title.removesuffix(":"), depth, found.end(), any(rest))
    # A numbered paragraph without a heading, or one that has run into its heading, goes by its first words.
    if depth > 1 or (number == expected and not dotted):
        return _Heading(number, shortened(title.removesuffix(":"), _FIRST_WORDS), depth, found.end(), run_in=True)
    return None


def _plain_heading(passage: Passage, following: list[Passage]) -> _Heading | None:
    """A short line without a number is a heading if it stands above a sentence, a list or a table."""
    if not _is_plain_title(passage):
        return None
    below = next((other for other in following[:2] if not _is_plain_title(other)), None)
    if below is None or below.text[0].islower():
        return None
    opens = (
        below.is_row
        or below.is_sentence
        or len(below.text) > _LONGEST_TITLE / 2
        or BULLET.match(below.text)
        or _CAPTIONED.match(below.text)
    )
    return _Heading(None, passage.text, -1) if opens or says(passage.text, "clause.references") else None


def _is_plain_title(passage: Passage) -> bool:
    text = passage.text
    if passage.is_row or not _PLAIN_TITLE.fullmatch(text) or text.count(" ") >= _MOST_WORDS:
        return False
    return not (term("clause.legend").match(text) or says(text, "clause.statement"))


def _list_number(passage: Passage) -> int:
    """Where the words begin after "2." or "- (3)". The "5" of "5 Schrauben" is a value."""
    found = FOOTNOTE_MARK.match(passage.text) or NUMBERED.match(passage.text)
    counts = found and any(span.start < found.end() < span.end for span in passage.spans[:1])
    return found.end() if found and not counts else 0
