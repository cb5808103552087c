"""What the makers say on one topic, side by side."""

import streamlit as st

import cltbase
from cltbase.api.queries.clauses import unaccounted
from cltbase.dashboard import address
from cltbase.dashboard.widgets import downloads, issue_names, issues, plain, view
from cltbase.db.clause_search import excerpt
from cltbase.model.clauses import TOPICS

ALL = "all"

st.subheader("What do the assessments say?")
left, middle, right = st.columns([1, 2, 2])
with middle:
    search = address.text("search", "Search", placeholder="Words or numbers, such as end grain")
with left:
    names = {ALL: "All topics", "layup": "Lay-up"}
    topic = address.choice("topic", "Topic", [ALL, *TOPICS], None, lambda name: names.get(name, name.capitalize()))
with right:
    chosen = address.several(
        "documents", "Documents", list(issues()), issue_names().__getitem__, placeholder="Each product's latest issue"
    )
documents = chosen or [name for name, row in issues().items() if row["latest"]]

found = cltbase.clauses(*documents, topic=None if topic == ALL else topic, search=search)
for remark in unaccounted(*documents):
    st.info(plain(remark))
rows = [
    row
    | {
        "excerpt": excerpt(row["text"], row["numbers"], search, topic),
        "source": f"{row['document_id']}, {row['place']}",
    }
    for row in found.to_dicts()
]
st.caption(
    "Click a heading for its page. Unread: the clause states values or rules that are in no fact, so read it yourself. "
    "Of a bundled document, only headings, topics and numbers are held: upload your copy to read and search its text."
)
view(
    "clauses.side_by_side", {name: [row for row in rows if row["document_id"] == name] for name in documents}, issues()
)
downloads("clauses", lambda: {"clauses": found})
