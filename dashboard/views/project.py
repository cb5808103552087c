"""A building's elements, the makers that can supply them all, and the specification."""

import streamlit as st

from cltbase.api.terms import readable_stem
from cltbase.dashboard import address, project_parts, project_store, removing
from cltbase.dashboard.forms import Field
from cltbase.dashboard.requests import offer_file
from cltbase.dashboard.widgets import plain, view, writable

listing, opened = project_store.open_project()
choices = ({} if opened else {address.get("project"): "Open a project"}) | listing.labels()
chooser = Field(
    "choice",
    "project",
    "Open a project",
    opened.id if opened else address.get("project"),
    choices,
    width=16,
    labelled=False,
)
title = opened and Field("text", "name", "Name of the project", opened.project.name)
view("project.toolbar", opened, chooser if len(choices) > 1 else None, title)
if opened:
    offer_file("targets", f"{readable_stem(opened.project.name)}.toml", opened.project.toml)
with st.container():
    if not writable():
        st.info(
            "This dashboard is read-only, so your projects last until you reload. "
            "Download the targets file to keep one."
        )
    for problem in listing.problems:
        st.warning(plain(f"A saved project cannot be read. {problem}"))
    if not opened and address.get("project") not in ("", project_store.NEW):
        st.warning("The project of this address is not here. It may have been deleted: open another, or restore it.")
    if not opened and writable():
        removing.removed_things()

if opened and opened.project.elements:
    project_parts.elements(opened)
    project_parts.makers(opened)
else:
    st.write(
        "Find a floor, a roof or a wall on the Select page, and click **Add to project**. This page then shows which "
        "makers can supply them all, and gives you the specification."
    )
    view("forms.link", "Go to Select", address.link(address.SELECT))
