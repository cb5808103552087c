"""The sidebar of the Select page: the targets."""

import json
import re
from typing import Any

import streamlit as st

import cltbase
from cltbase.design.targets import FACTORS, OF_6_10_AB, OPTIONS, foreign_targets, unit_for
from cltbase.model.facts import show

from . import address
from .system_inputs import factors_input, line_load_inputs, linked_factors, span_inputs
from .widgets import plain

# What a page without inputs starts from.
_USUAL = {
    "floor": {"span": 4.5, "dead": 1.5, "live": 2.0},
    "roof": {"span": 5.0, "dead": 1.0, "snow": 1.2},
    "wall": {"height": 3.0, "dead": 30.0, "live": 15.0, "wind": 0.8},
}
_MAIN = {
    "floor": (("dead", "Permanent load", 0.25), ("live", "Imposed load", 0.25)),
    "roof": (("pitch", "Pitch", 5.0), ("dead", "Permanent load", 0.25), ("snow", "Snow", 0.1)),
    "wall": (
        ("height", "Height", 0.1),
        ("dead", "Permanent load", 5.0),
        ("live", "Imposed load", 5.0),
        ("wind", "Wind", 0.1),
        ("shear", "In-plane shear, design value", 10.0),
    ),
}
_SYSTEM = ("cantilever_left", "cantilever_right", "line_load", "wind", "suction", "bearing", "floor_width")
_FIRE = ("none", *(f"{criteria} {minutes}" for criteria in ("R", "REI") for minutes in (30, 60, 90, 120)))
# The "n,w" of "L_n,w"
_SUBSCRIPT = re.compile(r"_(\w+(?:[,.]\w+)*)")
_TITLES = {
    "System": "Cantilevers, more loads, bearing",
    "Targets": "Sound, heat, size and more",
    "Assumptions": "Assumptions",
    "Factors": "Factors",
}


def address_of(targets: cltbase.Targets) -> dict[str, str]:
    """The query parameters under which the Select page shows these targets."""
    found = {"element": targets.element} | {name: targets.as_text(name) for name in targets.given()}
    return found | ({"factors": json.dumps(targets.factors.as_table(), ensure_ascii=False)} if targets.factors else {})


def _start(element: str) -> None:
    """Each kind of element keeps its own targets. The factors hold for all."""
    given, kept = address.current(), st.session_state.setdefault("targets_by_element", {})
    kept[given.get("element")] = given
    factors = {"factors", *FACTORS}
    own = kept.get(element) or {"element": element, **_USUAL[element]}
    # An element of a targets file has its own factors, which are not to be changed on the way.
    if "name" not in own:
        own = {name: value for name, value in own.items() if name not in factors}
        own |= {name: value for name, value in given.items() if name in factors}
    address.replace(own)


def target_inputs() -> cltbase.Targets:
    if st.query_params.get("element") not in _USUAL:
        given = st.query_params.to_dict()
        usual = {name: value for name, value in _USUAL["floor"].items() if name != "span" or "spans" not in given}
        address.replace(usual | given | {"element": "floor"})
    element = address.segments(
        "element", "Element", {name: name.capitalize() for name in _USUAL}, width="stretch",
        on_change=lambda: _start(st.session_state["input_element"]),
    )  # fmt: skip
    if element != "wall":
        span_inputs()
    for name, label, step in _MAIN[element]:
        address.number(name, f"{label}, {unit_for(name, element)}", step=step, placeholder="0")
    fire = st.query_params.get("fire") or "none"
    st.session_state["input_fire"] = fire
    st.selectbox("Fire resistance", dict.fromkeys((*_FIRE, fire)), key="input_fire", on_change=_set_fire)

    # Streamlit searches its whole session for each name that the address lacks.
    in_address = set(st.query_params)
    for group, names in _groups(element).items():
        changed = len(in_address.intersection(names))
        # A new title would close the group unless it is told to stay open.
        key, title = f"group_{group}", _TITLES[group] + (f" ({changed} set)" if changed else "")
        section = st.expander(title, bool(st.session_state.get(key)), key=key, on_change="rerun")
        # Closed groups cost nothing: their values stay in the URL.
        if section.open:
            with section:
                _group(names, element)
    given = {name: value for name, value in st.query_params.items() if name in OPTIONS}
    return cltbase.Targets.of(element, given | {"factors": linked_factors()})


def _groups(element: str) -> dict[str, list[str]]:
    """The targets that are not among the main inputs, by their group."""
    shown = {"span", "spans", "fire", *(name for name, _, _ in _MAIN[element]), *foreign_targets(element)}
    shown |= {"vibration"} if element == "wall" else set()
    groups: dict[str, list[str]] = {group: [] for group in _TITLES}
    for name, about in OPTIONS.items():
        if name not in shown:
            of_system = name in _SYSTEM and element != "wall"
            groups["System" if of_system else "Factors" if name == "factors" else about["group"]].append(name)
    return {group: names for group, names in groups.items() if names}


def _group(names: list[str], element: str) -> None:
    usual = factors_input() if "factors" in names else cltbase.Targets(element)
    two_expressions = st.query_params.get("expression", usual.expression) == "6.10ab"
    for name in names:
        idle = name in OF_6_10_AB and not two_expressions and name not in st.query_params
        if name == "line_load":
            line_load_inputs(element)
        elif name != "factors" and not idle:
            _option(name, element, getattr(usual, name))


def _set_fire() -> None:
    address.put("fire", None if st.session_state["input_fire"] == "none" else st.session_state["input_fire"])
    if "fire" not in st.query_params:
        address.put("cladding", None)
        address.put("fire_sides", None)


def _option(name: str, element: str, usual: Any) -> None:
    """`usual` holds unless the target is given."""
    about = OPTIONS[name]
    meaning, _, hint = about["meaning"].partition("; ")
    label = _SUBSCRIPT.sub(r"$_{\1}$", ", ".join(filter(None, (meaning, unit_for(name, element)))))
    if "switch" in about:
        address.switch(name, label)
    elif "bounds" in about:
        step = 1.0 if about["bounds"][1] > 50 else 0.1 if about["unit"] == "m" else 0.05
        address.number(
            name,
            label,
            usual and round(usual, 4),
            step,
            placeholder="default" if hint else "any",
            help=plain(hint) or None,
        )
    elif about["choices"]:
        address.choice(name, label, about["choices"], show(usual) or _unless_given(name, element))
    else:
        address.text(name, label, usual or "", help=plain(hint) or None)


def _unless_given(name: str, element: str) -> str | None:
    """What a list shows for a target whose default depends on the others."""
    return {
        "vibration": "II" if element == "floor" else "none",
        "live_duration": "long" if st.query_params.get("category") == "E" else "medium",
        "snow_duration": "medium",
        "wind_duration": "short",
    }.get(name)
