"""A document's entered facts, and those of earlier issues that it could take over."""

from functools import partial

import streamlit as st

import cltbase

from .saving import change, saved
from .widgets import view, writable


def carry_offer(document: str) -> None:
    """Shown with every view of the document, since designs go without these facts until they are carried over."""
    states = cltbase.entries(document)["state"].to_list()
    unchanged, changed = states.count("unchanged"), states.count("needs_review")
    if not unchanged:
        return
    with st.container(horizontal=True, vertical_alignment="center", border=True):
        more = f" {changed} more need review: see Entered." if changed else ""
        st.write(f"Facts entered for an earlier issue whose clauses are unchanged here: {unchanged}.{more}")
        if writable() and st.button("Carry them over", type="primary"):
            change(partial(cltbase.carry_over, document), "They are carried over.")


def entered_view(document: str) -> None:
    rows = cltbase.entries(document)
    st.caption(
        "A rule that stands in one maker's sentence is entered as data, with its place and its value as printed. "
        "The bundled entries are model-labelled. Add your own with `cltbase enter`."
    )
    if rows.is_empty():
        st.write("Nothing is entered for this document.")
        return
    view("documents.entries", rows.sort("state", descending=True, maintain_order=True).to_dicts())
    if not writable():
        return
    doubtful = dict(rows.filter(state="needs_review").select("key", "label").rows())
    if doubtful:
        with st.form(f"carry_{saved()}"):
            keys = st.multiselect(
                "I have compared these with this issue, and they still hold", doubtful, None, doubtful.__getitem__
            )
            if st.form_submit_button("Carry them over") and keys:
                change(partial(cltbase.carry_over, document, keys), "They are carried over.")
