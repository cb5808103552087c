"""Dates as European covers print them: the day comes before the month, unless the year leads."""

import re
from collections.abc import Iterator
from datetime import date

# English, German, French, Italian, Spanish, Portuguese, Dutch and the Nordic languages, by their first letters.
_MONTHS = (
    "jan|jän|genn|enero", "feb|fév|fev", "mar|mär|maart", "apr|avr|abr", "may|mai|magg|mei|maj", "jun|juin|giug",
    "jul|juil|lugl", "aug|août|aout|ago", "sep|set", "oct|okt|ott|out", "nov", "dec|dez|déc|dic|des",
)  # fmt: skip
_NAME = rf"(?:{'|'.join(_MONTHS)})[^\W\d]*\.?"
_DAY, _YEAR = r"(?P<day>[0-3]?\d)", r"(?P<year>(?:19|20)\d\d)"
_FORMS = [
    re.compile(rf"(?i)(?<![\d/]){form}(?!\d)")
    for form in (
        rf"{_YEAR}[-/.](?P<month>[01]\d)[-/.]{_DAY}",
        rf"{_DAY}[-/.] ?(?P<month>[01]?\d)[-/.] ?{_YEAR}",
        rf"{_DAY}(?:st|nd|rd|th|er|\.)? ?(?:of |de )?(?P<month>{_NAME}),? ?(?:de )?{_YEAR}",
        rf"\b(?P<month>{_NAME}) {_DAY}(?:st|nd|rd|th)?,? {_YEAR}",
    )
]


def dates_in(text: str) -> list[tuple[int, date]]:
    """Each date with its position, from left to right."""
    return sorted(_dates(re.sub(r"\^\{(st|nd|rd|th|er)\}", r"\1", text)))


def _dates(text: str) -> Iterator[tuple[int, date]]:
    for match in (match for form in _FORMS for match in form.finditer(text)):
        month = match["month"]
        index = int(month) if month.isdigit() else next(n for n, m in enumerate(_MONTHS, 1) if re.match(m, month, re.I))
        try:
            yield match.start(), date(int(match["year"]), index, int(match["day"]))
        except ValueError:
            continue
