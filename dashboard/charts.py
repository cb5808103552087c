"""The charts. While the colours suffice, each product keeps its own on every page."""

from typing import Any

import altair as alt
import polars as pl
import streamlit as st

from .widgets import PALETTE, named, product_names, series_names

# Stands in the legend for what the user has added.
OWN = "Your own"


def _by_product(rows: pl.DataFrame) -> alt.Color:
    """Where there are more products than colours, those on show share them out."""
    everyone = list(dict.fromkeys([*product_names().values(), *rows["Product"].unique().sort()]))
    shown = [name for name in everyone if name in rows["Product"]]
    order = everyone if len(everyone) <= len(PALETTE) else shown
    scale = alt.Scale(domain=shown, range=[PALETTE[order.index(name) % len(PALETTE)] for name in shown])
    beside = len(shown) > len(PALETTE)
    legend = alt.Legend(
        orient="right" if beside else "bottom", title=None, labelLimit=170, columns=2 if beside else 3, symbolLimit=0
    )
    return alt.Color("Product:N", scale=scale, legend=legend)


def _singled_out() -> tuple[alt.Parameter, Any]:
    """A click on a product in the legend fades the others."""
    chosen = alt.selection_point("product", fields=["Product"], bind="legend")
    return chosen, alt.when(chosen).then(alt.value(0.9)).otherwise(alt.value(0.06))


def _axes(x: tuple[str, str], y: tuple[str, str], zero: bool) -> tuple[alt.X, alt.Y]:
    return (
        alt.X(f"{x[0]}:Q", title=x[1], scale=alt.Scale(zero=False), axis=alt.Axis(tickCount=10)),
        alt.Y(f"{y[0]}:Q", title=y[1], scale=alt.Scale(zero=zero)),
    )


def highest(rows: pl.DataFrame, x: str, y: str) -> pl.DataFrame:
    """Of the rows at one x, each document's highest, with the name of its series as `Product`."""
    series = rows.with_columns(pl.col("document_id").replace(series_names(rows)).alias("Product"))
    return series.drop_nulls(y).sort(y, maintain_order=True).group_by("Product", x).last().sort("Product", x)


def lines(
    rows: pl.DataFrame, x: tuple[str, str], y: tuple[str, str], details: dict[str, str], points: bool = True
) -> None:
    """`x` and `y` are a column and its title. The `highest` rows are drawn."""
    best = highest(rows, x[0], y[0]).select("Product", x[0], y[0], *details)
    tips = [
        alt.Tooltip(name, title=title)
        for name, title in {"Product": "Product", x[0]: x[1], y[0]: y[1], **details}.items()
    ]
    chart = alt.Chart(best).mark_line(point=points)
    dashes = alt.StrokeDash("Product:N", legend=None)
    chosen, opacity = _singled_out()
    drawn = chart.encode(*_axes(x, y, True), _by_product(best), dashes, opacity=opacity, tooltip=tips).add_params(
        chosen
    )
    st.altair_chart(drawn.properties(height=max(520, 16 * best["Product"].n_unique())))
    if best["Product"].n_unique() > len(PALETTE):
        st.caption("Click a product in the legend to single it out, or choose fewer products above.")


def scatter(rows: pl.DataFrame, x: tuple[str, str], y: tuple[str, str], label: str, chosen: str) -> None:
    data = named(rows).drop_nulls([x[0], y[0]]).select("Product", "element", label, x[0], y[0])
    tips = [alt.Tooltip(name, title=title) for name, title in ((label, "Build-up"), x, y)]
    shapes = alt.Shape("element:N", legend=alt.Legend(orient="top", title=None, symbolFillColor="#8c8c8c"))
    base = alt.Chart(data).encode(*_axes(x, y, False))
    dots = base.mark_point(filled=True, size=90).encode(_by_product(data), shapes, tooltip=tips)
    ring = (
        alt.Chart(data.filter(pl.col(label) == chosen))
        .encode(*_axes(x, y, False))
        .mark_point(size=340, color="#d9822b")
    )
    st.altair_chart((dots + ring).properties(height=380))
