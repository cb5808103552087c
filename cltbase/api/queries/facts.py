"""Questions about the stored facts."""

from collections.abc import Iterator
from dataclasses import dataclass

import polars as pl

from cltbase.db.clause_search import on_property, on_spacing
from cltbase.db.compare import ComparedValue, comparison_cells, validity
from cltbase.db.compare_charring import LINES, UNIT, charring_cell
from cltbase.db.warehouse import Names
from cltbase.design.build_ups import BuildUp, build_ups
from cltbase.design.fasteners.distances import distances
from cltbase.design.targets import checked_target
from cltbase.model.facts import cite, fact_label, key_of, place, property_label, unit_of, value_of
from cltbase.model.findings import missing_pages
from cltbase.model.frames import frame
from cltbase.model.records import Fact, Facts, to_row
from cltbase.model.registry import DEFAULT_CLASS, PROPERTIES, TOPICS
from cltbase.model.tables import ELEMENTS, FACES, FASTENERS, Row
from cltbase.model.typed_numbers import checked_number

from ..arguments import one_of, optional_number
from ..columns import PLACE, around, cited, columns
from ..files import Data
from ..store import warehouse

_SEVERITIES = ("error", "warning", "info")
_IDENTITY = {
    "trade_name": "Trade name", "manufacturer": "Manufacturer", "number": "Number", "issued": "Issued",
    "validity": "Validity",
}  # fmt: skip


@dataclass(frozen=True)
class Comparison:
    """`table` has a column for each product. `cells` has a row for each of its cells, with its state and its source."""

    table: pl.DataFrame
    cells: pl.DataFrame


def products(*, all_issues: bool = False, data: Data = None) -> pl.DataFrame:
    """The latest issue of each product, or every issue."""
    current = warehouse(data)
    rows = [
        to_row(row) | {
            "validity": validity(row), "latest": current.latest[row.product_id] is row,
            "issues": sum(other.product_id == row.product_id for other in current.documents),
        }
        for row in (current.documents if all_issues else current.latest.values())
    ]  # fmt: skip
    added = columns("validity latest issues", latest="boolean", issues="integer")
    return frame(rows, columns("product_id") | around("documents", added))


def show(product: str, *, data: Data = None) -> pl.DataFrame:
    """Every fact of a product's latest issue, or of a document: a row each, with its key, value and source."""
    current = warehouse(data)
    facts = current.facts_of(current.document(product))
    rows = [{"status": "declared"} | to_row(fact) | _in_words(fact) for fact in facts.declared()]
    shown = columns("document_id table key label value unit status note correction source")
    return frame(rows, shown | PLACE | columns("origin entered"))


def _in_words(fact: Fact) -> Row:
    return {
        "table": fact.TABLE,
        "key": key_of(fact),
        "label": fact_label(fact),
        "value": value_of(fact),
        "unit": unit_of(fact),
        "source": cite(fact),
    }


def _cell_row(cell: ComparedValue, facts: Facts) -> Row:
    spec = PROPERTIES[cell.property]
    about = {
        "topic": TOPICS[spec.topic],
        "label": property_label(cell.property, cell.action),
        "symbol": spec.symbol or None,
        "unit": spec.unit,
        "status": cell.fact.status if cell.fact else "not_found",
        "unread_clause": None if cell.fact else on_property(facts.clauses, cell.property),
        "missing_pages": None if cell.fact else missing_pages(facts, "properties", spec.topic, spec.name),
    }
    return vars(cell) | about | cited(cell.fact)


