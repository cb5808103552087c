"""The words that the readers look for. Code asks for a meaning, and each language's TOML file gives its wordings.

en.toml declares every meaning, and explains how a wording is written.
"""

import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from cltbase.model.errors import CltbaseError

FOLDER = Path(__file__).parent

# "<label.along_grain>"
_REFERENCE = re.compile(r"<(\w+(?:\.\w+)+)>")
# "(" as in "(the )?". An escape and a character class are matched whole, so that a bracket in them is left alone.
_BRACKET = re.compile(r"\\.|\[(?:\\.|[^\]])*\]|\((?!\?)")
# "EN"; and an escape such as "\W" or a group's name, whose case is its meaning
_LETTERS = re.compile(r"(\\.|\(\?P<\w+>)|\w+")
# What stands for no fixed letter: "\d", "[aä]", "<word.and>"
_ONE_OF_SEVERAL = re.compile(r"\\.|\[(?:\\.|[^\]])*\]|<[\w.]+>")
# "{0,70}"
_COUNT = re.compile(r"\{[\d,]+\}")
# "(the )"
_INNERMOST_BRACKET = re.compile(r"\([^()]*\)")
# The "wall" of "walls?"
_PLAIN = re.compile(r"[\w ,-]+(?![?*])")
# "40", "0,025", "1/10"
_NUMBER = r"(\d+(?:[.,/]\d+)?)"
_NOTHING = "(?!)"


@dataclass(frozen=True)
class Language:
    """`meanings` gives each meaning's wordings with their examples. Only a `complete` language's documents are read."""

    name: str
    complete: bool
    meanings: Mapping[str, Mapping[str, str]]


@cache
def languages() -> tuple[Language, ...]:
    """English first, then the others in the order of their files' names."""
    paths = sorted(FOLDER.glob("*.toml"), key=lambda path: (path.stem != "en", path.stem))
    english, *others = map(_read, paths)
    for language in others:
        if unknown := language.meanings.keys() - english.meanings.keys():
            raise CltbaseError(f"The {language.name} vocabulary has [{min(unknown)}], which en.toml does not declare.")
    return english, *others


def _read(path: Path) -> Language:
    content = tomllib.loads(path.read_text(encoding="utf-8"))
    return Language(content.pop("language"), content.pop("complete"), dict(_meanings(content, "")))


def _meanings(tables: dict[str, Any], prefix: str) -> Iterator[tuple[str, dict[str, str]]]:
    for name, table in tables.items():
        if any(isinstance(value, dict) for value in table.values()):
            yield from _meanings(table, f"{prefix}{name}.")
        else:
            yield prefix + name, table


def wordings(meaning: str) -> list[str]:
    """A meaning's wordings in all languages, as their files write them."""
    english, *others = languages()
    return [*english.meanings[meaning], *(text for other in others for text in other.meanings.get(meaning, ()))]


def expression(wording: str) -> str:
    """One wording as a regular expression."""
    parts = wording.split(" & ")
    if len(parts) > 1:
        wording = "^" + "".join(f"(?!.*({part[1:]}))" if part[0] == "!" else f"(?=.*({part}))" for part in parts)
    uncaptured = _BRACKET.sub(lambda found: "(?:" if found[0] == "(" else found[0], wording)
    return _REFERENCE.sub(lambda found: words(found[1]), uncaptured).replace("<number>", _NUMBER)


@cache
def words(meaning: str) -> str:
    """A meaning as one group that ignores case, to be set into a larger regular expression."""
    return f"(?i:{'|'.join(map(expression, wordings(meaning))) or _NOTHING})"


@cache
def term(meaning: str) -> re.Pattern[str]:
    """A meaning as a pattern, for `match`, `fullmatch`, `split` and the like."""
    return re.compile(words(meaning))


def says(text: str, meaning: str) -> bool:
    """Whether the text has the meaning anywhere."""
    lowered = text.lower()
    for clue, wording in _clues(meaning):  # noqa: SIM110 - any() would take twice as long
        if clue in lowered and _holds(text, lowered, wording):
            return True
    return False


def _holds(text: str, lowered: str, wording: str) -> bool:
    pattern, case_counts = _pattern(wording)
    return pattern.search(text if case_counts else lowered) is not None


@cache
def _clues(meaning: str) -> list[tuple[str, str]]:
    """Looking for plain letters is many times faster than searching a pattern, and rules out most texts."""
    return [(clue, wording) for wording in wordings(meaning) for clue in clues_of(wording)]


@cache
def _clues_by_member(group: str) -> list[tuple[str, str, str]]:
    return [(clue, wording, name) for name in members(group) for clue, wording in _clues(f"{group}.{name}")]


def clues_of(wording: str) -> set[str]:
    """Plain texts in lower case, of which every text with this wording holds one. At worst, that is the empty text."""
    required = next((part for part in wording.split(" & ") if part[0] != "!"), "")
    flat, brackets = _COUNT.sub("*", _ONE_OF_SEVERAL.sub(".", required)), 1
    while brackets:
        flat, brackets = _INNERMOST_BRACKET.subn(".", flat)
    return {max(_PLAIN.findall(option), key=len, default="").lower() for option in flat.split("|")}


@cache
def _pattern(wording: str) -> tuple[re.Pattern[str], bool]:
    """With whether case counts in it. If not, it is for a text in lower case, which is searched far faster."""
    source = expression(wording)
    if "(?-i:" in source:
        return re.compile(source, re.I), True
    return re.compile(_LETTERS.sub(lambda found: found[1] or found[0].lower(), source).replace("(?i:", "(?:")), False


def places(text: str, meaning: str) -> Iterator[tuple[int, int]]:
    """Where the meaning's words stand in a text in lower case. Each part of a wording with & counts on its own."""
    for clue, part in _parts(meaning):
        if clue in text:
            yield from (found.span() for found in _pattern(part)[0].finditer(text))


@cache
def _parts(meaning: str) -> list[tuple[str, str]]:
    found = []
    for part in (part for wording in wordings(meaning) for part in wording.split(" & ") if part[0] != "!"):
        reference = _REFERENCE.fullmatch(part)
        found += _parts(reference[1]) if reference else [(clue, part) for clue in clues_of(part)]
    return found


@cache
def members(group: str) -> tuple[str, ...]:
    """The last names of a group's meanings, in the order of en.toml: wall, floor and roof for "element"."""
    names = (meaning.rpartition(".") for meaning in languages()[0].meanings)
    return tuple(name for parent, _, name in names if parent == group)


def named(text: str, group: str) -> list[str]:
    """The members of the group that the text names."""
    lowered = text.lower()
    found: list[str] = []
    for clue, wording, name in _clues_by_member(group):
        if clue in lowered and name not in found and _holds(text, lowered, wording):
            found.append(name)
    return found


def first_named(text: str, group: str) -> str | None:
    """Of the members that the text names, the one that en.toml lists first."""
    return next(iter(named(text, group)), None)


def numbers_in(text: str, meaning: str) -> list[tuple[str, ...]]:
    """For each place where the text has the meaning, what stands there for its wording's <number>s."""
    places = term(meaning).finditer(text) if says(text, meaning) else ()
    return [tuple(filter(None, found.groups())) for found in places]
