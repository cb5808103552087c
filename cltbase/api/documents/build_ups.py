"""The user's own sound build-ups, for one product or for all."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from cltbase.db.storage import document_folders
from cltbase.db.storage.csv_files import read_table, table_csv
from cltbase.db.storage.data_folder import Files, committed_files, locate
from cltbase.db.storage.document_folders import BUILD_UPS, EVERY_PRODUCT
from cltbase.db.storage.removals import restorable
from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.facts import is_imported, key_of
from cltbase.model.records import Assessment, SoundExample
from cltbase.model.tables import Citation

from ..files import Data, File, Input
from ..store import editing, warehouse
from .importing import own_maker, read_isolated, stored_name

if TYPE_CHECKING:
    from cltbase.pipeline.importing.build_up_list import BuildUpList, ListedBuildUp


@dataclass(frozen=True)
class ImportedBuildUps:
    """`product_id` is None for every maker. `left_out` gives each other row's line and the reason.

    `notes` say how each column was understood, and what was replaced.
    """

    product_id: str | None
    build_ups: tuple[SoundExample, ...]
    left_out: tuple[tuple[int, str], ...]
    notes: tuple[str, ...] = field(default=(), compare=False)


@dataclass(frozen=True)
class BuildUpFile:
    """A stored list. `name` is that of the file that it came from, and `path` its own in the data folder."""

    product_id: str | None
    name: str
    path: str
    build_ups: list[SoundExample]


def import_build_ups(
    file: File,
    product: str | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    dry_run: bool = False,
    data: Data = None,
) -> ImportedBuildUps:
    """Adds the sound build-ups of a CSV or xlsx file, for one product or else for every maker.

    They take the place of those from an earlier file of the same name. `columns` says what columns hold, each given by
    its heading or its letter: {"Test": "source"}. With `dry_run`, nothing is stored.
    """
    given, document = Input.of(file), warehouse(data).document(product) if product else None
    listed = read_isolated("build_up_list:read_build_up_list", given, dict(columns or {}))
    try:
        return _add(given.name, listed, document, dry_run, data)
    except CltbaseError as error:
        raise given.refused(error) from None


def add_build_up(values: Mapping[str, str], product: str | None = None, *, data: Data = None) -> ImportedBuildUps:
    """One build-up from a form, by the meanings of a list's columns. It is stored as a list of its own."""
    from cltbase.pipeline.importing.build_up_list import BuildUpList, listed_build_up

    cells = {meaning: " ".join(text.split()) for meaning, text in values.items()}
    entry = listed_build_up(cells, Citation(line=1, text=" | ".join(filter(None, cells.values()))[:400]), {})
    document = warehouse(data).document(product) if product else None
    return _add(f"form {entry.name}", BuildUpList((entry,)), document, False, data)


def _stored(files: Files) -> list[BuildUpFile]:
    found = [
        (owner, name, read_table("sound_examples", path))
        for owner, name, path in document_folders.imported_lists(files, BUILD_UPS)
    ]
    return [
        BuildUpFile(None if owner == EVERY_PRODUCT else owner, rows[0].source.table or "", name, rows)
        for owner, name, rows in found
        if rows
    ]


def build_up_files(*, data: Data = None) -> list[BuildUpFile]:
    warehouse(data)
    return _stored(committed_files(locate(data)))


def _add(name: str, listed: "BuildUpList", document: Assessment | None, dry_run: bool, data: Data) -> ImportedBuildUps:
    product_id = document.product_id if document else None
    path = stored_name(BUILD_UPS, product_id or EVERY_PRODUCT, name)

    def sifted(stored: list[BuildUpFile]) -> ImportedBuildUps:
        rows, left_out = _sift(name, listed, document, _taken(stored, path, product_id, data))
        earlier = [f"It replaces the {len(one.build_ups)} of the earlier {name}." for one in stored if one.path == path]
        return ImportedBuildUps(product_id, tuple(rows), tuple(sorted(left_out)), (*earlier, *listed.notes))

    if dry_run:
        return sifted(build_up_files(data=data))
    # The names are compared with the warehouse's, so a new folder needs one first.
    warehouse(data)
    with editing(data) as change:
        # Under the lock, so that two imports at once cannot both take a name.
        result = sifted(_stored(change.files))
        content = table_csv("sound_examples", result.build_ups)
        if path in change.files:
            with restorable(change, "build_ups", f"Replaced the build-ups of {name}."):
                change.write(path, content)
        else:
            change.write(path, content)
    return result


def _taken(stored: list[BuildUpFile], path: str, product_id: str | None, data: Data) -> dict[str, str]:
    """Where each name is in use, for a product that the new list is for."""
    current = warehouse(data)
    issues = {row.document_id for row in current.documents if product_id in (None, row.product_id)}
    own = [row for row in current.facts.sound_examples if row.document_id in issues and not is_imported(row)]
    others = [one for one in stored if one.path != path and (not product_id or one.product_id in (None, product_id))]
    taken = {key_of(row).casefold(): row.document_id for row in own}
    return taken | {key_of(row).casefold(): one.name for one in others for row in one.build_ups}


def _problem(entry: "ListedBuildUp", document: Assessment | None, taken: Mapping[str, str]) -> str | None:
    if entry.maker and not (document and own_maker([entry.maker], document)):
        return f"it is for {entry.maker}. Import it for that product, or call its column of makers unused"
    where = taken.get(entry.name.casefold())
    return entry.problem or (where and f"the name is in use in {where}. Give it another")


def _sift(
    name: str, listed: "BuildUpList", document: Assessment | None, taken: dict[str, str]
) -> tuple[list[SoundExample], list[tuple[int, str]]]:
    from cltbase.pipeline.validation.schemas import failures

    rows, problems = [], []
    for entry in listed.entries:
        if problem := _problem(entry, document, taken):
            problems.append((entry.line, entry.name, problem))
        elif example := entry.example:
            taken[entry.name.casefold()] = f"line {entry.line}"
            owner = document.document_id if document else EVERY_PRODUCT
            rows.append(replace(example, document_id=owner, source=replace(example.source, table=name)))
    failed = failures("sound_examples", rows)
    problems += [(rows[index].source.line or 0, key_of(rows[index]), why) for index, why in failed.items()]
    left_out = [(line, f"{called or 'without a name'}: {why.rstrip('.')}.") for line, called, why in problems]
    if len(failed) == len(rows):
        line, why = min(left_out)
        raise CltbaseError(f"no build-up in it can be used. Line {line}, {why}" if len(left_out) > 1 else why)
    return [row for index, row in enumerate(rows) if index not in failed], left_out


def remove_build_ups(file_name: str | None = None, product: str | None = None, *, data: Data = None) -> int:
    """Removes the build-ups that came from a file, or all, of one product or else those for every maker."""
    # The lists of a product that was removed stay, and can still be named by its id.
    owners = {one.product_id for one in build_up_files(data=data)}
    product_id = product if product in owners or not product else warehouse(data).document(product).product_id
    whose = f"for {product_id or 'every maker'}"
    with editing(data) as change:
        lists = [one for one in _stored(change.files) if one.product_id == product_id]
        chosen = [one for one in lists if file_name in (None, one.name)]
        if not chosen:
            raise unknown(f"list of build-ups {whose}", file_name or "any", [one.name for one in lists])
        with restorable(change, "build_ups", f"Removed the build-ups of {file_name or 'all lists'} {whose}."):
            for one in chosen:
                change.delete(one.path)
    return sum(len(one.build_ups) for one in chosen)
