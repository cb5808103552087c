"""A row of open values as a lay-up, as charring rates or as spacings."""

from dataclasses import dataclass

from cltbase.model.errors import CltbaseError
from cltbase.model.facts import show
from cltbase.model.layup import Layup, from_covers, parse_layers, parse_layup, parse_orientations
from cltbase.model.records import CharringRate, PrintedValue, to_row
from cltbase.model.tables import DISTANCES, Citation, Row
from cltbase.model.units import conversion, unit_in

from ..notation.charring import charring_rates
from ..notation.fasteners import distance_in, face_in, fasteners_in, parse_spacing
from ..notation.quantities import parse_quantity
from ..vocabulary import first_named, says
from .context import RowCell, Spot, Statement, citation
from .properties import SUBSCRIPT

_LEAST_LAYERS = 3
_LAYER_MM = (10, 100)
_RATE_MM_MIN = (0.3, 3)
# A row's total may be rounded.
_TOTAL_TOLERANCE_MM = 0.51


@dataclass(frozen=True)
class LayupDraft:
    """`adds_up`: the row prints `total_mm`, the sum of its layers. `assumed`: their directions were not read.

    `left_over` are the row's other numbers that could be layers, as where two rows have run together.
    """

    values: tuple[PrintedValue, ...]
    source: Citation
    layers: str
    designation: str = ""
    f_v_k: str = ""
    cover_direction: str | None = None
    board_widths: str = ""
    total_mm: float = 0
    adds_up: bool = False
    left_over: tuple[float, ...] = ()
    assumed: bool = False

    @property
    def layup(self) -> Layup:
        return parse_layup(self.layers)

    def rows(self) -> list[Row]:
        named = {"designation": self.designation, "f_v_k": self.f_v_k, "cover_direction": self.cover_direction}
        layup, widths = self.layup, self.board_widths.replace("-", " ").split()
        if len(widths) not in (0, 1, len(layup.layers_mm)):
            raise CltbaseError("Give one board width for all layers, or one for each, as in 120-140-120.")
        named["board_widths_mm"] = " ".join(widths * len(layup.layers_mm) if len(widths) == 1 else widths)
        return [{"layers_mm": layup.layers_mm, "orientations": layup.orientations, **named}]


def layup_draft(passage: Statement) -> LayupDraft:
    """The layers are the longest run of numbers that add up to another of the row, or else all that could be layers."""
    name = next((cell for cell in passage.cells[:1] if passage.is_row and _is_name(cell)), None)
    values = [
        value for value in passage.values if not (name and name is not passage.cells[-1] and value in name.values)
    ]
    summed = _summed_run(values, [value.number for value in passage.values])
    layers = summed or _possible_layers(passage, values)
    numbers = tuple(value.number for value in layers)
    others = [value for value in values if value not in layers and _could_be_layer(value)]
    printed = _printed_orientations(passage, layers)
    strengths = [value for value in values if value not in layers and _is_strength(value)]
    return LayupDraft(
        passage.values,
        citation(passage.values, passage.text),
        str(Layup(numbers, from_covers(printed))) if printed else show(numbers),
        name.text if name else "",
        show(strengths[0].number) if len(strengths) == 1 else "",
        first_named(passage.clause.heading, "layup.covers_along")
        or ("width" if printed and printed[0] == "T" else None),
        total_mm=sum(numbers),
        adds_up=bool(summed),
        left_over=tuple(value.number for value in others if value.number not in (sum(numbers), len(numbers))),
        assumed=not printed and len(layers) > _LEAST_LAYERS,
    )


def _is_name(cell: RowCell) -> bool:
    return len(cell.values) < _LEAST_LAYERS and any(map(str.isalpha, cell.text.removesuffix("mm")))


def _could_be_layer(value: PrintedValue) -> bool:
    return _LAYER_MM[0] <= value.number <= _LAYER_MM[1]


def _summed_run(values: list[PrintedValue], printed: list[float]) -> list[PrintedValue]:
    for length in range(len(values), _LEAST_LAYERS - 1, -1):
        for run in (values[start : start + length] for start in range(len(values) - length + 1)):
            total = sum(value.number for value in run)
            if all(map(_could_be_layer, run)) and any(abs(total - n) < _TOTAL_TOLERANCE_MM for n in printed):
                return run
    return []


def _possible_layers(passage: Statement, values: list[PrintedValue]) -> list[PrintedValue]:
    fullest = max(passage.cells, key=lambda cell: len(cell.values)).values
    return [value for value in (fullest if len(fullest) >= _LEAST_LAYERS else values) if _could_be_layer(value)]


def _printed_orientations(passage: Statement, layers: list[PrintedValue]) -> str | None:
    """In a cell of their own, with the layers in one cell, or as the heads of their columns."""
    heads = [parse_orientations((value.header or "?").split()[-1]) or "" for value in layers]
    found = [parse_orientations(cell.text) for cell in passage.cells]
    found += [_marked(cell.text) for cell in passage.cells] + ["".join(heads)]
    return next((text for text in found if text and len(text) == len(layers) and len(set(text)) == 2), None)


