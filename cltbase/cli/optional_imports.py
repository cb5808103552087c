"""Keeps this process from importing what a library takes along only because it is installed."""

import sys
from dataclasses import dataclass


@dataclass(frozen=True)
class _Absent:
    packages: tuple[str, ...]

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name in self.packages:
            raise ModuleNotFoundError(f"No module named '{name}'", name=name)


def do_without(*packages: str) -> None:
    """From now on they count as not installed. This is for a command's own process, never for a caller's."""
    sys.meta_path.insert(0, _Absent(packages))
