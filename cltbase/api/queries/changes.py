"""What changed between two issues, and what that does to a project."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import polars as pl

from cltbase.db.changes.clause_briefs import in_brief
from cltbase.db.changes.clause_diff import ClauseChange, clause_changes, clause_summary
from cltbase.db.changes.effects import Change
from cltbase.db.changes.fact_diff import differences, summary
from cltbase.db.storage.amending import as_if_stored
from cltbase.db.storage.data_folder import committed_files, locate
from cltbase.db.storage.reviewed import with_bundled_entries
from cltbase.db.storage.summaries import summarised
from cltbase.db.warehouse import Warehouse
from cltbase.design.building.impact import MOVES, VERDICTS, Impact, impact, not_checked
from cltbase.design.building.supply import is_of
from cltbase.design.building.targets_file import Element
from cltbase.model.clauses import cite_clause, extent, shortened, start_of
from cltbase.model.errors import CltbaseError
from cltbase.model.facts import is_imported, marks_of, place
from cltbase.model.findings import awaited
from cltbase.model.frames import frame
from cltbase.model.records import Assessment, Fact, Facts, to_row
from cltbase.model.tables import Row

from ..columns import PLACE, cited, columns
from ..documents.workers import EXTRACT, read_isolated, validated
from ..files import Data, File, Input
from ..store import warehouse
from .clauses import unknown_coverage

_SOURCES = {f"{side}_{name}": kind for side in ("old", "new") for name, kind in PLACE.items()}
_CHANGES = (
    columns("table key label change old new unit effect detail reason old_source new_source")
    | _SOURCES
    | columns("remark group old_place new_place old_correction new_correction old_entered new_entered")
)
_CLAUSES = (
    columns("change heading numbers_changed old new old_source new_source", numbers_changed="boolean")
    | _SOURCES
    | columns("old_clause new_clause title topics reason old_place new_place", topics="texts")
)
_SUMMARIES = columns("old_summary new_summary in_brief", in_brief="texts")
_EDIT_PARTS = ("before", "old", "new", "after")
_EDITS = pl.List(pl.Struct(dict.fromkeys(_EDIT_PARTS, pl.String)))
_LEADING_EDITS, _LEADING_LENGTH = 4, 320
# "0.8" or "40", and not the digits of "EN 338" or "C24"
_MEASURE = re.compile(r"(?<![\w.,/-])(?<![A-Z]{2} )\d+(?:[.,]\d+)?(?![\w./-])")
_IMPACT = columns(
    "element layup check verdict old_status new_status old_utilisation new_utilisation note",
    old_utilisation="number", new_utilisation="number",
)  # fmt: skip
_ELEMENTS = columns(
    "element layup build_up verdict old_utilisation new_utilisation note conditions",
    old_utilisation="number", new_utilisation="number", conditions="texts",
)  # fmt: skip


@dataclass(frozen=True)
class Diff:
    """`old` and `new` are the two rows of `documents`. Where elements were given, `elements` has the verdict on each,
    the worst first, and `impact` a row for each check that moves.

    `changes` are those of the facts, and `clauses` those of the wording. `clauses_compared` is false where the clauses
    of a document are unknown.
    """

    old: Row
    new: Row
    changes: pl.DataFrame
    impact: pl.DataFrame | None
    summary: str
    remarks: tuple[str, ...]
    clauses: pl.DataFrame = field(default_factory=lambda: _clause_frame([]))
    clause_summary: str = "no clause was compared"
    clauses_compared: bool = False
    elements: pl.DataFrame | None = None

    @property
    def breaks_design(self) -> bool:
        """Whether a check of some element no longer passes, or awaits review."""
        if self.elements is not None and "needs review" in self.elements["verdict"]:
            return True
        return self.impact is not None and bool(self.impact["verdict"].is_in(MOVES[:2]).any())

    @property
    def unfavourable(self) -> bool:
        return self.breaks_design or bool((self.changes["effect"] == "unfavourable").any())


def diff(old: File, new: File | None = None, *, elements: Sequence[Element] | None = None, data: Data = None) -> Diff:
    """The differences between two documents, products or files, or between one product's last two issues.

    A file is read and not stored. With `elements`, their checks are rerun under both.
    """
    current = warehouse(data)
    before, after = (
        _last_two(current, str(old)) if new is None else (_side(current, old, data), _side(current, new, data))
    )
    first, second = before.document, after.document
    found = differences(before, after)
    remarks = []
    if first.kind != second.kind:
        remarks.append(
            f"{first.number} is a {first.kind} and {second.number} a {second.kind}: they differ in legal standing."
        )
    if first.product_id and second.product_id and first.product_id != second.product_id:
        remarks.append("These are different products. Each maker gives the in-plane shear strength on its own basis.")
    elif first.issued > second.issued:
        remarks.append(f"{first.document_id}, given as the old issue, is the later one.")
    if waiting := awaited(after):
        remarks.append(f"Facts of {second.document_id} that await review: {len(waiting)}. See `cltbase entries`.")
    changes = frame([_change_row(change) for change in found], _CHANGES)
    unknown = [unknown_coverage(side.document.document_id) for side in (before, after) if not side.clauses]
    result = Diff(_document_row(first), _document_row(second), changes, None, summary(found), (*remarks, *unknown))
    if elements is not None:
        result = _with_impact(result, [_impact(before, after, element) for element in elements])
    return result if unknown else _with_wording(result, before, after)


def _with_impact(result: Diff, impacts: list[Impact]) -> Diff:
    moves = sorted((move for one in impacts for move in one.moves), key=lambda move: MOVES.index(move.verdict))
    ranked = sorted(impacts, key=lambda one: VERDICTS.index(one.verdict))
    rows = [vars(one) | {"conditions": list(one.conditions)} for one in ranked]
    return replace(result, impact=frame(list(map(vars, moves)), _IMPACT), elements=frame(rows, _ELEMENTS))


def _with_wording(result: Diff, old: Facts, new: Facts) -> Diff:
    found = clause_changes(old, new)
    textless = [side.document.document_id for side in (old, new) if side.clauses[0].text is None]
    remarks = result.remarks
    if found and textless:
        remarks += (
            f"No text is held of {' and '.join(dict.fromkeys(textless))}, so model-labelled summaries "
            "stand in. "
            "Ingest your own copy with --replace to see the words.",
        )
    summed_up = clause_summary(found)
    return replace(
        result, remarks=remarks, clauses=_clause_frame(found), clause_summary=summed_up, clauses_compared=True
    )


def _clause_frame(found: list[ClauseChange]) -> pl.DataFrame:
    edits = [[{name: getattr(edit, name) for name in _EDIT_PARTS} for edit in change.edits] for change in found]
    rows = [_clause_row(change) for change in found]
    return frame(rows, _CLAUSES).with_columns(
        pl.Series("edits", edits, _EDITS),
        pl.Series("leading_edits", list(map(_leading, edits)), _EDITS),
        *frame(rows, _SUMMARIES),
    )


def _clause_row(change: ClauseChange) -> Row:
    clause = change.clause
    row = vars(change) | {"heading": clause.heading, "title": clause.title, "topics": list(clause.topics)}
    for side, own in (("old", change.old), ("new", change.new)):
        row[side] = " … ".join(text for edit in change.edits if (text := getattr(edit, side))) or None
        if own:
            cells = {"source": f"{own.document_id}, {cite_clause(own)}", "clause": own.clause, "place": extent(own)}
            cells |= {"summary": own.summary}
            row |= {f"{side}_{name}": value for name, value in (cells | start_of(own).row()).items()}
    return row | {"in_brief": in_brief(change)}


def _document_row(document: Assessment) -> Row:
    """A file that is not stored may belong to no product."""
    return to_row(document) | {"product_id": document.product_id or None}


def _change_row(change: Change) -> Row:
    sides = {"old": change.old, "new": change.new}
    sources = {f"{side}_{name}": value for side, fact in sides.items() for name, value in cited(fact).items()}
    places = {
        f"{side}_place": place(fact.source) + marks_of(fact) for side, fact in sides.items() if isinstance(fact, Fact)
    }
    return vars(change) | vars(change.difference) | sources | places


def _leading(edits: list[Row]) -> list[Row]:
    """A few edits, shortened, and above all those with numbers."""
    first = sorted(edits, key=lambda edit: not _MEASURE.search(f"{edit['old']} {edit['new']}"))[:_LEADING_EDITS]
    kept = [edit for edit in edits if any(edit is other for other in first)]
    return [edit | {side: shortened(edit[side], _LEADING_LENGTH) for side in ("old", "new")} for edit in kept]


def folded(changes: pl.DataFrame) -> pl.DataFrame:
    """`Diff.changes` with one row for each group, which has the group as its label."""
    kept = ("table", "change", "effect", "reason", "group")
    alone = pl.col("group").is_null()
    return changes.filter(alone | pl.col("group").is_first_distinct()).with_columns(
        pl.when(alone).then(pl.exclude(*kept, "label")), label=pl.coalesce("group", "label")
    )


def _impact(old: Facts, new: Facts, element: Element) -> Impact:
    sides = [old.document, new.document]
    if element.product and not is_of(element, sides) and any(row.product_id for row in sides):
        return not_checked(element, f"it is of {element.product}.", "other product")
    return impact(old, new, element)


def _last_two(current: Warehouse, name: str) -> tuple[Facts, Facts]:
    last = current.document(name)
    earlier = [row for row in current.documents if row.product_id == last.product_id and row.issued < last.issued]
    if not earlier:
        raise CltbaseError(
            f"There is no issue of {last.product_id} before {last.document_id}. Ingest one, or name a "
            f"second product or file."
        )
    giving = [row for row in earlier if row.document_id in current.with_facts]
    return current.with_clauses((giving or earlier)[-1]), current.with_clauses(last)


def _side(current: Warehouse, given: File, data: Data) -> Facts:
    file = Input.of(given)
    if (
        isinstance(given, str)
        and not Path(given).is_file()
        and Path(given).suffix.lower() not in (".pdf", ".txt", ".md")
    ):
        return current.with_clauses(current.document(given))
    try:
        facts = with_bundled_entries(validated([read_isolated(EXTRACT, file.name, file.read())])[0].unpacked())
    except CltbaseError as error:
        raise file.refused(error) from None
    document = facts.document
    facts.clauses = summarised(facts.clauses, document.document_id)
    if same := [row for row in current.documents if row.number == document.number]:
        facts.documents = [replace(document, product_id=same[-1].product_id)]
        facts.add(*filter(is_imported, current.facts_of(same[-1]).declared()))
        return as_if_stored(committed_files(locate(data)), facts)
    return facts
