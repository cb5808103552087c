"""A panel on its supports, its envelopes and a lintel, as inline SVG. Lines and text take the page's colour."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise
from string import ascii_uppercase

import polars as pl
from markupsafe import Markup, escape

from cltbase.design.targets import Targets
from cltbase.model.facts import show

from ..api.design.checks import CheckResult

_WIDTH, _MARGIN = 520, 22
_LETTER = 5.9
_ROW = 13
# The most that a pitched panel rises in the drawing.
_RISE = 230
_COLOURS = {"dead": "#8c8c8c", "live": "#4f7fd0", "snow": "#3d9fd6", "wind": "#b75fa5", "suction": "#d9822b"}
_LABELS = {"dead": "permanent", "live": "imposed"}
_WOOD, _WOOD_LINE = "#d9b877", "#8a6a3c"
_ON_PLAN, _NORMAL = ("live", "snow"), ("wind", "suction")
Point = tuple[float, float]


def _element(tag: str, text: str = "", /, **attributes: object) -> Markup:
    shown = {name: round(value, 1) if isinstance(value, float) else value for name, value in attributes.items()}
    listed = "".join(f' {name.replace("_", "-")}="{escape(value)}"' for name, value in shown.items())
    return Markup(f"<{tag}{listed}>{escape(text)}</{tag}>")


def _path(*strokes: Iterable[Point], stroke: str = "currentColor", fill: str = "none", **style: object) -> Markup:
    steps = "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points) for points in strokes)
    return _element("path", d=steps, stroke=stroke, fill=fill, **style)


def _text(text: str, x: float, y: float, anchor: str = "middle", **style: object) -> Markup:
    return _element("text", text, x=x, y=y, text_anchor=anchor, **style)


def _svg(parts: Iterable[Markup], label: str, left: float, top: float, height: float) -> Markup:
    box, style = f"{left:.0f} {top:.0f} {_WIDTH} {height:.0f}", "display: block; width: 100%; max-width: 40rem"
    body = Markup().join(parts)
    return _element(
        "svg", body, viewBox=box, role="img", aria_label=label, style=style, font_size=11, fill="currentColor"
    )


def _arrow(tail: Point, tip: Point, head: float) -> list[list[Point]]:
    angle = math.atan2(tail[1] - tip[1], tail[0] - tip[0])
    left, right = ((tip[0] + head * math.cos(angle + t), tip[1] + head * math.sin(angle + t)) for t in (-0.45, 0.45))
    return [[tail, tip], [left, tip, right]]


def _segments(targets: Targets) -> list[float]:
    """The ends of the spans and cantilevers, in m."""
    lengths = (targets.cantilever_left, *targets.span_lengths, targets.cantilever_right)
    return list(accumulate(filter(None, lengths), initial=0.0))


def _supports(targets: Targets) -> list[float]:
    return list(accumulate(targets.span_lengths, initial=targets.cantilever_left))


class _System:
    """Drawn flat, with the panel's top at y = 0, and then turned by the pitch. `top` rises with each row of loads."""

    def __init__(self, targets: Targets) -> None:
        self.targets, self.top = targets, -2.0
        self.sin, self.cos = math.sin(math.radians(targets.pitch)), math.cos(math.radians(targets.pitch))
        self.length = min(_WIDTH - 2 * _MARGIN - 190 * self.sin, _RISE / max(self.sin, 1e-9))
        self.scale = self.length / targets.panel_length

    def load_arrow(self, action: str, x: float, foot: float, rise: float, head: float) -> list[list[Point]]:
        """Weights hang vertically, wind is normal to the panel, and suction points away from it."""
        dx, dy = (0, 1) if action in _NORMAL else (self.sin, self.cos)
        high, low = (x + rise * dx, foot - rise * dy), (x, foot)
        return _arrow(low, high, head) if action == "suction" else _arrow(high, low, head)

    def panel(self) -> Iterator[Markup]:
        yield _element("rect", width=self.length, height=7, fill=_WOOD, stroke=_WOOD_LINE)
        for name, position in zip(ascii_uppercase, _supports(self.targets), strict=False):
            x = position * self.scale
            yield _path([(x, 7), (x - 6, 17), (x + 6, 17), (x, 7)], [(x - 9, 19), (x + 9, 19)])
            yield _text(name, x, 31, font_weight=600)
        ends = _segments(self.targets)
        ticks = [[(end * self.scale, 35), (end * self.scale, 43)] for end in ends]
        yield _path([(0, 39), (self.length, 39)], *ticks, opacity=0.6)
        for start, end in pairwise(ends):
            unit = " m" if (end - start) * self.scale > 40 else ""
            yield _text(f"{show(round(end - start, 3))}{unit}", (start + end) / 2 * self.scale, 52)

    def line_loads(self) -> Iterator[Markup]:
        """A label that would overlap another goes a row higher."""
        row_ends: list[float] = []
        for load in sorted(self.targets.line_load, key=lambda load: load.position_m):
            label = f"{_LABELS.get(load.action, load.action)} {load.kn_m:g} kN/m at {load.position_m:g} m"
            x, half = load.position_m * self.scale, len(label) * _LETTER / 2
            middle = min(max(x, half - 12), self.length - half + 12)
            row = next((k for k, end in enumerate(row_ends) if end < middle - half), len(row_ends))
            row_ends[row : row + 1] = [middle + half]
            yield _path(*self.load_arrow(load.action, x, -1, 22, 7), stroke=_COLOURS[load.action], stroke_width=2.2)
            yield _text(label, middle, -28 - row * _ROW)
        self.top -= 28 + len(row_ends) * _ROW if row_ends else 0

    def uniform_loads(self, self_weight: float) -> Iterator[Markup]:
        for action, colour in _COLOURS.items():
            value = getattr(self.targets, action)
            on_cantilevers = self.targets.cantilever_live if action == "live" else None
            if not (value or on_cantilevers) and action != "dead":
                continue
            label = f"{_LABELS.get(action, action)} {value:g}"
            label += "" if on_cantilevers is None else f" on the spans, and on a cantilever {on_cantilevers:g}"
            if action == "dead":
                label = f"{label} + " * bool(value) + f"self-weight {self_weight:.3g}"
            label += f" {self.targets.kind.load_unit}"
            label += " on plan" if self.targets.pitch and action in _ON_PLAN else ""
            feet = [self.length * step / 24 for step in range(25)]
            arrows = [stroke for x in feet for stroke in self.load_arrow(action, x, self.top, 11, 3.5)]
            yield _element("rect", y=self.top - 11, width=self.length, height=11, fill=colour, fill_opacity=0.16)
            yield _path(*arrows, stroke=colour)
            yield _text(label, 0.0, self.top - 15, "start")
            self.top -= 15 + _ROW

    def turned(self, point: Point) -> Point:
        return point[0] * self.cos + point[1] * self.sin, point[1] * self.cos - point[0] * self.sin


