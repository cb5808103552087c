"""The targets file: a project's named elements and its factors, in TOML."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.typed_numbers import checked_number
from cltbase.model.typed_toml import read_toml

from ..factors import Factors, read_factors, target_name
from ..targets import Targets

_SECTIONS = ("factors", "elements", "project", "products")
# "spans = [4,5, 3,8]", which TOML would read as four spans
_SPANS_WITH_DECIMAL_COMMAS = re.compile(r"(?mi)^[ \t]*spans[ \t]*=[ \t]*\[(?=[^\]]*\d,\d)[^\].]*,\s+\d[^\].]*\]")


@dataclass(frozen=True)
class Element:
    """A named element of a project, with the product and lay-up that were chosen for it, if any.

    `area` is in m². `id` tells the element from the others of a saved project, whatever it is renamed to.
    `build_up` is the sound build-up that was chosen with the lay-up. Its checks then use no other.
    """

    name: str
    targets: Targets
    product: str | None = None
    layup: str | None = None
    area: float | None = None
    id: str | None = field(default=None, compare=False, repr=False)
    build_up: str | None = None

    def __post_init__(self) -> None:
        if self.area is not None:
            object.__setattr__(self, "area", checked_number("area", self.area, 0.01, 1e6, "m²"))


def parse_project(text: str, folder: Path | None = None) -> list[Element]:
    """A factors file is looked for from `folder`. An upload has none, and so can open no file on this machine."""
    if doubtful := _SPANS_WITH_DECIMAL_COMMAS.search(text):
        raise CltbaseError(f"{doubtful[0].strip()} can be read in two ways. Use decimal points, as in [4.5, 3.8].")
    content = read_toml(text)
    if name := next((name for name in content if name not in _SECTIONS), None):
        raise unknown("section", name, _SECTIONS)
    elements = content.get("elements")
    if not (elements and isinstance(elements, dict)):
        raise CltbaseError('it names no element. Add a section such as [elements."First floor"], with type = "floor".')
    shared = _shared(content)
    return [element_of(name, values, shared, folder) for name, values in elements.items()]


def _shared(content: dict[str, Any]) -> dict[str, Any]:
    """What the section [factors] gives every element."""
    shared = content.get("factors", {})
    if isinstance(shared, str):
        return {"factors": shared}
    if not isinstance(shared, dict):
        raise CltbaseError("factors must be a section of its own: start it with [factors].")
    return {"factors" if key == "file" else key: value for key, value in shared.items()}


def shared_factors(content: dict[str, Any], folder: Path | None) -> Factors | None:
    """The factors file that holds for the whole project."""
    return Targets.of("floor", {"factors": _opened(_shared(content).get("factors"), folder)}).factors


def _opened(factors: Any, folder: Path | None) -> Any:
    if folder and factors and isinstance(factors, str):
        return read_factors(folder / os.path.expanduser(factors.replace("\\", "/")))
    return factors


def element_of(name: str, values: Any, shared: dict[str, Any] | None = None, folder: Path | None = None) -> Element:
    """From its section of a targets file."""
    if not isinstance(values, dict) or "type" not in values:
        raise CltbaseError(f'the element “{name}” needs a type: "floor", "roof", "wall" or "lintel".')
    values = {target_name(key): value for key, value in ((shared or {}) | values).items()}
    element, product, layup, id = (str(values.pop(key, "")).strip() for key in ("type", "product", "layup", "id"))
    area, build_up = values.pop("area", None), str(values.pop("build_up", "")).strip()
    try:
        targets = Targets.of(element.lower(), values | {"factors": _opened(values.get("factors"), folder)})
        return Element(name, targets, product or None, layup or None, area, id or None, build_up or None)
    except CltbaseError as error:
        raise CltbaseError(f"in the element “{name}”: {error}") from None


def section_of(element: Element) -> dict[str, Any]:
    """Its section of a targets file."""
    own = {"area": element.area, "product": element.product, "layup": element.layup}
    own |= {"build_up": element.build_up, "id": element.id}
    chosen = {key: value for key, value in own.items() if value}
    return {"type": element.targets.element, **element.targets.given(), **chosen}


def project_toml(elements: Iterable[Element]) -> str:
    import tomli_w

    return tomli_w.dumps({"elements": {element.name: section_of(element) for element in elements}})
