"""Where tables are that have no vertical rules: runs of lines with gaps in them, often between horizontal rules."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

from ...document import CAPTION, FOOTNOTE, Box, enclosing
from ..lines import Strip
from .area import Area, Compartment, TextLine, between
from .columns import met, text_columns
from .pieces import is_caption, is_prose, pieces

# The widest step from one line of a table to the next, without and with rules around them.
_WIDEST_STEP_EM, _WIDEST_FRAMED_STEP_EM = 3.2, 5
# Rules whose ends are nearer than this, in points, belong to one table.
_SAME_END = 8
_MOST_LONE_LINES = 4


@dataclass
class Panel:
    """Lines that are read one after the other: a page, or one of its columns. Text wraps at `edge`."""

    strips: list[Strip]
    edge: float

    @cached_property
    def lines(self) -> list[TextLine]:
        return [pieces(strip) for strip in self.strips]


def unruled_areas(panel: Panel, rules: list[Box], tables: list[Box]) -> Iterator[tuple[range, Area]]:
    """Each area with the lines that it takes. `rules` are the horizontal ones, and `tables` the ruled tables."""
    if sum(len(line) > 1 for line in panel.lines) < 2:
        return
    search = _Search(panel.strips, panel.lines, rules, tables)
    start = 0
    while start < len(panel.strips):
        if run := search.run_from(start):
            area = _area(panel.strips[run.start : run.stop], rules)
            area.framed = any(frame.start in run for frame in search.frames) or len(area.compartments) > 1
            area.captioned = search.has_caption(run)
            yield run, area
        start = run.stop if run else start + 1


@dataclass
class _Search:
    strips: list[Strip]
    lines: list[TextLine]
    rules: list[Box]
    tables: list[Box]

    @cached_property
    def frames(self) -> list[range]:
        """The runs of lines that rules of one length enclose, and that look like a table's."""
        found = []
        for stack in stacks_of(self.rules):
            bands = [self._band(above, below) for above, below in pairwise(stack)]
            for tabular, group in groupby(bands, key=lambda band: band is not None):
                if tabular and (frame := self._frame([band for band in group if band])):
                    found.append(frame)
        return sorted(found, key=len, reverse=True)

    def _band(self, above: Box, below: Box) -> range | None:
        """The lines between two rules; None if they cannot be rows."""
        inside = [n for n, strip in enumerate(self.strips) if above[1] < strip.baseline - 0.3 * strip.size < below[1]]
        if any(above[1] < box[1] < below[1] for box in self.tables):
            return None
        if not inside:
            return range(0) if below[1] - above[1] < 25 else None
        found = [self.strips[n] for n in inside]
        heights = [above[1], *(strip.baseline for strip in found), below[1]]
        widest = max(b - a for a, b in pairwise(heights)) / found[0].size
        outside = any(strip.left < above[0] - _SAME_END or strip.right > above[2] + _SAME_END for strip in found)
        if outside or any(is_caption(self.lines[n]) for n in inside):
            return None
        lone = [self.strips[n] for n in inside if len(self.lines[n]) == 1]
        if len(lone) == len(found):
            rowlike = len(found) < 3 and below[1] - above[1] < (1.2 * len(found) + 1.3) * found[0].size
        else:
            prose = [strip for strip in lone if is_prose(strip) and strip.width > 0.7 * (above[2] - above[0])]
            rowlike = len(prose) < 2 and widest < _WIDEST_FRAMED_STEP_EM and len(lone) < 0.85 * len(found)
        return range(inside[0], inside[-1] + 1) if rowlike else None

    def _frame(self, bands: list[range]) -> range | None:
        parted = [band for band in bands if any(len(self.lines[n]) > 1 for n in band)]
        return range(parted[0].start, parted[-1].stop) if parted else None

    def run_from(self, start: int) -> range | None:
        """The lines of the table that starts here, if one does."""
        frame = next((frame for frame in self.frames if start in frame), None)
        if not frame and not self._opens(start):
            return None
        end = frame.stop if frame else start + 1
        index = end
        while index < len(self.strips) and self._follows(index):
            run, strip = range(start, end), self.strips[index]
            frame = next((frame for frame in self.frames if index in frame), None)
            if len(self.lines[index]) > 1 or frame:
                if frame and frame.start == index and self._stands_apart(run, frame):
                    break
                if not self._fits(index, run):
                    break
                end = frame.stop if frame else index + 1
            elif index - end >= (_MOST_LONE_LINES if self._rows(run) else 2) or self._is_running_text(strip, run):
                break
            elif index == end and self._hangs_on(index):
                end += 1
            index = max(index + 1, end)
        return range(start, end) if self._rows(range(start, end)) > 1 else None

    def has_caption(self, run: range) -> bool:
        first = self.strips[run.start]
        above = self.strips[max(run.start - 4, 0) : run.start]
        return any(CAPTION.match(strip.text) and first.baseline - strip.baseline < 7 * strip.size for strip in above)

    def _rows(self, run: range) -> int:
        return sum(len(self.lines[index]) > 1 for index in run)

    def _opens(self, index: int) -> bool:
        """A header may open with a line that stands over some columns only."""
        strip = self.strips[index]
        if is_caption(self.lines[index]):
            return False
        if len(self.lines[index]) > 1:
            return True
        indented = any(len(line) > 2 and line[0].right < strip.left for line in self.lines[index + 1 : index + 4])
        after_caption = index > 0 and CAPTION.match(self.strips[index - 1].text) and strip.text[0].islower()
        return indented and not is_prose(strip) and not after_caption and not self._closed_by_wide_rule(index)

    def _closed_by_wide_rule(self, index: int) -> bool:
        return any(frame.start == index + 1 and len(frame) > 2 for frame in self.frames)

    def _follows(self, index: int) -> bool:
        above, strip = self.strips[index - 1], self.strips[index]
        if strip.baseline - above.baseline > _WIDEST_STEP_EM * strip.size or is_caption(self.lines[index]):
            return False
        return not any(above.baseline < box[1] < strip.baseline and box[0] < strip.right for box in self.tables)

    def _fits(self, index: int, run: range) -> bool:
        """After a break, a line belongs to the rows above only if it keeps to their columns."""
        above, strip, line = self.strips[index - 1], self.strips[index], self.lines[index]
        closed = any(frame.stop == run.stop and len(frame) > 2 for frame in self.frames)
        if not self._rows(run) or (
            index == run.stop and not closed and strip.baseline - above.baseline < 2 * strip.size
        ):
            return True
        columns = text_columns(self.lines[run.start : run.stop])
        hits = [met(piece, columns) for piece in line]
        if closed and (
            strip.size < 0.95 * above.size or FOOTNOTE.match(strip.line().text) or 2 * len(line) <= len(columns)
        ):
            return False
        return all(len(hit) < 2 for hit in hits) and len({hit[0] for hit in hits if hit}) > min(1, self._rows(run) - 1)

    def _stands_apart(self, run: range, frame: range) -> bool:
        """Whether the lines above a frame are text that runs across its columns, and so no header of theirs."""
        columns = text_columns(self.lines[frame.start : frame.stop])
        return any(is_prose(piece) and len(met(piece, columns)) > 1 for piece in self.lines[run.stop - 1])

    def _is_running_text(self, strip: Strip, run: range) -> bool:
        left, _, right, _ = enclosing([self.strips[index].box for index in run])
        prose = strip.width > 0.8 * (right - left) and len(strip.text) > 50
        return (prose or bool(FOOTNOTE.match(strip.line().text))) and not self._underlined(strip)

    def _hangs_on(self, index: int) -> bool:
        """Whether a line with no gap in it is the end of the row above."""
        above, strip = self.strips[index - 1], self.strips[index]
        if any(frame.stop == index for frame in self.frames) and not self._underlined(strip):
            return False
        close = strip.baseline - above.baseline < 1.3 * strip.size and strip.size > 0.95 * above.size
        return self._underlined(strip) or (
            close and sum(strip.left < p.right and p.left < strip.right for p in self._last_row(index)) < 2
        )

    def _last_row(self, index: int) -> TextLine:
        return next((line for line in reversed(self.lines[:index]) if len(line) > 1), [])

    def _underlined(self, strip: Strip) -> bool:
        return any(
            0 < rule[1] - strip.baseline < 1.2 * strip.size
            and rule[0] < strip.right
            and strip.left < rule[2]
            and rule[2] - rule[0] > strip.width + strip.size
            for rule in self.rules
        )


