"""The assessments' own rules on boards, lay-ups, strength and shear. Expected values are worked by hand."""

from dataclasses import replace

import pytest
from pytest import approx

import cltbase
from cltbase import CltbaseError, Targets
from cltbase.design import formulas
from cltbase.design.build_ups import build_ups
from cltbase.design.building.impact import impact
from tests.support.designs import facts_of, floor, lacking, wall, without
from tests.support.paths import KLH_2012, PROJECT

# k_mod/γ_M under an imposed load, and under wind or shear
MEDIUM, SHORT = 0.8 / 1.25, 0.9 / 1.25
LOADED = {"span": 4, "dead": 1, "live": 2}


def capacity(product, layup, **targets):
    return wall(product, layup, shear=1, **targets).in_plane_shear.limit / SHORT


@pytest.mark.parametrize(("width", "kn_m"), [(None, 234), (140, 234), (120, 200), (80, 133.3)])
def test_a_tabulated_shear_strength_gives_way_to_the_formula_for_narrower_boards(width, kn_m):
    assert capacity("derix", "30-30-30", board_width=width) == approx(kn_m, abs=0.05)


def test_the_tabulated_board_widths_are_a_condition_of_select():
    rows = cltbase.select(Targets("wall", height=3, dead=40, shear=160), products="derix").layups
    assert rows.select("layup", "conditions").rows()[0] == ("30-30-30", ["Boards must be at least 140 mm wide"])
    assert wall("derix", "40-20-40", shear=1).conditions == (
        "Boards must be at least 120 mm wide in layers of 20 mm, and 160 mm wide in layers of 40 mm"
    )


def test_each_direction_meets_the_tabulated_width_of_its_own_layers():
    assert capacity("derix", "40-20-40", board_width=160, cross_board_width=120) == approx(160)
    assert "by the formula" in wall("derix", "40-20-40", shear=1, board_width=159).in_plane_shear.working


def test_the_two_directions_may_have_different_widths():
    design = wall("leno", "30-30-30", shear=1, board_width=80, cross_board_width=120)
    assert design.in_plane_shear.limit / SHORT == approx(144.4, abs=0.05)
    assert design.status == "pass"
    assert design.conditions == "Boards must be 80 mm wide. Boards in the cross layers must be 120 mm wide"
    assert capacity("leno", "30-30-30", cross_board_width=120) == approx(144.4, abs=0.05)


def test_the_widest_boards_give_the_greatest_capacity():
    assert capacity("leno", "40+40-40+40-40+40", board_width=220) == approx(366.7, abs=0.05)


@pytest.mark.parametrize(
    ("product", "layup", "width", "message"),
    [
        ("leno", "40+40-40+40-40+40", 400, "80–220"),
        ("leno", "20-20-20", 79, "80–220"),
        ("derix", "20-20-20", 261, "80–260"),
        ("klh", "20-20-20", 299, "44–298"),
        ("hoisko", "20-20-20", 89, "≥ 90"),
        ("hoisko", "30-30-30", 114, "at least 115"),
        ("hoisko", "40-40-40", 139, "at least 140"),
        ("hoisko", "40-60-40", 189, "at least 190"),
    ],
)
def test_a_board_width_that_is_not_made_is_refused_and_never_selected(product, layup, width, message):
    targets = Targets("wall", height=3, board_width=width)
    with pytest.raises(CltbaseError, match=message):
        cltbase.check(targets, product, layup)
    assert layup not in cltbase.select(targets, products=product, top=1000).layups["layup"]


@pytest.mark.parametrize(
    ("product", "layup", "along", "across"),
    [("leno", "20-30-20", 80, 120), ("derix", "20-40-20", 80, 160), ("klh", "30-40-30", 120, 92)],
)
def test_boards_must_be_wide_enough_for_their_thickness(product, layup, along, across):
    def status(**widths):
        return wall(product, layup, **{"board_width": along, "cross_board_width": across} | widths).status

    assert [status(), status(cross_board_width=across - 1), status(board_width=along - 1)] == ["pass", "fail", "fail"]


