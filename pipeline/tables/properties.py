"""Dimensions and mechanical, fire and physical properties, from the entries of a table."""

import re
from collections import Counter
from dataclasses import replace
from itertools import takewhile

from cltbase.model.registry import PROPERTIES, Property
from cltbase.model.tables import Row
from cltbase.model.units import conversion, unit_in

from ..collector import Harvest, footnotes, note
from ..document import BULLET, printed
from ..notation.descriptions import describe, euroclasses
from ..notation.labels import GEOMETRY, classes_in, elements_in, identify, symbols_in, words_of
from ..notation.qualifiers import DIRECTION, condition_text, qualifiers_of
from ..notation.quantities import (
    CONDITION_WORD,
    NOT_ASSESSED,
    PLACE,
    STANDARD,
    Quantity,
    in_unit,
    is_value,
    parse_quantity,
    unmarked,
    without_references,
)
from .labelled_value import Entry
from .stacks import subordinate

_DIMENSION_TABLE = re.compile(r"(?i)dimension|specification|geometr|abmessung|spezifikation|\bmaße")
_OF_THE_PANEL = re.compile(
    r"^(element|panel|slab|board|lamella|layer|number|platten|brett|lamellen|anzahl)|strength class|^gap|^fuge"
    r"|(of( the)?|der) (lamell|board|element|panel|bretter)"
)
# Rows that assessments have and the warehouse has no property for.
_NOT_KEPT = re.compile(
    r"toleran|abweichung|surface|oberfläche|finger|keilzink|impact resistance|stoßfest|bond integrity"
    r"|delamina|dangerous"
    r"|gefährlich|formaldehyd|radius|expansion|ausdehnung|modification factor|k_\{mod|concentrated|working life"
    r"|durability|protection against|\b(osb|lvl|plywood|gypsum)\b"
)
# "See Annex 3", "3.5 Level": the value is elsewhere in the document.
_POINTER = re.compile(rf"{PLACE}|^(?i:see |siehe )?\d(\.\d+)+ [A-Z]|^(?i:see|siehe) ")
_BOARDS_OF = {"thickness": "board_thickness", "width": "board_width"}


def read_properties(entries: list[Entry], harvest: Harvest) -> list[Entry]:
    """Loads what names a property, and returns the entries that hold a value and name none."""
    unknown, parts = [], []
    for entry in entries:
        start = len(harvest.facts["properties"])
        if not _read(entry, harvest) and is_value(entry.value) and not _not_kept(entry):
            unknown.append(entry)
        parts += [(entry.part, row) for row in harvest.facts["properties"][start:]]
    _section_with_lost_heading([row for _, row in parts])
    _part_with_lost_caption(parts, harvest)
    return unknown


def _not_kept(entry: Entry) -> bool:
    context = f"{entry.parent if subordinate(entry.label) else ''} {words_of(entry.label)} {entry.header} {entry.value}"
    case_column = ":" in entry.header and re.search("[<≤>≥=]", entry.value)
    return entry.group == "panels" or bool(case_column) or bool(_NOT_KEPT.search(context.lower()))


def _read(entry: Entry, harvest: Harvest) -> bool:
    notes = footnotes(entry.table, entry.label, entry.value, entry.parent if subordinate(entry.label) else "")
    if classes := euroclasses(entry.value):
        for name, text in classes:
            harvest.add_property(name, entry.source, text=text, note=note(*notes))
        return True
    spec = _property_of(entry)
    if not spec:
        return False
    if NOT_ASSESSED.search(entry.value):
        values: Row | None = {"status": "not_assessed"}
    else:
        text = f"{entry.value} {' '.join(notes)}" if spec.name == "symmetry" else entry.value
        values = describe(spec.name, text) or _numbers(spec, entry, harvest) or _reference(spec, entry.value)
    if values:
        values["note"] = note(values.get("note"), *notes)
        for qualifiers in qualifiers_of(spec, entry):
            harvest.add_property(spec.name, entry.source, **(qualifiers | values))
            for text in notes if spec.mechanical else ():
                _special_case(spec, text.partition(": ")[2], entry.source, qualifiers, harvest)
    elif spec.name in ("adhesive", "board_grade", "air_permeability") and re.search(
        r"\d", re.sub(PLACE, "", entry.value)
    ):
        if not _POINTER.search(entry.value) and not re.fullmatch(r"EN (338|14081\S*|12114)", entry.value):
            harvest.hold(
                "unreadable_row", f"{spec.label} is held back: it is not understood.", _with_label(entry), spec.name
            )
        return True
    return bool(values) or bool(spec.bounds)