def stacks_of(rules: list[Box]) -> list[list[Box]]:
    """The rules in groups of one length, each from top to bottom."""
    stacks: list[list[Box]] = []
    for rule in sorted(rules, key=lambda rule: rule[1]):
        alike = (s for s in stacks if abs(s[0][0] - rule[0]) < _SAME_END and abs(s[0][2] - rule[2]) < _SAME_END)
        if stack := next(alike, None):
            stack.append(rule)
        else:
            stacks.append([rule])
    return stacks


def _area(found: list[Strip], rules: list[Box]) -> Area:
    """A compartment for each run of lines between rules that cross the whole table."""
    left, top, right, bottom = enclosing([strip.box for strip in found])
    inside = [r for r in rules if found[0].baseline < r[1] < found[-1].baseline and r[0] < right and left < r[2]]
    wide = [rule for rule in inside if rule[0] < left + _SAME_END and rule[2] > right - 0.1 * (right - left)]
    heights, groups = [top], [[found[0]]]
    for above, strip in pairwise(found):
        if any(above.baseline < rule[1] < strip.baseline - 0.3 * strip.size for rule in wide):
            heights.append(between([above], [strip]))
            groups.append([])
        groups[-1].append(strip)
    compartments = [
        Compartment((left - 1, upper, right + 1, lower), [word for strip in group for word in strip.words])
        for (upper, lower), group in zip(pairwise([*heights, bottom]), groups, strict=True)
    ]
    for compartment, group in zip(compartments, groups, strict=True):
        compartment.strips = group
    return Area(compartments, False, underlines=[rule for rule in inside if rule not in wide])


def is_body_of(area: Area, header: Area) -> bool:
    """Whether the area stands right under a ruled table that is only a header."""
    left, top, right, bottom = header.box
    size = area.compartments[0].strips[0].size
    beneath = (
        bottom - size < area.box[1] < bottom + 1.5 * size and left - size < area.box[0] and area.box[2] < right + size
    )
    return beneath and len({compartment.box[1] for compartment in header.compartments}) < 4 and bottom - top < 10 * size


def with_body(header: Area, body: Area) -> Area:
    """The two as one area, in which the header's rules give the body its columns."""
    left, _, right, bottom = header.box
    heights = [bottom, *(compartment.box[3] for compartment in body.compartments)]
    below = [
        Compartment((left, upper, right, lower), compartment.words)
        for (upper, lower), compartment in zip(pairwise(heights), body.compartments, strict=True)
    ]
    return Area([*header.compartments, *below], False, underlines=body.underlines, captioned=True)
