"""The layers of a sound example: thicknesses and materials, which stand in cells of their own or run together."""

import re
from dataclasses import dataclass

from cltbase.model.errors import CltbaseError

from ..document import Cell, printed, run_together
from ..notation.quantities import NUMBER, decimal, readings, unmarked
from .stacks import Item

THICKNESSES = re.compile(r"(?:\d+(?:[.,]\d+)?(?: ?mm)?\s*|[-–—]\s*)+")
_THICKNESS = re.compile(r"(\d+(?:[.,]\d+)?)(?: ?mm)?")
_WITHOUT_THICKNESS = re.compile(r"(?i)foil|membrane|separating layer|trickle|vapou?r|folie|trennl|rieselschutz")
# Where a new material starts in a run-on cell: "2 x Gypsum", "3s ", a capitalised word, or an abbreviation
# after a finished label.
_NEXT_MATERIAL = re.compile(
    r"\s(?=\d+ ?[x×] [A-Z]|\ds )|(?<![x×])(?<!\ds)\s(?=[A-Z][a-z]+\b)|(?:(?<=[²³])|(?<=layer)|(?<=foil))\s(?=[A-Z]{2})"
)


@dataclass(frozen=True)
class Layer:
    thickness_mm: float | None
    material: str
    cell: Cell

    @property
    def density(self) -> float | None:
        found = re.search(rf"({NUMBER}) ?kg ?/ ?m[³3]", self.material)
        return max(readings(found[1]), default=None) if found else None


def paired_layers(thicknesses: Cell | None, materials: Cell) -> list[Layer]:
    if thicknesses is None:
        return _inline_layers(materials)
    if len(materials.lines) > 1 and materials.lines[0].baseline is not None:
        return _by_height(thicknesses, materials)
    several = len(materials.lines) > 1
    names = [line.text for line in materials.lines] if several else _NEXT_MATERIAL.split(materials.text)
    values = [decimal(value) for value in _THICKNESS.findall(thicknesses.text)]
    if len(values) == 1 and not any(map(_WITHOUT_THICKNESS.search, names)) and materials.text.count("kg/m") < 2:
        names = [materials.text]
    for thin in (_WITHOUT_THICKNESS.search, lambda name: None):
        if sum(not thin(name) for name in names) == len(values):
            rest = iter(values)
            return [Layer(None if thin(name) else next(rest), _label(name), materials) for name in names]
    return _by_blank_lines(thicknesses, names, materials)


def _label(text: str) -> str:
    return re.sub(r" ,", ",", printed(unmarked(text))).strip(" ,;")


def _by_height(thicknesses: Cell, materials: Cell) -> list[Layer]:
    """A material starts on the line of its thickness, or on a line of its own with a capital letter."""
    numbers = [line for line in thicknesses.lines if _THICKNESS.fullmatch(line.text)]
    layers: list[tuple[float | None, list[str]]] = []
    for line in materials.lines:
        level = [number for number in numbers if Item([number]).distance(Item([line])) < 0.45]
        if level or not layers or (line.text[0].isupper() and not line.wrapped):
            layers.append((decimal(level[0].text.removesuffix("mm")) if level else None, []))
        layers[-1][1].append(line.text)
    if len(numbers) == 1:
        layers = (
            layers
            if any(t for t, _ in layers[:1])
            else [(decimal(numbers[0].text.removesuffix("mm")), [materials.text])]
        )
    if sum(thickness is not None for thickness, _ in layers) != len(_THICKNESS.findall(thicknesses.text)):
        raise CltbaseError("its thicknesses do not stand level with its materials.")
    return [Layer(thickness, _label(run_together(lines)), materials) for thickness, lines in layers]


def _by_blank_lines(thicknesses: Cell, names: list[str], materials: Cell) -> list[Layer]:
    """A converter writes a blank line as a second space, and "including …" takes a line of its own."""
    slots = re.findall(r"(\d+(?:[.,]\d+)?) ?mm|(?<= ) ", " ".join(line.text for line in thicknesses.lines))
    heights = [1 + (" including " in name) for name in names]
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
    lines = [line.text for line in cell.lines]
    parts = (
        [cell.text]
        if any(line.wrapped and not line.text[0].isdigit() for line in cell.lines) and ";" in cell.text
        else lines
    )
    pieces = [
        piece
        for part in parts
        for piece in re.split(r";| \+ | / (?=\d)|, (?=\d+(?:[.,]\d)? ?mm [^\W\d])", part)
        if piece.strip()
    ]
    layers = []
    for piece in pieces:
        found = re.findall(r"(?:(\d) ?[x×] ?)?(\d+(?:[.,]\d+)?) ?mm\b", piece)
        thickness = int(found[0][0] or 1) * decimal(found[0][1]) if found else None
        layers.append(
            Layer(thickness, _label(re.sub(r"^\W*\d+(?:[.,]\d+)? ?mm\b|, \d+(?:[.,]\d+)? ?mm$", "", piece)), cell)
        )
    return layers
