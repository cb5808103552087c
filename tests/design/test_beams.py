"""Continuous panels, cantilevers, line loads and pitched roofs. Expected values are worked out by hand."""

import json
import math

import pytest

import cltbase
from cltbase import CltbaseError, Targets

ISSUES = "select document_id from documents where product_id = 'fablewood'"
FIVE = "40-20-40-20-40"


def line(result, name):
    return result.checks.filter(check=name).row(0, named=True)


def floor(product="derix", layup=FIVE, **given):
    return cltbase.check(Targets("floor", **given), product, layup)


def test_one_span_keeps_the_gamma_method_however_it_is_given():
    one, listed = floor(span=4.5, live=2), floor(spans=[4.5], live=2)
    assert one.checks.equals(listed.checks)
    assert listed.summary["method"] == "gamma method"
    assert one.reactions["design_max_kn_m"].to_list() == pytest.approx([(1.35 * 0.8 + 1.5 * 2) * 2.25] * 2)
    assert one.envelopes["deflection_final_max_mm"].max() == pytest.approx(line(one, "deflection_final")["demand"])


def test_a_wall_has_no_reactions():
    result = cltbase.check(Targets("wall", height=3), "klh", FIVE)
    assert (result.reactions.height, result.envelopes.height) == (0, 0)


def test_a_support_that_lifts_is_a_condition():
    # About B: 0.9·0.8·(3² − 2²)/2 holds down, and 1.5·3·2²/2 lifts.
    targets = Targets("floor", span=3, cantilever_right=2, live=3, vibration="none")
    wanted = "Support A lifts, and needs holding down for a design force of 2.40 kN/m"
    result = cltbase.check(targets, "derix", FIVE)
    assert wanted in result.summary["conditions"]
    assert result.reactions["design_min_kn_m"][0] == pytest.approx(-2.4)
    assert all("Support A lifts" in note for note in cltbase.select(targets).layups["note"])
    assert "lifts" not in floor(spans=[4, 4], dead=1, live=2).summary["note"]


def test_the_whole_length_must_fit_the_production_panel():
    size = line(floor("hoisko", spans=[5, 5], cantilever_left=1, cantilever_right=1.5), "panel_size")
    assert (size["demand"], size["limit"], size["status"]) == (12.5, 12, "fail")


def test_a_cantilever_is_measured_against_twice_its_length_up_and_down():
    down = line(floor(span=2, cantilever_right=1.5, live=3), "deflection_instantaneous")
    up = line(floor(span=5, cantilever_left=0.6, live=3), "deflection_instantaneous")
    assert (down["limit"], up["limit"]) == (10, 4)
    assert "downwards at the tip of the right cantilever" in down["working"]
    assert "upwards at the tip of the left cantilever" in up["working"]


@pytest.mark.parametrize(
    ("product", "spans", "k_c_90", "strength"),
    [("klh", [4, 4], 3.0, 2.7), ("klh", [4, 3.9], 2.2, 2.7), ("derix", [4, 4], 1.0, 2.5)],
)
def test_bearing_takes_the_factor_of_each_support(product, spans, k_c_90, strength):
    # With a heavy load on it, the inner support governs.
    result = floor(product, spans=spans, live=2, line_load="live:30@4", bearing=120)
    bearing = line(result, "bearing")
    assert bearing["limit"] == pytest.approx(k_c_90 * 0.8 * strength / 1.25)
    assert bearing["demand"] == pytest.approx(result.reactions["design_max_kn_m"][1] / 120, abs=1e-4)


def test_a_wall_on_a_support_loads_the_bearing_and_nothing_else():
    bare, walled = (floor(spans=[4.1, 3.8], dead=2, bearing=100, line_load=wall) for wall in ("", "dead:40@4.1"))
    assert bare.checks.filter(check="bearing")["demand"][0] + 0.54 == pytest.approx(line(walled, "bearing")["demand"])
    for name in ("bending", "rolling_shear", "deflection_final", "frequency"):
        assert line(walled, name)["demand"] == pytest.approx(line(bare, name)["demand"], abs=1e-4)


