"""Dates as European covers print them: the day comes before the month, unless the year leads."""

import re
from collections.abc import Iterator
from datetime import date

from ..vocabulary import members, term, words

_NAME = rf"(?:{'|'.join(words(f'month.{month}') for month in members('month'))})[^\W\d]*\.?"
_DAY, _YEAR = r"(?P<day>[0-3]?\d)", r"(?P<year>(?:19|20)\d\d)"
_ORDINAL, _OF = words("date.ordinal"), words("date.of")
_MARK = "[-–−/.]"
_FORMS = [
    re.compile(rf"(?i)(?<![\d/]){form}(?!\d)")
    for form in (
        rf"{_YEAR}{_MARK}(?P<month>[01]\d){_MARK}{_DAY}",  # 2021-03-14
        rf"{_DAY}{_MARK} ?(?P<month>[01]?\d){_MARK} ?{_YEAR}",  # 14.03.2021
        rf"{_DAY}{_MARK}(?P<month>{_NAME}){_MARK}{_YEAR}",  # 14-Mar-2021
        rf"{_DAY}(?:{_ORDINAL}|\.)? ?(?:{_OF} )?(?P<month>{_NAME}),? ?(?:{_OF} )?{_YEAR}",  # 14th of March 2021
        rf"\b(?P<month>{_NAME}) {_DAY}{_ORDINAL}?,? {_YEAR}",  # March 14, 2021
    )
]
# "^{th}"
_RAISED_ORDINAL = re.compile(rf"\^\{{({_ORDINAL})\}}")


def dates_in(text: str) -> list[tuple[int, date]]:
    """Each date with its position, from left to right."""
    return sorted(_dates(_RAISED_ORDINAL.sub(r"\1", text)))


def _dates(text: str) -> Iterator[tuple[int, date]]:
    for match in (match for form in _FORMS for match in form.finditer(text)):
        try:
            yield match.start(), date(int(match["year"]), _month(match["month"]), int(match["day"]))
        except ValueError:
            continue


def _month(text: str) -> int:
    if text.isdigit():
        return int(text)
    return next(number for number, name in enumerate(members("month"), 1) if term(f"month.{name}").match(text))
