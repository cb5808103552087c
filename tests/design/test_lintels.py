"""Lintels. Expected values are worked by hand from the assessments' rules."""

import pytest
from pytest import approx

import cltbase
from cltbase import CltbaseError, Targets
from cltbase.design.assumptions import assumptions
from tests.support.designs import lacking, lintel, missing_from
from tests.support.paths import KLH_2012

FIVE = "40-20-40-20-40"
ALONG = {"lintel_covers": "along"}
# With the 0.48 kN/m of a lintel of FIVE, g = 10 and q_d = 25.5 kN/m, M = 18.36 kNm and V = 30.6 kN.
LOADS = {"dead": 9.52, "live": 8}


def test_klhs_lintel_goes_by_the_net_section():
    # q_d = 1.35·10 + 1.5·11 = 30 kN/m, so M = 15 kNm and V = 30 kN.
    design = lintel("klh", "40-20-40", span=2, depth=0.4, dead=9.8, live=11, **ALONG)
    assert design.bending.utilisation == approx(15 / 32.768, abs=1e-4)
    assert (design.in_plane_shear.demand, design.in_plane_shear.limit) == approx((1.40625, 2.944), abs=1e-4)
    assert "crossing_shear" not in design.lines and "would fail by that for walls" in design.remarks
    # EI = 12000·80·400³/12 and GA = 250·80·400.
    working = design.deflection_instantaneous.working
    assert not missing_from(working, "21.00 kN/m;", "0.85 + 1.57 mm", "5120 kNm²", "8000 kN of the net", "L/300")
    assert design.deflection_final.demand == approx(2.42949 * (18 + 1.24 * 11) / 21, abs=1e-3)
    assert design.deflection_final.limit == 8 and "k_def = 0.8" in design.deflection_final.working


@pytest.mark.parametrize(
    ("product", "layup", "covers", "width", "strength"),
    [
        ("klh", "30-20-40-20-30", "along", 60 + 1.25 * 40, 4.6),
        ("klh", "40-20-30-20-40", "along", 80 + 1.25 * 30, 4.6),
        ("klh", FIVE, "upright", 1.25 * 40, 8.2),
        ("klh", "40+40-20-40+40", "along", 90, 3.9),
        (KLH_2012, "34-19-34", "along", 68, 5.5),
    ],
)
def test_klhs_inner_layers_take_a_quarter_more(product, layup, covers, width, strength):
    design = lintel(product, layup, live=8, lintel_covers=covers)
    force = 1200 * (12 + 1.35 * 0.003 * cltbase.section(layup)["thickness_mm"][0])
    assert (design.in_plane_shear.demand, design.in_plane_shear.limit) == approx(
        (1.5 * force / (width * 600), 0.64 * strength), abs=1e-4
    )
    assert not missing_from(design.in_plane_shear.working, f"t = {width:g} mm", f"= {strength:.2f} N/mm²", "1.25 times")
    assert "for walls" not in design.remarks


def test_with_upright_covers_the_cross_layers_span():
    design = lintel("derix", FIVE, **LOADS)
    assert design.bending.demand == approx(6 * 18.36e6 / (40 * 600**2))
    assert not missing_from(design.bending.working, "25.50 kN/m, k_mod = 0.8", "18.36 kNm", "Σt = 40 mm", "H = 600 mm")
    assert "V = q_d·L/2 = 30.60 kN" in design.in_plane_shear.working
    assert (design.in_plane_shear.demand, design.in_plane_shear.limit) == approx((0.478125, 1.28), abs=1e-4)
    # The table's boards of 120 mm give m = 5, and each of the four crossings takes a quarter.
    torsion, along = 3 * 30600 * (1 / 5 - 1 / 125) / (120**2 * 4), 6 * 30600 * (1 / 25 - 1 / 125) / (120**2 * 4)
    assert design.crossing_shear.utilisation == approx(torsion / 1.6 + along / 0.704, abs=1e-4)
    assert "120 mm wide and 4 crossed" in design.crossing_shear.working
    assert "48000 kN of the gross" in design.deflection_final.working and "plate's" not in design.remarks
    assert (design.panel_size.demand, design.panel_width.demand) == (0.6, 2.4) and "held sideways" in design.conditions
    along = lintel("derix", FIVE, **ALONG)
    assert (along.panel_size.demand, along.panel_width.demand) == (2.4, 0.6)


