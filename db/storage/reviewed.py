"""One document as its users see it: what was read, then the entered facts, then the corrections."""

from dataclasses import dataclass, field
from pathlib import Path

from cltbase.model.clauses import BULKY_TABLES
from cltbase.model.records import Facts

from .corrections import CORRECTIONS, Correction, corrections_toml, read_corrections
from .csv_files import folder_name
from .data_folder import Change, Files
from .document_folders import BUNDLED, checked_facts, document_path, read_document_facts, visible
from .entered_facts import ENTRIES, add_entered, in_copy, read_entries, valid_facts
from .migration import pinned, upgraded


@dataclass
class Reviewed:
    """`read` is without the corrections, and `facts` with them. `stale` are the ids of those that do not apply."""

    read: Facts
    facts: Facts
    corrections: list[Correction] = field(default_factory=list)
    stale: set[int] = field(default_factory=set)


def reviewed(paths: list[Path], read: Facts | None = None) -> Reviewed:
    """`paths` are the files of one visible document. `read` are its `checked_facts`, if the caller has them."""
    read = read or checked_facts([paths])[0]
    own = {path.name: path for path in paths if not path.is_relative_to(BUNDLED)}
    if ENTRIES in own:
        add_entered(read, valid_facts(read_entries(own[ENTRIES]), read))
    _add_bundled_entries(read)
    if CORRECTIONS not in own:
        return Reviewed(read, _accounted(read))
    from .applying_corrections import amended

    corrections = upgraded(read_corrections(own[CORRECTIONS]), read, bundled="documents.csv" not in own)
    result, corrections = amended(read, corrections)
    return Reviewed(read, _accounted(result.facts), corrections, result.stale)


def with_bundled_entries(facts: Facts) -> Facts:
    """For a file that was read and is not stored."""
    entered = Facts.of(facts)
    _add_bundled_entries(entered)
    return _accounted(entered)


def _accounted(facts: Facts) -> Facts:
    if not facts.clauses:
        return facts
    from cltbase.pipeline.outline.coverage import account

    return account(facts)


def _add_bundled_entries(facts: Facts) -> None:
    """They hold for any copy of their issue. A test validates them, which spares each build the import of pandera."""
    folder = BUNDLED / folder_name(facts.document.document_id)
    if not (folder / ENTRIES).exists():
        return
    entered = [entry.fact() for entry in read_entries(folder / ENTRIES)]
    if read_document_facts([folder / "documents.csv"]).document.sha256 != facts.document.sha256:
        original = read_document_facts([path for path in folder.iterdir() if path.stem in BULKY_TABLES])
        entered = in_copy(entered, original, facts)
    add_entered(facts, entered)


def migrate(change: Change, stored: Files) -> None:
    """Writes the corrections of the `stored` files in today's format, unless the change brings its own."""
    for folder, paths in visible(stored).items():
        name = f"extracted/{folder}/{CORRECTIONS}"
        if name in stored and change.files.get(name) == stored[name]:
            write_corrections(change, reviewed(paths))


def write_corrections(change: Change, document: Reviewed) -> None:
    name = document_path(document.read.document.document_id, CORRECTIONS)
    if document.corrections:
        change.write(
            name, corrections_toml(pinned(document.corrections, document.read, document.facts, document.stale))
        )
    else:
        change.delete(name)
