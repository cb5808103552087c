"""What a clause is about."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from cltbase.model.clauses import SPACINGS, TOPICS, topics_stating
from cltbase.model.registry import PROPERTIES, Property
from cltbase.model.units import UNIT, conversion

from ..vocabulary import first_named, members, named, says

# All but letters, digits, spaces, and the underscore and comma of "k_c,90"
_PUNCTUATION = re.compile(r"[^\w ](?<!,(?=\w))")
# "f_v,k", "ρ_mean"
_SYMBOL = re.compile(r"[^\W\d]_\w+(?:,\w+)*")
# The "mm" of "20 mm"
_UNIT_OF_A_VALUE = re.compile(rf"\d ?({UNIT})")
_SUBJECT_LENGTH = 70


def topics_of(texts: Iterable[str]) -> set[str]:
    return set(_topics(" ".join(texts)))


@lru_cache(256)
def _topics(text: str) -> list[str]:
    plain = " ".join(_PUNCTUATION.sub(" ", text).split())
    return named(f" {plain} ", "topic")


def in_order(topics: set[str]) -> tuple[str, ...]:
    return tuple(topic for topic in TOPICS if topic in topics)


def properties_named(sentences: list[str], topics: set[str], missing: Sequence[str]) -> list[str]:
    """Those of the missing properties that a sentence may state."""
    plausible = [PROPERTIES[name] for name in missing if topics & topics_stating(name)]
    return [spec.name for spec in plausible if any(_may_state(sentence, spec, missing) for sentence in sentences)]


def _may_state(sentence: str, spec: Property, missing: Sequence[str]) -> bool:
    symbols, units = _symbols_and_units(sentence)
    if units and spec.bounds and spec.unit not in units:
        return False
    if not symbols.isdisjoint(spec.symbols):
        return True
    # Without a value in its unit, a sentence is about the property only if it starts with it.
    subject = sentence if spec.unit in units else sentence[:_SUBJECT_LENGTH]
    worded = spec.name in members("property") and says(subject, f"property.{spec.name}")
    # "Rolling shear modulus" has the words of the shear modulus too.
    return worded and first_named(subject, "property") in missing


@lru_cache(256)
def _symbols_and_units(sentence: str) -> tuple[set[str], set[str]]:
    symbols = {symbol.lower().replace("_", "").replace(",", "") for symbol in _SYMBOL.findall(sentence)}
    return symbols, {known[0] for unit in _UNIT_OF_A_VALUE.findall(sentence) if (known := conversion(unit))}


def fasteners_spaced(titles: str, sentences: list[str]) -> list[str]:
    """For a clause on the spacing of fasteners: SPACINGS, then the fasteners and the faces that it names."""
    text = " ".join([titles, *sentences])
    if "fasteners" not in _topics(titles) or not says(text, "clause.spacing"):
        return []
    kinds = named(titles.rpartition(":")[2], "fastener.kind") or named(text, "fastener.kind")
    return [SPACINGS, *kinds, *named(titles, "fastener.face")]
