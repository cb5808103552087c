"""Commands that look facts up."""

from typing import TYPE_CHECKING, Annotated

import typer

import cltbase
from cltbase.model.records import FACT_TABLES

from .app import Format, FormatOption, Output, Products, command, number
from .output import emit, notes, say

if TYPE_CHECKING:
    import polars as pl

_Names = Annotated[
    list[str] | None, typer.Argument(metavar="[PRODUCT]...", help="Product or document ids; all unless given.")
]
_NO_DATA = "The data folder holds no assessment yet. Add one with `cltbase ingest FILE`."


@command()
def products(
    all_issues: Annotated[bool, typer.Option("--all", help="Every issue, not only the latest.")] = False,
    format: FormatOption = Format.table,
    output: Output = None,
) -> None:
    """List the products."""
    shown = [
        "product_id",
        "trade_name",
        "manufacturer",
        "document_id",
        "validity",
        "latest" if all_issues else "issues",
    ]
    emit(cltbase.products(all_issues=all_issues), format, output, shown, _NO_DATA)


@command()
def show(
    product: str,
    table: Annotated[
        str | None, typer.Option(metavar="|".join(FACT_TABLES[:3]) + "|...", help="Only this table.")
    ] = None,
    format: FormatOption = Format.table,
    output: Output = None,
) -> None:
    """Show every fact of a product or document, with its source."""
    if table not in (None, *FACT_TABLES):
        raise typer.BadParameter(f"--table must be one of {', '.join(FACT_TABLES)}.")
    rows = cltbase.show(product)
    rows = rows.filter(table=table) if table else rows
    if format is not Format.table or output or rows.is_empty():
        emit(rows, format, output, empty="It has no such facts.")
        return
    document = cltbase.products(all_issues=True).filter(document_id=rows["document_id"][0]).row(0, named=True)
    notes(
        [
            f"{document['trade_name']} by {document['manufacturer']}",
            f"{document['kind']} {document['document_id']}, {document['validity']}",
        ]
    )
    for (name,), part in rows.group_by("table", maintain_order=True):
        say(f"\n{name}")
        short = part.with_columns(part["source"].str.strip_prefix(f"{document['document_id']}, "))
        emit(short, format, shown=["key", "value", "unit", "source", "note"])


@command()
def compare(
    products: _Names = None,
    strength_class: Annotated[str, typer.Option(help="The class, where values are given by class.")] = "C24",
    differences: Annotated[bool, typer.Option("--differences", help="Only the properties that differ.")] = False,
    sources: Annotated[bool, typer.Option("--sources", help="A row for each value, with its source.")] = False,
    format: FormatOption = Format.table,
    output: Output = None,
) -> None:
    """Compare properties side by side."""
    result = cltbase.compare(*products or (), strength_class=strength_class, differences_only=differences)
    if result.table.width == 5:
        emit(result.cells, format, output, empty=_NO_DATA)
    elif output and output.suffix.lower() == ".xlsx":
        from ..api.files import write_file

        sheets = {"comparison": result.table, "sources": result.cells}
        say(f"Wrote {write_file(output, cltbase.table_file(sheets, 'xlsx'))}.")
    elif sources:
        emit(result.cells, format, output, ["label", "product", "value", "unit", "source", "source_text"])
    else:
        emit(result.table, format, output, result.table.columns[3:])
        legend = (
            f"For boards of class {strength_class.upper()}. not assessed: the document says so. not found: no value "
            f"was read. --sources names each source."
        )
        notes(["", legend] if format is Format.table else [])
    if not output:
        unread = result.cells.drop_nulls("unread_clause").select("product", "label", "unread_clause").rows()
        notes((f"{name}, {label}: not found, but see the unread {clause}." for name, label, clause in unread), format)
        notes(_about_missing_pages(result.cells, "product"), format)


def _about_missing_pages(rows: "pl.DataFrame", product: str) -> list[str]:
    gaps = dict.fromkeys(rows.drop_nulls("missing_pages")[product, "missing_pages"].rows())
    return [f"{name}: what is not found may be on a missing page. {pages}" for name, pages in gaps]


@command()
def layups(
    max_thickness: Annotated[str | None, number("Greatest thickness, mm.")] = None,
    min_shear: Annotated[str | None, number("Least declared in-plane shear strength f_v,k, N/mm².")] = None,
    layers: Annotated[int | None, typer.Option(help="Number of layers.")] = None,
    product: Products = None,
    format: FormatOption = Format.table,
    output: Output = None,
) -> None:
    """List tabulated and imported lay-ups by their declared values."""
    rows = cltbase.layups(products=product or (), max_thickness=max_thickness, min_shear=min_shear, layers=layers)
    shown = [
        "product_id",
        "designation",
        "layup",
        "thickness_mm",
        "f_v_k",
        "cover_direction",
        "origin",
        "inferred",
        "source",
    ]
    emit(
        rows,
        format,
        output,
        shown,
        "No listed lay-up matches. For a product without a list, use `cltbase select` or `cltbase import`.",
    )


