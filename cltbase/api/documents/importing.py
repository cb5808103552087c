"""A maker's own list of lay-ups, added to a product."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from hashlib import sha256
from pathlib import PurePath
from typing import Any

from cltbase.db.storage import document_folders
from cltbase.db.storage.csv_files import read_table, table_csv
from cltbase.db.storage.document_folders import IMPORTS
from cltbase.db.storage.removals import restorable
from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.facts import key_of
from cltbase.model.layup import Layup
from cltbase.model.limits import broken_limit, limits_of
from cltbase.model.records import Assessment, Facts, LayupFact
from cltbase.model.tables import Citation
from cltbase.pipeline.extraction.identity.products import telling_words
from cltbase.pipeline.importing.results import LayupList, Listed, Role, in_words, listing

from ... import isolation
from ..design.projects import elements_using
from ..files import Data, File, Input
from ..store import editing, warehouse

SECONDS = 60
_HOW_TO_NAME = (
    "Say what the columns hold, by heading or letter, as in --column B:F=layers --column G=orientations "
    "--column H=unused."
)


@dataclass(frozen=True)
class Imported:
    """`known` counts lay-ups that the product already had. `left_out` gives each other row's line and the reason.

    `notes` say how each column was understood, and what was assumed. `layups` are the imported ones.
    `replaces` says what goes with an earlier list of the same name, and what depends on that.
    """

    product_id: str
    imported: int
    known: int
    left_out: tuple[tuple[int, str], ...]
    notes: tuple[str, ...] = field(default=(), compare=False)
    layups: tuple[LayupFact, ...] = field(default=(), compare=False, repr=False)
    replaces: tuple[str, ...] = field(default=(), compare=False)


def stored_name(folder: str, product_id: str, file_name: str) -> str:
    readable = re.sub(r"[^a-z0-9]+", "-", PurePath(file_name).stem.lower())[:60].strip("-")
    return f"{folder}/{product_id}/{readable}-{sha256(file_name.encode()).hexdigest()[:6]}.csv"


def import_layups(
    file: File,
    product: str,
    *,
    columns: Mapping[str, str] | None = None,
    maker: str | None = None,
    dry_run: bool = False,
    data: Data = None,
) -> Imported:
    """Adds those lay-ups of a CSV, xlsx or FEM-Design file that lie within the product's limits.

    They take the place of those from an earlier file of the same name. `columns` says what columns hold, each given by
    its heading, its letter or a range: {"B:F": "layers", "Remark": "unused"}. `maker` chooses among a file's makers,
    where the product's own is not evident. With `dry_run`, nothing is stored.
    """
    given = Input.of(file)
    # A wrong product is named before any time is spent on the file.
    warehouse(data).document(product)
    listed = read_list(given, columns or {})
    if listed.unclear:
        understood = f" So far: {in_words(listed.columns)}." if listed.columns else ""
        raise given.refused(CltbaseError(f"{listed.unclear} {_HOW_TO_NAME}{understood}"))
    return add_list(given, listed, product, maker, dry_run, data)


def read_list(given: Input, columns: Mapping[str, str]) -> LayupList:
    if wrong := [role for role in columns.values() if role not in list(Role)]:
        raise unknown("meaning of a column", wrong[0], list(Role))
    roles = {name: Role(role) for name, role in columns.items()}
    read: LayupList = read_isolated("layup_list:read_layup_list", given, roles)
    return read


def read_isolated(reader: str, given: Input, columns: Mapping[str, str]) -> Any:
    """What a function of `pipeline.importing` makes of the file, in a process of its own."""
    try:
        return isolation.call(f"cltbase.pipeline.importing.{reader}", given.read(), columns, seconds=SECONDS)
    except isolation.TookTooLong:
        raise given.refused(CltbaseError(f"reading it took longer than the limit of {SECONDS} s. Split it.")) from None
    except CltbaseError as error:
        raise given.refused(error) from None


def add_list(
    given: Input, listed: LayupList, product: str, maker: str | None, dry_run: bool = False, data: Data = None
) -> Imported:
    """The second half of `import_layups`, for a list that has been read."""

    def sifted() -> Imported:
        current = warehouse(data)
        facts = current.facts_of(current.latest[current.document(product).product_id])
        try:
            result = _sift(_of_one_maker(listed, maker, facts.document), facts, given.name)
        except CltbaseError as error:
            raise given.refused(error) from None
        return replace(result, replaces=_replaced(facts, given.name, result, data))

    if dry_run:
        return sifted()
    with editing(data) as change:
        # Under the lock, so that two imports at once cannot both take a designation.
        result = sifted()
        name = stored_name(IMPORTS, result.product_id, given.name)
        content = table_csv("layups", list(result.layups))
        if name not in change.files and result.layups:
            change.write(name, content)
        elif name in change.files:
            with restorable(change, "layups", f"Replaced the list {given.name} of {result.product_id}."):
                change.delete(name)
                if result.layups:
                    change.write(name, content)
    return result


def _listed_in(facts: Facts, file_name: str | None) -> list[LayupFact]:
    return [row for row in facts.layups if row.origin == "imported" and file_name in (None, row.source.table)]


def _replaced(facts: Facts, file_name: str, result: Imported, data: Data) -> tuple[str, ...]:
    earlier = _listed_in(facts, file_name)
    if not earlier:
        return ()
    kept = {(_identity(row), row.layup) for row in result.layups}
    lost = [row for row in earlier if (_identity(row), row.layup) not in kept]
    names = f": {listing([key_of(row) for row in lost], 8)}" if lost else ""
    summary = f"It replaces the earlier {file_name}. Of its {len(earlier)} lay-ups, {len(lost)} go or change{names}."
    return (summary, *_chosen_among(lost, facts.document.product_id, data))


def _chosen_among(layups: list[LayupFact], product_id: str, data: Data) -> list[str]:
    issues = [row for row in warehouse(data).documents if row.product_id == product_id]
    names = {_identity(row) for row in layups} | {str(row.layup) for row in layups}
    return [
        f"In {project}, “{element.name}” uses the lay-up {element.layup}."
        for project, element in elements_using(issues, data)
        if "".join((element.layup or "").split()).casefold() in names
    ]


def depending_on_import(product: str, file_name: str | None = None, *, data: Data = None) -> list[str]:
    """The saved elements that use the lay-ups which `remove_import` would remove, in sentences."""
    current = warehouse(data)
    product_id = current.document(product).product_id
    return _chosen_among(_listed_in(current.facts_of(current.latest[product_id]), file_name), product_id, data)


def makers_in(listed: LayupList) -> Counter[str]:
    return Counter(entry.maker for entry in listed.entries if entry.maker)


def own_maker(makers: Sequence[str], document: Assessment) -> str | None:
    """The one maker whose first telling word is in the product's id, its trade name or its maker's name."""
    own = telling_words(document.product_id, document.trade_name, document.manufacturer)
    found = [maker for maker in makers if set(telling_words(maker)[:1]) & set(own)]
    return found[0] if len(found) == 1 else None


def _of_one_maker(listed: LayupList, wanted: str | None, document: Assessment) -> LayupList:
    makers = makers_in(listed)
    if not wanted and len(makers) < 2:
        return listed
    if wanted:
        named = [name for name in makers if name == wanted]
        named += [name for name in makers if telling_words(name) == (telling_words(wanted) or None)]
        if not named:
            raise unknown("maker", wanted, makers)
    chosen = named[0] if wanted else own_maker(list(makers), document)
    if not chosen:
        counts = listing([f"{name} ({count})" for name, count in makers.items()])
        raise CltbaseError(f"it holds the panels of several makers: {counts}. Choose one with --maker.")
    entries = tuple(
        entry if entry.maker else replace(entry, problem=entry.problem or "it names no maker.")
        for entry in listed.entries
        if entry.maker in (chosen, None)
    )
    others = [name for name in makers if name != chosen]
    note = f"Maker: {chosen}." + (f" The panels of {listing(others)} are not read." if others else "")
    return replace(listed, entries=entries, notes=(*listed.notes, note))


def _sift(listed: LayupList, facts: Facts, file_name: str) -> Imported:
    """Each entry is new, known or left out."""
    from cltbase.pipeline.validation.schemas import failures

    limits, product_id = limits_of(facts.properties), facts.document.product_id
    staying = [row for row in facts.layups if row.origin == "assessment" or row.source.table != file_name]
    taken = {_identity(row): row for row in staying}
    rows: list[LayupFact] = []
    known, left_out = 0, []
    for entry in listed.entries:
        problem = entry.problem
        if entry.layup:
            row = _row(entry, entry.layup, facts.document, file_name)
            same = taken.get(_identity(row))
            problem = broken_limit(entry.layup, limits, entry.cover_direction == "width") or _difference(same, row)
            if not problem and same:
                known += 1
            elif not problem:
                rows.append(taken.setdefault(_identity(row), row))
        if problem:
            left_out.append((entry.line, f"{entry.designation or entry.text[:60]}: {problem.rstrip('.')}."))
    failed = failures("layups", rows)
    left_out += [(rows[index].source.line or 0, f"{key_of(rows[index])}: {why}.") for index, why in failed.items()]
    rows = [row for index, row in enumerate(rows) if index not in failed]
    if not rows and not known:
        first = f" Line {left_out[0][0]}, {left_out[0][1]}" if left_out else ""
        raise CltbaseError(" ".join([f"none of its lay-ups suits {product_id}.{first}", *listed.notes]))
    notes = (*listed.notes, *_assumptions(rows))
    return Imported(product_id, len(rows), known, tuple(sorted(left_out)), notes, tuple(rows))


def _difference(old: LayupFact | None, new: LayupFact) -> str | None:
    if not old:
        return None
    if old.layup != new.layup:
        return f"The designation already stands for {old.layup}"
    if {old.cover_direction, new.cover_direction} == {"length", "width"}:
        return f"It is already listed with its covers along the panel's {old.cover_direction}: name the two apart"
    return None


def _assumptions(rows: list[LayupFact]) -> list[str]:
    assumed = [key_of(row) for row in rows if row.inferred]
    note = f"No directions are given for {listing(assumed, 4)}: alternating layers are assumed, and marked as inferred."
    return [note] if assumed else []


def _identity(row: LayupFact) -> str:
    """As `check` looks a lay-up up."""
    return "".join(key_of(row).split()).casefold()


def _row(entry: Listed, layup: Layup, document: Assessment, file_name: str) -> LayupFact:
    return LayupFact(
        document_id=document.document_id,
        origin="imported",
        designation=entry.designation,
        layers_mm=layup.layers_mm,
        orientations=layup.orientations,
        inferred=entry.inferred,
        cover_direction=entry.cover_direction,
        thickness_mm=layup.thickness_mm,
        layer_count=len(layup.layers_mm),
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
            name
            for name in lists
            if file_name is None or name == stored_name(IMPORTS, product_id, Input.of(file_name).name)
        ]
        if not chosen:
            raise unknown(
                f"import of {product_id}", file_name or "any", [rows[0].source.table for rows in lists.values() if rows]
            )
        what = f"the list {file_name}" if file_name else "all imported lists"
        with restorable(change, "layups", f"Removed {what} of {product_id}."):
            for name in chosen:
                change.delete(name)
    return sum(len(lists[name]) for name in chosen)
