"""PDFs: each page's ruled tables and flowing text, in reading order."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from heapq import merge
from typing import Any

import pypdfium2 as pdfium

from cltbase.model.errors import CltbaseError

from ..document import Document, Line
from . import ocr
from .equations import with_equations_in_line
from .layout import page_blocks
from .lines import Strip, strips
from .page import Page, read_page
from .page.boxes import holds_centre

MOST_PAGES = 500
_DAMAGED = "the PDF is damaged or incomplete. Download it again."


def read_pdf(content: bytes, use_ocr: bool, on_page: Callable[[int, int], None]) -> Document:
    source = _open(content)
    document = Document([], len(source))
    try:
        if len(source) > MOST_PAGES:
            raise CltbaseError(f"it has {len(source)} pages, and the limit is {MOST_PAGES}. Give the assessment alone.")
        for index in range(len(source)):
            on_page(index + 1, len(source))
            handle = source[index]
            _add_page(document, handle, index + 1, use_ocr)
            handle.close()
    except pdfium.PdfiumError:
        raise CltbaseError(_DAMAGED) from None
    finally:
        source.close()
    return document


def _open(content: bytes) -> Any:
    try:
        source = pdfium.PdfDocument(content)
    except pdfium.PdfiumError as error:
        if "password" in str(error).lower():
            raise CltbaseError("the PDF needs a password. Save a copy without one, and give that.") from None
        raise CltbaseError(_DAMAGED) from None
    # PDFium opens some files that were cut short, and then shows their later pages as blank.
    if b"%%EOF" not in content.rstrip(b"\0 \r\n")[-8192:]:
        source.close()
        raise CltbaseError(_DAMAGED)
    return source


def _add_page(document: Document, handle: Any, number: int, use_ocr: bool) -> None:
    page = with_equations_in_line(read_page(handle, number))
    characters = len("".join([word.text for word in page.words]))
    if not characters or (page.image_share > 0.6 and characters < 300 and not page.hidden_text):
        document.pages_without_text.append(number)
    blocks = page_blocks(page, document.blocks)
    document.doubts += page.doubts
    if page.hidden_text and page.image_share > 0.5:
        document.ocr_pages.append(number)
    # Text that was turned into outlines leaves a page of strokes and no characters.
    elif (page.image_share > 0.2 and characters < 600) or (not characters and (page.image_share or page.shapes)):
        document.image_pages.append(number)
        if use_ocr and ocr.available():
            typed, page = page, ocr.read_page(handle, number)
            scanned = page_blocks(_without_typed(page, typed))
            blocks = list(merge(blocks, scanned, key=lambda block: (block.place.box or (0, 0))[1]))
            document.ocr_pages.append(number)
            document.ocr_boxes[number] = [block.place.box for block in scanned if block.place.box]
    if number == 1:
        document.cover = _cover(page)
    document.blocks += blocks


def _without_typed(scanned: Page, typed: Page) -> Page:
    """What OCR finds beyond the page's own text, which needs no OCR and no review."""
    boxes = [typed.displayed(strip.box) for line in strips(typed.words) for strip in line.split(1)]
    words = [word for word in scanned.words if not any(holds_centre(box, word.centre * 2) for box in boxes)]
    return replace(scanned, words=words)


def _cover(page: Page) -> list[Line]:
    """The page's pieces of text. A long label may end close to its value, so the values' column parts them too."""
    found = strips(word for word in page.words if not word.turned)
    starts = Counter(round(piece.left, 1) for strip in found for piece in strip.split(1) if piece.left > page.width / 4)
    stops = [x for x, count in starts.most_common(1) if count > 2]
    return [_without_small_capitals(piece).line() for strip in found for piece in strip.split(1, stops)]


def _without_small_capitals(piece: Strip) -> Strip:
    """On a cover, smaller letters on the baseline are no subscript."""
    small = [w for w in piece.words if w.size < piece.size and abs(w.baseline - piece.baseline) < 0.04 * piece.size]
    return piece.part([replace(word, size=piece.size) if word in small else word for word in piece.words])
