"""What to order from one maker, for a tender."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

import polars as pl

from cltbase.db.compare import validity
from cltbase.db.warehouse import Warehouse
from cltbase.design.assumptions import assumptions
from cltbase.design.building.material import material
from cltbase.design.building.project import Project
from cltbase.design.building.requirements import Needed, least_values, strictest
from cltbase.design.building.supply import Offer
from cltbase.design.building.targets_file import Element
from cltbase.design.targets import OPTIONS, label_of, unit_for
from cltbase.model.errors import CltbaseError
from cltbase.model.facts import cite, place, show
from cltbase.model.frames import frame
from cltbase.model.records import Assessment, Fact, SoundExample, to_row
from cltbase.model.tables import Row

from ..columns import columns
from ..files import Data
from ..store import warehouse
from .supply import SCHEDULE, as_project, maker_row, notes_of, offer_row, once_each, supply_of


@dataclass(frozen=True)
class Specification:
    """`assessment` is the product's row of `documents`, and `totals` its row of `by_product`.

    `conditions` has every element's conditions, remarks and assumptions, and `substitute` every value and rule that the
    checks used. A tender shows their essence: `material`, `performance`, `terms` and `required`.
    """

    project: str
    assessment: Row
    totals: Row
    schedule: pl.DataFrame
    targets: pl.DataFrame
    conditions: pl.DataFrame
    substitute: pl.DataFrame
    material: pl.DataFrame = field(default_factory=pl.DataFrame)
    performance: pl.DataFrame = field(default_factory=pl.DataFrame)
    terms: pl.DataFrame = field(default_factory=pl.DataFrame)
    required: pl.DataFrame = field(default_factory=pl.DataFrame)

    @property
    def sheets(self) -> dict[str, pl.DataFrame]:
        """For `table_file`."""
        facts = self.assessment | self.totals | {"project": self.project}
        about = [{"item": label, "value": show(facts[name]) or "not given"} for name, label in _ABOUT.items()]
        return {
            "specification": frame(about, columns("item value")),
            "material": self.material,
            "schedule": self.schedule.drop("reason"),
            "targets": self.targets,
            "conditions": self.terms,
            "substitute": self.required,
        }


_REQUIRED = {
    "fire": "fire", "fire_sides": "faces in fire:", "cladding": "cladding", "rw": "R_w ≥", "rw_ctr": "R_w + C_tr ≥",
    "lnw": "L_n,w ≤", "u_value": "U ≤", "max_thickness": "thickness ≤", "service_class": "service class",
}  # fmt: skip


_OF_LOADS = ("line_load", "category", "eccentricity")


_ABOUT = {
    "project": "Project", "trade_name": "Product", "manufacturer": "Manufacturer", "kind": "Kind of assessment",
    "number": "Number", "issued": "Issued", "validity": "Validity", "volume_m3": "Volume, m³", "mass_t": "Mass, t",
    "cost": "Cost", "currency": "Currency", "price_source": "Source of the price",
    "carbon_t": "Embodied carbon, t CO₂e", "carbon_source": "Source of the carbon figure",
}  # fmt: skip


def specification(
    project: Project | Sequence[Element], product: str | None = None, *, data: Data = None
) -> Specification:
    """What to order from one maker, and what a substitute must declare. Refused unless every element passes.

    Without `product`, it is the one that the project's elements name.
    """
    current, project = warehouse(data), as_project(project)
    document = current.document(product) if product else _only_product(current, project)
    found = supply_of(current, document, project, None)
    if found.obstacles:
        raise CltbaseError(
            f"{document.product_id} cannot supply every element. {' '.join(found.obstacles)} Choose another product."
        )
    facts = current.facts_of(document)
    needed = least_values(facts, found.offers)
    items = [
        vars(item) | {"source": item.fact and place(item.fact.source)} for item in material(facts, project.elements)
    ]
    return Specification(
        project.name,
        to_row(document) | {"validity": validity(document)},
        maker_row(found, project),
        frame([offer_row(offer) for offer in found.offers], SCHEDULE),
        frame([row for element in project.elements for row in _targets(element)], columns("element target value unit")),
        frame([row for offer in found.offers for row in _terms(offer)], columns("element kind text")),
        _needed_frame(needed, cite),
        frame(items, columns("item value blank source")),
        frame(list(map(_performance, project.elements)), columns("element size loads required")),
        once_each({offer.element.name: offer.verdict.terms for offer in found.offers if offer.verdict}),
        _needed_frame(
            strictest(needed), lambda fact: "the targets" if isinstance(fact, SoundExample) else place(fact.source)
        ),
    )


def _needed_frame(needed: Sequence[Needed], source: Callable[[Fact], str]) -> pl.DataFrame:
    rows = [vars(row) | {"elements": ", ".join(row.elements), "source": source(row.fact)} for row in needed]
    return frame(rows, columns("quantity bound value unit elements source"))


def _performance(element: Element) -> Row:
    """The targets that were given, in short. Factors and methods belong to the calculation."""
    targets = element.targets
    shown = [name for name in targets.given() if OPTIONS[name]["group"] == "Targets" or name == "service_class"]

    def listed(names: Iterable[str]) -> str:
        told = (f"{name.replace('_', ' ')} {targets.as_text(name)} {unit_for(name, targets.element)}" for name in names)
        return ", ".join(text.strip() for text in told)

    required = [
        f"{_REQUIRED[name]} {targets.as_text(name)} {unit_for(name, targets.element)}".strip()
        for name in shown
        if name in _REQUIRED
    ]
    if targets.vibration_class != "none":
        required.append(f"vibration class {targets.vibration_class}")
    others = [name for name in shown if name not in (*_REQUIRED, "vibration")]
    loads = [name for name in others if unit_for(name, targets.element).startswith("kN") or name in _OF_LOADS]
    size = listed(name for name in others if name not in loads)
    return {"element": element.name, "size": size, "loads": listed(loads), "required": ", ".join(required) or None}


def _only_product(current: Warehouse, project: Project) -> Assessment:
    named = {current.document(element.product) for element in project.elements if element.product}
    if len(named) != 1:
        several = ", ".join(sorted(row.product_id for row in named)) or "no product"
        raise CltbaseError(f"The elements name {several}. Say which one product to specify, with --product.")
    return named.pop()


def _targets(element: Element) -> list[Row]:
    kind = element.targets.element
    return [
        {
            "element": element.name,
            "target": label_of(name),
            "value": element.targets.as_text(name),
            "unit": unit_for(name, kind),
        }
        for name in element.targets.given()
    ]


def _terms(offer: Offer) -> list[Row]:
    notes = notes_of(offer)
    kinds = {
        "condition": notes["conditions"],
        "remark": notes["remarks"],
        "assumption": assumptions(offer.element.targets),
    }
    return [{"element": offer.element.name, "kind": kind, "text": text} for kind in kinds for text in kinds[kind]]
