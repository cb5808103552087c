"""Text that nobody sees. The objects tell which text may be hidden, and the rendered page whether it is."""

from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass, field

import pypdfium2.raw as raw

from ...document import Box, enclosing
from ...unclear_places import Reason
from .boxes import grown, meet, sides
from .characters import Style, lightness
from .content import Colour
from .drawing import Figure
from .frame import Frame
from .rendering import PIXELS_PER_POINT, Shot, patches
from .runs import Run
from .scene import Scene, Spot

_FILLED_MODES = (raw.FPDF_TEXTRENDERMODE_FILL, raw.FPDF_TEXTRENDERMODE_FILL_STROKE)
_INVISIBLE_MODES = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
_PALE = 200
_THICKEST_HAIRLINE = 1.6
# In greys of 255, how far print stands out from its ground, and where it begins to fade.
_CONTRAST, _FAINT = 60, 50
# With less of its width or height left, a digit may be taken for another.
_LEGIBLE_SHARE = 0.6


@dataclass
class Unseen:
    """`positions` are the characters that do not show. `scanned`: the page is a picture, and they are its text."""

    positions: set[int] = field(default_factory=set)
    spots: list[Spot] = field(default_factory=list)
    scanned: bool = False


def find_unseen(scene: Scene, mostly_picture: bool) -> Unseen:
    runs = scene.runs.all
    if mostly_picture and sum(run.style.mode in _INVISIBLE_MODES for run in runs) > len(runs) / 2:
        return Unseen(scanned=True)
    styles = set(scene.runs.characters.styles.values())
    too_small = {style for style in styles if _is_tiny(style, scene.frame)}
    tiny = {run for run in runs if run.style in too_small} if too_small else set()
    unseen = Unseen({index for run in tiny for index in range(run.first, run.last + 1)})
    near = _figures_near(scene)
    suspects = [run for run in _may_not_show(styles, near, scene) if run not in tiny]
    lost = {run: glyphs for part in _by_patch(suspects) for run, glyphs in _lost_glyphs(part, scene, unseen.spots)}
    if mostly_picture and sum(_under_a_picture(run, near, scene) for run in lost) > len(runs) / 2:
        return Unseen(scanned=True)
    for run in _transcripts([run for run in lost if run.style.mode in _INVISIBLE_MODES], scene):
        unseen.spots.append(Spot(run.box, Reason.TRANSCRIBED, run.text))
        del lost[run]
    unseen.positions.update(index for glyphs in lost.values() for index in glyphs)
    unseen.spots += [Spot(run.box, Reason.UNSEEN, run.text) for run in sorted(tiny, key=lambda run: run.first)]
    unseen.spots += _what_is_left(lost, near, unseen.positions, scene)
    return unseen


def _is_tiny(style: Style, frame: Frame) -> bool:
    size = min(style.size, style.width) * frame.unit
    return size < 1.2 or (size < 2.6 and size < 0.4 * frame.body)


def _may_not_show(styles: set[Style], near: Container[Run], scene: Scene) -> list[Run]:
    faded = {style for style in styles if style.mode not in _FILLED_MODES or min(style.colour) > _PALE}
    veiled, width, height = scene.drawing.veiled, scene.frame.width, scene.frame.height
    return [
        run
        for run in scene.runs.all
        if run.style in faded
        or run.owner in veiled
        or run in near
        or not (run.left >= 0 and run.top >= 0 and run.right <= width and run.bottom <= height)
    ]


def _figures_near(scene: Scene) -> dict[Run, list[Figure]]:
    """The figures that are drawn over a run, or under it in a colour like its own."""
    near: dict[Run, list[Figure]] = defaultdict(list)
    for figure in scene.drawing.figures:
        for box in _areas(figure):
            for run in scene.runs.meeting(box):
                if _is_over(figure, run, scene) or _alike(figure.colour, run.style.colour):
                    near[run].append(figure)
    return near


def _areas(figure: Figure) -> list[Box]:
    """Where the figure can hide text. A dark hairline cannot, but a white one can hide a point or a minus."""
    thickness = figure.pen or min(sides(figure.box))
    if figure.colour and thickness < _THICKEST_HAIRLINE and min(figure.colour) < _PALE:
        return []
    return [grown(shape.box, figure.pen / 2, figure.pen / 2) for shape in figure.shapes] or [figure.box]


def _is_over(figure: Figure, run: Run, scene: Scene) -> bool:
    return figure.order > scene.drawing.texts.get(run.owner, -1)


def _alike(ground: Colour | None, colour: Colour) -> bool:
    return ground is None or abs(lightness(ground) - lightness(colour)) < _CONTRAST


def _under_a_picture(run: Run, near: dict[Run, list[Figure]], scene: Scene) -> bool:
    return any(figure.colour is None and _is_over(figure, run, scene) for figure in near.get(run, ()))


