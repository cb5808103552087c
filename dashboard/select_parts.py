"""The two views of the Select page: the ranked makers beside one lay-up's working, and span against thickness."""

from dataclasses import replace

import polars as pl
import streamlit as st

import cltbase

from . import address, project_store, ranking
from .structure import show_structure
from .widgets import downloads, plain, product_names, view


def show_layups(targets: cltbase.Targets, products: list[str], origin: str | None, typed: str) -> None:
    names, selection = product_names(), None
    if typed:
        makers = ranking.ranked_for(typed, targets, products or list(names))
    else:
        selection = cltbase.select(targets, products=products, origin=origin, top=ranking.FETCHED)
        makers = ranking.ranked(selection)
    rows = [row for maker in makers for place in maker.places for row in place]
    result = _linked(targets) or (cltbase.check(targets, rows[0]["product_id"], rows[0]["layup"]) if rows else None)
    if not any(maker.status == "pass" for maker in makers):
        st.warning(
            f"{'This lay-up passes with no maker' if typed else 'No lay-up meets these targets'}. Each row says why."
        )

    def sheets() -> dict[str, pl.DataFrame]:
        found = {"lay-ups": selection.layups, "no result": selection.misses} if selection else {}
        if result and not selection:
            found = {"lay-ups": pl.DataFrame(rows or [result.summary], infer_schema_length=None)}
        return found | ({"checks": result.checks, "sources": result.values} if result else {})

    with st.container(key="results"):
        with st.container(key="ranking"):
            chosen = ranking.pick_of(result.summary) if result else None
            view("select.makers", makers, names, chosen, on_pick=lambda pick: address.put("pick", pick))
        if result:
            with st.container(border=True, key="picked"):
                view("select.heading", result, names[result.summary["product_id"]])
                _project_buttons(result)
                view("select.working", result)
                show_structure(result)
                view("select.basis", result)
                downloads("selection", sheets, lambda: cltbase.calculation_report(result))


def _linked(targets: cltbase.Targets) -> cltbase.CheckResult | None:
    """A lay-up that was chosen earlier stays on show, though it is no longer among the best."""
    product, _, layup = st.query_params.get("pick", "").partition(" ")
    try:
        return cltbase.check(targets, product, layup) if product and layup else None
    except cltbase.CltbaseError as error:
        st.warning(plain(f"The chosen lay-up, {product} {layup}, cannot be checked. {error}"))
        return None


def _project_buttons(result: cltbase.CheckResult) -> None:
    """Only a click changes the project: looking around does not."""
    project, name = project_store.current(), st.query_params.get("name")
    opened = next((element for element in project.elements if element.name == name), None) if project else None
    present = cltbase.Element("", result.targets, result.summary["product_id"], result.summary["layup"])

    def add(project: cltbase.Project) -> cltbase.Project:
        free = project_store.free_name(present.targets.element.capitalize(), [e.name for e in project.elements])
        st.session_state["project_notice"] = f"Added to {project.name}, as “{free}”."
        address.put("name", None)
        return replace(project, elements=(*project.elements, replace(present, name=free)))

    def update(project: cltbase.Project) -> cltbase.Project:
        assert opened
        st.session_state["project_notice"] = f"Saved “{opened.name}” in {project.name}."
        return project_store.with_element(project, opened.name, replace(present, name=opened.name, area=opened.area))

    with st.container(horizontal=True, vertical_alignment="center"):
        if opened:
            saving = project_store.guarded(lambda: project_store.change(update))
            st.button(plain(f"Save as “{opened.name}”"), type="primary", icon=":material/save:", on_click=saving)
        adding = project_store.guarded(lambda: project_store.change(add))
        st.button("Add to project", type="secondary" if opened else "primary", icon=":material/add:", on_click=adding)
        if project:
            count = len(project.elements)
            st.page_link("views/project.py", label=plain(f"{project.name}: {count} element{'s' * (count != 1)}"))
    notice = st.session_state.pop("project_notice", None)
    if notice and "project_refusal" not in st.session_state:
        st.toast(plain(notice))
    project_store.show_refusal()


def show_spans(targets: cltbase.Targets, products: list[str], origin: str | None) -> None:
    from . import charts

    spans = cltbase.span_table(targets, products=products, origin=origin)
    length = "height" if targets.element == "wall" else "span"
    if spans["longest_m"].null_count() == spans.height:
        st.warning(f"No lay-up meets these targets at any {length}. The Lay-ups view says why.")
        return
    details = {"layup": "Lay-up", "governing_check": "Governed by"}
    charts.lines(spans, ("thickness_mm", "Thickness, mm"), ("longest_m", f"Longest {length}, m"), details)
    st.caption(
        "Each point is the product's best lay-up of that thickness, under all other targets. The downloads "
        "hold every lay-up."
    )
    notes = spans.drop_nulls("longest_m").group_by("product_id", maintain_order=True).agg("conditions", "remarks")
    view("select.span_notes", notes.to_dicts(), product_names())
    downloads("spans", lambda: {"spans": spans})
