"""Which product a newly read document is an issue of."""

import re
import unicodedata

from cltbase.model.errors import CltbaseError
from cltbase.model.records import Assessment

from ...vocabulary import term

# An id names a folder, and Windows keeps these names for its devices.
_DEVICES = {"con", "prn", "aux", "nul", *(f"{port}{digit}" for port in ("com", "lpt") for digit in range(10))}


def checked_id(product_id: str) -> str:
    if not re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,39}", product_id.lower()):
        raise CltbaseError(f"'{product_id}' cannot be a product id. Use up to 40 letters, digits and hyphens.")
    if product_id.lower() in _DEVICES:
        raise CltbaseError(f"'{product_id}' cannot be a product id: Windows allows no such folder. Choose another.")
    return product_id.lower()


def _numbers(document: Assessment) -> set[str]:
    return {document.number, (document.replaces or document.number).partition("@")[0]}


def _words(text: str | None) -> list[str]:
    plain = unicodedata.normalize("NFKD", text or "").encode("ascii", "ignore").decode()
    return re.findall(r"[a-z0-9]+", plain.lower())


def telling_words(*names: str | None) -> list[str]:
    """The words of these names that tell one product or maker from another, in lower-case ASCII."""
    words = (word for name in names for word in _words(name))
    return [word for word in words if len(word) > 1 and not term("trade_name.generic").fullmatch(word)]


def product_of(document: Assessment, known: list[Assessment]) -> str:
    """That of an issue with the same number or linked by "replaces". Else a new id, from the trade name."""
    linked = [other for other in known if _numbers(other) & _numbers(document)]
    if linked:
        return max(linked, key=lambda other: other.number == document.number).product_id
    words = _words(document.trade_name)
    own = telling_words(document.trade_name, document.manufacturer)
    number = "-".join(_words(document.number))
    options = [own[0][:20], "-".join(words[:2])[:40] or own[0][:20], f"{own[0][:20]}-{number}"] if own else []
    taken = {other.product_id for other in known} | _DEVICES
    return next((option for option in options if option not in taken), number)