@pytest.mark.parametrize(
    ("given", "boards"), [({}, 80), ({"board_width": 150}, 150), ({"board_width": 150, "cross_board_width": 100}, 100)]
)
def test_the_crossings_go_by_the_narrowest_boards(given, boards):
    line = lintel("leno", FIVE, **given).crossing_shear
    assert f"boards {boards} mm wide" in line.working and ("Boards from 80" in line.sources) == (not given)


@pytest.mark.parametrize(
    ("product", "layup", "given", "factor"),
    [
        ("klh", "40-20-40", {}, 0.9),
        ("klh", "40-20-40", {"k_sys": 1.1}, 0.9),
        ("klh", "40-20-40", {"k_sys": 0.8}, 0.8),
        ("klh", FIVE, {"k_sys": 1.1}, 1.1),
        ("derix", FIVE, ALONG, 1),
        ("derix", FIVE, {"declared_factors": True, **ALONG}, 1.075),
        ("hoisko", FIVE, {"declared_factors": True}, 1.05),
        ("leno", FIVE, {"declared_factors": True}, 1),
    ],
)
def test_the_system_factor_goes_by_the_layers_along_the_span(product, layup, given, factor):
    line = lintel(product, layup, live=5, **given).bending
    assert line.limit == approx(15.36 * factor) and line.working.endswith(f"k_sys = {factor:g}")


@pytest.mark.parametrize(
    ("product", "given", "unassessed", "why"),
    [
        ("derix", {"span": 2.39}, "bending in_plane_shear crossing_shear deflection", "needs a span of 2.4 m"),
        ("klh", {"span": 3.3, "depth": 0.801}, "in_plane_shear", "up to a depth of 800 mm"),
        ("klh", {"span": 3.2, "depth": 0.8}, "", ""),
        ("derix", {"span": 1, "depth": 0.239}, "crossing_shear", "2 boards, which are 120 mm wide"),
        ("derix", {"span": 1, "depth": 0.24}, "", ""),
        ("leno", {}, "deflection", "Give g_in_plane"),
    ],
)
def test_outside_the_method_a_check_is_not_assessed(product, given, unassessed, why):
    lines = [line for line in lintel(product, FIVE, **given).lines.values() if line.status != "pass"]
    assert {"deflection" if "deflection" in line.check else line.check for line in lines} == set(unassessed.split())
    assert all(line.status == "not_assessed" and line.demand is None and why in line.working for line in lines)


def test_what_an_assessment_lacks_is_said():
    assert "torsional strength of the crossings" in lintel("hoisko", FIVE).remarks
    assert lintel("hoisko", "20-20-20-20-20-20-20").in_plane_shear.working.endswith("rule for this lay-up.")
    assumed = lintel("leno", FIVE, g_in_plane=300)
    assert "GA = 28800 kN" in assumed.deflection_final.working and "300 N/mm² is assumed" in assumed.remarks
    assert "At most 10 % of the horizontal layers' boards" in assumed.conditions
    assert lintel("derix", FIVE, g_in_plane=300).lines == lintel("derix", FIVE).lines
    plate = lintel(lacking("klh", "beam_shear_modulus", "beam_depth"), FIVE)
    assert "12000 kN of the net" in plate.deflection_final.working
    assert not missing_from(plate.remarks, "a plate's is used", "greatest depth of a beam")
    assert "Give board_width" in lintel(lacking("leno", "board_width"), FIVE).crossing_shear.working


def test_in_fire_both_faces_and_the_lower_edge_char_as_a_narrow_members():
    # KLH's local 0.65 mm/min leave 160 − 2·(19.5 + 21.17) = 78.7 mm, and 600 − 1.5·19.5 − 21.17 = 549.6 mm.
    design, depth = lintel("klh", FIVE, fire=30, **LOADS), 600 - 29.25 - 21.1667
    assert design.char_depth.demand == 19.5 and "The lower edge chars by 29.25 mm" in design.char_depth.working
    assert design.fire_bending.demand == approx(6 * 10.08e6 / (38.6667 * depth**2), abs=1e-3)
    assert design.fire_bending.limit == approx(1.15 * 24)
    assert not missing_from(design.fire_bending.working, "leave 78.7 × 550 mm", "14.00 kN/m", "10.08 kNm", "k_fi·")
    # Of the upright layers, a third is left.
    assert design.fire_shear.utilisation == approx(1.5 * 16800 / (50 * depth) / (1.15 * 8.2 / 3), abs=1e-4)
    assert not missing_from(design.fire_shear.working, "V = 16.80 kN", "share 0.333")
    one_face = lintel("klh", FIVE, fire=30, fire_sides=1, covered_edges=True, **LOADS)
    assert "leave 119.3 × 600 mm" in one_face.fire_bending.working and "lower edge must be prot" in one_face.conditions


