"""All extractors, in the order in which they depend on each other."""

import json
import re
from collections import defaultdict

from cltbase.model.records import FACT_TABLES
from cltbase.model.registry import PROPERTIES, STRESS
from cltbase.model.tables import Row

from .collector import Harvest
from .document import Document, Table, filled, transposed
from .identity.cover import Cover
from .identity.missing_pages import check_pages
from .notation.quantities import NUMBER, is_value, readings
from .prose.properties import read_prose_values
from .prose.rules import read_prose
from .prose.sentences import sentences
from .reading.structure import join_tables
from .tables.charring import read_charring, read_charring_prose
from .tables.claddings import read_claddings
from .tables.fastener_limits import read_fastener_limits, read_fastener_prose
from .tables.label_value_rows import entries
from .tables.layups import is_layup_table, read_layups
from .tables.properties import hold_unknown, read_properties
from .tables.shear import read_shear_by_layer, read_shear_formula
from .tables.sound import read_sound_entry, read_sound_prose, read_sound_table, with_result_below
from .tables.spacings import read_spacing_prose, read_spacings
from .untyped import Facts, finding, key_of, source_of, value_of

# Limits that a document gives case by case. The loosest stands for them all.
_ENVELOPES = {"gap_width": ("value_max", max), "width_to_thickness": ("value_min", min)}
_HUMIDITY = r"\d \((wet|dry|feucht|trocken)\)"
# With more than these, the table as a whole is reported.
_MOST_UNKNOWN_ROWS = 12
_SUMMARIES = (
    ("resistance_to_fire", "charring_rates", "rate_mm_min", "charring rates"),
    ("airborne_sound", "sound_examples", "r_w", "examples of build-ups"),
    ("impact_sound", "sound_examples", "l_n_w", "examples of build-ups"),
)


def extract(document: Document, cover: Cover) -> Facts:
    """The document's rows, not yet validated."""
    harvest = Harvest()
    blocks = join_tables(document.blocks)
    tables = [block for block in blocks if isinstance(block, Table) and _holds_facts(block)]
    layup_tables = []
    for table in tables:
        if read_sound_table(with_result_below(table, blocks), cover.trade_name or "", harvest) or any(
            read(table, harvest) for read in (read_claddings, read_spacings, read_fastener_limits, read_shear_by_layer)
        ):
            continue
        if listing := next((form for form in (table, transposed(table)) if is_layup_table(form)), None):
            layup_tables.append(listing)
        else:
            _read_entries(table, harvest)
    found = list(sentences(blocks))
    for read in (
        read_prose_values,
        read_prose,
        read_shear_formula,
        read_charring_prose,
        read_sound_prose,
        read_spacing_prose,
        read_fastener_prose,
    ):
        read(found, harvest)
    # Lay-ups come last: their orientations may have to be inferred from the limits and the shear formula.
    for table in layup_tables:
        read_layups(table, harvest)
    check_pages(document, cover.pages, harvest)

    for table_name in FACT_TABLES:
        _settle_repeats(table_name, harvest)
    for name, table_name, column, text in _SUMMARIES:
        rows = [row for row in harvest.facts[table_name] if row[column] is not None]
        if rows and not harvest.has(name):
            harvest.add_property(name, source_of(rows[0]), text=text)
    _warn_of_unread_footnotes(harvest)
    _hold_ocr_values(document, harvest)
    return harvest.facts


def _read_entries(table: Table, harvest: Harvest) -> None:
    before = sum(map(len, harvest.facts.values()))
    rest = [
        entry for entry in entries(table) if not read_charring(entry, harvest) and not read_sound_entry(entry, harvest)
    ]
    unknown = read_properties(rest, harvest)
    if sum(map(len, harvest.facts.values())) > before and len(unknown) <= _MOST_UNKNOWN_ROWS:
        for entry in unknown:
            hold_unknown(entry, harvest)
    elif _holds_values(table):
        first = next(row for row in table.rows if any(re.search(r"\d", cell.text) for cell in row))
        message = "A table seems to hold declared values, and was not understood."
        harvest.hold(
            "unread_table",
            message,
            table.source(*filled(first)) | {"source_box": table.place.source(None)["source_box"]},
            "*",
        )


