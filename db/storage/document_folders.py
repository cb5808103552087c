"""What a data folder holds: the user's documents over the bundled ones, with corrections and imported lay-ups."""

from collections import defaultdict
from collections.abc import Container, Iterator
from pathlib import Path
from typing import Any

from cltbase.model.records import TABLES, Assessment, Facts

from .checking import checked
from .copies import one_folder_each
from .csv_files import folder_name, read_table
from .data_folder import Files, read_settings

IMPORTS = "extracted/_imports"
BUILD_UPS = "extracted/_build_ups"
# Stands for the product of a list of build-ups that holds for every maker.
EVERY_PRODUCT = "_all"
# The installed package and the checkout both have extracted/ beside db/.
BUNDLED = Path(__file__).parents[2] / "extracted"


def bundled_names() -> list[str]:
    return sorted(path.parent.name for path in BUNDLED.glob("*/documents.csv"))


def read_bundled(table: str) -> list[Any]:
    """The records of all bundled documents, whether or not a data folder shows them."""
    return [record for path in sorted(BUNDLED.glob(f"*/{table}.csv")) for record in read_table(table, path)]


def document_path(document_id: str, name: str) -> str:
    return f"extracted/{folder_name(document_id)}/{name}"


def source_path(document: Assessment) -> str:
    """Where the copy of an ingested file is kept. The file's own name has no say in it."""
    return f"sources/{document.sha256}"


def visible(files: Files) -> dict[str, list[Path]]:
    """The files of each visible document. Bundled facts are read in place, so an upgrade brings its own."""
    settings = read_settings(files)
    folders: dict[str, list[Path]] = defaultdict(list)
    for name in bundled_names() if settings["bundled"] else ():
        if name not in settings["hidden"] and f"extracted/{name}/documents.csv" not in files:
            folders[name] = sorted((BUNDLED / name).iterdir())
    for name, path in sorted(files.items()):
        if len(parts := name.split("/")) == 3:
            folders[parts[1]].append(path)
    found = one_folder_each(folders, files).items()
    return {name: paths for name, paths in found if any(path.name == "documents.csv" for path in paths)}


def read_document_facts(paths: list[Path]) -> Facts:
    """One document's facts as they were extracted, without its corrections."""
    tables = [path for path in paths if path.suffix == ".csv" and path.stem in TABLES]
    return Facts(**{path.stem: read_table(path.stem, path) for path in tables})


def checked_facts(folders: list[list[Path]], validated: Container[Path] = ()) -> list[Facts]:
    """As `read_document_facts` for each. A test validates the bundled files, which spares a new folder pandera."""

    def needs_checking(path: Path) -> bool:
        return path.suffix == ".csv" and BUNDLED not in path.parents and path not in validated

    facts = list(map(read_document_facts, folders))
    own = [index for index, paths in enumerate(folders) if any(map(needs_checking, paths))]
    valid = dict(zip(own, checked([facts[index] for index in own]), strict=True))
    return [valid.get(index, read) for index, read in enumerate(facts)]


def stored_documents(files: Files) -> list[Assessment]:
    paths = (path for paths in visible(files).values() for path in paths if path.name == "documents.csv")
    return [row for path in paths for row in read_table("documents", path)]


def imported_lists(files: Files, folder: str = IMPORTS) -> Iterator[tuple[str, str, Path]]:
    """Each imported list of lay-ups, or of build-ups: its product, its path in the data folder, and its file."""
    for name, path in sorted(files.items()):
        if name.startswith(f"{folder}/") and len(parts := name.split("/")) == 4:
            yield parts[2], name, path
