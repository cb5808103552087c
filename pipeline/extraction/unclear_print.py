"""Facts that stand where the page leaves a doubt wait, as findings, for a user to compare them with the picture."""

from collections import defaultdict
from collections.abc import Iterator

from cltbase.model.facts import finding, key_of, value_of
from cltbase.model.records import Cladding, Fact, LayupFact, SoundExample, SoundLayer
from cltbase.model.tables import Citation

from ..document import Block, Cell, Paragraph, Place, Table, enclosing
from ..reading.page.boxes import meet, sides
from ..unclear_places import Doubt, Reason
from .harvest import Harvest

# The kind of finding, and what it says of the place.
_FINDINGS = {
    Reason.UNSEEN: ("unseen_text", "The file has text here that the page does not show, and that is not read"),
    Reason.PAINTED_OUT: ("unseen_text", "Text here is painted out, and is not read"),
    Reason.STRUCK: ("struck_through", "Text here is struck through, and is not read"),
    Reason.CROSSED: ("struck_through", "A line runs through the text here"),
    Reason.COVERED: ("covered_text", "Text here is covered or cut off"),
    Reason.FAINT: ("faint_text", "A number here can hardly be seen"),
    Reason.SLANTED: ("slanted_text", "A number stands at a slant here, and is not read"),
    Reason.OVERPRINTED: ("overprinted", "Two texts are printed over each other here"),
    Reason.ANNOTATED: ("annotated", "An annotation lies over the page here, and is not read"),
    Reason.INK: ("unexplained_ink", "Something is printed here that is no character, such as a drawn sign"),
    Reason.TRANSCRIBED: ("hidden_text_layer", "The print here is not text, and was read from invisible characters"),
    Reason.UNCLEAR_ROWS: ("unclear_rows", "No rule shows which rows each label in the first column is for"),
}
# What is left on the page is beyond doubt.
_READ_AS_SHOWN = (Reason.UNSEEN, Reason.PAINTED_OUT)
# Every chart and drawing has these.
_USUAL_IN_FIGURES = (Reason.INK, Reason.CROSSED, Reason.SLANTED)
_SMALLEST_FIGURE = 40
# Facts that join several cells of a row, and would load without one that was left blank.
_OF_SEVERAL_CELLS = (Cladding, LayupFact, SoundExample)


def hold_doubtful(doubts: list[Doubt], blocks: list[Block], harvest: Harvest) -> None:
    """Every doubt that matters ends in a finding: that of a fact which it holds back, or one of its own."""
    facts = list(harvest.facts.declared())
    held: dict[Fact, Doubt] = {}
    alone: list[list[Doubt]] = []
    for page, on_page in _by_page(doubts).items():
        near = [block for block in blocks if page in _pages(block)]
        alone += _weigh(on_page, near, facts, held)
    for fact, doubt in _with_whole_examples(held, facts).items():
        kind, what = _FINDINGS[doubt.reason]
        reading = f"Compare the page with the reading, {key_of(fact)}: {value_of(fact)}, then accept or correct it."
        harvest.hold_fact(fact, kind, f"{what}. {reading}")
        records = harvest.facts.table(fact.TABLE)
        records[:] = [other for other in records if other != fact]
    for group in alone:
        _report(group, harvest)


def _weigh(doubts: list[Doubt], blocks: list[Block], facts: list[Fact], held: dict[Fact, Doubt]) -> list[list[Doubt]]:
    """Adds to `held` what one page's doubts hold back, and returns the groups that need a finding of their own."""
    pages = {page for block in blocks for page in _pages(block)}
    facts = [fact for fact in facts if fact.source.page in pages]
    unplaced = []
    for doubt in doubts:
        at_stake = [] if _is_read_as_shown(doubt, blocks) else facts
        direct = [fact for fact in at_stake if _overlap(doubt, fact.source)]
        affected = direct or _dependent(doubt, blocks, at_stake)
        for fact in affected:
            held.setdefault(fact, doubt)
        # Outside the facts that it holds back, a number may be one more.
        if not affected or (not direct and _has_digit(doubt.text)):
            unplaced.append(doubt)
    return [group for group in _neighbours(unplaced) if any(_matters(doubt, blocks, facts) for doubt in group)]


def _is_read_as_shown(doubt: Doubt, blocks: list[Block]) -> bool:
    """A cell that was painted out whole leaves its row short of a value."""
    if doubt.reason != Reason.PAINTED_OUT:
        return doubt.reason == Reason.UNSEEN
    cells = [cell for block in blocks if isinstance(block, Table) for cell in _cells_at(doubt, block)]
    return all(cell.text for cell in cells)


def _by_page(doubts: list[Doubt]) -> dict[int, list[Doubt]]:
    pages = defaultdict(list)
    for doubt in doubts:
        pages[doubt.page].append(doubt)
    return pages


def _pages(block: Block) -> set[int | None]:
    return {block.place.page} if isinstance(block, Paragraph) else {row[-1].place.page for row in block.rows}


def _overlap(a: Doubt | Place | Citation, b: Place | Citation) -> bool:
    """Neighbouring cells share an edge, which does not count."""
    if a.page != b.page or not a.box or not b.box:
        return False
    left, top, right, bottom = b.box
    return meet((a.box[0], a.box[1], a.box[2], a.box[3]), (left + 0.5, top + 0.5, right - 0.5, bottom - 0.5))


