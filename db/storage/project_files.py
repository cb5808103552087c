"""Saved projects: targets files in `projects/` of the data folder."""

import re
import unicodedata
from hashlib import sha256
from pathlib import Path

FOLDER = "projects"


def project_paths(root: Path) -> list[Path]:
    """The last saved comes first."""
    paths = [path for path in (root / FOLDER).glob("*.toml") if path.is_file() and not path.name.startswith((".", "~"))]
    return sorted(paths, key=lambda path: (-path.stat().st_mtime_ns, path.name))


def readable_stem(project: str) -> str:
    """The name in plain letters and digits, which every file system and browser takes as they are."""
    plain = unicodedata.normalize("NFKD", project).encode("ascii", "ignore").decode().lower()
    return re.sub(r"[^a-z0-9]+", "-", plain)[:50].strip("-") or "project"


def new_file_name(project: str) -> str:
    """The checksum keeps apart names that only look alike here, and any of them from those that Windows reserves."""
    return f"{readable_stem(project)}-{sha256(project.encode()).hexdigest()[:6]}.toml"
