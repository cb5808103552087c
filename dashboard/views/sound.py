"""Tested build-ups by their sound insulation."""

import streamlit as st

import cltbase
from cltbase.dashboard import address, charts
from cltbase.dashboard.widgets import downloads, issues, product_names, view

AXES = {"total_thickness_mm": "Total thickness, mm", "l_n_w": "Impact sound level Ln,w, dB"}

st.subheader("Tested build-ups")
with st.container(horizontal=True, vertical_alignment="bottom"):
    element = address.segments("element", "Element", {"all": "All", "floor": "Floor", "roof": "Roof", "wall": "Wall"})
    rw = address.number("rw", "Least R$_w$, dB", width=150)
    rw_ctr = address.number("rw_ctr", "Least R$_w$ + C$_{tr}$, dB", width=150)
    lnw = address.number("lnw", "Greatest L$_{n,w}$, dB", width=150)
    thickest = address.number("max_thickness", "Thickest CLT, mm", step=10.0, width=150)
found = cltbase.sound(None if element == "all" else element, rw=rw, rw_ctr=rw_ctr, lnw=lnw, max_thickness=thickest)
st.caption("Laboratory values without flanking. A product that is not listed declares no tested build-up that matches.")

held_back = [
    row
    for row in cltbase.findings().to_dicts()
    if issues()[row["document_id"]]["latest"]
    and row["severity"] == "error"
    and "sound_examples" in (row["could_hold"] or "").split()
]
if held_back:
    with st.expander(
        f"Not searched: {len(held_back)} held-back row{'s' * (len(held_back) > 1)} that may hold more build-ups"
    ):
        view("sound.held_back", held_back, product_names())

if found.is_empty():
    st.info("No tested build-up meets these targets. Clear or relax one of them.")
else:
    rows, names = found.to_dicts(), product_names()
    chosen = next(
        (row for row in rows if f"{row['product_id']} {row['example']}" == st.query_params.get("pick")), rows[0]
    )
    with st.container(horizontal=True, gap="large"):
        with st.container(width=560):
            axis = address.segments(
                "against", "R$_w$ against", {"total_thickness_mm": "Thickness", "l_n_w": "Impact sound"}
            )
            if found[axis].null_count() == found.height:
                st.info("None of these build-ups has an impact sound value.")
            else:
                charts.scatter(
                    found, (axis, AXES[axis]), ("r_w", "Sound reduction index Rw, dB"), "example", chosen["example"]
                )
        with st.container(width=600, key="picked"):
            view("sound.build_up", chosen, names[chosen["product_id"]])
    st.caption(
        f"{found.height} build-ups, with sound values in dB. Click a name to draw it, or a value for its source."
    )
    view("sound.build_ups", rows, names, chosen, on_pick=lambda pick: address.put("pick", pick))
    downloads("sound", lambda: {"sound": found.drop("stack")})