def test_line_loads_close_together_act_as_one():
    together, beside = (floor(span=5, line_load=["dead:10@2.5", f"dead:10@{at}"]) for at in (2.5, 2.501))
    whole = line(floor(span=5, line_load="dead:20@2.5"), "bending")["demand"]
    assert [line(each, "bending")["demand"] for each in (together, beside)] == pytest.approx([whole] * 2, rel=1e-3)


def test_a_line_load_beside_a_support_does_not_hide_its_reaction():
    near, clear = (line(floor(spans=[4, 4], line_load=f"dead:60@{at}"), "bending")["demand"] for at in (3.7, 3.68))
    assert near == pytest.approx(clear, rel=0.08)


def test_the_inner_face_of_a_layer_governs_where_it_bends_mostly_by_itself():
    # 20 mm from the support, ΔM is more than M. B_A, B_B and 1/λ are those of the worked example.
    force, weight = 1.35 * 100_000, 1.35 * 0.8
    moment = force * 20 * 0.99 + weight * 20 * 1980 / 2
    local = 3168 / 3344 * (weight * 102.7**2 + force * 102.7 / 2)
    stress = 11000 * (abs(moment / 3344e9 + local / 176e9) * 20 + abs(moment / 3344e9 - local / 3168e9) * 60)
    assert line(floor(span=2, line_load="dead:100@0.02"), "bending")["demand"] == pytest.approx(stress, rel=1e-3)


def test_a_point_load_is_spread_over_its_width():
    assert Targets("floor", span=4, line_load="live:2/0,5@1") == Targets("floor", span=4, line_load=["live:4@1"])


def test_a_permanent_line_load_is_mass():
    # Rayleigh, with a sine: a mass P at midspan counts as 2·P/L more on the span.
    loaded, spread = floor(span=5, line_load="dead:2@2.5"), floor(span=5, dead=0.8, line_load="dead:0@0")
    assert line(loaded, "frequency")["demand"] == pytest.approx(line(spread, "frequency")["demand"], rel=0.01)


def test_a_screed_raises_the_frequency_of_two_spans():
    apparent = 1 / (1 / 3344 + math.pi**2 / (17628 * 4.5**2))
    bare, stiff = (line(floor(spans=[4.5, 3], screed_ei=ei), "frequency")["demand"] for ei in (0, 500))
    assert stiff / bare == pytest.approx(math.sqrt(1 + 500 / apparent), rel=1e-4)


@pytest.mark.parametrize("system", [{"span": 4.5}, {"spans": [4.5, 3]}])
def test_a_narrow_floor_spreads_a_footfall_less(system):
    given = ({"floor_width": 1}, {"floor_width": 2}, {"member_width": 1}, {"floor_width": 9}, {})
    one, two, member, wide, usual = (line(floor(**system, **g), "point_load_deflection")["demand"] for g in given)
    assert (one, member, wide) == pytest.approx((2 * two, one, usual), abs=2e-4)
    assert one == pytest.approx(4.5**3 / (48 * 3070) * 1000, rel=0.01)


@pytest.mark.parametrize(("span", "said"), [(4, False), (6, True), (7.5, False)])
def test_a_floor_above_4_5_hz_fails_and_names_the_check_of_acceleration(span, said):
    frequency = line(floor(spans=[span, span], dead=1.5), "frequency")
    assert ("acceleration" in frequency["working"], frequency["status"]) == (said, "pass" if span == 4 else "fail")


def test_hogging_in_fire_takes_the_deeper_zero_strength_layer():
    # 160 − 39 − (160/15 + 10.5) leaves 99.8 mm.
    given = {"spans": [4.5, 4.5], "dead": 3, "fire": 60}
    hogging = line(floor("klh", **given), "fire_bending")
    assert hogging["working"].startswith("Under hogging moments") and "21.2 mm leave 99.8 mm" in hogging["working"]
    assert line(floor("klh", zero_strength=10, **given), "fire_bending")["demand"] == hogging["demand"]
    assert "7.0 mm leave 114.0" in line(floor("klh", zero_strength_hogging=7, **given), "fire_bending")["working"]


