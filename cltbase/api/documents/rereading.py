"""Reading the stored files again, so that they gain from an upgrade."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from cltbase.db.storage.amendment_files import CORRECTIONS, ENTRIES
from cltbase.db.storage.csv_files import folder_name
from cltbase.db.storage.data_folder import Change, committed_files, locate
from cltbase.db.storage.document_folders import document_path, source_path, stored_documents, visible
from cltbase.db.storage.packed import Packed
from cltbase.db.storage.reviewed import Reviewed, reviewed, write_corrections
from cltbase.model.errors import CltbaseError
from cltbase.model.facts import fact_label, key_of, value_of
from cltbase.model.records import FACT_TABLES, Assessment, Facts
from cltbase.model.registry import PROPERTIES

from ..files import Data, Input
from ..store import delete_facts, editing, warehouse
from .ingesting import Ingested, store_one, with_projects
from .stored_file import stored_file
from .workers import read_all, validated

_MOST_NAMED = 5
_NO_COPY = "the data folder has no copy of its file. Ingest the original with --replace."


def reread(
    *documents: str, progress: Callable[[int, int, str], object] | None = None, data: Data = None
) -> list[Ingested]:
    """Reads the stored copies of the named documents again, or those of all, and says what became of each.

    Corrections, accepted findings and entered facts are kept. A document whose file is refused keeps its facts.
    `progress` is called with the files done, their total and the last one's name.
    """
    current, root = warehouse(data), locate(data)
    files = committed_files(root)
    chosen = current.chosen(documents) if documents else current.documents
    own = [row for row in chosen if document_path(row.document_id, "documents.csv") in files]
    results = {
        row: _left(row, "skipped", "Its facts are bundled, and come with each release.")
        for row in chosen
        if documents and row not in own
    }
    results |= {row: _left(row, "refused", _NO_COPY) for row in own if not (root / source_path(row)).is_file()}
    todo = [row for row in own if row not in results]
    inputs = {row: Input(row.file_name or row.document_id, stored_file(root, row).content) for row in todo}
    read: dict[Assessment, Packed] = {}
    for done, (index, outcome) in enumerate(read_all(list(inputs.values()), None, lambda: None), 1):
        if isinstance(outcome, str):
            results[todo[index]] = _left(todo[index], "refused", f"{outcome} Its earlier reading is kept.")
        else:
            read[todo[index]] = outcome
        if progress:
            progress(done, len(todo), inputs[todo[index]].name)
    if read:
        checked = validated(list(read.values()))
        with editing(data) as change:
            results |= {row: _swap(change, row, inputs[row], new) for row, new in zip(read, checked, strict=True)}
        after = warehouse(data)
        results = {row: with_projects(result, current, after, data) for row, result in results.items()}
    return [results[row] for row in chosen if row in results]


def _left(document: Assessment, status: str, message: str) -> Ingested:
    name = document.file_name or document.document_id
    return Ingested(name, status, message, document.document_id, document.product_id)


def _swap(change: Change, old: Assessment, file: Input, new: Packed) -> Ingested:
    """Puts the new reading in the place of the old one."""
    stored = {row.document_id: row for row in stored_documents(change.files)}
    new_id = new.facts.document.document_id
    if stored.get(old.document_id) != old:
        return _left(old, "refused", "it was replaced or removed meanwhile.")
    if new.facts.document.sha256 != old.sha256:
        return _left(old, "refused", "the copy of its file is damaged. Ingest the original with --replace.")
    if new_id != old.document_id and new_id in stored:
        return _left(old, "refused", f"it now reads as {new_id}, which is stored too. Remove one of the two.")
    before = _reviewed(change, old.document_id)
    write_corrections(change, before)
    if new_id != old.document_id:
        _move(change, old, new_id)
    result = store_one(change, file, new, stored, old.product_id, replacing=True)
    renamed = f"It was stored as {old.document_id}." if new_id != old.document_id else ""
    after = _reviewed(change, new_id)
    message = " ".join(filter(None, (renamed, *_changes(before, after))))
    return replace(_as_corrected(result, after.facts), status="replaced", message=message)


def _as_corrected(result: Ingested, facts: Facts) -> Ingested:
    """What the user has added or accepted is not reported as missing again."""
    present = {PROPERTIES[row.property].label for row in facts.properties}
    severities = Counter(row.severity for row in facts.findings if not row.accepted)
    states = Counter(value.state for value in facts.coverage)
    return replace(
        result,
        found={table: len(facts.table(table)) for table in FACT_TABLES if facts.table(table)},
        not_found=tuple(label for label in result.not_found if label not in present),
        held_back=severities["error"],
        warnings=severities["warning"],
        values_read=states["read"],
        values_held_back=states["held_back"],
        values_unread=states["unread"],
    )


def _reviewed(change: Change, document_id: str) -> Reviewed:
    return reviewed(visible(change.files)[folder_name(document_id)])


def _move(change: Change, old: Assessment, new_id: str) -> None:
    """A better reading of the cover gives another id, and the user's work goes along."""
    delete_facts(change, old)
    for name in (CORRECTIONS, ENTRIES):
        if path := change.files.get(document_path(old.document_id, name)):
            if document_path(new_id, name) in change.files:
                raise CltbaseError(
                    f"{old.document_id} now reads as {new_id}, and both have a {name}. Join the two, and try again."
                )
            change.write(document_path(new_id, name), path.read_bytes())
            change.delete(document_path(old.document_id, name))


def _changes(before: Reviewed, after: Reviewed) -> list[str]:
    """What the new reading changes, in sentences."""
    old, new = ({(row.TABLE, key_of(row)): row for row in side.facts.declared()} for side in (before, after))
    changed = [
        f"{fact_label(row)} ({value_of(old[key])} → {value_of(row)})"
        for key, row in new.items()
        if key in old and value_of(old[key]) != value_of(row)
    ]
    gone = [fact_label(row) for key, row in old.items() if key not in new]
    gained, made, stale = len(new.keys() - old.keys()), len(after.corrections), len(after.stale)
    return [
        "Its facts are as before." if not (gained or changed or gone) else "",
        f"New facts: {gained}." if gained else "",
        _listed("Read differently", changed),
        _listed("No longer read", gone),
        f"Corrections applied: {made - stale} of {made}." if made else "",
    ]


def _listed(title: str, labels: list[str]) -> str:
    more = f"; and {len(labels) - _MOST_NAMED} more" if len(labels) > _MOST_NAMED else ""
    return f"{title}: {'; '.join(labels[:_MOST_NAMED])}{more}." if labels else ""
