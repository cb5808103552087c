"""Importing a list of lay-ups: they are drawn as read, and stored only when the user says so."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

import cltbase
from cltbase.api.documents.importing import add_list, makers_in, own_maker, read_list
from cltbase.api.files import Input
from cltbase.api.store import warehouse
from cltbase.api.terms import ROLE_WORDS, LayupList, ListColumn, Role, listing, to_row

from .removing import imported_lists
from .saving import change, saved
from .widgets import plain, view

_DRAWN_AT_ONCE = 60
_MOST_LEFT_OUT = 200
_ROLES_IN_A_ROW = 5


def import_view(document: str) -> None:
    upload = st.file_uploader(
        "The maker's list of lay-ups: CSV, Excel or FEM-Design's library",
        ["csv", "tsv", "txt", "xlsx", "xls", "struxml", "xml"],
        key=f"list_{saved()}",
    )
    if upload:
        try:
            _preview(Input(upload.name, upload.getvalue()), upload.file_id, document)
        except cltbase.CltbaseError as error:
            st.error(plain(error))
    else:
        st.session_state.pop("lists_read", None)
    imported_lists(document)


def _read(given: Input, file_id: str, names: dict[str, str]) -> LayupList:
    """Every click runs the page again, and must not read the file again."""
    key = (file_id, *sorted(names.items()))
    kept: dict[object, LayupList] = st.session_state.get("lists_read", {})
    read = kept.get(key) or read_list(given, names)
    st.session_state["lists_read"] = {other: kept[other] for other in [(file_id,)] if other in kept} | {key: read}
    return read


def _preview(given: Input, file_id: str, document: str) -> None:
    first = _read(given, file_id, {})
    warning = st.empty()
    listed = _read(given, file_id, _named_columns(first, file_id)) if first.columns else first
    if listed.unclear:
        warning.warning(plain(f"Nothing can be imported yet: {listed.unclear} Say below what the columns hold."))
        return
    maker = None
    if len(makers := makers_in(listed)) > 1:
        names, own = list(makers), own_maker(list(makers), warehouse(None).document(document))
        index = names.index(own) if own else None
        if not (maker := st.selectbox("Maker", names, index, lambda name: f"{name} ({makers[name]})", width=320)):
            st.info("The file holds the panels of several makers. Choose the one that makes this product.")
            return
    result = add_list(given, listed, document, maker, dry_run=True)
    if result.replaces:
        st.warning(
            plain(" ".join([*result.replaces, "You can restore the earlier list, under “Removed or replaced”."]))
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button(f"Import {result.imported} lay-ups", type="primary", disabled=not result.imported):
            change(partial(add_list, given, listed, document, maker), f"Imported {result.imported} lay-ups.")
        st.write(f"Nothing is stored yet. {result.known} already known; {len(result.left_out)} left out.")
    view("importing.as_read", result.notes, result.left_out[:_MOST_LEFT_OUT], len(result.left_out))
    starts = range(0, result.imported, _DRAWN_AT_ONCE)
    start = 0
    if len(starts) > 1:
        start = st.selectbox(
            "Lay-ups", starts, format_func=lambda n: f"{n + 1} to {min(n + _DRAWN_AT_ONCE, result.imported)}", width=320
        )
    drawn = result.layups[start : start + _DRAWN_AT_ONCE]
    view("importing.drawings", [to_row(row) | {"layup": str(row.layup), "char_depth_mm": None} for row in drawn])


def _named_columns(first: LayupList, file_id: str) -> dict[str, str]:
    """An empty field leaves its role to the reader."""
    columns, roles = {column.letter: column for column in first.columns}, list(Role)
    names: dict[str, str] = {}
    with st.expander("Say what the columns hold", expanded=bool(first.unclear)):
        places = [place for _ in roles[::_ROLES_IN_A_ROW] for place in st.columns(_ROLES_IN_A_ROW)]
        for role, place in zip(roles, places, strict=False):
            chosen = place.multiselect(
                ROLE_WORDS[role].capitalize(),
                columns,
                format_func=lambda letter: f"{columns[letter]}: {columns[letter].example[:20]}",
                placeholder=_as_read(first.columns, role),
                key=f"role_{role}_{file_id}",
            )
            # As a range, because another column may have that letter for its heading.
            names |= {f"{letter}:{letter}": str(role) for letter in chosen}
    return names


def _as_read(columns: Sequence[ListColumn], role: Role) -> str:
    letters = [column.letter for column in columns if column.role == role]
    return f"As read: {listing(letters, 6) or 'none'}"
