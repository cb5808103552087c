"""Making new amendments to a stored document, and carrying those of its earlier issues over."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date

from cltbase.model.errors import CltbaseError
from cltbase.model.facts import key_of
from cltbase.model.findings import awaiting_review
from cltbase.model.records import Assessment, Facts, Finding
from cltbase.pipeline.amendments.amendment import Amendment
from cltbase.pipeline.amendments.applying import Amender, replayed
from cltbase.pipeline.amendments.carrying_over import CarryOver, Issue, carry_overs, lacking
from cltbase.pipeline.amendments.entries import entered_key

from .amendment_files import ENTRIES, entries_toml, read_entries
from .csv_files import folder_name
from .data_folder import Change, Files
from .document_folders import document_path, stored_documents, visible
from .reviewed import has_amendments, reviewed_in, without_lapsed, write_corrections


class Amending:
    """A document that is open for amendments. Nothing is stored before `write`."""

    def __init__(self, files: Files, document_id: str) -> None:
        self._stored = reviewed_in(files, document_id)
        self._entries_file = document_path(document_id, ENTRIES)
        self._stored_entries = read_entries(files[self._entries_file]) if self._entries_file in files else []
        self._last_id = self._stored.last_id
        self.facts = Facts.of(self._stored.facts)
        self.entries, self.corrections = list(self._stored_entries), list(self._stored.corrections)

    @property
    def issue(self) -> Issue:
        """As it is stored."""
        return self._stored.facts, self._stored.decisions

    def make(self, amendment: Amendment, validate: bool = True) -> int:
        """Applies it, and returns its id. Raises if it does not fit."""
        amender = Amender(self.facts) if validate else Amender(self.facts, problem=lambda fact: None)
        if amendment.action == "enter":
            amender.apply(amendment)
            key = entered_key(amendment)
            if any(one.table == amendment.table and entered_key(one) == key for one in self.entries):
                raise CltbaseError(f"You have entered “{key}” already, and dropped it. Undo that correction instead.")
            self.entries.append(amendment)
            return 0
        made = replace(amendment, id=self._last_id + 1, made=date.today().isoformat(), file=self.facts.document.sha256)
        made = replace(made, step=self._stored.last_id + 1)
        amender.apply(made)
        if made.action == "add":
            made = replace(made, key=key_of(self.facts.table(made.table)[-1]))
        self.corrections.append(made)
        self._last_id = made.id
        return made.id

    def undo(self, ids: Collection[int]) -> None:
        """A finding that was closed in the same step is open again, since it was closed for their sake."""
        steps = {row.step for row in self.corrections if row.id in ids and row.step and row.action != "close"}
        undone = {row.id for row in self.corrections if row.action == "close" and row.step in steps}.union(ids)
        self.corrections = [row for row in self.corrections if row.id not in undone]

    def write(self, change: Change) -> None:
        if self.corrections != self._stored.corrections:
            corrections = without_lapsed(self.corrections, self._stored)
            write_corrections(
                change, replace(self._stored, facts=self.facts, corrections=corrections, last_id=self._last_id)
            )
        if self.entries and self.entries != self._stored_entries:
            change.write(self._entries_file, entries_toml(self.entries, change.read(self._entries_file) or b""))
        elif self._stored_entries and not self.entries:
            change.delete(self._entries_file)


def earlier_issues(files: Files, later: Assessment) -> list[Issue]:
    """The last first. There are none unless one of them has an entry or a correction."""
    documents = [row for row in stored_documents(files) if row.product_id == later.product_id]
    ids = [row.document_id for row in sorted(documents, key=lambda row: row.issued) if row.issued < later.issued]
    shown = visible(files)
    if not any(has_amendments(shown[folder_name(document_id)]) for document_id in ids):
        return []
    issues = [reviewed_in(files, document_id) for document_id in reversed(ids)]
    return [(issue.facts, issue.decisions) for issue in issues if any(issue.facts.declared())]


def carry_unchanged(document: Amending, offered: Sequence[CarryOver]) -> list[CarryOver]:
    """Returns what it has carried over. A correction of a value that has changed is marked as awaiting review."""
    waiting = {(row.table, row.key) for row in document.corrections if row.action == "await"}
    unchanged = [offer for offer in offered if offer.state == "unchanged"]
    for offer in offered:
        if offer.state == "unchanged" and offer.as_before:
            document.make(offer.as_before, validate=False)
        elif offer.printed and (offer.printed.TABLE, offer.key) not in waiting:
            document.make(offer.marked("await", offer.reason))
    return unchanged


def carry_into(change: Change, later: Assessment) -> int:
    """For an issue that has just been stored. Returns how much was carried over."""
    if not (earlier := earlier_issues(change.files, later)):
        return 0
    document = Amending(change.files, later.document_id)
    if not any(document.facts.declared()):
        return 0
    carried = carry_unchanged(document, carry_overs(earlier, document.issue))
    document.write(change)
    return len(carried)


def as_if_stored(files: Files, facts: Facts) -> Facts:
    """A file that was only read, with what storing it would carry over, and what would then await review."""
    earlier = earlier_issues(files, facts.document)
    offered = carry_overs(earlier, (facts, ()))
    amendments = [o.as_before if o.state == "unchanged" else o.marked("await", o.reason) for o in offered]
    result = replayed(facts, [amendment for amendment in amendments if amendment]).facts
    result.add(*not_carried_over(earlier, result))
    return result


def not_carried_over(earlier: Sequence[Issue], later: Facts) -> list[Finding]:
    """No calculation may go without a fact that the product is known to have, so each such fact awaits review."""
    if not any(later.declared()):
        return []
    missing = lacking(earlier, later)
    return [
        awaiting_review(decision.subject, facts.document.document_id, later.document) for facts, decision in missing
    ]
