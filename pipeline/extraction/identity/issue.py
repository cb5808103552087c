"""Which issue of which assessment a cover names, and which one that replaces."""

import re
from datetime import date

from ...notation.dates import dates_in
from ...vocabulary import says, term, words

# "ETA-11/0189", "ETA No. 18/0621", "UKTA-0836-22/0028"; ETE and ATE in the Romance languages
NUMBER = re.compile(
    r"\b(?:(?:ETA|ETE|ATE)[-–—− ]*(?:N[or°]\.?:? ?)?|UKTA[-–—− ]*(\d{4})[-–—− ]+)(\d\d) ?[/-] ?(\d{4})\b"
)
# The words before a number or a date of another issue: "Replaces ", and for a date also "First issued on "
_REPLACING, _EARLIER = (
    re.compile(rf"{words(f'cover.{name}')}[^\d)]{{0,25}}$") for name in ("replaces", "earlier_issue")
)
_DATE_LABEL = re.compile(f"{words('cover.date_of_issue')}|{words('cover.issued_on')}")
# Where a label is stacked below its translation, its date ends the line above: within this many characters.
_LINE_ABOVE = 20
Dated = tuple[int, date]


def number_of(match: re.Match[str]) -> str:
    return f"UKTA-{match[1]}-{match[2]}/{match[3]}" if match[1] else f"ETA-{match[2]}/{match[3]}"


def own_number(text: str) -> re.Match[str] | None:
    """The cover's first number, unless a line above the title names the issue that it replaces."""
    found = list(NUMBER.finditer(text))
    own = (number for number in found if not _REPLACING.search(text, 0, number.start()))
    return next(own, next(iter(found), None))


def _of_this_issue(dates: list[Dated], text: str) -> list[Dated]:
    """A first issue's date is this issue's if the cover has no other."""
    current = [(at, day) for at, day in dates if not _REPLACING.search(text, 0, at)]
    return [(at, day) for at, day in current if not _EARLIER.search(text, 0, at)] or current


def dates_of(text: str, own: re.Match[str]) -> tuple[date | None, date | None, str | None]:
    """Date of issue, end of validity and the issue replaced."""
    dates, old = dates_in(text), _replaced(text, own)
    own_dates = _of_this_issue(dates, text)
    if not old:
        return *_issued_and_expiry(text, own, own_dates, len(text)), None
    number = number_of(old if old.re is NUMBER else own)
    old_dates = _within(dates, old.end(), 70)
    own_dates = [(at, day) for at, day in own_dates if not _belongs_to(old, own, at)]
    issued, expiry = _issued_and_expiry(text, own, own_dates, old.start() if own.end() < old.end() else len(text))
    return issued, expiry, f"{number}@{old_dates[0]}" if old_dates else number


def _replaced(text: str, own: re.Match[str]) -> re.Match[str] | None:
    """Where the cover names the issue that it replaces: by its number, or as having the same one."""
    word = term("cover.replaces").search(text)
    if not word:
        return None
    same = term("cover.same_number").search(text, word.end(), word.end() + 60)
    # On a two-column cover, the value may begin a line above the label's last word.
    others = (old for old in NUMBER.finditer(text) if old.start() != own.start())
    return same or next((old for old in others if old.start() > word.start() - 130), None)


def _belongs_to(old: re.Match[str], own: re.Match[str], position: int) -> bool:
    """The replaced issue's dates follow its number."""
    if old.end() < own.end() <= position:
        return False
    return 0 <= position - old.end() < 220 and not says(old.string[old.end() : position], "cover.date_of_issue")


def _issued_and_expiry(text: str, own: re.Match[str], dates: list[Dated], end: int) -> tuple[date | None, date | None]:
    validity = term("cover.validity").search(text, 0, end)
    for start in [validity.start() - lines * _LINE_ABOVE for lines in range(4)] if validity else ():
        period = _within(dates, start, len(text))
        if len(period) > 1 and period[0] < period[1]:
            return period[0], period[1]
    candidates = _within(dates, own.end(), 60)
    for label in filter(None, (_DATE_LABEL.search(text), validity)):
        candidates += _within(dates, label.end(), 30) + _within(dates, label.start() - _LINE_ABOVE, _LINE_ABOVE)
    return next(iter(candidates), None), None


def _within(dates: list[Dated], start: int, characters: int) -> list[date]:
    return [day for at, day in dates if start <= at < start + characters]
