"""Which numbers of a text are values, and which only name a place, a date or a standard."""

import re
from collections.abc import Iterator
from functools import cache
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
_RAISED = "⁰¹²³⁴-⁹"
# "mm", "°C", "kg/m²", "kN", "· d"
MEASURE = rf"(?:{UNIT}|°C?|kg ?/ ?m[²2]|(?:k?N(?:m+[²2]?)?|min|h|K|(?:[·*×] ?)?d)\b|{words('clause.counted')}\b)"
# "3", "A.4.1.2", "C7", "3a", "25(3)", "1-1", "(8.41)"
_NUMBERING = (
    rf"\(?(?:[A-Z]\.? ?)?\d{{1,3}}+(?:[.-]\d+)*+[a-z]?\b(?![.,]\d| ?{MEASURE}| \d{{3}}\b)(?: ?\(\d+\))?(?:(?<=\d)\))?"
)
# ", 2 and 4" after "clauses 1"
_AND_MORE = (
    rf"(?:(?:,| {words('word.and')}| {words('word.or')}| {words('quantity.to')}) (?=\D?\D?\d\d?\b){_NUMBERING})*"
)
_MONTH = rf"{words('clause.month')}\.?"
_NUMBER_WORDS = {word: float(name) for name in members("number") for word in wordings(f"number.{name}")}
_YEAR = r"(?:19|20)\d\d\b"
# "12 000", "1'600", "1.250,5", "0,65"
_FIGURE = r"\d{1,2}(?:[ ']\d{3})+(?!\d|[.,]\d)|\d{3}[ ']000\b|[1-9]\d?\.\d{3},\d+|\d+(?:[.,]\d+)?"

_STARTING_WITH_A_WORD: dict[str, str] = {
    # "Annexes 2 to 7", "Tab. A.2.1", "see 2.1", "30 pages" is below
    "place": rf"(?:{words('clause.place')}\.? ?|{words('reference.see')} (?=\d+\.\d)){_NUMBERING}{_AND_MORE}"
    rf"(?: {words('word.of')} \d+\b(?![.,]\d| ?{MEASURE}))?"
    # "A.4.3", and "July 10, 2018"
    rf"|[A-Z]\.\d+(?:\.\d+)*|{_MONTH} \d\d?, {_YEAR}",
    # "EN 1995-1-1:2004", "ETA 18/0621", "March 2015", "Phone: +49 30 78730-0"
    "name": r"(?:EN|ISO|DIN|BS|SIA|ÖNORM|EAD|UKAD|CUAP|ETAG?|UKTA|TR|AC|N[or°]\.?)[ :-]?(?:[A-Z] ?)?\d(?:[\d:./-]*\d)?"
    rf"|{_MONTH} {_YEAR}|{words('clause.telephone')}\.?:? [+(\d][+()\d /-]+"
    # "f_c,90,k", "C24", "KLH12.04", "H5-2", "A1:2008"
    r"|[^\W\d_]++(?:_\w+(?:[.,]\w+)*|\d\w*(?:[.:-]\d\w*)*)",
    # "at least two nails"
    "count": rf"(?i:{'|'.join(_NUMBER_WORDS)})(?=[ -](?:\w+ )?{words('clause.counted')}\b)",
}
_STARTING_WITH_A_DIGIT: dict[str, str] = {
    # "3.14.2", "10.09.2012", "16/02/2022", "2018-06-29", "11 September 2019", "49 pages"
    "place_": rf"\d+(?:\.\d+){{2,}}(?:\(\d+\)|-\d+/\d+)?|\d\d?/\d\d?/{_YEAR}|{_YEAR}-\d\d-\d\d"
    rf"|\d\d?(?:\.|{words('clause.ordinal')})? (?:{words('word.of')} )?{_MONTH} {_YEAR}"
    rf"|\d+ {words('clause.parts')}\b",
    # "2005/610/EC", "305/2011", "04.2016", "2nd", "10829 Berlin", "03.04/06", "1A", "+43 1 533 65 50"
    "name_": rf"\d+/\d+/[A-Z]+|\d\d+/{_YEAR}|[01]\d\.{_YEAR}|\d+{words('clause.ordinal')}\b"
    rf"|\d{{4,5}}(?= (?!{MEASURE})[A-ZÄÖÜ][a-zäöü]{{2}})"
    rf"|\d\d\.\d\d/\d\d\b|\d(?!{MEASURE})[A-Z]{{1,2}}\b|(?<=[ :]\+)\d\d(?: \d+){{3,}}",
    "value": rf"(?P<figure>{_FIGURE})(?P<unit> ?{MEASURE})?",
}
# "24¹⁾", and the "⁶" of "documentation⁶", but not the power in "a²"
_MARK = rf"⁽?[{_RAISED}]+⁾|(?:(?<=[^\W\d]{{3}})|(?<!\S))[{_RAISED}]+"
# "≥ -" before a number. The dash of "10-14" and of "n - 1" is no sign.
_LEAD = re.compile(r"(?:[≤≥<>±] ?)?(?P<minus>(?:(?<![\w)%°])(?<!\d )|(?<=[(;^]))[-−–])?$")
# The "(2)" after an equation, but not that of "43 (2)" or "(H)/(2)"
_EQUATION_NUMBER = re.compile(r"(?<=[^\d/·] )\(\d{1,2}\)$")


