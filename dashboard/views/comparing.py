"""Products side by side: properties, listed lay-ups, in-plane shear and charring."""

from itertools import groupby

import polars as pl
import streamlit as st

import cltbase
from cltbase.dashboard import address, charts
from cltbase.dashboard.widgets import downloads, issue_names, issues, plain, product_names, view
from cltbase.model.registry import EN_338, PROPERTIES, TOPICS
from cltbase.model.tables import Row

MOST_ROWS = 400
DECISIVE = "What decides a design"
DECISIVE_PROPERTIES = (
    "e_0_mean", "g_r_mean", "f_m_k", "f_r_k", "f_c_0_k", "f_c_90_k", "thickness", "width", "length",
    "resistance_to_fire", "reaction_to_fire", "lambda",
)  # fmt: skip
ORDER = [DECISIVE, *(TOPICS[name] for name in TOPICS if name != "boards"), TOPICS["boards"]]


def by_topic(cells: pl.DataFrame, decisive_first: bool) -> tuple[dict[str, list[list[Row]]], list[str]]:
    """Each topic's lines, and the labels of those for which no chosen product has a value."""
    topics: dict[str, list[list[Row]]] = {topic: [] for topic in ORDER}
    empty = []
    for _, group in groupby(cells.to_dicts(), lambda cell: (cell["property"], cell["action"])):
        line = list(group)
        if all(cell["status"] in ("not_assessed", "not_found") for cell in line):
            empty.append(line[0]["label"])
        else:
            topics[DECISIVE if decisive_first and decides(line[0]) else line[0]["topic"]].append(line)
    topics[DECISIVE].sort(key=lambda line: DECISIVE_PROPERTIES.index(line[0]["property"]))
    return {topic: lines for topic, lines in topics.items() if lines}, empty


def decides(cell: Row) -> bool:
    """Of a value that is declared for both actions, the one out of plane."""
    name = cell["property"]
    return name in DECISIVE_PROPERTIES and cell["action"] in (None, "perpendicular", PROPERTIES[name].action)


def show_properties(chosen: list[str]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        topic = address.choice(
            "topic", "Topic", ["all", *TOPICS], words=lambda name: TOPICS.get(name, "All topics"), width=260
        )
        strength_class = address.choice("class", "Boards of class", list(EN_338), "C24", width=140)
        differences = address.switch("differences", "Differences only")
    result = cltbase.compare(*chosen, strength_class=strength_class, differences_only=differences)
    cells = result.cells if topic == "all" else result.cells.filter(topic=TOPICS[topic])
    if cells.is_empty():
        st.info("Nothing differs here." if differences else "No such property was found in these documents.")
        return
    st.caption(
        "Click a value for its source. ★ best · † has a note · ∅ the document says that it is not assessed · ? "
        "no value was found"
    )
    documents, (topics, empty) = issues(), by_topic(cells, topic == "all")
    shown = [documents[name] for name in cells["document_id"].unique(maintain_order=True)]
    view("compare.matrix", shown, topics, [TOPICS["boards"]] if topic == "all" else [])
    if empty:
        st.caption(plain(f"Hidden, as not assessed or not found for every one of these: {'; '.join(empty)}."))
    downloads("comparison", lambda: {"comparison": result.table, "sources": result.cells})


def show_layups(chosen: list[str]) -> None:
    with st.container(horizontal=True):
        thickest = address.number("max_thickness", "Greatest thickness, mm", step=10.0, width=220)
        weakest = address.number("min_shear", "Least in-plane shear strength, N/mm²", step=0.1, width=280)
        layers = address.number("layers", "Number of layers", width=180)
    rows = cltbase.layups(
        products=chosen, max_thickness=thickest, min_shear=weakest, layers=int(layers) if layers else None
    )
    if rows.is_empty():
        st.info(
            "No listed lay-up matches. A product without a list gets its lay-ups on the Select page, or by an import."
        )
        return
    st.caption(
        f"{rows.height} lay-ups that an assessment lists or that were imported"
        + f"; the first {MOST_ROWS}" * (rows.height > MOST_ROWS)
    )
    view("compare.layups", rows.head(MOST_ROWS).to_dicts(), product_names())
    downloads("layups", lambda: {"layups": rows})


def show_shear(chosen: list[str]) -> None:
    rows = cltbase.shear_capacities(products=chosen)
    details = {"layup": "Lay-up", "working": "Working"}
    charts.lines(rows, ("thickness_mm", "Thickness, mm"), ("capacity_kn_m", "Characteristic capacity, kN/m"), details)
    st.caption(
        "Each point is the product's strongest lay-up of that thickness, by its own rule. The makers' shear strengths "
        "are not on one basis, so compare these capacities and not the strengths."
    )
    downloads("in-plane-shear", lambda: {"in-plane shear": rows})


def show_charring(chosen: list[str]) -> None:
    with st.container(horizontal=True):
        layup = address.text("layup", "Lay-up, mm", "40-20-40-20-40", width=260)
        element = address.segments("element", "Element", {"floor": "Floor or roof", "wall": "Wall"})
    rows = cltbase.char_depths(layup or "40-20-40-20-40", element, products=chosen)
    charts.lines(
        rows, ("minutes", "Time, min"), ("char_depth_mm", "Char depth, mm"), {"working": "Working"}, points=False
    )
    names = product_names()
    workings = (
        rows.unique("document_id", maintain_order=True).group_by("working", maintain_order=True).agg("product_id")
    )
    for working, products in workings.rows():
        st.caption(plain(f"{', '.join(names[product] for product in products)}: {working.rstrip('.')}."))
    downloads("char-depth", lambda: {"char depth": rows})


VIEWS = {
    "properties": ("Properties", show_properties),
    "layups": ("Lay-ups", show_layups),
    "shear": ("In-plane shear", show_shear),
    "charring": ("Char depth", show_charring),
}

with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
    st.subheader("Compare products", width="content", anchor=False)
    titles = {name: title for name, (title, _) in VIEWS.items()}
    shown = address.segments("view", "View", titles, label_visibility="collapsed")
selected = address.several(
    "documents",
    "Products",
    list(issues()),
    issue_names().__getitem__,
    placeholder=f"All {len(product_names())} products. Click to choose some, or an earlier issue",
    label_visibility="collapsed",
)
VIEWS[shown][1](selected)
