"""A user's corrections: a TOML file beside a document's facts, applied each time the warehouse is built."""

import json
import tomllib
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

import tomli_w

from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.facts import finding, key_of, value_of
from cltbase.model.layup import parse_layup
from cltbase.model.records import FACT_TABLES, TABLES, Fact, Facts, PropertyFact, to_row
from cltbase.model.registry import PROPERTIES
from cltbase.model.tables import SOURCE, Row
from cltbase.pipeline.reading.decode import decode
from cltbase.pipeline.validation.schemas import IMPLAUSIBLE, NO_SOURCE, REVIEW_KINDS, failures, review
from cltbase.pipeline.validation.shear_audit import AUDIT_KINDS, audit

from .csv_files import from_text, to_text

ACTIONS = ("override", "add", "drop", "accept")
_NOT_VALUES = {
    "document_id",
    "correction",
    "entered",
    "note",
    "origin",
    "inferred",
    *(column.name for column in SOURCE),
}
_DEFAULTS: dict[str, Row] = {
    "properties": {"status": "declared"},
    "layups": {"origin": "assessment", "inferred": False},
    "charring_rates": {"element": "any", "material": "boards", "scope": "global"},
    "claddings": {"open_ended": False},
    "sound_examples": {"leaves": 1, "basis": "tested"},
    "sound_layers": {"is_clt": False},
    "spacings": {"base": 0.0, "cos_factor": 0.0, "sin_factor": 0.0, "minimum": 0.0},
}


@dataclass(frozen=True)
class Correction:
    """`old` is the guard: the values that the fact had. For `accept`, `key` is the finding's id."""

    id: int
    action: str
    table: str
    key: str
    reason: str
    made: str = ""
    old: dict[str, str] = field(default_factory=dict)
    new: dict[str, str] = field(default_factory=dict)


def read_corrections(path: Path) -> list[Correction]:
    try:
        entries = tomllib.loads(decode(path.read_bytes())).get("correction", [])
        for entry in entries:
            for part in ("old", "new"):
                entry[part] = {name: v if isinstance(v, str) else to_text(v) for name, v in entry.get(part, {}).items()}
        return [Correction(**entry) for entry in entries]
    except (tomllib.TOMLDecodeError, TypeError, AttributeError, CltbaseError) as error:
        raise CltbaseError(f"{path} cannot be read: {str(error).rstrip('.')}. Mend it, or move it away.") from None


def corrections_toml(corrections: list[Correction]) -> bytes:
    entries = [{name: value for name, value in asdict(entry).items() if value != {}} for entry in corrections]
    return tomli_w.dumps({"correction": entries}).encode()


def guard_of(fact: Fact) -> dict[str, str]:
    return {
        name: to_text(value) for name, value in to_row(fact).items() if name not in _NOT_VALUES and value is not None
    }


def find_fact(facts: Facts, table: str, key: str) -> Fact:
    if table not in FACT_TABLES:
        raise unknown("table", table, FACT_TABLES)
    rows: dict[str, Fact] = {key_of(row): row for row in facts.table(table)}
    starting = [name for name in rows if name.startswith(f"{key} ")]
    if key not in rows and len(starting) != 1:
        raise unknown(f"key in {table}", key, starting or rows)
    return rows[key if key in rows else starting[0]]


def apply_corrections(facts: Facts, corrections: list[Correction]) -> set[int]:
    """Changes one document's facts. A correction that no longer fits becomes a finding, and its id is returned."""
    rechecked = (*REVIEW_KINDS, *AUDIT_KINDS)
    # A warning that is worked out from the facts can be accepted only once they are corrected.
    worked_out = {row.finding_id for row in facts.findings if row.kind in rechecked}
    stored = {row.finding_id for row in facts.findings} - worked_out
    late = [entry for entry in corrections if entry.action == "accept" and entry.key not in stored]
    stale = _apply_each(facts, [entry for entry in corrections if entry not in late])
    facts.findings = [row for row in facts.findings if row.kind not in rechecked] + review(facts) + audit(facts)
    settled = worked_out - {row.finding_id for row in facts.findings}
    return stale | _apply_each(facts, [entry for entry in late if entry.key not in settled])


def _apply_each(facts: Facts, corrections: list[Correction]) -> set[int]:
    stale = set()
    for correction in corrections:
        try:
            apply_one(facts, correction)
        except CltbaseError as error:
            message = f"Correction {correction.id} ({correction.action} {correction.key}) is not applied. {error}"
            meant = [row for row in facts.declared() if (correction.table, correction.key) == (row.TABLE, key_of(row))]
            facts.add(finding("error", "stale_correction", message, meant[0] if meant else facts.document))
            stale.add(correction.id)
    return stale


