"""What the buttons and fields do to a project. Each acts on the project and the element that its request names."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import cltbase
from cltbase.api.design.inputs import checked_factors_file
from cltbase.api.terms import Conflict, Row, new_id

from .address import Address
from .linked_targets import address_of, editing_address, opened_address, targets_of
from .project_store import FIRST_NAME, NEW, Opened, Store
from .ranking import shortlist
from .requests import Offer, Reply, Request

_Project = cltbase.Project


def _named(request: Request, store: Store) -> Opened:
    return store.listing().require(request.args["project"])


def _element(opened: Opened, id: str) -> cltbase.Element:
    if not (element := opened.element(id)):
        raise cltbase.CltbaseError(f"This element is no longer in {opened.project.name}, so nothing was changed.")
    return element


def _with(project: _Project, element: cltbase.Element) -> _Project:
    return replace(project, elements=tuple(element if old.id == element.id else old for old in project.elements))


def _undo(id: str, before: _Project, after: _Project, **more: Any) -> Offer:
    return Offer("Undo", "undo_edit", {"project": id, "before": before.toml(), "after": after.toml()} | more)


def _refusal(request: Request, conflict: Conflict) -> Reply:
    return Reply(
        str(conflict), refused=True, offer=Offer("Use mine", request.action, request.args | {"overrule": True})
    )


def undo_edit(request: Request, store: Store) -> Reply:
    before, after = (_Project.from_toml(request.args[state], FIRST_NAME) for state in ("before", "after"))
    try:
        _, now = store.edit(request.args["project"], after, before, "overrule" in request.args)
    except Conflict as conflict:
        return _refusal(request, conflict)
    opened = Opened(request.args["project"], now)
    # The inputs stay as they are, and count as edits again.
    element = opened.element(request.address.get("item", "")) if request.args.get("item") else None
    is_editing = element and element.id == request.args["item"]
    return Reply("Undone.", {"was": editing_address(element, *opened)["was"]} if element and is_editing else {})


def _chosen(address: Address, project: _Project | None) -> cltbase.Element:
    """What the Select page shows under this address."""
    targets = targets_of(address, project)
    if not (result := shortlist(targets, address).result):
        raise cltbase.CltbaseError(f"The {targets.element} was not saved: its inputs give no lay-up.")
    product, layup, build_up = (result.summary[name] for name in ("product_id", "layup", "build_up"))
    return cltbase.Element(targets.element.capitalize(), targets, product, layup, build_up=build_up)


def _unless_it_passes(element: cltbase.Element) -> str:
    (row,) = cltbase.projects(_Project(FIRST_NAME, (element,))).to_dicts()
    return "" if row["status"] in (None, "pass") else f" It does not pass. {row['reason']}"


def add_element(request: Request, store: Store) -> Reply:
    listing = store.listing()
    wanted = request.address.get("project") or next(iter(listing.projects), NEW)
    if wanted == NEW:
        element = replace(_chosen(request.address, None), id=new_id())
        opened = Opened(store.create(_Project(FIRST_NAME, (element,))), _Project(FIRST_NAME))
        after = store.listing().require(opened.id).project
    else:
        opened = listing.require(wanted)
        element = replace(_chosen(request.address, opened.project), id=new_id())
        empty = replace(opened.project, elements=())
        _, after = store.edit(opened.id, empty, replace(empty, elements=(element,)))
    changes = {"project": opened.id} | dict.fromkeys(request.address.keys() & {"item", "was"}, "")
    return Reply(f"Added to {after.name}, as “{after.elements[-1].name}”.{_unless_it_passes(element)}", changes)


def save_element(request: Request, store: Store) -> Reply:
    """Saves the inputs that were changed since the element was opened. The address then shows it as it is stored."""
    address = request.address
    opened = store.listing().require(address.get("project", ""))
    stored, was = _element(opened, address.get("item", "")), opened_address(address)
    chosen = _chosen(address, opened.project)
    product, _, layup = was.get("pick", "").partition(" ")
    shown = replace(stored, targets=targets_of(was, opened.project))
    shown = replace(shown, product=product, layup=layup) if layup else shown
    edited = replace(
        stored, targets=chosen.targets, product=chosen.product, layup=chosen.layup, build_up=chosen.build_up
    )
    try:
        versions = _with(opened.project, shown), _with(opened.project, edited)
        before, after = store.edit(opened.id, *versions, "overrule" in request.args)
    except Conflict as conflict:
        return _refusal(request, conflict)
    saved = _element(Opened(opened.id, after), stored.id or "")
    mine, now = address_of(edited, after), editing_address(saved, opened.id, after)
    theirs = {name: now.get(name, "") for name in mine | address_of(saved, after) if mine.get(name) != now.get(name)}
    notice = f"Saved “{saved.name}” in {after.name}.{_unless_it_passes(saved)}"
    if theirs:
        names = ", ".join("lay-up" if name == "pick" else name.replace("_", " ") for name in theirs)
        notice += f" What was changed elsewhere meanwhile is kept, and now shown: {names}."
    undo = _undo(opened.id, before, after, item=saved.id)
    return Reply(notice, theirs | {"item": now["item"], "was": now["was"]}, undo, lasting=bool(theirs))


def remove_element(request: Request, store: Store) -> Reply:
    opened = _named(request, store)
    element = _element(opened, request.args["item"])
    others = tuple(other for other in opened.project.elements if other.id != element.id)
    before, after = store.edit(opened.id, opened.project, replace(opened.project, elements=others))
    return Reply(f"Removed “{element.name}” from {after.name}.", offer=_undo(opened.id, before, after), lasting=True)


def _as_shown(text: str) -> Any:
    """A stored number is shown with a decimal point, so 12.345 is in no doubt here."""
    try:
        return float(text)
    except ValueError:
        return text.strip() or None


def _edit_fields(request: Request, store: Store, changed: Callable[[Opened, dict[str, Any]], _Project]) -> Reply:
    """`changed` gives the project with these values in a form's fields. Only what was typed over is saved."""
    opened = _named(request, store)
    typed = {name: " ".join(text.split()) for name, text in request.args["typed"].items()}
    typed = {name: text for name, text in typed.items() if text != request.args["shown"][name]}
    shown = {name: request.args["shown"][name] for name in typed}
    shown = {name: _as_shown(text) if name in ("area", "price", "carbon") else text for name, text in shown.items()}
    try:
        edited = changed(opened, typed)
        store.edit(opened.id, changed(opened, shown), edited, "overrule" in request.args)
    except Conflict as conflict:
        return _refusal(request, conflict)
    except cltbase.CltbaseError as error:
        return Reply(f"Not saved: {error}", refused=True)
    # An address may name the project by a name that it no longer has.
    return Reply(address={"project": opened.id} if request.address.get("project") == opened.project.name else {})


