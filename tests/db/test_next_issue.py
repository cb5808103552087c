"""A new issue never changes a decision in silence."""

import random
import re
from dataclasses import replace

import pytest

import cltbase
from cltbase import CltbaseError, Element, Targets
from cltbase.api.store import warehouse
from cltbase.db.storage.data_folder import committed_files
from cltbase.db.storage.reviewed import reviewed_in
from cltbase.design.candidates import find_candidate
from cltbase.design.evaluate import evaluate
from cltbase.design.fasteners.capacity import Fastening, characteristics
from cltbase.design.product import Product
from cltbase.model.facts import key_of
from cltbase.model.findings import awaiting_review
from cltbase.model.records import Facts
from cltbase.pipeline.amendments.amendment import Decision
from cltbase.pipeline.amendments.between_files import Counterparts
from cltbase.pipeline.amendments.carrying_over import carry_overs
from cltbase.pipeline.outline.outline import Outline
from cltbase.pipeline.reading.file import read_document
from tests.support.next_issues import PIER, REAL, next_issue, text_of
from tests.support.paths import FABLEWOOD_2023, FABLEWOOD_2025, FIRST, KLH_2022, SECOND

DESIGNS = [
    Targets("floor", span=4.5, dead=1.5, live=2, bearing=80, fire="REI 60", board_width=100, cross_board_width=100),
    Targets("floor", spans=[4, 4], dead=3, live=2, bearing=80, member_width=0.3, fire="R30", strength_class="C30"),
    Targets("roof", span=4, pitch=20, dead=1, snow=1, declared_factors=True, fire="R90", cladding="1x15"),
    Targets("wall", height=3, dead=60, live=30, wind=1, shear=60, bearing=100, fire="REI 60", fire_sides=2),
    PIER.targets,
]
FASTENING = {"diameter": 8, "angle": 45, "penetration": 100, "f_ax": 12, "cover": 30, "count": 4}


def reissue(document, *edits):
    (result,) = cltbase.ingest(("reissue.txt", next_issue(document, *edits)))
    assert result.status == "loaded", result.message
    return result


def results(facts):
    """By case and check, the status and the figure."""
    found = {}
    for index, targets in enumerate(DESIGNS):
        for line in evaluate(Product(facts, targets), [find_candidate(facts, "30-20-30-20-30")]).details(0):
            found[index, line.check] = line.status, line.utilisation
    for name in ("nail", "screw", "dowel", "bolt"):
        for face in ("wide", "narrow"):
            for index, row in enumerate(characteristics(facts, Fastening(fastener=name, face=face, **FASTENING))):
                found[name, face, index] = row.status, row.value
    return found


def facts_of(document):
    current = warehouse(None)
    return current.facts_of(current.document(document))


@pytest.mark.parametrize("document", REAL)
def test_a_reissue_with_only_a_new_date_changes_no_result(document, data, shared):
    result = reissue(document)
    assert (result.carried_over, result.to_review) == (cltbase.entries(document).filter(state="entered").height, 0)
    assert results(facts_of(result.document_id)) == results(facts_of(document))
    difference = cltbase.diff(document, result.document_id)
    assert difference.changes.is_empty() and difference.clauses.is_empty()


def with_other_figure(lines, value, seeded):
    """The text with the value's figure raised a little, and that new number."""
    figure = re.search(r"\d+(?:[.,]\d+)?", value.source.text)
    places = list(re.finditer(rf"(?<![\d.,]){re.escape(figure[0])}(?!\d|[.,]\d)", lines[value.source.line - 1]))
    line, number = lines[value.source.line - 1], float(figure[0].replace(",", ".")) + seeded.choice((1, 2))
    changed = re.sub(places[0].re, f"{number:g}", line)
    return "\n".join([*lines[: value.source.line - 1], changed, *lines[value.source.line :]])


