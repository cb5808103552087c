"""PDFs: each page's ruled tables and flowing text, in reading order."""

from collections import Counter
from collections.abc import Callable
from typing import Any

import pypdfium2 as pdfium

from cltbase.model.errors import CltbaseError

from ..document import Block, Document, Line
from . import ocr
from .flow import flowing_blocks
from .grid import ruled_tables
from .lines import Strip, strips
from .page import Page, read_page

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
    page = read_page(handle, number)
    characters = sum(len(word.text) for word in page.words)
    if not characters or (page.image_share > 0.6 and characters < 300 and not page.hidden_text):
        document.pages_without_text.append(number)
    if page.hidden_text and page.image_share > 0.5:
        document.ocr_pages.append(number)
    # Text that was turned into outlines leaves a page of strokes and no characters.
    elif (page.image_share > 0.2 and characters < 600) or (not characters and (page.image_share or page.rules)):
        document.image_pages.append(number)
        if use_ocr and ocr.available():
            page = ocr.read_page(handle, number)
            document.ocr_pages.append(number)
    if number == 1:
        document.cover = _cover(page)
    document.blocks.extend(_blocks(page))


def _blocks(page: Page) -> list[Block]:
    tables, words = ruled_tables(page)
    found = strips(words)
    gutter = _gutter(found, page.width)
    columns = [found]
    if gutter:
        across = {word for strip in found if _crosses(strip, gutter) for word in strip.words}
        columns = [
            strips(w for w in words if (w.left > gutter and w not in across) == right) for right in (False, True)
        ]
    placed: list[tuple[bool, float, Block]] = [(0 < gutter < box[0], box[1], table) for box, table in tables]
    for right, column in enumerate(columns):
        edge = gutter if gutter and not right else page.width
        placed += [(bool(right), *block) for block in flowing_blocks(column, page, [box for box, _ in tables], edge)]
    return [block for *_, block in sorted(placed, key=lambda entry: entry[:2])]


def _crosses(strip: Strip, x: float) -> bool:
    return any(piece.left < x < piece.right for piece in strip.split(0.85)) if strip.left < x < strip.right else False


def _gutter(found: list[Strip], width: float) -> float:
    """The middle of a page that is set in two columns of prose; 0 for any other."""
    for x in (width * share for share in (0.5, 0.515, 0.485, 0.53)):
        if sum(strip.left < x < strip.right and len(strip.split(0.85)) == 1 for strip in found) > len(found) / 5:
            continue
        pieces = [piece for strip in found for piece in strip.split(0.85)]
        sides = [piece for piece in pieces if piece.right < x], [piece for piece in pieces if piece.left > x]
        if all(sum(len(piece.words) > 4 for piece in side) > max(2, len(side) / 2) for side in sides):
            return x
    return 0


def _cover(page: Page) -> list[Line]:
    """The page's pieces of text. A long label may end close to its value, so the values' column parts them too."""
    found = strips(word for word in page.words if not word.turned)
    starts = Counter(round(piece.left, 1) for strip in found for piece in strip.split(1) if piece.left > page.width / 4)
    stops = [x for x, count in starts.most_common(1) if count > 2]
    return [piece.line() for strip in found for piece in strip.split(1, stops)]
