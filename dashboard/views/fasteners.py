"""A fastener's least distances and its characteristic values, for all products."""

import streamlit as st

import cltbase
from cltbase.dashboard import address
from cltbase.dashboard.widgets import downloads, product_names, view

LABELS = {
    "a1": "a_1 spacing along",
    "a2": "a_2 spacing across",
    "a3t": "a_3,t loaded end",
    "a3c": "a_3,c unloaded end",
    "a4t": "a_4,t loaded edge",
    "a4c": "a_4,c unloaded edge",
    "embedment": "Embedment strength",
    "n_ef": "Effective number n_ef",
}


def show_distances(fastener: str, diameter: float, face: str, products: list[str]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        angle = address.number("angle", "Angle α to the grain, °", 0.0, 15.0, width=170)
        axial = address.switch("axial", "Loaded along its axis")
    rows = cltbase.spacing(fastener, diameter, angle=angle or 0, face=face, axial=axial, products=products)
    st.caption("Click a value for its source.")
    view("fasteners.table", "Least value, mm", rows.rename({"mm": "value"}).to_dicts(), product_names(), LABELS)
    view("fasteners.sketch", face)
    downloads("distances", lambda: {"distances": rows})


def show_capacities(fastener: str, diameter: float, face: str, products: list[str]) -> None:
    meaning = "The force's angle for embedment, and the screw's own for withdrawal"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        angle = address.number("angle", "Angle α to the grain, °", step=15.0, width=190, help=meaning)
        thread = address.number("penetration", "Thread in the panel, mm", 100.0, 10.0, width=190)
        f_ax = address.number("f_ax", "The screw's f$_{ax,k}$, N/mm²", width=190)
        cover = address.number("cover", "Outer layer, mm", step=10.0, width=150)
        count = address.number("count", "Number in a row", width=150)
    rows = cltbase.fastener(
        fastener,
        diameter,
        face=face,
        angle=angle,
        penetration=thread,
        f_ax=f_ax,
        cover=cover,
        count=None if count is None else f"{count:g}",
        products=products,
    )
    st.caption("Click a value for its source. ⚑ must hold for the value to apply.")
    view("fasteners.table", "Characteristic value", rows.to_dicts(), product_names(), LABELS)
    downloads("fastener", lambda: {"fastener": rows})


with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
    st.subheader("Fasteners", width="content", anchor=False)
    views = {"distances": "Distances", "capacities": "Capacities"}
    shown = address.segments("view", "View", views, label_visibility="collapsed")
with st.container(horizontal=True, vertical_alignment="bottom"):
    kinds = {name: name.capitalize() for name in ("screw", "nail", "dowel", "bolt")}
    kind = address.segments("fastener", "Fastener", kinds)
    side = address.segments("face", "Face of the panel", {"wide": "Wide", "narrow": "Narrow"})
    size = address.number("diameter", "Diameter d, mm", 10.0, width=150)
    names = product_names()
    only = address.several("products", "Products", list(names), names.__getitem__, placeholder="All products")
(show_distances if shown == "distances" else show_capacities)(kind, 10 if size is None else size, side, only)
