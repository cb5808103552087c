"""Amendments applied to a document's facts: once when they are made, and again each time the warehouse is built.

A correction that was made on the very file that is stored stays applied whatever the readers now make of that file,
since the user saw the page. On another file of the same issue, it applies only while its guard holds.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.facts import fact_label, finding, key_of, subject_of, value_of
from cltbase.model.findings import DROPPED, NOT_CARRIED, awaiting_review, row_name
from cltbase.model.records import FACT_TABLES, Fact, Facts

from .amendment import Amendment, Decision, guard_of
from .entries import entered_fact
from .finding_again import accepted_finding, corrected_fact, find_fact, held_fact, value_names
from .typed_values import changed_fact, new_fact, problems


def _problem(fact: Fact) -> str | None:
    return problems([fact]).get(0)


@dataclass
class Amender:
    """Changes `facts`. With `replaying`, the corrections are stored ones, and the reading may have changed since."""

    facts: Facts
    replaying: bool = False
    problem: Callable[[Fact], str | None] = _problem
    stale: set[int] = field(default_factory=set)
    decisions: list[Decision] = field(default_factory=list)

    def apply(self, amendment: Amendment) -> None:
        """Raises, and leaves the facts as they were, if the correction does not fit."""
        actions = {
            "enter": self._enter,
            "override": self._override,
            "add": self._add,
            "drop": self._drop,
            "accept": self._accept,
            "close": self._close,
            "await": self._await,
            "dismiss": self._dismiss,
            "set_aside": self._set_aside,
        }
        if amendment.action != "enter" and not amendment.reason.strip():
            raise CltbaseError("A correction needs a reason, for those who rely on the value later.")
        if amendment.action not in actions:
            raise unknown("action", amendment.action, actions)
        actions[amendment.action](replace(amendment, reason=amendment.reason.strip()))

    def replay(self, amendments: Sequence[Amendment]) -> None:
        """One that no longer fits becomes a finding."""
        entries: Counter[str] = Counter()
        for amendment in amendments:
            table = amendment.table
            entries[table] += amendment.action == "enter"
            try:
                self.apply(amendment)
            except CltbaseError as error:
                if amendment.action == "enter":
                    message = f"Entry {entries[table]} for {table} in entered.toml is not loaded. {error}"
                    self.facts.add(finding("error", "invalid_entry", message, self.facts.document, table))
                    continue
                message = f"Correction {amendment.id} ({amendment.action} {amendment.key}) is not applied. {error}"
                meant = self._with_key(table, amendment.key)
                self.facts.add(finding("error", "stale_correction", message, meant or self.facts.document))
                self.stale.add(amendment.id)

    def _enter(self, amendment: Amendment) -> None:
        """A fact that the document has come to have stays as it is. An entry that says otherwise becomes a finding."""
        fact = replace(entered_fact(amendment), document_id=self.facts.document.document_id)
        if problem := self.problem(fact):
            raise CltbaseError(f"{'It' if self.replaying else 'The entry'} is not valid: {problem}")
        other = self._with_key(fact.TABLE, key_of(fact))
        if not other:
            self.facts.add(fact)
        elif not self.replaying:
            raise CltbaseError(f"There is already a fact “{key_of(fact)}” in {fact.TABLE}: correct that one instead.")
        elif value_of(other) != value_of(fact):
            message = (
                f"{fact_label(fact)} is loaded as {value_of(other)}, but an entry ({fact.entered}) gives "
                f"{value_of(fact)}. Compare both with the document."
            )
            self.facts.add(finding("warning", "entry_disagrees", message, other, subject_of(fact)))

    def _override(self, amendment: Amendment) -> None:
        fact = corrected_fact(self.facts, amendment)
        if not fact and self._stands(amendment) and amendment.about:
            unread = new_fact(amendment.table, amendment.old | amendment.about)
            self._insert(changed_fact(unread, amendment.new), f"was {value_of(unread)}: {amendment.reason}")
            self._decide(unread, amendment)
            return
        fact = fact or find_fact(self.facts, amendment.table, amendment.key)
        changed = changed_fact(fact, amendment.new)
        if changed.source == fact.source:
            changed = replace(changed, source=fact.source)
        now, after = guard_of(fact), guard_of(changed)
        # Only what the correction replaces is guarded: a better reading of the other columns is welcome.
        replaced = [name for name in now if now[name] != after.get(name)]
        outdated = any(now[name] != amendment.old.get(name) for name in replaced)
        self._guard(amendment, fact, outdated)
        self._insert(changed, f"was {value_of(fact)}: {amendment.reason}", fact)
        self._decide(fact, amendment)
        if outdated:
            self._warn(amendment, fact)

    def _drop(self, amendment: Amendment) -> None:
        fact = corrected_fact(self.facts, amendment)
        if not fact and self._stands(amendment):
            return
        fact = fact or find_fact(self.facts, amendment.table, amendment.key)
        outdated = key_of(fact) == amendment.key and not amendment.old.items() <= guard_of(fact).items()
        self._guard(amendment, fact, outdated)
        self.facts.table(fact.TABLE).remove(fact)
        message = f"“{amendment.key}” in {fact.TABLE} was dropped by a correction: {amendment.reason}"
        self.facts.add(finding("info", DROPPED, message, fact, row_name(fact.TABLE, key_of(fact))))
        self._decide(fact, amendment)
        if outdated:
            self._warn(amendment, fact)

    def _add(self, amendment: Amendment) -> None:
        self._load(new_fact(amendment.table, amendment.new), f"added: {amendment.reason}", amendment)
        self._decide(None, amendment)

    def _decide(self, before: Fact | None, amendment: Amendment) -> None:
        """Notes what has just become of a fact. It may have been corrected before."""
        earlier = next((decision for decision in self.decisions if before and decision.fact is before), None)
        if earlier:
            self.decisions.remove(earlier)
        read = earlier.read if earlier else None if before and before.entered else before
        fact = None if amendment.action == "drop" else self.facts.table(amendment.table)[-1]
        if read or fact:
            self.decisions.append(Decision(read, fact, amendment.reason))

    def _await(self, amendment: Amendment) -> None:
        """Unless the user has decided on the fact since."""
        fact, name = self._with_key(amendment.table, amendment.key), row_name(amendment.table, amendment.key)
        dismissed = any(row.kind == NOT_CARRIED and name in row.subjects for row in self.facts.findings)
        if fact and not (fact.correction or dismissed):
            self.facts.add(awaiting_review(fact, amendment.carried_from, self.facts.document))

    def _dismiss(self, amendment: Amendment) -> None:
        message = f"“{amendment.key}” in {amendment.table} is not carried over from {amendment.carried_from}."
        dismissed = finding("info", NOT_CARRIED, message, self.facts.document, row_name(amendment.table, amendment.key))
        self.facts.add(replace(dismissed, accepted=amendment.reason))

    def _accept(self, amendment: Amendment) -> None:
        found = accepted_finding(self.facts.findings, amendment, self._stands(amendment))
        if not found and not amendment.about:
            raise CltbaseError(
                f"The document has no open finding '{amendment.key}'. See `cltbase findings` for the ids."
            )
        if found:
            held = held_fact(found.held_table, found.held_row)
            held = held and replace(held, source=replace(held.source, values=found.source.values))
        else:
            held = held_fact(amendment.about.get("held_table"), amendment.about.get("held_row"))
        if held:
            if not (found or self._stands(amendment) or self._with_key(held.TABLE, key_of(held))):
                raise CltbaseError("Its value was not read from this file. Check it, and undo the correction.")
            self._load(held, f"accepted: {amendment.reason}", amendment)
        # Otherwise the cause of the finding is gone, and nothing is left to accept.
        if found:
            accepted = replace(found, accepted=amendment.reason, could_hold=None if held else found.could_hold)
            self.facts.findings[self.facts.findings.index(found)] = accepted

    def _close(self, amendment: Amendment) -> None:
        if found := accepted_finding(self.facts.findings, amendment, self._stands(amendment)):
            self.facts.findings[self.facts.findings.index(found)] = replace(found, accepted=amendment.reason)

    def _set_aside(self, amendment: Amendment) -> None:
        """Another file has other pages and lines, so its values are open again."""
        if amendment.file != self.facts.document.sha256:
            return
        chosen = set(amendment.values)
        self.facts.coverage = [
            replace(value, reviewed=amendment.reason) if self._value_names[value.position] in chosen else value
            for value in self.facts.coverage
        ]

    @cached_property
    def _value_names(self) -> dict[int, str]:
        return value_names(self.facts.coverage)

    def _load(self, fact: Fact, mark: str, amendment: Amendment) -> None:
        """Adds a fact, in the place of one that the readers or an entry have come to give since."""
        read = self._with_key(fact.TABLE, key_of(fact))
        if not read or read.correction or not self.replaying:
            self._insert(fact, mark)
            return
        outdated = guard_of(read) != guard_of(fact)
        self._guard(amendment, read, outdated and not read.entered)
        self._insert(fact, mark, read)
        if outdated:
            self._warn(amendment, read)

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
        rows: list[Fact] = self.facts.table(table) if table in FACT_TABLES else []
        return next((row for row in rows if key_of(row) == key), None)

    def _stands(self, amendment: Amendment) -> bool:
        return self.replaying and amendment.file == self.facts.document.sha256

    def _guard(self, amendment: Amendment, fact: Fact, outdated: bool) -> None:
        if outdated and not self._stands(amendment):
            raise CltbaseError(
                f"The fact now reads {value_of(fact)}, not as it did then. Check it, and undo the correction."
            )

    def _warn(self, amendment: Amendment, read: Fact) -> None:
        message = (
            f"Correction {amendment.id} ({amendment.action} {amendment.key}) stays applied, though the fact now "
            f"reads {value_of(read)} without it. Undo it if that is right."
        )
        self.facts.add(finding("warning", "reading_changed", message, read))


def replayed(read: Facts, amendments: Sequence[Amendment], trusted: bool = False) -> Amender:
    """A copy of one document's facts with these stored amendments. `trusted` ones are not validated."""
    # pandera takes as long for one row as for a hundred, so a first run only gathers them.
    gathered: list[Fact] = []
    amender = Amender(Facts.of(read), replaying=True, problem=gathered.append)
    amender.replay(amendments)
    if not trusted and problems(gathered):
        amender = Amender(Facts.of(read), replaying=True)
        amender.replay(amendments)
    amender.problem = _problem
    return amender
