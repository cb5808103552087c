"""What several pages show: HTML whose values open their sources, downloads and the names of products."""

import json
import os
from collections.abc import Callable, Mapping
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

import polars as pl
import streamlit as st

import cltbase
from cltbase.api.table_files import excel_csv, markdown_text
from cltbase.design.results import unapplied_remark
from cltbase.design.targets import unit_for
from cltbase.model.tables import SOURCE, Row
from cltbase.reports.pages import templates

from .launch import READ_ONLY
from .ranking import pick_of

_TEMPLATES = Path(__file__).parent / "templates"
# Colours that stay apart for colour-blind readers, on light and on dark.
PALETTE = ["#2f8f73", "#d9822b", "#4f7fd0", "#b75fa5", "#8a8f3c", "#56b4e9", "#c4503c", "#8c8c8c"]


def plain(text: object) -> str:
    """For the Streamlit elements that take Markdown."""
    return markdown_text(str(text))


def writable() -> bool:
    return not os.environ.get(READ_ONLY)


def issues() -> dict[str, Row]:
    """Every document by its id, as app.py read them for this run."""
    return dict(st.session_state["issues"])


def product_names() -> dict[str, str]:
    return {row["product_id"]: row["trade_name"] or row["product_id"] for row in issues().values() if row["latest"]}


def issue_names() -> dict[str, str]:
    return {
        name: f"{row['trade_name'] or row['product_id']}: {row['number']} of {row['issued']}"
        for name, row in issues().items()
    }


def named(rows: pl.DataFrame) -> pl.DataFrame:
    """With the trade name as `Product`, for a chart's legend."""
    return rows.with_columns(pl.col("product_id").replace(product_names()).alias("Product"))


def _origin(row: Row, label: str, side: str = "", document_id: str | None = None) -> str:
    place = {column.name: row.get(side + column.name) for column in SOURCE}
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
def _macro(name: str) -> Callable[..., object]:
    environment = templates(_TEMPLATES)
    environment.globals.update(origin=_origin, today=date.today, unit_for=unit_for, unapplied_remark=unapplied_remark)
    environment.filters["pick"] = pick_of
    file, macro = name.split(".")
    found: Callable[..., object] = getattr(environment.get_template(f"{file}.html").module, macro)
    return found


@cache
def _assets() -> dict[str, str]:
    shared: Any = templates().get_template("pieces.html").module
    return {
        "css": str(shared.styles()) + "".join(path.read_text("utf-8") for path in sorted(_TEMPLATES.glob("*.css"))),
        "js": (_TEMPLATES / "view.js").read_text("utf-8"),
    }


def view(macro: str, *arguments: Any, on_pick: Callable[[str], None] | None = None, key: str = "") -> None:
    """Shows a macro of templates/, named as "file.macro".

    A click on a value opens its source, and one on a choice calls `on_pick`. A macro that a page shows twice needs
    a `key`.
    """
    key = key or f"view_{macro.replace('.', '_')}"

    def picked() -> None:
        if on_pick and (choice := st.session_state[key].get("pick")):
            on_pick(str(choice))

    component = st.components.v2.component(
        "cltbase_view", html='<div class="view"></div>', css=_assets()["css"], js=_assets()["js"]
    )
    result = component(
        data={"html": str(_macro(macro)(*arguments))}, key=key, on_source_change=lambda: None, on_pick_change=picked
    )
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


def downloads(
    name: str, sheets: Callable[[], Mapping[str, pl.DataFrame]], report: Callable[[], str] | None = None
) -> None:
    """Each file is made only when it is asked for. CSV and Parquet hold the first sheet."""

    def content(format: str) -> Callable[[], bytes]:
        format = excel_csv(st.context.locale) if format == "csv" else format
        return lambda: cltbase.table_file(sheets() if format == "xlsx" else next(iter(sheets().values())), format)

    with st.container(horizontal=True):
        if report:
            st.download_button(
                "Calculation report", report, f"{name}.html", "text/html", icon=":material/print:", on_click="ignore"
            )
        for label, format in (("Excel", "xlsx"), ("CSV", "csv"), ("Parquet", "parquet")):
            st.download_button(
                label, content(format), f"{name}.{format}", icon=":material/download:", on_click="ignore"
            )
