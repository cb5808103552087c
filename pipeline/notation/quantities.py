"""Numbers, ranges and lists as assessments print them."""

import re
from dataclasses import dataclass
from functools import lru_cache

from cltbase.model.units import UNIT, conversion

# "12 000", "0,65", "11.000", "1'600"
NUMBER = r"(?:[1-9]\d{0,2}(?:[ ']\d{3})+(?!\d)(?:[.,]\d+)?|\d+(?:[.,]\d+)*)"
SIGNED = r"[-−–+]? ?\d+(?:[.,]\d+)?"
NOT_ASSESSED = re.compile(
    r"(?i)\bno performance|\bnot (been )?(assessed|determined)|\bNP[AD]\b|keine leistung|nicht (bewertet|festgestellt)"
)
# "EN ISO 10456", "EN 1995-1-1:2004", "EAD 130005-00-0304, 2.2.1.1", "Annex 4", "Tab. A.2.1"
STANDARD = r"(?:(?:DIN|BS|ÖNORM) )?(?:EN(?: ISO)?|ISO|EAD|UKAD|CUAP|ETAG) ?\d[\d:./-]*\d(?:, \d+(?:\.\d+)+)?"
PLACE = (
    r"(?i:annex(?:es)?|anhang|anhänge|anlage|table|tabelle|tab\.|clause|section|abschnitt|figure"
    r"|bild) ?[A-Z]?\.?\d[\w.]*"
)
CONDITION_WORD = r"(?:if|when|where|for|with|without|provided|bei|für|wenn|falls|mit|ohne)\b"

_SYMBOL = r"[^\W\d][\w,]{0,10}(?:_\{[^}]*\})?"
_AT_MOST = r"≤|max\b\.?|maximum(?: of)?|maximal|up to|at most|bis(?: zu)?|höchstens|not exceeding"
_AT_LEAST = r"≥|min\b\.?|minimum(?: of)?|minimal|at least|mindestens"
_AMOUNT = rf"{NUMBER}(?: ?{UNIT})?(?: ?\([^\d()]+\))?"
_TO = rf"(?:(?:up )?to|bis(?: zu)?|[-–—−…÷]|\.\.\.|(?:and|und)(?= (?:{_AT_MOST})))"
_SHAPES = {
    "between": rf"{_AMOUNT} ?≤ ?{_SYMBOL} ?≤ ?{_AMOUNT}|(?:between|zwischen) {_AMOUNT} (?:and|und) {_AMOUNT}",
    "range": rf"(?:from |von |(?:{_AT_LEAST}) ?)?{_AMOUNT} ?{_TO} ?(?:(?:{_AT_MOST}) ?)?{_AMOUNT}",
    "list": rf"{_AMOUNT}(?:(?:, | ?[;/] ?|,? (?:or|and|oder|und) ){_AMOUNT})+",
    "most": rf"(?:{_AT_MOST}) ?{_AMOUNT}",
    "least": rf"(?:{_AT_LEAST}) ?{_AMOUNT}",
    "one": _AMOUNT,
}
_QUANTITY = re.compile(
    rf"(?:(?P<symbol>{_SYMBOL}) ?(?:=|(?=[≤≥])) ?)?(?P<about>(?:approx\w*\.?|about|ca\.|circa|etwa|≈|~) ?)?"
    r"(?P<factor>k ?(?:_\{[^}]*\}|ℓ|sys|l) ?[·*×x] ?)?"
    rf"(?:{'|'.join(f'(?P<{name}>{shape})' for name, shape in _SHAPES.items())})"
)


@dataclass(frozen=True)
class Quantity:
    """`shape` is a key of _SHAPES. `rest` is whatever follows the numbers."""

    shape: str
    numbers: tuple[str, ...]
    units: tuple[str, ...]
    symbol: str
    estimated: bool
    remark: str | None
    rest: str


@lru_cache(1024)
def unmarked(text: str) -> str:
    """The text without its footnote marks."""
    text = re.sub(r"\^\{[^}]*\}", "", text)
    return " ".join(re.sub(r"^([^(]*)(?: |(?<!\d) \()(?:\d|\*+)\)$", r"\1", text.strip()).split())


def without_references(text: str) -> str:
    return re.sub(rf"{STANDARD}|{PLACE}", "", text)


