"""What a table's own values show, where a converter has lost a heading or a caption."""

from dataclasses import replace
from itertools import takewhile

from cltbase.model.facts import key_of
from cltbase.model.records import PropertyFact
from cltbase.model.registry import PROPERTIES

from ...notation.notes import note
from ..harvest import Harvest


def with_lost_action(facts: list[PropertyFact]) -> list[PropertyFact]:
    """What stands with the rolling shear, above a section for actions in plane, is for actions out of plane."""
    opening = list(takewhile(lambda fact: fact.action != "in_plane", facts))
    in_plane = {fact.property for fact in facts if fact.action == "in_plane"}
    unplaced = [fact for fact in opening if not fact.action and PROPERTIES[fact.property].mechanical]
    if any(fact.property == "f_r_k" for fact in opening) and any(fact.property in in_plane for fact in unplaced):
        return [replace(fact, action="perpendicular") if fact in unplaced else fact for fact in facts]
    return facts


def with_lost_class(facts: list[PropertyFact], parts: list[int], harvest: Harvest) -> list[PropertyFact]:
    """A "continuation" that gives the same properties again is a new table, for a class that nothing names.

    `parts` counts the page breaks before each fact.
    """
    done: list[PropertyFact] = []
    for part in sorted(set(parts)):
        own = [fact for fact, number in zip(facts, parts, strict=True) if number == part]
        earlier = set(map(key_of, done))
        strengths = {fact.value_min for fact in own if fact.property == "f_m_k" and fact.strength_class}
        if sum(key_of(fact) in earlier for fact in own) >= 4 and len(strengths) == 1 and (f_m_k := strengths.pop()):
            name = f"C{f_m_k:g}"
            own = [_of_class(name, fact) for fact in own]
            message = (
                f"A table has lost its caption. Its class is inferred as {name}, "
                "which EN 338 names by bending strength."
            )
            harvest.warn("inferred_class", message, own[0].source)
        done += own
    return done


def _of_class(name: str, fact: PropertyFact) -> PropertyFact:
    remark = note("Strength class inferred from the bending strength", fact.note)
    return replace(fact, strength_class=name, note=remark, source=replace(fact.source, table="untitled table"))
