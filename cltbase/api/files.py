"""Files that users name or upload, and files that they ask for."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from cltbase.db.storage import durable
from cltbase.model.errors import CltbaseError

MOST_MB = 100
PathLike = str | os.PathLike[str]
# The data folder; None for the usual one.
Data = PathLike | None
# A path, or the name and the content of an upload.
File = PathLike | tuple[str, bytes]


@dataclass(frozen=True)
class Input:
    """`shown` is what messages call it."""

    shown: str
    origin: Path | bytes

    @classmethod
    def of(cls, file: File) -> "Input":
        return cls(*file) if isinstance(file, tuple) else cls(os.fspath(file), Path(file).expanduser())

    @property
    def name(self) -> str:
        last = re.split(r"[/\\]", self.shown)[-1]
        return "".join(character if character.isprintable() else "?" for character in last)[-150:]

    def read(self) -> bytes:
        too_large = CltbaseError(f"it is larger than the limit of {MOST_MB} MB. Check that this is the file you meant.")
        if isinstance(self.origin, bytes):
            if len(self.origin) > MOST_MB * 2**20:
                raise too_large
            return self.origin
        try:
            if self.origin.stat().st_size > MOST_MB * 2**20:
                raise too_large
            if not self.origin.is_file():
                raise CltbaseError("it is not a file. Give the path of one.")
            return self.origin.read_bytes()
        except FileNotFoundError:
            raise CltbaseError("there is no such file. Check the path.") from None
        except OSError as error:
            raise CltbaseError(f"it cannot be opened ({error.strerror}). Check the path and the permissions.") from None

    def refused(self, error: Exception) -> CltbaseError:
        return CltbaseError(f"{self.shown}: {error}")


def write_file(path: PathLike, content: bytes) -> Path:
    """Whole or not at all, so that a failure does not cost the file that was there."""
    target = Path(path).expanduser()
    try:
        durable.write_whole(target, content)
    except durable.Held as error:
        raise CltbaseError(
            f"Cannot replace {target}: {error.strerror}. Close any program that has it open, or choose another name."
        ) from None
    except OSError as error:
        raise CltbaseError(
            f"Cannot write {target}: {error.strerror}. Check that its folder exists and has room."
        ) from None
    return target
