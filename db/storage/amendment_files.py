"""Amendments as they are kept in two TOML files beside a document's facts: the entries, and all the others."""

import tomllib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

import tomli_w

from cltbase.model.errors import CltbaseError
from cltbase.pipeline.amendments.amendment import Amendment
from cltbase.pipeline.amendments.entries import entry
from cltbase.pipeline.amendments.typed_values import as_texts
from cltbase.pipeline.reading.decode import decode

CORRECTIONS, ENTRIES = "corrections.toml", "entered.toml"


@contextmanager
def _reading(path: Path) -> Iterator[dict[str, Any]]:
    try:
        yield tomllib.loads(decode(path.read_bytes()))
    except (tomllib.TOMLDecodeError, TypeError, AttributeError, CltbaseError) as error:
        raise CltbaseError(f"{path} cannot be read: {str(error).rstrip('.')}. Mend it, or move it away.") from None


def read_corrections(path: Path) -> tuple[list[Amendment], int]:
    """With the last id that was given, which may be that of a correction that has been undone."""
    with _reading(path) as content:
        rows = content.get("correction", [])
        for row in rows:
            row |= {part: as_texts(row.get(part, {})) for part in ("old", "new", "about")}
            row |= {
                name: str(row[name])
                for name in ("action", "table", "key", "reason", "made", "carried_from")
                if name in row
            }
            row["values"] = [str(value) for value in row.get("values", [])]
        ids = [content.get("last_id", 0), *(row.get("id") for row in rows)]
        if not all(isinstance(number, int) and abs(number) < 2**31 for number in ids):
            raise CltbaseError("each correction needs a whole number as its id")
        return [Amendment(**row) for row in rows], max(ids)


def corrections_toml(corrections: Sequence[Amendment], last_id: int) -> bytes:
    rows = [
        {name: value for name, value in asdict(row).items() if value or name in ("id", "key")} for row in corrections
    ]
    return tomli_w.dumps({"last_id": last_id} | ({"correction": rows} if rows else {})).encode()


def read_entries(path: Path) -> list[Amendment]:
    with _reading(path) as tables:
        shared = {"labelled": tables.pop("labelled")} if "labelled" in tables else {}
    for table, rows in tables.items():
        if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
            raise CltbaseError(f"{path} cannot be read at '{table}'. Start each entry with its table: [[properties]].")
    return [entry(table, as_texts(shared | row)) for table, rows in tables.items() for row in rows]


def entries_toml(entries: Sequence[Amendment]) -> bytes:
    return "\n".join(f"[[{one.table}]]\n{tomli_w.dumps(one.new)}" for one in entries).encode()
