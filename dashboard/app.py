"""The dashboard's entry: the navigation, and one place where a refused input becomes a message."""

from pathlib import Path

import streamlit as st

import cltbase
from cltbase.dashboard import address
from cltbase.dashboard.widgets import plain

_PAGES = {
    "selecting": "Select",
    "project": "Project",
    "comparing": "Compare",
    "sound": "Sound",
    "fasteners": "Fasteners",
    "clauses": "Clauses",
    "changes": "Changes",
    "documents": "Documents",
    "query": "Query",
}
# Drawn here, since Streamlit fetches a named icon from an outside host.
_PANEL = '<path d="M1 2h14v12H1z" fill="#dfc083"/><path d="M1 6h14v4H1z" fill="#2f6b58"/>'
_NAME = '<text x="19" y="12.5" font-family="sans-serif" font-size="12" font-weight="bold" fill="#3f8a70">cltbase</text>'
_ICON = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">{_PANEL}</svg>'
_LOGO = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 72 16" width="144" height="32">{_PANEL}{_NAME}</svg>'

pages = [st.Page(f"views/{name}.py", title=title, url_path=title.lower()) for name, title in _PAGES.items()]
page = st.navigation(pages, position="top")
st.set_page_config(page_title=f"{page.title} · cltbase", layout="wide", page_icon=_ICON)
st.logo(_LOGO)
st.html(Path(__file__).with_name("page.css"))
address.remember(page.title)
try:
    st.session_state["issues"] = {row["document_id"]: row for row in cltbase.products(all_issues=True).to_dicts()}
    if st.session_state["issues"] or page.title in ("Documents", "Query"):
        page.run()
    else:
        st.subheader("There is no assessment here yet")
        st.write("Upload the ETA or UKTA of a cross laminated timber product, and its facts appear on every page.")
        st.page_link("views/documents.py", label="Go to Documents", icon=":material/upload_file:")
except cltbase.CltbaseError as error:
    st.error(plain(error))
    st.button("Reset this page's inputs", on_click=address.replace, args=({},))
