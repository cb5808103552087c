"""What git must know to share a data folder."""

from . import journal
from .data_folder import Change

_LINES = {
    # A stored file is known by its checksum, so its line ends must stay.
    ".gitattributes": ("sources/** -text", "extracted/** -text"),
    # Each copy of the folder builds these for itself.
    ".gitignore": ("/warehouse.*", "/.lock", f"/{journal.STAGING}/", f"/{journal.PENDING}/"),
}


def write_git_files(change: Change) -> None:
    """What the files already hold stays."""
    for name, wanted in _LINES.items():
        lines = (change.read(name) or b"").splitlines()
        if missing := [line.encode() for line in wanted if line.encode() not in lines]:
            change.write(name, b"\n".join([*lines, *missing, b""]))
