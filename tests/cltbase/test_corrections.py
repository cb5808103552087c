import pytest

import cltbase
from cltbase import CltbaseError
from cltbase.api.review.open_values import confirm, review
from cltbase.model.facts import finding
from cltbase.model.tables import Citation
from cltbase.pipeline.amendments.amendment import Amendment, about
from cltbase.pipeline.amendments.finding_again import accepted_finding
from cltbase.pipeline.suggestions.properties import PropertyDraft
from tests.support.documents import example
from tests.support.paths import FABLEWOOD_2023, FIRST, KLH_2012
from tests.support.unknown_wording import ODDWOOD, oddwood

ROLLING = "f_r_k perpendicular"


def value(document, key):
    return cltbase.show(document).filter(key=key)["value"].to_list()


def lower_rolling_shear(document=FABLEWOOD_2023):
    return cltbase.correct(document, "override", "properties", ROLLING, {"value": "0,9"}, reason="erratum")


def test_an_override_is_used_and_marked_wherever_it_appears(data):
    number = lower_rolling_shear("klh")
    result = cltbase.check(cltbase.Targets("floor", span=4), "klh", "40-40-40")
    assert cltbase.compare("klh").cells.filter(property="f_r_k")["value"][0] == "0.9 (corrected)"
    assert "corrected: was 1.2: erratum" in result.checks.filter(check="rolling_shear")["sources"][0]
    assert "corrected" in cltbase.select(cltbase.Targets("floor", span=4), products=["klh"]).layups["note"][0]
    assert "corrected" in cltbase.diff("klh").changes.filter(key=ROLLING)["new_source"][0]
    assert cltbase.sql("SELECT value_min FROM properties WHERE correction IS NOT NULL").item() == 0.9
    cltbase.undo("klh", number)
    assert value("klh", ROLLING) == ["1.2"] and cltbase.corrections("klh").is_empty()


def test_a_correction_survives_a_new_ingest_and_a_removal(examples):
    lower_rolling_shear()
    cltbase.ingest(FIRST, replace=True)
    assert value(FABLEWOOD_2023, ROLLING) == ["0.9"]
    cltbase.remove(FABLEWOOD_2023)
    cltbase.ingest(FIRST)
    assert value(FABLEWOOD_2023, ROLLING) == ["0.9"]


def test_one_whose_guard_no_longer_matches_becomes_a_finding(examples):
    lower_rolling_shear()
    cltbase.ingest(("other.pdf", example(rolling_shear="1.3")), replace=True)
    assert value(FABLEWOOD_2023, ROLLING) == ["1.3"]
    assert cltbase.findings(FABLEWOOD_2023)["kind"].to_list() == ["stale_correction"]
    assert not cltbase.corrections(FABLEWOOD_2023)["applied"][0]


def test_the_file_is_readable_and_an_edit_to_it_is_validated(examples):
    lower_rolling_shear()
    (path,) = examples.glob("extracted/*/corrections.toml")
    assert 'reason = "erratum"' in path.read_text() and 'value_min = "1.2"' in path.read_text()
    path.write_text(path.read_text().replace('"0,9"', "90"))
    assert (
        value(FABLEWOOD_2023, ROLLING) == ["1.2"]
        and "plausible range" in cltbase.findings(FABLEWOOD_2023)["message"][0]
    )


def test_a_held_back_layup_can_be_added_and_a_fact_dropped(data):
    added = {"layup": "30+30-20-30-20-30+30", "f_v_k": 1.7, "source_page": 12}
    cltbase.correct("derix", "add", "layups", values=added, reason="from the PDF")
    cltbase.correct("derix", "drop", "properties", "lambda", reason="withdrawn")
    assert (
        cltbase.layups(products=["derix"], layers=7).filter(thickness_mm=190)["correction"][0] == "added: from the PDF"
    )
    assert (
        value("derix", "lambda") == [] and "withdrawn" in cltbase.findings("derix").filter(kind="dropped")["message"][0]
    )


def test_a_warning_goes_once_its_cause_is_corrected_or_it_is_accepted(data):
    swapped = {"d_start_global_mm": 5, "d_start_local_mm": 10}
    cltbase.correct(KLH_2012, "override", "claddings", "wall 2x18 120", swapped, reason="as in the later issue")
    assert "local_below_global" not in cltbase.findings(KLH_2012)["kind"]
    for document, kind in (("leno", "wrong_unit"), ("hoisko", "breaks_bound")):
        cltbase.accept(document, cltbase.findings(document).filter(kind=kind)["finding_id"].to_list(), reason="seen")
        assert kind not in cltbase.findings(document)["kind"]
        assert "seen" in cltbase.findings(document, include_accepted=True)["accepted"]