def system_drawing(result: CheckResult) -> Markup:
    """The spans to scale, with the characteristic loads."""
    targets, system = result.targets, _System(result.targets)
    self_weight = targets.self_weight * result.summary["thickness_mm"] / 1000
    flat = Markup().join([*system.panel(), *system.line_loads(), *system.uniform_loads(self_weight)])
    corners = [system.turned((x, y)) for x in (-_MARGIN, system.length + _MARGIN) for y in (system.top, 64)]
    xs, ys = zip(*corners, strict=True)
    parts = [_element("g", flat, transform=f"rotate({-targets.pitch:g})")]
    if targets.pitch:
        x, y = system.turned((system.length * 0.4, 66))
        angle = [(x + 60 * system.cos, y - 60 * system.sin), (x, y), (x + 60, y)]
        parts += [_path(angle, opacity=0.6), _text(f"pitch {targets.pitch:g}°", x + 64, y, "start")]
    label = f"The {targets.element} on {len(_supports(targets))} supports, with its loads"
    return _svg(parts, label, (min(xs) + max(xs) - _WIDTH) / 2, min(ys), max(ys) - min(ys))


def lintel_drawing(result: CheckResult) -> Markup:
    """The lintel over its opening with the characteristic loads, and its cross-section with what chars."""
    targets, system = result.targets, _System(result.targets)
    span, depth = targets.panel_length, targets.depth or 0
    system.length = min(290.0, 110 * span / depth)
    length, height, jamb = system.length, system.length * depth / span, 22
    wall = [(-jamb, 0), (length + jamb, 0), (length + jamb, height + 40), (length, height + 40), (length, height)]
    wall += [(0, height), (0, height + 40), (-jamb, height + 40), (-jamb, 0)]
    if targets.lintel_covers == "along":
        grain = [[(0.0, height * step / 4), (length, height * step / 4)] for step in range(1, 4)]
    else:
        grain = [[(length * step / 14, 0.0), (length * step / 14, height)] for step in range(1, 14)]
    self_weight = targets.self_weight * result.summary["thickness_mm"] / 1000 * depth
    parts = [
        _path(wall, fill=_WOOD, fill_opacity=0.3, stroke=_WOOD_LINE),
        _element("rect", width=length, height=height, fill=_WOOD, stroke=_WOOD_LINE),
        _path(*grain, stroke=_WOOD_LINE, opacity=0.5),
        _path(
            *(_arrow((length / 2, height + 28), (end, height + 28), 5)[part] for end in (0, length) for part in (0, 1))
        ),
        _text(f"span {span:g} m, depth {depth:g} m", length / 2, height + 22),
        *system.uniform_loads(self_weight),
    ]
    section, bottom = _lintel_section(result, system.top + 12)
    label = "The lintel over its opening, and its cross-section"
    return _svg([*parts, *section], label, -jamb - 4, system.top - 4, max(height + 44, bottom) - system.top + 4)


