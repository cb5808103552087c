"""The charts. Each product keeps one colour on every page."""

import altair as alt
import polars as pl
import streamlit as st

from .widgets import PALETTE, named, product_names


def _by_product(rows: pl.DataFrame) -> alt.Color:
    colours = {name: PALETTE[index % len(PALETTE)] for index, name in enumerate(product_names().values())}
    shown = [name for name in colours if name in rows["Product"]]
    scale = alt.Scale(domain=shown, range=[colours[name] for name in shown])
    return alt.Color(
        "Product:N", scale=scale, legend=alt.Legend(orient="bottom", title=None, labelLimit=260, columns=4)
    )


def _axes(x: tuple[str, str], y: tuple[str, str], zero: bool) -> tuple[alt.X, alt.Y]:
    return (
        alt.X(f"{x[0]}:Q", title=x[1], scale=alt.Scale(zero=False), axis=alt.Axis(tickCount=10)),
        alt.Y(f"{y[0]}:Q", title=y[1], scale=alt.Scale(zero=zero)),
    )


def lines(
    rows: pl.DataFrame, x: tuple[str, str], y: tuple[str, str], details: dict[str, str], points: bool = True
) -> None:
    """`x` and `y` are a column and its title. Of the rows at one x, each product's highest is drawn."""
    best = (
        named(rows).drop_nulls(y[0]).sort(y[0]).group_by("Product", x[0]).last().select("Product", x[0], y[0], *details)
    )
    tips = [
        alt.Tooltip(name, title=title)
        for name, title in {"Product": "Product", x[0]: x[1], y[0]: y[1], **details}.items()
    ]
    chart = alt.Chart(best.sort("Product", x[0])).mark_line(point=points, opacity=0.85)
    dashes = alt.StrokeDash("Product:N", legend=None)
    st.altair_chart(chart.encode(*_axes(x, y, True), _by_product(best), dashes, tooltip=tips).properties(height=520))


def scatter(rows: pl.DataFrame, x: tuple[str, str], y: tuple[str, str], label: str, chosen: str) -> None:
    data = named(rows).drop_nulls([x[0], y[0]]).select("Product", "element", label, x[0], y[0])
    tips = [alt.Tooltip(name, title=title) for name, title in ((label, "Build-up"), x, y)]
    shapes = alt.Shape("element:N", legend=alt.Legend(orient="bottom", title=None, symbolFillColor="#8c8c8c"))
    base = alt.Chart(data).encode(*_axes(x, y, False))
    dots = base.mark_point(filled=True, size=90).encode(_by_product(data), shapes, tooltip=tips)
    ring = (
        alt.Chart(data.filter(pl.col(label) == chosen))
        .encode(*_axes(x, y, False))
        .mark_point(size=340, color="#d9822b")
    )
    st.altair_chart((dots + ring).properties(height=380))
