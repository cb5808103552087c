"""Sound examples: tables of build-ups, and single values among the other properties."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import pairwise, takewhile

from cltbase.model.errors import CltbaseError
from cltbase.model.facts import key_of
from cltbase.model.records import SoundExample, SoundLayer

from ...document import CAPTION, FOOTNOTE, Block, Cell, Line, Paragraph, Table, filled, ids_in
from ...notation.labels import elements_in, identify
from ...notation.materials import density_in, misprints_its_weight, weight_kg_m2
from ...notation.quantities import DASHES, decimal, number, parse_quantity, unmarked
from ...notation.sound import RATING, Results, agreed, results_in, sound_example
from ...vocabulary import says, term, words
from ..harvest import Harvest
from .columns import above
from .labelled_value import Entry
from .sound_layers import THICKNESSES, Layer, paired_layers

# "W1", "AW-02", "TD 4.1a"
_CODE = re.compile(r"[A-ZÄÖÜ]{1,5}[-. ]?[A-Z]{0,3}[-.]?\d[\w./-]{0,8}")
# "W1 External wall", above the example's rows
_TITLE = re.compile(rf"({_CODE.pattern}):? (\D+)")
# "45", "5 mm": more than a header or a heading has
_FIGURE = re.compile(r"\d\d|\d ?mm")
_RATED_BY = {"airborne_sound": "r_w", "impact_sound": "l_n_w"}
_COULD_HOLD = "sound_examples sound_layers"


@dataclass
class _Example:
    code: Cell | None
    element: str | None
    rows: list[list[Cell]] = field(default_factory=list)

    @property
    def cells(self) -> list[Cell]:
        return list(dict.fromkeys(cell for row in self.rows for cell in row))


@dataclass(frozen=True)
class _Sheet:
    """A table of build-ups. `clt` finds the panel among the layers."""

    table: Table
    headers: list[list[Cell]]
    clt: re.Pattern[str]

    def header(self, cell: Cell) -> str:
        return unmarked(above(self.headers, cell))

    def results(self, cells: list[Cell]) -> Results:
        return agreed(result for cell in cells for result in results_in(cell.text, self.header(cell)).items())


def with_result_below(table: Table, below: list[Block]) -> Table:
    """A list of layers whose name stands above it and whose result below, as one row of the usual table."""
    paragraphs = takewhile(lambda block: isinstance(block, Paragraph), below)
    results = [block for block in paragraphs if isinstance(block, Paragraph) and RATING.match(block.text)]
    code = re.search(rf"\b{_CODE.pattern}", CAPTION.sub("", table.lead))
    if not results or not code or results_in(table.text):
        return table
    name = Cell((Line(code[0].rstrip(".")),), -2, -1, table.place)
    cells = [Cell((Line(block.text),), 1e4, 1e4 + 1, block.place, block.values) for block in results]
    layers = [[name, *row] if any(THICKNESSES.fullmatch(cell.text) for cell in row) else row for row in table.rows]
    return replace(table, rows=[*layers, [name, *cells]])


def read_sound_table(table: Table, trade_name: str, harvest: Harvest) -> bool:
    if not RATING.search(table.text) or _lists_properties(table):
        return False
    brand = [re.escape(word) for word in re.findall(r"^\w{3,}", trade_name)]
    headers = [row for row in table.rows[:3] if not any(re.search(r"\d\d", unmarked(cell.text)) for cell in row)]
    sheet = _Sheet(table, headers, re.compile("|".join([words("sound.clt"), *brand]), re.I))
    # A page that a converter scrambled costs that page only.
    for start, end in pairwise([0, *table.breaks, len(table.rows)]):
        _read_page(sheet, _examples(sheet, start, end), harvest)
    return True


def _lists_properties(table: Table) -> bool:
    """A layer's label may pass for a property, but not for a strength or a stiffness."""
    specs = [spec for row in table.rows if (spec := identify(filled(row)[0].text))]
    return len(specs) > 2 or any(spec.mechanical for spec in specs)


