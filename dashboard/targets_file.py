"""The targets file of the Select page. Its elements are kept in the browser's session, and follow the inputs."""

from dataclasses import replace

import streamlit as st

import cltbase

from . import address
from .widgets import plain


def _project() -> dict[str, cltbase.Element]:
    project: dict[str, cltbase.Element] = st.session_state.setdefault("project", {})
    return project


def _open(element: cltbase.Element) -> None:
    chosen = f"{element.product or ''} {element.layup or ''}" if element.product or element.layup else None
    st.session_state.pop("targets_by_element", None)
    address.replace(
        {"element": element.targets.element, **element.targets.given(), "name": element.name, "pick": chosen}
    )


def _load() -> None:
    if not (upload := st.session_state["targets_file"]):
        return
    try:
        elements = cltbase.read_project((upload.name, upload.getvalue()))
    except cltbase.CltbaseError as error:
        st.session_state["project_error"] = str(error)
        return
    st.session_state["project"] = {element.name: element for element in elements}
    _open(elements[0])


def _add(current: cltbase.Element) -> None:
    name = st.session_state["new_name"].strip()
    if not name or name in _project():
        st.session_state["project_error"] = "Give the new element a name of its own."
        return
    _project()[name] = replace(current, name=name)
    address.put("name", name)


def targets_file(targets: cltbase.Targets) -> None:
    project, name = _project(), st.query_params.get("name", "")
    product, _, layup = st.query_params.get("pick", "").partition(" ")
    current = cltbase.Element(name or targets.element.capitalize(), targets, product or None, layup or None)
    if name in project:
        project[name] = current
        st.caption(plain(f"These inputs change the element “{name}” of the targets file."))
    section = st.expander("Load or save a targets file", key="group_file", on_change="rerun")
    if not section.open:
        return
    with section:
        st.file_uploader("Load a targets file", type="toml", key="targets_file", on_change=_load)
        if problem := st.session_state.pop("project_error", None):
            st.error(plain(problem))
        if project:
            st.session_state["project_element"] = name if name in project else None
            st.selectbox(
                "Element of the file", project, index=None, key="project_element",
                on_change=lambda: _open(project.get(st.session_state["project_element"], current)),
            )  # fmt: skip
        if name in project:
            st.button("Remove this element", on_click=project.__delitem__, args=(name,))
        with st.form("new_element", clear_on_submit=True, border=False):
            st.text_input("Name of a new element, with these inputs", key="new_name")
            st.form_submit_button("Add it to the file", on_click=_add, args=(current,))
        elements = list(project.values()) or [current]
        st.caption(plain(f"The file holds: {', '.join(e.name for e in elements)}. Save it before you reload the page."))
        text = cltbase.project_toml(elements)
        st.download_button("Save the targets file", text, "targets.toml", icon=":material/download:", on_click="ignore")
