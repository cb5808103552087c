"""A whole building from one maker: the makers side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from cltbase.db.compare import validity
from cltbase.db.warehouse import Names, Warehouse
from cltbase.design.building.project import Figures, Project
from cltbase.design.building.supply import Offer, Supply, supply
from cltbase.design.building.targets_file import Element
from cltbase.design.check import STATUSES
from cltbase.model.errors import CltbaseError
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
SCHEDULE = columns(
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


def as_project(project: Project | Sequence[Element]) -> Project:
    project = project if isinstance(project, Project) else Project("Project", tuple(project))
    if not project.elements:
        raise CltbaseError(f"The project “{project.name}” has no element yet. Add one first.")
    return project


def supply_of(current: Warehouse, document: Assessment, project: Project, origin: str | None) -> Supply:
    issues = [row for row in current.documents if row.product_id == document.product_id]
    return supply(current.facts_of(document), project.elements, issues, origin)


def _rounded(number: float | None, digits: int = 2) -> float | None:
    return None if number is None else round(number, digits)


def notes_of(offer: Offer) -> dict[str, list[str]]:
    if offer.status != "pass" or not offer.verdict:
        return {"conditions": [], "remarks": []}
    replaced = [f"It takes the place of the chosen {offer.replaces}"] if offer.replaces else []
    return {"conditions": list(offer.verdict.conditions), "remarks": [*replaced, *offer.verdict.remarks]}


def maker_row(found: Supply, project: Project) -> Row:
    document, volume = found.document, found.volume_m3
    figures = project.figures.get(document.product_id, Figures())
    cost = None if volume is None or figures.price is None else volume * figures.price
    carbon_t = None if volume is None or figures.carbon is None else volume * figures.carbon / 1000
    notes = {
        kind: [f"{offer.element.name}: {text}" for offer in found.offers for text in notes_of(offer)[kind]]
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


def offer_row(offer: Offer) -> Row:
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
    return panel | own | notes_of(offer)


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
    current, project = warehouse(data), as_project(project)
    supplies = sorted((supply_of(current, row, project, origin) for row in current.chosen(products)), key=_rank)
    layups = [to_row(found.document) | offer_row(offer) for found in supplies for offer in found.offers]
    return ByProduct(
        frame([maker_row(found, project) for found in supplies], _MAKERS | _NOTES),
        frame(layups, columns("product_id document_id") | SCHEDULE | _NOTES | columns("fire_basis remedy build_up")),
    )


def once_each(texts: Mapping[str, Sequence[str]]) -> pl.DataFrame:
    """From the texts of each element, a row for each text with the elements that have it."""
    holders: dict[str, list[str]] = {}
    for element, own in texts.items():
        for text in own:
            holders.setdefault(text, []).append(element)
    rows = [
        {"elements": "All" if len(names) == len(texts) > 1 else ", ".join(names), "text": text}
        for text, names in holders.items()
    ]
    return frame(rows, columns("elements text"))
