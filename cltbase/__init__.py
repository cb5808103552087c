"""Sourced, validated facts from the technical assessments of cross laminated timber.

The names in `__all__` are the public API. Everything in the subpackages may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from cltbase.api.changes import Diff, diff
    from cltbase.api.correcting import accept, correct, corrections, undo
    from cltbase.api.designing import (
        CheckResult,
        Selection,
        char_depths,
        check,
        read_project,
        section,
        select,
        shear_capacities,
        span_table,
    )
    from cltbase.api.importing import Imported, import_layups, remove_import
    from cltbase.api.ingesting import Ingested, ingest, inspect
    from cltbase.api.queries import Comparison, compare, findings, layups, products, show, sound, spacing
    from cltbase.api.raw import Source, data_dictionary, export, source, sql
    from cltbase.api.store import init, remove
    from cltbase.design.project import Element, project_toml
    from cltbase.design.targets import Targets
    from cltbase.model.errors import CltbaseError
    from cltbase.reports.pages import calculation_report, change_report
    from cltbase.reports.sheets import table_file

__all__ = [
    "CheckResult", "CltbaseError", "Comparison", "Diff", "Element", "Imported", "Ingested", "Selection", "Source",
    "Targets", "accept", "calculation_report", "change_report", "char_depths", "check", "compare", "correct",
    "corrections", "data_dictionary", "diff", "export", "findings", "import_layups", "ingest", "init", "inspect",
    "layups", "products", "project_toml", "read_project", "remove", "remove_import", "section", "select",
    "shear_capacities", "show", "sound", "source", "spacing", "span_table", "sql", "table_file", "undo",
]  # fmt: skip

# A name is imported when it is first used: the workers and the quick commands cannot afford the others.
_HOMES = {
    "api.changes": "Diff diff",
    "api.correcting": "accept correct corrections undo",
    "api.designing": "CheckResult Selection char_depths check read_project section select shear_capacities span_table",
    "api.importing": "Imported import_layups remove_import",
    "api.ingesting": "Ingested ingest inspect",
    "api.queries": "Comparison compare findings layups products show sound spacing",
    "api.raw": "Source data_dictionary export source sql",
    "api.store": "init remove",
    "design.project": "Element project_toml",
    "design.targets": "Targets",
    "model.errors": "CltbaseError",
    "reports.pages": "calculation_report change_report",
    "reports.sheets": "table_file",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names.split():
                return getattr(import_module(f"cltbase.{home}"), name)
        raise AttributeError(f"module 'cltbase' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return __all__
