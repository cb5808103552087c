"""Frames as xlsx, CSV, Parquet, JSON and Markdown. Text stays text in each."""

import io
import json
import math
import re
from collections.abc import Mapping
from datetime import date
from typing import Any

import polars as pl

from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.facts import show
from cltbase.model.records import TABLES

# CSV for a double click, with its separator. Where the decimal sign is a comma, Excel expects semicolons.
EXCEL_CSV = {"excel-csv": ",", "excel-csv-semicolon": ";"}
FORMATS = ("xlsx", "csv", "parquet", "json", "markdown", *EXCEL_CSV)
_DECIMAL_COMMA = {
    "bg", "ca", "cs", "da", "de", "el", "es", "et", "fi", "fr", "hr", "hu", "is", "it", "lt", "lv", "nb", "nl", "nn",
    "no", "pl", "pt", "ro", "ru", "sk", "sl", "sr", "sv", "tr", "uk",
}  # fmt: skip
_POINT_REGIONS = {"ch", "li", "mx", "us"}
_CELL_CHARACTERS = 32_767
# What a spreadsheet would run: a formula's first sign, unless a plain number follows it.
_FORMULA = re.compile(r"[\t\r]|\s*[=@]|\s*[+-](?![\d.,/ -]*$)")
# "x;=1+1": the same after a sign at which a spreadsheet with other settings would end the cell. "(-2;-7)" is harmless.
_LATER_FORMULA = {
    own: re.compile(rf"""([{other}\t\r\n]"*)(?= *[=@]|[+-](?![\d.,/ -]*(?:[);\n]|$)))""")
    for own, other in {",": ";", ";": ","}.items()
}
# "30-10-30" and "11/18", which Excel would turn into dates
_LIKE_A_DATE = re.compile(r"(?=(?:.*[-/])?(?:0?[1-9]|1[0-2])(?:[-/]|$))\d{1,2}([-/])\d{1,2}(?:\1\d{2})?")
_UNITS = {
    "f_v_k": "N/mm²", "density": "kg/m³", "minutes": "min", "mm": "",
    **dict.fromkeys(("r_w", "c", "c_tr", "l_n_w", "c_i", "r_w_c_tr"), "dB"),
}  # fmt: skip


def excel_csv(locale: str | None) -> str:
    """The CSV that Excel most likely expects where the browser's locale is such as "de-AT"."""
    language, _, region = (locale or "en").lower().partition("-")
    has_comma = language in _DECIMAL_COMMA and region not in _POINT_REGIONS
    return "excel-csv-semicolon" if has_comma else "excel-csv"


def cell_text(value: Any) -> str:
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return json.dumps(value, ensure_ascii=False)
    return show(value)


def markdown_text(value: Any) -> str:
    """With every sign escaped that Markdown or its HTML could act on."""
    text = re.sub(
        r"([\\`*\[\]|~$#]|(?<!\w)_|_(?!\w)|:(?=//)|(?<=www)\.|@(?=[^\W\d]))",
        r"\\\1",
        " ".join(cell_text(value).split()),
    )
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def table_file(tables: pl.DataFrame | Mapping[str, pl.DataFrame], format: str) -> bytes:
    """A frame as the content of an xlsx, csv, parquet, json or markdown file. Only xlsx takes several, by name.

    csv is plain UTF-8, for programs. excel-csv and excel-csv-semicolon open rightly in Excel on a double click.
    """
    if format not in FORMATS:
        raise unknown("file format", format, FORMATS)
    sheets = {"cltbase": tables} if isinstance(tables, pl.DataFrame) else dict(tables)
    if format == "xlsx":
        return _workbook(sheets)
    if len(sheets) != 1:
        raise CltbaseError(f"A {format} file holds one table. Use xlsx for several.")
    (table,) = sheets.values()
    if format == "parquet":
        file = io.BytesIO()
        table.write_parquet(file)
        return file.getvalue()
    if format in EXCEL_CSV:
        return _csv(table, EXCEL_CSV[format], for_excel=True).encode("utf-8-sig", errors="replace")
    return {"csv": _csv, "json": _json, "markdown": _markdown}[format](table).encode(errors="replace")


def _json(table: pl.DataFrame) -> str:
    rows = [
        {k: None if isinstance(v, float) and not math.isfinite(v) else v for k, v in row.items()}
        for row in table.to_dicts()
    ]
    return json.dumps(rows, ensure_ascii=False, indent=1, default=str) + "\n"


def _csv(table: pl.DataFrame, separator: str = ",", for_excel: bool = False) -> str:
    import csv

    def cell(value: Any) -> str:
        text = cell_text(value)
        if isinstance(value, int | float):
            return text.replace(".", ",") if separator == ";" else text
        text = _LATER_FORMULA[separator].sub(r"\1'", f"'{text}" if _FORMULA.match(text) else text)
        return _fitted(_undated(text)) if for_excel else text

    file = io.StringIO()
    writer = csv.writer(file, delimiter=separator, lineterminator="\r\n" if for_excel else "\n")
    writer.writerows(map(cell, row) for row in [table.columns, *table.iter_rows()])
    return file.getvalue()


def _undated(text: str) -> str:
    """With signs that look the same to a person, and not to Excel."""
    return text.replace("-", "–").replace("/", "∕") if _LIKE_A_DATE.fullmatch(text) else text


def _fitted(text: str) -> str:
    """Excel would cut a longer text, or spill it over the next rows, without a word. It counts in UTF-16."""
    units = text.encode("utf-16-le", "replace")
    if len(units) <= 2 * _CELL_CHARACTERS:
        return text
    mark = f" … [cut: {len(text):,} characters in all]"
    return units[: 2 * (_CELL_CHARACTERS - len(mark))].decode("utf-16-le", "ignore") + mark


def _markdown(table: pl.DataFrame) -> str:
    lines = [[markdown_text(value) for value in row] for row in [table.columns, *table.iter_rows()]]
    lines.insert(1, ["---:" if kind.is_numeric() else "---" for kind in table.dtypes])
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def _workbook(sheets: dict[str, pl.DataFrame]) -> bytes:
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        heading = book.add_format({"bold": True, "font_color": "white", "bg_color": "#2F5D50", "valign": "top"})
        body = book.add_format({"valign": "top", "text_wrap": True})
        day = book.add_format({"valign": "top", "num_format": "yyyy-mm-dd", "align": "left"})
        for number, (name, table) in enumerate(sheets.items(), 1):
            title = re.sub(r"[\[\]:*?/\\']", " ", name)[:27].strip()
            sheet = book.add_worksheet(
                title if title and title.lower() not in map(str.lower, book.sheetnames) else f"{title} {number}"
            )
            meanings = {column.name: column.meaning for column in TABLES[name].columns} if name in TABLES else {}
            for column, series in enumerate(table):
                label = f"{series.name} [{_UNITS[series.name]}]" if _UNITS.get(series.name) else series.name
                sheet.write_string(0, column, label, heading)
                if series.name in meanings:
                    sheet.write_comment(0, column, meanings[series.name])
                values = series.to_list()
                for row, value in enumerate(values, 1):
                    if isinstance(value, int | float) and not isinstance(value, bool):
                        sheet.write_number(row, column, value, body)
                    elif isinstance(value, date):
                        sheet.write_datetime(row, column, value, day)
                    elif value is not None:
                        sheet.write_string(row, column, _fitted(cell_text(value)), body)
                longest = max((len(cell_text(value)) for value in values[:300]), default=0)
                sheet.set_column(column, column, min(max(len(label) + 3, longest + 1), 60))
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, table.height, max(table.width - 1, 0))
    return file.getvalue()
