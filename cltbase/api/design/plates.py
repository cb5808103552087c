"""The plate stiffness matrix that finite-element programs ask for."""

import polars as pl

from cltbase.db.compare import validity
from cltbase.design.candidates import find_candidate
from cltbase.design.evaluate import finite
from cltbase.design.plate import TERMS, plate
from cltbase.design.product import Product
from cltbase.design.results import UNLISTED
from cltbase.design.targets import Targets
from cltbase.model.errors import CltbaseError
from cltbase.model.findings import awaited_text
from cltbase.model.frames import frame
from cltbase.model.registry import DEFAULT_CLASS
from cltbase.model.tables import Kind
from cltbase.model.typed_numbers import checked_number

from ..columns import columns
from ..files import Data
from ..store import warehouse

_TERMS: dict[str, Kind] = {term.name: "number" for term in TERMS}
_LISTS = columns("sources assumptions", sources="texts", assumptions="texts")


def stiffness(
    layup: str,
    product: str,
    *,
    strength_class: str = DEFAULT_CLASS,
    k33: float | str | None = None,
    k88: float | str | None = None,
    data: Data = None,
) -> pl.DataFrame:
    """One row: d11 to d33 in kNm and d44 to d88 in kN/m, from the product's own moduli, with x along the cover layers.

    A term is null where the product lacks a value. `k33` and `k88` reduce torsion and shear in plane.
    """
    current = warehouse(data)
    document = current.document(product)
    facts = current.facts_of(document)
    candidate, issue = find_candidate(facts, layup), Product(facts, Targets("floor", strength_class=strength_class))
    factors = [None if k is None else checked_number(name, k, 0.01, 1) for name, k in (("k33", k33), ("k88", k88))]
    found = plate(issue, candidate.layup, *factors)
    if waiting := issue.awaited():
        raise CltbaseError(f"The stiffness is not assessed. {awaited_text(waiting)}")
    remarks = [f"{document.document_id} {validity(document)}"] if document.expired else []
    remarks += [] if candidate.row else [UNLISTED]
    remarks += [text for used in found.used if used.row for text in issue.warnings_about(used.row)]
    row = {
        "product_id": document.product_id,
        "document_id": document.document_id,
        "layup": candidate.name,
        **{name: finite(value, 3) for name, value in zip(_TERMS, found.terms, strict=True)},
        "sources": [str(used) for used in found.used],
        "assumptions": [*(f"{text}." for text in remarks), *found.assumptions],
    }
    return frame([row], columns("product_id document_id layup") | _TERMS | _LISTS)
