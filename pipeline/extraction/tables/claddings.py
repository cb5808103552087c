"""The table of char depths behind claddings, whose unclad rows give the charring rates.

A converter shifts such rows sideways, so a cell is placed by what it holds and by the order of the headers.
"""

import re
from dataclasses import dataclass, field

from cltbase.model.errors import CltbaseError
from cltbase.model.records import CharringRate, Cladding

from ...document import Cell, Table, filled, ids_in
from ...notation.charring import exposed_element
from ...notation.labels import elements_in
from ...notation.notes import footnotes, note
from ...notation.quantities import DASHES, SIGNED, decimal, unmarked
from ...vocabulary import says, term, words
from ..harvest import Harvest
from .columns import has_values

# "d_{start}", "d_{100}", "d_{20}", "T_{start}", "Time of exposure"
_COLUMNS = {
    "d_start": re.compile(r"^d ?(_\{)?start", re.I),
    "d_100": re.compile(r"d ?(_\{)?100", re.I),
    "d_20": re.compile(r"d ?(_\{)?20\b", re.I),
    "minutes": re.compile(r"^t ?(_\{)?start", re.I),
    "time": term("cladding.time"),
}
# "0,55 / 0,65" and "-3 / 5": global and local
_RATES = re.compile(r"([0-2][.,]\d+)(?: ?/ ?([0-2][.,]\d+))?")
_DEPTHS = re.compile(rf"{SIGNED}( ?/ ?{SIGNED})?")
# "T ≥ 60"
_EXPOSURE = re.compile(r"[Tt] ?([=≥>]) ?(\d+)")
# "2 x 12,5"
_BOARDS = re.compile(r"(\d) ?[x×] ?(\d+(?:[.,]\d)?)")
# "VS 70 with", before the boards
_LINING = re.compile(rf"([A-Z]+ ?\d+) (?:{words('word.with')}|\+)")
# "α > 75°"
_INCLINATION = re.compile(r"(?:α ?)?([<≤>≥]) ?\d\d ?°")


@dataclass
class _Above:
    """What merged cells carry down from the rows above."""

    element: str = "any"
    cladding: Cell | None = None
    rates: list[Cell] = field(default_factory=list)


@dataclass
class _Row:
    cells: list[Cell]
    numbers: list[float] = field(default_factory=list)
    rates: list[Cell] = field(default_factory=list)
    exposure: re.Match[str] | None = None


def read_claddings(table: Table, harvest: Harvest) -> bool:
    start = next((n for n, row in enumerate(table.rows) if any(re.fullmatch(SIGNED, c.text) for c in row)), 0)
    headers = sorted((cell for row in table.rows[:start] for cell in filled(row)), key=lambda cell: cell.left)
    order = list(dict.fromkeys(name for cell in headers for name, sign in _COLUMNS.items() if sign.search(cell.text)))
    if "d_start" not in order:
        return False
    above = _Above(_element(table.caption) or "any")
    for cells in (filled(row) for row in table.rows[start:] if has_values(row)):
        try:
            _add(table, _sorted_out(cells, above), order, above, harvest)
        except CltbaseError as error:
            message = f"A row of the charring table is held back: {error}"
            harvest.hold("damaged_row", message, table.cite(*cells), "claddings charring_rates")
    return True


def _sorted_out(cells: list[Cell], above: _Above) -> _Row:
    """The row's cells by what they hold. A cladding or an element goes to `above`."""
    row = _Row(cells)
    for cell in cells:
        text = unmarked(cell.text)
        if _RATES.fullmatch(text):
            row.rates.append(cell)
        elif _DEPTHS.fullmatch(text):
            row.numbers += _pair(cell)
        elif exposure := _EXPOSURE.fullmatch(text):
            row.exposure = exposure
        elif _BOARDS.search(text) or term("cladding.none").match(text):
            above.cladding = cell
        elif element := _element(text):
            above.rates = above.rates if element == above.element else []
            above.element = element
        elif text not in DASHES:
            above.cladding = None
            raise CltbaseError(f"“{text}” is not understood.")
    return row


