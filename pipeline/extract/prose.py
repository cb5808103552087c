"""Values and rules that stand in sentences. They fill what the tables leave open, and never overrule a table."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from cltbase.model.registry import PROPERTIES, Property
from cltbase.model.tables import Row
from cltbase.pipeline.document import BULLET, FOOTNOTE, Block, Paragraph, Place, filled
from cltbase.pipeline.extract.descriptions import describe, euroclasses
from cltbase.pipeline.extract.harvest import Harvest
from cltbase.pipeline.extract.properties import condition_text, quantity_values
from cltbase.pipeline.extract.values import NOT_ASSESSED, parse_quantity, unmarked, without_references
from cltbase.pipeline.extract.wording import GEOMETRY, action_in, classes_in, identify, symbols_in
from cltbase.pipeline.read.structure import HEADING

_SENTENCE_END = re.compile(r"(?<!acc\.)(?<!e\.g\.)(?<!Tab\.)(?<!max\.)(?<!min\.)(?<!bzw\.)(?<=[.!?])\s+(?=[A-ZÄÖÜ])")
# What leads from a property's name to its value.
_LINK = re.compile(
    r"(?:=|:|\b(?:is|are|of|as|be|to|beträgt|betragen|ist|von|mit|ranges?|lies|liegt)\b) ?"
    r"(?=(?:from |between |von |zwischen |at (?:least|most) |up to |[≤≥] ?)?\d)"
)
# Sentences about something other than the product's own values.
_ASIDE = re.compile(
    r"(?i)screw|nail|dowel|bolt|fastener|embed|withdraw|penetrat|schraube|nägel|dübel|verbindungsmittel|reduc|increas"
    r"|abgemindert|erhöh|simplif|global|gypsum|gips|insulation board|wood-based|plywood|\bLVL|\bOSB|i\.e\.|normally"
    r"|at least \d+ ?kg|e\.g\.|example|beispiel|tolera|here:|values apply"
)
_PANEL = r"(?:\w+ )?(?:cross[- ]laminated timber |CLT |solid wood )?(?:elements?|panels?|slabs?|products?)"
_DIMENSION = re.compile(
    rf"(?i)(?:the |die )?(?:total |overall )?(?:(?:thickness|width|length|number of layers)(?: of (?:the |a |an )?"
    rf"(?:{_PANEL}|boards?|lamellas?|lamellae|layers?))|(?:element|panel|board|lamella) (?:thickness|width|length)"
    r"|number of layers|(?:element|platten|brett|lamellen)(?:dicke|breite|länge)|anzahl der lagen) (?:is |ranges |varies )?"
)
# Properties that a whole sentence describes: (property, what the sentence must say)
_DESCRIBED = (
    ("species", r"wood species|made of|manufactured (of|from)|holzart|besteh"),
    ("adhesive", r"^(?!.*EN 14080, Annex).*(adhesive|klebstoff).*EN (301|15425)"),
    ("symmetry", r"(lay-?up|cross[- ]section|layers|aufbau|querschnitt).{0,70} symmetri"),
    (
        "service_classes",
        r"^(?!.*(OSB|LVL|plywood)).*(intended|vorgesehen|used|verwend).*(service class|nutzungsklasse)|nutzungsklassen? 1",
    ),
    ("moisture", r"moisture content|holzfeuchte"),
    ("air_permeability", r"air permeability|air ?tight|luftdurchlässig|luftdicht"),
    ("board_grade", r"(boards|timber|lamell|bretter).*(strength class|class C|festigkeitsklasse)(?!.*may be used)"),
)
_N = r"(\d+(?:[.,]\d+)?)"
# Rules that the checks need as numbers: (property, pattern, is it an upper limit?)
_RULES = (
    (
        "parallel_thickness",
        rf"(?:same direction|gleiche\w* richtung|faserparallel).{{0,70}}?(?:exceed|≤|höchstens) {_N} mm",
        True,
    ),
    ("cross_layer_thickness", rf"multiple layers? in cross direction,? t_\{{q\}} ≤ {_N} mm", True),
    (
        "cladding_time_limit",
        rf"(?:up (?:to|of)|bis(?: zu)?) {_N} min\w* (?:for|für) (?:clad|beplankt|bekleidet)",
        False,
    ),
    ("integrity_margin", rf"glue line and .{{0,20}}300 ?°C isotherme? is (?:greater than|at least) {_N} mm", False),
    ("asymmetry_limit", r"neutral (?:line|axis).{0,120}?(1/\d\d?) of the (?:element )?thickness", True),
    ("k_sys_per_board", r"min\W+1 ?\+ ?(0[.,]\d+) ?·? ?n\b", False),
    ("k_sys", r"min\W+1 ?\+ ?0[.,]\d+ ?·? ?n\W+(1[.,]\d+)", True),
)
_BY_STRENGTH_CLASS = re.compile(
    r"(?i)(strength and stiffness|festigkeits- und steifigkeits)\w*.{0,120}(strength class|festigkeitsklasse).{0,40}EN 338"
)
_REFERRED = {
    "perpendicular": ("e_0_mean", "e_90_mean", "g_mean", "f_m_k", "f_c_90_k"),
    "in_plane": ("e_0_mean", "f_m_k", "f_t_0_k", "f_c_0_k"),
}


@dataclass(frozen=True)
class Sentence:
    """`heading` is the nearest one above. A list's items are part of the sentence that introduces them."""

    text: str
    place: Place
    heading: str
    table: str | None = None
    footnote: bool = False

    def source(self, fragment: str) -> Row:
        return self.place.source(fragment, self.table)


