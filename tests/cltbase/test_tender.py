"""The specification for a tender, and the verdict on an offer."""

import re
import subprocess
from dataclasses import replace

import pypdfium2
import pytest

import cltbase
from cltbase import CltbaseError, Element, Targets
from tests.support.paths import KLH_2012, ROOT

BLOCK = ROOT / "examples" / "block.toml"
FLOOR = Element("Floor", Targets("floor", span=4.35, dead=1.5, live=2, vibration="none"), "klh", "30-20-30-20-30", 200)
WALL = Element("Wall", Targets("wall", height=3, dead=40, live=20, shear=50), "klh", "30-30-30", 100)


@pytest.fixture
def block(data):
    cltbase.import_build_ups(ROOT / "examples" / "build-ups.csv")
    return cltbase.open_project(BLOCK)


def test_an_offer_is_judged_by_the_same_layers_and_else_by_the_thinnest_that_pass():
    # Derix's E is 11,000 against KLH's 12,000, which takes a deflection at over 92 % beyond its limit.
    assert 11 / 12 < cltbase.check(FLOOR.targets, "klh", FLOOR.layup).summary["utilisation"] < 1
    result = cltbase.substitute([FLOOR, WALL, replace(WALL, name="Open", layup=None)], "derix")
    floor, wall = result.elements.to_dicts()
    assert (floor["status"], floor["thickness_change_mm"], floor["volume_change_m3"]) == ("fail", 10, 2)
    assert cltbase.check(FLOOR.targets, "derix", floor["layup"]).status == "pass"
    assert (wall["status"], wall["layup"], wall["volume_change_m3"]) == ("pass", "30-30-30", 0)
    assert result.remarks == ("Left out, since no lay-up is chosen: Open.",)
    worse = {row["quantity"]: (row["specified"], row["offered"]) for row in result.worse.to_dicts()}
    assert worse["Rolling shear strength"] == ("1.2", "1.1") and worse["Charring rate of a wall"] == ("0.55", "0.65")
    assert any("Boards must be at least" in text for text in result.conditions.filter(elements="Wall")["text"])


def test_layers_that_the_offered_maker_does_not_make_and_a_value_that_it_lacks_are_told_apart():
    thin = Element("Thin", Targets("wall", height=2, dead=5), "klh", "30-10-30")
    fire = replace(WALL, targets=replace(WALL.targets, fire="R30"))
    rows = cltbase.substitute([thin, fire], "hoisko").elements
    assert rows["status"].to_list() == ["not_made", "not_assessed"] and rows["layup"][1] is None
    with pytest.raises(CltbaseError, match="chosen lay-up"):
        cltbase.substitute([replace(WALL, layup=None)], "derix")


def test_a_substitute_is_asked_for_the_jobs_targets_and_the_layers_that_it_has(block):
    result = cltbase.specification(block)
    required = {row["quantity"]: row["value"] for row in result.required.to_dicts()}
    assert (required["R_w of a tested build-up"], required["L_n,w of a tested build-up"]) == ("58", "50")
    # Table 4 has 8.4 N/mm² at 19 mm and 5.5 at 34 mm.
    assert float(required["In-plane shear strength of a 20 mm layer"]) == pytest.approx(8.4 - 2.9 / 15, abs=0.01)
    assert not any("19 mm" in name for name in required) and required["Length of the production panel"] == "9000"
    material = dict(result.material.select("item", "value").rows())
    assert (material["Adhesive"], material["Moisture content"], material["Surface quality"]) == (
        "EN 15425",
        "10–14 %",
        None,
    )
    assert result.terms["text"].is_unique().all()
    assert not re.search("model-labelled|τ =|not applied", cltbase.specification_report(result))


def test_the_verdict_prints_on_one_page_and_the_specification_on_three(block, chromium, tmp_path):
    def pages(html):
        (page := tmp_path / "page.html").write_text(html, "utf-8")
        command = [chromium, "--headless", "--no-sandbox", f"--print-to-pdf={tmp_path / 'page.pdf'}", page.as_uri()]
        subprocess.run(command, check=True, capture_output=True)
        return len(pypdfium2.PdfDocument((tmp_path / "page.pdf").read_bytes()))

    assert pages(cltbase.substitute_report(cltbase.substitute(block, "derix"))) == 1
    assert pages(cltbase.specification_report(cltbase.specification(block))) <= 3


def test_few_words_stand_beneath_a_selection_and_no_condition_is_lost(cli):
    example = ("select", "floor", "--spans", "5+4", "--dead", "1.5", "--live", "2", "--fire", "R60")
    beneath = " ".join(cli(*example).stdout.split("\n\n", 1)[1].split())
    conditions = {text for row in cli(*example, "--format", "json").json() for text in row["conditions"]}
    assert len(beneath.split()) < 80 and conditions and all(text in beneath for text in conditions)
    assert "Timoshenko" in cli(*example, "--assumptions").stdout


def test_a_short_answer_still_names_an_expired_assessment_and_a_changed_factor(cli):
    said = cli("select", "floor", "--span", "4", "--dead", "1", "--gamma-m", "1.3", "--product", KLH_2012).stdout
    assert "expired" in said and "gamma_m = 1.3" in said
