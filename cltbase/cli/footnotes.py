"""The conditions and remarks of a list's rows, each printed once."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from cltbase.design.results import UNLISTED, unapplied_remark
from cltbase.model.tables import Row

from .app import Format
from .output import emit, notes

if TYPE_CHECKING:
    import polars as pl

_LISTS = {"conditions": "Conditions", "remarks": "Remarks"}
_PERMITTED = "permitted: unlisted, so the maker must confirm it."


class Footnotes:
    """A text that holds for all rows of a product is labelled with the product. Any other gets a number."""

    def __init__(self, rows: Iterable[Row], numbered: bool, every_clause: bool = False, brief: bool = False) -> None:
        """`brief` keeps the conditions, and of the remarks those on what could change the verdict."""
        self.rows, self.every_clause, self.brief = list(rows), every_clause, brief
        self.holders: dict[str, dict[str, list[str]]] = {name: {} for name in _LISTS}
        for row in self.rows:
            for name, text in self._texts(row):
                self.holders[name].setdefault(text, []).append(row["product_id"])
        products = [row["product_id"] for row in self.rows]
        partial = [
            text
            for texts in self.holders.values()
            for text, holders in texts.items()
            if numbered and len(holders) < sum(map(products.count, set(holders)))
        ]
        self.numbers = {text: number for number, text in enumerate(partial, 1)}

    def _texts(self, row: Row) -> Iterator[tuple[str, str]]:
        """Without the two that get a line of their own."""
        folded = (UNLISTED, None if self.every_clause else unapplied_remark(row.get("unapplied_clauses") or ()))
        lists = {"conditions": row["conditions"], "remarks": row["cautions" if self.brief else "remarks"]}
        return ((name, text) for name in _LISTS for text in lists[name] if text not in folded)

    def marked(self, rows: "pl.DataFrame") -> "pl.DataFrame":
        """With the column `notes`."""
        import polars as pl

        numbers = [sorted({self.numbers.get(text, 0) for _, text in self._texts(row)} - {0}) for row in rows.to_dicts()]
        marks = [" ".join(f"[{number}]" for number in own) or None for own in numbers]
        return rows.with_columns(pl.Series("notes", marks, pl.String))

    def _label(self, text: str, holders: list[str]) -> str:
        if text in self.numbers:
            return f"[{self.numbers[text]}] "
        of_all = len(set(holders)) == len({row["product_id"] for row in self.rows}) > 1
        return "" if of_all and self.brief else f"{', '.join(sorted(set(holders)))}: "

    def lines(self, labelled: bool = True) -> Iterator[str]:
        for name, heading in _LISTS.items():
            if self.holders[name]:
                yield heading
            for text, holders in self.holders[name].items():
                yield f"  {self._label(text, holders) if labelled else ''}{text}."
        if any(row.get("origin") == "permitted" for row in self.rows):
            yield _PERMITTED
        products = sorted({row["product_id"] for row in self.rows if row.get("unapplied_clauses")})
        if products and self.every_clause:
            yield f"`cltbase clauses {' '.join(products)}` gives each clause's heading and place."
        elif products and not self.brief:
            yield f"Not all clauses of {', '.join(products)} on these topics were applied: --clauses names them."


def emit_with_notes(
    rows: "pl.DataFrame",
    format: Format,
    output: Path | None,
    shown: Sequence[str],
    every_clause: bool = False,
    brief: bool = False,
) -> None:
    reading = format is Format.table and not output
    footnotes = Footnotes(rows.to_dicts(), reading, every_clause, brief and reading)
    emit(footnotes.marked(rows) if reading else rows, format, output, [*shown, "notes"])
    if reading:
        notes(["", *footnotes.lines()], format)
    else:
        notes(list(footnotes.lines()), Format.json)
