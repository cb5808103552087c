"""The five real assessments as text, and edits of them whose effect is known."""

import re
import textwrap
from functools import cache

from cltbase.model.records import Facts
from cltbase.pipeline.outline.outline import Outline
from cltbase.pipeline.reading.file import read_document
from tests.support.documents import facts_of
from tests.support.paths import SHARED

STEMS = {
    "K22": "klh_ukta-0836-22-0028_2022",
    "K12": "klh_eta-06-0138_2012",
    "DX": "derix_eta-11-0189_2019",
    "HO": "hoisko_eta-18-0621_2018",
    "LE": "leno_eta-10-0241_2018",
}
# A number before a unit, a cell that holds only a number, and a number after a relation
VALUE = re.compile(
    r"(?<![\w.,{/-])\d+(?:[.,]\d+)?(?= ?(?:mm|MPa|N/mm|kg/m|dB|%|°|cm\b|minutes|years|\\text\{ ?(?:mm|N/|kg)))"
    r"|(?<=\t)-?\d+(?:[.,]\d+)?(?=\t|$)|(?<=[=≤≥] )\d+(?:[.,]\d+)?|(?<=\\[lg]eq )\d+(?:[.,]\d+)?",
    re.MULTILINE,
)
# The number of a heading, and of a table, a figure or a clause that is named
HEADING_NUMBER = re.compile(r"(?m)^((?:#+ )?(?:\*\*)?(?:A\.)?)(\d)(?=(?:\.\d+)*\.? [A-Z][a-z]{2}.{0,130}$)")
NAMED_NUMBER = re.compile(r"\b((?:Table|Figure|Clause) (?:A\.)?)(\d+)")


def source(code):
    return (SHARED / "assessments" / "text" / f"{STEMS[code]}.txt").read_text("utf-8")


@cache
def real(code):
    return facts_of("real.txt", source(code).encode())


def retypeset(code):
    return facts_of("real.pdf", (SHARED / "assessments" / "retypeset" / f"{STEMS[code]}.pdf").read_bytes())


def clauses_of(code, text):
    """The clauses and the values of an edited text, without the time that extracting and validating would take."""
    facts = Facts(documents=real(code).documents, properties=real(code).properties)
    outline = Outline(read_document("edited.txt", text.encode()), facts.document)
    facts.clauses, facts.coverage = outline.clauses(facts.properties), outline.values
    return facts


def values_in(code):
    """Not the page numbers of a table of contents, nor the digits of a converter's markup and title blocks."""
    text = source(code)
    body = text.index("\nI LEGAL BASES") if code == "K12" else 0
    return [
        found
        for found in VALUE.finditer(text, body)
        if not re.search("LAM|style=", text[found.start() - 30 : found.end()])
    ]


def with_value_changed(found):
    other = found[0][:-1] + str(int(found[0][-1]) % 9 + 1)
    return found.string[: found.start()] + other + found.string[found.end() :]


def rewrapped(text, width):
    """With new line breaks in every paragraph. A table's rows and a heading in Markdown must stay whole."""
    lines = [
        line if re.search(r"\t|^#|\$|<", line) else textwrap.fill(line, width, break_long_words=False)
        for line in text.split("\n")
    ]
    return "\n".join(lines)


def renumbered(text, step):
    def moved(found):
        return f"{found[1]}{int(found[2]) + step}"

    return NAMED_NUMBER.sub(moved, HEADING_NUMBER.sub(moved, text))
