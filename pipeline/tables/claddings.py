"""The table of char depths behind claddings, whose unclad rows give the charring rates.

A converter shifts such rows sideways, so a cell is placed by what it holds and by the order of the headers.
"""

import re
from dataclasses import dataclass, field

from cltbase.model.errors import CltbaseError

from ..collector import Harvest, footnotes, note
from ..document import FOOTNOTE, Cell, Table, filled
from ..notation.labels import elements_in
from ..notation.quantities import SIGNED, decimal, unmarked

_COLUMNS = {
    "d_start": r"^d ?(_\{)?start",
    "d_100_mm": r"d ?(_\{)?100",
    "d_20_mm": r"d ?(_\{)?20\b",
    "minutes": r"^t ?(_\{)?start",
    "time": r"time|duration|dauer|zeit|^t ?[\[(]min",
}
_RATES = re.compile(r"([0-2][.,]\d+)(?: ?/ ?([0-2][.,]\d+))?")
_EXPOSURE = re.compile(r"[Tt] ?([=≥>]) ?(\d+)")
_BOARDS = re.compile(r"(\d) ?[x×] ?(\d+(?:[.,]\d)?)")
_UNCLAD = re.compile(r"(?i)none|no cladding|without|unclad|ohne|keine")
_FASTER_AT_ONCE = re.compile(r"(?i)rate (a|β)_\{2\}.*next glue line|β_\{2\}.*nächsten klebe?fuge")


@dataclass
class _Above:
    """What merged cells carry down from the rows above."""

    element: str = "any"
    cladding: Cell | None = None
    rates: list[Cell] = field(default_factory=list)


def read_claddings(table: Table, harvest: Harvest) -> bool:
    start = next((n for n, row in enumerate(table.rows) if any(re.fullmatch(SIGNED, c.text) for c in row)), 0)
    headers = sorted((cell for row in table.rows[:start] for cell in filled(row)), key=lambda cell: cell.left)
    order = list(dict.fromkeys(n for cell in headers for n, p in _COLUMNS.items() if re.search(p, cell.text.lower())))
    if "d_start" not in order:
        return False
    above = _Above(_element(table.caption) or "any")
    for row in table.rows[start:]:
        cells = filled(row)
        if len(cells) > 1 and not FOOTNOTE.match(cells[0].text):
            try:
                _read_row(table, cells, order, above, harvest)
            except CltbaseError as error:
                message = f"A row of the charring table is held back: {error}"
                harvest.hold("damaged_row", message, table.source(*cells), "claddings charring_rates")
    return True


def _read_row(table: Table, cells: list[Cell], order: list[str], above: _Above, harvest: Harvest) -> None:
    numbers: list[float] = []
    rates, exposure = [], None
    for cell in cells:
        text = unmarked(cell.text)
        if _RATES.fullmatch(text):
            rates.append(cell)
        elif re.fullmatch(rf"{SIGNED}( ?/ ?{SIGNED})?", text):
            numbers += map(decimal, text.split("/"))
        elif match := _EXPOSURE.fullmatch(text):
            exposure = match
        elif _BOARDS.search(text) or _UNCLAD.match(text):
            above.cladding = cell
        elif element := _element(text):
            above.rates = above.rates if element == above.element else []
            above.element = element
        elif text not in "-–—":
            above.cladding = None
            raise CltbaseError(f"“{text}” is not understood.")
    if not above.cladding or len(rates) not in (0, 2):
        raise CltbaseError("it names no cladding, or does not give both rates.")
    above.rates = rates or above.rates
    if _UNCLAD.match(above.cladding.text):
        _add_rates(table, rates, above.element, harvest)
    else:
        _add_cladding(table, cells, order, numbers, exposure, above, harvest)


def _element(text: str) -> str | None:
    """By name, or by the inclination to the horizontal."""
    if steep := re.fullmatch(r"(?:α ?)?([<≤>≥]) ?\d\d ?°", text):
        return "wall" if steep[1] in ">≥" else "floor"
    named = {"floor" if element == "roof" else element for element in elements_in(text)}
    return (named.pop() if len(named) == 1 else "any") if named else None


def _pair(cell: Cell) -> list[float]:
    return [decimal(rate) for rate in unmarked(cell.text).split("/")]


def _add_rates(table: Table, rates: list[Cell], element: str, harvest: Harvest) -> None:
    for cell, kind in zip(rates, ("first_layer", "after_fall_off"), strict=False):
        for rate, scope in zip(_pair(cell), ("global", "local"), strict=False):
            harvest.add(
                "charring_rates", table.source(cell), element=element, material="boards", kind=kind, scope=scope,
                rate_mm_min=rate, note=note(*footnotes(table, cell.text)),
            )  # fmt: skip


def _add_cladding(
    table: Table, cells: list[Cell], order: list[str], numbers: list[float], exposure: re.Match[str] | None,
    above: _Above, harvest: Harvest,
) -> None:  # fmt: skip
    assert above.cladding
    # "T = 30" is not a plain number, and has been read already.
    order = [
        {"time": "minutes"}.get(name, name) for name in order if name != "time" or not (exposure or "minutes" in order)
    ]
    depths = ["d_start_global_mm", "d_start_local_mm"][: 1 + (len(numbers) > len(order))]
    names = [name for column in order for name in (depths if column == "d_start" else [column])]
    if len(names) != len(numbers):
        raise CltbaseError(f"it has {len(numbers)} numbers for {len(names)} columns.")
    values: dict[str, float] = dict(zip(names, numbers, strict=True))
    times = {values.pop("minutes", None), float(exposure[2]) if exposure else None} - {None}
    if len(times) != 1:
        raise CltbaseError("its time of exposure is missing or given twice differently.")
    open_ended = bool(exposure and exposure[1] != "=")
    if open_ended and above.rates:
        first, later = (_pair(cell)[0] for cell in above.rates)
        at_once = _FASTER_AT_ONCE.search(
            " ".join(table.notes.get(m, "") for m in re.findall(r"\^\{(\w)", above.rates[0].text))
        )
        values |= {"rate_mm_min": later if at_once else first, "rate_after_fall_off_mm_min": later}
    text = unmarked(above.cladding.text)
    lining = re.match(r"([A-Z]+ ?\d+) (?:with|mit|\+)", text)
    boards = [f"{count}x{decimal(thickness):g}" for count, thickness in _BOARDS.findall(text)]
    harvest.add(
        "claddings", table.source(*cells), element=above.element, minutes=int(times.pop() or 0), open_ended=open_ended,
        cladding="+".join([lining[1].replace(" ", ""), *boards] if lining else boards),
        note=note(*footnotes(table, above.cladding.text, *(cell.text for cell in cells))), **values,
    )  # fmt: skip
