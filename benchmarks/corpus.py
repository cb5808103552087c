"""More and longer assessments, made from a few."""

import io
from dataclasses import replace
from itertools import cycle, islice
from pathlib import Path

import pypdfium2 as pdfium

from examples import make_examples


def _with_new_cover(source: Path, index: int, copies: int, target: Path) -> Path:
    cover = io.BytesIO()
    make_examples.write(replace(make_examples.FIRST, number=f"ETA-98/{index:04}", name=f"Copy{index} CLT"), cover)
    document, original = pdfium.PdfDocument.new(), pdfium.PdfDocument(source)
    document.import_pages(pdfium.PdfDocument(cover.getvalue()), [0])
    for _ in range(copies):
        document.import_pages(original, list(range(1, len(original))))
    document.save(target)
    return target


def distinct(pdfs: list[Path], count: int, scratch: Path) -> list[Path]:
    """The PDFs in turn, each with the cover of another product."""
    sources = enumerate(islice(cycle(pdfs), count))
    return [_with_new_cover(source, index, 1, scratch / f"copy-{index}.pdf") for index, source in sources]


def lengthened(pdf: Path, copies: int, scratch: Path) -> Path:
    return _with_new_cover(pdf, 0, copies, scratch / f"long-{copies}.pdf")


def pages(pdf: Path) -> int:
    return len(pdfium.PdfDocument(pdf))