def _dependent(doubt: Doubt, blocks: list[Block], facts: list[Fact]) -> list[Fact]:
    """The facts that take their meaning from the doubt's place: a label, a header, a caption or a footnote."""
    tables = [block for block in blocks if isinstance(block, Table)]
    texts = [block.text for block in blocks if isinstance(block, Paragraph) and _overlap(doubt, block.place)]
    affected = []
    for table in tables:
        cells = _cells_at(doubt, table)
        for cell in cells:
            affected += _labelled_by(cell, table, facts)
        for text in texts + [cell.text for cell in cells if cell.text]:
            affected += _facts_in(list(_explained_by(text, table)), facts)
    return affected


def _cells_at(doubt: Doubt, table: Table) -> list[Cell]:
    cells = [cell for row in table.rows for cell in row if _overlap(doubt, cell.place)]
    return [cell for cell in cells if not (doubt.reason in _USUAL_IN_FIGURES and _could_hold_a_figure(cell))]


def _could_hold_a_figure(cell: Cell) -> bool:
    return cell.place.box is not None and min(sides(cell.place.box)) > _SMALLEST_FIGURE


def _facts_in(cells: list[Cell], facts: list[Fact]) -> list[Fact]:
    return [fact for fact in facts if any(_overlap(cell.place, fact.source) for cell in cells)]


def _labelled_by(cell: Cell, table: Table, facts: list[Fact]) -> list[Fact]:
    """A cell that is no fact's value may be the label of its row, or the header of its column."""
    in_row = _facts_in([other for row in table.rows if cell in row for other in row], facts)
    in_column = _facts_in([other for row in table.rows for other in row if other.under(cell)], facts)
    if not cell.text or (in_row and in_column):
        return [fact for fact in in_row if isinstance(fact, _OF_SEVERAL_CELLS)]
    if in_row:
        return in_row
    index = next(index for index, row in enumerate(table.rows) if cell in row)
    if above := _facts_in([other for row in table.rows[:index] for other in row], facts):
        # A sound example may gather its results from several rows, and cites the first.
        return above[-1:] if isinstance(above[-1], SoundExample) and _has_digit(cell.text) else []
    return in_column


def _explained_by(text: str, table: Table) -> Iterator[Cell]:
    """The cells that the text is the caption or a footnote of."""
    marks = [mark for mark, note in table.notes.items() if note and note[:30] in text]
    for cell in (cell for row in table.rows for cell in row):
        if text in table.caption or any(f"^{{{mark}" in cell.text or f"^{{({mark}" in cell.text for mark in marks):
            yield cell


def _with_whole_examples(held: dict[Fact, Doubt], facts: list[Fact]) -> dict[Fact, Doubt]:
    """A sound example and its layers load together or not at all."""

    def example_of(fact: Fact) -> str | None:
        if isinstance(fact, SoundLayer):
            return fact.example
        return key_of(fact) if isinstance(fact, SoundExample) else None

    doubtful = {example: doubt for fact, doubt in held.items() if (example := example_of(fact))}
    return held | {fact: doubtful[key] for fact in facts if doubtful and (key := example_of(fact)) in doubtful and key}


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _matters(doubt: Doubt, blocks: list[Block], facts: list[Fact]) -> bool:
    """Whether a doubt that holds back no fact could stand for one."""
    if doubt.reason == Reason.ANNOTATED:
        return True
    if _has_digit(doubt.text) and (doubt.reason not in _USUAL_IN_FIGURES or _in_a_sentence(doubt, blocks)):
        return True
    tables = [block for block in blocks if isinstance(block, Table) and _cells_at(doubt, block)]
    return doubt.reason not in _READ_AS_SHOWN and any(
        doubt.reason not in _USUAL_IN_FIGURES or table.caption or _facts_in([c for r in table.rows for c in r], facts)
        for table in tables
    )


def _in_a_sentence(doubt: Doubt, blocks: list[Block]) -> bool:
    texts = (block.text for block in blocks if isinstance(block, Paragraph) and _overlap(doubt, block.place))
    return any(sum(word.islower() for word in text.split()) > 3 for text in texts)


def _neighbours(doubts: list[Doubt]) -> list[list[Doubt]]:
    """Doubts of one reason that follow each other along a row, a column or a paragraph make one finding."""
    groups: list[list[Doubt]] = []
    for doubt in doubts:
        last = groups[-1] if groups else []
        left, top, right, bottom = enclosing([member.box for member in last or [doubt]])
        in_line = (left < doubt.box[2] and doubt.box[0] < right) or (top < doubt.box[3] and doubt.box[1] < bottom)
        if last and in_line and last[0].reason == doubt.reason:
            last.append(doubt)
        else:
            groups.append([doubt])
    return groups


def _report(group: list[Doubt], harvest: Harvest) -> None:
    reason = group[0].reason
    kind, what = _FINDINGS[reason]
    place = Place(group[0].page, box=enclosing([doubt.box for doubt in group]))
    source = place.cite(" ".join(doubt.text for doubt in group).strip())
    withdrawn = reason in (*_READ_AS_SHOWN, Reason.STRUCK)
    severity = "info" if reason == Reason.UNSEEN else "warning"
    harvest.facts.add(finding(severity, kind, f"{what}.", source, None if withdrawn else "*"))
