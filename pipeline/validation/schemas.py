"""The pandera schemas that every row passes before it is stored, whether extracted, imported or corrected."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

import pandera.polars as pa
import polars as pl
from pandera.errors import SchemaErrors

from cltbase.model.facts import finding, key_of, subject_of
from cltbase.model.formulas import USUAL_LAYERS_MM
from cltbase.model.frames import table_frame
from cltbase.model.limits import broken_limit, limits_of
from cltbase.model.records import FACT_TABLES, TABLES, Cladding, Fact, Facts, Finding, Rule
from cltbase.model.registry import PROPERTIES
from cltbase.model.rules import RULES
from cltbase.model.tables import FASTENERS, Column

_LOW, _HIGH, _LAYERS = pl.col("value_min"), pl.col("value_max"), pl.col("layers_mm")
IMPLAUSIBLE = "the value is outside the plausible range"
NO_SOURCE = "it names no page or line as its source"
REVIEW_KINDS = ("outside_limits", "local_below_global")


def _of_property(values: dict[str, object], dtype: type[pl.DataType]) -> pl.Expr:
    return pl.col("property").replace_strict(values, default=None, return_dtype=dtype)


_LEAST = _of_property({name: float(p.bounds[0]) for name, p in PROPERTIES.items() if p.bounds}, pl.Float64)
_MOST = _of_property({name: float(p.bounds[1]) for name, p in PROPERTIES.items() if p.bounds}, pl.Float64)
_UNIT = _of_property({name: p.unit for name, p in PROPERTIES.items() if p.unit}, pl.String)
_FORMULA = pl.col("formula")
_NUMERIC = _LOW.is_not_null() | _HIGH.is_not_null() | _FORMULA.is_not_null()
_MECHANICAL = pl.col("property").is_in([name for name, spec in PROPERTIES.items() if spec.mechanical])


def _formula_at(thickness_mm: float) -> pl.Expr:
    at_zero, per_mm = (_FORMULA.list.get(index, null_on_oob=True) for index in (0, 1))
    return pl.max_horizontal(pl.min_horizontal(at_zero + per_mm * thickness_mm, _HIGH), _LOW)


# What must hold for a row to load, under the message for when it does not.
_RULES: dict[str, dict[str, pl.Expr]] = {
    "properties": {
        IMPLAUSIBLE: (_LOW.is_between(_LEAST, _MOST).fill_null(True) & _HIGH.is_between(_LEAST, _MOST).fill_null(True)),
        "a formula is for a strength or a stiffness, and has two constants, its text and its layers": _FORMULA.is_null()
        | (
            _MECHANICAL
            & (_FORMULA.list.len() == 2)
            & pl.col("text").is_not_null()
            & pl.col("formula_layer").is_not_null()
        ),
        "the formula gives a value outside the plausible range": _FORMULA.is_null()
        | pl.all_horizontal(_formula_at(mm).is_between(_LEAST, _MOST) for mm in USUAL_LAYERS_MM),
        "the lower end of the range is above the upper": (_LOW <= _HIGH).fill_null(True),
        "the unit is not the property's": ~_NUMERIC | pl.col("unit").eq_missing(_UNIT),
        "a declared value must be a number, or a text for a class or description": (pl.col("status") != "declared")
        | pl.when(_LEAST.is_null()).then(pl.col("text").is_not_null() & ~_NUMERIC).otherwise(_NUMERIC),
        "only a declared value may have a number": (pl.col("status") == "declared") | ~_NUMERIC,
    },
    "layups": {
        "the layers do not sum to the thickness": (_LAYERS.list.sum() - pl.col("thickness_mm")).abs() <= 0.5,
        "the layers do not match their count": _LAYERS.list.len() == pl.col("layer_count"),
        "a layer is not 2 to 200 mm thick": (_LAYERS.list.min() >= 2) & (_LAYERS.list.max() <= 200),
        "the orientations must be a letter a layer, start with L and cross twice": (
            pl.col("orientations").str.contains(r"^L+T+L[LT]*$")
            & (pl.col("orientations").str.len_chars() == _LAYERS.list.len())
        ),
    },
    "spacings": {"the distance is zero": pl.col("base") + pl.col("minimum") > 0},
    "sound_examples": {"there is no result": pl.col("r_w").is_not_null() | pl.col("l_n_w").is_not_null()},
}
# What a correctly read row may still break. It then loads as printed, with a warning.
_DOUBTS: dict[str, dict[str, pl.Expr]] = {
    "claddings": {
        "the local char depth is below the global one": (
            pl.col("d_start_local_mm") >= pl.col("d_start_global_mm")
        ).fill_null(True)
    },
    "charring_rates": {
        "the local charring rate is below the global one": (
            pl.col("rate_mm_min")
            >= pl.col("rate_mm_min")
            .filter(pl.col("scope") == "global")
            .max()
            .over("document_id", "element", "material", "kind", "condition")
        ).fill_null(True)
    },
}


def _column_rules(column: Column) -> Iterator[tuple[str, pl.Expr]]:
    """A frame is built with the declared types, so they need no second look."""
    value = pl.col(column.name).fill_nan(None) if column.kind == "number" else pl.col(column.name)
    if column.required:
        yield f"{column.name} is missing", value.is_not_null()
    if column.choices:
        choices = f"one of {', '.join(column.choices)}" if len(column.choices) < 9 else "known"
        yield f"{column.name} is not {choices}", value.is_null() | value.is_in(column.choices)
    if column.bounds:
        low, high = column.bounds
        plausible = pl.col(column.name).is_between(low, high).fill_null(True)
        yield f"{column.name} is outside the plausible {low:g} to {high:g}", plausible


def _rules(table: str) -> dict[str, pl.Expr]:
    of_columns = dict(rule for column in TABLES[table].columns for rule in _column_rules(column))
    of_any_row = {
        "another row has the same key": pl.struct("document_id", "key").is_unique(),
        NO_SOURCE: pl.col("source_page").is_not_null() | pl.col("source_line").is_not_null(),
    }
    return of_columns | _RULES.get(table, {}) | of_any_row


def _check(message: str, holds: pl.Expr) -> pa.Check:
    # pandera lets a null result pass, which would let a row with a missing part through.
    return pa.Check(lambda data: data.lazyframe.select(holds.fill_null(False)), error=message, name=message)


@cache
def _schemas(table: str, doubts: bool) -> tuple[pa.DataFrameSchema, pa.DataFrameSchema]:
    """All rules as one check, and each as its own. A check costs the same for any number of rows, and most pass."""
    rules = _DOUBTS[table] if doubts else _rules(table)
    at_once = _check("a rule is broken", pl.all_horizontal(rules.values()))
    return pa.DataFrameSchema(checks=at_once), pa.DataFrameSchema(checks=[_check(*rule) for rule in rules.items()])


def failures(table: str, rows: Sequence[Fact], doubts: bool = False) -> dict[int, str]:
    """What is wrong with each row that fails, by its index."""
    if not rows:
        return {}
    frame = table_frame(table, rows).with_columns(pl.Series("key", [key_of(row) for row in rows], pl.String))
    at_once, one_by_one = _schemas(table, doubts)
    return _faulty_rules(rows) | (_broken(at_once, frame) and _broken(one_by_one, frame))


def _broken(schema: pa.DataFrameSchema, frame: pl.DataFrame) -> dict[int, str]:
    found: dict[int, str] = {}
    try:
        schema.validate(frame, lazy=True)
    except SchemaErrors as errors:
        for error in errors.schema_errors:
            for index in error.check_output.to_series().not_().arg_true():
                found.setdefault(index, error.check.error)
    return found


def _faulty_rules(rows: Sequence[Fact]) -> dict[int, str]:
    """Each kind of rule has constants of its own, which no column's schema can state."""
    found = {}
    for index, row in enumerate(rows):
        if isinstance(row, Rule) and row.rule in RULES:
            if problem := RULES[row.rule].problem(row.constants, row.text):
                found[index] = problem
            elif not set((row.fasteners or "").split()) <= set(FASTENERS):
                found[index] = f"fasteners are not among {', '.join(FASTENERS)}"
    return found


