"""Fields that show and edit the address."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import streamlit as st

import cltbase
from cltbase.api.design.inputs import checked_number

from . import address
from .widgets import plain, view

_YES = ("yes", "true", "1")


@dataclass
class Field:
    """`name` is its input in the address. A `width` is in rem. `before` joins a part of a list to the earlier parts."""

    form: Literal["number", "text", "code", "switch", "choice", "segments", "several"]
    name: str
    label: str
    value: str
    choices: Mapping[str, str] = field(default_factory=dict)
    placeholder: str = ""
    hint: str = ""
    step: float | None = None
    width: float | None = None
    labelled: bool = True
    invalid: bool = False
    before: str = ""


class Form:
    """A row of fields. Each method adds one and returns its value; the end of the `with` block draws them.

    A value that cannot be read raises its error then, so that the field is there to put it right.
    """

    def __init__(self, heading: str = "") -> None:
        self._heading = heading
        self._fields: list[Field] = []
        self._problems: list[str] = []
        self._warnings: list[str] = []

    def __enter__(self) -> "Form":
        return self

    def __exit__(self, *error: object) -> None:
        key = "_".join(["form", *(field.name for field in self._fields[:1])])
        view("forms.row", self._heading, self._fields, key=key)
        for warning in self._warnings:
            st.warning(plain(warning))
        if self._problems:
            raise cltbase.CltbaseError(" ".join(self._problems))

    def number(
        self, name: str, label: str, unit: str, bounds: tuple[float, float], default: str = "", **looks: Any
    ) -> float | None:
        typed = address.get(name).strip() or default
        shown = ", ".join(filter(None, (label, unit.replace("degrees", "°"))))
        self._fields.append(Field("number", name, shown, address.get(name) or default, placeholder="any", **looks))
        try:
            return checked_number(label, typed, *bounds, unit) if typed else None
        except cltbase.CltbaseError as error:
            self._fields[-1].invalid = True
            self._problems.append(str(error))
            return None

    def text(self, name: str, label: str, default: str = "", code: bool = False, **looks: Any) -> str:
        self._fields.append(Field("code" if code else "text", name, label, address.get(name) or default, **looks))
        return self._fields[-1].value.strip()

    def switch(self, name: str, label: str) -> bool:
        is_on = address.get(name) in _YES
        self._fields.append(Field("switch", name, label, "yes" if is_on else ""))
        return is_on

    def choice(self, name: str, label: str, choices: Mapping[str, str], default: str = "", **looks: Any) -> str:
        """`choices` maps each value to its label. The first is the default, unless another is given."""
        (chosen,) = self._known(label, [address.get(name)], choices) or [default or next(iter(choices))]
        self._fields.append(Field("choice", name, label, chosen, choices, **looks))
        return chosen

    def segments(self, name: str, label: str, choices: Mapping[str, str], labelled: bool = True) -> str:
        chosen = address.get(name) if address.get(name) in choices else next(iter(choices))
        self._fields.append(Field("segments", name, label, chosen, choices, labelled=labelled))
        return chosen

    def several(self, name: str, label: str, choices: Mapping[str, str], **looks: Any) -> list[str]:
        chosen = self._known(label, address.get(name).split(","), choices)
        self._fields.append(Field("several", name, label, ",".join(chosen), choices, **looks))
        return chosen

    def _known(self, label: str, given: list[str], choices: Mapping[str, str]) -> list[str]:
        missing = [value for value in given if value and value not in choices]
        self._warnings += [f"{label}: the link names {value}, which is not here." for value in missing]
        return [value for value in given if value in choices]


def choice(
    name: str,
    label: str,
    choices: Sequence[str],
    default: str | None = None,
    words: Callable[[str], str] = str,
    **looks: Any,
) -> str:
    """A list that stands by itself."""
    with Form() as form:
        return form.choice(name, label, {value: words(value) for value in choices}, default or "", **looks)


def segments(name: str, label: str, choices: Mapping[str, str], labelled: bool = True) -> str:
    """A row of buttons that stands by itself, and is no wider than they are."""
    with st.container(width="content"), Form() as form:
        return form.segments(name, label, choices, labelled)
