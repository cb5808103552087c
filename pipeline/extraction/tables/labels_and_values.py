"""Any table of labels and values as a flat list of entries, each with all that its place in the table says of it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from cltbase.model.units import UNIT, unit_in

from ...document import BULLET, CAPTION, FOOTNOTE, Cell, Line, Table, ids_in, transposed
from ...notation.labels import (
    action_in,
    bare,
    classes_in,
    identify,
    is_symbol,
    names,
    species_in,
    subordinate,
    words_of,
)
from ...notation.left_over import left_over
from ...notation.quantities import (
    NOT_ASSESSED,
    NUMBER,
    PLACE,
    STANDARD,
    has_digit,
    is_value,
    parse_quantity,
    run_on_values,
    unmarked,
)
from ...vocabulary import first_named, says, term, words
from .centred_values import blank_cases, centred_over, names_a_case
from .columns import above, content
from .labelled_value import UNKNOWN, Entry
from .properties_across import entries_across, first_row_of_values

# "[mm]", "in N/mm²", "–"
_UNIT_CELL = re.compile(rf"(?:(?:{words('word.in')} )?[\[(]?(?:{UNIT}|[-–—]++)[\])]? ?)+")
# "EN 408", "I_{eff}, Annex 4"
_METHOD = re.compile(
    rf"(?:\S+_\{{\w+\}} ?,? ?|{words('reference.method')} )*(?:{STANDARD}|{PLACE}|{words('reference.decision')})"
)
# "C24", "_{90}", "m2", "5 %", "90°": the only numbers that a header may have
_NUMBER_IN_HEADER = re.compile(r"[CT] ?\d\d|_\{.*?\}|m[23]|\d+ ?%|9?0 ?°")
# "Rolling shear modulus G_{r} 55 MPa"
_LABEL_AND_VALUE = re.compile(rf"(.{{5,120}}?[^\d\s]) ({NUMBER} ?{UNIT})")
_NUMBER_WITH_UNIT = re.compile(rf"\d ?{UNIT}")


@dataclass
class _Context:
    """What the rows above say about the next one. The fields are those of an Entry."""

    table: Table
    headers: list[list[Cell]] = field(default_factory=list)
    in_header: bool = False
    has_values: bool = False
    parent: str = ""
    # A label in lower case that has a value. Items with bullets below it may read on from it, or from the parent.
    above_bullets: str = ""
    section: str = ""
    species: str = ""
    action: str | None = None
    group: str | None = None
    unit: str | None = None
    part: int = 0

    def take_heading(self, text: str) -> None:
        words = words_of(text)
        if species_in(text) and subordinate(text):
            self.species = text
            return
        self.follow(text, is_heading=True)
        if len(words) > 130 or BULLET.match(text):
            return
        if subordinate(text):
            self._take_subject(words)
            return
        if identify(text) and not classes_in(text):
            return
        if not action_in(text):
            self.species = ""
        if classes_in(text) or not classes_in(self.section):
            self.section = text
        if action := action_in(text):
            self.action, self.unit = action, unit_in(unmarked(text)) or self.unit
        else:
            self.action = None if says(words, "heading.ends_action") else self.action
            self.unit = unit_in(unmarked(text))
            self._take_subject(words)

    def _take_subject(self, heading: str) -> None:
        is_new = self.has_values and not says(heading, "label.not_kept") and not identify(heading)
        self.group = first_named(heading, "heading.about") or (UNKNOWN if is_new else self.group)

    def follow(self, label: str, is_heading: bool = False) -> None:
        """Makes the label the one that the next rows read on from, unless it only reads on itself."""
        names_its_own = says(words_of(label), "label.quantity") and says(self.parent, "label.quantity")
        if not BULLET.match(label):
            self.above_bullets = label if subordinate(label) and not names_its_own and not is_heading else ""
        if not subordinate(label) or names_its_own:
            self.parent = label
        elif is_heading:
            self.parent = f"{self.parent} {bare(label)}"

    def header(self, cell: Cell) -> str:
        return above(self.headers, cell)

    def entry(self, label: str, units: list[Cell], cell: Cell, header: str, several: bool) -> Entry:
        hints = [*(unit.text for unit in units), label, header, self.parent * subordinate(label)]
        return Entry(
            self.table,
            label,
            cell.text,
            self.table.cite(cell).also(ids_in(self.table.left_of(cell))),
            parent=f"{self.parent} {self.above_bullets}".strip() if BULLET.match(label) else self.parent,
            header=header,
            unit=next((unit for text in hints if (unit := unit_in(unmarked(text)))), self.unit),
            action=self.action,
            group=self.group,
            section=self.section,
            species=self.species,
            several=several,
            part=self.part,
        )


def entries(table: Table) -> list[Entry]:
    start = first_row_of_values(table.rows)
    if not start:
        return _entries_down(table)
    if [_side(row[0].text) for row in table.rows[start:]] == ["≥", "≤"]:
        return entries(transposed(table))
    return list(entries_across(table, start))


def _entries_down(table: Table) -> list[Entry]:
    """For the usual table, which names a property in each row."""
    group = first_named(CAPTION.sub("", table.caption).strip(" :.–-"), "heading.just")
    context = _Context(table, action=action_in(table.caption or table.lead), group=group)
    found: list[Entry] = []
    previous: list[Cell] = []
    for index, row in enumerate(table.rows):
        context.part = sum(index >= start for start in table.breaks)
        cells = _parted(content(row))
        if not cells or FOOTNOTE.match(cells[0].text):
            continue
        if _is_header(cells, context):
            found += _take_header(row, cells, context)
            continue
        context.in_header = False
        if _has_label_above(previous, cells):
            cells = [previous[0], *cells]
        found += _row_entries(cells, context)
        previous = cells
    return found


def _parted(cells: list[Cell]) -> list[Cell]:
    """With no rule between them, a long label and its value may have become one cell."""
    found = _LABEL_AND_VALUE.fullmatch(cells[0].text) if len(cells) == 1 and cells[0].place.page else None
    if not found or not (spec := identify(found[1])) or not spec.mechanical or left_over(found[1], spec):
        return cells
    return [replace(cells[0], lines=(Line(text),)) for text in found.groups()]


def _holds_value(cell: Cell) -> bool:
    texts = [cell.text, *(line.text for line in cell.lines if not line.wrapped), *run_on_values(cell.text)]
    return any(map(is_value, texts)) or bool(NOT_ASSESSED.search(cell.text))


def _is_column_title(text: str) -> bool:
    return term("header.column_title").fullmatch(text) is not None


def _is_header(cells: list[Cell], context: _Context) -> bool:
    if len(cells) < 2 or any(map(_holds_value, cells)):
        return False
    if any(_is_column_title(unmarked(cell.text)) for cell in cells) or _names_cases(cells):
        return True
    first, last = cells[0].text, cells[-1].text
    if identify(first) or subordinate(first) or _METHOD.match(last):
        return False
    expected = context.in_header or not context.headers or unit_in(last) or action_in(last)
    return bool(expected) and len(last) < 70 and not has_digit(_NUMBER_IN_HEADER.sub("", unmarked(last)))


def _names_cases(cells: list[Cell]) -> bool:
    """ "C24 | C30" or "Wall | Floor" """
    return sum(map(names_a_case, cells)) > 1


def _take_header(row: list[Cell], cells: list[Cell], context: _Context) -> list[Entry]:
    """A header that lists strength classes also declares them."""
    context.headers = [*(context.headers if context.in_header else []), cells]
    context.in_header = True
    first, *others = cells
    if first is row[0] and not _is_column_title(first.text):
        context.take_heading(first.text)
    if names(first.text, "board_grade") and classes_in(others[-1].text):
        return [Entry(context.table, first.text, " ".join(cell.text for cell in others), context.table.cite(*others))]
    return []


def _has_label_above(previous: list[Cell], cells: list[Cell]) -> bool:
    """Whether the row starts with a value or a unit, beside a label cell that is left empty."""
    unlabelled = is_value(cells[0].text) or _UNIT_CELL.fullmatch(cells[0].text)
    return bool(previous and unlabelled) and cells[0].left > previous[0].left


def _is_symbol_cell(cell: Cell) -> bool:
    return all(is_symbol(line.text) for line in cell.lines)


def _row_entries(cells: list[Cell], context: _Context) -> Iterator[Entry]:
    first = cells[0]
    units = [cell for cell in cells[1:] if _UNIT_CELL.fullmatch(cell.text)]
    others = _without_tolerances([cell for cell in cells[1:] if cell not in units], context)
    values = _value_cells(others, context)
    if not values:
        context.take_heading(first.text)
        return
    labels = [first, *_further_labels(first, others, values, context)]
    if len(labels) > 1 and not _is_symbol_cell(labels[1]) and not identify(first.text):
        context.take_heading(first.text)
    columns = _with_headers(values, context)
    last_header = context.headers[-1] if context.headers else []
    blank = blank_cases(context.table, last_header, cells)
    if blank and len(values) == 1 and (cases := centred_over(context.table, last_header, values[0])):
        columns, blank = [(values[0], context.header(case)) for case in cases], []
    for cell, header in columns:
        entry = context.entry(" ".join(label.text for label in labels), units, cell, header, len(columns) > 1)
        yield replace(entry, blank_cases=tuple(case.text for case in blank)) if blank else entry
    context.follow(first.text)
    context.has_values = True


def _without_tolerances(cells: list[Cell], context: _Context) -> list[Cell]:
    return [cell for cell in cells if not term("header.tolerance").match(context.header(cell))] or cells


def _is_method(cell: Cell, context: _Context) -> bool:
    """A converter shifts cells sideways, so the header counts in a PDF only."""
    return bool(_METHOD.match(cell.text) or (cell.place.page and says(context.header(cell), "header.method")))


def _value_cells(cells: list[Cell], context: _Context) -> list[Cell]:
    """The cells with quantities. In a row that has none, the last cell, which may hold a description."""
    if quantities := [cell for cell in cells if _holds_value(cell)]:
        own = [cell for cell in quantities if not _is_method(cell, context) or _NUMBER_WITH_UNIT.search(cell.text)]
        return own or quantities[-1:]
    texts = [cell for cell in cells if not _is_symbol_cell(cell)]
    return [cell for cell in texts if not _is_method(cell, context)][-1:] or texts[-1:]


def _further_labels(first: Cell, cells: list[Cell], values: list[Cell], context: _Context) -> Iterator[Cell]:
    """Symbols, and whatever stands before the values and is no method."""
    label_is_whole = identify(first.text) or subordinate(first.text)
    for cell in cells:
        method = _is_method(cell, context) if label_is_whole else _METHOD.match(cell.text)
        if cell not in values and (_is_symbol_cell(cell) or (cell.left < values[0].left and not method)):
            yield cell


def _side(header: str) -> str | None:
    least, greatest = says(header, "header.least"), says(header, "header.greatest")
    if least == greatest:
        return None
    return "≥" if least else "≤"


def _with_headers(values: list[Cell], context: _Context) -> list[tuple[Cell, str]]:
    """Each value with its header. Columns for the least and the greatest value become one range."""
    sides = [_side(context.header(cell)) for cell in values]
    if sides in (["≥", "≤"], ["≥"], ["≤"]) and all(parse_quantity(cell.text) for cell in values):
        texts = [cell.text for cell in values]
        text = " to ".join(texts) if len(texts) > 1 else f"{sides[0]} {texts[0].lstrip('≤≥ ')}"
        printed_values = [value for cell in values for value in cell.values]
        return [
            (replace(values[0], lines=(Line(text),), values=printed_values), unit_in(context.header(values[0])) or "")
        ]
    columns = []
    for cell in values:
        # A value that spans the columns of several classes holds for each of them.
        spanned = [c for row in context.headers[-1:] for c in row if c.under(cell) and classes_in(c.text)]
        columns += [(cell, context.header(other)) for other in (spanned if len(spanned) > 1 else [cell])]
    return columns
