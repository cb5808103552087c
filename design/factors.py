"""The factors file of an office or a country."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cltbase.model.errors import CltbaseError
from cltbase.model.typed_toml import read_toml
from cltbase.pipeline.reading.decode import decode

_MOST_BYTES = 2**20


def target_name(typed: str) -> str:
    return typed.strip().lower().replace("-", "_")


@dataclass(frozen=True)
class Factors:
    """What a factors file holds, under the file's name. It travels with the targets, so the file is read once."""

    name: str
    values: tuple[tuple[str, Any], ...]

    def __str__(self) -> str:
        return self.name

    def as_table(self) -> dict[str, Any]:
        """For a targets file or a link, which must hold without the factors file."""
        return {"name": self.name, **dict(self.values)}

    @classmethod
    def of_table(cls, table: Mapping[str, Any]) -> "Factors":
        values = {target_name(key): value for key, value in table.items()}
        return cls(str(values.pop("name", "unnamed factors")), tuple(values.items()))


def parse_factors(name: str, content: bytes) -> Factors:
    """The factors may stand under a heading [factors], as they do in a targets file."""
    try:
        if len(content) > _MOST_BYTES:
            raise CltbaseError("it is too large for a factors file. Check that this is the file you meant.")
        table = read_toml(decode(content))
        if isinstance(table.get("factors"), dict):
            table = table | table["factors"]
            del table["factors"]
        if not table:
            raise CltbaseError("it holds no factor. Add lines such as gamma_m = 1.3.")
    except CltbaseError as error:
        raise CltbaseError(f"{name}: {error}") from None
    return Factors(name, tuple((target_name(key), value) for key, value in table.items()))


def read_factors(path: Path) -> Factors:
    try:
        if not path.is_file():
            raise CltbaseError(f"{path}: there is no such factors file. Check the path.")
        with path.open("rb") as file:
            return parse_factors(path.name, file.read(_MOST_BYTES + 1))
    except OSError as error:
        raise CltbaseError(
            f"{path}: it cannot be opened ({error.strerror}). Check the path and the permissions."
        ) from None
