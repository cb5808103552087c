"""One document on its way from its reader to its folder.

Its clauses and printed values outnumber its facts many times over. So the reader's process turns them into the CSV
files that they are stored as, and the process that stores many documents never holds them as records.
"""

from dataclasses import dataclass, replace

from cltbase.model.clauses import BULKY_TABLES
from cltbase.model.records import TABLES, Facts

from .csv_files import document_files, parse_table, table_csv


@dataclass(frozen=True)
class Packed:
    """`facts` lacks the bulky tables. `files` are those of the document's folder, by name."""

    facts: Facts
    files: dict[str, bytes]

    @classmethod
    def of(cls, facts: Facts) -> "Packed":
        return cls(replace(facts, **{table: [] for table in BULKY_TABLES}), document_files(facts))

    def with_facts(self, facts: Facts) -> "Packed":
        """With other facts and findings, and the same clauses and printed values."""
        files = dict(self.files)
        for table in TABLES.keys() - BULKY_TABLES:
            if not facts.table(table):
                files.pop(f"{table}.csv", None)
            elif facts.table(table) != self.facts.table(table):
                files[f"{table}.csv"] = table_csv(table, facts.table(table))
        return Packed(facts, files)

    def unpacked(self) -> Facts:
        bulk = {table: parse_table(table, self.files.get(f"{table}.csv", b"")) for table in BULKY_TABLES}
        return replace(self.facts, **bulk)
