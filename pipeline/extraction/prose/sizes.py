"""Sentences about the size of the panels or of their boards."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Literal

from cltbase.model.registry import PROPERTIES, Property
from cltbase.model.tables import Citation

from ...notation.conditions import ALWAYS, Case
from ...notation.formulas import PrintedFormula
from ...notation.quantities import Quantity, parse_quantity, unmarked, without_references
from ...notation.values import UnreadableValue, by_formula, declared
from ...vocabulary import members, says, term, words
from ..harvest import Harvest
from .sentence import Sentence

Subject = Literal["panels", "boards"]

# "Fablewood Timber "
_TRADE_NAME = r"(?:[A-Z]\S* ){1,3}?"
# "The maximum width of the individual boards", "Die Plattendicke", "The number of layers"
_OPENING = re.compile(
    rf"(?:[-–•] )?(?:{words('word.determiner')} )?(?:{words('size.extreme')} )?"
    rf"(?:{words('size.number_of_layers')}|(?:{words('size.noun')} {words('size.of')} )?"
    rf"(?:{words('size.single')} |{_TRADE_NAME})?(?:{words('size.panels')}|(?P<boards>{words('size.boards')}))"
    rf"(?=\b|{words('size.compound_end')}))"
)
# "They are …", "- Width: …"
_SAME_SUBJECT = re.compile(rf"{words('sentence.same_subject')}|[-–•] {words('size.noun')}:")
# "up to 1", "≥ 2"
_AMOUNT_START = re.compile(rf"(?:(?:{words('size.before_number')}|[≤≥]) )?\b\d")
# "3 to 9 crosswise glued layers"
_LAYER_COUNT = re.compile(rf"\b(\d\d? {words('quantity.to')} \d\d?) (?!mm)(?:[^\W\d]+ ){{0,3}}{words('size.layers')}")
_BOARDS = re.compile(rf"\b{words('size.boards')}\b")
_IN = re.compile(rf"^{words('word.in')} ")


def add_quantity(
    spec: Property, quantity: Quantity | PrintedFormula, source: Citation, harvest: Harvest, case: Case = ALWAYS
) -> None:
    """A sentence's number that cannot be this property's value is taken to be something else."""
    with suppress(UnreadableValue):
        value = (
            by_formula(spec, quantity)
            if isinstance(quantity, PrintedFormula)
            else declared(spec, replace(quantity, rest=""))
        )
        harvest.add_property(spec.name, value, source, case)


def sized_subject(text: str, previous: Subject | None) -> Subject | None:
    """Whose size a sentence can give, by how it opens."""
    if opening := _OPENING.match(text):
        return "boards" if opening["boards"] else "panels"
    return previous if _SAME_SUBJECT.match(text) else None


def read_layer_count(sentence: Sentence, harvest: Harvest) -> None:
    found = _LAYER_COUNT.search(sentence.text) if says(sentence.text, "size.layers") else None
    if not found or harvest.has("layer_count") or says(found[0], "size.of_a_part"):
        return
    if quantity := parse_quantity(found[1]):
        add_quantity(PROPERTIES["layer_count"], quantity, sentence.cite(found[1]), harvest)


def read_sizes(sentence: Sentence, subject: Subject, harvest: Harvest) -> None:
    """ "The boards have a thickness of 21 to 43 mm and are up to 195 mm wide." Only a range or a limit counts."""
    text, start = without_references(unmarked(sentence.text)), 0
    while (found := _AMOUNT_START.search(text, start)) and (quantity := parse_quantity(text[found.start() :])):
        lead, end = text[start : found.start()], max(len(text) - len(quantity.rest), found.end())
        if kinds := _named_after(quantity):
            start = end + len(quantity.rest.split()[0]) + 1
        else:
            start, kinds = end, _named_before(quantity, lead)
            subject = "boards" if _BOARDS.search(lead) else subject
        if quantity.shape == "one" and says(lead, "size.upper_limit"):
            quantity = replace(quantity, shape="most")
        if quantity.shape == "one" or says(lead[-60:], "size.of_a_part"):
            continue
        for kind in kinds:
            spec = PROPERTIES.get(f"board_{kind}" if subject == "boards" and kind != "layer_count" else kind)
            if spec and not harvest.has(spec.name):
                add_quantity(spec, quantity, sentence.cite(text[found.start() : end]), harvest)


def _named_after(quantity: Quantity) -> list[str]:
    """ "195 mm wide", "195 mm in width" """
    following = _IN.sub("", quantity.rest)
    return [kind for kind in members("size.kind") if term(f"size.kind.{kind}").match(following)]


def _named_before(quantity: Quantity, lead: str) -> list[str]:
    """The last size that the lead names and the quantity can be: a count has no unit, and a length has one."""
    kinds = [kind for kind in members("size.kind") if (kind == "layer_count") != bool(quantity.units)]
    mentions = [(found.start(), kind) for kind in kinds for found in term(f"size.kind.{kind}").finditer(lead)]
    return [max(mentions)[1]] if mentions else []
