"""Commands that design."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import cltbase
from cltbase.design.assumptions import PRELIMINARY, assumptions, standing

from .app import Format, FormatOption, Output, Products, command, number
from .footnotes import Footnotes, emit_with_notes
from .output import emit, notes, remark, say
from .plates import print_reactions
from .projects import print_by_product

if TYPE_CHECKING:
    import polars as pl

_Element = Annotated[str | None, typer.Argument(metavar="floor|roof|wall|lintel", help="Left out with --targets.")]
_File = Annotated[
    Path | None, typer.Option("--targets", help="A targets file with a project's elements.", readable=False)
]
_Origin = Annotated[
    str | None, typer.Option(metavar="assessment|imported|permitted", help="Only lay-ups of this origin.")
]
_LAYUP = ["product_id", "layup", "origin", "thickness_mm", "mass_kg_m2"]
_IN_SHORT = "Preliminary design. --assumptions gives the rest."
_Assumptions = Annotated[bool, typer.Option("--assumptions", help="Give every remark, and the standing assumptions.")]
_Clauses = Annotated[bool, typer.Option("--clauses", help="Name the assessment's clauses that were not applied.")]


def _elements(element: str | None, file: Path | None, options: dict[str, Any]) -> "list[cltbase.Element]":
    elements = _given_elements(element, file, options)
    for spans in dict.fromkeys(e.targets.spans for e in elements):
        if spans and len(spans) == 1:
            remark(f"spans was taken as one span of {spans[0]:g} m. Put a plus between several, as in 5+4.")
    return elements


def _given_elements(element: str | None, file: Path | None, options: dict[str, Any]) -> "list[cltbase.Element]":
    """Options given with a targets file override it."""
    if file:
        found = [e for e in cltbase.read_project(file) if element in (None, e.targets.element, e.name)]
        if not found:
            raise cltbase.CltbaseError(f"{file} has no element '{element}'. Leave that argument out to use all.")
        return [_overridden(e, options) for e in found]
    if not element:
        raise typer.BadParameter("Give floor, roof, wall or lintel, or a targets file with --targets.")
    return [cltbase.Element("", cltbase.Targets(element.lower(), **options))]


def _overridden(element: "cltbase.Element", options: dict[str, Any]) -> "cltbase.Element":
    try:
        return replace(element, targets=element.targets.overridden(options))
    except cltbase.CltbaseError as error:
        raise cltbase.CltbaseError(
            f"The options do not suit the element “{element.name}”: {error} To use one element only, give its name."
        ) from None


def _together(frames: "dict[str, pl.DataFrame]") -> "pl.DataFrame":
    import polars as pl

    return pl.concat(
        rows.select(pl.lit(name).alias("element"), pl.all()) if name else rows for name, rows in frames.items()
    )


def _heading(name: str) -> None:
    if name:
        say(f"\n{name}\n{'═' * len(name)}")


@command()
def section(
    layup: str,
    e0: Annotated[str, number("Modulus of elasticity, N/mm².", "--e0")] = "11000",
    g_r: Annotated[str, number("Rolling shear modulus, N/mm².")] = "50",
    span: Annotated[str | None, number("Span for the effective stiffness, m.")] = None,
    format: FormatOption = Format.table,
    output: Output = None,
) -> None:
    """Give a lay-up's section values, per metre."""
    emit(cltbase.section(layup, e0=e0, g_r=g_r, span=span), format, output)


@command()
def check(
    element: _Element = None,
    product: Annotated[str | None, typer.Option(help="Product or document id.")] = None,
    layup: Annotated[str | None, typer.Option(help="40-20-40, 40+40-20-40+40 or a designation.")] = None,
    file: _File = None,
    report: Annotated[Path | None, typer.Option(help="Also write a printable calculation report, as HTML.")] = None,
    clauses: _Clauses = False,
    in_full: _Assumptions = False,
    format: FormatOption = Format.table,
    output: Output = None,
    **targets: Any,
) -> None:
    """Check one lay-up, or the chosen lay-ups of a targets file."""
    if report and report.suffix.lower() not in (".html", ".htm"):
        raise typer.BadParameter("The report is a web page: name it .html, and print it from a browser for a PDF.")
    results = {}
    for chosen in _elements(element, file, targets):
        own_product, own_layup = product or chosen.product, layup or chosen.layup
        if own_product and own_layup:
            build_up = chosen.build_up if own_product == chosen.product else None
            results[chosen.name] = cltbase.check(chosen.targets, own_product, own_layup, build_up=build_up)
        elif file:
            remark(f"{chosen.name} is left out: it names no product and lay-up.")
    if not results:
        raise typer.BadParameter("Give --product and --layup.")
    if format is Format.table and not output:
        for name, result in results.items():
            _heading(name)
            _print_check(result, clauses, in_full)
    else:
        emit(_together({name: result.checks for name, result in results.items()}), format, output)
        notes(Footnotes([result.summary for result in results.values()], False, clauses).lines(), Format.json)
        _print_assumptions([text for result in results.values() for text in _assumed(result)], format, output)
    if report:
        from ..api.files import write_file

        remark(f"Wrote {write_file(report, cltbase.calculation_report(results.get('') or results).encode())}.")


