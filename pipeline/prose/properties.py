"""Numbers that stand in sentences. They fill what the tables leave open, and add special cases to what these give."""

import re
from dataclasses import replace

from cltbase.model.registry import PROPERTIES, Property

from ..collector import Harvest
from ..notation.labels import GEOMETRY, action_in, classes_in, identify, symbols_in
from ..notation.qualifiers import condition_text
from ..notation.quantities import Quantity, parse_quantity, unmarked, without_references
from ..tables.properties import quantity_values
from .sentences import Sentence

# What leads from a property's name to its value.
_LINK = re.compile(
    r"(?:=|:|(?<=capacity)|(?<=conductivity)|\b(?:is|are|of|as|be|to|beträgt|betragen|ist|von|mit|ranges?"
    r"|lies|liegt)\b) ?"
    r"(?=(?:from |between |von |zwischen |at (?:least|most) |up to |[≤≥] ?)?\d)"
)
# Sentences about something other than the product's own values.
_ASIDE = re.compile(
    r"(?i)screw|nail|dowel|bolt|fastener|embed|withdraw|penetrat|schraube|nägel|dübel|verbindungsmittel|reduc|increas"
    r"|abgemindert|erhöh|simplif|global|gypsum|gips|insulation board|wood-based|plywood|\bLVL|\bOSB|i\.e\.|normally"
    r"|at least \d+ ?kg|e\.g\.|example|beispiel|tolera|here:|values apply"
)
# "For cross layers thicker than 40 mm, f_r,k = …" and "… = 0.8 MPa for floors."
_LEADING_CASE = re.compile(
    r"(?:For|If|Where|When|Für|Bei) (.{5,110}?),? (?:(?:as|the|an?|darf|kann|beträgt|gilt|ist)\b|[fEG]_)"
)
_TRAILING_CASE = re.compile(r"(?:\w+ )?((?:if|when|for|bei|für) .{3,60}?)(?=[,.;]( |$)| and | und |$)")
_PURPOSE = re.compile(
    r"(?i)calculat|design|verif|purpose|change of|berechn|bemess|nachweis|the (product|panels?|slabs?)$"
)

_PANELS = r"elements?|panels?|slabs?|products?|elemente?|platten?"
_BOARDS = r"boards?|lamellas?|lamellae|laminations?|layers|bretter|brett|lamellen|lagen"
# How a sentence about the panels' or the boards' own size opens.
_SIZED = re.compile(
    r"(?i)(?:[-–•] )?(?:the |die |each |all )?(?:(?:max|min)im\w+ |total |overall )?"
    r"(?:(?P<count>number of layers|anzahl der lagen)|(?:(?:thickness|width|length|dimension|dicke|breite"
    r"|länge)(?:es|s)? "
    rf"(?:of (?:the |an? )?|der ))?(?:individual |single |finished |einzelnen "
    rf"|(?:(?-i:[A-Z])\S* ){{1,3}}?)?(?:(?P<panel>{_PANELS})|{_BOARDS})"
    r"(?=\b|dicke|breite|länge))"
)
_SAME_SUBJECT = re.compile(r"They |Their |Sie |Ihre |[-–•] (?i:thickness|width|length|dicke|breite|länge):")
_SIZES = {
    "thickness": r"thick(?:ness(?:es)?)?\b|dicken?\b|\bdick\b",
    "width": r"widths?\b|\bwide\b|breiten?\b|\bbreit\b",
    "length": r"lengths?\b|\blong\b|längen?\b|\blang\b",
    "layer_count": r"layers\b|plies\b|lagen\b|schichten\b",
}
_AMOUNT_START = re.compile(
    r"(?:(?:from|between|von|zwischen|at (?:least|most)|up to|bis(?: zu)?|höchstens|mindestens|[≤≥]) )?\b\d"
)
_PART = re.compile(r"(?i)cross(?![- ]lam)|quer|gap|fuge|cover|deck|consecutive|adjacent|parallel|same direction")


def read_prose_values(sentences: list[Sentence], harvest: Harvest) -> None:
    tabulated = {(row["property"], row["action"]) for row in harvest.facts["properties"] if not row["condition"]}
    about = None
    for sentence in sentences:
        about = _SIZED.match(sentence.text) or (about if _SAME_SUBJECT.match(sentence.text) else None)
        if re.search(r"\d", sentence.text) and not _ASIDE.search(f"{sentence.heading} {sentence.text}"):
            if not _shrinkage(sentence, harvest):
                _named_values(sentence, tabulated, harvest)
            _layer_count(sentence, harvest)
            if about and not sentence.footnote:
                _sizes(sentence, not (about["panel"] or about["count"]), harvest)


def _add(
    spec: Property, quantity: Quantity, printed: str, sentence: Sentence, harvest: Harvest, **about: object
) -> None:
    source = sentence.source(printed)
    values = quantity_values(spec, replace(quantity, rest=""), None, source, harvest)
    if not isinstance(values, str):
        harvest.add_property(spec.name, source, **about, **values)


