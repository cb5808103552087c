"""Frames: the runs of lines that horizontal rules of one length enclose, and that look like a table's rows."""

from itertools import groupby, pairwise

from ...document import Box
from .area import Panel
from .pieces import is_caption, is_prose

# Rules whose ends are nearer than this, in points, belong to one table.
SAME_END = 8
_WIDEST_STEP_EM, _HIGHEST_BLANK_ROW = 5, 25


def stacks_of(rules: list[Box]) -> list[list[Box]]:
    """The rules in groups of one length, each from top to bottom."""
    stacks: list[list[Box]] = []
    for rule in sorted(rules, key=lambda rule: rule[1]):
        alike = (s for s in stacks if abs(s[0][0] - rule[0]) < SAME_END and abs(s[0][2] - rule[2]) < SAME_END)
        if stack := next(alike, None):
            stack.append(rule)
        else:
            stacks.append([rule])
    return stacks


def frames(panel: Panel, rules: list[Box], tables: list[Box]) -> list[range]:
    """The longest first. A ruled table, one of `tables`, interrupts a frame."""
    found = []
    for stack in stacks_of(rules):
        bands = [_band(panel, above, below, tables) for above, below in pairwise(stack)]
        for rowlike, group in groupby(bands, key=lambda band: band is not None):
            if rowlike and (frame := _frame(panel, [band for band in group if band])):
                found.append(frame)
    return sorted(found, key=len, reverse=True)


def _band(panel: Panel, above: Box, below: Box, tables: list[Box]) -> range | None:
    """The lines between two rules; None if they cannot be rows."""
    (left, top, right, _), bottom = above, below[1]
    if any(top < box[1] < bottom for box in tables):
        return None
    inside = [n for n, strip in enumerate(panel.strips) if top < strip.baseline - 0.3 * strip.size < bottom]
    if not inside:
        return range(0) if bottom - top < _HIGHEST_BLANK_ROW else None
    found = [panel.strips[n] for n in inside]
    outside = any(strip.left < left - SAME_END or strip.right > right + SAME_END for strip in found)
    if outside or any(is_caption(panel.lines[n]) for n in inside):
        return None
    lone, size = [panel.strips[n] for n in inside if len(panel.lines[n]) == 1], found[0].size
    band = range(inside[0], inside[-1] + 1)
    if not panel.parted(band):
        # A heading within a table has no more room than a row. One between two tables has.
        rowlike = len(found) < 3 and bottom - top < (1.2 * len(found) + 1.3) * size
    else:
        widest = max(b - a for a, b in pairwise([top, *(strip.baseline for strip in found), bottom]))
        prose = sum(is_prose(strip) and strip.width > 0.7 * (right - left) for strip in lone)
        rowlike = prose < 2 and widest < _WIDEST_STEP_EM * size and panel.parted(band) > 0.15 * len(found)
    return band if rowlike else None


def _frame(panel: Panel, bands: list[range]) -> range | None:
    """The bands without the titles and notes at either end. A header over the later columns stays."""
    parted = [band for band in bands if panel.parted(band)]
    if not parted:
        return None
    labels = min(panel.lines[n][0].right for band in parted for n in band)
    start = parted[0].start
    for band in reversed(bands[: bands.index(parted[0])]):
        if len(band) > 1 or panel.strips[band.start].left < labels:
            break
        start = band.start
    return range(start, parted[-1].stop)
