"""Where tables are that have rules in both directions."""

from collections.abc import Iterator

from ...document import CAPTION, Box, enclosing
from ..page import Page
from .area import Area, Compartment
from .cells import TOLERANCE, adjoining, cells_between, dealt, merged, sides
from .rules import holds, touch


def ruled_areas(rules: list[Box], page: Page) -> Iterator[Area]:
    """`rules` are merged already."""
    boxes = [box for net in _nets(rules) if _has_text(net, page) for box in cells_between(_closed(net))]
    boxes = [box for box in boxes if not _frames(box, boxes, page)]
    compartments = {box: Compartment(box, words) for box, words in dealt(page.words, boxes).items()}
    # A table that touches its annex frame makes a cell of the space above it, where its caption stands.
    for group in adjoining([box for box in boxes if not _holds_caption(compartments[box], page)]):
        if len({box[0] for box in group}) > 1 and any(compartments[box].words for box in group):
            yield Area([compartments[box] for box in group], True)


def _nets(rules: list[Box]) -> list[list[Box]]:
    """The groups of three or more rules that hang together."""
    across = [rule for rule in rules if rule[1] == rule[3]]
    nets: list[set[Box]] = []
    for rule in (rule for rule in rules if rule[1] != rule[3]):
        net = {rule, *(other for other in across if touch(rule, other, TOLERANCE))}
        nets = [*(other for other in nets if not other & net), net.union(*(other for other in nets if other & net))]
    return [sorted(net) for net in nets if len(net) > 2]


def _has_text(net: list[Box], page: Page) -> bool:
    """Hatching has thousands of cells, and none with a word."""
    left, top, right, bottom = enclosing(net)
    return any(left < word.left < right and top < word.baseline < bottom for word in page.words)


def _closed(net: list[Box]) -> list[Box]:
    """The net with its outline, since a table may lack its sides, or its top or bottom at a page break."""
    missing = [side for side in sides(enclosing(net)) if not any(_covers(rule, side) for rule in net)]
    return merged([*net, *missing]) if missing else net


def _covers(rule: Box, side: Box) -> bool:
    return all(abs(a - b) <= TOLERANCE for a, b in zip(rule, side, strict=True))


def _frames(box: Box, boxes: list[Box], page: Page) -> bool:
    left, top, right, bottom = box
    if bottom - top > 0.45 * page.height and right - left > 0.7 * page.width:
        return True
    level = (other for other in boxes if top <= other[1] < bottom)
    return bottom - top > 20 and any(other is not box and holds(box, other) for other in level)


def _holds_caption(compartment: Compartment, page: Page) -> bool:
    left, _, right, _ = compartment.box
    if right - left <= 0.6 * page.width:
        return False
    found = compartment.strips
    return any(
        CAPTION.match(strip.text) and not (index and strip.wraps_from(found[index - 1], right - 6))
        for index, strip in enumerate(found)
    )