def test_the_least_width_of_a_thickness_is_allowed():
    assert wall("hoisko", "30-30-30", board_width=115).board_width.status == "pass"


@pytest.mark.parametrize("layup", ["40-20+20-40-20+20-40", "40-20-40-20+20-40-20-40", "40+40-20-40-20+20-40-20-40+40"])
def test_a_pattern_of_layers_that_is_not_made_is_refused(layup):
    with pytest.raises(CltbaseError, match="Pattern of layers"):
        floor("hoisko", layup, **LOADED)


def test_a_pattern_that_is_made_need_not_be_listed():
    design = floor("hoisko", "60+60-20-60+60", **LOADED)
    assert design.status == "pass" and "No limit" not in design.remarks


@pytest.mark.parametrize(
    ("name", "layers", "char_mm"), [("160-H5-2", "30+30-40-30+30", 82.0), ("200-H5-2", "40+40-40-40+40", 71.0)]
)
def test_a_doubled_cover_is_two_layers(name, layers, char_mm):
    assert wall("hoisko", name, fire=90, assume_charring=True).char_depth.demand == approx(char_mm, abs=0.05)
    assert [capacity("hoisko", name), capacity("hoisko", layers)] == approx([320, 320])


def test_a_doubled_cover_falls_off_in_fire():
    design = wall("hoisko", "160-H5-2", dead=100, live=50, fire=90, assume_charring=True)
    assert (design.status, design.fire_buckling.utilisation) == ("fail", approx(1.10, abs=0.005))


def test_a_build_up_weighs_its_covering_and_its_infill():
    weights = dict(cltbase.sound("roof").select("example", "added_kg_m2").rows())
    assert (weights["STD12.03"], weights["STD12.01"]) == (46, 11.2)
    light, heavy = (
        cltbase.check(Targets("roof", span=span, dead=dead, snow=1, rw=53), "klh", "40-20-40").summary
        for span, dead in ((4.9, 0.05), (4, 0.46))
    )
    assert light["status"] == "fail" and any("weighs more than dead: 46" in text for text in light["remarks"])
    assert heavy["status"] == "pass" and heavy["conditions"] == [
        "All layers of the tested build-up STD12.03 must be built"
    ]


def test_a_layer_without_a_stored_weight_or_with_a_correction_is_weighed_by_its_density():
    def weight(**changes):
        facts = facts_of("klh")
        changed = [replace(row, **changes) for row in facts.sound_layers if row.example == "STD12.01"]
        return max(row.added_kg_m2 for row in build_ups(replace(facts, sound_layers=changed)))

    assert weight(weight_kg_m2=None) == 7.2
    assert weight(thickness_mm=500, correction="Measured") == 4 + 15


def test_a_shear_strength_holds_only_for_its_own_cover_direction():
    across = wall("hoisko", "30w-40l-30w-40l-30w-40l-30w", dead=40, shear=590)
    assert across.status == across.in_plane_shear.status == "not_assessed"
    assert "across the production panel" in across.conditions
    assert wall("hoisko", "30l-30w-40l-30w-30l", shear=1).in_plane_shear.status == "not_assessed"
    assert [capacity("hoisko", "40l-60w-40l"), capacity("hoisko", "40w-60l-40w")] == approx([3.43 * 140, 2.62 * 140])


def test_a_typed_cover_direction_is_not_overruled_by_a_listed_panel():
    typed, listed = (floor("hoisko", layup, **LOADED) for layup in ("30l-30w-40l-30w-30l", "30-30-40-30-30"))
    assert (typed.status, typed.panel_size.limit, typed.conditions) == ("pass", 12, "")
    assert (listed.status, listed.panel_size.limit) == ("fail", 3.5)


def test_a_miss_names_the_held_back_rows_that_could_meet_it(cli):
    (reason,) = cltbase.select(Targets("wall", height=3, rw=68), products="klh").misses["reason"]
    assert "line 1125" in reason and "TW12.06" in reason
    assert "TW12.06" in cli("sound", "wall", "--rw", 68).stdout
    assert "held-back" not in wall("klh", "40-20-40", rw=36).remarks
    (reason,) = cltbase.select(Targets("floor", span=12, live=9), products="derix").misses["reason"]
    assert "held-back lay-ups were not tried" in reason


