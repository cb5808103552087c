"""The table of in-plane shear strengths by layer thickness."""

from cltbase.model.records import LayerShear
from cltbase.model.units import conversion, unit_in

from ...document import Cell, Table, filled, ids_in
from ...notation.labels import names, symbols_in
from ...notation.notes import footnotes, note
from ...notation.quantities import number, unmarked
from ...vocabulary import says
from ..harvest import Harvest


def read_shear_by_layer(table: Table, harvest: Harvest) -> bool:
    """A table of two rows, or of two columns: thicknesses and strengths."""
    rows = [filled(row) for row in table.rows if len(filled(row)) > 1]
    columns = [list(column) for column in zip(*rows, strict=False)] if all(len(row) == 2 for row in rows) else []
    for lines in (rows, columns):
        series = {_role(line): line for line in lines if len(lines) <= 3 and len(_numbers(line)) > 1}
        if set(series) == {"thickness", "strength"}:
            _add(table, series["thickness"], series["strength"], harvest)
            return True
    return False


def _title(line: list[Cell]) -> str:
    return " ".join(cell.text for cell in line if number(cell.text) is None)


def _numbers(line: list[Cell]) -> list[tuple[Cell, float]]:
    return [(cell, value) for cell in line if (value := number(cell.text)) is not None]


def _role(line: list[Cell]) -> str | None:
    title = _title(line)
    if names(title, "f_v_k") or "fvnetk" in symbols_in(title):
        return "strength"
    return "thickness" if says(title, "header.layer_thickness") else None


def _is_in(unit: str, line: list[Cell]) -> bool:
    return conversion(unit_in(unmarked(_title(line))) or unit) == (unit, 1)


def _add(table: Table, thicknesses: list[Cell], strengths: list[Cell], harvest: Harvest) -> None:
    paired = len(_numbers(thicknesses)) == len(_numbers(strengths))
    if not (paired and _is_in("mm", thicknesses) and _is_in("N/mm²", strengths)):
        message = "The shear strengths by layer are held back: they do not match their thicknesses or units."
        harvest.hold("unreadable_row", message, table.cite(*strengths), "shear_by_layer")
        return
    for (thickness, thickness_mm), (cell, f_v_k) in zip(_numbers(thicknesses), _numbers(strengths), strict=True):
        remarks = note(*footnotes(table, _title(strengths), cell.text))
        source = table.cite(cell).also(ids_in([thickness]))
        harvest.add(LayerShear(layer_thickness_mm=thickness_mm, f_v_k=f_v_k, note=remarks, source=source))
