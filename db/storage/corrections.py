"""A user's corrections, as they are kept in a TOML file beside a document's facts."""

import tomllib
from dataclasses import asdict, dataclass, field
from pathlib import Path

import tomli_w

from cltbase.model.column_text import to_text
from cltbase.model.errors import CltbaseError
from cltbase.model.records import Fact, Finding, to_row
from cltbase.model.tables import SOURCE
from cltbase.pipeline.amendments.typed_values import as_texts
from cltbase.pipeline.reading.decode import decode

CORRECTIONS = "corrections.toml"
ADDED = "added: "
# What an acceptance is about once its finding's cause is gone. Only a finding with its very id is then accepted.
GONE = {"kind": "gone"}
_PLACE = tuple(column.name for column in SOURCE)
_NOT_VALUES = ("document_id", "correction", "entered", "note", "origin", "inferred", *_PLACE)
_TELLS_A_FINDING = ("severity", "kind", "held_table", "held_row")


@dataclass(frozen=True)
class Correction:
    """`old` is the guard: the values that the fact had. For `accept`, `key` is the finding's id.

    `file` is the checksum of the file that the user looked at, and `about` the place of the fact or the finding, with
    the finding's kind and held row. With these, a correction finds its subject again after the readers have changed.
    `values` are the printed values that `set_aside` is about.
    """

    id: int
    action: str
    table: str
    key: str
    reason: str
    made: str = ""
    file: str = ""
    values: list[str] = field(default_factory=list)
    old: dict[str, str] = field(default_factory=dict)
    new: dict[str, str] = field(default_factory=dict)
    about: dict[str, str] = field(default_factory=dict)


def read_corrections(path: Path) -> list[Correction]:
    try:
        entries = tomllib.loads(decode(path.read_bytes())).get("correction", [])
        for entry in entries:
            entry |= {part: as_texts(entry.get(part, {})) for part in ("old", "new", "about")}
            entry |= {name: str(entry[name]) for name in ("action", "table", "key", "reason", "made") if name in entry}
            entry["values"] = [str(value) for value in entry.get("values", [])]
            if not isinstance(entry.get("id"), int) or abs(entry["id"]) >= 2**31:
                raise CltbaseError("each correction needs a whole number as its id")
        return [Correction(**entry) for entry in entries]
    except (tomllib.TOMLDecodeError, TypeError, AttributeError, CltbaseError) as error:
        raise CltbaseError(f"{path} cannot be read: {str(error).rstrip('.')}. Mend it, or move it away.") from None


def corrections_toml(corrections: list[Correction]) -> bytes:
    entries = [{name: value for name, value in asdict(row).items() if value not in ({}, [])} for row in corrections]
    return tomli_w.dumps({"correction": entries}).encode()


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
    return {name: to_text(row[name]) for name in names if row[name] is not None}
