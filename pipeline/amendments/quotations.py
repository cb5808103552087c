"""Whether a value as printed stands in a text."""

import re

# Spaces, and the marks of subscripts, superscripts and formulas: "f_{m,k}", "$1\\,000$"
_NOT_PRINTED = r"(?:[\s_^{}$]|\\,)"
_POWERS = str.maketrans({"²": "^2", "³": "^3"})


def not_printed(printed: str, text: str) -> list[str]:
    """The pieces of `printed`, which has | between them, that the text lacks."""
    return [piece.strip() for piece in printed.split("|") if not _stands_in(piece, text)]


def _stands_in(piece: str, text: str) -> bool:
    """However it is spaced, but not as a part of a longer number."""
    letters = re.sub(_NOT_PRINTED, "", piece.translate(_POWERS))
    before = r"(?<!\d)(?<!\d[.,])" if letters[:1].isdigit() else ""
    after = r"(?![.,]?\d)" if letters[-1:].isdigit() else ""
    return bool(re.search(before + f"{_NOT_PRINTED}*".join(map(re.escape, letters)) + after, text.translate(_POWERS)))
