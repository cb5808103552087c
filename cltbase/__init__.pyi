# The public API. Each name is imported on first use: the workers and the quick commands cannot afford the others.

from .api.changes import Diff as Diff
from .api.changes import diff as diff
from .api.correcting import accept as accept
from .api.correcting import correct as correct
from .api.correcting import corrections as corrections
from .api.correcting import undo as undo
from .api.designing import CheckResult as CheckResult
from .api.designing import Selection as Selection
from .api.designing import char_depths as char_depths
from .api.designing import check as check
from .api.designing import read_project as read_project
from .api.designing import section as section
from .api.designing import select as select
from .api.designing import shear_capacities as shear_capacities
from .api.designing import span_table as span_table
from .api.importing import Imported as Imported
from .api.importing import import_layups as import_layups
from .api.importing import remove_import as remove_import
from .api.ingesting import Ingested as Ingested
from .api.ingesting import ingest as ingest
from .api.ingesting import inspect as inspect
from .api.queries import Comparison as Comparison
from .api.queries import compare as compare
from .api.queries import findings as findings
from .api.queries import layups as layups
from .api.queries import products as products
from .api.queries import show as show
from .api.queries import sound as sound
from .api.queries import spacing as spacing
from .api.raw import Source as Source
from .api.raw import data_dictionary as data_dictionary
from .api.raw import export as export
from .api.raw import source as source
from .api.raw import sql as sql
from .api.store import init as init
from .api.store import remove as remove
from .api.table_files import table_file as table_file
from .design.project import Element as Element
from .design.project import project_toml as project_toml
from .design.targets import Targets as Targets
from .model.errors import CltbaseError as CltbaseError
from .reports.pages import calculation_report as calculation_report
from .reports.pages import change_report as change_report

__version__: str