def _special_case(spec: Property, footnote: str, source: Row, qualifiers: Row, harvest: Harvest) -> None:
    """A footnote such as "0.7 N/mm² if the cross layers are narrow"."""
    quantity = parse_quantity(footnote)
    if quantity and re.match(CONDITION_WORD, quantity.rest):
        source = source | {"source_text": footnote.removesuffix(quantity.rest).strip()}
        values = quantity_values(spec, replace(quantity, rest=""), None, source, harvest)
        if not isinstance(values, str):
            case = {"condition": condition_text(quantity.rest.partition(". ")[0].rstrip("."))}
            harvest.add_property(spec.name, source, **(qualifiers | values | case))


def _property_of(entry: Entry) -> Property | None:
    quantity = parse_quantity(entry.value)
    inherited = f"{entry.parent} {words_of(entry.label) if not symbols_in(entry.label) else entry.label}"
    labels = [inherited, entry.label] if subordinate(entry.label) else [entry.label]
    if subordinate(entry.label) and (symbols_in(entry.label) or not BULLET.match(entry.label)):
        labels.reverse()
    if entry.several and not entry.header.count(":"):
        labels.insert(0, f"{labels[0]} {entry.header}")
    if quantity and symbols_in(quantity.symbol):
        labels.insert(0, quantity.symbol)
    if not subordinate(entry.label) and entry.parent and DIRECTION.match(entry.label):
        labels.append(inherited)
    spec = next((spec for label in labels if (spec := identify(label))), None)
    if (
        "floor" in elements_in(entry.label)
        and NOT_ASSESSED.search(entry.value)
        and not re.search("exc|ausgen|außer", entry.label)
    ):
        about = spec or identify(entry.parent)
        spec = PROPERTIES["reaction_to_fire_flooring"] if about and about.name == "reaction_to_fire" else spec
    if not spec and re.search(r"(?i)graded|sortier", entry.label):
        spec = PROPERTIES["board_grade"]
    if not spec or (_not_kept(entry) and (spec.topic in GEOMETRY or "concentrated" in entry.label)):
        return None
    return _dimension(spec, entry) if spec.topic in GEOMETRY else spec


def _dimension(spec: Property, entry: Entry) -> Property | None:
    """A bare "Thickness" is the panel's or the boards', by the part of the table that it stands in."""
    table = entry.table
    titles = " ".join([table.caption, table.lead[:90], *table.headings[:1], table.text[:200]])
    if (
        not (entry.group or _DIMENSION_TABLE.search(titles) or _OF_THE_PANEL.search(words_of(entry.label)))
        or ":" in entry.header
    ):
        return None
    if entry.several and not (elements_in(entry.header) or re.search(r"[≤≥–-]|to|bis|\bor\b", entry.value)):
        # One thickness for each column is a list of products, not a limit.
        return None
    boards = entry.group == "boards" or re.search(r"(?i)board|lamell|brett(?!sperr)", entry.header)
    if (
        boards
        and spec.topic == "panel"
        and spec.name != "layer_count"
        and not re.search("(?i)element|panel|platte", entry.label)
    ):
        return PROPERTIES.get(_BOARDS_OF.get(spec.name, ""))
    return spec


def _numbers(spec: Property, entry: Entry, harvest: Harvest) -> Row | None:
    text = re.sub(r"^[CT] ?\d\d: ?", "", entry.value)
    if not spec.bounds or not re.search(r"\d", without_references(re.sub(r"_\{.*?\}", "", unmarked(text)))):
        return None
    quantity = parse_quantity(text) if is_value(text) else None
    if spec.name == "gap_width" or (
        not quantity and (_POINTER.search(text) or spec.name in ("k_def", "service_classes"))
    ):
        return None
    unit = entry.unit or unit_in(unmarked(entry.table.caption))
    values = (
        quantity_values(spec, quantity, unit, entry.source, harvest) if quantity else "it is not a number or a range"
    )
    if isinstance(values, str):
        message = f"{spec.label} is held back: {values}."
        harvest.hold("unreadable_row", message, _with_label(entry), spec.name)
        return None
    one_sided = re.match(r"(max|min|höchst|mindest|größte|kleinste)", words_of(entry.label))
    if spec.span and one_sided and values["value_min"] == values["value_max"]:
        values["value_min" if one_sided[1] in ("max", "höchst", "größte") else "value_max"] = None
    return values


