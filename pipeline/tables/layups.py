"""Tables of lay-ups."""

import re
from dataclasses import dataclass
from functools import lru_cache

from cltbase.model.errors import CltbaseError
from cltbase.model.layup import make_layup, parse_layers, parse_orientations
from cltbase.model.units import conversion, unit_in

from ..collector import Harvest, footnotes, note
from ..document import FOOTNOTE, Cell, Table, filled
from ..notation.labels import identify
from ..notation.quantities import number, unmarked
from .orientations import Layers, cover_direction, infer, printed_orientations

# What a column holds, by its header. The first that matches wins.
_ROLES = {
    "board_width": r"^b_\{\w\}|board width|brettbreite",
    "count": r"(number|no\.?) of (layers|plies)|anzahl|lagenzahl|schichtzahl|^(layers|plies|lagen|schichten|n)$",
    "layers": r"(individual|single|of( the)?) (layers|lamell)|(layer|lamella|ply) thickness|lay-?up|build-?up|structure"
    r"|composition|aufbau|(lagen|schicht|lamellen)(dicke|stärke)|(der )?einzel(lagen|schichten)|der (lagen|schichten)"
    r"|^(layers?|ply|lage|schicht|[td]) ?(_\{)?\d|(?<!\b[ct])(^| )\d\d?$",
    "orientations": r"orient|direction|richtung",
    "thickness": r"hickness|dicke|stärke|^[hdt](_\{\w+\})?\b(?! [hv]\b)",
    "designation": r"product|designation|type|name|panel|element|code|bezeichnung|typ|platte|^ref|^n[or]\b",
}
_LAYER = r"\d{1,3}([.,]\d+)? ?\(?[A-Za-z]?\)?"


@dataclass(frozen=True)
class _Column:
    cell: Cell
    role: str | None
    header: str


def is_layup_table(table: Table) -> bool:
    body, columns = _layout(table)
    return sum(_looks_like_layers(_layer_text(row, columns)) for row in body) > len(body) / 2


def _looks_like_layers(text: str) -> bool:
    try:
        thicknesses, _ = parse_layers(text)
    except CltbaseError:
        return False
    return len(thicknesses) > 2 and all(5 <= thickness <= 200 for thickness in thicknesses)


def _layout(table: Table) -> tuple[list[list[Cell]], list[_Column]]:
    start = next((n for n, row in enumerate(table.rows) if _is_data(row)), 0)
    body = [row for row in table.rows[start:] if len(filled(row)) > 1 and not FOOTNOTE.match(filled(row)[0].text)]
    body = [row for row in body if _is_data(row) or not any(_role(cell.text) == "layers" for cell in row)]
    if not start or not body or any(identify(filled(row)[0].text) for row in body[:3]):
        return [], []
    return body, _columns(table.rows[:start], body)


def read_layups(table: Table, harvest: Harvest) -> None:
    body, columns = _layout(table)
    for row in body:
        try:
            _add(table, row, columns, harvest)
        except CltbaseError as error:
            harvest.hold("damaged_row", f"A lay-up is held back: {error}", table.source(*filled(row)), "layups")


def _spelt(text: str) -> bool:
    return bool(re.fullmatch(rf"{_LAYER}( ?[-–/|+] ?{_LAYER}){{2,}}( mm)?", text))


def _is_data(row: list[Cell]) -> bool:
    numbers = [value for cell in row if (value := number(cell.text)) is not None]
    counting = numbers == list(range(1, len(numbers) + 1)) or set(numbers) == {0, 90}
    marked = [cell for cell in row if re.fullmatch(rf"{_LAYER}( ?\+ ?{_LAYER})*( mm)?", unmarked(cell.text))]
    return (len(marked) > 2 and not (counting and numbers)) or any(
        (_spelt(text := unmarked(cell.text)) and not parse_orientations(text))
        or re.fullmatch(r"\d\d[a-zA-Z]?([ -]+\(?\d\d[a-zA-Z)]?){2,}", text)
        for cell in row
    )


@lru_cache(1024)
def _role(header: str) -> str | None:
    text = unmarked(header)
    spec = identify(text)
    if spec and spec.mechanical:
        return "f_v_k" if spec.name == "f_v_k" else None
    if parse_orientations(re.sub(r"[\[(]?mm[\])]?", "", text)) and text[0] not in "htb":
        return "layers"
    return next((role for role, pattern in _ROLES.items() if re.search(pattern, text.lower())), None)


def _columns(headers: list[list[Cell]], body: list[list[Cell]]) -> list[_Column]:
    """A column for each place where the body has a cell."""
    cells = sorted({round(c.left): c for row in body[:40] for c in filled(row)}.values(), key=lambda cell: cell.left)
    if headers[0][0].place.page is None:
        return _text_columns(headers, cells)
    texts = [" ".join(dict.fromkeys(h.text for row in headers for h in filled(row) if h.under(cell))) for cell in cells]
    return _resolved(cells, texts)


