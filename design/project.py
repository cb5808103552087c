"""The targets file: a project's named elements and its factors, in TOML."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cltbase.model.errors import CltbaseError, unknown

from .factors import read_factors, target_name
from .factors import read_toml as read_toml
from .notation import checked_number
from .targets import Targets

_SECTIONS = ("factors", "elements", "project", "products")
# "spans = [4,5, 3,8]", which TOML would read as four spans
_SPANS_WITH_DECIMAL_COMMAS = re.compile(r"(?mi)^[ \t]*spans[ \t]*=[ \t]*\[(?=[^\]]*\d,\d)[^\].]*,\s+\d[^\].]*\]")


@dataclass(frozen=True)
class Element:
    """A named element of a project, with the product and lay-up that were chosen for it, if any.

    `area` is in m².
    """

    name: str
    targets: Targets
    product: str | None = None
    layup: str | None = None
    area: float | None = None


def parse_project(text: str, folder: Path | None = None) -> list[Element]:
    """A factors file is looked for from `folder`. An upload has none, and so can open no file on this machine."""
    if doubtful := _SPANS_WITH_DECIMAL_COMMAS.search(text):
        raise CltbaseError(f"{doubtful[0].strip()} can be read in two ways. Use decimal points, as in [4.5, 3.8].")
    content = read_toml(text)
    if name := next((name for name in content if name not in _SECTIONS), None):
        raise unknown("section", name, _SECTIONS)
    shared, elements = content.get("factors", {}), content.get("elements")
    shared = {"factors": shared} if isinstance(shared, str) else shared
    if not (elements and isinstance(shared, dict) and isinstance(elements, dict)):
        raise CltbaseError('it names no element. Add a section such as [elements."First floor"], with type = "floor".')
    shared = {"factors" if key == "file" else key: value for key, value in shared.items()}
    return [_element(name, values, shared, folder) for name, values in elements.items()]


def _element(name: str, values: Any, shared: dict[str, Any], folder: Path | None) -> Element:
    if not isinstance(values, dict) or "type" not in values:
        raise CltbaseError(f'the element “{name}” needs a type: "floor", "roof" or "wall".')
    values = {target_name(key): value for key, value in (shared | values).items()}
    element, product, layup = (str(values.pop(key, "")).strip() for key in ("type", "product", "layup"))
    try:
        area = checked_number("area", values.pop("area"), 0.01, 1e6, "m²") if "area" in values else None
        if folder and isinstance(path := values.get("factors"), str) and path:
            values["factors"] = read_factors(folder / os.path.expanduser(path.replace("\\", "/")))
        return Element(name, Targets.of(element.lower(), values), product or None, layup or None, area)
    except CltbaseError as error:
        raise CltbaseError(f"in the element “{name}”: {error}") from None


def project_toml(elements: Iterable[Element]) -> str:
    import tomli_w

    def section(element: Element) -> dict[str, Any]:
        own = {"area": element.area, "product": element.product, "layup": element.layup}
        chosen = {key: value for key, value in own.items() if value}
        return {"type": element.targets.element, **element.targets.given(), **chosen}

    return tomli_w.dumps({"elements": {element.name: section(element) for element in elements}})
