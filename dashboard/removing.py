"""Removing documents and imported lists, and bringing back whatever was removed or replaced."""

import cltbase
from cltbase.api.documents.importing import depending_on_import
from cltbase.api.documents.removing import depending_on, lacks_bundled

from .requests import Offer, Reply, Request
from .widgets import view


def remove_view(document: str) -> None:
    view("removing.document", document, depending_on(document))


def imported_lists(document: str) -> None:
    imported = cltbase.layups(products=[document]).filter(origin="imported")
    counts = imported["source_table"].value_counts().sort("source_table").rows()
    view("removing.lists", document, [(name, count, depending_on_import(document, name)) for name, count in counts])


def removed_things() -> None:
    view("removing.removed", cltbase.removed().to_dicts(), lacks_bundled())


def _with_undo(address: dict[str, str]) -> Reply:
    """For the removal that has just been made."""
    removal = cltbase.removed().row(0, named=True)
    return Reply(removal["what"], address, Offer("Undo", "restore", {"removal": removal["id"]}), lasting=True)


def remove_document(request: Request) -> Reply:
    cltbase.remove(request.args["document"])
    return _with_undo({"document": "", "view": ""})


def remove_list(request: Request) -> Reply:
    cltbase.remove_import(request.args["document"], request.args["name"])
    return _with_undo({})


def remove_build_ups(request: Request) -> Reply:
    cltbase.remove_build_ups(request.args["name"], request.args["product"])
    return _with_undo({"pick": ""})


def restore(request: Request) -> Reply:
    return Reply(f"Undone: {cltbase.restore(request.args['removal'])}")


def restore_bundled(request: Request) -> Reply:
    cltbase.init(restore=True)
    return Reply("The bundled assessments are back.")
