"""Upload, review, correct and remove documents."""

import streamlit as st

import cltbase
from cltbase.dashboard import address, review
from cltbase.dashboard.widgets import issue_names, issues, plain, writable


def upload() -> None:
    batch = st.session_state.get("uploads", 0)
    with st.form(f"upload_{batch}"):
        files = st.file_uploader(
            "Assessments: PDFs, or their text conversions", ["pdf", "txt", "md"], accept_multiple_files=True
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            submitted = st.form_submit_button("Read the files", type="primary")
            replace = st.checkbox("Replace a stored file of the same number and date")
    if submitted and files:
        bar = st.progress(0, "Reading…")
        results = cltbase.ingest(
            *((file.name, file.getvalue()) for file in files),
            replace=replace,
            progress=lambda done, total, name: bar.progress(done / total, plain(f"Read {done} of {total}: {name}")),
        )
        st.session_state["ingested"] = results
        # The files stay in the form while one of them needs another try.
        st.session_state["uploads"] = batch + all(result.status != "refused" for result in results)
        address.put("document", next((result.document_id for result in reversed(results) if result.document_id), None))
        st.rerun()
    for result in st.session_state.get("ingested", []):
        report(result)


def report(result: cltbase.Ingested) -> None:
    if result.status == "refused":
        clash = (
            f"Its issue is already stored, from another file ({result.clashes_with}). "
            "To swap it in, tick “Replace” and read the files again."
        )
        st.error(plain(f"{result.file} was refused: {clash if result.clashes_with else result.message}"))
        return
    st.success(plain(" ".join([f"{result.file}: {result.status}, as {result.document_id}.", *result.details])))


st.subheader("Documents")
if writable():
    upload()
else:
    st.info("This dashboard is read-only. To upload and correct here, start it with --allow-writes.")
if notice := st.session_state.pop("notice", None):
    st.toast(plain(notice))

if documents := issues():
    document = documents[address.choice("document", "Document", list(documents), words=issue_names().__getitem__)]
    parts = [
        document["kind"],
        document["manufacturer"],
        document["body"],
        f"product id {document['product_id']}",
        document["validity"],
    ]
    st.caption(plain(" · ".join(filter(None, [*parts, None if document["latest"] else "superseded"]))))
    views = {name: title for name, (title, _, writes) in review.VIEWS.items() if writable() or not writes}
    review.VIEWS[address.segments("view", "View", views, label_visibility="collapsed")][1](document["document_id"])
