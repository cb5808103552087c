"""Charring rates that stand among the other properties, or in a sentence."""

import re
from dataclasses import replace
from itertools import pairwise

from cltbase.model.tables import Row
from cltbase.model.units import conversion, unit_in

from ..collector import Harvest, footnotes, note
from ..notation.labels import elements_in
from ..notation.quantities import NOT_ASSESSED, decimal, is_value, parse_quantity, unmarked
from ..prose.sentences import Sentence
from .labelled_value import Entry
from .stacks import subordinate

CHARRING = re.compile(r"(?i)charring|abbrand")
# In each table, the first pattern that matches wins.
_KINDS = {
    "after_fall_off": r"fall|drop|delamin|fail|more layers|(further|subsequent|next|following|other|inner|later) layers"
    r"|mehr(ere|eren)? (als|lagen|schichten)|(weitere|folgende|innere)n? (\w*lagen|schichten)",
    "first_layer": (
        r"(?<!material of the )(cover|first|outer(most)?|exposed|single) (layer|lamella|ply)|decklage|deckschicht"
        r"|erste\w* (lage|schicht)"
    ),
    "one_dimensional": r"β ?(_\{)?[0o]|one[- ]dimensional|eindimensional",
    "notional": r"β ?(_\{)?n|notional|ideell",
}
_NUMBERED = {"β_{1}": "first_layer", "β_{2}": "after_fall_off"}
_MATERIALS = {
    "plywood": r"plywood|(?<!brett)sperrholz",
    "lvl": r"\blvl\b|laminated veneer|furnierschicht",
    "osb": r"\bosb\b",
    "solid_wood_panel": r"solid wood panel|massivholzplatte",
}
_TIGHT = re.compile(
    r"(?i)tightly butted|without gaps|no gaps|edge[- ](glued|bonded)|dicht gestoßen|ohne fugen|fugenlos"
)
_CLAD = re.compile(
    r"(?i)(?<!un)(?<!non )(?<!non-)(?<!without )(clad|gypsum|protected)|\d ?[x×] ?1\d|(?<!un)(beplankt|bekleidet)|gips"
)
_RATE = re.compile(r"(\d[.,]\d+) ?mm ?/ ?min")


def read_charring(entry: Entry, harvest: Harvest) -> bool:
    """Loads the entry if it is a charring rate."""
    parent = entry.parent if subordinate(entry.label) or CHARRING.search(entry.parent) else ""
    if NOT_ASSESSED.search(entry.value) and CHARRING.search(entry.label) and not entry.several:
        harvest.add_property("resistance_to_fire", entry.source, status="not_assessed")
        return True
    if named := re.match(r"(?i)[\w -]{0,20}(charring rate|abbrandrate):? ", entry.value):
        entry = replace(entry, label=f"{entry.label} {named[0]}", value=entry.value[named.end() :])
    quantity = parse_quantity(entry.value)
    if not quantity or not is_value(entry.value):
        return False
    unit = quantity.units[-1] if quantity.units else entry.unit or unit_in(f"{parent} {entry.table.caption}")
    if conversion(unit or "") != ("mm/min", 1):
        return False
    words = [quantity.symbol, quantity.rest, entry.label, entry.header, parent]
    scoped = re.search(r"(?i)global.*lo[ck]al", " ".join([*words, *entry.table.notes.values()]))
    if (
        quantity.shape not in (("one", "list") if scoped else ("one",))
        or len(quantity.numbers) > 2
        or _CLAD.search(f"{entry.label} {entry.header}")
    ):
        message = "A charring rate is held back: it is not one plain rate of the bare panel."
        harvest.hold("unreadable_row", message, entry.source, "charring_rates")
        return True
    remarks = note(*footnotes(entry.table, entry.label, entry.value, entry.header))
    for rate, scope in zip(quantity.numbers, (None, "local"), strict=False):
        _add(decimal(rate), [unmarked(text) for text in words], entry.source, harvest, remarks, scope)
    return True


def read_charring_prose(sentences: list[Sentence], harvest: Harvest) -> None:
    if harvest.facts["charring_rates"]:
        return
    for before, sentence in pairwise([sentences[0], *sentences] if sentences else []):
        if not CHARRING.search(f"{sentence.heading} {before.text} {sentence.text}") or _CLAD.search(sentence.text):
            continue
        named = elements_in(sentence.text)
        # An element that is named once holds for the clauses that follow, or for the whole sentence.
        element = " ".join(named) if len({*named} - {"roof"}) < 2 else ""
        clauses = re.split(r"[,;] (?=\D)| (?:and|und|or|sowie) (?=[^.]*?\d[.,]\d+ ?mm ?/ ?min)", sentence.text)
        # So does a rate's name: "a notional rate of 0.7 mm/min for walls and of 0.9 mm/min for floors".
        kinds = [found[0] for pattern in _KINDS.values() if (found := re.search(pattern, sentence.text.lower()))]
        kind = kinds[0] if len(kinds) == 1 and len({*named}) > 1 else ""
        pending = ""
        for clause in clauses:
            pending += f" {clause}"
            element = " ".join(elements_in(pending)) or element
            rates = list(_RATE.finditer(pending))
            if len(rates) == 1:
                _add(decimal(rates[0][1]), [pending, element, kind], sentence.source(rates[0][0]), harvest, None, None)
            elif rates:
                message = "Charring rates in a sentence are held back: it is not certain which is which."
                harvest.hold(
                    "unreadable_row", message, sentence.source(" | ".join(r[0] for r in rates)), "charring_rates"
                )
            pending = "" if rates else pending


def _add(rate: float, words: list[str], source: Row, harvest: Harvest, remarks: str | None, scope: str | None) -> None:
    """`words` are the texts that describe the rate, the nearest first."""
    words = [
        re.sub(r"(?i)\b(until|before|prior to|bevor|vor dem|bis zum?|solange)\b[^.;]*", "", text) for text in words
    ]
    everything = " ".join(words).lower()
    kinds = [kind for text in words for kind, pattern in _KINDS.items() if re.search(pattern, text.lower())]
    kinds += [kind for symbol, kind in _NUMBERED.items() if symbol in everything]
    scopes = [
        named for text in words if (named := set(re.findall(r"local|global", text.lower().replace("lokal", "local"))))
    ]
    by_layer = [kind for kind in kinds if kind in _NUMBERED.values()]
    elements = next((found for text in words if (found := elements_in(text))), [])
    elements = list(dict.fromkeys("floor" if element == "roof" else element for element in elements))
    for material in [name for name, pattern in _MATERIALS.items() if re.search(pattern, everything)] or ["boards"]:
        harvest.add(
            "charring_rates", source, element=elements[0] if len(elements) == 1 else "any", material=material,
            kind=(by_layer or kinds or ["unspecified"])[0], rate_mm_min=rate, note=remarks,
            scope=scope or ("local" if scopes[:1] == [{"local"}] else "global"),
            condition="boards without gaps" if _TIGHT.search(everything) else None,
        )  # fmt: skip
