"""The characteristic values of a fastener."""

import polars as pl

from cltbase.db.warehouse import Names
from cltbase.design.fasteners.capacity import Fastening, characteristics
from cltbase.model.errors import CltbaseError
from cltbase.model.frames import frame
from cltbase.model.records import to_row
from cltbase.model.tables import FACES, FASTENERS
from cltbase.model.typed_numbers import checked_number

from ..arguments import one_of, optional_number
from ..columns import PLACE, cited, columns
from ..files import Data
from ..store import warehouse

_COLUMNS = columns(
    "product_id document_id quantity status value unit rule conditions remarks correction entered source",
    value="number",
    conditions="texts",
    remarks="texts",
)


def fastener(
    fastener: str,
    diameter: float | str,
    *,
    face: str = "wide",
    angle: float | str | None = None,
    penetration: float | str | None = None,
    f_ax: float | str | None = None,
    cover: float | str | None = None,
    count: int | str | None = None,
    products: Names = (),
    data: Data = None,
) -> pl.DataFrame:
    """Each product's characteristic embedment strength, withdrawal capacity and n_ef, with their conditions.

    `angle` is to the grain, in degrees: the force's for embedment, and the screw's own for withdrawal. `penetration`
    is the thread's length in the panel and `cover` the outer layer's thickness, in mm. `f_ax` is the screw's own
    withdrawal parameter, and `count` the number of fasteners in a row.
    """
    given = Fastening(
        fastener=one_of("fastener", fastener.lower().removesuffix("s"), FASTENERS),
        diameter=checked_number("diameter", diameter, 1, 60, "mm"),
        face=one_of("face", face, FACES),
        angle=optional_number("angle", angle, 0, 360, "degrees"),
        penetration=optional_number("penetration", penetration, 1, 2000, "mm"),
        f_ax=optional_number("f_ax", f_ax, 1, 40, "N/mm²"),
        cover=optional_number("cover", cover, 4, 200, "mm"),
        count=optional_number("count", count, 1, 1000, ""),
    )
    if given.count and not given.count.is_integer():
        raise CltbaseError(f"count must be a whole number of fasteners, not {given.count:g}.")
    current = warehouse(data)
    rows = [
        to_row(document) | vars(row) | cited(row.fact)
        for document in current.chosen(products)
        for row in characteristics(current.facts_of(document), given)
    ]
    return frame(rows, _COLUMNS | PLACE)
