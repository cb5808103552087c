"""Any table of labels and values as a flat list of entries, each with all that its place in the table says of it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import takewhile

from cltbase.model.units import UNIT, unit_in

from ..document import CAPTION, FOOTNOTE, Cell, Line, Table, filled, transposed
from ..notation.labels import action_in, classes_in, elements_in, identify, symbols_in, words_of
from ..notation.quantities import NOT_ASSESSED, PLACE, STANDARD, is_value, parse_quantity, unmarked
from .labelled_value import Entry, is_symbol_cell, unstack
from .stacks import label_items, subordinate, value_items

_UNIT_CELL = re.compile(rf"(?:(?:in )?[\[(]?(?:{UNIT}|[-–—]+)[\])]? ?)+")
_METHOD = re.compile(
    rf"(?:\S+_\{{\w+\}} ?,? ?|γ ?-method )*(?:{STANDARD}|{PLACE}|Commission Dec|Entscheidung|Beschluss)"
)
_METHOD_HEADER = re.compile(
    r"(?i)method|standard|clause|reference|source|verfahren|nachweis|\bnorm(en)?\b|abschnitt|remark"
)
_HEADER = re.compile(
    r"(?i)(BWR|ER|GA|WA|propert(y|ies)|item|symbol|unit|einheit|eigenschaft|merkmal|kenngröße|requirement|anforderung"
    r"|parameter|(essential |wesentliches? )?(characteristics?|merkmale?)|performance|leistung|values?|werte?"
    r"|min(imum|\.)?|max(imum|\.)?|.*(method|verfahren))"
)
_GROUPS = {
    "panels": r"wood[- ]based|holzwerkstoff|^(solid wood|lvl|osb|plywood).{0,12}panels?$|gypsum|gips",
    "boards": r"^(\w+ )?(boards?|lamellas?|lamellae|laminations?|\w*bretter|brett|\w*lamellen?|layers|\w*lagen)\b",
    "element": r"element|slab|panel|\bclt\b|\bbsp\b|cross[- ]laminated|brettsperrholz|platte",
}
_PARTS = {"panel": "element", "element": "element", "board": "boards", "lamella": "boards", "bretter": "boards"}
_ENDS_ACTION = re.compile(
    r"other|general|connection|fire|hygien|safety|noise|energy|ander|weiter|sonstig|verbind|brand"
)


@dataclass
class _Context:
    table: Table
    headers: list[list[Cell]] = field(default_factory=list)
    in_header: bool = False
    parent: str = ""
    section: str = ""
    action: str | None = None
    group: str | None = None
    unit: str | None = None
    part: int = 0

    def heading(self, text: str) -> None:
        words = words_of(text)
        if len(words) > 130 or subordinate(text):
            return
        self.parent = text
        if identify(text) and not classes_in(text):
            return
        self.unit = unit_in(unmarked(text)) or (self.unit if action_in(text) else None)
        self.section = text if classes_in(text) or not classes_in(self.section) else self.section
        self.action = action_in(text) or (None if _ENDS_ACTION.search(words) else self.action)
        if not action_in(text):
            self.group = next((name for name, pattern in _GROUPS.items() if re.search(pattern, words)), self.group)

    def header(self, cell: Cell) -> str:
        above = [other.text for row in self.headers for other in row if other.under(cell)]
        return " ".join(dict.fromkeys(above))


def entries(table: Table) -> list[Entry]:
    context = _Context(table, action=action_in(table.caption or table.lead))
    context.group = _PARTS.get(CAPTION.sub("", table.caption).strip(" :.–-").lower().removesuffix("s"))
    rows = [(sum(index >= start for start in table.breaks), _content(row)) for index, row in enumerate(table.rows)]
    if start := _transposed_body(table.rows):
        if [_side(row[0].text) for row in table.rows[start:]] == ["≥", "≤"]:
            return entries(transposed(table))
        return list(_transposed(table.rows[:start], table.rows[start:], context))
    found: list[Entry] = []
    previous: list[Cell] = []
    for position, (context.part, cells) in enumerate(rows):
        if not cells or FOOTNOTE.match(cells[0].text):
            continue
        if _is_header(cells, context):
            context.headers = [*(context.headers if context.in_header else []), cells]
            context.in_header = True
            if (spec := identify(cells[0].text)) and spec.name == "board_grade" and classes_in(cells[-1].text):
                found.append(Entry(table, cells[0].text, " ".join(c.text for c in cells[1:]), table.source(*cells[1:])))
            if cells[0] is table.rows[position][0] and not _HEADER.fullmatch(cells[0].text):
                context.heading(cells[0].text)
            continue
        context.in_header = False
        if (
            previous
            and (is_value(cells[0].text) or _UNIT_CELL.fullmatch(cells[0].text))
            and cells[0].left > previous[0].left
        ):
            cells = [previous[0], *cells]
        elif _completes(previous, cells):
            del found[-1]
            cells = [_stacked(previous[0], cells[0]), _stacked(previous[-1], cells[-1])]
        if len(cells) == 1:
            context.heading(cells[0].text)
        else:
            found += _row_entries(cells, context)
        previous = cells
    return found


def _content(row: list[Cell]) -> list[Cell]:
    """A row's filled cells, without the number of its basic requirement."""
    cells = filled(row)
    numbered = len(cells) > 1 and re.fullmatch(r"(BWR ?|GA ?)?[\d.]{1,4}|[-–—]", cells[0].text)
    return cells[1:] if numbered and re.match(r"\W*(\d\. )?[^\W\d]", cells[1].text) else cells


