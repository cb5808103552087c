"""Pages that are pictures, read offline by RapidOCR, which the optional `ocr` extra installs."""

import os
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ..document import Box
from .page import Page, Word

_LONG_SIDE_PIXELS = 2000
_SHORTEST_RULE_POINTS = 13


def available() -> bool:
    return bool(find_spec("rapidocr") and find_spec("onnxruntime"))


@cache
def _engine() -> Any:
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import rapidocr

    # Without explicit paths, RapidOCR may try to download its models.
    models = Path(rapidocr.__file__).parent / "models"
    paths = {f"{part}.model_path": str(max(models.glob(f"*_{part.lower()}_*.onnx"))) for part in ("Det", "Rec", "Cls")}
    return rapidocr.RapidOCR(params={**paths, "Global.log_level": "critical", "Global.use_cls": False})


def read_page(handle: Any, number: int) -> Page:
    width, height = handle.get_size()
    scale = _LONG_SIDE_PIXELS / max(width, height)
    image = handle.render(scale=scale, grayscale=True).to_numpy().squeeze().copy()
    page = Page(number, width, height)
    for left, top, right, bottom in _take_rules(image, round(_SHORTEST_RULE_POINTS * scale)):
        page.rules.append((left / scale, top / scale, right / scale, bottom / scale))
    result = _engine()(image, return_word_box=True)
    for outline, words in zip(result.boxes, result.word_results, strict=True) if result.txts else ():
        (_, top), (_, bottom) = outline.min(axis=0) / scale, outline.max(axis=0) / scale
        for text, _, corners in words:
            xs = [x / scale for x, _ in corners]
            # One size for all: a box's height says too little about the font to tell a subscript from its line.
            page.words.append(Word(text, min(xs), max(xs), float(top + bottom) / 2 + 3, 10))
    return page


def _take_rules(image: Any, shortest: int) -> Iterator[Box]:
    """The long thin lines of the image, which are then painted out so that they are not read as letters."""
    import cv2

    ink = (image < 150).astype("uint8")
    for shape in ((3 * shortest, 1), (1, shortest)):
        lines = cv2.morphologyEx(ink, cv2.MORPH_OPEN, cv2.getStructuringElement(cv2.MORPH_RECT, shape))
        for left, top, width, height, area in cv2.connectedComponentsWithStats(lines)[2][1:].tolist():
            if area / max(width, height) > shortest / 5 or max(width, height) < 1.3 * shortest:
                continue
            image[max(top - 1, 0) : top + height + 1, max(left - 1, 0) : left + width + 1] = 255
            x, y = left + width / 2, top + height / 2
            yield (left, y, left + width, y) if width > height else (x, top, x, top + height)
