"""A page's text in panels, which are read one after the other: the halves of a sheet, and columns of prose."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from ..document import CAPTION, Box
from .grids.area import Panel, TextLine
from .grids.frames import stacks_of
from .grids.pieces import is_number, is_prose, starts_small
from .lines import Strip, strips
from .page import Page, Word

_FEWEST_LINES = 4
# A longer rule this far below short ones, in points, shows that they are the rules of its header.
_HEADER_DEPTH = 40


def fold(page: Page, rules: list[Box]) -> float | None:
    """The middle of a sheet that holds two pages side by side."""
    if page.width < page.height:
        return None
    middle, margin = page.width / 2, 0.015 * page.width
    spans = [(word.left, word.right) for word in page.words] + [(rule[0], rule[2]) for rule in rules]
    if any(left < middle + margin and middle - margin < right for left, right in spans):
        return None
    first = strips(word for word in page.words if word.left < middle)
    second = strips(word for word in page.words if word.left > middle)
    level = {round(strip.baseline) for strip in first}
    if not second:
        return None
    # One wide table may have a gap in the middle too, but its lines go on beyond it.
    own = sum(round(strip.baseline) not in level for strip in second)
    titled = any(CAPTION.match(strip.text) for strip in second) or sum(map(_is_sentence, second)) > 1
    indent = min(strip.left for strip in second) - middle
    same_margin = any(abs(strip.left - indent) < 0.5 for strip in first)
    return middle if own > len(second) / 3 or titled or same_margin else None


def _is_sentence(strip: Strip) -> bool:
    return len(strip.words) > 8 and len(strip.split(0.85)) == 1


def panels(words: list[Word], rules: list[Box], edge: float) -> Iterator[Panel]:
    """`rules` are the horizontal ones."""
    yield from _parted(Panel(strips(words), edge), rules, None)


def _parted(panel: Panel, rules: list[Box], known: float | None) -> Iterator[Panel]:
    """`known` is a gutter that was found elsewhere on the page."""
    found = _gutter(panel, rules, known)
    if not found:
        yield from [panel] * bool(panel.strips)
        return
    x, run = found
    words = [word for strip in panel.strips[run.start : run.stop] for word in strip.words]
    yield from _parted(Panel(panel.strips[: run.start], panel.edge), rules, x)
    yield from panels([word for word in words if word.left < x], rules, x)
    yield from panels([word for word in words if word.left >= x], rules, panel.edge)
    yield from _parted(Panel(panel.strips[run.stop :], panel.edge), rules, x)


def _gutter(panel: Panel, rules: list[Box], known: float | None) -> tuple[float, range] | None:
    """A white channel between things that are read apart, with the lines that it runs through."""
    if sum(len(line) > 1 for line in panel.lines) < 2:
        return None
    return _beside_rules(panel, rules) or _beside_prose(panel, rules) or _carried_on(panel, rules, known)


def _carried_on(panel: Panel, rules: list[Box], x: float | None) -> tuple[float, range] | None:
    """A known gutter parts a few lines too, if they have text to the right of it."""
    for run in _clear_runs(panel, x, rules, 2) if x else ():
        before, after = _sides(panel.lines[run.start : run.stop], x or 0)
        if x and any(before) and any(line and _is_text(line[0]) for line in after):
            return x, run
    return None


def _beside_rules(panel: Panel, rules: list[Box]) -> tuple[float, range] | None:
    """The side of a table between horizontal rules, if something else stands next to it."""
    for stack in (stack for stack in stacks_of(rules) if len(stack) > 2):
        (left, top, right, _), bottom = stack[0], stack[-1][1]
        for x, on_right in ((left - 2, True), (right + 2, False)):
            if any(rule[0] < x - 10 and x < rule[2] and top < rule[1] < bottom + _HEADER_DEPTH for rule in rules):
                continue
            for run in _clear_runs(panel, x, rules, _FEWEST_LINES):
                level = [panel.lines[index] for index in run if top < panel.strips[index].baseline < bottom]
                table, other = _sides(level, x)[:: -1 if on_right else 1]
                if sum(len(line) > 1 for line in table) > 1 and any(other) and _unrelated(table, other, on_right):
                    return x, run
    return None


def _unrelated(table: list[TextLine], other: list[TextLine], on_right: bool) -> bool:
    """Whether what stands beside a table is not more of its rows: it is out of line with them, or labelled too."""
    if _level_share(other, table) < 0.5:
        return True
    first, second = ([line for line in side if len(line) > 1] for side in (other, table)[:: 1 if on_right else -1])
    return all(
        sum(not is_number(line[0]) and is_number(line[-1]) for line in side) > max(2, len(side) / 2)
        for side in (first, second)
    )


def _sides(lines: list[TextLine], x: float) -> list[list[TextLine]]:
    return [[[piece for piece in line if (piece.left >= x) == right] for line in lines] for right in (False, True)]


def _level_share(side: list[TextLine], other: list[TextLine]) -> float:
    """The share of one side's lines that stand exactly level with a line of the other."""
    pairs = [(line, beside) for line, beside in zip(side, other, strict=True) if line]
    return sum(bool(beside) and abs(line[0].baseline - beside[0].baseline) < 0.5 for line, beside in pairs) / len(pairs)