def _holds_value(cell: Cell) -> bool:
    return any(is_value(item.text) or NOT_ASSESSED.search(item.text) for item in value_items(cell))


def _is_header(cells: list[Cell], context: _Context) -> bool:
    if any(map(_holds_value, cells)):
        return False
    if len(cells) > 1 and any(_HEADER.fullmatch(unmarked(cell.text)) for cell in cells):
        return True
    named = [cell for cell in cells if len(cell.text) < 60 and (classes_in(cell.text) or elements_in(cell.text))]
    if len(named) > 1:
        return True
    if len(cells) < 2 or identify(cells[0].text) or subordinate(cells[0].text) or _METHOD.match(cells[-1].text):
        return False
    # A header may name a class, a subscript or a unit's power, and no other number.
    numbered = re.search(r"\d", re.sub(r"[CT] ?\d\d|_\{.*?\}|m[23]|\d+ ?%|9?0 ?°", "", unmarked(cells[-1].text)))
    expected = context.in_header or not context.headers or unit_in(cells[-1].text) or action_in(cells[-1].text)
    return bool(expected) and not numbered and len(cells[-1].text) < 70


def _completes(previous: list[Cell], cells: list[Cell]) -> bool:
    """Whether a converter tore one row of stacked labels and values in two, a line out of step."""
    if len(previous) < 2 or len(cells) < 2 or cells[0].place.page or not is_value(previous[-1].text):
        return False
    labels, values = label_items(cells[0]), value_items(cells[-1])
    alone = len(label_items(previous[0])) == len(value_items(previous[-1])) == 1
    return alone and subordinate(cells[0].text) and is_value(cells[-1].text) and len(labels) == len(values) + 1


def _stacked(above: Cell, below: Cell) -> Cell:
    lines = tuple(Line(item.text) for cell in (above, below) for item in label_items(cell))
    return replace(above, lines=lines)


def _row_entries(cells: list[Cell], context: _Context) -> Iterator[Entry]:
    def method(cell: Cell) -> bool:
        return bool(_METHOD.match(cell.text)) or bool(cell.place.page and _METHOD_HEADER.search(context.header(cell)))

    units = [cell for cell in cells[1:] if _UNIT_CELL.fullmatch(cell.text)]
    others = [cell for cell in cells[1:] if cell not in units]
    others = [cell for cell in others if not re.match(r"(?i)toleran|abweich", context.header(cell))] or others
    values = [cell for cell in others if _holds_value(cell)]
    values = [cell for cell in values if not method(cell) or re.search(rf"\d ?{UNIT}", cell.text)] or values[-1:]
    plain = [cell for cell in others if not method(cell) and not is_symbol_cell(cell)]
    values = values or plain[-1:] or [cell for cell in others if not is_symbol_cell(cell)][-1:]
    if not values:
        context.heading(cells[0].text)
        return
    named = identify(cells[0].text) or subordinate(cells[0].text)
    between = [
        cell
        for cell in others
        if cell.left < values[0].left and not (method(cell) if named else _METHOD.match(cell.text))
    ]
    labels = [cells[0], *(cell for cell in others if cell not in values and (cell in between or is_symbol_cell(cell)))]
    if len(labels) > 1 and not is_symbol_cell(labels[1]) and not identify(labels[0].text):
        context.heading(labels[0].text)
    columns = _columns(values, context)
    for cell, header in columns:
        entry = Entry(
            context.table,
            "",
            cell.text,
            context.table.source(cell),
            context.parent,
            header,
            context.unit,
            context.action,
            context.group,
            context.section,
            len(columns) > 1,
            context.part,
        )
        yield from unstack(entry, labels, units, cell)
    heads = [item.text for item in label_items(labels[0]) if not subordinate(item.text)]
    context.parent = heads[-1] if heads else context.parent


