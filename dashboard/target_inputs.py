"""The sidebar of the Select page: the targets."""

import re

import streamlit as st

import cltbase
from cltbase.design.targets import OPTIONS, unit_for

from . import address
from .widgets import plain

# What a page without inputs starts from.
_USUAL = {
    "floor": {"span": 4.5, "dead": 1.5, "live": 2.0},
    "roof": {"span": 5.0, "dead": 1.0, "snow": 1.2},
    "wall": {"height": 3.0, "dead": 30.0, "live": 15.0, "wind": 0.8},
}
_MAIN = {
    "floor": (("span", "Span", 0.1), ("dead", "Permanent load", 0.25), ("live", "Imposed load", 0.25)),
    "roof": (("span", "Span", 0.1), ("dead", "Permanent load", 0.25), ("snow", "Snow", 0.1)),
    "wall": (
        ("height", "Height", 0.1),
        ("dead", "Permanent load", 5.0),
        ("live", "Imposed load", 5.0),
        ("wind", "Wind", 0.1),
        ("shear", "In-plane shear, design value", 10.0),
    ),
}
_NOT_FOR = {
    "wall": ("span", "vibration", "lnw", "screed_ei"),
    "floor": ("height", "shear"),
    "roof": ("height", "shear"),
}
_FIRE = ("none", *(f"{criteria} {minutes}" for criteria in ("R", "REI") for minutes in (30, 60, 90, 120)))
# The "n,w" of "L_n,w"
_SUBSCRIPT = re.compile(r"_(\w+(?:[,.]\w+)*)")
_GROUPS = {"Targets": "Sound, heat, size and more", "Assumptions": "Assumptions", "Factors": "Factors"}


def _start(element: str) -> None:
    """Each kind of element keeps its own targets. The factors hold for all."""
    given, kept = st.query_params.to_dict(), st.session_state.setdefault("targets_by_element", {})
    kept[given.get("element")] = given
    factors = {name for name, about in OPTIONS.items() if about["group"] == "Factors"}
    own = kept.get(element) or {"element": element, **_USUAL[element]}
    # An element of a targets file has its own factors, which are not to be changed on the way.
    if "name" not in own:
        own = {name: value for name, value in own.items() if name not in factors}
        own |= {name: value for name, value in given.items() if name in factors}
    address.replace(own)


def target_inputs() -> cltbase.Targets:
    if st.query_params.get("element") not in _USUAL:
        given = st.query_params.to_dict()
        address.replace(_USUAL["floor"] | given | {"element": "floor"})
    element = address.segments(
        "element", "Element", {name: name.capitalize() for name in _USUAL}, width="stretch",
        on_change=lambda: _start(st.session_state["input_element"]),
    )  # fmt: skip
    for name, label, step in _MAIN[element]:
        address.number(name, f"{label}, {unit_for(name, element)}", step=step, placeholder="0")
    fire = st.query_params.get("fire") or "none"
    st.session_state["input_fire"] = fire
    st.selectbox("Fire resistance", dict.fromkeys((*_FIRE, fire)), key="input_fire", on_change=_set_fire)

    shown = {"fire", *(name for name, _, _ in _MAIN[element]), *_NOT_FOR[element]}
    for group, title in _GROUPS.items():
        names = [name for name, about in OPTIONS.items() if about["group"] == group and name not in shown]
        changed = sum(name in st.query_params for name in names)
        # A new title would close the group unless it is told to stay open.
        key, title = f"group_{group}", f"{title} ({changed} set)" if changed else title
        section = st.expander(title, bool(st.session_state.get(key)), key=key, on_change="rerun")
        # Closed groups cost nothing: their values stay in the URL.
        with section:
            for name in names if section.open else ():
                _option(name, element)
    return cltbase.Targets.of(element, {name: value for name, value in st.query_params.items() if name in OPTIONS})


def _set_fire() -> None:
    address.put("fire", None if st.session_state["input_fire"] == "none" else st.session_state["input_fire"])
    if "fire" not in st.query_params:
        address.put("cladding", None)


def _option(name: str, element: str) -> None:
    about = OPTIONS[name]
    meaning, _, hint = about["meaning"].partition("; ")
    label = _SUBSCRIPT.sub(r"$_{\1}$", ", ".join(filter(None, (meaning, unit_for(name, element)))))
    if "switch" in about:
        address.switch(name, label)
    elif "bounds" in about:
        step = 1.0 if about["bounds"][1] > 50 else 0.05
        address.number(
            name,
            label,
            about["default"] and round(about["default"], 4),
            step,
            placeholder="default" if hint else "any",
            help=plain(hint) or None,
        )
    elif about["choices"]:
        address.choice(name, label, about["choices"], about["default"] or ("II" if element == "floor" else None))
    else:
        address.text(name, label, about["default"] or "", help=plain(hint) or None)
