"""Properties whose value is a class, a list or a loose description, each brought to one spelling."""

import re
from collections.abc import Callable

from cltbase.model.tables import Row

from .quantities import SIGNED, decimal, unmarked, without_references

_NUMBER = r"\d+(?:[.,]\d+)?"
# "D-s2, d0", "D_{FL}-s1"
_EUROCLASS = re.compile(r"\b([A-D]|A2) ?(?:_\{(fl)\}|(fl))? ?[-–−] ?s ?([1-3])(?: ?, ?d ?([0-2]))?", re.I)
_SPECIES = {
    "spruce": "spruce|fichte|picea",
    "fir": r"(?<!douglas )(?<!douglas-)\bfir\b|tanne",
    "pine": "pine|kiefer|pinus|föhre",
    "larch": "larch|lärche",
    "Douglas fir": "douglas",
    "birch": "birch|birke",
    "beech": "beech|buche",
    "equivalent softwood": "equivalent softwood|gleichwertig",
}


def euroclasses(text: str) -> list[tuple[str, str]]:
    """Each reaction-to-fire class in the text, with its property."""
    return [
        ("reaction_to_fire_flooring", f"{grade.upper()}fl-s{smoke}") if script or flat
        else ("reaction_to_fire", f"{grade.upper()}-s{smoke}, d{drops}")
        for grade, script, flat, smoke, drops in _EUROCLASS.findall(text)
        if script or flat or drops
    ]  # fmt: skip


def _text(found: list[str]) -> Row | None:
    return {"text": ", ".join(dict.fromkeys(found))} if found else None


def _species(text: str) -> Row | None:
    return _text([name for name, pattern in _SPECIES.items() if re.search(pattern, text, re.I)])


def _board_grade(text: str) -> Row | None:
    grades = re.findall(r"([≤≥]?) ?(\d+ ?%)? ?\b([CT]) ?(\d\d)\b", text)
    return _text([" ".join(filter(None, (sign, share, letter + digits))) for sign, share, letter, digits in grades])


def _adhesive(text: str) -> Row | None:
    return _text(sorted(re.findall(r"EN (?:301|15425|16254)\b", text)) or re.findall(r"\b(?:PUR?|MUF|EPI|PRF)\b", text))


def _air_permeability(text: str) -> Row | None:
    return _text([f"Class {digit}" for digit in re.findall(r"(?i)(?:class|klasse) ([0-4])\b", text)[:1]])


def _symmetry(text: str) -> Row | None:
    if not re.search(r"(?i)(?<!a)(?<!un)symmetri", text):
        return None
    loose = re.search(r"(?i)nearly|approximately|deviation|deviance|annähernd|nahezu|abweich|(?:a|un)symmetri", text)
    return {"text": "nearly symmetric" if loose else "symmetric"}


def _service_classes(text: str) -> Row | None:
    found = re.search(r"(?i)(?:^|ass(?:es)? |klassen? )([1-3])(?:(?:,| and| und| or| &) ([23]))?\b(?![.,]\d)", text)
    classes = [float(digit) for digit in found.groups() if digit] if found else []
    return {"value_min": classes[0], "value_max": classes[-1], "allowed": classes} if classes else None


def _moisture(text: str) -> Row | None:
    pairs = [(decimal(mean), decimal(spread)) for mean, spread in re.findall(rf"({_NUMBER}) ?%? ?± ?({_NUMBER})", text)]
    if not pairs:
        return None
    return {"value_min": min(m - s for m, s in pairs), "value_max": max(m + s for m, s in pairs)}


def _gap_width(text: str) -> Row | None:
    widths = re.findall(rf"(?<![\d.,])({_NUMBER})(?![\d.,]* ?%)", without_references(text))
    return {"value_max": max(map(decimal, widths))} if widths else None


def _width_to_thickness(text: str) -> Row | None:
    ratios = re.findall(rf"({SIGNED}) ?: ?1\b", text) or re.findall(rf"≥ ?({_NUMBER})", text)
    return {"value_min": min(map(decimal, ratios))} if ratios else None


def _least_width(text: str) -> Row | None:
    """ "20x90, 30x115": the least width for each thickness."""
    widths = re.findall(r"\b\d\d ?[x×] ?(\d{2,3})\b", text)
    return {"value_min": min(map(float, widths)), "note": "Thicker boards must be wider"} if widths else None


def _creep(text: str) -> Row | None:
    if re.search(r"(?i)glued laminated|glulam|\bGLT\b|brettschichtholz", text):
        return {"status": "by_reference", "text": "glued laminated timber in EN 1995-1-1"}
    referred = "EN 1995-1-1" in text and not re.search(r"\d[.,]\d", without_references(text))
    return {"status": "by_reference", "text": "EN 1995-1-1"} if referred else None


_READERS: dict[str, Callable[[str], Row | None]] = {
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


def describe(name: str, text: str) -> Row | None:
    """The value columns of a `properties` row, if the property has a reader here and the text suits it."""
    return _READERS[name](unmarked(text)) if name in _READERS else None
