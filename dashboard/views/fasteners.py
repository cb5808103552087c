"""A fastener's least distances and its characteristic values, for all products."""

import streamlit as st

import cltbase
from cltbase.dashboard import address
from cltbase.dashboard.downloads import downloads
from cltbase.dashboard.forms import Form
from cltbase.dashboard.widgets import product_names, view

LABELS = {
    "a1": "a_1 spacing along",
    "a2": "a_2 spacing across",
    "a3t": "a_3,t loaded end",
    "a3c": "a_3,c unloaded end",
    "a4t": "a_4,t loaded edge",
    "a4c": "a_4,c unloaded edge",
    "embedment": "Embedment strength",
    "density": "Density ρ_k, laterally",
    "n_ef": "Effective number n_ef",
}


def show_distances(fastener: str, diameter: float, face: str, products: list[str]) -> None:
    with Form() as form:
        angle = form.number("angle", "Angle α to the grain", "degrees", (0, 360), "0", step=15)
        axial = form.switch("axial", "Loaded along its axis")
    rows = cltbase.spacing(fastener, diameter, angle=angle or 0, face=face, axial=axial, products=products)
    st.caption("Click a value for its source.")
    view("fasteners.table", "Least value, mm", rows.rename({"mm": "value"}).to_dicts(), product_names(), LABELS)
    view("fasteners.sketch", face)
    downloads(f"distances {fastener} {diameter:g}mm {face} face", lambda: {"distances": rows})


def show_capacities(fastener: str, diameter: float, face: str, products: list[str]) -> None:
    meaning = "To the grain: the force's angle for embedment, and the screw's own for withdrawal"
    with Form() as form:
        angle = form.number(
            "capacity_angle", "Angle of the force or screw", "degrees", (0, 360), step=15, hint=meaning, width=13
        )
        thread = form.number("penetration", "Thread in the panel", "mm", (0, 5000), "100", step=10)
        f_ax = form.number("f_ax", "The screw's f_ax,k", "N/mm²", (0, 1000), step=1, width=13)
        cover = form.number("cover", "Outer layer", "mm", (0, 1000), step=10)
        count = form.number("count", "Number in a row", "", (0, 1000), step=1)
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
    downloads(f"capacities {fastener} {diameter:g}mm {face} face", lambda: {"fastener": rows})


# In a link without `angles=apart`, the one `angle` is that of the view which the link opens.
if address.get("view") == "capacities" and not address.get("angles"):
    address.start("capacity_angle", {"capacity_angle": address.get("angle")})
address.start("angles", {"angles": "apart"})
with Form("Fasteners") as heading:
    shown = heading.segments("view", "View", {"distances": "Distances", "capacities": "Capacities"}, labelled=False)
    kind = heading.segments(
        "fastener", "Fastener", {name: name.capitalize() for name in ("screw", "nail", "dowel", "bolt")}
    )
    side = heading.segments("face", "Face of the panel", {"wide": "Wide", "narrow": "Narrow"})
    size = heading.number("diameter", "Diameter d", "mm", (0.1, 1000), "10", step=1)
    only = heading.several("products", "Products", product_names(), placeholder="All products")
assert size
(show_distances if shown == "distances" else show_capacities)(kind, size, side, only)
