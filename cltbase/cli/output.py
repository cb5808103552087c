"""Printing. Rows go to standard output; remarks go to standard error, unless the rows are a table for reading."""

import re
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cltbase.model.facts import show

from .app import Format

if TYPE_CHECKING:
    import polars as pl

# A document's text must not reach the terminal as escape sequences.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_CONTROL_BUT_RETURN = re.compile(rf"(?!\r\n){_CONTROL.pattern}")
_UNWRAPPED = 170
_ROUNDED = {"utilisation", "old_utilisation", "new_utilisation", "demand", "limit"}


def say(text: str = "") -> None:
    print(_CONTROL.sub("?", text))


def remark(text: str) -> None:
    print(_CONTROL.sub("?", text), file=sys.stderr)


def _width() -> int:
    return shutil.get_terminal_size((_UNWRAPPED, 0)).columns if sys.stdout.isatty() else _UNWRAPPED


def notes(texts: Iterable[str], format: Format = Format.table) -> None:
    for text in texts:
        if format is Format.table:
            say(textwrap.fill(text, _width(), subsequent_indent="  ", break_on_hyphens=False, break_long_words=False))
        else:
            remark(text)


def emit(
    rows: "pl.DataFrame",
    format: Format,
    output: Path | None = None,
    shown: Sequence[str] = (),
    empty: str = "Nothing matches.",
) -> None:
    """`shown` are the columns of the table for reading. The other formats give all."""
    from ..api.files import write_file
    from ..api.table_files import EXCEL_CSV, table_file

    if output:
        kind = {"md": "markdown"}.get(suffix := output.suffix.lower().lstrip("."), suffix)
        kind = format.value if kind == "csv" and format in EXCEL_CSV else kind
        remark(f"Wrote {rows.height} rows to {write_file(output, table_file(rows, kind))}.")
    elif format in EXCEL_CSV:
        # As bytes, since Windows would double the carriage returns of a text.
        sys.stdout.flush()
        sys.stdout.buffer.write(_CONTROL_BUT_RETURN.sub("?", table_file(rows, format.value).decode()).encode())
    elif format is not Format.table:
        sys.stdout.write(_CONTROL.sub("?", table_file(rows, format.value).decode()))
    elif rows.is_empty():
        say(empty)
    else:
        print_table(rows.select(name for name in shown if rows[name].null_count() < rows.height) if shown else rows)


def _text(name: str, value: Any) -> str:
    if isinstance(value, float) and name in _ROUNDED:
        return f"{value:.3f}" if "utilisation" in name or abs(value) < 1 else f"{value:.2f}"
    return " ".join(_CONTROL.sub("?", show(value)).split())


def print_table(rows: "pl.DataFrame") -> None:
    """Plain columns that wrap to the terminal. Rich's table would take longer than the query."""
    texts = [[series.name, *(_text(series.name, value) for value in series.to_list())] for series in rows]
    widths = [max(map(len, column)) for column in texts]
    # A column gives way down to its longest word, the widest first.
    least = [min(max(len(word) for text in column for word in [*text.split(), ""]), 32) for column in texts]
    while sum(widths) + 2 * (len(widths) - 1) > _width() and (
        slack := [i for i, w in enumerate(widths) if w > least[i]]
    ):
        widths[max(slack, key=widths.__getitem__)] -= 1
    aligns = [str.rjust if kind.is_numeric() else str.ljust for kind in rows.dtypes]
    for index, row in enumerate(zip(*texts, strict=True)):
        cells = [
            [t] if len(t) <= w else textwrap.wrap(t, w, break_on_hyphens=False)
            for t, w in zip(row, widths, strict=True)
        ]
        for line in range(max(map(len, cells))):
            parts = (
                align("".join(cell[line : line + 1]), w) for cell, w, align in zip(cells, widths, aligns, strict=True)
            )
            say("  ".join(parts).rstrip())
        if index == 0:
            say("  ".join("─" * width for width in widths))
