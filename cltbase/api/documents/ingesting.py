"""From files to stored facts."""

from collections import Counter
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from hashlib import sha256
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cltbase.db.storage import document_folders
from cltbase.db.storage.data_folder import SETTINGS, Change, interrupted, list_files, locate, read_settings
from cltbase.db.storage.packed import Packed
from cltbase.db.storage.project_files import project_paths
from cltbase.db.storage.removals import restorable
from cltbase.model.clauses import Counts
from cltbase.model.errors import CltbaseError
from cltbase.model.findings import awaited
from cltbase.model.records import FACT_TABLES, Assessment
from cltbase.model.registry import PROPERTIES
from cltbase.pipeline.extraction.identity.products import checked_id, product_of

from ..files import Data, File, Input
from .workers import INSPECT, Progress, read_all, read_isolated, validated

if TYPE_CHECKING:
    from cltbase.db.warehouse import Warehouse

_SUFFIXES = (".pdf", ".txt", ".md", ".markdown")
# What a design or a comparison most often needs, and is therefore missed aloud.
EXPECTED = (
    "thickness", "width", "length", "board_thickness", "e_0_mean", "g_r_mean", "f_m_k", "f_r_k", "f_c_0_k",
    "reaction_to_fire", "resistance_to_fire", "lambda",
)  # fmt: skip


@dataclass(frozen=True)
class Ingested:
    """What became of one file. `status` is loaded, replaced, skipped or refused; `found` counts rows by table.

    `supersedes` and `superseded_by` name the product's issue before it and its latest one. `clashes_with` names the
    stored file of the same number and date, where this one was refused for that. `projects` are the saved ones
    that use the product, and `failing` gives the project, the element and the reason of each that stops passing.
    `new_conditions` does so for those that pass on conditions that they did not have.
    The `values_` count what became of the values that the document prints.
    `carried_over` counts the entries and corrections of earlier issues that hold unchanged, and `to_review` the others.
    `to_carry_over` is the earlier name of `carried_over`.
    """

    file: str
    status: str
    message: str
    document_id: str | None = None
    product_id: str | None = None
    found: dict[str, int] = field(default_factory=dict)
    not_found: tuple[str, ...] = ()
    held_back: int = 0
    warnings: int = 0
    supersedes: str | None = None
    superseded_by: str | None = None
    clashes_with: str | None = None
    projects: tuple[str, ...] = ()
    failing: tuple[tuple[str, str, str], ...] = ()
    values_read: int = 0
    values_held_back: int = 0
    values_unread: int = 0
    to_carry_over: int = 0
    to_review: int = 0
    carried_over: int = 0
    new_conditions: tuple[tuple[str, str, str], ...] = ()

    @property
    def details(self) -> list[str]:
        """What was found, missed and held back, in sentences."""
        found = ", ".join(f"{table.replace('_', ' ')} {count}" for table, count in self.found.items())
        values = Counts(self.values_read, self.values_held_back, self.values_unread)
        sentences = (
            self.message,
            self.status in ("loaded", "replaced") and f"Found: {found or 'nothing'}.",
            self.status in ("loaded", "replaced") and f"Printed values: {values}.",
            self.not_found and f"Not found: {'; '.join(self.not_found)}.",
            (self.held_back or self.warnings) and f"Findings: {self.held_back} held back, {self.warnings} warnings.",
            self.carried_over
            and f"Entries and corrections carried over unchanged: {self.carried_over}. To take that back: "
            f"cltbase carry-over {self.document_id} --undo",
            self.to_review
            and f"Changed, and awaiting review: {self.to_review}. Results that need them are not assessed until then.",
            self.projects and f"Saved projects that use it: {'; '.join(self.projects)}.",
            self.projects and not self.failing and "No element of them stops passing.",
        )
        return [text for text in sentences if text]

    @property
    def alerts(self) -> list[str]:
        """Each element that stops passing or has new conditions, in a sentence."""
        groups = {"no longer passes": self.failing, "has new conditions": self.new_conditions}
        return [f"In {project}, “{name}” {said}. {why}" for said in groups for project, name, why in groups[said]]


def inspect(file: File, *, ocr_progress: Progress | None = None) -> dict[str, Any]:
    """A file's cover and raw tables. Nothing is stored. `ocr_progress` is called as in `ingest`."""
    given = Input.of(file)
    try:
        return dict(read_isolated(INSPECT, given.name, given.read(), ocr_progress))
    except CltbaseError as error:
        raise given.refused(error) from None


