"""What the review's forms and marked pages need from the layers below."""

from cltbase.model.facts import COLUMN_LABELS as COLUMN_LABELS
from cltbase.model.facts import fact_label as fact_label
from cltbase.model.facts import place as place
from cltbase.model.facts import unit_of as unit_of
from cltbase.model.facts import value_of as value_of
from cltbase.model.findings import AWAITS_REVIEW as AWAITS_REVIEW
from cltbase.model.records import FACT_TABLES as FACT_TABLES
from cltbase.model.records import TABLES as TABLES
from cltbase.model.records import Fact as Fact
from cltbase.model.records import PrintedValue as PrintedValue
from cltbase.model.rules import RULES as RULES
from cltbase.model.tables import FASTENERS as FASTENERS
from cltbase.pipeline.amendments.finding_again import held_fact as held_fact
from cltbase.pipeline.document import Line as Line
from cltbase.pipeline.outline.numbers import as_printed as as_printed
from cltbase.pipeline.reading.markup import lines_of as lines_of
from cltbase.pipeline.suggestions.context import Spot as Spot
from cltbase.pipeline.suggestions.context import stretches as stretches
from cltbase.pipeline.suggestions.properties import NUMERIC as NUMERIC
from cltbase.pipeline.suggestions.properties import property_drafts as property_drafts
from cltbase.pipeline.suggestions.properties import units_for as units_for
from cltbase.pipeline.suggestions.rows import layup_draft as layup_draft
from cltbase.pipeline.suggestions.rows import rate_drafts as rate_drafts
from cltbase.pipeline.suggestions.rows import spacing_drafts as spacing_drafts
