"""Narrow members, edges, both faces, joints and claddings. Expected values are worked by hand."""

import pytest
from pytest import approx

import cltbase
from cltbase import Targets
from tests.support.designs import facts_of, floor, lacking, wall, without
from tests.support.paths import KLH_2012

FIVE = "40-20-40-20-40"
PIER = {"dead": 60, "live": 30, "fire": 60}
both_issues = pytest.mark.parametrize("klh", ["klh", KLH_2012])


@both_issues
def test_one_remaining_layer_has_a_lower_strength(klh):
    loads = {"dead": 40, "live": 20, "fire": 60}
    design, general = (wall(facts, "40-20-40", **loads) for facts in (klh, lacking(klh, "system_factor_by_layers")))
    assert (design.status, design.fire_buckling.utilisation) == ("fail", approx(0.994 / 0.9, abs=1e-3))
    assert general.fire_buckling.utilisation == approx(0.994, abs=5e-4) and "the one layer" in general.remarks
    assert "one layer" not in design.remarks + wall("derix", FIVE, **loads).remarks


def test_no_system_factor_raises_a_strength_in_fire():
    raised = {"fire": 30, "declared_factors": True, "member_width": 2, "covered_edges": True, "k_sys": 1.2}
    assert floor("klh", FIVE, span=4, **raised).fire_bending.limit == approx(1.15 * 24)
    many = "20+20-20-20+20-20-20+20-20-20+20"
    assert wall("klh", many, **raised).fire_buckling.limit == wall("klh", many, fire=30).fire_buckling.limit


@both_issues
@pytest.mark.parametrize(("width", "char_mm", "utilisation"), [(0.25, 46.3, 1.67), (0.3, 38.9, 0.78)])
def test_a_narrow_wall_chars_at_the_local_rates(klh, width, char_mm, utilisation):
    design = wall(klh, "20-20-30-20-20", **PIER, member_width=width, covered_edges=True)
    assert design.char_depth.demand == approx(char_mm, abs=0.05)
    assert design.fire_buckling.utilisation == approx(utilisation, abs=0.005)
    assert "edges must be protected" in design.conditions


@pytest.mark.parametrize(("width", "char_mm"), [(0.25, 85.0), (None, 73.8)])
def test_a_narrow_floor_chars_at_the_local_rates(width, char_mm):
    assert floor("klh", "30-20-30-20-30", span=3, fire=90, member_width=width).char_depth.demand == approx(
        char_mm, abs=0.05
    )


@pytest.mark.parametrize(
    ("klh", "cladding", "minutes", "char_mm"),
    [
        ("klh", "1x15", 60, 16),
        ("klh", "1x15", 90, 16 + 30 * 0.65),
        ("klh", "1x15", 120, 60.8),
        (KLH_2012, "2x18", 120, 10),
    ],
)
def test_a_narrow_member_behind_a_cladding_takes_the_local_values_unless_they_are_lower(
    klh, cladding, minutes, char_mm
):
    design = wall(klh, FIVE, fire=minutes, cladding=cladding, member_width=0.25)
    assert design.char_depth.demand == approx(char_mm, abs=0.05) and "clad like the face" in design.conditions


def test_no_local_rate_is_lent_to_another_product():
    narrow, usual = (wall("leno", FIVE, fire=50, member_width=width) for width in (0.25, None))
    assert narrow.char_depth.demand == usual.char_depth.demand == 35
    assert "Each edge chars by 35.00 mm" in narrow.char_depth.working
    assert "for narrow members" in narrow.remarks and "for edges" in narrow.remarks


@both_issues
def test_edges_char_half_as_fast_again(klh):
    burning, covered = (wall(klh, FIVE, dead=50, fire=30, member_width=0.5, covered_edges=on) for on in (0, 1))
    assert "Each edge chars by 24.75 mm" in burning.char_depth.working
    left = 500 - 2 * (24.75 + 160 / 15 + 10.5)
    assert burning.fire_buckling.utilisation == approx(covered.fire_buckling.utilisation * 500 / left, rel=2e-3)


def test_a_narrow_floor_loses_its_edges_and_its_system_factor():
    narrow, usual = (floor("klh", FIVE, span=4, fire=20, member_width=width).fire_bending for width in (0.2, None))
    assert narrow.limit == approx(0.9 * 1.15 * 24)
    covered = floor("klh", FIVE, span=4, fire=20, member_width=0.2, covered_edges=True).fire_bending
    assert narrow.demand == approx(covered.demand * 200 / (200 - 2 * (1.5 * 15 + 7)), rel=1e-3)
    assert covered.demand > usual.demand


def test_a_member_that_burns_away_from_its_edges_fails():
    assert wall("klh", FIVE, fire=60, member_width=0.15).fire_buckling.status == "fail"


@both_issues
def test_fire_on_both_faces_leaves_the_middle(klh):
    # 33 + 21.2 mm from each face leave the middle layer alone: i = 11.55, λ_rel = 4.051, k_c = 0.0595.
    design = wall(klh, FIVE, dead=20, fire=60, fire_sides=2)
    assert "The other face chars by 33.0 mm" in design.char_depth.working
    assert design.fire_buckling.utilisation == approx(22.4 / 40 / (0.0595 * 0.9 * 1.15 * 24), rel=2e-3)
    assert "temperatures add" not in design.fire_buckling.sources


def test_what_two_faces_leave_is_as_strong_as_that_lay_up():
    both = wall("klh", "20-20-30-20-30-20-20", fire=20, fire_sides=2, zero_strength=20).fire_buckling
    alone = wall("klh", "30-20-30").buckling
    assert both.limit == approx(alone.limit * 1.15 / 0.48, rel=1e-4)


