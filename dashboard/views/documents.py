"""Upload, review, correct and remove documents."""

from pathlib import Path

import streamlit as st

import cltbase
from cltbase.api.review.open_values import standings
from cltbase.api.terms import Row
from cltbase.dashboard import address, document_views, forms, removing
from cltbase.dashboard.entered import review_of_changes
from cltbase.dashboard.marked_page import STATES
from cltbase.dashboard.page_review import read_again
from cltbase.dashboard.saving import change, show_notice
from cltbase.dashboard.widgets import issue_names, issues, plain, product_names, view, writable


def upload() -> None:
    batch = st.session_state.get("uploads", 0)
    with st.form(f"upload_{batch}"):
        files = st.file_uploader(
            "Assessments: PDFs, or their text conversions", ["pdf", "txt", "md"], accept_multiple_files=True
        )
        product = st.selectbox(
            "Product",
            list(product_names()),
            None,
            placeholder="Product: as the file says, or choose or type an id",
            accept_new_options=True,
            label_visibility="collapsed",
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            submitted = st.form_submit_button("Read the files", type="primary")
            replace = st.checkbox("Replace a stored file of the same number and date")
    if submitted and files:
        bar = st.progress(0, "Reading…")
        results = cltbase.ingest(
            *((file.name, file.getvalue()) for file in files),
            product=product,
            replace=replace,
            progress=lambda done, total, name: bar.progress(done / total, plain(f"Read {done} of {total}: {name}")),
            ocr_progress=lambda page, pages, name: bar.progress(
                (page - 1) / pages, plain(f"OCR reads page {page} of {pages}: {name}")
            ),
        )
        st.session_state["ingested"] = results
        # The files stay in the form while one of them needs another try.
        st.session_state["uploads"] = batch + all(result.status != "refused" for result in results)
        open_document(next((result.document_id for result in reversed(results) if result.document_id), None))
        st.rerun()


def report(result: cltbase.Ingested) -> None:
    if result.status == "refused":
        clash = (
            f"Its issue is already stored, from another file ({result.clashes_with}). "
            "To swap it in, tick “Replace” and read the files again."
        )
        st.error(plain(f"{result.file} was refused: {clash if result.clashes_with else result.message}"))
        return
    st.success(plain(" ".join([f"{result.file}: {result.status}, as {result.document_id}.", *result.details])))
    for alert in result.alerts:
        st.error(plain(alert))


def open_document(document_id: str | None) -> None:
    """The view, the page and the value belong to the document that is left."""
    address.replace({"document": document_id})


def listing(documents: dict[str, Row], chosen: str) -> None:
    standing = standings()
    rows = [row | vars(standing[name]) for name, row in documents.items() if name in standing]
    view("documents.listing", rows, chosen, STATES, on_pick=open_document)
    unknown = [name for name, row in standing.items() if row.counts is None and row.has_file]
    if unknown and writable() and st.button("Read the stored files again"):
        change(lambda: read_again(*unknown), "They were read again.")


def one_document(document: Row) -> None:
    name = document["document_id"]
    parts = [document["kind"], document["manufacturer"], document["body"], f"product id {document['product_id']}"]
    parts += [document["validity"], None if document["latest"] else "superseded"]
    views = {key: title for key, (title, _, writes) in document_views.VIEWS.items() if writable() or not writes}
    if not standings()[name].has_file:
        # Without its file there is no page to review, so its findings come first.
        views["review"] = views.pop("review")
    with st.container(horizontal=True, vertical_alignment="center"):
        view("documents.title", issue_names()[name], " · ".join(filter(None, parts)))
        chosen = forms.segments("view", "View", views, labelled=False)
    with st.container():
        review_of_changes(name)
    document_views.VIEWS[chosen][1](name)


st.html(Path(__file__).parents[1] / "documents.css")
st.subheader("Documents")
documents = issues()
asked = address.get("document")
current = asked if asked in documents else next(iter(documents), None)
if asked and asked != current:
    st.warning(plain(f"Document: the link names {asked}, which is not here."))
top = st.container(key="listing")
listed, uploading = top.columns([3, 2], gap="medium") if current else (top, top)
with listed:
    if current:
        listing(documents, current)
    if writable():
        removing.removed_things()
with uploading:
    if writable():
        upload()
    else:
        st.info("This dashboard is read-only. To upload and correct here, start it with --allow-writes.")
with st.container():
    for result in st.session_state.get("ingested", []):
        if result.document_id in documents or result.status == "refused":
            report(result)
if current:
    one_document(documents[current])
show_notice()
