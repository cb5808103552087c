"""Commands for a whole building."""

from pathlib import Path
from typing import Annotated

import typer

import cltbase

from .app import Format, FormatOption, Output, command
from .output import emit, notes, remark, say


def print_by_product(
    project: "cltbase.Project", products: list[str], origin: str | None, format: Format, output: Path | None
) -> None:
    """For `select --by-product`."""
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
        say()
    for row in able.to_dicts():
        sources = {"price": row["price_source"], "carbon": row["carbon_source"]}
        notes(f"{row['product_id']}, condition for {text}." for text in row["conditions"])
        notes(f"{row['product_id']}, source of the {name}: {source}" for name, source in sources.items() if source)
    if unmeasured := [element.name for element in project.elements if element.area is None]:
        notes([f"For the totals, give an area in m² to: {', '.join(unmeasured)}."])
    if unknown := sorted(set(project.figures) - set(cltbase.products()["product_id"])):
        notes([f"The figures for {', '.join(unknown)} are not used: `cltbase products` lists no such product id."])
    notes(["Preliminary design. `cltbase specification` gives a maker's remarks and assumptions with its schedule."])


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
    notes(
        [f"{result.project}: {about['trade_name'] or about['product_id']}, {about['number']} of {about['issued']}", ""]
    )
    shown = ["element", "layup", "layers_mm", "thickness_mm", "area_m2", "volume_m3", "mass_t", "utilisation"]
    emit(result.schedule, Format.table, shown=shown)
    terms = [f"{element}, {kind}: {text}." for element, kind, text in result.conditions.rows() if kind != "assumption"]
    notes(["", *terms, "", "A substitute must declare"] if terms else ["", "A substitute must declare"])
    emit(result.substitute, Format.table)
    notes(["", "Preliminary design. With --output, it also holds each element's targets and the assumptions."])
