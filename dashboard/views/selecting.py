"""Targets in; the makers ranked by their best lay-ups, with the working of the chosen one beside them."""

import streamlit as st

from cltbase.dashboard import address, project_store
from cltbase.dashboard.forms import Form
from cltbase.dashboard.kinds import KINDS
from cltbase.dashboard.ranking import ORIGINS
from cltbase.dashboard.select_parts import show_layups, show_spans
from cltbase.dashboard.target_inputs import target_inputs
from cltbase.dashboard.widgets import product_names

usual = {name: text for name, text in KINDS["floor"].usual.items() if name != "span" or not address.get("spans")}
address.start("element", {"element": "floor"} | usual)
listing, opened = project_store.open_project()
with st.sidebar:
    wanted = target_inputs(opened.project if opened else None)
with Form(f"Which panels suit this {wanted.element}?") as form:
    views = {"layups": "Lay-ups", "spans": f"{KINDS[wanted.element].length.capitalize()} against thickness"}
    shown = form.segments("view", "View", views, labelled=False)
    only = form.several("products", "Products", product_names(), placeholder="All products", labelled=False)
    origin = form.choice("origin", "Origin", ORIGINS, labelled=False)
    if shown == "layups":
        form.text("layup", "Check a lay-up against all makers", placeholder="Try a lay-up: 40-20-40", labelled=False)
if shown == "spans":
    show_spans(wanted, only, None if origin == "any" else origin)
else:
    show_layups(wanted, listing, opened)
