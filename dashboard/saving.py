"""Changes to the data that a form makes."""

from collections.abc import Callable

import streamlit as st

import cltbase

from .widgets import plain


def saved() -> int:
    """The forms' keys hold this count, so a saved form comes back empty and cannot be saved again by mistake."""
    return int(st.session_state.get("saved", 0))


def change(action: Callable[[], object], notice: str) -> None:
    """A refusal is shown beside the form, which keeps what was typed."""
    try:
        action()
    except cltbase.CltbaseError as error:
        st.error(plain(error))
        return
    st.session_state["notice"] = notice
    st.session_state["saved"] = saved() + 1
    st.rerun()


def show_notice() -> None:
    """Of the change that led to this run."""
    if notice := st.session_state.pop("notice", None):
        st.toast(plain(notice))
