"""Ink that no character explains, and characters that are printed over each other."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ...document import Box, enclosing
from ...unclear_places import Reason
from .boxes import centre, grown, holds_centre, meet, shared, sides
from .characters import lightness
from .drawing import Figure
from .runs import Run
from .scene import Scene, Spot

_PALEST_INK = 170
_LIGHTEST_BLOT = 70
# PDFium gives a fill with a pattern as a grey of 191.
_PALEST_SCRIBBLE = 195


class _Suspicion(NamedTuple):
    """If the object has ink in `box`, then what stands in `affected` is in doubt, such as this `number`."""

    owner: int
    box: Box
    affected: Box
    number: str = ""


def check_ink(scene: Scene) -> None:
    """Finds a drawn sign, a glyph that the font maps to a space, the blot of a redaction, and marks on a number."""
    known = [spot.box for spot in scene.spots if spot.reason in (Reason.COVERED, Reason.TRANSCRIBED)]
    marks = [found for found in _marks(scene) if not any(holds_centre(found.box, box) for box in known)]
    for suspicions in (marks, list(_scribbles(scene)), [*_blank_glyphs(scene), *_lone_glyphs(scene)]):
        if suspicions:
            ink = scene.camera.ink_of({found.owner for found in suspicions}, [found.box for found in suspicions])
            scene.spots += [
                Spot(found.affected, Reason.INK, found.number) for found in suspicions if ink[found.box].ink(found.box)
            ]


def check_overprint(scene: Scene) -> None:
    """A number that shares its place with other text is in doubt. The same text twice is bold, and is read once."""
    repeated: set[int] = set()
    for run in scene.runs.numbers:
        if run.first in repeated:
            continue
        core = grown(run.box, -0.15 * run.size, -0.25 * run.size)
        for other in scene.runs.meeting(core):
            if other is run or other.turned:
                continue
            if other.text == run.text and abs(other.left - run.left) < 0.15 * run.size:
                repeated.update(range(other.first, other.last + 1))
                run.repeated = True
            elif _glyphs_overlap(run, other, scene):
                scene.spots.append(Spot(shared(run.box, other.box), Reason.OVERPRINTED, run.text))
    scene.runs.remove(repeated)


def _glyphs_overlap(run: Run, other: Run, scene: Scene) -> bool:
    own, others = scene.runs.glyphs(run).values(), scene.runs.glyphs(other).values()
    return any(meet(a, b) and (holds_centre(a, b) or holds_centre(b, a)) for a in own for b in others)


def _marks(scene: Scene) -> Iterator[_Suspicion]:
    body = scene.frame.body
    small = [figure for figure in scene.drawing.figures if sides(figure.box)[1] < 2.5 * body]
    for figure in small:
        width, height = sides(figure.box)
        if width < 2 * body and (number := _number_beside(figure, scene)):
            if not _is_fraction_bar(figure, scene) and not _is_dot_of_a_rule(figure, small, body):
                yield _Suspicion(figure.owner, figure.box, enclosing([figure.box, number.box]), number.text)
        elif (
            min(width, 0.8 * height) > 0.4 * body and _is_blot_or_drawn_text(figure) and not _bears_text(figure, scene)
        ):
            core = grown(figure.box, 0, -0.3 * height)
            beside = [run for run in scene.runs.meeting(grown(core, 0.6 * body, 0)) if run.has_digit]
            affected = enclosing([core, *(run.box for run in beside)])
            yield _Suspicion(figure.owner, figure.box, affected, " ".join(run.text for run in beside))


def _scribbles(scene: Scene) -> Iterator[_Suspicion]:
    """Filled shapes on top of a number that are no line and no marker's tint: dots, a wave, the stroke of a pen."""
    for figure in scene.drawing.figures:
        height = sides(figure.box)[1]
        if not (figure.filled and figure.colour and height < 2.5 * scene.frame.body):
            continue
        for run in scene.runs.meeting(figure.box):
            core = grown(run.box, -0.15 * run.size, -0.2 * run.size)
            tint = lightness(figure.colour) > _PALEST_SCRIBBLE or (
                figure.shapes[0].straight and height > 0.7 * run.size
            )
            on_top = figure.order > scene.drawing.texts.get(run.owner, figure.order)
            if run.has_digit and on_top and not tint and meet(core, figure.box):
                yield _Suspicion(figure.owner, shared(core, figure.box), run.box, run.text)