def _holds_values(table: Table) -> bool:
    if re.search(r"(?i)toleran|radius|dangerous|gefährlich", f"{table.caption} {table.text[:120]}"):
        return False
    return any(
        is_value(c.text) or re.fullmatch(r".{0,20}\d ?·? ?d", c.text) for row in table.rows for c in filled(row)[1:]
    )


def _holds_facts(table: Table) -> bool:
    """False for the cover's labels and for a table of contents."""
    last = [filled(row)[-1].text for row in table.rows]
    pages = [int(text) for text in last if text.isdecimal() and len(text) < 4]
    contents = (
        len(pages) > max(5, 0.8 * len(last))
        and pages == sorted(pages)
        and re.search(r"(?i)annex|anhang|\.{4}|contents", table.text)
    )
    return not contents and not re.search(r"(?i)trade name|handels(name|bez)", table.text)


def _settle_repeats(table: str, harvest: Harvest) -> None:
    """A fact that is printed twice loads once. If the two disagree, neither loads."""
    groups: dict[str, list[Row]] = defaultdict(list)
    for row in harvest.facts[table]:
        groups[key_of(table, row)].append(row)
    harvest.facts[table] = []
    for key, rows in groups.items():
        rows = [row for row in rows if row.get("status") != "by_reference"] or rows[:1]
        name = rows[0].get("property", "")
        if name in _ENVELOPES and all(row[_ENVELOPES[name][0]] is not None for row in rows):
            column, loosest = _ENVELOPES[name]
            rows = [loosest(rows, key=lambda row: row[column])]
        elif name == "mu" and len(rows) == 2 and all(re.search(_HUMIDITY, row["source_text"]) for row in rows):
            ends = {
                "value_min": min(row["value_min"] for row in rows),
                "value_max": max(row["value_max"] for row in rows),
            }
            rows = [rows[0] | ends | {"source_text": " | ".join(row["source_text"] for row in rows)}]
        elif name in ("board_grade", "species", "adhesive"):
            rows = rows[:1]
        elif table == "layups" and len({tuple(row["layers_mm"]) for row in rows}) == 1:
            rows = [min(rows, key=lambda row: row["f_v_k"] or 0)]
        if len({value_of(table, row) for row in rows}) == 1:
            harvest.facts[table].append(rows[0])
            continue
        label = PROPERTIES[name].label if name else f"“{key}” in {table}"
        for row in rows:
            _hold_row(table, row, "conflict", f"{label} is given more than once, with different values.", harvest)


def _warn_of_unread_footnotes(harvest: Harvest) -> None:
    """A lower value in a footnote must not go unseen because its wording was not understood."""
    rows = harvest.facts["properties"]
    for row in (row for row in rows if row["unit"] == STRESS and row["note"] and not row["condition"]):
        loaded = {other["value_min"] for other in rows if other["property"] == row["property"]}
        mentioned = {
            max(readings(number), default=0) for number in re.findall(rf"({NUMBER}) ?(?:MPa|N/mm²)", row["note"])
        }
        if any(value < (row["value_min"] or 0) for value in mentioned - loaded):
            message = (
                f"A footnote to {key_of('properties', row)} gives a lower value, which is not loaded. Read the note."
            )
            harvest.warn("unread_footnote", message, row)


def _hold_ocr_values(document: Document, harvest: Harvest) -> None:
    for table in FACT_TABLES:
        rows = harvest.facts[table]
        harvest.facts[table] = [row for row in rows if row["source_page"] not in document.ocr_pages]
        for row in rows:
            if row["source_page"] in document.ocr_pages:
                message = (
                    f"OCR read {key_of(table, row)} as {value_of(table, row)}. Compare it with the page, "
                    f"then accept it."
                )
                _hold_row(table, row, "ocr_value", message, harvest)


def _hold_row(table: str, row: Row, kind: str, message: str, harvest: Harvest) -> None:
    held = {"held_table": table, "held_row": json.dumps(row, ensure_ascii=False)}
    harvest.facts["findings"].append(finding("error", kind, message, row, row.get("property", table)) | held)
