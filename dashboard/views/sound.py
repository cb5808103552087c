"""Tested build-ups by their sound insulation."""

import polars as pl
import streamlit as st

import cltbase
from cltbase.dashboard import address, charts, forms
from cltbase.dashboard.downloads import downloads
from cltbase.dashboard.forms import Form
from cltbase.dashboard.own_build_ups import ELEMENTS, own_build_ups
from cltbase.dashboard.widgets import issues, product_names, view

AXES = {
    "total_thickness_mm": "Total thickness, mm",
    "clt_thickness_mm": "CLT thickness, mm",
    "l_n_w": "Impact sound level Ln,w, dB",
}

with Form("Tested build-ups") as form:
    element = form.segments("element", "Element", {"all": "All"} | ELEMENTS)
    rw = form.number("rw", "Least R_w", "dB", (0, 200), step=1)
    rw_ctr = form.number("rw_ctr", "Least R_w + C_tr", "dB", (0, 200), step=1)
    lnw = form.number("lnw", "Greatest L_n,w", "dB", (0, 200), step=1)
    thickest = form.number("max_thickness", "Thickest CLT", "mm", (1, 2000), step=10)
found = cltbase.sound(None if element == "all" else element, rw=rw, rw_ctr=rw_ctr, lnw=lnw, max_thickness=thickest)
st.caption("Laboratory values without flanking. A product that is not listed has no tested build-up that matches.")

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
own_build_ups()

if found.is_empty():
    st.info("No tested build-up meets these targets. Clear or relax one of them.")
else:
    # A user's build-up that holds for several makers is shown once.
    same = ["example", "source"]
    shown = found.with_columns(makers=pl.len().over(same)).unique(same, keep="first", maintain_order=True)
    rows, names = shown.to_dicts(), product_names()
    chosen = next((row for row in rows if f"{row['product_id']} {row['example']}" == address.get("pick")), rows[0])
    with st.container(horizontal=True, gap="large"):
        with st.container(width=560):
            axis = forms.segments(
                "against",
                "R_w against",
                {"total_thickness_mm": "Thickness", "clt_thickness_mm": "CLT", "l_n_w": "Impact sound"},
            )
            if shown[axis].null_count() == shown.height:
                st.info("None of these build-ups has that value.")
            else:
                whose = pl.when(pl.col("origin") == "imported").then(pl.lit(charts.OWN)).otherwise("product_id")
                charts.scatter(
                    shown.with_columns(product_id=whose),
                    (axis, AXES[axis]),
                    ("r_w", "Sound reduction index Rw, dB"),
                    "example",
                    chosen["example"],
                )
                if undrawn := shown[axis].null_count():
                    st.caption(f"{undrawn} without this value are not drawn.")
        with st.container(width=600, key="picked"):
            view("sound.build_up", chosen, names[chosen["product_id"]])
    st.caption(
        f"{shown.height} build-ups, with sound values in dB. Click a name to draw it, or a value for its source."
    )
    view("sound.build_ups", rows, names, chosen, picks="pick")
    downloads(f"sound build-ups {element}", lambda: {"sound": found.drop("stack")})