def _read_page(sheet: _Sheet, examples: list[_Example], harvest: Harvest) -> None:
    codes = Counter(example.code.text for example in examples if example.code)
    if max(codes.values(), default=0) > 1:
        message = f"The sound examples {', '.join(codes)} are held back: their rows are scrambled."
        source = sheet.table.cite(*examples[0].rows[0]).also(ids_in(cell for one in examples for cell in one.cells))
        harvest.hold("scrambled_table", message, source, _COULD_HOLD)
        return
    for example in examples:
        try:
            _add(sheet, example, harvest)
        except CltbaseError as error:
            name = example.code.text if example.code else "without a code"
            message = f"The sound example {name} is held back: {error}"
            harvest.hold("damaged_row", message, sheet.table.cite(*example.rows[0]), _COULD_HOLD)


def _sole_element(text: str) -> str | None:
    elements = elements_in(text)
    return elements[0] if len(elements) == 1 else None


def _examples(sheet: _Sheet, start: int, end: int) -> list[_Example]:
    """Those in these rows. A heading above them still names their element."""
    table = sheet.table
    element = next(filter(None, map(_sole_element, [table.caption, table.lead, *table.headings[:1]])), None)
    examples: list[_Example] = []
    for index, row in enumerate(table.rows[:end]):
        cells, last = filled(row), examples[-1] if examples else None
        if titled := _titled(cells):
            examples += [titled] if index >= start else []
        elif _is_heading(sheet, row) and not (last and last.code is cells[0]):
            element = _sole_element(" ".join(cell.text for cell in cells)) or element
        elif index >= start and not FOOTNOTE.match(cells[0].text):
            if not (last and _goes_on(sheet, last, cells)):
                examples.append(_Example(_code(cells[0]), element))
            examples[-1].rows.append(cells)
    return [example for example in examples if example.rows]


def _titled(cells: list[Cell]) -> _Example | None:
    title = _TITLE.fullmatch(unmarked(cells[0].text))
    if title and (element := _sole_element(title[2])) and not any(results_in(cell.text) for cell in cells):
        return _Example(replace(cells[0], lines=(Line(title[1]),)), element)
    return None


def _is_heading(sheet: _Sheet, row: list[Cell]) -> bool:
    return (row in sheet.headers or bool(row[0].text)) and not any(_FIGURE.search(unmarked(cell.text)) for cell in row)


def _code(cell: Cell) -> Cell | None:
    return cell if _CODE.fullmatch(unmarked(cell.text)) and not term("sound.clt").match(cell.text) else None


def _goes_on(sheet: _Sheet, example: _Example, cells: list[Cell]) -> bool:
    """Without codes, each new result starts an example."""
    if code := _code(cells[0]):
        return example.code is code
    return bool(example.code) or not sheet.results([cell for cell in cells if cell not in example.cells])


def _millimetres(cell: Cell) -> float | None:
    return number(cell.text.removesuffix("mm"))


