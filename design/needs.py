"""What a product's facts must hold before a floor, a roof and a wall can be selected."""

from dataclasses import dataclass

from cltbase.model.facts import property_label
from cltbase.model.layup import make_layup
from cltbase.model.limits import limits_of
from cltbase.model.records import Facts

from .product import Product
from .section import Stack
from .targets import Targets

_VALUES = (
    ("e_0_mean", "perpendicular"),
    ("g_r_mean", "perpendicular"),
    ("f_m_k", "perpendicular"),
    ("f_r_k", "perpendicular"),
    ("f_c_0_k", "in_plane"),
    ("width", None),
    ("length", None),
)
# Without a list of lay-ups, these say which are permitted.
_LIMITS = ("thickness", "board_thickness")


@dataclass(frozen=True)
class Need:
    property: str
    action: str | None = None

    def __str__(self) -> str:
        return property_label(self.property, self.action)


def needs(facts: Facts) -> list[Need]:
    """Those that are missing. A value that holds only for another direction, class or case does not count."""
    product, stack = Product(facts, Targets("floor", span=4)), Stack([make_layup((40, 20, 40))])
    values = [Need(name, action) for name, action in _VALUES if product.value(name, action, stack).lacking]
    return values + [Need(name) for name in _LIMITS if not facts.layups and name not in limits_of(facts.properties)]