def test_an_accepted_warning_does_not_cover_the_one_that_a_later_correction_causes(data):
    accepted = cltbase.findings(KLH_2012).filter(kind="local_below_global")["finding_id"].to_list()
    cltbase.accept(KLH_2012, accepted, reason="seen")
    cltbase.correct(KLH_2012, "override", "claddings", "wall 2x18 120", {"d_start_local_mm": -5}, reason="typed")
    assert "(10 / -5)" in cltbase.findings(KLH_2012).filter(kind="local_below_global")["message"].item()


def test_undoing_an_addition_takes_the_fact_away_though_it_was_changed_since(data):
    added = cltbase.correct(
        "leno", "add", "properties", None, {"property": "rho_k", "value": 351, "source_page": 3}, reason="x"
    )
    cltbase.correct("leno", "override", "properties", "rho_k", {"value": 352}, reason="x")
    cltbase.undo("leno", added)
    assert "352" not in value("leno", "rho_k") and cltbase.corrections("leno")["applied"].to_list() == [False]


def test_the_command_refuses_a_reason_that_is_not_utf_8(data, cli):
    result = cli("correct", "klh", "--key", ROLLING, "--set", "value=1", "--reason", "gepr\udcfcft", status=1)
    assert "UTF-8" in result.stderr


@pytest.mark.parametrize(
    ("action", "key", "values", "reason", "message"),
    [
        ("override", ROLLING, {"value": 12}, "x", "plausible range"),
        ("override", ROLLING, {"value": "nan"}, "x", "must be a number"),
        ("override", ROLLING, {"value": 1}, " ", "needs a reason"),
        ("override", ROLLING, {"valeu": 1}, "x", "Unknown column"),
        ("override", "f_m_k", {"value": 20}, "x", "f_m_k in_plane"),
        ("add", None, {"property": "rho_mean", "value": 450}, "x", "source_page"),
        ("add", None, {"property": "rho_mean", "value": 450, "source_page": 10**30}, "x", "whole number"),
        ("add", None, {"property": "lambda", "value": 0.1, "source_page": 3}, "x", "already a fact"),
    ],
)
def test_a_bad_correction_is_refused_and_not_stored(data, action, key, values, reason, message):
    with pytest.raises(CltbaseError, match=message):
        cltbase.correct("klh", action, "properties", key, values, reason=reason)
    assert cltbase.corrections("klh").is_empty()


def test_the_id_of_an_undone_correction_is_not_given_again(data):
    first = lower_rolling_shear("klh")
    cltbase.undo("klh", first)
    assert lower_rolling_shear("klh") == first + 1
    with pytest.raises(CltbaseError, match="Unknown correction"):
        cltbase.undo("klh", first)


def test_of_two_reworded_findings_at_one_place_the_accepted_one_is_found_by_its_key():
    def findings(wording):
        return [finding("warning", "missing_page", f"{wording} {name}", Citation(line=9), name) for name in ("a", "b")]

    seen = findings("Missing:")[1]
    accepted = Amendment(1, "accept", "findings", seen.finding_id, "seen", about=about(seen))
    assert accepted_finding(findings("The file lacks"), accepted, same_file=True).could_hold == "b"


def test_undoing_an_addition_opens_the_finding_that_it_closed(empty):
    cltbase.ingest(oddwood())
    before = review(ODDWOOD)
    held = next(value for value in before.facts.coverage if value.source.text == "1,15 MPa")
    waiting = cltbase.findings(ODDWOOD).height
    added, _ = confirm(before, [PropertyDraft((held,), held.source, "f_r_k", "1,15", "MPa")], "seen")
    assert cltbase.findings(ODDWOOD).height == waiting - 1
    cltbase.undo(ODDWOOD, added)
    assert cltbase.findings(ODDWOOD).height == waiting and cltbase.corrections(ODDWOOD).is_empty()


def test_confirming_one_end_of_a_range_keeps_the_other(examples):
    before = review(FABLEWOOD_2023)
    printed = next(value for value in before.facts.coverage if value.number == 280)
    confirm(before, [PropertyDraft((printed,), printed.source, "thickness", "max. 260", "mm")], "erratum")
    assert value(FABLEWOOD_2023, "thickness") == ["60–260"]
