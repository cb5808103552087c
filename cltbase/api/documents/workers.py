"""Reading files in worker processes, several at a time."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import nullcontext
from queue import SimpleQueue
from typing import Any

from cltbase.db.storage.packed import Packed
from cltbase.model.errors import CltbaseError
from cltbase.model.records import Facts

from ... import isolation
from ..files import Input

PAGE_SECONDS = 60
# What a worker can do with a file
INSPECT, EXTRACT = "cltbase.pipeline.worker:inspect_file", "cltbase.api.documents.worker_tasks:extract_packed"
# The content of files that wait for a worker is held in memory.
_WAITING_BYTES = 200 * 2**20
# Is called with how far the work has come, its total, and a file's name.
Progress = Callable[[int, int, str], object]


def read_isolated(function: str, name: str, content: bytes, ocr_progress: Progress | None = None) -> Any:
    def on_heartbeat(page: int, pages: int) -> None:
        if pages and ocr_progress:
            ocr_progress(page, pages, name)

    try:
        return isolation.call(function, name, content, seconds=PAGE_SECONDS, on_heartbeat=on_heartbeat)
    except isolation.TookTooLong as late:
        part = f"page {late.step}" if late.step else "the text"
        raise CltbaseError(
            f"reading {part} took longer than the limit of {PAGE_SECONDS} s. Check that it opens elsewhere."
        ) from None


def read_all(
    inputs: Sequence[Input],
    executor: Executor | None,
    meanwhile: Callable[[], object],
    ocr_progress: Progress | None = None,
) -> Iterator[tuple[int, Packed | str]]:
    """Each input's index with its facts, or with why it was refused, as they finish."""
    running: dict[Future[Packed], tuple[int, int]] = {}
    pages: SimpleQueue[tuple[int, int, str]] = SimpleQueue()
    # The pages come back to this thread, as a dashboard needs. From another's executor, they cannot.
    on_page = None if executor else lambda page, total, name: pages.put((page, total, name))

    def finished() -> Iterator[tuple[int, Packed | str]]:
        meanwhile()
        done = wait(running, timeout=0.2, return_when=FIRST_COMPLETED).done
        while ocr_progress and not pages.empty():
            ocr_progress(*pages.get())
        for future in done:
            index, _ = running.pop(future)
            try:
                yield index, future.result()
            except Exception as error:
                yield index, _reason(error)

    with nullcontext(executor) if executor else ThreadPoolExecutor(isolation.CORES) as pool:
        try:
            for index, file in enumerate(inputs):
                try:
                    content = file.read()
                    future = pool.submit(read_isolated, EXTRACT, file.name, content, on_page)
                    running[future] = (index, len(content))
                except (CltbaseError, RuntimeError) as error:
                    yield index, _reason(error)
                while sum(size for _, size in running.values()) > _WAITING_BYTES:
                    yield from finished()
            while running:
                yield from finished()
        finally:
            for future in running:
                future.cancel()


def _reason(error: Exception) -> str:
    return (
        str(error)
        if isinstance(error, CltbaseError)
        else f"its worker failed ({type(error).__name__}). Ingest it again."
    )


def _held_back(facts: Facts) -> set[str]:
    return {row.finding_id for row in facts.findings if row.severity == "error"}


def validated(documents: list[Packed]) -> list[Packed]:
    """Each document's valid rows and its findings. One pass over all is much cheaper than one for each."""
    from cltbase.db.warehouse import split_by_document
    from cltbase.pipeline.coverage.states import account
    from cltbase.pipeline.validation.schemas import review, validate
    from cltbase.pipeline.validation.shear_audit import audit

    results: list[Packed] = []
    while len(results) < len(documents):
        # Two files of one issue must not be taken for one document with repeated keys.
        batch: dict[str, Packed] = {}
        for read in documents[len(results) :]:
            if read.facts.document.document_id in batch:
                break
            batch[read.facts.document.document_id] = read
        valid = validate(Facts.of(record for read in batch.values() for record in read.facts))
        valid.findings += review(valid)
        parts = split_by_document(valid)
        for part, read in ((parts[document_id], read) for document_id, read in batch.items()):
            part.findings = list({row.finding_id: row for row in part.findings + audit(part)}.values())
            # The worker has accounted for the printed values, and that stands unless more was held back since.
            checked, stands = read.with_facts(part), _held_back(part) == _held_back(read.facts)
            results.append(checked if stands else Packed.of(account(checked.unpacked())))
    return results
