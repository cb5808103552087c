"""Steps on the file system that outlast a power cut, and wait a little for a file that Windows holds."""

import os
import shutil
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

# A virus scanner or an indexer lets go of a file within moments.
RETRY_SECONDS = (0.05, 0.1, 0.25, 0.5, 1.0)


class Held(PermissionError):
    """A file could not be replaced or deleted. `filename` names it."""


def with_retries(step: Callable[[], object], target: Path) -> None:
    for pause in (*RETRY_SECONDS, None):
        try:
            step()
            return
        except PermissionError as error:
            if pause is None:
                raise Held(error.errno, error.strerror or str(error), str(target)) from None
            time.sleep(pause)


def write(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def sync_file(path: Path) -> None:
    def sync() -> None:
        with path.open("rb+", buffering=0) as file:
            os.fsync(file.fileno())

    with_retries(sync, path)


def replace(source: Path, target: Path) -> None:
    with_retries(lambda: os.replace(source, target), target)


def rename_folder(source: Path, target: Path) -> None:
    with_retries(lambda: os.rename(source, target), source)
    sync_folder(target.parent)


def delete(path: Path) -> None:
    with_retries(lambda: path.unlink(missing_ok=True), path)


def sync_folder(folder: Path) -> None:
    """Makes the names in it last. Windows has no such call, and some network drives refuse it."""
    if sys.platform != "win32":
        with suppress(OSError):
            descriptor = os.open(folder, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)


def write_whole(target: Path, content: bytes) -> None:
    """Whole or not at all, so that a failure does not cost the file that was there."""
    # A link stays a link, and a file keeps its mode.
    target = Path(os.path.realpath(target))
    partial = target.parent / f".{target.name}.{os.getpid()}.partial"
    try:
        write(partial, content)
        if target.exists():
            shutil.copymode(target, partial)
        replace(partial, target)
    finally:
        partial.unlink(missing_ok=True)
    sync_folder(target.parent)
