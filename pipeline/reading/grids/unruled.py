"""Where tables are that have no vertical rules: runs of lines with gaps in them, often between horizontal rules."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from ...document import CAPTION, FOOTNOTE, Box, enclosing
from ..lines import Strip
from .area import Area, Compartment, Panel, TextLine, between
from .columns import Span, met, text_columns
from .frames import SAME_END, frames
from .pieces import is_bulleted, is_caption, is_number, is_prose, starts_small

# Steps between baselines: lines side by side, lines set solid, a break between rows, and the end of a table.
_OVERLAP_EM, _SOLID_EM, _BREAK_EM, _END_EM = 0.8, 1.35, 2, 3.2
_MOST_LONE_LINES = 4


@dataclass(frozen=True)
class OpenTable:
    """A table without vertical rules that ended the page before. It may go on above the height `until`."""

    columns: list[Span]
    until: float


def unruled_areas(
    panel: Panel, rules: list[Box], tables: list[Box], open_table: OpenTable | None
) -> Iterator[tuple[range, Area]]:
    """Each area with the lines that it takes. `rules` are the horizontal ones, and `tables` the ruled tables."""
    if panel.parted(range(len(panel.strips))) < (1 if open_table else 2):
        return
    search = _Search(panel, rules, tables, frames(panel, rules, tables), open_table)
    start = 0
    while start < len(panel.strips):
        if run := search.run_from(start):
            if carries_on := search.carries_on(run):
                run, search.open_table = _with_head(panel, run), None
            area = _area(panel.strips[run.start : run.stop], rules)
            area.carries_on = carries_on
            area.framed = any(frame.start in run for frame in search.frames) or len(area.compartments) > 1
            area.captioned = _has_caption(panel, run)
            yield run, area
        start = run.stop if run else start + 1


@dataclass
class _Search:
    """A run grows downwards line by line, and takes a frame whole. A lone line is one with no gap in it."""

    panel: Panel
    rules: list[Box]
    tables: list[Box]
    frames: list[range]
    open_table: OpenTable | None

    def run_from(self, start: int) -> range | None:
        frame = self._frame_at(start)
        if not frame and not self._opens(start):
            return None
        run = range(start, frame.stop if frame else start + 1)
        index = run.stop
        while index < len(self.panel.strips) and self._follows(index):
            frame = self._frame_at(index)
            if frame or self.panel.has_gap(index):
                if (frame and not self._heads(run, frame)) or not self._fits(index, run):
                    break
                run = range(start, frame.stop if frame else index + 1)
            elif index - run.stop >= self._most_lone_lines(index, run) or self._is_running_text(index, run):
                break
            elif index == run.stop and self._ends_row(index):
                run = range(start, index + 1)
            index = max(index + 1, run.stop)
        return run if self.panel.parted(run) > 1 or self.carries_on(run) else None

    def carries_on(self, run: range) -> bool:
        """Whether the run opens with a row of the open table: it has a number, and each piece has a column."""
        line = next((line for line in self.panel.lines[run.start : run.stop] if len(line) > 1), None)
        if not (self.open_table and line and line[0].baseline < self.open_table.until):
            return False
        hits = [tuple(met(piece, self.open_table.columns)) for piece in line]
        return all(len(hit) == 1 for hit in hits) and len(set(hits)) == len(line) and any(map(is_number, line[1:]))

    def _frame_at(self, index: int) -> range | None:
        return next((frame for frame in self.frames if index in frame), None)

    def _opens(self, index: int) -> bool:
        """Whether a table may start here: with a line that has gaps, or with one that leads into such a line."""
        lines, strip = self.panel.lines, self.panel.strips[index]
        if is_caption(lines[index]) or len(lines[index]) > 1:
            return not is_caption(lines[index])
        if index + 1 < len(lines) and len(lines[index + 1]) == 1 and self.panel.has_gap(index + 1):
            return True
        below = [line for line in lines[index + 1 : index + 6] if len(line) > 1]
        if not below:
            return False
        if strip.left < below[0][0].right and strip.right < below[0][1].left:
            return self._leads_into_row(index)
        ends_caption = index > 0 and is_caption(lines[index - 1]) and starts_small(strip)
        return not ends_caption and any(_stands_over_values(strip, line) for line in below)

    def _leads_into_row(self, index: int) -> bool:
        """A label's first line, or a heading right under a ruled header."""
        strip, step = self.panel.strips[index], self.panel.step_em(index + 1)
        if step < _OVERLAP_EM or (step < _SOLID_EM and starts_small(self.panel.strips[index + 1])):
            return not (index and self.panel.step_em(index) < _SOLID_EM and starts_small(strip))
        return any(0 < strip.baseline - box[3] < 2 * strip.size for box in self.tables)

    def _follows(self, index: int) -> bool:
        above, strip = self.panel.strips[index - 1 : index + 1]
        interrupted = any(above.baseline < box[1] < strip.baseline and box[0] < strip.right for box in self.tables)
        return self.panel.step_em(index) <= _END_EM and not is_caption(self.panel.lines[index]) and not interrupted

    def _heads(self, run: range, frame: range) -> bool:
        """Whether the lines above a frame are its header or its first rows, and not a title."""
        columns = text_columns(self.panel.lines[frame.start : frame.stop])
        title = any(is_prose(piece) and met(piece, columns)[:2] == [0, 1] for piece in self.panel.lines[run.stop - 1])
        return bool(self.panel.parted(run)) and not title

    def _fits(self, index: int, run: range) -> bool:
        """After a break, a line belongs to the rows above only if it keeps to their columns."""
        rows, line = self.panel.parted(run), self.panel.lines[index]
        closed = any(frame.stop == run.stop and len(frame) > 2 for frame in self.frames)
        if not rows or (index == run.stop and not closed and self.panel.step_em(index) < _BREAK_EM):
            return True
        columns = text_columns(self.panel.lines[run.start : run.stop])
        if closed and (self._is_note(index) or 2 * len(line) <= len(columns)):
            return False
        hits = [met(piece, columns) for piece in line]
        return all(len(hit) < 2 for hit in hits) and len({hit[0] for hit in hits if hit}) >= min(2, rows, len(line))

    def _is_note(self, index: int) -> bool:
        above, strip = self.panel.strips[index - 1 : index + 1]
        return strip.size < 0.95 * above.size or bool(FOOTNOTE.match(strip.canonical))

    def _most_lone_lines(self, index: int, run: range) -> int:
        """More may follow each other if they keep to one column, as rows with no values do."""
        rows = self.panel.parted(run)
        if not rows:
            return 3
        return _MOST_LONE_LINES * (2 if rows > 1 and self._keeps_to_a_column(index) else 1)

    def _keeps_to_a_column(self, index: int) -> bool:
        strip = self.panel.strips[index]
        row = next((line for line in reversed(self.panel.lines[:index]) if len(line) > 1), [])
        return sum(strip.left < piece.right and piece.left < strip.right for piece in row) < 2

    def _is_running_text(self, index: int, run: range) -> bool:
        strip = self.panel.strips[index]
        left, _, right, _ = enclosing([self.panel.strips[n].box for n in run])
        prose = strip.width > 0.8 * (right - left) and len(strip.text) > 50
        return (prose or bool(FOOTNOTE.match(strip.canonical))) and not self._has_rule_under(strip)

    def _ends_row(self, index: int) -> bool:
        """Whether a lone line belongs to the table even if no other row follows."""
        if self._has_rule_under(self.panel.strips[index]):
            return True
        closed = any(frame.stop == index for frame in self.frames)
        solid = self.panel.step_em(index) < _SOLID_EM
        return solid and not closed and not self._is_note(index) and self._keeps_to_a_column(index)

    def _has_rule_under(self, strip: Strip) -> bool:
        near = (rule for rule in self.rules if 0 < rule[1] - strip.baseline < 1.2 * strip.size)
        return any(
            left < strip.middle < right and right - left > strip.width + strip.size for left, _, right, _ in near
        )


