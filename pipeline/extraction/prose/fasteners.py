"""Fasteners in sentences: their least distances and diameters, and the faces in which they may carry no load."""

import re
from collections.abc import Iterator
from itertools import takewhile

from cltbase.model.records import FastenerLimit
from cltbase.model.tables import FASTENERS

from ...notation.fasteners import Formula, face_in, fasteners_in
from ...notation.quantities import DECIMAL, decimal
from ...vocabulary import named, says, term, words
from ..harvest import Harvest
from .sentence import Sentence

# "5·d from the loaded edge"
_DISTANCE = re.compile(rf"(?P<printed>(?P<factor>{DECIMAL}) ?·? ?d)\b(?P<to>\D*)")
# "- 5·d …"
_LISTED_DISTANCE = re.compile(rf"[-–•] ?{DECIMAL} ?·? ?d\b")
# "at least 6 mm"
_LEAST_MM = re.compile(rf"(?:≥|{words('fastener.at_least')}) ?({DECIMAL}) ?mm")
_END_OF = {"a4t": "a3t", "a4c": "a3c"}
_AS_EDGE = "Read from the distance to an edge, which holds at any angle to the grain"
_NEXT_LIMIT = re.compile(rf", | {words('fastener.next_limit')} ")


def read_least_distances(sentences: list[Sentence], harvest: Harvest) -> None:
    """ "Minimum spacing and distances for dowels are 5·d from the loaded edge and …", perhaps as a list."""
    for index, lead in enumerate(sentences):
        if not says(lead.text, "spacing.sentence"):
            continue
        following = [] if lead.text.endswith(".") else sentences[index + 1 : index + 7]
        face = face_in(lead.text, lead.heading) or "wide"
        items = [lead, *takewhile(lambda item: _LISTED_DISTANCE.match(item.text), following)]
        # The sentence after the distances may say so too.
        any_angle = any(says(near.text, "spacing.at_any_angle") for near in sentences[index : index + len(items) + 1])
        for item in items:
            for found in _DISTANCE.finditer(item.text):
                formula, source = Formula(decimal(found["factor"])), item.cite(found["printed"])
                distances = named(found["to"], "spacing.distance")
                ends = [_END_OF[edge] for edge in distances if any_angle and edge in _END_OF]
                for fastener in fasteners_in(lead.text):
                    harvest.add(*(formula.spacing(face, fastener, name, source) for name in distances))
                    harvest.add(*(formula.spacing(face, fastener, name, source, _AS_EDGE) for name in ends))


def read_fastener_rules(sentences: list[Sentence], harvest: Harvest) -> None:
    """A table's limit outranks a sentence's."""
    known = {(limit.face, limit.fastener, limit.quantity) for limit in harvest.facts.fastener_limits}
    for sentence in sentences:
        fasteners = fasteners_in(sentence.text)
        if not fasteners or says(sentence.text, "fastener.other_case"):
            continue
        for limit in (*_bars(sentence, fasteners), *_least_diameters(sentence, fasteners)):
            if (key := (limit.face, limit.fastener, limit.quantity)) not in known:
                known.add(key)
                harvest.add(limit)


def _bars(sentence: Sentence, fasteners: list[str]) -> Iterator[FastenerLimit]:
    if face_in(sentence.text) != "narrow":
        return
    if bar := term("fastener.barred").search(sentence.text):
        barred, source = fasteners, sentence.cite(bar[0])
    elif says(sentence.text, "fastener.only_these"):
        barred, source = [name for name in FASTENERS if name not in fasteners], sentence.cite(f"only {fasteners[0]}s")
    else:
        return
    for fastener in barred:
        yield FastenerLimit(face="narrow", fastener=fastener, quantity="not_permitted", source=source)


def _least_diameters(sentence: Sentence, fasteners: list[str]) -> Iterator[FastenerLimit]:
    if not says(sentence.text, "fastener.limit.diameter"):
        return
    for clause in _NEXT_LIMIT.split(sentence.text):
        if least := _LEAST_MM.search(clause):
            face, minimum, source = face_in(clause) or "any", decimal(least[1]), sentence.cite(least[0])
            for fastener in fasteners:
                yield FastenerLimit(
                    face=face, fastener=fastener, quantity="diameter", minimum=minimum, unit="mm", source=source
                )