def quantity_values(spec: Property, quantity: Quantity, unit: str | None, source: Row, harvest: Harvest) -> Row | str:
    """The value columns of a `properties` row, or why the quantity cannot be this property's."""
    assert spec.bounds
    unit = quantity.units[-1] if quantity.units else unit
    known = conversion(unit) if unit else None
    rest = without_references(quantity.rest).strip("(), ")
    if spec.name == "lambda" and known and known[0] == "W/(m²·K)":
        harvest.warn("wrong_unit", "λ is printed with the unit W/(m²·K). It is loaded as W/(m·K).", source)
    elif spec.unit and not known:
        return "it has no unit"
    elif (known[0] if known else None) != spec.unit and (spec.unit or quantity.units):
        return f"its unit is {unit}, where {spec.unit or 'none'} belongs"
    if re.search(r"\d", rest) and not re.match(CONDITION_WORD, rest) and not classes_in(rest) and spec.unit != "%":
        return "more follows the value than a condition"
    values = in_unit(quantity, unit if spec.unit else None, spec.bounds)
    weight = re.match(r"kN ?/ ?m[3³]", unit or "")
    values = [round(value, 1) for value in values] if values and weight else values
    if not values:
        return "its decimal mark could be a thousands separator"
    if quantity.shape == "list" and not spec.span and not (spec.name == "mu" and len(values) == 2):
        return "there are several values, and nothing says when each holds"
    remarks = [quantity.remark, "Approximate" if quantity.estimated else None]
    remarks.append("Converted from a weight, with g = 9.80665 m/s²" if weight else None)
    return {
        "value_min": None if quantity.shape == "most" else min(values),
        "value_max": None if quantity.shape == "least" else max(values),
        "allowed": sorted(values) if quantity.shape == "list" and spec.span else None,
        "note": note(*remarks),
    }


def _with_label(entry: Entry) -> Row:
    return entry.source | {"source_text": printed(f"{entry.label} | {entry.value}")[:300]}


def _reference(spec: Property, text: str) -> Row | None:
    if not spec.mechanical:
        return None
    if standard := re.fullmatch(
        rf"(?i:see|acc\w*\.? to|as (?:given )?in|nach|gemäß|siehe)? ?({STANDARD})", unmarked(text)
    ):
        return {"status": "by_reference", "text": standard[1]} if standard[1].startswith("EN 338") else None
    # A table's number changes between issues, and the meaning does not.
    return (
        {"status": "by_reference", "text": "the lay-up's own value"}
        if spec.name == "f_v_k" and re.search(PLACE, text)
        else None
    )


def _section_with_lost_heading(rows: list[Row]) -> None:
    """What stands with the rolling shear, above a section for actions in plane, is for actions out of plane."""
    opening = list(takewhile(lambda row: row["action"] != "in_plane", rows))
    later = {row["property"] for row in rows if row["action"] == "in_plane"}
    unplaced = [row for row in opening if not row["action"] and PROPERTIES[row["property"]].mechanical]
    if any(row["property"] == "f_r_k" for row in opening) and any(row["property"] in later for row in unplaced):
        for row in unplaced:
            row["action"] = "perpendicular"


def _part_with_lost_caption(parts: list[tuple[int, Row]], harvest: Harvest) -> None:
    """A "continuation" that gives the same properties again is a new table, for a class that nothing names."""

    def key(row: Row) -> tuple[object, ...]:
        return row["property"], row["action"], row["strength_class"], row["condition"]

    for part in sorted({part for part, _ in parts if part}):
        earlier = Counter(key(row) for number, row in parts if number < part)
        rows = [row for number, row in parts if number == part]
        strengths = {row["value_min"] for row in rows if row["property"] == "f_m_k" and row["strength_class"]}
        if sum(key(row) in earlier for row in rows) < 4 or len(strengths) != 1:
            continue
        name = f"C{strengths.pop():g}"
        for row in rows:
            row["strength_class"], row["source_table"] = name, "untitled table"
            row["note"] = note("Strength class inferred from the bending strength", row["note"])
        message = (
            f"A table has lost its caption. Its class is inferred as {name}, which EN 338 names by bending strength."
        )
        harvest.warn("inferred_class", message, rows[0])


def hold_unknown(entry: Entry, harvest: Harvest) -> None:
    entry = replace(entry, label=f"{entry.parent} {entry.label}") if subordinate(entry.label) else entry
    harvest.hold("unknown_row", "A row with a value names no known property.", _with_label(entry), "properties")
