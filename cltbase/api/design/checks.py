"""Preliminary design: sections, checks, selection and span tables."""

from dataclasses import dataclass, field, replace

import numpy as np
import polars as pl

from cltbase.db.compare import validity
from cltbase.db.warehouse import Names
from cltbase.design import section as sections
from cltbase.design.assumptions import assumptions
from cltbase.design.building.targets_file import Element, parse_project
from cltbase.design.candidates import candidates, find_candidate
from cltbase.design.checks.boards import misfit
from cltbase.design.checks.shear import Capacity
from cltbase.design.checks.shear import shear_capacities as capacities_of
from cltbase.design.evaluate import evaluate, finite, longest_spans, panel_of
from cltbase.design.fire.char_line import char_depth
from cltbase.design.fire.charring import burning
from cltbase.design.fire.exposure import exposure
from cltbase.design.notes import fire_basis
from cltbase.design.product import Product
from cltbase.design.results import Panel, Verdict
from cltbase.design.selection import Outcome, select_product
from cltbase.design.targets import Targets
from cltbase.model.errors import CltbaseError
from cltbase.model.facts import cite
from cltbase.model.findings import awaited_text
from cltbase.model.frames import frame
from cltbase.model.layup import parse_layup
from cltbase.model.records import Assessment, to_row
from cltbase.model.tables import Row
from cltbase.model.typed_numbers import checked_number
from cltbase.pipeline.reading.decode import decode

from ..columns import PLACE, columns
from ..files import Data, File, Input
from ..store import warehouse

_CANDIDATE = columns(
    "product_id document_id layup designation origin layers_mm orientations thickness_mm mass_kg_m2",
    layers_mm="numbers", thickness_mm="number", mass_kg_m2="number",
)  # fmt: skip
_VERDICT = columns(
    "status governing_check utilisation char_depth_mm note source", utilisation="number", char_depth_mm="number"
)
_LISTS = columns("conditions remarks", conditions="texts", remarks="texts")
_NOTES = _LISTS | columns("unapplied_clauses", unapplied_clauses="texts")
_ENDING = _NOTES | columns("method fire_basis remedy build_up cautions", cautions="texts")
_OF_ONE_LAYUP = {*_CANDIDATE, "utilisation", "char_depth_mm", "source"}
_CHART_MINUTES = 120
_CHECKS = columns(
    "check status demand limit unit utilisation basis working sources",
    demand="number",
    limit="number",
    utilisation="number",
)


@dataclass(frozen=True)
class CheckResult:
    """`summary` is the lay-up's row as `select` gives it. `values` has each product value used, with its source.

    `reactions` has a row for each support, and `envelopes` one for each section along the panel. A wall has neither.
    `edge_char_mm` is the char depth of a narrow member's edges, or of a lintel's lower one.
    """

    targets: Targets
    summary: Row
    checks: pl.DataFrame
    values: pl.DataFrame
    assumptions: tuple[str, ...]
    reactions: pl.DataFrame = field(default_factory=pl.DataFrame)
    envelopes: pl.DataFrame = field(default_factory=pl.DataFrame)
    edge_char_mm: float | None = None

    @property
    def status(self) -> str:
        return str(self.summary["status"])


@dataclass(frozen=True)
class Selection:
    """`misses` has a row for each product with no passing lay-up: the `reason`, and a nearest miss if it fails."""

    layups: pl.DataFrame
    misses: pl.DataFrame
    assumptions: tuple[str, ...]


def section(
    layup: str, *, e0: float | str = 11000, g_r: float | str = 50, span: float | str | None = None
) -> pl.DataFrame:
    """One row of section values per metre. The effective stiffness needs the span, in m."""
    parsed = parse_layup(layup)
    stack = sections.Stack([parsed])
    e, g = checked_number("e0", e0, 1000, 30000, "N/mm²"), checked_number("g_r", g_r, 5, 2000, "N/mm²")
    net = sections.section(stack.tops, stack.bottoms)
    values = {
        "thickness_mm": parsed.thickness_mm,
        "a_net_cm2": net.area[0] / 1e2,
        "i_net_cm4": net.i[0] / 1e4,
        "w_net_cm3": net.w[0] / 1e3,
        "s_r_net_cm3": net.s_over_i[0] * net.i[0],
        "i_cross_net_cm4": sections.cross_section(stack).i[0] / 1e4,
        "ei_net_knm2": e * net.i[0] / 1e9,
        "ei_ef_knm2": np.nan,
    }
    if span is not None:
        length = 1000 * checked_number("span", span, 0.3, 30, "m")
        values["ei_ef_knm2"] = e * sections.section(stack.tops, stack.bottoms, e / g, length).i[0] / 1e9
    row = {"layup": str(parsed)} | {name: finite(value, 3) for name, value in values.items()}
    return frame([row], columns("layup") | dict.fromkeys(values, "number"))


def _expired(documents: list[Assessment]) -> list[str]:
    return [f"{row.document_id} {validity(row)}." for row in documents if row.expired]


def _panel_row(panel: Panel) -> Row:
    return vars(panel) | {"layers_mm": list(panel.layers_mm)}


def _verdict_row(verdict: Verdict) -> Row:
    lists = {name: list(getattr(verdict, name)) for name in (*_NOTES, "cautions")}
    own = {name: value for name, value in vars(verdict).items() if name not in ("panel", "notes", "awaits_review")}
    return _panel_row(verdict.panel) | own | lists | {"note": verdict.note}


def _miss_row(outcome: Outcome) -> Row:
    nearest = _verdict_row(outcome.miss) if outcome.miss else {name: [] for name in (*_NOTES, "cautions")}
    if not outcome.nearest:
        nearest = {name: value for name, value in nearest.items() if name not in _OF_ONE_LAYUP}
    return to_row(outcome.document) | {"status": "not_assessed", "reason": outcome.reason} | nearest


