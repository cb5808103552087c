"""Two issues side by side, and what the change does to a project."""

from itertools import pairwise

import streamlit as st

import cltbase
from cltbase.dashboard import forms, project_store
from cltbase.dashboard.downloads import downloads
from cltbase.dashboard.entered import review_of_changes
from cltbase.dashboard.forms import Form
from cltbase.dashboard.widgets import issue_names, issues, plain, view


def show_changes(old: str, new: str) -> None:
    listing, opened = project_store.open_project()
    with st.expander("What does it do to my project?"):
        if opened:
            forms.choice(
                "project", "Project", list(listing.labels()), opened.id, listing.labels().__getitem__, width=22
            )
        upload = st.file_uploader("A targets file; else the open project", type="toml")
    elements, origin = (opened.project.elements, f"the project {opened.project.name}") if opened else ((), "")
    if upload:
        elements, origin = tuple(cltbase.read_project((upload.name, upload.getvalue()))), upload.name

    result = cltbase.diff(old, new, elements=elements or None)
    if result.elements is not None and result.impact is not None:
        if result.breaks_design:
            st.error("An element no longer passes, or awaits review.")
        st.caption(plain(f"The impact on {origin}:"))
        view("issues.impact", result.elements.to_dicts(), result.impact.to_dicts())
    review_of_changes(new)
    st.markdown(f"**{plain(result.summary.capitalize())}. In the wording, {result.clause_summary}.**")
    if result.remarks:
        st.caption(plain(" ".join(result.remarks)))
    facts, clauses = st.tabs([f"Facts ({result.changes.height})", f"Clauses ({result.clauses.height})"])
    if result.changes.height:
        facts.caption(
            "The unfavourable come first. Click a value for its source. Unverifiable: the other file has a gap that "
            "could hold the fact."
        )
        with facts:
            view("issues.changes", result, result.changes.to_dicts())
    if result.clauses.height:
        clauses.caption("Those with changed numbers come first. Click a place for its page.")
        with clauses:
            view("issues.clauses", result, result.clauses.to_dicts())
    sheets = {
        "elements": result.elements,
        "changes": result.changes,
        "clauses": result.clauses.drop("edits", "leading_edits"),
        "impact": result.impact,
    }
    reports = {
        "Change report": ("html", lambda: cltbase.change_report(result, "html")),
        "Markdown": ("md", lambda: cltbase.change_report(result, "markdown")),
    }
    downloads(f"{old} to {new}", lambda: {name: rows for name, rows in sheets.items() if rows is not None}, reports)


documents = list(issues().values())
if len(documents) < 2:
    st.subheader("What changed?")
    st.info("There is only one document. Upload another issue, or another product, on the Documents page.")
else:
    successive = [pair for pair in pairwise(documents) if pair[0]["product_id"] == pair[1]["product_id"]]
    usual = max(successive, key=lambda pair: pair[1]["issued"], default=documents[:2])
    with Form("What changed?") as form:
        earlier = form.choice("old", "Old issue", issue_names(), usual[0]["document_id"])
        later = form.choice("new", "New issue, or a substitute", issue_names(), usual[1]["document_id"])
    show_changes(earlier, later)
