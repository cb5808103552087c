"""Read-only SQL, with the schema and examples at hand."""

import polars as pl
import streamlit as st

import cltbase
from cltbase.dashboard import address
from cltbase.dashboard.widgets import downloads
from cltbase.db.user_sql import EXAMPLES, MEMORY_MB, MOST_ROWS, SECONDS

st.subheader("Query the warehouse")
with st.container(horizontal=True):
    for title, example in EXAMPLES.items():
        st.button(title, on_click=address.put, args=("sql", example))
query = st.session_state["input_sql"] = st.query_params.get("sql") or next(iter(EXAMPLES.values()))
with st.form("query", border=False):
    st.text_area("One SELECT, in DuckDB's SQL", key="input_sql", height=150)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.form_submit_button("Run", type="primary", on_click=lambda: address.put("sql", st.session_state["input_sql"]))
        st.caption(
            f"It cannot change data or touch files, and is stopped at {SECONDS} s, {MEMORY_MB} MB or "
            f"{MOST_ROWS:,} rows."
        )

result_area = st.container()
dictionary = cltbase.data_dictionary()
table = address.choice(
    "table", "Columns of the table", dictionary["table"].unique(maintain_order=True).to_list(), "properties", width=260
)
st.dataframe(dictionary.filter(table=table).drop("table"), hide_index=True)
with result_area:
    rows = cltbase.sql(query)
    days = {
        name: st.column_config.DateColumn(format="YYYY-MM-DD") for name, kind in rows.schema.items() if kind == pl.Date
    }
    st.dataframe(rows, hide_index=True, placeholder="", column_config=days)
    downloads("query", lambda: {"query": rows})