def ingest(
    *files: File,
    product: str | None = None,
    replace: bool = False,
    executor: Executor | None = None,
    progress: Progress | None = None,
    data: Data = None,
    ocr_progress: Progress | None = None,
) -> list[Ingested]:
    """Reads, validates and stores files and folders of files, and says what became of each.

    A file is a path, or a pair of a name and its bytes. A refused file does not stop the others. `product` links the
    documents to that product. `replace` reads a known file again, and lets a file take the place of a stored one with
    the same number and date. `progress` is called with the files done, their total and the last one's name.
    `ocr_progress` is called before each page that OCR reads, with its number, the file's pages and the file's name.
    """
    product = checked_id(product) if product else None
    inputs = [found for file in files for found in _expand(Input.of(file))]
    known = {} if replace else _known_checksums(locate(data))
    results: dict[int, Ingested] = {}
    checksums: dict[int, str] = {}
    sizes: dict[int, int] = {}
    for index, file in enumerate(inputs):
        try:
            if isinstance(file.origin, Path) and file.origin.is_dir():
                raise CltbaseError("this folder holds no .pdf, .txt or .md file. Check the path.")
            content = file.read()
            checksums[index], sizes[index] = sha256(content).hexdigest(), len(content)
        except CltbaseError as error:
            results[index] = Ingested(file.shown, "refused", str(error))
    todo = [index for index, checksum in checksums.items() if checksum not in known]
    if not executor:
        # The largest go first, so that no core is left with a long file while the others are idle.
        todo.sort(key=sizes.__getitem__, reverse=True)

    read: dict[int, Packed] = {}
    outcomes = read_all([inputs[index] for index in todo], executor, _prepare, ocr_progress)
    for done, (position, outcome) in enumerate(outcomes, 1):
        index = todo[position]
        if isinstance(outcome, str):
            results[index] = Ingested(inputs[index].shown, "refused", outcome)
        else:
            read[index] = outcome
        if progress:
            progress(done, len(todo), inputs[index].name)

    skipped = {index: known[checksum] for index, checksum in checksums.items() if checksum in known}
    results |= {index: _skipped(inputs[index], document, product) for index, document in skipped.items()}
    uncopied = {i: row for i, row in skipped.items() if not (locate(data) / document_folders.source_path(row)).exists()}
    if read or uncopied:
        results |= _store(inputs, read, uncopied, product, replace, data)
    return [results[index] for index in range(len(inputs))]


def _prepare() -> None:
    """What validating and storing need is slow to import, so that happens while the workers read."""
    for module in (
        "cltbase.pipeline.validation.schemas",
        "pandera.backends.polars.container",
        "pandera.backends.polars.builtin_checks",
        "cltbase.pipeline.validation.shear_audit",
        "cltbase.pipeline.coverage.states",
        "cltbase.api.store",
        "cltbase.db.storage.reviewed",
        "cltbase.db.storage.bulky_tables",
        "cltbase.db.storage.amending",
        "cltbase.db.changes.fact_diff",
        "filelock",
        "pyarrow",
    ):
        import_module(module)


def _expand(file: Input) -> Iterator[Input]:
    folder = file.origin if isinstance(file.origin, Path) and file.origin.is_dir() else None
    inside = [
        path
        for path in (sorted(folder.rglob("*")) if folder else ())
        if path.suffix.lower() in _SUFFIXES and not path.name.startswith((".", "~")) and not path.is_dir()
    ]
    yield from [Input(str(path), path) for path in inside] or [file]


def _known_checksums(root: Path) -> dict[str, Assessment]:
    """Read from the stored files, which spares a run that has nothing to do the import of the database."""
    files = list_files(root)
    if SETTINGS not in files or interrupted(root):
        from ..store import warehouse

        return {row.sha256: row for row in warehouse(root).documents}
    read_settings(files)
    return {row.sha256: row for row in document_folders.stored_documents(files)}


def _skipped(file: Input, document: Assessment, product: str | None) -> Ingested:
    message = "This file is already stored."
    if product not in (None, document.product_id):
        message += f" To move it to {product}, ingest it with --replace."
    return Ingested(file.shown, "skipped", message, document.document_id, document.product_id)


def _store(
    inputs: list[Input],
    read: dict[int, Packed],
    uncopied: dict[int, Assessment],
    product: str | None,
    replacing: bool,
    data: Data,
) -> dict[int, Ingested]:
    from cltbase.db.storage.amending import carry_into

    from ..store import editing, warehouse

    order = sorted(read, key=lambda index: (read[index].facts.document.issued, index))
    checked = validated([read[index] for index in order])
    results: dict[int, Ingested] = {}
    before = warehouse(data) if project_paths(locate(data)) else None
    with editing(data) as change:
        documents = {row.document_id: row for row in document_folders.stored_documents(change.files)}
        for index, document in uncopied.items():
            change.write(document_folders.source_path(document), inputs[index].read())
        for index, packed in zip(order, checked, strict=True):
            batch = {result.document_id for result in results.values()}
            may_replace = replacing and packed.facts.document.document_id not in batch
            try:
                results[index] = result = store_one(change, inputs[index], packed, documents, product, may_replace)
                if result.status in ("loaded", "replaced") and _has_earlier(documents, result.document_id or ""):
                    carried = carry_into(change, documents[result.document_id or ""])
                    results[index] = replace(result, carried_over=carried, to_carry_over=carried)
            except CltbaseError as error:
                results[index] = Ingested(inputs[index].shown, "refused", str(error))
    current = warehouse(data)
    results = {index: _with_history(result, current) for index, result in results.items()}
    return {i: with_projects(result, before, current, data) for i, result in results.items()} if before else results


