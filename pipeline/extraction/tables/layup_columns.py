"""Which rows of a table of lay-ups hold one, and what each of its columns holds."""

import re
from dataclasses import dataclass
from functools import lru_cache

from cltbase.model.errors import CltbaseError
from cltbase.model.layup import parse_orientations

from ...document import Cell, Table, filled, printed
from ...importing.blocks import SheetColumn
from ...importing.cells import pattern
from ...importing.columns import Layout, assign_roles
from ...importing.headings import Heading, topics
from ...importing.results import Role
from ...notation.labels import identify
from ...notation.quantities import DASHES, has_digit, number, unmarked, without_references
from ...vocabulary import says, term
from .columns import above, has_values

F_V_K, BOARD_WIDTH = "f_v_k", "board_width"
_SAMPLE_ROWS = 400
# "40", "20 (T)", "30l"
_LAYER = r"\d{1,3}([.,]\d+)? ?\(?[A-Za-z]?\)?"
# "30+30": what one cell of a layer holds
_LAYER_CELL = re.compile(rf"{_LAYER}( ?\+ ?{_LAYER})*( mm)?")
# "40-20-40" and "40l 20q 40l": a whole lay-up in one cell
_SPELT = re.compile(rf"{_LAYER}( ?[-–/|+] ?{_LAYER}){{2,}}( mm)?")
_SPACED = re.compile(r"\d\d[a-zA-Z]?([ -]+\(?\d\d[a-zA-Z)]?){2,}")
# "4020-20-40", "40-2O-40-20": no header, and so a row to report
_DAMAGED = re.compile(r"\d[\w.,]*( ?[-–] ?[\w.,]+){2,}$")
# "[mm]"
_UNIT = re.compile(r"[\[(]?mm[\])]?")
_FIGURE = re.compile(r"\d+")
# "G90": a lay-up's name, though it is a symbol too
_CODE = re.compile(r"[A-Z]{1,2}\d*")


@dataclass(frozen=True)
class LayupColumn:
    """`role` is a Role, F_V_K or BOARD_WIDTH."""

    cell: Cell
    role: str | None
    header: str


# A table is asked several times over, and is its own key.
@lru_cache(8)
def layout(table: Table) -> tuple[list[list[Cell]], list[LayupColumn]]:
    """The rows of lay-ups and the columns, if the table can be one of lay-ups."""
    start = next((n for n, row in enumerate(table.rows) if _is_data(row)), 0)
    if not start:
        return [], []
    body = [
        row for row in table.rows[start:] if has_values(row) and _has_a_figure(row) and not _repeats_the_header(row)
    ]
    if not any(map(_may_hold_layers, body)) or any(_names_a_property(filled(row)[0].text) for row in body[:3]):
        return [], []
    columns = _columns(table.rows[:start], list(filter(_is_data, body)) or body)
    return (body, columns) if columns else ([], [])


def _may_hold_layers(row: list[Cell]) -> bool:
    return sum(len(_FIGURE.findall(cell.text)) for cell in row if cell.text[:1].isdecimal() or cell.text[:1] == "(") > 2


def _has_a_figure(row: list[Cell]) -> bool:
    """An annex's title block, which may touch the table, has none."""
    return any(has_digit(without_references(cell.text)) for cell in row)


def _names_a_property(text: str) -> bool:
    return identify(text) is not None and not _CODE.fullmatch(text)


def _is_data(row: list[Cell]) -> bool:
    texts = [unmarked(cell.text) for cell in row]
    numbers = [value for text in texts if (value := number(text)) is not None]
    # A header may number the layers, or give their angles.
    heads_layers = bool(numbers) and (numbers == list(range(1, len(numbers) + 1)) or set(numbers) == {0, 90})
    if not heads_layers and sum(bool(_LAYER_CELL.fullmatch(text)) for text in texts) > 2:
        return True
    spelt = (text for text in texts if _SPELT.fullmatch(text) or _SPACED.fullmatch(text) or _DAMAGED.match(text))
    return not all(map(parse_orientations, spelt))


def _repeats_the_header(row: list[Cell]) -> bool:
    return not _is_data(row) and any(_is_over_layers(cell.text) and number(cell.text) is None for cell in row)


