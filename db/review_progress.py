"""How far the review of each document has come."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import lru_cache

from .storage.document_folders import source_path
from .warehouse import Warehouse

_STATES = """
    SELECT document_id, if(reviewed IS NOT NULL AND state != 'read', 'aside', state), count(*)
    FROM coverage GROUP BY ALL
"""


@dataclass(frozen=True)
class Standing:
    """`counts` are its printed values by state, with those set aside as `aside`; None if its coverage is unknown."""

    counts: Counter[str] | None
    findings: int
    has_file: bool


@lru_cache(1)
def standings(warehouse: Warehouse) -> dict[str, Standing]:
    """By document id."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    with warehouse.file.connection() as connection:
        for document_id, state, count in connection.execute(_STATES).fetchall():
            counts[document_id][state] = count
    findings = Counter(
        row.document_id for row in warehouse.facts.findings if row.severity != "info" and not row.accepted
    )
    return {
        row.document_id: Standing(
            counts[row.document_id] if row.document_id in warehouse.counts else None,
            findings[row.document_id],
            (warehouse.root / source_path(row)).is_file(),
        )
        for row in warehouse.documents
    }
