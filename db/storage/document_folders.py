"""What a data folder holds: the user's documents over the bundled ones, with corrections and imported lay-ups."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

from cltbase.model.issues import latest_issues
from cltbase.model.records import TABLES, Assessment, Facts

from .csv_files import folder_name, read_table
from .data_folder import Files, read_settings

IMPORTS = "extracted/_imports"
# The installed package and the checkout both have extracted/ beside db/.
_PACKAGE = Path(__file__).parents[2]
BUNDLED = _PACKAGE / "extracted"
# The code whose changes alter the warehouse that the same files give.
_BUILDERS = ("db/storage/*.py", "pipeline/validation/*.py", "pipeline/clauses/accounting.py", "model/*.py")


def bundled_names() -> list[str]:
    return sorted(path.parent.name for path in BUNDLED.glob("*/documents.csv"))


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
    return {name: paths for name, paths in folders.items() if any(path.name == "documents.csv" for path in paths)}


def fingerprint(files: Files) -> str:
    """Changes whenever the warehouse would: with a stored file, or with the code that builds it."""
    code = [path for pattern in _BUILDERS for path in _PACKAGE.glob(pattern)]
    named = [*files.items(), *((str(path), path) for path in [*BUNDLED.glob("*/*.*"), *code] if path.suffix != ".pyc")]
    states = sorted((name, (state := path.stat()).st_size, state.st_mtime_ns) for name, path in named)
    return sha256(repr(states).encode()).hexdigest()


def read_document_facts(paths: list[Path]) -> Facts:
    """One document's facts as they were extracted, without its corrections."""
    tables = [path for path in paths if path.suffix == ".csv" and path.stem in TABLES]
    return Facts(**{path.stem: read_table(path.stem, path) for path in tables})


def stored_documents(files: Files) -> list[Assessment]:
    paths = (path for paths in visible(files).values() for path in paths if path.name == "documents.csv")
    return [row for path in paths for row in read_table("documents", path)]


def all_facts(files: Files) -> Facts:
    """Without the clauses and printed values that go into the warehouse straight from their files."""
    from .bulk import untouched
    from .reviewed import reviewed

    folders = (sorted({*paths} - {*untouched(paths)}) for paths in visible(files).values())
    everything = Facts.of(record for paths in folders for record in reviewed(paths).facts)
    latest = latest_issues(everything)
    for product, _, path in imported_lists(files):
        if product in latest:
            everything.layups += [
                replace(row, document_id=latest[product].document_id) for row in read_table("layups", path)
            ]
    return everything


def imported_lists(files: Files) -> Iterator[tuple[str, str, Path]]:
    """Each imported list: its product, its path in the data folder, and its file."""
    for name, path in sorted(files.items()):
        if name.startswith(f"{IMPORTS}/") and len(parts := name.split("/")) == 4:
            yield parts[2], name, path
