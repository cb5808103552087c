"""A table's footnotes, and the note that a fact carries."""

import re
from dataclasses import dataclass

from ..document import Table, printed


@dataclass(frozen=True)
class Footnote:
    mark: str
    text: str

    def __str__(self) -> str:
        return f"Footnote {self.mark}): {self.text}"


def footnotes(table: Table, *texts: str) -> list[Footnote]:
    """The table's footnotes that these texts refer to."""
    scripts = [script for text in texts for script in re.findall(r"\^\{([^}]*)\}", text)]
    marks = dict.fromkeys(mark for script in scripts for mark in re.findall(r"\w+|\*+", script))
    return [Footnote(mark, printed(table.notes[mark])) for mark in marks if mark in table.notes]


def note(*remarks: str | Footnote | None) -> str | None:
    return " ¶ ".join(str(remark) for remark in remarks if remark) or None
