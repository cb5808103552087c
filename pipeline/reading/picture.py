"""A PDF page as a picture, with a value's cell outlined."""

import io
from collections.abc import Callable

import pypdfium2 as pdfium
from PIL import Image, ImageDraw

from cltbase.model.errors import CltbaseError

_LONG_SIDE_PIXELS = 1500
_CONTEXT_PIXELS = 170


def page_png(
    content: bytes, page: int, box: list[float] | None, heartbeat: Callable[[int, int], None]
) -> tuple[bytes, bytes | None]:
    """The whole page, and the strip of it around the box."""
    heartbeat(1, 1)
    with pdfium.PdfDocument(content) as document:
        if not 1 <= page <= len(document):
            raise CltbaseError(f"The document has no page {page}.")
        scale = _LONG_SIDE_PIXELS / max(document[page - 1].get_size())
        image = document[page - 1].render(scale=scale).to_pil().convert("RGB")
    if not box:
        return _png(image), None
    outline = [edge * scale + margin for edge, margin in zip(box, (-3, -3, 3, 3), strict=True)]
    ImageDraw.Draw(image, "RGBA").rectangle(outline, fill=(255, 200, 0, 50), outline=(200, 40, 20), width=3)
    top = min(max(outline[1] - _CONTEXT_PIXELS, 0), image.height - 1)
    return _png(image), _png(
        image.crop((0, top, image.width, max(min(outline[3] + _CONTEXT_PIXELS, image.height), top + 1)))
    )


def _png(image: Image.Image) -> bytes:
    png = io.BytesIO()
    image.save(png, "PNG")
    return png.getvalue()
