"""The sidebar of the Select page: the targets, and the targets file."""

from dataclasses import replace

import streamlit as st

import cltbase
from cltbase.dashboard import address
from cltbase.dashboard.widgets import plain
from cltbase.design.targets import OPTIONS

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
_GROUPS = {"Targets": "Sound, heat, size and more", "Assumptions": "Assumptions", "Factors": "Factors"}


def _start(element: str) -> None:
    address.replace({"element": element, **_USUAL[element]})


def target_inputs() -> cltbase.Targets:
    if st.query_params.get("element") not in _USUAL:
        given = st.query_params.to_dict()
        address.replace(_USUAL["floor"] | given | {"element": "floor"})
    element = address.segments(
        "element", "Element", {name: name.capitalize() for name in _USUAL}, width="stretch",
        on_change=lambda: _start(st.session_state["input_element"]),
    )  # fmt: skip
    for name, label, step in _MAIN[element]:
        address.number(name, f"{label}, {_unit(name, element)}", step=step, placeholder="0")
    fire = st.query_params.get("fire") or "none"
    st.session_state["input_fire"] = fire
    st.selectbox("Fire resistance", dict.fromkeys((*_FIRE, fire)), key="input_fire", on_change=_set_fire)

    shown = {"fire", *(name for name, _, _ in _MAIN[element]), *_NOT_FOR[element]}
    for group, title in _GROUPS.items():
        names = [name for name, about in OPTIONS.items() if about["group"] == group and name not in shown]
        changed = sum(name in st.query_params for name in names)
        section = st.expander(f"{title} ({changed} set)" if changed else title, key=f"group_{group}", on_change="rerun")
        # Closed groups cost nothing: their values stay in the URL.
        with section:
            for name in names if section.open else ():
                _option(name, element)
    return cltbase.Targets.of(element, {name: value for name, value in st.query_params.items() if name in OPTIONS})


def _set_fire() -> None:
    address.put("fire", None if st.session_state["input_fire"] == "none" else st.session_state["input_fire"])
    if "fire" not in st.query_params:
        address.put("cladding", None)


def _unit(name: str, element: str) -> str:
    unit = str(OPTIONS[name].get("unit", ""))
    return unit if " or " not in unit else "kN/m" if element == "wall" else "kN/m²"


def _option(name: str, element: str) -> None:
    about = OPTIONS[name]
    meaning, _, hint = about["meaning"].partition("; ")
    label = plain(", ".join(filter(None, (meaning, _unit(name, element)))))
    if "switch" in about:
        address.switch(name, label)
    elif "bounds" in about:
        step = 1.0 if about["bounds"][1] > 50 else 0.05
        address.number(
            name, label, about["default"], step, placeholder="default" if hint else "any", help=plain(hint) or None
        )
    elif about["choices"]:
        address.choice(name, label, about["choices"], about["default"] or ("II" if element == "floor" else None))
    else:
        address.text(name, label, about["default"] or "", help=plain(hint) or None)


def _open_element(element: cltbase.Element) -> None:
    chosen = f"{element.product} {element.layup}" if element.product and element.layup else None
    address.replace(
        {"element": element.targets.element, **element.targets.given(), "name": element.name, "pick": chosen}
    )


def _load() -> None:
    upload = st.session_state["targets_file"]
    try:
        elements = cltbase.read_project((upload.name, upload.getvalue())) if upload else []
    except cltbase.CltbaseError as error:
        st.session_state["project_error"] = str(error)
        return
    st.session_state["project"] = {element.name: element for element in elements}
    if elements:
        _open_element(elements[0])


def project_file(current: cltbase.Element) -> None:
    """Elements of a loaded file keep the edits made to them, and are saved together."""
    project: dict[str, cltbase.Element] = st.session_state.setdefault("project", {})
    if (name := st.query_params.get("name", "")) in project:
        project[name] = replace(current, name=name)
    section = st.expander("Load or save a targets file", key="group_file", on_change="rerun")
    if not section.open:
        return
    with section:
        st.file_uploader("Load a targets file", type="toml", key="targets_file", on_change=_load)
        if problem := st.session_state.pop("project_error", None):
            st.error(plain(problem))
        if project:
            st.session_state["project_element"] = name if name in project else None
            st.selectbox(
                "Element", project, index=None, key="project_element",
                on_change=lambda: _open_element(project.get(st.session_state["project_element"], current)),
            )  # fmt: skip
        name = address.text("name", "Name of this element", current.name) or current.name
        text = cltbase.project_toml((project | {name: replace(current, name=name)}).values())
        st.download_button("Save the targets file", text, "targets.toml", icon=":material/download:", on_click="ignore")
