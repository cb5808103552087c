"""Entered facts: the bundled ones against their source lines, and a user's own from one issue to the next."""

import re
from hashlib import sha256

import pytest

import cltbase
from cltbase import CltbaseError
from cltbase.db.storage.amendment_files import ENTRIES, read_entries
from cltbase.db.storage.document_folders import BUNDLED, read_document_facts
from cltbase.model.facts import key_of
from cltbase.pipeline.amendments.entries import entered_fact, entered_key, not_printed_in
from cltbase.pipeline.amendments.typed_values import problems
from cltbase.pipeline.outline.numbers import numbers_of
from tests.support.documents import text
from tests.support.paths import FABLEWOOD_2023, FABLEWOOD_2025, KLH_2022

FOLDERS = sorted(path.parent for path in BUNDLED.glob(f"*/{ENTRIES}"))
each_bundled = pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
LONGEST_QUOTATION = 7
OLD, NEW = "ETA-99/0100@2020-03-01", "ETA-99/0100@2024-03-01"
BODY = """The panels are made of spruce.

2 Weight

For transport, reckon with a heft of 470 kg/m³.

3 Storage

Stacks keep their warmth with 1600 J/(kg·K).
"""
HEFT = {"property": "rho_mean", "value": 470, "source_line": 13, "source_text": "470 kg/m³"}
WARMTH = {"property": "c_p", "value": 1600, "source_line": 17, "source_text": "1600 J/(kg·K)"}


def source_of(folder, shared):
    checksum = read_document_facts([folder / "documents.csv"]).document.sha256
    files = (shared / "assessments" / "text").iterdir()
    return next(path for path in files if sha256(path.read_bytes()).hexdigest() == checksum)


@each_bundled
def test_bundled_entries_are_valid_model_labelled_and_all_loaded(folder):
    facts = [entered_fact(entry) for entry in read_entries(folder / ENTRIES)]
    assert problems(facts) == {}
    assert {fact.entered for fact in facts} == {"model-labelled"}
    assert len({(fact.TABLE, key_of(fact)) for fact in facts}) == len(facts)
    document = read_document_facts([folder / "documents.csv"]).document.document_id
    assert "entry_disagrees" not in cltbase.findings(document)["kind"]
    assert {key_of(fact) for fact in facts} <= set(cltbase.show(document)["key"])


@each_bundled
def test_each_bundled_entry_stands_in_its_source_line(folder, shared):
    lines = source_of(folder, shared).read_text("utf-8").split("\n")
    assert {
        entered_key(entry): absent
        for entry in read_entries(folder / ENTRIES)
        if (absent := not_printed_in(lines, entry))
    } == {}


@each_bundled
def test_a_bundled_entry_holds_only_printed_numbers_or_says_how_it_derives_them(folder):
    def unexplained(entry):
        printed = entry.new["source_text"].replace(",", ".")
        figures = {*map(float, re.findall(r"\d+(?:\.\d+)?", printed)), *numbers_of(printed)}
        entered = " ".join(entry.new.get(name, "") for name in ("constants", "value", "value_min", "value_max"))
        return "derived" not in entry.new and {float(n) for n in entered.split() if n[0].isdigit()} - figures

    assert {entered_key(entry): rest for entry in read_entries(folder / ENTRIES) if (rest := unexplained(entry))} == {}


@each_bundled
def test_bundled_entries_quote_no_sentence(folder, shared):
    def runs(content):
        words = re.findall(r"[^\W\d]{2,}", content.lower())
        return {tuple(words[i : i + LONGEST_QUOTATION + 1]) for i in range(len(words) - LONGEST_QUOTATION)}

    printed = runs(source_of(folder, shared).read_text("utf-8"))
    assert not runs((folder / ENTRIES).read_text("utf-8")) & printed


def entered(document):
    return cltbase.entries(document).filter(state="entered")


def test_bundled_entries_find_their_pages_in_a_users_own_pdf(data, shared):
    before = entered(KLH_2022)
    cltbase.ingest(shared / "assessments" / "retypeset" / "klh_ukta-0836-22-0028_2022.pdf", replace=True)
    after = entered(KLH_2022)
    assert after.select("key", "value", "entered").equals(before.select("key", "value", "entered"))
    assert after["source_page"].null_count() == 0 and after["source_line"].null_count() == after.height
    bearing = after.filter(key="bearing_at_end").row(0, named=True)
    values = cltbase.coverage(KLH_2022).filter(source_page=bearing["source_page"], source_text="2.2")
    assert values["state"].to_list() == ["read"]


def test_a_copy_that_prints_another_value_does_not_get_the_bundled_entry(data, shared):
    line = entered(KLH_2022).filter(key="bearing_at_end")["source_line"].item()
    lines = source_of(BUNDLED / "ukta-0836-22-0028_2022-02-16", shared).read_text("utf-8").split("\n")
    lines[line - 1] = lines[line - 1].replace("2.2", "1.8")
    cltbase.ingest(("copy.txt", "\n".join(["", "", *lines]).encode()), replace=True)
    assert "bearing_at_end" not in entered(KLH_2022)["key"]
    assert "1.8" in cltbase.findings(KLH_2022).filter(kind="entry_needs_review")["message"].item()
    assert entered(KLH_2022).filter(key="bearing_inside")["source_line"].item() > line + 2


