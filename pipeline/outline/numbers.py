"""Which numbers of a text are values, and which only name a place, a date or a standard."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from cltbase.model.units import UNIT

from ..document import printed
from ..notation.quantities import readings
from ..vocabulary import members, wordings, words

# A "place" may be renumbered without a change of meaning. A "name" is compared as a word.
Kind = Literal["value", "place", "mark", "name"]


class Span(NamedTuple):
    """`measured`: a unit, a counted noun or a decimal point shows that it is a value, wherever it stands."""

    kind: Kind
    start: int
    end: int
    number: float = 0
    measured: bool = False


# "^{0,6}", "^{-0.5}", "^{-6}"; a lone digit may also be a footnote's mark
_EXPONENT = re.compile(r"\^\{ ?([-−–]\d+(?:[.,]\d+)?|\d+[.,]\d+) ?\}")
# The "1)" of "screws 1)"
_PLAIN_MARK = re.compile(r"(?<!\S)(\d{1,2}|\*+)\)(?!\d)")
_LONGEST_BRACKET = 500
_RAISED = "⁰¹²³⁴-⁹"
# "mm", "°C", "kg/m²", "kN", "· d"
MEASURE = rf"(?:{UNIT}|°C?|kg ?/ ?m[²2]|(?:k?N(?:m+[²2]?)?|min|h|K|(?:[·*×] ?)?d)\b|{words('clause.counted')}\b)"
# "3", "A.4.1.2", "C7", "3a", "25(3)", "1-1", "(8.41)"
_NUMBERING = (
    rf"\(?(?:[A-Z]\.? ?)?[1-9]\d{{0,2}}+(?:[.-]\d+)*+[a-z]?\b"
    rf"(?![.,]\d| ?{MEASURE}| \d{{3}}\b| ?[x×] ?\d)(?: ?\(\d+\))?(?:(?<=\d)\))?"
)
# ", 2 and 4" after "clauses 1"
_AND_MORE = (
    rf"(?:(?:,| {words('word.and')}| {words('word.or')}| {words('quantity.to')}) (?=\D?\D?\d\d?\b){_NUMBERING})*"
)
_MONTH = rf"{words('clause.month')}\.?"
_NUMBER_WORDS = {word: float(name) for name in members("number") for word in wordings(f"number.{name}")}
_YEAR = r"(?:19|20)\d\d\b"
# "12 000", "1'600", "1.250,5", "0,65"
_FIGURE = r"\d{1,2}(?:[ ']\d{3}){1,2}(?!\d|[.,]\d)|\d{3}[ ']000\b|[1-9]\d?\.\d{3},\d+|\d+(?:[.,]\d+)?"

# "Annexes 2 to 7", "Tab. A.2.1", "Page 3 of 19", "see 2.1"; "A.4.3"; "July 10, 2018"
_PLACE_AFTER_A_WORD = (
    rf"(?:{words('clause.place')}\.? ?|{words('reference.see')} (?=\d+\.\d)){_NUMBERING}{_AND_MORE}"
    rf"(?: {words('word.of')} \d+\b(?![.,]\d| ?{MEASURE}))?"
    rf"|[A-Z]\.\d+(?:\.\d+)*|{_MONTH} \d\d?, {_YEAR}"
)
# "EN 1995-1-1:2004", "ETA 18/0621"; "March 2015", "Phone: +49 30 78730-0"; "f_c,90,k", "fc,90,k", "C24", "KLH12.04"
_NAME_AFTER_A_WORD = (
    r"(?:EN|ISO|DIN|BS|SIA|ÖNORM|EAD|UKAD|CUAP|ETAG?|UKTA|TR|AC|N[or]\.?)"
    r"[ :-]?(?:[A-Z] ?)?\d(?:[\d:./-]*\d)?(?:: \d{4}\b)?"
    rf"|{_MONTH} {_YEAR}|{words('clause.telephone')}\.?:? [+(\d][+()\d /-]+"
    r"|[^\W\d_]++(?:(?:,[^\W\d_]+)*,(?:0|90),[^\W\d]+|_\w+(?:[.,]\w+)*|\d\w*(?:[.:-]\d\w*)*)"
)
# "3.14.2", "10.09.2012", "16/02/2022", "2018-06-29"; "11 September 2019"; "49 pages"
_PLACE = (
    rf"\d+(?:\.\d+){{2,}}(?:\(\d+\)|-\d+/\d+)?|\d\d?/\d\d?/{_YEAR}|{_YEAR}-\d\d-\d\d"
    rf"|\d\d?(?:\.|{words('clause.ordinal')})? (?:{words('word.of')} )?{_MONTH} {_YEAR}"
    rf"|\d+ {words('clause.parts')}\b"
)
# "2005/610/EC", "305/2011", "04.2016", "2nd"; "10829 Berlin"; "03.04/06", "1A", "+43 1 533 65 50", a bar code
_NAME = (
    rf"\d+/\d+/[A-Z]+|\d\d+/{_YEAR}|[01]\d\.{_YEAR}|\d+{words('clause.ordinal')}\b"
    rf"|\d{{4,5}}(?= (?!{MEASURE})[A-ZÄÖÜ][a-zäöü]{{2}})"
    rf"|\d\d\.\d\d/\d\d\b|\d(?!{MEASURE})[A-Z]{{1,2}}\b|(?<=[ :]\+)\d\d(?: \d+){{3,}}|\d{{11,}}"
)
# "at least two nails"
_COUNT = rf"(?i:{'|'.join(_NUMBER_WORDS)})(?=[ -](?:\w+ )?{words('clause.counted')}\b)"
# The "20" of "| 20 | 30", which needs no closer look
_BARE = r"\d{1,4}(?= \||$)"
# Trying every wording at every word would take most of the time, so a digit or a subscript must be near.
_NEAR_A_DIGIT = r"(?=[^\W\d_]++(?:_|(?:,[^\W\d_]+)*,9?0,|[.:]*+ ?[+(]*+(?:[A-Z]\.? ?)?\d))"
# "24¹⁾", and the "⁶" of "documentation⁶", but not the power in "a²"
_MARK = rf"⁽?[{_RAISED}]+⁾|(?:(?<=[^\W\d]{{3}})|(?<!\S))[{_RAISED}]+"
# "≥ -" before a number. The dash of "10-14" and of "n - 1" is no sign.
_LEAD = re.compile(r"(?:[≤≥<>±] ?)?(?P<minus>(?:(?<![\w)%°])(?<!\d )|(?<=[(;^]))[-−–])?$")
# The "(2)" after an equation, but not that of "43 (2)" or "(H)/(2)"
_EQUATION_NUMBER = re.compile(r"(?<=[^\d/·] )\(\d{1,2}\)$")


_SCANNER = re.compile(
    rf"(?=\d)(?:(?P<bare>{_BARE})|(?P<place>{_PLACE})|(?P<name>{_NAME})"
    rf"|(?P<value>(?P<figure>{_FIGURE})(?P<unit> ?{MEASURE})?))"
    rf"|\b(?=[^\W\d])(?:{_NEAR_A_DIGIT}(?:(?P<worded_place>{_PLACE_AFTER_A_WORD})|(?P<worded_name>{_NAME_AFTER_A_WORD}))"
    rf"|(?P<count>{_COUNT}))|(?=[⁽{_RAISED}])(?P<mark>{_MARK})"
)
_KINDS: dict[str | None, Kind] = {
    "place": "place", "worded_place": "place", "name": "name", "worded_name": "name", "mark": "mark",
}  # fmt: skip
# "7", "²"
_DIGIT = re.compile(rf"[\d{_RAISED}]")


def as_printed(canonical: str) -> str:
    """The text as it is stored and scanned: f_m,k, 24¹⁾ and d^-0.5."""
    if "{" in canonical:
        canonical = printed(_EXPONENT.sub(r"^\1", canonical))
    return _PLAIN_MARK.sub(_raised, canonical) if ")" in canonical else canonical


def _raised(mark: re.Match[str]) -> str:
    before = mark.string[max(mark.start() - _LONGEST_BRACKET, 0) : mark.start()]
    return mark[0] if before.count("(") > before.count(")") else printed(f"^{{{mark[0]}}}")


def scan(text: str) -> Iterator[Span]:
    """Every number of a text, from left to right."""
    if not _DIGIT.search(text) and _NUMBER_WORDS.keys().isdisjoint(text.lower().replace("-", " ").split()):
        return
    equation = _EQUATION_NUMBER.search(text) if text.endswith(")") and "=" in text else None
    end = 0
    for found in _SCANNER.finditer(text, 0, equation.start() if equation else len(text)):
        if found.lastgroup in _KINDS:
            yield Span(_KINDS[found.lastgroup], *found.span())
        elif found["count"]:
            yield Span("value", *found.span(), _NUMBER_WORDS.get(found[0].lower(), 0), True)
        else:
            yield _value(found, end)
        end = found.end()
    if equation:
        yield Span("place", *equation.span())


def _value(found: re.Match[str], earliest: int) -> Span:
    figure = found["figure"] or found[0]
    lead = _LEAD.search(found.string, max(found.start() - 3, earliest), found.start())
    number = float(figure) if figure.isdecimal() else _likelier_reading(figure)
    measured = bool(found["unit"]) or not figure.isdecimal()
    if not lead:
        return Span("value", *found.span(), number, measured)
    return Span("value", lead.start(), found.end(), -number if lead["minus"] else number, measured)


def _likelier_reading(figure: str) -> float:
    """Only one like 12.500 has two readings, and a decimal seldom ends in 00."""
    possible = readings(figure)
    return possible[-1] if figure.endswith("00") else possible[0]


def numbers_of(text: str) -> list[float]:
    return [span.number for span in scan(text) if span.kind == "value"]
