"""How a change lands wholly or not at all.

It is written into `staging/`, with a second change in `undo/` that would put the old files back. Renaming `staging/` to
`pending/` commits it. Its files are then moved into place, which whoever opens the folder next can repeat. If one of
them cannot be, renaming `undo/` to `undoing/` takes the commit back, and that change is carried out instead. So a crash
at any point leaves the old data or the new, and a change that has failed never lands.
"""

import filecmp
import json
import shutil
from contextlib import suppress
from pathlib import Path

from cltbase.model.errors import CltbaseError

from . import durable

WAREHOUSE = "warehouse.duckdb"
STAGING, PENDING = "staging", "pending"
_UNDO, _UNDOING, _DELETIONS = "undo", "undoing", "deletions.json"


def commit(root: Path, deleted: list[str]) -> None:
    staging = root / STAGING
    # The warehouse lands last, so nothing can fail once it has been replaced.
    touched = [name for name in (*_written(staging), *deleted) if name != WAREHOUSE]
    old = [name for name in touched if (root / name).is_file()]
    for folder, names in ((staging, deleted), (staging / _UNDO, [name for name in touched if name not in old])):
        folder.mkdir(exist_ok=True)
        durable.write(folder / _DELETIONS, json.dumps(names).encode())
    for name in old:
        _keep_copy(root / name, staging / _UNDO / name)
    for folder in (*(path for path in staging.rglob("*") if path.is_dir()), staging):
        durable.sync_folder(folder)
    durable.rename_folder(staging, root / PENDING)
    finish(root)


def _keep_copy(path: Path, copy: Path) -> None:
    copy.parent.mkdir(parents=True, exist_ok=True)
    durable.with_retries(lambda: durable.write(copy, path.read_bytes()), path)


def unfinished(root: Path) -> tuple[Path, list[str]] | None:
    """The folder of the files that have yet to be moved into place, and the names that have yet to be deleted."""
    for folder in (root / PENDING / _UNDOING, root / PENDING):
        with suppress(FileNotFoundError, NotADirectoryError):
            return folder, json.loads((folder / _DELETIONS).read_bytes())
    return None


def finish(root: Path) -> None:
    """Carries out a committed change, if there is one. Where that raises, the change is taken back."""
    pending = root / PENDING
    if not pending.exists():
        return
    if not unfinished(root) and _written(pending):
        raise CltbaseError(f"{pending} was not made by cltbase. Move it away, or choose another folder with --data.")
    try:
        _carry_out(root)
    except OSError:
        if (pending / _UNDO).exists():
            durable.rename_folder(pending / _UNDO, pending / _UNDOING)
            with suppress(OSError):
                _carry_out(root)
        raise


def _carry_out(root: Path) -> None:
    folder, deleted = unfinished(root) or (root / PENDING, [])
    written = _written(folder)
    for name in (name for name in written if name != WAREHOUSE):
        _move(folder / name, root / name, keep_equal=folder.name == _UNDOING)
    for path in (root / name for name in deleted):
        durable.delete(path)
        with suppress(OSError):
            path.parent.rmdir()
    if WAREHOUSE in written:
        _move(folder / WAREHOUSE, root / WAREHOUSE, keep_equal=False)
    for parent in {root / parent for name in (*written, *deleted) for parent in Path(name).parents}:
        durable.sync_folder(parent)
    # The change has landed, and clearing up must not fail it. One rename, because half of it must not be left.
    with suppress(OSError):
        shutil.rmtree(root / STAGING, ignore_errors=True)
        durable.rename_folder(root / PENDING, root / STAGING)
        shutil.rmtree(root / STAGING)


def _move(source: Path, target: Path, keep_equal: bool) -> None:
    """The file that could not be replaced is still the old one, and cannot be replaced by its copy either."""
    if not (keep_equal and target.is_file() and filecmp.cmp(source, target, shallow=False)):
        target.parent.mkdir(parents=True, exist_ok=True)
        durable.replace(source, target)


def _written(folder: Path) -> list[str]:
    names = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return sorted(name.as_posix() for name in names if name.parts[0] not in (_UNDO, _UNDOING, _DELETIONS))