def _text_columns(headers: list[list[Cell]], cells: list[Cell]) -> list[_Column]:
    """A converter leaves the spanned header cells empty, and may miscount them: the last columns align to the right."""
    named = filled(headers[0])
    texts = {
        h.left: " ".join(c.text for row in headers for c in filled(row) if c.under(h))
        for row in headers
        for h in filled(row)
    }
    spanning = [h.left for h in named if _role(texts[h.left]) == "layers"]
    known = [h.left for h in named if _role(texts[h.left]) in ("thickness", "count")]
    if not spanning and known and _role(texts[named[-1].left]) == "f_v_k":
        # The header of the layers is garbled. Each row's sum and count still check what stands under it.
        spanning = [h.left for h in named[:-1] if h.left > known[-1]]
    if not spanning:
        return _resolved(cells, [texts.get(cell.left, "") for cell in cells])
    before = [h.left for h in named if h.left < spanning[0]]
    after = [h.left for h in named if h.left > spanning[-1]]
    shift = cells[-1].left - after[-1] if after else 0
    columns = []
    for cell in cells:
        own = cell.left if cell.left in before else cell.left - shift if cell.left - shift in after else None
        header = texts.get(cell.left, texts[spanning[0]]) if own is None else texts[own]
        header = header if own is not None or cell.left - shift not in texts or not shift else texts[spanning[0]]
        columns.append(_Column(cell, "layers" if own is None else _role(header), header))
    return columns


def _resolved(cells: list[Cell], headers: list[str]) -> list[_Column]:
    """The roles by header, set right by the contents where a header such as "Layers" or "Lay-up" has two meanings."""
    columns: list[_Column] = []
    for cell, header in zip(cells, headers, strict=True):
        role, text = _role(header), unmarked(cell.text)
        if len(text) > 2 and parse_orientations(text):
            role = "orientations"
        elif _spelt(text) or (headers.count(header) > 2 and role in ("count", "thickness")):
            role = "layers"
        elif role == "layers" and re.search(r"[A-Za-z]{2}|^[A-Za-z]", text.replace("mm", "")):
            role = "designation"
        elif role is None and header == "" and columns and columns[-1].role == "layers":
            role = "layers"
        columns.append(_Column(cell, role, header))
    return columns


def _cells(row: list[Cell], columns: list[_Column], role: str) -> list[tuple[Cell, _Column]]:
    pairs = ((cell, next((c for c in columns if c.cell.under(cell)), None)) for cell in filled(row))
    return [(cell, column) for cell, column in pairs if column and column.role == role and cell.text not in "-–—_"]


def _layer_text(row: list[Cell], columns: list[_Column]) -> str:
    return " ".join(unmarked(cell.text) for cell, _ in _cells(row, columns, "layers"))


def _one(row: list[Cell], columns: list[_Column], role: str) -> float | None:
    found = _cells(row, columns, role)
    if not found:
        return None
    value = number(re.sub(r" ?(mm|s|MPa|N/mm²)$", "", unmarked(found[0][0].text)))
    known = conversion(unit_in(unmarked(found[0][1].header)) or "")
    if value is None or len(found) > 1:
        raise CltbaseError(f"“{found[0][1].header}” does not hold one number.")
    return value * (known[1] if known else 1)


def _add(table: Table, row: list[Cell], columns: list[_Column], harvest: Harvest) -> None:
    cells = _cells(row, columns, "layers")
    if len(cells) > 1 and any(re.search(r"\d \d", cell.text) for cell, _ in cells):
        raise CltbaseError("two rows have run together.")
    thicknesses, marked = parse_layers(_layer_text(row, columns))
    total, count, f_v_k = (_one(row, columns, role) for role in ("thickness", "count", "f_v_k"))
    if count is not None and count != len(thicknesses):
        raise CltbaseError(f"it has {len(thicknesses)} layers where the row says {count:g}.")
    if total is not None and abs(total - sum(thicknesses)) > 0.5:
        raise CltbaseError(f"its layers sum to {sum(thicknesses):g} mm where the row says {total:g}.")

    explicit = [cell.text for cell, _ in _cells(row, columns, "orientations")]
    layers = Layers(table, [cell for cell, _ in cells], [column.header for _, column in cells], thicknesses, marked)
    orientations = printed_orientations(layers, explicit[0] if explicit else None)
    widths = _board_widths(layers, _cells(row, columns, "board_width"))
    layup = make_layup(thicknesses, orientations or infer(thicknesses, f_v_k, widths, harvest.facts["properties"]))
    names = [unmarked(cell.text) for cell, _ in _cells(row, columns, "designation")]
    harvest.add(
        "layups", table.source(*filled(row)), origin="assessment", designation=names[-1] if names else None,
        layers_mm=thicknesses, orientations=layup.orientations, cover_direction=cover_direction(layers, orientations),
        inferred=orientations is None, thickness_mm=layup.thickness_mm, layer_count=len(thicknesses), f_v_k=f_v_k,
        board_widths_mm=widths, note=note(*footnotes(table, *(cell.text for cell in row))),
    )  # fmt: skip


def _board_widths(layers: Layers, cells: list[tuple[Cell, _Column]]) -> list[float] | None:
    """From a column for each direction (b_H, b_V), or from a footnote that gives a width for each thickness."""
    by_letter = {m[1]: number(cell.text) for cell, column in cells if (m := re.match(r"b_\{(\w)\}", column.header))}
    pattern = r"(\d+) mm (?:for|bei|für) [\w ]{0,30}?(?:thickness|dicke)\w* (?:of |von )?(\d+) mm"
    by_thickness = {float(t): float(width) for width, t in re.findall(pattern, " ".join(layers.table.notes.values()))}
    widths = [by_letter.get(letter) for letter in layers.letters] or [by_thickness.get(t) for t in layers.thicknesses]
    known = [width for width in widths if width]
    return known if len(known) == len(layers.thicknesses) else None