def test_an_asymmetric_wall_chars_differently_on_each_face():
    design = wall("klh", "20-20-40-20-40", fire="REI 60", fire_sides=2)
    assert design.char_depth.demand == 33 and "other face chars by 38.9 mm" in design.char_depth.working
    assert (design.fire_integrity.demand, design.fire_integrity.limit) == approx((38.9, 140 - 40 - 15), abs=0.02)


@both_issues
def test_where_the_heated_zones_meet_their_temperatures_add(klh):
    design = wall(klh, FIVE, fire=90, fire_sides=2)
    assert design.char_depth.demand == approx(53.8, abs=0.05)
    assert "layer of 22.5 mm on each face leave 7.4 mm" in design.fire_buckling.working
    assert design.status == "fail" and "temperatures add" in design.fire_buckling.sources


def test_behind_a_cladding_the_heated_zone_is_that_of_its_row():
    design = wall("klh", "40-40-40", fire=120, fire_sides=2, cladding="2x15")
    assert "layer of 35.0 mm on each face" in design.fire_buckling.working and "on both faces" in design.conditions


@pytest.mark.parametrize(("minutes", "status"), [(57, "pass"), (58, "not_assessed"), (90, "fail")])
def test_heated_zones_that_meet_are_not_assessed_without_a_rule(minutes, status):
    # At 0.7 mm/min, 80 of the 160 mm are left after 57.1 minutes.
    design = wall("leno", FIVE, dead=5, fire=minutes, fire_sides=2)
    assert design.status == status and "40 mm is assumed" in design.remarks
    assert ("no rule for that" in design.fire_buckling.working) == (status == "not_assessed")


def test_a_product_without_rates_is_not_assessed_on_two_faces():
    assert wall("hoisko", "160-H5", fire=60, fire_sides=2).fire_buckling.status == "not_assessed"


@both_issues
@pytest.mark.parametrize(("minutes", "step_mm"), [(90, 79.7), (120, 109.7)])
def test_integrity_holds_only_with_taped_or_screwed_joints(klh, minutes, step_mm):
    design = floor(klh, FIVE, span=3.5, dead=1, live=2, fire=f"REI {minutes}")
    assert design.status == "pass" and "sealed with tape, unless" in design.conditions
    assert "screwed at 250 mm" in design.conditions and f"at least {step_mm} mm" in design.conditions


def test_joints_need_tape_where_no_rule_waives_it_and_nothing_where_they_separate_nothing():
    design = floor(lacking("klh", "untaped_joints"), FIVE, span=3, fire="REI 60")
    assert design.conditions == "Joints must be sealed with tape" and "joints without tape" in design.remarks
    assert floor("klh", "20-20-20", span=1, fire="REI 60").conditions == "Joints must be sealed with tape"
    assert floor("klh", FIVE, span=3, fire="R 60").conditions == ""


def test_the_claddings_material_is_that_of_each_issue():
    new, old = (wall(klh, FIVE, fire=60, cladding="1x15").conditions for klh in ("klh", KLH_2012))
    assert new.endswith("gypsum fibre board, of at least 1000 kg/m³") and old.endswith(": fire-rated gypsum board")


def test_a_steep_roof_takes_a_floors_rates():
    steep = cltbase.check(Targets("roof", span=3, pitch=75, fire=60), "klh", FIVE)
    assert steep.summary["char_depth_mm"] == 39


@pytest.mark.parametrize(("minutes", "status"), [(60, "pass"), (90, "not_assessed"), (180, "not_assessed")])
def test_a_time_limit_that_was_not_found_is_not_the_absence_of_one(minutes, status):
    thick = "40+40-40-40-40-40+40"
    assert wall(lacking("klh", "cladding_time_limit"), thick, fire=f"REI {minutes}", cladding="1x15").status == status


def test_a_narrow_member_is_not_assessed_without_its_local_values():
    facts = facts_of("klh")
    facts = without(facts, *(row for row in facts.charring_rates if row.scope == "local"))
    for cladding in (None, "1x15"):
        assert wall(facts, FIVE, fire=90, cladding=cladding, member_width=0.25).char_depth.status == "not_assessed"


def test_gap_free_boards_are_a_condition_of_every_result_in_fire():
    rows = cltbase.select(Targets("wall", height=3, fire=30), products="derix", top=None).layups
    assert all(own == ["The charring rate holds only for boards without gaps"] for own in rows["conditions"].to_list())
    assert "3.4.3" in wall("derix", FIVE, fire=30).remarks and "3.4.3" not in wall("klh", FIVE, fire=30).remarks


@pytest.mark.parametrize(("span", "warned"), [(3.95, False), (4.05, True), (4.5, True), (4.6, False)])
def test_a_floor_that_passes_only_with_7_mm_says_so(span, warned):
    # 113.5 + 160/100 + 10 mm leave 34.9 mm, which carry 5.60 kNm, or 2.8 kN/m over 4.00 m. With 7 mm, 4.53 m.
    design = floor("klh", FIVE, span=span, dead=1, live=2, fire=135)
    assert ("only with a zero-strength layer of 7 mm" in design.remarks) == warned


def test_a_span_table_warns_about_the_span_that_it_gives():
    rows = cltbase.span_table(Targets("floor", dead=1, live=2, fire=120), products="derix")
    governed = rows.filter(governing_check="fire_bending", status="pass")
    assert governed.height and governed["note"].str.contains("zero-strength layer of 7 mm").any()
