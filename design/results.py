"""What the checks hand to the API. Each record's fields are columns of a public result."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

UNLISTED = "Within the assessment's limits, but not a listed lay-up: the maker must confirm it"


def unapplied_remark(clauses: Sequence[str]) -> str:
    return f"Clauses on these topics that were not applied, or only in part: {'; '.join(clauses)}"


class NoteKind(Enum):
    CONDITION = auto()  # Must be specified or built for the result to hold.
    METHOD = auto()  # What is the maker's, and what is general.
    LAYUP = auto()  # About where the lay-up comes from.
    CHECK = auto()  # What one of the checks has found beside its result.
    DOUBT = auto()  # A value that is corrected, doubted or held back.
    ASSUMED = auto()  # A value that the assessment does not give.
    NOT_CHECKED = auto()
    UNAPPLIED = auto()  # Clauses that no rule covers.


_CAUTIONS = (NoteKind.METHOD, NoteKind.CHECK, NoteKind.DOUBT, NoteKind.NOT_CHECKED)


@dataclass(frozen=True)
class Note:
    """`text` is a sentence without its final stop."""

    kind: NoteKind
    text: str


@dataclass(frozen=True, kw_only=True)
class Panel:
    """A lay-up of one issue of a product."""

    product_id: str
    document_id: str
    layup: str
    designation: str | None
    origin: str
    layers_mm: tuple[float, ...]
    orientations: str
    thickness_mm: float
    mass_kg_m2: float
    source: str | None


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """`fire_basis` says what is the maker's and what is general. `remedy` is a switch that would assess the rest."""

    panel: Panel
    status: str
    governing_check: str
    utilisation: float | None
    char_depth_mm: float | None
    notes: tuple[Note, ...]
    unapplied_clauses: tuple[str, ...]
    method: str
    fire_basis: str | None
    remedy: str | None
    build_up: str | None
    awaits_review: bool

    @property
    def conditions(self) -> tuple[str, ...]:
        return tuple(note.text for note in self.notes if note.kind is NoteKind.CONDITION)

    @property
    def remarks(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(note.text for note in self.notes if note.kind is not NoteKind.CONDITION))

    @property
    def terms(self) -> tuple[str, ...]:
        """For an order: its conditions, and that the maker must confirm a lay-up that it does not list."""
        return (*self.conditions, UNLISTED) if self.panel.origin == "permitted" else self.conditions

    @property
    def cautions(self) -> tuple[str, ...]:
        """The remarks on what could change the verdict."""
        return tuple(dict.fromkeys(note.text for note in self.notes if note.kind in _CAUTIONS))

    @property
    def note(self) -> str | None:
        return ". ".join(self.conditions + self.remarks) or None


@dataclass(frozen=True, kw_only=True)
class CheckLine:
    check: str
    status: str
    demand: float | None
    limit: float | None
    unit: str | None
    utilisation: float | None
    basis: str
    working: str
    sources: str | None
