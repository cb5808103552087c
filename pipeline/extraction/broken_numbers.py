"""Holds back whatever depends on a number with a gap in it, or on two numbers that stand where one belongs.

Such a table or sentence is read twice, with different numbers in that place. What comes out the same does not depend
on the place, and loads. So no extractor needs a guard of its own, and a gap in a header or a condition counts too.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from cltbase.model.facts import finding, key_of, subject_of
from cltbase.model.records import Fact, Facts, Finding, SoundExample, SoundLayer
from cltbase.model.tables import Record

from ..document import Cell, Table, filled
from ..notation.gaps import closings, first_gap
from .harvest import Harvest
from .prose.sentence import Sentence

_MESSAGE = "A number here has a gap in it, or two numbers stand where one belongs. What depends on it is held back."
# A list's items take their meaning from its opening, which stands at most this many sentences above.
_CONTEXT = 6


def read_whole_cells(table: Table, read: Callable[[Table, Harvest], bool], harvest: Harvest) -> bool:
    """Runs `read`, and loads none of its facts that a broken number has a part in. False if `read` leaves the table."""
    closed = {cell: pair for row in table.rows for cell in row if (pair := _closed_cell(cell))}
    if not closed:
        return read(table, harvest)
    first, second, as_printed = (Harvest(Facts.of(harvest.facts)) for _ in range(3))
    if not read(_with_cells(table, {cell: both[0] for cell, both in closed.items()}), first):
        return False
    read(_with_cells(table, {cell: both[1] for cell, both in closed.items()}), second)
    doubtful = _differing(first, second, harvest)
    if doubtful and _is_not_understood(doubtful):
        return read(table, harvest)
    harvest.facts = Facts.of(record for record in first.facts if record not in doubtful)
    if not doubtful:
        return True
    read(table, as_printed)
    for row in table.rows:
        # A merged cell is reported in the first of its rows.
        if [cell for cell in row if closed.pop(cell, None)]:
            source = table.cite(*filled(row))
            # The extractor's own finding about the row says more.
            own = [held for held in as_printed.facts.findings if held.source == source and held.kind == "damaged_row"]
            harvest.facts.add(*own or [finding("error", "broken_number", _MESSAGE, source, _subjects(doubtful))])
    return True


def _with_cells(table: Table, cells: dict[Cell, Cell]) -> Table:
    return replace(table, rows=[[cells.get(cell, cell) for cell in row] for row in table.rows])


def _is_not_understood(records: set[Record]) -> bool:
    """Scattered digits, as those of a drawing, look like values once their gaps are closed."""
    return all(isinstance(record, Finding) and record.kind == "unread_table" for record in records)


def whole_sentences(
    sentences: list[Sentence], read: Callable[[list[Sentence], Harvest], None], harvest: Harvest
) -> list[Sentence]:
    """The sentences without those in which a broken number has a part in what `read` finds. These are reported."""
    whole: list[Sentence] = []
    for sentence in sentences:
        doubtful: set[Record] = set()
        if texts := closings(sentence.text):
            trials = [Harvest(Facts.of(harvest.facts)) for _ in texts]
            for text, trial in zip(texts, trials, strict=True):
                read([*whole[-_CONTEXT:], replace(sentence, text=text)], trial)
            doubtful = _differing(trials[0], trials[1], harvest)
        if doubtful:
            harvest.hold("broken_number", _MESSAGE, sentence.cite(first_gap(sentence.text)), _subjects(doubtful))
        else:
            whole.append(sentence)
    return whole


def _closed_cell(cell: Cell) -> Sequence[Cell] | None:
    texts = [closings(line.marked) for line in cell.lines]
    if not any(texts):
        return None
    pairs = list(zip(cell.lines, texts, strict=True))
    return [
        replace(cell, lines=tuple(replace(line, marked=both[n]) if both else line for line, both in pairs))
        for n in range(2)
    ]


def _differing(first: Harvest, second: Harvest, known: Harvest) -> set[Record]:
    """What the two readings do not share, with the new records that are parts of the same whole."""
    ours, theirs = set(first.facts), set(second.facts)
    wholes = set(map(_whole_of, ours - theirs)) - {None}
    return (ours ^ theirs) | {record for record in ours - set(known.facts) if _whole_of(record) in wholes}


def _whole_of(record: Record) -> tuple[str, str] | None:
    """A sound example loads with all its layers or not at all, and so do the mentions of one fact."""
    if isinstance(record, SoundLayer):
        return SoundExample.TABLE, record.example
    return (record.TABLE, key_of(record)) if isinstance(record, Fact) else None


def _subjects(records: set[Record]) -> str:
    subjects = {subject_of(record) for record in records if isinstance(record, Fact)}
    subjects |= {
        name for record in records if isinstance(record, Finding) for name in (record.could_hold or "").split()
    }
    return " ".join(sorted(subjects)) or "*"
