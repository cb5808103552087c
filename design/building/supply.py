"""Whether one maker can supply a whole building, and with which panels."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from cltbase.model.errors import CltbaseError
from cltbase.model.records import Assessment, Facts

from ..candidates import find_candidate
from ..check import STATUSES
from ..evaluate import evaluate
from ..product import Product
from ..results import Verdict
from ..selection import select_product
from .targets_file import Element


@dataclass(frozen=True)
class Offer:
    """A product's panel for one element. Unless it passes, `reason` says why, and `verdict` is the nearest miss."""

    element: Element
    status: str
    verdict: Verdict | None
    reason: str | None = None
    replaces: str | None = None
    remedy: str | None = None

    @property
    def volume_m3(self) -> float | None:
        if self.status != "pass" or not self.verdict or self.element.area is None:
            return None
        return self.element.area * self.verdict.panel.thickness_mm / 1000

    @property
    def mass_t(self) -> float | None:
        if self.status != "pass" or not self.verdict or self.element.area is None:
            return None
        return self.element.area * self.verdict.panel.mass_kg_m2 / 1000


@dataclass(frozen=True)
class Supply:
    """A total is None unless every element has its part of it."""

    document: Assessment
    offers: tuple[Offer, ...]

    @property
    def status(self) -> str:
        return max((offer.status for offer in self.offers), key=STATUSES.index)

    @property
    def volume_m3(self) -> float | None:
        return _total(offer.volume_m3 for offer in self.offers)

    @property
    def mass_t(self) -> float | None:
        return _total(offer.mass_t for offer in self.offers)

    @property
    def obstacles(self) -> list[str]:
        return [f"{offer.element.name}: {offer.reason}" for offer in self.offers if offer.status != "pass"]


def _total(parts: Iterable[float | None]) -> float | None:
    listed = list(parts)
    return None if None in listed else sum(filter(None, listed))


def is_of(element: Element, issues: Iterable[Assessment]) -> bool:
    """Whether the element's chosen product is one of these, by its id or by an issue's."""
    names = {name.lower() for issue in issues for name in (issue.product_id, issue.document_id, issue.number)}
    return (element.product or "").strip().lower().replace(" ", "-") in names


def chosen_offer(facts: Facts, element: Element) -> Offer:
    """The lay-up that the element names, or else the product's best."""
    if not element.layup:
        return best_offer(facts, element)
    try:
        result = evaluate(Product(facts, element.targets, element.build_up), [find_candidate(facts, element.layup)])
    except CltbaseError as error:
        return Offer(element, "fail", None, str(error))
    verdict = result.summary(0)
    return Offer(element, verdict.status, verdict, None if verdict.status == "pass" else result.reason(0))


def best_offer(facts: Facts, element: Element, origin: str | None = None) -> Offer:
    try:
        outcome = select_product(facts, element.targets, origin, top=1)
    except CltbaseError as error:
        raise CltbaseError(f"In the element “{element.name}”: {error}") from None
    if outcome.verdicts:
        return Offer(element, "pass", outcome.verdicts[0])
    status, remedy = "fail" if outcome.nearest else "not_assessed", outcome.miss.remedy if outcome.miss else None
    return Offer(element, status, outcome.nearest, outcome.reason, remedy=remedy)


def supply(facts: Facts, elements: Sequence[Element], issues: Sequence[Assessment], origin: str | None) -> Supply:
    """A lay-up that was chosen from this product, whose `issues` these are, stays while it passes."""
    return Supply(facts.document, tuple(_offer(facts, element, is_of(element, issues), origin) for element in elements))


def _offer(facts: Facts, element: Element, own: bool, origin: str | None) -> Offer:
    if not (own and element.layup):
        return best_offer(facts, element, origin)
    chosen = chosen_offer(facts, element)
    if chosen.status == "pass" and chosen.verdict and origin in (None, chosen.verdict.panel.origin):
        return chosen
    best = best_offer(facts, element, origin)
    return replace(best, replaces=element.layup)
