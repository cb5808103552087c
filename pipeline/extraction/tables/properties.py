"""Dimensions and mechanical, fire and physical properties, from the entries of a table."""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import groupby

from cltbase.model.registry import Property
from cltbase.model.tables import Citation
from cltbase.model.units import unit_in

from ...document import printed
from ...notation.conditions import Case, condition_text
from ...notation.descriptions import counted, describe, euroclasses
from ...notation.formulas import parse_formula
from ...notation.labels import subordinate, words_of
from ...notation.notes import Footnote, footnotes, note
from ...notation.quantities import (
    CONDITION_WORD,
    NOT_ASSESSED,
    PLACE,
    STANDARD,
    has_digit,
    is_value,
    parse_quantity,
    unmarked,
    without_references,
    without_subscripts,
)
from ...notation.values import UNASSESSED, Declared, UnreadableValue, by_formula, by_reference, declared
from ...vocabulary import says, term, words
from ..harvest import Harvest, property_fact
from .labelled_value import Entry
from .lost_titles import with_lost_action, with_lost_class
from .property_names import not_kept, property_of
from .value_conditions import cases_of, for_each_species, not_understood

# "See Annex 3", "3.5 Level": the value is elsewhere in the document.
_POINTER = re.compile(rf"{PLACE}|^\d(\.\d+)+ [A-Z]|^{words('reference.see')} ")
# "according to EN 338"
_REFERENCE = re.compile(rf"{words('reference.according_to')}? ?({STANDARD})")
# Standards that say how a class is found, and name none.
_TEST_STANDARD = re.compile(r"EN (338|14081\S*|12114)")
# "C24: ", before a value
_LEADING_CLASS = re.compile(r"^[CT] ?\d\d: ?")
# Descriptions in which a number that was not understood may be the class.
_CLASSES = ("adhesive", "board_grade", "air_permeability")


def read_properties(entries: list[Entry], harvest: Harvest) -> list[Entry]:
    """Loads what names a property, and returns the entries that hold a value and name none."""
    entries = [part for entry in entries for part in for_each_species(entry)]
    facts = harvest.facts.properties
    start, unknown = len(facts), []
    parts: list[int] = []
    torn = _beside_an_unreadable_number(entries)
    for index, entry in enumerate(entries):
        if not _read(entry, index in torn, harvest) and is_value(entry.value) and not not_kept(entry):
            unknown.append(entry)
        parts += [entry.part] * (len(facts) - start - len(parts))
    facts[start:] = with_lost_class(with_lost_action(facts[start:]), parts, harvest)
    return unknown


def _beside_an_unreadable_number(entries: list[Entry]) -> set[int]:
    """The positions of values that share their label and their header with one that cannot be read.

    In "1.45" above "1.25 MPa", only the second has a unit, and that does not make it the value.
    """
    groups = (list(group) for _, group in groupby(range(len(entries)), lambda n: (entries[n].label, entries[n].header)))
    return {n for group in groups if group[1:] and any(_is_unreadable(entries[n]) for n in group) for n in group}


def _is_unreadable(entry: Entry) -> bool:
    try:
        if spec := property_of(entry):
            _value(spec, entry, [])
    except UnreadableValue:
        return is_value(entry.value)
    return False


def hold_unknown(entry: Entry, harvest: Harvest) -> None:
    source = _with_label(replace(entry, label=f"{entry.head} {entry.label}") if subordinate(entry.label) else entry)
    harvest.hold("unknown_row", "A row with a value names no known property.", source, "properties")


def _with_label(entry: Entry) -> Citation:
    return replace(entry.source, text=printed(f"{entry.label} | {entry.value}")[:300])


