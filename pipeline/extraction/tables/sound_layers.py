"""The layers of a sound example: thicknesses and materials, which stand in cells of their own or run together."""

import re
from dataclasses import dataclass

from cltbase.model.errors import CltbaseError

from ...document import Cell, printed
from ...notation.quantities import DECIMAL, decimal, unmarked
from ...vocabulary import says, words

# "60 mm – 140 mm"
THICKNESSES = re.compile(rf"(?:{DECIMAL}(?: ?mm)?\s*|[-–—]\s*)+")
_THICKNESS = re.compile(rf"({DECIMAL})(?: ?mm)?")
# "2 x 12,5 mm"
_BOARDS = re.compile(rf"(?:(\d) ?[x×] ?)?({DECIMAL}) ?mm\b")
# "60 mm " before a material, or ", 60 mm" after it
_OWN_THICKNESS = re.compile(rf"^\W*{DECIMAL} ?mm\b|, {DECIMAL} ?mm$")
# What parts the layers in "60 mm screed; 30 mm wool + 140 mm CLT"
_NEXT_LAYER = re.compile(r";| \+ | / (?=\d)|, (?=\d+(?:[.,]\d)? ?mm [^\W\d])")
# Where a new material starts in a run-on cell: "2 x Gypsum", "3s ", a capitalised word, or an abbreviation
# after a finished label.
_NEXT_MATERIAL = re.compile(
    r"\s(?=\d+ ?[x×] [A-Z]|\ds )|(?<![x×])(?<!\ds)\s(?=[A-Z][a-z]+\b)"
    rf"|(?:(?<=[²³])|{words('sound.after_material')})\s(?=[A-Z]{{2}})"
)


@dataclass(frozen=True)
class Layer:
    thickness_mm: float | None
    material: str
    cell: Cell


def paired_layers(thicknesses: Cell | None, materials: Cell) -> list[Layer]:
    if thicknesses is None:
        return _inline_layers(materials)
    if materials.place.page and len(materials.lines) > 1:
        return [_sole_layer(thicknesses, materials)]
    several = len(materials.lines) > 1
    names = [line.text for line in materials.lines] if several else _NEXT_MATERIAL.split(materials.text)
    values = [decimal(value) for value in _THICKNESS.findall(thicknesses.text)]
    thin = [says(name, "sound.thin_layer") for name in names]
    if len(values) == 1 and not any(thin) and materials.text.count("kg/m") < 2:
        return [Layer(values[0], _label(materials.text), materials)]
    for unmeasured in (thin, [False] * len(names)):
        if unmeasured.count(False) == len(values):
            rest = iter(values)
            pairs = zip(names, unmeasured, strict=True)
            return [Layer(None if without else next(rest), _label(name), materials) for name, without in pairs]
    return _by_blank_lines(thicknesses, names, materials)


def _label(text: str) -> str:
    return re.sub(r" ,", ",", printed(unmarked(text))).strip(" ,;")


def _sole_layer(thickness: Cell, material: Cell) -> Layer:
    """In a PDF, the reader has made a row of each thickness that stands level with a material."""
    found = _THICKNESS.findall(thickness.text)
    if len(found) > 1:
        raise CltbaseError("its thicknesses do not stand level with its materials.")
    return Layer(decimal(found[0]) if found else None, _label(material.text), material)


def _by_blank_lines(thicknesses: Cell, names: list[str], materials: Cell) -> list[Layer]:
    """A converter writes a blank line as a second space, and "including …" takes a line of its own."""
    slots = re.findall(rf"({DECIMAL}) ?mm|(?<= ) ", " ".join(line.text for line in thicknesses.lines))
    heights = [1 + says(name, "sound.second_line") for name in names]
    if sum(heights) != len(slots):
        raise CltbaseError(f"its {len(names)} materials do not match its {sum(map(bool, slots))} thicknesses.")
    firsts = [slots[sum(heights[:index])] for index in range(len(names))]
    if sum(map(bool, firsts)) != sum(map(bool, slots)):
        raise CltbaseError("its thicknesses do not stand level with its materials.")
    return [
        Layer(decimal(first) if first else None, _label(name), materials)
        for first, name in zip(firsts, names, strict=True)
    ]


def _inline_layers(cell: Cell) -> list[Layer]:
    """ "60 mm screed; 140 mm CLT", or one such layer on each line."""
    running = ";" in cell.text and any(line.wrapped and not line.text[0].isdigit() for line in cell.lines)
    texts = [cell.text] if running else [line.text for line in cell.lines]
    layers = []
    for piece in (piece for text in texts for piece in _NEXT_LAYER.split(text) if piece.strip()):
        boards = _BOARDS.search(piece)
        thickness = int(boards[1] or 1) * decimal(boards[2]) if boards else None
        layers.append(Layer(thickness, _label(_OWN_THICKNESS.sub("", piece)), cell))
    return layers
