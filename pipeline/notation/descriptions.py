"""Properties whose value is a class, a list or a loose description, each brought to one spelling."""

import re
from collections.abc import Callable

from cltbase.model.conditions import AS_GLULAM

from ..vocabulary import members, named, says, words
from .quantities import CONJUNCTION, DECIMAL, SIGNED, decimal, unmarked, without_references
from .values import Declared, by_reference

# "D-s2, d0", "D, s2, d0", "D_{FL}-s1"
_EUROCLASS = re.compile(r"\b([A-D]|A2) ?(?:_\{(fl)\}|(fl))? ?[-–−,/ ] ?s ?([1-3])(?: ?[-–−,;./]? ?d ?([0-2]))?", re.I)
# "≥ 90 % C24"
_GRADE = re.compile(r"([≤≥]?) ?(\d+ ?%)? ?\b([CT]) ?(\d\d)\b")
_ADHESIVE_STANDARD = re.compile(r"EN (?:301|15425|16254)\b")
_ADHESIVE_TYPE = re.compile(r"\b(?:PUR?|MUF|EPI|PRF)\b")
# "Class 4"
_AIR_CLASS = re.compile(rf"{words('description.class')} ([0-4])\b")
_CLASS = rf"(?:(?:{words('property.service_classes')}\w*|{words('description.class')}) ?)"
# "service class 1 and service class 2", "1, 2", "SC 1 to 3"
_SERVICE_CLASSES = re.compile(
    rf"(?:^|{_CLASS})[1-3](?:(?: ?[,;/&+–-] ?|,? {CONJUNCTION} | {words('quantity.to')} ){_CLASS}?[1-3])*\b(?![.,]\d)"
)
# The 2 of "1 (dry), 2 (humid)"
_FURTHER_CLASS = re.compile(r"(?<![\w.,-])[1-3](?![\w-]|[.,]\d)")
# "I and II"
_ROMAN = re.compile(r"\bI{1,3}\b")
_THROUGH = re.compile(rf"[–-]| {words('quantity.to')} ")
# "3 layers", "five-ply", and the hyphen of "3- or 5-ply"
_NOUN_OF_A_COUNT = re.compile(rf"[ -]?{words('size.count_noun')}\b|(?<=\d)-(?=,| {CONJUNCTION} )")
# "12 % ± 2"
_MEAN_AND_SPREAD = re.compile(rf"({DECIMAL}) ?%? ?\(?± ?({DECIMAL})")
# The 6 in "10 % up to 6 mm"
_NO_PERCENTAGE = re.compile(rf"(?<![\d.,])({DECIMAL})(?![\d.,]* ?%)")
# "4 : 1" and "≥ 4"
_RATIO, _LEAST = re.compile(rf"({SIGNED}) ?: ?1\b"), re.compile(rf"≥ ?({DECIMAL})")
# "20x90"
_BOARD_SECTION = re.compile(r"\b\d\d ?[x×] ?(\d{2,3})\b")


def euroclasses(text: str) -> list[tuple[str, str]]:
    """Each reaction-to-fire class in the text, with its property."""
    found = []
    for grade, subscript, suffix, smoke, drops in _EUROCLASS.findall(text):
        if subscript or suffix:
            found.append(("reaction_to_fire_flooring", f"{grade.upper()}fl-s{smoke}"))
        elif drops:
            found.append(("reaction_to_fire", f"{grade.upper()}-s{smoke}, d{drops}"))
    return found


def _listed(found: list[str]) -> Declared | None:
    return Declared(text=", ".join(dict.fromkeys(found))) if found else None


def _species(text: str) -> Declared | None:
    return _listed(named(text, "species"))


def _board_grade(text: str) -> Declared | None:
    grades = _GRADE.findall(text)
    return _listed([" ".join(filter(None, (sign, share, letter + digits))) for sign, share, letter, digits in grades])


def _adhesive(text: str) -> Declared | None:
    return _listed(sorted(_ADHESIVE_STANDARD.findall(text)) or _ADHESIVE_TYPE.findall(text))


def _air_permeability(text: str) -> Declared | None:
    return _listed([f"Class {digit}" for digit in _AIR_CLASS.findall(text)[:1]])


def _symmetry(text: str) -> Declared | None:
    if not says(text, "description.symmetric"):
        return None
    return Declared(text="nearly symmetric" if says(text, "description.loosely_symmetric") else "symmetric")


def _service_classes(text: str) -> Declared | None:
    found = _SERVICE_CLASSES.search(
        text := _ROMAN.sub(lambda found: str(len(found[0])), without_references(text)).strip()
    )
    if not found:
        return None
    rest = text[found.end() :]
    if _FURTHER_CLASS.search(rest) and not says(rest, "label.excluding"):
        return None
    digits = sorted({int(digit) for digit in found[0] if digit.isdecimal()})
    classes = tuple(map(float, range(digits[0], digits[-1] + 1) if _THROUGH.search(found[0]) else digits))
    return Declared(classes[0], classes[-1], allowed=classes)


def counted(text: str) -> str:
    """ "three, five or seven layers" as "3, 5 or 7"."""
    for number in members("number"):
        text = re.sub(rf"\b{words(f'number.{number}')}\b", number, text)
    return _NOUN_OF_A_COUNT.sub("", text)


def _moisture(text: str) -> Declared | None:
    pairs = [(decimal(mean), decimal(spread)) for mean, spread in _MEAN_AND_SPREAD.findall(text)]
    ends = [end for mean, spread in pairs for end in (mean - spread, mean + spread)]
    return Declared(min(ends), max(ends)) if ends else None


def _gap_width(text: str) -> Declared | None:
    widths = _NO_PERCENTAGE.findall(without_references(text))
    return Declared(most=max(map(decimal, widths))) if widths else None


def _width_to_thickness(text: str) -> Declared | None:
    ratios = _RATIO.findall(text) or _LEAST.findall(text)
    return Declared(least=min(map(decimal, ratios))) if ratios else None


def _least_width(text: str) -> Declared | None:
    """ "20x90, 30x115": the least width for each thickness."""
    widths = _BOARD_SECTION.findall(text)
    return Declared(least=min(map(float, widths)), note="Thicker boards must be wider") if widths else None


def _creep(text: str) -> Declared | None:
    if says(text, "description.glulam"):
        return by_reference(AS_GLULAM)
    own_value = re.search(r"\d[.,]\d", without_references(text))
    return by_reference("EN 1995-1-1") if "EN 1995-1-1" in text and not own_value else None


_READERS: dict[str, Callable[[str], Declared | None]] = {
    "species": _species,
    "board_grade": _board_grade,
    "adhesive": _adhesive,
    "air_permeability": _air_permeability,
    "symmetry": _symmetry,
    "service_classes": _service_classes,
    "moisture": _moisture,
    "gap_width": _gap_width,
    "width_to_thickness": _width_to_thickness,
    "board_width": _least_width,
    "k_def": _creep,
}


def describe(name: str, text: str) -> Declared | None:
    """The property's value, if it has a reader here and the text suits it."""
    return _READERS[name](unmarked(text)) if name in _READERS else None
