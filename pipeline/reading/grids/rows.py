"""The rows that no rule shows: which levels of a band start one."""

from enum import Enum, auto
from itertools import pairwise

from ...notation.labels import is_headed
from .band import Band, BandEntry, Level
from .headers import is_set_off
from .pieces import ends_open, is_bulleted, is_unit, starts_small

# Steps between baselines: below the first, two lines stand side by side, and up to the second they are set solid.
_OVERLAP_EM, _WIDEST_LEADING_EM = 0.8, 1.3
_LEAST_PADDING_EM = 0.2


class _Step(Enum):
    """What the way down from the level above says about a level."""

    OVERLAPS = auto()
    TIGHT = auto()
    PLAIN = auto()
    PADDED = auto()


def row_starts(band: Band, rules_part_rows: bool) -> list[int]:
    """The levels that start a row, apart from the first."""
    if len(band.levels) < 2 or (rules_part_rows and not _holds_several_rows(band)):
        return []
    starts: list[int] = []
    row = list(band.levels[0])
    steps = _steps(band)
    for index, level in enumerate(band.levels[1:], 1):
        heads = _heads_a_list(level, row, band.levels[index + 1 : index + 2])
        if heads or is_set_off(level, row) or _starts_row(level, row, band.key, steps[index]):
            starts.append(_first_line(band.levels, steps, index, max(starts, default=0)))
            row = [entry for earlier in band.levels[starts[-1] : index] for entry in earlier]
        row += level
    return [] if starts and (_values_end_early(band) or _labels_end_early(band, starts)) else starts


def starts_at_rules(band: Band, heights: list[float], baselines: list[float]) -> list[int]:
    """The levels that start a row because the neighbouring columns have their rules and their lines there."""

    def at_rule(index: int) -> bool:
        above, piece = band.levels[index - 1][0].piece, band.levels[index][0].piece
        ruled = any(above.baseline < y < piece.baseline - 0.5 * piece.size for y in heights)
        return ruled and any(abs(y - piece.baseline) < 0.2 * piece.size for y in baselines)

    starts = [index for index, level in enumerate(band.levels) if index and not level[0].ends_phrase]
    convincing = len(starts) > 2 or all(band.levels[index][0].under_number for index in starts)
    return starts if convincing and all(map(at_rule, starts)) else []


def _holds_several_rows(band: Band) -> bool:
    """Where rules part the rows, it takes a number under a number, or two more labels, each with a neighbour."""
    fresh = [[e for e in level if e.above and not e.reads_on and e.piece.text[0] != "("] for level in band.levels]
    paired = [level for level in fresh if len(level) > 1]
    if any(entry.under_number for level in paired for entry in level):
        return True
    return sum(level[0].first == band.key and not is_bulleted(level[-1].piece) for level in paired) > 1


def _steps(band: Band) -> list[_Step]:
    """One for each level. Where most rows are padded, a line that follows closely is TIGHT."""
    pieces = [level[0].piece for level in band.levels]
    ems = [(below.baseline - above.baseline) / below.size for above, below in pairwise(pieces)]
    stacked = ((entry.piece, entry.above.piece) for level in band.levels for entry in level if entry.above)
    leadings = [(piece.baseline - above.baseline) / piece.size for piece, above in stacked]
    leading = min([em for em in leadings if em >= 1] + [_WIDEST_LEADING_EM])
    padded = [em > leading + _LEAST_PADDING_EM for em in ems]
    rows = sum(len(level) > 1 and not level[0].ends_phrase for level in band.levels)
    close = _Step.TIGHT if sum(padded) > 0.7 * max(rows - 1, 0) else _Step.PLAIN
    steps = [
        _Step.OVERLAPS if em < _OVERLAP_EM else _Step.PADDED if wide else close
        for em, wide in zip(ems, padded, strict=True)
    ]
    return [_Step.PADDED, *steps]


