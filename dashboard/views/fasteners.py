"""The least distances of a fastener, for all products."""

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
}

st.subheader("Fastener distances")
with st.container(horizontal=True, vertical_alignment="bottom"):
    fastener = address.segments(
        "fastener", "Fastener", {name: name.capitalize() for name in ("screw", "nail", "dowel", "bolt")}
    )
    face = address.segments("face", "Face of the panel", {"wide": "Wide", "narrow": "Narrow"})
    diameter = address.number("diameter", "Diameter d, mm", 10.0, width=150)
    angle = address.number("angle", "Angle α to the grain, °", 0.0, 15.0, width=170)
rows = cltbase.spacing(fastener, 10 if diameter is None else diameter, angle=angle or 0, face=face)
view("fasteners.distances", rows.to_dicts(), product_names(), LABELS)
st.caption(
    "Click a value for its source. Where none was found, the assessment may refer to EN 1995-1-1 or to the "
    "fastener's own."
)
view("fasteners.sketch", face)
downloads("distances", lambda: {"distances": rows})
