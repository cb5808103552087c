"""Finding the columns that hold the layers and their directions, by their cells as much as by their headings."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import pairwise, product

from cltbase.model.errors import CltbaseError

from . import cells
from .blocks import SheetColumn
from .headings import topics
from .results import listing

# Makers round each layer, so a sum may miss the nominal thickness by this much.
ROUNDING_MM = 1.0
# A total, a count and a weight may stand right beside the layers.
_MOST_TRIMMED = 3
# The boards of each row, in mm.
Stacks = list[list[float]]


class NoLayers(CltbaseError):
    """A table has no columns that are certain to be the layers."""


def mostly(column: SheetColumn, test: Callable[[str], object]) -> bool:
    """A few faulty rows do not change what a column is."""
    values = column.values
    return 2 * sum(bool(test(value)) for value in values) > len(values)


def families(columns: Iterable[SheetColumn], key: Callable[[SheetColumn], Hashable]) -> list[list[SheetColumn]]:
    """Groups of three or more."""
    groups = defaultdict(list)
    for column in columns:
        groups[key(column)].append(column)
    return [group for group in groups.values() if len(group) > 2]


def stem(column: SheetColumn) -> tuple[str, ...]:
    return column.heading.stem


def in_order(columns: Sequence[SheetColumn]) -> list[SheetColumn]:
    """By their numbers where each has its own, as "t1, t10, t2" needs."""
    ordinals = {column.heading.ordinal for column in columns}
    numbered = None not in ordinals and len(ordinals) == len(columns)
    return sorted(columns, key=lambda column: (column.heading.ordinal or 0) if numbered else column.index)


def in_mm(values: Sequence[float], column: SheetColumn) -> list[float]:
    """Without a unit in the heading, values below 1 are metres."""
    factor = column.heading.mm_per_unit or (1000 if max(values, default=1) < 1 else 1)
    return [round(value * factor, 4) for value in values]


def stacks_of(columns: Sequence[SheetColumn]) -> Stacks:
    def boards(column: SheetColumn, cell: str) -> list[float]:
        if found := cells.layer(cell):
            return in_mm([board for board in found.boards if board], column)
        return in_mm([float(text.replace(",", ".")) for text in cells.numbers(cell)], column)

    rows = zip(*(column.cells for column in columns), strict=True)
    return [[t for column, cell in zip(columns, row, strict=True) for t in boards(column, cell)] for row in rows]


def _agrees(column: SheetColumn, stacks: Stacks, test: Callable[[str, list[float]], bool]) -> bool:
    verdicts = [test(cell, stack) for cell, stack in zip(column.cells, stacks, strict=True) if cell and stack]
    return 2 * sum(verdicts) > len(verdicts)


def is_total(column: SheetColumn, stacks: Stacks) -> bool:
    def test(cell: str, stack: list[float]) -> bool:
        return abs(in_mm([cells.number(cell) or 0], column)[0] - sum(stack)) <= ROUNDING_MM

    return _agrees(column, stacks, test)


def is_count(column: SheetColumn, stacks: Stacks) -> bool:
    return _agrees(column, stacks, lambda cell, stack: cells.number(cell) == len(stack))


def direction_columns(columns: Sequence[SheetColumn]) -> list[SheetColumn]:
    """A column for each layer's direction, or one with the whole pattern, or none."""

    def crosses(group: Sequence[SheetColumn]) -> bool:
        return {"L", "T"} <= {cells.direction(value) for column in group for value in column.values}

    def fits(column: SheetColumn) -> bool:
        return mostly(column, cells.direction) or not column.values

    for family in families((column for column in columns if column.heading.texts), stem):
        members = [column for column in family if fits(column)]
        # Zeros that pad the thicknesses of thin panels are no angles.
        if len(members) > 2 and crosses(members) and not any(_is_numeric(c) for c in family if c not in members):
            return in_order(members)
    unheaded = [column for column in columns if not column.heading.own and mostly(column, cells.direction)]
    if len(unheaded) > 2 and crosses(unheaded):
        return unheaded
    patterns = [column for column in columns if mostly(column, cells.pattern)]
    headed = [column for column in patterns if column.says("orientations")]
    return (headed or [column for column in patterns if not column.says("designation", "other")])[:1]


