"""Targets in; the makers ranked by their best lay-ups, with the working of the chosen one beside them."""

import streamlit as st

from cltbase.dashboard import address
from cltbase.dashboard.select_parts import show_layups, show_spans
from cltbase.dashboard.target_inputs import target_inputs
from cltbase.dashboard.widgets import product_names

ORIGINS = {"any": "Any origin", "assessment": "Listed", "imported": "Imported", "permitted": "Not listed: to confirm"}


def type_layup() -> None:
    """The working follows the typed lay-up, not one that was clicked before."""
    address.put("layup", st.session_state["input_layup"].strip())
    address.put("pick", None)


with st.sidebar:
    wanted = target_inputs()
with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
    st.subheader(f"Which panels suit this {wanted.element}?", width="content", anchor=False)
    views = {"layups": "Lay-ups", "spans": f"{'Height' if wanted.element == 'wall' else 'Span'} against thickness"}
    shown = address.segments("view", "View", views, label_visibility="collapsed")
with st.container(horizontal=True, key="filters"):
    hidden = {"label_visibility": "collapsed"}
    trade_names = product_names()
    only = address.several(
        "products", "Products", list(trade_names), trade_names.__getitem__, placeholder="All products", **hidden
    )
    source = address.choice("origin", "Origin", list(ORIGINS), words=ORIGINS.__getitem__, **hidden)
    if shown == "layups":
        st.session_state["input_layup"] = st.query_params.get("layup", "")
        st.text_input(
            "Check a lay-up against all makers",
            key="input_layup",
            on_change=type_layup,
            placeholder="Try a lay-up: 40-20-40",
            label_visibility="collapsed",
        )
if shown == "spans":
    show_spans(wanted, only, None if source == "any" else source)
else:
    show_layups(wanted, only, None if source == "any" else source, st.query_params.get("layup", ""))
