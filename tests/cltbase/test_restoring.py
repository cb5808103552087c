"""Whatever is removed or replaced says what depends on it, and can be restored."""

import json
import zipfile

import pytest

import cltbase
from cltbase import CltbaseError, Element, Project, Targets
from tests.support.paths import FABLEWOOD_2023, FABLEWOOD_2025, PROJECT

LIST = b"name,layup\nA,40-20-40\nB,40-40-40\n"
SHORTER = b"name,layup\nA,40-20-40\n"


def documents():
    return set(cltbase.products(all_issues=True)["document_id"])


def imported():
    return sorted(cltbase.layups(products="klh").filter(origin="imported")["designation"])


def files(folder):
    paths = [path for name in ("extracted", "sources", "projects") for path in (folder / name).rglob("*")]
    return {path: path.read_bytes() for path in paths if path.is_file()}


def test_a_document_names_what_uses_it_and_comes_back_whole(examples, cli):
    cltbase.save_project(cltbase.open_project(PROJECT))
    before = files(examples)
    said = " ".join(cli("remove", FABLEWOOD_2025).stdout.split())
    assert f"{FABLEWOOD_2023} takes its place" in said and "“First floor” uses it" in said
    assert FABLEWOOD_2025 not in documents()
    assert FABLEWOOD_2025 in cli("restore").stdout
    assert FABLEWOOD_2025 in documents() and files(examples) == before and cltbase.removed().is_empty()


def test_restoring_one_bundled_document_leaves_another_out(data):
    leno, derix = cltbase.remove("leno"), cltbase.remove("derix")
    cltbase.restore(cltbase.removed()["id"][1])
    assert leno in documents() and derix not in documents()


def test_removing_ones_own_copy_brings_the_bundled_issue_back(data, shared):
    (result,) = cltbase.ingest(next((shared / "assessments" / "retypeset").glob("*0241*.pdf")), replace=True)
    assert result.status == "replaced" and "Replaced" in cltbase.removed()["what"][0]
    cltbase.remove(result.document_id)
    assert result.document_id in documents() and not list(data.glob("extracted/*/documents.csv"))


def test_a_list_under_an_earlier_lists_name_says_what_goes_and_can_be_undone(data):
    cltbase.import_layups(("list.csv", LIST), "klh")
    cltbase.save_project(Project("House", (Element("Floor", Targets("floor", span=3), "klh", "B"),)))
    summary, used = cltbase.import_layups(("list.csv", SHORTER), "klh", dry_run=True).replaces
    assert "1 go or change: B" in summary and "“Floor” uses the lay-up B" in used
    cltbase.import_layups(("list.csv", SHORTER), "klh")
    assert imported() == ["A"]
    cltbase.restore()
    assert imported() == ["A", "B"]


def test_restoring_never_overwrites_something_newer(data):
    cltbase.import_layups(("list.csv", LIST), "klh")
    cltbase.remove_import("klh")
    cltbase.import_layups(("list.csv", SHORTER), "klh")
    with pytest.raises(CltbaseError, match="something newer"):
        cltbase.restore()
    assert imported() == ["A"]


def test_a_deleted_project_comes_back_under_its_id(data):
    path = cltbase.save_project(cltbase.open_project(PROJECT))
    content = path.read_bytes()
    cltbase.remove_project("A small building")
    cltbase.restore()
    assert path.read_bytes() == content


def test_a_removal_from_elsewhere_cannot_write_outside_the_folder(data):
    (data / "removed").mkdir()
    with zipfile.ZipFile(data / "removed" / "20250101-000000-000000.zip", "w") as archive:
        name = "projects/../../outside"
        archive.writestr("removal.json", json.dumps({"kind": "", "what": "", "left": {name: None}, "hidden": []}))
        archive.writestr(name, "x")
    with pytest.raises(CltbaseError, match="damaged"):
        cltbase.restore()
