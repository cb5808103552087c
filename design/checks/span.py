"""A strip on supports, as floors and roofs are: its checks, and what they assume.

One plain span and several have the same checks. They differ in the analysis that gives the stresses and deflections:
closed formulas in `single_span`, and a Timoshenko beam in `beam`.
"""

from collections.abc import Iterator
from typing import Protocol

from .. import loads
from ..check import Case, Check
from ..element_kind import PANEL_TARGETS
from ..fire.exposure import Exposure
from ..fire.zero_strength import HANDBOOK
from ..product import Value
from ..targets import Targets
from .single_span import SingleSpan

TARGETS = (
    "span", "spans", "cantilever_left", "cantilever_right", "line_load", "line_load_length", "floor_width", "camber",
    "screed_ei", "lnw", "cantilever_live", *PANEL_TARGETS,
)  # fmt: skip
SIMPLY_SUPPORTED = "A simply supported 1 m strip, with its cover layers along the span."


class Analysis(Protocol):
    def bending(self) -> Check: ...
    def rolling_shear(self) -> Check: ...
    def bearing(self, contact_mm: float) -> Check: ...
    def deflection(self, limit: loads.DeflectionLimit, k_def: Value) -> Check: ...
    def vibration(self) -> Iterator[Check]: ...
    def in_fire(self, fire: Exposure) -> list[Check]: ...


def _analysis(case: Case) -> Analysis:
    if case.product.targets.plain_span:
        return SingleSpan(case)
    # The quick commands cannot afford this import for a plain span.
    from ..beam.analysis import ContinuousBeam

    return ContinuousBeam(case)


def checks(case: Case) -> Iterator[Check]:
    targets, analysis, k_def = case.product.targets, _analysis(case), case.product.k_def()
    yield analysis.bending()
    yield analysis.rolling_shear()
    if targets.bearing:
        yield analysis.bearing(targets.bearing)
    for limit in loads.deflection_limits(targets, float(k_def.number)):
        yield analysis.deflection(limit, k_def if limit.creeps else Value(0.0))
    if targets.vibration_class != "none":
        yield from analysis.vibration()


def checks_in_fire(fire: Exposure) -> list[Check]:
    return _analysis(fire.case).in_fire(fire)


def topics(targets: Targets) -> set[str]:
    return {"stiffness", "bearing", "bending", "shear", "notches"} | ({"compression"} if targets.pitch else set())


def not_checked(case: Case, checked: set[str]) -> list[str]:
    tip = ["the cantilever's vibration"] if "tip_deflection" in checked else []
    return [*tip, "notches", "openings", "connections"]


def assumptions(targets: Targets, single_span: str) -> list[str]:
    """The statical model comes first. `single_span` describes that of one span under a uniform load."""
    if targets.uniform_span:
        return [single_span, "Method: gamma method."]
    supports = max(len(targets.span_lengths), 1) + 1
    found = [
        f"One unjointed 1 m strip on {supports} rigid supports, with its cover layers along the spans. "
        "Variable loads are tried on every pattern of spans and cantilevers; permanent load has one factor on all.",
        "Method: Timoshenko beam, with bending stresses by the shear analogy.",
    ]
    if targets.cantilever_live is not None:
        found.append(f"The imposed load on a cantilever is {targets.cantilever_live:g} kN/m², of the spans' category.")
    if targets.line_load:
        found.append("Line loads run across the whole strip. Punching and two-way action are not covered.")
    return found


def vibration_assumptions(targets: Targets) -> list[str]:
    if targets.vibration_class == "none":
        return ["Vibration is not checked."]
    if targets.member_width and not targets.floor_width:
        return ["For vibration, the member stands alone. If it is part of a floor, give floor_width."]
    return []


def fire_assumptions(targets: Targets) -> list[str]:
    found = []
    if targets.zero_strength is None:
        found.append("The zero-strength layer is 7 mm, which tests have found unsafe for some CLT.")
    can_hog = len(targets.span_lengths) > 1 or targets.cantilever_left or targets.cantilever_right or targets.suction
    if can_hog and targets.zero_strength_hogging is None and targets.zero_strength != HANDBOOK:
        found.append("Under hogging moments, the zero-strength layer is assumed to be at least h/15 + 10.5 mm.")
    return found
