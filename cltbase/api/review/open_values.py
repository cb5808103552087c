"""A document's open values, what each is likely to be, and what the user decides. The dashboard's review uses this."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Literal

from cltbase.db import review_progress
from cltbase.db.storage.document_folders import read_bundled
from cltbase.db.warehouse import Warehouse
from cltbase.design.needs import Need, needs
from cltbase.model.errors import CltbaseError
from cltbase.model.facts import fact_label, key_of, value_of
from cltbase.model.records import Assessment, Fact, Facts, Finding, PrintedValue
from cltbase.model.tables import Citation
from cltbase.pipeline.amendments.finding_again import same_spot
from cltbase.pipeline.amendments.typed_values import as_texts, new_fact
from cltbase.pipeline.outline.numbers import numbers_of
from cltbase.pipeline.suggestions.context import Spot, passages
from cltbase.pipeline.suggestions.properties import Experience, PropertyDraft, property_drafts
from cltbase.pipeline.suggestions.rows import LayupDraft, RateDraft, SpacingDraft, is_spacing, layup_draft, rate_drafts

from ... import isolation
from ..documents.stored_file import StoredFile, stored_file
from ..files import Data
from ..store import warehouse
from .corrections import Corrections, correcting

if TYPE_CHECKING:
    from cltbase.pipeline.reading.page_picture import PagePicture as PagePicture

Draft = PropertyDraft | LayupDraft | RateDraft | SpacingDraft
Kind = Literal["properties", "layups", "charring_rates", "spacings"]
_TABLES: dict[type, Kind] = {
    PropertyDraft: "properties",
    LayupDraft: "layups",
    RateDraft: "charring_rates",
    SpacingDraft: "spacings",
}
_PAGE_SECONDS = 30


def is_open(value: PrintedValue) -> bool:
    return value.state != "read" and not value.reviewed


@dataclass(frozen=True)
class Stop:
    """Open values that are decided together. `likely`: they are held back, or look like a fact that is lacking.

    `suggested` are the starred properties, the likeliest first.
    """

    spot: Spot
    values: tuple[PrintedValue, ...]
    kind: Kind
    likely: bool
    suggested: tuple[PropertyDraft, ...] = ()


@dataclass(frozen=True, eq=False)
class Review:
    """One document at one moment."""

    facts: Facts
    file: StoredFile
    experience: Experience

    @cached_property
    def spots(self) -> dict[int, Spot]:
        """By position."""
        return {spot.value.position: spot for passage in passages(self.facts) for spot in passage.spots}

    @cached_property
    def stops(self) -> list[Stop]:
        """In reading order, with each open value in one."""
        stops: list[Stop] = []
        for spot in self.spots.values():
            if is_open(spot.value) and not (stops and spot.value in stops[-1].values):
                stops.append(self.stop_at(spot))
        return stops

    def stop_at(self, spot: Spot) -> Stop:
        passage, held = spot.passage, spot.value.state == "held_back"
        # What is left of a row that gave a fact of another kind is seldom a fact too.
        untouched = all(value.state != "read" for value in passage.values)
        hinted = [subject for row in self.findings_at(spot) for subject in row.subjects]
        if is_spacing(spot) or "spacings" in hinted:
            return Stop(spot, passage.values, "spacings", True)
        if layup_draft(passage).adds_up or "layups" in hinted:
            return Stop(spot, passage.values, "layups", held or (passage.is_row and untouched))
        rates = rate_drafts(spot)
        if all(rate.named for rate in rates) or "charring_rates" in hinted:
            return Stop(spot, tuple(rate.values[0] for rate in rates), "charring_rates", held or untouched)
        drafts = property_drafts(spot, self.experience)
        best, starred = drafts[0], tuple(draft for draft in drafts if draft.starred)
        if held and not starred and len(passage.values) > len(best.values) + 1:
            return Stop(spot, passage.values, "properties", True)
        return Stop(spot, best.values, "properties", held or best.preselected, starred)

    @cached_property
    def needs(self) -> dict[Need, Stop | None]:
        """What the checks still lack, each with the open value that is most like it."""

        def likeliest(need: Need) -> Stop | None:
            scores = {
                index: draft.score
                for index, stop in enumerate(self.stops)
                for draft in stop.suggested
                if draft.property == need.property and draft.action in (None, need.action)
            }
            return self.stops[max(scores, key=scores.__getitem__)] if scores else None

        return {need: likeliest(need) for need in needs(self.facts)}

    @cached_property
    def likely(self) -> list[Stop]:
        """First the values that the checks need, and then the other likely facts."""
        needed = {stop.spot: stop for stop in self.needs.values() if stop}
        return [*needed.values(), *(stop for stop in self.stops if stop.likely and stop.spot not in needed)]

    def findings_at(self, spot: Spot) -> list[Finding]:
        """The open findings that hold back the value, or the table that it is in."""
        if spot.value.state != "held_back":
            return []
        waiting = [row for row in self.facts.findings if row.severity == "error" and not row.accepted]
        here = [row for row in waiting if _covers(row.source, spot.value)]
        earlier = [v for v in self.facts.coverage[: spot.value.position] if _held_together(v, spot.value)]
        return here or [row for row in waiting if any(_covers(row.source, value) for value in earlier)][-1:]

    def facts_at(self, spot: Spot) -> list[Fact]:
        """The facts that cite the value. A cell that spans rows widens a source, so the tightest is meant."""
        value = spot.value
        here = [fact for fact in self.facts.declared() if _covers(fact.source, value)]
        citing = [fact for fact in here if value.number in numbers_of(fact.source.text or "")] or here
        heights = [fact.source.box[3] - fact.source.box[1] if fact.source.box else 0 for fact in citing]
        return [fact for fact, height in zip(citing, heights, strict=True) if height == min(heights)]

    def rows_like(self, spot: Spot) -> list[LayupDraft]:
        """The open lay-ups of the same table whose layers add up, with none left over."""
        rows = [
            stop.spot for stop in self.stops if stop.kind == "layups" and _in_one_table(stop.spot.value, spot.value)
        ]
        return [draft for row in rows if (draft := layup_draft(row.passage)).adds_up and not draft.left_over]

    def replaced_by(self, drafts: Sequence[Draft]) -> list[tuple[Fact, Fact]]:
        """Each fact of the document that has the key of a drafted one, with that one."""
        present = {(fact.TABLE, key_of(fact)): fact for fact in self.facts.declared()}
        return [(present[key], fact) for fact in drafted(drafts) if (key := (fact.TABLE, key_of(fact))) in present]

    def picture(self, page: int) -> "PagePicture":
        values = [value for value in self.facts.coverage if value.source.page == page]
        picture: PagePicture = isolation.call(
            "cltbase.pipeline.reading.page_picture:page_picture", self.file.content, page, values, seconds=_PAGE_SECONDS
        )
        return picture


def _covers(source: Citation, value: PrintedValue) -> bool:
    """A page alone is too wide a place."""
    if source.line:
        return source.line in (value.source.line, value.row_line)
    return bool(source.box) and same_spot(source, value.source)


def _in_one_table(value: PrintedValue, other: PrintedValue) -> bool:
    return (value.clause_position, value.source.table) == (other.clause_position, other.source.table)


def _held_together(value: PrintedValue, other: PrintedValue) -> bool:
    return value.state == "held_back" and _in_one_table(value, other)


def standings(*, data: Data = None) -> dict[str, review_progress.Standing]:
    return review_progress.standings(warehouse(data))


def review(document: str, *, data: Data = None) -> Review:
    current = warehouse(data)
    return _review(current, current.document(document))


@lru_cache(2)
def _review(current: Warehouse, document: Assessment) -> Review:
    facts = current.with_clauses(document)
    experience = Experience.of(read_bundled("properties"), facts.properties)
    return Review(facts, stored_file(current.root, document), experience)


def _typed(drafts: Sequence[Draft]) -> list[tuple[str, dict[str, str]]]:
    """The table and the values of each fact, as a correction takes them."""
    rows = [(_TABLES[type(draft)], row | draft.source.row()) for draft in drafts for row in draft.rows()]
    return [(table, as_texts({name: v for name, v in row.items() if v not in (None, "")})) for table, row in rows]


def drafted(drafts: Sequence[Draft]) -> list[Fact]:
    """Not yet validated."""
    return [new_fact(table, values) for table, values in _typed(drafts)]


def confirm(before: Review, drafts: Sequence[Draft], reason: str, *, data: Data = None) -> list[int]:
    """Stores the drafts as corrections with their places as sources, and returns the ids.

    A fact with the same key is overridden. Findings whose values are all decided are closed.
    """
    facts = drafted(drafts)
    if twice := next((fact for i, fact in enumerate(facts) if key_of(fact) in map(key_of, facts[:i])), None):
        raise CltbaseError(f"Two of the values would both be “{fact_label(twice)}”. Say what tells them apart.")
    with correcting(before.facts.document.document_id, reason, data) as edits:
        _check_unchanged(before, edits)
        made, repeated = [], []
        for fact, (table, values) in zip(facts, _typed(drafts), strict=True):
            old = next((row for row in edits.facts.table(table) if key_of(row) == key_of(fact)), None)
            if not old:
                made.append(edits.add(table, values))
            elif value_of(old) != value_of(fact):
                # A limit such as "max. 300" corrects one end of a range, and the other stays.
                made.append(edits.override(old, ({"note": ""} if old.note else {}) | values))
            else:
                repeated += [value for draft in drafts if draft.source == fact.source for value in draft.values]
        made += [edits.set_aside(repeated)] if repeated else []
        return made + _close_findings(before, edits, [value for draft in drafts for value in draft.values])


def set_aside(before: Review, values: Sequence[PrintedValue], reason: str, *, data: Data = None) -> list[int]:
    """Says that these values were seen and are not needed as facts. Returns the corrections' ids."""
    with correcting(before.facts.document.document_id, reason, data) as edits:
        _check_unchanged(before, edits)
        waiting = [value for value in values if is_open(value)]
        return [edits.set_aside(waiting), *_close_findings(before, edits, waiting)] if waiting else []


def _check_unchanged(before: Review, edits: Corrections) -> None:
    if (edits.facts.document, len(edits.facts.coverage)) != (before.facts.document, len(before.facts.coverage)):
        raise CltbaseError("The document was read again meanwhile. Look at the value once more.")


def _close_findings(before: Review, edits: Corrections, decided: Sequence[PrintedValue]) -> list[int]:
    def holding(values: Sequence[PrintedValue]) -> list[Finding]:
        return [found for value in values for found in before.findings_at(before.spots[value.position])]

    waiting = holding([value for value in before.facts.coverage if is_open(value) and value not in decided])
    still_open = [row for row in edits.facts.findings if not row.accepted]
    return [
        edits.close(found) for found in dict.fromkeys(holding(decided)) if found in still_open and found not in waiting
    ]


def take_back(document: str, correction_ids: Sequence[int], *, data: Data = None) -> None:
    """Undoes all that one step of a review did."""
    with correcting(document, "", data) as edits:
        edits.document.undo(correction_ids)