def _marked(text: str) -> str | None:
    try:
        return parse_layers(text)[1]
    except CltbaseError:
        return None


def _is_strength(value: PrintedValue) -> bool:
    """By its unit, or else by its size and its decimals."""
    if unit := conversion(_unit_of(value) or ""):
        return unit[0] == "N/mm²"
    return value.number < _LAYER_MM[0] and not (value.source.text or "").isdecimal()


def _unit_of(value: PrintedValue) -> str | None:
    quantity = parse_quantity(value.source.text or "")
    return quantity.units[-1] if quantity and quantity.units else unit_in(value.header or "")


@dataclass(frozen=True)
class RateDraft:
    """`named`: its unit or its words say that it is a charring rate."""

    values: tuple[PrintedValue, ...]
    source: Citation
    rate_mm_min: str
    element: str
    material: str
    kind: str
    scope: str
    condition: str | None
    named: bool

    def rows(self) -> list[Row]:
        return [{name: getattr(self, name) for name in (*CharringRate.KEY, "rate_mm_min")}]


def rate_drafts(spot: Spot) -> list[RateDraft]:
    """For the value, and for the others of its row or sentence that could be rates."""
    spots = [s for s in spot.passage.spots if s is spot or _RATE_MM_MIN[0] <= s.value.number <= _RATE_MM_MIN[1]]
    drafts = {other: _rate_draft(other) for other in spots}
    return [draft for other, draft in drafts.items() if other is spot or draft.named == drafts[spot].named]


def _rate_draft(spot: Spot) -> RateDraft:
    value, passage = spot.value, spot.passage
    texts = [SUBSCRIPT.sub(r"_{\1}", text) for text in (spot.lead, value.header or "", passage.clause.heading)]
    # A rate that is given by its symbol alone has its words in the row above.
    texts[2:2] = [passage.label, *(passage.above[:1] if passage.is_row and len(passage.cells) == 1 else ())]
    source = citation([value], value.source.text or "")
    rate = to_row(charring_rates(value.number, texts, source)[0])
    units = [_unit_of(value), *map(unit_in, [*texts, passage.label])]
    unit = conversion(next(filter(None, units), ""))
    named = unit[0] == "mm/min" if unit else says(" ".join(texts[:2]), "charring.rate")
    plausible = _RATE_MM_MIN[0] <= value.number <= _RATE_MM_MIN[1]
    described = {name: rate[name] for name in CharringRate.KEY}
    return RateDraft((value,), source, show(value.number), **described, named=named and plausible)


@dataclass(frozen=True)
class SpacingDraft:
    values: tuple[PrintedValue, ...]
    source: Citation
    formula: str
    face: str | None
    fasteners: tuple[str, ...]
    distance: str | None

    def rows(self) -> list[Row]:
        formula = parse_spacing(self.formula)
        if not formula:
            raise CltbaseError(f"'{self.formula}' is not a distance. Write it as 4d, or as (3+2 cos α)d, min. 4d.")
        if not (self.face and self.fasteners and self.distance):
            raise CltbaseError("Choose the face, the fastener and the distance.")
        place = {"face": self.face, "distance": self.distance}
        return [place | {"fastener": fastener} | vars(formula) for fastener in self.fasteners]


def spacing_drafts(spot: Spot) -> list[SpacingDraft]:
    """For each cell of the row that holds a multiple of d, or else for each that holds a value."""
    passage = spot.passage
    valued = [cell for cell in passage.cells if cell.values]
    cells = [cell for cell in valued if parse_spacing(cell.text)] or valued
    if not passage.is_row:
        cells = [RowCell(spot.value.source.text or "", 0, (spot.value,))]
    label = " ".join(cell.text for cell in passage.cells if cell not in cells)
    # Where the heads were not understood, six columns are taken to be in the standard's order.
    in_order = DISTANCES if len(cells) == len(DISTANCES) else [None] * len(cells)
    return [
        SpacingDraft(
            cell.values,
            citation(cell.values, cell.text),
            cell.text if parse_spacing(cell.text) or len(cell.values) > 1 else f"{show(cell.values[0].number)}d",
            face_in(cell.header, label, *passage.above),
            tuple(fasteners_in(cell.header) or fasteners_in(label) or fasteners_in(passage.clause.heading)),
            _distance(cell.header) or _distance(label) or default,
        )
        for cell, default in zip(cells, in_order, strict=True)
    ]


def is_spacing(spot: Spot) -> bool:
    return spot.passage.is_row and parse_spacing(spot.cell.text) is not None


def _distance(text: str) -> str | None:
    return distance_in(SUBSCRIPT.sub(r"_{\1}", text)) or first_named(text, "spacing.distance")
