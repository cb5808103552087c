"""The views of one document on the Documents page."""

from collections.abc import Callable
from functools import partial

import streamlit as st

import cltbase
from cltbase.api.review.open_values import review
from cltbase.api.review.terms import AWAITS_REVIEW, COLUMN_LABELS, FACT_TABLES, RULES, TABLES
from cltbase.api.terms import PROPERTIES, Row

from . import forms
from .downloads import downloads
from .entered import entered_view
from .importing import import_view
from .page_review import review_view
from .removing import remove_view
from .saving import change, saved
from .widgets import plain, view, writable

_TABLES = {name: name.replace("layups", "lay-ups").replace("_", " ").capitalize() for name in FACT_TABLES}
_DERIVED = ("thickness_mm", "layer_count", "layers_mm", "orientations", "inferred", "origin")


def _can_be_accepted(finding: Row) -> bool:
    return not finding["accepted"] and finding["kind"] != AWAITS_REVIEW


def _findings(document: str) -> None:
    rows = cltbase.findings(document, include_accepted=True).to_dicts()
    if not rows:
        st.success("Nothing was held back, and nothing looks wrong.")
        return
    st.caption(f"{len(rows)} finding{'s' * (len(rows) > 1)}. Click a place to see it.")
    view("documents.findings", rows)
    waiting = {row["finding_id"]: f"{row['place']}: {row['message']}" for row in rows if _can_be_accepted(row)}
    read = [row for row in rows if row["kind"] == "ocr_value" and not row["accepted"]]
    tables = {f"All OCR values of {row['place']}": (row["source_table"], row["source_page"]) for row in read}
    if not (waiting and writable()):
        return
    with st.form(f"accept_{saved()}"):
        chosen = st.selectbox(
            "Mark a finding as checked. That loads a value from OCR; add any other under Correct.",
            [*tables, *waiting],
            format_func=lambda key: waiting.get(key, key),
        )
        reason = st.text_input("Reason", placeholder="Compared with the page")
        if st.form_submit_button("Accept"):
            table, page = tables.get(chosen, (None, None))
            ids = [chosen] if chosen in waiting else []
            change(lambda: cltbase.accept(document, ids, table=table, page=page, reason=reason), "Accepted.")


def _facts(document: str) -> None:
    facts = cltbase.show(document)
    counts = dict(facts["table"].value_counts().rows())
    table = forms.choice(
        "table",
        "Facts",
        FACT_TABLES,
        words=lambda name: f"{_TABLES[name]} ({counts.get(name, 'none found')})",
        width=21,
    )
    if table in counts:
        view("documents.facts", facts.filter(table=table).sort("label", maintain_order=True).to_dicts())
    if table == "properties":
        found = {key.split()[0] for key in facts.filter(table=table)["key"]}
        st.caption(
            plain("Not found: " + "; ".join(spec.label for name, spec in PROPERTIES.items() if name not in found) + ".")
        )
    downloads(f"facts {document}", lambda: {"facts": facts})


def _fields(table: str, adding: bool, in_lines: bool) -> dict[str, str]:
    """The values that were typed, by column."""
    columns = [
        c
        for c in TABLES[table].columns
        if c.better is not None or (adding and (c.required or c.name in TABLES[table].key))
    ]
    columns = [
        c for c in columns if c.name not in ("document_id", "status") and not (table == "layups" and c.name in _DERIVED)
    ]
    labels = {
        "properties": {"value": "New value", "value_min": "Or its lower end", "value_max": "and its upper end"},
        "rules": {"constants": "Constants, with spaces"},
        "layups": {"layup": "Layers, as 40-20-40"},
    }.get(table, {})
    labels = {c.name: COLUMN_LABELS.get(c.name, c.name.replace("_", " ").capitalize()) for c in columns} | labels
    if adding:
        labels |= {"source_line": "Line (required)"} if in_lines else {"source_page": "Page (required)"}
        labels |= {"source_text": "As printed"}
    choices = {column.name: column.choices for column in columns if column.choices}

    def words(name: str) -> str:
        if table == "rules" and name in RULES:
            return f"{RULES[name].label}: {RULES[name].wording}"
        return PROPERTIES[name].label if name in PROPERTIES else name.replace("_", " ")

    with st.container(horizontal=True):
        typed = {
            name: st.selectbox(plain(label), choices[name], None, words, width=300)
            if name in choices
            else st.text_input(plain(label), width=190)
            for name, label in labels.items()
        }
    return {name: text for name, text in typed.items() if text}


def _correct(document: str) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        action = forms.segments(
            "action", "Correction", {"override": "Change a fact", "add": "Add one", "drop": "Drop one"}
        )
        table = forms.choice("table", "Among the", FACT_TABLES, words=_TABLES.__getitem__, width=16)
    rows = [row for row in cltbase.show(document).filter(table=table).to_dicts() if row["origin"] != "imported"]
    facts = {row["key"]: f"{row['label']}: {row['value']} {row['unit'] or ''}" for row in rows}
    with st.form(f"correct_{document}_{table}_{action}_{saved()}"):
        key = None if action == "add" else st.selectbox("Fact", facts, None, facts.__getitem__)
        values = {} if action == "drop" else _fields(table, action == "add", bool(review(document).file.lines))
        reason = st.text_input("Reason", placeholder="Shown wherever the value appears")
        st.caption("Lengths are in mm, strengths and moduli in N/mm². An empty field keeps its value.")
        submitted = st.form_submit_button("Save the correction", type="primary")
        if submitted and action != "add" and key is None:
            st.error("Choose the fact.")
        elif submitted:
            change(
                lambda: cltbase.correct(document, action, table, key, values, reason=reason),
                "The correction is applied.",
            )
    _made(document)


def _made(document: str) -> None:
    """The corrections so far, the last first."""
    for row in reversed(cltbase.corrections(document).to_dicts()):
        with st.container(horizontal=True, vertical_alignment="center"):
            if st.button("Undo", key=f"undo_{row['id']}"):
                change(partial(cltbase.undo, document, row["id"]), "The correction is undone.")
            state = "" if row["applied"] else " No longer applied: see the findings."
            st.write(plain(f"{row['made']}: {row['done']}. Reason: {row['reason']}.{state}"))


# name: (title, what shows it, does it change the data?)
VIEWS: dict[str, tuple[str, Callable[[str], None], bool]] = {
    "review": ("Review", review_view, False),
    "findings": ("Findings", _findings, False),
    "facts": ("Facts", _facts, False),
    "entered": ("Entered", entered_view, False),
    "correct": ("Correct", _correct, True),
    "import": ("Import lay-ups", import_view, True),
    "remove": ("Remove", remove_view, True),
}
