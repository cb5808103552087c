"""TOML as people type it, and errors that name the line and its true fault."""

import re
import tomllib
from typing import Any

from .errors import CltbaseError

_TYPOGRAPHY = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u200b": ""})
# "span = 4,5", "pitch = 20°" or "deflection_final = L/300", with or without a comment
_NUMBER_LINE = re.compile(r"(?m)^(?P<key>[ \t]*[\w-]+[ \t]*=[ \t]*)(?P<value>(?:[Ll] ?/ ?|[-−.,])?\d[^#\"'=\\\r\n]*)")
# tomllib gives the place only in its message: "(at line 3, column 8)"
_LINE_NUMBER = re.compile(r"at line (\d+)")
# What a line looks like that is not valid by itself, and the remedy. The first that matches is given.
_FAULTS = {
    r"[“”„‘’]": 'Texts need straight quotation marks, as in fire = "R60".',
    r"^\[[^\]]*$": "The heading lacks its closing bracket.",
    r"^\[": 'A name with spaces or accents needs quotation marks, as in [elements."First floor"].',
    r"^[^=]*$": "A line needs a name, an equals sign and a value, as in span = 4.5.",
    r"^[^=\"]*[^=\s]\s+[^=\s][^=]*=": "A name has no spaces: write it with underscores, as in max_thickness.",
    r"=\s*(#.*)?$": "The value is missing. Give one, or delete the line.",
    r'^[^"]*"[^"]*$': "A quotation mark is missing.",
    r'".*\\': "A backslash cannot stand between double quotation marks. Write the path with / instead.",
    r"=\s*\[": 'A list is written as [4.5, 3.8] or ["dead:3@2", "live:2@1"].',
    r"(?i)=\s*(true|false)\b": "Write true and false in small letters.",
    r"=\s*[^\"'\s][^=]*$": 'Texts need straight quotation marks, as in fire = "R60".',
    r"=": "Only one value may follow the equals sign. Start a comment with #.",
}


def read_toml(text: str) -> dict[str, Any]:
    """A number that TOML does not allow, such as 4,5 or 8 mm, comes back as text, for `checked_number` to read."""
    text = text.translate(_TYPOGRAPHY)
    if _is_valid(text):
        return tomllib.loads(text)
    text = _NUMBER_LINE.sub(_quoted_if_invalid, with_straight_quotes(text))
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise CltbaseError(f"it is not valid TOML: {_fault(text, error)}") from None
    except (RecursionError, ValueError):
        raise CltbaseError(
            "it is nested too deeply, or holds an endless number. Check that it is the file you meant."
        ) from None


def with_straight_quotes(text: str) -> str:
    """For a text that a word processor has given curly quotation marks throughout."""
    return text if '"' in text or _is_valid(text) else re.sub("[“”„]", '"', text)


def _is_valid(text: str) -> bool:
    try:
        tomllib.loads(text)
    except (RecursionError, ValueError):
        return False
    return True


def _quoted_if_invalid(line: re.Match[str]) -> str:
    return line[0] if _is_valid(line[0]) else f'{line["key"]}"{line["value"].strip()}"'


def _fault(text: str, error: tomllib.TOMLDecodeError) -> str:
    lines = text.rstrip().split("\n")
    place = _LINE_NUMBER.search(str(error))
    number = min(int(place[1]), len(lines)) if place else len(lines)
    # A list that is never closed is noticed only on a later line.
    while not _is_valid("\n".join(lines[: number - 1]) + "\n") and number > 1:
        number -= 1
    line = lines[number - 1].strip()
    if _is_valid(line):
        remedy = "This name is given twice. Delete or rename one of the two."
    else:
        remedy = next(advice for pattern, advice in _FAULTS.items() if re.search(pattern, line[:200]))
    return f"line {number}, {line[:80]}. {remedy}"
