"""The language that a document is written in."""

import re
from collections import Counter

from ...document import Document
from ...vocabulary import Language, languages

# "für"
_WORD = re.compile(r"[^\W\d]+")


def language_of(document: Document) -> Language | None:
    """None if there is too little text to tell."""
    text = " ".join([*(line.text for line in document.cover), *(p.text for p in document.paragraphs[:300])])
    counts = Counter(_WORD.findall(text.lower()))

    def frequent_words(language: Language) -> int:
        return sum(counts[word] for word in language.meanings.get("frequent.word", ()))

    likeliest = max(languages(), key=frequent_words)
    readable = max((language for language in languages() if language.complete), key=frequent_words)
    # A document in two languages is read by its English or German half.
    if frequent_words(readable) >= frequent_words(likeliest) / 2:
        likeliest = readable
    return likeliest if frequent_words(likeliest) > 3 else None
