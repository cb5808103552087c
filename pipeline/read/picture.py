"""A PDF page as a picture, with a value's cell outlined."""

import io
from collections.abc import Callable

import pypdfium2 as pdfium
from PIL import ImageDraw

from cltbase.model.errors import CltbaseError

_LONG_SIDE_PIXELS = 1500


def page_png(content: bytes, page: int, box: list[float] | None, beat: Callable[[int, int], None]) -> bytes:
    beat(1, 1)
    with pdfium.PdfDocument(content) as document:
        if not 1 <= page <= len(document):
            raise CltbaseError(f"The document has no page {page}.")
        scale = _LONG_SIDE_PIXELS / max(document[page - 1].get_size())
        image = document[page - 1].render(scale=scale).to_pil().convert("RGB")
    if box:
        outline = [edge * scale + margin for edge, margin in zip(box, (-3, -3, 3, 3), strict=True)]
        ImageDraw.Draw(image, "RGBA").rectangle(outline, fill=(255, 200, 0, 50), outline=(200, 40, 20), width=3)
    png = io.BytesIO()
    image.save(png, "PNG")
    return png.getvalue()
