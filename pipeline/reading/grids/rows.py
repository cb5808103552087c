"""The rows that no rule shows: which lines of a band start one."""

from itertools import pairwise
from statistics import median

from .band import Band, Entry, Level
from .pieces import ends_open, is_bulleted, starts_small

_MOST_HEADER_LINES = 14
# Lines that are nearer than this stand beside each other, in different columns.
_OVERLAP_EM = 0.8


def row_starts(band: Band, heads_table: bool, rules_part_rows: bool) -> list[int]:
    """The levels that start a row, apart from the first."""
    if len(band.levels) < 2:
        return []
    if heads_table and is_header(band):
        return _header_starts(band)
    key = key_column(band)
    if rules_part_rows and not _holds_several_rows(band, key):
        return []
    starts = _starts(band, key)
    return [] if starts and (_values_end_early(band, key) or _labels_end_early(band, key, starts)) else starts


def starts_at_rules(band: Band, heights: list[float], baselines: list[float]) -> list[int]:
    """The levels that start a row because the rules and the lines of the neighbouring columns say so."""
    fresh = [n for n, level in enumerate(band.levels) if n and not level[0].ends_phrase]
    starts = []
    for index in fresh:
        above, piece = band.levels[index - 1][0].piece, band.levels[index][0].piece
        ruled = any(above.baseline < y < piece.baseline - 0.5 * piece.size for y in heights)
        if ruled and any(abs(y - piece.baseline) < 0.2 * piece.size for y in baselines):
            starts.append(index)
    return (
        starts if starts == fresh and (len(starts) > 2 or all(band.levels[n][0].under_number for n in starts)) else []
    )


def is_header(band: Band) -> bool:
    entries = [entry for level in band.levels for entry in level]
    stacked = sum(entry.under_number and not starts_small(entry.piece) for entry in entries)
    return len(band.levels) <= _MOST_HEADER_LINES and stacked < max(1, len(band.columns) / 4)


def _header_starts(band: Band) -> list[int]:
    """A header's lines are one row, but the headers under a spanning one are the next."""
    starts: list[int] = []
    for index, level in enumerate(band.levels):
        if _set_off(level, [entry for above in band.levels[max(starts, default=0) : index] for entry in above]):
            starts.append(index)
    return starts


def _set_off(level: Level, row: list[Entry]) -> bool:
    """Whether a short rule, or a change in the columns that are spanned, parts the level from the row so far."""
    return any(
        other.underlined or other.columns != entry.columns
        for entry in level
        for other in row
        if other.first <= entry.last and entry.first <= other.last
    )


def key_column(band: Band) -> int:
    """The column of the rows' labels: the first one with several texts."""
    several = (
        n
        for n in range(len(band.columns))
        if sum(not (e.reads_on if e.column.drawn else e.ends_phrase) for e in band.entries(n)) > 1
    )
    return next(several, 0)


def _holds_several_rows(band: Band, key: int) -> bool:
    """Where rules part the rows, it takes a number under a number, or two more labels, with a neighbour each."""
    fresh = [
        [entry for entry in level if entry.above and not entry.reads_on and entry.piece.text[0] != "("]
        for level in band.levels
    ]
    paired = [level for level in fresh if len(level) > 1]
    if any(entry.under_number for level in paired for entry in level[1:]):
        return True
    if sum(level[0].under_number for level in fresh if level) and any(level[0].under_number for level in paired):
        return True
    return sum(level[0].first == key and not is_bulleted(level[-1].piece) for level in paired) > 1


def _starts(band: Band, key: int) -> list[int]:
    steps = [below[0].piece.baseline - above[0].piece.baseline for above, below in pairwise(band.levels)]
    full = [step for step, level in zip(steps, band.levels[1:], strict=True) if _is_full(level, key)]
    pitch = median(full) if full else min(steps)
    starts: list[int] = []
    row = list(band.levels[0])
    for index, step in enumerate(steps, 1):
        level = band.levels[index]
        if _set_off(level, row) or _starts_row(level, row, key, step, pitch):
            starts.append(_first_line_of_label(band.levels, index, key, starts[-1] if starts else 0))
            row = [entry for earlier in band.levels[starts[-1] : index] for entry in earlier]
        row += level
    return starts


