"""How a record class declares a table, and how a record becomes a row at the edges: CSV, JSON, frames and templates."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from datetime import date
from functools import cached_property
from operator import attrgetter
from types import NoneType, UnionType
from typing import Annotated, Any, ClassVar, Literal, get_args

Row = dict[str, Any]
Kind = Literal["text", "number", "integer", "boolean", "date", "numbers", "texts"]
Numbers = tuple[float, ...]
Texts = tuple[str, ...]
_KINDS: dict[object, Kind] = {
    str: "text", float: "number", int: "integer", bool: "boolean", date: "date", Numbers: "numbers", Texts: "texts",
}  # fmt: skip

FACES = ("wide", "narrow")
FASTENERS = ("nail", "screw", "dowel", "bolt")
DISTANCES = ("a1", "a2", "a3t", "a3c", "a4t", "a4c")
ELEMENTS = ("floor", "roof", "wall")


@dataclass(frozen=True)
class Column:
    """Annotates a record's field, which gives it its `name`, its `kind` and whether it is `required`.

    `better` marks a value that a diff compares: 1 if more is favourable, -1 if less is, 0 if neither. `since` is the
    storage format that added the column. Later columns stand last, so that none of the others moves. An `internal`
    column is kept in the stored files, and left out of the warehouse and of rows.
    """

    meaning: str
    choices: tuple[str, ...] = ()
    bounds: tuple[float, float] | None = None
    better: int | None = None
    since: int = 1
    internal: bool = False
    name: str = ""
    kind: Kind = "text"
    required: bool = False


def _column(name: str, annotation: Any) -> Column:
    held, declared = get_args(annotation)
    options = get_args(held) if isinstance(held, UnionType) else (held,)
    column: Column = replace(declared, name=name, kind=_KINDS[options[0]], required=NoneType not in options)
    return column


@dataclass(frozen=True, slots=True)
class Citation:
    """Where a value stands, and how it is printed there. In a table, these are the `source_` columns."""

    page: Annotated[int | None, Column("Page of the PDF, from 1")] = None
    line: Annotated[int | None, Column("Line of the text file, from 1")] = None
    table: Annotated[str | None, Column("The table's number or title; null for prose")] = None
    text: Annotated[str | None, Column("The value as printed")] = None
    box: Annotated[Numbers | None, Column("The cell on the page: left, top, right and bottom, in points")] = None
    # None where no extractor has said which they are: the fact was typed, or an earlier release read it.
    values: Annotated[
        Numbers | None, Column("The positions in `coverage` of the printed values that it uses", since=3, internal=True)
    ] = field(default=None, compare=False)

    def also(self, values: Iterable[float]) -> "Citation":
        """With further printed values that the fact uses, such as those of its column's heading."""
        return replace(self, values=tuple(sorted({*(self.values or ()), *values})))

    def row(self) -> Row:
        return {
            "source_page": self.page,
            "source_line": self.line,
            "source_table": self.table,
            "source_text": self.text,
            "source_box": None if self.box is None else list(self.box),
        }

    @classmethod
    def of(cls, row: Mapping[str, Any]) -> "Citation":
        page, line, table, text, box = (row.get(column.name) for column in SOURCE)
        return cls(page, line, table, text, None if box is None else tuple(box))


_STORED_SOURCE = tuple(_column(f"source_{field.name}", field.type) for field in fields(Citation))
SOURCE = tuple(column for column in _STORED_SOURCE if not column.internal)


@dataclass(frozen=True, kw_only=True)
class Record:
    """A row of the table `TABLE`, in which the fields of `KEY` tell it from its document's other rows.

    The first line of a record's docstring is its table's meaning. An extractor leaves `document_id` empty.
    A `BULKY` table has so many rows that it is loaded only on demand.
    """

    TABLE: ClassVar[str]
    KEY: ClassVar[tuple[str, ...]]
    BULKY: ClassVar[bool] = False

    document_id: Annotated[str, Column("NUMBER@ISSUED")] = ""


@dataclass(frozen=True)
class Table:
    record: type[Record]

    @property
    def name(self) -> str:
        return self.record.TABLE

    @property
    def key(self) -> tuple[str, ...]:
        return self.record.KEY

    @property
    def meaning(self) -> str:
        return (self.record.__doc__ or "").splitlines()[0].removesuffix(".")

    @cached_property
    def stored_columns(self) -> tuple[Column, ...]:
        """The document, the record's own fields, then those that it shares with other records."""
        own = self.record.__annotations__
        ordered = sorted(fields(self.record), key=lambda field: field.name not in (*own, "document_id"))
        columns = [column for field in ordered for column in _columns(field.name, field.type)]
        return tuple(sorted(columns, key=lambda column: column.since))

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        return tuple(column for column in self.stored_columns if not column.internal)

    @cached_property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @cached_property
    def added_later(self) -> set[str]:
        return {column.name for column in self.stored_columns if column.since > 1}

    @cached_property
    def _plain(self) -> list[str]:
        return [field.name for field in fields(self.record) if field.type is not Citation]

    @cached_property
    def _lists(self) -> list[str]:
        return [c.name for c in self.columns if c.kind in ("numbers", "texts") and c.name in self._plain]

    @cached_property
    def _cited(self) -> bool:
        return any(field.type is Citation for field in fields(self.record))

    @cached_property
    def _all_lists(self) -> list[str]:
        return [column.name for column in self.columns if column.kind in ("numbers", "texts")]

    def _getter(self, names: Iterable[str]) -> "attrgetter[Any]":
        return attrgetter(*(name if name in self._plain else name.replace("source_", "source.") for name in names))

    @cached_property
    def _values(self) -> "attrgetter[Any]":
        return self._getter(self.names)

    def to_columns(self, records: Sequence[Record]) -> dict[str, Sequence[Any]]:
        """Many records at once, with their internal columns, and with tuples where a row has lists."""
        names = [column.name for column in self.stored_columns]
        columns = zip(*map(self._getter(names), records), strict=True) if records else [()] * len(names)
        return dict(zip(names, columns, strict=True))

    def to_row(self, record: Record) -> Row:
        row = dict(zip(self.names, self._values(record), strict=True))
        for name in self._all_lists:
            if row[name] is not None:
                row[name] = list(row[name])
        return row

    def from_columns(self, columns: Mapping[str, Sequence[Any]]) -> list[Any]:
        """Many records at once, unchecked. A column that a later format added may be missing."""
        values = {
            column.name: _tuples(columns[column.name]) if column.kind in ("numbers", "texts") else columns[column.name]
            for column in self.stored_columns
            if column.name in columns
        }
        if self._cited:
            parts = [values.pop(column.name) for column in _STORED_SOURCE if column.name in values]
            values["source"] = list(map(Citation, *parts))
        rows = zip(*values.values(), strict=True)
        return [self.record(**dict(zip(values, row, strict=True))) for row in rows]

    def from_row(self, row: Mapping[str, Any]) -> Any:
        """The record, unchecked. A column that the row lacks is None, or its default if a later format added it."""
        values = {name: row.get(name) for name in self._plain if name in row or name not in self.added_later}
        values |= {name: tuple(row[name]) for name in self._lists if values.get(name) is not None}
        if self._cited:
            values["source"] = Citation.of(row)
        return self.record(**values)  # type: ignore[arg-type]


def _tuples(lists: Sequence[Any]) -> Sequence[Any]:
    return [None if items is None else tuple(items) for items in lists]


def _columns(name: str, annotation: Any) -> Iterator[Column]:
    if annotation is Citation:
        yield from _STORED_SOURCE
    else:
        yield _column(name, annotation)
