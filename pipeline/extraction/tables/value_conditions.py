"""When an entry's value holds, by its label, its header and the headings above it."""

import re

from cltbase.model.registry import Property

from ...notation.conditions import Case, condition_text
from ...notation.labels import action_in, bare, classes_in, elements_in, identify, subordinate, symbols_in
from ...notation.quantities import CONDITION_WORD, parse_quantity, unmarked, without_references, without_subscripts
from ...vocabulary import says
from .labelled_value import Entry

# Limits whose cases are not kept apart.
_UNCONDITIONAL = ("gap_width", "parallel_layers", "width_to_thickness", "service_classes", "moisture")
# "Rolling shear strength, for cross layers up to 45 mm"
_STATED = re.compile(rf"(?:^|[,(] ?| )({CONDITION_WORD} [^()]*)")


def cases_of(spec: Property, entry: Entry) -> list[Case]:
    """One for each strength class that the value is given for."""
    quantity = parse_quantity(entry.value)
    rest = quantity.rest if quantity else entry.value[:5]
    action = _action(entry) or spec.action if spec.mechanical else None
    classes = _classes(entry, rest) if spec.mechanical or spec.unit == "kg/m³" else []
    condition = _condition(spec, entry, rest) if spec.bounds and spec.name not in _UNCONDITIONAL else None
    return [Case(action, name, condition) for name in classes] or [Case(action, None, condition)]


def _action(entry: Entry) -> str | None:
    stated = (action_in(text) for text in (entry.header, entry.label, entry.head) if ":" not in text)
    return next(filter(None, stated), entry.action)


def _classes(entry: Entry, rest: str) -> list[str]:
    """A title that names several classes does not say which of them a value is for."""
    if own := next(filter(None, map(classes_in, (rest, entry.header, entry.label))), None):
        return own
    table = entry.table
    titles = (entry.section, table.lead if len(table.lead) < 160 else "", table.caption)
    classes = next((found for title in titles if (found := classes_in(title))), [])
    return classes if len(classes) == 1 else []


def _condition(spec: Property, entry: Entry, rest: str) -> str | None:
    for text in (_stated(entry, rest), _by_label(spec, entry), _by_column(entry)):
        if text is not None and not classes_in(text) and not says(text, "condition.plain_case"):
            return condition_text(text)
    return None


def _stated(entry: Entry, rest: str) -> str | None:
    """ "if …" or "for …", in the label or after the value."""
    label = bare(entry.label)
    stated = _STATED.search(f"{label} ({rest.strip('(), ')})")
    if not stated or says(stated[1], "condition.use_of_value"):
        return None
    bounded = re.search(r"[\d<>≤≥]", without_references(without_subscripts(stated[1])))
    return stated[1] if bounded or elements_in(stated[1]) or rest or subordinate(label) else None


def _by_label(spec: Property, entry: Entry) -> str | None:
    """A label under the property's own, which says neither a property nor a direction."""
    label = bare(entry.label)
    if identify(entry.head) != spec or symbols_in(label) or identify(label) or _names_a_variant(label):
        return None
    return label


def _by_column(entry: Entry) -> str | None:
    header = unmarked(entry.header)
    if entry.several and (entry.in_row_of_a_case or not _names_a_variant(header)):
        return header or "unnamed column"
    return None


def _names_a_variant(text: str) -> bool:
    return says(text, "label.variant") or action_in(text) is not None