def _element(text: str) -> str | None:
    """By name, or by the inclination to the horizontal."""
    if inclination := _INCLINATION.fullmatch(text):
        return "wall" if inclination[1] in ">≥" else "floor"
    return exposed_element(elements) if (elements := elements_in(text)) else None


def _pair(cell: Cell) -> list[float]:
    return [decimal(number) for number in unmarked(cell.text).split("/")]


def _add(table: Table, row: _Row, order: list[str], above: _Above, harvest: Harvest) -> None:
    if not above.cladding or len(row.rates) not in (0, 2):
        raise CltbaseError("it names no cladding, or does not give both rates.")
    above.rates = row.rates or above.rates
    if term("cladding.none").match(above.cladding.text):
        _add_rates(table, row.rates, above.element, harvest)
        return
    values = _by_column(row, order)
    times = {values.get("minutes"), float(row.exposure[2]) if row.exposure else None} - {None}
    if len(times) != 1:
        raise CltbaseError("its time of exposure is missing or given twice differently.")
    open_ended = row.exposure is not None and row.exposure[1] != "="
    rate, later_rate = _following_rates(table, above.rates) if open_ended and above.rates else (None, None)
    cladding = Cladding(
        element=above.element,
        cladding=_name(above.cladding),
        minutes=int(times.pop() or 0),
        open_ended=open_ended,
        d_start_global_mm=values["global"],
        d_start_local_mm=values.get("local"),
        d_100_mm=values.get("d_100"),
        d_20_mm=values.get("d_20"),
        rate_mm_min=rate,
        rate_after_fall_off_mm_min=later_rate,
        note=note(*footnotes(table, above.cladding.text, *(cell.text for cell in row.cells))),
        source=table.cite(*row.cells).also(ids_in([above.cladding, *above.rates])),
    )
    harvest.add(cladding)


def _add_rates(table: Table, cells: list[Cell], element: str, harvest: Harvest) -> None:
    for cell, kind in zip(cells, ("first_layer", "after_fall_off"), strict=False):
        for rate_mm_min, scope in zip(_pair(cell), ("global", "local"), strict=False):
            rate = CharringRate(
                element=element,
                material="boards",
                kind=kind,
                scope=scope,
                rate_mm_min=rate_mm_min,
                note=note(*footnotes(table, cell.text)),
                source=table.cite(cell),
            )
            harvest.add(rate)


def _by_column(row: _Row, order: list[str]) -> dict[str, float]:
    # The column of the time holds a plain number only where nothing else gives the minutes.
    timed = row.exposure or "minutes" in order
    columns = ["minutes" if name == "time" else name for name in order if name != "time" or not timed]
    depths = ["global", "local"] if len(row.numbers) > len(columns) else ["global"]
    names = [name for column in columns for name in (depths if column == "d_start" else [column])]
    if len(names) != len(row.numbers):
        raise CltbaseError(f"it has {len(row.numbers)} numbers for {len(names)} columns.")
    return dict(zip(names, row.numbers, strict=True))


def _following_rates(table: Table, cells: list[Cell]) -> tuple[float, float]:
    """To the next glue line, and beyond it."""
    first, later = (_pair(cell)[0] for cell in cells)
    marks = re.findall(r"\^\{(\w)", cells[0].text)
    at_once = any(says(table.notes.get(mark, ""), "cladding.faster_rate_at_once") for mark in marks)
    return later if at_once else first, later


def _name(cladding: Cell) -> str:
    """ "2x18", "VS70+1x15" """
    text = unmarked(cladding.text)
    lining = _LINING.match(text)
    boards = [f"{count}x{decimal(thickness):g}" for count, thickness in _BOARDS.findall(text)]
    return "+".join([lining[1].replace(" ", ""), *boards] if lining else boards)