def _beside_prose(panel: Panel, rules: list[Box]) -> tuple[float, range] | None:
    left = min(strip.left for strip in panel.strips)
    starts = Counter(round(piece.left) - 2 for line in panel.lines for piece in line if _is_text(piece))
    ends = [line[0].right for line in panel.lines if len(line) > 1 and is_prose(line[0])]
    candidates = [x for x, count in starts.most_common() if count > 1 and x > left + 80]
    for x in [*candidates, *([max(ends) + 2] if len(ends) > 2 else [])]:
        for run in _clear_runs(panel, x, rules, _FEWEST_LINES):
            if _parts_prose(panel.lines[run.start : run.stop], x):
                return x, run
    return None


def _is_text(piece: Strip) -> bool:
    return len(piece.words) > 2 and len(piece.text) > 15


def _clear_runs(panel: Panel, x: float, rules: list[Box], fewest: int) -> Iterator[range]:
    """The runs of lines in which neither text nor a rule crosses x."""
    barriers = [rule[1] for rule in rules if rule[0] < x - 10 and x < rule[2]]

    def section(index: int) -> int | None:
        crossed = any(piece.left < x < piece.right for piece in panel.lines[index])
        return None if crossed else sum(y < panel.strips[index].baseline for y in barriers)

    under_header = False
    for key, group in groupby(range(len(panel.lines)), key=section):
        lines = list(group)
        run = range(lines[0], lines[-1] + 1)
        enclosed = key is not None and 0 < key < len(barriers)
        under_header = enclosed and (under_header or _could_be_header(panel.lines[run.start : run.stop], x))
        if key is not None and len(run) >= fewest and not under_header:
            yield run


def _could_be_header(lines: list[TextLine], x: float) -> bool:
    """Columns of text under a ruled header, and closed by a rule, are a table's."""
    found = [piece for line in lines for piece in line]
    short = len(lines) < _FEWEST_LINES and not any(is_number(piece) or is_prose(piece) for piece in found)
    return short and {piece.left < x for piece in found} == {True, False}


def _parts_prose(lines: list[TextLine], x: float) -> bool:
    sides = _sides(lines, x)
    before, after = ([line for line in side if line] for side in sides)
    if len(before) < 2 or len(after) < 2:
        return False
    prose = _is_running([line[-1] for line in before]), _is_running([line[0] for line in after])
    if all(prose):
        return True
    # Labels may wrap like prose. But only their values stand beside them, and not a table or a chart of its own.
    column, other = ([line[-1] for line in before], after) if prose[0] else ([line[0] for line in after], before)
    apart = _level_share(*sides[:: -1 if prose[0] else 1]) < 0.5
    return any(prose) and apart and len(column) > 2 * _FEWEST_LINES and _filled_share(column) > 0.7 and len(other) > 2


def _is_running(column: list[Strip]) -> bool:
    """Whether most lines fill the column, and many start in the middle of a sentence."""
    full = _filled_share(column)
    return full >= max(0.5, _FEWEST_LINES / len(column)) and sum(map(starts_small, column)) > len(column) / 4


def _filled_share(column: list[Strip]) -> float:
    width = sorted(piece.width for piece in column)[-1 - len(column) // 10]
    return sum(_is_text(piece) and piece.width > 0.7 * width for piece in column) / len(column)
