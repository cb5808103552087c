"""Which charring rate a number is, by the words around it."""

import re

from cltbase.model.records import CharringRate
from cltbase.model.tables import Citation

from ..vocabulary import named, says, words
from .labels import elements_in

_BY_LAYER = {"β_{1}": "first_layer", "β_{2}": "after_fall_off"}
# "until the cover layer falls off"
_UNTIL = re.compile(rf"\b{words('charring.until')}\b[^.;]*")


def exposed_element(elements: list[str]) -> str:
    """A roof chars as a floor does."""
    exposed = {"floor" if element == "roof" else element for element in elements}
    return exposed.pop() if len(exposed) == 1 else "any"


def charring_rates(rate_mm_min: float, texts: list[str], source: Citation) -> list[CharringRate]:
    """The rate, once for each material. `texts` describe it, the nearest first."""
    texts = [_UNTIL.sub("", text) for text in texts]
    everything = " ".join(texts)
    elements = next(filter(None, map(elements_in, texts)), [])
    scopes = next((found for text in texts if (found := named(text, "charring.scope"))), [])
    return [
        CharringRate(
            element=exposed_element(elements),
            material=material,
            kind=_kind(texts),
            scope="local" if scopes == ["local"] else "global",
            rate_mm_min=rate_mm_min,
            condition="boards without gaps" if says(everything, "charring.without_gaps") else None,
            source=source,
        )
        for material in named(everything, "charring.material") or ["boards"]
    ]


def _kind(texts: list[str]) -> str:
    """Which layer a rate is for says more than its name does."""
    kinds = [kind for text in texts for kind in named(text, "charring.kind")]
    kinds += [kind for symbol, kind in _BY_LAYER.items() if any(symbol in text for text in texts)]
    by_layer = [kind for kind in kinds if kind in _BY_LAYER.values()]
    return (by_layer or kinds or ["unspecified"])[0]
