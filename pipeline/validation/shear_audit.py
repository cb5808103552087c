"""Checks of a document's tabulated shear strengths against its own formula, and against each other."""

from collections import Counter
from collections.abc import Iterator

from cltbase.model.facts import finding, key_of, layup_of
from cltbase.model.limits import ShearFormula
from cltbase.model.tables import Facts, Row

from ..tables.orientations import ROUNDING

AUDIT_KINDS = ("formula_disagrees", "breaks_bound")


def audit(facts: Facts) -> list[Row]:
    """Warnings for the facts of one document."""
    rows = [row for row in facts["layups"] if row["f_v_k"] is not None]
    return [*_against_formula(rows, facts["properties"]), *_against_neighbours(rows)]


def _against_formula(rows: list[Row], properties: list[Row]) -> Iterator[Row]:
    formula = ShearFormula.of(properties)
    for row in rows:
        if formula and row["board_widths_mm"] and len(row["board_widths_mm"]) == len(row["layers_mm"]):
            expected = formula.strength(layup_of(row), row["board_widths_mm"])
            if abs(expected - row["f_v_k"]) > ROUNDING:
                message = (
                    f"The lay-up {key_of('layups', row)} declares f_v,k = {row['f_v_k']:g}, where the document's own "
                    f"formula gives {expected:.2f}. It is loaded as printed."
                )
                yield finding("warning", "formula_disagrees", message, row)


def _against_neighbours(rows: list[Row]) -> Iterator[Row]:
    """Where many rows sit exactly at one net-section strength and all but a few keep below it, that is a bound."""
    layups = [layup_of(row) for row in rows]
    shares = [layup.net_mm / layup.thickness_mm for layup in layups]
    strengths = Counter(round(row["f_v_k"] / share, 1) for row, share in zip(rows, shares, strict=True))
    if len(rows) < 8:
        return
    bound, count = strengths.most_common(1)[0]
    above = [
        (row, bound * share) for row, share in zip(rows, shares, strict=True) if row["f_v_k"] > bound * share + ROUNDING
    ]
    if count >= len(rows) / 4 and len(above) <= max(1, len(rows) // 20):
        for row, limit in above:
            message = (
                f"The lay-up {key_of('layups', row)} declares f_v,k = {row['f_v_k']:g}, above the {bound:g}·D_net/D = "
                f"{limit:.2f} that bounds the other rows. It is loaded as printed."
            )
            yield finding("warning", "breaks_bound", message, row)
