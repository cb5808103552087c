"""One row of a list as a lay-up. All that the row says about it must agree."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest

from cltbase.model.errors import CltbaseError
from cltbase.model.layup import assumed_layup, from_covers, includes_total, make_layup, parse_typed

from . import cells
from .blocks import SheetColumn
from .columns import Layout
from .layer_columns import ROUNDING_MM, in_mm
from .results import LAYER_ROLES, Listed, Role, cover_direction
from .workbooks import Line

# "2030-10-30 00:00:00", "30.10.2030", "10/30/2030"
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[./-]\d\d?[./-]\d{4}")
# "40l", "20 (w)", but not "40 mm"
_LETTERED = re.compile(r"\d ?\(?[a-ln-z]\b", re.I)
_COLUMN_DIRECTIONS = {Role.ALONG: "L", Role.ACROSS: "T"}


@dataclass(frozen=True)
class _Stack:
    """`orientations` are those that the layers' own cells give. `in_panel` says that they name the panel's length."""

    boards: list[float]
    orientations: str | None
    in_panel: bool
    # The cell that each board stands in, counted among the layers' columns.
    places: Sequence[int] = ()


@dataclass(frozen=True)
class RowReader:
    layout: Layout

    @cached_property
    def _layers(self) -> list[SheetColumn]:
        return self.layout.of(*LAYER_ROLES)

    @cached_property
    def _columns(self) -> dict[Role, list[SheetColumn]]:
        return {role: self.layout.of(role) for role in Role}

    @cached_property
    def _beyond_headings(self) -> list[SheetColumn]:
        last = max((column.index for column in self.layout.columns if column.heading.own), default=None)
        return [] if last is None else [column for column in self.layout.free if column.index > last]

    def _cell(self, line: Line, role: Role) -> str:
        return "".join(line.cell(column.index) for column in self._columns[role])

    def read(self, line: Line) -> Listed:
        name, maker = self._cell(line, Role.DESIGNATION), self._cell(line, Role.MAKER)
        entry = Listed(line.number, line.text, name or None, maker=maker or None)
        try:
            return self._with_layup(entry, line)
        except CltbaseError as error:
            return replace(entry, problem=str(error))

    def _with_layup(self, entry: Listed, line: Line) -> Listed:
        if any(line.cell(column.index)[:1].isdecimal() for column in self._beyond_headings):
            raise CltbaseError("it has more cells than the heading. Look for a decimal comma that splits a cell.")
        stack = self._spelt(line) if len(self._layers) == 1 else self._one_a_column(line)
        stated = self._stated_orientations(line, stack)
        if stated and stack.orientations and from_covers(stated) != from_covers(stack.orientations):
            raise CltbaseError(f"its layers are marked as {stack.orientations}, and its orientations are {stated}.")
        orientations = stated or stack.orientations
        if not orientations and stack.places and stack.places[-1] - stack.places[0] >= len(set(stack.places)):
            raise CltbaseError("a cell between its layers is empty, so their directions cannot be assumed.")
        layup = make_layup(stack.boards, orientations) if orientations else assumed_layup(stack.boards)
        self._check_sums(line, stack.boards, len(layup.groups))
        in_panel = [stack.orientations if stack.in_panel else None, self._in_panel(line, stated)]
        covers = self._covers(line, [pattern[0] for pattern in in_panel if pattern])
        return replace(entry, layup=layup, cover_direction=covers, inferred=orientations is None)

    def _spelt(self, line: Line) -> _Stack:
        (column,) = self._layers
        text = line.cell(column.index)
        if not text:
            raise CltbaseError("it has no layers.")
        if _DATE.match(text):
            raise CltbaseError(f"'{text}' is a date: the spreadsheet changed the lay-up. Format the column as text.")
        boards, marked = parse_typed(text)
        # "40+20+40" with orientations beside it has + for a mere separator.
        only_separated = marked and len(set(marked)) == 1 and self._columns[Role.ORIENTATIONS]
        return _Stack(in_mm(boards, column), None if only_separated else marked, bool(_LETTERED.search(text)))

    def _one_a_column(self, line: Line) -> _Stack:
        found: list[tuple[float, str | None, int]] = []
        for place, column in enumerate(self._layers):
            cell = line.cell(column.index)
            layer = cells.layer(cell or "0")
            if not layer:
                raise CltbaseError(f"'{cell}' in column {column} is not the thickness of a layer.")
            headed = _COLUMN_DIRECTIONS.get(self.layout.roles[column])
            if headed and layer.direction not in (None, headed):
                raise CltbaseError(f"'{cell}' contradicts the direction of column {column}.")
            found += [(board, headed or layer.direction, place) for board in in_mm(layer.boards, column) if board]
        if not found:
            raise CltbaseError("it has no layers.")
        boards, directions, places = (list(part) for part in zip(*found, strict=True))
        if includes_total(boards):
            raise CltbaseError("one of its layers is the sum of the others. Name that column as the thickness.")
        if any(directions) and not all(directions):
            raise CltbaseError("only some of its layers have a direction. Give one for each.")
        if any(directions):
            return _Stack(boards, "".join(directions), True, places)
        # "30+30", "40", "30+30": the cells alternate, as the runs of a typed lay-up do.
        has_runs = len(set(places)) < len(places) and not self._columns[Role.ORIENTATIONS]
        runs = "".join("LT"[(place - places[0]) % 2] for place in places) if has_runs else None
        if runs and (runs[-1] != "L" or places[-1] - places[0] >= len(set(places))):
            raise CltbaseError("its cells do not alternate from cover to cover. Give the orientations.")
        return _Stack(boards, runs, False, places)

    def _stated_orientations(self, line: Line, stack: _Stack) -> str | None:
        """A letter a board, from the columns of orientations."""
        columns = self._columns[Role.ORIENTATIONS]
        texts = [line.cell(column.index) for column in columns]
        if not any(texts):
            return None
        if len(columns) == 1:
            codes = cells.tokens(texts[0])
        elif stack.places:
            codes = self._codes_of_layers(texts, stack)
        else:
            codes = list(filter(None, texts))
        stated = cells.pattern("/".join(codes)) or self._by_codes(codes)
        if not stated:
            raise CltbaseError(f"'{' '.join(filter(None, texts))}' are not orientations. Write them as LTL or 0/90/0.")
        return _for_each_board(stated, stack)

    def _codes_of_layers(self, texts: list[str], stack: _Stack) -> list[str]:
        codes = []
        for place, (column, text) in enumerate(zip_longest(self._layers, texts, fillvalue="")):
            if place in stack.places and not text:
                raise CltbaseError(f"the layer in column {column} has no orientation.")
            if place in stack.places:
                codes.append(text)
            elif text and not (column and cells.number(text) == 0):
                raise CltbaseError(f"it has the orientation '{text}' without a layer.")
        return codes

    def _by_codes(self, codes: list[str]) -> str | None:
        """Two codes of the list's own, as in "1-2-1", once the user has said that they are orientations."""
        named = self.layout.named.issuperset(self._columns[Role.ORIENTATIONS])
        oblique = any((cells.number(code.rstrip("°")) or 0) > 2 for code in codes)
        if not named or oblique or len(set(codes)) != 2:
            return None
        return "".join("L" if code == codes[0] else "T" for code in codes)

    def _in_panel(self, line: Line, stated: str | None) -> str | None:
        """The list's own codes do not say which of them is the panel's length."""
        texts = [line.cell(column.index) for column in self._columns[Role.ORIENTATIONS]]
        return stated if cells.pattern("/".join(filter(None, texts))) else None

    def _covers(self, line: Line, first_layers: list[str]) -> str | None:
        """Beside a column for the covers, orientations that start with L may be meant relative to the covers."""
        if text := self._cell(line, Role.COVER):
            if not (direction := cells.direction(text)):
                raise CltbaseError(f"'{text}' is not a direction of the covers. Write L or T.")
            first_layers = [direction, *(first for first in first_layers if first == "T")]
        if len(set(first_layers)) > 1:
            raise CltbaseError("its cells disagree on the direction of the covers.")
        return cover_direction(first_layers[0]) if first_layers else None

    def _check_sums(self, line: Line, boards: list[float], runs: int) -> None:
        if text := self._cell(line, Role.THICKNESS):
            (total,) = in_mm([cells.number(text) or 0], self._columns[Role.THICKNESS][0])
            if abs(total - sum(boards)) > ROUNDING_MM:
                raise CltbaseError(f"its layers sum to {sum(boards):g} mm, and its thickness is given as {text}.")
        # Makers count a doubled layer once or twice.
        if (text := self._cell(line, Role.COUNT)) and cells.number(text) not in (len(boards), runs):
            raise CltbaseError(f"it has {len(boards)} layers, and their number is given as {text}.")


def _for_each_board(stated: str, stack: _Stack) -> str:
    """Orientations may be given for each run, as LTL for 30+30-40-30+30."""
    if stack.places:
        run_of = [sorted(set(stack.places)).index(place) for place in stack.places]
    else:
        marks = stack.orientations or ""
        run_of = [sum(marks[i] != marks[i + 1] for i in range(end)) for end in range(len(marks))]
    for_runs = run_of and len(stated) == run_of[-1] + 1
    return "".join(stated[run] for run in run_of) if for_runs else stated
