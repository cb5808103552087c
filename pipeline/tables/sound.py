"""Sound examples: tables of build-ups, and single values among the other properties."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import takewhile

from cltbase.model.errors import CltbaseError
from cltbase.model.tables import Row

from ..collector import Harvest
from ..document import CAPTION, FOOTNOTE, Block, Cell, Line, Paragraph, Table, filled
from ..notation.labels import elements_in, identify
from ..notation.quantities import SIGNED, decimal, number, parse_quantity, unmarked
from ..prose.sentences import Sentence
from ..untyped import key_of
from .labelled_value import Entry
from .sound_layers import THICKNESSES, Layer, paired_layers

_S = rf"({SIGNED})"
_AIRBORNE, _IMPACT = r"\bR ?(?:_\{w\}|w\b)", r"\bL ?(?:_\{n,?w\}|n,? ?w\b)"
# "R_w(C; C_tr) = 41 (-1; -4) dB" and "L_n,w(C_I) = 43 (1) dB", with the columns that their numbers go to
_RESULTS = (
    (_AIRBORNE, rf"(\d\d)(?: ?dB)?(?: ?\( ?{_S} ?[;,] ?{_S} ?\))?", ("r_w", "c", "c_tr")),
    (_IMPACT, rf"(\d\d)(?: ?dB)?(?: ?\( ?{_S} ?\))?", ("l_n_w", "c_i")),
)
_TERMS = {"c": r"C", "c_tr": r"C ?(_\{)?tr\}?", "c_i": r"C ?(_\{)?[Iil]\}?"}
_CODE = re.compile(r"[A-ZÄÖÜ]{1,5}[-. ]?[A-Z]{0,3}[-.]?\d[\w./-]{0,8}")
_CLT = r"\bCLT\b|\bBSP\b|X-?LAM|cross[- ]laminated|brettsperrholz|solid wood (slab|panel)|massivholzplatte"
_ESTIMATE = re.compile(r"(?i)approx|estimat|calculat|predict|12354|geschätzt|berechnet|rechnerisch|ca\. ")


@dataclass
class _Example:
    code: Cell | None
    element: str | None
    rows: list[list[Cell]] = field(default_factory=list)

    @property
    def cells(self) -> list[Cell]:
        return list(dict.fromkeys(cell for row in self.rows for cell in row))


def with_result_below(table: Table, blocks: list[Block]) -> Table:
    """A list of layers whose name stands above it and whose result below, as one row of the usual table."""
    below = list(takewhile(lambda block: isinstance(block, Paragraph), blocks[blocks.index(table) + 1 :][:2]))
    results = [
        block for block in below if isinstance(block, Paragraph) and re.match(f"{_AIRBORNE}|{_IMPACT}", block.text)
    ]
    code = re.search(rf"\b{_CODE.pattern}", CAPTION.sub("", table.lead))
    if not results or not code or _text_results(table.text):
        return table
    name = Cell((Line(code[0].rstrip(".")),), -2, -1, table.place)
    cells = [Cell((Line(block.text),), 1e4, 1e4 + 1, block.place) for block in results]
    layers = [
        [name, *row] if any(map(THICKNESSES.fullmatch, (cell.text for cell in row))) else row for row in table.rows
    ]
    return replace(table, rows=[*layers, [name, *cells]])


def read_sound_table(table: Table, trade_name: str, harvest: Harvest) -> bool:
    if (
        not re.search(f"{_AIRBORNE}|{_IMPACT}", table.text)
        or sum(bool(identify(filled(r)[0].text)) for r in table.rows) > 2
    ):
        return False
    clt = re.compile("|".join([_CLT, *(re.escape(word) for word in re.findall(r"^\w{3,}", trade_name))]), re.I)
    headers = [row for row in table.rows[:3] if not any(re.search(r"\d\d", unmarked(cell.text)) for cell in row)]
    # A page that a converter scrambled costs that page only.
    for start, end in zip([0, *table.breaks], [*table.breaks, len(table.rows)], strict=True):
        examples = _examples(table, start, end, headers)
        codes = Counter(example.code.text for example in examples if example.code)
        if codes and max(codes.values()) > 1:
            message = f"The sound examples {', '.join(codes)} are held back: their rows are scrambled."
            harvest.hold("scrambled_table", message, table.source(*examples[0].rows[0]), "sound_examples sound_layers")
            continue
        for example in examples:
            try:
                _add(table, example, headers, clt, harvest)
            except CltbaseError as error:
                name = example.code.text if example.code else "without a code"
                source = table.source(*example.rows[0])
                harvest.hold(
                    "damaged_row",
                    f"The sound example {name} is held back: {error}",
                    source,
                    "sound_examples sound_layers",
                )
    return True


def _header(headers: list[list[Cell]], cell: Cell) -> str:
    return " ".join(dict.fromkeys(unmarked(h.text) for row in headers for h in filled(row) if h.under(cell)))


def _text_results(text: str, header: str = "") -> Row:
    """The values in a text, or in a cell under a header. One that is given twice, differently, is None."""
    values: Row = {}
    text = unmarked(text)
    for symbol, numbers, names in _RESULTS:
        matches = list(re.finditer(rf"{symbol} ?(?:\([^)]*\))? ?(?:[=:≈]|of|von) ?{numbers}", text))
        if not matches and re.search(rf"{symbol}(?! ?\+)", header):
            matches = list(filter(None, [re.fullmatch(rf"{numbers}(?: ?dB)?", text)]))
        for name, value in (pair for match in matches for pair in zip(names, match.groups(), strict=True) if pair[1]):
            values[name] = decimal(value) if values.get(name, decimal(value)) == decimal(value) else None
    for name, pattern in _TERMS.items():
        if re.search(rf"(?:^|(?<![+;(]) ){pattern}(?: ?[\[(]?(?:in )?dB[\])]?)?$", header) and number(text) is not None:
            values[name] = number(text)
    return values


def _results(cells: list[Cell], headers: list[list[Cell]]) -> Row:
    values: Row = {}
    for name, value in (pair for cell in cells for pair in _text_results(cell.text, _header(headers, cell)).items()):
        values[name] = value if values.get(name, value) == value else None
    return values


def _examples(table: Table, start: int, end: int, headers: list[list[Cell]]) -> list[_Example]:
    titles = [table.caption, table.lead, *table.headings[:1]]
    element = next((found[0] for text in titles if len(found := elements_in(text)) == 1), None)
    examples: list[_Example] = []
    for index, row in enumerate(table.rows[:end]):
        cells = filled(row)
        title = re.fullmatch(rf"({_CODE.pattern}):? (\D+)", unmarked(cells[0].text))
        if title and len(named := elements_in(title[2])) == 1 and not _results(cells, []):
            # "W1 External wall", above the example's rows
            examples += [_Example(replace(cells[0], lines=(Line(title[1]),)), named[0])] * (index >= start)
            continue
        wordy = not any(re.search(r"\d\d|\d ?mm", unmarked(cell.text)) for cell in cells)
        if wordy and (row in headers or row[0].text) and not (examples and examples[-1].code is cells[0]):
            named = elements_in(" ".join(cell.text for cell in cells))
            element = named[0] if len(named) == 1 else element
            continue
        if index < start or FOOTNOTE.match(cells[0].text):
            continue
        code = cells[0] if _CODE.fullmatch(unmarked(cells[0].text)) and not re.match(_CLT, cells[0].text) else None
        same = examples and (examples[-1].code is code if code else _goes_on(examples[-1], cells, headers))
        if not same:
            examples.append(_Example(code, element))
        examples[-1].rows.append(cells)
    return [example for example in examples if example.rows]


def _goes_on(example: _Example, cells: list[Cell], headers: list[list[Cell]]) -> bool:
    fresh = [cell for cell in cells if cell not in example.cells]
    return bool(example.code) or not _results(fresh, headers)


def _add(table: Table, example: _Example, headers: list[list[Cell]], clt: re.Pattern[str], harvest: Harvest) -> None:
    results = _results(example.cells, headers)
    printed_results = [cell for cell in example.cells if _results([cell], headers)]
    others = [cell for cell in example.cells if cell not in printed_results and cell is not example.code]
    own = [found[0] for cell in others if len(cell.text) < 25 and len(found := elements_in(cell.text)) == 1]
    stated = [
        value
        for cell in others
        if clt.search(_header(headers, cell)) and (value := number(cell.text.removesuffix("mm")))
    ]
    layers = _layers(
        example, [cell for cell in others if not (stated and number(cell.text.removesuffix("mm")))], headers
    )
    leaves = [layer.thickness_mm for layer in layers if clt.search(layer.material) and layer.thickness_mm]
    description = "; ".join(layer.material for layer in layers)
    element = next(iter(own or ([example.element] if example.element else elements_in(description))), None)
    if not results or None in results.values() or not element or len(set(stated or leaves)) != 1:
        raise CltbaseError("its result, its kind of element or the thickness of its CLT is missing or not certain.")
    code = unmarked(example.code.text) if example.code else None
    estimated = any(_ESTIMATE.search(cell.text) for cell in example.cells) or _ESTIMATE.search(table.caption)
    row = {
        "code": code, "element": element, "clt_thickness_mm": (stated or leaves)[0], "leaves": max(len(leaves), 1),
        "basis": "estimated" if estimated else "tested", "description": None if code else description[:120] or None,
    }  # fmt: skip
    harvest.add("sound_examples", table.source(*printed_results), **row, **results)
    for position, layer in enumerate(layers, 1):
        source = layer.cell.place.source(
            f"{layer.thickness_mm or '–'} | {layer.material}".replace(".0 |", " |"), table.name
        )
        harvest.add(
            "sound_layers", source, code=code, example=key_of("sound_examples", row), position=position,
            thickness_mm=layer.thickness_mm, material=layer.material, density=layer.density,
            is_clt=bool(clt.search(layer.material)),
        )  # fmt: skip
    if len(example.rows) > 1 and len(layers) > len(example.rows):
        message = f"The rows of the sound example {code} have run together, so a layer may have another's thickness."
        harvest.warn("doubtful_layers", message, table.source(*example.rows[0]))


def _layers(example: _Example, usable: list[Cell], headers: list[list[Cell]]) -> list[Layer]:
    layers: list[Layer] = []
    seen: set[Cell] = set()
    for row in example.rows:
        cells = [cell for cell in row if cell in usable and cell not in seen and cell.text not in "-–—"]
        seen.update(cells)
        numeric = [cell for cell in cells if THICKNESSES.fullmatch(cell.text)]
        thickness = [
            cell for cell in numeric if "mm" in cell.text or re.search("(?i)mm|thick|dicke", _header(headers, cell))
        ]
        words = [cell for cell in cells if cell not in numeric and (len(cell.text) > 14 or not elements_in(cell.text))]
        if words:
            layers += paired_layers(thickness[0] if thickness else None, max(words, key=lambda cell: len(cell.text)))
    return layers


def read_sound_entry(entry: Entry, harvest: Harvest) -> bool:
    """Loads an entry such as "Plain wall, thickness of 94 mm: approximately 33 dB"."""
    quantity = parse_quantity(entry.value)
    label = f"{entry.label} {entry.header if entry.several else ''}"
    spec = identify(f"{entry.parent} {entry.label}") or identify(entry.parent)
    results = _text_results(entry.value) or _text_results(entry.value, label)
    if not results and quantity and quantity.units == ("dB",) and spec and quantity.shape == "one":
        name = {"airborne_sound": "r_w", "impact_sound": "l_n_w"}.get(spec.name)
        results = {name: decimal(quantity.numbers[0])} if name else {}
    if results:
        _add_plain(label, results, bool(_ESTIMATE.search(f"{label} {entry.value}")), entry.source, harvest)
    return bool(results)


def read_sound_prose(sentences: list[Sentence], harvest: Harvest) -> None:
    taken = {
        (row["source_page"], row["source_line"], row["r_w"], row["l_n_w"]) for row in harvest.facts["sound_examples"]
    }
    for sentence in sentences:
        results, place = _text_results(sentence.text), (sentence.place.page, sentence.place.line)
        if results and not any(row[:2] == place and {*row[2:]} & {*results.values()} for row in taken):
            printed_result = sentence.text[
                min(match.start() for match in re.finditer(f"{_AIRBORNE}|{_IMPACT}", sentence.text)) :
            ]
            source = sentence.source(printed_result.rpartition("dB")[0] + "dB")
            _add_plain(sentence.text, results, bool(_ESTIMATE.search(sentence.text)), source, harvest)


def _add_plain(text: str, results: Row, estimated: bool, source: Row, harvest: Harvest) -> None:
    """A bare panel, which its element and its thickness describe in full."""
    thicknesses, elements = re.findall(r"(\d+) ?mm", text), elements_in(text)
    lined = re.search(
        r"(?i)(?<!without )(?<!ohne )\b(lin(ed|ing)|clad|plaster|gypsum|screed|wool|gips|estrich|vorsatz)", text
    )
    if len(thicknesses) != 1 or len(elements) != 1 or lined or None in results.values():
        message = "A sound value is held back: the build-up that it belongs to is not certain."
        harvest.hold("unreadable_row", message, source, "sound_examples")
        return
    about = {
        "element": elements[0],
        "clt_thickness_mm": float(thicknesses[0]),
        "code": None,
        "description": "bare panel",
    }
    # Airborne and impact sound of one panel may stand in different rows.
    for row in harvest.facts["sound_examples"]:
        if about.items() <= row.items() and all(row[name] is None for name in results):
            row.update(results)
            return
    harvest.add("sound_examples", source, **about, leaves=1, basis="estimated" if estimated else "tested", **results)
