"""Places on a page where the file's characters may not be what a person sees."""

from dataclasses import dataclass
from enum import Enum, auto


class Reason(Enum):
    UNSEEN = auto()  # Text that does not show was left out.
    PAINTED_OUT = auto()  # Text under a patch of blank paper was left out.
    STRUCK = auto()  # Text with a line of its own length through it was left out.
    CROSSED = auto()  # A longer line runs through the text.
    COVERED = auto()  # A blot or a picture hides the text, or part of a digit is cut off.
    FAINT = auto()
    SLANTED = auto()  # A number that runs neither across the page nor along it was left out.
    OVERPRINTED = auto()
    ANNOTATED = auto()
    INK = auto()  # There is print that no character explains.
    TRANSCRIBED = auto()  # The print is not text, and invisible characters stand for it.
    UNCLEAR_ROWS = auto()  # A label may be in the middle of its rows, or at their foot.


@dataclass(frozen=True)
class Doubt:
    """`box` lies on the page as a viewer shows it. `text` is what the file has there."""

    page: int
    box: tuple[float, float, float, float]
    reason: Reason
    text: str = ""
