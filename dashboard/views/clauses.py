"""What the makers say on one topic, side by side."""

import streamlit as st

import cltbase
from cltbase.api.queries.clauses import page_gaps, unaccounted
from cltbase.api.terms import CLAUSE_TOPICS, excerpt
from cltbase.dashboard.downloads import downloads
from cltbase.dashboard.forms import Form
from cltbase.dashboard.widgets import issue_names, issues, plain, view

ALL = "all"
TOPICS = {ALL: "All topics"} | {name: name.capitalize().replace("Layup", "Lay-up") for name in CLAUSE_TOPICS}

with Form("What do the assessments say?") as form:
    topic = form.choice("topic", "Topic", TOPICS, width=14)
    search = form.text("search", "Search", placeholder="A phrase, or several that must all occur: end grain, screw")
    chosen = form.several("documents", "Documents", issue_names(), placeholder="Each product's latest issue")
documents = chosen or [name for name, row in issues().items() if row["latest"]]

found = cltbase.clauses(*documents, topic=None if topic == ALL else topic, search=search)
for remark in unaccounted(*documents):
    st.info(plain(remark))
rows = [
    row | {"excerpt": excerpt(row["text"], search, topic), "source": f"{row['document_id']}, {row['place']}"}
    for row in found.to_dicts()
]
st.caption(
    "Summaries are model-labelled: read the clause before you rely on one. Unread: it states values or rules that are "
    "in no fact. Of a bundled document the text is not held: upload your copy to read and search it."
)
columns = {name: [row for row in rows if row["document_id"] == name] for name in documents}
view("clauses.side_by_side", columns, issues(), page_gaps(*documents))
downloads(f"clauses {topic} {search}", lambda: {"clauses": found})
