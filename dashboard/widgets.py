"""What several pages show: HTML whose values open their sources, and the names of products."""

import json
import os
from collections import Counter
from collections.abc import Callable
from datetime import date
from functools import cache, lru_cache
from typing import Any

import polars as pl
import streamlit as st
from jinja2 import Environment
from markupsafe import Markup

import cltbase
from cltbase.api.design.inputs import unit_for
from cltbase.api.store import warehouse
from cltbase.api.table_files import markdown_text
from cltbase.api.terms import SOURCE_COLUMNS, Row, unapplied_remark
from cltbase.reports.pages import templates

from .advice import for_dashboard
from .component import TEMPLATES, mount
from .launch import READ_ONLY
from .ranking import pick_of

# Colours that stay apart for colour-blind readers, on light and on dark.
PALETTE = ["#2f8f73", "#d9822b", "#4f7fd0", "#b75fa5", "#8a8f3c", "#56b4e9", "#c4503c", "#8c8c8c"]


def plain(text: object) -> str:
    """For the Streamlit elements that take Markdown."""
    return markdown_text(for_dashboard(str(text)))


def writable() -> bool:
    return not os.environ.get(READ_ONLY)


def read_facts() -> None:
    """Starts a run. What is worked out from the facts alone is kept until they, or the date, change."""
    st.session_state["facts_version"] = (warehouse(None), date.today())


def issues() -> dict[str, Row]:
    """Every document by its id."""
    return dict(_issues(st.session_state["facts_version"]))


@lru_cache(1)
def _issues(facts_version: object) -> dict[str, Row]:
    return {row["document_id"]: row for row in cltbase.products(all_issues=True).to_dicts()}


def plate_matrix(layup: str, document: str, strength_class: str) -> Row:
    return _plate_matrix(st.session_state["facts_version"], layup, document, strength_class)


@lru_cache(8)
def _plate_matrix(facts_version: object, layup: str, document: str, strength_class: str) -> Row:
    return cltbase.stiffness(layup, document, strength_class=strength_class).row(0, named=True)


def product_names() -> dict[str, str]:
    return {row["product_id"]: row["trade_name"] or row["product_id"] for row in issues().values() if row["latest"]}


def issue_names() -> dict[str, str]:
    return {
        name: f"{row['trade_name'] or row['product_id']}: {row['number']} of {row['issued']}"
        for name, row in issues().items()
    }


def series_names(rows: pl.DataFrame) -> dict[str, str]:
    """Each document's trade name, with its date where another of the rows' documents has the same."""
    documents = [issues()[name] for name in rows["document_id"].unique(maintain_order=True)]
    names = {row["document_id"]: product_names()[row["product_id"]] for row in documents}
    counts = Counter(names.values())
    dated = {row["document_id"]: f"{names[row['document_id']]}, {row['issued']}" for row in documents}
    return {name: dated[name] if counts[names[name]] > 1 else names[name] for name in names}


def named(rows: pl.DataFrame) -> pl.DataFrame:
    """With the trade name as `Product`, for a chart's legend."""
    return rows.with_columns(pl.col("product_id").replace(product_names()).alias("Product"))


def _origin(row: Row, label: str, side: str = "", document_id: str | None = None) -> str:
    place = {name: row.get(side + name) for name in SOURCE_COLUMNS}
    about = {
        "label": label,
        "document_id": document_id or row["document_id"],
        "reference": row.get(f"{side}source") or row.get("place"),
    }
    return json.dumps(
        about | place | {name: row.get(name) for name in ("note", "correction", "entered", "origin")},
        ensure_ascii=False,
    )


@cache
def _environment() -> Environment:
    environment = templates(TEMPLATES)
    environment.globals.update(origin=_origin, today=date.today, unit_for=unit_for, unapplied_remark=unapplied_remark)
    environment.filters["pick"] = pick_of
    return environment


def render(macro: str, *arguments: Any) -> Markup:
    file, name = macro.split(".")
    return Markup(getattr(_environment().get_template(f"{file}.html").module, name)(*arguments))


def view(
    macro: str, *arguments: Any, picks: str = "", on_pick: Callable[[str], None] | None = None, key: str = ""
) -> None:
    """Shows a macro of templates/, named as "file.macro". One that a page shows twice needs a `key`.

    A click on a value opens its source. One on a choice puts it into the address as `picks`, or calls `on_pick`.
    """
    key = key or f"view_{macro.replace('.', '_')}"

    def picked() -> None:
        if on_pick and (choice := st.session_state[key].get("pick")):
            on_pick(str(choice))

    html = str(render(macro, *arguments))
    # What stands in a field is the user's own text.
    data = {"html": html if macro.startswith("forms.") else for_dashboard(html), "picks": picks}
    result = mount(data, key, on_source_change=lambda: None, on_pick_change=picked)
    if result.get("source"):
        _source_dialog(json.loads(result["source"]))


@st.dialog("Source", width="large")
def _source_dialog(fact: Row) -> None:
    imported = fact["origin"] == "imported"
    found = cltbase.Source()
    if fact["document_id"] in issues() and not imported:
        try:
            found = cltbase.source(
                fact["document_id"], page=fact["source_page"], line=fact["source_line"], box=fact["source_box"]
            )
        except cltbase.CltbaseError as error:
            st.error(plain(error))
    view("source.source", fact, found, imported)
    if found.excerpt_png:
        st.image(found.excerpt_png, width="stretch")
    if found.png:
        st.expander("The whole page", not found.excerpt_png).image(found.png, width="stretch")
