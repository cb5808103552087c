"""Rules and descriptions that stand in sentences. They fill what the tables leave open."""

import re
from dataclasses import replace
from fractions import Fraction

from cltbase.model.records import PropertyFact
from cltbase.model.registry import PROPERTIES
from cltbase.model.tables import Citation

from ...notation.conditions import Case
from ...notation.descriptions import describe, euroclasses
from ...notation.labels import identify
from ...notation.quantities import CONJUNCTION, NOT_ASSESSED, has_digit, without_references
from ...notation.values import UNASSESSED, Declared, by_reference
from ...vocabulary import named, numbers_in, says, words
from ..harvest import Harvest
from .sentence import Sentence

# What a reference to the boards' strength class stands for.
_REFERRED = {
    "perpendicular": ("e_0_mean", "e_90_mean", "g_mean", "f_m_k", "f_c_90_k"),
    "in_plane": ("e_0_mean", "f_m_k", "f_t_0_k", "f_c_0_k"),
}
# "12 ± 2", or the number of a service class
_FIGURES = re.compile(r"\d[\d.,]* ?± ?[\d.,]*\d|\b[123]\b")
_NEXT_ITEM = re.compile(rf",| {CONJUNCTION} | {words('word.as_well_as')} ")


def read_descriptions(sentences: list[Sentence], harvest: Harvest) -> None:
    for sentence in sentences:
        if has_digit(sentence.text):
            _read_rules(sentence, harvest)
        if not sentence.footnote:
            _read_described(sentence, harvest)
            _read_not_assessed(sentence, harvest)
    properties = harvest.facts.properties
    for sentence in sentences:
        if says(sentence.text, "statement.values_of_strength_class"):
            _refer_to_class(sentence.cite("EN 338"), harvest)
        if says(sentence.text, "statement.odd_layer_count"):
            properties[:] = map(_with_odd_counts_only, properties)
        if says(sentence.text, "statement.asymmetry_is_considered"):
            properties[:] = map(_with_asymmetry_considered, properties)


def _read_rules(sentence: Sentence, harvest: Harvest) -> None:
    """Rules that the checks need as numbers."""
    for group in ("rule.value", "rule.at_most"):
        for name in named(sentence.text, group):
            if (found := numbers_in(sentence.text, f"{group}.{name}")) and not harvest.has(name):
                value = round(float(Fraction(found[0][0].replace(",", "."))), 4)
                source = sentence.cite(f"{found[0][0]} {PROPERTIES[name].unit or ''}")
                harvest.add_property(name, Declared(value if group == "rule.value" else None, value), source)


def _read_described(sentence: Sentence, harvest: Harvest) -> None:
    text = sentence.text
    for name, euroclass in euroclasses(text):
        if not harvest.has(name):
            harvest.add_property(name, Declared(text=euroclass), sentence.cite(euroclass))
    for name in named(text, "describes"):
        if not harvest.has(name) and (value := describe(name, text)):
            shown = value.text or ", ".join(_FIGURES.findall(without_references(text)))
            harvest.add_property(name, value, sentence.cite(shown))


def _read_not_assessed(sentence: Sentence, harvest: Harvest) -> None:
    """A short sentence names the characteristics, or a very short one stands under their heading."""
    status = NOT_ASSESSED.search(sentence.text) if says(sentence.text, "status.not_assessed") else None
    if not status or len(sentence.text) >= 200:
        return
    specs = list(filter(None, map(identify, _NEXT_ITEM.split(sentence.text))))
    if not specs and len(sentence.text) < 60 and (heading := identify(sentence.heading)):
        specs = [heading]
    for spec in specs:
        if spec.topic in ("fire", "sound", "heat") and not harvest.has(spec.name):
            harvest.add_property(spec.name, UNASSESSED, sentence.cite(status[0]))


def _refer_to_class(source: Citation, harvest: Harvest) -> None:
    """Only for a document that gives no stiffness of its own."""
    if harvest.has("e_0_mean"):
        return
    known = {(fact.property, fact.action) for fact in harvest.facts.properties}
    for action, names in _REFERRED.items():
        for name in names:
            if (name, action) not in known:
                harvest.add_property(name, by_reference("EN 338"), source, Case(action))


def _with_odd_counts_only(fact: PropertyFact) -> PropertyFact:
    if fact.property != "layer_count" or not fact.value_min or not fact.value_max or fact.allowed:
        return fact
    counts = range(int(fact.value_min), min(int(fact.value_max), 99) + 1)
    return replace(fact, allowed=tuple(float(count) for count in counts if count % 2))


def _with_asymmetry_considered(fact: PropertyFact) -> PropertyFact:
    return replace(fact, text="symmetric, or with its asymmetry considered") if fact.property == "symmetry" else fact
