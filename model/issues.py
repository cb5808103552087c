"""Which of a product's issues counts as its latest."""

from .facts import is_imported
from .records import Assessment, Facts


def with_facts(facts: Facts) -> set[str]:
    """The ids of the documents that give at least one fact."""
    return {fact.document_id for fact in facts.declared() if not is_imported(fact)}


def latest_issues(facts: Facts) -> dict[str, Assessment]:
    """By product. A file that gives no facts, such as a cover alone, does not displace an issue that gives some."""
    giving = with_facts(facts)
    issues = sorted(facts.documents, key=lambda row: (row.product_id, row.document_id in giving, row.issued))
    return {row.product_id: row for row in issues}
