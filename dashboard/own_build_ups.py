"""The user's own sound build-ups on the Sound page: from a list, which is shown before it is stored, or from a form."""

from functools import partial

import streamlit as st

import cltbase
from cltbase.api.documents.build_ups import add_build_up, build_up_files

from .saving import change, saved, show_notice
from .widgets import plain, product_names, view, writable

ELEMENTS = {"floor": "Floor", "roof": "Roof", "wall": "Wall"}
# The form's fields by their meanings in a list, each with its label and its width.
_FIELDS = {
    "name": ("Name", 220), "thickness": ("CLT thickness, mm", 140), "rw": ("Rw, dB", 80), "c": ("C, dB", 80),
    "ctr": ("Ctr, dB", 80), "lnw": ("Ln,w, dB", 80), "weight": ("Added weight, kg/m²", 150),
    "layers": ("Layers", 420), "source": ("Source, such as a test report", 420),
}  # fmt: skip


def own_build_ups() -> None:
    if not writable():
        return
    show_notice()
    with st.expander("Add your own build-ups, from other test reports"):
        makers = {"": "All makers"} | product_names()
        product = st.selectbox("They hold for", makers, format_func=makers.__getitem__, width=320) or None
        from_list, from_form = st.tabs(["From a list", "One build-up"])
        with from_list:
            _list(product)
        with from_form:
            _form(product)
        view("sound.lists", build_up_files(), product_names())


def _list(product: str | None) -> None:
    upload = st.file_uploader(
        "CSV or Excel, with the headings name, element, CLT thickness, Rw, C, Ctr, Ln,w, added weight and source",
        ["csv", "tsv", "txt", "xlsx", "xls"],
        key=f"build_ups_{saved()}",
    )
    if not upload:
        st.session_state.pop("build_ups_read", None)
        return
    importing = partial(cltbase.import_build_ups, (upload.name, upload.getvalue()), product)
    # Every click runs the page again, and must not read the file again.
    key, result = st.session_state.get("build_ups_read", (None, None))
    if key != (upload.file_id, product):
        try:
            result = importing(dry_run=True)
        except cltbase.CltbaseError as error:
            st.error(plain(error))
            return
        st.session_state["build_ups_read"] = (upload.file_id, product), result
    view("sound.as_read", result)
    if st.button(f"Import {len(result.build_ups)} build-ups", type="primary"):
        change(importing, f"Imported {len(result.build_ups)} build-ups.")


def _form(product: str | None) -> None:
    with st.form(f"build_up_{saved()}", border=False):
        with st.container(horizontal=True):
            values = {"element": st.selectbox("Kind of element", ELEMENTS, format_func=ELEMENTS.__getitem__, width=130)}
            values |= {meaning: st.text_input(label, width=width) for meaning, (label, width) in _FIELDS.items()}
        if st.form_submit_button("Add the build-up", type="primary"):
            change(partial(add_build_up, values, product), "Added the build-up.")
