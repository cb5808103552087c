"""What each column of a table holds: as the user named it, or else as its cells and its heading show."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from cltbase.model.errors import CltbaseError

from ..vocabulary import says
from . import cells
from .blocks import SheetColumn
from .headings import topics
from .layer_columns import (
    Stacks,
    direction_columns,
    families,
    headed_directions,
    in_order,
    is_count,
    is_total,
    layer_columns,
    mostly,
    stacks_of,
    stem,
)
from .results import LAYER_ROLES, ListColumn, Role, listing
from .sheet_marks import column_index

# "C", "B:F"
_LETTERS = re.compile(r"([A-Z]{1,2})(?::([A-Z]{1,2}))?")
# "C24", which differs between the layers as a direction does
_STRENGTH_CLASS = re.compile(r"[CDT] ?\d\d\b")
_FOR_ONE_COLUMN = (Role.DESIGNATION, Role.COVER, Role.THICKNESS, Role.COUNT, Role.MAKER)


@dataclass(frozen=True)
class Layout:
    """`roles` lacks the columns that are not understood. `named` are those whose role the user gave."""

    columns: list[SheetColumn]
    roles: dict[SheetColumn, Role]
    named: frozenset[SheetColumn]

    def of(self, *roles: Role) -> list[SheetColumn]:
        return in_order([column for column in self.columns if self.roles.get(column) in roles])

    @property
    def free(self) -> list[SheetColumn]:
        return [column for column in self.columns if column not in self.roles]

    def give(self, role: Role, columns: Sequence[SheetColumn]) -> None:
        """A role that the user gave to some columns is not given to others."""
        if not self.of(role):
            self.roles.update(dict.fromkeys(columns, role))

    def described(self) -> list[ListColumn]:
        return [
            ListColumn(column.letter, str(column.heading), self.roles.get(column, Role.UNUSED), "".join(examples[:1]))
            for column in self.columns
            if (examples := column.values) or column in self.roles
        ]


def columns_called(name: str, columns: Sequence[SheetColumn]) -> list[SheetColumn]:
    """By their heading, or else by a letter or a range of letters."""
    wanted = " ".join(name.split()).casefold()
    if headed := [c for c in columns if wanted in (str(c.heading).casefold(), c.heading.own.casefold()) and wanted]:
        return headed
    letters = _LETTERS.fullmatch(name.strip().upper())
    return list(columns[column_index(letters[1]) : column_index(letters[2] or letters[1]) + 1]) if letters else []


def named_layout(columns: list[SheetColumn], names: Mapping[str, Role]) -> Layout:
    roles = {column: role for name, role in names.items() for column in columns_called(name, columns)}
    return Layout(columns, roles, frozenset(roles))


def complete(layout: Layout) -> None:
    """Gives the other columns their roles. Raises where a lay-up could come out as another panel."""
    for role in _FOR_ONE_COLUMN:
        if len(layout.of(role)) > 1:
            raise CltbaseError(f"columns {listing(layout.of(role))} are each named as {role}, and only one can be.")
    assign_roles(layout)
    _direct_by_headings(layout)
    if doubtful := _could_hold_directions(layout, stacks_of(layout.of(*LAYER_ROLES))):
        subject = f"columns {listing(doubtful)} are" if len(doubtful) > 1 else f"column {doubtful[0]} is"
        raise CltbaseError(f"{subject} not used, but could hold the directions of the layers.")


def assign_roles(layout: Layout) -> None:
    """For a user's list and for an assessment's table alike. Raises if no columns are clearly the layers."""
    layout.give(Role.ORIENTATIONS, direction_columns(layout.free))
    if not layout.of(*LAYER_ROLES):
        layout.give(Role.LAYERS, layer_columns(layout.free, layout.of(Role.ORIENTATIONS), layout.columns))
    stacks = stacks_of(layout.of(*LAYER_ROLES))
    layout.give(Role.THICKNESS, _total(layout.free, stacks))
    layout.give(Role.COUNT, _count(layout.free, stacks))
    covers = [column for column in layout.free if column.says("cover", "orientations")]
    layout.give(Role.COVER, [column for column in covers if mostly(column, cells.direction)][:1])
    layout.give(Role.MAKER, [column for column in layout.free if column.says("maker") and column.values][:1])
    layout.give(Role.DESIGNATION, _designation(layout.free))


def _direct_by_headings(layout: Layout) -> None:
    plain, directed = layout.of(Role.LAYERS), layout.of(Role.ALONG, Role.ACROSS)
    if plain and directed:
        raise CltbaseError(f"columns {listing(plain)} have no direction, while the other layers have one.")
    if plain and (directions := headed_directions(plain, layout.named.issuperset(plain))):
        for column, direction in zip(plain, directions, strict=True):
            layout.roles[column] = Role.ALONG if direction == "L" else Role.ACROSS


def _total(columns: list[SheetColumn], stacks: Stacks) -> list[SheetColumn]:
    """A column that is headed as the total counts even where the sums differ, so that those rows are left out."""
    numeric = [column for column in columns if mostly(column, cells.number) and not column.says("other")]
    headed = [c for c in numeric if c.says("thickness") and (c.says("total") or not c.says("layers", "cover"))]
    agreeing = [column for column in headed + numeric if is_total(column, stacks)]
    return ([column for column in agreeing if column in headed or not column.says("designation")] or headed)[:1]


def _count(columns: list[SheetColumn], stacks: Stacks) -> list[SheetColumn]:
    def is_headed(column: SheetColumn) -> bool:
        said = column.heading.topics
        only_layers = said == {"layers"} and len(column.heading.parts) == 1
        return (only_layers or said >= {"layers", "count"}) and not column.heading.direction

    numeric = [column for column in columns if mostly(column, cells.number) and not column.says("other")]
    agreeing = [column for column in numeric if is_count(column, stacks) and not column.says("designation")]
    return (agreeing or list(filter(is_headed, numeric)))[:1]


def _designation(columns: list[SheetColumn]) -> list[SheetColumn]:
    """The named column that tells most rows apart; else the first one of text."""
    possible = [column for column in columns if column.values and not column.says("other")]
    if headed := [column for column in possible if column.says("designation") and not _directions_only(column)]:
        return [max(headed, key=lambda column: len(set(column.values)))]
    texts = [column for column in possible if not mostly(column, cells.number) and not _directions_only(column)]
    texts = [column for column in texts if not column.says("orientations")]
    return [column for column in texts if 2 * len(set(column.values)) > len(column.values)][:1]


def _directions_only(column: SheetColumn) -> bool:
    """One panel may be called C, and another L."""
    repeats = len(set(column.values)) < len(column.values) or not column.says("designation")
    return repeats and (mostly(column, cells.direction) or mostly(column, cells.pattern))


def _could_hold_directions(layout: Layout, stacks: Stacks) -> list[SheetColumn]:
    unused = [column for column in layout.free if column.values]
    unknown_ones = [column for column in unused if not column.says("other") or column.says("orientations")]
    found = {column for column in unknown_ones if "orientations" in topics(column.heading.own)}
    found |= {column for column in unknown_ones if any(map(cells.pattern, column.values))}
    found |= {column for column in unknown_ones if mostly(column, cells.direction) and set(column.values) != {"0"}}
    # Three layers can only alternate.
    if not layout.of(Role.ORIENTATIONS, Role.ALONG, Role.ACROSS) and any(len(stack) > 3 for stack in stacks):
        found |= {column for column in unknown_ones if _has_a_code_a_layer(column, stacks)}
        coded = families(filter(_holds_codes, unknown_ones), stem)
        found |= {column for family in coded if _differ_by_layer(family) for column in family}
        found |= set(filter(_speaks_of_directions, unused))
    return [column for column in unused if column in found]


def _speaks_of_directions(column: SheetColumn) -> bool:
    """A remark such as "double covers", or a heading such as "Cross layers"."""
    texts = {column.heading.own, *column.values}
    of_layers = column.heading.direction and column.says("layers") and not column.says("other")
    return bool(of_layers) or any(says(text, "layup_list.direction.hint") for text in texts)


def _has_a_code_a_layer(column: SheetColumn, stacks: Stacks) -> bool:
    """As "1-2-1" or "AABAA"."""
    pairs = zip(column.cells, stacks, strict=True)
    rows = [(cells.tokens(cell), stack) for cell, stack in pairs if cell and len(stack) > 3]
    return 2 * sum(len(codes) == len(stack) and _are_codes(codes) for codes, stack in rows) > len(rows)


def _are_codes(texts: list[str]) -> bool:
    return 1 < len(set(texts)) <= 3 and not any(map(_STRENGTH_CLASS.search, texts))


def _holds_codes(column: SheetColumn) -> bool:
    """A few words, digits or angles, in degrees or in radians."""
    kinds = set(column.values)
    amounts = [cells.number(kind.strip("-°")) or 0 for kind in kinds]
    plausible = all(amount < 4 or amount % 15 == 0 for amount in amounts)
    return len(kinds) <= 4 and plausible and not any(map(_STRENGTH_CLASS.search, kinds))


def _differ_by_layer(family: list[SheetColumn]) -> bool:
    kinds = [set(column.values) for column in family]
    return 1 < len(set.union(*kinds)) < sum(map(len, kinds))
