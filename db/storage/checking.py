"""Stored CSV files can be edited, so their rows pass pandera again whenever the warehouse is built."""

from collections.abc import Sequence
from dataclasses import replace

from cltbase.model.facts import finding, key_of
from cltbase.model.records import FACT_TABLES, Facts, LayupFact, SoundExample
from cltbase.model.tables import Citation


def checked(documents: Sequence[Facts]) -> list[Facts]:
    """Each with a finding in place of a row that fails. One pass over all is much cheaper than one for each."""
    if not documents:
        return []
    from cltbase.pipeline.validation.schemas import validate

    valid = validate(Facts.of(fact for facts in documents for fact in facts.declared()))
    passed = set(map(id, valid.declared()))

    def sifted(facts: Facts) -> Facts:
        tables = {table: [row for row in facts.table(table) if id(row) in passed] for table in FACT_TABLES}
        found = [row for row in valid.findings if row.document_id == facts.document.document_id]
        findings = {row.finding_id: row for row in (*facts.findings, *found)}
        return replace(facts, findings=list(findings.values()), **tables)

    return list(map(sifted, documents))


def checked_imports(rows: Sequence[LayupFact]) -> Facts:
    """The imported lay-ups that pass, and a finding for each other. Those of a copied list count once."""
    if not rows:
        return Facts()
    from cltbase.pipeline.validation.schemas import validate

    distinct = {(row.document_id, key_of(row), row.layup, row.cover_direction): row for row in rows}
    return validate(Facts(layups=list(distinct.values())))


def checked_build_ups(rows: Sequence[SoundExample], declared: Sequence[SoundExample]) -> Facts:
    """Likewise for a user's build-ups. One whose name an assessment has taken since is held back."""
    if not rows:
        return Facts()
    from cltbase.pipeline.validation.schemas import validate

    taken = {(row.document_id, key_of(row)) for row in declared}
    distinct = {replace(row, source=Citation()): replace(row, origin="imported") for row in rows}.values()
    valid = validate(Facts(sound_examples=[row for row in distinct if (row.document_id, key_of(row)) not in taken]))
    for row in distinct:
        if (row.document_id, key_of(row)) in taken:
            message = f"Your build-up “{key_of(row)}” is held back: the assessment has one of that name. Rename yours."
            valid.add(finding("error", "invalid_row", message, row, row.TABLE))
    return valid