def test_a_shear_result_names_the_held_back_rows_of_its_thickness():
    remarks = wall("derix", "40+40-20-40-20-40+40", shear=220).remarks
    assert "line 375" in remarks and "line 376" not in remarks
    assert "held-back" not in wall("derix", "40-20-40-40-40-20-40", shear=220).remarks


@pytest.mark.parametrize(
    ("product", "strength_class", "f_m_k"),
    [
        ("leno", "C35", 35),
        ("leno", "C40", 40),
        ("leno", "C27", None),
        ("derix", "C16", 16),
        ("derix", "C27", 27),
        ("derix", "C14", None),
        ("hoisko", "C16", None),
    ],
)
def test_each_product_has_its_own_strength_classes(product, strength_class, f_m_k):
    design = floor(product, "40-20-40", span=3, dead=1, live=2, strength_class=strength_class)
    assert design.bending.limit == (f_m_k and approx(f_m_k * MEDIUM))
    assert "strength class" not in design.remarks


@pytest.mark.parametrize(
    ("product", "layup", "covered"),
    [("klh", "19-19-19", False), ("leno", "10-10-10", False), ("klh", "20-20-20", True)],
)
def test_a_wall_too_thin_for_soft_body_impact_says_so(product, layup, covered):
    assert ("impact" not in wall(product, layup, height=1).remarks) == covered


def test_without_a_rule_impact_is_not_checked():
    assert "and soft-body impact" in wall(KLH_2012, "40-20-40").remarks


@pytest.mark.parametrize("product", ["klh", KLH_2012])
@pytest.mark.parametrize(
    ("width", "usual", "declared"),
    [(0.2, 0.9, 0.9), (0.201, 1, 1), (1, 1, 1), (1.001, 1, 1.05), (1.6, 1, 1.05), (1.601, 1, 1.1)],
)
def test_a_narrow_member_is_always_reduced_and_a_wide_one_raised_on_request(product, width, usual, declared):
    limits = [
        floor(product, "40-20-40", **LOADED, member_width=width, declared_factors=on).bending.limit for on in (0, 1)
    ]
    assert limits == approx([24 * MEDIUM * usual, 24 * MEDIUM * declared])


@pytest.mark.parametrize(("width", "given", "k_sys"), [(0.2, 1.2, 0.9), (0.2, 0.8, 0.8), (1, 1.2, 1.2)])
def test_a_users_system_factor_cannot_undo_the_reduction(width, given, k_sys):
    assert floor("klh", "40-20-40", **LOADED, member_width=width, k_sys=given).bending.limit == approx(15.36 * k_sys)


def test_a_gap_in_the_system_factors_is_no_factor_of_one():
    facts = facts_of("klh")
    holed = without(facts, next(row for row in facts.properties if row.value_min == 0.9))
    assert floor(holed, "40-20-40", **LOADED, member_width=0.2).bending.status == "not_assessed"


def test_no_reduction_is_lent_to_another_product():
    design = floor("derix", "40-20-40", **LOADED, member_width=0.2)
    assert design.bending.limit == approx(15.36) and "No system factor for narrow members" in design.remarks
    assert "system factor" not in floor("derix", "40-20-40", **LOADED).remarks


@pytest.mark.parametrize(
    ("layup", "k_sys"),
    [("20+20-20-20+20", 1), ("20+20-20-20-20-20+20", 1.05), ("20+20-20-20+20-20-20+20-20-20+20", 1.1)],
)
def test_many_upright_layers_raise_the_compressive_strength_on_request(layup, k_sys):
    usual, declared = (wall("klh", layup, dead=50, declared_factors=on).buckling.limit for on in (0, 1))
    assert declared / usual == approx(k_sys, rel=1e-4)


def test_a_narrow_wall_is_reduced_in_compression_and_bending():
    wide, narrow = (wall("klh", "40-20-40", dead=50, wind=2, member_width=b).buckling.utilisation for b in (0.21, 0.2))
    assert wide / narrow == approx(0.9, rel=1e-3)