def _charring_rows(documents: dict[str, Facts]) -> Iterator[Row]:
    """The cells of each line for which a document has a rate."""
    for line in LINES:
        cells = {name: charring_cell(facts, line) for name, facts in documents.items()}
        if not any(status == "declared" for status, _, _ in cells.values()):
            continue
        about = {"topic": TOPICS["fire"], "property": line.name, "action": None, "label": line.label, "unit": UNIT}
        merits = {"best": False, "differs": len({value for _, value, _ in cells.values()}) > 1}
        for name, (status, value, fact) in cells.items():
            facts = documents[name]
            own = {"product": name, "document_id": facts.document.document_id, "status": status, "value": value}
            gaps = {"missing_pages": None if fact else missing_pages(facts, "charring_rates")}
            yield about | merits | own | cited(fact) | gaps


def compare(
    *products: str, strength_class: str = "C24", differences_only: bool = False, data: Data = None
) -> Comparison:
    """The properties of the products or documents side by side; of all products if none is named."""
    current = warehouse(data)
    chosen = current.chosen(products)
    ids = [row.product_id for row in chosen]
    reserved = ("topic", "property", "action", "label", "unit")
    named = {
        row.product_id if ids.count(row.product_id) == 1 and row.product_id not in reserved else row.document_id: row
        for row in chosen
    }
    strength_class = checked_target("strength_class", strength_class or DEFAULT_CLASS, "floor")
    facts = {name: current.facts_of(row) for name, row in named.items()}
    found = [_cell_row(cell, facts[cell.product]) for cell in comparison_cells(facts, strength_class)]
    by_topic = sorted([*found, *_charring_rows(facts)], key=lambda cell: list(TOPICS.values()).index(cell["topic"]))
    cells = [cell for cell in by_topic if cell["differs"] or not differences_only]
    lines: dict[object, Row] = {
        key: {"topic": "Document", "property": key, "label": label}
        | {name: str((to_row(row) | {"validity": validity(row)})[key] or "not found") for name, row in named.items()}
        for key, label in _IDENTITY.items()
    }
    for cell in cells:
        lines.setdefault((cell["property"], cell["action"]), dict(cell))[cell["product"]] = cell["value"]
    long = columns(
        "topic property action label symbol unit product document_id status value best differs note correction source",
        best="boolean", differs="boolean",
    )  # fmt: skip
    return Comparison(
        frame(list(lines.values()), dict.fromkeys([*reserved, *named], "text")),
        frame(cells, long | PLACE | columns("entered unread_clause missing_pages")),
    )


def layups(
    *,
    products: Names = (),
    max_thickness: float | str | None = None,
    min_shear: float | str | None = None,
    layers: int | None = None,
    data: Data = None,
) -> pl.DataFrame:
    """Tabulated and imported lay-ups, by thickness in mm, declared f_v,k in N/mm² and number of layers."""
    current = warehouse(data)
    thickest, weakest = (
        optional_number("max_thickness", max_thickness, 1, 2000, "mm"),
        optional_number("min_shear", min_shear, 0, 20, "N/mm²"),
    )
    rows = [
        to_row(row) | {"product_id": document.product_id, "layup": str(row.layup), "source": cite(row)}
        for document in current.chosen(products)
        for row in current.facts_of(document).layups
        if (thickest is None or row.thickness_mm <= thickest)
        and (weakest is None or (row.f_v_k is not None and row.f_v_k >= weakest))
        and layers in (None, row.layer_count)
    ]
    rows.sort(key=lambda row: (row["thickness_mm"], row["product_id"], row["layup"]))
    return frame(rows, columns("product_id layup") | around("layups", columns("source")))


def findings(*products: str, include_accepted: bool = False, data: Data = None) -> pl.DataFrame:
    """What was held back or looks wrong: in the named documents, in all issues of the named products, or everywhere."""
    current = warehouse(data)
    wanted = {current.document(name).document_id for name in products}
    chosen = [
        row for row in current.documents if not products or row.document_id in wanted or row.product_id in products
    ]
    rows = [
        to_row(row) | {"product_id": document.product_id, "place": place(row.source)}
        for document in chosen
        for row in sorted(current.facts_of(document).findings, key=lambda row: _SEVERITIES.index(row.severity))
        if include_accepted or not row.accepted
    ]
    return frame(rows, columns("product_id") | around("findings", columns("place")))


