"""Questions by plain names and units, with their read-only SQL beside them to be edited."""

import polars as pl
import streamlit as st

import cltbase
from cltbase.api.queries.questions import Question, answer, left_out
from cltbase.api.terms import SQL_EXAMPLES, SQL_LIMITS
from cltbase.dashboard import address, forms
from cltbase.dashboard.downloads import downloads
from cltbase.dashboard.question_form import read_question
from cltbase.dashboard.widgets import plain, view


def show_rows(rows: pl.DataFrame, about: str) -> None:
    dates = [name for name, kind in rows.schema.items() if kind == pl.Date]
    days = dict.fromkeys(dates, st.column_config.DateColumn(format="YYYY-MM-DD"))
    st.dataframe(rows, hide_index=True, placeholder="", column_config=days)
    downloads(about, lambda: {"query": rows})


def show_answer(question: Question) -> None:
    rows = answer(question)
    st.caption(plain(" ".join([f"{rows.height} row{'s' * (rows.height != 1)}.", *left_out(question)])))
    show_rows(rows, question.subject.title)


st.subheader("Ask the data", anchor=False)
with st.container(key="asking"):
    asked, beside = st.container(), st.container()
question = None
with asked:
    if address.get("sql"):
        view("forms.presets", {"← Back to the choices": {"sql": ""}}, key="back")
    else:
        question = read_question()
with beside:
    with forms.Form() as form:
        query = form.text("sql", "One SELECT, in DuckDB's SQL", question.sql() if question else "", code=True)
    view("forms.presets", {"Run": {}} | {title: {"sql": example} for title, example in SQL_EXAMPLES.items()})
    st.caption(f"Edit it to ask more. It cannot change data or touch files, and is stopped at {SQL_LIMITS}.")
    dictionary = cltbase.data_dictionary()
    tables = dictionary["table"].unique(maintain_order=True).to_list()
    table = forms.choice("table", "Columns of the table", tables, question.subject.table if question else "properties")
    st.dataframe(dictionary.filter(table=table).select("column", "meaning", "type"), hide_index=True, height=180)
with asked:
    try:
        if question:
            show_answer(question)
        else:
            rows = cltbase.sql(query)
            show_rows(rows, f"query {' '.join(rows.columns)}")
    except cltbase.CltbaseError as error:
        st.error(plain(error))
