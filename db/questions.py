"""A question in plain terms, as the SQL that answers it. The user sees that SQL and may edit it."""

from collections.abc import Iterator
from dataclasses import dataclass

from cltbase.model.facts import show

from .subjects import ISSUE, PRODUCT, PROVENANCE, SOURCE, SOURCE_OR_LIST, Field, Subject
from .warehouse_file import LATEST, literal

# A row for any element also holds for the one that is asked for.
_ANY = "any"


@dataclass(frozen=True)
class Condition:
    """A number lies from `least` to `most`, a key is `one_of` some, and a text `contains` another."""

    field: Field
    least: float | None = None
    most: float | None = None
    one_of: tuple[str, ...] = ()
    contains: str = ""

    def tests(self) -> Iterator[str]:
        column = self.field.sql
        if self.least is not None:
            yield f"{column} >= {show(self.least)}"
        if self.most is not None:
            yield f"{column} <= {show(self.most)}"
        if self.one_of:
            keys = dict.fromkeys([*self.one_of, *[_ANY] * (_ANY in self.field.choices)])
            yield f"{column} IN ({', '.join(map(literal, keys))})"
        if self.contains:
            yield f"contains(lower({column}), {literal(self.contains.lower())})"


@dataclass(frozen=True)
class Question:
    subject: Subject
    conditions: tuple[Condition, ...] = ()
    sort: Field = PRODUCT
    descending: bool = False
    all_issues: bool = False

    @property
    def fields(self) -> list[Field]:
        source = SOURCE_OR_LIST if self.subject.table in ("layups", "sound_examples") else SOURCE
        return [PRODUCT, *[ISSUE] * self.all_issues, *self.subject.fields, source, *PROVENANCE]

    @property
    def documents(self) -> str:
        return "documents" if self.all_issues else LATEST

    def sql(self) -> str:
        columns = [f"{field.formula} AS {field.name}" if field.formula else field.name for field in self.fields]
        tests = [test for condition in self.conditions for test in condition.tests()]
        lines = [
            "SELECT " + ", ".join(columns),
            f"FROM {self.subject.table} JOIN {self.documents} USING (document_id)",
            "WHERE " + "\n  AND ".join(tests) if tests else "",
            f"ORDER BY {self.sort.name}{' DESC' * self.descending}, document_id, source_page, source_line",
        ]
        return "\n".join(filter(None, lines))
