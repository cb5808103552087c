"""Opening and changing the data folder, which keeps the warehouse in step with the stored facts."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from cltbase.db import rebuilding
from cltbase.db.rebuilding import Health, Origin
from cltbase.db.storage import document_folders
from cltbase.db.storage.data_folder import (
    FORMAT,
    SETTINGS,
    Change,
    Files,
    Unwritable,
    changing,
    committed_files,
    interrupted,
    list_files,
    locate,
    read_settings,
)
from cltbase.db.storage.git_files import write_git_files
from cltbase.db.warehouse import Warehouse
from cltbase.model.errors import CltbaseError
from cltbase.model.records import Assessment

from .files import Data

_ATTEMPTS = 5
_snapshots: dict[Path, tuple[object, Warehouse]] = {}
# The folder whose lock this thread holds, and must not ask for again.
_locked: ContextVar[Path | None] = ContextVar("locked", default=None)


def warehouse(data: Data) -> Warehouse:
    """The current facts. The folder is created, and the warehouse rebuilt, if need be."""
    root = locate(data)
    may_rebuild = _locked.get() != root
    for _ in range(_ATTEMPTS):
        if current := _snapshot(root, may_rebuild):
            return current
        try:
            if may_rebuild:
                with editing(root):
                    pass
        except Unwritable:
            if SETTINGS not in committed_files(root):
                raise
            may_rebuild = False
    raise CltbaseError(f"The warehouse in {root} keeps changing while it is read. Try again.")


def _snapshot(root: Path, may_rebuild: bool) -> Warehouse | None:
    """None if the folder changed meanwhile, or if its warehouse should be rebuilt and may be."""
    try:
        files = committed_files(root)
        state = rebuilding.state(root, files)
        if root in _snapshots and _snapshots[root][0] == state:
            return _snapshots[root][1]
        if SETTINGS not in files or (may_rebuild and interrupted(root)):
            return None
        read_settings(files)
        origin = Origin.of(files)
        health, file = rebuilding.examine(root, origin)
        if not file and may_rebuild and health != Health.OF_ANOTHER_INSTALL:
            return None
        file = file or rebuilding.private_warehouse(root, files, origin)
        if rebuilding.state(root, committed_files(root)) != state:
            return None
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        cause = error.strerror or error
        raise CltbaseError(f"Cannot read the data folder {root}: {cause}. Check its permissions.") from None
    loaded = Warehouse.load(root, file)
    _snapshots[root] = (state, loaded)
    return loaded


@contextmanager
def editing(data: Data, bundled: bool = True) -> Iterator[Change]:
    """A change to the stored facts. It is committed together with the warehouse that it leads to."""
    root = locate(data)
    with changing(root) as change:
        stored = list_files(root)
        if SETTINGS not in stored:
            change.write_settings({"bundled": bundled, "hidden": []})
        token = _locked.set(root)
        try:
            yield change
        finally:
            _locked.reset(token)
        if SETTINGS in stored and change.files != stored:
            _migrate(change, stored)
        origin = Origin.of(change.files)
        health, _ = rebuilding.examine(root, origin)
        if change.files != stored or health not in (Health.CURRENT, Health.OF_ANOTHER_INSTALL):
            rebuilding.rebuild(root, change, origin)
    if health == Health.ALTERED:
        import logging

        logging.getLogger("cltbase").warning(
            "The warehouse in %s was changed outside cltbase, or damaged, and has been rebuilt. "
            "To change a fact, use `cltbase correct`.",
            root,
        )


def _migrate(change: Change, stored: Files) -> None:
    """Only a change moves a folder to today's format, so that merely reading it does not shut an older release out."""
    if read_settings(stored)["format"] < FORMAT:
        from cltbase.db.storage.reviewed import migrate

        migrate(change, stored)
        change.write_settings(read_settings(change.files))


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
        write_git_files(change)
        if restore:
            change.write_settings({"bundled": True, "hidden": []})
    return root


def delete_facts(change: Change, document: Assessment) -> None:
    prefix = document_folders.document_path(document.document_id, "")
    for name in [name for name in change.files if name.startswith(prefix) and name.endswith(".csv")]:
        change.delete(name)
    change.delete(document_folders.source_path(document))
