"""How a row is named, cited and put into words, the same way everywhere."""

import re
from hashlib import sha256
from typing import Any

from .layup import Layup
from .registry import PROPERTIES
from .tables import TABLES, Row, source_of

ACTIONS = {"perpendicular": "out of plane", "in_plane": "in plane"}
_LABELS = {
    "layups": "Lay-up {key}",
    "shear_by_layer": "In-plane shear strength of a {key} mm layer",
    "charring_rates": "Charring rate, {kind}: {material}, {element} element, {scope}",
    "claddings": "Cladding {cladding} on a {element}, at {minutes} min",
    "sound_examples": "Sound example {key}",
    "sound_layers": "Sound example {example}, layer {position}",
    "spacings": "Distance {distance} of a {fastener}, {face} face",
    "fastener_limits": "Limit for a {fastener}, {face} face: {quantity}",
}
# How the value columns are named in words.
COLUMN_LABELS = {
    "layers_mm": "layers", "orientations": "orientations", "cover_direction": "covers along the", "f_v_k": "f_v,k",
    "board_widths_mm": "board widths", "open_ended": "open-ended", "d_start_global_mm": "global depth",
    "d_start_local_mm": "local depth", "d_100_mm": "d_100", "d_20_mm": "d_20", "rate_mm_min": "rate",
    "rate_after_fall_off_mm_min": "rate after fall-off", "clt_thickness_mm": "CLT", "r_w": "R_w", "c": "C",
    "c_tr": "C_tr", "l_n_w": "L_n,w", "c_i": "C_I", "thickness_mm": "thickness",
}  # fmt: skip


def show(value: Any) -> str:
    """A value without float noise: 12000, 0.65, 40-20-40."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{round(value, 6) + 0.0:.10g}"
    if isinstance(value, list | tuple):
        return "-".join(map(show, value))
    return str(value)


def layup_of(row: Row) -> Layup:
    return Layup(tuple(row["layers_mm"]), row["orientations"])


def key_of(table: str, row: Row) -> str:
    """The fact's identifying values, as in "f_r_k perpendicular" or "narrow screw a4c"."""
    if table == "layups" and not row.get("designation"):
        return str(layup_of(row))
    columns = TABLES[table].key
    if table == "sound_examples" and not row.get("code"):
        columns = ("element", "clt_thickness_mm", "description")
    return " ".join(show(row[name]) for name in columns if row.get(name) is not None)


def place(row: Row) -> str:
    """Where in its document a row stands: "Table 2, line 365"."""
    page, line = row.get("source_page"), row.get("source_line")
    parts = (row.get("source_table"), f"page {page}" if page else None, f"line {line}" if line else None)
    return ", ".join(part for part in parts if part)


def cite(row: Row) -> str:
    """The document and the place, with the mark of a correction."""
    if row.get("origin") == "imported":
        return f"imported from {place(row)}"
    reference = ", ".join(part for part in (row["document_id"], place(row)) if part)
    return f"{reference} (corrected: {row['correction']})" if row.get("correction") else reference


def property_label(row: Row) -> str:
    spec = PROPERTIES[row["property"]]
    return spec.label if row["action"] in (None, spec.action) else f"{spec.label}, {ACTIONS[row['action']]}"


def fact_label(table: str, row: Row) -> str:
    """A fact's key in words."""
    if table == "properties":
        return ", ".join(filter(None, (property_label(row), row["strength_class"], row["condition"])))
    words = {name: show(row[name]).replace("_", " ") for name in TABLES[table].key}
    label = _LABELS[table].format(**words, key=key_of(table, row))
    label = re.sub(r", any element| element|, global|, any face", "", label) if "{key}" not in _LABELS[table] else label
    return f"{label}, {row['condition']}" if row.get("condition") else label


def unit_of(table: str, row: Row) -> str | None:
    """The unit of `value_of`, where that is a bare number or range."""
    return row["unit"] if table == "properties" else {"shear_by_layer": "N/mm²", "charring_rates": "mm/min"}.get(table)


def property_value(row: Row) -> str:
    """A property's value without its unit: "57–360", "≤ 3500", "not assessed"."""
    low, high = row["value_min"], row["value_max"]
    if row["status"] == "not_assessed":
        return "not assessed"
    if row["status"] == "by_reference":
        return f"see {row['text']}"
    if row["allowed"]:
        return ", ".join(map(show, row["allowed"]))
    if low is None and high is None:
        return str(row["text"])
    if low is None or high is None:
        return f"≤ {show(high)}" if low is None else f"≥ {show(low)}"
    return show(low) if low == high else f"{show(low)}–{show(high)}"


def spacing_formula(row: Row) -> str:
    """A spacing as engineers write it: "(3 + 2|cos α|)d, at least 4d"."""
    named = ((row["base"], ""), (row["cos_factor"], "|cos α|"), (row["sin_factor"], "|sin α|"))
    terms = [f"{show(factor)}{name}" for factor, name in named if factor]
    formula = f"{terms[0]}d" if len(terms) == 1 and row["base"] else f"({' + '.join(terms)})d"
    return f"{formula}, at least {show(row['minimum'])}d" if row["minimum"] else formula


def value_of(table: str, row: Row) -> str:
    """What a row says, apart from its key."""
    if table == "properties":
        return property_value(row)
    if table == "spacings":
        return spacing_formula(row)
    if table == "fastener_limits":
        return "not permitted" if row["minimum"] is None else f"{show(row['minimum'])} {row['unit']}"
    names = [column.name for column in TABLES[table].columns if column.better is not None]
    if table == "layups":
        names = [name for name in names if name not in ("layers_mm", "orientations")]
    elif len(names) == 1:
        return show(row[names[0]])
    parts = [f"{COLUMN_LABELS.get(name, name)} {show(row[name])}" for name in names if row[name] is not None]
    return ", ".join([str(layup_of(row)), *parts] if table == "layups" else parts)


def finding(severity: str, kind: str, message: str, source: Row, could_hold: str | None = None) -> Row:
    """A row of `findings` at the place of `source`."""
    where = source_of(source)
    identity = f"{kind}|{message}|{where['source_page']}|{where['source_line']}|{where['source_text']}"
    row = {"severity": severity, "kind": kind, "message": message, "could_hold": could_hold, **where}
    row |= {"finding_id": sha256(identity.encode()).hexdigest()[:8], "document_id": source.get("document_id")}
    return TABLES["findings"].complete(row)