def _has_earlier(documents: dict[str, Assessment], document_id: str) -> bool:
    own = documents[document_id]
    return any(row.product_id == own.product_id and row.issued < own.issued for row in documents.values())


def store_one(
    change: Change, file: Input, packed: Packed, documents: dict[str, Assessment], product: str | None, replacing: bool
) -> Ingested:
    from ..store import delete_facts

    facts = packed.facts
    document = facts.document
    document_id = document.document_id
    previous = documents.get(document_id)
    if previous and not replacing:
        if previous.sha256 == document.sha256:
            return _skipped(file, previous, product)
        message = (
            f"{document_id} is already stored, from another file ({previous.file_name}). "
            f"See `cltbase diff {document_id} FILE` for what differs, and ingest with --replace to swap it in."
        )
        return Ingested(file.shown, "refused", message, clashes_with=previous.file_name or document_id)
    content = file.read()
    if sha256(content).hexdigest() != document.sha256:
        raise CltbaseError("it changed while it was being read. Ingest it again.")
    product = product or (previous.product_id if previous else product_of(document, list(documents.values())))
    document = replace(document, product_id=product)
    is_another_file = previous and previous.sha256 != document.sha256
    what = f"Replaced {document_id} by {file.name}."
    with restorable(change, "document", what) if is_another_file else nullcontext():
        if previous:
            delete_facts(change, previous)
        for name, table in packed.with_facts(replace(facts, documents=[document])).files.items():
            change.write(document_folders.document_path(document_id, name), table, validated=True)
        change.write(document_folders.source_path(document), content)
    documents[document_id] = document

    severities = Counter(row.severity for row in facts.findings)
    present = {row.property for row in facts.properties}
    return Ingested(
        file.shown,
        "replaced" if previous else "loaded",
        "",
        document_id,
        document.product_id,
        {table: len(facts.table(table)) for table in FACT_TABLES if facts.table(table)},
        tuple(PROPERTIES[name].label for name in EXPECTED if name not in present),
        severities["error"],
        severities["warning"],
    )


def _with_history(result: Ingested, current: "Warehouse") -> Ingested:
    """Says where a newly stored document stands among its product's issues."""
    from cltbase.db.changes.fact_diff import differences, summary

    issues, giving = [row for row in current.documents if row.product_id == result.product_id], current.with_facts
    if result.status not in ("loaded", "replaced") or result.document_id not in [row.document_id for row in issues]:
        return result
    if counts := current.counts.get(result.document_id):
        result = replace(result, **{f"values_{state}": count for state, count in vars(counts).items()})
    issues = [row for row in issues if row.document_id in giving] or issues
    ids = [row.document_id for row in issues]
    if result.document_id not in ids:
        return replace(result, message=f"It gives no facts, so {ids[-1]} stays the latest issue.")
    if result.document_id != ids[-1]:
        return replace(
            result, message=f"It is older than {ids[-1]}, which stays the latest issue.", superseded_by=ids[-1]
        )
    if len(issues) > 1:
        changes = summary(differences(current.facts_of(issues[-2]), current.facts_of(issues[-1])))
        result = replace(result, to_review=len(awaited(current.facts_of(issues[-1]))))
        return replace(result, message=f"It supersedes {ids[-2]}: {changes}.", supersedes=ids[-2])
    maker = issues[0].manufacturer
    others = [
        name
        for name, row in current.latest.items()
        if name != result.product_id and maker and row.manufacturer == maker
    ]
    hint = f"If it is an issue of {others[0]}, ingest it again with --replace --product {others[0]}." if others else ""
    return replace(result, message=hint)


def with_projects(result: Ingested, before: "Warehouse", after: "Warehouse", data: Data) -> Ingested:
    """Says what a product's new latest issue, or a new reading of it, does to the saved projects."""
    from ..design.projects import affected

    latest = after.latest.get(result.product_id or "")
    if result.status not in ("loaded", "replaced") or not latest or latest.document_id != result.document_id:
        return result
    found = dict(affected(before, after, latest.product_id, data))
    impacts = [(project, one) for project, of_project in found.items() for one in of_project]

    def told(*verdicts: str) -> tuple[tuple[str, str, str], ...]:
        return tuple((project, one.element, one.note or "") for project, one in impacts if one.verdict in verdicts)

    failing = told("fails", "needs review", "not assessed")
    return replace(result, projects=tuple(found), failing=failing, new_conditions=told("new conditions"))
