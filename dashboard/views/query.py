"""Read-only SQL, with the schema and examples at hand."""

import polars as pl
import streamlit as st

import cltbase
from cltbase.api.terms import SQL_EXAMPLES, SQL_LIMITS
from cltbase.dashboard import forms
from cltbase.dashboard.downloads import downloads
from cltbase.dashboard.widgets import plain, view

st.subheader("Query the warehouse", anchor=False)
view("forms.presets", {title: {"sql": example} for title, example in SQL_EXAMPLES.items()})
with forms.Form() as form:
    query = form.text("sql", "One SELECT, in DuckDB's SQL", next(iter(SQL_EXAMPLES.values())), code=True)
with st.container(horizontal=True, vertical_alignment="center"):
    with st.container(width="content"):
        view("forms.presets", {"Run": {}}, key="run")
    st.caption(f"It cannot change data or touch files, and is stopped at {SQL_LIMITS}.")

result_area = st.container()
dictionary = cltbase.data_dictionary()
tables = dictionary["table"].unique(maintain_order=True).to_list()
table = forms.choice("table", "Columns of the table", tables, "properties", width=17)
st.dataframe(dictionary.filter(table=table).drop("table"), hide_index=True)
with result_area:
    try:
        rows = cltbase.sql(query)
    except cltbase.CltbaseError as error:
        st.error(plain(error))
    else:
        dates = [name for name, kind in rows.schema.items() if kind == pl.Date]
        days = dict.fromkeys(dates, st.column_config.DateColumn(format="YYYY-MM-DD"))
        st.dataframe(rows, hide_index=True, placeholder="", column_config=days)
        downloads(f"query {' '.join(rows.columns)}", lambda: {"query": rows})
