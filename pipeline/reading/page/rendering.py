"""Parts of the page as a viewer renders them, with chosen objects left out."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from operator import itemgetter
from typing import TYPE_CHECKING, Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ...document import Box, enclosing
from . import pdfium_calls
from .boxes import grown, shared, sides
from .frame import Frame

if TYPE_CHECKING:
    from PIL.Image import Image

PIXELS_PER_POINT = 3
_MOST_PIXELS = 12_000_000
# One more shot takes about as long as this many more square points in a shot.
_COST_OF_A_SHOT = 15_000
# A difference in colour, of 255, that nobody notices in small print.
_UNNOTICED = 14


@dataclass(frozen=True)
class Shot:
    """An image whose top left corner lies at `left` and `top` on the page."""

    image: "Image"
    left: float
    top: float
    scale: float

    def ink(self, box: Box) -> Box | None:
        """Of a difference between two shots, the extent of what differs inside the box."""
        left, top, right, bottom = pixels = self._pixels(box)
        found = self.image.crop(pixels).getbbox() if left < right and top < bottom else None
        if not found:
            return None
        x, y, scale = self.left + left / self.scale, self.top + top / self.scale, self.scale
        return x + found[0] / scale, y + found[1] / scale, x + found[2] / scale, y + found[3] / scale

    def strength(self, box: Box) -> int:
        """Of a difference between two shots, the greatest inside the box."""
        left, top, right, bottom = pixels = self._pixels(box)
        return max(self.image.crop(pixels).tobytes()) if left < right and top < bottom else 0

    def shades(self, box: Box) -> tuple[int, int]:
        """The darkest and the lightest grey inside the box. Beyond the page, all is white."""
        left, top, right, bottom = pixels = self._pixels(box)
        extremes: Any = self.image.crop(pixels).convert("L").getextrema() if left < right and top < bottom else None
        return extremes or (255, 255)

    def in_greys(self) -> "Shot":
        return replace(self, image=self.image.convert("L"))

    def differing(self, other: "Shot", least: int = _UNNOTICED) -> "Shot":
        from PIL import ImageChops

        difference = ImageChops.difference(self.image, other.image)
        return replace(
            self, image=difference.point([level * (level > least) for level in range(256)] * len(difference.mode))
        )

    def _pixels(self, box: Box) -> tuple[int, int, int, int]:
        (width, height), scale = self.image.size, self.scale
        return (
            max(math.floor((box[0] - self.left) * scale), 0),
            max(math.floor((box[1] - self.top) * scale), 0),
            min(math.ceil((box[2] - self.left) * scale), width),
            min(math.ceil((box[3] - self.top) * scale), height),
        )


@dataclass(frozen=True)
class Camera:
    source: Any
    frame: Frame

    def shot(self, boxes: list[Box], without: Collection[int] = (), annotations: bool = False) -> Shot:
        """The part of the page around these boxes. `without` are the addresses of objects."""
        region = shared(grown(enclosing(boxes), 4, 4), (0, 0, self.frame.width, self.frame.height))
        left, top = math.floor(region[0]), math.floor(region[1])
        width, height = (max(side, 0) for side in sides((left, top, region[2], region[3])))
        scale = min(PIXELS_PER_POINT, math.sqrt(_MOST_PIXELS / max(width * height, 1)))
        size = max(round(width * scale), 1), max(round(height * scale), 1)
        bitmap = pdfium.PdfBitmap.new_native(*size, raw.FPDFBitmap_BGR)
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, *size)
        if width and height:
            matrix = self.frame.from_display.translate(-left, -top).scale(scale, scale).to_raw()
            set_active(without, False)
            raw.FPDF_RenderPageBitmapWithMatrix(
                bitmap, self.source, matrix, raw.FS_RECTF(0, 0, *size), raw.FPDF_ANNOT if annotations else 0
            )
            set_active(without, True)
        return Shot(bitmap.to_pil(), left, top, scale)

    def ink_of(self, objects: Collection[int], boxes: list[Box]) -> dict[Box, Shot]:
        """For each box, what these objects add to the page around it."""
        inks = ((patch, self.shot(patch).differing(self.shot(patch, objects))) for patch in patches(boxes))
        return {box: ink for patch, ink in inks for box in patch}


def patches(boxes: Iterable[Box]) -> list[list[Box]]:
    """The boxes in groups that are each worth a shot. A stamp in two margins must not cost the page between them."""
    found: list[tuple[Box, list[Box]]] = []
    for box in sorted(set(boxes), key=itemgetter(1, 0)):
        patch = box, [box]
        while other := next((other for other in found if _cheaper_as_one(other[0], patch[0])), None):
            found.remove(other)
            patch = enclosing([other[0], patch[0]]), other[1] + patch[1]
        found.append(patch)
    return [members for _, members in found]


def _cheaper_as_one(first: Box, second: Box) -> bool:
    return _area(enclosing([first, second])) < _area(first) + _area(second) + _COST_OF_A_SHOT


def _area(box: Box) -> float:
    return math.prod(sides(box))


def set_active(objects: Collection[int], active: bool) -> None:
    """PDFium neither renders an inactive object nor gives its characters."""
    for owner in objects:
        pdfium_calls.set_active(pdfium_calls.handle(owner), active)
