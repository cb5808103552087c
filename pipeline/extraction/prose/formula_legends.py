"""Which thickness a property's formula goes by. Its symbol or its legend must say so."""

import re
from dataclasses import replace

from cltbase.model.registry import PROPERTIES

from ...document import Block, printed
from ...notation.formulas import PrintedFormula, parse_formula
from ...vocabulary import first_named, says
from ..harvest import Harvest

# The end of a legend's entry: "… in mm. ", "; "
_END = re.compile(r"\.(?: |$)|;| \| (?=\S{1,6} \| )")
_LONGEST_ENTRY = 120


def read_formula_legends(blocks: list[Block], harvest: Harvest) -> None:
    facts = harvest.facts.properties
    for fact in [fact for fact in facts if fact.formula]:
        formula = parse_formula(fact.text or "")
        texts = [block.text for block in blocks]
        layer = formula and _layer(formula, [fact.source.text or "", fact.note or ""], texts)
        if layer:
            facts[facts.index(fact)] = replace(fact, formula_layer=layer)
        else:
            facts.remove(fact)
            label = PROPERTIES[fact.property].label
            message = f"{label} is held back: nothing says that its formula goes by a layer's thickness in mm."
            harvest.hold_fact(replace(fact, formula_layer="any"), "unclear_formula", message)


def _layer(formula: PrintedFormula, own: list[str], others: list[str]) -> str | None:
    """What stands with the formula counts first. A symbol such as t may mean several things in one document."""
    variable = formula.variable
    symbol = re.compile(rf"(?<!\w){variable[0]}[_ ]?{re.escape(variable[1:].lstrip('_'))}(?!\w)")
    for texts in (own, others):
        plain = [printed(text) for text in texts]
        entries = [text[found.end() :][:_LONGEST_ENTRY] for text in plain for found in symbol.finditer(text)]
        legends = [legend for entry in entries if says(legend := _END.split(entry)[0], "label.thickness")]
        if meanings := {first_named(legend, "formula.thickness") for legend in legends}:
            meaning = meanings.pop()
            return meaning if not meanings and meaning in ("cross", "any") else None
    return "cross" if formula.names_a_cross_layer else None
