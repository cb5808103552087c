"""Lines outside tables as paragraphs."""

import re
from collections.abc import Iterator

from ..document import BULLET, CAPTION, FOOTNOTE, Paragraph, Place, enclosing, run_together
from .grids.area import Panel
from .lines import Strip
from .page import Page

# "4.1. System"
_SUBHEADING = re.compile(r"\d+(\.\d+)+\.? [A-ZÄÖÜ][^\W\d]{2}")


def paragraphs(panel: Panel, run: range, page: Page) -> Iterator[tuple[float, Paragraph]]:
    """The paragraphs in these lines of the panel, each with the height at which it starts."""
    found = panel.strips
    right_edge = max([strip.right for strip in found if strip.right < panel.edge] + [0.8 * panel.edge])
    groups: list[list[Strip]] = []
    for index in run:
        if not (groups and len(panel.lines[index]) == 1 and _runs_on(found[index - 1], found[index], right_edge)):
            groups.append([])
        groups[-1].append(found[index])
    for group in groups:
        text = run_together(strip.canonical for strip in group)
        place = Place(page.number, box=page.displayed(enclosing([strip.box for strip in group])))
        margin = not 0.065 * page.height < group[0].baseline < 0.95 * page.height
        furniture = margin and len(text) < 130 and not CAPTION.match(text)
        yield group[0].baseline, Paragraph(text, place, furniture, group[0].size)


def _runs_on(above: Strip, strip: Strip, right_edge: float) -> bool:
    if strip.baseline - above.baseline > 1.75 * strip.size or abs(strip.size - above.size) > 0.12 * strip.size:
        return False
    text, before = strip.canonical, above.canonical
    if BULLET.match(text) or FOOTNOTE.match(text) or (CAPTION.match(text) and not before[-1:].islower()):
        return False
    # A bold heading may fill its line, and still end there.
    if _is_bold(above) and (_SUBHEADING.match(text) or (not _is_bold(strip) and text[:1].isupper())):
        return False
    return strip.wraps_from(above, right_edge) or (text[:2].islower() and before[-1:] not in ".:" and len(before) > 40)


def _is_bold(strip: Strip) -> bool:
    return all(word.bold for word in strip.words)
