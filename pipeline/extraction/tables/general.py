"""A table that is of no special kind: its rows are labels and values, or it is reported as not understood."""

import re
from dataclasses import replace
from itertools import chain

from ...document import Table, filled, ids_in
from ...notation.quantities import has_digit, is_value
from ...vocabulary import says
from ..harvest import Harvest
from .charring import read_charring
from .labels_and_values import entries
from .properties import hold_unknown, read_properties
from .sound import read_sound_entry

# With more than these, the table as a whole is reported.
_MOST_UNKNOWN_ROWS = 12
# "(3 + cos α) 4·d"
_MULTIPLE_OF_D = re.compile(r".{0,20}\d ?·? ?d")
# "40-20-40"
_LAYERS = re.compile(r"\d\d ?[-–/] ?\d\d ?[-–/] ?\d\d\b(?![-–/]?\d{4})")


def holds_facts(table: Table) -> bool:
    return not _lists_contents(table) and not says(table.text, "table.cover")


def _lists_contents(table: Table) -> bool:
    last = [filled(row)[-1].text for row in table.rows]
    pages = [int(text) for text in last if text.isdecimal() and len(text) < 4]
    ends_in_page_numbers = len(pages) > max(5, 0.8 * len(last)) and pages == sorted(pages)
    return ends_in_page_numbers and ("...." in table.text or says(table.text, "table.contents"))


def read_general_table(table: Table, harvest: Harvest) -> None:
    before = harvest.count()
    found = entries(table)
    others = [entry for entry in found if not read_charring(entry, harvest) and not read_sound_entry(entry, harvest)]
    unknown = read_properties(others, harvest)
    if harvest.count() > before and len(unknown) <= _MOST_UNKNOWN_ROWS:
        for entry in unknown:
            hold_unknown(entry, harvest)
        for entry in (entry for entry in found if entry.blank_cases and is_value(entry.value)):
            message = (
                f"A value is loaded for its own column alone. It may also hold for {', '.join(entry.blank_cases)}."
            )
            harvest.warn("unclear_columns", message, entry.source)
    elif _holds_values(table):
        first = next(row for row in table.rows if any(has_digit(cell.text) for cell in row))
        source = replace(table.cite(*filled(first)), box=table.place.cite(None).box).also(ids_in(chain(*table.rows)))
        harvest.hold("unread_table", "A table seems to hold declared values, and was not understood.", source, "*")


def _holds_values(table: Table) -> bool:
    if says(f"{table.caption} {table.text[:120]}", "table.not_kept"):
        return False
    texts = (cell.text for row in table.rows for cell in filled(row)[1:])
    return any(is_value(text) or _MULTIPLE_OF_D.fullmatch(text) or _LAYERS.search(text) for text in texts)