def _with_head(panel: Panel, run: range) -> range:
    """With the line above it, if its first label reads on from that."""
    first, above = panel.strips[run.start], run.start - 1
    is_head = above >= 0 and len(panel.lines[above]) == 1 and panel.step_em(run.start) < _END_EM
    return range(above, run.stop) if is_head and is_bulleted(first) else run


def _stands_over_values(strip: Strip, row: TextLine) -> bool:
    return len(row) > 2 and row[0].right < strip.left and strip.right < row[-1].right + 3 * strip.size


def _has_caption(panel: Panel, run: range) -> bool:
    first, above = panel.strips[run.start], panel.strips[max(run.start - 4, 0) : run.start]
    return any(CAPTION.match(strip.text) and first.baseline - strip.baseline < 7 * strip.size for strip in above)


def _area(found: list[Strip], rules: list[Box]) -> Area:
    """A compartment for each run of lines between rules that cross the whole table."""
    left, top, right, bottom = enclosing([strip.box for strip in found])
    inside = [r for r in rules if found[0].baseline < r[1] < found[-1].baseline and r[0] < right and left < r[2]]
    wide = [rule for rule in inside if rule[0] < left + SAME_END and rule[2] > right - 0.1 * (right - left)]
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
    return Area(compartments, False, underlines=[rule for rule in inside if rule not in wide])


def is_body_of(area: Area, header: Area) -> bool:
    """Whether the area stands right under a ruled table that is only a header."""
    (left, top, right, bottom), size = header.box, area.words[0].size
    beneath = -1 < (area.box[1] - bottom) / size < 1.5 and left - size < area.box[0] and area.box[2] < right + size
    rows = len({compartment.box[1] for compartment in header.compartments})
    return beneath and rows < 4 and bottom - top < 10 * size


def with_body(header: Area, body: Area) -> Area:
    """The two as one area, in which the header's rules give the body its columns."""
    left, _, right, bottom = header.box
    heights = [bottom, *(compartment.box[3] for compartment in body.compartments)]
    below = [
        Compartment((left, upper, right, lower), compartment.words)
        for (upper, lower), compartment in zip(pairwise(heights), body.compartments, strict=True)
    ]
    return Area([*header.compartments, *below], False, underlines=body.underlines, captioned=True)