def test_a_very_narrow_wall_buckles_in_its_plane():
    # i = 80/√12 = 23.09 mm, λ_rel = 129.9/π·√(24/10000) = 2.026, k_c = 0.2312.
    assert wall("klh", "40-40-40", member_width=0.08).buckling.limit == approx(0.2312 * 0.9 * 24 * 0.48, rel=2e-3)


@pytest.mark.parametrize(
    ("product", "targets", "k_sys"),
    [
        ("derix", {}, 1.075),
        ("derix", {"board_width": 140}, 1.175),
        ("derix", {"board_width": 80}, 1.2),
        ("derix", {"member_width": 0.6}, 1.05),
        ("hoisko", {}, 1),
        ("hoisko", {"board_width": 140}, 1.175),
        ("hoisko", {"board_width": 90}, 1.2),
        ("leno", {"board_width": 80}, 1),
    ],
)
def test_the_system_factor_grows_with_the_boards_in_a_layer(product, targets, k_sys):
    design = floor(product, "20-20-20", **LOADED, declared_factors=True, **targets)
    assert design.bending.limit == approx(24 * MEDIUM * k_sys)


def test_the_factor_by_boards_does_not_raise_compression():
    usual, declared = (wall("derix", "40-20-40", dead=50, declared_factors=on).buckling.limit for on in (0, 1))
    assert usual == declared


@pytest.mark.parametrize(
    ("product", "targets", "kn_m"),
    [("klh", {}, 380.2), (KLH_2012, {"k_c_90": 4}, 380.2), ("derix", {}, 160), ("leno", {"k_c_90": 1.5}, 240)],
)
def test_bearing_at_a_floors_end(product, targets, kn_m):
    design = floor(product, "40-20-40", **LOADED, bearing=100, **targets)
    assert 100 * design.bearing.limit == approx(kn_m, abs=0.05)
    assert design.bearing.demand == approx((1.35 * 1.5 + 1.5 * 2) * 2 / 100)
    assert ("No k_c,90" in design.remarks) == (product in ("derix", "leno"))
    assert "Not checked: notches" in design.remarks


def test_bearing_between_equal_spans():
    assert 100 * floor("klh", "40-20-40", spans=[3, 3], live=2, bearing=100).bearing.limit == approx(518.4)


@pytest.mark.parametrize(("bearing", "utilisation"), [(100, 1.039), (200, 1.039), (50, 2.078)])
def test_a_wall_bears_on_no_more_than_its_own_thickness(bearing, utilisation):
    design = wall("klh", "40-20-40", dead=180, live=100, bearing=bearing)
    assert (design.status, design.bearing.utilisation) == ("fail", approx(utilisation, abs=1e-3))


def test_an_outer_cross_layer_bears_nothing():
    assert "× 100 mm" in wall("klh", "40-20-40-20", dead=10, bearing=200).bearing.working


def test_a_wall_says_that_bearing_is_not_checked():
    heavy, light = (wall("klh", "40-20-40", dead=dead, live=100) for dead in (180, 150))
    assert heavy.status == "pass" and "Not checked: bearing" in heavy.remarks
    assert "bearing would be utilised to 1.04" in heavy.remarks and "would be" not in light.remarks


@pytest.mark.parametrize(("f_c", "e_05", "k_c"), [(21.5, 9100, 0.385), (21, 11000 * 5 / 6, 0.396), (21, 7400, 0.324)])
def test_the_instability_factor_at_a_slenderness_of_100(f_c, e_05, k_c):
    assert formulas.buckling_factor(100, f_c, e_05, 0.1) == approx(k_c, abs=5e-4)


def test_the_fractile_of_the_stiffness_is_declared_referred_or_assumed():
    loads = {"dead": 144, "live": 76}
    leno, derix, klh = (wall(product, "30-30-30", **loads) for product in ("leno", "derix", "klh"))
    assert leno.buckling.utilisation == approx(1.013, abs=5e-4) and "GL24c" in leno.buckling.sources
    assert derix.buckling.utilisation == approx(0.984, abs=5e-4)
    assert "5/6 of the mean is assumed" in derix.remarks and "buckling would fail" in derix.remarks
    assert "E_0.05" not in leno.remarks + klh.remarks and "5/6" in klh.buckling.sources
    assert "would fail" not in wall("derix", "30-30-30", dead=115, live=60).remarks
    own = wall("derix", "30-30-30", **loads, e_05_ratio=7400 / 11000)
    assert own.buckling.utilisation == approx(1.20, abs=5e-3) and "E_0.05" not in own.remarks


