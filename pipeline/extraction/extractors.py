"""All extractors, in the order in which they depend on each other."""

from functools import partial

from cltbase.model.facts import key_of, value_of
from cltbase.model.records import FACT_TABLES, Facts
from cltbase.model.tables import Citation

from ..document import Block, Document, Table
from ..reading.joining import join_tables
from ..reading.page.boxes import meet
from .broken_numbers import read_whole_cells, whole_sentences
from .harvest import Harvest
from .identity.cover import Cover
from .identity.missing_pages import check_pages
from .prose.charring import read_charring_rates
from .prose.descriptions import read_descriptions
from .prose.fasteners import read_fastener_rules, read_least_distances
from .prose.formula_legends import read_formula_legends
from .prose.properties import read_values
from .prose.sentence import Sentence, sentences
from .prose.shear_formula import read_shear_formula
from .prose.sound import read_sound_values
from .repeats import settle
from .tables.claddings import read_claddings
from .tables.fastener_limits import read_fastener_limits
from .tables.general import holds_facts, read_general_table
from .tables.layups import as_layup_table, read_layups
from .tables.shear import read_shear_by_layer
from .tables.sound import read_sound_table, with_result_below
from .tables.spacings import read_spacings
from .unclear_print import hold_doubtful

# Each says whether the table was of its kind.
_TABLE_EXTRACTORS = (read_claddings, read_spacings, read_fastener_limits, read_shear_by_layer)
_PROSE_EXTRACTORS = (
    read_values,
    read_descriptions,
    read_shear_formula,
    read_charring_rates,
    read_sound_values,
    read_least_distances,
    read_fastener_rules,
)


def extract_facts(document: Document, cover: Cover) -> Facts:
    """The document's facts, not yet validated."""
    harvest = Harvest()
    blocks = join_tables(document.blocks)
    layup_tables = []
    for index, block in enumerate(blocks):
        if isinstance(block, Table) and holds_facts(block):
            read = partial(_read_table, below=blocks[index + 1 : index + 3], trade_name=cover.trade_name or "")
            if not read_whole_cells(block, read, harvest):
                layup_tables.append(block)
    _read_prose(whole_sentences(list(sentences(blocks)), _read_prose, harvest), harvest)
    read_formula_legends(blocks, harvest)
    # Lay-ups come last: their orientations may have to be inferred from the limits and the shear formula.
    for table in layup_tables:
        read_whole_cells(table, read_layups, harvest)
    hold_doubtful(document.doubts, blocks, harvest)
    check_pages(document, cover.pages, harvest)
    settle(harvest)
    _hold_ocr_values(document, harvest)
    return harvest.facts


def _read_table(table: Table, harvest: Harvest, below: list[Block], trade_name: str) -> bool:
    """False for a table of lay-ups, which is left unread."""
    if read_sound_table(with_result_below(table, below), trade_name, harvest):
        return True
    if any(read(table, harvest) for read in _TABLE_EXTRACTORS):
        return True
    if as_layup_table(table):
        return False
    read_general_table(table, harvest)
    return True


def _read_prose(prose: list[Sentence], harvest: Harvest) -> None:
    for read in _PROSE_EXTRACTORS:
        read(prose, harvest)


def _hold_ocr_values(document: Document, harvest: Harvest) -> None:
    for facts in map(harvest.facts.table, FACT_TABLES):
        for fact in [fact for fact in facts if _is_from_ocr(fact.source, document)]:
            facts.remove(fact)
            message = f"OCR read {key_of(fact)} as {value_of(fact)}. Compare it with the page, then accept it."
            harvest.hold_fact(fact, "ocr_value", message)


def _is_from_ocr(source: Citation, document: Document) -> bool:
    if source.page not in document.ocr_boxes or not source.box:
        return source.page in document.ocr_pages
    left, top, right, bottom = source.box
    return any(meet((left, top, right, bottom), box) for box in document.ocr_boxes[source.page])
