"""A maker's list of lay-ups, as users really keep it. This is the work of a worker process."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import takewhile

from cltbase.model.errors import CltbaseError

from . import cells, libraries
from .as_shown import shown_sheets
from .blocks import Block, blocks_of, holds_layers, is_sum
from .columns import columns_called, complete, named_layout
from .headings import Heading
from .layer_columns import NoLayers
from .results import MOST_LAYUPS, TOO_LONG, LayupList, Role, in_words, listing
from .rows import RowReader
from .workbooks import Line, Sheet

MOST_MB = 20


@dataclass(frozen=True)
class _Table:
    """`place` names it in a file that has several. `has_layers` is false for what may be no list at all."""

    read: LayupList
    place: str
    has_layers: bool


def read_layup_list(content: bytes, names: Mapping[str, Role], heartbeat: Callable[[int, int], None]) -> LayupList:
    """`names` gives columns their roles, each by its heading, its letter or a range of letters."""
    heartbeat(1, 1)
    if libraries.is_xml(content):
        return libraries.fem_design(content)
    if len(content) > MOST_MB * 2**20:
        raise CltbaseError(f"it is over {MOST_MB} MB, far more than a list of {MOST_LAYUPS:,} lay-ups takes. Split it.")
    sheets, left_out = shown_sheets(content, holds_layers)
    if sum(holds_layers(line) for sheet in sheets for line in sheet.lines) > MOST_LAYUPS:
        raise CltbaseError(TOO_LONG)
    blocks = [(sheet, block) for sheet in sheets for block in _blocks(sheet)]
    if not blocks:
        advice = " ".join(left_out) or "Give a column 'layers' with values such as 40-20-40."
        raise CltbaseError(f"no lay-up was found in it. {advice}")
    for name in names:
        if not any(columns_called(name, block.columns()) for _, block in blocks):
            raise CltbaseError(f"it has no column '{name}'. Its columns are {listing(blocks[0][1].columns(), 30)}.")
    tables = [_table(block, names, _place(sheet, block, len(blocks))) for sheet, block in blocks]
    without = [f"Sheet “{sheet.name}” holds no lay-ups." for sheet in sheets if all(sheet is not s for s, _ in blocks)]
    return _joined(tables, without + left_out)


def _blocks(sheet: Sheet) -> list[Block]:
    labels = [Heading((line.filled[0],)) for line in sheet.lines]
    numbered = [label.ordinal for label in labels if label.ordinal and "layers" in label.topics]
    if numbered[:3] == [1, 2, 3]:
        raise CltbaseError("its layers run down the rows. Give each lay-up a row: paste the table transposed.")
    # Directions above a row head it. Under the last row, they show that each row is followed by its own.
    for line in takewhile(lambda line: not holds_layers(line), reversed(sheet.lines)):
        if _holds_directions_only(line) and any(map(holds_layers, sheet.lines)):
            raise CltbaseError(f"line {line.number} gives directions under the layers. Move them into the layers' row.")
    return [block for block in blocks_of(sheet.lines) if block.full_rows]


def _holds_directions_only(line: Line) -> bool:
    directions = sum(cells.direction(cell) is not None for cell in line.filled)
    return directions > 2 or bool(cells.pattern(line.text))


def _place(sheet: Sheet, block: Block, count: int) -> str:
    lines = f"from line {(block.header + block.rows)[0].number}"
    return "" if count == 1 else f" of sheet “{sheet.name}” {lines}" if sheet.name else f" {lines}"


def _table(block: Block, names: Mapping[str, Role], place: str) -> _Table:
    if not block.header and not names and (found := libraries.cltdesigner(block.rows)):
        return _Table(found, place, True)
    layout = named_layout(block.columns(), names)
    try:
        complete(layout)
    except CltbaseError as error:
        unclear = f"in the table{place}, {error}" if place else str(error)
        found = None if names else libraries.cltdesigner(block.rows)
        read = found or LayupList(columns=tuple(layout.described()), unclear=unclear)
        return _Table(read, place, bool(found) or not isinstance(error, NoLayers))
    reader, columns = RowReader(layout), tuple(layout.described())
    entries = tuple(reader.read(line) for line in block.rows if not _is_remark(line))
    notes = [f"Columns{place}: {in_words(columns)}."]
    if remarks := [f"{line.number} (“{line.text[:60]}”)" for line in block.rows if _is_remark(line)]:
        notes.append(f"Lines{place} that hold no lay-up: {listing(remarks, 6)}.")
    return _Table(LayupList(entries, columns, tuple(notes)), place, True)


def _is_remark(line: Line) -> bool:
    """A subheading, a footnote or a row of sums, and not a lay-up that is wrongly written."""
    starts_as_layup = line.text[0].isdecimal() and len(cells.numbers(line.text)) > 1
    return is_sum(line) or (len(line.filled) == 1 and not holds_layers(line) and not starts_as_layup)


def _joined(tables: list[_Table], notes: list[str]) -> LayupList:
    """A table of other things, such as prices, does not stop the lay-ups beside it."""
    lists = [table for table in tables if table.has_layers] or tables[:1]
    if stopped := next((table.read for table in lists if table.read.unclear), None):
        return stopped
    skipped = [
        f"The table{t.place} is not read: no columns in it are clearly layers." for t in tables if t not in lists
    ]
    return replace(
        lists[0].read,
        entries=tuple(entry for table in lists for entry in table.read.entries),
        notes=(*(note for table in lists for note in table.read.notes), *skipped, *notes),
    )
