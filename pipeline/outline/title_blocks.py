"""What is printed on a page and belongs to no clause: running headers, title blocks, stamps and the contents.

Nothing with a measured value is taken for any of these, unless many pages repeat it.
"""

import re
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby, takewhile

from ..document import BULLET, CAPTION
from ..vocabulary import term, words
from .passages import LEADER, NUMBERED, Passage, footnote_mark

# "Annex 3", "Annex C7 Page 1 of 2"
_ANNEX_MARK = re.compile(
    rf"({words('page.annex')} [A-Z]?\.? ?\d+(?:\.\d+)*)(?: \|)?(?: {words('page.after_annex')}\b.*)?"
)
# "Page 3 of 19"
_PAGE_MARK = re.compile(words("clause.page_mark"))
# Everything but the letters: "1.2 Intended use 5" and "Intended use" are the same title.
_NO_LETTER = re.compile(r"[\W\d_]+")
# The "5" of "1.2 | Intended use | 5"
_PAGE_NUMBER = re.compile(r"[ .]\d{1,3}$")
# The other lines of a title block; the last is a file's code, such as "Z39827.19".
_NO_SUBJECTS = (_ANNEX_MARK, _PAGE_MARK, term("clause.stamp"), term("clause.this_document"), re.compile(r"\w*\d"))
_LONGEST_LINE = 130
_LEAST_REPEATS = 3
_LEAST_ENTRIES = 5


@dataclass(frozen=True)
class AnnexStart:
    """Opens the pages of an annex whose title stands only in their title blocks."""

    annex: str | None
    title: str


@lru_cache(4096)
def _letters(text: str) -> str:
    return _NO_LETTER.sub("", text.replace(" ", "")).lower()


def name_in_title_blocks(passages: list[Passage]) -> str | None:
    """The product's name as the title blocks give it, which the cover may give in another language."""
    runs = (list(run) for furniture, run in groupby(passages, lambda passage: passage.furniture) if furniture)
    blocks = (run for run in runs if any(_ANNEX_MARK.fullmatch(passage.text) for passage in run[1:]))
    names = Counter(run[0].text for run in blocks)
    return next((name for name, count in names.most_common(1) if count >= _LEAST_REPEATS), None)


def body(passages: list[Passage], names: re.Pattern[str], cover_end: int) -> list[Passage | AnnexStart]:
    """The passages that say something, with a AnnexStart wherever the title blocks begin to name another subject."""
    marked = _furniture(passages, names, cover_end)
    kept: list[Passage | AnnexStart] = []
    subject, page_start, opened = "", 0, False
    for is_furniture, group in groupby(passages, marked.__contains__):
        run = list(group)
        if not is_furniture:
            kept += run
            continue
        annex = _annex_start(run, names)
        if annex and _letters(annex.title) != subject:
            subject = _letters(annex.title)
            if any(map(_is_heading, kept[page_start:])):
                # The page may still begin with its figures, after the last words of the page before.
                page_start = len(kept) - len(list(takewhile(_is_figure, reversed(kept)))) if not opened else len(kept)
            if page_start < len(kept):
                kept.insert(page_start, annex)
            opened = True
        if annex or not subject:
            page_start = len(kept)
    contents = _contents([item for item in kept if isinstance(item, Passage)])
    return [item for item in kept if item not in contents]


def _opens_with_number(passage: Passage, rows: bool = False) -> bool:
    text = passage.text.replace(" |", "") if rows or not passage.is_row else ""
    return bool(NUMBERED.match(text) or term("page.annex").match(text))


def _is_heading(item: Passage | AnnexStart) -> bool:
    return isinstance(item, Passage) and not item.is_sentence and _opens_with_number(item)


def _is_figure(item: Passage | AnnexStart) -> bool:
    return isinstance(item, Passage) and not item.is_sentence and bool(term("clause.place").match(item.text))


def _is_label(passage: Passage) -> bool:
    """Whether it is short and says nothing, as each line of a title block does."""
    if passage.is_sentence or passage.is_measured:
        return False
    text = term("clause.stamp").sub("", passage.text) if len(passage.text) > _LONGEST_LINE else passage.text
    if len(text) > _LONGEST_LINE or "=" in text:
        return False
    return not (CAPTION.match(text) or NUMBERED.match(text) or BULLET.match(text) or footnote_mark(text))


