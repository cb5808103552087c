"""A file's bytes as a Document, whichever of the two kinds it is."""

import re
from collections.abc import Callable

from cltbase.model.errors import CltbaseError

from ..document import Document
from .captions import arrange
from .decode import decode
from .markup import with_hyphens
from .pdf import read_pdf
from .text import read_text

# As much text as 500 full pages hold.
MOST_CHARACTERS = 3_000_000
# "<!DOCTYPE html>"
_WEB_PAGE = re.compile(rb"\s*(\xef\xbb\xbf)?\s*(<!doctype html|<html|<\?xml|<head|<body)", re.I)


def read_document(
    name: str, content: bytes, ocr: bool = True, on_page: Callable[[int, int], None] = lambda page, pages: None
) -> Document:
    if not content.strip():
        raise CltbaseError("the file is empty. Download or save it again.")
    if b"%PDF-" in content[:1024]:
        document = read_pdf(content, ocr, on_page)
    elif _WEB_PAGE.match(content):
        raise CltbaseError("it is a web page (HTML), probably an error or login page. Download the PDF itself.")
    elif not name.lower().endswith((".txt", ".md", ".markdown")):
        raise CltbaseError("it is not a PDF. Give the assessment as a PDF, or its text conversion as .txt or .md.")
    else:
        text = decode(content)
        if len(text) > MOST_CHARACTERS:
            raise CltbaseError(
                f"it holds more than the limit of {MOST_CHARACTERS:,} characters. Give the assessment alone."
            )
        document = read_text(with_hyphens(text))
    document.blocks = arrange(document.blocks)
    return document
