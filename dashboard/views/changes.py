"""Two issues side by side, and what the change does to a project."""

from itertools import pairwise

import streamlit as st

import cltbase
from cltbase.dashboard import address, project_store
from cltbase.dashboard.widgets import downloads, issue_names, issues, plain, view

st.subheader("What changed?")
documents = list(issues().values())
successive = [pair for pair in pairwise(documents) if pair[0]["product_id"] == pair[1]["product_id"]]
if len(documents) < 2:
    st.info("There is only one document. Upload another issue, or another product, on the Documents page.")
    st.stop()

usual = max(successive, key=lambda pair: pair[1]["issued"], default=documents[:2])
left, right = st.columns(2)
with left:
    old = address.choice("old", "Old issue", list(issues()), usual[0]["document_id"], issue_names().__getitem__)
with right:
    new = address.choice(
        "new", "New issue, or a substitute", list(issues()), usual[1]["document_id"], issue_names().__getitem__
    )
with st.expander("What does it do to my project?"):
    upload = st.file_uploader("A targets file; else the open project", type="toml")
project = project_store.current()
elements, origin = (project.elements, f"the project {project.name}") if project else ((), "")
if upload:
    elements, origin = tuple(cltbase.read_project((upload.name, upload.getvalue()))), upload.name

result = cltbase.diff(old, new, elements=elements or None)
st.markdown(f"**{plain(result.summary.capitalize())}. In the wording, {result.clause_summary}.**")
if result.remarks:
    st.caption(plain(" ".join(result.remarks)))
if result.impact is not None:
    if result.breaks_design:
        st.error("A check that passed under the old issue no longer does.")
    st.caption(plain(f"The impact on {origin}:"))
    view("issues.impact", result.impact.to_dicts())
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
with st.container(horizontal=True):
    for label, format, name in (("Change report", "html", "changes.html"), ("Markdown", "markdown", "changes.md")):
        st.download_button(
            label, cltbase.change_report(result, format), name, icon=":material/print:", on_click="ignore"
        )
    sheets = {
        "changes": result.changes,
        "clauses": result.clauses.drop("edits", "leading_edits"),
        "impact": result.impact,
    }
    downloads("changes", lambda: {name: rows for name, rows in sheets.items() if rows is not None})