def sentences(blocks: list[Block]) -> Iterator[Sentence]:
    heading = ""
    for block in blocks:
        if isinstance(block, Paragraph):
            if HEADING.fullmatch(block.text) or re.fullmatch(r"[A-ZÄÖÜ][^.:=]{3,60}", block.text):
                heading = block.text
            if not block.furniture:
                yield from _split(" ".join(block.text.split()), block.place, heading)
        else:
            for cells in map(filled, block.rows):
                for cell in cells if len(cells) < 3 else cells[:1]:
                    if len(cell.text) > 90:
                        yield from _split(cell.text, cell.place, heading, block.name)


def _split(text: str, place: Place, heading: str, table: str | None = None) -> Iterator[Sentence]:
    for sentence in _SENTENCE_END.split(text):
        yield Sentence(sentence, place, heading, table, bool(FOOTNOTE.match(text)))


def read_prose(found: list[Sentence], harvest: Harvest) -> None:
    tabulated = {(row["property"], row["action"]) for row in harvest.facts["properties"] if not row["condition"]}
    for sentence in found:
        _rules(sentence, harvest)
        if not sentence.footnote:
            _descriptions(sentence, harvest)
            if not _ASIDE.search(f"{sentence.heading} {sentence.text}"):
                _values(sentence, tabulated, harvest)
    for sentence in found:
        if match := _BY_STRENGTH_CLASS.search(sentence.text):
            _refer_to_class(sentence.source(match[0][-6:]), harvest)
        if re.search(r"(?i)odd number of.{0,12} layers|ungerade\w* (an)?zahl", sentence.text):
            _only_odd_counts(harvest)
        if re.search(r"(?i)(a|un)symmetric\w* cross.{0,60}(considered|taken into account)", sentence.text):
            for row in harvest.facts["properties"]:
                if row["property"] == "symmetry":
                    row["text"] = "symmetric, or with its asymmetry considered"


def _rules(sentence: Sentence, harvest: Harvest) -> None:
    for name, pattern, upper in _RULES:
        if (match := re.search(pattern, sentence.text, re.I)) and not harvest.has(name):
            value = round(float(Fraction(match[1].replace(",", "."))), 4)
            source = sentence.source(f"{match[1]} {PROPERTIES[name].unit or ''}")
            harvest.add_property(name, source, value_min=None if upper else value, value_max=value)


