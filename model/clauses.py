"""Clauses and coverage: their topics, their counts, and the clause in which something stands."""

from collections.abc import Sequence
from dataclasses import dataclass

from .records import TABLES, Clause
from .registry import PROPERTIES
from .tables import Citation

BULKY_TABLES = tuple(name for name, table in TABLES.items() if table.record.BULKY)
TOPICS = (
    "layup", "dimensions", "stiffness", "bending", "shear", "tension", "compression", "bearing", "buckling", "notches",
    "beams", "impact", "density", "moisture", "fire", "sound", "heat", "fasteners",
)  # fmt: skip
# The topics under which the facts of a table, or the properties of a topic of the registry, may be stated
_STATED_UNDER = {
    "panel": "dimensions layup",
    "boards": "layup",
    "stiffness": "stiffness",
    "strength": "bending shear tension compression bearing",
    "physical": "density moisture bending",
    "fire": "fire",
    "sound": "sound",
    "heat": "heat moisture",
    "layups": "layup",
    "shear_by_layer": "shear",
    "charring_rates": "fire",
    "claddings": "fire",
    "sound_examples": "sound",
    "spacings": "fasteners",
    "fastener_limits": "fasteners",
}
# In `Clause.mentions`, before the fasteners and the faces that the spacings are for
SPACINGS = "spacings"
# In `Clause.could_lower`, which otherwise holds topics, such as "fire", or those of one element, such as "wall:bearing"
LOWERS_NOTHING = "nothing"
UNKNOWN = "unknown until it is read again: run `cltbase reread`"


@dataclass(frozen=True)
class Counts:
    read: int
    held_back: int
    unread: int

    def __str__(self) -> str:
        return f"{self.read} read, {self.held_back} held back, {self.unread} unread"


def topics_stating(subject: str) -> set[str]:
    """The topics of the clauses that may state a property, a topic of the registry, or a table's facts."""
    return set(_STATED_UNDER.get(PROPERTIES[subject].topic if subject in PROPERTIES else subject, "").split())


def is_open(clause: Clause) -> bool:
    """Whether it states something that is in no fact."""
    return clause.status in ("unread", "partly_read")


def could_lower(clause: Clause, element: str, topics: set[str]) -> bool:
    """Whether an open clause could lower a result on these topics. Without a label, any on one of them could."""
    if not clause.could_lower:
        return not topics.isdisjoint(clause.topics)
    return any(topic in clause.could_lower or f"{element}:{topic}" in clause.could_lower for topic in topics)


def start_of(clause: Clause) -> Citation:
    return Citation(clause.source_page, clause.source_line, None, None, clause.source_box)


def cite_clause(clause: Clause) -> str:
    """ "3.5 Contact compression, line 656"."""
    return f"{clause.title}, {extent(clause)}"


def extent(clause: Clause) -> str:
    """ "page 4", "lines 656–695"."""
    unit, first, last = (
        ("page", clause.source_page, clause.end_page)
        if clause.source_page
        else ("line", clause.source_line, clause.end_line)
    )
    return f"{unit} {first}" if first == last else f"{unit}s {first}–{last}"


def _height(source: Citation) -> tuple[int, float]:
    return source.page or source.line or 0, source.box[1] if source.box else 0


def clause_at(clauses: Sequence[Clause], source: Citation) -> Clause | None:
    """The clause of one document that holds a place. A table or a footnote may stand within a section."""
    number, top = _height(source)
    around = [
        clause
        for clause in clauses
        if _height(start_of(clause)) <= (number, top + 1 if source.box else float("inf"))
        and number <= (clause.end_page or clause.end_line or 0)
    ]
    if source.table and (tables := [clause for clause in around if clause.clause == source.table]):
        last = around[-1]
        return last if last.kind == "footnote" and _starts_at(last, source) else tables[-1]
    # A page's number does not tell where a table or a footnote ends, so prose below one belongs to the section.
    inner = [
        c for c in around if c.kind in ("cover", "section") or source.line or source.table or _starts_at(c, source)
    ]
    return inner[-1] if inner else None


def _starts_at(clause: Clause, source: Citation) -> bool:
    (first, first_top), (number, top) = _height(start_of(clause)), _height(source)
    return first == number and abs(first_top - top) < 1


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[:length].rpartition(' ')[0] or text[:length]} …"
