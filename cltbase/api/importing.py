"""A maker's own list of lay-ups, added to a product."""

import re
from dataclasses import dataclass
from hashlib import sha256
from pathlib import PurePath

from cltbase.db.storage import document_folders
from cltbase.db.storage.csv_files import read_table, table_csv
from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.facts import key_of
from cltbase.model.limits import broken_limit, limits_of
from cltbase.model.records import Assessment, LayupFact
from cltbase.model.tables import Citation
from cltbase.pipeline.importing.layup_list import Listed, read_layup_list
from cltbase.pipeline.validation.schemas import failures

from .files import Data, File, Input
from .store import editing, warehouse


@dataclass(frozen=True)
class Imported:
    """`known` counts lay-ups that the product already had. `left_out` gives each other row's line and the reason."""

    product_id: str
    imported: int
    known: int
    left_out: tuple[tuple[int, str], ...]


def _stored_name(product_id: str, file_name: str) -> str:
    readable = re.sub(r"[^a-z0-9]+", "-", PurePath(file_name).stem.lower())[:60].strip("-")
    return f"{document_folders.IMPORTS}/{product_id}/{readable}-{sha256(file_name.encode()).hexdigest()[:6]}.csv"


def import_layups(file: File, product: str, *, data: Data = None) -> Imported:
    """Adds the lay-ups of a CSV or xlsx list that lie within the product's limits.

    They take the place of those from an earlier file of the same name.
    """
    given, current = Input.of(file), warehouse(data)
    document = current.latest[current.document(product).product_id]
    facts = current.facts_of(document)
    try:
        listed = read_layup_list(given.name, given.read())
    except CltbaseError as error:
        raise given.refused(error) from None
    name, limits = _stored_name(document.product_id, given.name), limits_of(facts.properties)
    with editing(data) as change:
        others = [
            path
            for owner, path_name, path in document_folders.imported_lists(change.files)
            if owner == document.product_id and path_name != name
        ]
        existing = [row for row in facts.layups if row.origin == "assessment"]
        existing += [row for path in others for row in read_table("layups", path)]
        taken = {_identity(row): row for row in existing}
        rows: list[LayupFact] = []
        known, left_out = 0, []
        for entry in listed:
            problem = entry.problem or (
                entry.layup and broken_limit(entry.layup, limits, entry.cover_direction == "width")
            )
            row = None if problem else _row(entry, document, given.name)
            same = taken.get(_identity(row)) if row else None
            if same and same.layup != entry.layup:
                problem = f"The designation already stands for {same.layup}"
            if problem:
                left_out.append((entry.line, f"{entry.designation or entry.text[:60]}: {problem.rstrip('.')}."))
            elif same:
                known += 1
            elif row:
                rows.append(taken.setdefault(_identity(row), row))
        failed = failures("layups", rows)
        left_out += [(rows[index].source.line or 0, f"{reason}.") for index, reason in failed.items()]
        rows = [row for index, row in enumerate(rows) if index not in failed]
        if rows:
            change.write(name, table_csv("layups", rows))
        elif not known:
            first = f" Line {left_out[0][0]}, {left_out[0][1]}" if left_out else ""
            raise given.refused(CltbaseError(f"none of its lay-ups suits {document.product_id}.{first}"))
    return Imported(document.product_id, len(rows), known, tuple(sorted(left_out)))


def _identity(row: LayupFact) -> str:
    """As `check` looks a lay-up up."""
    return "".join(key_of(row).split()).casefold()


def _row(entry: Listed, document: Assessment, file_name: str) -> LayupFact:
    assert entry.layup
    return LayupFact(
        document_id=document.document_id,
        origin="imported",
        designation=entry.designation,
        layers_mm=entry.layup.layers_mm,
        orientations=entry.layup.orientations,
        inferred=False,
        cover_direction=entry.cover_direction,
        thickness_mm=entry.layup.thickness_mm,
        layer_count=len(entry.layup.layers_mm),
        source=Citation(line=entry.line, table=file_name, text=entry.text[:400]),
    )


def remove_import(product: str, file_name: str | None = None, *, data: Data = None) -> int:
    """Removes the lay-ups that came from a file, or all imported ones of the product. Returns their number."""
    product_id = warehouse(data).document(product).product_id
    with editing(data) as change:
        lists = {
            name: read_table("layups", path)
            for owner, name, path in document_folders.imported_lists(change.files)
            if owner == product_id
        }
        chosen = [
            name for name in lists if file_name is None or name == _stored_name(product_id, Input.of(file_name).name)
        ]
        if not chosen:
            raise unknown(
                f"import of {product_id}", file_name or "any", [rows[0].source.table for rows in lists.values() if rows]
            )
        for name in chosen:
            change.delete(name)
    return sum(len(lists[name]) for name in chosen)
