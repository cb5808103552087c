"""Which way a tabulated lay-up's layers run: as printed, or else as the document's own rules leave no doubt."""

import re
from dataclasses import dataclass

from cltbase.model.errors import CltbaseError
from cltbase.model.layup import Layup, alternating, doubled_covers, parse_orientations
from cltbase.model.limits import ShearFormula, broken_limit, limits_of, plain_rows
from cltbase.model.tables import Row

from ..document import BOLD_OFF, BOLD_ON, Cell, Table
from ..notation.quantities import unmarked
from ..untyped import properties_of

# Half a unit of the one decimal that tables print.
ROUNDING = 0.0501
_ALTERNATE = re.compile(
    r"(?i)alternat|abwechselnd|kreuzweise|adjacent layers are (arranged )?(perpendicular|at right|crosswise|orthogonal)"
    r"|(each|every) layer \w+ (at 90 ?°|at right angles|perpendicular) to the (next|adjacent|neighbou?ring)"
)
_DIRECTIONS = {
    "L": r"longitudinal|lengthwise|\blong\b|längs",
    "T": r"\bcross\b(?![ -]lam)|crosswise|transvers|quer(?!schnitt)",
}
_COVERS = re.compile(
    r"(?i)(?:cover|outer) layers? (?:are|is|run) (parallel|perpendicular|across|along) (?:to )?the (?:\w+ )?length"
)


@dataclass(frozen=True)
class Layers:
    """The cells of one row that hold its layers. `marked` are orientations written in the cells themselves."""

    table: Table
    cells: list[Cell]
    headers: list[str]
    thicknesses: list[float]
    marked: str | None

    @property
    def letters(self) -> list[str]:
        """The direction that the header gives each layer, as it prints it; empty if it gives none."""
        own = [re.findall(r"(?<![\w{])(?:[A-Z∥⊥]|9?0 ?°)(?![\w}])", _lettered(header)) for header in self.headers]
        if all(len(found) == 1 for found in own):
            letters = [found[0] for found in own]
        else:
            letters = own[0][: len(self.cells)] if own else []
        if len(letters) != len(self.cells) or len(set(letters)) != 2:
            return []
        return [letter for letter, cell in zip(letters, self.cells, strict=True) for _ in cell.text.split("+")]

    @property
    def bold(self) -> list[bool]:
        marked = " ".join(line.marked for cell in self.cells for line in cell.lines)
        flags, bold = [], False
        for token in re.findall(rf"{BOLD_ON}|{BOLD_OFF}|\^\{{.*?\}}|\d+(?:[.,]\d+)?", marked):
            if token[0].isdigit():
                flags.append(bold)
            elif token[0] != "^":
                bold = token == BOLD_ON
        return flags

    @property
    def legend(self) -> str:
        table = self.table
        return " ".join([table.caption, table.lead, *dict.fromkeys(self.headers), *table.notes.values()])


def _lettered(header: str) -> str:
    """With a letter for the one direction that it names in words."""
    if own := re.search(r"(?<!=) ([A-Z])$", header):
        return own[1]
    named = [letter for letter, words in _DIRECTIONS.items() if re.search(words, header.lower())]
    return named[0] if len(named) == 1 and not re.search(r"(?i)bold|fett", header) else unmarked(header)


def printed_orientations(layers: Layers, explicit: str | None) -> str | None:
    """L and T as the row gives them, so that the first may be T."""
    if explicit and (parsed := parse_orientations(unmarked(explicit))):
        return parsed
    if letters := layers.letters:
        return parse_orientations(" ".join(letters)) or "".join("LT"[letter != letters[0]] for letter in letters)
    if layers.marked:
        return layers.marked
    if len(set(layers.bold)) == 2:
        cross_bold = re.search(
            r"(?i)bold[^.;]{0,25}cross|cross[^.;,]{0,25}bold|fett[^.;]{0,15}quer|quer\w* fett", layers.legend
        )
        return "".join("LT"[bold == bool(cross_bold)] for bold in layers.bold)
    doubles = any("+" in cell.text for row in layers.table.rows for cell in row)
    if len(layers.thicknesses) == 3 or doubles or _ALTERNATE.search(layers.legend):
        return alternating(len(layers.thicknesses))
    return None


def cover_direction(layers: Layers, orientations: str | None) -> str | None:
    if stated := _COVERS.search(layers.table.caption):
        return "length" if stated[1].lower() in ("parallel", "along") else "width"
    return "width" if orientations and orientations[0] == "T" else None


def infer(thicknesses: list[float], f_v_k: float | None, widths: list[float] | None, properties: list[Row]) -> str:
    """Alternating layers or doubled covers, if the document's limits and shear formula exclude the other."""
    if len(thicknesses) < 3:
        raise CltbaseError("it has fewer than three layers.")
    limits = {name: row for name, row in limits_of(properties_of(properties)).items() if name.startswith("parallel")}
    options = [Layup(tuple(thicknesses), pattern(len(thicknesses))) for pattern in (alternating, doubled_covers)]
    options = [
        layup for layup in options if layup.symmetric and len(layup.groups) > 2 and not broken_limit(layup, limits)
    ]
    formula = ShearFormula.of(properties_of(properties))
    widths = widths or least_widths(len(thicknesses), properties)
    if formula and widths and f_v_k is not None:
        options = [layup for layup in options if abs(formula.strength(layup, widths) - f_v_k) <= ROUNDING]
    if len(options) != 1:
        verdict = (
            "both alternating layers and doubled covers" if options else "neither alternating layers nor doubled covers"
        )
        raise CltbaseError(f"its orientations are not printed, and the document's rules fit {verdict}.")
    return options[0].orientations


def least_widths(count: int, properties: list[Row]) -> list[float] | None:
    least = getattr(plain_rows(properties_of(properties)).get("board_width"), "value_min", None)
    return [least] * count if least else None
