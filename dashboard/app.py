"""The dashboard's entry: it answers the browser's request, and draws the page of the address."""

from pathlib import Path
from runpy import run_path

import streamlit as st

import cltbase
from cltbase.dashboard import actions, address, requests
from cltbase.dashboard.widgets import issues, plain, read_facts, view

# Drawn here, since Streamlit fetches a named icon from an outside host.
_PANEL = '<path d="M1 2h14v12H1z" fill="#dfc083"/><path d="M1 6h14v4H1z" fill="#2f6b58"/>'
_NAME = '<text x="19" y="12.5" font-family="sans-serif" font-size="12" font-weight="bold" fill="#3f8a70">cltbase</text>'
_ICON = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">{_PANEL}</svg>'
_LOGO = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 72 16" width="144" height="32">{_PANEL}{_NAME}</svg>'


def draw(path: str) -> None:
    """A refused input becomes a message."""
    try:
        read_facts()
        if not issues() and path not in (address.DOCUMENTS, "query"):
            st.subheader("There is no assessment here yet")
            st.write("Upload the ETA or UKTA of a cross laminated timber product, and its facts appear on every page.")
            view("forms.link", "Go to Documents", address.link(address.DOCUMENTS))
        elif path == page.url_path:
            page.run()
        else:
            run_path(str(Path(__file__).with_name("views") / f"{address.PAGES[path][1]}.py"))
    except cltbase.CltbaseError as error:
        st.error(plain(error))
        emptied = dict.fromkeys(address.current().keys() - {"project"}, "")
        view("forms.presets", {"Reset this page's inputs": emptied}, key="reset")


pages = [st.Page(f"views/{file}.py", title=title, url_path=title.lower()) for title, file in address.PAGES.values()]
page = st.navigation(pages, position="top")
st.set_page_config(page_title=f"{page.title} · cltbase", layout="wide", page_icon=_ICON)
st.logo(_LOGO)
st.html(Path(__file__).with_name("page.css"))
replies = st.container(key="replies")
request = requests.waiting()
reply = actions.act(request) if request and request.action != requests.DOWNLOAD else None
# While requests wait, the screen goes through their pages in order. So a file is that of the page at the click.
path, inputs = (request.page, request.address) if request else (page.url_path, st.query_params.to_dict())
address.begin(path, inputs)
draw(path)
with replies:
    requests.answer(request, reply)
