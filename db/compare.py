"""Properties side by side, with declared, not assessed and not found kept apart."""

from dataclasses import dataclass, replace

from cltbase.model.facts import marks_of, property_value, show
from cltbase.model.formulas import USUAL_LAYERS_MM, formula_of
from cltbase.model.records import Assessment, Facts, PropertyFact
from cltbase.model.registry import CLASS_ORDER, EN_338, PROPERTIES, TOPICS

_ORDER = {name: (list(TOPICS).index(spec.topic), index) for index, (name, spec) in enumerate(PROPERTIES.items())}


@dataclass(frozen=True)
class ComparedValue:
    """One property of one document. `product` is its column's name, and `fact` the plain one of those in `value`."""

    property: str
    action: str | None
    product: str
    document_id: str
    value: str
    fact: PropertyFact | None
    best: bool
    differs: bool


def for_class(properties: list[PropertyFact], strength_class: str) -> list[PropertyFact]:
    """The rows that hold for a class: its own, and those that name no class."""
    rows = {}
    for row in sorted(properties, key=lambda row: row.strength_class is not None):
        if row.strength_class in (None, strength_class):
            rows[row.property, row.action, row.condition] = row
    return list(rows.values())


def referred_value(row: PropertyFact, strength_class: str) -> float | None:
    """The EN 338 value that a row refers to."""
    if row.status != "by_reference" or not (row.text or "").startswith("EN 338"):
        return None
    value = EN_338.get(row.strength_class or strength_class, {}).get(row.property)
    return None if value is None else float(value)


def validity(document: Assessment) -> str:
    until = document.valid_until
    return "no end date" if until is None else f"{'expired on' if document.expired else 'until'} {until}"


def comparison_cells(documents: dict[str, Facts], strength_class: str) -> list[ComparedValue]:
    """A cell for each property and each of the named documents."""
    lines: dict[tuple[str, str | None], dict[str, list[PropertyFact]]] = {}
    for column, facts in documents.items():
        rows = for_class(facts.properties, strength_class)
        for row in sorted(rows, key=lambda row: (row.condition is not None, row.value_min or 0)):
            lines.setdefault((row.property, row.action), {name: [] for name in documents})[column].append(row)
    cells = []
    for name, action in sorted(lines, key=lambda line: (_ORDER[line[0]], line[1] == "in_plane", line[1] or "")):
        line = lines[name, action]
        texts = {column: _text(rows, strength_class) for column, rows in line.items()}
        best, differs = _best(line, strength_class), len(set(texts.values())) > 1
        for column, rows in line.items():
            document_id, first = documents[column].document.document_id, rows[0] if rows else None
            cells.append(
                ComparedValue(name, action, column, document_id, texts[column], first, column in best, differs)
            )
    return cells


def _text(rows: list[PropertyFact], strength_class: str) -> str:
    texts = []
    for row in rows:
        referred = referred_value(row, strength_class) if row is rows[0] else None
        text = f"{show(referred)} (EN 338, {strength_class})" if referred else property_value(row)
        texts.append(text + (f" ({row.condition})" if row.condition else "") + marks_of(row))
    return "; ".join(texts) or "not found"


def _best(line: dict[str, list[PropertyFact]], strength_class: str) -> set[str]:
    """The columns with the most favourable plain value; none where all are equal."""
    plain = {column: rows[0] for column, rows in line.items() if rows and not rows[0].condition}
    merits = {
        column: merit for column, row in plain.items() if (merit := _merit(resolved(row, strength_class))) is not None
    }
    if len(set(merits.values())) < 2:
        return set()
    return {column for column, merit in merits.items() if merit == max(merits.values())}


def resolved(row: PropertyFact, strength_class: str) -> PropertyFact:
    """With the value of EN 338, where the row refers to one."""
    referred = referred_value(row, strength_class)
    return replace(row, value_min=referred, value_max=referred) if referred else row


def _merit(row: PropertyFact) -> float | None:
    """Higher is better. A range or a formula counts with its unfavourable end, and a panel size with its largest."""
    spec = PROPERTIES[row.property]
    if row.text in CLASS_ORDER.get(spec.name, ()):
        return CLASS_ORDER[spec.name].index(row.text)
    if spec.topic == "panel" and spec.unit:
        return row.value_max
    # Each maker gives the in-plane shear strength on a section of its own choice.
    if (spec.name, row.action) == ("f_v_k", "in_plane") or spec.name.startswith("k_sys"):
        return None
    if formula := formula_of(row):
        return min(map(formula.at, USUAL_LAYERS_MM))
    worst = row.value_min if spec.better > 0 else row.value_max
    return spec.better * worst if spec.better and worst is not None else None