def apply_one(facts: Facts, correction: Correction) -> None:
    """Changes `facts`, or raises and leaves them as they were."""
    table, reason = correction.table, str(correction.reason).strip()
    if not reason:
        raise CltbaseError("A correction needs a reason, for those who rely on the value later.")
    if correction.action not in ACTIONS:
        raise unknown("action", correction.action, ACTIONS)
    if correction.action == "accept":
        _accept(facts, correction.key, reason)
    elif correction.action == "add":
        if table not in FACT_TABLES:
            raise unknown("table", table, FACT_TABLES)
        _insert(facts, table, changed_row(table, _DEFAULTS.get(table, {}), correction.new), f"added: {reason}")
    else:
        fact = find_fact(facts, table, correction.key)
        if guard_of(fact) != correction.old:
            raise CltbaseError(
                f"The fact now reads {value_of(fact)}, not as it did then. Check it, and undo the correction."
            )
        if correction.action == "override":
            changed = changed_row(table, to_row(fact), correction.new)
            _insert(facts, table, changed, f"was {value_of(fact)}: {reason}", fact)
        facts.table(table).remove(fact)
        if correction.action == "drop":
            message = f"“{correction.key}” in {table} was dropped by a correction: {reason}"
            facts.add(finding("info", "dropped", message, fact, f"{table}:{correction.key}".replace(" ", "_")))


def _accept(facts: Facts, finding_id: str, reason: str) -> None:
    found = next((row for row in facts.findings if row.finding_id == finding_id and not row.accepted), None)
    if not found:
        raise CltbaseError(f"The document has no open finding '{finding_id}'. See `cltbase findings` for the ids.")
    accepted = replace(found, accepted=reason)
    if found.held_table and found.held_row:
        _insert(facts, found.held_table, json.loads(found.held_row), f"accepted: {reason}")
        accepted = replace(accepted, could_hold=None)
    facts.findings[facts.findings.index(found)] = accepted


def _insert(facts: Facts, table: str, row: Row, mark: str, replaced: Fact | None = None) -> None:
    fact: Fact = TABLES[table].from_row(row | {"document_id": facts.document.document_id, "correction": mark})
    if problem := failures(table, [fact]).get(0):
        raise CltbaseError(f"The corrected row is not valid: {problem}.{_advice(fact, problem)}")
    if any(other is not replaced and key_of(other) == key_of(fact) for other in facts.table(table)):
        raise CltbaseError(f"There is already a fact “{key_of(fact)}” in {table}: override that one instead.")
    facts.add(fact)


def _advice(fact: Fact, problem: str) -> str:
    if problem == NO_SOURCE:
        return " Give its page (source_page), or its line in a text file (source_line)."
    if problem == IMPLAUSIBLE and isinstance(fact, PropertyFact) and (spec := PROPERTIES[fact.property]).bounds:
        return f" Give {spec.bounds[0]:g} to {spec.bounds[1]:g} {spec.unit or ''}".rstrip() + "."
    return ""


def changed_row(table: str, row: Row, new: Mapping[str, str]) -> Row:
    """The row with the new values. `value` stands for both ends of a property, and `layup` for a lay-up's layers."""
    row, new = dict.fromkeys(TABLES[table].names) | row, dict(new)
    columns = {
        column.name: column
        for column in TABLES[table].columns
        if column.name not in ("document_id", "correction", "entered", "origin")
    }
    if table == "properties":
        row = _with_property_value(row, new)
    if table == "layups" and "layup" in new:
        layup = parse_layup(new.pop("layup"))
        row |= {"layers_mm": list(layup.layers_mm), "orientations": layup.orientations, "inferred": False}
    for name, text in new.items():
        if name not in columns:
            raise unknown(f"column of {table}", name, [name for name in columns if name != "source_box"])
        row[name] = from_text(columns[name], text.strip())
    if table == "layups":
        if not row["layers_mm"] or len(row["orientations"] or "") != len(row["layers_mm"]):
            raise CltbaseError("A lay-up needs its layers and one orientation for each: give them as layup=40-20-40.")
        row |= {"thickness_mm": round(sum(row["layers_mm"]), 4), "layer_count": len(row["layers_mm"])}
    numeric = table == "properties" and (row["value_min"] is not None or row["value_max"] is not None)
    if numeric and row["property"] in PROPERTIES and "unit" not in new:
        row["unit"] = PROPERTIES[row["property"]].unit
    return row


def _with_property_value(row: Row, new: dict[str, str]) -> Row:
    spec = PROPERTIES.get(new.get("property") or row["property"] or "")
    if "value" in new:
        value = new.pop("value")
        one_sided = spec and spec.span and row["value_max"] is not None and row["value_min"] is None
        new |= (
            {"text": value}
            if spec and not spec.bounds
            else {"value_max": value} | ({} if one_sided else {"value_min": value})
        )
    if new.get("status", "declared") != "declared":
        return row | dict.fromkeys(("value_min", "value_max", "text", "allowed", "unit"))
    if {"value_min", "value_max", "text"} & set(new):
        row |= {"status": "declared", "text": None, "allowed": None}
    return row | {"action": row["action"] or (spec.action if spec else None)}
