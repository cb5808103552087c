"""The checks in fire that every kind of element has: its char depth, and whether it separates."""

from collections.abc import Iterator

from ..check import Case, Check, information
from ..notation import fire_rating
from .exposure import Exposure, exposure
from .separating import separating_check


def fire_checks(case: Case) -> Iterator[Check]:
    case.product.needs("charring_rates", *(["claddings"] if case.product.targets.cladding else []))
    targets, fire = case.product.targets, exposure(case)
    criteria = fire_rating(targets.fire or "")[0]
    yield _char_depth(fire)

    checks = targets.kind.checks_in_fire(fire)
    if criteria == "R":
        checks[0].more = lambda i: " R covers the load-bearing capacity only."
    yield from checks

    for letter, name in (("E", "fire_integrity"), ("I", "fire_insulation")):
        if letter in criteria:
            yield separating_check(fire, name)


def _char_depth(fire: Exposure) -> Check:
    edge = "The lower edge" if fire.case.product.targets.kind.narrow else "Each edge"

    def working(i: int) -> str:
        opposite = "" if fire.opposite is None else f". The other face chars by {fire.opposite[i]:.1f} mm"
        edges = "" if fire.edge_depth is None else f". {edge} chars by {fire.edge_depth[i]:.2f} mm"
        return f"After {fire.minutes} min. {fire.burning.working}{opposite}{edges}"

    rates = "EN 1995-1-2, 3.4" if fire.char.by_general else "The assessment's rates"
    if fire.char.by_general and fire.char.by_maker:
        rates = "The assessment's rate and EN 1995-1-2, 3.4.3"
    basis = f"{rates}; layers fall off at every glue line"
    return information(fire.case, "char_depth", "mm", basis, fire.depth, working, (fire.char,))
