"""The data folder: where it is, what it holds, and a change to it."""

import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cltbase.model.errors import CltbaseError

from . import durable, journal

FORMAT = 3
SETTINGS = "extracted/format.json"
_LOCK_SECONDS = 300
# extracted/_imports/PRODUCT. A link that leads in a circle is followed no further.
_DEEPEST = 3

# A path relative to the data folder, and the file that holds its content.
Files = dict[str, Path]


class Unwritable(CltbaseError):
    """A change could not be written, and the folder holds what it held before."""


def locate(data: str | os.PathLike[str] | None) -> Path:
    chosen = data or os.environ.get("CLTBASE_DATA")
    if not chosen:
        from platformdirs import user_data_dir

        chosen = user_data_dir("cltbase", appauthor=False)
    return Path(chosen).expanduser().absolute()


def list_files(root: Path) -> Files:
    """Everything under `extracted/`, which is the source of truth."""
    files: Files = {}
    for parent, below, names in os.walk(root / "extracted", followlinks=True):
        folder = Path(parent)
        if len(folder.relative_to(root).parts) >= _DEEPEST:
            below.clear()
        if folder.parent == root:
            _refuse_broken_links(folder, names)
        prefix = folder.relative_to(root).as_posix()
        kept = (name for name in names if name.endswith((".csv", ".toml", ".json")) and not name.startswith((".", "~")))
        files |= {f"{prefix}/{name}": folder / name for name in kept}
    return files


def _refuse_broken_links(folder: Path, names: list[str]) -> None:
    """A document whose folder is on a drive that is away must not just vanish."""
    for link in (folder / name for name in names if not name.startswith(".")):
        if link.is_symlink() and not link.exists():
            raise CltbaseError(
                f"{link} links to {link.readlink()}, which is not there. Restore that, or delete the link."
            )


def committed_files(root: Path) -> Files:
    """As `list_files` will give them once an interrupted change is finished, for a reader who cannot finish it."""
    folder, deleted = journal.unfinished(root) or (root, [])
    return {name: path for name, path in list_files(root).items() if name not in deleted} | list_files(folder)


def read_settings(files: Files) -> dict[str, Any]:
    try:
        settings: dict[str, Any] = json.loads(files[SETTINGS].read_bytes())
        newer = settings["format"] > FORMAT
    except (ValueError, KeyError, TypeError, RecursionError):
        raise CltbaseError(
            f'{files[SETTINGS]} is damaged. Restore it, or write {{"format": {FORMAT}}} into it.'
        ) from None
    if newer:
        raise CltbaseError(
            f"The data folder {files[SETTINGS].parents[1]} has format {settings['format']}, from a newer cltbase. "
            "It was left untouched: upgrade cltbase, or choose another folder with --data."
        )
    return {"bundled": True, "hidden": [], **settings}


@dataclass
class Change:
    """`files` shows the folder as it will be once the change is committed.

    `validated` are those of its new files whose rows have just passed pandera. `unsynced` may not be on the disk yet.
    `touched` names each file that was written or deleted, in order.
    """

    root: Path
    staging: Path
    files: Files
    deleted: list[str]
    validated: set[Path] = field(default_factory=set)
    unsynced: set[Path] = field(default_factory=set)
    touched: list[str] = field(default_factory=list)

    def read(self, name: str) -> bytes | None:
        """What a file will hold once the change is committed. None if there will be no such file."""
        places = [] if name in self.deleted else [self.staging / name, self.root / name]
        return next((path.read_bytes() for path in places if path.is_file()), None)

    def write(self, name: str, content: bytes, validated: bool = False) -> None:
        self.touched.append(name)
        path = self.staging / name
        (self.validated.add if validated else self.validated.discard)(path)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        self.unsynced.add(path)
        if name in self.deleted:
            self.deleted.remove(name)
        if name.startswith("extracted/"):
            self.files[name] = path

    def delete(self, name: str) -> None:
        self.touched.append(name)
        self.files.pop(name, None)
        self.unsynced.discard(self.staging / name)
        (self.staging / name).unlink(missing_ok=True)
        self.deleted.append(name)

    def sync(self) -> None:
        """Makes what was written outlast a power cut, as it must before the commit."""
        while self.unsynced:
            durable.sync_file(self.unsynced.pop())

    def write_settings(self, settings: dict[str, Any]) -> None:
        self.write(SETTINGS, json.dumps({**settings, "format": FORMAT}, indent=2, sort_keys=True).encode() + b"\n")


def interrupted(root: Path) -> bool:
    return (root / journal.PENDING).exists()


@contextmanager
def changing(root: Path) -> Iterator[Change]:
    """One change at a time, across processes. An exception discards it."""
    from filelock import FileLock, Timeout

    staging = root / journal.STAGING
    try:
        if (root / SETTINGS).exists():
            read_settings({SETTINGS: root / SETTINGS})
        elif not interrupted(root) and not (root / ".lock").exists():
            _refuse_foreign(root)
        root.mkdir(parents=True, exist_ok=True)
        with FileLock(root / ".lock", timeout=_LOCK_SECONDS):
            journal.finish(root)
            shutil.rmtree(staging, ignore_errors=True)
            staging.mkdir()
            try:
                change = Change(root, staging, list_files(root), [])
                yield change
                if change.deleted or any(staging.iterdir()):
                    change.sync()
                    journal.commit(root, change.deleted)
            finally:
                shutil.rmtree(staging, ignore_errors=True)
    except Timeout:
        raise CltbaseError(
            f"Another cltbase has been writing to {root} for {_LOCK_SECONDS} s. Try again later."
        ) from None
    except durable.Held as error:
        raise Unwritable(
            f"Cannot replace {error.filename}: {error.strerror}. Nothing was changed. Close any program that has it "
            "open, such as Excel or DuckDB, check its permissions, and try again."
        ) from None
    except OSError as error:
        if root.is_file():
            raise CltbaseError(f"{root} is a file. Give a folder for the data.") from None
        raise Unwritable(
            f"Cannot write to the data folder {root}: {error.strerror or error}. Nothing was lost. "
            "Free some space or check the permissions, or choose another folder with --data."
        ) from None


def _refuse_foreign(root: Path) -> None:
    """The names that cltbase fills and empties must not be somebody else's."""
    for name in ("extracted", journal.STAGING, "sources", journal.WAREHOUSE):
        if (root / name).exists():
            raise CltbaseError(
                f"{root} is not a cltbase data folder, and already holds '{name}'. Choose another with --data."
            )