def _descriptions(sentence: Sentence, harvest: Harvest) -> None:
    text = sentence.text
    for name, value in euroclasses(text):
        if not harvest.has(name):
            harvest.add_property(name, sentence.source(value), text=value)
    for name, pattern in _DESCRIBED:
        if not harvest.has(name) and re.search(pattern, text, re.I) and (values := describe(name, text)):
            shown = values.get("text") or ", ".join(
                re.findall(r"\d[\d.,]* ?± ?[\d.,]*\d|\b[123]\b", without_references(text))
            )
            harvest.add_property(name, sentence.source(shown), **values)
    if (status := NOT_ASSESSED.search(text)) and len(text) < 200:
        named = [spec for part in re.split(r",| and | und | or | sowie ", text) if (spec := identify(part))]
        for spec in named or filter(None, [identify(sentence.heading) if len(text) < 60 else None]):
            if spec.topic in ("fire", "sound", "heat") and not harvest.has(spec.name):
                harvest.add_property(spec.name, sentence.source(status[0]), status="not_assessed")


def _values(sentence: Sentence, tabulated: set[tuple[str, str | None]], harvest: Harvest) -> None:
    text, start = unmarked(sentence.text), 0
    special = re.match(
        r"(?:For|If|Where|When|Für|Bei) (?!the (?:calculation|design)|design|die Be)(.{8,110}?),? (?:as|the|an?|darf|kann|beträgt|gilt)\b",
        text,
    )
    for link in _LINK.finditer(text):
        quantity = parse_quantity(text[link.end() :]) if link.start() >= start else None
        lead = text[start : link.start()]
        spec = _subject(lead) if quantity else None
        if not quantity or not spec or not spec.bounds or (link[0].strip() == "of" and spec.topic == "physical"):
            continue
        end = len(text) - len(quantity.rest)
        start = end
        action = (
            (action_in(lead) or action_in(text) or action_in(sentence.heading) or spec.action)
            if spec.mechanical
            else None
        )
        given = {known for name, known in tabulated if name == spec.name}
        condition = (
            condition_text(f"for {special[1]}")
            if special and not classes_in(special[1]) and not action_in(special[1])
            else None
        )
        if given and (action in given or None in given or not action) and not condition:
            continue
        trailing = re.match(
            r"(?:if|when|for|bei|für) (?!the |design|calcul|die ).{3,60}?(?=[,.;]( |$)| and |$)", quantity.rest
        )
        condition = condition or (condition_text(trailing[0]) if trailing and not classes_in(trailing[0]) else None)
        source = sentence.source(text[link.end() : end])
        values = quantity_values(spec, type(quantity)(**(vars(quantity) | {"rest": ""})), None, source, harvest)
        if not isinstance(values, str):
            classes = classes_in(text) if spec.mechanical else []
            one_class = classes[0] if len(classes) == 1 else None
            harvest.add_property(
                spec.name, source, action=action, condition=condition, strength_class=one_class, **values
            )


def _subject(lead: str) -> Property | None:
    """The property that the words before a value name."""
    last = lead.split()[-1:] or [""]
    spec = identify(last[0]) if symbols_in(last[0]) else identify(lead[-150:])
    if spec and spec.topic in GEOMETRY:
        return (
            spec
            if _DIMENSION.fullmatch(BULLET.sub("", lead).lstrip(" ,;").removeprefix("and ").rstrip() + " ")
            else None
        )
    if not spec or spec.name in ("service_classes", "moisture", "k_def", "k_sys"):
        return None
    return (
        None
        if re.search(r"\d", without_references(re.sub(r"_\{.*?\}|[CT] ?\d\d|[EGf]\S*,\S+", "", lead[-40:])))
        else spec
    )


def _refer_to_class(source: Row, harvest: Harvest) -> None:
    """Only for a document that gives no stiffness of its own."""
    if harvest.has("e_0_mean"):
        return
    known = {(row["property"], row["action"]) for row in harvest.facts["properties"]}
    for action, names in _REFERRED.items():
        for name in names:
            if (name, action) not in known:
                harvest.add_property(name, source, action=action, status="by_reference", text="EN 338")


def _only_odd_counts(harvest: Harvest) -> None:
    for row in harvest.facts["properties"]:
        if row["property"] == "layer_count" and row["value_min"] and row["value_max"] and not row["allowed"]:
            row["allowed"] = [
                float(n) for n in range(int(row["value_min"]), min(int(row["value_max"]), 99) + 1) if n % 2
            ]
