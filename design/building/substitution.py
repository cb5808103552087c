"""Whether another maker's offer can take the place of the specified lay-ups."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from cltbase.model.errors import CltbaseError
from cltbase.model.records import CharringRate, Facts

from ..candidates import Candidate, find_candidate
from ..checks.boards import misfit
from ..fire.charring import burning
from ..product import Product
from ..results import Verdict
from ..targets import Targets
from .supply import Offer, best_offer, chosen_offer
from .targets_file import Element

_MINUTES = 30


@dataclass(frozen=True)
class Substitution:
    """`status` and `reason` are of the same layers from the other maker. `offered` is the lay-up that would do."""

    element: Element
    specified: Verdict
    status: str
    reason: str | None
    offered: Verdict | None

    @property
    def thickness_change_mm(self) -> float | None:
        return self.offered.panel.thickness_mm - self.specified.panel.thickness_mm if self.offered else None

    @property
    def volume_change_m3(self) -> float | None:
        change, area = self.thickness_change_mm, self.element.area
        return None if change is None or area is None else area * change / 1000

    @property
    def conditions(self) -> tuple[str, ...]:
        return self.offered.terms if self.offered else ()

    @property
    def new_conditions(self) -> tuple[str, ...]:
        """That a lay-up is not listed is news for any other maker."""
        return tuple(text for text in self.conditions if text not in self.specified.conditions)


def substitution(specified: Facts, offered: Facts, element: Element) -> Substitution:
    """The element names its product and its lay-up."""
    own = chosen_offer(specified, element)
    if not own.verdict:
        raise CltbaseError(f"In the element “{element.name}”: {own.reason}")
    # A build-up is its maker's own.
    is_same_product = specified.document.product_id == offered.document.product_id
    free = element if is_same_product else replace(element, build_up=None)
    same = _same_layers(offered, free, find_candidate(specified, element.layup or ""))
    if same.status == "pass":
        return Substitution(element, own.verdict, "pass", None, same.verdict)
    best = best_offer(offered, free)
    if best.status == "pass":
        return Substitution(element, own.verdict, same.status, same.reason, best.verdict)
    other = "" if best.reason == same.reason else f" Nor does another lay-up pass. {best.reason}"
    return Substitution(element, own.verdict, same.status, f"{same.reason}{other}", None)


def _same_layers(facts: Facts, element: Element, specified: Candidate) -> Offer:
    layers = str(specified.layup)
    try:
        boards = misfit(Product(facts, element.targets), find_candidate(facts, layers).layup)
    except CltbaseError as error:
        return Offer(element, "not_made", None, str(error))
    if boards and boards.not_made:
        return Offer(element, "not_made", None, f"{boards.text}.")
    return chosen_offer(facts, replace(element, layup=layers))


def faster_charring(specified: Facts, offered: Facts) -> Iterator[tuple[str, CharringRate, CharringRate]]:
    """Makers name their rates differently, so this pairs those at which a bare floor or wall begins to char."""
    for element in ("floor", "wall"):
        was, now = (_first_rate(facts, element) for facts in (specified, offered))
        if was and now and now.rate_mm_min > was.rate_mm_min:
            yield element, was, now


def _first_rate(facts: Facts, element: str) -> CharringRate | None:
    used = burning(Product(facts, Targets(element)), _MINUTES).value.used
    return next((one.row for one in used if isinstance(one.row, CharringRate)), None)
