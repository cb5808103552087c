"""How a fact is named, cited and put into words, the same way everywhere."""

import math
import re
from hashlib import sha256
from typing import Any

from .records import (
    TABLES,
    Assessment,
    Cited,
    Fact,
    FastenerLimit,
    Finding,
    LayupFact,
    PropertyFact,
    Rule,
    SoundExample,
    Spacing,
)
from .registry import PROPERTIES
from .rules import RULES
from .tables import Citation

ACTIONS = {"perpendicular": "out of plane", "in_plane": "in plane"}
CHARRING_KINDS = {
    "first_layer": "first layer", "after_fall_off": "after fall-off", "one_dimensional": "one-dimensional",
    "notional": "notional", "unspecified": "not specified",
}  # fmt: skip
MATERIALS = {
    "boards": "boards", "plywood": "plywood", "lvl": "LVL", "osb": "OSB", "solid_wood_panel": "solid wood panel",
}  # fmt: skip
DISTANCE_WORDS = {
    "a1": "spacing along", "a2": "spacing across", "a3t": "loaded end", "a3c": "unloaded end", "a4t": "loaded edge",
    "a4c": "unloaded edge",
}  # fmt: skip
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
# The parts of a label that only name the usual case: "any element", "global"
_GOES_WITHOUT_SAYING = re.compile(r", any element| element|, global|, any face")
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
    if isinstance(value, float):
        return f"{round(value, 6) + 0.0:.10g}"
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | tuple):
        return ("; " if value and isinstance(value[0], str) else "-").join(map(show, value))
    return str(value)


def key_of(fact: Fact) -> str:
    """The fact's identifying values, as in "f_r_k perpendicular" or "narrow screw a4c"."""
    if isinstance(fact, LayupFact) and not fact.designation:
        return str(fact.layup)
    unnamed = isinstance(fact, SoundExample) and not fact.code
    values = (getattr(fact, name) for name in (("element", "clt_thickness_mm", "description") if unnamed else fact.KEY))
    return " ".join(show(value) for value in values if value is not None)


def subject_of(fact: Fact) -> str:
    """What a finding that holds this fact back could hold: its property, or else its table."""
    return fact.property if isinstance(fact, PropertyFact) else fact.TABLE


def is_imported(fact: Fact | Cited) -> bool:
    return isinstance(fact, LayupFact | SoundExample) and fact.origin == "imported"


def place(source: Citation) -> str:
    """Where in its document something stands: "Table 2, line 365"."""
    parts = (source.table, source.page and f"page {source.page}", source.line and f"line {source.line}")
    return ", ".join(part for part in parts if part)


def cite(fact: Fact | Cited) -> str:
    """The document and the place, with the marks of an entry and a correction."""
    if isinstance(fact, SoundExample) and is_imported(fact):
        return f"the user's own: {fact.report} ({place(fact.source)})"
    if is_imported(fact):
        return f"imported from {place(fact.source)}"
    reference = ", ".join(part for part in (fact.document_id, place(fact.source)) if part)
    if isinstance(fact, Fact) and fact.entered:
        reference += f" (entered, {fact.entered})"
    if isinstance(fact, Fact) and fact.correction:
        reference += f" (corrected: {fact.correction})"
    return reference


def marks_of(fact: Fact) -> str:
    """What follows a value that no reader gave."""
    return " (entered)" * bool(fact.entered) + " (corrected)" * bool(fact.correction)


def property_label(name: str, action: str | None) -> str:
    spec = PROPERTIES[name]
    return spec.label if action is None or action == spec.action else f"{spec.label}, {ACTIONS[action]}"


def fact_label(fact: Fact) -> str:
    """A fact's key in words."""
    if isinstance(fact, PropertyFact):
        parts = (property_label(fact.property, fact.action), fact.strength_class, fact.condition)
        return ", ".join(filter(None, parts))
    if isinstance(fact, Rule):
        parts = (RULES[fact.rule].label, fact.fasteners, fact.face and f"{fact.face} face")
        return ", ".join(filter(None, parts))
    form, words = _LABELS[fact.TABLE], {name: show(getattr(fact, name)).replace("_", " ") for name in fact.KEY}
    label = form.format(**words, key=key_of(fact))
    label = label if "{key}" in form else _GOES_WITHOUT_SAYING.sub("", label)
    condition = getattr(fact, "condition", None)
    return f"{label}, {condition}" if condition else label


def unit_of(fact: Fact) -> str | None:
    """The unit of `value_of`, where that is a bare number or range."""
    if isinstance(fact, PropertyFact):
        return fact.unit
    return {"shear_by_layer": "N/mm²", "charring_rates": "mm/min"}.get(fact.TABLE)


def property_value(fact: PropertyFact) -> str:
    """A property's value without its unit: "57–360", "≤ 3500", "not assessed"."""
    low, high = fact.value_min, fact.value_max
    if fact.status == "not_assessed":
        return "not assessed"
    if fact.status == "by_reference":
        return f"see {fact.text}"
    if fact.allowed:
        return ", ".join(map(show, fact.allowed))
    if fact.formula or (low is None and high is None):
        return str(fact.text)
    if low is None or high is None:
        return f"≤ {show(high)}" if low is None else f"≥ {show(low)}"
    return show(low) if low == high else f"{show(low)}–{show(high)}"


def spacing_formula(spacing: Spacing) -> str:
    """A spacing as engineers write it: "(3 + 2|cos α|)d, at least 4d"."""
    named = ((spacing.base, ""), (spacing.cos_factor, "|cos α|"), (spacing.sin_factor, "|sin α|"))
    terms = [f"{show(factor)}{name}" for factor, name in named if factor]
    formula = f"{terms[0]}d" if len(terms) == 1 and spacing.base else f"({' + '.join(terms)})d"
    return f"{formula}, at least {show(spacing.minimum)}d" if spacing.minimum else formula


def value_of(fact: Fact) -> str:
    """What a fact says, apart from its key."""
    if isinstance(fact, PropertyFact):
        return property_value(fact)
    if isinstance(fact, Spacing):
        return spacing_formula(fact)
    if isinstance(fact, Rule):
        return fact.wording
    if isinstance(fact, FastenerLimit):
        return "not permitted" if fact.minimum is None else f"{show(fact.minimum)} {fact.unit}"
    values = {c.name: getattr(fact, c.name) for c in TABLES[fact.TABLE].columns if c.better is not None}
    if len(values) == 1:
        return show(*values.values())
    parts = []
    if isinstance(fact, LayupFact):
        parts.append(str(fact.layup))
        del values["layers_mm"], values["orientations"]
    parts += [f"{COLUMN_LABELS.get(name, name)} {show(value)}" for name, value in values.items() if value is not None]
    return ", ".join(parts)


def finding(
    severity: str, kind: str, message: str, at: Citation | Fact | Assessment, could_hold: str | None = None
) -> Finding:
    """A finding at a place, at the place of a fact, or about a whole document."""
    source = at if isinstance(at, Citation) else at.source if isinstance(at, Fact) else Citation()
    identity = f"{kind}|{message}|{source.page}|{source.line}|{source.text}"
    return Finding(
        document_id="" if isinstance(at, Citation) else at.document_id,
        finding_id=sha256(identity.encode()).hexdigest()[:8],
        severity=severity,
        kind=kind,
        message=message,
        could_hold=could_hold,
        source=source,
    )


def spacing_factor(row: Spacing, angle_degrees: float) -> float:
    cos, sin = (abs(function(math.radians(angle_degrees))) for function in (math.cos, math.sin))
    return max(row.minimum, row.base + row.cos_factor * cos + row.sin_factor * sin)
