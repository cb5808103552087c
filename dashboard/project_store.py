"""The visitor's projects: in the data folder, or only in their session where the dashboard is read-only."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple, Protocol

import streamlit as st

import cltbase
from cltbase.api.design import projects
from cltbase.api.terms import free_name, merged, new_id, with_ids

from . import address
from .widgets import writable

FIRST_NAME = "My building"
# In the place of an id: the next element starts a project.
NEW = "new"


class Opened(NamedTuple):
    id: str
    project: cltbase.Project

    def element(self, id: str) -> cltbase.Element | None:
        return next((element for element in self.project.elements if element.id == id), None)


@dataclass(frozen=True)
class Listing:
    """The projects by their ids, the last saved first, and why other files cannot be read."""

    projects: dict[str, cltbase.Project]
    problems: list[str] = field(default_factory=list)

    def find(self, wanted: str) -> Opened | None:
        """By its id, or by a name that only one project has."""
        named = [id for id, project in self.projects.items() if project.name == wanted]
        id = named[0] if wanted not in self.projects and len(named) == 1 else wanted
        return Opened(id, self.projects[id]) if id in self.projects else None

    def require(self, wanted: str) -> Opened:
        if not (opened := self.find(wanted)):
            raise cltbase.CltbaseError("This project is no longer here, so nothing was changed. Choose another.")
        return opened

    def labels(self) -> dict[str, str]:
        """Projects that share a name are told apart by their files."""
        names = [project.name for project in self.projects.values()]
        labels = {
            id: f"{name} ({id}.toml)" if names.count(name) > 1 else name
            for id, name in zip(self.projects, names, strict=True)
        }
        return dict(sorted(labels.items(), key=lambda item: item[1]))


class Store(Protocol):
    """`edit` returns the project as it was and as it has become. `delete` returns what `restore` takes."""

    def listing(self) -> Listing: ...
    def create(self, project: cltbase.Project) -> str: ...
    def edit(
        self, id: str, shown: cltbase.Project, edited: cltbase.Project, overrule: bool = False
    ) -> tuple[cltbase.Project, cltbase.Project]: ...
    def delete(self, id: str) -> str: ...
    def restore(self, removal: str) -> None: ...


class _Folder:
    def listing(self) -> Listing:
        saved = projects.saved_projects()
        return Listing(
            {entry.id: entry.project for entry in saved if entry.project},
            [entry.problem for entry in saved if entry.problem],
        )

    def create(self, project: cltbase.Project) -> str:
        return projects.create_project(project)

    def edit(
        self, id: str, shown: cltbase.Project, edited: cltbase.Project, overrule: bool = False
    ) -> tuple[cltbase.Project, cltbase.Project]:
        return projects.edit_project(id, shown, edited, overrule=overrule)

    def delete(self, id: str) -> str:
        return projects.delete_project(id).id

    def restore(self, removal: str) -> None:
        cltbase.restore(removal)


class _Session:
    def __init__(self) -> None:
        self._kept: dict[str, cltbase.Project] = {}
        self._deleted: set[str] = set()

    def listing(self) -> Listing:
        return Listing({id: project for id, project in reversed(self._kept.items()) if id not in self._deleted})

    def create(self, project: cltbase.Project) -> str:
        id, name = new_id(), free_name(project.name, [other.name for other in self._kept.values()])
        self._kept[id] = with_ids(replace(project, name=name))
        return id

    def edit(
        self, id: str, shown: cltbase.Project, edited: cltbase.Project, overrule: bool = False
    ) -> tuple[cltbase.Project, cltbase.Project]:
        stored = self.listing().require(id).project
        self._kept[id] = merged(shown, edited, stored, overrule)
        return stored, self._kept[id]

    def delete(self, id: str) -> str:
        self._deleted.add(id)
        return id

    def restore(self, removal: str) -> None:
        self._deleted.discard(removal)


def store() -> Store:
    found: Store = _Folder() if writable() else st.session_state.setdefault("session_projects", _Session())
    return found


def open_project() -> tuple[Listing, Opened | None]:
    """All projects, and the one that the address names. An address without any is given the last saved."""
    listing = store().listing()
    if listing.projects:
        address.start("project", {"project": next(iter(listing.projects))})
    return listing, listing.find(address.get("project"))
