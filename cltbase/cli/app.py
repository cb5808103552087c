"""The application, and the options that many commands share."""

import inspect
import os
from collections.abc import Callable
from enum import StrEnum
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from cltbase.design.targets import OPTIONS
from cltbase.model.facts import show

from .. import __version__

# The commands as the help lists them.
SECTIONS = {
    "Look up": ("products", "show", "compare", "layups", "sound", "spacing", "fastener", "clauses", "sql"),
    "Design": ("select", "check", "spans", "section", "stiffness", "projects", "specification", "substitute"),
    "Read documents": ("ingest", "inspect", "findings", "coverage", "diff", "import", "reread"),
    "Remove and restore": ("remove", "removed", "restore"),
    "Complete documents": ("correct", "enter", "entries", "carry-over"),
    "Data and dashboard": ("init", "export", "dashboard"),
}


class _Sectioned(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for title, names in SECTIONS.items():
            with formatter.section(title):
                formatter.write_dl([(name, self.commands[name].get_short_help_str(200)) for name in names])


app = typer.Typer(
    name="cltbase",
    cls=_Sectioned,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120},
)


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"
    markdown = "markdown"
    excel_csv = "excel-csv"
    excel_csv_semicolon = "excel-csv-semicolon"


def _use_data(folder: Path | None) -> None:
    if folder:
        os.environ["CLTBASE_DATA"] = str(folder.expanduser().absolute())


def _version(wanted: bool) -> None:
    if wanted:
        print(f"cltbase {__version__}")
        raise typer.Exit


_Data = Annotated[
    Path | None,
    typer.Option(
        "--data", callback=_use_data, help="The data folder; else CLTBASE_DATA, else your user data directory."
    ),
]
FormatOption = Annotated[
    Format,
    typer.Option(
        "--format",
        metavar="FORMAT",
        help="table, json, csv or markdown; excel-csv or excel-csv-semicolon for a CSV file that opens in Excel.",
    ),
]
Output = Annotated[
    Path | None, typer.Option("--output", "-o", help="Write the rows to an .xlsx, .csv or .parquet file instead.")
]
Products = Annotated[
    list[str] | None, typer.Option("--product", help="Only this product or document; may be repeated.")
]


def number(meaning: str, *names: str) -> Any:
    """An option that is read as text, so that it may have a decimal comma."""
    return typer.Option(*names, metavar="NUMBER", help=meaning)


@app.callback()
def _root(
    data: _Data = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Compare cross laminated timber products, diff their assessments and select lay-ups.

    Exit status: 0 done, 1 an input was refused, 2 wrong usage, 3 what `diff --fail-on` asks for was found.
    """


def _target_option(name: str, about: dict[str, Any]) -> inspect.Parameter:
    flag = f"--{name.replace('_', '-')}"
    unit = f", {about['unit']}" if about.get("unit") else ""
    default = f" [default: {show(about['default'])[: 5 if 'bounds' in about else 20]}]" if about["default"] else ""
    repeated = about.get("repeated", False)
    meaning = f"{about['meaning']}{unit}{'; may be repeated' if repeated else ''}.{default}"
    if "switch" in about:
        return inspect.Parameter(
            name, inspect.Parameter.KEYWORD_ONLY, default=typer.Option(False, flag, help=meaning), annotation=bool
        )
    form = about.get("form") or "|".join(about.get("choices", ())) or ("NUMBER" if "bounds" in about else "TEXT")
    option = typer.Option(None, flag, metavar=form, help=meaning)
    kind = list[str] | None if repeated else str | None
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=option, annotation=kind)


def command(name: str | None = None) -> Callable[[Callable[..., None]], None]:
    """Registers a command, with --data. One that takes `**targets` gets an option for each target and factor."""

    def register(function: Callable[..., None]) -> None:
        signature = inspect.signature(function)
        own = [parameter for parameter in signature.parameters.values() if parameter.name != "targets"]
        added = [inspect.Parameter("data", inspect.Parameter.KEYWORD_ONLY, default=None, annotation=_Data)]
        takes_targets = "targets" in signature.parameters
        if takes_targets:
            added += [_target_option(*option) for option in OPTIONS.items()]

        @wraps(function)
        def run(data: Path | None, **arguments: Any) -> None:
            unset = [key for key in OPTIONS if takes_targets and arguments[key] in (None, False)]
            function(**{key: value for key, value in arguments.items() if key not in unset})

        run.__signature__ = signature.replace(parameters=own + added)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in own + added}
        app.command(name)(run)

    return register