def _starts_row(level: Level, row: list[BandEntry], key: int, step: _Step) -> bool:
    """Numbers decide first, then the spacing, and then the wording. `row` holds what is in the row so far."""
    label = next((entry for entry in level if entry.first == key), None)
    # The entries whose column has something in this row already
    taken = [entry for entry in level if entry.above in row]
    if any(_needs_own_cell(entry, label) for entry in taken):
        return True
    if any(map(_is_wrapped_unit, taken)):
        return False
    if step is _Step.PADDED:
        return not (len(taken) == len(level) and all(entry.ends_phrase for entry in level))
    if step is _Step.OVERLAPS or (step is _Step.TIGHT and not (label and is_bulleted(label.piece))):
        return False
    if not label:
        # Text under a label's value belongs to that value. Beside a column of numbers, it is an item without one.
        fresh = [entry for entry in taken if not entry.reads_on]
        return bool(fresh) and any(entry.number for entry in row if entry.first == key)
    if label not in taken:
        return not all(starts_small(entry.piece) for entry in taken)
    return not _label_reads_on(label, level, taken)


def _heads_a_list(level: Level, row: list[BandEntry], following: list[Level]) -> bool:
    """A capitalised line between a row with a number and an item with a bullet is no rest of the label above."""
    line = level[0].piece
    if len(level) > 1 or not line.text[:2].istitle() or not any(entry.number for entry in row):
        return False
    return any(below[0].first == level[0].first and is_bulleted(below[0].piece) for below in following)


def _needs_own_cell(entry: BandEntry, label: BandEntry | None) -> bool:
    """A number goes under no other, unless in brackets, and beside a label it goes under nothing at all."""
    if label is None:
        return entry.under_number and entry.piece.text[0] != "("
    open_above = entry.above is not None and ends_open(entry.above.piece)
    return entry.under_number or (entry.number and entry is not label and not open_above)


def _is_wrapped_unit(entry: BandEntry) -> bool:
    above = entry.above
    return bool(above and above.number and above.piece.text[-1].isdigit() and entry.wrapped and is_unit(entry.piece))


def _label_reads_on(label: BandEntry, level: Level, taken: list[BandEntry]) -> bool:
    if label.ends_phrase or not label.reads_on:
        return label.reads_on
    if len(taken) > 1:
        return all(entry.reads_on for entry in taken) and any(starts_small(entry.piece) for entry in taken)
    return True


def _first_line(levels: list[Level], steps: list[_Step], index: int, previous_start: int) -> int:
    """Where the row of this level starts: a number may stand beside the middle or the end of wrapped text."""
    start = index
    while start - 1 > previous_start and steps[start] is not _Step.PADDED:
        above = levels[start - 1]
        continued = [entry.above for level in levels[start : index + 1] for entry in level if entry.is_mid_phrase]
        if any(entry.number and entry not in continued for entry in above):
            break
        if steps[start] is _Step.PLAIN and not all(entry in continued for entry in above):
            break
        start -= 1
    # A line that itself reads on belongs to the row above.
    return index if any(entry.is_mid_phrase for entry in levels[start]) else start


def _labels_end_early(band: Band, starts: list[int]) -> bool:
    """Whether a wrapped value has pushed the later ones below their labels. stacks.py pairs such a band."""
    last = band.levels[-1][0]
    beside = [entry for index in starts for entry in band.levels[index] if entry.first > band.key]
    values = sum(not entry.ends_phrase for entry in band.entries(last.first))
    pushed = last.first > band.key and not last.ends_phrase and values == len(starts) + 1
    return pushed and any(entry.ends_phrase and entry.column.drawn for entry in beside)


def _values_end_early(band: Band) -> bool:
    """Whether the values were typed one under the other, past heads and wrapped labels. stacks.py pairs these too."""
    labels = [entry for entry in band.entries(band.key) if not _continues_label(entry)]
    values = [level[-1].piece for level in band.levels if level[-1].first > band.key]
    if not (values and labels) or labels[-1].spans or labels[0] not in band.levels[0]:
        return False
    size = labels[-1].piece.size
    early = values[-1].baseline + 0.5 * size < labels[-1].piece.baseline
    packed = all(below.baseline - above.baseline < 1.45 * size for above, below in pairwise(values))
    under_head = [is_bulleted(entry.piece) or starts_small(entry.piece) for entry in labels]
    counts = {len(labels)} if under_head[0] else {len(labels), sum(under_head)}
    counts |= {len(labels) - 1} if is_headed([entry.piece.canonical for entry in labels]) else set()
    return early and packed and len(values) in counts


def _continues_label(entry: BandEntry) -> bool:
    """With no rule at its side, the longest label always looks wrapped, so a capital then starts a new one."""
    return entry.wrapped and (entry.column.drawn or not entry.piece.text[:2].istitle() or len(entry.piece.words) < 3)