@pytest.fixture
def testwood(empty):
    cltbase.ingest(text(BODY))
    cltbase.enter(OLD, "properties", HEFT)
    return empty


def test_an_entry_is_marked_wherever_it_shows(testwood):
    assert cltbase.show(OLD).filter(key="rho_mean")["source"].item() == f"{OLD}, line 13 (entered, by the user)"
    assert cltbase.compare(OLD).cells.filter(property="rho_mean")["value"].item() == "470 (entered)"
    assert cltbase.sql("SELECT entered FROM properties WHERE property = 'rho_mean'").item() == "by the user"
    assert cltbase.coverage(OLD).filter(source_line=13)["state"].to_list() == ["read"]
    cltbase.remove_entry(OLD, "properties", "rho_mean")
    assert cltbase.entries(OLD).is_empty() and not list(testwood.rglob(ENTRIES))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"value": 16}, "plausible range"),
        ({"source_text": "1700"}, "does not print"),
        ({"source_text": "160"}, "does not print"),
        ({"source_text": ""}, "as printed"),
        ({"source_line": 10**30}, "whole number"),
        (HEFT, "already a fact"),
    ],
)
def test_a_bad_entry_is_refused(testwood, changes, message):
    with pytest.raises(CltbaseError, match=message):
        cltbase.enter(OLD, "properties", WARMTH | changes)
    assert entered(OLD).height == 1


def test_an_edit_to_the_file_is_validated(testwood):
    (path,) = testwood.rglob(ENTRIES)
    path.write_text(path.read_text("utf-8").replace('"470"', "4700"), "utf-8")
    assert entered(OLD).is_empty()
    assert "plausible range" in cltbase.findings(OLD).filter(kind="invalid_entry")["message"].item()


@pytest.mark.parametrize(("printed", "findings"), [(470, []), (480, ["entry_disagrees"])])
def test_a_fact_that_the_readers_find_too_loads_once(testwood, printed, findings):
    cltbase.ingest(text(f"{BODY}\nThe mean density is {printed} kg/m³.\n"), replace=True)
    assert cltbase.show(OLD).filter(key="rho_mean").select("value", "entered").rows() == [(str(printed), None)]
    assert cltbase.findings(OLD)["kind"].to_list() == findings


def next_issue(body):
    moved = body.replace("2 Weight", "2 Use\n\nThe panels are for floors.\n\n3 Weight").replace(
        "3 Storage", "4 Storage"
    )
    return cltbase.ingest(text(moved, issued="1 March 2024"))[0]


def states():
    return dict(cltbase.entries(NEW).select("key", "state").rows())


def test_an_entry_is_carried_over_only_where_its_clause_is_unchanged(testwood):
    cltbase.enter(OLD, "properties", WARMTH)
    result = next_issue(BODY.replace("1600", "1500"))
    assert (result.to_carry_over, result.to_review) == (1, 1)
    assert states() == {"rho_mean": "entered", "c_p": "needs_review"}
    assert "removed" not in cltbase.diff("testwood").changes["change"]
    assert cltbase.undo_carry_over(NEW) == 1 and cltbase.carry_over(NEW) == ["rho_mean"]
    assert entered(NEW).select("source_line", "entered").row(0) == (17, f"by the user, carried over from {OLD}")
    with pytest.raises(CltbaseError, match="now prints 1500"):
        cltbase.carry_over(NEW, ["c_p"])


def test_a_reworded_clause_is_carried_over_once_it_is_reviewed(testwood, cli):
    next_issue(BODY.replace("For transport,", "For transport only,"))
    assert "need review: 1" in cli("carry-over", "testwood").stdout
    cli("carry-over", "testwood", "--key", "rho_mean")
    assert [row["state"] for row in cli("entries", "testwood", "--format", "json").json()] == ["entered"]


def test_a_value_that_was_added_from_the_page_is_carried_over_too(testwood):
    cltbase.correct(OLD, "add", "properties", values=WARMTH, reason="seen")
    next_issue(BODY)
    assert states() == {"rho_mean": "entered", "c_p": "entered"}


def test_an_entry_that_names_only_its_page_is_judged_by_the_clause_that_prints_it(examples):
    for name, value, printed in [
        ("k_sys", 1, "Without a system factor"),
        ("g_mean", 120, "12 000 MPa"),
        ("mu", 50, "50 -"),
    ]:
        values = {"property": name, "value": value, "source_page": 2, "source_text": printed}
        cltbase.enter(FABLEWOOD_2023, "properties", values)
    offered = dict(cltbase.entries(FABLEWOOD_2025).select("key", "state").rows())
    assert offered == {"k_sys": "unchanged", "g_mean": "needs_review", "mu": "needs_review"}
