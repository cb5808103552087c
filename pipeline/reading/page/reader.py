"""The steps from a page's objects to what a person sees on it."""

from collections.abc import Iterator
from typing import Any

from ...document import Box
from ...unclear_places import Doubt, Reason
from .annotations import check_annotations
from .boxes import holds_centre, sides
from .characters import Characters
from .content import BRACES, Page
from .drawing import Drawing
from .frame import frame_of
from .ink import check_ink, check_overprint
from .rendering import Camera, set_active
from .runs import Runs
from .scene import Scene, Spot
from .strikes import check_strikes
from .unseen import find_unseen


def read_page(source: Any, number: int) -> Page:
    scene = _scene(source, {})
    if substitutes := scene.drawing.drop_substitutes():
        scene.runs.characters.close()
        scene = _scene(source, substitutes)
    image_share = sum(width * height for width, height in map(sides, scene.drawing.pictures))
    image_share /= scene.frame.width * scene.frame.height
    unseen = find_unseen(scene, image_share > 0.5)
    if unseen.positions:
        scene = _without(unseen.positions, scene, source, substitutes)
    scene.spots += unseen.spots
    if not unseen.scanned:
        _embolden_repeats(scene)
        check_overprint(scene)
        check_strikes(scene)
        check_ink(scene)
        scene.spots += [Spot(box, Reason.SLANTED, text) for box, text in scene.runs.slanted_numbers()]
    check_annotations(scene, source)

    frame = scene.frame
    page = Page(number, frame.width, frame.height, scene.runs.words(), turns=frame.turns, unit=frame.unit)
    page.image_share, page.hidden_text, page.pictures = image_share, unseen.scanned, scene.drawing.pictures
    page.shapes = [shape for figure in scene.drawing.figures for shape in figure.shapes]
    page.signs = list(_tall_signs(scene))
    page.doubts = [Doubt(number, page.displayed(box), reason, text) for box, reason, text in scene.spots]
    scene.runs.characters.close()
    return page


def _scene(source: Any, substitutes: dict[int, str], inactive: frozenset[int] = frozenset()) -> Scene:
    characters = Characters(source, substitutes)
    frame = frame_of(source, characters)
    drawing = Drawing(source, frame.matrix, characters.styles)
    for owner in inactive:
        drawing.forget(owner)
    return Scene(frame, Runs(characters, frame), drawing, Camera(source, frame))


def _without(positions: set[int], scene: Scene, source: Any, substitutes: dict[int, str]) -> Scene:
    """The scene without these characters.

    PDFium drops a character that repeats another at its place, even an unseen one. So the page is read again, without
    the text objects of which nothing shows.
    """
    showing = {run.owner for run in scene.runs.all if not positions.issuperset(range(run.first, run.last + 1))}
    hidden = frozenset({run.owner for run in scene.runs.all} - showing)
    if hidden:
        scene.runs.characters.close()
        set_active(hidden, False)
        scene = _scene(source, substitutes, hidden)
        positions = find_unseen(scene, False).positions
    scene.runs.remove(positions)
    return scene


def _embolden_repeats(scene: Scene) -> None:
    """PDFium leaves out text that is drawn a second time in the same place, which is how some programs make it bold."""
    for box in scene.drawing.repeats.values():
        for run in scene.runs.meeting(box) if sides(box)[1] > 3 else ():
            run.repeated |= holds_centre(box, run.box)


def _tall_signs(scene: Scene) -> Iterator[Box]:
    """The ink of each glyph that could be an equation's brace, or a piece of one."""
    braces = [run for run in scene.runs.all if run.text[-1] in BRACES and not run.turned]
    for run in braces:
        # The pieces may be one text object that gives one character, or objects that give none.
        whole = scene.drawing.text_box(run.owner)
        yield whole if sides(whole)[0] < 1.5 * run.size else scene.runs.glyph(run.last)
    yield from (box for box in scene.drawing.repeats.values() if braces and sides(box)[0] < scene.frame.body)
