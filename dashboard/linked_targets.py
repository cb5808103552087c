"""Targets and saved elements, written as an address and read from one."""

import json
from typing import Any
from urllib.parse import parse_qsl, urlencode

import cltbase
from cltbase.api.design.inputs import FIRE_ONLY, TARGET_NAMES, Factors

from .address import Address


def targets_of(address: Address, project: cltbase.Project | None) -> cltbase.Targets:
    """Under the project's factors file, unless the address has its own."""
    given = {name: text for name, text in address.items() if name in TARGET_NAMES and text.strip()}
    if "fire" not in given:
        given = {name: text for name, text in given.items() if name not in FIRE_ONLY}
    return cltbase.Targets.of(address.get("element", ""), given | {"factors": factors_of(address, project)})


def factors_of(address: Address, project: cltbase.Project | None) -> Factors | None:
    """A link holds the name and the values of a factors file, never a path to open."""
    if not address.get("factors"):
        return project.factors if project else None
    try:
        table: Any = json.loads(address["factors"])
    except (ValueError, RecursionError):
        table = None
    if not isinstance(table, dict):
        raise cltbase.CltbaseError("A link cannot name a factors file. Remove it under Factors, and load the file.")
    return cltbase.Targets.of("floor", {"factors": table}).factors


def factors_text(factors: Factors) -> str:
    return json.dumps(factors.as_table(), ensure_ascii=False)


def address_of(element: cltbase.Element, project: cltbase.Project) -> Address:
    """The inputs under which the Select page shows an element of this project."""
    targets = element.targets
    found = {"element": targets.element} | {
        name: targets.as_text(name) for name in targets.given() if name != "factors"
    }
    if targets.factors and targets.factors != project.factors:
        found["factors"] = factors_text(targets.factors)
    if element.product and element.layup:
        found["pick"] = f"{element.product} {element.layup}"
    return found


def editing_address(element: cltbase.Element, project_id: str, project: cltbase.Project) -> Address:
    """`item` names the element. `was` holds it as it is now, so that Save can tell which inputs the user changed."""
    inputs = address_of(element, project)
    return inputs | {"project": project_id, "item": element.id or "", "was": urlencode(inputs)}


def opened_address(address: Address) -> Address:
    """The inputs of the element that is being edited, as they were when it was opened or last saved."""
    return dict(parse_qsl(address.get("was", "")))
