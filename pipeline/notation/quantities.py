"""Numbers, ranges and lists as assessments print them."""

import re
from dataclasses import dataclass
from functools import lru_cache

from cltbase.model.units import UNIT, conversion

from ..vocabulary import term, words
from .formulas import parse_formula

# "12 000", "0,65", "11.000", "1'600"
NUMBER = r"(?:[1-9]\d{0,2}(?:[ ']\d{3})+(?!\d)(?:[.,]\d+)?|\d+(?:[.,]\d+)*)"
# "12,5": too small to have a thousands separator
DECIMAL = r"\d+(?:[.,]\d+)?"
# "−4", "+ 1,5"
SIGNED = rf"[-−–+]? ?{DECIMAL}"
# "1.200,5", "1,200,000": one mark between the thousands, and the other before the decimals
_GROUPED = re.compile(r"([1-9]\d{0,2}([.,])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
# "50 (dry)"
_LABELLED = re.compile(rf"({NUMBER}) ?\(([^\d()]+)\)")
# A cell that says "nothing here" is a part of this text.
DASHES = "-–—"
NOT_ASSESSED = term("status.not_assessed")
# "EN ISO 10456", "EN 1995-1-1:2004", "EAD 130005-00-0304, 2.2.1.1"
STANDARD = r"(?:(?:DIN|BS|ÖNORM) )?(?:EN(?: ISO)?|ISO|EAD|UKAD|CUAP|ETAG) ?\d[\d:./-]*\d(?:, \d+(?:\.\d+)+)?"
# "Annex 4", "Tab. A.2.1"
PLACE = rf"{words('reference.place')} ?[A-Z]?\.?\d[\w.]*"
CONDITION_WORD = rf"{words('condition.opening')}\b"
# "and", "oder"
CONJUNCTION = rf"(?:{words('word.and')}|{words('word.or')})"

# "t_{i}", "f_v,k"
_SYMBOL = r"[^\W\d][\w,]{0,10}(?:_\{[^}]*\})?"
_AT_MOST = rf"(?:≤|{words('quantity.at_most')})"
_AT_LEAST = rf"(?:≥|{words('quantity.at_least')})"
_AND = words("word.and")
# "50", "1,1 MPa", "20 (wet)"
_AMOUNT = rf"{NUMBER}(?: ?{UNIT})?(?: ?\([^\d()]+\))?"
_TO = rf"(?:{words('quantity.to')}|[-–—−…÷]|\.\.\.|{_AND}(?= {_AT_MOST}))"
_SHAPES = {
    # "20 ≤ t ≤ 40", "between 20 and 40"
    "between": rf"{_AMOUNT} ?≤ ?{_SYMBOL} ?≤ ?{_AMOUNT}|{words('quantity.between')} {_AMOUNT} {_AND} {_AMOUNT}",
    # "12 % ± 2 %", "12 (± 2) %", "(12 ± 2) %"
    "spread": rf"\(?{_AMOUNT} ?\(?± ?{_AMOUNT}\)?(?:(?<=\)) ?{UNIT})?",
    # "12 % +2/−3 %"
    "uneven": rf"{_AMOUNT} ?\(?\+ ?{_AMOUNT} ?/? ?[-–−] ?{_AMOUNT}\)?(?:(?<=\)) ?{UNIT})?",
    # "20 – 40", "from 20 to 40", "≥ 20 and ≤ 40"
    "range": rf"(?:{words('quantity.from')} |{_AT_LEAST} ?)?{_AMOUNT} ?{_TO} ?(?:{_AT_MOST} ?)?{_AMOUNT}",
    # "20, 30 or 40", "20 / 30"
    "list": rf"{_AMOUNT}(?:(?:, | ?[;/] ?|,? {CONJUNCTION} ){_AMOUNT})+",
    "most": rf"{_AT_MOST} ?{_AMOUNT}",
    "least": rf"{_AT_LEAST} ?{_AMOUNT}",
    "one": _AMOUNT,
}
# "k_{sys} · "
_SYSTEM_FACTOR = r"k ?(?:_\{[^}]*\}|ℓ|sys|l) ?[·*×x] ?"
# "f_{m,k} = k_{sys} · 24 MPa", "approx. 33 dB"
_QUANTITY = re.compile(
    rf"(?:(?P<symbol>{_SYMBOL}) ?(?:=|(?=[≤≥])) ?)?(?P<about>(?:{words('quantity.about')}|≈|~) ?)?"
    rf"(?P<factor>{_SYSTEM_FACTOR})?(?:{'|'.join(f'(?P<{name}>{shape})' for name, shape in _SHAPES.items())})"
)
# "1,1 x ρ_l,k = ", before the result of a printed calculation
_CALCULATION = re.compile(r"^[\d.,]+ ?[x×·*] ?[^=]{1,16}= ?")
# "EN ISO 10456, " before a value
_LEADING_STANDARD = re.compile(rf"^{STANDARD},? (?=\d)")
# "^{1)}", and the star of "40*"
_RAISED = re.compile(r"\^\{[^}]*\}|(?<=\d)\*{1,3}$")
# "24 MPa 1)", "Width (2)": a footnote's mark at full size
_TRAILING_MARK = re.compile(r"^([^(]*)(?: |(?<!\d) \()(?:\d|\*+)\)$")
# "+/-", "+ −", "plus or minus"
_PLUS_OR_MINUS = re.compile(rf"\+ ?/? ?[-–−]|[-–−] ?/ ?\+|∓|{words('quantity.plus_or_minus')}")
# "_{0,mean}"
_SUBSCRIPT = re.compile(r"_\{[^}]*\}")
_DIGIT = re.compile(r"\d")
_UNIT_OF_A_NUMBER = re.compile(rf"(?<=\d) ?({UNIT})")
_REFERENCE = re.compile(rf"{STANDARD}|{PLACE}")
# "± 2", "acc. to EN 338", "for floors"
_AFTER_A_VALUE = re.compile(rf"[±:]|{CONDITION_WORD}|{words('quantity.trailing_remark')}")
# "20 cm < b"
_LOWER_BOUND = re.compile(rf"^({DECIMAL}) ?([cm]?m)? ?([<≤]) ?[^\W\d]")
# "≤ 100 cm"
_BOUND = re.compile(rf"([<≤>≥]) ?({DECIMAL}) ?([cm]?m\b)?")


@dataclass(frozen=True)
class Quantity:
    """`shape` is a key of _SHAPES. `labels` stand in brackets after its numbers, and `rest` follows them all."""

    shape: str
    numbers: tuple[str, ...]
    units: tuple[str, ...]
    symbol: str
    estimated: bool
    remark: str | None
    rest: str
    labels: tuple[str, ...] = ()

    @property
    def words(self) -> str:
        """All that is said beside the numbers."""
        return " ".join((*self.labels, self.rest)).strip()

    @property
    def has_a_second_value(self) -> bool:
        """Whether another number follows at once, or later with the same kind of unit. A length may be a condition."""
        own = {known[0] for unit in self.units if (known := conversion(unit))} - {"mm", "%"}
        later = {known[0] for unit in _UNIT_OF_A_NUMBER.findall(self.rest) if (known := conversion(unit))}
        return self.rest[:1].isdigit() or bool(own & later)


@lru_cache(1024)
def unmarked(text: str) -> str:
    """The text without its footnote marks, and with ± however it is typed."""
    text = _PLUS_OR_MINUS.sub("±", text)
    return " ".join(_TRAILING_MARK.sub(r"\1", _RAISED.sub("", text).strip()).split())


def without_references(text: str) -> str:
    return _REFERENCE.sub("", text)


def without_subscripts(text: str) -> str:
    return _SUBSCRIPT.sub("", text)


def has_digit(text: str) -> bool:
    return _DIGIT.search(text) is not None


def readings(number: str) -> list[float]:
    """What a printed number can mean. Only one like 12.500 or 3,500 can mean two things."""
    if number.isdecimal():
        return [float(number)]
    digits = re.sub(r"[ '+]", "", number).replace("−", "-").replace("–", "-")
    if re.fullmatch(r"-?[1-9]\d{0,2}[.,]\d{3}", digits):
        return [float(digits.replace(",", ".")), float(re.sub(r"[.,]", "", digits))]
    if re.fullmatch(r"-?\d+([.,]\d+)?", digits):
        return [float(digits.replace(",", "."))]
    grouped = _GROUPED.fullmatch(digits)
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
    text = _CALCULATION.sub("", _LEADING_STANDARD.sub("", unmarked(text)))
    match = _QUANTITY.match(text)
    return _quantity(match, text[match.end() :]) if match else None


def _quantity(match: re.Match[str], rest: str) -> Quantity:
    shape = next(name for name in _SHAPES if match[name])
    body = without_subscripts(match[shape])
    body = body.replace(")", "").replace("(", "") if shape in ("spread", "uneven") else body
    units = tuple(_UNIT_OF_A_NUMBER.findall(body))
    body = _UNIT_OF_A_NUMBER.sub("", body)
    labelled = _LABELLED.findall(body)
    remark = ", ".join(f"{value} {label}" for value, label in labelled)
    remark = "May be multiplied by the system factor" if match["factor"] else remark
    numbers = tuple(re.findall(NUMBER, body))
    labels = tuple(label for _, label in labelled)
    symbol, estimated = match["symbol"] or "", bool(match["about"])
    return Quantity(shape, numbers, units, symbol, estimated, remark or None, rest.strip(), labels)


@lru_cache(1024)
def is_value(text: str) -> bool:
    """Whether the text is a formula or a quantity, followed at most by a condition or by words."""
    if parse_formula(text):
        return True
    quantity = parse_quantity(text)
    if not quantity:
        return False
    rest = quantity.rest.lstrip("(, ")
    return bool(quantity.units or not rest or _AFTER_A_VALUE.match(rest))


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
    if quantity.shape in ("spread", "uneven"):
        return [round(values[0] - values[-1], 6), round(values[0] + values[1], 6)]
    return values


def bounds_in(text: str, default_unit: str = "") -> list[tuple[str, float]]:
    """ "20 cm < b ≤ 100 cm" as [(">", 200), ("≤", 1000)]."""
    flipped = {"<": ">", "≤": "≥"}
    text = unmarked(text)
    found = [(flipped[sign], value, unit) for value, unit, sign in _LOWER_BOUND.findall(text)] + _BOUND.findall(text)
    factors = [conversion(unit or found[-1][2] or default_unit) for _, _, unit in found]
    return [(sign, decimal(value) * known[1]) for (sign, value, _), known in zip(found, factors, strict=True) if known]
