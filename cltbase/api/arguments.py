"""Checks of the arguments that several functions of the API take."""

from cltbase.model.errors import unknown
from cltbase.model.typed_numbers import checked_number


def optional_number(name: str, given: float | str | None, low: float, high: float, unit: str) -> float | None:
    return None if given is None else checked_number(name, given, low, high, unit)


def one_of(what: str, given: str, choices: tuple[str, ...]) -> str:
    if given.lower() not in choices:
        raise unknown(what, given, choices)
    return given.lower()
