"""The columns of the frames that the API returns, and facts as parts of their rows."""

from cltbase.model.facts import cite
from cltbase.model.records import TABLES, Assessment, Fact
from cltbase.model.tables import SOURCE, Citation, Kind, Row


def columns(names: str, **kinds: Kind) -> dict[str, Kind]:
    """Text, unless `kinds` says otherwise."""
    return {name: kinds.get(name, "text") for name in names.split()}


def around(table: str, added: dict[str, Kind]) -> dict[str, Kind]:
    """A table's columns with those that a result adds. Later ones of the table stand last, so that none moves."""
    own = TABLES[table].columns
    return {c.name: c.kind for c in own if c.since == 1} | added | {c.name: c.kind for c in own}


PLACE: dict[str, Kind] = {column.name: column.kind for column in SOURCE}


def cited(fact: Fact | Assessment | None) -> Row:
    """The columns that say where a value comes from."""
    if not isinstance(fact, Fact):
        return {"source": fact and fact.document_id} | Citation().row()
    return {
        "source": cite(fact),
        "note": fact.note,
        "correction": fact.correction,
        "entered": fact.entered,
    } | fact.source.row()