def readings(number: str) -> list[float]:
    """What a printed number can mean. Only one like 12.500 or 3,500 can mean two things."""
    digits = re.sub(r"[ '+]", "", number).replace("−", "-").replace("–", "-")
    if re.fullmatch(r"-?[1-9]\d{0,2}[.,]\d{3}", digits):
        return [float(digits.replace(",", ".")), float(re.sub(r"[.,]", "", digits))]
    if re.fullmatch(r"-?\d+([.,]\d+)?", digits):
        return [float(digits.replace(",", "."))]
    grouped = re.fullmatch(r"([1-9]\d{0,2}([.,])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", digits)
    return [float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")] if grouped else []


@lru_cache(1024)
def number(text: str) -> float | None:
    """The number that a cell holds, if it holds just one and that has one meaning."""
    found = readings(text) if re.fullmatch(SIGNED, text := unmarked(text)) else []
    return found[0] if len(found) == 1 else None


def decimal(text: str) -> float:
    """A match of SIGNED that is too small to have a thousands separator."""
    return readings(text)[0]


@lru_cache(1024)
def parse_quantity(text: str) -> Quantity | None:
    text = re.sub(rf"^{STANDARD},? (?=\d)", "", unmarked(text))
    # "1,1 x ρ_l,k = 385": the result of a printed calculation
    text = re.sub(r"^[\d.,]+ ?[x×·*] ?[^=]{1,16}= ?", "", text)
    text = re.sub(r"^(Max|Min|Up|At|From|Von|Bis|Approx|Ca)\b|^(Max|Min|Approx)", lambda word: word[0].lower(), text)
    match = _QUANTITY.match(text)
    return _quantity(match, text[match.end() :]) if match else None


def _quantity(match: re.Match[str], rest: str) -> Quantity:
    shape = next(name for name in _SHAPES if match[name])
    body = re.sub(r"_\{[^}]*\}", "", match[shape])
    units = tuple(re.findall(rf"(?<=\d) ?({UNIT})", body))
    body = re.sub(rf"(?<=\d) ?{UNIT}", "", body)
    labelled = re.findall(rf"({NUMBER}) ?\(([^\d()]+)\)", body)
    remark = ", ".join(f"{value} {label}" for value, label in labelled)
    remark = "May be multiplied by the system factor" if match["factor"] else remark
    numbers = tuple(re.findall(NUMBER, body))
    return Quantity(shape, numbers, units, match["symbol"] or "", bool(match["about"]), remark or None, rest.strip())


@lru_cache(1024)
def is_value(text: str) -> bool:
    """Whether the text is a quantity, followed at most by a condition or by words."""
    quantity = parse_quantity(text)
    if not quantity:
        return False
    rest = quantity.rest.lstrip("(, ")
    if quantity.units or not rest or re.match(CONDITION_WORD, rest):
        return True
    return bool(re.match(r"acc|nach|gemäß|layers|plies|Lagen|Schichten|symmetr|[±:]", rest))


def run_on_values(text: str) -> list[str]:
    """ "15 to 45 mm 15 to 40 mm" as its values. Any other text comes back whole."""
    parts, position, plain = [], 0, unmarked(text)
    while match := _QUANTITY.match(plain, position):
        parts.append(match[0])
        position = match.end() + len(plain[match.end() :]) - len(plain[match.end() :].lstrip(" ;,"))
    return parts if len(parts) > 1 and position == len(plain) else [text]


def in_unit(quantity: Quantity, printed_unit: str | None, bounds: tuple[float, float]) -> list[float] | None:
    """The numbers in the warehouse's unit. Of two readings of a number, only a sole plausible one is taken."""
    own = len(quantity.units) == len(quantity.numbers)
    values = []
    for index, text in enumerate(quantity.numbers):
        known = conversion(quantity.units[index] if own else printed_unit or "")
        options = [round(value * (known[1] if known else 1), 6) for value in readings(text)]
        if len(options) > 1:
            options = [value for value in options if bounds[0] <= value <= bounds[1]]
        if len(options) != 1:
            return None
        values.append(options[0])
    return values


def bounds_in(text: str, default_unit: str = "") -> list[tuple[str, float]]:
    """ "20 cm < b ≤ 100 cm" as [(">", 200), ("≤", 1000)]."""
    flipped = {"<": ">", "≤": "≥"}
    lower = re.findall(r"^(\d+(?:[.,]\d+)?) ?([cm]?m)? ?([<≤]) ?[^\W\d]", text := unmarked(text))
    found = [(flipped[sign], value, unit) for value, unit, sign in lower]
    found += re.findall(r"([<≤>≥]) ?(\d+(?:[.,]\d+)?) ?([cm]?m\b)?", text)
    factors = [conversion(unit or found[-1][2] or default_unit) for _, _, unit in found]
    return [(sign, decimal(value) * known[1]) for (sign, value, _), known in zip(found, factors, strict=True) if known]
