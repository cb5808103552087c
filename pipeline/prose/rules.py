"""Rules and descriptions that stand in sentences. They fill what the tables leave open."""

import re
from fractions import Fraction

from cltbase.model.registry import PROPERTIES
from cltbase.model.tables import Row

from ..collector import Harvest
from ..notation.descriptions import describe, euroclasses
from ..notation.labels import identify
from ..notation.quantities import NOT_ASSESSED, without_references
from .sentences import Sentence

# Properties that a whole sentence describes: (property, what the sentence must say)
_DESCRIBED = (
    ("species", r"wood species|made of|manufactured (of|from)|holzart|besteh"),
    ("adhesive", r"^(?!.*EN 14080, Annex).*(adhesive|klebstoff).*EN (301|15425)"),
    ("symmetry", r"(lay-?up|cross[- ]section|layers|aufbau|querschnitt).{0,70} symmetri"),
    (
        "service_classes",
        r"^(?!.*(OSB|LVL|plywood)).*(intended|vorgesehen|used|verwend).*(service class|nutzungsklasse)"
        r"|nutzungsklassen? 1",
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
    r"(?i)(strength and stiffness|festigkeits- und steifigkeits)\w*.{0,120}(strength class"
    r"|festigkeitsklasse).{0,40}EN 338"
)
_REFERRED = {
    "perpendicular": ("e_0_mean", "e_90_mean", "g_mean", "f_m_k", "f_c_90_k"),
    "in_plane": ("e_0_mean", "f_m_k", "f_t_0_k", "f_c_0_k"),
}


def read_prose(found: list[Sentence], harvest: Harvest) -> None:
    for sentence in found:
        _rules(sentence, harvest)
        if not sentence.footnote:
            _descriptions(sentence, harvest)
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
