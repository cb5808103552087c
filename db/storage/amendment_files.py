"""Amendments as they are kept in two TOML files beside a document's facts: the entries, and all the others."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, replace
from itertools import pairwise
from pathlib import Path
from typing import Any

import tomli_w

from cltbase.model.errors import CltbaseError
from cltbase.model.facts import finding
from cltbase.model.records import FACT_TABLES, Assessment, Finding
from cltbase.model.typed_toml import read_toml, with_straight_quotes
from cltbase.pipeline.amendments.amendment import Amendment
from cltbase.pipeline.amendments.entries import BY_THE_USER, entry
from cltbase.pipeline.amendments.typed_values import as_texts
from cltbase.pipeline.reading.decode import decode

CORRECTIONS, ENTRIES = "corrections.toml", "entered.toml"
# The line "[[rules]]", with the comments directly above it
_ENTRY_START = re.compile(r"(?m)^(?:[ \t]*#.*\n)*[ \t]*\[\[")


@contextmanager
def _reading(path: Path) -> Iterator[dict[str, Any]]:
    try:
        yield read_toml(decode(path.read_bytes()))
    except (TypeError, AttributeError, CltbaseError) as error:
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
        return _with_unique_ids([Amendment(**row) for row in rows], max(ids))


def _with_unique_ids(corrections: list[Amendment], last_id: int) -> tuple[list[Amendment], int]:
    """Two branches of a shared folder may each have given the next id. The later correction gets a new one."""
    by_id: dict[int, Amendment] = {}
    for correction in corrections:
        if correction.id in by_id:
            last_id += 1
            by_id[last_id] = replace(correction, id=last_id, step=0)
        else:
            by_id[correction.id] = correction
    return list(by_id.values()), last_id


def corrections_toml(corrections: Sequence[Amendment], last_id: int) -> bytes:
    rows = [
        {name: value for name, value in asdict(row).items() if value or name in ("id", "key")} for row in corrections
    ]
    return tomli_w.dumps({"last_id": last_id} | ({"correction": rows} if rows else {})).encode()


def read_entries(path: Path) -> list[Amendment]:
    with _reading(path) as tables:
        return _entries_in(tables)


def _entries_in(tables: dict[str, Any]) -> list[Amendment]:
    tables = _with_plain_names(tables)
    shared = {"labelled": tables.pop("labelled")} if "labelled" in tables else {}
    for table, rows in tables.items():
        if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
            raise CltbaseError(f"'{table}' stands outside an entry. Start each entry with its table: [[properties]]")
    return [entry(table, as_texts(shared | _with_plain_names(row))) for table, rows in tables.items() for row in rows]


def _with_plain_names(values: dict[str, Any]) -> dict[str, Any]:
    return {name.strip().lower().replace("-", "_"): value for name, value in values.items()}


def entries_toml(entries: Sequence[Amendment], stored: bytes = b"") -> bytes:
    """The `stored` file with these entries. Those that stay keep their text and their comments."""
    text = with_straight_quotes(decode(stored)) if stored else ""
    starts = [0, *(found.start() for found in _ENTRY_START.finditer(text)), len(text)]
    head, *blocks = (text[start:end] for start, end in pairwise(starts))
    kept, new = [] if _entries_in(read_toml(head)) else [head], list(entries)
    for block in blocks:
        (one,) = _entries_in(read_toml(head + block))[-1:]
        if one in new:
            new.remove(one)
            kept.append(block)
    # A label at the head of the file is its author's, and does not hold for what the user enters.
    own = {"labelled": BY_THE_USER} if "labelled" in read_toml("".join(kept[:1])) else {}
    added = [f"[[{one.table}]]\n{tomli_w.dumps(own | one.new)}" for one in new]
    return "\n".join(part.rstrip("\n") + "\n" for part in (*kept, *added) if part.strip()).encode()


def conflict_findings(names: Iterable[str], document: Assessment) -> Iterator[Finding]:
    """A sync tool keeps one of two people's changes under a name such as "corrections (conflicted copy).toml"."""
    for name in names:
        original = next((own for own in (CORRECTIONS, ENTRIES) if name.startswith(Path(own).stem)), None)
        if original and name != original:
            message = f"{name} is not read. Move what it holds into {original} beside it, and delete it."
            yield finding("error", "conflict_copy", message, document, " ".join(FACT_TABLES))
