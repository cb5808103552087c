"""The command for a fastener's characteristic values."""

from typing import Annotated

import typer

import cltbase

from .app import Format, FormatOption, Output, Products, command, number
from .footnotes import emit_with_notes
from .output import notes


@command()
def fastener(
    fastener: Annotated[str, typer.Argument(metavar="nail|screw|dowel|bolt")],
    diameter: Annotated[str, number("Diameter of the fastener, mm.", "--diameter", "-d")],
    face: Annotated[str, typer.Option(metavar="wide|narrow", help="The face that the fastener enters.")] = "wide",
    angle: Annotated[
        str | None, number("Angle to the grain, degrees: the force's for embedment, the screw's for withdrawal.")
    ] = None,
    penetration: Annotated[str | None, number("Length of the thread in the panel, mm.")] = None,
    f_ax: Annotated[str | None, number("The screw's own withdrawal parameter, N/mm².")] = None,
    cover: Annotated[str | None, number("Thickness of the outer layer, mm.")] = None,
    count: Annotated[str | None, number("Number of fasteners in a row.")] = None,
    product: Products = None,
    format: FormatOption = Format.table,
    output: Output = None,
) -> None:
    """Give a fastener's embedment strength, withdrawal capacity and effective number, for all products."""
    rows = cltbase.fastener(
        fastener,
        diameter,
        face=face,
        angle=angle,
        penetration=penetration,
        f_ax=f_ax,
        cover=cover,
        count=count,
        products=product or (),
    )
    shown = ["quantity", "product_id", "status", "value", "unit", "rule", "source"]
    emit_with_notes(rows.sort("quantity", maintain_order=True), format, output, shown)
    notes(["Characteristic values. The assessment itself governs."], Format.json if output else format)
