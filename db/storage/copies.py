"""A document's folder that a user has copied or renamed. Each document is read from one folder only."""

from collections.abc import Iterator
from pathlib import Path

from cltbase.model.errors import CltbaseError
from cltbase.model.facts import finding
from cltbase.model.records import Assessment, Finding

from .csv_files import folder_name, read_table
from .data_folder import Files, read_settings

# The files in each folder, by its name.
Folders = dict[str, list[Path]]


def misnamed(files: Files) -> Iterator[tuple[str, Assessment]]:
    """Each folder that has another name than cltbase gives its document, with that document."""
    for name, path in sorted(files.items()):
        parts = name.split("/")
        if len(parts) == 3 and parts[2] == "documents.csv":
            documents = read_table("documents", path)
            if len(documents) != 1:
                raise CltbaseError(
                    f"{path} must hold one document, and has {len(documents)}. Restore it from a backup."
                )
            if parts[1] != folder_name(documents[0].document_id):
                yield parts[1], documents[0]


def one_folder_each(folders: Folders, files: Files) -> Folders:
    """A copy is left out. A renamed folder stands in under the proper name, where later corrections are written."""
    result, hidden = dict(folders), read_settings(files)["hidden"]
    for name, document in misnamed(files):
        paths, proper = result.pop(name), folder_name(document.document_id)
        beside = result.get(proper, [])
        if name not in hidden and not any(path.name == "documents.csv" for path in beside):
            result[proper] = list({path.name: path for path in (*paths, *beside)}.values())
    return result


def copy_findings(files: Files, read: Folders) -> Iterator[Finding]:
    for name, document in misnamed(files):
        paths = read.get(folder_name(document.document_id))
        if paths and files[f"extracted/{name}/documents.csv"] not in paths:
            message = f"The folder extracted/{name} is a copy of this document's, and is not read."
            yield finding("info", "copied_folder", message, document)