def sound(
    element: str | None = None,
    *,
    rw: float | str | None = None,
    rw_ctr: float | str | None = None,
    lnw: float | str | None = None,
    max_thickness: float | str | None = None,
    estimates: bool = False,
    products: Names = (),
    data: Data = None,
) -> pl.DataFrame:
    """Tested build-ups with at least R_w and R_w + C_tr, at most L_n,w, and CLT no thicker than given."""
    current = warehouse(data)
    element = one_of("element", element, ELEMENTS) if element else None
    given = {"rw": rw, "rw_ctr": rw_ctr, "lnw": lnw}
    wanted = {name: checked_number(name, dB, 10, 120, "dB") for name, dB in given.items() if dB is not None}
    thickest = optional_number("max_thickness", max_thickness, 1, 2000, "mm")
    rows: list[Row] = [
        {"product_id": document.product_id} | _build_up_row(row)
        for document in current.chosen(products)
        for row in build_ups(current.facts_of(document))
        if element in (None, row.example.element)
        and not row.shortfall(wanted)
        and (thickest is None or row.example.clt_thickness_mm <= thickest)
        and (estimates or row.example.basis == "tested")
    ]
    rows.sort(key=lambda row: (-(row["r_w"] or 0), row["example"]))
    derived = columns(
        "r_w_c_tr total_thickness_mm added_kg_m2 layers source",
        r_w_c_tr="number",
        total_thickness_mm="number",
        added_kg_m2="number",
    )
    layers = pl.List(pl.Struct({"thickness_mm": pl.Float64, "material": pl.String, "is_clt": pl.Boolean}))
    stacks = [row.pop("stack") for row in rows]
    found = frame(rows, columns("product_id example") | around("sound_examples", derived | columns("stack")))
    return found.with_columns(pl.Series("stack", stacks, layers))


def _build_up_row(build_up: BuildUp) -> Row:
    return to_row(build_up.example) | {
        "example": build_up.name,
        "r_w_c_tr": build_up.levels.get("rw_ctr"),
        "total_thickness_mm": None if build_up.is_users else build_up.total_thickness_mm,
        "added_kg_m2": build_up.example.weight_kg_m2 if build_up.is_users else build_up.added_kg_m2,
        "layers": build_up.layers_text,
        "source": cite(build_up.example),
        "stack": [
            {"thickness_mm": x.thickness_mm, "material": x.material, "is_clt": x.is_clt} for x in build_up.layers
        ],
    }


def spacing(
    fastener: str,
    diameter: float | str,
    *,
    angle: float | str = 0,
    face: str = "wide",
    axial: bool = False,
    products: Names = (),
    data: Data = None,
) -> pl.DataFrame:
    """Each product's least distances in mm, and its limits. `angle` is between force and grain, in degrees.

    With `axial`, the fastener is pulled, for which some products need a thicker one.
    """
    current = warehouse(data)
    case = (
        one_of("fastener", fastener.lower().removesuffix("s"), FASTENERS),
        checked_number("diameter", diameter, 1, 60, "mm"),
        checked_number("angle", angle, 0, 360, "degrees"),
        one_of("face", face, FACES),
    )
    rows = []
    for facts in map(current.facts_of, current.chosen(products)):
        elsewhere = {
            "unread_clause": on_spacing(facts.clauses, case[0], case[3]),
            "missing_pages": missing_pages(facts, "spacings", "fastener_limits"),
        }
        for row in distances(facts, *case, axial):
            pointer = elsewhere if row.status == "not_found" else {}
            rows.append(to_row(facts.document) | vars(row) | cited(row.fact) | pointer)
    return frame(
        rows,
        columns("product_id document_id quantity status mm rule correction source", mm="number")
        | PLACE
        | columns("entered conditions unread_clause missing_pages", conditions="texts"),
    )
