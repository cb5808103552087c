"""When an entry's value holds, by its label, its header and the headings above it."""

import re
from dataclasses import replace

from cltbase.model.conditions import with_species
from cltbase.model.registry import PROPERTIES, Property

from ...notation.conditions import Case, condition_text
from ...notation.descriptions import describe
from ...notation.formulas import parse_formula
from ...notation.labels import (
    action_in,
    bare,
    classes_in,
    elements_in,
    identify,
    is_about_species,
    species_in,
    subordinate,
    symbols_in,
)
from ...notation.left_over import left_over
from ...notation.quantities import (
    CONDITION_WORD,
    bounds_in,
    has_digit,
    parse_quantity,
    unmarked,
    without_references,
    without_subscripts,
)
from ...vocabulary import named, says, term
from .labelled_value import Entry
from .property_names import whole_label

# Limits whose cases are not kept apart.
_UNCONDITIONAL = ("gap_width", "parallel_layers", "width_to_thickness", "service_classes", "moisture")
# Limits whose rows describe where they apply, and of which the loosest counts.
_FREELY_WORDED = ("gap_width", "parallel_layers", "width_to_thickness")
# "1.7 MPa (pine); 1.1 MPa (spruce, fir)", "pine: 1.7 MPa, spruce: 1.1 MPa"
_BETWEEN_VALUES = re.compile(r"; | / |(?:(?<=[\d²)])|(?<=Pa)), |(?<=\)) (?=\d)")
_SPECIES_FIRST = re.compile(r"^([^\d:]+?):? (\d.*)")
# "Rolling shear strength, for cross layers up to 45 mm"
_STATED = re.compile(rf"(?:^|[,(] ?| )({CONDITION_WORD} [^()]*)")


def for_each_species(entry: Entry) -> list[Entry]:
    """A cell that gives a value for each of several species, as an entry for each."""
    parts = _BETWEEN_VALUES.split(unmarked(entry.value))
    if not all(has_digit(part) and species_in(part) for part in parts):
        return [entry]
    return [replace(entry, value=_SPECIES_FIRST.sub(r"\2 (\1)", part)) for part in parts]


def cases_of(spec: Property, entry: Entry) -> list[Case]:
    """One for each strength class that the value is given for."""
    rest = _after_value(entry)
    action = _action(entry) or spec.action if spec.mechanical else None
    classes = _classes(entry, rest or entry.value[:5]) if spec.mechanical or spec.unit == "kg/m³" else []
    condition = None
    if spec.bounds and spec.name not in _UNCONDITIONAL:
        printed_case = _case(spec, entry)
        condition = with_species(_species(entry), condition_text(printed_case) if printed_case else None)
    return [Case(action, name, condition) for name in classes] or [Case(action, None, condition)]


def not_understood(spec: Property, entry: Entry) -> tuple[str, ...]:
    """The words around a value that are neither its property's name nor a case, and so could make it another."""
    if not spec.bounds:
        return ()
    if spec.name in _FREELY_WORDED:
        is_its_own = identify(entry.label) or says(entry.label, "label.board_or_layer") or has_digit(entry.label)
        return () if is_its_own else left_over(entry.label, spec)
    has_own_notation = spec.name == "layer_count" or describe(spec.name, entry.value)
    text = whole_label(entry) if has_own_notation else f"{whole_label(entry)} ({_after_value(entry)})"
    case = spec.name not in _UNCONDITIONAL and _case(spec, entry)
    words = left_over(text.replace(case, " ") if case else text, spec)
    if words and symbols_in(entry.value) and term("word.and").search(entry.label):
        words = _without_other_half(words, text, spec)
    if not symbols_in(f"{text} {entry.value}"):
        words += _other_level(spec, entry.header) + _other_level(spec, entry.head)
    return tuple(word for word in dict.fromkeys(words) if not (is_about_species(word) and _species(entry)))


def _without_other_half(words: tuple[str, ...], label: str, spec: Property) -> tuple[str, ...]:
    """A label may name two properties, as "Tension and compression" does. The symbol says which the value is."""
    others = (other for other in PROPERTIES.values() if other.mechanical and other.topic == spec.topic)
    return min(
        (tuple(word for word in words if word in left_over(label, other)) for other in others), key=len, default=words
    )


def _other_level(spec: Property, title: str) -> tuple[str, ...]:
    """The words that put a strength under "Mean value", or a stiffness under "5 % fractile"."""
    own = {"strength": "characteristic", "stiffness": "mean"}.get(spec.topic)
    levels = named(title, "level") if own else []
    found = (term(f"level.{level}").search(title) for level in levels if own not in levels)
    return tuple(words[0] for words in found if words and left_over(words[0], spec))


def _after_value(entry: Entry) -> str:
    """The words in the value's own cell, other than a formula's legend."""
    if formula := parse_formula(entry.value):
        return "" if says(formula.rest, "label.thickness") and not bounds_in(formula.rest) else formula.rest
    quantity = parse_quantity(entry.value)
    return quantity.words if quantity else ""


def _species(entry: Entry) -> list[str]:
    texts = (_after_value(entry), entry.label, entry.header, entry.head, entry.species)
    return next(filter(None, map(species_in, texts)), [])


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


def _case(spec: Property, entry: Entry) -> str | None:
    """The words that say when the value holds, other than for a class or a species."""
    for text in (_stated(entry, _after_value(entry)), _by_label(spec, entry), _by_column(entry)):
        if text is None or classes_in(text) or says(text, "condition.plain_case"):
            continue
        if not species_in(text) or _is_a_case(text):
            return text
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
    """A label that names a case: one with a bound or an element, under the property's own label or after its name."""
    label = bare(entry.label)
    own_name, _, tail = label.rpartition(", ")
    if identify(own_name) == spec and _is_a_case(tail) and not symbols_in(tail):
        return tail
    if not _is_a_case(label):
        return None
    if identify(entry.head) != spec or symbols_in(label) or identify(label) == spec:
        return None
    return label


def _is_a_case(text: str) -> bool:
    compares = says(text, "condition.cross_layer") and has_digit(text)
    return bool(bounds_in(text) or elements_in(text) or compares or says(text, "condition.making"))


def _by_column(entry: Entry) -> str | None:
    header = unmarked(entry.header)
    if entry.several and (entry.in_row_of_a_case or not _names_a_variant(header)):
        return header or "unnamed column"
    return None


def _names_a_variant(text: str) -> bool:
    return says(text, "label.variant") or action_in(text) is not None
