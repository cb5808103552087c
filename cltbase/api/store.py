"""Opening and changing the data folder, which keeps the warehouse in step with the stored facts."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from cltbase.db.storage import document_folders
from cltbase.db.storage.csv_files import folder_name
from cltbase.db.storage.data_folder import (
    SETTINGS,
    WAREHOUSE,
    Change,
    changing,
    interrupted,
    list_files,
    locate,
    read_settings,
)
from cltbase.db.warehouse import Warehouse, build
from cltbase.model.errors import CltbaseError
from cltbase.model.records import Assessment

from .files import Data

_snapshots: dict[Path, tuple[object, Warehouse]] = {}


def warehouse(data: Data) -> Warehouse:
    """The current facts. The folder is created, and the warehouse rebuilt, if need be."""
    root = locate(data)
    for _ in range(5):
        if current := _current(root):
            return current
        with editing(root):
            pass
    raise CltbaseError(f"The warehouse in {root} keeps changing while it is read. Try again.")


def _current(root: Path) -> Warehouse | None:
    try:
        files = list_files(root)
        if SETTINGS not in files or interrupted(root):
            return None
        read_settings(files)
        fingerprint, state = document_folders.fingerprint(files), (root / WAREHOUSE).stat()
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise CltbaseError(f"Cannot read the data folder {root}: {error.strerror}. Check its permissions.") from None
    version = (fingerprint, state.st_ino, state.st_size, state.st_mtime_ns)
    known = _snapshots.get(root)
    if known and known[0] == version:
        return known[1]
    loaded = Warehouse.load(root / WAREHOUSE, fingerprint)
    if loaded:
        _snapshots[root] = (version, loaded)
    return loaded


@contextmanager
def editing(data: Data, bundled: bool = True) -> Iterator[Change]:
    """A change to the stored facts. It is committed together with the warehouse that it leads to."""
    root = locate(data)
    with changing(root) as change:
        if SETTINGS not in change.files:
            change.write_settings({"bundled": bundled, "hidden": []})
        yield change
        if change.files != list_files(root) or not _current(root):
            from cltbase.db.storage.bulk import bulk_frames

            facts, bulk = document_folders.all_facts(change.files), bulk_frames(change.files)
            build(change.staging / WAREHOUSE, facts, bulk, document_folders.fingerprint(change.files))


def init(*, empty: bool = False, restore: bool = False, data: Data = None) -> Path:
    """Creates the data folder, and returns its path.

    With `empty`, the bundled facts are left out. `restore` brings back bundled documents that were left out or removed.
    """
    root = locate(data)
    if empty and restore:
        raise CltbaseError("A folder cannot be both empty and restored. Choose one.")
    with editing(root, bundled=not empty) as change:
        if empty and (document_folders.visible(change.files) or len(change.files) > 1):
            raise CltbaseError(f"{root} already holds data. Choose another folder with --data.")
        if restore:
            change.write_settings({"bundled": True, "hidden": []})
    return root


def remove(document: str, *, data: Data = None) -> str:
    """Removes a document and the copy of its file, and returns its id. Its corrections are kept for a later ingest."""
    current = warehouse(data)
    row = current.document(document)
    issues = [other.document_id for other in current.documents if other.product_id == row.product_id]
    if len(issues) > 1 and document.strip().lower() == row.product_id:
        raise CltbaseError(f"{row.product_id} has several issues. Name the one to remove: {', '.join(issues)}.")
    with editing(data) as change:
        delete_facts(change, row)
        name, settings = folder_name(row.document_id), read_settings(change.files)
        if name in document_folders.bundled_names():
            change.write_settings(settings | {"hidden": sorted({*settings["hidden"], name})})
    return row.document_id


def delete_facts(change: Change, document: Assessment) -> None:
    prefix = document_folders.document_path(document.document_id, "")
    for name in [name for name in change.files if name.startswith(prefix) and name.endswith(".csv")]:
        change.delete(name)
    change.delete(document_folders.source_path(document))
