"""A text as it is compared between issues: without layout, numbering, punctuation and the document's own names."""

import re
from collections.abc import Iterable, Iterator
from hashlib import blake2s
from typing import NamedTuple

from ..vocabulary import words
from .numbers import Span, scan

# All but letters, digits and the signs that carry a rule's meaning
_LAYOUT = re.compile(r"[^\w≤≥<>=±+%°]+|_")
# "spruce", "(see", "|"
_WORD = re.compile(r"\S+")
# The words of a name, such as "Fablewood" and "CLT" in "Fablewood® - CLT"
_NAME_PARTS = re.compile(r"[^\W_]+")
# The unit of "≤ 3,50 m"
_AROUND_FIGURE = re.compile(r"\d[\d.,' ]*")
_CONTEXT = 60
_STANDARD = rf"\b(?:EN|ISO|DIN|BS|SIA|ÖNORM|EAD|UKAD|TR|{words('reference.eurocode')})[ -]?(?:[A-Z] ?)?\d"
# "EN 1995-1-1:2004, " and "EN 1995-1-1, Annex B, "
_AFTER_A_STANDARD = re.compile(rf"{_STANDARD}[\w:./+-]*(?<!\.)(?:[,:]? {words('clause.place')} [\w.]+)?[,:]? \(?$")
# " of EN 1995-1-1" and " in DIN EN 338"
_BEFORE_A_STANDARD = re.compile(rf",? (?:\w{{2,4}} ){{1,2}}(?:[A-ZÖ]+ )?{_STANDARD}")
# The "2029" of "31 March 2029"
_YEAR = re.compile(r"\b(?:19|20)\d\d\b")
# "is valid until ", where a date alone or after a label is a stamp
_WORDS_BEFORE = re.compile(r"[^\W\d]+ [^\W\d]+ $")
# "issued in Vienna on ", and "ETA-11/0189 of " with the number or with blanks for it
_OF_ISSUE = re.compile(rf"{words('clause.of_issue')}|(?:\d/\d{{4}}|  ),? (?:\w+ )?$")


class Word(NamedTuple):
    """`key` is what counts of the text between `start` and `end`."""

    key: str
    start: int
    end: int
    is_value: bool = False


def own_names(*names: str | None) -> re.Pattern[str]:
    """How a document names itself and its product. A new name is one change, of the cover, not one in each clause."""
    spelt = [r"\W{0,4}".join(_NAME_PARTS.findall(name)).removesuffix("s") + "s?" for name in names if name]
    return re.compile(rf"\b(?i:{'|'.join([*sorted(spelt, key=len, reverse=True), words('clause.this_document')])})\b")


def _key(text: str) -> str:
    # Most of the layout is spaces, which need no pattern.
    return _LAYOUT.sub("", text.replace(" ", "")).lower()


def _span_key(text: str, span: Span) -> str:
    if span.kind == "value":
        printed = text[span.start : span.end]
        figure = f"({span.number:g})" if abs(span.number) < 1e5 else f"({span.number})"
        return figure.join(map(_key, _AROUND_FIGURE.split(printed, 1))) if not printed.isalpha() else figure
    if span.kind == "place" and _keeps_its_meaning(text, span):
        return f"[{text[span.start : span.end].lower().replace(' ', '')}]"
    return {"place": "", "mark": "†"}.get(span.kind, _key(text[span.start : span.end]))


def _keeps_its_meaning(text: str, span: Span) -> bool:
    """A document renumbers its own parts and prints its date of issue anew. Another's parts and other dates count."""
    before = text[max(span.start - _CONTEXT, 0) : span.start]
    if _YEAR.search(text, span.start, span.end):
        return bool(_WORDS_BEFORE.search(before)) and not _OF_ISSUE.search(before)
    return bool(_AFTER_A_STANDARD.search(before) or _BEFORE_A_STANDARD.match(text, span.end))


def without(names: re.Pattern[str], text: str) -> str:
    """The text with blanks for the names, so that offsets stay."""
    return names.sub(lambda found: " " * len(found[0]), text)


def key_of(text: str, spans: Iterable[Span], start: int, end: int) -> str:
    """What counts of a stretch of text, whose numbers are `spans`."""
    keys = []
    for span in spans:
        keys += [_key(text[start : span.start]), _span_key(text, span)]
        start = span.end
    return "".join(keys) + _key(text[start:end])


def words_of(text: str, names: re.Pattern[str] | None) -> Iterator[Word]:
    """The same, word by word."""
    blanked, start = without(names, text) if names else text, 0
    for span in [*scan(text), Span("place", len(text), len(text))]:
        for word in _WORD.finditer(blanked, start, span.start):
            if key := _key(word[0]):
                yield Word(key, *word.span())
        if key := _span_key(blanked, span):
            yield Word(key, span.start, span.end, span.kind == "value")
        start = span.end


def digest(key: str, size: int) -> str:
    return blake2s(key.encode(), digest_size=size).hexdigest()
