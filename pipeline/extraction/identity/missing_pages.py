"""Pages that are missing, blank or only a picture, and which facts each could have held."""

import re
from collections import Counter, defaultdict

from ...document import Block, Document, Paragraph, Place, Table, filled
from ...reading.captions import HEADING
from ...reading.page import UNREADABLE
from ...vocabulary import named, words
from ..harvest import Harvest

# What a part of a document can hold: tables, and topics of the property registry.
_SUBJECTS = {
    "fasteners": "spacings fastener_limits",
    "fire": "charring_rates claddings fire",
    "sound": "sound_examples sound_layers sound",
    "design": "shear_by_layer shear_formula_cap shear_formula_net f_v_tor_k k_sys k_sys_per_board",
    "description": "panel boards layups",
    "use": "service_classes",
    "characteristics": "properties layups charring_rates",
    "references": "",
}
# Real assessments have 1,300 to 1,600, over their prose, tables and drawings.
_CHARACTERS_ON_A_PAGE = 1500
# "Page 3 of 19", "Page 3 of European Technical Assessment"
_PAGE_OF = re.compile(rf"\b{words('numbering.page')} (\d{{1,3}}) {words('numbering.of')} (\d{{1,3}}\b)?")
# "Annex 6"
_ANNEX = re.compile(rf"\b{words('numbering.annex')} (\w+)$")
# "2021", which a running header has in its date
_YEAR = re.compile(r"\d{4}")
# "3.1.2"
_SECTION_NUMBER = re.compile(r"\d+(\.\d+)*")
# "Fir" in "Fire"
_LETTERS = re.compile(r"[a-zA-Z]{3}")
# " – "
_PUNCTUATION = re.compile(r"[\W_]")
# "19", which differs between the pages' headers
_DIGITS = re.compile(r"\d+")


def check_pages(document: Document, stated_pages: int | None, harvest: Harvest) -> None:
    texts = [(text, block.place) for block in document.blocks for text in _texts(block)]
    before = len(harvest.facts.findings)
    total = _check_numbering(texts, (document.page_count, stated_pages), harvest)
    _check_contents(document, harvest)
    if stated_pages:
        gaps_named = len(harvest.facts.findings) > before
        _check_length(document, stated_pages, texts, total == document.page_count or gaps_named, harvest)
    _check_blank(document, texts, harvest)
    for place in {
        place.page or place.line: place for text, place in reversed(texts) if UNREADABLE in text or "(cid:" in text
    }.values():
        harvest.warn(
            "unreadable_characters", "Some characters here have no known meaning in their font.", place.cite(None)
        )
    if not any(harvest.facts.declared()) and not any(finding.could_hold for finding in harvest.facts.findings):
        message = "No declared value was found. Check that the file holds the whole assessment."
        harvest.warn("no_facts", message, _start(document).cite(None), "*")


def _start(document: Document) -> Place:
    return Place(page=1) if document.page_count else Place(line=1)


def _check_length(
    document: Document, stated: int, texts: list[tuple[str, Place]], explained: bool, harvest: Harvest
) -> None:
    """`explained`: the file has a numbering of its own, or its gaps are known. That excuses a few pages, not most."""
    if count := document.page_count:
        short, held = count < (stated / 2 if explained else stated), f"has {count}"
    else:
        # The cover itself has little text.
        short, held = _pages_of_text(texts) < (stated - 1) / 2, "has text for far fewer"
    if short:
        message = f"The cover says {stated} pages, and the file {held}."
        harvest.warn("missing_page", message, _start(document).cite(None), "*")


def _pages_of_text(texts: list[tuple[str, Place]]) -> float:
    """How many pages a conversion holds: by its amount of text, or by its running headers if they reach further."""
    marks = {match[1] for text, _ in texts if len(text) < 130 and (match := _PAGE_OF.search(text + " "))}
    return max(sum(len(text) for text, _ in texts) / _CHARACTERS_ON_A_PAGE, len(marks))


def _texts(block: Block) -> list[str]:
    return (
        [" ".join(block.text.split())]
        if isinstance(block, Paragraph)
        else [c.text for r in block.rows for c in filled(r)]
    )


def _subjects(titles: list[str]) -> str:
    """What the first title to say anything is about; * if none does."""
    for title in titles:
        if found := [_SUBJECTS[part] for part in named(title, "part")]:
            return " ".join(found).strip()
    return "*"


def _numberings(
    texts: list[tuple[str, Place]], totals: tuple[int | None, ...]
) -> dict[tuple[str, int], dict[int, int]]:
    """By annex ("" for the whole document) and last page: each page's number, with the position of its mark."""
    marks = [
        (index, int(match[1]), int(match[2] or 0), _annex_of(match, texts[max(index - 3, 0) : index]))
        for index, (text, _) in enumerate(texts)
        if len(text) < 130 and (match := _PAGE_OF.search(text + " "))
    ]
    # A count that runs on from one annex into the next is the document's.
    whole = {0, *totals} | {last for last in {mark[2] for mark in marks} if _runs_through_annexes(last, marks)}
    series: dict[tuple[str, int], dict[int, int]] = defaultdict(dict)
    for index, page, last, annex in marks:
        series["" if last in whole else annex, last].setdefault(page, index)
    return series


