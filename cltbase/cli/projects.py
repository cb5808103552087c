"""Commands for a whole building."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import cltbase

from .app import Format, FormatOption, Output, command
from .output import emit, notes, remark, say

if TYPE_CHECKING:
    import polars as pl


def print_by_product(
    project: "cltbase.Project", products: list[str], origin: str | None, format: Format, output: Path | None
) -> None:
    """For `select --by-product`."""
    from ..api.design.supply import once_each

    result = cltbase.by_product(project, products=products, origin=origin)
    emit(
        result.products,
        format,
        output,
        ["product_id", "status", "volume_m3", "mass_t", "cost", "currency", "carbon_t", "reason"],
    )
    if format is not Format.table or output or result.products.is_empty():
        return
    able = result.products.filter(status="pass")
    if able.height:
        say()
        panels = result.layups.join(able.select("product_id"), on="product_id", maintain_order="left")
        emit(panels, format, shown=["product_id", "element", "layup", "thickness_mm", "volume_m3", "utilisation"])
    for row in able.to_dicts():
        sources = {"price": row["price_source"], "carbon": row["carbon_source"]}
        own = result.layups.filter(product_id=row["product_id"])
        _print_terms(f"Conditions of {row['product_id']}", once_each(dict(own.select("element", "conditions").rows())))
        notes(f"{row['product_id']}, source of the {name}: {source}" for name, source in sources.items() if source)
    if unmeasured := [element.name for element in project.elements if element.area is None]:
        notes([f"For the totals, give an area in m² to: {', '.join(unmeasured)}."])
    if unknown := sorted(set(project.figures) - set(cltbase.products()["product_id"])):
        notes([f"The figures for {', '.join(unknown)} are not used: `cltbase products` lists no such product id."])
    notes(["Preliminary design. `cltbase select --targets FILE --product ID` gives a maker's remarks."])


@command()
def projects(format: FormatOption = Format.table, output: Output = None) -> None:
    """List the saved projects, and whether each element passes under its product's latest issue."""
    rows = cltbase.projects()
    shown = ["project", "element", "product_id", "layup", "status", "utilisation", "passed_under", "reason"]
    emit(rows, format, output, shown, "No project is saved. Make one on the dashboard's Project page.")
    if rows.height and format is Format.table and not output:
        files = rows.select("project", "file").unique(maintain_order=True).rows()
        notes(["", *(f"{name}: --targets {file}" for name, file in files)])


@command()
def specification(
    file: Annotated[Path, typer.Option("--targets", help="A targets file with a project's elements.", readable=False)],
    product: Annotated[str | None, typer.Option(help="The maker; else the one that the elements name.")] = None,
    format: FormatOption = Format.table,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write all of it to an .xlsx file or a printable .html page.")
    ] = None,
) -> None:
    """Specify a building's panels from one maker: the schedule, the conditions and what a substitute must declare."""
    from ..api.files import write_file

    suffix = output.suffix.lower() if output else None
    if suffix not in (None, ".xlsx", ".html", ".htm"):
        raise typer.BadParameter("Name the specification .xlsx or .html. Print the page from a browser for a PDF.")
    result = cltbase.specification(cltbase.open_project(file), product)
    if output and suffix == ".xlsx":
        remark(f"Wrote {write_file(output, cltbase.table_file(result.sheets, 'xlsx'))}.")
    elif output:
        remark(f"Wrote {write_file(output, cltbase.specification_report(result).encode())}.")
    elif format is Format.table:
        _print_specification(result)
    else:
        emit(result.schedule, format)
        notes((f"{element}: {text}" for element, _, text in result.conditions.rows()), format)


def _print_specification(result: "cltbase.Specification") -> None:
    about = result.assessment
    notes([f"{result.project}: {about['trade_name'] or about['product_id']}, {about['number']} of {about['issued']}"])
    notes(f"  {row['item']}: {row['value'] or '[' + row['blank'] + ']'}" for row in result.material.to_dicts())
    say()
    shown = ["element", "layup", "thickness_mm", "area_m2", "volume_m3", "mass_t", "utilisation"]
    emit(result.schedule, Format.table, shown=shown)
    say("\nPerformance required")
    emit(result.performance, Format.table)
    _print_terms("Conditions", result.terms)
    say("\nA substitute must declare")
    emit(result.required, Format.table, shown=["quantity", "bound", "value", "unit", "source"])
    notes(["", "Preliminary design. `cltbase check --targets FILE --report` gives the calculation."])


def _print_terms(heading: str, terms: "pl.DataFrame") -> None:
    if terms.height:
        notes(["", heading, *(f"  {elements}: {text}." for elements, text in terms.rows())])


@command()
def substitute(
    file: Annotated[Path, typer.Option("--targets", help="A targets file with chosen lay-ups.", readable=False)],
    product: Annotated[str, typer.Option(help="The maker that is offered.")],
    format: FormatOption = Format.table,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write a printable .html page, or the rows to a table file.")
    ] = None,
) -> None:
    """Judge another maker's offer: do the specified lay-ups pass from it, or else which do?"""
    from ..api.files import write_file

    result = cltbase.substitute(cltbase.open_project(file), product)
    if output and output.suffix.lower() in (".html", ".htm"):
        remark(f"Wrote {write_file(output, cltbase.substitute_report(result).encode())}.")
    elif output or format is not Format.table:
        emit(result.elements, format, output)
        notes([result.verdict, *result.remarks], Format.json)
    else:
        _print_substitute(result)


def _print_substitute(result: "cltbase.Substitute") -> None:
    notes([f"{result.assessment['product_id']}, by {result.assessment['document_id']}. {result.verdict}", ""])
    changes = ["thickness_change_mm", "volume_change_m3"]
    emit(result.elements, Format.table, shown=["element", "specified_layup", "status", "layup", *changes, "reason"])
    notes(result.remarks)
    _print_terms("New conditions", result.conditions)
    declared = result.worse.drop_nulls("offered")
    if declared.height:
        say("\nDeclared values that are worse")
        emit(declared, Format.table, shown=["quantity", "specified", "offered", "unit"])
    lacking = result.worse.height - declared.height
    also = (
        f" {lacking} of the specified product's values were not found for it: see `cltbase compare`." if lacking else ""
    )
    notes(["", f"Preliminary design.{also}"])
