"""What differs from one kind of element to the next. Each kind is a module of `elements`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Literal

from cltbase.model.errors import unknown

if TYPE_CHECKING:
    from .check import Case, Check
    from .fire.exposure import Exposure
    from .targets import Targets

KINDS = ("floor", "roof", "wall")


@dataclass(frozen=True, kw_only=True)
class ElementKind:
    """`length` names the target that its statics go by. `own_targets` are those that not every kind has.

    An `upright` element carries its loads per metre and in its plane, and its weight grows with its length. Any other
    is a strip under loads per square metre. `chars_as` is the element whose charring rates and claddings hold for it.
    `topics` are those of the clauses that bear on its checks, beside fire, sound and heat. `not_checked` is given
    the names of the checks that were run, and `remarks` a candidate's index.
    """

    length: Literal["span", "height"]
    own_targets: tuple[str, ...]
    upright: bool
    chars_as: Literal["floor", "wall"]
    inner_surface_m2k_w: float
    usual_vibration: str = "none"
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
