"""In-plane shear: the strength by layer thickness, and the constants of the shear formula."""

import re

from cltbase.model.units import conversion, unit_in

from ..collector import Harvest, footnotes, note
from ..document import Cell, Table, filled
from ..notation.labels import identify, symbols_in
from ..notation.quantities import decimal, number, unmarked
from ..prose.sentences import Sentence

_LAYER = re.compile(
    r"(?i)thickness of (the )?(layer|lamell|board)|(layer|lamella|board) thickness|(lagen|schicht|brett"
    r"|lamellen)dicke|dicke der (lage|schicht)"
)
_N = r"(\d+(?:[.,]\d+)?)"
# f_v,k = min{3.5; 8·D_net/D; 2.5·(n-1)(a²+b²)/(6·D·b)}, without spaces, brackets and multiplication signs
_FORMULA = re.compile(rf"min{_N};{_N}Dnet/D;(?:{_N}|fv,tor,k)n-1a2\+b2/6Db")


def read_shear_by_layer(table: Table, harvest: Harvest) -> bool:
    """A table of two rows, or of two columns: thicknesses and strengths."""
    rows = [filled(row) for row in table.rows if len(filled(row)) > 1]
    columns = [list(column) for column in zip(*rows, strict=False)] if all(len(row) == 2 for row in rows) else []
    for lines in (rows, columns):
        series = {_role(line): line for line in lines if len(_numbers(line)) > 1}
        if len(lines) <= 3 and set(series) == {"thickness", "strength"}:
            _add(table, series["thickness"], series["strength"], harvest)
            return True
    return False


def _title(line: list[Cell]) -> str:
    return " ".join(cell.text for cell in line if number(cell.text) is None)


def _numbers(line: list[Cell]) -> list[Cell]:
    return [cell for cell in line if number(cell.text) is not None]


def _role(line: list[Cell]) -> str | None:
    spec = identify(_title(line))
    strength = (spec and spec.name == "f_v_k") or "fvnetk" in symbols_in(_title(line))
    return "strength" if strength else "thickness" if _LAYER.search(_title(line)) else None


def _add(table: Table, thicknesses: list[Cell], strengths: list[Cell], harvest: Harvest) -> None:
    units = [
        conversion(unit_in(unmarked(_title(line))) or usual)
        for line, usual in ((thicknesses, "mm"), (strengths, "MPa"))
    ]
    if len(_numbers(thicknesses)) != len(_numbers(strengths)) or units != [("mm", 1), ("N/mm²", 1)]:
        message = "The shear strengths by layer are held back: they do not match their thicknesses or units."
        harvest.hold("unreadable_row", message, table.source(*strengths), "shear_by_layer")
        return
    for thickness, strength in zip(_numbers(thicknesses), _numbers(strengths), strict=True):
        harvest.add(
            "shear_by_layer", table.source(strength), layer_thickness_mm=number(thickness.text),
            f_v_k=number(strength.text), note=note(*footnotes(table, _title(strengths), strength.text)),
        )  # fmt: skip


def read_shear_formula(sentences: list[Sentence], harvest: Harvest) -> None:
    mentions = [sentence for sentence in sentences if re.search(r"D ?(_\{)?net", sentence.text)]
    for sentence in mentions:
        flat = re.sub(r"[\s(){}\[\]·*×_^]", "", sentence.text).replace("−", "-").replace("–", "-")
        if match := _FORMULA.search(flat):
            names = ("shear_formula_cap", "shear_formula_net", "f_v_tor_k")
            for name, constant in zip(names, match.groups(), strict=True):
                if constant:
                    harvest.add_value(name, decimal(constant), sentence.source(constant))
            return
    if mentions:
        message = "There seems to be a formula for the in-plane shear strength, but it could not be read."
        harvest.hold(
            "unreadable_formula", message, mentions[0].source(None), "shear_formula_cap shear_formula_net f_v_tor_k"
        )
