"""What differs from one kind of element to the next. Each kind is a module of `elements`."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Literal

from cltbase.model.errors import unknown

if TYPE_CHECKING:
    from .check import Case, Check
    from .fire.exposure import Exposure
    from .product import Product
    from .section import Array
    from .targets import Targets

KINDS = ("floor", "roof", "wall", "lintel")
# The targets of the kinds that are a whole panel, and not a beam within one.
PANEL_TARGETS = ("wind", "bearing", "member_width", "panel_width", "rw", "rw_ctr", "u_value", "added_layers")


def _covers_along_length(case: "Case") -> tuple["Array", "Array | None"]:
    width = case.product.targets.panel_width
    return case.whole_length, case.spread(1000 * width) if width else None


@dataclass(frozen=True, kw_only=True)
class ElementKind:
    """`length` names the target that its statics go by. `own_targets` are those that not every kind has.

    An `upright` element carries its loads per metre and in its plane, and its weight grows with its height. Any other
    is a strip under loads per square metre. `chars_as` is the element whose charring rates and claddings hold for it.
    `topics` are those of the clauses that bear on its checks, beside fire, sound and heat. `not_checked` is given
    the names of the checks that were run, and `remarks` a candidate's index.

    A `narrow` kind chars as a narrow member does whatever its size, with one edge in the fire. `extent` gives the mm
    that a panel must have along its cover layers and across them. `usual` has its own defaults of targets.
    """

    length: Literal["span", "height"]
    own_targets: tuple[str, ...]
    upright: bool
    chars_as: Literal["floor", "wall"]
    narrow: bool = False
    method: str = "gamma method"
    inner_surface_m2k_w: float = 0.13
    usual_vibration: str = "none"
    usual: Mapping[str, object] = field(default_factory=dict)
    extent: Callable[["Case"], tuple["Array", "Array | None"]] = _covers_along_length
    least_length_mm: Callable[["Product"], float] = lambda product: 0
    checks: Callable[["Case"], Iterable["Check"]]
    checks_in_fire: Callable[["Exposure"], list["Check"]]
    topics: Callable[["Targets"], set[str]]
    assumptions: Callable[["Targets"], list[str]]
    fire_assumptions: Callable[["Targets"], list[str]] = lambda targets: []
    vibration_assumptions: Callable[["Targets"], list[str]] = lambda targets: []
    not_checked: Callable[["Case", set[str]], list[str]]
    remarks: Callable[["Case", int], list[str]] = lambda case, index: []

    @property
    def load_unit(self) -> str:
        return "kN/m" if self.upright else "kN/m²"


@cache
def kind_of(element: str) -> ElementKind:
    """A kind's module is imported on first use, since it builds on the targets that it describes."""
    if element not in KINDS:
        raise unknown("element", element, KINDS)
    kind: ElementKind = import_module(f"{__package__}.elements.{element}").KIND
    return kind
