"""Text outside ruled tables: paragraphs, and tables that have no vertical rules."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ..document import BULLET, CAPTION, FOOTNOTE, Block, Box, Cell, Paragraph, Place, Table, enclosing, run_together
from .lines import Strip, cell_lines
from .page import Page, Word

_COLUMN_GAP_EM = 0.85
# What a tab sets off from the text after it, without making a table: "–", "3.1", "1)", "Table 2:"
_MARKER = re.compile(rf"[-–—−•·▪]|[A-Z]?\.?\d+(\.\d+)*\.?|(\^\{{)?\(?\w\)\}}?|{CAPTION.pattern}[:.]?")
Span = tuple[float, float]


def flowing_blocks(found: list[Strip], page: Page, tables: list[Box], edge: float) -> Iterator[tuple[float, Block]]:
    """Each block with the height at which it starts.

    `tables` are the ruled ones, which interrupt the text. `edge` is the right side of the page or of its column.
    """
    pieces = [_pieces(strip) for strip in found]
    right_edge = max([strip.right for strip in found if strip.right < edge] + [0.8 * edge])
    rules = sorted(rule for rule in page.rules if rule[1] == rule[3] and rule[2] - rule[0] > 40)
    index = 0
    while index < len(found):
        end = _table_end(found, pieces, index, rules, tables)
        block: Block
        if end:
            block = _table(found[index:end], pieces[index:end], rules, page)
        else:
            end = index + 1
            while end < len(found) and len(pieces[end]) == 1 and _runs_on(found[end - 1], found[end], right_edge):
                end += 1
            text = run_together(strip.line().text for strip in found[index:end])
            box = page.displayed(enclosing([strip.box for strip in found[index:end]]))
            margin = not 0.065 * page.height < found[index].baseline < 0.95 * page.height
            block = Paragraph(text, Place(page.number, box=box), margin and len(text) < 130 and not CAPTION.match(text))
        yield found[index].baseline, block
        index = end


def _pieces(strip: Strip) -> list[Strip]:
    pieces = strip.split(_COLUMN_GAP_EM)
    if len(pieces) > 1:
        first, second = pieces[0].line().text, pieces[1].line().text
        if (
            _MARKER.fullmatch(first)
            and second[:2].isalpha()
            and (len(pieces) == 2 or (len(first) == 1 and not first.isdigit()))
        ):
            return [Strip(pieces[0].words + pieces[1].words, strip.baseline, strip.size), *pieces[2:]]
    return pieces


def _runs_on(above: Strip, strip: Strip, right_edge: float) -> bool:
    if strip.baseline - above.baseline > 1.75 * strip.size or abs(strip.size - above.size) > 0.12 * strip.size:
        return False
    text, before = strip.line().text, above.line().text
    if BULLET.match(text) or FOOTNOTE.match(text) or (CAPTION.match(text) and not before[-1:].islower()):
        return False
    return strip.wraps_from(above, right_edge) or (text[:2].islower() and before[-1:] not in ".:" and len(before) > 40)


def _table_end(found: list[Strip], pieces: list[list[Strip]], start: int, rules: list[Box], tables: list[Box]) -> int:
    """The end of the table that starts at this strip, or 0 if none does."""
    first = found[start]
    # A header may open with a line that stands over some columns only; the rule above it gives it away.
    ruled = _between(rules, first.baseline - 2 * first.size, first.baseline, first)
    indented = any(len(line) > 2 and line[0].right < first.left for line in pieces[start + 1 : start + 4])
    if len(pieces[start]) < 2 and (not (ruled or indented) or CAPTION.match(first.line().text)):
        return 0
    end, rows, alone = start + 1, int(len(pieces[start]) > 1), 0
    left, right = first.left, first.right
    for index in range(start + 1, len(found)):
        above, strip = found[index - 1], found[index]
        text = strip.line().text
        apart = strip.baseline - above.baseline > 3.2 * strip.size
        if apart or CAPTION.match(text) or any(above.baseline < box[1] < strip.baseline for box in tables):
            break
        if len(pieces[index]) > 1:
            end, rows, alone = index + 1, rows + 1, 0
            left, right = min(left, strip.left), max(right, strip.right)
            continue
        alone += 1
        prose = strip.right - strip.left > 0.8 * (right - left) and len(text) > 70
        closed = _between(rules, strip.baseline, strip.baseline + 1.2 * strip.size, strip)
        if alone > (4 if rows else 2 * indented) or (FOOTNOTE.match(text) and not closed) or (prose and not closed):
            break
        if alone == index + 1 - end and (closed or strip.baseline - above.baseline < 1.3 * strip.size):
            end, alone = index + 1, 0
    return end if rows > 1 else 0


def _between(rules: list[Box], top: float, bottom: float, strip: Strip) -> bool:
    return any(top < rule[1] < bottom and rule[0] < strip.right and strip.left < rule[2] for rule in rules)


def _columns(pieces: list[list[Strip]]) -> list[Span]:
    """The fullest lines set the columns. A piece that overlaps several columns spans them."""
    columns: list[Span] = []
    for line in sorted((line for line in pieces if len(line) > 1), key=len, reverse=True):
        for piece in line:
            met = _met(piece, columns)
            if len(met) < 2:
                columns = [span for span in columns if span not in met]
                edges = [piece.left, piece.right, *(edge for span in met for edge in span)]
                columns.append((min(edges), max(edges)))
    return sorted(columns)


def _met(piece: Strip, columns: list[Span]) -> list[Span]:
    return [span for span in columns if span[0] < piece.right and piece.left < span[1]]


def _table(found: list[Strip], pieces: list[list[Strip]], rules: list[Box], page: Page) -> Table:
    columns = _columns(pieces)
    ruled = [
        _between(rules, above.baseline, strip.baseline - 0.3 * strip.size, strip) for above, strip in pairwise(found)
    ]
    steps = [strip.baseline - above.baseline for above, strip in pairwise(found)]
    # Rules part the rows where there are more than a header's. Otherwise the rows' padding does, and failing
    # that every line is a row, unless it plainly continues the one above.
    by_rules = sum(ruled) > 2 or (sum(ruled) > 1 and len(found) < 7)
    padded = min(steps) < 1.35 * found[0].size and max(steps) > min(steps) + 2
    groups = [list(pieces[0])]
    for line, rule, step in zip(pieces[1:], ruled, steps, strict=True):
        text = line[0].line().text
        runs_on = len(line) == 1 and text[:2].islower() and not BULLET.match(text)
        tight = padded and step < min(steps) + 1
        # A header that spans columns is a row of its own, above the headers of those columns.
        parted = any(
            sum(above.left < p.right and p.left < above.right for p in line) > 1 or len(_met(above, columns)) > 1
            for above in groups[-1]
        )
        if rule or (parted and len(line) > 1) or not (by_rules or tight or runs_on):
            groups.append([])
        groups[-1].extend(line)
    outline = page.displayed(enclosing([strip.box for strip in found]))
    return Table([_row(group, columns, page) for group in groups], Place(page.number, box=outline))


def _row(group: list[Strip], columns: list[Span], page: Page) -> list[Cell]:
    spans: dict[Span, list[Word]] = {span: [] for span in columns}
    for piece in group:
        met = _met(piece, sorted(spans)) or [min(spans, key=lambda span: abs(span[0] - piece.left))]
        words = [word for span in met for word in spans.pop(span)]
        spans[met[0][0], met[-1][1]] = words + piece.words
    _, top, _, bottom = enclosing([piece.box for piece in group])
    return [
        Cell(
            cell_lines(words, left, right + 1),
            left,
            right,
            Place(page.number, box=page.displayed((left, top, right, bottom))),
        )
        for (left, right), words in sorted(spans.items())
    ]
