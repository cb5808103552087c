"""Which property an entry gives, by its label and by what stands around it."""

import re

from cltbase.model.registry import PROPERTIES, Property

from ...document import BULLET
from ...notation.labels import GEOMETRY, bare, elements_in, identify, subordinate, symbols_in, words_of
from ...notation.quantities import NOT_ASSESSED, parse_quantity, unmarked
from ...vocabulary import says, term
from .labelled_value import UNKNOWN, Entry

_OF_BOARDS = {"thickness": "board_thickness", "width": "board_width"}


def property_of(entry: Entry) -> Property | None:
    spec = next(filter(None, map(identify, _spellings(entry))), None)
    if _leaves_flooring_unassessed(entry, spec):
        return PROPERTIES["reaction_to_fire_flooring"]
    if not spec and says(entry.label, "label.graded"):
        spec = PROPERTIES["board_grade"]
    if not spec or says(entry.label, "label.concentrated_load"):
        return None
    if spec.topic not in GEOMETRY:
        return spec
    return _dimension(spec, entry) if _limits_the_product(entry) else None


def not_kept(entry: Entry) -> bool:
    """Whether the entry is known to be something that the warehouse has no property for."""
    states_the_case = entry.in_row_of_a_case and re.search("[<≤>≥=]", entry.value)
    context = f"{entry.head} {words_of(entry.label)} {entry.header} {entry.value}"
    return entry.group == "other_panels" or bool(states_the_case) or says(context, "label.not_kept")


def whole_label(entry: Entry) -> str:
    """The label, with the heading above it if that has a part in naming the quantity."""
    needs_parent = says(entry.parent, "label.quantity") or not identify(entry.label)
    return f"{unmarked(entry.parent)} {bare(entry.label)}" if _may_inherit(entry) and needs_parent else entry.label


def _may_inherit(entry: Entry) -> bool:
    """Whether the label reads on from the one above. It does not if each names a quantity of its own."""
    label = entry.label
    reads_on = subordinate(label) or (term("label.variant").match(label) and not identify(label))
    return bool(reads_on) and not (says(words_of(label), "label.quantity") and says(entry.parent, "label.quantity"))


def _spellings(entry: Entry) -> list[str]:
    """The texts that may name the property, the most telling first."""
    label, has_symbol = entry.label, bool(symbols_in(entry.label))
    inherited = f"{entry.parent} {label if has_symbol else words_of(label)}"
    if not _may_inherit(entry):
        texts = [label]
    else:
        texts = [inherited, label] if BULLET.match(label) and not has_symbol else [label, inherited]
    if entry.several and not entry.in_row_of_a_case:
        texts.insert(0, f"{texts[0]} {entry.header}")
    quantity = parse_quantity(entry.value)
    return [quantity.symbol, *texts] if quantity and symbols_in(quantity.symbol) else texts


def _leaves_flooring_unassessed(entry: Entry, spec: Property | None) -> bool:
    """Without a class such as D_fl, only the label tells the reaction of floorings from the general one."""
    about_floors = "floor" in elements_in(entry.label) and not says(entry.label, "label.except")
    about_reaction = (spec or identify(entry.parent)) is PROPERTIES["reaction_to_fire"]
    return about_floors and about_reaction and NOT_ASSESSED.search(entry.value) is not None


def _limits_the_product(entry: Entry) -> bool:
    """A thickness or a width may as well be that of an example, a fastener or a cladding."""
    if not_kept(entry) or entry.in_row_of_a_case or _is_one_of_a_list(entry):
        return False
    table = entry.table
    titles = " ".join([table.caption, table.lead[:90], *table.headings[:1], table.text[:200]])
    return (
        bool(entry.group) or says(titles, "table.dimensions") or says(words_of(entry.label), "label.panel_or_its_part")
    )


def _is_one_of_a_list(entry: Entry) -> bool:
    """One thickness for each column is a list of products, not a limit."""
    limit = re.search("[≤≥–-]", entry.value) or says(entry.value, "table.range_or_choice")
    return entry.several and not limit and not elements_in(entry.header)


def _dimension(spec: Property, entry: Entry) -> Property | None:
    """A bare "Thickness" is the panel's or the boards', by the part of the table that it stands in."""
    among_boards = entry.group == "boards" or says(entry.header, "label.board")
    bare_size = spec.topic == "panel" and spec.name != "layer_count" and not says(entry.label, "label.panel")
    if bare_size and entry.group == UNKNOWN and not among_boards:
        return None
    return PROPERTIES.get(_OF_BOARDS.get(spec.name, "")) if among_boards and bare_size else spec
