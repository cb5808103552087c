"""The data folder, and changes to it that happen wholly or not at all.

A change is written into `staging/`. Renaming that to `pending/` commits it. Its files are then moved into place,
which whoever opens the folder next can repeat, so a crash at any point leaves the old data or the new.
"""

import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cltbase.model.errors import CltbaseError

FORMAT = 1
SETTINGS = "extracted/format.json"
WAREHOUSE = "warehouse.duckdb"
_DELETIONS = "deletions.json"
_LOCK_SECONDS = 300

# A path relative to the data folder, and the file that holds its content.
Files = dict[str, Path]


def locate(data: str | os.PathLike[str] | None) -> Path:
    chosen = data or os.environ.get("CLTBASE_DATA")
    if not chosen:
        from platformdirs import user_data_dir

        chosen = user_data_dir("cltbase", appauthor=False)
    return Path(chosen).expanduser().absolute()


def list_files(root: Path) -> Files:
    """Everything under `extracted/`, which is the source of truth."""
    return {
        (Path(parent) / name).relative_to(root).as_posix(): Path(parent) / name
        for parent, _, names in os.walk(root / "extracted")
        for name in names
        if name.endswith((".csv", ".toml", ".json")) and not name.startswith((".", "~"))
    }


def read_settings(files: Files) -> dict[str, Any]:
    try:
        settings: dict[str, Any] = json.loads(files[SETTINGS].read_bytes())
        newer = settings["format"] > FORMAT
    except (ValueError, KeyError, TypeError):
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
    """`files` shows the folder as it will be once the change is committed."""

    staging: Path
    files: Files
    deleted: list[str]

    def write(self, name: str, content: bytes) -> None:
        path = self.staging / name
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if name in self.deleted:
            self.deleted.remove(name)
        if name.startswith("extracted/"):
            self.files[name] = path

    def delete(self, name: str) -> None:
        self.files.pop(name, None)
        (self.staging / name).unlink(missing_ok=True)
        self.deleted.append(name)

    def write_settings(self, settings: dict[str, Any]) -> None:
        self.write(SETTINGS, json.dumps({**settings, "format": FORMAT}, indent=2, sort_keys=True).encode() + b"\n")


def interrupted(root: Path) -> bool:
    return (root / "pending").exists()


@contextmanager
def changing(root: Path) -> Iterator[Change]:
    """One change at a time, across processes. An exception discards it."""
    from filelock import FileLock, Timeout

    staging = root / "staging"
    try:
        if (root / SETTINGS).exists():
            read_settings({SETTINGS: root / SETTINGS})
        elif not interrupted(root) and not (root / ".lock").exists():
            _refuse_foreign(root)
        root.mkdir(parents=True, exist_ok=True)
        with FileLock(root / ".lock", timeout=_LOCK_SECONDS):
            _finish(root)
            shutil.rmtree(staging, ignore_errors=True)
            staging.mkdir()
            try:
                change = Change(staging, list_files(root), [])
                yield change
                change.write(_DELETIONS, json.dumps(change.deleted).encode())
                staging.rename(root / "pending")
            finally:
                shutil.rmtree(staging, ignore_errors=True)
            _finish(root)
    except Timeout:
        raise CltbaseError(
            f"Another cltbase has been writing to {root} for {_LOCK_SECONDS} s. Try again later."
        ) from None
    except OSError as error:
        if root.is_file():
            raise CltbaseError(f"{root} is a file. Give a folder for the data.") from None
        raise CltbaseError(
            f"Cannot write to the data folder {root}: {error.strerror or error}. Nothing was lost. "
            "Free some space or check the permissions, or choose another folder with --data."
        ) from None


def _refuse_foreign(root: Path) -> None:
    """The names that cltbase fills and empties must not be somebody else's."""
    for name in ("extracted", "staging", "sources", WAREHOUSE):
        if (root / name).exists():
            raise CltbaseError(
                f"{root} is not a cltbase data folder, and already holds '{name}'. Choose another with --data."
            )


def _finish(root: Path) -> None:
    pending = root / "pending"
    if not pending.exists():
        return
    deletions = pending / _DELETIONS
    if not deletions.exists() and any(path.is_file() for path in pending.rglob("*")):
        raise CltbaseError(f"{pending} was not made by cltbase. Move it away, or choose another folder with --data.")
    for name in json.loads(deletions.read_bytes()) if deletions.exists() else ():
        (root / name).unlink(missing_ok=True)
        if (root / name).parent.is_dir() and not any((root / name).parent.iterdir()):
            (root / name).parent.rmdir()
    # The warehouse goes last, so that readers see the old data until all is in place.
    for path in sorted(
        (p for p in pending.rglob("*") if p.is_file() and p != deletions), key=lambda p: p.name == WAREHOUSE
    ):
        target = root / path.relative_to(pending)
        target.parent.mkdir(parents=True, exist_ok=True)
        os.replace(path, target)
    deletions.unlink(missing_ok=True)
    shutil.rmtree(pending)