@pytest.mark.parametrize("document", REAL)
def test_no_result_goes_on_with_an_entered_constant_that_has_changed(document, bundled_folder, shared):
    seeded, lines = random.Random(document), text_of(document).split("\n")
    stored, whole = reviewed_in(committed_files(bundled_folder), document).facts, facts_of(document)
    changed = 0
    for rule in (rule for rule in stored.rules if rule.constants):
        quoted = [
            value for value in Counterparts(stored, stored).cited(rule.source) if re.search(r"\d", value.source.text)
        ]
        for value in quoted:
            text = with_other_figure(lines, value, seeded)
            outline = Outline(read_document("next.txt", text.encode()), stored.document)
            later = Facts(documents=stored.documents, clauses=outline.clauses(()), coverage=outline.values)
            (offer,) = carry_overs([(stored, [Decision(None, rule)])], (later, ()))
            assert offer.state == "needs_review", (rule.rule, value.source)
            changed += 1
        others = [row for row in whole.rules if key_of(row) != key_of(rule)]
        waiting = results(
            replace(whole, rules=others, findings=[*whole.findings, awaiting_review(rule, "", whole.document)])
        )
        for index, constant in enumerate(rule.constants):
            constants = (*rule.constants[:index], constant * seeded.choice((0.6, 1.6)), *rule.constants[index + 1 :])
            entered = results(replace(whole, rules=[*others, replace(rule, constants=constants)]))
            differing = {name for name in waiting if waiting[name] != entered.get(name)}
            assert {waiting[name][0] for name in differing} <= {"not_assessed"}, rule.rule
            lost = {name[0] for name in entered.keys() - waiting.keys()}
            assert lost <= {name[0] for name in waiting if waiting[name][0] == "not_assessed"}, rule.rule
    assert changed > 15


def test_a_pier_whose_edge_charring_has_changed_awaits_review_and_then_fails(data, shared):
    result = reissue(KLH_2022, ("taken to 1,5 times", "taken to 2,0 times"))
    floor = Element("Floor", Targets("floor", span=4, dead=1, live=2, fire="R60"), "klh", "40-20-40-20-40")
    difference = cltbase.diff("klh", elements=[floor, PIER])
    assert result.to_review == 1 and difference.breaks_design
    assert difference.elements.select("element", "verdict").rows() == [("Pier", "needs review"), ("Floor", "passes")]
    with pytest.raises(CltbaseError, match="awaits review"):
        cltbase.specification([PIER])
    (asked,) = cltbase.entries("klh").filter(state="needs_review").to_dicts()
    assert "2,0 times" in asked["new_text"] and asked["answers"] == ["new", "drop"]

    cltbase.carry_over("klh", ["edge_charring"], answer="new")
    (pier,) = cltbase.diff("klh", elements=[PIER]).elements.to_dicts()
    assert (pier["verdict"], pier["old_utilisation"], pier["new_utilisation"]) == (
        "fails", pytest.approx(0.938, abs=0.001), pytest.approx(1.014, abs=0.001)
    )  # fmt: skip


def test_a_file_that_is_only_compared_is_judged_as_if_it_were_stored(shared):
    text = re.sub(*REAL[KLH_2022][1:], text_of(KLH_2022))
    same, changed = (("next.txt", one.encode()) for one in (text, text.replace("to 1,5 times", "to 2,0 times")))
    assert [cltbase.diff("klh", file, elements=[PIER]).elements["verdict"][0] for file in (same, changed)] == [
        "passes", "needs review"
    ]  # fmt: skip


def test_an_element_keeps_its_build_up_when_that_gets_worse(data, shared):
    row = next(line for line in text_of(KLH_2022).split("\n") if line.startswith("<b>GD15.02"))
    reissue(KLH_2022, (row, row.replace("43", "49")))
    targets = Targets("floor", span=4, dead=3, live=2, lnw=48)
    assert cltbase.check(targets, KLH_2022, "40-20-40-20-40").summary["build_up"] == "GD15.02"
    assert cltbase.check(targets, "klh", "40-20-40-20-40", build_up="GD15.02").status == "fail"
    for build_up in ("GD15.02", None):
        difference = cltbase.diff(
            "klh", elements=[Element("Floor", targets, "klh", "40-20-40-20-40", build_up=build_up)]
        )
        assert difference.breaks_design and "GD15.02 misses its target by 1 dB" in difference.elements["note"][0]


