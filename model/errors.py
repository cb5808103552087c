"""The one error that users are meant to see."""

from collections.abc import Iterable
from difflib import get_close_matches


class CltbaseError(Exception):
    """An input was refused. The message names the cause and the remedy."""


def unknown(what: str, given: str, known: Iterable[str]) -> CltbaseError:
    """The error for a name that is not among the known ones."""
    names = list(known)
    close = get_close_matches(given, names, n=3, cutoff=0.7)
    if close:
        remedy = f"Did you mean {' or '.join(close)}?"
    elif names:
        remedy = f"Choose from: {', '.join(names[:20])}{', …' if len(names) > 20 else '.'}"
    else:
        remedy = "There is none to choose from."
    return CltbaseError(f"Unknown {what} '{given}'. {remedy}")
