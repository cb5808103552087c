"""Arithmetic on boxes."""

from collections.abc import Sequence

from pypdfium2 import PdfMatrix

from ...document import Box


def meet(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def grown(box: Box, across: float, down: float) -> Box:
    return box[0] - across, box[1] - down, box[2] + across, box[3] + down


def shared(a: Box, b: Box) -> Box:
    """What two boxes that meet have in common."""
    return max(a[0], b[0]), max(a[1], b[1]), min(a[2], b[2]), min(a[3], b[3])


def mapped(box: Sequence[float], matrix: PdfMatrix) -> Box:
    """The upright box around what the matrix makes of this one."""
    x, y, width, height = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2, box[2] - box[0], box[3] - box[1]
    a, b, c, d, e, f = matrix.get()
    x, y = a * x + c * y + e, b * x + d * y + f
    across, down = (abs(a * width) + abs(c * height)) / 2, (abs(b * width) + abs(d * height)) / 2
    return x - across, y - down, x + across, y + down


def sides(box: Box) -> tuple[float, float]:
    return box[2] - box[0], box[3] - box[1]


def centre(box: Box) -> tuple[float, float]:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def holds_centre(box: Box, other: Box) -> bool:
    x, y = centre(other)
    return box[0] <= x <= box[2] and box[1] <= y <= box[3]