def _read(entry: Entry, torn: bool, harvest: Harvest) -> bool:
    """Whether the entry is dealt with: loaded, held back, or a pointer to its value."""
    notes = footnotes(entry.table, entry.label, entry.value, entry.head)
    if classes := euroclasses(entry.value):
        for name, text in classes:
            harvest.add_property(name, Declared(text=text, note=note(*notes)), entry.source)
        return True
    if not (spec := property_of(entry)):
        return False
    try:
        value = _value(spec, entry, notes)
        if torn:
            raise UnreadableValue("another number stands with it, and one of the two cannot be read")
    except UnreadableValue as reason:
        harvest.hold("unreadable_row", f"{spec.label} is held back: {reason}.", _with_label(entry), spec.name)
        return True
    if not value:
        return bool(spec.bounds) or _may_hold_a_class(spec, entry.value)
    value = replace(value, note=note(value.note, *notes))
    strange = not_understood(spec, entry) if value.status == "declared" else ()
    for case in cases_of(spec, entry):
        if strange:
            message = f"{spec.label} is held back: its row says “{' '.join(strange)}”, which may mean another value."
            harvest.hold_fact(property_fact(spec.name, value, _with_label(entry), case), "unclear_label", message)
            continue
        harvest.add_property(spec.name, value, entry.source, case)
        for footnote in notes if spec.mechanical else ():
            _read_special_case(spec, footnote.text, entry.source, case, harvest)
    return True


def _value(spec: Property, entry: Entry, notes: list[Footnote]) -> Declared | None:
    text = entry.value
    if NOT_ASSESSED.search(text):
        return UNASSESSED
    # A footnote may loosen the symmetry.
    described = " ".join([text, *(footnote.text for footnote in notes)]) if spec.name == "symmetry" else text
    value = describe(spec.name, described) or _numbers(spec, entry) or _reference(spec, text)
    if (
        not value
        and spec.name == "service_classes"
        and says(entry.label, "description.class")
        and not _POINTER.search(text)
    ):
        raise UnreadableValue("its classes are not understood")
    if not value and _may_hold_a_class(spec, text) and not (_POINTER.search(text) or _TEST_STANDARD.fullmatch(text)):
        raise UnreadableValue("it is not understood")
    return value


def _may_hold_a_class(spec: Property, text: str) -> bool:
    return spec.name in _CLASSES and has_digit(re.sub(PLACE, "", text))


def _numbers(spec: Property, entry: Entry) -> Declared | None:
    text = _LEADING_CLASS.sub("", entry.value)
    text = counted(text) if spec.name == "layer_count" else text
    unit = entry.unit or unit_in(unmarked(entry.table.caption))
    if spec.bounds and (formula := parse_formula(text)):
        return by_formula(spec, formula, unit)
    numeric = has_digit(without_references(without_subscripts(unmarked(text))))
    if not spec.bounds or not numeric or spec.name == "gap_width":
        return None
    if quantity := parse_quantity(text) if is_value(text) else None:
        value = declared(spec, quantity, unit)
        return _as_limit(value, words_of(entry.label)) if spec.span and value.least == value.most else value
    if _POINTER.search(text) or (spec.name == "k_def" and not re.search(r"\d[.,]\d", without_references(text))):
        return None
    raise UnreadableValue("it is not a number or a range")


def _as_limit(value: Declared, label: str) -> Declared:
    """ "Maximum width | 3 m" """
    if term("label.greatest").match(label):
        return replace(value, least=None)
    return replace(value, most=None) if term("label.least").match(label) else value


def _reference(spec: Property, text: str) -> Declared | None:
    if not spec.mechanical:
        return None
    if standard := _REFERENCE.fullmatch(unmarked(text)):
        return by_reference(standard[1]) if standard[1].startswith("EN 338") else None
    # A table's number changes between issues, and the meaning does not.
    return by_reference("the lay-up's own value") if spec.name == "f_v_k" and re.search(PLACE, text) else None


def _read_special_case(spec: Property, footnote: str, source: Citation, case: Case, harvest: Harvest) -> None:
    """A footnote such as "0.7 N/mm² if the cross layers are narrow". `settle` warns of one that is not read."""
    quantity = parse_quantity(footnote)
    if quantity and re.match(CONDITION_WORD, quantity.rest):
        source = replace(source, text=footnote.removesuffix(quantity.rest).strip())
        case = replace(case, condition=condition_text(quantity.rest.partition(". ")[0].rstrip(".")))
        with suppress(UnreadableValue):
            harvest.add_property(spec.name, declared(spec, replace(quantity, rest="")), source, case)
