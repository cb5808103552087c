"""The names, labels and limits of the layers below that a user interface shows."""

from cltbase.db.clause_search import excerpt as excerpt
from cltbase.db.storage.project_files import readable_stem as readable_stem
from cltbase.db.user_sql import EXAMPLES, MEMORY_MB, MOST_ROWS, SECONDS
from cltbase.design.building.edits import Conflict as Conflict
from cltbase.design.building.edits import free_name as free_name
from cltbase.design.building.edits import merged as merged
from cltbase.design.building.edits import new_id as new_id
from cltbase.design.building.edits import with_ids as with_ids
from cltbase.design.candidates import USUAL_LAYUPS as USUAL_LAYUPS
from cltbase.design.plate import TERMS
from cltbase.design.results import unapplied_remark as unapplied_remark
from cltbase.model import clauses, registry, tables
from cltbase.model.facts import show as show
from cltbase.model.records import to_row as to_row
from cltbase.model.registry import PROPERTIES as PROPERTIES
from cltbase.model.tables import Row as Row
from cltbase.pipeline.importing.results import ROLE_WORDS as ROLE_WORDS
from cltbase.pipeline.importing.results import LayupList as LayupList
from cltbase.pipeline.importing.results import ListColumn as ListColumn
from cltbase.pipeline.importing.results import Role as Role
from cltbase.pipeline.importing.results import listing as listing

CLAUSE_TOPICS = tuple(clauses.TOPICS)
PROPERTY_TOPICS = registry.TOPICS
STRENGTH_CLASSES = tuple(registry.EN_338)
SOURCE_COLUMNS = tuple(column.name for column in tables.SOURCE)
PLATE_TERMS = TERMS
SQL_EXAMPLES = EXAMPLES
SQL_LIMITS = f"{SECONDS} s, {MEMORY_MB} MB or {MOST_ROWS:,} rows"
