"""Corrections to a document's facts, each with its reason."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from datetime import date

import polars as pl

from cltbase.db.storage import document_folders
from cltbase.db.storage.corrections import (
    Correction,
    apply_corrections,
    apply_one,
    corrections_toml,
    find_fact,
    guard_of,
    read_corrections,
)
from cltbase.db.storage.csv_files import folder_name, to_text
from cltbase.db.storage.data_folder import list_files, locate
from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.facts import key_of
from cltbase.model.frames import frame
from cltbase.model.records import Facts

from .columns import columns
from .files import Data
from .store import editing, warehouse


@dataclass
class _Sheet:
    """A document's corrections, and its facts as they leave them."""

    entries: list[Correction]
    facts: Facts

    def add(self, correction: Correction) -> int:
        numbered = replace(
            correction, id=max((e.id for e in self.entries), default=0) + 1, made=date.today().isoformat()
        )
        apply_one(self.facts, numbered)
        key = key_of(self.facts.table(numbered.table)[-1]) if numbered.action == "add" else numbered.key
        self.entries.append(replace(numbered, key=key))
        return numbered.id


@contextmanager
def _sheet(document: str, data: Data) -> Iterator[_Sheet]:
    document_id = warehouse(data).document(document).document_id
    name = document_folders.document_path(document_id, document_folders.CORRECTIONS)
    with editing(data) as change:
        paths = document_folders.visible(change.files).get(folder_name(document_id))
        if not paths:
            raise CltbaseError(f"{document_id} has just been removed. Ingest it again.")
        sheet = _Sheet(
            read_corrections(change.files[name]) if name in change.files else [],
            document_folders.corrected_facts(paths),
        )
        yield sheet
        if sheet.entries:
            change.write(name, corrections_toml(sheet.entries))
        else:
            change.delete(name)


def correct(
    document: str,
    action: str,
    table: str,
    key: str | None = None,
    values: Mapping[str, object] | None = None,
    *,
    reason: str,
    data: Data = None,
) -> int:
    """Overrides, adds or drops a fact, and returns the correction's id.

    `action` is override, add or drop. `key` is the fact's, as `show` gives it. `values` are by column, in the
    warehouse's units; `value` sets both ends of a property, and `layup` a lay-up's layers and orientations.
    """
    if action not in ("override", "add", "drop"):
        raise unknown("action", action, ("override", "add", "drop"))
    new = {name: value if isinstance(value, str) else to_text(value) for name, value in (values or {}).items()}
    if bool(new) == (action == "drop"):
        raise CltbaseError("A dropped fact takes no values." if new else "Give the new values, such as value=1.1.")
    if not key and action != "add":
        raise CltbaseError("Give the key of the fact. `cltbase show` lists the keys.")
    with _sheet(document, data) as sheet:
        row = None if action == "add" else find_fact(sheet.facts, table, key or "")
        return sheet.add(
            Correction(0, action, table, key_of(row) if row else "", reason, old=guard_of(row) if row else {}, new=new)
        )


def accept(
    document: str,
    finding_ids: Sequence[str] = (),
    *,
    table: str | None = None,
    page: int | None = None,
    reason: str,
    data: Data = None,
) -> list[int]:
    """Accepts findings, and returns the corrections' ids. A finding that holds a value, as those from OCR do, loads it.

    `table` and `page` accept every OCR value of that printed table, such as "Table 2", or of that page.
    """
    with _sheet(document, data) as sheet:
        waiting = [
            row.finding_id
            for row in sheet.facts.findings
            if row.kind == "ocr_value"
            and not row.accepted
            and (table or page)
            and (not table or (row.source.table or "").lower() == table.lower())
            and page in (None, row.source.page)
        ]
        if not waiting and not finding_ids:
            raise CltbaseError("No OCR value waits in that table or on that page. See `cltbase findings`.")
        ids = [finding_ids] if isinstance(finding_ids, str) else list(finding_ids)
        return [sheet.add(Correction(0, "accept", "findings", key, reason)) for key in dict.fromkeys(ids + waiting)]


def undo(document: str, correction_id: int, *, data: Data = None) -> None:
    """Takes a correction back."""
    with _sheet(document, data) as sheet:
        if correction_id not in [entry.id for entry in sheet.entries]:
            raise unknown("correction", str(correction_id), [str(entry.id) for entry in sheet.entries])
        sheet.entries = [entry for entry in sheet.entries if entry.id != correction_id]


def corrections(document: str, *, data: Data = None) -> pl.DataFrame:
    """A document's corrections, with whether each still applies."""
    document_id, files = warehouse(data).document(document).document_id, list_files(locate(data))
    path = files.get(document_folders.document_path(document_id, document_folders.CORRECTIONS))
    entries = read_corrections(path) if path else []
    facts = document_folders.read_document_facts(document_folders.visible(files)[folder_name(document_id)])
    stale = apply_corrections(facts, entries) if entries else set()
    rows = [
        asdict(entry)
        | {part: ", ".join(f"{name}={text}" for name, text in getattr(entry, part).items()) for part in ("old", "new")}
        | {"applied": entry.id not in stale}
        for entry in entries
    ]
    return frame(rows, columns("id action table key old new reason made applied", id="integer", applied="boolean"))
