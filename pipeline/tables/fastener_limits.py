"""Least diameters, thicknesses and penetrations of fasteners, and the faces in which they may carry no load."""

import re

from cltbase.model.conditions import DIAMETER, write_condition
from cltbase.model.tables import FASTENERS, Row

from ..collector import Harvest
from ..document import Cell, Table, filled
from ..notation.quantities import decimal, unmarked
from ..prose.sentences import Sentence
from .spacings import face_in, fasteners_in

_QUANTITIES = {
    "penetration": r"penetration|einbinde|eindring",
    "layer_thickness": r"(thickness|dicke).*(layer|lage|schicht)|layer thickness|(lagen|schicht)dicke",
    "panel_thickness": r"thickness|dicke",
    "diameter": r"diameter|durchmesser",
}
_N = r"\d+(?:[.,]\d+)?"
# "10·d", "d", "8 mm", "d > 8 mm: 3·d"
_LIMIT = re.compile(rf"(?:d ?([<≤>≥]) ?({_N}) ?mm ?: ?)?(?:≥ ?)?(?:({_N}) ?mm|({_N})? ?[·*x×]? ?d\b|({_N}))[;, ]*")
_LEAST_MM = re.compile(rf"(?:at least|minimum(?: of)?|≥|mindestens) ?({_N}) ?mm")
_OTHER_CASE = re.compile(r"(?i)axial|withdraw|threaded part|n_\{ef|pre-?drill|self-tapping dowel|herauszieh|auszieh")


def read_fastener_limits(table: Table, harvest: Harvest) -> bool:
    start = next((n for n, row in enumerate(table.rows) if n and fasteners_in(row[0].text)), 0)
    if not start or not re.search(r"(?i)minimum|mindest", " ".join(cell.text for cell in table.rows[0])):
        return False
    face = face_in(table.caption, table.lead, *table.headings) or "any"
    found = False
    for row in table.rows[start:]:
        for cell in filled(row[1:]) if fasteners_in(row[0].text) else ():
            header = " ".join(other.text for line in table.rows[:start] for other in line if other.under(cell)).lower()
            if quantity := next((name for name, pattern in _QUANTITIES.items() if re.search(pattern, header)), None):
                found = True
                _add(table, cell, {"face": face, "quantity": quantity}, fasteners_in(row[0].text), harvest)
    return found


def _add(table: Table, cell: Cell, about: Row, fasteners: list[str], harvest: Harvest) -> None:
    text = unmarked(cell.text)
    if _LIMIT.sub("", text).strip("-–— "):
        harvest.hold("unreadable_row", "A fastener limit is not understood.", table.source(cell), "fastener_limits")
        return
    for sign, diameter, millimetres, multiple, bare in _LIMIT.findall(text):
        condition = write_condition(DIAMETER, [(sign, decimal(diameter))]) if sign else None
        for fastener in fasteners:
            harvest.add(
                "fastener_limits", table.source(cell), **about, fastener=fastener, condition=condition,
                minimum=decimal(millimetres or bare or multiple or "1"), unit="mm" if millimetres or bare else "d",
            )  # fmt: skip


def read_fastener_prose(sentences: list[Sentence], harvest: Harvest) -> None:
    def add(source: Row, face: str, fastener: str, quantity: str, **values: object) -> None:
        about = {"face": face, "fastener": fastener, "quantity": quantity}
        if not any(about.items() <= row.items() for row in harvest.facts["fastener_limits"]):
            harvest.add("fastener_limits", source, **about, **values)

    for sentence in sentences:
        text, named = sentence.text, fasteners_in(sentence.text)
        if not named or _OTHER_CASE.search(text):
            continue
        if face_in(text) == "narrow":
            barred = re.search(r"(?i)not be (considered|regarded|used) as load|nicht als tragend", text)
            only = re.match(r"Only .* may be (used|employed)", text)
            for fastener in named if barred else [name for name in FASTENERS if only and name not in named]:
                add(sentence.source(barred[0] if barred else f"only {named[0]}s"), "narrow", fastener, "not_permitted")
        if re.search(r"(?i)diameter|durchmesser", text):
            for clause in re.split(r", | and a | und ", text):
                for fastener in named if (least := _LEAST_MM.search(clause)) else ():
                    assert least
                    face = face_in(clause) or "any"
                    add(sentence.source(least[0]), face, fastener, "diameter", minimum=decimal(least[1]), unit="mm")
