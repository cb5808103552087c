"""Why a file is not read, and what to give in its place."""

from datetime import date
from itertools import takewhile

from ...document import Document, Line, run_together
from ...reading.page import UNREADABLE
from ...vocabulary import languages, members, says, term
from .cover_fields import known_halves, label_of
from .issue import NUMBER, number_of
from .language import language_of

_CLT_BASIS = "130005"
_OTHER_KINDS = {
    "declaration": "a declaration of performance",
    "certificate_or_data_sheet": "a certificate or data sheet",
    "environmental": "an environmental product declaration",
    "evaluation_report": "the evaluation report behind one",
    "test_report": "a test report",
    "about_one": "a paper about one, or its draft",
}
# How far past the number, in characters, a title may reach.
_TITLE_LENGTH = 120
# In points
_SAME_COLUMN = 100


def other_kind(pieces: list[str], lines: list[Line]) -> str | None:
    """The refusal of a document whose title says that it is something else. An assessment names those only later."""
    text = run_together(pieces)
    first = NUMBER.search(text)
    above_labels = run_together(takewhile(lambda piece: not label_of(piece), known_halves(pieces)))
    title = text[: max(first.start(), min(len(above_labels), first.end() + _TITLE_LENGTH))] if first else text
    # Beside the number, a title's lines alternate with that column's.
    title += f" | {_by_column(list(takewhile(lambda line: not label_of(line.text), lines)))}" if first else ""
    named = [
        (found.start(), kind) for kind in members("cover.kind") if (found := term(f"cover.kind.{kind}").search(title))
    ]
    if not named:
        return None
    remedy = f"It cites {number_of(first)}: give that document instead." if first else "Give the product's ETA or UKTA."
    return f"not a CLT assessment, but {_OTHER_KINDS[min(named)[1]]}. {remedy}"


def _by_column(lines: list[Line]) -> str:
    """Those of the lines that stand level with the number, or just above or below it."""
    level = next((line for line in lines if NUMBER.search(line.text)), None)
    near = [line for line in lines if level and abs((line.baseline or 0) - (level.baseline or 0)) < 4 * line.size]
    return run_together(line.text for line in sorted(near, key=lambda line: round(line.left / _SAME_COLUMN)))


def no_number(document: Document) -> str:
    cover = "".join(line.text for line in document.cover)
    if 1 in document.pages_without_text and 1 not in document.ocr_pages:
        if 1 in document.image_pages:
            return "a scan with no text on its cover. To read it, install the ocr extra, or give a PDF that has text."
        return "its first page is blank. Give a PDF that begins with the assessment's cover."
    if cover.count(UNREADABLE) > len(cover) / 4:
        return "the font of its cover does not say which letters it draws. Download the publisher's own PDF."
    return "not a CLT assessment: its cover has no ETA or UKTA number. Give the product's ETA or UKTA."


def why_not_read(
    document: Document, text: str, number: str, issued: date | None, basis: str | None, fields: dict[str, str]
) -> str | None:
    """Of a cover with this `text`, which has a number. None if it is a CLT assessment that can be read."""
    language = language_of(document)
    # The basis of an old approval does not tell the product.
    by_basis = _CLT_BASIS in basis if basis and not basis.startswith("CUAP") else None
    foreign = language if language and not language.complete else None
    if foreign and by_basis is not False:
        name = f"{number} of {issued}" if issued else number
        read = " and ".join(known.name for known in languages() if known.complete)
        return f"{name} is in {foreign.name}, and only {read} are read. Ask the maker for the English version."
    if not foreign and not (says(text, "cover.title") and (fields or basis)):
        return f"not a CLT assessment: it mentions {number}, but has no assessment's cover. Give that document instead."
    product = fields.get("family") or fields.get("trade_name")
    if by_basis is None and not product:
        return f"the cover of {number} names no product and no EAD that can be read. Check that it is complete."
    if not (_names_clt(fields) if by_basis is None else by_basis):
        what = run_together((product or f"a product to {basis}").split("\n"))
        return f"not a CLT assessment, but {number} for “{what[:110].rstrip('.')}”. Only CLT (EAD 130005) is read."
    if not issued:
        return f"the cover of {number} has no date of issue that can be read. Check that it is complete."
    return None


def _names_clt(fields: dict[str, str]) -> bool:
    subject = f"{fields.get('family', '')} {fields.get('trade_name', '')}"
    return says(subject, "cover.clt") and not says(subject, "cover.accessory")
