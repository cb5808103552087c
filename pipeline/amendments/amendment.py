"""One record for all that a person changes about a document: an entry, a correction or an acceptance."""

from dataclasses import dataclass, field

from cltbase.model.column_text import to_text
from cltbase.model.records import Fact, Finding, to_row
from cltbase.model.tables import SOURCE

ADDED = "added: "
# What an acceptance is about once its finding's cause is gone. Only a finding with its very id is then accepted.
GONE = {"kind": "gone"}
_PLACE = tuple(column.name for column in SOURCE)
_NOT_VALUES = ("document_id", "correction", "entered", "note", "origin", "inferred", *_PLACE)
_TELLS_A_FINDING = ("severity", "kind", "held_table", "held_row")


@dataclass(frozen=True)
class Amendment:
    """`action` is enter, override, add, drop, accept, close or set_aside. `new` are the values typed, by column.

    An entry transcribes the document, so it needs no `reason` and has no `id`. `old` is the guard: the values that
    the fact had. For `accept`, `key` is the finding's id. `values` are the printed values that `set_aside` is about.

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


def was_added(fact: Fact) -> bool:
    return (fact.correction or "").startswith(ADDED)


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
