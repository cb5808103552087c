"""Groups of rows that share one label in the first column, with no rule at its side to show how far it reaches."""

from bisect import bisect_left
from itertools import pairwise, takewhile

from .band import Band, BandEntry, Level
from .pieces import starts_small

# How far a centred label may be from the middle of its rows.
_OFF_CENTRE_EM = 0.4
# From the first baseline of a text to its last
Extent = tuple[float, float]


def groupings(band: Band, rows: list[Level], at_top: bool, between_rules: bool) -> list[list[Extent]]:
    """How far each label reaches, in each way that the band can be read, the likelier first.

    A label at the top of its rows needs rules to end them. One that stands lower leaves the first row without any, and
    is taken for a group's only if all the labels then fit: each in the middle of its rows, or each at their foot.
    """
    header = list(takewhile(lambda row: not any(entry.number for entry in row), rows)) if at_top else []
    body = rows[len(header) :]
    labels = _labels([entry for row in body for entry in row if entry.first == 0])
    lines = [_extent(beside) for row in body if (beside := [entry for entry in row if entry.first])]
    if not band.stub or not 0 < len(labels) < len(lines) or any(e.spans for label in labels for e in label):
        return []
    # Every row of a group has a label of its own, in the next column.
    if sum(any(e.columns == range(1, 2) and not e.number for e in row) for row in body) < len(lines):
        return []
    slack, extents = _OFF_CENTRE_EM * labels[0][0].piece.size, list(map(_extent, labels))
    if len(labels) == 1 and between_rules:
        return [[(lines[0][0], lines[-1][1])]]
    if extents[0][0] < lines[0][0] + slack:
        return []
    return [groups for fit in (_around_middles, _above_feet) if (groups := fit(extents, lines, slack))]


def _labels(entries: list[BandEntry]) -> list[list[BandEntry]]:
    labels: list[list[BandEntry]] = []
    for entry in entries:
        if labels and entry.reads_on and (entry.is_mid_phrase or starts_small(entry.piece)):
            labels[-1].append(entry)
        else:
            labels.append([entry])
    return labels


def _extent(entries: list[BandEntry]) -> Extent:
    baselines = [entry.piece.baseline for entry in entries]
    return min(baselines), max(baselines)


def _around_middles(labels: list[Extent], lines: list[Extent], slack: float) -> list[Extent]:
    groups = []
    for first, last in labels:
        ends = (n for n, line in enumerate(lines) if abs(lines[0][0] + line[1] - first - last) < 2 * slack)
        if (end := next(ends, None)) is None:
            return []
        groups.append((lines[0][0], lines[end][1]))
        lines = lines[end + 1 :]
    return [] if lines else groups


def _above_feet(labels: list[Extent], lines: list[Extent], slack: float) -> list[Extent]:
    feet = [foot for _, foot in lines]
    ends = [bisect_left(feet, last - slack) for _, last in labels]
    level = all(end < len(feet) and feet[end] < last + slack for end, (_, last) in zip(ends, labels, strict=True))
    if len(labels) < 2 or not level or ends[-1] != len(lines) - 1 or len(set(ends)) < len(ends):
        return []
    return [(lines[before + 1][0], feet[end]) for before, end in pairwise([-1, *ends])]