def _add(sheet: _Sheet, example: _Example, harvest: Harvest) -> None:
    table, results = sheet.table, sheet.results(example.cells)
    rated = [cell for cell in example.cells if sheet.results([cell])]
    others = [cell for cell in example.cells if cell not in rated and cell is not example.code]
    # The panel's thickness may have a column of its own.
    stated = [value for cell in others if sheet.clt.search(sheet.header(cell)) and (value := _millimetres(cell))]
    layers = _layers(sheet, example, [cell for cell in others if not (stated and _millimetres(cell))])
    leaves = [layer.thickness_mm for layer in layers if sheet.clt.search(layer.material) and layer.thickness_mm]
    description = "; ".join(layer.material for layer in layers)
    own_elements = [_sole_element(cell.text) for cell in others if len(cell.text) < 25]
    element = next(filter(None, [*own_elements, example.element, *elements_in(description)]), None)
    if not results or None in results.values() or not element or len(set(stated or leaves)) != 1:
        raise CltbaseError("its result, its kind of element or the thickness of its CLT is missing or not certain.")

    estimated = any(says(text, "sound.estimated") for text in (table.caption, *(cell.text for cell in example.cells)))
    code = unmarked(example.code.text) if example.code else None
    source = table.cite(*rated).also(ids_in(filter(None, [example.code, *others])))
    fact = sound_example(element, (stated or leaves)[0], results, estimated, source)
    fact = replace(fact, code=code, leaves=max(len(leaves), 1), description=None if code else description[:120] or None)
    stack = [_layer_fact(sheet, fact, position, layer, ids_in(others)) for position, layer in enumerate(layers, 1)]
    harvest.add(fact, *stack)
    for layer in (layer for layer in stack if misprints_its_weight(layer.material)):
        message = (
            f"The roof covering of {key_of(fact)} is printed with {layer.density:g} kg/m³, which is too light for one. "
            f"It is counted as {layer.density:g} kg/m²."
        )
        harvest.warn("wrong_unit", message, layer.source)
    if len(example.rows) > 1 and len(layers) > len(example.rows):
        message = f"The rows of the sound example {code} have run together, so a layer may have another's thickness."
        harvest.warn("doubtful_layers", message, table.cite(*example.rows[0]))


def _layer_fact(
    sheet: _Sheet, example: SoundExample, position: int, layer: Layer, values: tuple[int, ...]
) -> SoundLayer:
    thickness = f"{layer.thickness_mm:g}" if layer.thickness_mm else "–"
    is_clt = bool(sheet.clt.search(layer.material))
    return SoundLayer(
        code=example.code,
        example=key_of(example),
        position=position,
        thickness_mm=layer.thickness_mm,
        material=layer.material,
        density=density_in(layer.material),
        is_clt=is_clt,
        weight_kg_m2=None if is_clt else weight_kg_m2(layer.material, layer.thickness_mm),
        source=layer.cell.place.cite(f"{thickness} | {layer.material}", sheet.table.name, values),
    )


def _is_thickness(sheet: _Sheet, cell: Cell) -> bool:
    return "mm" in cell.text or says(sheet.header(cell), "sound.thickness_column")


def _layers(sheet: _Sheet, example: _Example, usable: list[Cell]) -> list[Layer]:
    layers: list[Layer] = []
    unread = {cell for cell in usable if cell.text not in DASHES}
    for row in example.rows:
        cells = [cell for cell in row if cell in unread]
        unread -= set(cells)
        numeric = [cell for cell in cells if THICKNESSES.fullmatch(cell.text)]
        texts = [cell for cell in cells if cell not in numeric and (len(cell.text) > 14 or not elements_in(cell.text))]
        if not texts:
            continue
        materials = max(texts, key=lambda cell: len(cell.text))
        for cell in texts:
            if cell is not materials and cell.text[0].isdigit() and _is_thickness(sheet, cell):
                raise CltbaseError(f"the thickness “{cell.text}” is not understood.")
        layers += paired_layers(next((cell for cell in numeric if _is_thickness(sheet, cell)), None), materials)
    return layers


def read_sound_entry(entry: Entry, harvest: Harvest) -> bool:
    """Loads an entry such as "Plain wall, thickness of 94 mm: approximately 33 dB"."""
    label = f"{entry.label} {entry.header if entry.several else ''}"
    results = results_in(entry.value) or results_in(entry.value, label) or _named_by_heading(entry)
    if results:
        harvest.add_bare_panel(label, results, says(f"{label} {entry.value}", "sound.estimated"), entry.source)
    return bool(results)


def _named_by_heading(entry: Entry) -> Results:
    """ "33 dB" under "Airborne sound insulation" """
    quantity = parse_quantity(entry.value)
    if not quantity or quantity.units != ("dB",) or quantity.shape != "one" or quantity.has_a_second_value:
        return {}
    spec = identify(f"{entry.parent} {entry.label}") or identify(entry.parent)
    return {_RATED_BY[spec.name]: decimal(quantity.numbers[0])} if spec and spec.name in _RATED_BY else {}
