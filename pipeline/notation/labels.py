"""What a label means: its property, action, strength class and element."""

import re
from functools import lru_cache

from cltbase.model.registry import PROPERTIES, Property

from .quantities import unmarked

# "f_{v,R,k}", "E0,mean", "G_r", "ρ k", "λ"
_SYMBOL = re.compile(
    r"(?<![^\W_])(?:[fEGρλμckγ]_\{[^}]*\}|[fEGρ] ?[^\W_]{1,4}(?:,[^\W_]+)+|[EG] ?(?:mean|0|90|090|9090)\b|G[rR]\b"
    r"|ρ ?(?:k|mean)\b|[λμ](?![^\W_])|cp\b|k(?:def|sys)\b)"
)
_BY_SYMBOL = {symbol: spec for spec in PROPERTIES.values() for symbol in spec.symbols}
GEOMETRY = ("panel", "boards")
_BY_WORDS = [
    (re.compile(spec.words), spec)
    for spec in sorted(PROPERTIES.values(), key=lambda spec: spec.topic in GEOMETRY)
    if spec.words
]
# Values that share their words with a property, and are something else.
_OTHER_QUANTITY = re.compile(
    r"design (value|strength)|bemessungswert|(modul|elasticity).*(5 ?%|fi?fth|fractile|quantil)|embed|lochleibung"
    r"|withdrawal|finger joint|keilzink|toleran|abweichung|expansion|ausdehnung|modification factor|global shear"
)
_ROLLING = {"f_v_k": "f_r_k", "g_mean": "g_r_mean"}
_ACTIONS = {
    "perpendicular": r"(perpendicular|normal) to (?!(the )?(grain|fib|board|direction|span|main|cover|outer))"
    r"|out[ -]of[ -](the )?plane|flatwise|plate (action|load)|plattenbeanspruchung|als platte"
    r"|(rechtwinklig|senkrecht|normal|quer) (zu[rm]?|auf (die|das)) (?!(der )?faser)",
    "in_plane": r"\bin[ -](the )?(\w+('s)? )?plane|edgewise|membrane|diaphragm|scheibe|in (der )?\w*ebene",
}
ELEMENT_WORDS = {
    "wall": r"\bwalls?\b|w[aä]nde?\b|\bwand",
    "floor": r"\bfloor|ceiling|decke",
    "roof": r"\broof|d[aä]ch(er)?\b|\bdach",
}
# A converter that crops a table loses or garbles the first letter of each label.
_CROPPED = ("thickness", "width", "length", "maximum", "material", "moisture", "finger", "number", "wood")


@lru_cache(1024)
def words_of(text: str) -> str:
    """A label in lower case, without marks, a bullet or a lost first letter. A plank is a board."""
    lowered = re.sub(r"^[-–—−•·▪\s]+", "", unmarked(text)).lower()
    lowered = re.sub(r"\bplank", "board", lowered)
    first = re.match(r"[a-z]{4,}", lowered)
    whole = next((word for word in _CROPPED if first and word[1:] in (first[0], first[0][1:])), None)
    return whole + lowered[first.end() :] if first and whole else lowered


def symbols_in(text: str) -> list[str]:
    """The symbols in a text, spelt as in the registry."""
    keys = (re.sub(r"[\W_]", "", symbol).lower() for symbol in _SYMBOL.findall(unmarked(text)))
    return [re.sub(r"(?<=.)(clt|xlam|bsp|flat|edge)", "", key) for key in keys]


@lru_cache(1024)
def identify(label: str) -> Property | None:
    """The property that a label names. A symbol outranks the words, and an unknown symbol rules them out."""
    words = words_of(label)
    if _OTHER_QUANTITY.search(words):
        return None
    unbroken = re.sub(r"(?<=[a-zäöü])-(?=[a-zäöü])", "", words)
    worded = next((spec for pattern, spec in _BY_WORDS if pattern.search(words) or pattern.search(unbroken)), None)
    symbols = symbols_in(label)
    known = list(dict.fromkeys(_BY_SYMBOL[symbol] for symbol in symbols if symbol in _BY_SYMBOL))
    if not known:
        return None if worded and worded.mechanical and any(key[0] in "feg" for key in symbols) else worded
    if len({spec.name for spec in known if spec.mechanical}) > 1:
        return None
    if worded and worded.name == _ROLLING.get(known[0].name):
        return worded
    return worded if worded and worded.topic != known[0].topic and worded.topic in ("fire", "sound") else known[0]


def action_in(text: str) -> str | None:
    found = [action for action, pattern in _ACTIONS.items() if re.search(pattern, text.lower())]
    return found[0] if len(found) == 1 else None


def classes_in(text: str) -> list[str]:
    """Strength classes, such as C24. A tension class counts only where no C class stands beside it."""
    found = [letters + digits for letters, digits in re.findall(r"\b(C|T|CL|GL) ?([1-5]\d(?:\.5)?[hc]?)\b", text)]
    return list(dict.fromkeys([name for name in found if name[0] == "C"] or found))


def elements_in(text: str) -> list[str]:
    return [element for element, pattern in ELEMENT_WORDS.items() if re.search(pattern, text.lower())]
