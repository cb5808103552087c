"""One value of a table, with all that its place in the table says of it."""

from dataclasses import dataclass

from cltbase.model.tables import Citation

from ...document import Table
from ...notation.labels import subordinate

# The group of the rows under a later heading that is not understood
UNKNOWN = "unknown"


@dataclass(frozen=True)
class Entry:
    """One value. `parent` is the heading that its label reads on from, and `header` stands above its column.

    `species` is a heading above it that names one.
    `several` says that its row has values in other columns too. `part` counts the page breaks before it.
    `blank_cases` head the empty columns beside it, which it may span.
    """

    table: Table
    label: str
    value: str
    source: Citation
    parent: str = ""
    header: str = ""
    unit: str | None = None
    action: str | None = None
    group: str | None = None
    section: str = ""
    species: str = ""
    several: bool = False
    part: int = 0
    blank_cases: tuple[str, ...] = ()

    @property
    def head(self) -> str:
        """The parent, where the label does read on from it."""
        return self.parent if subordinate(self.label) else ""

    @property
    def in_row_of_a_case(self) -> bool:
        """Where the properties stand across the top, the header is the row's case, as in "Member width: b ≤ 20"."""
        return ":" in self.header