def _print_check(result: "cltbase.CheckResult", every_clause: bool, in_full: bool) -> None:
    about = result.summary
    say(
        f"{about['product_id']} {about['layup']} ({about['origin']}), {about['thickness_mm']:g} mm, "
        f"{about['mass_kg_m2']:g} kg/m², by {about['document_id']}"
    )
    remedy = f".{_remedy(about)}" if about["remedy"] else ""
    say(f"Result: {about['status'].replace('_', ' ')}, governed by {about['governing_check']}{remedy}\n")
    emit(result.checks, Format.table, shown=["check", "status", "demand", "limit", "unit", "utilisation", "basis"])
    print_reactions(result)
    notes(["", "Working", *(f"  {row['check']}: {row['working']}" for row in result.checks.to_dicts())])
    notes(["", "Values", *(f"  {row['value']}: {row['source']}" for row in result.values.to_dicts())])
    notes(["", *Footnotes([about], False, every_clause).lines(labelled=False)])
    _print_assumptions(_shown(_assumed(result), result.targets, in_full), Format.table, None)


def _assumed(result: "cltbase.CheckResult") -> list[str]:
    """The assumptions, without the conditions and remarks that they repeat."""
    repeated = {f"{text}." for text in (*result.summary["conditions"], *result.summary["remarks"])}
    return [text for text in result.assumptions if text not in repeated]


@command()
def select(
    element: _Element = None,
    product: Products = None,
    origin: _Origin = None,
    top: Annotated[int, typer.Option(min=1, help="How many lay-ups of each product.")] = 3,
    every: Annotated[bool, typer.Option("--all", help="Every candidate, passing or not.")] = False,
    file: _File = None,
    by_product: Annotated[
        bool, typer.Option("--by-product", help="A row for each maker: can it supply all of --targets, and how much?")
    ] = False,
    clauses: _Clauses = False,
    in_full: _Assumptions = False,
    format: FormatOption = Format.table,
    output: Output = None,
    **targets: Any,
) -> None:
    """Find each product's best lay-ups for a floor, roof, wall or lintel, or for a whole targets file."""
    if by_product:
        if not file or every:
            raise typer.BadParameter("--by-product needs a targets file with --targets, and does not go with --all.")
        project = replace(cltbase.open_project(file), elements=tuple(_elements(element, file, targets)))
        print_by_product(project, product or [], origin, format, output)
        return
    elements = _elements(element, file, targets)
    results = {
        chosen.name: cltbase.select(chosen.targets, products=product or (), origin=origin, top=None if every else top)
        for chosen in elements
    }
    reading = format is Format.table and not output
    if not reading:
        emit(_together({name: result.layups for name, result in results.items()}), format, output)
    footnotes = Footnotes(
        (row for result in results.values() for row in result.layups.to_dicts()),
        reading,
        clauses,
        reading and not (in_full or clauses),
    )
    for name, result in results.items():
        if reading:
            _heading(name)
            shown = [*_LAYUP, *(["status"] if every else []), "governing_check", "utilisation", "notes"]
            emit(footnotes.marked(result.layups), format, shown=shown, empty="No lay-up passes.")
            say()
        notes(
            (_miss(row, "" if reading else name) for row in result.misses.to_dicts()),
            format if reading else Format.json,
        )
    notes(footnotes.lines(), format if reading else Format.json)
    whole = in_full or not reading
    assumed = [text for one in elements for text in _shown(results[one.name].assumptions, one.targets, whole)]
    _print_assumptions(assumed, format, output)


def _print_assumptions(assumed: list[str], format: Format, output: Path | None) -> None:
    ordered = sorted(assumed, key=lambda text: text in (PRELIMINARY, _IN_SHORT))
    notes(dict.fromkeys(ordered), format if format is Format.table and not output else Format.json)


def _shown(assumed: Iterable[str], targets: "cltbase.Targets", in_full: bool) -> list[str]:
    """In short, one line stands for the standing assumptions. An expiry or a changed factor is still named."""
    folded = [] if in_full else standing(targets)
    return [_IN_SHORT if text in folded else text for text in assumed]


def _miss(row: dict[str, Any], element: str) -> str:
    nearest = f" Nearest: {row['layup']} ({row['thickness_mm']:g} mm)." if row["layup"] else ""
    verdict = "is not assessed" if row["status"] == "not_assessed" else "has no passing lay-up"
    return f"{element + ': ' if element else ''}{row['product_id']} {verdict}.{nearest} {row['reason']}{_remedy(row)}"


def _remedy(row: dict[str, Any]) -> str:
    return f" Try --{row['remedy'].replace('_', '-')}." if row["remedy"] else ""


@command()
def spans(
    element: _Element = None,
    product: Products = None,
    origin: _Origin = None,
    file: _File = None,
    clauses: _Clauses = False,
    in_full: _Assumptions = False,
    format: FormatOption = Format.table,
    output: Output = None,
    **targets: Any,
) -> None:
    """Give the longest passing span or height of each lay-up, and what governs.

    For two or three equal spans, give --spans 1+1 or 1+1+1: only the proportions count.
    """
    elements = _elements(element, file, targets)
    rows = _together({e.name: cltbase.span_table(e.targets, products=product or (), origin=origin) for e in elements})
    shown = [*(["element"] if file else []), *_LAYUP, "longest_m", "status", "governing_check"]
    emit_with_notes(rows, format, output, shown, clauses, not (in_full or clauses))
    whole = in_full or format is not Format.table or bool(output)
    _print_assumptions(
        [text for e in elements for text in _shown(assumptions(e.targets), e.targets, whole)], format, output
    )