def test_one_layer_left_over_a_support_is_a_plain_beam():
    # 100 − 39 − 17.2 leaves the top 40 mm: W = 266.7 cm³, and M is q·L²/8 less a trace for shear.
    result = floor("klh", "40-20-40", spans=[3, 3], dead=1.5, fire=60)
    assert line(result, "fire_bending")["demand"] == pytest.approx(2.25e6 / 266_667, rel=0.002)
    shear = line(result, "fire_rolling_shear")
    assert (shear["demand"], shear["limit"]) == pytest.approx((1.5 * 3750 / 40_000, 1.15 * 2.7), rel=0.002)


def test_a_section_that_burns_away_over_a_support_fails():
    given = {"dead": 0.1, "fire": 55, "vibration": "none"}
    assert line(floor("klh", "20-20-20", span=1, line_load="dead:0.1@0.5", **given), "fire_bending")["status"] == "pass"
    burnt = line(floor("klh", "20-20-20", spans=[1, 1], **given), "fire_bending")
    assert burnt["status"] == "fail" and "No longitudinal layer is left" in burnt["working"]


def test_a_narrow_member_loses_its_edges_over_several_spans_too():
    given = {"spans": [4, 4], "dead": 2, "fire": 30, "member_width": 0.5}
    bare, covered = (line(floor("klh", covered_edges=c, **given), "fire_bending")["demand"] for c in (False, True))
    assert covered / bare == pytest.approx(1 - 2 * (1.5 * 19.5 + 160 / 15 + 10.5) / 500, rel=1e-3)
    assert line(floor("klh", spans=[4, 4], live=2, member_width=0.2), "bending")["limit"] == pytest.approx(13.824)


@pytest.mark.parametrize(("span", "warned"), [(3.2, False), (4.3, True)])
def test_a_beam_that_needs_the_thin_zero_strength_layer_says_so(span, warned):
    # 113.5 + 7 mm leave 39.5 mm, which carry 2.8 kN/m over 4.53 m. With 160/100 + 10 mm, 34.9 mm do over 4.0 m.
    given = {"span": span, "line_load": "dead:0.01@2", "dead": 1, "live": 2, "fire": 135, "vibration": "none"}
    assert ("Handbook's 11.6 mm" in floor("klh", FIVE, **given).summary["note"]) == warned


def test_a_value_that_is_lacking_leaves_a_beam_not_assessed():
    result = floor("hoisko", spans=[4, 4], fire=60)
    assert result.status == "not_assessed"
    assert result.checks.filter(status="not_assessed")["check"].to_list() == [
        "char_depth",
        "fire_bending",
        "fire_rolling_shear",
    ]
    unknown = floor("leno", spans=[4, 4], strength_class="C18")
    assert unknown.status == "not_assessed" and unknown.reactions["design_max_kn_m"].null_count() == 3
    assert "System and envelopes" in cltbase.calculation_report(unknown)


def test_a_pitched_roof_adds_the_force_down_its_slope():
    result = cltbase.check(Targets("roof", span=4, pitch=30, dead=0.7, snow=1.5), "derix", "40-20-40")
    cos, gamma = math.sqrt(0.75), 1 / (1 + math.pi**2 * 11000 * 40 * 10 / (50 * 4000**2))
    normal, along = 1.35 * 1.2 * cos + 1.5 * 1.5 * cos**2, (1.35 * 1.2 + 1.5 * 1.5 * cos) * 0.5
    inertia = 2 * (1000 * 40**3 / 12 + gamma * 40_000 * 30**2)
    stress = normal * 4000**2 / 8 * (gamma * 30 + 20) / inertia
    relative = 4000 / math.sqrt(inertia / 80_000) / math.pi * math.sqrt(21 / (11000 * 5 / 6))
    k = 0.5 * (1 + 0.1 * (relative - 0.3) + relative**2)
    buckling = 21 / (k + math.sqrt(k**2 - relative**2))
    utilisation = (stress / 24 + along * 4000 / 80_000 / buckling) * 1.25 / 0.8
    bending = line(result, "bending")
    assert (bending["demand"], bending["utilisation"]) == pytest.approx((stress, utilisation), abs=1e-4)
    assert result.reactions.select("direction", "design_max_kn_m").rows()[1:] == [
        ("normal", pytest.approx(2 * normal, abs=1e-4)),
        ("along", pytest.approx(4 * along, abs=1e-4)),
    ]


