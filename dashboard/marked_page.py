"""A document's page, or a stretch of its lines, with its values marked."""

from base64 import b64encode
from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import TYPE_CHECKING

import streamlit as st

from cltbase.api.review.open_values import Review
from cltbase.api.review.terms import Line, PrintedValue, as_printed, lines_of, stretches

from .widgets import view

if TYPE_CHECKING:
    from cltbase.api.review.open_values import PagePicture

LINES_A_SHEET = 150
STATES = {"read": "read", "held_back": "held back", "unread": "unread", "aside": "set aside"}


@dataclass(frozen=True)
class Mark:
    position: int
    text: str
    state: str
    current: bool


def state_of(value: PrintedValue) -> str:
    return "aside" if value.reviewed and value.state != "read" else value.state


def sheet_of(value: PrintedValue) -> int:
    """Its page, or its stretch of lines, from 1."""
    return value.source.page or ((value.source.line or 1) - 1) // LINES_A_SHEET + 1


def sheet_names(review: Review) -> dict[int, str]:
    if review.file.is_pdf:
        count = _picture(review, 1).count
        return {page: f"Page {page} of {count}" for page in range(1, count + 1)}
    last = len(review.file.lines)
    starts = range(1, last + 1, LINES_A_SHEET)
    return {n: f"Lines {first}–{min(first + LINES_A_SHEET - 1, last)}" for n, first in enumerate(starts, 1)}


def show_sheet(review: Review, sheet: int, current: Collection[PrintedValue], on_pick: Callable[[str], None]) -> None:
    def mark(value: PrintedValue, text: str | None = None) -> Mark:
        return Mark(value.position, text or value.source.text or "", state_of(value), value in current)

    values = [value for value in review.facts.coverage if sheet_of(value) == sheet]
    if review.file.is_pdf:
        picture = _picture(review, sheet)
        outlined = [(mark(v), picture.outlines[v.position]) for v in values if v.position in picture.outlines]
        view("review.page", b64encode(picture.webp).decode(), picture.size, outlined, STATES, on_pick=on_pick)
        return
    by_line = defaultdict(list)
    for value in values:
        by_line[value.source.line].append(value)
    first = (sheet - 1) * LINES_A_SHEET
    numbered = enumerate(review.file.lines[first : first + LINES_A_SHEET], first + 1)
    lines = [(number, _pieces(_legible(text), by_line[number], mark)) for number, text in numbered if text.strip()]
    view("review.lines", lines, STATES, on_pick=on_pick)


def _legible(line: str) -> str:
    """Without the converter's markup and empty cells."""
    cells = (as_printed(Line(" ".join(lines_of(cell))).text) for cell in line.split("\t"))
    return " │ ".join(filter(None, cells))


def _pieces(
    line: str, values: list[PrintedValue], mark: Callable[[PrintedValue, str | None], Mark]
) -> list[str | Mark]:
    """A value that is spelt differently in the file than in cltbase follows its line."""
    pieces: list[str | Mark] = []
    lost, position = [], 0
    for value, stretch in zip(values, stretches(line, values), strict=True):
        if stretch:
            pieces += [line[position : stretch[0]], mark(value, line[slice(*stretch)])]
            position = stretch[1]
        else:
            lost.append(mark(value, None))
    return [*pieces, line[position:], *lost]


def _picture(review: Review, page: int) -> "PagePicture":
    return _cached_picture(review.facts.document.sha256, len(review.facts.coverage), page, review)


@st.cache_resource(max_entries=40, show_spinner=False)
def _cached_picture(checksum: str, values: int, page: int, _review: Review) -> "PagePicture":
    """The file and the number of its values stand for the review, whose states do not show in the picture."""
    return _review.picture(page)