def test_the_glulams_factor_does_not_flatter_weaker_boards():
    leno, derix = (wall(p, "30-30-30", dead=50, strength_class="C16").buckling.limit for p in ("leno", "derix"))
    assert leno == derix


def test_the_shear_stress_of_the_net_section_counts_where_the_assessment_asks_for_it():
    # V_d = (1.35·0.5 + 1.5·74)·1/2 = 55.84 kN
    short = {"span": 1, "live": 74, "vibration": "none"}
    own, general = (floor(facts, "40-20-40", **short) for facts in ("klh", lacking("klh", "net_shear_stress")))
    assert (own.rolling_shear.demand, own.rolling_shear.limit) == approx((0.811, 0.768), abs=6e-4)
    assert general.rolling_shear.demand == approx(0.722, abs=5e-4) and "net section's would fail" in general.remarks
    assert "S_net = 1200 cm³, I_net = 8267 cm⁴" in own.rolling_shear.working
    assert "would fail" not in floor("derix", "40-20-40", **LOADED).remarks


def test_shear_in_plane_and_from_the_wind_add_up():
    loads = {"dead": 20, "wind": 1.5, "shear": 128}
    design, older = (wall(product, "40-30-40", **loads) for product in ("klh", KLH_2012))
    assert design.status == "fail" and design.combined_shear.utilisation == approx(0.988 + 0.050, abs=1e-3)
    assert older.status == "pass" and "No rule for combined shear" in older.remarks
    assert "combined" not in wall(KLH_2012, "40-30-40", **loads | {"shear": 120}).remarks
    assert "the wind's rolling shear" not in design.remarks


def test_the_impact_of_an_issue_includes_a_check_that_only_one_has():
    element = cltbase.Element("Wall", Targets("wall", height=3, dead=20, wind=1.5, shear=128), "klh", "40-30-40")
    issues = [facts_of(KLH_2012), facts_of("klh")]
    verdicts = [{row.check: row.verdict for row in impact(*pair, element).moves} for pair in (issues, issues[::-1])]
    assert verdicts == [{"combined_shear": "now fails"}, {"combined_shear": "now not assessed"}]
    assert "combined_shear" not in cltbase.diff("klh", elements=cltbase.read_project(PROJECT)).impact["check"]


def test_a_result_names_the_clauses_on_its_topics_that_were_not_applied():
    cold, burning = (
        cltbase.check(Targets("floor", **LOADED, fire=fire), "klh", "40-20-40-20-40").summary for fire in (None, 60)
    )
    notches, point_supports, grooves_in_fire = "3.12", "3.13", "4.1.2"
    assert cold["unapplied_clauses"] == [notches, point_supports] and notches in cold["remarks"][-1]
    assert grooves_in_fire in set(burning["unapplied_clauses"]) - set(cold["unapplied_clauses"])
    assert not {"3.6", "Table 5"} & set(burning["unapplied_clauses"])
    contact_on_end_grain = "3.5"
    assert contact_on_end_grain in wall("klh", "40-20-40").remarks and notches not in wall("klh", "40-20-40").remarks


def test_the_command_line_gives_conditions_in_full_and_the_clauses_in_one_line(cli):
    command = ("select", "wall", "--product", "derix", "--height", 3, "--dead", 40, "--shear", 160)
    short = cli(*command, "--assumptions").stdout
    assert "[1] Boards must be at least 140 mm wide." in short and short.splitlines()[2].endswith("[1]")
    assert "Not checked: bearing" in short and "--clauses" not in short
    command = ("select", "wall", "--product", "klh", "--height", 3, "--dead", 40)
    assert "3.4; 3.5" not in cli(*command).stdout and "3.4; 3.5" in cli(*command, "--clauses").stdout
