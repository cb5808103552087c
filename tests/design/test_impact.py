"""What other facts do to an element: each verdict, and the moves behind it."""

from dataclasses import replace

import pytest
from pytest import approx

from cltbase import Element, Targets
from cltbase.design.building.impact import impact
from tests.support.designs import facts_of, lacking

FIVE = "40-20-40-20-40"
FLOOR = Element("Floor", Targets("floor", span=4.5, dead=1.5, live=2), "klh", FIVE)


def with_value(name, value, product="klh"):
    facts = facts_of(product)
    rows = [replace(p, value_min=value, value_max=value) if p.property == name else p for p in facts.properties]
    return replace(facts, properties=rows)


@pytest.mark.parametrize(
    ("f_m_k", "verdict", "move", "note"),
    [
        (24.4, "passes", "lower", None),
        (23.6, "passes", "higher", None),
        (23.5, "passes", "higher", "Bending 0.27 → 0.28"),
        (48, "passes", "lower", "Bending 0.27 → 0.13"),
        (6, "fails", "now fails", "Bending is utilised to 108 %."),
    ],
)
def test_a_strength_moves_its_check(f_m_k, verdict, move, note):
    found = impact(facts_of("klh"), with_value("f_m_k", f_m_k), FLOOR)
    (moved,) = found.moves
    assert (found.verdict, found.note, moved.check, moved.verdict, moved.note) == (verdict, note, "bending", move, None)
    assert moved.new_utilisation == approx(moved.old_utilisation * 24 / f_m_k, abs=3e-4)
    assert moved.is_small == (note is None)


def test_a_failure_under_both_issues_says_so_and_one_that_ends_passes():
    weak, weaker = with_value("f_m_k", 6), with_value("f_m_k", 5)
    both = impact(weak, weaker, FLOOR)
    assert both.note.endswith("So it was under the old issue.") and both.moves[0].note == "Fails under both."
    assert [move.verdict for move in impact(weak, facts_of("klh"), FLOOR).moves] == ["now passes"]
    assert impact(weak, weak, FLOOR).moves == ()


def test_a_value_or_a_rule_that_is_lost_leaves_it_not_assessed():
    lost = impact(facts_of("klh"), lacking("klh", "f_m_k"), FLOOR)
    assert (lost.verdict, lost.new_utilisation) == ("not assessed", None) and "was not found" in lost.moves[0].note
    wall = Element("Wall", Targets("wall", height=3, shear=20, wind=1), "klh", FIVE)
    without_rule = impact(facts_of("klh"), lacking("klh", "combined_shear"), wall)
    assert without_rule.note == "Combined shear: Its rule was not found in the new issue."
    assert impact(lacking("klh", "combined_shear"), facts_of("klh"), wall).moves == ()


def test_a_new_condition_is_a_verdict_of_its_own():
    floor = replace(FLOOR, targets=Targets("floor", span=3))
    found = impact(facts_of("derix"), with_value("width", 2500, "derix"), floor)
    assert (found.verdict, found.conditions) == (
        "new conditions",
        ("The cover layers must run along the production panel",),
    )


def test_without_a_chosen_layup_the_best_stands_in():
    free, klh, weak = replace(FLOOR, layup=None), facts_of("klh"), with_value("f_m_k", 0.1)
    assert impact(klh, klh, free).layup and impact(klh, weak, free).verdict == "fails"
    assert [impact(weak, new, free).verdict for new in (klh, weak)] == ["passes", "not checked"]
    assert impact(klh, klh, replace(FLOOR, layup="90-90-90")).verdict == "not checked"