def validate(facts: Facts) -> Facts:
    """The rows that pass, with a finding for each that does not. Any number of documents may be given at once."""
    valid = replace(facts, findings=list(facts.findings), **{table: [] for table in FACT_TABLES})
    for table in FACT_TABLES:
        rows: list[Fact] = facts.table(table)
        failed = failures(table, rows)
        valid.add(*(row for index, row in enumerate(rows) if index not in failed))
        for index, reason in failed.items():
            message = f"“{key_of(rows[index])}” in {table} is held back: {reason}."
            valid.add(finding("error", "invalid_row", message, rows[index], subject_of(rows[index])))
    examples = {(row.document_id, key_of(row)) for row in valid.sound_examples}
    valid.sound_layers = [row for row in valid.sound_layers if (row.document_id, row.example) in examples]
    return valid


def review(facts: Facts) -> list[Finding]:
    """Warnings for valid rows that look wrong in the source."""
    warnings = []
    for table in _DOUBTS:
        for index, reason in failures(table, facts.table(table), doubts=True).items():
            row = facts.table(table)[index]
            depths = f" ({row.d_start_global_mm:g} / {row.d_start_local_mm:g})" if isinstance(row, Cladding) else ""
            message = f"For {key_of(row)}, {reason}{depths}. It is loaded as printed."
            warnings.append(finding("warning", "local_below_global", message, row))
    properties = defaultdict(list)
    for fact in facts.properties:
        properties[fact.document_id].append(fact)
    limits = {document: limits_of(rows) for document, rows in properties.items()}
    for row in facts.layups:
        if broken := broken_limit(row.layup, limits.get(row.document_id, {}), row.cover_direction == "width"):
            message = f"The lay-up {key_of(row)} is loaded as printed, though it breaks a limit. {broken}."
            warnings.append(finding("warning", "outside_limits", message, row))
    return warnings
