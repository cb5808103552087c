"""Numbers that stand in sentences. They fill what the tables leave open, and add special cases to what these give."""

import re

from cltbase.model.conditions import with_species
from cltbase.model.registry import Property

from ...notation.conditions import Case, condition_text
from ...notation.formulas import parse_formula
from ...notation.labels import GEOMETRY, action_in, classes_in, identify, species_in, symbols_in
from ...notation.quantities import has_digit, parse_quantity, unmarked, without_references
from ...vocabulary import says, term, words
from ..harvest import Harvest
from .sentence import Sentence
from .sizes import add_quantity, read_layer_count, read_sizes, sized_subject

_AND = words("word.and")
# What leads from a property's name to its value: " is 450", " = 1,1", " ranges from 20"
_LINK = re.compile(
    rf"(?:=|:|{words('sentence.link')}) ?(?=(?:{words('sentence.before_number')} |[≤≥] ?)?\d|m(?:in|ax) ?[({{])"
)
# "For cross layers thicker than 40 mm, f_r,k = …"
_LEADING_CASE = re.compile(
    rf"{words('sentence.case_opening')} (.{{5,110}}?),? (?:{words('sentence.main_clause')}\b|[fEG]_)"
)
# "… = 0.8 MPa for floors."
_TRAILING_CASE = re.compile(rf"(?:\w+ )?({words('sentence.case_after_value')} .{{3,60}}?)(?=[,.;]( |$)| {_AND} |$)")
# "_{90}", "C24", "E0,mean": digits that are no value
_DIGITS_OF_A_NAME = re.compile(r"_\{.*?\}|[CT] ?\d\d|[EGf]\S*,\S+")
# "0,24 % per 1 % of moisture perpendicular to the plane"
_SHRINKAGE = re.compile(rf"(0[.,]\d+ ?%)((?:{words('sentence.per_percent')}|[^\d.;])*)")
# These have readers of their own.
_READ_ELSEWHERE = ("service_classes", "moisture", "k_def", "k_sys")

# The actions for which the tables give each property.
_Tabulated = set[tuple[str, str | None]]


def read_values(sentences: list[Sentence], harvest: Harvest) -> None:
    tabulated = {(fact.property, fact.action) for fact in harvest.facts.properties if not fact.condition}
    subject = None
    for sentence in sentences:
        subject = sized_subject(sentence.text, subject)
        if not has_digit(sentence.text) or says(f"{sentence.heading} {sentence.text}", "sentence.aside"):
            continue
        if not _read_shrinkage(sentence, harvest):
            _read_named_values(sentence, tabulated, harvest)
        read_layer_count(sentence, harvest)
        if subject and not sentence.footnote:
            read_sizes(sentence, subject, harvest)


def _read_named_values(sentence: Sentence, tabulated: _Tabulated, harvest: Harvest) -> None:
    text, start = unmarked(sentence.text), 0
    for link in _LINK.finditer(text):
        following = text[link.end() :] if link.start() >= start else ""
        quantity = parse_formula(following) or parse_quantity(following)
        lead = text[start : link.start()]
        spec = _subject(lead) if quantity else None
        if not quantity or not spec or (spec.topic == "physical" and _is_an_attribute(link)):
            continue
        start = len(text) - len(quantity.rest)
        stated = (action_in(part) for part in (lead, text, sentence.heading) if spec.mechanical)
        action = next(filter(None, stated), spec.action)
        given = {known for name, known in tabulated if name == spec.name}
        in_a_table = given and (action in given or None in given or not action)
        condition = _condition(text, quantity.rest)
        if not condition and (sentence.footnote or in_a_table):
            continue
        classes = classes_in(text) if spec.mechanical else []
        action = action or (given.pop() if len(given) == 1 else None)
        case = Case(action, classes[0] if len(classes) == 1 else None, condition)
        add_quantity(spec, quantity, sentence.cite(text[link.end() : start]), harvest, case)


def _is_an_attribute(link: re.Match[str]) -> bool:
    """ "A density of 450 kg/m³" is mostly what something else holds for, unless the product has it."""
    weak = term("sentence.weak_link").fullmatch(link[0].strip())
    return bool(weak) and not says(link.string[: link.start()], "sentence.has")


def _subject(lead: str) -> Property | None:
    """The property that the words before a value name."""
    symbol = next((word for word in lead.split()[-1:] if symbols_in(word)), None)
    spec = identify(symbol or lead[-150:])
    if not spec or not spec.bounds or spec.topic in GEOMETRY or spec.name in _READ_ELSEWHERE:
        return None
    other_value_between = has_digit(without_references(_DIGITS_OF_A_NAME.sub("", lead[-40:])))
    return spec if symbol or not other_value_between else None


def _condition(text: str, rest: str) -> str | None:
    leading, trailing = _LEADING_CASE.match(text), _TRAILING_CASE.match(rest)
    for case in (trailing[1] if trailing else "", f"for {leading[1]}" if leading else ""):
        spec = identify(case)
        names_property = spec is not None and spec.topic not in GEOMETRY
        if case and not (says(case, "condition.purpose") or classes_in(case) or action_in(case) or names_property):
            species = [] if has_digit(case) else species_in(case)
            return with_species(species, None) or condition_text(case)
    return None


def _read_shrinkage(sentence: Sentence, harvest: Harvest) -> bool:
    """ "… is 0.02 % in the plane and 0.24 % perpendicular to it": here the direction follows the value."""
    noun = term("label.shrinkage").search(sentence.text)
    if not noun:
        return False
    found = False
    for value, following in _SHRINKAGE.findall(sentence.text):
        direction = re.split(rf" {_AND} |,", following)[0]
        spec, quantity = identify(f"{noun[0]} {direction}"), parse_quantity(value)
        if spec and spec.name in ("shrinkage_perpendicular", "shrinkage_in_plane") and quantity:
            found = True
            if not harvest.has(spec.name):
                add_quantity(spec, quantity, sentence.cite(value), harvest)
    return found
