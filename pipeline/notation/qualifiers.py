"""When a value holds: for which action, which strength class and which special case."""

import re

from cltbase.model.conditions import CROSS_LAYER, MEMBER_WIDTH, write_condition
from cltbase.model.registry import Property
from cltbase.model.tables import Row
from cltbase.model.units import unit_in

from ..document import printed
from ..tables.labelled_value import Entry
from ..tables.stacks import subordinate
from .labels import action_in, classes_in, elements_in, identify, symbols_in
from .quantities import CONDITION_WORD, bounds_in, parse_quantity, unmarked, without_references

_CROSS_LAYER = r"(?i)(cross|transverse)[- ]layer|t_\{q\}|querlage"
_COMPARISONS = {
    "not exceeding|(?:not?|nicht) (?:thicker than|more than|dicker als)|up to|at most|bis(?: zu)?|höchstens": "≤",
    "(?:thicker|more|greater) than|above|over|exceeding|(?:dicker|mehr|größer) als|über": ">",
    "(?:thinner|less) than|below|(?:dünner|weniger) als|unter": "<",
}
_NO_CONDITION = re.compile(
    r"(?i)for the calculation|for calculation|für die (berechnung|bemessung)|with the (gross|net)"
)
_PLAIN_CASE = re.compile(r"(?i)in general|generally|otherwise|elsewhere|all other|allgemein|sonst|übrige|standard")
DIRECTION = re.compile(r"(?i)parallel|perpendicular|grain|faser|rolling|rollschub|layers|lagen|mean|charact|charakt")
_UNCONDITIONAL = ("gap_width", "parallel_layers", "width_to_thickness", "service_classes", "moisture")


def qualifiers_of(spec: Property, entry: Entry) -> list[Row]:
    """Action, strength class and condition: one set for each class that the value is given for."""
    table = entry.table
    quantity = parse_quantity(entry.value)
    rest = quantity.rest if quantity else entry.value[:5]
    parent = entry.parent if subordinate(entry.label) else ""
    action = None
    if spec.mechanical:
        stated = (action_in(text) for text in (entry.header, entry.label, parent) if ":" not in text)
        action = next((action for action in stated if action), entry.action) or spec.action
    classes: list[str] = []
    if spec.mechanical or spec.unit == "kg/m³":
        places = (
            rest,
            entry.header,
            entry.label,
            entry.section,
            table.lead if len(table.lead) < 160 else "",
            table.caption,
        )
        classes = next((found for text in places if (found := classes_in(text))), [])
        classes = classes if len(classes) < 2 or classes_in(f"{rest} {entry.header} {entry.label}") else []
    condition = _condition(spec, entry, rest) if spec.bounds and spec.name not in _UNCONDITIONAL else None
    return [{"action": action, "strength_class": name or None, "condition": condition} for name in classes or [""]]


def _condition(spec: Property, entry: Entry, rest: str) -> str | None:
    label, header = re.sub(r"^[-–—−•·▪\s]+", "", unmarked(entry.label)), unmarked(entry.header)
    stated = re.search(rf"(?:^|[,(] ?| )({CONDITION_WORD} [^()]*)", f"{label} ({rest.strip('(), ')})")
    candidates = []
    if (
        stated
        and not _NO_CONDITION.search(stated[1])
        and (
            re.search(r"[\d<>≤≥]", without_references(re.sub(r"_\{.*?\}", "", stated[1])))
            or elements_in(stated[1])
            or rest
            or subordinate(label)
        )
    ):
        candidates.append(stated[1])
    own_case = subordinate(entry.label) and not symbols_in(label) and identify(entry.parent) == spec
    if own_case and not identify(label) and not DIRECTION.search(label) and not action_in(label):
        candidates.append(label)
    if entry.several and (":" in header or not (action_in(header) or DIRECTION.search(header))):
        candidates.append(header or "unnamed column")
    cases = [text for text in candidates if not classes_in(text) and not _PLAIN_CASE.search(text)]
    return condition_text(cases[0]) if cases else None


def condition_text(text: str) -> str:
    """A condition in the spelling that the checks can decide, where there is one, and else as printed."""
    for words, sign in _COMPARISONS.items():
        text = re.sub(rf"(?i)(?:{words}) (?=\d)", f"{sign} ", text) if re.search(_CROSS_LAYER, text) else text
    bounds = bounds_in(text.rpartition(":")[2].strip(), unit_in(text.partition(":")[0]) or "")
    if bounds and re.search(_CROSS_LAYER, text):
        return write_condition(CROSS_LAYER, bounds)
    if bounds and re.search(r"(?i)member width|bauteilbreite", text):
        return write_condition(MEMBER_WIDTH, bounds)
    if (elements := elements_in(text)) and not re.search(r"\d", text):
        return " and ".join(f"{element}s" for element in elements)
    return re.sub(r",? (which|that) do(es)? not (include|have|contain)", " without", printed(text)).strip(" ,")
