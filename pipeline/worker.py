"""The work on one file, which runs in a worker process. It imports neither polars nor the data folder."""

from collections.abc import Callable
from dataclasses import asdict, replace
from hashlib import sha256
from typing import Any

from cltbase.model.errors import CltbaseError
from cltbase.model.records import TABLES, Facts

from .coverage.states import account
from .coverage.used_values import with_used_values
from .document import Document, printed
from .extraction.extractors import extract_facts
from .extraction.identity.cover import Cover, read_cover
from .outline.outline import Outline
from .reading import ocr
from .reading.file import read_document
from .reading.grids.plain import plain_grid

Heartbeat = Callable[[int, int], None]


def _read(name: str, content: bytes, heartbeat: Heartbeat) -> tuple[Document, Cover]:
    """OCR is slow, so it waits until the cover shows that the document is worth it, or cannot be read without.

    Every page beats, but only one that OCR reads is worth showing, and only that gives the number of pages.
    """
    # A text file has no pages, so its time limit runs from here.
    heartbeat(0, 0)
    document = read_document(name, content, False, lambda page, pages: heartbeat(page, 0))
    cover = read_cover(document)
    if (
        document.image_pages
        and ocr.available()
        and (not cover.refusal or (1 in document.image_pages and not cover.number))
    ):
        pictures = document.image_pages
        document = read_document(
            name, content, True, lambda page, pages: heartbeat(page, pages if page in pictures else 0)
        )
        cover = read_cover(document)
    return document, cover


def extract_file(name: str, content: bytes, heartbeat: Heartbeat) -> Facts:
    document, cover = _read(name, content, heartbeat)
    if cover.refusal:
        raise CltbaseError(cover.refusal)
    identity = {
        "file_name": name,
        "sha256": sha256(content).hexdigest(),
        "product_id": "",
        "page_count": document.page_count,
    }
    assessment = TABLES["documents"].from_row(
        asdict(cover) | identity | {"document_id": f"{cover.number}@{cover.issued}"}
    )
    outline = Outline(document, assessment)
    read = (replace(record, document_id=assessment.document_id) for record in extract_facts(document, cover))
    facts = Facts.of([assessment, *read])
    facts.clauses, facts.coverage = outline.clauses(facts.properties), outline.values
    return account(with_used_values(facts))


def inspect_file(name: str, content: bytes, heartbeat: Heartbeat) -> dict[str, Any]:
    document, cover = _read(name, content, heartbeat)
    return {
        "number": cover.number,
        "issued": cover.issued,
        "trade_name": cover.trade_name,
        "manufacturer": cover.manufacturer,
        "supported": cover.refusal is None,
        "reason": cover.refusal,
        "pages_without_text": document.pages_without_text,
        "tables": [
            {
                "page": table.place.page,
                "line": table.place.line,
                "caption": printed(table.caption) or None,
                "rows": plain_grid(table),
            }
            for table in document.tables
        ],
    }