@command()
def findings(
    products: _Names = None,
    accepted: Annotated[bool, typer.Option("--accepted", help="Include those that were accepted.")] = False,
    format: FormatOption = Format.table,
    output: Output = None,
) -> None:
    """List what was held back, looks wrong or could not be read."""
    shown = ["document_id", "finding_id", "severity", "message", "place", "source_text", "accepted"]
    emit(cltbase.findings(*products or (), include_accepted=accepted), format, output, shown, "No findings.")


@command()
def sql(query: str, format: FormatOption = Format.table, output: Output = None) -> None:
    """Run one read-only SELECT on the warehouse."""
    emit(cltbase.sql(query), format, output, empty="No rows.")


@command()
def sound(
    element: Annotated[str | None, typer.Argument(metavar="[floor|roof|wall]")] = None,
    named_element: Annotated[str | None, typer.Option("--element", hidden=True)] = None,
    rw: Annotated[str | None, number("Least R_w, dB.")] = None,
    rw_ctr: Annotated[str | None, number("Least R_w + C_tr, dB.")] = None,
    lnw: Annotated[str | None, number("Greatest L_n,w, dB.")] = None,
    max_thickness: Annotated[str | None, number("Greatest thickness of the CLT, mm.")] = None,
    estimates: Annotated[bool, typer.Option("--estimates", help="Include estimated values.")] = False,
    product: Products = None,
    format: FormatOption = Format.table,
    output: Output = None,
) -> None:
    """Find tested build-ups by their sound insulation."""
    rows = cltbase.sound(
        element or named_element,
        rw=rw,
        rw_ctr=rw_ctr,
        lnw=lnw,
        max_thickness=max_thickness,
        estimates=estimates,
        products=product or (),
    )
    shown = [
        "product_id",
        "example",
        "element",
        "r_w",
        "r_w_c_tr",
        "l_n_w",
        "clt_thickness_mm",
        "basis",
        "layers",
        "source",
    ]
    emit(rows, format, output, shown, "No build-up meets these targets.")
    held_back = [
        f"Not searched, in {row['product_id']} ({row['place']}): {row['message']}"
        for row in cltbase.findings(*(product or cltbase.products()["product_id"])).to_dicts()
        if "sound_examples" in (row["could_hold"] or "").split() and row["severity"] == "error"
    ]
    notes(["Laboratory values in dB, without flanking.", *held_back], Format.json if output else format)


@command()
def spacing(
    diameter: Annotated[str, number("Diameter of the fastener, mm.", "--diameter", "-d")],
    fastener: Annotated[str | None, typer.Argument(metavar="nail|screw|dowel|bolt")] = None,
    named_fastener: Annotated[str | None, typer.Option("--fastener", hidden=True)] = None,
    angle: Annotated[str, number("Angle between the force and the grain of the cover layer, degrees.")] = "0",
    face: Annotated[str, typer.Option(metavar="wide|narrow", help="The face that the fastener enters.")] = "wide",
    axial: Annotated[bool, typer.Option("--axial", help="The fastener is loaded along its axis.")] = False,
    product: Products = None,
    format: FormatOption = Format.table,
    output: Output = None,
) -> None:
    """Give the least distances of a fastener, in mm, for all products."""
    if not (fastener := fastener or named_fastener):
        raise typer.BadParameter("Give the fastener: nail, screw, dowel or bolt.")
    rows = cltbase.spacing(fastener, diameter, angle=angle, face=face, axial=axial, products=product or ())
    if format is not Format.table or output or rows.is_empty():
        emit(rows, format, output, empty=_NO_DATA)
        return
    texts = [
        (f"{row['mm']:g}" if row["mm"] else row["status"].replace("_", " "))
        + (f" ({row['rule']})" if row["rule"] and row["rule"] != f"{row['mm'] or 0:g} mm" else "")
        + " (corrected)" * bool(row["correction"])
        for row in rows.to_dicts()
    ]
    import polars as pl

    wide = rows.with_columns(pl.Series("text", texts)).pivot("document_id", index="quantity", values="text")
    emit(
        wide.rename(
            dict(
                zip(
                    rows["document_id"],
                    rows["product_id"] + " " + rows["document_id"].str.replace("@.*", ""),
                    strict=True,
                )
            )
        ).fill_null("not found"),
        format,
    )
    notes(
        [
            "",
            "In mm. a1 and a2: spacing along and across the grain. a3: end distance. a4: edge distance. t: "
            "loaded; c: unloaded.",
            *dict.fromkeys(f"{row['product_id']}: {text}." for row in rows.to_dicts() for text in row["conditions"]),
            *(
                f"{name}: what is not found may stand in the unread {clause}."
                for name, clause in dict.fromkeys(
                    rows.drop_nulls("unread_clause")["product_id", "unread_clause"].rows()
                )
            ),
            *_about_missing_pages(rows, "product_id"),
        ]
    )
