"""The clauses of the documents, and what became of each printed value."""

import polars as pl

from cltbase.db.clause_search import search_terms
from cltbase.model.clauses import TOPICS, UNKNOWN, extent
from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.facts import place
from cltbase.model.findings import missing_pages
from cltbase.model.frames import frame, kinds_of
from cltbase.model.records import STATES, to_row

from ..columns import PLACE, columns
from ..files import Data
from ..store import warehouse

# What only the diff and the accounting use stays in the table.
_INTERNAL = ("unnumbered_rules", "mentions", "sentences", "row_line", "could_lower")


def clauses(*products: str, topic: str | None = None, search: str | None = None, data: Data = None) -> pl.DataFrame:
    """The clauses of the products or documents; of all products if none is named.

    `search` keeps those that have all its words, in their heading, topics, numbers, summary or text. Words that some
    clause has in a row are sought as a phrase, as are those in quotes; a comma parts them.
    """
    wanted = topic.strip().lower().replace("-", "") if topic else None
    if wanted and wanted not in TOPICS:
        raise unknown("topic", str(topic), TOPICS)
    current = warehouse(data)
    chosen = {row.document_id: row for row in current.chosen(products)}
    terms = search_terms(search or "", lambda: current.bulk("clauses", current.documents))
    rows = [
        to_row(clause)
        | {"product_id": chosen[clause.document_id].product_id, "title": clause.title, "place": extent(clause)}
        for clause in current.bulk("clauses", chosen.values())
        if (not wanted or wanted in clause.topics) and all(term.is_in(clause) for term in terms)
    ]
    found = frame(rows, kinds_of("clauses") | columns("product_id title place")).drop(_INTERNAL, strict=False)
    return found.select(pl.exclude("summary"), "summary")


def page_gaps(*products: str, data: Data = None) -> dict[str, str]:
    """Which pages are missing from the file, for each of these documents that lacks some."""
    current = warehouse(data)
    gaps = {row.document_id: missing_pages(current.facts_of(row)) for row in current.chosen(products)}
    return {document_id: pages for document_id, pages in gaps.items() if pages}


def coverage(document: str, *, state: str | None = None, data: Data = None) -> pl.DataFrame:
    """Every value that a document prints, in order: read into a fact, held back by a finding, or unread."""
    wanted = state.strip().lower().replace("-", "_").replace(" ", "_") if state else None
    if wanted and wanted not in STATES:
        raise unknown("state", str(state), STATES)
    current = warehouse(data)
    facts = current.with_clauses(current.document(document))
    if not facts.clauses:
        raise CltbaseError(unknown_coverage(facts.document.document_id))
    titles = {clause.position: clause.title for clause in facts.clauses}
    rows = [
        to_row(value) | {"title": titles.get(value.clause_position), "place": place(value.source)}
        for value in facts.coverage
        if wanted in (None, value.state)
    ]
    kinds = columns("document_id state clause") | PLACE | kinds_of("coverage") | columns("title place")
    return frame(rows, kinds).drop(_INTERNAL, strict=False)


def unknown_coverage(document_id: str) -> str:
    return f"The clauses and the coverage of {document_id} are {UNKNOWN}."


def unaccounted(*products: str, data: Data = None) -> list[str]:
    """A sentence for each of these documents that was stored before cltbase kept account of clauses and values."""
    current = warehouse(data)
    return [
        unknown_coverage(row.document_id) for row in current.chosen(products) if row.document_id not in current.counts
    ]