def _side(header: str) -> str | None:
    least = re.search(r"(?i)(?<!/)\b(min(imum|imal)?|from|von|mindest\w*)\b(?![\])])", header)
    most = re.search(r"(?i)\b(max(imum|imal)?|höchst\w*)\b|(^| )(to|bis)$", header)
    return None if bool(least) == bool(most) else "≥" if least else "≤"


def _columns(values: list[Cell], context: _Context) -> list[tuple[Cell, str]]:
    """Each value with its header. Columns for the least and the greatest value become one range."""
    sides = [_side(context.header(cell)) for cell in values]
    if sides in (["≥", "≤"], ["≥"], ["≤"]) and all(parse_quantity(cell.text) for cell in values):
        text = (
            " to ".join(cell.text for cell in values)
            if len(values) > 1
            else f"{sides[0]} {values[0].text.lstrip('≤≥ ')}"
        )
        return [(replace(values[0], lines=(Line(text),)), unit_in(context.header(values[0])) or "")]
    columns = []
    for cell in values:
        # A value that spans the columns of several classes holds for each of them.
        spanned = [c for row in context.headers[-1:] for c in row if c.under(cell) and classes_in(c.text)]
        columns += [(cell, context.header(other)) for other in (spanned if len(spanned) > 1 else [cell])]
    return columns


def _transposed_body(rows: list[list[Cell]]) -> int:
    """The first row of values, in a table that names its properties across the top; 0 in any other table."""
    start = next((n for n, row in enumerate(rows) if any(is_value(cell.text) for cell in row[1:])), 0)
    if not 0 < start < 5:
        return 0
    labels = [_above(rows[:start], cell) for cell in filled(rows[start])[1:]]
    across = [label for label in labels if identify(label) or re.search(r"(?i)charring|abbrand|β", label)]
    sides = [cells for row in rows[start:] if len(cells := _content(row)) > 1]
    down = any(
        identify(cells[0].text) or any(symbols_in(cell.text) or "β" in cell.text for cell in cells) for cells in sides
    )
    several = len({identify(label) or label for label in across}) > 1
    return start if not down and (several or any(symbols_in(label) or "β" in label for label in across)) else 0


def _above(headers: list[list[Cell]], cell: Cell) -> str:
    return " ".join(dict.fromkeys(other.text for row in headers for other in filled(row) if other.under(cell)))


def _transposed(headers: list[list[Cell]], body: list[list[Cell]], context: _Context) -> Iterator[Entry]:
    rows = [row for row in body if len(filled(row)) > 1 and not FOOTNOTE.match(filled(row)[0].text)]
    for index, row in enumerate(rows):
        # A converter leaves a merged cell empty in all its rows but the first.
        first = next((earlier[0] for earlier in rows[index::-1] if earlier[0].text), row[0])
        row = [first, *row[1:]] if not is_value(first.text) and len(filled(row)) > 2 else row
        names = list(takewhile(lambda cell: not is_value(cell.text) and cell.text not in "-–—", filled(row)))
        names = names or row[: len(rows) > 1]
        key = f"{_above(headers, names[0])}: {' '.join(cell.text for cell in names)}" if names else ""
        part = _PARTS.get(key.rpartition(": ")[2].lower().removesuffix("s"))
        for cell in (cell for cell in filled(row) if cell not in names):
            label = _above(headers, cell)
            yield Entry(
                context.table, label, cell.text, context.table.source(cell), header="" if part else key, group=part,
                action=context.action, unit=unit_in(unmarked(label)), several=len(rows) > 1 and not part,
            )  # fmt: skip
