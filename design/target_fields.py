"""The forms that a target can have, and how each is read from what was typed."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import field
from typing import Any

from cltbase.model.errors import CltbaseError
from cltbase.model.typed_numbers import checked_number

from .notation import added_layers, fire_rating, psi_factors, span_ratio

MOST_KN_M2 = 100
LOAD_UNIT = "kN/m², or kN/m on a wall or lintel"
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_DURATIONS = ("permanent", "long", "medium", "short", "instantaneous")


def number(
    default: float | None, meaning: str, unit: str, low: float, high: float, group: str = "Targets", word: str = ""
) -> Any:
    """`word` may be given in place of a number."""
    about = {"meaning": meaning, "unit": unit, "bounds": (low, high), "group": group}
    return field(default=default, metadata=about | ({"word": word, "form": f"NUMBER|{word}"} if word else {}))


def factor(default: float | None, meaning: str, low: float, high: float, unit: str = "") -> Any:
    return number(default, meaning, unit, low, high, "Factors")


def deflection_limit(default: float | None, meaning: str) -> Any:
    about = {"meaning": meaning, "unit": "", "bounds": (50, 2000), "group": "Factors", "span_ratio": True}
    return field(default=default, metadata=about)


def choice(default: str | None, meaning: str, *choices: str, group: str = "Targets") -> Any:
    return field(default=default, metadata={"meaning": meaning, "choices": choices, "group": group})


def duration(meaning: str) -> Any:
    return choice(None, meaning, *_DURATIONS, group="Factors")


def written(default: Any, meaning: str, parse: Callable[[Any], Any], form: str, **more: Any) -> Any:
    """A target with a notation of its own. `form` shows it in the help."""
    about = {"meaning": meaning, "choices": (), "parse": parse, "form": form, "group": "Targets"}
    return field(default=default, metadata=about | more)


def switch(meaning: str) -> Any:
    return field(default=False, metadata={"meaning": meaning, "switch": True, "group": "Assumptions"})


def _checked_quantity(about: Mapping[str, Any], given: Any, unit: str, called: str) -> float:
    low, high = about["bounds"]
    if unit == "kN/m²" and high > MOST_KN_M2:
        # No floor carries 1500 kN/m², so 1,500 is not in doubt there.
        with suppress(CltbaseError):
            return checked_number(called, given, low, MOST_KN_M2, unit)
    return checked_number(called, span_ratio(given) if "span_ratio" in about else given, low, high, unit)


def _word_or_quantity(about: Mapping[str, Any], given: Any, unit: str, called: str) -> float | str:
    if str(given).strip().lower() == about["word"]:
        return str(about["word"])
    try:
        return _checked_quantity(about, given, unit, called)
    except CltbaseError as error:
        raise CltbaseError(f"{error} It may also be {about['word']}.") from None


def checked_value(name: str, about: Mapping[str, Any], given: Any, unit: str, called: str) -> Any:
    """`about` is the target's declaration, and `called` a number's name in an error."""
    if "parse" in about:
        return about["parse"](given)
    if "word" in about:
        return _word_or_quantity(about, given, unit, called)
    if "bounds" in about:
        return _checked_quantity(about, given, unit, called)
    text = str(given).strip().removesuffix(".0")
    if "switch" in about:
        if text.lower() not in _TRUTH:
            raise CltbaseError(f"{name} must be true or false, not '{given}'.")
        return _TRUTH[text.lower()]
    if about["choices"]:
        # In TOML, 6.10 without quotation marks is the number 6.1.
        text = text.replace(",", ".").removesuffix(".0")
        text = "6.10" if name == "expression" and text == "6.1" else text
        matching = [choice for choice in about["choices"] if choice.lower() == text.lower()]
        if not matching:
            raise CltbaseError(f"{name} must be one of {', '.join(about['choices'])}, not '{given}'.")
        return int(matching[0]) if name == "fire_sides" else matching[0]
    if name == "fire":
        criteria, minutes = fire_rating(text)
        return f"{criteria} {minutes}"
    if name == "cladding":
        return re.sub(r"\s", "", text).upper().replace("×", "X").replace("X", "x").replace(",", ".")
    if name == "strength_class":
        if not re.fullmatch(
            r"C(1[468]|2[0247]|3[05]|4[05]|50)|(T|D|CL|GL)\d\d[HC]?", text := text.upper().replace(" ", "")
        ):
            raise CltbaseError(f"strength_class must be a class such as C24, not '{given}'.")
        return text[:-1] + text[-1].lower()
    text = str(given).strip()
    (added_layers if name == "added_layers" else psi_factors)(text)
    return text
