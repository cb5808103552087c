"""Saved projects: targets files in `projects/` of the data folder."""

import re
import unicodedata
from pathlib import Path
from secrets import token_hex

FOLDER = "projects"


def project_paths(root: Path) -> list[Path]:
    """The last saved comes first."""
    paths = [path for path in (root / FOLDER).glob("*.toml") if path.is_file() and not path.name.startswith((".", "~"))]
    return sorted(paths, key=lambda path: (-path.stat().st_mtime_ns, path.name))


def readable_stem(project: str) -> str:
    """The name in plain letters and digits, which every file system and browser takes as they are."""
    plain = unicodedata.normalize("NFKD", project).encode("ascii", "ignore").decode().lower()
    return re.sub(r"[^a-z0-9]+", "-", plain)[:50].strip("-") or "project"


def new_id(project: str) -> str:
    """A project's id is its file's name, without .toml.

    The random end keeps it apart from a deleted project of the same name, and from the names that Windows reserves.
    """
    return f"{readable_stem(project)}-{token_hex(3)}"


def file_name(project_id: str) -> str:
    return f"{FOLDER}/{project_id}.toml"
