"""Which way a tabulated lay-up's layers run: as printed, or else as the document's own rules leave no doubt."""

import re
from dataclasses import dataclass
from functools import cached_property

from cltbase.model.errors import CltbaseError
from cltbase.model.layup import Layup, alternating, doubled_covers, parse_orientations
from cltbase.model.limits import ShearFormula, broken_limit, limits_of, plain_rows
from cltbase.model.records import PropertyFact
from cltbase.model.tables import Numbers

from ...document import BOLD_OFF, BOLD_ON, Cell, Table
from ...notation.quantities import DECIMAL, unmarked
from ...vocabulary import first_named, named, says

# Half a unit of the one decimal that tables print.
ROUNDING = 0.0501
_LEAST_SHADE = 6
# "H", "∥", "90°"
_LETTER = re.compile(r"(?<![\w{])(?:[A-Z∥⊥]|9?0 ?°)(?![\w}])")
_BOLD_OR_NUMBER = re.compile(rf"{BOLD_ON}|{BOLD_OFF}|\^\{{.*?\}}|{DECIMAL}")


@dataclass(frozen=True)
class Layers:
    """The cells of one row that hold its layers. `marked` are orientations written in the cells themselves."""

    table: Table
    cells: list[Cell]
    headers: list[str]
    thicknesses: list[float]
    marked: str | None

    @cached_property
    def letters(self) -> list[str]:
        """The direction that the header gives each layer, as it prints it; empty if it gives none."""
        own = [_LETTER.findall(_lettered(header)) for header in self.headers]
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
        for token in _BOLD_OR_NUMBER.findall(marked):
            if token[0].isdigit():
                flags.append(bold)
            elif token[0] != "^":
                bold = token == BOLD_ON
        return flags

    @property
    def shaded(self) -> list[bool]:
        lightest = min(cell.shade for cell in self.cells)
        return [cell.shade > lightest + _LEAST_SHADE for cell in self.cells for _ in cell.text.split("+")]

    @cached_property
    def marks(self) -> list[bool]:
        """Which layers stand out: by shading where the legend says so, or else in bold. Empty if none or all do."""
        flags = self.shaded if says(self.legend, "layup.marking.shaded") and any(self.shaded) else self.bold
        return flags if len(set(flags)) == 2 else []

    @property
    def marking_is_unseen(self) -> bool:
        """Whether the page says that a marking shows the directions, and this row shows none."""
        has_a_page = self.table.place.page is not None
        return has_a_page and says(self.legend, "layup.marking_shows_direction") and not self.marks

    @cached_property
    def legend(self) -> str:
        table = self.table
        return " ".join([table.caption, table.lead, *dict.fromkeys(self.headers), *table.notes.values()])


def _lettered(header: str) -> str:
    """With a letter for the one direction that it names in words."""
    if own := re.search(r"(?<!=) ([A-Z])$", header):
        return own[1]
    letters = named(header, "layup.direction")
    return letters[0] if len(letters) == 1 and not named(header, "layup.marking") else unmarked(header)


def printed_orientations(layers: Layers, explicit: str | None) -> str | None:
    """L and T as the row gives them, so that the first may be T."""
    if explicit and (parsed := parse_orientations(unmarked(explicit))):
        return parsed
    if letters := layers.letters:
        return parse_orientations(" ".join(letters)) or "".join("LT"[letter != letters[0]] for letter in letters)
    if layers.marked:
        return layers.marked
    if layers.marks:
        cross_layers_marked = says(layers.legend, "layup.cross_layers_marked")
        return "".join("LT"[marked == cross_layers_marked] for marked in layers.marks)
    if layers.marking_is_unseen:
        raise CltbaseError("its table says that a marking shows the directions, and none is seen in this row.")
    if len(layers.thicknesses) == 3 or layers.table.has_a_plus or says(layers.legend, "layup.alternating"):
        return alternating(len(layers.thicknesses))
    return None


def cover_direction(layers: Layers, orientations: str | None) -> str | None:
    if stated := first_named(layers.table.caption, "layup.covers_along"):
        return stated
    return "width" if orientations and orientations[0] == "T" else None


def infer(thicknesses: list[float], f_v_k: float | None, widths: Numbers | None, properties: list[PropertyFact]) -> str:
    """Alternating layers or doubled covers, if the document's limits and shear formula exclude the other."""
    if len(thicknesses) < 3:
        raise CltbaseError("it has fewer than three layers.")
    limits = {
        name: row for name, row in limits_of(properties).items() if name in ("parallel_layers", "parallel_thickness")
    }
    options = [Layup(tuple(thicknesses), pattern(len(thicknesses))) for pattern in (alternating, doubled_covers)]
    options = [
        layup for layup in options if layup.symmetric and len(layup.groups) > 2 and not broken_limit(layup, limits)
    ]
    formula = ShearFormula.of(properties)
    widths = widths or _least_widths(len(thicknesses), properties)
    if formula and widths and f_v_k is not None:
        options = [layup for layup in options if abs(formula.strength(layup, widths) - f_v_k) <= ROUNDING]
    if len(options) != 1:
        verdict = (
            "both alternating layers and doubled covers" if options else "neither alternating layers nor doubled covers"
        )
        raise CltbaseError(f"its orientations are not printed, and the document's rules fit {verdict}.")
    return options[0].orientations


def _least_widths(count: int, properties: list[PropertyFact]) -> Numbers | None:
    width = plain_rows(properties).get("board_width")
    return (width.value_min,) * count if width and width.value_min else None
