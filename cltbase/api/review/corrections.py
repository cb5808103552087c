"""Corrections to a document's facts, each with its reason."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace

import polars as pl

from cltbase.db.storage.amending import Amending
from cltbase.db.storage.data_folder import Files, committed_files, locate
from cltbase.db.storage.reviewed import reviewed_in
from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.facts import key_of, place
from cltbase.model.findings import AWAITS_REVIEW
from cltbase.model.frames import frame
from cltbase.model.records import Assessment, Fact, Facts, Finding, PrintedValue
from cltbase.pipeline.amendments.amendment import Amendment, about, guard_of
from cltbase.pipeline.amendments.finding_again import find_fact, value_names
from cltbase.pipeline.amendments.typed_values import as_texts
from cltbase.pipeline.amendments.wording import in_words

from ..columns import columns
from ..documents.stored_file import stored_file
from ..files import Data
from ..store import editing, warehouse

# No file that can be ingested has more lines, let alone pages.
_LAST_PLACE = 3_000_000


@dataclass
class Corrections:
    """A document's corrections, open for more. Each method returns the new correction's id."""

    document: Amending
    reason: str
    data: Data

    @property
    def facts(self) -> Facts:
        return self.document.facts

    def add(self, table: str, values: dict[str, str]) -> int:
        return self._make(Amendment(0, "add", table, "", self.reason, new=values))

    def override(self, fact: Fact, values: dict[str, str]) -> int:
        return self._make(replace(self._on_fact("override", fact), new=values))

    def drop(self, fact: Fact) -> int:
        return self._make(self._on_fact("drop", fact))

    def accept(self, found: Finding) -> int:
        return self._make(Amendment(0, "accept", "findings", found.finding_id, self.reason, about=about(found)))

    def close(self, found: Finding) -> int:
        """Accepts a finding without loading the row that it may hold."""
        return self._make(Amendment(0, "close", "findings", found.finding_id, self.reason, about=about(found)))

    def set_aside(self, values: Sequence[PrintedValue]) -> int:
        names = value_names(self.facts.coverage)
        first = values[0].source
        key = f"{first.text}{f' and {len(values) - 1} more' * (len(values) > 1)}, {place(first)}"
        chosen = [names[value.position] for value in values]
        return self._make(Amendment(0, "set_aside", "coverage", key, self.reason, values=chosen))

    def _on_fact(self, action: str, fact: Fact) -> Amendment:
        return Amendment(0, action, fact.TABLE, key_of(fact), self.reason, old=guard_of(fact), about=about(fact))

    def _make(self, correction: Amendment) -> int:
        check_typed({"the reason": correction.reason, **correction.new})
        check_place(correction.new, self.facts.document, self.data)
        return self.document.make(correction)


def check_typed(texts: Mapping[str, str]) -> None:
    """Refuses what could not be stored, and a place that no file has."""
    for name, text in texts.items():
        try:
            text.encode()
        except UnicodeEncodeError:
            raise CltbaseError(
                f"There is a character in {name} that is not valid UTF-8. Set the terminal to UTF-8, or leave it out."
            ) from None
    for name in ("source_page", "source_line"):
        text = texts.get(name, "").strip()
        if text and not (text.isdecimal() and len(text) < 20 and 1 <= int(text) <= _LAST_PLACE):
            raise CltbaseError(f"{name} must be a whole number from 1 to {_LAST_PLACE:,}. Check it.")


@contextmanager
def amending(document: str, data: Data) -> Iterator[tuple[Amending, Files]]:
    """All that is done to the document is stored together, or not at all."""
    document_id = warehouse(data).document(document).document_id
    with editing(data) as change:
        opened = Amending(change.files, document_id)
        yield opened, change.files
        opened.write(change)


@contextmanager
def correcting(document: str, reason: str, data: Data) -> Iterator[Corrections]:
    with amending(document, data) as (opened, _):
        yield Corrections(opened, str(reason), data)


def check_place(texts: Mapping[str, str], document: Assessment, data: Data) -> None:
    """Refuses a page or a line that the stored file lacks."""
    lines = stored_file(locate(data), document).lines
    for unit, count in (("page", document.page_count), ("line", lines and len(lines))):
        given = texts.get(f"source_{unit}", "").strip()
        if given and count and int(given) > count:
            raise CltbaseError(f"The file of {document.document_id} ends at {unit} {count}. Check the {unit} {given}.")


def correct(
    document: str,
    action: str,
    table: str,
    key: str | None = None,
    values: Mapping[str, object] | None = None,
    *,
    reason: str,
    data: Data = None,
) -> int:
    """Overrides, adds or drops a fact, and returns the correction's id.

    `action` is override, add or drop. `key` is the fact's, as `show` gives it. `values` are by column, in the
    warehouse's units; `value` sets both ends of a property, and `layup` a lay-up's layers and orientations.
    """
    if action not in ("override", "add", "drop"):
        raise unknown("action", action, ("override", "add", "drop"))
    new = as_texts(values or {})
    if bool(new) == (action == "drop"):
        raise CltbaseError("A dropped fact takes no values." if new else "Give the new values, such as value=1.1.")
    if not key and action != "add":
        raise CltbaseError("Give the key of the fact. `cltbase show` lists the keys.")
    with correcting(document, reason, data) as edits:
        if action == "add":
            return edits.add(table, new)
        fact = find_fact(edits.facts, table, key or "")
        return edits.override(fact, new) if action == "override" else edits.drop(fact)


def accept(
    document: str,
    finding_ids: Sequence[str] = (),
    *,
    table: str | None = None,
    page: int | None = None,
    reason: str,
    data: Data = None,
) -> list[int]:
    """Accepts findings, and returns the corrections' ids. A finding that holds a value, as those from OCR do, loads it.

    `table` and `page` accept every OCR value of that printed table, such as "Table 2", or of that page.
    """
    with correcting(document, reason, data) as edits:
        waiting = [
            row.finding_id
            for row in edits.facts.findings
            if row.kind == "ocr_value"
            and not row.accepted
            and (table or page)
            and (not table or (row.source.table or "").lower() == table.lower())
            and page in (None, row.source.page)
        ]
        if not waiting and not finding_ids:
            raise CltbaseError("No OCR value waits in that table or on that page. See `cltbase findings`.")
        ids = [finding_ids] if isinstance(finding_ids, str) else list(finding_ids)
        return [edits.accept(_open_finding(edits.facts.findings, key)) for key in dict.fromkeys(ids + waiting)]


def _open_finding(findings: Iterable[Finding], finding_id: str) -> Finding:
    for row in findings:
        if row.finding_id == finding_id and not row.accepted and row.kind != AWAITS_REVIEW:
            return row
    raise CltbaseError(
        f"The document has no open finding '{finding_id}' to accept. See `cltbase findings` for the ids, "
        "and `cltbase entries` for what awaits review."
    )


def undo(document: str, correction_id: int, *, data: Data = None) -> None:
    """Takes a correction back."""
    with correcting(document, "", data) as edits:
        made = edits.document.corrections
        if correction_id not in [row.id for row in made]:
            raise unknown("correction", str(correction_id), [str(row.id) for row in made])
        edits.document.undo([correction_id])


def corrections(document: str, *, data: Data = None) -> pl.DataFrame:
    """A document's corrections, with whether each still applies, and in `done` what it did."""
    document_id = warehouse(data).document(document).document_id
    stored = reviewed_in(committed_files(locate(data)), document_id)
    rows = [
        asdict(entry)
        | {part: ", ".join(f"{name}={text}" for name, text in getattr(entry, part).items()) for part in ("old", "new")}
        | {"applied": entry.id not in stored.stale, "done": in_words(entry, stored.facts)}
        for entry in stored.corrections
    ]
    return frame(rows, columns("id action table key old new reason made applied done", id="integer", applied="boolean"))
