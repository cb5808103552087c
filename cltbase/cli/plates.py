"""The plate stiffness matrix, and how the reactions of a check are printed."""

from typing import Annotated

import typer

import cltbase

from .app import Format, FormatOption, Output, command, number
from .output import emit, notes, print_table, say


@command()
def stiffness(
    layup: str,
    product: Annotated[str, typer.Option(help="Product or document id.")],
    strength_class: Annotated[str, typer.Option(help="Strength class of the boards.")] = "C24",
    k33: Annotated[str | None, number("Factor on torsion; 0.65, or the product's limit, unless given.")] = None,
    k88: Annotated[str | None, number("Factor on G·h for shear in plane, in place of the product's modulus.")] = None,
    format: FormatOption = Format.table,
    output: Output = None,
) -> None:
    """Give a lay-up's plate stiffness matrix, for a finite-element program."""
    found = cltbase.stiffness(layup, product, strength_class=strength_class, k33=k33, k88=k88)
    if format is not Format.table or output:
        emit(found, format, output)
        return
    import polars as pl

    from cltbase.design.plate import TERMS

    row = found.row(0, named=True)
    say(f"{row['product_id']} {row['layup']}, by {row['document_id']}\n")
    terms = [(name.upper(), meaning, row[name], unit) for name, meaning, unit in TERMS]
    print_table(pl.DataFrame(terms, ["term", "meaning", "value", "unit"], orient="row"))
    notes(["", "Values", *(f"  {text}" for text in row["sources"]), "", *row["assumptions"]])


def print_reactions(result: "cltbase.CheckResult") -> None:
    """With only the actions that are there, and only the ends of their ranges that differ from zero."""
    rows = result.reactions
    if rows.is_empty():
        return
    forces = [name for name in rows.columns if name.endswith("_kn_m")]
    ranges = [name for name in forces if name.replace("_kn_m", "_max_kn_m") not in forces]
    shown = [rows[name].round(2).alias(name.removesuffix("_kn_m")) for name in ranges if rows[name].abs().sum()]
    say("\nReactions in kN/m: characteristic by action, and design values")
    print_table(rows.select("support", "position_m", "direction", *shown))
