"""The targets file: a project's named elements and its factors, in TOML."""

import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from cltbase.model.errors import CltbaseError, unknown

from .targets import Targets

_SECTIONS = ("factors", "elements")
# "span = 4,5", which TOML does not allow and half of Europe types
_DECIMAL_COMMA = re.compile(r"(?m)^([ \t]*[\w-]+[ \t]*=[ \t]*\d+),(\d+[ \t]*(?:#.*)?)$")
_TYPOGRAPHY = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u200b": ""})


@dataclass(frozen=True)
class Element:
    """A named element of a project, with the product and lay-up that were chosen for it, if any."""

    name: str
    targets: Targets
    product: str | None = None
    layup: str | None = None


def parse_project(text: str) -> list[Element]:
    text = _DECIMAL_COMMA.sub(r"\1.\2", text.translate(_TYPOGRAPHY))
    if '"' not in text:
        text = re.sub("[“”„]", '"', text)
    try:
        content = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise CltbaseError(
            f'it is not valid TOML: {error}. Texts need straight quotation marks, as in fire = "R60".'
        ) from None
    if name := next((name for name in content if name not in _SECTIONS), None):
        raise unknown("section", name, _SECTIONS)
    factors, elements = content.get("factors", {}), content.get("elements")
    if not (elements and isinstance(factors, dict) and isinstance(elements, dict)):
        raise CltbaseError('it names no element. Add a section such as [elements."First floor"], with type = "floor".')
    return [_element(name, values, factors) for name, values in elements.items()]


def _element(name: str, values: Any, factors: dict[str, Any]) -> Element:
    if not isinstance(values, dict) or "type" not in values:
        raise CltbaseError(f'the element “{name}” needs a type: "floor", "roof" or "wall".')
    values = factors | values
    element, product, layup = (str(values.pop(key, "")).strip() for key in ("type", "product", "layup"))
    try:
        return Element(name, Targets.of(element.lower(), values), product or None, layup or None)
    except CltbaseError as error:
        raise CltbaseError(f"in the element “{name}”: {error}") from None


def project_toml(elements: Iterable[Element]) -> str:
    import tomli_w

    def section(element: Element) -> dict[str, Any]:
        chosen = {key: value for key, value in (("product", element.product), ("layup", element.layup)) if value}
        return {"type": element.targets.element, **element.targets.given(), **chosen}

    return tomli_w.dumps({"elements": {element.name: section(element) for element in elements}})
