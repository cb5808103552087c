"""What can be decided only once all of a document is read: repeats, summaries and footnotes that nothing took up."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from cltbase.model.facts import key_of, value_of
from cltbase.model.records import FACT_TABLES, Fact, LayupFact, PropertyFact
from cltbase.model.registry import PROPERTIES, STRESS

from ..notation.quantities import NUMBER, readings
from ..notation.values import Declared
from ..vocabulary import words
from .harvest import Harvest

# Descriptions that a document repeats more loosely further on.
_FIRST_MENTION_COUNTS = ("board_grade", "species", "adhesive")
# "20 (wet)"
_AT_A_HUMIDITY = re.compile(rf"\d \({words('description.humidity')}\)")
# "0,8 MPa"
_STRESS = re.compile(rf"({NUMBER}) ?(?:MPa|N/mm²)")


def settle(harvest: Harvest) -> None:
    for table in FACT_TABLES:
        _settle_repeats(harvest.facts.table(table), harvest)
    _summarise(harvest)
    _warn_of_unread_footnotes(harvest)


def _settle_repeats(facts: list[Fact], harvest: Harvest) -> None:
    """A fact that is printed twice loads once. If the two disagree, neither loads."""
    mentions: dict[str, list[Fact]] = defaultdict(list)
    for fact in facts:
        mentions[key_of(fact)].append(fact)
    facts.clear()
    for same_key in mentions.values():
        first, *others = _reconciled(same_key)
        if all(value_of(other) == value_of(first) for other in others):
            repeated = (position for fact in same_key for position in fact.source.values or ())
            facts.append(replace(first, source=first.source.also(repeated)))
            continue
        for fact in (first, *others):
            harvest.hold_fact(fact, "conflict", f"{_name(first)} is given more than once, with different values.")


def _name(fact: Fact) -> str:
    return PROPERTIES[fact.property].label if isinstance(fact, PropertyFact) else f"“{key_of(fact)}” in {fact.TABLE}"


def _reconciled(mentions: list[Fact]) -> Sequence[Fact]:
    """One fact for all the mentions of a key, where they may differ without contradicting each other."""
    if properties := [fact for fact in mentions if isinstance(fact, PropertyFact)]:
        return _reconciled_property(properties)
    layups = [fact for fact in mentions if isinstance(fact, LayupFact)]
    if len({fact.layers_mm for fact in layups}) == 1:
        return [min(layups, key=lambda fact: fact.f_v_k or 0)]
    return mentions


def _reconciled_property(mentions: list[PropertyFact]) -> list[PropertyFact]:
    facts = [fact for fact in mentions if fact.status != "by_reference"] or mentions[:1]
    lows = [fact.value_min for fact in facts if fact.value_min is not None]
    highs = [fact.value_max for fact in facts if fact.value_max is not None]
    texts = [fact.source.text or "" for fact in facts]
    first = facts[0]
    # Of limits that a document gives case by case, the loosest stands for them all.
    if first.property == "gap_width" and len(highs) == len(facts):
        return [facts[highs.index(max(highs))]]
    if first.property == "width_to_thickness" and len(lows) == len(facts):
        return [facts[lows.index(min(lows))]]
    if first.property == "mu" and len(facts) == 2 and lows and highs and all(map(_AT_A_HUMIDITY.search, texts)):
        source = replace(first.source, text=" | ".join(texts))
        return [replace(first, value_min=min(lows), value_max=max(highs), source=source)]
    return [first] if first.property in _FIRST_MENTION_COUNTS else facts


def _summarise(harvest: Harvest) -> None:
    """A characteristic that has a table of its own is declared by that table."""
    examples = harvest.facts.sound_examples
    summaries: tuple[tuple[str, str, Sequence[Fact]], ...] = (
        ("resistance_to_fire", "charring rates", harvest.facts.charring_rates),
        ("airborne_sound", "examples of build-ups", [fact for fact in examples if fact.r_w is not None]),
        ("impact_sound", "examples of build-ups", [fact for fact in examples if fact.l_n_w is not None]),
    )
    for name, text, facts in summaries:
        if facts and not harvest.has(name):
            harvest.add_property(name, Declared(text=text), facts[0].source)


def _warn_of_unread_footnotes(harvest: Harvest) -> None:
    """A lower value in a footnote must not go unseen because its wording was not understood."""
    facts = harvest.facts.properties
    for fact in facts:
        if fact.unit != STRESS or not fact.note or fact.condition:
            continue
        loaded = {other.value_min for other in facts if other.property == fact.property}
        mentioned = {max(readings(number), default=0) for number in _STRESS.findall(fact.note)}
        if any(value < (fact.value_min or 0) for value in mentioned - loaded):
            message = f"A footnote to {key_of(fact)} gives a lower value, which is not loaded. Read the note."
            harvest.warn("unread_footnote", message, fact.source)
