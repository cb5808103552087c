"""A building's elements, the makers that can supply them all, and the specification."""

from dataclasses import replace

import streamlit as st

import cltbase
from cltbase.dashboard import address, project_parts, project_store
from cltbase.dashboard.project_store import guarded
from cltbase.dashboard.widgets import plain, writable
from cltbase.db.storage.project_files import readable_stem


def start() -> None:
    name = project_store.free_name(project_store.FIRST_NAME, list(project_store.all_projects()))
    project_store.save(cltbase.Project(name))
    address.replace({})


def switch() -> None:
    project_store.choose(st.session_state["open_project"])
    address.replace({"project": st.session_state["open_project"]})


def load() -> None:
    """A file never takes the place of a saved project."""
    if upload := st.session_state["targets_file"]:
        loaded = cltbase.open_project((upload.name, upload.getvalue()))
        name = project_store.free_name(loaded.name, list(project_store.all_projects()))
        project_store.save(replace(loaded, name=name))
        address.replace({})


def rename() -> None:
    project_store.change(lambda project: replace(project, name=st.session_state["project_title"]))
    address.put("project", None)


def remove(name: str) -> None:
    project_store.remove(name)
    address.replace({})


def toolbar(project: cltbase.Project | None, names: list[str]) -> None:
    if project and len(names) > 1:
        st.session_state["open_project"] = project.name
        st.selectbox(
            "Open a project",
            sorted(names),
            key="open_project",
            on_change=switch,
            width=240,
            label_visibility="collapsed",
        )
    st.button("New project", icon=":material/add:", on_click=guarded(start))
    st.popover("Load", icon=":material/upload_file:").file_uploader(
        "A targets file", type="toml", key="targets_file", on_change=guarded(load)
    )
    if project:
        file = f"{readable_stem(project.name)}.toml"
        st.download_button("Targets file", project.toml(), file, icon=":material/download:", on_click="ignore")
        with st.popover("Rename or delete", icon=":material/edit:"):
            st.session_state["project_title"] = project.name
            st.text_input("Name of the project", key="project_title", on_change=guarded(rename))
            st.button(
                "Delete this project for good", icon=":material/delete:", on_click=guarded(lambda: remove(project.name))
            )


saved = list(project_store.all_projects())
if st.query_params.get("project") in saved:
    project_store.choose(st.query_params["project"])
opened = project_store.current()
st.subheader(plain(opened.name) if opened else "A project holds a building's elements", anchor=False)
with st.container(horizontal=True, vertical_alignment="center"):
    toolbar(opened, saved)
if not writable():
    st.info(
        "This dashboard is read-only, so your projects last until you reload. Download the targets file to keep one."
    )
for problem in project_store.unreadable():
    st.warning(plain(f"A saved project cannot be read. {problem}"))
project_store.show_refusal()

if opened and opened.elements:
    project_parts.elements(opened)
    st.page_link("views/selecting.py", label="Add another element from the Select page", icon=":material/add:")
    project_parts.makers(opened)
else:
    st.write(
        "Find a floor, a roof or a wall on the Select page, and click **Add to project**. This page then shows which "
        "makers can supply them all, and gives you the specification."
    )
    st.page_link("views/selecting.py", label="Go to Select", icon=":material/arrow_forward:")
