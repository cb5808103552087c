"""A maker's list of lay-ups, from CSV or a spreadsheet, as users really keep it."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from cltbase.model.errors import CltbaseError
from cltbase.model.layup import Layup, make_layup, parse_layers, parse_orientations

from ..document import printed
from ..reading.decode import decode
from ..reading.markup import tidy
from ..vocabulary import first_named

MOST_ROWS = 20_000


@dataclass(frozen=True)
class Listed:
    """One row of the list: its lay-up, or why it has none."""

    line: int
    text: str
    designation: str | None = None
    layup: Layup | None = None
    cover_direction: str | None = None
    problem: str | None = None


def read_layup_list(name: str, content: bytes) -> list[Listed]:
    spreadsheet = content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
    sheets = _sheets(content) if spreadsheet else [_csv_rows(decode(content))]
    if sum(map(len, sheets)) > MOST_ROWS:
        raise CltbaseError(f"it has more than the limit of {MOST_ROWS:,} rows. Split the list.")
    found = [list(_entries(rows)) for rows in sheets]
    listed = [entry for entries in found if any(entry.layup for entry in entries) for entry in entries]
    if not listed:
        first = next((f" Line {entry.line}: {entry.problem}" for entries in found for entry in entries), "")
        raise CltbaseError(
            f"no lay-up was found in {name}. Give a column 'layers' with values such as 40-20-40.{first}"
        )
    return listed


def _clean(value: Any) -> str:
    text = f"{value:g}" if isinstance(value, float) else "" if value is None else str(value)
    return " ".join(printed(tidy(text)).split()).removeprefix("'")


def _sheets(content: bytes) -> list[list[tuple[int, list[str]]]]:
    import fastexcel

    try:
        book = fastexcel.read_excel(content)
        sheets = [
            book.load_sheet(name, header_row=None, skip_rows=0, n_rows=MOST_ROWS + 1) for name in book.sheet_names
        ]
        return [
            [(n, [_clean(value) for value in row]) for n, row in enumerate(s.to_polars().iter_rows(), 1)]
            for s in sheets
        ]
    except fastexcel.FastExcelError:
        raise CltbaseError("the spreadsheet is damaged or has a password. Save it again as .xlsx or CSV.") from None


def _csv_rows(text: str) -> list[tuple[int, list[str]]]:
    """The separator is the one with which the most rows make sense: decimal commas mislead any count."""

    def split(separator: str, source: str) -> list[tuple[int, list[str]]]:
        reader = csv.reader(io.StringIO(source), delimiter=separator, skipinitialspace=True)
        try:
            return [(reader.line_num, [_clean(cell) for cell in row]) for row in reader]
        except csv.Error as error:
            raise CltbaseError(
                f"line {reader.line_num} is not valid CSV ({error}). Check its quotation marks."
            ) from None

    def sense(separator: str) -> tuple[int, int]:
        rows = split(separator, "\n".join(text.split("\n", 200)[:200]))
        return sum(entry.layup is not None for entry in _entries(rows)), max(
            (len(_header(row) or ()) for _, row in rows), default=0
        )

    return split(max(";\t,|", key=sense), text)


def _header(row: list[str]) -> dict[str, list[int]] | None:
    roles: dict[str, list[int]] = {}
    for index, cell in enumerate(row):
        if role := first_named(cell, "layup_list.heading"):
            roles.setdefault(role, []).append(index)
    spelt = any(re.search(r"\d\D{1,3}\d+\D{1,3}\d|^\d+([.,]\d+)?$", cell) for cell in row)
    return roles if "layers" in roles and not spelt else None


def _entries(rows: list[tuple[int, list[str]]]) -> Iterator[Listed]:
    roles: dict[str, list[int]] | None = None
    for line, row in rows:
        if header := _header(row):
            roles = header
            continue
        cells = [cell for cell in row if cell]
        text = " | ".join(cells)
        try:
            if entry := _cltdesigner(cells) or (_by_header(row, roles) if roles else _by_content(cells)):
                designation, layers, orientations = entry
                # Such lists give orientations relative to the production length.
                written = orientations[0] if orientations and orientations[1] else None
                direction = written and ("length" if written[0] == "L" else "width")
                layup = make_layup(layers, orientations[0] if orientations else None)
                yield Listed(line, text, designation or None, layup, direction)
        except CltbaseError as error:
            yield Listed(line, text, problem=str(error))


# A designation, the layers, and their orientations with whether those were written out.
_Entry = tuple[str, list[float], tuple[str, bool] | None]


def _float(text: str) -> float:
    try:
        return float(text.replace(",", ".").removesuffix("mm"))
    except ValueError:
        raise CltbaseError(f"'{text}' is not a number.") from None


def _cltdesigner(cells: list[str]) -> _Entry | None:
    """Name; number of layers; each thickness in metres; each angle; the material."""
    count = int(match[1]) if len(cells) > 7 and (match := re.fullmatch(r"(\d\d?)([.,]0+)?", cells[1])) else 0
    angles = [re.sub(r"[.,]0+$", "", cell) for cell in cells[2 + count : 2 + 2 * count]]
    if count < 3 or len(angles) != count or not set(angles) <= {"0", "90"}:
        return None
    layers = [_float(cell) for cell in cells[2 : 2 + count]]
    layers = [round(1000 * t, 4) for t in layers] if max(layers) < 1 else layers
    return cells[0], layers, (parse_orientations(" ".join(angles)) or "", True)


def _oriented(text: str, explicit: str) -> tuple[list[float], tuple[str, bool] | None]:
    if re.match(r"\d{4}-\d\d-\d\d", text):
        raise CltbaseError(f"'{text}' is a date: the spreadsheet changed the lay-up. Format the column as text.")
    layers, marked = parse_layers(text)
    stated = parse_orientations(explicit) if explicit else None
    if explicit and not stated:
        raise CltbaseError(f"'{explicit}' are not orientations. Write them as LTL or 0/90/0.")
    if stated or marked:
        return layers, (stated or marked or "", bool(stated or re.search(r"\d ?\(?[a-ln-z]\b", text.lower())))
    return layers, None


def _spells_orientations(cell: str) -> bool:
    return len(parse_orientations(cell) or "") > 2


def _by_header(row: list[str], roles: dict[str, list[int]]) -> _Entry | None:
    def cells(role: str) -> list[str]:
        return [row[index] for index in roles.get(role, []) if index < len(row) and row[index]]

    spelt = [cell for cell in cells("layers") if len(re.findall(r"\d+(?:[.,]\d+)?", cell)) > 2]
    if not spelt and not cells("layers") and (sum(map(bool, row)) < 2 or not cells("designation")):
        return None
    if not spelt and not cells("layers"):
        raise CltbaseError("it has no layers.")
    # Orientations are not lost to a header that is not known.
    named = {index for indexes in roles.values() for index in indexes}
    unnamed = [cell for index, cell in enumerate(row) if index not in named and _spells_orientations(cell)]
    explicit = " ".join(cells("orientations") or unnamed[:1])
    layers, orientations = _oriented(spelt[0] if spelt else " ".join(cells("layers")), explicit)
    for total in cells("thickness")[:1]:
        if abs(_float(total) - sum(layers)) > 1:
            raise CltbaseError(f"its layers sum to {sum(layers):g} mm, and its thickness is given as {total}.")
    return "".join(cells("designation")[:1]), layers, orientations


def _by_content(cells: list[str]) -> _Entry | None:
    """A row of a list that has no header."""
    explicit = [cell for cell in cells if _spells_orientations(cell)]
    spelt = [
        cell
        for cell in cells
        if cell not in explicit
        and re.fullmatch(r"\d{1,3}([.,]\d+)?[a-zA-Z]?([-–/+ ]+\d{1,3}([.,]\d+)?[a-zA-Z]?){2,}", cell)
    ]
    if len(spelt) != 1:
        return None
    return cells[0] if cells[0] not in (*spelt, *explicit) else "", *_oriented(spelt[0], "".join(explicit[:1]))
