"""Corrections applied to a document's facts: once when they are made, and again each time the warehouse is built.

A correction that was made on the very file that is stored stays applied whatever the readers now make of that file,
since the user saw the page. On another file of the same issue, it applies only while its guard holds.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.facts import finding, key_of, value_of
from cltbase.model.records import Fact, Facts
from cltbase.pipeline.amendments.typed_values import changed_fact, new_fact, problems
from cltbase.pipeline.validation.schemas import REVIEW_KINDS, review
from cltbase.pipeline.validation.shear_audit import AUDIT_KINDS, audit

from .corrections import ADDED, GONE, Correction, guard_of
from .matching_corrections import accepted_finding, corrected_fact, find_fact, held_fact, place_of, value_names
from .migration import identified

_WORKED_OUT = (*REVIEW_KINDS, *AUDIT_KINDS)


def _problem(fact: Fact) -> str | None:
    return problems([fact]).get(0)


@dataclass
class Amender:
    """Changes `facts`. With `replaying`, the corrections are stored ones, and the reading may have changed since."""

    facts: Facts
    replaying: bool = False
    problem: Callable[[Fact], str | None] = _problem
    stale: set[int] = field(default_factory=set)

    def apply(self, correction: Correction) -> None:
        """Raises, and leaves the facts as they were, if the correction does not fit."""
        actions = {
            "override": self._override,
            "add": self._add,
            "drop": self._drop,
            "accept": self._accept,
            "close": self._close,
            "set_aside": self._set_aside,
        }
        if not correction.reason.strip():
            raise CltbaseError("A correction needs a reason, for those who rely on the value later.")
        if correction.action not in actions:
            raise unknown("action", correction.action, actions)
        actions[correction.action](replace(correction, reason=correction.reason.strip()))

    def replay(self, corrections: Sequence[Correction]) -> None:
        """One that no longer fits becomes a finding."""
        for correction in corrections:
            try:
                self.apply(correction)
            except CltbaseError as error:
                message = f"Correction {correction.id} ({correction.action} {correction.key}) is not applied. {error}"
                meant = self._with_key(correction.table, correction.key)
                self.facts.add(finding("error", "stale_correction", message, meant or self.facts.document))
                self.stale.add(correction.id)

    def _override(self, correction: Correction) -> None:
        fact = corrected_fact(self.facts, correction)
        if not fact and self._stands(correction) and correction.about:
            unread = new_fact(correction.table, correction.old | correction.about)
            self._insert(changed_fact(unread, correction.new), f"was {value_of(unread)}: {correction.reason}")
            return
        fact = fact or find_fact(self.facts, correction.table, correction.key)
        changed = changed_fact(fact, correction.new)
        now, after = guard_of(fact), guard_of(changed)
        # Only what the correction replaces is guarded: a better reading of the other columns is welcome.
        replaced = [name for name in now if now[name] != after.get(name)]
        outdated = any(now[name] != correction.old.get(name) for name in replaced)
        self._guard(correction, fact, outdated)
        self._insert(changed, f"was {value_of(fact)}: {correction.reason}", fact)
        if outdated:
            self._warn(correction, fact)

    def _drop(self, correction: Correction) -> None:
        fact = corrected_fact(self.facts, correction)
        if not fact and self._stands(correction):
            return
        fact = fact or find_fact(self.facts, correction.table, correction.key)
        outdated = key_of(fact) == correction.key and not correction.old.items() <= guard_of(fact).items()
        self._guard(correction, fact, outdated)
        self.facts.table(fact.TABLE).remove(fact)
        message = f"“{correction.key}” in {fact.TABLE} was dropped by a correction: {correction.reason}"
        self.facts.add(finding("info", "dropped", message, fact, f"{fact.TABLE}:{key_of(fact)}".replace(" ", "_")))
        if outdated:
            self._warn(correction, fact)

    def _add(self, correction: Correction) -> None:
        self._load(new_fact(correction.table, correction.new), ADDED + correction.reason, correction)

    def _accept(self, correction: Correction) -> None:
        found = accepted_finding(self.facts.findings, correction, self._stands(correction))
        if not found and not correction.about:
            raise CltbaseError(
                f"The document has no open finding '{correction.key}'. See `cltbase findings` for the ids."
            )
        if found:
            held = held_fact(found.held_table, found.held_row)
        else:
            held = held_fact(correction.about.get("held_table"), correction.about.get("held_row"))
        if held:
            if not (found or self._stands(correction) or self._with_key(held.TABLE, key_of(held))):
                raise CltbaseError("Its value was not read from this file. Check it, and undo the correction.")
            self._load(held, f"accepted: {correction.reason}", correction)
        # Otherwise the cause of the finding is gone, and nothing is left to accept.
        if found:
            accepted = replace(found, accepted=correction.reason, could_hold=None if held else found.could_hold)
            self.facts.findings[self.facts.findings.index(found)] = accepted

    def _close(self, correction: Correction) -> None:
        if found := accepted_finding(self.facts.findings, correction, self._stands(correction)):
            self.facts.findings[self.facts.findings.index(found)] = replace(found, accepted=correction.reason)

    def _set_aside(self, correction: Correction) -> None:
        """Another file has other pages and lines, so its values are open again."""
        if correction.file != self.facts.document.sha256:
            return
        chosen = set(correction.values)
        self.facts.coverage = [
            replace(value, reviewed=correction.reason) if self._value_names[value.position] in chosen else value
            for value in self.facts.coverage
        ]

    @cached_property
    def _value_names(self) -> dict[int, str]:
        return value_names(self.facts.coverage)

    def _load(self, fact: Fact, mark: str, correction: Correction) -> None:
        """Adds a fact, in the place of one that the readers or an entry have come to give since."""
        read = self._with_key(fact.TABLE, key_of(fact))
        if not read or read.correction or not self.replaying:
            self._insert(fact, mark)
            return
        outdated = guard_of(read) != guard_of(fact)
        self._guard(correction, read, outdated and not read.entered)
        self._insert(fact, mark, read)
        if outdated:
            self._warn(correction, read)

    def _insert(self, fact: Fact, mark: str, replaced: Fact | None = None) -> None:
        fact = replace(fact, document_id=self.facts.document.document_id, correction=mark)
        if problem := self.problem(fact):
            raise CltbaseError(f"The corrected row is not valid: {problem}")
        if self._with_key(fact.TABLE, key_of(fact)) not in (None, replaced):
            raise CltbaseError(f"There is already a fact “{key_of(fact)}” in {fact.TABLE}: override that one instead.")
        if replaced:
            self.facts.table(fact.TABLE).remove(replaced)
        self.facts.add(fact)

    def _with_key(self, table: str, key: str) -> Fact | None:
        return next((row for row in self.facts.declared() if table == row.TABLE and key_of(row) == key), None)

    def _stands(self, correction: Correction) -> bool:
        return self.replaying and correction.file == self.facts.document.sha256

    def _guard(self, correction: Correction, fact: Fact, outdated: bool) -> None:
        if outdated and not self._stands(correction):
            raise CltbaseError(
                f"The fact now reads {value_of(fact)}, not as it did then. Check it, and undo the correction."
            )

    def _warn(self, correction: Correction, read: Fact) -> None:
        message = (
            f"Correction {correction.id} ({correction.action} {correction.key}) stays applied, though the fact now "
            f"reads {value_of(read)} without it. Undo it if that is right."
        )
        self.facts.add(finding("warning", "reading_changed", message, read))


def amended(read: Facts, corrections: Sequence[Correction]) -> tuple[Amender, list[Correction]]:
    """A copy of one document's facts with its stored corrections, and those with what has become known of them."""
    early = [row for row in corrections if not _is_late(row)]
    # pandera takes as long for one row as for a hundred, so a first run only gathers them.
    gathered: list[Fact] = []
    amender = Amender(Facts.of(read), replaying=True, problem=gathered.append)
    amender.replay(early)
    if problems(gathered):
        amender = Amender(Facts.of(read), replaying=True)
        amender.replay(early)
    facts, amender.problem = amender.facts, _problem
    kept = [row for row in facts.findings if row.kind not in _WORKED_OUT]
    facts.findings = kept + review(facts) + audit(facts)
    known = identified(corrections, read, facts, _WORKED_OUT)
    # An acceptance whose own finding is still there comes first, so that no other takes that finding for its own.
    ids = {row.finding_id for row in facts.findings}
    amender.replay(sorted(filter(_is_late, known), key=lambda row: row.key not in ids))
    return amender, known


def without_lapsed(corrections: Sequence[Correction], read: Facts, before: Facts) -> list[Correction]:
    """After a user has changed the corrections: a warning that this has changed is a new one, and is not accepted.

    `before` are the facts as the earlier corrections left them.
    """
    accepted = [row for row in before.findings if row.accepted and row.kind in _WORKED_OUT]
    if not accepted:
        return list(corrections)
    now = {row.finding_id for row in amended(read, corrections)[0].facts.findings}
    lapsed = {(row.kind, row.source) for row in accepted if row.finding_id not in now}
    return [
        replace(row, about=GONE)
        if row.key not in now and (row.about.get("kind"), place_of(row.about)) in lapsed
        else row
        for row in corrections
    ]


def _is_late(correction: Correction) -> bool:
    """A warning that is worked out from the facts can be accepted only once they are corrected."""
    return correction.action == "accept" and "held_row" not in correction.about