@lru_cache(1024)
def _is_over_layers(header: str) -> bool:
    text = unmarked(header)
    # A small h, t or b is the symbol of a dimension, and no direction.
    gives_directions = parse_orientations(_UNIT.sub("", text)) and text[0] not in "htb"
    counts = "count" in topics(text) or term("size.layers").fullmatch(text)
    return bool(gives_directions) or ("layers" in topics(printed(text)) and not counts and not _own_role(header))


def _own_role(header: str) -> str | None:
    """What only an assessment's tables hold."""
    spec = identify(unmarked(header))
    if spec and spec.mechanical:
        return F_V_K if spec.name == "f_v_k" else Role.UNUSED
    return BOARD_WIDTH if says(unmarked(header), "layup.board_width") else None


def _columns(headers: list[list[Cell]], body: list[list[Cell]]) -> list[LayupColumn]:
    """A column for each place where the body has a cell. Its role is found as in a user's list."""
    cells = sorted({round(c.left): c for row in body for c in filled(row)}.values(), key=lambda cell: cell.left)
    is_text = headers[0][0].place.page is None
    titles = _text_headers(headers, cells) if is_text else [above(headers, cell) for cell in cells]
    sheet = _as_sheet(titles, cells, body[:_SAMPLE_ROWS])
    own = {column: role for column, title in zip(sheet, titles, strict=True) if (role := _own_role(title))}
    directed = [column for column in sheet if pattern(_UNIT.sub("", str(column.heading)).strip())]
    known = dict.fromkeys(own, Role.UNUSED) | dict.fromkeys(directed if len(directed) > 2 else (), Role.LAYERS)
    roles = Layout(sheet, known, frozenset())
    try:
        assign_roles(roles)
    except CltbaseError:
        return []
    found = {**roles.roles, **own}
    return [
        LayupColumn(cell, found.get(column), title) for cell, column, title in zip(cells, sheet, titles, strict=True)
    ]


def _as_sheet(titles: list[str], cells: list[Cell], rows: list[list[Cell]]) -> list[SheetColumn]:
    texts = [{round(cell.left): unmarked(cell.text).strip(f"{DASHES}_") for cell in row} for row in rows]
    plain = [printed(unmarked(title)) for title in titles]
    angles = any("90" in title for title in plain)
    return [
        SheetColumn(
            index,
            Heading((title,) if title else (), title, angles),
            tuple(row.get(round(cell.left), "") for row in texts),
        )
        for index, (title, cell) in enumerate(zip(plain, cells, strict=True))
    ]


def _text_headers(headers: list[list[Cell]], cells: list[Cell]) -> list[str]:
    """A converter leaves the spanned header cells empty, and may miscount them: the last columns align to the right."""
    titles = [cell for row in headers for cell in filled(row)]
    texts = {title.left: " ".join(other.text for other in titles if other.under(title)) for title in titles}
    top = {title.left: title.text for title in filled(headers[0])}
    spanning = _above_layers(list(top), texts)
    if not spanning:
        return [texts.get(cell.left, "") for cell in cells]
    after = [left for left in top if left > spanning[-1]]
    shift = cells[-1].left - after[-1] if after else 0

    def header(left: float) -> str:
        if left < spanning[0] or left - shift in after:
            return texts.get(left if left < spanning[0] else left - shift, "")
        displaced = shift and left - shift in texts
        if left not in texts or displaced:
            return texts[spanning[0]]
        return texts[left] if left in top else f"{top[spanning[0]]} {texts[left]}"

    return [header(cell.left) for cell in cells]


def _above_layers(named: list[float], texts: dict[float, str]) -> list[float]:
    """Which of the first row's headers stand above layers."""
    spanning = [left for left in named if _is_over_layers(texts[left])]
    known = [left for left in named if topics(texts[left]) & {"thickness", "count", "layers"}]
    if not spanning and known and _own_role(texts[named[-1]]) == F_V_K:
        # The header of the layers is garbled. Each row's sum and count still check what stands under it.
        return [left for left in named[:-1] if left > known[-1]]
    return spanning
