"""What was removed or replaced, kept in `removed/` of the data folder so that it can be restored.

Each removal is one zip file. It holds the old files, and a record of the state in which the change left each.
"""

import io
import json
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from hashlib import sha256
from pathlib import Path

from cltbase.model.errors import CltbaseError

from .data_folder import SETTINGS, Change, read_settings

FOLDER = "removed"
MOST_KEPT = 50
_RECORD = "removal.json"
# "20250301-142500-123456"
_ID = re.compile(r"\d{8}-\d{6}-\d{6}")
_ID_FORMAT = "%Y%m%d-%H%M%S-%f"
# A zip file may have come from anywhere, and must not write outside these folders.
_RESTORABLE = re.compile(r"(extracted|sources|projects)(/(?!\.\.?(/|$))[^/\\:]+)+")


@dataclass(frozen=True)
class Removal:
    """`kind` is document, layups or project. `what` says in a sentence what was done."""

    id: str
    kind: str
    what: str

    @property
    def time(self) -> datetime:
        return datetime.strptime(self.id, _ID_FORMAT).replace(tzinfo=UTC)


def _checksum(content: bytes | None) -> str | None:
    return None if content is None else sha256(content).hexdigest()


def _paths(root: Path) -> list[Path]:
    """The latest first."""
    return sorted((path for path in (root / FOLDER).glob("*.zip") if _ID.fullmatch(path.stem)), reverse=True)


@contextmanager
def restorable(change: Change, kind: str, what: str) -> Iterator[Removal]:
    """Keeps the files that are deleted or overwritten within the block, as a part of the same change."""
    removal = Removal(datetime.now(UTC).strftime(_ID_FORMAT), kind, what)
    start, was_hidden = len(change.touched), read_settings(change.files)["hidden"]
    yield removal
    names = [name for name in dict.fromkeys(change.touched[start:]) if name != SETTINGS]
    old = {name: (change.root / name).read_bytes() for name in names if (change.root / name).is_file()}
    left = {name: _checksum(change.read(name)) for name in names if change.read(name) != old.get(name)}
    hidden = [name for name in read_settings(change.files)["hidden"] if name not in was_hidden]
    if not left and not hidden:
        return
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr(_RECORD, json.dumps({"kind": kind, "what": what, "left": left, "hidden": hidden}))
        for name in left.keys() & old.keys():
            archive.writestr(name, old[name])
    change.write(f"{FOLDER}/{removal.id}.zip", packed.getvalue())
    for path in _paths(change.root)[MOST_KEPT - 1 :]:
        change.delete(f"{FOLDER}/{path.name}")


def list_removals(root: Path) -> list[Removal]:
    """The latest first."""
    found = []
    for path in _paths(root):
        removal = Removal(path.stem, "damaged", f"{path} is damaged, and cannot be restored.")
        with suppress(OSError, zipfile.BadZipFile, KeyError, ValueError, TypeError), zipfile.ZipFile(path) as archive:
            record = json.loads(archive.read(_RECORD))
            removal = Removal(path.stem, str(record["kind"]), str(record["what"]))
        found.append(removal)
    return found


def restore(change: Change, removal: Removal) -> None:
    """Refused if one of its files has changed since, as that would be lost."""
    path = change.root / FOLDER / f"{removal.id}.zip"
    damaged = CltbaseError(f"{path} is damaged, and cannot be restored. Nothing was changed.")
    try:
        with zipfile.ZipFile(path) as archive:
            record = json.loads(archive.read(_RECORD))
            left, hidden = dict(record["left"]), list(record["hidden"])
            old = {name: archive.read(name) for name in archive.namelist() if name in left}
    except (zipfile.BadZipFile, KeyError, ValueError, TypeError):
        raise damaged from None
    if not all(_RESTORABLE.fullmatch(name) for name in left):
        raise damaged
    for name, checksum in left.items():
        if _checksum(change.read(name)) not in (checksum, _checksum(old.get(name))):
            raise CltbaseError(
                f"This cannot be undone, since something newer has taken its place: {removal.what} "
                "Remove the newer one, or undo that step, first."
            )
        if name in old:
            change.write(name, old[name])
        else:
            change.delete(name)
    if hidden:
        settings = read_settings(change.files)
        change.write_settings(settings | {"hidden": [name for name in settings["hidden"] if name not in hidden]})
    change.delete(f"{FOLDER}/{path.name}")
