"""A whole building from one maker: the makers side by side, and the specification of one."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from cltbase.db.compare import validity
from cltbase.db.warehouse import Names, Warehouse
from cltbase.design.assumptions import assumptions
from cltbase.design.building.project import Figures, Project
from cltbase.design.building.substitute import least_values
from cltbase.design.building.supply import Offer, Supply, supply
from cltbase.design.building.targets_file import Element
from cltbase.design.check import STATUSES
from cltbase.design.targets import label_of, unit_for
from cltbase.model.errors import CltbaseError
from cltbase.model.facts import cite, show
from cltbase.model.frames import frame
from cltbase.model.records import Assessment, to_row
from cltbase.model.tables import Row

from ..columns import columns
from ..files import Data
from ..store import warehouse

_NOTES = columns("conditions remarks", conditions="texts", remarks="texts")
_MAKERS = columns(
    "product_id document_id status volume_m3 mass_t cost carbon_t reason currency price_source carbon_source",
    volume_m3="number",
    mass_t="number",
    cost="number",
    carbon_t="number",
)
_SCHEDULE = columns(
    "element type layup layers_mm orientations thickness_mm area_m2 volume_m3 mass_t origin status governing_check "
    "utilisation reason",
    layers_mm="numbers",
    thickness_mm="number",
    area_m2="number",
    volume_m3="number",
    mass_t="number",
    utilisation="number",
)


@dataclass(frozen=True)
class ByProduct:
    """`products` has a row for each maker, the best first. `layups` has its panel for each element."""

    products: pl.DataFrame
    layups: pl.DataFrame


@dataclass(frozen=True)
class Specification:
    """`assessment` is the product's row of `documents`, and `totals` its row of `by_product`."""

    project: str
    assessment: Row
    totals: Row
    schedule: pl.DataFrame
    targets: pl.DataFrame
    conditions: pl.DataFrame
    substitute: pl.DataFrame

    @property
    def sheets(self) -> dict[str, pl.DataFrame]:
        """For `table_file`."""
        facts = self.assessment | self.totals | {"project": self.project}
        about = [{"item": label, "value": show(facts[name]) or "not given"} for name, label in _ABOUT.items()]
        return {
            "specification": frame(about, columns("item value")),
            "schedule": self.schedule.drop("reason"),
            "targets": self.targets,
            "conditions": self.conditions,
            "substitute": self.substitute,
        }


_ABOUT = {
    "project": "Project", "trade_name": "Product", "manufacturer": "Manufacturer", "kind": "Kind of assessment",
    "number": "Number", "issued": "Issued", "validity": "Validity", "volume_m3": "Volume, m³", "mass_t": "Mass, t",
    "cost": "Cost", "currency": "Currency", "price_source": "Source of the price",
    "carbon_t": "Embodied carbon, t CO₂e", "carbon_source": "Source of the carbon figure",
}  # fmt: skip


def _as_project(project: Project | Sequence[Element]) -> Project:
    project = project if isinstance(project, Project) else Project("Project", tuple(project))
    if not project.elements:
        raise CltbaseError(f"The project “{project.name}” has no element yet. Add one first.")
    return project


def _supply(current: Warehouse, document: Assessment, project: Project, origin: str | None) -> Supply:
    issues = [row for row in current.documents if row.product_id == document.product_id]
    return supply(current.facts_of(document), project.elements, issues, origin)


def _rounded(number: float | None, digits: int = 2) -> float | None:
    return None if number is None else round(number, digits)


def _notes(offer: Offer) -> dict[str, list[str]]:
    if offer.status != "pass" or not offer.verdict:
        return {"conditions": [], "remarks": []}
    replaced = [f"It takes the place of the chosen {offer.replaces}"] if offer.replaces else []
    return {"conditions": list(offer.verdict.conditions), "remarks": [*replaced, *offer.verdict.remarks]}


