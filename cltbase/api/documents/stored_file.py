"""The copy of an ingested file."""

from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256
from pathlib import Path

from cltbase.db.storage.document_folders import source_path
from cltbase.model.records import Assessment
from cltbase.pipeline.reading.decode import decode


@dataclass(frozen=True)
class StoredFile:
    """`content` is empty for a bundled document."""

    content: bytes

    @property
    def is_pdf(self) -> bool:
        return b"%PDF-" in self.content[:1024]

    @cached_property
    def lines(self) -> list[str]:
        """Those of a text file."""
        return decode(self.content).split("\n") if self.content and not self.is_pdf else []


def stored_file(root: Path, document: Assessment) -> StoredFile:
    copy = root / source_path(document)
    content = copy.read_bytes() if copy.is_file() else b""
    # git may have converted the line ends.
    with_lf = content.replace(b"\r\n", b"\n")
    versions = (content, with_lf, with_lf.replace(b"\n", b"\r\n"))
    return StoredFile(next((one for one in versions if sha256(one).hexdigest() == document.sha256), content))
