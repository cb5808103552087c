"""A building: its elements, and what its owner knows of each maker's price and embodied carbon."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.typed_numbers import checked_number
from cltbase.model.typed_toml import read_toml

from ..factors import Factors
from .targets_file import Element, parse_project, section_of, shared_factors

LONGEST_NAME = 100


@dataclass(frozen=True, kw_only=True)
class Figures:
    """A price, and embodied carbon in kg CO₂e, for one m³. Neither is bundled, and each needs its source."""

    price: float | None = None
    price_source: str | None = None
    carbon: float | None = None
    carbon_source: str | None = None

    def __post_init__(self) -> None:
        # Carbon is negative where the figure counts what the wood stores.
        self._check("price", 0.01, 1e9, "for a m³")
        self._check("carbon", -2000, 2000, "kg CO₂e for a m³")

    def _check(self, name: str, low: float, high: float, unit: str) -> None:
        given, source = getattr(self, name), str(getattr(self, f"{name}_source") or "").strip()
        figure = None if given in (None, "") else checked_number(name, given, low, high, unit)
        if figure is not None and not source:
            raise CltbaseError(f"The {name} needs its source ({name}_source), such as a quotation or an EPD.")
        object.__setattr__(self, name, figure)
        object.__setattr__(self, f"{name}_source", source or None)


@dataclass(frozen=True)
class Project:
    """What a targets file holds. `figures` are by product id, and all prices are in `currency`.

    `factors` is a factors file that holds for every element without one of its own.
    """

    name: str
    elements: tuple[Element, ...] = ()
    figures: Mapping[str, Figures] = field(default_factory=dict)
    currency: str | None = None
    factors: Factors | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", " ".join(self.name.split()))
        object.__setattr__(self, "elements", tuple(_under(e, e.targets.factors or self.factors) for e in self.elements))
        if not 0 < len(self.name) <= LONGEST_NAME or not self.name.isprintable():
            raise CltbaseError(f"Give the project a name of up to {LONGEST_NAME} printable characters.")
        names = [element.name for element in self.elements]
        if twice := next((name for name in names if names.count(name) > 1), None):
            raise CltbaseError(f"Two elements are named “{twice}”. Give each a name of its own.")
        if not all(name.strip() for name in names):
            raise CltbaseError("An element has no name. Give it one.")

    @classmethod
    def from_toml(cls, text: str, name: str, folder: Path | None = None) -> "Project":
        """`name` stands in where the file gives none. A factors file is looked for from `folder`, if there is one."""
        content = read_toml(text)
        about = _table(content.get("project", {}), "project", ("name", "currency"))
        products = _table(content.get("products", {}), "products")
        # A project that has just been started has a name and nothing else.
        started = (
            about and not content.get("elements") and set(content) <= {"project", "products", "elements", "factors"}
        )
        return cls(
            str(about.get("name") or name[:LONGEST_NAME]),
            () if started else tuple(parse_project(text, folder)),
            {product.strip().lower(): _figures(product, values) for product, values in products.items()},
            str(about.get("currency", "")).strip() or None,
            shared_factors(content, folder),
        )

    def with_factors(self, factors: Factors | None) -> "Project":
        """Under another factors file, or none. An element that has another file than the project's keeps it."""
        elements = [_under(e, factors) if e.targets.factors == self.factors else e for e in self.elements]
        return replace(self, elements=tuple(elements), factors=factors)

    def toml(self) -> str:
        import tomli_w

        sections = {element.name: section_of(element) for element in self.elements}
        for element in self.elements:
            if element.targets.factors == self.factors:
                sections[element.name].pop("factors", None)
        content = {
            "project": _given({"name": self.name, "currency": self.currency}),
            "factors": self.factors and {"file": self.factors.as_table()},
            "elements": sections,
            "products": {name: given for name, figures in self.figures.items() if (given := _given(vars(figures)))},
        }
        return tomli_w.dumps({name: section for name, section in content.items() if section})


def _under(element: Element, factors: Factors | None) -> Element:
    if factors == element.targets.factors:
        return element
    try:
        return replace(element, targets=element.targets.with_factors(factors))
    except CltbaseError as error:
        raise CltbaseError(f"The factors do not suit the element “{element.name}”: {error}") from None


def _given(values: Mapping[str, object]) -> dict[str, object]:
    return {name: value for name, value in values.items() if value is not None}


def _table(values: Any, section: str, keys: tuple[str, ...] = ()) -> dict[str, Any]:
    if not isinstance(values, dict):
        raise CltbaseError(f"{section} must be a section of its own: start it with [{section}].")
    if stray := next((name for name in values if keys and name not in keys), None):
        raise unknown(f"key of [{section}]", stray, keys)
    return values


def _figures(product: str, values: Any) -> Figures:
    given = _table(values, f"products.{product}", tuple(figure.name for figure in fields(Figures)))
    try:
        return Figures(**given)
    except CltbaseError as error:
        raise CltbaseError(f"in [products.{product}]: {error}") from None
