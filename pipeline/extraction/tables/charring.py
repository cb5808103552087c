"""Charring rates that stand among the other properties."""

import re
from dataclasses import replace

from cltbase.model.units import conversion, unit_in

from ...notation.charring import charring_rates
from ...notation.notes import footnotes, note
from ...notation.quantities import NOT_ASSESSED, decimal, is_value, parse_quantity, unmarked
from ...notation.values import UNASSESSED
from ...vocabulary import says, words
from ..harvest import Harvest
from .labelled_value import Entry

# "Notional charring rate: ", in the value's own cell
_NAME_BEFORE_VALUE = re.compile(rf"[\w -]{{0,20}}{words('charring.rate_in_full')}:? ")
# "global / local", which explains a pair of rates
_BOTH_SCOPES = re.compile(rf"{words('charring.scope.global')}.*{words('charring.scope.local')}")


def read_charring(entry: Entry, harvest: Harvest) -> bool:
    """Loads the entry if it is a charring rate."""
    if NOT_ASSESSED.search(entry.value) and says(entry.label, "charring.rate") and not entry.several:
        harvest.add_property("resistance_to_fire", UNASSESSED, entry.source)
        return True
    parent = entry.parent if says(entry.parent, "charring.rate") else entry.head
    if name := _NAME_BEFORE_VALUE.match(entry.value):
        entry = replace(entry, label=f"{entry.label} {name[0]}", value=entry.value[name.end() :])
    quantity = parse_quantity(entry.value)
    if not quantity or not is_value(entry.value):
        return False
    unit = quantity.units[-1] if quantity.units else entry.unit or unit_in(f"{parent} {entry.table.caption}")
    if conversion(unit or "") != ("mm/min", 1):
        return False

    texts = [quantity.symbol, quantity.rest, entry.label, entry.header, parent]
    is_pair = quantity.shape == "list" and len(quantity.numbers) == 2
    plain = quantity.shape == "one" or (
        is_pair and _BOTH_SCOPES.search(" ".join([*texts, *entry.table.notes.values()]))
    )
    if not plain or quantity.has_a_second_value or says(f"{entry.label} {entry.header}", "charring.clad"):
        message = "A charring rate is held back: it is not one plain rate of the bare panel."
        harvest.hold("unreadable_row", message, entry.source, "charring_rates")
        return True
    remarks = note(*footnotes(entry.table, entry.label, entry.value, entry.header))
    for second, number in enumerate(quantity.numbers):
        for rate in charring_rates(decimal(number), list(map(unmarked, texts)), entry.source):
            harvest.add(replace(rate, note=remarks, scope="local" if second else rate.scope))
    return True
