"""Writes docs/reference.md from the definitions of the tables, properties and targets: make reference."""

from pathlib import Path

from cltbase.design.targets import OPTIONS
from cltbase.model.facts import show
from cltbase.model.records import TABLES
from cltbase.model.registry import PROPERTIES
from cltbase.model.rules import RULES
from cltbase.model.tables import SOURCE

TARGET = Path(__file__).parents[1] / "docs" / "reference.md"
COMMON = ("document_id", "note", "correction", "entered", *(column.name for column in SOURCE))


def table(header, rows):
    lines = [header, ["---"] * len(header), *([show(cell).replace("|", "\\|") for cell in row] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def between(bounds):
    return f"{bounds[0]:g} to {bounds[1]:g}" if bounds else ""


def columns(chosen):
    def allowed(column):
        return between(column.bounds) or (", ".join(column.choices) if len(column.choices) < 9 else "")

    return table(
        ["Column", "Type", "Meaning", "Allowed"], [(f"`{c.name}`", c.kind, c.meaning, allowed(c)) for c in chosen]
    )


def constants(rule):
    return ", ".join(constant.name for constant in rule.constants) + (", for each step" if rule.repeated else "")


def page():
    parts = [
        "# Reference",
        "`make reference` generates this page from the code. Lengths are in mm, strengths and moduli in N/mm².",
        "## Tables",
        "Every table of facts has these columns. `findings` and `coverage` have the source columns.",
        columns(column for column in TABLES["properties"].columns if column.name in COMMON),
    ]
    for name, spec in TABLES.items():
        own = [column for column in spec.columns if column.name not in COMMON or name in ("documents", "clauses")]
        parts += [f"### {name}", f"{spec.meaning}. Key: {', '.join(f'`{key}`' for key in spec.key)}.", columns(own)]
    favourable = {1: "more", -1: "less", 0: ""}
    properties = [
        (f"`{p.name}`", p.label, p.unit, between(p.bounds), "a wider range" if p.span else favourable[p.better])
        for p in PROPERTIES.values()
    ]
    parts += ["## Properties", table(["Name", "Meaning", "Unit", "Plausible", "Favourable"], properties)]
    rules = [(f"`{r.name}`", r.wording.replace("{", "`").replace("}", "`"), constants(r)) for r in RULES.values()]
    parts += [
        "## Kinds of rule",
        "A row of `rules` gives one of these its constants, in this order.",
        table(["Name", "Says", "Constants"], rules),
    ]
    parts += [
        "## Targets and factors",
        "Each is an argument of `Targets`, a key of the targets file and, with hyphens, an option such as `--gamma-m`.",
    ]
    for group in ("Targets", "Assumptions", "Factors"):
        rows = [
            (
                f"`{name}`",
                o["meaning"],
                o.get("unit"),
                o["default"],
                between(o.get("bounds")) or ", ".join(o.get("choices", ())),
            )
            for name, o in OPTIONS.items()
            if o["group"] == group
        ]
        parts += [f"### {group}", table(["Name", "Meaning", "Unit", "Default", "Allowed"], rows)]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    TARGET.write_text(page(), "utf-8")
