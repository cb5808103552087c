"""The two views of the Select page: the ranked makers beside one lay-up's working, and span against thickness."""

import polars as pl
import streamlit as st

import cltbase
from cltbase.api.terms import PLATE_TERMS, Row

from . import address, ranking
from .downloads import downloads, offer_files
from .forms import Field
from .kinds import KINDS
from .project_store import NEW, Listing, Opened
from .widgets import plain, plate_matrix, product_names, view


def show_layups(targets: cltbase.Targets, listing: Listing, opened: Opened | None) -> None:
    names, found = product_names(), ranking.shortlist(targets, address.current())
    with st.container(key="warnings"):
        for warning in [*found.warnings, *_what_has_gone(opened)]:
            st.warning(plain(warning))
    with st.container(key="results"):
        with st.container(key="ranking"):
            chosen = ranking.pick_of(found.result.summary) if found.result else None
            view("select.makers", found.makers, names, chosen, picks="pick")
        if result := found.result:
            panel = result.summary
            matrix = plate_matrix(panel["layup"], panel["document_id"], targets.strength_class)
            report = {"Calculation report": ("html", lambda: cltbase.calculation_report(result))}
            files = offer_files(f"{_about(targets)} {chosen}", lambda: _sheets(found, result), report)
            with st.container(border=True, key="picked"):
                saving = _saving(listing, opened)
                view("select.picked", result, names[panel["product_id"]], saving, matrix, PLATE_TERMS, files)


def _about(targets: cltbase.Targets) -> str:
    """Such as "floor 4.5 m", for a file's name."""
    length = targets.as_text("spans") or targets.as_text(KINDS[targets.element].length)
    return f"{targets.element} {length}m {targets.fire or ''}"


def _sheets(found: ranking.Shortlist, result: cltbase.CheckResult) -> dict[str, pl.DataFrame]:
    if found.selection:
        sheets = {"lay-ups": found.selection.layups, "no result": found.selection.misses}
    else:
        sheets = {"lay-ups": pl.DataFrame(ranking.rows_of(found.makers), infer_schema_length=None)}
    return sheets | {"checks": result.checks, "sources": result.values}


def _what_has_gone(opened: Opened | None) -> list[str]:
    if not opened and address.get("project") not in ("", NEW):
        return ["The project of this address is not here. Your inputs are kept: choose a project to add them to."]
    if opened and address.get("item") and not opened.element(address.get("item")):
        return [f"The element that you opened is no longer in {opened.project.name}. You can add it again."]
    return []


def _saving(listing: Listing, opened: Opened | None) -> Row:
    """Only a click changes a project: looking around does not."""
    chosen = opened.id if opened else address.get("project") or NEW
    choices = listing.labels() | {NEW: "A new project"}
    choices.setdefault(chosen, "Choose a project")
    chooser = Field("choice", "project", "Project", chosen, choices, labelled=False, width=11)
    return {
        "edited": opened and opened.element(address.get("item")),
        "chooser": chooser if len(choices) > 1 else None,
        "project": opened and opened.project,
        "link": address.link(address.PROJECT),
    }


def show_spans(targets: cltbase.Targets, products: list[str], origin: str | None) -> None:
    from . import charts

    spans = cltbase.span_table(targets, products=products, origin=origin)
    length = KINDS[targets.element].length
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
    downloads(f"{targets.element} {length} table", lambda: {"spans": spans})
