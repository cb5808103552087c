"""What a label means: its property, action, strength class and element."""

import re
from functools import lru_cache

from cltbase.model.conditions import OTHER_SPECIES, SPECIES
from cltbase.model.registry import PROPERTIES, Property

from ..document import BULLET
from ..vocabulary import members, named, says, term, wordings
from .quantities import is_value, unmarked

GEOMETRY = ("panel", "boards")

# "f_{v,R,k}", "E0,mean", "G_r", "ρ k", "λ"
SYMBOL = re.compile(
    r"(?<![^\W_])(?:[fEGρλμckγ]_\{[^}]*\}|[fEGρ] ?[^\W_]{1,4}(?:,[^\W_]+)+|[EG] ?(?:mean|0|90|090|9090)\b|G[rR]\b"
    r"|ρ ?(?:k|mean)\b|[λμ](?![^\W_])|cp\b|k(?:def|sys)\b)"
)
# Subscripts that say nothing about the property, as in "f_{m,CLT,k}".
_IDLE_SUBSCRIPT = re.compile(r"(?<=.)(clt|xlam|bsp|flat|edge)")
# "d", "h_{ef}", "a_{1} a_{2}"
_ANY_SYMBOLS = re.compile(r"[^\W\d]{1,2}|([^\W\d]{1,2}_\{[^}]*\} ?)+")
_BY_SYMBOL = {symbol: spec for spec in PROPERTIES.values() for symbol in spec.symbols}
# Makers use the symbol of a shear property for its rolling counterpart too.
_ROLLING = {"f_v_k": "f_r_k", "g_mean": "g_r_mean"}
# "C24", "T 14", "GL24h"
STRENGTH_CLASS = re.compile(r"\b(C|T|CL|GL) ?([1-5]\d(?:\.5)?[hc]?)\b")
_BULLETS = re.compile(r"^[-–—−•·▪\s]+")
# "rollschub-festigkeit"
_BREAK_IN_WORD = re.compile(r"(?<=[a-zäöü])-(?=[a-zäöü])")
_WORD = re.compile(r"[^\W_]+")
# "rollschub- festigkeit"
_HYPHENATED = re.compile(r"\b([a-zäöü]{3,})- ?([a-zäöü]{3,})\b")
# "parallel", but not the symbol in "fv,k"
_LOWER_CASE_WORD = re.compile(r"[a-zäöü]{2,}\b(?![_,]\S)")


def bare(label: str) -> str:
    """A label without its marks and its bullet."""
    return _BULLETS.sub("", unmarked(label))


@lru_cache(1024)
def words_of(text: str) -> str:
    """A bare label in lower case, with the first letter that a converter lost or garbled in cropping its table."""
    lowered = term("label.plank").sub("board", bare(text).lower())
    if first := re.match(r"[a-z]{4,}", lowered):
        for word in wordings("label.often_cropped"):
            if word[1:] in (first[0], first[0][1:]):
                return word + lowered[first.end() :]
    return lowered


def mended(words: str) -> str:
    """With the hyphen taken out of a word that a line's end broke, where the halves make a known word."""
    return _HYPHENATED.sub(lambda found: whole if _is_known(whole := found[1] + found[2]) else found[0], words)


def _is_known(word: str) -> bool:
    return bool(named(word, "property")) or says(word, "label.quantity")


def subordinate(label: str) -> bool:
    """Whether a label reads on from a heading above it."""
    if BULLET.match(label) or term("label.layers_of_one_direction").fullmatch(label):
        return True
    if is_species(label):
        return True
    word = _LOWER_CASE_WORD.match(label)
    return word is not None and words_of(word[0]) == word[0]


def is_species(label: str) -> bool:
    """ "Scots pine", "Other softwood" """
    return len(label) < 60 and bool(species_in(label)) and all(map(is_about_species, _WORD.findall(unmarked(label))))


def is_about_species(word: str) -> bool:
    return bool(species_in(word) or term("label.beside_species").fullmatch(word))


def is_symbol(text: str) -> bool:
    """Whether the text is nothing but one or more symbols."""
    text = unmarked(text)
    return bool(_ANY_SYMBOLS.fullmatch(text) or (len(text) < 14 and symbols_in(text) and not is_value(text)))


def symbols_in(text: str) -> list[str]:
    """The symbols in a text, spelt as in the registry."""
    keys = (re.sub(r"[\W_]", "", symbol).lower() for symbol in SYMBOL.findall(unmarked(text)))
    return [_IDLE_SUBSCRIPT.sub("", key) for key in keys]


@lru_cache(4096)
def identify(label: str) -> Property | None:
    """The property that a label names. A symbol outranks the words, and an unknown symbol rules them out."""
    words = words_of(label)
    if says(words, "label.other_quantity"):
        return None
    worded, symbols = _by_words(words), symbols_in(label)
    known = [_BY_SYMBOL[symbol] for symbol in symbols if symbol in _BY_SYMBOL]
    if not known:
        other_mechanical_symbol = any(symbol[0] in "feg" for symbol in symbols)
        return None if worded and worded.mechanical and other_mechanical_symbol else worded
    if len({spec.name for spec in known if spec.mechanical}) > 1:
        return None
    return worded if worded and _outranks(worded, known[0]) else known[0]


def _by_words(words: str) -> Property | None:
    spellings = {words, _BREAK_IN_WORD.sub("", words), mended(words)} if "-" in words else {words}
    found = {name for text in spellings for name in named(text, "property")}
    return PROPERTIES[min(found, key=members("property").index)] if found else None


def _outranks(worded: Property, by_symbol: Property) -> bool:
    """A row about fire or sound may mention a density."""
    mentioned = worded.topic in ("fire", "sound") and worded.topic != by_symbol.topic
    return mentioned or worded.name == _ROLLING.get(by_symbol.name)


def is_headed(labels: list[str]) -> bool:
    """Whether the first of several labels names no property and all the others do, as under "Strength values"."""
    return len(labels) > 2 and not identify(labels[0]) and all(map(identify, labels[1:]))


def names(label: str, name: str) -> bool:
    """Whether the label names this property."""
    return identify(label) is PROPERTIES[name]


def action_in(text: str) -> str | None:
    found = named(text, "action")
    return found[0] if len(found) == 1 else None


def classes_in(text: str) -> list[str]:
    """Strength classes, such as C24. A tension class counts only where no C class stands beside it."""
    found = [letters + digits for letters, digits in STRENGTH_CLASS.findall(text)]
    return list(dict.fromkeys([name for name in found if name[0] == "C"] or found))


@lru_cache(1024)
def species_in(text: str) -> list[str]:
    """The species that a value is for. OTHER_SPECIES stands for all that have no value of their own."""
    if says(text, "label.other_species"):
        # "softwood other than pine" does not hold for pine.
        return [OTHER_SPECIES, *([] if says(text, "label.excluding") else _species(text))]
    return _species(text)


def _species(text: str) -> list[str]:
    return [name for name in named(text, "species") if name in SPECIES]


def elements_in(text: str) -> list[str]:
    return named(text, "element")
