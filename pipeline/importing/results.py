"""What reading a list gives: its lay-ups, and how each column was understood."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from cltbase.model.layup import Layup

MOST_LAYUPS = 20_000
TOO_LONG = f"it has more than the limit of {MOST_LAYUPS:,} lay-ups. Split the list."


class Role(StrEnum):
    """What a column holds. `along` and `across` are layers whose direction the column itself gives."""

    DESIGNATION = "designation"
    LAYERS = "layers"
    ALONG = "along"
    ACROSS = "across"
    ORIENTATIONS = "orientations"
    COVER = "cover"
    THICKNESS = "thickness"
    COUNT = "count"
    MAKER = "maker"
    UNUSED = "unused"


LAYER_ROLES = (Role.LAYERS, Role.ALONG, Role.ACROSS)
ROLE_WORDS = {
    Role.DESIGNATION: "designation",
    Role.LAYERS: "layers",
    Role.ALONG: "layers along",
    Role.ACROSS: "layers across",
    Role.ORIENTATIONS: "orientations",
    Role.COVER: "direction of the covers",
    Role.THICKNESS: "total thickness",
    Role.COUNT: "number of layers",
    Role.MAKER: "maker",
    Role.UNUSED: "not used",
}


@dataclass(frozen=True)
class ListColumn:
    """A column as it was understood. `letter` is its name in a spreadsheet, and `example` its first value."""

    letter: str
    heading: str
    role: Role
    example: str

    def __str__(self) -> str:
        return f"{self.letter} “{self.heading}”" if self.heading else self.letter


@dataclass(frozen=True)
class Listed:
    """One row of the list: its lay-up, or why it has none. `inferred` says that its layers are assumed to alternate."""

    line: int
    text: str
    designation: str | None = None
    layup: Layup | None = None
    cover_direction: str | None = None
    inferred: bool = False
    maker: str | None = None
    problem: str | None = None


@dataclass(frozen=True)
class LayupList:
    """With `unclear`, nothing may be imported until the user has named the columns."""

    entries: tuple[Listed, ...] = ()
    columns: tuple[ListColumn, ...] = ()
    notes: tuple[str, ...] = ()
    unclear: str | None = None


def cover_direction(orientations: str) -> str:
    """Lists give orientations relative to the length of the production panel."""
    return "length" if orientations[0] == "L" else "width"


def in_words(columns: Sequence[ListColumn]) -> str:
    """A “name”: designation; B “t1” to F “t5”: layers; G “grade”: not used."""

    def names(role: Role) -> str:
        places = [place for place, column in enumerate(columns) if column.role == role]
        is_range = len(places) > 2 and places[-1] - places[0] < len(places) and role != Role.UNUSED
        chosen = [columns[place] for place in places]
        return f"{chosen[0]} to {chosen[-1]}" if is_range else listing(chosen, len(chosen))

    present = {column.role for column in columns}
    return "; ".join(f"{names(role)}: {ROLE_WORDS[role]}" for role in Role if role in present)


def listing(things: Sequence[object], most: int = 12) -> str:
    more = f" and {len(things) - most:,} more" if len(things) > most else ""
    return ", ".join(map(str, things[:most])) + more
