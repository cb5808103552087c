"""Tables of the least diameters, thicknesses and penetrations of fasteners."""

import re

from cltbase.model.conditions import DIAMETER, write_condition
from cltbase.model.records import FastenerLimit

from ...document import Cell, Table, filled
from ...notation.fasteners import face_in, fasteners_in
from ...notation.quantities import DECIMAL, decimal, unmarked
from ...vocabulary import first_named, says
from ..harvest import Harvest
from .columns import above

# "10·d", "d", "8 mm", "d > 8 mm: 3·d"
_LIMIT = re.compile(
    rf"(?:d ?([<≤>≥]) ?({DECIMAL}) ?mm ?: ?)?(?:≥ ?)?(?:({DECIMAL}) ?mm|({DECIMAL})? ?[·*x×]? ?d\b|({DECIMAL}))[;, ]*"
)


def read_fastener_limits(table: Table, harvest: Harvest) -> bool:
    start = next((n for n, row in enumerate(table.rows) if n and fasteners_in(row[0].text)), 0)
    if not start or not says(" ".join(cell.text for cell in table.rows[0]), "fastener.least_values"):
        return False
    found = False
    for row in table.rows[start:]:
        fasteners = fasteners_in(row[0].text)
        for cell in filled(row[1:]) if fasteners else ():
            if quantity := first_named(above(table.rows[:start], cell), "fastener.limit"):
                found = True
                _add(table, cell, quantity, fasteners, harvest)
    return found


def _add(table: Table, cell: Cell, quantity: str, fasteners: list[str], harvest: Harvest) -> None:
    text = unmarked(cell.text)
    if _LIMIT.sub("", text).strip("-–— "):
        harvest.hold("unreadable_row", "A fastener limit is not understood.", table.cite(cell), "fastener_limits")
        return
    for sign, diameter, millimetres, multiple, bare in _LIMIT.findall(text):
        for fastener in fasteners:
            limit = FastenerLimit(
                face=face_in(table.caption, table.lead, *table.headings) or "any",
                fastener=fastener,
                quantity=quantity,
                condition=write_condition(DIAMETER, [(sign, decimal(diameter))]) if sign else None,
                minimum=decimal(millimetres or bare or multiple or "1"),
                unit="mm" if millimetres or bare else "d",
                source=table.cite(cell),
            )
            harvest.add(limit)