def _first_line_of_label(levels: list[Level], index: int, key: int, previous_start: int) -> int:
    """Values may stand level with the last line of a wrapped label, or between its lines."""
    for start in range(index, previous_start, -1):
        first, above = levels[start][0], levels[start - 1]
        overlaps = first.piece.baseline - above[0].piece.baseline < _OVERLAP_EM * first.piece.size
        reads_on = first.first == key and first.reads_on and (starts_small(first.piece) or ends_open(above[0].piece))
        if not (overlaps or reads_on):
            return start
        if [entry.first for entry in above] != [key]:
            break
    return index


def _is_full(level: Level, key: int) -> bool:
    return len(level) > 1 and level[0].first <= key and not starts_small(level[0].piece)


def _starts_row(level: Level, row: list[Entry], key: int, step: float, pitch: float) -> bool:
    """`row` holds what is in the row so far, `step` is the way down to this level, and `pitch` that of most rows."""
    size = level[0].piece.size
    label = next((entry for entry in level if entry.first == key), None)
    taken = [entry for entry in level if entry.above in row]
    if any(entry.under_number and (label or entry.piece.text[0] != "(") for entry in taken):
        return True
    if label and any(
        entry.number and not ends_open(entry.above.piece) for entry in taken if entry.above and entry is not label
    ):
        return True
    if step < _OVERLAP_EM * size:
        # A value that is centred beside two lines
        return False
    if step > max(1.7 * size, pitch + 0.5 * size):
        return True
    tight = step < pitch - 0.15 * size and step < 1.45 * size
    padded = step > 1.45 * size and step > pitch - 0.15 * size
    if not label:
        fresh = [entry for entry in taken if not entry.reads_on]
        keys = [entry for entry in row if entry.first == key]
        # Text under a label's value belongs to that value. Text under a number's text is an item without a number.
        own_item = any(entry.number for entry in keys + (fresh if len(fresh) > 1 else []))
        return padded or bool(keys and fresh and own_item)
    if label not in taken:
        return padded or not all(starts_small(entry.piece) for entry in taken)
    if tight and not is_bulleted(label.piece):
        return False
    if padded or not label.reads_on:
        return True
    if label.ends_phrase:
        return False
    values = [entry for entry in taken if entry is not label]
    if values:
        return not (all(entry.reads_on for entry in values) and any(starts_small(entry.piece) for entry in taken))
    return not label.wrapped and len(level) > 1 and not starts_small(label.piece)


def _labels_end_early(band: Band, key: int, starts: list[int]) -> bool:
    """Whether a wrapped value has pushed the later ones below their labels."""
    beside = [entry for index in starts for entry in band.levels[index] if entry.first > key and entry.column.drawn]
    last = band.levels[-1][0]
    items = sum(not entry.ends_phrase for entry in band.entries(last.first))
    return last.first > key and items == len(starts) + 1 and not last.ends_phrase and any(e.ends_phrase for e in beside)


def _values_end_early(band: Band, key: int) -> bool:
    """Whether the values were typed one under the other with no regard for the labels' lines. They then end early.

    Such a band stays one row, and stacks.py pairs its labels and values by their count.
    """
    labels = [entry for entry in band.entries(key) if not _continues_label(entry)]
    valued = [level for level in band.levels if level[-1].first > key]
    if not (valued and labels) or labels[-1].spans or labels[0] not in band.levels[0]:
        return False
    if labels[-1].piece.baseline < valued[-1][0].piece.baseline + 0.5 * labels[-1].piece.size:
        return False
    under_heads = [entry for entry in labels if is_bulleted(entry.piece) or starts_small(entry.piece)]
    steps = [below[-1].piece.baseline - above[-1].piece.baseline for above, below in pairwise(valued)]
    packed = all(step < 1.6 * labels[0].piece.size for step in steps)
    return packed and len(valued) in (len(labels), len(under_heads), len(labels) - 1 if under_heads else 0)


def _continues_label(entry: Entry) -> bool:
    """With no rule at its side, the longest label always looks wrapped, so a capital then starts a new one."""
    return entry.wrapped and (entry.column.drawn or not entry.piece.text[:2].istitle() or len(entry.piece.words) < 3)
