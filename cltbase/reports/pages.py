"""The calculation report and the change report, and the pieces of them that the dashboard shows too."""

import re
from collections.abc import Mapping
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from cltbase.design.targets import label_of, unit_for
from cltbase.model.errors import unknown
from cltbase.model.facts import show

from .. import __version__
from ..api.design.checks import CheckResult
from ..api.design.specification import Specification
from ..api.design.substitute import Substitute
from ..api.queries.changes import Diff
from .changes import changes_markdown
from .drawings import envelope_drawings, lintel_drawing, system_drawing

CHECK_LABELS = {
    "deflection_instantaneous": "Deflection, instantaneous",
    "deflection_final": "Deflection, final",
    "deflection_variable": "Deflection, variable loads",
    "deflection_net_final": "Deflection, net final",
    "deflection_absolute": "Deflection, final, in mm",
    "fire_rolling_shear": "Rolling shear in fire",
    "point_load_deflection": "Deflection under 1 kN",
    "in_plane_shear": "In-plane shear",
    "tip_deflection": "Cantilever's tip under 1 kN",
    "crossing_shear": "Shear in the crossings",
    "hold_down": "Hold-down force",
    "fire_shear": "Shear in fire",
    "fire_bending": "Bending in fire",
    "fire_buckling": "Buckling in fire",
    "fire_integrity": "Integrity in fire",
    "fire_insulation": "Insulation in fire",
    "airborne_sound": "Airborne sound, R_w",
    "airborne_sound_ctr": "Airborne sound, R_w + C_tr",
    "impact_sound": "Impact sound, L_n,w",
    "u_value": "U-value",
}
# The symbol of "f_m,k", "E_0.05" or "EI_ef", and its subscript
_SUBSCRIPT = re.compile(r"(?<!\w)([^\W\d_]{1,2})_([^\W_]+(?:,[^\W_]+|\.\d+)*)(?![\w])")


def check_label(name: str | None) -> str:
    return CHECK_LABELS.get(name or "", (name or "").replace("_", " ").capitalize())


def _symbols(text: Any) -> Markup:
    """Escaped text, with its subscripts lowered."""
    return Markup(_SUBSCRIPT.sub(r"\1<sub>\2</sub>", str(escape(show(text)))))


def _figure(value: float | None) -> str:
    return "" if value is None else f"{value:.0f}" if abs(value) >= 1000 else f"{value:#.3g}".rstrip(".")


def _amount(value: float | None, digits: int = 1) -> str:
    """A missing figure is a dash, never a zero."""
    return "–" if value is None else f"{value:,.{digits}f}".replace(",", "\N{NARROW NO-BREAK SPACE}")


@cache
def templates(*folders: Path) -> Environment:
    """Everything that a template prints is escaped."""
    loader = FileSystemLoader([Path(__file__).parent, *folders])
    environment = Environment(
        loader=loader,
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters |= {
        "symbols": _symbols,
        "lintel_drawing": lintel_drawing,
        "system_drawing": system_drawing,
        "envelope_drawings": envelope_drawings,
        "label_of": label_of,
        "show": show,
        "figure": _figure,
        "amount": _amount,
        "check_label": check_label,
    }
    return environment


def calculation_report(results: CheckResult | Mapping[str, CheckResult]) -> str:
    """One printable, self-contained HTML page for a check, or for several by the names of their elements."""
    named = {results.targets.element.capitalize(): results} if isinstance(results, CheckResult) else results
    page = templates().get_template("calculation.html")
    return page.render(results=named, unit_for=unit_for, version=__version__, today=date.today())


def specification_report(result: Specification) -> str:
    """A specification as one printable, self-contained HTML page."""
    return templates().get_template("specification.html").render(spec=result, version=__version__, today=date.today())


def substitute_report(result: Substitute) -> str:
    """The verdict on an offer as one printable, self-contained HTML page."""
    return templates().get_template("substitute.html").render(offer=result, version=__version__, today=date.today())


def change_report(result: Diff, format: str = "html") -> str:
    """The differences and their impact, as one self-contained HTML page or as Markdown."""
    if format == "html":
        return templates().get_template("changes.html").render(diff=result, version=__version__, today=date.today())
    if format != "markdown":
        raise unknown("report format", format, ("html", "markdown"))
    return changes_markdown(result)
