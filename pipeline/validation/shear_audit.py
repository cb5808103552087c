"""Checks of a document's tabulated shear strengths against its own formula, and against each other."""

from collections import Counter
from collections.abc import Iterator

from cltbase.model.facts import finding, key_of
from cltbase.model.limits import ShearFormula
from cltbase.model.records import Facts, Finding, LayupFact, PropertyFact

from ..extraction.tables.orientations import ROUNDING

AUDIT_KINDS = ("formula_disagrees", "breaks_bound")


def audit(facts: Facts) -> list[Finding]:
    """Warnings for the facts of one document."""
    strengths = {row: row.f_v_k for row in facts.layups if row.f_v_k is not None}
    return [*_against_formula(strengths, facts.properties), *_against_neighbours(strengths)]


def _against_formula(strengths: dict[LayupFact, float], properties: list[PropertyFact]) -> Iterator[Finding]:
    formula = ShearFormula.of(properties)
    for row, f_v_k in strengths.items():
        if formula and row.board_widths_mm and len(row.board_widths_mm) == len(row.layers_mm):
            expected = formula.strength(row.layup, row.board_widths_mm)
            if abs(expected - f_v_k) > ROUNDING:
                message = (
                    f"The lay-up {key_of(row)} declares f_v,k = {row.f_v_k:g}, where the document's own "
                    f"formula gives {expected:.2f}. It is loaded as printed."
                )
                yield finding("warning", "formula_disagrees", message, row)


def _against_neighbours(strengths: dict[LayupFact, float]) -> Iterator[Finding]:
    """Where many rows sit exactly at one net-section strength and all but a few keep below it, that is a bound."""
    if len(strengths) < 8:
        return
    shares = {row: row.layup.net_mm / row.layup.thickness_mm for row in strengths}
    bound, count = Counter(round(f_v_k / shares[row], 1) for row, f_v_k in strengths.items()).most_common(1)[0]
    above = [(row, bound * share) for row, share in shares.items() if strengths[row] > bound * share + ROUNDING]
    if count >= len(strengths) / 4 and len(above) <= max(1, len(strengths) // 20):
        for row, limit in above:
            message = (
                f"The lay-up {key_of(row)} declares f_v,k = {row.f_v_k:g}, above the {bound:g}·D_net/D = "
                f"{limit:.2f} that bounds the other rows. It is loaded as printed."
            )
            yield finding("warning", "breaks_bound", message, row)