def _lintel_section(result: CheckResult, top: float) -> tuple[list[Markup], float]:
    """The last layer stands on the right. Also gives the drawing's lowest point."""
    targets, layup, left = result.targets, result.summary, 365.0
    depth_mm, spanning = 1000 * (targets.depth or 0), "L" if targets.lintel_covers == "along" else "T"
    scale = min(170 / depth_mm, 100 / layup["thickness_mm"])
    width, height = scale * layup["thickness_mm"], scale * depth_mm
    left += (100 - width) / 2
    parts = []
    for end, mm, way in zip(accumulate(layup["layers_mm"]), layup["layers_mm"], layup["orientations"], strict=True):
        box = {"x": left + scale * (end - mm), "y": top, "width": scale * mm, "height": height}
        parts.append(_element("rect", "", **box, fill="#b98d4a" if way == spanning else "#ecd3a0", stroke=_WOOD_LINE))
    lines = [f"{layup['thickness_mm']:g} × {depth_mm:g} mm"]
    if char_mm := layup["char_depth_mm"]:
        face, edge = min(scale * char_mm, width / targets.fire_sides), min(scale * (result.edge_char_mm or 0), height)
        start, end, foot = left + face * (targets.fire_sides == 2), left + width - face, top + height - edge
        whole = [(left, top), (left + width, top), (left + width, top + height), (left, top + height)]
        kept = [(start, top), (start, foot), (end, foot), (end, top)]
        parts.append(_path(whole, kept, fill="#201510", fill_opacity=0.66, fill_rule="evenodd", stroke="none"))
        parts.append(_path(kept, stroke="#f0623f", stroke_dasharray="4 2", stroke_width=1.5))
        lines.append(f"char {char_mm:g} mm" + (f", below {result.edge_char_mm:g}" if result.edge_char_mm else ""))
    parts += [_text(line, left + width / 2, top + height + _ROW * row) for row, line in enumerate(lines, 1)]
    return parts, top + height + _ROW * len(lines) + 4


@dataclass(frozen=True)
class _Diagram:
    """`down` is 1 where positive values are drawn below the axis, and −1 where above."""

    title: str
    columns: str
    colour: str
    down: int


_DIAGRAMS = (
    _Diagram("Design moment, kNm/m, drawn on the side in tension", "moment_{}_knm", "#4f7fd0", 1),
    _Diagram("Design shear, kN/m", "shear_{}_kn", "#2f8f73", -1),
    _Diagram("Final deflection, mm", "deflection_final_{}_mm", "#d9822b", 1),
)
_PLOT_TOP, _PLOT_HEIGHT = 33, 66


def envelope_drawings(result: CheckResult) -> list[Markup]:
    """Of moment, shear and deflection; without any that a missing value leaves unknown."""
    tables = [
        (diagram, result.envelopes.select("position_m", diagram.columns.format("min"), diagram.columns.format("max")))
        for diagram in _DIAGRAMS
    ]
    return [_envelope(result.targets, diagram, rows) for diagram, rows in tables if rows.drop_nulls().height]


def _envelope(targets: Targets, diagram: _Diagram, rows: pl.DataFrame) -> Markup:
    least, greatest = ([(row[0], row[side]) for row in rows.rows()] for side in (1, 2))
    drops = [0, *(diagram.down * value for _, value in least + greatest)]
    per_unit = _PLOT_HEIGHT / (max(drops) - min(drops) or 1)
    axis = _PLOT_TOP - min(drops) * per_unit

    def drawn(point: Point) -> Point:
        across = (_WIDTH - 2 * _MARGIN) * point[0] / targets.panel_length
        return _MARGIN + across, axis + diagram.down * point[1] * per_unit

    start, end = drawn((0, 0)), drawn((targets.panel_length, 0))
    outlines = [[start, *map(drawn, line), end] for line in (least, greatest)]
    marks = [drawn((position, 0))[0] for position in _supports(targets)]
    parts = [
        _text(diagram.title, 0.0, 13, "start", font_weight=600),
        *(_path(outline, fill=diagram.colour, fill_opacity=0.16, stroke=diagram.colour) for outline in outlines),
        _path([start, end], opacity=0.7),
        _path(*([(x, axis), (x - 4, axis + 7), (x + 4, axis + 7), (x, axis)] for x in marks), opacity=0.7),
    ]
    labelled: list[Point] = []
    for point in _extremes(targets, least, greatest):
        x, y = drawn(point)
        y = max(y, axis + 6) + 12 if y > axis else y - 4
        if all(abs(x - other[0]) > 32 or abs(y - other[1]) > 11 for other in labelled):
            labelled.append((x, y))
            parts.append(_text(_figure(point[1]), x, y))
    return _svg(parts, diagram.title, 0, 0, _PLOT_TOP + _PLOT_HEIGHT + 24)


def _extremes(targets: Targets, least: list[Point], greatest: list[Point]) -> list[Point]:
    """Each segment's least value below zero and greatest above, and those at the supports; the largest first."""
    found = []
    for sign, line in ((-1, least), (1, greatest)):
        for start, end in [*pairwise(_segments(targets)), *((at, at) for at in _supports(targets))]:
            inside = [point for point in line if start - 1e-3 <= point[0] <= end + 1e-3]
            peak = max(inside, key=lambda point: sign * point[1])
            found += [peak] if sign * peak[1] >= 0.005 else []
    return sorted(found, key=lambda point: -abs(point[1]))


def _figure(value: float) -> str:
    return f"{value:.{2 if abs(value) < 10 else 1}f}".replace("-", "−")
