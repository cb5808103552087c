"""What stands beside a result: what must be built for it to hold, and what it leaves out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cltbase.db.search import held_back, held_back_text
from cltbase.model.clauses import is_open
from cltbase.model.facts import subject_of
from cltbase.model.limits import LIMITS, limits_not_found
from cltbase.model.records import Clause, PropertyFact
from cltbase.model.registry import DEFAULT_CLASS

from .candidates import Candidate
from .check import Case, Check
from .product import Used, Value
from .results import UNLISTED, unapplied_remark
from .targets import Targets

CLAUSES_UNKNOWN = "Which of its clauses were not applied is unknown until `cltbase reread` reads the document again"
_NEVER_CHECKED = {
    "floor": ("notches", "openings", "connections"),
    "roof": ("notches", "openings", "connections"),
    "wall": ("openings", "deflection", "connections"),
}


def listing(items: Sequence[str]) -> str:
    """ "a, b and c"."""
    return " and ".join(filter(None, (", ".join(items[:-1]), items[-1])))


def _topics(targets: Targets) -> set[str]:
    wall = targets.element == "wall"
    concerned = {
        "stiffness": True,
        "bearing": True,
        "bending": not wall or targets.wind or targets.fire,
        "shear": not wall or targets.wind or targets.shear,
        "notches": not wall,
        "compression": wall or targets.pitch,
        "buckling": wall,
        "fire": targets.fire,
        "sound": targets.rw or targets.rw_ctr or targets.lnw,
        "heat": targets.u_value,
    }
    return {topic for topic, concerns in concerned.items() if concerns}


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

    def conditions(self, i: int) -> tuple[str, ...]:
        found = ["The cover layers must run across the production panel"] * self.case.candidates[i].covers_across
        found += [text for value in self._values for text in value.conditions]
        found += [text for check in self.checks for text in check.conditions(i)]
        return tuple(dict.fromkeys(found))

    def remarks(self, i: int) -> tuple[str, ...]:
        candidate = self.case.candidates[i]
        # A check may work a variant out here, in which a section has burnt away.
        with np.errstate(invalid="ignore", divide="ignore"):
            own = [text for check in self.checks for text in check.remarks(i)]
        found = [*self._about_layup(candidate), *own, *self._doubts(i), *self._shared, *self._left_out(candidate)]
        if self.unapplied_clauses:
            found.append(unapplied_remark(self.unapplied_clauses))
        elif not self.case.product.facts.clauses:
            found.append(CLAUSES_UNKNOWN)
        return tuple(dict.fromkeys(found))

    @cached_property
    def unapplied_clauses(self) -> tuple[str, ...]:
        """Those on the result's topics that state something which is in no fact and no rule."""
        product = self.case.product
        topics = _topics(product.targets)
        return _names([row for row in product.facts.clauses if is_open(row) and topics & set(row.topics)])

    @cached_property
    def _values(self) -> list[Value]:
        return [value for check in self.checks for value in check.values]

    @cached_property
    def _used(self) -> list[Used]:
        """The values that the results of all candidates rest on."""
        return list(dict.fromkeys(used for value in self._values for used in value.used))

    @cached_property
    def _shared(self) -> list[str]:
        product = self.case.product
        found = [used.text for used in self._used if used.row is None]
        found += [text for value in self._values for text in value.remarks]
        wanted = product.targets.strength_class
        properties = [used.row for used in self._used if isinstance(used.row, PropertyFact)]
        by_class = any(row.strength_class or row.status == "by_reference" for row in properties)
        if wanted != DEFAULT_CLASS and not by_class and not any(value.lacking for value in self._values):
            found.append(f"The values used are not given by strength class, so {wanted} changes nothing")
        sought = {name for value in self._values for name in value.about}
        sought |= {subject_of(used.row) for used in self._used if isinstance(used.row, PropertyFact)}
        return found + [held_back_text(row) for row in held_back(product.facts, {*sought, *LIMITS, "rules"})]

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

    def _left_out(self, candidate: Candidate) -> Iterator[str]:
        product, targets = self.case.product, self.case.product.targets
        unchecked = [*["bearing"] * (not targets.bearing), *_NEVER_CHECKED[targets.element]]
        if targets.element == "wall":
            rule, layup = product.rule("soft_body_impact"), candidate.layup
            if targets.wind and not any(check.name == "combined_shear" for check in self.checks):
                unchecked.append("the wind's rolling shear")
            if not rule:
                unchecked.append("soft-body impact")
            elif len(layup.layers_mm) < rule["layers"] or layup.thickness_mm < rule["thickness"]:
                yield f"Soft-body impact is not covered: it is {rule.wording}"
        yield f"Not checked: {listing(unchecked)}"
