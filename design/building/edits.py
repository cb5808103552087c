"""Applying one person's edit to a project that somebody else may have changed meanwhile."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from hashlib import sha256
from itertools import count
from secrets import token_hex
from typing import Any

from cltbase.model.errors import CltbaseError
from cltbase.model.facts import show

from ..targets import OPTIONS, Targets, label_of
from .project import Figures, Project
from .targets_file import Element

Fields = dict[str, Any]


class Conflict(CltbaseError):
    """A field that was edited has been given another value elsewhere. Nothing was saved."""


def new_id() -> str:
    return token_hex(4)


def with_ids(project: Project) -> Project:
    """An element without an id of its own gets one from its name, so that every reader of the file agrees on it."""
    elements: list[Element] = []
    for element in project.elements:
        has_own = element.id and element.id not in [earlier.id for earlier in elements]
        from_name = sha256(element.name.encode(errors="replace")).hexdigest()[:8]
        elements.append(element if has_own else replace(element, id=free_name(from_name, _ids(project, elements), "-")))
    return replace(project, elements=tuple(elements))


def _ids(project: Project, more: list[Element]) -> list[str]:
    return [element.id for element in (*project.elements, *more) if element.id]


def free_name(wanted: str, taken: Iterable[str], separator: str = " ") -> str:
    """`wanted`, or else the first of "wanted 2", "wanted 3" and so on that is not taken."""
    names = set(taken)
    numbered = (f"{wanted}{separator}{number}" for number in count(2))
    return wanted if wanted not in names else next(name for name in numbered if name not in names)


def merged(shown: Project, edited: Project, stored: Project, overrule: bool = False) -> Project:
    """`stored`, with whatever differs between `shown` and `edited`. Elements are matched by their ids.

    Where `stored` has changed the same field, that is a `Conflict`, unless the edit is to `overrule` it.
    """
    own = _merged_fields(
        stored.name, _project_fields(shown), _project_fields(edited), _project_fields(stored), overrule
    )
    figures = {}
    for product in edited.figures.keys() | stored.figures.keys():
        before, after, now = (vars(project.figures.get(product, Figures())) for project in (shown, edited, stored))
        if (fields := _merged_fields(product, before, after, now, overrule)) != vars(Figures()):
            figures[product] = Figures(**fields)
    # The project's factors file is one field of the project, and no change to each element.
    shown, edited = shown.with_factors(stored.factors), edited.with_factors(stored.factors)
    elements = tuple(_merged_elements(shown, edited, stored, overrule))
    kept = replace(stored, elements=elements, figures=dict(sorted(figures.items())))
    return replace(kept.with_factors(own["factors"]), name=own["name"], currency=own["currency"])


def _merged_elements(shown: Project, edited: Project, stored: Project, overrule: bool) -> list[Element]:
    before, after, now = ({element.id: element for element in p.elements} for p in (shown, edited, stored))
    elements = []
    for id, element in now.items():
        if id in before and id in after:
            versions = _element_fields(before[id]), _element_fields(after[id]), _element_fields(element)
            elements.append(_element_of(id, _merged_fields(element.name, *versions, overrule)))
        elif id not in before:
            elements.append(element)
        elif element != before[id] and not overrule:
            raise Conflict(f"“{element.name}” was changed elsewhere meanwhile, so it was not removed.")
    for position, (id, element) in enumerate(after.items()):
        if id not in now and id not in before:
            name = free_name(element.name, [other.name for other in elements])
            is_last = position == len(after) - 1
            elements.insert(len(elements) if is_last else position, replace(element, name=name))
        elif id not in now and element != before[id]:
            raise CltbaseError(f"“{before[id].name}” was removed elsewhere meanwhile, so your change was not saved.")
    return elements


def _project_fields(project: Project) -> Fields:
    return {"name": project.name, "currency": project.currency, "factors": project.factors}


def _element_fields(element: Element) -> Fields:
    """What only holds together is one field: a lay-up with its product, and the span with the spans."""
    given = element.targets.given()
    spans = {name: given.pop(name) for name in ("span", "spans") if name in given}
    choice = (element.product, element.layup, element.build_up)
    own = {"name": element.name, "area": element.area, "lay-up": choice, "type": element.targets.element}
    return own | given | {"span": spans or None}


def _element_of(id: str | None, fields: Fields) -> Element:
    given = {name: value for name, value in fields.items() if name in OPTIONS and name != "span"}
    product, layup, build_up = fields["lay-up"]
    try:
        targets = Targets.of(fields["type"], given | (fields["span"] or {}))
    except CltbaseError as error:
        raise Conflict(
            f"Your change does not go with one that was made to “{fields['name']}” elsewhere. {error}"
        ) from None
    return Element(fields["name"], targets, product, layup, fields["area"], id, build_up)


def _merged_fields(owner: str, shown: Fields, edited: Fields, stored: Fields, overrule: bool) -> Fields:
    changes = {name: edited.get(name) for name in shown | edited if edited.get(name) != shown.get(name)}
    clashes = [
        f"{_label(name)} is now {_in_words(stored.get(name))}, where you gave {_in_words(value)}"
        for name, value in changes.items()
        if stored.get(name) not in (shown.get(name), value)
    ]
    if clashes and not overrule:
        raise Conflict(f"“{owner}” was changed elsewhere meanwhile: {'; '.join(clashes)}. Nothing was saved.")
    return stored | changes


def _label(name: str) -> str:
    return f"“{label_of(name)}”" if name in OPTIONS else f"the {name.replace('_', ' ')}"


def _in_words(value: Any) -> str:
    if isinstance(value, Mapping):
        return _in_words(value.get("name") or list(value.values()))
    if isinstance(value, list | tuple):
        return " ".join(_in_words(part) for part in value if part is not None) or "empty"
    return show(value) or "empty"
