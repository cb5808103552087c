"""Targets in; each maker's best lay-ups out, with the working of the chosen one."""

import streamlit as st

import cltbase
from cltbase.dashboard import address
from cltbase.dashboard.target_inputs import target_inputs
from cltbase.dashboard.targets_file import targets_file
from cltbase.dashboard.widgets import downloads, plain, product_names, view
from cltbase.model.tables import Row

MOST_PRODUCTS = 12


def show_layups(targets: cltbase.Targets) -> None:
    selection, names = cltbase.select(targets), product_names()
    rows, misses = selection.layups.to_dicts(), selection.misses.to_dicts()
    options = {f"{row['product_id']} {row['layup']}": row for row in rows + misses if row["layup"]}
    chosen = options.get(st.query_params.get("pick", ""))
    result = None if chosen else linked(targets)
    chosen = result.summary if result else chosen or next(iter(options.values()), None)
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(row["product_id"], []).append(row)
    if len(names) > MOST_PRODUCTS and not address.switch(
        "every", f"Show all {len(names)} products, not the best {MOST_PRODUCTS}"
    ):
        groups = dict(list(groups.items())[:MOST_PRODUCTS])
        misses = misses[: MOST_PRODUCTS - len(groups)]
    if not rows:
        st.warning("No lay-up meets these targets. Each product's reason and nearest miss are below.")
    else:
        st.caption(
            "The thinnest lay-ups that pass, with the check that governs. Click one for its working and sources."
        )
    view("select.makers", groups, misses, names, chosen, on_pick=lambda pick: address.put("pick", pick))
    if chosen:
        result = result or cltbase.check(targets, chosen["product_id"], chosen["layup"])
        with st.container(border=True, key="picked"):
            view("select.working", result, names[chosen["product_id"]])
        sheets = {
            "lay-ups": selection.layups,
            "no result": selection.misses,
            "checks": result.checks,
            "sources": result.values,
        }
        downloads("selection", lambda: sheets, lambda: cltbase.calculation_report(result))


def linked(targets: cltbase.Targets) -> cltbase.CheckResult | None:
    """A lay-up that was chosen earlier stays on show, though it is no longer among the best."""
    product, _, layup = st.query_params.get("pick", "").partition(" ")
    try:
        return cltbase.check(targets, product, layup) if product and layup else None
    except cltbase.CltbaseError as error:
        st.warning(plain(f"The chosen lay-up, {product} {layup}, cannot be checked. {error}"))
        return None


def show_spans(targets: cltbase.Targets) -> None:
    from cltbase.dashboard import charts

    spans = cltbase.span_table(targets)
    length = "height" if targets.element == "wall" else "span"
    if spans["longest_m"].null_count() == spans.height:
        st.warning(f"No lay-up meets these targets at any {length}. The Lay-ups view says why.")
        return
    details = {"layup": "Lay-up", "governing_check": "Governed by"}
    charts.lines(spans, ("thickness_mm", "Thickness, mm"), ("longest_m", f"Longest {length}, m"), details)
    st.caption(
        "Each point is the product's best lay-up of that thickness, under all other targets. The downloads "
        "hold every lay-up."
    )
    names = product_names()
    noted = spans.drop_nulls("longest_m").select("product_id", "conditions", "remarks").rows()
    for product, text in dict.fromkeys(
        (product, text) for product, needs, remarks in noted for text in needs + remarks
    ):
        st.caption(plain(f"{names[product]}: {text}."))
    downloads("spans", lambda: {"spans": spans})


with st.sidebar:
    wanted = target_inputs()
st.subheader(f"Which panels suit this {wanted.element}?")
views = {"layups": "Lay-ups", "spans": f"{'Height' if wanted.element == 'wall' else 'Span'} against thickness"}
if address.segments("view", "View", views, label_visibility="collapsed") == "spans":
    show_spans(wanted)
else:
    show_layups(wanted)
with st.sidebar:
    targets_file(wanted)