def _group(patterns: dict[str, str]) -> str:
    return "|".join(f"(?P<{name}>{pattern})" for name, pattern in patterns.items())


@cache
def _scanner() -> re.Pattern[str]:
    # Trying every wording at every word would take most of the time, so a digit must be near, or a number word begin.
    near_a_digit = r"(?=[^\W\d]++[_.:]*+ ?[+(]?(?:[A-Z]\.? ?)?\d|[^\W\d_]++_)"
    by_word = {name: pattern for name, pattern in _STARTING_WITH_A_WORD.items() if name != "count"}
    return re.compile(
        rf"\b(?=[^\W\d])(?:{near_a_digit}(?:{_group(by_word)})|(?P<count>{_STARTING_WITH_A_WORD['count']}))"
        rf"|(?=\d)(?:{_group(_STARTING_WITH_A_DIGIT)})|(?=[⁽{_RAISED}])(?P<mark>{_MARK})"
    )


def as_printed(canonical: str) -> str:
    """The text as it is stored and scanned: f_m,k, 24¹⁾ and d^-0.5."""
    if "{" in canonical:
        canonical = printed(_EXPONENT.sub(r"^\1", canonical))
    return _PLAIN_MARK.sub(_raised, canonical) if ")" in canonical else canonical


def _raised(mark: re.Match[str]) -> str:
    before = mark.string[: mark.start()]
    return mark[0] if before.count("(") > before.count(")") else printed(f"^{{{mark[0]}}}")


def scan(text: str) -> Iterator[Span]:
    """Every number of a text, from left to right."""
    equation = _EQUATION_NUMBER.search(text) if text.endswith(")") and "=" in text else None
    end = 0
    for found in _scanner().finditer(text, 0, equation.start() if equation else len(text)):
        if found["value"]:
            yield _value(found, end)
        elif found["count"]:
            yield Span("value", *found.span(), _NUMBER_WORDS[found[0].lower()], True)
        else:
            yield Span(
                "mark" if found["mark"] else "name" if found["name"] or found["name_"] else "place", *found.span()
            )
        end = found.end()
    if equation:
        yield Span("place", *equation.span())


def _value(found: re.Match[str], earliest: int) -> Span:
    figure = found["figure"]
    lead = _LEAD.search(found.string, max(found.start() - 3, earliest), found.start())
    # Only one like 12.500 has two readings, and a decimal seldom ends in 00.
    number = float(figure) if figure.isdecimal() else readings(figure)[-figure.endswith("00")]
    measured = bool(found["unit"]) or not figure.isdecimal()
    if not lead:
        return Span("value", *found.span(), number, measured)
    return Span("value", lead.start(), found.end(), -number if lead["minus"] else number, measured)


def numbers_of(text: str) -> list[float]:
    return [span.number for span in scan(text) if span.kind == "value"]
