"""The fields in which a user says what a printed value is. Each form starts from the likely answer."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

import cltbase
from cltbase.api.review.open_values import Draft, Kind, Review
from cltbase.api.review.terms import (
    FASTENERS,
    NUMERIC,
    Spot,
    layup_draft,
    property_drafts,
    rate_drafts,
    spacing_drafts,
    units_for,
)
from cltbase.api.terms import STRENGTH_CLASSES, show

from .widgets import plain, view

_ACTIONS = {None: "Any", "perpendicular": "Out of plane", "in_plane": "In plane"}
_COVERS = {None: "Not stated", "length": "Its length", "width": "Its width"}
_ELEMENTS = {"any": "Any element", "floor": "Floors, roofs", "wall": "Walls"}
_RATES = {
    "unspecified": "Not stated",
    "first_layer": "First layer",
    "after_fall_off": "Later layers",
    "one_dimensional": "One-dimensional, β0",
    "notional": "Notional, βn",
}
_SCOPES = {"global": "Whole panel", "local": "Narrow member"}
_MATERIALS = {
    "boards": "Boards",
    "plywood": "Plywood",
    "lvl": "LVL",
    "osb": "OSB",
    "solid_wood_panel": "Solid wood panel",
}
_FACES = {"wide": "Wide face", "narrow": "Narrow face"}
_DISTANCES = {
    "a1": "a1, along the grain",
    "a2": "a2, across the grain",
    "a3t": "a3,t, loaded end",
    "a3c": "a3,c, unloaded end",
    "a4t": "a4,t, loaded edge",
    "a4c": "a4,c, unloaded edge",
}


def _choice(label: str, words: Mapping[Any, str], chosen: object, key: str, **options: Any) -> Any:
    index = list(words).index(chosen) if chosen in words else None
    return st.selectbox(label, list(words), index, words.__getitem__, key=f"{key}_{label}", **options)


def _property(review: Review, spot: Spot, key: str) -> list[Draft]:
    ranked = property_drafts(spot, review.experience)
    likely = [draft.property for draft in ranked if draft.starred]
    drafts = {draft.property: draft for draft in ranked}
    words = {
        name: "★ " * (name in likely) + ", ".join(filter(None, (NUMERIC[name].label, NUMERIC[name].symbol)))
        for name in dict.fromkeys([*likely, *NUMERIC])
    }
    hint = "★ marks those that fit its words, its unit and its size. Type to search."
    name = _choice("Property", words, ranked[0].property if ranked[0].preselected else None, key, help=hint)
    if not name:
        if likely:
            st.caption(f"It may be: {'; '.join(NUMERIC[name].label for name in likely)}. Choose it if the page agrees.")
        return []
    draft, spec, key = drafts[name], NUMERIC[name], f"{key}_{name}"
    with st.container(horizontal=True):
        forms = "Or a range, a limit or a formula in a layer's thickness: 60 to 300, max. 3500, min(1.2; 1.4 - t/100)."
        amount = st.text_input("Value", draft.amount, key=f"{key}_amount", help=forms)
        units = {unit: unit for unit in (*units_for(spec), draft.unit) if unit}
        draft = replace(draft, amount=amount, unit=_choice("Unit", units, draft.unit, key) if units else None)
    special = "A species, such as pine, is used by the checks. Any other case is listed, and the plain value is used."
    with st.container(horizontal=True):
        if spec.mechanical:
            classes = {name: name or "All" for name in (None, *STRENGTH_CLASSES, draft.strength_class)}
            action = _choice(
                "Load", {way: words for way, words in _ACTIONS.items() if way or not spec.action}, draft.action, key
            )
            draft = replace(draft, action=action, strength_class=_choice("Boards", classes, draft.strength_class, key))
        condition = st.text_input(
            "Holds only for", draft.condition or "", key=f"{key}_case", placeholder="Every case", help=special
        )
    return [replace(draft, condition=condition.strip() or None)]


def _layup(review: Review, spot: Spot, key: str) -> list[Draft]:
    draft = layup_draft(spot.passage)
    spelling = "From top to bottom, with - between crossed layers and + between parallel ones: 40+40-20-40+40."
    with st.container(horizontal=True):
        layers = st.text_input("Layers, mm", draft.layers, key=f"{key}_layers", help=spelling)
        designation = st.text_input("Name", draft.designation, key=f"{key}_name", placeholder="None")
    with st.container(horizontal=True):
        strength = st.text_input("Shear in plane, N/mm²", draft.f_v_k, key=f"{key}_shear", placeholder="None")
        needed = "The least width of the boards, where that strength needs one: 140, or 120-140-120 by layer."
        widths = st.text_input("With boards of, mm", key=f"{key}_widths", placeholder="Any width", help=needed)
        covers = _choice("Covers run along", _COVERS, draft.cover_direction, key)
    edited = replace(
        draft, layers=layers, designation=designation, f_v_k=strength, board_widths=widths, cover_direction=covers
    )
    others = [other for other in review.rows_like(spot) if other.values != draft.values]
    drafts = [edited]
    if others and st.checkbox(f"Also the table's other rows that add up ({len(others)})", key=f"{key}_all"):
        drafts += [
            replace(other, board_widths=widths, cover_direction=other.cover_direction or covers) for other in others
        ]
    if not draft.adds_up and layers == draft.layers:
        total = show(draft.total_mm)
        st.warning(f"These layers add up to {total} mm, which the row does not print. Check each on the page.")
    elif draft.left_over and layers == draft.layers:
        st.warning(f"The row also prints {', '.join(map(show, draft.left_over))}. Check which numbers are its layers.")
    if any(row.assumed and (row is not edited or layers == draft.layers) for row in drafts):
        st.warning(
            plain("The directions were not understood, so the layers are taken to cross. Check that on the page.")
        )
    try:
        view(
            "review.layup",
            {"layup": str(edited.layup), "char_depth_mm": None, **vars(edited.layup)},
            edited.layup.thickness_mm,
        )
    except cltbase.CltbaseError:
        # The refusal shows with the facts that are to be stored.
        return [edited]
    return list(drafts)


def _rates(review: Review, spot: Spot, key: str) -> list[Draft]:
    drafts = rate_drafts(spot)
    edited: list[Draft] = []
    for index, draft in enumerate(drafts):
        own = f"{key}_{index}"
        with st.container(horizontal=True, border=len(drafts) > 1):
            rate = st.text_input(
                "Rate, mm/min", draft.rate_mm_min, key=f"{own}_rate", width=110, placeholder="Leave out"
            )
            element = _choice("For", _ELEMENTS, draft.element, own, width=145)
            kind = _choice("Which rate", _RATES, draft.kind, own, width=175)
            scope = _choice("Width", _SCOPES, draft.scope, own, width=155)
            material = _choice("Layers of", _MATERIALS, draft.material, own, width=145)
            case = st.text_input("Holds only for", draft.condition or "", key=f"{own}_case", width=175)
        draft = replace(draft, condition=case.strip() or None)
        if rate.strip():
            edited.append(replace(draft, rate_mm_min=rate, element=element, kind=kind, scope=scope, material=material))
    return edited


def _spacings(review: Review, spot: Spot, key: str) -> list[Draft]:
    drafts = spacing_drafts(spot)
    # A row is either one fastener's distances, or one distance of several fasteners.
    one_distance = len(drafts) > 1 and drafts[0].distance and len({draft.distance for draft in drafts}) == 1
    one_fastener = not one_distance and len({(draft.face, draft.fasteners) for draft in drafts}) == 1

    def which(face: str | None, fasteners: tuple[str, ...], own: str) -> tuple[str | None, tuple[str, ...]]:
        face = _choice("Face", _FACES, face, own, width=150)
        return face, tuple(st.multiselect("Fasteners", FASTENERS, fasteners, key=f"{own}_fasteners", width=230))

    with st.container(horizontal=True):
        shared = which(drafts[0].face, drafts[0].fasteners, key) if one_fastener else None
    edited: list[Draft] = []
    for index, draft in enumerate(drafts):
        own = f"{key}_{index}"
        labels: Any = "collapsed" if shared and index else "visible"
        with st.container(horizontal=True, border=not shared):
            distance = _choice("Distance", _DISTANCES, draft.distance, own, label_visibility=labels)
            formula = st.text_input(
                "At least", draft.formula, key=f"{own}_formula", label_visibility=labels, placeholder="Leave out"
            )
            face, fasteners = shared or which(draft.face, draft.fasteners, own)
        if formula.strip():
            edited.append(replace(draft, formula=formula, face=face, fasteners=fasteners, distance=distance))
    return edited


# kind: (title, its form)
FORMS: dict[Kind, tuple[str, Callable[[Review, Spot, str], list[Draft]]]] = {
    "properties": ("Property", _property),
    "layups": ("Lay-up", _layup),
    "charring_rates": ("Charring", _rates),
    "spacings": ("Spacings", _spacings),
}
