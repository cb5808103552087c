"""The visitor's projects: in the data folder, or only in the browser's session where the dashboard is read-only."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count

import streamlit as st

import cltbase
from cltbase.api.design.projects import saved_projects

from .widgets import plain, writable

FIRST_NAME = "My building"


def _in_session() -> dict[str, cltbase.Project]:
    kept: dict[str, cltbase.Project] = st.session_state.setdefault("session_projects", {})
    return kept


def all_projects() -> dict[str, cltbase.Project]:
    """By name, the last saved first."""
    if not writable():
        return dict(reversed(_in_session().items()))
    return {entry.project.name: entry.project for entry in saved_projects() if entry.project}


def unreadable() -> list[str]:
    return [entry.problem for entry in saved_projects() if entry.problem] if writable() else []


def current() -> cltbase.Project | None:
    """The one that was last opened, or after a reload the last saved."""
    found = all_projects()
    return found.get(st.session_state.get("project_name", ""), next(iter(found.values()), None))


def choose(name: str) -> None:
    st.session_state["project_name"] = name


def save(project: cltbase.Project, renamed_from: str | None = None) -> None:
    if writable():
        cltbase.save_project(project, renamed_from=renamed_from)
    elif renamed_from not in (None, project.name) and project.name in _in_session():
        raise cltbase.CltbaseError(f"There is already a project “{project.name}”. Choose another name.")
    else:
        _in_session().pop(renamed_from or project.name, None)
        _in_session()[project.name] = project
    choose(project.name)


def remove(name: str) -> None:
    if writable():
        cltbase.remove_project(name)
    else:
        _in_session().pop(name, None)


def change(edit: Callable[[cltbase.Project], cltbase.Project]) -> None:
    """Edits the project as it is stored now, so that what another tab saved meanwhile is kept."""
    project = current() or cltbase.Project(FIRST_NAME)
    save(edit(project), renamed_from=project.name)


def with_element(project: cltbase.Project, name: str, element: cltbase.Element | None) -> cltbase.Project:
    """With `element` in the place of the one of that name, or without that one."""
    elements = [element if other.name == name else other for other in project.elements]
    return replace(project, elements=tuple(filter(None, elements)))


def free_name(wanted: str, taken: list[str]) -> str:
    return next(name for n in count(1) if (name := wanted if n == 1 else f"{wanted} {n}") not in taken)


def guarded(action: Callable[[], object], place: str = "project") -> Callable[[], None]:
    """For a widget's callback, which runs before the page: a refusal waits for `show_refusal` at its place."""

    def run() -> None:
        try:
            action()
        except cltbase.CltbaseError as error:
            st.session_state[f"{place}_refusal"] = str(error)

    return run


def show_refusal(place: str = "project") -> None:
    if refusal := st.session_state.pop(f"{place}_refusal", None):
        st.error(plain(refusal))