def _is_numeric(column: SheetColumn) -> bool:
    return mostly(column, cells.layer) and not _has_digit_codes(column)


def _has_digit_codes(column: SheetColumn) -> bool:
    kinds = set(column.values)
    return kinds <= cells.DIGIT_CODES and bool(kinds - {"0"})


def layer_columns(
    columns: Sequence[SheetColumn], directions: Sequence[SheetColumn], every: Sequence[SheetColumn]
) -> list[SheetColumn]:
    """Among `columns`, the one that spells the lay-ups, or one for each layer. `every` column may confirm them."""
    possible = [column for column in columns if not column.says("other")]
    spelt = [column for column in possible if mostly(column, cells.is_spelt)]
    if headed := [column for column in spelt if column.says("layers", "thickness")]:
        return [_the_spelt_one(headed)]
    numeric = [column for column in possible if _is_numeric(column) or (column.heading.own and not column.values)]
    # One of "t1" to "t9" with faulty cells is still a layer, and must not be passed over.
    kinds = {_kind_of_heading(column) for column in numeric if column.values}
    akin = [column for column in possible if column.heading.own and _kind_of_heading(column) in kinds]
    if found := _headed_family([column for column in possible if column in numeric or column in akin]):
        return found
    if spelt:
        return [_the_spelt_one([column for column in spelt if not column.says("designation")] or spelt)]
    return _confirmed_run([column for column in numeric if column.values], directions, every)


def _kind_of_heading(column: SheetColumn) -> tuple[tuple[str, ...], bool]:
    return stem(column), column.heading.ordinal is None


def _the_spelt_one(columns: list[SheetColumn]) -> SheetColumn:
    """Of several spellings of the same layers, the one that says most about their directions."""
    if any(stacks_of([column]) != stacks_of(columns[:1]) for column in columns[1:]):
        raise CltbaseError(f"columns {listing(columns)} could each hold the layers.")
    return max(columns, key=lambda column: sum(sign in "+(" or sign.isalpha() for sign in "".join(column.cells)))


def headed_directions(columns: Sequence[SheetColumn], named: bool) -> str | None:
    """The direction of each column, where the headings give them. The t of "t1, t2, t3" gives none."""
    marks = [column.heading.direction for column in columns]
    if named and None in marks:
        return None
    if len(set(marks)) == 1:
        if not named and _hint_at_parallel_layers(columns):
            raise CltbaseError(f"the headings of {listing(columns)} could hold the directions of the layers.")
        return None
    if None in marks:
        marked = [column for column in columns if column.heading.direction]
        raise CltbaseError(f"of the layers' columns, only {listing(marked)} name a direction.")
    return "".join(mark or "" for mark in marks)


def _hint_at_parallel_layers(columns: Sequence[SheetColumn]) -> bool:
    """As "A, A, B, A, A" does over five columns, and "Lay-up (L-L-T-L-L)" over one."""
    stems = [stem(column) for column in columns]
    spelt = [cells.pattern(word) or "" for word in str(columns[0].heading).split()]
    two_kinds = len(stems) > 3 and len(set(stems)) == 2
    return any(a == b for sequence in (*spelt, stems if two_kinds else ()) for a, b in pairwise(sequence))


def _headed_family(numeric: list[SheetColumn]) -> list[SheetColumn]:
    """Columns that are headed alike, as layers, and leave none out that might be a further layer."""
    marked = [column for column in numeric if column.heading.direction]
    directed = [
        family
        for family in families(marked, lambda column: column.heading.undirected_stem)
        if len({column.heading.direction for column in family}) == 2 and _side_by_side(family)
    ]
    plain = [family for family in families(numeric, stem) if _is_headed_as_layers(family[-1])]
    found = []
    for family in directed or plain:
        numbered = [column for column in family if column.heading.ordinal is not None]
        members = in_order(numbered if len(numbered) > 2 else family)
        stacks = stacks_of(members)
        others = [column for column in numeric if column not in members and column.values]
        rivals = [
            c for c in others if _may_be_a_layer(c, members) and not is_total(c, stacks) and not is_count(c, stacks)
        ]
        whole = not rivals and (bool(directed) or _is_complete(members))
        if any(stacks) and (whole or any(is_total(column, stacks) for column in others)):
            found.append(members)
    return found[0] if len(found) == 1 else []


