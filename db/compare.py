"""Properties side by side, with declared, not assessed and not found kept apart."""

from datetime import date

from cltbase.model.facts import cite, property_label, property_value, show
from cltbase.model.registry import CLASS_ORDER, EN_338, PROPERTIES, TOPICS
from cltbase.model.tables import Facts, Row, source_of

_ORDER = {name: (list(TOPICS).index(spec.topic), index) for index, (name, spec) in enumerate(PROPERTIES.items())}


def for_class(properties: list[Row], strength_class: str) -> list[Row]:
    """The rows that hold for a class: its own, and those that name no class."""
    rows = {}
    for row in sorted(properties, key=lambda row: row["strength_class"] is not None):
        if row["strength_class"] in (None, strength_class):
            rows[row["property"], row["action"], row["condition"]] = row
    return list(rows.values())


def referred_value(row: Row, strength_class: str) -> float | None:
    """The EN 338 value that a row refers to."""
    if row["status"] != "by_reference" or not (row["text"] or "").startswith("EN 338"):
        return None
    value = EN_338.get(row["strength_class"] or strength_class, {}).get(row["property"])
    return None if value is None else float(value)


def validity(document: Row) -> str:
    until = document["valid_until"]
    return "no end date" if until is None else f"{'expired on' if until < date.today() else 'until'} {until}"


def comparison_cells(documents: dict[str, Facts], strength_class: str) -> list[Row]:
    """A cell for each property and each of the named documents."""
    rows = {name: for_class(facts["properties"], strength_class) for name, facts in documents.items()}
    lines = {(row["property"], row["action"]) for found in rows.values() for row in found}
    cells = []
    for name, action in sorted(lines, key=lambda line: (_ORDER[line[0]], line[1] == "in_plane", line[1] or "")):
        spec = PROPERTIES[name]
        about = {
            "property": name,
            "action": action,
            "topic": TOPICS[spec.topic],
            "symbol": spec.symbol or None,
            "unit": spec.unit,
        }
        about["label"] = property_label(about)
        line = [
            about | {"product": column, "document_id": documents[column]["documents"][0]["document_id"]}
            | _cell([row for row in found if (row["property"], row["action"]) == (name, action)], strength_class)
            for column, found in rows.items()
        ]  # fmt: skip
        merits = [cell["merit"] for cell in line if cell["merit"] is not None]
        differs = len({cell["value"] for cell in line}) > 1
        best = max(merits) if len(set(merits)) > 1 else None
        cells += [cell | {"differs": differs, "best": best is not None and cell["merit"] == best} for cell in line]
    return cells


def _cell(rows: list[Row], strength_class: str) -> Row:
    if not rows:
        return {"status": "not_found", "value": "not found", "merit": None}
    rows = sorted(rows, key=lambda row: (row["condition"] is not None, row["value_min"] or 0))
    first, texts = rows[0], []
    referred = referred_value(first, strength_class)
    for row in rows:
        text = f"{show(referred)} (EN 338, {strength_class})" if referred and row is first else property_value(row)
        texts.append(
            text + (f" ({row['condition']})" if row["condition"] else "") + " (corrected)" * bool(row["correction"])
        )
    merit = (
        None
        if first["condition"]
        else _merit(first | ({"value_min": referred, "value_max": referred} if referred else {}))
    )
    return {
        "status": first["status"],
        "value": "; ".join(texts),
        "merit": merit,
        "source": cite(first),
        "note": first["note"],
        "correction": first["correction"],
        **source_of(first),
    }


def _merit(row: Row) -> float | None:
    """Higher is better. A range counts with its unfavourable end, and a panel size with its largest."""
    spec = PROPERTIES[row["property"]]
    if row["text"] in CLASS_ORDER.get(spec.name, ()):
        return CLASS_ORDER[spec.name].index(row["text"])
    if spec.topic == "panel" and spec.unit:
        return None if row["value_max"] is None else float(row["value_max"])
    # Each maker gives the in-plane shear strength on a section of its own choice.
    if (spec.name, row["action"]) == ("f_v_k", "in_plane") or spec.name.startswith("k_sys"):
        return None
    worst = row["value_min"] if spec.better > 0 else row["value_max"]
    return spec.better * worst if spec.better and worst is not None else None
