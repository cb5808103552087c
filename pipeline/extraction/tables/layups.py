"""Tables of lay-ups."""

import re
from collections import defaultdict

from cltbase.model.errors import CltbaseError
from cltbase.model.layup import make_layup, mixes_separators, parse_layers
from cltbase.model.records import LayupFact, PropertyFact
from cltbase.model.tables import Numbers
from cltbase.model.units import conversion, unit_in

from ...document import Cell, Table, filled, transposed
from ...notation.labels import identify
from ...notation.notes import footnotes, note
from ...notation.quantities import DASHES, number, unmarked
from ...vocabulary import numbers_in
from ..harvest import Harvest
from .doubled_covers import with_covers_as_named
from .layup_columns import F_V_K, LayupColumn, layout
from .orientations import Layers, cover_direction, infer, printed_orientations

# "120 mm", "5s"
_UNIT_AFTER_NUMBER = re.compile(r" ?(mm|s|MPa|N/mm²)$")
# "b_{H}"
_WIDTH_IN_DIRECTION = re.compile(r"b_\{(\w)\}")
# The "l" of "40l", the " (T)" of "20 (T)"
_LETTERS = re.compile(r" ?\(?[^\W\d]+\)?")

# A row's cells with their columns, by what they hold.
_Roles = dict[str | None, list[tuple[Cell, LayupColumn]]]


def as_layup_table(table: Table) -> Table | None:
    """The table with a lay-up in each row, if it lists lay-ups in its rows or in its columns."""
    if _lists_layups(table):
        return table
    # Labels with one column of values are properties, even if one value is "20/30/40".
    return (
        turned
        if len((turned := transposed(table)).rows) > 2 and _lists_layups(turned) and not _has_other_properties(table)
        else None
    )


def _has_other_properties(table: Table) -> bool:
    named = (identify(row[0].text) for row in table.rows)
    return any(spec and (spec.mechanical or spec.topic == "heat") and spec.name != F_V_K for spec in named)


def _lists_layups(table: Table) -> bool:
    body, columns = layout(table)
    return sum(_looks_like_layers(_layer_text(_by_role(row, columns))) for row in body) >= max(len(body) / 2, 1)


def _looks_like_layers(text: str) -> bool:
    try:
        thicknesses, _ = parse_layers(text)
    except CltbaseError:
        return False
    return len(thicknesses) > 2 and all(5 <= thickness <= 200 for thickness in thicknesses)


def read_layups(table: Table, harvest: Harvest) -> bool:
    table = as_layup_table(table) or table
    body, columns = layout(table)
    layups, properties = [], harvest.facts.properties
    for row in body:
        try:
            layups.append(_layup(table, row, columns, properties))
        except CltbaseError as error:
            harvest.hold("damaged_row", f"A lay-up is held back: {error}", table.cite(*filled(row)), "layups")
    harvest.add(*with_covers_as_named(layups, properties))
    return bool(body)


def _by_role(row: list[Cell], columns: list[LayupColumn]) -> _Roles:
    roles: _Roles = defaultdict(list)
    for cell in filled(row):
        near = (column for column in columns if cell.left < column.cell.right)
        column = next((column for column in near if column.cell.under(cell)), None)
        if column and cell.text not in f"{DASHES}_":
            roles[column.role].append((cell, column))
    return roles


def _layer_text(roles: _Roles) -> str:
    return " ".join(unmarked(cell.text) for cell, _ in roles["layers"])


def _one(roles: _Roles, role: str) -> float | None:
    found = roles[role]
    if not found:
        return None
    cell, column = found[0]
    value = number(_UNIT_AFTER_NUMBER.sub("", unmarked(cell.text)))
    known = conversion(unit_in(unmarked(column.header)) or "")
    if value is None or len(found) > 1:
        raise CltbaseError(f"“{column.header}” does not hold one number.")
    return value * (known[1] if known else 1)


def _layers(table: Table, roles: _Roles) -> Layers:
    """The row's layers, if they agree with its count and its total."""
    cells = roles["layers"]
    if len(cells) > 1 and any(re.search(r"\d \d", unmarked(cell.text)) for cell, _ in cells):
        raise CltbaseError("two rows have run together.")
    thicknesses, marked = parse_layers(_layer_text(roles))
    total, count = _one(roles, "thickness"), _one(roles, "count")
    unchecked = len(cells) == 1 and total is None and count is None
    if unchecked and mixes_separators(_LETTERS.sub("", _layer_text(roles))):
        raise CltbaseError("its layers are parted in different ways, so it may be two lay-ups.")
    if count is not None and count != len(thicknesses):
        raise CltbaseError(f"it has {len(thicknesses)} layers where the row says {count:g}.")
    if total is not None and abs(total - sum(thicknesses)) > 0.5:
        raise CltbaseError(f"its layers sum to {sum(thicknesses):g} mm where the row says {total:g}.")
    return Layers(table, [cell for cell, _ in cells], [column.header for _, column in cells], thicknesses, marked)


def _designation(roles: _Roles) -> str | None:
    return next((unmarked(cell.text) for cell, _ in reversed(roles["designation"])), None)


def _layup(table: Table, row: list[Cell], columns: list[LayupColumn], properties: list[PropertyFact]) -> LayupFact:
    roles = _by_role(row, columns)
    layers, f_v_k = _layers(table, roles), _one(roles, "f_v_k")
    explicit = next((cell.text for cell, _ in roles["orientations"]), None)
    printed = printed_orientations(layers, explicit)
    widths = _board_widths(layers, roles["board_width"])
    orientations = printed or infer(layers.thicknesses, f_v_k, widths, properties)
    layup = make_layup(layers.thicknesses, orientations)
    return LayupFact(
        designation=_designation(roles),
        layers_mm=layup.layers_mm,
        orientations=layup.orientations,
        cover_direction=cover_direction(layers, printed),
        inferred=printed is None,
        thickness_mm=layup.thickness_mm,
        layer_count=len(layup.layers_mm),
        f_v_k=f_v_k,
        board_widths_mm=widths,
        note=note(*footnotes(table, *(cell.text for cell in row))),
        source=table.cite(*filled(row)),
    )


def _board_widths(layers: Layers, cells: list[tuple[Cell, LayupColumn]]) -> Numbers | None:
    """From a column for each direction (b_H, b_V), or from a footnote that gives a width for each thickness."""
    if layers.letters:
        symbols = ((_WIDTH_IN_DIRECTION.match(column.header), cell) for cell, column in cells)
        by_letter = {symbol[1]: number(cell.text) for symbol, cell in symbols if symbol}
        widths = [by_letter.get(letter) for letter in layers.letters]
    else:
        pairs = numbers_in(" ".join(layers.table.notes.values()), "layup.width_for_thickness")
        by_thickness = {number(thickness): number(width) for width, thickness in pairs}
        widths = [by_thickness.get(thickness) for thickness in layers.thicknesses]
    known = tuple(width for width in widths if width)
    return known if len(known) == len(layers.thicknesses) else None