def _furniture(passages: list[Passage], names: re.Pattern[str], cover_end: int) -> set[Passage]:
    labels = {passage for passage in passages if _is_label(passage)}
    marked = {passage for passage in passages if passage.is_running_header and not passage.is_measured}
    for index, passage in enumerate(passages):
        if passage not in labels:
            continue
        if passage.furniture or _is_mark(passage, names):
            marked.add(passage)
        elif index >= cover_end and not passage.is_row and names.fullmatch(passage.text):
            marked.add(passage)
            if _is_product(passage.text, names):
                marked.update(_subject_after(passages[index + 1 : index + 3], labels))
    rest = passages[cover_end:]
    for above, passage, below in zip(rest, rest[1:], rest[2:], strict=False):
        # Of a title block that a converter ran into a table, only the subject may be left.
        if above.is_row and passage in labels and not passage.is_row and _PAGE_MARK.match(below.text):
            marked.add(passage)
    return _with_repeated_neighbours(rest, labels, marked)


def _is_mark(label: Passage, names: re.Pattern[str]) -> bool:
    """The number of a page or an annex, or a stamp. "Fasteners | Annex 5" is a row like any other."""
    if _PAGE_MARK.match(label.text) or _ANNEX_MARK.fullmatch(label.text) or term("clause.stamp").match(label.text):
        return True
    first, last = label.pieces[0].text, label.pieces[-1].text
    return label.is_row and bool(_ANNEX_MARK.fullmatch(last)) and _is_product(first, names)


def _is_product(text: str, names: re.Pattern[str]) -> bool:
    return bool(names.fullmatch(text)) and not term("clause.this_document").match(text)


def _subject_after(following: list[Passage], labels: set[Passage]) -> list[Passage]:
    """A title block gives the product, then the page's subject, perhaps with the annex between them."""
    rest = [passage for passage in following if not _ANNEX_MARK.fullmatch(passage.text)]
    return [passage for passage in rest[:1] if passage in labels and not passage.is_row]


def _with_repeated_neighbours(passages: list[Passage], labels: set[Passage], marked: set[Passage]) -> set[Passage]:
    """Adds the lines that recur, and then nearly always beside other furniture."""
    places: dict[str, list[int]] = {}
    for index, passage in enumerate(passages):
        if passage in labels and not passage.is_row and not any(span.kind == "value" for span in passage.spans):
            places.setdefault(_letters(passage.text), []).append(index)
    recurring = [indices for indices in places.values() if len(indices) >= _LEAST_REPEATS]
    for indices in recurring * 3:
        beside = [i for i in indices if not marked.isdisjoint(passages[max(i - 1, 0) : i + 2])]
        if len(beside) >= 0.8 * len(indices):
            marked.update(passages[index] for index in beside)
    return marked


def _annex_start(block: list[Passage], names: re.Pattern[str]) -> AnnexStart | None:
    texts = [
        text for passage in block for text in ([p.text for p in passage.pieces] if passage.is_row else [passage.text])
    ]
    annexes = [mark[1] for text in texts if (mark := _ANNEX_MARK.fullmatch(text))]
    products = [index for index, text in enumerate(texts) if _is_product(text, names)]
    if products:
        texts = texts[products[0] + 1 :]
    elif annexes:
        texts = texts[1:]
    else:
        texts = texts[:1] if len(texts) > 1 and _PAGE_MARK.match(texts[1]) else []
    titles = [text for text in texts if text[0].isupper() and not any(p.match(text) for p in _NO_SUBJECTS)]
    return AnnexStart(annexes[0] if annexes else None, titles[0]) if titles else None


def _contents(passages: list[Passage]) -> set[Passage]:
    """A table of contents: its lines end in page numbers, or are the titles of later headings."""
    last_heading = {_letters(p.text): index for index, p in enumerate(passages) if _opens_with_number(p)}
    found: set[Passage] = set()
    run: list[Passage] = []
    entries, titled = 0, False
    for index, passage in enumerate(passages):
        paged = LEADER.search(passage.text) or (titled and _PAGE_NUMBER.search(passage.text))
        if term("clause.contents").fullmatch(passage.text):
            titled, run, entries = True, [passage], _LEAST_ENTRIES
        elif passage.is_measured and not (paged and _opens_with_number(passage, rows=True)):
            continue
        elif paged or (not passage.is_row and last_heading.get(_letters(passage.text), 0) > index):
            run.append(passage)
            entries += 1
            if paged or entries >= _LEAST_ENTRIES:
                found.update(run)
                run = []
        elif passage.is_sentence or len(run) > _LEAST_ENTRIES + 2 or (passage.is_row and not titled):
            run, entries, titled = [], 0, False
        else:
            run.append(passage)
    return found