def test_suction_acts_against_the_least_weight_and_without_snow():
    roof = {"span": 4, "dead": 0.1, "snow": 0.5}
    pressed, lifted = (cltbase.check(Targets("roof", suction=s, **roof), "derix", "40-20-40") for s in (0, 3))
    per_load = line(pressed, "bending")["demand"] / (1.35 * 0.6 + 1.5 * 0.5)
    bending = line(lifted, "bending")
    assert (bending["demand"], bending["limit"]) == pytest.approx((per_load * (4.5 - 0.6), 0.9 * 24 / 1.25), rel=1e-3)
    assert lifted.reactions["design_min_kn_m"].to_list() == pytest.approx([(0.9 * 0.6 - 4.5) * 2] * 2)
    assert "Supports A and B lift, and need holding down for design forces of 7.92 and 7.92" in lifted.summary["note"]
    assert "upwards" in line(lifted, "deflection_instantaneous")["working"]


def test_a_little_suction_changes_no_number_of_a_flat_roof():
    roof = {"span": 4, "dead": 1, "snow": 1, "wind": 0.5, "fire": 30, "bearing": 80, "vibration": "II"}
    plain, sucked = (cltbase.check(Targets("roof", suction=s, **roof), "klh", FIVE).checks for s in (0, 0.1))
    assert plain.select("check", "demand", "limit").equals(sucked.select("check", "demand", "limit"))


@pytest.mark.parametrize(("count", "cantilever"), [(2, 0), (3, 0), (1, 2)])
def test_a_span_table_gives_the_longest_equal_spans(count, cantilever):
    given = {"dead": 1.5, "live": 2, "cantilever_right": cantilever}
    table = cltbase.span_table(Targets("floor", spans=[1] * count, **given), products=["derix"])
    for layup, longest, governing in table.drop_nulls("longest_m")["layup", "longest_m", "governing_check"].rows()[::6]:
        at, beyond = (floor(layup=layup, spans=[span] * count, **given) for span in (longest, longest + 0.05))
        assert (at.status, beyond.status, beyond.summary["governing_check"]) == ("pass", "fail", governing)
    assert table["longest_m"].drop_nulls().len() > 5


def test_a_span_table_finds_a_span_where_a_short_one_fails_behind_a_cantilever():
    given, layup = {"dead": 2, "live": 2, "cantilever_right": 2, "vibration": "none"}, "30-20-30-20-30"
    table = cltbase.span_table(Targets("floor", **given), products=["derix"])
    assert [floor(layup=layup, span=span, **given).status for span in (2, 4.5)] == ["fail", "pass"]
    assert table.filter(layup=layup)["longest_m"][0] >= 4.5


def test_a_shear_modulus_that_was_not_found_is_assumed_with_a_remark(examples):
    wanted = "No shear modulus along the grain was found in the assessment, so E_0/16 is assumed"
    assert wanted in floor("fablewood", "F140", spans=[4, 4]).summary["remarks"]
    assert wanted not in floor("fablewood", "F140", span=4).summary["remarks"] + floor(spans=[4, 4]).summary["remarks"]


def test_a_diff_names_its_impact_on_a_continuous_floor(examples):
    element = cltbase.Element("Floor", Targets("floor", spans=[4, 3.5], dead=1, live=2), layup="F140")
    impact = cltbase.diff(*sorted(cltbase.sql(ISSUES)["document_id"]), elements=[element]).impact
    assert {"deflection_final", "frequency"} <= set(impact["check"])