def _annex_of(mark: re.Match[str], before: list[tuple[str, Place]]) -> str:
    # A running header carries the date, and a title block does not.
    above = [] if _YEAR.search(mark.string) else [text for text, _ in before if len(text) < 12]
    near = (mark.string[: mark.start()].strip(), *above)
    return next((found[1] for text in near if (found := _ANNEX.search(text))), "")


def _runs_through_annexes(total: int, marks: list[tuple[int, int, int, str]]) -> bool:
    pages = {(page, annex) for _, page, last, annex in marks if last == total}
    return total > 5 and len({annex for _, annex in pages}) > 1 and len({page for page, _ in pages}) == len(pages)


def _check_numbering(texts: list[tuple[str, Place]], totals: tuple[int | None, ...], harvest: Harvest) -> int | None:
    """Reports gaps in "Page 3 of 19", for the document and for each annex. Returns the document's own total."""
    series = _numberings(texts, totals)
    whole = {page: index for (annex, _), pages in series.items() if not annex for page, index in pages.items()}
    total = max((total for annex, total in series if not annex), default=0)
    numbered = [(annex, last, pages) for (annex, last), pages in series.items() if annex]
    # A converter that drops most running headers has not dropped the pages.
    if len(whole) > 0.6 * (last := max([total, *whole])) and last != totals[0]:
        numbered.append(("", last, {1: 0} | whole))
    for annex, last, pages in numbered:
        for page in sorted(set(range(1, last + 1)) - set(pages)):
            near = pages[min(pages, key=lambda other: abs(other - page))]
            titles = [text for text, _ in texts[max(near - 3, 0) : near + 3] if len(text) < 60]
            name = f"Page {page} of {last} of Annex {annex}" if annex else f"Page {page}"
            held = _subjects(titles[::-1]) if annex else "*"
            harvest.warn(
                "missing_page", f"{name} is missing from the file.", texts[near][1].cite(texts[near][0]), held or None
            )
    return total or None


def _check_contents(document: Document, harvest: Harvest) -> None:
    """A page is missing if none of the sections that the table of contents puts on it is there."""

    def letters(text: str) -> str:
        return _PUNCTUATION.sub("", text).lower()

    for table in document.tables:
        rows = [[cell.text for cell in filled(row)] for row in table.rows]
        sections = [row for row in rows if len(row) == 3 and _SECTION_NUMBER.fullmatch(row[0]) and row[2].isdecimal()]
        if len(sections) < 8 or not all(_LETTERS.search(title) for _, title, _ in sections):
            continue
        body = letters(" ".join(paragraph.text for paragraph in document.paragraphs))
        present = {page for section, title, page in sections if letters(section + title) in body}
        for page in dict.fromkeys(page for _, _, page in sections if page not in present and len(present) > 2):
            titles = " ".join(title for _, title, other in sections if other == page)
            message = f"Page {page} is missing from the file: none of its sections in the table of contents is there."
            harvest.warn("missing_page", message, table.place.cite(None), _subjects([titles]))


def _check_blank(document: Document, texts: list[tuple[str, Place]], harvest: Harvest) -> None:
    """Pages that are pictures, or have nothing on them but what every page repeats."""
    pages, repeated = _by_page(document), Counter(_DIGITS.sub("", text) for text, _ in texts)

    def is_own(block: Block) -> bool:
        if isinstance(block, Table):
            return True
        (text,) = _texts(block)
        return repeated[_DIGITS.sub("", text)] < 3 and not _PAGE_OF.search(text + " ")

    for page, blocks in sorted(pages.items()):
        picture = f"Page {page} {'is a' if page in document.pages_without_text else 'has a large'} picture"
        if page in document.ocr_pages:
            kind, message = "image_page", f"{picture}. What is written in it comes from OCR, and may be incomplete."
        elif page in document.image_pages:
            remedy = "If it holds a table, install the ocr extra and ingest again with --replace."
            kind, message = "image_page", f"{picture}, which was not read. {remedy}"
        elif page and (document.page_count or page + 1 in pages) and not any(map(is_own, blocks)):
            kind, message = "blank_page", f"Page {page} has no text of its own: a figure or a table may be lost."
        else:
            continue
        place = Place(page) if document.page_count else blocks[0].place
        harvest.warn(kind, message, place.cite(None), _subjects(_titles_around(page, pages)) or None)


def _by_page(document: Document) -> dict[int, list[Block]]:
    """A conversion's pages begin at its running headers."""
    pages: dict[int, list[Block]] = {page: [] for page in range(1, (document.page_count or 0) + 1)}
    page = 0
    for block in document.blocks:
        marker = _PAGE_OF.match(block.text) if isinstance(block, Paragraph) else None
        page = block.place.page or (int(marker[1]) if marker and _YEAR.search(block.text) else page)
        pages.setdefault(page, []).append(block)
    return pages


def _titles_around(page: int, pages: dict[int, list[Block]]) -> list[str]:
    """The page's own short texts, the last heading before it, and how the next page begins."""
    own = [text for block in pages[page] for text in _texts(block)]
    earlier = (block for number in range(page - 1, -1, -1) for block in pages.get(number, [])[::-1])
    heading = next((text for block in earlier for text in _texts(block)[::-1] if HEADING.fullmatch(text)), "")
    following = [text for block in pages.get(page + 1, [])[:6] for text in _texts(block)[:3]]
    return [text for text in [*own, heading, *following] if len(text) < 140]
