"""The cover: which document this is, and whether it is a CLT assessment at all."""

import re
from dataclasses import dataclass
from datetime import date
from itertools import takewhile

from ...document import Document, Paragraph, filled, run_together
from ...vocabulary import term, words
from .cover_fields import company, first_line, in_reading_order, known_halves, paired
from .issue import dates_of, number_of, own_number
from .refusals import no_number, other_kind, why_not_read

# "130005-00-0304", "13-0005-00-0304"
_BASIS = re.compile(r"\b(\d\d)-? ?(\d{4}) ?[-–] ?(\d\d) ?[-–] ?(\d{4})\b")
# "CUAP 03.04/06", which an approval rests on
_OLD_BASIS = re.compile(r"CUAP \d\d\.\d\d/\d\d")
# "II Specific part"
_END = re.compile(rf"(?i)(II\W*)?{words('cover.end')}")
# "33 pages", "33 stran / pages", "33 (thirty-three) pages", "Pages: 33"
_PAGES = re.compile(
    rf"\b(\d{{1,3}}) ?(?:[^\W\d]+ ?/ ?|\([^\d()]+\) )?{words('cover.pages')}\b|\b{words('cover.pages')}: (\d{{1,3}})\b"
)
# "European technical approval"
_EUROPEAN_TITLE = re.compile(rf"{words('cover.european')} (\w+)")
_ISSUED_BY = re.compile(rf"{words('cover.issued_by')} (.{{5,70}}?) {words('cover.in_accordance')}")


@dataclass(frozen=True)
class Cover:
    """`refusal` says what the document is instead, if it is not a CLT assessment that can be read."""

    number: str | None = None
    issued: date | None = None
    valid_until: date | None = None
    kind: str | None = None
    body: str | None = None
    trade_name: str | None = None
    manufacturer: str | None = None
    basis: str | None = None
    replaces: str | None = None
    pages: int | None = None
    refusal: str | None = None


def read_cover(document: Document) -> Cover:
    pieces = [line.text for line in document.cover] if document.page_count else _opening_texts(document)
    text = run_together(pieces)
    first = own_number(text)
    if refusal := other_kind(pieces, document.cover):
        return Cover(refusal=refusal)
    if not first:
        return Cover(refusal=no_number(document))

    fields = paired(in_reading_order(document.cover) if document.page_count else known_halves(pieces))
    issued, valid_until, replaces = dates_of(text, first)
    pages = _PAGES.search(text)
    named = _EUROPEAN_TITLE.search(text)
    approval = named and term("cover.approval").fullmatch(named[1])
    kind = "European technical approval" if approval else "European Technical Assessment"
    trade_name, basis = first_line(fields.get("trade_name")), _basis(text, document, kind)
    return Cover(
        number=number_of(first),
        issued=issued,
        valid_until=valid_until,
        kind="UK Technical Assessment" if first[1] else kind,
        body=run_together(fields.get("body", "").split("\n")) or _body(text, document),
        trade_name=trade_name,
        manufacturer=company(fields.get("manufacturer")),
        basis=basis,
        replaces=None if replaces == f"{number_of(first)}@{issued}" else replaces,
        pages=int(pages[1] or pages[2]) if pages else None,
        refusal=why_not_read(document, text, number_of(first), issued, basis, fields),
    )


def _opening_texts(document: Document) -> list[str]:
    texts: list[str] = []
    for block in document.blocks[:90]:
        if isinstance(block, Paragraph):
            texts.append(block.text)
        else:
            texts += ["\n".join(line.text for line in cell.lines) for row in block.rows for cell in filled(row)]
    return list(takewhile(lambda text: not _END.match(text), texts))


def _body(text: str, document: Document) -> str | None:
    """An old approval names its body in the legal bases, not on the cover."""
    opening = " ".join([text, *(paragraph.text for paragraph in document.paragraphs[:200])])
    match = _ISSUED_BY.search(opening)
    return match[1] if match else None


def _basis(text: str, document: Document, kind: str) -> str | None:
    if match := _BASIS.search(text):
        return f"{'UKAD' if 'UKAD' in text else 'EAD'} {match[1]}{match[2]}-{match[3]}-{match[4]}"
    everything = " ".join(table.text for table in document.tables) if "approval" in kind else ""
    old = _OLD_BASIS.search(everything)
    return old[0] if old else None
