"""Which rows of a table of lay-ups hold one, and what each of its columns holds."""

import re
from dataclasses import dataclass
from functools import lru_cache

from cltbase.model.layup import parse_orientations

from ...document import Cell, Table, filled
from ...notation.labels import identify
from ...notation.quantities import number, unmarked
from ...vocabulary import first_named
from .columns import above, has_values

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
# "L3s", "100 C3s": letters that mark no layer's direction
_NAME = re.compile(r"[A-Za-z]{2}|^[A-Za-z]")
# "G90": a lay-up's name, though it is a symbol too
_CODE = re.compile(r"[A-Z]{1,2}\d*")


@dataclass(frozen=True)
class LayupColumn:
    """`role` is a member of the vocabulary's layup.column, or "f_v_k"."""

    cell: Cell
    role: str | None
    header: str


def layout(table: Table) -> tuple[list[list[Cell]], list[LayupColumn]]:
    """The rows of lay-ups and the columns, if the table can be one of lay-ups."""
    start = next((n for n, row in enumerate(table.rows) if _is_data(row)), 0)
    if not start:
        return [], []
    body = [row for row in table.rows[start:] if has_values(row) and not _repeats_the_header(row)]
    if not body or any(_names_a_property(filled(row)[0].text) for row in body[:3]):
        return [], []
    return body, _columns(table.rows[:start], body)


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
    return not _is_data(row) and any(_role(cell.text) == "layers" and number(cell.text) is None for cell in row)


@lru_cache(1024)
def _role(header: str) -> str | None:
    text = unmarked(header)
    spec = identify(text)
    if spec and spec.mechanical:
        return "f_v_k" if spec.name == "f_v_k" else None
    # A small h, t or b is the symbol of a dimension, and no direction.
    if parse_orientations(_UNIT.sub("", text)) and text[0] not in "htb":
        return "layers"
    return first_named(text, "layup.column")


def _columns(headers: list[list[Cell]], body: list[list[Cell]]) -> list[LayupColumn]:
    """A column for each place where the body has a cell."""
    cells = sorted({round(c.left): c for row in body[:40] for c in filled(row)}.values(), key=lambda cell: cell.left)
    if headers[0][0].place.page is None:
        return _text_columns(headers, cells)
    return _resolved(cells, [above(headers, cell) for cell in cells])


def _text_columns(headers: list[list[Cell]], cells: list[Cell]) -> list[LayupColumn]:
    """A converter leaves the spanned header cells empty, and may miscount them: the last columns align to the right."""
    titles = [cell for row in headers for cell in filled(row)]
    texts = {title.left: " ".join(other.text for other in titles if other.under(title)) for title in titles}
    named = [title.left for title in filled(headers[0])]
    spanning = _above_layers(named, texts)
    if not spanning:
        return _resolved(cells, [texts.get(cell.left, "") for cell in cells])
    before = [left for left in named if left < spanning[0]]
    after = [left for left in named if left > spanning[-1]]
    shift = cells[-1].left - after[-1] if after else 0
    columns = []
    for cell in cells:
        if cell.left in before or cell.left - shift in after:
            header = texts[cell.left if cell.left in before else cell.left - shift]
            columns.append(LayupColumn(cell, _role(header), header))
        elif cell.left < spanning[0] and _is_name(cell):
            columns.append(LayupColumn(cell, "designation", ""))
        else:
            displaced = shift and cell.left - shift in texts
            own = cell.left if cell.left in texts and not displaced else spanning[0]
            columns.append(LayupColumn(cell, "layers", texts[own]))
    return columns


def _is_name(cell: Cell) -> bool:
    return _NAME.search(unmarked(cell.text).replace("mm", "")) is not None


def _above_layers(named: list[float], texts: dict[float, str]) -> list[float]:
    """Which of the first row's headers stand above layers."""
    spanning = [left for left in named if _role(texts[left]) == "layers"]
    known = [left for left in named if _role(texts[left]) in ("thickness", "count")]
    if not spanning and known and _role(texts[named[-1]]) == "f_v_k":
        # The header of the layers is garbled. Each row's sum and count still check what stands under it.
        return [left for left in named[:-1] if left > known[-1]]
    return spanning


def _resolved(cells: list[Cell], headers: list[str]) -> list[LayupColumn]:
    """The roles by header, set right by the contents where a header such as "Layers" or "Lay-up" has two meanings."""
    columns: list[LayupColumn] = []
    for cell, header in zip(cells, headers, strict=True):
        role, text = _role(header), unmarked(cell.text)
        # "Q90" is a name, and so is the "CLT" that opens a row under "Name" or under no header.
        is_name = not columns and (role == "designation" or header == "")
        if len(parse_orientations(text) or "") > 2 and not is_name:
            role = "orientations"
        elif _SPELT.fullmatch(text) or (headers.count(header) > 2 and role in ("count", "thickness")):
            role = "layers"
        elif role == "layers" and _is_name(cell):
            role = "designation"
        elif role is None and header == "" and columns and columns[-1].role == "layers":
            role = "layers"
        elif is_name and _is_name(cell):
            role = "designation"
        columns.append(LayupColumn(cell, role, header))
    return columns
