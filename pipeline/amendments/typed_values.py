"""Facts from values that somebody typed, for a correction or an entry."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from cltbase.model.column_text import from_text, to_text
from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.layup import parse_layup
from cltbase.model.records import FACT_TABLES, TABLES, Fact, PropertyFact, to_row
from cltbase.model.registry import PROPERTIES, Property
from cltbase.model.tables import Column, Row
from cltbase.model.units import conversion

from ..notation.formulas import PrintedFormula, parse_formula

NOT_TYPED = ("document_id", "correction", "entered", "origin")
_LARGEST_INTEGER = 2**63 - 1
_DEFAULTS: dict[str, Row] = {
    "properties": {"status": "declared"},
    "layups": {"origin": "assessment", "inferred": False},
    "charring_rates": {"element": "any", "material": "boards", "scope": "global"},
    "claddings": {"open_ended": False},
    "sound_examples": {"leaves": 1, "basis": "tested", "origin": "assessment"},
    "sound_layers": {"is_clt": False},
    "spacings": {"base": 0.0, "cos_factor": 0.0, "sin_factor": 0.0, "minimum": 0.0},
}


def as_texts(values: Mapping[str, object]) -> dict[str, str]:
    """Values of any type, as they would be typed."""
    return {name: value if isinstance(value, str) else to_text(value) for name, value in values.items()}


def check_table(table: str) -> None:
    if table not in FACT_TABLES:
        raise unknown("table", table, FACT_TABLES)


def new_fact(table: str, values: Mapping[str, str]) -> Fact:
    """Not yet validated. `value` stands for a property's number or formula, and `layup` for a lay-up's layers."""
    check_table(table)
    return _with_values(table, _DEFAULTS.get(table, {}), values)


def changed_fact(fact: Fact, values: Mapping[str, str]) -> Fact:
    return _with_values(fact.TABLE, to_row(fact), values)


def _with_values(table: str, row: Row, values: Mapping[str, str]) -> Fact:
    row, new = dict.fromkeys(TABLES[table].names) | row, dict(values)
    columns = {column.name: column for column in TABLES[table].columns if column.name not in NOT_TYPED}
    if table == "properties":
        row = _with_property_value(row, new)
    if table == "layups" and "layup" in new:
        layup = parse_layup(new.pop("layup"))
        row |= {"layers_mm": list(layup.layers_mm), "orientations": layup.orientations, "inferred": False}
    for name, text in new.items():
        if name not in columns:
            raise unknown(f"column of {table}", name, [name for name in columns if name != "source_box"])
        row[name] = _parsed(columns[name], text)
    if table == "layups":
        if not row["layers_mm"] or len(row["orientations"] or "") != len(row["layers_mm"]):
            raise CltbaseError("A lay-up needs its layers and one orientation for each: give them as layup=40-20-40.")
        row |= {"thickness_mm": round(sum(row["layers_mm"]), 4), "layer_count": len(row["layers_mm"])}
    numeric = table == "properties" and (row["value_min"] is not None or row["value_max"] is not None)
    if numeric and row["property"] in PROPERTIES and "unit" not in new:
        row["unit"] = PROPERTIES[row["property"]].unit
    fact: Fact = TABLES[table].from_row(row)
    return fact


def _parsed(column: Column, text: str) -> object:
    value = from_text(column, text.strip())
    if column.kind == "integer" and value is not None and abs(value) > _LARGEST_INTEGER:
        raise CltbaseError(f"{column.name} is far too large. Check the number.")
    if column.name == "source_box" and value is not None and len(value) != 4:
        raise CltbaseError("source_box must be four numbers: left, top, right and bottom.")
    return value


def _with_property_value(row: Row, new: dict[str, str]) -> Row:
    spec = PROPERTIES.get(new.get("property") or row["property"] or "")
    if spec and spec.mechanical and (printed := parse_formula(new.get("value", ""))):
        del new["value"]
        return row | _formula_columns(spec, printed, row)
    if "value" in new:
        value = new.pop("value")
        one_sided = spec and spec.span and row["value_max"] is not None and row["value_min"] is None
        new |= (
            {"text": value}
            if spec and not spec.bounds
            else {"value_max": value} | ({} if one_sided else {"value_min": value})
        )
    if new.get("status", "declared") != "declared":
        return row | dict.fromkeys(("value_min", "value_max", "text", "allowed", "unit", "formula", "formula_layer"))
    if {"value_min", "value_max", "text"} & set(new):
        row |= {"status": "declared", "text": None, "allowed": None, "formula": None, "formula_layer": None}
    return row | {"action": row["action"] or (spec.action if spec else None)}


def _formula_columns(spec: Property, printed: PrintedFormula, row: Row) -> Row:
    if printed.rest or conversion(printed.unit or spec.unit or "") != (spec.unit, 1):
        raise CltbaseError(f"Give the formula alone, in {spec.unit}, as in min(1.2; 1.4 - t_q/100).")
    formula = printed.formula
    of_cross_layers = printed.names_a_cross_layer or spec.name in ("f_r_k", "g_r_mean")
    return {
        "status": "declared",
        "action": row["action"] or spec.action,
        "value_min": formula.least,
        "value_max": formula.most,
        "text": printed.text,
        "allowed": None,
        "unit": spec.unit,
        "formula": [formula.at_zero, formula.per_mm],
        "formula_layer": "cross" if of_cross_layers else "any",
    }


def problems(facts: Sequence[Fact]) -> dict[int, str]:
    """Why pandera refuses each fact that it does, and the remedy, by index. Each is judged on its own."""
    # pandera is slow to import, and the bundled facts need none of it.
    from ..validation.schemas import failures

    by_table: dict[str, list[int]] = defaultdict(list)
    for index, fact in enumerate(facts):
        by_table[fact.TABLE].append(index)
    found: dict[int, str] = {}
    for table, indexes in by_table.items():
        apart = [replace(facts[index], document_id=str(index)) for index in indexes]
        found |= {indexes[row]: f"{why}.{_advice(apart[row], why)}" for row, why in failures(table, apart).items()}
    return found


def _advice(fact: Fact, problem: str) -> str:
    from ..validation.schemas import IMPLAUSIBLE, NO_SOURCE

    if problem == NO_SOURCE:
        return " Give its page (source_page), or its line in a text file (source_line)."
    if problem == IMPLAUSIBLE and isinstance(fact, PropertyFact) and (spec := PROPERTIES[fact.property]).bounds:
        return f" Give {spec.bounds[0]:g} to {spec.bounds[1]:g} {spec.unit or ''}".rstrip() + "."
    return ""