@pytest.mark.parametrize(
    ("element", "given", "message"),
    [
        ("floor", {"span": 4, "spans": "4+3"}, "span or spans, not both"),
        ("floor", {"spans": [2] * 13}, "at most 12 spans"),
        ("floor", {"spans": "4500+3800"}, "looks like millimetres"),
        ("floor", {"spans": "4.5+"}, "Write them as 4.5"),
        ("floor", {"spans": "4+3", "cantilever_left": 1, "line_load": "dead:3@8.1"}, "beyond the panel, which is 8 m"),
        ("floor", {"span": 4, "line_load": "3.5@2"}, "as in dead:3.5@2.1"),
        ("floor", {"span": 4, "line_load": "wall:3.5@2"}, "one of dead, live"),
        ("floor", {"span": 4, "line_load": "dead:-3@2"}, "from 0 to"),
        ("floor", {"span": 4, "line_load": "suction:1@2"}, "no suction"),
        ("floor", {"span": 4, "pitch": 10}, "as a roof"),
        ("floor", {"span": 4, "fire": 60, "fire_sides": 2}, "no fire_sides"),
        ("floor", {"span": 4, "camber": 10}, "deflection_net_final"),
        ("roof", {"span": 4, "pitch": 80}, "from 0 to 75"),
        ("wall", {"spans": "3+3"}, "Give its height"),
        ("wall", {"height": 3, "fire_sides": 2}, "only in fire"),
    ],
)
def test_nonsense_is_refused(element, given, message):
    with pytest.raises(CltbaseError, match=message):
        Targets(element, **given)


def test_a_span_table_refuses_a_line_load():
    with pytest.raises(CltbaseError, match="line load has no place"):
        cltbase.span_table(Targets("floor", line_load="dead:2@1"))


@pytest.mark.parametrize("text", ["4.5+3.8", "4,5 + 3,8", "4,5;3,8", "4.5 3.8", ["4,5", 3.8], (4.5, 3.8)])
def test_spans_may_be_written_in_several_ways(text):
    assert Targets("floor", spans=text).spans == (4.5, 3.8)


def test_a_targets_file_keeps_the_whole_system():
    targets = Targets("roof", spans=[4, 3.5], cantilever_left=1, pitch=20, line_load=["dead:2@1", "suction:1@8.5"])
    elements = [cltbase.Element("Roof", targets, area=120)]
    assert cltbase.read_project(("saved.toml", cltbase.project_toml(elements).encode())) == elements
    with pytest.raises(CltbaseError, match="can be read in two ways"):
        cltbase.read_project(("a.toml", b'[elements.A]\ntype = "floor"\nspans = [4,5, 3,8]'))


def test_the_command_line_takes_a_system_and_prints_its_reactions(cli, tmp_path):
    (file := tmp_path / "a.toml").write_text('[elements.A]\ntype = "floor"\nspan = 3\nlive = 2')
    options = ["--spans", "4.5+3.8", "--line-load", "dead:3.5@2.1", "--line-load", "live:1@6", "--targets", file]
    printed = cli("check", "--product", "klh", "--layup", FIVE, *options, "--assumptions").stdout
    targets = Targets("floor", spans=[4.5, 3.8], live=2, line_load="dead:3.5@2.1; live:1@6")
    force = cltbase.check(targets, "klh", FIVE).reactions["design_max_kn_m"][1]
    assert "Method: Timoshenko beam" in printed and json.dumps(round(force, 2)) in printed


def test_the_report_draws_the_system_and_its_envelopes():
    result = floor(spans=[4.5, 4.5], dead=4.2, gamma_g=1, cantilever_left=0)
    report = cltbase.calculation_report(result)
    assert report.count("<svg") >= 4
    assert all(text in report for text in (">4.5 m<", ">−12.3<", ">7.25<", "27.97", "permanent 4.2 + self-weight 0.8"))
