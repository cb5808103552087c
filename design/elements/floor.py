"""A floor: a level strip on supports, which people walk on."""

from ..checks import span
from ..element_kind import ElementKind
from ..targets import Targets


def _assumptions(targets: Targets) -> list[str]:
    return span.assumptions(targets, span.SIMPLY_SUPPORTED)


KIND = ElementKind(
    length="span",
    own_targets=span.TARGETS,
    upright=False,
    chars_as="floor",
    inner_surface_m2k_w=0.17,
    usual_vibration="II",
    checks=span.checks,
    checks_in_fire=span.checks_in_fire,
    topics=span.topics,
    assumptions=_assumptions,
    fire_assumptions=span.fire_assumptions,
    vibration_assumptions=span.vibration_assumptions,
    not_checked=span.not_checked,
)
