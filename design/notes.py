"""What stands beside a result: what must be built for it to hold, and what it leaves out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cltbase.model.clauses import could_lower, is_open
from cltbase.model.facts import subject_of
from cltbase.model.findings import held_back, held_back_text
from cltbase.model.limits import LIMITS, limits_not_found
from cltbase.model.records import Clause, PropertyFact
from cltbase.model.registry import DEFAULT_CLASS

from .candidates import Candidate
from .check import Case, Check
from .checks.boards import lower_grade_conditions
from .product import Used, Value
from .results import UNLISTED, Note, NoteKind, unapplied_remark
from .targets import Targets

CLAUSES_UNKNOWN = "Which of its clauses were not applied is unknown until `cltbase reread` reads the document again"


def listing(items: Sequence[str]) -> str:
    """ "a, b and c"."""
    return " and ".join(filter(None, (", ".join(items[:-1]), items[-1])))


def fire_basis(values: Sequence[Value]) -> str | None:
    """What of a design for fire is the maker's, and what is general."""
    parts = {
        "maker's": [part for value in values for part in value.by_maker],
        "general": [part for value in values for part in value.by_general],
    }
    return "; ".join(f"{origin}: {', '.join(dict.fromkeys(named))}" for origin, named in parts.items() if named) or None


def _topics(targets: Targets) -> set[str]:
    asked = {"fire": targets.fire, "sound": targets.rw or targets.rw_ctr or targets.lnw, "heat": targets.u_value}
    return targets.kind.topics(targets) | {topic for topic in asked if asked[topic]}


def _names(clauses: list[Clause]) -> tuple[str, ...]:
    """Each by its number. Footnotes have none of their own, and go together by their places."""
    names = [clause.clause or clause.heading for clause in clauses if clause.kind != "footnote"]
    places = [str(clause.source_page or clause.source_line) for clause in clauses if clause.kind == "footnote"]
    if places:
        names.append(f"footnotes at {'page' if clauses[0].source_page else 'line'} {', '.join(dict.fromkeys(places))}")
    return tuple(dict.fromkeys(names))


@dataclass(frozen=True)
class Notes:
    """Worked out only for the candidates that are shown, and once for what all of them share."""

    case: Case
    checks: Sequence[Check]

    def of(self, i: int) -> tuple[Note, ...]:
        case, kind = self.case, self.case.product.targets.kind
        # A check may work a variant out here, in which a section has burnt away.
        with np.errstate(invalid="ignore", divide="ignore"):
            of_checks = [text for check in self.checks for text in check.remarks(i)]
        groups = [
            (NoteKind.CONDITION, self._conditions(i)),
            (NoteKind.METHOD, self._about_fire()),
            (NoteKind.LAYUP, self._about_layup(case.candidates[i])),
            (NoteKind.CHECK, of_checks),
            (NoteKind.DOUBT, self._doubts(i)),
            (NoteKind.ASSUMED, self._assumed),
            (NoteKind.DOUBT, self._held_back),
            (NoteKind.CHECK, kind.remarks(case, i)),
            (NoteKind.NOT_CHECKED, [self._not_checked]),
            (NoteKind.UNAPPLIED, self._about_clauses()),
        ]
        return tuple(dict.fromkeys(Note(note_kind, text) for note_kind, texts in groups for text in texts))

    def _conditions(self, i: int) -> Iterator[str]:
        if self.case.candidates[i].covers_across:
            yield "The cover layers must run across the production panel"
        yield from lower_grade_conditions(self.case.product, self.case.candidates[i].layup)
        yield from (text for value in self._values for text in value.conditions)
        yield from (text for check in self.checks for text in check.conditions(i))

    @cached_property
    def _not_checked(self) -> str:
        targets = self.case.product.targets
        unchecked = targets.kind.not_checked(self.case, {check.name for check in self.checks})
        return f"Not checked: {listing(unchecked if targets.bearing else ['bearing', *unchecked])}"

    @cached_property
    def fire_basis(self) -> str | None:
        return fire_basis(self._values)

    @cached_property
    def remedy(self) -> str | None:
        return next((value.remedy for value in self._values if value.remedy), None)

    def _about_fire(self) -> list[str]:
        return [f"In fire, {self.fire_basis}"] if self.case.product.targets.general_fire and self.fire_basis else []

    def _about_clauses(self) -> list[str]:
        if self.unapplied_clauses:
            return [unapplied_remark(self.unapplied_clauses)]
        return [] if self.case.product.facts.clauses else [CLAUSES_UNKNOWN]

    @cached_property
    def unapplied_clauses(self) -> tuple[str, ...]:
        """Those that state something which is in no fact and no rule, and which could lower this result."""
        product = self.case.product
        element, topics = product.targets.element, _topics(product.targets)
        return _names([row for row in product.facts.clauses if is_open(row) and could_lower(row, element, topics)])

    @cached_property
    def _values(self) -> list[Value]:
        return [value for check in self.checks for value in check.values]

    @cached_property
    def _used(self) -> list[Used]:
        """The values that the results of all candidates rest on."""
        return list(dict.fromkeys(used for value in self._values for used in value.used))

    @cached_property
    def _assumed(self) -> list[str]:
        product = self.case.product
        found = [used.text for used in self._used if used.row is None]
        found += [text for value in self._values for text in value.remarks]
        if product.targets.service_class != "1" and not product.rows("service_classes"):
            found.append(
                product.not_found("service class", f"the maker must confirm class {product.targets.service_class}")
            )
        wanted = product.targets.strength_class
        properties = [used.row for used in self._used if isinstance(used.row, PropertyFact)]
        by_class = any(row.strength_class or row.status == "by_reference" for row in properties)
        if wanted != DEFAULT_CLASS and not by_class and not any(value.lacking for value in self._values):
            found.append(f"The values used are not given by strength class, so {wanted} changes nothing")
        return found

    @cached_property
    def _held_back(self) -> list[str]:
        sought = {name for value in self._values for name in value.about}
        sought |= {subject_of(used.row) for used in self._used if isinstance(used.row, PropertyFact)}
        return [held_back_text(row) for row in held_back(self.case.product.facts, {*sought, *LIMITS, "rules"})]

    def _about_layup(self, candidate: Candidate) -> Iterator[str]:
        product, row = self.case.product, candidate.row
        if row is None:
            yield UNLISTED
        elif row.inferred:
            yield "Orientations inferred"
        if row and row.correction:
            yield f"Corrected: {row.correction}"
        if candidate.origin != "assessment" and (lacking := limits_not_found(candidate.layup, product.limits)):
            yield product.not_found(f"limit on {listing(lacking)}", "the lay-up is not checked against one")

    def _doubts(self, i: int) -> Iterator[str]:
        """The corrections of the rows that this candidate's result rests on, and the open warnings about them."""
        sources = [used for check in self.checks for used in check.sources(i)]
        yield from (f"Uses a corrected value: {used.text}" for used in sources if used.row and used.row.correction)
        if self.case.product.warnings:
            for row in filter(None, (self.case.candidates[i].row, *(used.row for used in sources))):
                yield from self.case.product.warnings_about(row)
