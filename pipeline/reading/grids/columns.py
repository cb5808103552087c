"""The columns that no rule shows: the white channels between pieces, and the rules of other rows carried on."""

from collections import defaultdict
from itertools import pairwise

from ...document import FOOTNOTE
from ..lines import Strip
from .area import Area, Compartment, TextLine
from .pieces import is_number

Span = tuple[float, float]


def text_columns(lines: list[TextLine]) -> list[Span]:
    """From where to where each column has text. The fullest lines decide, and a piece over several spans them."""
    columns: list[Span] = []
    for line in sorted(lines, key=lambda line: (len(line) > 1, sum(map(is_number, line)), len(line)), reverse=True):
        for piece in line:
            hit = met(piece, columns)
            if not hit and len(line) > 1:
                columns = sorted([*columns, (piece.left, piece.right)])
            elif len(hit) == 1:
                left, right = columns[hit[0]]
                columns[hit[0]] = min(left, piece.left), max(right, piece.right)
    return _without_false_channels(columns, lines)


def met(piece: Strip, columns: list[Span]) -> list[int]:
    left, right = piece.left, piece.right
    return [index for index, span in enumerate(columns) if span[0] < right and left < span[1]]


def _without_false_channels(columns: list[Span], lines: list[TextLine]) -> list[Span]:
    """The columns with the false channels between them closed, the narrowest first."""
    while True:
        hits = [{tuple(met(piece, columns)): piece for piece in line} for line in lines]
        false = [index for index in range(len(columns) - 1) if not _is_channel(index, hits)]
        if not false:
            return columns
        index = min(false, key=lambda index: columns[index + 1][0] - columns[index][1])
        columns = [*columns[:index], (columns[index][0], columns[index + 1][1]), *columns[index + 2 :]]


def _is_channel(index: int, hits: list[dict[tuple[int, ...], Strip]]) -> bool:
    """A column ends at a channel if lines have text on both sides, and hold numbers or outnumber those that cross."""
    apart = [(line[index,], line[index + 1,]) for line in hits if (index,) in line and (index + 1,) in line]
    across = sum(index in hit and index + 1 in hit for line in hits for hit in line)
    return len(apart) > across or sum(any(map(is_number, pair)) for pair in apart) > (across > 1)


def inner_edges(area: Area) -> dict[Compartment, list[float]]:
    """For each compartment, where vertical edges part it. Those that lie above each other share their columns."""
    drawn = sorted({x for compartment in area.compartments for x in compartment.box[::2]})
    stacks: dict[Span, list[Compartment]] = defaultdict(list)
    for compartment in area.compartments:
        stacks[compartment.box[0], compartment.box[2]].append(compartment)
    edges: dict[Compartment, list[float]] = {}
    for (left, right), stack in stacks.items():
        if all(len(compartment.words) < 2 for compartment in stack):
            edges |= {compartment: [] for compartment in stack}
            continue
        lines = {compartment: _side_by_side(compartment.lines) for compartment in stack}
        ruled = area.ruled or (left, right) != area.box[::2]
        found = _edges([line for own in lines.values() for line in own], [x for x in drawn if left < x < right], ruled)
        for compartment in stack:
            edges[compartment] = found if not ruled or any(len(line) > 1 for line in lines[compartment]) else []
    return edges


def _side_by_side(lines: list[TextLine]) -> list[TextLine]:
    """The lines, with a value that is centred beside two lines taken into the first."""
    joined = lines[:1]
    for line in lines[1:]:
        first, above = line[0], joined[-1][-1]
        if first.baseline - above.baseline < 0.8 * first.size and first.left > above.right + first.size:
            joined[-1] = joined[-1] + line
        else:
            joined.append(line)
    return joined


def _edges(lines: list[TextLine], drawn: list[float], ruled: bool) -> list[float]:
    if all(len(line) < 2 for line in lines):
        return []
    carried = [x for x in drawn if _is_kept_clear(x, lines)]
    edges = [
        _middle((before[1], after[0]), lines)
        for before, after in pairwise(text_columns(lines))
        if not any(before[1] - 1 < x < after[0] + 1 for x in carried) and (not ruled or _holds_numbers(after, lines))
    ]
    return sorted(carried + edges)


def _is_kept_clear(x: float, lines: list[TextLine]) -> bool:
    """Whether the text keeps to a rule that other rows have at x: no more lines cross it than have a gap there."""
    crossing = sum(any(piece.left + 1 < x < piece.right - 1 for piece in line) for line in lines)
    return 2 * crossing <= sum(line[0].left < x < line[-1].right for line in lines)


def _middle(channel: Span, lines: list[TextLine]) -> float:
    """The middle of the channel, or of the part that two close headers leave free."""
    left, right = channel
    for piece in (piece for line in lines for piece in line if piece.left < left and right < piece.right):
        for before, after in pairwise(piece.words):
            if after.left - before.right > 0.39 * piece.size and before.right < right and left < after.left:
                left, right = max(left, before.right), min(right, after.left)
    return (left + right) / 2


def _holds_numbers(column: Span, lines: list[TextLine]) -> bool:
    """Between rules, a tab or justified text leaves gaps too. Only a column of numbers counts there."""
    found = [piece for line in lines if len(line) > 1 for piece in line if met(piece, [column])]
    numbers = sum(is_number(piece) and not FOOTNOTE.fullmatch(piece.text) for piece in found)
    return numbers > 2 and numbers > 0.6 * len(found) and sum(len(line) > 1 for line in lines) > len(lines) / 2
