"""Where the extractors put what they read, and what they could not."""

import re
from dataclasses import dataclass, field

from cltbase.model.registry import PROPERTIES
from cltbase.model.tables import Row

from .document import Table, printed
from .untyped import Facts, complete, finding, no_facts

FOOTNOTE_NOTE = "Footnote {}): "


@dataclass
class Harvest:
    facts: Facts = field(default_factory=no_facts)

    def add(self, table: str, source: Row, **values: object) -> None:
        self.facts[table].append(complete(table, {**source, **values}))

    def add_property(self, name: str, source: Row, **values: object) -> None:
        spec = PROPERTIES[name]
        defaults = {"status": "declared", "action": spec.action}
        numeric = values.get("value_min") is not None or values.get("value_max") is not None
        self.add("properties", source, property=name, unit=spec.unit if numeric else None, **(defaults | values))

    def add_value(self, name: str, value: float, source: Row, **values: object) -> None:
        self.add_property(name, source, value_min=value, value_max=value, **values)

    def has(self, name: str) -> bool:
        return any(row["property"] == name for row in self.facts["properties"])

    def hold(self, kind: str, message: str, source: Row, could_hold: str) -> None:
        """Something that may be a fact is not loaded."""
        self.facts["findings"].append(finding("error", kind, message, source, could_hold))

    def warn(self, kind: str, message: str, source: Row, could_hold: str | None = None) -> None:
        self.facts["findings"].append(finding("warning", kind, message, source, could_hold))


def footnotes(table: Table, *texts: str) -> list[str]:
    """The table's footnotes that these texts refer to."""
    marks = [
        mark
        for text in texts
        for script in re.findall(r"\^\{([^}]*)\}", text)
        for mark in re.findall(r"\w+|\*+", script)
    ]
    return [
        FOOTNOTE_NOTE.format(mark) + printed(table.notes[mark]) for mark in dict.fromkeys(marks) if mark in table.notes
    ]


def note(*remarks: str | None) -> str | None:
    return " ¶ ".join(remark for remark in remarks if remark) or None
