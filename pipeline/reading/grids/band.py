"""A band: the compartments between two horizontal rules, as lines of pieces that know their columns."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from ..lines import Strip
from .area import Area, Compartment
from .pieces import ends_open, fixed_pitch_em, is_bulleted, is_number, starts_small

# Pieces whose baselines are nearer than this stand level.
_LEVEL_EM = 0.35
_SPACE_EM = 0.28


@dataclass(eq=False)
class BandColumn:
    """`drawn`: rules bound it on both sides."""

    left: float
    right: float
    drawn: bool


@dataclass(eq=False)
class BandEntry:
    """A piece in the columns `first` to `last`. `above` is the piece before it that starts in its column."""

    piece: Strip
    first: int
    last: int
    column: BandColumn
    above: "BandEntry | None" = None
    underlined: bool = False

    @cached_property
    def number(self) -> bool:
        return is_number(self.piece)

    @property
    def columns(self) -> range:
        return range(self.first, self.last + 1)

    def shares_column(self, other: "BandEntry") -> bool:
        return self.first <= other.last and other.first <= self.last

    @property
    def spans(self) -> bool:
        return self.last > self.first

    @cached_property
    def wrapped(self) -> bool:
        """Whether it follows the piece above closely, and had no room on its line."""
        above, piece = self.above.piece if self.above else None, self.piece
        if not above or piece.baseline - above.baseline > 1.6 * piece.size or is_bulleted(piece):
            return False
        indent = max(above.left - self.column.left, 0)
        return piece.wraps_from(above, self.column.right - 0.4 * piece.size + indent)

    @cached_property
    def reads_on(self) -> bool:
        """Whether its wording or its wrapping makes it the rest of the piece above."""
        if (
            not self.above
            or is_bulleted(self.piece)
            or self.piece.baseline - self.above.piece.baseline > 2 * self.piece.size
        ):
            return False
        if ends_open(self.above.piece):
            return True
        if self.number and self.above.number:
            return (
                self.wrapped and len(self.piece.words) > 1 and all(w.text.isdecimal() for w in self.above.piece.words)
            )
        if self.above.piece.text.endswith(":") or self.piece.words[0].bold != self.above.piece.words[-1].bold:
            return False
        return self.wrapped or starts_small(self.piece)

    @property
    def ends_phrase(self) -> bool:
        """Whether both its wording and its wrapping make it the rest of the piece above."""
        return self.wrapped and starts_small(self.piece)

    @property
    def is_mid_phrase(self) -> bool:
        """Whether its wording, or that of the piece above, says that it reads on."""
        return self.above is not None and (self.ends_phrase or (self.reads_on and ends_open(self.above.piece)))

    @property
    def under_number(self) -> bool:
        return self.number and self.above is not None and self.above.number and not self.reads_on


# The entries that stand level, from left to right.
Level = list[BandEntry]


@dataclass(eq=False)
class Band:
    """`stub` is 1 if its first column is that of the table's labels, and else 0."""

    top: float
    bottom: float
    stub: int
    columns: list[BandColumn]
    levels: list[Level]

    @cached_property
    def key(self) -> int:
        """The column of the rows' labels: the first one with several texts."""

        def texts(column: int) -> int:
            return sum(not (e.reads_on if e.column.drawn else e.ends_phrase) for e in self.entries(column))

        return next((column for column in range(len(self.columns)) if texts(column) > 1), 0)

    def link(self) -> None:
        """Gives each entry the one above it, once the spans are settled."""
        latest: dict[int, BandEntry] = {}
        for entry in (entry for level in self.levels for entry in level):
            entry.above, latest[entry.first] = latest.get(entry.first), entry
            if entry.spans:
                entry.column = BandColumn(self.columns[entry.first].left, self.columns[entry.last].right, False)

    def rows(self, starts: list[int]) -> list[Level]:
        bounds = pairwise([0, *starts, len(self.levels)])
        return [[entry for level in self.levels[start:end] for entry in level] for start, end in bounds]

    def entries(self, column: int) -> list[BandEntry]:
        return [entry for level in self.levels for entry in level if entry.first == column]


def bands(area: Area, edges: dict[Compartment, list[float]]) -> Iterator[Band]:
    """The bands that may hold more than one cell to a compartment, from top to bottom."""
    rows: dict[tuple[float, float], list[Compartment]] = defaultdict(list)
    for compartment in sorted(area.compartments, key=lambda compartment: compartment.box):
        rows[compartment.box[1], compartment.box[3]].append(compartment)
    for (top, bottom), row in sorted(rows.items()):
        if any(edges[compartment] or len(compartment.strips) > 1 for compartment in row):
            yield _band(top, bottom, row, edges, area)


def _band(top: float, bottom: float, row: list[Compartment], edges: dict[Compartment, list[float]], area: Area) -> Band:
    columns: list[BandColumn] = []
    entries: list[BandEntry] = []
    for compartment in row:
        inner, start = edges[compartment], len(columns)
        sides = [compartment.box[0], *inner, compartment.box[2]]
        columns += [BandColumn(left, right, area.ruled and not inner) for left, right in pairwise(sides)]
        for strip, line in zip(compartment.strips, compartment.lines, strict=True):
            for piece, first, last in _placed(line, inner) if inner else [(strip, 0, 0)]:
                entries.append(BandEntry(piece, start + first, start + last, columns[start + first]))
    return Band(top, bottom, int(row[0].box[0] == area.box[0]), columns, _levels(entries))


def _placed(line: list[Strip], edges: list[float]) -> list[tuple[Strip, int, int]]:
    """Each piece with its first and last column. Pieces in one column become one."""
    placed: list[tuple[Strip, int, int]] = []
    for piece in (part for whole in line for part in _parted_at(whole, edges)):
        slack = min(1, piece.width / 2)
        first, last = bisect(edges, piece.left + slack), bisect(edges, piece.right - slack)
        if placed and placed[-1][2] >= first:
            before, first, _ = placed.pop()
            piece = before.part(before.words + piece.words)
        placed.append((piece, first, last))
    return placed


def _parted_at(piece: Strip, edges: list[float]) -> list[Strip]:
    """Neighbours in narrow columns may be less than a column gap apart, but still more than their own spaces."""
    if bisect(edges, piece.left) == bisect(edges, piece.right):
        return [piece]
    gaps = [after.left - before.right for before, after in pairwise(piece.words)]
    space = piece.size * (fixed_pitch_em(piece.words[0], piece.words[-1]) or _SPACE_EM)
    groups = [[piece.words[0]]]
    for gap, word in zip(gaps, piece.words[1:], strict=True):
        if gap > 1.4 * space and any(word.left - gap - 1 < x < word.left + 1 for x in edges):
            groups.append([])
        groups[-1].append(word)
    return [piece.part(group) for group in groups]


def _levels(entries: list[BandEntry]) -> list[Level]:
    levels: list[Level] = []
    for entry in sorted(entries, key=lambda entry: entry.piece.baseline):
        if not levels or entry.piece.baseline - levels[-1][0].piece.baseline > _LEVEL_EM * entry.piece.size:
            levels.append([])
        levels[-1].append(entry)
    return [sorted(level, key=lambda entry: entry.first) for level in levels]