def _by_patch(runs: list[Run]) -> Iterator[list[Run]]:
    for boxes in map(set, patches(run.box for run in runs)):
        yield [run for run in runs if run.box in boxes]


def _lost_glyphs(suspects: list[Run], scene: Scene, spots: list[Spot]) -> Iterator[tuple[Run, dict[int, Box]]]:
    """Each run's characters that add no ink to the page. Digits that show faintly or in part become spots."""
    boxes = [run.box for run in suspects]
    shown = scene.camera.shot(boxes)
    for group in _apart(suspects, scene):
        # A repeat would stand in for the text that it repeats.
        ink = shown.differing(scene.camera.shot(boxes, {run.owner for run in group} | scene.drawing.repeats.keys()))
        for run in group:
            glyphs = scene.runs.glyphs(run)
            inked = {index: box for index, box in glyphs.items() if min(sides(box)) > 0.02 * run.size}
            lost = {index: box for index, box in inked.items() if not _shows(box, run.size, ink)}
            # A font may give no outlines, and then the run is judged as a whole.
            if len(lost) == len(inked) if inked else not ink.ink(run.box):
                yield run, glyphs
                continue
            if lost:
                yield run, lost
            digits = [
                box for index, box in inked.items() if index not in lost and run.text[index - run.first].isdigit()
            ]
            if digits and ink.strength(digits[0]) < _FAINT:
                spots.append(Spot(run.box, Reason.FAINT, run.text))
            elif parts := [box for box in digits if _shows_in_part(box, ink)]:
                spots.append(Spot(enclosing(parts), Reason.COVERED, run.text))


def _apart(suspects: list[Run], scene: Scene) -> list[list[Run]]:
    """Groups in which no two text objects overlap, so that one's ink is not taken for another's."""
    clashes: dict[int, set[int]] = defaultdict(set)
    for run in suspects:
        clashes[run.owner].update(other.owner for other in scene.runs.meeting(grown(run.box, -0.15 * run.size, 0)))
    turn: dict[int, int] = {}
    for owner, others in clashes.items():
        turn[owner] = min(set(range(len(others) + 1)) - {turn.get(other) for other in others})
    return [[run for run in suspects if turn[run.owner] == number] for number in sorted(set(turn.values()))]


def _inner(box: Box) -> Box:
    """A glyph's box without the pixels at its sides, which its neighbours may reach."""
    margin = 1.5 / PIXELS_PER_POINT
    return grown(box, -margin, 0) if sides(box)[0] > 5 * margin else box


def _shows(glyph: Box, size: float, ink: Shot) -> bool:
    """The sliver of a letter that reaches out of a clip does not count."""
    shown, height = ink.ink(_inner(glyph)), sides(glyph)[1]
    return shown is not None and (height < 0.4 * size or sides(shown)[1] > 0.25 * height)


def _shows_in_part(box: Box, ink: Shot) -> bool:
    shown = sides(ink.ink(box) or box)
    return any(part < _LEGIBLE_SHARE * whole for part, whole in zip(shown, sides(box), strict=True))


def _transcripts(invisible: list[Run], scene: Scene) -> list[Run]:
    """Invisible runs that stand for print which is not text: a picture, outlines, or letters filled with a pattern."""
    if not invisible:
        return []
    bare = scene.camera.shot([run.box for run in invisible], scene.drawing.texts)

    def on_print(run: Run) -> bool:
        glyphs = scene.runs.glyphs(run).values()
        return sum(_has_print(bare, box) for box in glyphs) > len(glyphs) / 2

    return list(filter(on_print, invisible))


def _has_print(shot: Shot, box: Box) -> bool:
    darkest, lightest = shot.shades(box)
    return lightest - darkest > _CONTRAST


def _what_is_left(
    lost: dict[Run, dict[int, Box]], near: dict[Run, list[Figure]], positions: set[int], scene: Scene
) -> Iterator[Spot]:
    """Blank paper in the place of a text is read as shown. A blot, or print that is not text, leaves a doubt."""
    covered = [run.box for run in lost if run in near]
    bare = scene.camera.shot(covered, scene.drawing.texts) if covered else None

    def bears_text(figure: Figure) -> bool:
        return any(
            not _is_over(figure, run, scene) and not positions.issuperset(range(run.first, run.last + 1))
            for run in scene.runs.meeting(figure.box)
        )

    for run, glyphs in lost.items():
        box, reason = enclosing(list(glyphs.values())), Reason.UNSEEN
        figures = [figure for figure in near.get(run, ()) if meet(figure.box, box)]
        if bare and figures:
            painted_over = any(_is_over(figure, run, scene) for figure in figures)
            blotted = bare.shades(box)[1] < _PALE and not bears_text(figures[-1])
            if blotted or (painted_over and any(_has_print(bare, _inner(glyph)) for glyph in glyphs.values())):
                reason = Reason.COVERED
            elif painted_over:
                reason = Reason.PAINTED_OUT
        yield Spot(box, reason, scene.runs.text_of(glyphs))
