"""Text from bytes, however Windows, a Mac or an editor saved them."""

import codecs
import re
from collections import Counter

from cltbase.model.errors import CltbaseError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
# Of a pair of quotation marks, only the one that English and German share: the others are ä and ö in cp850.
_USUAL_SIGNS = "²³°±–·×“"
_ASCII = bytes(range(128))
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
        best = _likeliest_code_page(content)
        lenient = content.decode("utf-8", "replace")
        mostly_utf8 = len(re.findall(r"[^\0-\x7f\ufffd]", lenient)) > lenient.count("\ufffd")
        if mostly_utf8 or any(_is_garbled(run) for run in _NOT_ASCII.findall(content.decode(best, "replace"))):
            line = content.count(b"\n", 0, error.start) + 1
            raise CltbaseError(f"from line {line}, {_UNKNOWN}") from None
        return best
    return "utf-8"


def _likeliest_code_page(content: bytes) -> str:
    """A few accents are too little for statistics, so the code pages compete on how many known letters they give."""
    from ..vocabulary import says

    counts = Counter(content.translate(None, _ASCII))

    def is_usual(character: str) -> bool:
        return character in _USUAL_SIGNS or says(character, "alphabet.accented")

    def usual_characters(code_page: str) -> int:
        return sum(count for byte, count in counts.items() if is_usual(bytes([byte]).decode(code_page, "replace")))

    return max(_CODE_PAGES, key=usual_characters)


def _is_garbled(run: str) -> bool:
    """Another script, read in a Western code page, comes out like "Ïîñå"."""
    return len(set(run)) > 3 or len(set(filter(str.isalpha, run))) > 2
