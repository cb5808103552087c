"""Charring rates in sentences, for a document whose tables give none."""

import re
from itertools import pairwise

from ...notation.charring import charring_rates
from ...notation.labels import elements_in
from ...notation.quantities import CONJUNCTION, decimal
from ...vocabulary import members, says, term, words
from ..harvest import Harvest
from .sentence import Sentence

# "0,7 mm/min"
_RATE = re.compile(r"(\d[.,]\d+) ?mm ?/ ?min")
# A comma, or an "and" that a further rate follows
_NEXT_CLAUSE = re.compile(rf"[,;] (?=\D)| (?:{CONJUNCTION}|{words('word.as_well_as')}) (?=[^.]*?\d[.,]\d+ ?mm ?/ ?min)")


def read_charring_rates(sentences: list[Sentence], harvest: Harvest) -> None:
    if harvest.facts.charring_rates:
        return
    for before, sentence in pairwise(sentences[:1] + sentences):
        text = sentence.text
        about_charring = _RATE.search(text) and says(f"{sentence.heading} {before.text} {text}", "charring.rate")
        if about_charring and not says(text, "charring.clad"):
            _read(sentence, harvest)


def _read(sentence: Sentence, harvest: Harvest) -> None:
    elements = elements_in(sentence.text)
    # An element that is named once holds for the clauses that follow, or for the whole sentence.
    element = " ".join(elements) if len({*elements} - {"roof"}) < 2 else ""
    # So does a rate's name: "a notional rate of 0.7 mm/min for walls and of 0.9 mm/min for floors".
    mentions = (term(f"charring.kind.{kind}").search(sentence.text) for kind in members("charring.kind"))
    kinds = [mention[0] for mention in mentions if mention]
    kind = kinds[0] if len(kinds) == 1 and len(elements) > 1 else ""
    pending = ""
    for clause in _NEXT_CLAUSE.split(sentence.text):
        pending += f" {clause}"
        element = " ".join(elements_in(pending)) or element
        if not (rates := list(_RATE.finditer(pending))):
            continue
        source = sentence.cite(" | ".join(rate[0] for rate in rates))
        if len(rates) == 1:
            harvest.add(*charring_rates(decimal(rates[0][1]), [pending, element, kind], source))
        else:
            message = "Charring rates in a sentence are held back: it is not certain which is which."
            harvest.hold("unreadable_row", message, source, "charring_rates")
        pending = ""
