"""Products side by side: properties, listed lay-ups, in-plane shear and charring."""

from itertools import groupby

import polars as pl
import streamlit as st

import cltbase
from cltbase.api.terms import PROPERTIES, STRENGTH_CLASSES, USUAL_LAYUPS, Row
from cltbase.api.terms import PROPERTY_TOPICS as TOPICS
from cltbase.dashboard import charts
from cltbase.dashboard.downloads import downloads
from cltbase.dashboard.forms import Form
from cltbase.dashboard.widgets import issue_names, issues, plain, product_names, series_names, view

MOST_ROWS = 400
DECISIVE = "What decides a design"
DECISIVE_PROPERTIES = (
    "e_0_mean", "g_r_mean", "f_m_k", "f_r_k", "f_c_0_k", "f_c_90_k", "thickness", "width", "length",
    "charring_rate_floor", "charring_rate_wall", "reaction_to_fire", "lambda",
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
    return name in DECISIVE_PROPERTIES and (
        cell["action"] in (None, "perpendicular") or cell["action"] == PROPERTIES[name].action
    )


def as_sheet(topics: dict[str, list[list[Row]]], hidden: str | None) -> pl.DataFrame:
    """The table on the screen, with what a click on each value shows."""
    names, rows = issue_names(), []
    for topic, lines in topics.items():
        for line in lines:
            row = {"Topic": topic, "Property": line[0]["label"], "Symbol": line[0]["symbol"], "Unit": line[0]["unit"]}
            row |= {names[cell["document_id"]]: cell["value"] for cell in line}
            row |= {"Best": "; ".join(names[cell["document_id"]] for cell in line if cell["best"]) or None}
            row |= {f"Note, {names[cell['document_id']]}": _note(cell) for cell in line}
            rows.append(row | {f"Source, {names[cell['document_id']]}": cell["source"] for cell in line})
    if hidden:
        rows.append({"Topic": "Remark", "Property": hidden})
    return pl.DataFrame(rows, schema=dict.fromkeys(rows[0], pl.String))


def _note(cell: Row) -> str | None:
    unread = cell["unread_clause"] and f"Unread: {cell['unread_clause']}."
    return " ".join(filter(None, (cell["note"], unread, cell["missing_pages"]))) or None


def _of(chosen: list[str]) -> str:
    """For a file's name."""
    return " ".join(issues()[name]["product_id"] for name in chosen) or "all products"


def show_properties(chosen: list[str]) -> None:
    with Form() as form:
        topic = form.choice("topic", "Topic", {"all": "All topics"} | TOPICS, width=17)
        strength_class = form.choice(
            "class", "Boards of class", {name: name for name in STRENGTH_CLASSES}, "C24", width=9
        )
        differences = form.switch("differences", "Differences only")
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
    hidden = f"Hidden, as not assessed or not found for every one of these: {'; '.join(empty)}." if empty else None
    if hidden:
        st.caption(plain(hidden))
    downloads(
        f"comparison {strength_class} {_of(chosen)}", lambda: {"comparison": as_sheet(topics, hidden), "sources": cells}
    )


def show_layups(chosen: list[str]) -> None:
    with Form() as form:
        thickest = form.number("max_thickness", "Greatest thickness", "mm", (1, 2000), step=10, width=14)
        weakest = form.number("min_shear", "Least in-plane shear strength", "N/mm²", (0, 100), step=0.1, width=18)
        layers = form.number("layers", "Number of layers", "", (1, 99), step=1)
    if layers and not layers.is_integer():
        raise cltbase.CltbaseError(f"Number of layers must be a whole number, not {layers:g}.")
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
    view("compare.layups", rows.head(MOST_ROWS).to_dicts(), series_names(rows))
    downloads(f"lay-ups {_of(chosen)}", lambda: {"layups": rows})


def show_shear(chosen: list[str]) -> None:
    rows = cltbase.shear_capacities(products=chosen)
    details = {"layup": "Lay-up", "working": "Working"}
    charts.lines(rows, ("thickness_mm", "Thickness, mm"), ("capacity_kn_m", "Characteristic capacity, kN/m"), details)
    drawn, names = charts.highest(rows, "thickness_mm", "capacity_kn_m"), series_names(rows)
    unlisted = drawn.filter(origin="permitted")["Product"].unique(maintain_order=True)
    remarks = ["Each point is the strongest listed or imported lay-up of that thickness, by the product's own rule."]
    if len(unlisted):
        remarks.append(f"Without a list ({'; '.join(unlisted)}), only {USUAL_LAYUPS} are tried.")
    remarks.append("A lay-up of more and thinner layers can be much stronger: try one on Select.")
    remarks.append("The makers' shear strengths are not on one basis, so compare these capacities instead.")
    if absent := [name for name in names.values() if name not in drawn["Product"]]:
        remarks.append(f"No capacity is known of {'; '.join(absent)}.")
    st.caption(plain(" ".join(remarks)))
    downloads(
        f"in-plane shear {_of(chosen)}",
        lambda: {"in-plane shear": drawn, "all lay-ups": rows, "remarks": pl.DataFrame({"remark": remarks})},
    )


def show_charring(chosen: list[str]) -> None:
    with Form() as form:
        layup = form.text("layup", "Lay-up, mm", "40-20-40-20-40", width=17)
        element = form.segments("element", "Element", {"floor": "Floor or roof", "wall": "Wall"})
        general = form.switch("general_fire", "Assume a rate where there is none")
    rows = cltbase.char_depths(layup or "40-20-40-20-40", element, general_fire=general, products=chosen)
    details = {"fire_basis": "Basis", "working": "Working"}
    charts.lines(rows, ("minutes", "Time, min"), ("char_depth_mm", "Char depth, mm"), details, points=False)
    names = series_names(rows)
    workings = (
        rows.unique("document_id", maintain_order=True).group_by(*details, maintain_order=True).agg("document_id")
    )
    for basis, working, documents in workings.rows():
        whose = "; ".join(names[document] for document in documents) + (f" ({basis})" if basis else "")
        st.caption(plain(f"{whose}: {working.rstrip('.')}."))
    downloads(f"char depth {element} {layup}", lambda: {"char depth": rows})


VIEWS = {
    "properties": ("Properties", show_properties),
    "layups": ("Lay-ups", show_layups),
    "shear": ("In-plane shear", show_shear),
    "charring": ("Char depth", show_charring),
}

with Form("Compare products") as heading:
    shown = heading.segments("view", "View", {name: title for name, (title, _) in VIEWS.items()}, labelled=False)
    everyone = f"All {len(product_names())} products. Click to choose some, or an earlier issue"
    selected = heading.several("documents", "Products", issue_names(), placeholder=everyone, labelled=False)
VIEWS[shown][1](selected)
