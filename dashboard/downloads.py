"""The download buttons. Each file is made when it is asked for, from the address of that moment."""

from collections.abc import Callable, Mapping
from functools import partial

import polars as pl
import streamlit as st

import cltbase
from cltbase.api.table_files import excel_csv
from cltbase.api.terms import readable_stem

from .requests import offer_file
from .widgets import view

Sheets = Callable[[], Mapping[str, pl.DataFrame]]
# A report's label, with its suffix and what writes it.
Reports = Mapping[str, tuple[str, Callable[[], str]]]


def offer_files(about: str, sheets: Sheets, reports: Reports | None = None) -> dict[str, str]:
    """Returns the buttons' labels by their keys. `about` names the files. CSV and Parquet hold the first sheet."""

    def table(format: str) -> bytes:
        format = excel_csv(st.context.locale) if format == "csv" else format
        return cltbase.table_file(sheets() if format == "xlsx" else next(iter(sheets().values())), format)

    tables = {"Excel": "xlsx", "CSV": "csv", "Parquet": "parquet"}
    files: dict[str, tuple[str, Callable[[], str | bytes]]] = dict(reports or {})
    files |= {label: (suffix, partial(table, suffix)) for label, suffix in tables.items()}
    for suffix, content in files.values():
        offer_file(suffix, f"{readable_stem(about)}.{suffix}", content)
    return {suffix: label for label, (suffix, _) in files.items()}


def downloads(about: str, sheets: Sheets, reports: Reports | None = None) -> None:
    view("forms.downloads", offer_files(about, sheets, reports))
