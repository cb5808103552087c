"""The inputs of the Select page that come as lists or as a file: spans, line loads and factors."""

import json
from dataclasses import replace
from typing import Any

import streamlit as st

import cltbase
from cltbase.design.factors import parse_factors
from cltbase.design.notation import ACTIONS, MOST_LINE_LOADS, MOST_SPANS, LineLoad, parse_line_loads, parse_spans
from cltbase.design.targets import foreign_targets
from cltbase.model.facts import show

from . import address
from .widgets import plain

_USUAL_SPAN_M = 4.5
_ACTION_LABELS = {"dead": "Permanent", "live": "Imposed"}


def _spans() -> list[float]:
    """None, where the link gives none or a faulty one."""
    try:
        return list(parse_spans(st.query_params.get("spans") or st.query_params.get("span", "")))
    except cltbase.CltbaseError:
        return []


def _put_spans(spans: list[float]) -> None:
    address.put("span", spans[0] if len(spans) == 1 else None)
    address.put("spans", "+".join(map(show, spans)) if len(spans) > 1 else None)


def span_inputs() -> None:
    spans = _spans()
    if "spans" not in st.query_params or "span" in st.query_params:
        address.number("span", "Span, m", step=0.1, placeholder="0")
    if "spans" in st.query_params and not spans:
        address.text("spans", "Spans, m, as 4.5+3.8")
    elif "spans" in st.query_params:
        keys = [f"input_span_{index + 1}" for index in range(len(spans))]
        st.session_state.update(zip(keys, spans, strict=True))

        def changed() -> None:
            _put_spans([st.session_state[key] for key in keys])

        for index, key in enumerate(keys):
            st.number_input(f"Span {index + 1}, m", 0.3, 30.0, step=0.1, format="%g", key=key, on_change=changed)
    longer = [*spans, *spans[-1:]] or [_USUAL_SPAN_M] * 2
    with st.container(horizontal=True):
        if len(spans) < MOST_SPANS:
            _button("Add a span", "add", "add_span", _put_spans, longer)
        if len(spans) > 1:
            _button("Remove the last", "remove", "remove_span", _put_spans, spans[:-1])


def _button(label: str, icon: str, key: str, action: Any, *arguments: Any) -> None:
    st.button(label, key=key, icon=f":material/{icon}:", type="tertiary", on_click=action, args=arguments)


def _put_line_loads(loads: list[LineLoad]) -> None:
    address.put("line_load", "; ".join(map(str, loads)))


def line_load_inputs(element: str) -> None:
    try:
        loads = list(parse_line_loads(st.query_params.get("line_load", "")))
    except cltbase.CltbaseError:
        address.text("line_load", "Line loads, as dead:3.5@2.1; live:2@1")
        return
    for index in range(len(loads)):
        with st.container(border=True, gap="xsmall"):
            _line_load(element, loads, index)
    if len(loads) < MOST_LINE_LOADS:
        added = LineLoad("dead", 2.0, round((_spans() or [_USUAL_SPAN_M])[0] / 2, 2))
        _button("Add a line load", "add", "add_line_load", _put_line_loads, [*loads, added])


def _line_load(element: str, loads: list[LineLoad], index: int) -> None:
    load, before, after = loads[index], loads[:index], loads[index + 1 :]

    def bound(field: str) -> dict[str, Any]:
        key = f"input_line_load_{index + 1}_{field}"
        st.session_state[key] = getattr(load, field)

        def changed() -> None:
            _put_line_loads([*before, replace(load, **{field: st.session_state[key]}), *after])

        return {"key": key, "on_change": changed}

    actions = [action for action in ACTIONS if action not in foreign_targets(element) or action == load.action]
    labels = {action: _ACTION_LABELS.get(action, action.capitalize()) for action in actions}
    st.selectbox(f"Line load {index + 1}", labels, format_func=labels.__getitem__, **bound("action"))
    st.number_input("Load, kN/m", 0.0, step=0.5, format="%g", **bound("kn_m"))
    st.number_input("From the left end, m", 0.0, step=0.1, format="%g", **bound("position_m"))
    _button("Remove", "remove", f"remove_line_load_{index + 1}", _put_line_loads, before + after)


def linked_factors() -> dict[str, Any] | None:
    """A link holds the name and the values of a factors file, never a path to open."""
    if not (text := st.query_params.get("factors")):
        return None
    try:
        table = json.loads(text)
    except (ValueError, RecursionError):
        table = None
    if not isinstance(table, dict):
        raise cltbase.CltbaseError("A link cannot name a factors file. Remove it under Factors, and upload the file.")
    return table


def _load_factors() -> None:
    if not (upload := st.session_state["factors_file"]):
        return
    try:
        checked = cltbase.Targets("floor", factors=parse_factors(upload.name, upload.getvalue()))
    except cltbase.CltbaseError as error:
        st.session_state["factors_error"] = str(error)
        return
    table = checked.given()["factors"]
    for name in table.keys() - {"name"}:
        address.put(name, None)
    address.put("factors", json.dumps(table, ensure_ascii=False))


def factors_input() -> cltbase.Targets:
    """Returns targets that hold the file's factors and nothing else."""
    st.file_uploader("Factors of an office or a country", type="toml", key="factors_file", on_change=_load_factors)
    if problem := st.session_state.pop("factors_error", None):
        st.error(plain(problem))
    try:
        usual = cltbase.Targets.of("floor", {"factors": linked_factors()})
    except cltbase.CltbaseError:
        # The page itself shows this error. The button below must still be there to end it.
        usual = cltbase.Targets("floor")
    if usual.factors:
        st.caption(plain(f"The factors below start from {usual.factors.name}."))
    if "factors" in st.query_params:
        _button("Remove the factors file", "remove", "remove_factors", address.put, "factors", None)
    return usual
