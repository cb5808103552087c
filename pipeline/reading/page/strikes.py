"""Lines through text."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ...document import Box, enclosing
from ...unclear_places import Reason
from .boxes import centre, grown, shared, sides
from .characters import lightness
from .drawing import Figure, Point
from .runs import Run
from .scene import Scene, Spot

_THICKEST_LINE = 3.2
_PALEST_LINE = 190


class _Crossing(NamedTuple):
    """`level`: the line runs along the text."""

    figure: Figure
    box: Box
    runs: list[Run]
    level: bool


def check_strikes(scene: Scene) -> None:
    """Text with a line of its own length through it is not read. Any other line through text leaves a doubt."""
    crossings = [crossing for figure in scene.drawing.figures for crossing in _crossings(figure, scene)]
    if not crossings:
        return
    ink = scene.camera.ink_of({c.figure.owner for c in crossings}, [run.box for c in crossings for run in c.runs])
    struck: set[int] = set()
    lines = set()
    for figure, box, runs, level in crossings:
        if not any(ink[run.box].ink(shared(grown(box, 0.5, 0.5), run.box)) for run in runs):
            continue
        glyphs = glyphs_along(box, runs, scene) if level else {}
        if glyphs and _is_fitted(box, enclosing(list(glyphs.values())), runs[0].size):
            struck.update(glyphs, *(range(run.first, run.last + 1) for run in _scripts(box, runs, scene)))
            scene.spots.append(Spot(enclosing(list(glyphs.values())), Reason.STRUCK, scene.runs.text_of(glyphs)))
        elif glyphs or not level:
            scene.spots += [Spot(run.box, Reason.CROSSED, run.text) for run in runs]
        if glyphs and len(figure.shapes) < 2:
            lines.add(figure)
    scene.runs.remove(struck)
    scene.drawing.figures = [figure for figure in scene.drawing.figures if figure not in lines]


def glyphs_along(box: Box, runs: list[Run], scene: Scene) -> dict[int, Box]:
    """The characters of these runs that lie between the box's sides."""
    glyphs = (glyph for run in runs for glyph in scene.runs.glyphs(run).items())
    return {index: glyph for index, glyph in glyphs if box[0] <= centre(glyph)[0] <= box[2]}


def _crossings(figure: Figure, scene: Scene) -> Iterator[_Crossing]:
    """A line is a stroke, a thin rectangle, or a thin picture, as TeX and Ghostscript draw their rules."""
    thickness = figure.pen or sides(figure.box)[1]
    if thickness > max(_THICKEST_LINE, 0.65 * scene.frame.body):
        return
    pieces = [(figure.box[:2], figure.box[2:])] if figure.filled else pairwise(figure.points)
    for box, ends in zip([shape.box for shape in figure.shapes] or [figure.box], pieces, strict=True):
        width, height = sides(box)
        level = width > height and (figure.filled or height < 1)
        if width < 2 or (figure.filled and not level):
            continue
        if level:
            y = centre(box)[1]
            met = scene.runs.meeting((box[0], y, box[2], y))
            runs = [run for run in met if _through(y, run) and not _underlines(y, run, scene)]
        else:
            runs = [run for run in scene.runs.meeting(box) if _slants_through(ends, run)]
        if runs := [run for run in runs if not run.turned and _stands_out(figure, run, level, scene)]:
            yield _Crossing(figure, box, runs, level)


def _stands_out(line: Figure, run: Run, level: bool, scene: Scene) -> bool:
    """A pale line belongs to a watermark or a chart's grid, or marks the text, unless it is thin and cuts it."""
    if not line.colour or lightness(line.colour) < _PALEST_LINE or lightness(run.style.colour) >= _PALEST_LINE:
        return True
    thin = (line.pen or sides(line.box)[1]) <= _THICKEST_LINE
    return level and thin and line.order > scene.drawing.texts[run.owner]


def _through(y: float, run: Run) -> bool:
    return 0.12 < (run.baseline - y) / run.size < 0.58


def _underlines(y: float, run: Run, scene: Scene) -> bool:
    """Whether the run is a script, and the line passes above or below the text that it belongs to."""
    beside = scene.runs.meeting(grown(run.box, 3 * run.size, 0.3 * run.size))
    hosts = [other for other in beside if other.size > 1.08 * run.size]
    return bool(hosts) and not any(_through(y, host) for host in hosts)


def _slants_through(ends: tuple[Point, Point], run: Run) -> bool:
    (x0, y0), (x1, y1) = ends
    left, top, right, bottom = grown(run.box, -0.1 * run.size, -0.15 * run.size)
    corners = [(x1 - x0) * (y - y0) - (y1 - y0) * (x - x0) for x in (left, right) for y in (top, bottom)]
    return min(corners) < 0 < max(corners)


def _is_fitted(line: Box, text: Box, size: float) -> bool:
    return text[0] - line[0] < size and line[2] - text[2] < size


def _scripts(line: Box, hosts: list[Run], scene: Scene) -> list[Run]:
    """The sub- and superscripts of struck text, which the line passes by."""
    size = max(run.size for run in hosts)
    near = scene.runs.meeting(grown(line, 0, 0.3 * size))
    return [run for run in near if run.size < 0.92 * size and line[0] < centre(run.box)[0] < line[2]]