def test_the_rule_beside_a_changed_sentence_is_carried_over_and_undo_leaves_no_fallback(data, shared):
    result = reissue(KLH_2022, ("at the face.", "at the face. Corners are rounded."))
    assert result.to_review == 0 and cltbase.check(PIER.targets, "klh", PIER.layup).status == "pass"
    assert cltbase.undo_carry_over("klh") == result.carried_over
    assert cltbase.check(PIER.targets, "klh", PIER.layup).status == "not_assessed"
    assert len(cltbase.carry_over("klh")) == result.carried_over


def value(document, key):
    return cltbase.show(document).filter(key=key)["value"].to_list()


def test_corrections_drops_and_corrected_additions_go_on_to_the_next_issue(data):
    cltbase.ingest(FIRST)
    layup = cltbase.show(FABLEWOOD_2023).filter(table="layups")["key"][0]
    cltbase.correct(FABLEWOOD_2023, "override", "properties", "f_m_k perpendicular", {"value": 20}, reason="erratum")
    cltbase.correct(FABLEWOOD_2023, "drop", "layups", layup, reason="not made")
    added = {"property": "rho_mean", "value": 480, "source_page": 2, "source_text": "spruce"}
    cltbase.correct(FABLEWOOD_2023, "add", "properties", values=added, reason="letter")
    cltbase.correct(FABLEWOOD_2023, "override", "properties", "rho_mean", {"value": 470}, reason="typo")
    (result,) = cltbase.ingest(SECOND)
    assert (result.carried_over, result.to_review) == (3, 0)
    assert [value(FABLEWOOD_2025, key) for key in ("f_m_k perpendicular", layup, "rho_mean")] == [["20"], [], ["470"]]
    done = cltbase.corrections(FABLEWOOD_2023)["done"]
    assert "from 24 to 20 N/mm²" in done[0] and done[2].endswith("480 kg/m³") and "from 480 to 470" in done[3]
    assert all("carried over" in text for text in cltbase.corrections(FABLEWOOD_2025)["done"])


@pytest.mark.parametrize("answer", ["keep", "new"])
def test_a_corrected_value_that_is_printed_otherwise_awaits_review(answer, data):
    key, floor = "f_r_k perpendicular", Targets("floor", span=3)
    cltbase.ingest(FIRST)
    cltbase.correct(FABLEWOOD_2023, "override", "properties", key, {"value": 0.75}, reason="erratum")
    cltbase.ingest(SECOND)
    printed = value(FABLEWOOD_2025, key)
    checks = dict(cltbase.check(floor, "fablewood", "40-40-40").checks.select("check", "status").rows())
    assert (checks["bending"], checks["rolling_shear"]) == ("pass", "not_assessed")
    cltbase.carry_over(FABLEWOOD_2025, [key], answer=answer)
    assert value(FABLEWOOD_2025, key) == (["0.75"] if answer == "keep" else printed)
    assert cltbase.check(floor, "fablewood", "40-40-40").status == "pass"


def test_a_page_that_the_file_lacks_is_refused(examples):
    with pytest.raises(CltbaseError, match=r"ends at page \d+"):
        cltbase.correct(
            "fablewood",
            "add",
            "properties",
            values={"property": "rho_mean", "value": 480, "source_page": 99},
            reason="r",
        )


def test_a_clause_that_the_old_file_lacks_names_the_page_that_could_hold_it():
    clauses = {row["new_clause"]: row for row in cltbase.diff("klh").clauses.to_dicts()}
    assert clauses["2.3"]["change"] == clauses["3.15"]["change"] == "unverifiable"
    assert "Page 5 " in clauses["2.3"]["reason"] and "Page 19 of 19 of Annex 4" in clauses["3.15"]["reason"]
