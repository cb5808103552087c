"""A column's value as text, as it is stored in a CSV file and typed in a correction."""

import math
import re
from collections.abc import Callable
from datetime import date
from typing import Any

from .errors import CltbaseError
from .facts import show
from .tables import Column, Kind

# A spreadsheet would run a text that starts like this. An apostrophe in front prevents that, and is dropped on reading.
_FORMULA = re.compile(r"'*[=+@-]")
_TRUTH = {"true": True, "yes": True, "false": False, "no": False}


def _finite(text: str) -> float:
    value = float(text.replace(",", "."))
    if not math.isfinite(value):
        raise ValueError(text)
    return value


_PARSERS: dict[Kind, Callable[[str], Any]] = {
    "text": lambda text: text[1:] if text[0] == "'" and _FORMULA.match(text) else text,
    "number": _finite,
    "integer": int,
    "boolean": lambda text: _TRUTH[text.lower()],
    "date": date.fromisoformat,
    "numbers": lambda text: [_finite(part) for part in text.split()],
    "texts": str.split,
}
_EXPECTED = {"integer": "a whole number", "boolean": "true or false", "numbers": "numbers with spaces between them"}


def to_text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return f"'{value}" if _FORMULA.match(value) else value
    return " ".join(map(show, value)) if isinstance(value, list | tuple) else show(value)


def from_text(column: Column, text: str) -> Any:
    try:
        return _PARSERS[column.kind](text) if text or column.kind == "texts" else None
    except (ValueError, KeyError):
        raise CltbaseError(
            f"{column.name} must be {_EXPECTED.get(column.kind, f'a {column.kind}')}, not '{text}'."
        ) from None
