"""Which column a failed query may have meant, going by what the columns mean."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from cltbase.model.records import TABLES
from cltbase.model.registry import PROPERTIES

from .subjects import SUBJECTS

# DuckDB tells which name it missed only in its message.
_MISSING_COLUMN = re.compile(r'(?:Referenced column|does not have a column named) "([^"]+)"')
# "shear" and "strength" in "shear_strength"
_WORD = re.compile(r"[^\W_]+")
_ALIKE = 0.8


def column_hint(query: str, error: str) -> str | None:
    """None unless the error is about a column, and another fits all its words."""
    missing = _MISSING_COLUMN.search(error)
    if not missing:
        return None
    wanted = missing[1]
    used = set(re.findall(r"\w+", query.lower().replace("latest_documents", "documents")))
    fitting = [
        (table not in used, rank, len(words), advice)
        for table, rank, words, advice in _candidates(used)
        if _fits(wanted, words)
    ]
    return f"There is no column “{wanted}” here. {min(fitting)[-1]}" if fitting else None


def _fits(wanted: str, description: str) -> bool:
    """Each word is in the description, perhaps misspelt, or all run together are: "rw" for "r_w"."""
    known, words = _WORD.findall(description.lower()), _WORD.findall(wanted.lower())
    names = description.lower().replace("_", "").split()
    return "".join(words) in names or (bool(words) and all(get_close_matches(word, known, 1, _ALIKE) for word in words))


def _candidates(used: set[str]) -> Iterator[tuple[str, int, str, str]]:
    """The table, a rank, the words that describe something in it, and how to get at that."""
    labels = {(subject.table, field.name): field.label for subject in SUBJECTS.values() for field in subject.fields}
    for table in TABLES.values():
        for column in table.columns:
            label = labels.get((table.name, column.name), "")
            where = "" if table.name in used else f" It is in the table {table.name}: join that USING (document_id)."
            advice = f"You may mean {column.name} ({column.meaning}).{where}"
            yield table.name, 0, f"{column.name} {label}", advice
            yield table.name, 2, f"{column.name} {label} {column.meaning}", advice
    for name, spec in PROPERTIES.items():
        advice = f"“{spec.label}” is a row of the table properties: take value_min WHERE property = '{name}'."
        yield "properties", 1, f"{name} {spec.label}", advice
