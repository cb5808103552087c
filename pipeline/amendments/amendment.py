"""One record for all that a person changes about a document: an entry, a correction or an acceptance."""

from dataclasses import dataclass, field

from cltbase.model.column_text import to_text
from cltbase.model.records import Fact, Finding, to_row
from cltbase.model.tables import SOURCE

# What an acceptance is about once its finding's cause is gone. Only a finding with its very id is then accepted.
GONE = {"kind": "gone"}
_PLACE = tuple(column.name for column in SOURCE)
_NOT_VALUES = ("document_id", "correction", "entered", "note", "origin", "inferred", *_PLACE)
_TELLS_A_FINDING = ("severity", "kind", "held_table", "held_row")


@dataclass(frozen=True)
class Amendment:
    """`action` is enter, override, add, drop, accept, close, set_aside, await or dismiss.

    `step` is the id of the first of the amendments that were made together.

    `await` and `dismiss` are about an amendment of the issue `carried_from`: it needs review, or no longer holds. Any
    other action with `carried_from` was carried over from that issue.

    An entry transcribes the document, so it needs no `reason` and has no `id`. `new` are the values typed, by column,
    and `old` is the guard: the values that the fact had.
    For `accept`, `key` is the finding's id. `values` are the printed values that `set_aside` is about.

    `file` is the checksum of the file that the user looked at, and `about` the place of the fact or the finding, with
    the finding's key and held row. With these, an amendment finds its subject again after the readers have changed.
    """

    id: int
    action: str
    table: str
    key: str = ""
    reason: str = ""
    made: str = ""
    file: str = ""
    values: list[str] = field(default_factory=list)
    old: dict[str, str] = field(default_factory=dict)
    new: dict[str, str] = field(default_factory=dict)
    about: dict[str, str] = field(default_factory=dict)
    carried_from: str = ""
    step: int = 0


@dataclass(frozen=True)
class Decision:
    """What all amendments of one fact come to. `read` is None if a person gave it, and `fact` if it was dropped."""

    read: Fact | None
    fact: Fact | None
    reason: str = ""

    @property
    def subject(self) -> Fact:
        return next(fact for fact in (self.read, self.fact) if fact)


def guard_of(fact: Fact) -> dict[str, str]:
    return {
        name: to_text(value) for name, value in to_row(fact).items() if name not in _NOT_VALUES and value is not None
    }


def about(subject: Fact | Finding) -> dict[str, str]:
    """Empty for a fact that no reader gave: it lasts only as long as its entry or its correction does."""
    if isinstance(subject, Fact) and (subject.entered or subject.correction):
        return {}
    row = to_row(subject)
    names = (*_TELLS_A_FINDING, *_PLACE) if isinstance(subject, Finding) else _PLACE
    told = {name: to_text(row[name]) for name in names if row[name] is not None}
    return told | {"key": subject.key} if isinstance(subject, Finding) else told
