"""The change report as Markdown."""

import polars as pl

from ..api.queries.changes import Diff
from ..api.table_files import markdown_text, table_file

_OF_FACTS = ("label", "change", "old", "new", "unit", "detail", "reason", "remark", "old_source", "new_source")
_OF_ELEMENTS = ("element", "verdict", "layup", "build_up", "old_utilisation", "new_utilisation", "note")
_OF_CLAUSES = ("title", "change", "numbers_changed", "old", "new", "in_brief", "reason", "old_place", "new_place")


def changes_markdown(result: Diff) -> str:
    old, new = (markdown_text(row["document_id"]) for row in (result.old, result.new))
    parts = [
        f"# Changes from {old} to {new}",
        f"{result.summary.capitalize()}. In the wording, {result.clause_summary}.",
        *map(markdown_text, result.remarks),
    ]
    if result.elements is not None and result.impact is not None:
        parts += ["## Impact on the project", _table(result.elements, _OF_ELEMENTS)]
        if result.impact.height:
            parts.append(f"<details><summary>Each check that moves</summary>\n\n{_table(result.impact)}\n\n</details>")
    for (effect,), rows in result.changes.group_by("effect", maintain_order=True):
        parts.append(f"## {str(effect).capitalize()}")
        for (group,), members in rows.group_by("group", maintain_order=True):
            table = _table(members, _OF_FACTS)
            parts.append(f"<details><summary>{group}</summary>\n\n{table}\n\n</details>" if group else table)
    if result.clauses.height:
        worded = pl.col("in_brief").list.len() == 0
        clauses = result.clauses.with_columns(
            pl.when(worded).then(pl.col("old", "new")), pl.when(~worded).then(pl.col("in_brief").list.join(" "))
        )
        parts += ["## Clauses, those with changed numbers first", _table(clauses, _OF_CLAUSES)]
    return "\n\n".join([*parts, "The assessments themselves govern."]) + "\n"


def _table(rows: pl.DataFrame, shown: tuple[str, ...] = ()) -> str:
    """Of the `shown` columns, those that hold anything."""
    filled = [name for name in shown if rows[name].null_count() < rows.height]
    return table_file(rows.select(filled) if shown else rows, "markdown").decode().strip()
