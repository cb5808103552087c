"""Text from bytes, however Windows, a Mac or an editor saved them."""

import codecs
import re

from cltbase.model.errors import CltbaseError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN_LETTERS = set("äöüÄÖÜßéèàåøæç")
_NOT_ASCII = re.compile(r"[^\0-\x7f]{3,}")
_UNKNOWN = "its text is damaged or in an unknown encoding. Save it as UTF-8."


def decode(content: bytes) -> str:
    """The text, with \\n for every kind of line end."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None) or _unmarked(content)
    try:
        text = content.decode(encoding).rstrip("\x1a\0")
    except UnicodeDecodeError:
        raise CltbaseError(_UNKNOWN) from None
    if "\0" in text:
        raise CltbaseError("it is not a text file. Check that this is the file you meant.")
    return text.lstrip("\ufeff").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _unmarked(content: bytes) -> str:
    head = content[:400]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        # A handful of accented letters is too little for a statistical guess, so the code pages of
        # the languages that are read compete on how many of their letters they produce.
        best = max(
            ("cp1252", "mac_roman", "cp850"),
            key=lambda name: sum(c in _WESTERN_LETTERS or c in "²³°±–·×" for c in content.decode(name, "replace")),
        )
        lenient = content.decode("utf-8", "replace")
        mostly_utf8 = len(re.findall(r"[^\0-\x7f\ufffd]", lenient)) > lenient.count("\ufffd")
        if mostly_utf8 or any(_is_garbled(run) for run in _NOT_ASCII.findall(content.decode(best, "replace"))):
            line = content.count(b"\n", 0, error.start) + 1
            raise CltbaseError(f"from line {line}, {_UNKNOWN}") from None
        return best
    return "utf-8"


def _is_garbled(run: str) -> bool:
    """Another script, read in a Western code page, comes out like "Ïîñå"."""
    return len(set(run)) > 3 or len(set(filter(str.isalpha, run))) > 2