def _maker_row(found: Supply, project: Project) -> Row:
    document, volume = found.document, found.volume_m3
    figures = project.figures.get(document.product_id, Figures())
    cost = None if volume is None or figures.price is None else volume * figures.price
    carbon_t = None if volume is None or figures.carbon is None else volume * figures.carbon / 1000
    notes = {
        kind: [f"{offer.element.name}: {text}" for offer in found.offers for text in _notes(offer)[kind]]
        for kind in _NOTES
    }
    if unmeasured := [element.name for element in project.elements if element.area is None]:
        notes["remarks"].insert(0, f"There are no totals without the area of {', '.join(unmeasured)}")
    if document.expired:
        notes["remarks"].insert(0, f"The assessment {validity(document)}")
    return notes | {
        "product_id": document.product_id,
        "document_id": document.document_id,
        "status": found.status,
        "volume_m3": _rounded(volume),
        "mass_t": _rounded(found.mass_t),
        "cost": _rounded(cost),
        "carbon_t": _rounded(carbon_t),
        "reason": " ".join(found.obstacles) or None,
        "currency": project.currency if figures.price is not None else None,
        "price_source": figures.price_source,
        "carbon_source": figures.carbon_source,
    }


def _offer_row(offer: Offer) -> Row:
    panel = vars(offer.verdict.panel) | vars(offer.verdict) if offer.verdict else {}
    own = {
        "element": offer.element.name,
        "type": offer.element.targets.element,
        "area_m2": offer.element.area,
        "volume_m3": _rounded(offer.volume_m3),
        "mass_t": _rounded(offer.mass_t),
        "status": offer.status,
        "reason": offer.reason,
        "remedy": offer.remedy,
    }
    return panel | own | _notes(offer)


def _rank(found: Supply) -> tuple[float, ...]:
    """Without areas, the sum of the thicknesses stands in for the volume."""
    thickness = sum(offer.verdict.panel.thickness_mm for offer in found.offers if offer.verdict)
    return STATUSES.index(found.status), len(found.obstacles), found.volume_m3 or thickness


def by_product(
    project: Project | Sequence[Element], *, products: Names = (), origin: str | None = None, data: Data = None
) -> ByProduct:
    """Whether each maker can supply every element, and the volume, mass, cost and carbon of doing so.

    An element keeps its chosen lay-up with its own maker while that passes, and otherwise gets the thinnest that does.
    """
    current, project = warehouse(data), _as_project(project)
    supplies = sorted((_supply(current, row, project, origin) for row in current.chosen(products)), key=_rank)
    layups = [to_row(found.document) | _offer_row(offer) for found in supplies for offer in found.offers]
    return ByProduct(
        frame([_maker_row(found, project) for found in supplies], _MAKERS | _NOTES),
        frame(layups, columns("product_id document_id") | _SCHEDULE | _NOTES | columns("fire_basis remedy")),
    )


def specification(
    project: Project | Sequence[Element], product: str | None = None, *, data: Data = None
) -> Specification:
    """What to order from one maker, and what a substitute must declare. Refused unless every element passes.

    Without `product`, it is the one that the project's elements name.
    """
    current, project = warehouse(data), _as_project(project)
    document = current.document(product) if product else _only_product(current, project)
    found = _supply(current, document, project, None)
    if found.obstacles:
        raise CltbaseError(
            f"{document.product_id} cannot supply every element. {' '.join(found.obstacles)} Choose another product."
        )
    needed = [
        vars(value) | {"elements": ", ".join(value.elements), "source": cite(value.fact)}
        for value in least_values(current.facts_of(document), found.offers)
    ]
    return Specification(
        project.name,
        to_row(document) | {"validity": validity(document)},
        _maker_row(found, project),
        frame([_offer_row(offer) for offer in found.offers], _SCHEDULE),
        frame([row for element in project.elements for row in _targets(element)], columns("element target value unit")),
        frame([row for offer in found.offers for row in _terms(offer)], columns("element kind text")),
        frame(needed, columns("quantity bound value unit elements source")),
    )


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
    notes = _notes(offer)
    kinds = {
        "condition": notes["conditions"],
        "remark": notes["remarks"],
        "assumption": assumptions(offer.element.targets),
    }
    return [{"element": offer.element.name, "kind": kind, "text": text} for kind in kinds for text in kinds[kind]]
