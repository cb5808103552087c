"""A document's entered facts, what was carried over to it, and the review of what has changed."""

from functools import partial

import streamlit as st

import cltbase
from cltbase.api.terms import Row

from .saving import change
from .widgets import plain, view, writable

_ANSWERS = {"new": "Take the new value", "keep": "It still holds", "drop": "It no longer holds"}
_DONE = {"new": "The new value is taken.", "keep": "It is carried over.", "drop": "It is not carried over."}


def review_of_changes(document: str) -> None:
    """Shown wherever the document is, since results that need these facts are not assessed until then."""
    rows = cltbase.entries(document)
    waiting, unchanged = rows.filter(state="needs_review").to_dicts(), rows.filter(state="unchanged").height
    if unchanged:
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            st.write(f"Entries and corrections of an earlier issue that hold here unchanged: {unchanged}.")
            if writable() and st.button("Carry them over", type="primary"):
                change(partial(cltbase.carry_over, document), "They are carried over.")
    if waiting:
        with st.expander(f"Changed in this issue, and awaiting review: {len(waiting)}", expanded=len(waiting) <= 3):
            st.caption("A result that needs one of these is not assessed until you have decided.")
            for row in waiting:
                _question(document, row)


def _question(document: str, row: Row) -> None:
    with st.container(border=True):
        was = "dropped" if row["kind"] == "drop" else f"{row['value']} {row['unit'] or ''}".strip()
        st.markdown(f"**{plain(row['label'])}**: {plain(was)}")
        st.caption(plain(row["reason"]))
        for side, column in zip(("old", "new"), st.columns(2), strict=True):
            column.markdown(f"**{side.capitalize()}:** {plain(row[f'{side}_text'] or 'not found')}")
        if row["new_value"]:
            st.markdown(f"**New value:** {plain(row['new_value'])}")
        with st.container(horizontal=True):
            for answer in row["answers"] if writable() else ():
                # The key names the fact, so a second click cannot answer the question that takes this one's place.
                key = f"{answer} {document} {row['table']} {row['key']}"
                if st.button(_ANSWERS[answer], key=key, type="primary" if answer == "new" else "secondary"):
                    change(partial(cltbase.carry_over, document, row["key"], answer=answer), _DONE[answer])


def entered_view(document: str) -> None:
    rows = cltbase.entries(document)
    st.caption(
        "A rule that stands in one maker's sentence is entered as data, with its place and its value as printed. "
        "The bundled entries are model-labelled. Add your own with `cltbase enter`."
    )
    if writable() and rows["carried"].any() and st.button("Undo the carry-over", icon=":material/undo:"):
        change(partial(cltbase.undo_carry_over, document), "What was carried over is taken back.")
    if rows.is_empty():
        st.write("Nothing is entered for this document.")
    else:
        view("documents.entries", rows.sort("state", descending=True, maintain_order=True).to_dicts())
