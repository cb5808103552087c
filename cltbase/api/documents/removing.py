"""Removing a document, and restoring whatever was removed or replaced."""

import polars as pl

from cltbase.db.storage import document_folders, removals
from cltbase.db.storage.copies import misnamed
from cltbase.db.storage.csv_files import folder_name
from cltbase.db.storage.data_folder import Files, committed_files, locate, read_settings
from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.frames import frame
from cltbase.model.records import Assessment

from ..columns import columns
from ..design.projects import elements_using
from ..files import Data
from ..store import delete_facts, editing, warehouse


def _one_issue(document: str, data: Data) -> tuple[Assessment, list[Assessment]]:
    """The document, and all issues of its product."""
    current = warehouse(data)
    row = current.document(document)
    issues = [other for other in current.documents if other.product_id == row.product_id]
    if len(issues) > 1 and document.strip().lower() == row.product_id:
        names = ", ".join(issue.document_id for issue in issues)
        raise CltbaseError(f"{row.product_id} has several issues. Name the one to remove: {names}.")
    return row, issues


def _is_own(row: Assessment, files: Files) -> bool:
    return document_folders.document_path(row.document_id, "documents.csv") in files


def _is_bundled(row: Assessment, files: Files) -> bool:
    return read_settings(files)["bundled"] and folder_name(row.document_id) in document_folders.bundled_names()


def depending_on(document: str, *, data: Data = None) -> list[str]:
    """What removing a document would change, in sentences."""
    row, issues = _one_issue(document, data)
    files = committed_files(locate(data))
    others = [issue for issue in issues if issue != row]
    is_latest = warehouse(data).latest[row.product_id] == row
    if _is_own(row, files) and _is_bundled(row, files):
        sentences = ["This is your own copy of a bundled issue. The bundled facts take its place."]
    elif not others:
        sentences = [f"It is the only issue of {row.product_id}, which will no longer be compared or selected."]
        lists = [name for product, name, _ in document_folders.imported_lists(files) if product == row.product_id]
        if lists:
            sentences.append(
                "The lay-ups that were imported for it are kept, and not used until it has an issue again."
            )
    elif is_latest:
        sentences = [f"It is the latest issue of {row.product_id}. {others[-1].document_id} takes its place."]
    else:
        sentences = [f"It is an earlier issue of {row.product_id}, whose latest issue stays."]
    if is_latest:
        sentences += [f"In {project}, “{element.name}” uses it." for project, element in elements_using(issues, data)]
    return sentences


def remove(document: str, *, data: Data = None) -> str:
    """Removes a document and the copy of its file, and returns its id. `restore` brings it back.

    Its corrections are kept for a later ingest. Where it is your own copy of a bundled issue, that one shows again.
    """
    row, _ = _one_issue(document, data)
    with editing(data) as change, removals.restorable(change, "document", f"Removed {row.document_id}."):
        name, settings = folder_name(row.document_id), read_settings(change.files)
        hidden = set(settings["hidden"])
        if _is_own(row, change.files):
            hidden.discard(name)
        elif _is_bundled(row, change.files):
            hidden.add(name)
        delete_facts(change, row)
        # The user's copies of its folder are left as they are, and must not bring it back.
        hidden |= {folder for folder, copied in misnamed(change.files) if copied.document_id == row.document_id}
        if hidden != set(settings["hidden"]):
            change.write_settings(settings | {"hidden": sorted(hidden)})
    return row.document_id


def lacks_bundled(*, data: Data = None) -> bool:
    """Whether `init(restore=True)` would bring a bundled document back."""
    shown = {folder_name(row.document_id) for row in warehouse(data).documents}
    return not shown.issuperset(document_folders.bundled_names())


def removed(*, data: Data = None) -> pl.DataFrame:
    """The removed or replaced documents, imported lists and projects that can be restored, the latest first."""
    rows = [vars(row) | {"time": f"{row.time:%Y-%m-%d %H:%M} UTC"} for row in removals.list_removals(locate(data))]
    return frame(rows, columns("id time kind what"))


def restore(id: str | None = None, *, data: Data = None) -> str:
    """Undoes the removal or replacement that `removed` lists under this id, or the latest. Returns what that was."""
    with editing(data) as change:
        known = {removal.id: removal for removal in removals.list_removals(change.root)}
        if not known:
            raise CltbaseError("There is nothing to restore.")
        if id and id not in known:
            raise unknown("removal", id, known)
        removal = known[id or next(iter(known))]
        removals.restore(change, removal)
    return removal.what
