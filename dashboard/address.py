"""The address that is being drawn. It is a page's only state: fields, results and downloads all follow from it.

The browser writes it as the user types (scripts/1_tab.js), so the server never has a copy that could be out of date.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from cltbase.api.terms import show

Address = dict[str, str]
SELECT, PROJECT, CHANGES, DOCUMENTS = "", "project", "changes", "documents"
# Each page's path, with its title and its file in views/.
PAGES = {
    SELECT: ("Select", "selecting"),
    PROJECT: ("Project", "project"),
    "compare": ("Compare", "comparing"),
    "sound": ("Sound", "sound"),
    "fasteners": ("Fasteners", "fasteners"),
    "clauses": ("Clauses", "clauses"),
    CHANGES: ("Changes", "changes"),
    DOCUMENTS: ("Documents", "documents"),
    "query": ("Query", "query"),
}


@dataclass
class _Drawn:
    page: str
    address: Address
    starts: dict[str, Address] = field(default_factory=dict)


def begin(page: str, address: Mapping[str, str]) -> None:
    st.session_state["drawn"] = _Drawn(page, {name: text for name, text in address.items() if text})


def current() -> Address:
    drawn: _Drawn = st.session_state["drawn"]
    return drawn.address


def get(name: str) -> str:
    return current().get(name, "")


def start(name: str, values: Address) -> None:
    """Completes an address that lacks `name` with these values, here and in the browser."""
    drawn: _Drawn = st.session_state["drawn"]
    if name not in drawn.address:
        drawn.address = values | drawn.address
        drawn.starts[name] = values


def for_browser() -> dict[str, Any]:
    drawn: _Drawn = st.session_state["drawn"]
    return vars(drawn) | {"pages": list(PAGES), "projectPages": [SELECT, PROJECT, CHANGES]}


def link(page: str, address: Mapping[str, str] | None = None) -> str:
    """Without an address, it leads to the page as the user left it."""
    return f"./{page}?{urlencode(address)}" if address else f"./{page}"


def replace(values: Mapping[str, Any]) -> None:
    """Moves the browser on, after a click on one of Streamlit's own widgets."""
    st.query_params.from_dict({name: show(value) for name, value in values.items() if value is not None})


def put(name: str, value: Any) -> None:
    replace(st.query_params.to_dict() | {name: value})
