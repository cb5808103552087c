"""A table's header: the columns that each of its cells spans, and its rows."""

from collections import Counter
from itertools import chain, pairwise, takewhile

from ...document import Box
from .band import Band, BandColumn, BandEntry, Level
from .pieces import starts_small

_MOST_HEADER_LINES = 14


def is_header(band: Band) -> bool:
    """Whether a band at the top of a table has neither numbers under numbers nor a list of labels."""
    stacked = sum(entry.under_number and not starts_small(entry.piece) for level in band.levels for entry in level)
    labels = 0 if band.columns[0].drawn else sum(not entry.reads_on for entry in band.entries(0))
    return len(band.levels) <= _MOST_HEADER_LINES and labels < 3 and stacked < max(1, len(band.columns) / 4)


def header_starts(band: Band) -> list[int]:
    """A header's lines are one row, but the headers under a spanning one are the next."""
    starts: list[int] = []
    for index, level in enumerate(band.levels):
        if is_set_off(level, [entry for above in band.levels[max(starts, default=0) : index] for entry in above]):
            starts.append(index)
    return starts


def is_set_off(level: Level, row: list[BandEntry]) -> bool:
    """Whether a short rule, or a change in the columns that are spanned, parts the level from the row so far."""
    pairs = ((entry, other) for entry in level for other in row if other.shares_column(entry))
    return any(other.underlined or other.columns != entry.columns for entry, other in pairs)


def widen_headers(band: Band, underlines: list[Box], at_top: bool) -> None:
    """A header spans the columns of the short rule under it, or else those that it is centred over."""
    for level in band.levels:
        for entry in level:
            rule = next((rule for rule in underlines if _underlines(rule, entry, band)), None)
            entry.underlined = rule is not None
            opens_table = at_top and level is band.levels[0]
            if rule or (entry.first >= band.stub and not entry.column.drawn and (entry.spans or opens_table)):
                entry.first, entry.last = _span(entry, rule, band)
    if at_top:
        header = list(takewhile(lambda level: not any(entry.number for entry in level), band.levels))
        _span_repeats(header[:_MOST_HEADER_LINES], band.stub)
        _span_second_lines(header[:_MOST_HEADER_LINES], band.stub)
    band.link()


def _span_repeats(header: list[Level], stub: int) -> None:
    """Headers that repeat, as "Screws | Dowels | Screws | Dowels" do, are told apart by a header over each set."""
    for index, level in enumerate(header[1:], 1):
        counts = Counter(entry.piece.text for entry in level)
        repeats = [e for e in level if counts[e.piece.text] > 1 and e.first >= stub and not e.column.drawn]
        if not repeats or any(before.last + 1 != entry.first for before, entry in pairwise(repeats)):
            continue
        if all(any(map(entry.shares_column, chain(*header[:index]))) for entry in repeats):
            continue
        over = ([e for e in above if any(map(e.shares_column, repeats))] for above in header[:index])
        heads = next(filter(None, over), [])
        starts = [entry.first for entry in repeats if entry.piece.text == repeats[0].piece.text]
        sets = list(pairwise([*starts[: None if len(heads) > 1 else 1], repeats[-1].last + 1]))
        pairs = list(zip(heads, sets, strict=False))
        if len(heads) == len(sets) and all(start <= head.first and head.last < end for head, (start, end) in pairs):
            for head, (start, end) in pairs:
                head.first, head.last = start, end - 1


def _span_second_lines(header: list[Level], stub: int) -> None:
    """The two lines of a spanning header span the same columns: those of the wider."""
    for index, level in enumerate(header):
        for entry in (entry for entry in level if entry.spans and entry.first >= stub):
            under = ([other for other in below if other.shares_column(entry)] for below in header[index + 1 :])
            rest, *others = next(filter(None, under), [entry])
            close = 0 < rest.piece.baseline - entry.piece.baseline < 1.6 * entry.piece.size
            narrower, wider = sorted((entry, rest), key=lambda line: len(line.columns))
            nested = set(narrower.columns) <= set(wider.columns)
            reads_on = close and not others and not entry.underlined and starts_small(rest.piece)
            if nested and reads_on:
                narrower.first, narrower.last = wider.first, wider.last


def _underlines(rule: Box, entry: BandEntry, band: Band) -> bool:
    piece = entry.piece
    if not (rule[0] < piece.middle < rule[2] and 0 < rule[1] - piece.baseline < 2 * piece.size):
        return False
    lower = (level for level in band.levels if piece.baseline + 1 < level[0].piece.baseline < rule[1])
    return not any(other.shares_column(entry) for level in lower for other in level)


def _span(entry: BandEntry, rule: Box | None, band: Band) -> tuple[int, int]:
    piece, columns = entry.piece, band.columns
    near = (level for level in band.levels if abs(level[0].piece.baseline - piece.baseline) < 0.9 * piece.size)
    beside = [other for level in near for other in level if other is not entry]
    taken = {n for other in beside for n in other.columns} | {n for n, column in enumerate(columns) if column.drawn}
    start = max((n + 1 for n in taken if n < entry.first), default=min(entry.first, band.stub))
    end = min((n for n in taken if n > entry.last), default=len(columns))
    if rule and not any(rule[0] < other.piece.middle < rule[2] for other in beside):
        covered = [n for n in range(start, end) if rule[0] < _middle(columns[n], columns[n]) < rule[2]]
        return min([entry.first, *covered]), max([entry.last, *covered])

    def offset(span: tuple[int, int]) -> float:
        return abs(_middle(columns[span[0]], columns[span[1]]) - piece.middle) / piece.size

    alone = all(other.first < band.stub or other.column.drawn for other in beside)
    if not entry.spans:
        centred = alone and offset((start, end - 1)) < 2 and _heads_others(entry, band)
        return (start, end - 1) if centred else (entry.first, entry.last)
    spans = [(first, last) for first in range(start, entry.first + 1) for last in range(entry.last, end)]
    limit = min(map(offset, spans)) + (2 if alone else 1)
    return (max if alone else min)((span for span in spans if offset(span) < limit), key=lambda s: s[1] - s[0])


def _heads_others(entry: BandEntry, band: Band) -> bool:
    """Whether a short text stands over other headers, and is not the first line of one of them."""
    below = [other for other in band.entries(entry.first) if other is not entry]
    return bool(below) and not starts_small(below[0].piece) and not entry.number


def _middle(first: BandColumn, last: BandColumn) -> float:
    return (first.left + last.right) / 2
