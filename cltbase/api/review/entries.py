"""Facts that are entered as data."""

from collections.abc import Mapping

from cltbase.db.storage.data_folder import locate
from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.facts import key_of
from cltbase.pipeline.amendments.entries import entered_fact, entered_key, entry, not_printed_in
from cltbase.pipeline.amendments.typed_values import as_texts

from ..documents.stored_file import stored_file
from ..files import Data
from ..store import warehouse
from .corrections import amending, check_place, check_typed


def enter(document: str, table: str, values: Mapping[str, object], *, data: Data = None) -> str:
    """Enters a fact that no reader finds, and returns its key.

    `values` are by column, as for `correct`. They include `source_page` or `source_line`, and `source_text`: the value
    as printed, with | between pieces that stand apart. In a text file, the pieces must stand in that line, or in the
    lines up to `last_line`.
    """
    typed = entry(table, as_texts(values))
    check_typed(typed.new)
    fact, issue = entered_fact(typed), warehouse(data).document(document)
    lines = stored_file(locate(data), issue).lines
    if lines and fact.source.line and (absent := not_printed_in(lines, typed)):
        raise CltbaseError(f"Line {fact.source.line} does not print “{absent[0]}”. Give the value as it stands there.")
    with amending(issue.document_id, data) as (opened, _):
        check_place(typed.new, opened.facts.document, data)
        opened.make(typed)
    return key_of(fact)


def remove_entry(document: str, table: str, key: str, *, data: Data = None) -> None:
    """Takes back one of the user's own entries. A bundled one is dropped with `correct`."""
    with amending(document, data) as (opened, _):
        keyed = {named: one for one in opened.entries if one.table == table and (named := entered_key(one))}
        if key not in keyed:
            raise unknown(f"entry of yours in {table}", key, keyed)
        opened.entries.remove(keyed[key])