def _is_headed_as_layers(column: SheetColumn) -> bool:
    only_numbered = column.heading.ordinal is not None and not stem(column)
    return only_numbered or column.says("layers", "thickness")


def _side_by_side(family: list[SheetColumn]) -> bool:
    """Evenly spaced: each may be followed by its angle or its grade."""
    return len({right.index - left.index for left, right in pairwise(family)}) == 1


def _is_complete(family: list[SheetColumn]) -> bool:
    ordinals = [column.heading.ordinal for column in family]
    if set(ordinals) == {None}:
        return _side_by_side(family)
    return ordinals in (list(range(len(family))), list(range(1, len(family) + 1)))


def _may_be_a_layer(column: SheetColumn, family: list[SheetColumn]) -> bool:
    if family[0].index < column.index < family[-1].index and column.heading.ordinal is None:
        return True
    said = topics(column.heading.own)
    could_be = "layers" in said or column.heading.direction or not column.heading.own
    counts = mostly(column, lambda cell: len(cell) == 1)
    return bool(could_be) and not counts and said.isdisjoint({"count", "total"})


def _confirmed_run(
    numeric: list[SheetColumn], directions: Sequence[SheetColumn], every: Sequence[SheetColumn]
) -> list[SheetColumn]:
    """Without telling headings, adjacent numbers are layers only if something else in the rows bears that out."""
    between = {column.index for column in every if column in directions or not column.values}
    runs: list[list[SheetColumn]] = []
    for column in numeric:
        if runs and between.issuperset(range(runs[-1][-1].index + 1, column.index)):
            runs[-1].append(column)
        else:
            runs.append([column])
    found = [
        part
        for run in runs
        for before, after in product(range(_MOST_TRIMMED + 1), repeat=2)
        if len(part := run[before : max(len(run) - after, 0)]) > 2 and _is_confirmed(part, run, directions, every)
    ]
    if len(found) != 1:
        raise NoLayers("it is not clear which columns hold the layers.")
    return found[0]


def _is_confirmed(
    part: list[SheetColumn], run: list[SheetColumn], directions: Sequence[SheetColumn], every: Sequence[SheetColumn]
) -> bool:
    stacks = stacks_of(part)
    trimmed = [column for column in run if column not in part]
    # A column is a layer too if thin panels leave it empty, or if its heading or its values are like the others'.
    sparse = any("" in column.cells or "0" in column.cells for column in trimmed)
    alike = {stem(column) for column in trimmed} & {stem(column) for column in part}
    boards = {value for column in part for value in column.values}
    if sparse or any(alike) or any(boards.issuperset(column.values) for column in trimmed):
        return False
    others = [column for column in every if column not in part and column not in directions]
    unexplained = [column for column in trimmed if not is_count(column, stacks) and not is_total(column, stacks)]
    headed_alike = len({stem(column) for column in part}) == 1 and bool(stem(part[0]))
    # In a single row, some of the numbers may sum to another by chance.
    if any(is_total(column, stacks) for column in others) and (len(stacks) > 1 or headed_alike or not unexplained):
        return True
    if len(directions) not in (0, 1, len(part)) or _has_a_faulty_neighbour(part, [c for c in others if c not in run]):
        return False
    # Numbers on both sides of "Core 1" to "Core 3" may be the covers.
    if unexplained and not (headed_alike and len({column.index < part[0].index for column in unexplained}) == 1):
        return False
    counted = any(is_count(column, stacks) for column in others) or len(directions) == len(part)
    return counted or 2 * sum(len(stack) > 2 and stack == stack[::-1] for stack in stacks) > len(stacks)


def _has_a_faulty_neighbour(part: list[SheetColumn], others: list[SheetColumn]) -> bool:
    """A column beside them that starts like a number, and is none, may be a layer that was mistyped."""
    beside = [column for column in others if column.index in (part[0].index - 1, part[-1].index + 1) and column.index]
    return any(mostly(column, lambda cell: cell[0].isdecimal()) and not column.heading.topics for column in beside)
