"""A verdict on another maker's offer."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from cltbase.db.changes.fact_diff import differences
from cltbase.db.compare import resolved, validity
from cltbase.design.building.project import Project
from cltbase.design.building.substitution import Substitution, faster_charring, substitution
from cltbase.design.building.targets_file import Element
from cltbase.model.errors import CltbaseError
from cltbase.model.facts import cite, unit_of, value_of
from cltbase.model.frames import frame
from cltbase.model.records import Fact, Facts, PropertyFact, to_row
from cltbase.model.registry import DEFAULT_CLASS
from cltbase.model.tables import Row

from ..columns import columns
from ..files import Data
from ..store import warehouse
from .supply import as_project, once_each

_ELEMENTS = columns(
    "element specified_product specified_layup status reason layup thickness_change_mm volume_change_m3 conditions",
    thickness_change_mm="number",
    volume_change_m3="number",
    conditions="texts",
)
_WORSE = columns("specified_product quantity specified offered unit specified_source offered_source")


@dataclass(frozen=True)
class Substitute:
    """`assessment` is the offered product's row of `documents`. `elements` has a row for each chosen lay-up.

    `conditions` are those that the specified panels do not have, and `worse` the declared values that are less
    favourable. There, `offered` is null for a value that the offered product lacks.
    """

    project: str
    assessment: Row
    verdict: str
    elements: pl.DataFrame
    conditions: pl.DataFrame
    worse: pl.DataFrame
    remarks: tuple[str, ...]


def substitute(project: Project | Sequence[Element], product: str, *, data: Data = None) -> Substitute:
    """For each element with a chosen lay-up: whether the same layers from `product` pass, else its thinnest that do."""
    current, project = warehouse(data), as_project(project)
    offered = current.facts_of(document := current.document(product))
    chosen = [element for element in project.elements if element.product and element.layup]
    if not chosen:
        raise CltbaseError(
            f"No element of “{project.name}” has a chosen lay-up to compare with. Give each its product and layup."
        )
    specified = {element.product: current.facts_of(current.document(element.product or "")) for element in chosen}
    found = [substitution(specified[element.product], offered, element) for element in chosen]
    makers = {facts.document.document_id: facts for facts in specified.values()}
    remarks = [f"{document.document_id} {validity(document)}."] if document.expired else []
    if left_out := [element.name for element in project.elements if element not in chosen]:
        remarks.append(f"Left out, since no lay-up is chosen: {', '.join(left_out)}.")
    if failing := [row.element.name for row in found if row.specified.status != "pass"]:
        remarks.append(f"The specified lay-up itself does not pass: {', '.join(failing)}.")
    return Substitute(
        project.name,
        to_row(document),
        _verdict(found),
        frame(list(map(_element_row, found)), _ELEMENTS),
        once_each({row.element.name: row.new_conditions for row in found}),
        frame([row for facts in makers.values() for row in _worse(facts, offered)], _WORSE),
        tuple(remarks),
    )


def _verdict(found: list[Substitution]) -> str:
    same, lacking = sum(row.status == "pass" for row in found), sum(not row.offered for row in found)
    counts = {
        "pass in the same lay-up": same,
        "need another": len(found) - same - lacking,
        "have none that passes": lacking,
    }
    text = f"Of {len(found)}: {', '.join(f'{count} {said}' for said, count in counts.items() if count)}."
    changes = [row.volume_change_m3 for row in found]
    return text if None in changes else f"{text} The volume changes by {sum(filter(None, changes)):+.1f} m³."


def _element_row(row: Substitution) -> Row:
    return {
        "element": row.element.name,
        "specified_product": row.specified.panel.product_id,
        "specified_layup": row.specified.panel.layup,
        "status": row.status,
        "reason": row.reason,
        "layup": row.offered.panel.layup if row.offered else None,
        "thickness_change_mm": row.thickness_change_mm,
        "volume_change_m3": None if row.volume_change_m3 is None else round(row.volume_change_m3, 2),
        "conditions": list(row.conditions),
    }


def _worse(specified: Facts, offered: Facts) -> list[Row]:
    pairs = [
        (change.label, change.old, change.new if isinstance(change.new, Fact) else None)
        for change in differences(specified, offered)
        if isinstance(change.old, PropertyFact) and change.difference.effect == "unfavourable"
    ]
    rates = [(f"Charring rate of a {element}", was, now) for element, was, now in faster_charring(specified, offered)]

    def value(fact: Fact) -> str:
        return value_of(resolved(fact, DEFAULT_CLASS) if isinstance(fact, PropertyFact) else fact)

    return [
        {
            "specified_product": specified.document.product_id,
            "quantity": label,
            "specified": value(was),
            "offered": value(now) if now else None,
            "unit": unit_of(was) or (unit_of(now) if now else None),
            "specified_source": cite(was),
            "offered_source": cite(now) if now else None,
        }
        for label, was, now in (*pairs, *rates)
    ]