def check(targets: Targets, product: str, layup: str, *, build_up: str | None = None, data: Data = None) -> CheckResult:
    """Every check of one lay-up, by its layers or its designation. One outside the limits is refused.

    With `build_up`, the sound targets must be met by that one.
    """
    from .statics import statics

    current = warehouse(data)
    document = current.document(product)
    facts = current.facts_of(document)
    made, candidate = Product(facts, targets, build_up), find_candidate(facts, layup)
    if (boards := misfit(made, candidate.layup)) and boards.not_made:
        raise CltbaseError(f"{document.document_id} does not cover these boards. {boards.text}.")
    result = evaluate(made, [candidate])
    used = {
        str(u): to_row(u.row) | {"value": u.text, "source": cite(u.row)}
        for c in result.checks
        for u in c.sources(0)
        if u.row
    }
    summary, edges = result.summary(0), exposure(result.case).edge_depth if targets.fire else None
    remarks = [f"{text}." for text in (*summary.conditions, *summary.remarks)]
    return CheckResult(
        targets, _verdict_row(summary), frame([vars(line) for line in result.details(0)], _CHECKS),
        frame(list(used.values()), columns("document_id value note correction source") | PLACE | columns("entered")),
        (*_expired([document]), *remarks, *assumptions(targets)), *statics(result.case),
        None if edges is None else finite(edges[0], 1),
    )  # fmt: skip


def select(
    targets: Targets, *, products: Names = (), origin: str | None = None, top: int | None = 3, data: Data = None
) -> Selection:
    """Each product's `top` best passing lay-ups, by thickness and then utilisation; with None, every candidate."""
    current = warehouse(data)
    chosen = current.chosen(products)
    top = None if top is None else int(checked_number("top", top, 1, 100_000))
    outcomes = [select_product(current.facts_of(document), targets, origin, top) for document in chosen]
    rows = [_verdict_row(verdict) for outcome in outcomes for verdict in outcome.verdicts]
    rows.sort(key=lambda row: (row["thickness_mm"], np.inf if row["utilisation"] is None else row["utilisation"]))
    misses = [_miss_row(outcome) for outcome in outcomes if outcome.reason]
    return Selection(
        frame(rows, _CANDIDATE | _VERDICT | _ENDING),
        frame(misses, _CANDIDATE | _VERDICT | columns("reason") | _ENDING),
        (*_expired(chosen), *assumptions(targets)),
    )


def span_table(targets: Targets, *, products: Names = (), origin: str | None = None, data: Data = None) -> pl.DataFrame:
    """The longest passing span or height of each lay-up, in steps of 5 cm, and the check that stops it.

    Several `spans` give only their number and proportions: [1, 1] asks for two equal spans.
    """
    current = warehouse(data)
    rows = []
    for facts in map(current.facts_of, current.chosen(products)):
        if found := candidates(facts, origin):
            spans = longest_spans(Product(facts, targets), found)
            rows += [_verdict_row(verdict) | {"longest_m": longest_m} for verdict, longest_m in spans]
    rows.sort(key=lambda row: (row["product_id"], row["thickness_mm"], -(row["longest_m"] or 0)))
    return frame(
        rows, _CANDIDATE | columns("longest_m status governing_check note source", longest_m="number") | _ENDING
    )


def shear_capacities(*, products: Names = (), data: Data = None) -> pl.DataFrame:
    """Each candidate's characteristic in-plane shear capacity in kN/m, by its own product's rule."""
    current = warehouse(data)
    rows = []
    for facts in map(current.facts_of, current.chosen(products)):
        product, found = Product(facts, Targets("wall")), candidates(facts)
        for candidate, capacity in zip(found, capacities_of(product, found), strict=True):
            if waiting := product.awaited():
                capacity = Capacity(np.nan, None, awaited_text(waiting))
            values = {"capacity_kn_m": finite(capacity.kn_m, 1), "rule": capacity.rule, "working": capacity.working}
            lists = {"conditions": list(capacity.conditions), "remarks": list(capacity.remarks)}
            rows.append(_panel_row(panel_of(product, candidate)) | values | lists)
    return frame(rows, _CANDIDATE | columns("capacity_kn_m rule working", capacity_kn_m="number") | _LISTS)


def char_depths(
    layup: str, element: str = "floor", *, general_fire: bool = False, products: Names = (), data: Data = None
) -> pl.DataFrame:
    """The char depth in mm of a bare lay-up, every five minutes up to 120. `fire_basis` says what is the maker's."""
    current, stack = warehouse(data), sections.Stack([parse_layup(layup)])
    rows = []
    for document in current.chosen(products):
        product = Product(current.facts_of(document), Targets(element, general_fire=general_fire))
        found = burning(product, _CHART_MINUTES)
        if waiting := product.awaited("charring_rates"):
            found = replace(found, charring=None, working=awaited_text(waiting))
        about = to_row(document) | {"working": found.working, "fire_basis": fire_basis([found.value])}
        for minutes in range(0, _CHART_MINUTES + 1, 5):
            depth = finite(char_depth(stack, found.charring, minutes)[0], 1) if found.charring else None
            rows.append(about | {"minutes": minutes, "char_depth_mm": depth})
    names = "product_id document_id minutes char_depth_mm working fire_basis"
    return frame(rows, columns(names, minutes="integer", char_depth_mm="number"))


def read_project(file: File) -> list[Element]:
    """The elements of a targets file. One that is given by its path may name a factors file, from its folder."""
    given = Input.of(file)
    folder = None if isinstance(given.origin, bytes) else given.origin.parent
    try:
        return parse_project(decode(given.read()), folder)
    except CltbaseError as error:
        raise given.refused(error) from None
