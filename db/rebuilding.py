"""Whether the warehouse in a data folder can be trusted, and building one that can.

A stamp beside the warehouse holds its checksum, and what it was built from. Both go by content alone, so they hold for
any copy of the folder and for any install of the same release.
"""

import json
from collections.abc import Container, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import asdict, dataclass
from enum import Enum, auto
from hashlib import sha256
from pathlib import Path

from .storage import document_folders, durable
from .storage.data_folder import Change, Files
from .storage.journal import PENDING, WAREHOUSE
from .warehouse_file import WarehouseFile, build, log_of

STAMP = "warehouse.json"
_PACKAGE = Path(__file__).parents[1]
# The layers that turn stored files into the warehouse. A change to any file in them, code or data, rebuilds it.
_BUILDING_LAYERS = ("model", "pipeline", "db")
_REMEMBERED_BUILDERS = 8


class Health(Enum):
    CURRENT = auto()
    # Missing, or built from other files, or by an install that this one has not yet taken over from.
    OUTDATED = auto()
    # Changed or damaged since it was built.
    ALTERED = auto()
    # Another release has taken it over from this one. Taking it back would have the two rebuild it in turn.
    OF_ANOTHER_INSTALL = auto()


@dataclass(frozen=True)
class Origin:
    """Checksums of the stored files, and of the install's own part: its code and its bundled facts."""

    stored: str
    builder: str

    @classmethod
    def of(cls, files: Files) -> "Origin":
        own = [*_bundled_files(), *_building_files()]
        return cls(_checksum(files.items()), _checksum((f"{path.parent.name}/{path.name}", path) for path in own))

    @property
    def fingerprint(self) -> str:
        return f"{self.stored} {self.builder}"


@dataclass(frozen=True)
class Stamp:
    """`earlier` are the builders of the warehouses before this one."""

    stored: str
    builder: str
    sha256: str
    earlier: tuple[str, ...] = ()

    @classmethod
    def read(cls, folder: Path) -> "Stamp | None":
        try:
            found = json.loads((folder / STAMP).read_bytes())
            return cls(found["stored"], found["builder"], found["sha256"], tuple(found["earlier"]))
        except (OSError, ValueError, KeyError, TypeError):
            return None

    @property
    def origin(self) -> Origin:
        return Origin(self.stored, self.builder)

    def content(self) -> bytes:
        return json.dumps(asdict(self), indent=2).encode() + b"\n"


def _bundled_files() -> list[Path]:
    return [path for path in document_folders.BUNDLED.glob("*/*.*") if path.suffix != ".pyc"]


def _building_files() -> list[Path]:
    found = (path for layer in _BUILDING_LAYERS for path in (_PACKAGE / layer).rglob("*"))
    return [path for path in found if path.suffix in {".py", ".toml"}]


def _checksum(named: Iterable[tuple[str, Path]]) -> str:
    parts = [(name, sha256(path.read_bytes()).hexdigest()) for name, path in sorted(named)]
    return sha256(ascii(parts).encode()).hexdigest()


def state(root: Path, files: Files) -> object:
    """Changes with any file that bears on the warehouse, and is much quicker to take than `Origin.of`."""

    def look(path: Path) -> tuple[Path, int, int, int] | None:
        try:
            found = path.stat()
        except (FileNotFoundError, NotADirectoryError):
            return None
        return path, found.st_ino, found.st_size, found.st_mtime_ns

    own = (root / WAREHOUSE, log_of(root / WAREHOUSE), root / PENDING)
    return set(map(look, [*own, *files.values(), *_bundled_files()]))


def examine(folder: Path, origin: Origin) -> tuple[Health, WarehouseFile | None]:
    """The file is given only if it is current."""
    stamp = Stamp.read(folder)
    try:
        file = WarehouseFile.read(folder / WAREHOUSE)
    except OSError:
        return Health.OUTDATED, None
    if not stamp:
        return Health.OUTDATED, None
    if log_of(folder / WAREHOUSE).exists():
        return Health.ALTERED, None
    if sha256(file.content).hexdigest() != stamp.sha256:
        # The first release writes no stamp, and a fingerprint of one word.
        fingerprint = file.fingerprint()
        by_first_release = fingerprint is not None and fingerprint.isalnum()
        return Health.OF_ANOTHER_INSTALL if by_first_release else Health.ALTERED, None
    if stamp.origin == origin:
        return Health.CURRENT, file
    taken_over = stamp.stored == origin.stored and origin.builder in stamp.earlier
    return Health.OF_ANOTHER_INSTALL if taken_over else Health.OUTDATED, None


def _built(
    files: Files, origin: Origin, earlier: Iterable[str] = (), validated: Container[Path] = ()
) -> tuple[bytes, Stamp]:
    from .storage.all_facts import all_facts
    from .storage.bulky_tables import bulk_frames

    content = build(all_facts(files, validated), bulk_frames(files), origin.fingerprint)
    others = [builder for builder in earlier if builder != origin.builder][:_REMEMBERED_BUILDERS]
    return content, Stamp(origin.stored, origin.builder, sha256(content).hexdigest(), tuple(others))


def rebuild(root: Path, change: Change, origin: Origin) -> None:
    """Adds the warehouse of the change's files to the change."""
    old = Stamp.read(root)
    # Waiting for the disk takes about as long as building, and needs no processor.
    with ThreadPoolExecutor(1) as beside:
        synced = beside.submit(change.sync)
        content, stamp = _built(change.files, origin, (old.builder, *old.earlier) if old else (), change.validated)
        synced.result()
    change.write(WAREHOUSE, content)
    change.write(STAMP, stamp.content())
    change.delete(log_of(Path(WAREHOUSE)).name)


def private_warehouse(root: Path, files: Files, origin: Origin) -> WarehouseFile:
    """For a reader who cannot rebuild the folder's own. It is kept in the user's cache, if that can be written."""
    from platformdirs import user_cache_path

    name = sha256(ascii((root, origin.builder)).encode()).hexdigest()[:16]
    folder = user_cache_path("cltbase", appauthor=False) / name
    if kept := examine(folder, origin)[1]:
        return kept
    content, stamp = _built(files, origin)
    with suppress(OSError):
        # A change that landed meanwhile would have left a mixture of the old files and the new.
        if Origin.of(files) == origin:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            durable.write_whole(folder / WAREHOUSE, content)
            durable.write_whole(folder / STAMP, stamp.content())
    return WarehouseFile(content)
