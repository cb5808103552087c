"""What a structural engineer takes on from a checked lay-up."""

import cltbase
from cltbase.design.plate import TERMS

from .widgets import view


def show_structure(result: cltbase.CheckResult) -> None:
    """The system with its loads, the envelopes, the reactions and the plate matrix. A wall has only the matrix."""
    panel = result.summary
    matrix = cltbase.stiffness(panel["layup"], panel["document_id"], strength_class=result.targets.strength_class)
    view("structure.structure", result, matrix.row(0, named=True), TERMS)
