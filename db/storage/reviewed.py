"""One document as its users see it: what was read, then the entered facts, then the corrections."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from cltbase.model.clauses import BULKY_TABLES
from cltbase.model.errors import CltbaseError
from cltbase.model.facts import finding
from cltbase.model.findings import UNREADABLE_ENTRIES
from cltbase.model.records import Facts
from cltbase.pipeline.amendments.amendment import GONE, Amendment, Decision
from cltbase.pipeline.amendments.applying import Amender, replayed
from cltbase.pipeline.amendments.entries import in_copy
from cltbase.pipeline.amendments.finding_again import pinned, place_of
from cltbase.pipeline.coverage.states import account

from .amendment_files import CORRECTIONS, ENTRIES, conflict_findings, corrections_toml, read_corrections, read_entries
from .csv_files import folder_name
from .data_folder import Change, Files
from .document_folders import BUNDLED, checked_facts, document_path, read_document_facts, visible
from .old_formats import identified, upgraded, with_value_ids


@dataclass
class Reviewed:
    """`read` is without the corrections, and `facts` with them. `stale` are the ids of those that do not apply."""

    read: Facts
    facts: Facts
    corrections: list[Amendment] = field(default_factory=list)
    stale: set[int] = field(default_factory=set)
    last_id: int = 0
    corrected: list[Decision] = field(default_factory=list)

    @property
    def decisions(self) -> list[Decision]:
        """Each fact that a person has given, changed or dropped."""
        entered = [fact for fact in self.facts.declared() if fact.entered and not fact.correction]
        return [*(Decision(None, fact) for fact in entered), *self.corrected]


def reviewed(paths: list[Path], read: Facts | None = None) -> Reviewed:
    """`paths` are the files of one visible document. `read` are its `checked_facts`, if the caller has them."""
    read = with_value_ids(read or checked_facts([paths])[0])
    own = {path.name: path for path in paths if not path.is_relative_to(BUNDLED)}
    if ENTRIES in own:
        read = _with_own_entries(read, own[ENTRIES])
    read.add(*conflict_findings(own, read.document))
    read = _with_bundled_entries(read)
    if CORRECTIONS not in own:
        return Reviewed(read, account(read))
    stored, last_id = read_corrections(own[CORRECTIONS])
    result, corrections = _corrected(read, upgraded(stored, read, bundled="documents.csv" not in own))
    return Reviewed(read, account(result.facts), corrections, result.stale, last_id, result.decisions)


def with_bundled_entries(facts: Facts) -> Facts:
    """For a file that was read and is not stored."""
    return account(_with_bundled_entries(Facts.of(facts)))


def _with_own_entries(read: Facts, path: Path) -> Facts:
    """A file that cannot be read stops this document's results, and no other's."""
    try:
        return replayed(read, read_entries(path)).facts
    except CltbaseError as error:
        return Facts.of([*read, finding("error", UNREADABLE_ENTRIES, str(error), read.document, "*")])


def _with_bundled_entries(facts: Facts) -> Facts:
    """They hold for any copy of their issue. A test validates them, which spares each build the import of pandera."""
    folder = BUNDLED / folder_name(facts.document.document_id)
    if not (folder / ENTRIES).exists():
        return facts
    entries = read_entries(folder / ENTRIES)
    if read_document_facts([folder / "documents.csv"]).document.sha256 != facts.document.sha256:
        original = read_document_facts([path for path in folder.iterdir() if path.stem in BULKY_TABLES])
        entries = in_copy(entries, original, facts)
    return replayed(facts, entries, trusted=True).facts


def _worked_out_kinds() -> tuple[str, ...]:
    """The kinds of warning that are worked out from the facts. Their modules import pandera, which is slow."""
    from cltbase.pipeline.validation.schemas import REVIEW_KINDS
    from cltbase.pipeline.validation.shear_audit import AUDIT_KINDS

    return *REVIEW_KINDS, *AUDIT_KINDS


def _corrected(read: Facts, corrections: Sequence[Amendment]) -> tuple[Amender, list[Amendment]]:
    """The facts with their stored corrections, and those with what has become known of them."""
    from cltbase.pipeline.validation.schemas import review
    from cltbase.pipeline.validation.shear_audit import audit

    early = [row for row in corrections if not _accepts_a_warning(row)]
    # Whether a fact still awaits review depends on all that was done to it since.
    amender = replayed(read, sorted(early, key=lambda row: row.action == "await"))
    facts, worked_out = amender.facts, _worked_out_kinds()
    facts.findings = [row for row in facts.findings if row.kind not in worked_out] + review(facts) + audit(facts)
    known = identified(corrections, read, facts, worked_out)
    # An acceptance whose own finding is still there comes first, so that no other takes that finding for its own.
    ids = {row.finding_id for row in facts.findings}
    amender.replay(sorted(filter(_accepts_a_warning, known), key=lambda row: row.key not in ids))
    return amender, known


def _accepts_a_warning(amendment: Amendment) -> bool:
    """A warning that is worked out from the facts can be accepted only once they are corrected."""
    return amendment.action == "accept" and "held_row" not in amendment.about


def without_lapsed(corrections: Sequence[Amendment], before: Reviewed) -> list[Amendment]:
    """After a user has changed the corrections: a warning that this has changed is a new one, and is not accepted."""
    accepted = [row for row in before.facts.findings if row.accepted and row.kind in _worked_out_kinds()]
    if not accepted:
        return list(corrections)
    now = {row.finding_id for row in _corrected(before.read, corrections)[0].facts.findings}
    lapsed = {(row.kind, row.source) for row in accepted if row.finding_id not in now}
    return [
        replace(row, about=GONE)
        if row.key not in now and (row.about.get("kind"), place_of(row.about)) in lapsed
        else row
        for row in corrections
    ]


def migrate(change: Change, stored: Files) -> None:
    """Writes the corrections of the `stored` files in today's format, unless the change brings its own."""
    for folder, paths in visible(stored).items():
        name = f"extracted/{folder}/{CORRECTIONS}"
        if name in stored and change.files.get(name) == stored[name]:
            write_corrections(change, reviewed(paths))


def write_corrections(change: Change, document: Reviewed) -> None:
    if document.last_id or document.corrections:
        corrections = pinned(document.corrections, document.read, document.facts, document.stale)
        name = document_path(document.read.document.document_id, CORRECTIONS)
        change.write(name, corrections_toml(corrections, document.last_id))


def reviewed_in(files: Files, document_id: str) -> Reviewed:
    paths = visible(files).get(folder_name(document_id))
    if not paths:
        raise CltbaseError(f"{document_id} has just been removed. Ingest it again.")
    return reviewed(paths)


def has_amendments(paths: list[Path]) -> bool:
    """Whether a document with these files has entries or corrections: its own, or the bundled ones of its issue."""
    return any(path.suffix == ".toml" for path in paths) or (BUNDLED / paths[0].parent.name / ENTRIES).exists()
