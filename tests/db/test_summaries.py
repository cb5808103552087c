"""The summaries of the bundled clauses: what they hold, where they hold, and how they are searched and shown."""

import re
from dataclasses import replace

import pytest

import cltbase
from cltbase.db.storage.csv_files import folder_name
from cltbase.db.storage.document_folders import BUNDLED, read_bundled
from cltbase.db.storage.summaries import SUMMARIES, summarised, with_written
from cltbase.design.element_kind import KINDS
from cltbase.model.clauses import LOWERS_NOTHING, TOPICS, could_lower
from tests.support.next_issues import next_issue
from tests.support.paths import KLH_2012, KLH_2022
from tests.support.real_texts import STEMS, real, retypeset, source

# "12", "0.65" and "2,5", but not the digits of "C24" or "k_c,90"
FIGURE = re.compile(r"(?<![\w.,])\d+(?:[.,]\d+)?")
PHRASE_WORDS = 6


def bundled(document_id):
    return [clause for clause in read_bundled("clauses") if clause.document_id == document_id]


def figures(text):
    return {float(figure.replace(",", ".")) for figure in FIGURE.findall(text)}


def phrases(text):
    words = re.findall(r"[^\W\d_]{2,}", text.lower())
    return {" ".join(words[start : start + PHRASE_WORDS]) for start in range(len(words) - PHRASE_WORDS + 1)}


def test_every_technical_clause_has_a_summary_of_one_or_two_sentences():
    for clause in read_bundled("clauses"):
        if clause.topics or clause.numbers or clause.status != "descriptive":
            assert clause.summary and len(re.findall(r"\.(?: |$)", clause.summary)) in (1, 2), clause.title


def test_the_labels_name_known_elements_and_topics():
    known = {LOWERS_NOTHING, *TOPICS, *(f"{kind}:{topic}" for kind in KINDS for topic in TOPICS)}
    assert {label for clause in read_bundled("clauses") for label in clause.could_lower} <= known


@pytest.mark.parametrize("code", STEMS)
def test_a_summary_has_the_figures_of_its_clause_and_no_phrase_of_the_document(shared, code):
    facts, printed = real(code), phrases(source(code))
    clauses = with_written(facts.clauses, BUNDLED / folder_name(facts.document.document_id) / SUMMARIES)
    written = [clause for clause in clauses if clause.summary]
    strange = {c.title: figures(c.summary) - {*figures(c.text), *map(abs, c.numbers or ())} for c in written}
    assert {title: found for title, found in strange.items() if found} == {}
    assert [phrase for clause in written for phrase in phrases(clause.summary) & printed] == []
    assert [clause.summary for clause in clauses] == [row.summary for row in bundled(facts.document.document_id)]


def test_a_summary_whose_clause_is_gone_stops_the_bundling():
    clauses = [replace(clause, summary=None) for clause in bundled(KLH_2022) if clause.clause != "3.12"]
    with pytest.raises(cltbase.CltbaseError, match="has no clause of its own"):
        with_written(clauses, BUNDLED / folder_name(KLH_2022) / SUMMARIES)


def test_another_file_of_a_bundled_issue_has_the_summaries(shared):
    facts = retypeset("HO")
    document_id = facts.document.document_id
    found = {clause.summary for clause in summarised(facts.clauses, document_id)}
    assert found == {clause.summary for clause in bundled(document_id)}


def test_a_reissue_keeps_the_summaries_and_labels_of_its_unchanged_clauses_only(shared, data, tmp_path):
    (tmp_path / "next.txt").write_bytes(next_issue(KLH_2022, ("60 MPa", "40 MPa")))
    cltbase.ingest(tmp_path / "next.txt", product="klh")
    summaries = dict(cltbase.clauses("klh", topic="shear")["clause", "summary"].rows())
    assert "k_n = 4.7" in summaries["3.12"] and summaries["2.1.2"] is None
    targets = cltbase.Targets("floor", span=4, dead=1, live=2)
    assert cltbase.check(targets, "klh", "40-20-40-20-40").summary["unapplied_clauses"] == ["2.1.2", "3.12", "3.13"]
    (change,) = cltbase.diff("klh").clauses.filter("numbers_changed").to_dicts()
    assert "60 MPa" in change["old_summary"] and change["new_summary"] is None and "40 MPa" in change["in_brief"][1]


def test_a_label_lapses_where_less_of_the_clause_is_in_facts():
    (bearing,) = (clause for clause in bundled(KLH_2022) if clause.title.startswith("3.6 Compression"))
    plain = replace(bearing, summary=None, could_lower=())
    (same,), (unread,) = (summarised([one], KLH_2022) for one in (plain, replace(plain, status="unread")))
    assert not could_lower(same, "floor", {"bearing"}) and could_lower(unread, "floor", {"bearing"})


def found(search, *products):
    return set(cltbase.clauses(*products, search=search)["clause"])


def test_a_search_takes_words_whole_and_a_phrase_as_a_phrase():
    assert found("end grain", "klh") == found('"End-grain"', "klh") == {"3.5", "ANNEX 7"}
    assert found("end grain", "hoisko") == set() and "Table 4" in found("end, grain", "hoisko")
    assert found("end grain, screw", "klh") == {"ANNEX 7"}
    assert found("grain steel", "klh") == {"3.5"} and found('"grain steel"', "klh") == set()
    assert "3.12" in found("notches", "klh") & found("4,7", "klh") & found("k_n", "klh")
    assert found("(", "klh") and found('", ', "klh") == found("", "klh")


def test_what_is_not_found_names_the_missing_pages(cli):
    said = " ".join(cli("clauses", KLH_2012, "--search", "self-tapping dowel").stdout.split())
    assert "No clause matches" in said and "Page 2 of 2 of Annex 6 is missing" in said
    rows = cltbase.spacing("nail", 4, products="derix")
    assert "Page 22" in rows.filter(status="not_found")["missing_pages"][0]
    cells = cltbase.compare(KLH_2012, "leno").cells.filter(product="klh")
    assert "Page 5" in cells.filter(property="species")["missing_pages"][0]
    assert cells.filter(status="declared")["missing_pages"].is_null().all()


def test_the_diff_of_bundled_issues_says_what_changed_in_words(cli, tmp_path):
    (shear,) = cltbase.diff("klh").clauses.filter(new_clause="3.11").to_dicts()
    assert "0.8 MPa" in shear["old_summary"] and "0.8" not in shear["new_summary"]
    cli("diff", "klh", "--report", tmp_path / "diff.md")
    report = cltbase.change_report(cltbase.diff("klh"))
    for shown in (cli("diff", "klh", "--clauses").stdout, (tmp_path / "diff.md").read_text("utf-8"), report):
        assert "middle third" in " ".join(shown.split()) and not re.search(r"\d; [\d.]+; \d", shown)