@pytest.mark.parametrize(
    ("layup", "covers", "share"),
    [("20-20-20-20-20", "along", 0.5), ("40-20-40", "upright", 0.5), ("30-40-30", "along", 0.5)],
)
def test_in_fire_the_shear_capacity_shrinks_with_the_crossings(layup, covers, share):
    # 19.5 + 21 mm take one cover and a part of the next layer, with its crossing.
    design = lintel("klh", layup, fire=30, fire_sides=1, zero_strength=21, lintel_covers=covers)
    assert f"share {share:.3f}" in design.fire_shear.working


def test_two_burnt_covers_take_two_of_four_crossings():
    assert "share 0.500" in lintel("klh", "20-40-45-40-20", fire=30, zero_strength=1).fire_shear.working


def test_a_lintel_fails_when_nothing_holds_its_boards_together():
    design = lintel("klh", "40-40-40", fire=30, zero_strength=21)
    assert (design.fire_bending.status, design.fire_shear.status) == ("pass", "fail")
    assert design.fire_bending.limit == approx(1.15 * 0.9 * 24) and "No crossing is left" in design.fire_shear.working
    assert (
        "No layer along the span" in lintel("klh", "40-40-40", fire=30, zero_strength=21, **ALONG).fire_bending.working
    )
    assert (
        lintel("klh", FIVE, span=0.4, depth=0.1, fire=30, zero_strength=30, fire_sides=1).fire_bending.status == "pass"
    )
    assert lintel("klh", FIVE, span=0.4, depth=0.1, fire=90, fire_sides=1).fire_bending.status == "fail"
    unknown = lintel("hoisko", FIVE, fire=30)
    assert (unknown.fire_bending.status, unknown.fire_shear.status) == ("not_assessed", "not_assessed")


def test_a_span_table_starts_where_beam_theory_does():
    # 30-30-30 carries 13.82·30·500²/6 = 17.3 kNm, and its shear 0.64·6.2·37.5·500/1.5 = 49.6 kN: 2.13 m of 30.3 kN/m.
    targets = Targets("lintel", depth=0.5, live=20, deflection_final=50, deflection_instantaneous=50)
    rows = cltbase.span_table(targets, products="klh")
    assert rows.filter(layup="30-30-30").select("longest_m", "governing_check").row(0) == (2.1, "bending")
    assert rows.filter(layup="30-20-30")["longest_m"][0] is None and rows["longest_m"].min() >= 2


@pytest.mark.parametrize(
    ("element", "given", "message"),
    [
        ("lintel", {"height": 3}, "no height. Give its span."),
        ("lintel", {"wind": 1}, "no wind. Leave it out."),
        ("lintel", {"fire_sides": 1}, "counts only in fire"),
        ("floor", {"depth": 0.4}, "no depth"),
        ("wall", {"lintel_covers": "along"}, "no lintel_covers"),
        ("lintel", {"span": 2}, "Give the lintel's depth"),
    ],
)
def test_what_does_not_suit_a_lintel_is_refused(element, given, message):
    with pytest.raises(CltbaseError, match=message):
        cltbase.check(Targets(element, **given), "klh", FIVE)


def test_a_lintel_is_reported_with_its_assumptions_and_its_drawing():
    targets = Targets("lintel", span=2.4, depth=0.6, fire=30, **LOADS)
    assert not missing_from(" ".join(assumptions(targets)), "layers upright", "both faces", "lower edge burns")
    assert "along the span" in assumptions(targets.overridden(ALONG))[0]
    report = cltbase.calculation_report(cltbase.check(targets, "klh", FIVE))
    assert not missing_from(report, "span 2.4 m, depth 0.6 m", "self-weight 0.48 kN/m<", "char 19.5 mm, below 29.2")
