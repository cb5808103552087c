"""Which issue of which assessment a cover names, and which one that replaces."""

import re
from datetime import date

from ..notation.dates import dates_in
from ..vocabulary import says, term, words

# "ETA-11/0189", "ETA 18/0621", "UKTA-0836-22/0028"; ETE and ATE in the Romance languages
NUMBER = re.compile(r"\b(?:(?:ETA|ETE|ATE)[-–— ]*|UKTA[-–— ]*(\d{4})[-–— ]+)(\d\d) ?[/-] ?(\d{4})\b")
_DATE_LABEL = re.compile(f"{words('cover.date_of_issue')}|{words('cover.issued_on')}")
# Where a label is stacked below its translation, its date ends the line above: within this many characters.
_LINE_ABOVE = 20
Dated = tuple[int, date]


def number_of(match: re.Match[str]) -> str:
    return f"UKTA-{match[1]}-{match[2]}/{match[3]}" if match[1] else f"ETA-{match[2]}/{match[3]}"


def dates_of(text: str, own: re.Match[str]) -> tuple[date | None, date | None, str | None]:
    """Date of issue, end of validity and the issue replaced. `own` is the cover's first number."""
    dates, old = dates_in(text), _replaced(text, own)
    if not old:
        return *_issued_and_expiry(text, own, dates, len(text)), None
    number = number_of(old if old.re is NUMBER else own)
    old_dates = _within(dates, old.end(), 70)
    own_dates = [(at, day) for at, day in dates if not _belongs_to(old, at)]
    return *_issued_and_expiry(text, own, own_dates, old.start()), f"{number}@{old_dates[0]}" if old_dates else number


def _replaced(text: str, own: re.Match[str]) -> re.Match[str] | None:
    """Where the cover names the issue that it replaces: by its number, or as having the same one."""
    word = term("cover.replaces").search(text)
    if not word:
        return None
    same = term("cover.same_number").search(text, word.end(), word.end() + 60)
    # On a two-column cover, the value may begin a line above the label's last word.
    return same or next((old for old in NUMBER.finditer(text, own.end()) if old.start() > word.start() - 130), None)


def _belongs_to(old: re.Match[str], position: int) -> bool:
    """The replaced issue's dates follow its number."""
    return 0 <= position - old.end() < 220 and not says(old.string[old.end() : position], "cover.date_of_issue")


def _issued_and_expiry(text: str, own: re.Match[str], dates: list[Dated], end: int) -> tuple[date | None, date | None]:
    validity = term("cover.validity").search(text, 0, end)
    for start in (validity.start(), validity.start() - _LINE_ABOVE) if validity else ():
        period = _within(dates, start, len(text))
        if len(period) > 1 and period[0] < period[1]:
            return period[0], period[1]
    candidates = _within(dates, own.end(), 60)
    for label in filter(None, (_DATE_LABEL.search(text), validity)):
        candidates += _within(dates, label.end(), 30) + _within(dates, label.start() - _LINE_ABOVE, _LINE_ABOVE)
    return next(iter(candidates), None), None


def _within(dates: list[Dated], start: int, characters: int) -> list[date]:
    return [day for at, day in dates if start <= at < start + characters]