def _named_values(sentence: Sentence, tabulated: set[tuple[str, str | None]], harvest: Harvest) -> None:
    text, start = unmarked(sentence.text), 0
    for link in _LINK.finditer(text):
        quantity = parse_quantity(text[link.end() :]) if link.start() >= start else None
        lead = text[start : link.start()]
        spec = _subject(lead) if quantity else None
        # "A density of 450 kg/m³" is mostly what something else holds for.
        owned = link[0].strip() != "of" or re.search(r"\b(has|have)\b", text[: link.start()])
        if not quantity or not spec or (spec.topic == "physical" and not owned):
            continue
        start = len(text) - len(quantity.rest)
        stated = (action_in(part) for part in (lead, text, sentence.heading) if spec.mechanical)
        action = next(filter(None, stated), spec.action)
        given = {known for name, known in tabulated if name == spec.name}
        condition = _condition(text, quantity.rest)
        if not condition and (sentence.footnote or (given and (action in given or None in given or not action))):
            continue
        classes = classes_in(text) if spec.mechanical else []
        _add(
            spec, quantity, text[link.end() : start], sentence, harvest, condition=condition,
            action=action or (given.pop() if len(given) == 1 else None),
            strength_class=classes[0] if len(classes) == 1 else None,
        )  # fmt: skip


def _subject(lead: str) -> Property | None:
    """The property that the words before a value name."""
    symbol = next((word for word in lead.split()[-1:] if symbols_in(word)), None)
    spec = identify(symbol or lead[-150:])
    if (
        not spec
        or not spec.bounds
        or spec.topic in GEOMETRY
        or spec.name in ("service_classes", "moisture", "k_def", "k_sys")
    ):
        return None
    between = without_references(re.sub(r"_\{.*?\}|[CT] ?\d\d|[EGf]\S*,\S+", "", lead[-40:]))
    return spec if symbol or not re.search(r"\d", between) else None


def _condition(text: str, rest: str) -> str | None:
    leading, trailing = _LEADING_CASE.match(text), _TRAILING_CASE.match(rest)
    for case in (trailing[1] if trailing else "", f"for {leading[1]}" if leading else ""):
        spec = identify(case)
        names_property = spec is not None and spec.topic not in GEOMETRY
        if case and not (_PURPOSE.search(case) or classes_in(case) or action_in(case) or names_property):
            return condition_text(case)
    return None


def _shrinkage(sentence: Sentence, harvest: Harvest) -> bool:
    """ "… is 0.02 % in the plane and 0.24 % perpendicular to it": here the direction follows the value."""
    if not re.search(r"(?i)shrink|swell|schwind|quell", sentence.text):
        return False
    found = False
    for value, direction in re.findall(r"(0[.,]\d+ ?%)((?:per 1 ?%|[^\d.;])*)", sentence.text):
        spec, quantity = identify(f"shrinkage {re.split(r' and | und |,', direction)[0]}"), parse_quantity(value)
        if spec and spec.name.startswith("shrinkage") and quantity:
            found = True
            if not harvest.has(spec.name):
                _add(spec, quantity, value, sentence, harvest)
    return found


def _layer_count(sentence: Sentence, harvest: Harvest) -> None:
    found = re.search(
        r"\b(\d\d? (?:up to|to|bis(?: zu)?) \d\d?) (?!mm)(?:[^\W\d]+ ){0,3}(?:layers|plies|Lagen|Schichten)",
        sentence.text,
    )
    if found and not (harvest.has("layer_count") or _PART.search(found[0])) and (quantity := parse_quantity(found[1])):
        _add(PROPERTIES["layer_count"], quantity, found[1], sentence, harvest)


def _sizes(sentence: Sentence, of_boards: bool, harvest: Harvest) -> None:
    """ "The boards have a thickness of 21 to 43 mm and are up to 195 mm wide." Only a range or a limit counts."""
    text, start = without_references(unmarked(sentence.text)), 0
    while (found := _AMOUNT_START.search(text, start)) and (quantity := parse_quantity(text[found.start() :])):
        lead, end = text[start : found.start()], max(len(text) - len(quantity.rest), found.end())
        after = [name for name, word in _SIZES.items() if re.match(rf"(?:in )?(?:{word})", quantity.rest, re.I)]
        before = sorted((m.start(), name) for name, word in _SIZES.items() for m in re.finditer(word, lead, re.I))
        names = after or [name for _, name in before if (name == "layer_count") != bool(quantity.units)][-1:]
        of_boards = of_boards or bool(re.search(rf"(?i)\b({_BOARDS})\b", lead) and not after)
        start = end + (len(quantity.rest.split()[0]) + 1 if after else 0)
        if quantity.shape == "one" and re.search(r"(?i)maxim|not exceed", lead):
            quantity = replace(quantity, shape="most")
        for name in names if quantity.shape != "one" and not _PART.search(lead[-60:]) else ():
            spec = PROPERTIES.get(f"board_{name}" if of_boards and name != "layer_count" else name)
            if spec and not harvest.has(spec.name):
                _add(spec, quantity, text[found.start() : end], sentence, harvest)