def _number_beside(figure: Figure, scene: Scene) -> Run | None:
    """The number that the figure could be a sign, a point or a digit of."""
    _, top, _, bottom = figure.box
    width, height = sides(figure.box)
    for run in scene.runs.meeting(grown(figure.box, 0.8 * scene.frame.body, 0)):
        if not run.has_digit or run.turned:
            continue
        em, gap = run.size, max(run.left - figure.box[2], figure.box[0] - run.right)
        in_line = run.baseline - 0.9 * em < top < run.baseline - 0.03 * em and bottom < run.baseline + 0.22 * em
        bullet = gap > 0.35 * em and 0.7 * height < width < 1.4 * height and height < 0.5 * em
        inky = not figure.colour or (lightness(figure.colour) < _PALEST_INK) == (
            lightness(run.style.colour) < _PALEST_INK
        )
        if in_line and inky and not bullet and not _bears_text(figure, scene):
            return run
    return None


def _is_fraction_bar(figure: Figure, scene: Scene) -> bool:
    """Whether text stands close above and below the figure, and within its length."""
    left, top, right, _ = figure.box
    near = scene.runs.meeting(grown(figure.box, 0, 0.5 * scene.frame.body))
    return len({run.baseline < top for run in near if left - 1 < run.left and run.right < right + 1}) == 2


def _is_dot_of_a_rule(figure: Figure, small: list[Figure], body: float) -> bool:
    """Whether three more like it lie close by, in a line across or down."""
    (x, y), (width, height) = centre(figure.box), sides(figure.box)
    reach = body + 3 * max(width, height)
    alike = [
        centre(other.box)
        for other in small
        if abs(other.box[0] - figure.box[0]) < reach
        and abs(other.box[1] - figure.box[1]) < reach
        and abs(sides(other.box)[0] - width) + abs(sides(other.box)[1] - height) < 0.3
    ]
    down, across = sum(abs(a - x) < 0.3 for a, _ in alike), sum(abs(b - y) < 0.3 for _, b in alike)
    return (height < 0.6 * body and down > 3) or across > 3 + (height > 0.3 * body) * len(alike)


def _is_blot_or_drawn_text(figure: Figure) -> bool:
    if not figure.colour:
        return True
    return figure.filled and lightness(figure.colour) < (_LIGHTEST_BLOT if figure.shapes[0].straight else _PALEST_INK)


def _bears_text(figure: Figure, scene: Scene) -> bool:
    """Whether the figure is the ground or the frame of some text."""
    height = sides(figure.box)[1]
    return any(height > 0.7 * run.size and holds_centre(figure.box, run.box) for run in scene.runs.meeting(figure.box))


def _blank_glyphs(scene: Scene) -> Iterator[_Suspicion]:
    """Spaces beside a number that have an outline, and gaps before one from which PDFium may have dropped such."""
    characters = scene.runs.characters
    before = {run: previous for previous, run in pairwise(scene.runs.all) if previous.owner == run.owner}
    for run in scene.runs.numbers:
        for index in (run.first - 1, run.last + 1):
            if (owner := characters.inked_blank(index)) is not None:
                glyph = scene.runs.glyph(index)
                yield _Suspicion(owner, glyph, enclosing([glyph, run.box]), run.text)
        if run.text[0].isdigit() and not characters.text[run.first - 1 : run.first].strip():
            # Of two spaces in a row, PDFium keeps the first.
            start, space = (before[run].right, 0.45) if run in before else (scene.drawing.text_box(run.owner)[0], 0.1)
            if run.left - start > space * run.size:
                margin = 0.15 * run.size if run in before else 0
                gap = start + margin, run.top, run.left - 0.1 * run.size, run.baseline
                yield _Suspicion(run.owner, gap, run.box, run.text)


def _lone_glyphs(scene: Scene) -> Iterator[_Suspicion]:
    """Text objects beside a number that gave no character, and repeat none."""
    for owner, box in scene.drawing.repeats.items():
        if min(sides(box)) > 0.02 * scene.frame.body and not scene.runs.meeting(grown(box, -0.2, 0)):
            for run in scene.runs.meeting(grown(box, 0.6 * scene.frame.body, 0)):
                if run.has_digit:
                    yield _Suspicion(owner, box, enclosing([box, run.box]), run.text)
