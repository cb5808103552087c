"""The cover: which document this is, and whether it is a CLT assessment at all."""

import re
from dataclasses import dataclass
from datetime import date
from itertools import takewhile

from ..document import Document, Paragraph, filled, run_together
from ..vocabulary import languages, says, term, words
from .cover_fields import company, first_line, in_reading_order, paired
from .issue import NUMBER, dates_of, number_of
from .language import language_of

# "130005-00-0304", "13-0005-00-0304"
_BASIS = re.compile(r"\b(\d\d)-? ?(\d{4}) ?[-–] ?(\d\d) ?[-–] ?(\d{4})\b")
_CLT_BASIS = "130005"
# "CUAP 03.04/06", which an approval rests on
_OLD_BASIS = re.compile(r"CUAP \d\d\.\d\d/\d\d")
_OTHER_KIND = re.compile(f"{words('cover.declaration')}|{words('cover.certificate_or_data_sheet')}")
# "II Specific part"
_END = re.compile(rf"(?i)(II\W*)?{words('cover.end')}")
# "33 pages"
_PAGES = re.compile(rf"\b(\d{{1,3}}) {words('cover.pages')}\b")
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
    first, other = NUMBER.search(text), _OTHER_KIND.search(text)
    if other and (not first or other.start() < first.start()):
        name = "declaration of performance" if says(other[0], "cover.declaration") else "certificate or data sheet"
        cited = (
            f"It cites {number_of(first)}: give that document instead." if first else "Give the product's ETA or UKTA."
        )
        return Cover(refusal=f"not a CLT assessment, but a {name}. {cited}")
    if not first:
        return Cover(refusal=_no_number(document))

    fields = paired(in_reading_order(document.cover) if document.page_count else pieces)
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
        pages=int(pages[1]) if pages else None,
        refusal=_refusal(document, number_of(first), issued, basis, fields, says(text, "cover.title")),
    )


def _no_number(document: Document) -> str:
    if document.pages_without_text[:1] == [1] and 1 not in document.ocr_pages:
        return "a scan with no text on its cover. To read it, install the ocr extra, or give a PDF that has text."
    return "not a CLT assessment: its cover has no ETA or UKTA number. Give the product's ETA or UKTA."


def _refusal(
    document: Document, number: str, issued: date | None, basis: str | None, fields: dict[str, str], titled: bool
) -> str | None:
    language = language_of(document)
    if language and not language.complete:
        name = f"{number} of {issued}" if issued else number
        read = " and ".join(known.name for known in languages() if known.complete)
        return f"{name} is in {language.name}, and only {read} are read. Ask the maker for the English version."
    if not titled or not (fields or basis):
        return f"not a CLT assessment: it mentions {number}, but has no assessment's cover. Give that document instead."
    subject = f"{fields.get('family', '')} {fields.get('trade_name', '')}"
    by_basis = basis is not None and not basis.startswith("CUAP")
    by_name = says(subject, "cover.clt") and not says(subject, "cover.accessory")
    if not (_CLT_BASIS in (basis or "") if by_basis else by_name):
        what = run_together((fields.get("family") or fields.get("trade_name") or "another product").split("\n"))
        return f"not a CLT assessment, but {number} for “{what[:110].rstrip('.')}”. Only CLT (EAD 130005) is read."
    return (
        None if issued else f"the cover of {number} has no date of issue that can be read. Check that it is complete."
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
