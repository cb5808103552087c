"""Inputs that live in the URL, so that a link reproduces the page. A widget only shows and edits its parameter."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from time import monotonic
from typing import Any, NamedTuple

import streamlit as st

from cltbase.model.facts import show

from .widgets import plain

# In this time, a browser may not have learnt of a new address. After it, an old one means the Back button.
_LAG_SECONDS = 1.5
_Address = dict[str, str]


class _Edit(NamedTuple):
    """`outdated` are the addresses that `address` has taken the place of within the lag."""

    time: float
    address: _Address
    outdated: list[_Address]


def remember(page: str) -> None:
    """Streamlit empties the URL on a change of page. Coming back restores it."""
    saved = st.session_state.setdefault("addresses", {})
    if st.session_state.get("page") != page:
        st.session_state.pop("address_edit", None)
        if not st.query_params:
            st.query_params.from_dict(saved.get(page, {}))
    st.session_state["page"] = page
    saved[page] = current()


def current() -> _Address:
    _catch_up()
    return st.query_params.to_dict()


def _catch_up() -> list[_Address]:
    """A click that leaves an input arrives with the address from before that input. Gives the outdated addresses."""
    edit: _Edit | None = st.session_state.get("address_edit")
    if not edit or monotonic() - edit.time > _LAG_SECONDS:
        return []
    if st.query_params.to_dict() in edit.outdated:
        st.query_params.from_dict(edit.address)
    return edit.outdated


@contextmanager
def _editing() -> Iterator[None]:
    earlier = [*_catch_up(), st.query_params.to_dict()]
    yield
    address = st.query_params.to_dict()
    st.session_state["address_edit"] = _Edit(monotonic(), address, [old for old in earlier if old and old != address])


def replace(values: Mapping[str, Any]) -> None:
    with _editing():
        st.query_params.from_dict({name: show(value) for name, value in values.items() if value is not None})


def put(name: str, value: Any) -> None:
    text = ",".join(value) if isinstance(value, list) else show(value)
    with _editing():
        if text:
            st.query_params[name] = text
        else:
            st.query_params.pop(name, None)


def _bound(name: str, value: Any) -> dict[str, Any]:
    key = f"input_{name}"
    st.session_state[key] = value

    def changed() -> None:
        # After a quick second click, the browser reports even the value that it was given as a change. By then, the
        # address may be another element's, to which that value does not belong.
        if st.session_state[key] != value:
            put(name, st.session_state[key])

    return {"key": key, "on_change": changed}


def number(name: str, label: str, default: float | None = None, step: float = 1.0, **options: Any) -> float | None:
    try:
        value = float(st.query_params[name].replace(",", "."))
    except (KeyError, ValueError):
        value = math.nan
    shown = value if math.isfinite(value) and abs(value) < 1e12 else default
    options.setdefault("placeholder", "any")
    return st.number_input(label, value=None, step=step, format="%g", **_bound(name, shown), **options)


def text(name: str, label: str, default: str = "", **options: Any) -> str:
    return st.text_input(label, **_bound(name, st.query_params.get(name, default)), **options) or ""


def switch(name: str, label: str, **options: Any) -> bool:
    return st.toggle(label, **_bound(name, st.query_params.get(name) in ("yes", "true", "1")), **options)


def _chosen(name: str, choices: Sequence[str], default: str | None) -> str:
    given = st.query_params.get(name)
    return given if given is not None and given in choices else default or choices[0]


def _missing(label: str, given: Sequence[str], choices: Sequence[str]) -> None:
    for value in given:
        if value and value not in choices:
            st.warning(plain(f"{label}: the link names {value}, which is not here."))


def choice(
    name: str,
    label: str,
    choices: Sequence[str],
    default: str | None = None,
    words: Callable[[str], str] = str,
    **options: Any,
) -> str:
    _missing(label, [st.query_params.get(name, "")], choices)
    return str(
        st.selectbox(label, choices, format_func=words, **_bound(name, _chosen(name, choices, default)), **options)
    )


def segments(name: str, label: str, choices: Mapping[str, str], **options: Any) -> str:
    """`choices` maps each value to its label."""
    bound = _bound(name, _chosen(name, list(choices), None)) | options
    return str(st.segmented_control(label, list(choices), format_func=choices.__getitem__, required=True, **bound))


def several(
    name: str, label: str, choices: Sequence[str], words: Callable[[str], str] = str, **options: Any
) -> list[str]:
    parts = st.query_params.get(name, "").split(",")
    _missing(label, parts, choices)
    given = [part for part in parts if part in choices]
    return list(st.multiselect(label, choices, format_func=words, **_bound(name, given), **options))