def edit_element(request: Request, store: Store) -> Reply:
    def changed(opened: Opened, values: dict[str, Any]) -> _Project:
        values = values | ({"area": None} if values.get("area") == "" else {})
        return _with(opened.project, replace(_element(opened, request.args["item"]), **values))

    return _edit_fields(request, store, changed)


def edit_figures(request: Request, store: Store) -> Reply:
    product = request.args["product"]

    def changed(opened: Opened, values: dict[str, Any]) -> _Project:
        project, own = opened.project, {name: value for name, value in values.items() if name != "currency"}
        figures = {**project.figures, product: replace(project.figures.get(product, cltbase.Figures()), **own)}
        return replace(project, figures=figures, currency=values.get("currency", project.currency) or None)

    return _edit_fields(request, store, changed)


def rename_project(request: Request, store: Store) -> Reply:
    return _edit_fields(request, store, lambda opened, values: replace(opened.project, **values))


def from_one_maker(project: _Project, product: str, panels: list[Row]) -> _Project:
    """`panels` are that maker's rows of `by_product`."""
    chosen = {row["element"]: {"layup": row["layup"], "build_up": row["build_up"]} for row in panels}
    elements = [replace(element, product=product, **chosen[element.name]) for element in project.elements]
    return replace(project, elements=tuple(elements))


def choose_maker(request: Request, store: Store) -> Reply:
    opened, product = _named(request, store), request.args["product"]
    offer = cltbase.by_product(opened.project, products=product)
    if offer.products["status"][0] != "pass":
        raise cltbase.CltbaseError("This maker can no longer supply every element, so nothing was changed.")
    edited = from_one_maker(opened.project, product, offer.layups.to_dicts())
    before, after = store.edit(opened.id, opened.project, edited)
    return Reply("Every element now has this maker's lay-up.", offer=_undo(opened.id, before, after), lasting=True)


def use_general_fire(request: Request, store: Store) -> Reply:
    opened = _named(request, store)
    elements = tuple(
        replace(one, targets=one.targets.overridden({"general_fire": True})) if one.targets.fire else one
        for one in opened.project.elements
    )
    before, after = store.edit(opened.id, opened.project, replace(opened.project, elements=elements))
    notice = "General methods now stand in where an assessment gives no value or rule for fire."
    return Reply(notice, offer=_undo(opened.id, before, after), lasting=True)


def set_project_factors(request: Request, store: Store) -> Reply:
    """To an uploaded file, or to none."""
    opened = _named(request, store)
    factors = checked_factors_file(*request.upload()) if "content" in request.args else None
    before, after = store.edit(opened.id, opened.project, opened.project.with_factors(factors))
    notice = f"{factors.name} now holds for {after.name}." if factors else f"{after.name} has no factors file now."
    return Reply(notice, offer=_undo(opened.id, before, after), lasting=bool(before.factors))


def new_project(request: Request, store: Store) -> Reply:
    """An empty one, or that of an uploaded file, which never takes the place of a saved project."""
    project = cltbase.open_project(request.upload()) if "content" in request.args else _Project(FIRST_NAME)
    return Reply(address={"project": store.create(project), "maker": ""})


def delete_project(request: Request, store: Store) -> Reply:
    opened = _named(request, store)
    undo = Offer("Undo", "restore_project", {"removal": store.delete(opened.id), "project": opened.id})
    return Reply(f"Deleted the project “{opened.project.name}”.", offer=undo, lasting=True)


def restore_project(request: Request, store: Store) -> Reply:
    store.restore(request.args["removal"])
    return Reply(f"The project “{_named(request, store).project.name}” is back.")
