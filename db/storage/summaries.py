"""The summaries of the bundled clauses, and the clauses of other files for which they hold."""

import tomllib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from cltbase.model.clauses import LOWERS_NOTHING
from cltbase.model.errors import CltbaseError
from cltbase.model.records import Clause
from cltbase.pipeline.outline.clause_pairs import align

from .csv_files import folder_name, read_table
from .document_folders import BUNDLED, read_bundled

SUMMARIES = "summaries.toml"


def with_written(clauses: Sequence[Clause], path: Path) -> list[Clause]:
    """A bundled document's clauses with the summaries in its file.

    A summary names its clause by the printed number and a line of the text, neither of which depends on the reader.
    """
    found = {clause.position: clause for clause in clauses}
    for entry in tomllib.loads(path.read_text("utf-8"))["clause"]:
        line = entry["source_line"]
        around = [
            clause
            for clause in found.values()
            if clause.clause == entry.get("clause") and (clause.source_line or 0) <= line <= (clause.end_line or 0)
        ]
        if not around or around[-1].summary:
            raise CltbaseError(f"{path}: the summary for line {line} has no clause of its own. Move or merge it.")
        could_lower = tuple(entry.get("could_lower", [LOWERS_NOTHING]))
        found[around[-1].position] = replace(around[-1], summary=entry["summary"], could_lower=could_lower)
    return list(found.values())


def shares_a_bundled_number(folder: str) -> bool:
    """Whether a document's folder is that of a bundled issue, or of another issue under the same number."""
    return any(BUNDLED.glob(f"{folder.partition('_')[0]}_*/{SUMMARIES}"))


def _of_product(number: str) -> list[Clause]:
    """The clauses of every bundled issue of the product that has this number."""
    documents = read_bundled("documents")
    products = {row.product_id for row in documents if row.number == number}
    folders = [BUNDLED / folder_name(row.document_id) for row in documents if row.product_id in products]
    return [clause for folder in folders for clause in read_table("clauses", folder / "clauses.csv")]


def summarised(clauses: Sequence[Clause], document_id: str) -> list[Clause]:
    """One document's clauses, each with the summary of the bundled clause that has the same words.

    Another file of a bundled issue prints formulas and tables otherwise, so there the same number will do.
    """
    bundled = _of_product(document_id.partition("@")[0]) if clauses else []
    same_issue = [clause for clause in bundled if clause.document_id == document_id]
    same_words = {clause.fingerprint: clause for clause in (*bundled, *same_issue)}
    twins = {clause.position: same_words.get(clause.fingerprint) for clause in clauses}
    if same_issue and not all(twins.values()):
        for old, new in align(same_issue, clauses):
            if old and new and (old.kind, old.clause) == (new.kind, new.clause):
                twins[new.position] = twins[new.position] or old
    return [_like(clause, twins[clause.position]) for clause in clauses]


def _like(clause: Clause, twin: Clause | None) -> Clause:
    """What a clause could lower is known only if it has the same words, and as much of it is in facts."""
    if twin is None or twin.summary is None:
        return clause
    is_same = (clause.fingerprint, clause.status) == (twin.fingerprint, twin.status)
    return replace(clause, summary=twin.summary, could_lower=twin.could_lower if is_same else ())
