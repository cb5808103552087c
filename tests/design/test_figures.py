"""Each limit, and each figure that a working prints, against a closed formula or the assessment."""

import math
import re
from dataclasses import replace

import pytest
from pytest import approx

import cltbase
from cltbase import Element, Targets
from cltbase.design.assumptions import assumptions
from cltbase.design.build_ups import build_ups
from cltbase.design.building.requirements import least_values
from cltbase.design.building.substitution import faster_charring, substitution
from cltbase.design.building.supply import chosen_offer
from cltbase.design.cases import by_formula
from cltbase.design.checks.boards import misfit
from cltbase.design.product import Product
from cltbase.design.section import Stack
from cltbase.model.layup import parse_layup
from tests.support.designs import Design, facts_of, floor, lacking, missing_from, wall

FIVE = "40-20-40-20-40"
# Of Derix's FIVE, in kNm² and kN.
B, S = 3344, 17628


def test_two_equal_spans():
    # q_d = 1.35·2 + 1.5·2 kN/m², and shear lessens the moment over the support.
    design = floor("derix", FIVE, spans=[4, 4], dead=1.2, live=2, bearing=100)
    moment = 5.7 * 4**2 / 8 / (1 + 3 * B / (S * 4**2))
    shear = 5.7 * 2 + moment / 4
    assert (design.rolling_shear.demand, design.rolling_shear.limit) == approx((shear * 2.4 / 304, 0.704), abs=1e-4)
    assert (design.bearing.demand, design.bearing.limit) == approx((2 * shear / 100, 1.6), abs=1e-4)
    assert design.bending.limit == 15.36
    decay = 1000 / math.sqrt(S * 3168 / (176 * B))
    apparent = 1 / (1 / B + math.pi**2 / (S * 4**2))
    width = 4 / 1.1 * (410.67 / apparent) ** 0.25
    expected = {
        "bending": (f"M = -{moment:.2f} kNm at support B", "B_A = 176.0 and B_B = 3168", f"1/λ = {decay:.0f} mm"),
        "rolling_shear": (f"V = {shear:.2f} kN at support B", "S_net = 2400 cm³, I_net = 30400 cm⁴", "k_mod = 0.8"),
        "bearing": (f"{2 * shear:.2f} kN/(1 m × 100 mm) at support B", "live all along", "k_c,90 = 1"),
        "deflection_final": ("1.8·g + 1.24·live with k_def = 0.8", "on span 1; downwards in span 1", "limit L/250"),
        "frequency": ("m = 204 kg/m²;",),
        "point_load_deflection": (f"= {width:.2f} m", "EI_cross = 411 kNm²", "min(L,"),
    }
    for check, parts in expected.items():
        assert not missing_from(design.lines[check].working, *parts), design.lines[check].working
    assert design.frequency.demand == approx(math.pi / 32 * math.sqrt(apparent * 9.81 / 2), rel=2e-3)
    assert design.point_load_deflection.demand == approx(1000 * 4**3 / (48 * apparent * width), abs=2e-4)


def test_a_cantilever_in_fire():
    # V = 3·6/2 + 3·2²/2/6 kN on what 19.5 + 40.5 mm leave: two layers of 40 mm, 60 mm apart.
    design = floor("derix", FIVE, span=6, cantilever_right=2, dead=1.2, live=2, fire=30, zero_strength=40.5)
    assert design.fire_bending.limit == approx(27.6) and design.fire_rolling_shear.limit == approx(1.15 * 1.1)
    assert design.fire_rolling_shear.demand == approx(10000 * 40 * 30 / (2 * (40**3 / 12 + 40 * 900)) / 1000, abs=1e-4)
    assert not missing_from(design.fire_rolling_shear.working, "leave 100.0 mm", "V = 10.00 kN", "k_fi·f_r,k", "1.15")


def test_a_pitched_roof():
    # On 30°, q = 1.35·2·cos α + 1.5·cos²α, and N = 4·(1.35·2·sin α + 1.5·sin α·cos α).
    design = Design(facts_of("klh"), FIVE, Targets("roof", span=4, pitch=30, dead=1.2, snow=1))
    load, force = 2.7 * math.sqrt(0.75) + 1.5 * 0.75, 4 * (1.35 + 0.75 * math.sqrt(0.75))
    figures = (f"M = {2 * load:.2f} kNm in span 1, 2.00 m", f"N = {force:.2f} kN", f"σ_N = {force / 120:.3f}")
    assert not missing_from(design.bending.working, *figures)
    gamma = 1 / (1 + math.pi**2 * 12000 * 40 * 20 / (50 * 4000**2))
    modulus = (3 * 40**3 / 12 + 2 * gamma * 40 * 60**2) / (gamma * 60 + 20)
    assert f"W_ef = {modulus:.0f} cm³" in design.bending.working
    assert design.bending.demand == approx(2000 * load / modulus, abs=1e-4)
    added = float(re.search(r"adds (\S+) to", design.bending.working)[1])
    assert design.bending.utilisation == approx(design.bending.demand / 15.36 + added, abs=6e-4)


def test_a_walls_workings():
    # N = 1.35·41.5 + 1.5·20 on 80 mm.
    design = wall("klh", "40-20-40", dead=40, live=20, shear=50, bearing=80, u_value=2, added_layers="50:0.04")
    gamma = 1 / (1 + math.pi**2 * 12000 * 40 * 10 / (50 * 3000**2))
    radius = math.sqrt((2 * 40**3 / 12 + 2 * gamma * 40 * 900) / 80)
    relative = 3000 / radius / math.pi * math.sqrt(24 / 10000)
    k = (1 + 0.1 * (relative - 0.3) + relative**2) / 2
    k_c = 1 / (k + math.sqrt(k**2 - relative**2))
    expected = {
        "buckling": (
            "σ_c = 1.08 N/mm²",
            f"k_c = {k_c:.3f}",
            f"= {1.0753 / (k_c * 15.36):.3f} + 0.000",
            f"{radius:.1f} mm",
        ),
        "bearing": ("86.03 kN/(1 m × 80 mm)", "k_mod = 0.8", "k_c,90 = 2.2"),
        "in_plane_shear": ("2 crossed glue lines × 90 = 180 kN/m", "section, 164 kN/m", "0.9/1.25"),
        "u_value": ("1/(0.13 + 0.1/0.12 + 0.05/0.04 + 0.04)",),
    }
    for check, parts in expected.items():
        assert not missing_from(design.lines[check].working, *parts), design.lines[check].working
    assert "2.05 N/mm² by the formula, with boards 80 mm wide, times 130 mm = 267" in (
        wall("leno", "30-20-30-20-30", shear=1).in_plane_shear.working
    )
    assert "f_v,k × 160 mm = 320 kN/m" in wall("derix", FIVE, shear=1).in_plane_shear.working


def test_a_panels_size_names_the_side_that_counts():
    design = floor("klh", FIVE, span=4, panel_width=2)
    assert (design.panel_size.working, design.panel_size.limit) == (
        "The panel's length runs along the cover layers",
        16.5,
    )
    assert (design.panel_width.working, design.panel_width.demand) == (
        "The panel's width runs across the cover layers",
        2,
    )
    unknown = floor(lacking("klh", "width"), FIVE, span=4, panel_width=2)
    assert unknown.panel_size == design.panel_size and unknown.panel_width.working.startswith("Width was not found")


def test_the_sound_values_of_a_build_up():
    # The assessment prints 75 (−2; −6) and 36 dB.
    example = next(row for row in build_ups(facts_of("klh")) if row.name == "GD15.01")
    assert example.levels == {"rw": 75, "rw_ctr": 69, "lnw": 36} and example.total_thickness_mm == 362.5
    wanted = ({"rw_ctr": 69}, {"rw_ctr": 71, "lnw": 35}, {"rw": 75, "lnw": 33})
    assert [example.shortfall(targets) for targets in wanted] == [0, 2, 3]
    assert example.added_kg_m2 == approx(132 + 3.3 + 100 + 0.75 + 12.5, abs=0.06)


@pytest.mark.parametrize(
    ("element", "given", "said", "unsaid"),
    [
        ("floor", {"fire": "R 30"}, ("R 30 covers the load-bearing", "last layer only"), ("General", "hogging")),
        ("floor", {"fire": "REI 30", "general_fire": True}, ("General methods",), ("covers the load-bearing",)),
        ("wall", {"fire": 30, "fire_sides": 2}, ("both faces", "No load was given"), ("7 mm", "overturning")),
        ("floor", {"rw_ctr": 50, "live": 1}, ("laboratory values",), ("No load", "Fire", "Vibration", "Line loads")),
        ("floor", {"member_width": 0.5}, ("stands alone",), ("laboratory",)),
        ("floor", {"member_width": 0.5, "floor_width": 3}, (), ("stands alone",)),
        ("floor", {"span": 3, "line_load": "dead:1@1"}, ("Line loads", "on 2 rigid"), ("No load", "cantilever is")),
        ("roof", {}, ("A flat,", "Uplift is not checked", "Vibration is not checked"), ("slope",)),
        ("roof", {"pitch": 10, "suction": 1, "fire": 30}, ("slope of 10°", "hogging"), ("A flat,", "Uplift")),
    ],
)
def test_the_assumptions_follow_the_targets(element, given, said, unsaid):
    text = " ".join(assumptions(Targets(element, **given)))
    assert not missing_from(text, *said) and missing_from(text, *unsaid) == list(unsaid)


def test_heated_zones_that_meet_say_which_rule_is_lacking():
    # Behind 1x18, over 30 mm of char on each face leave less than two zones of 40 mm.
    given = {"fire": 80, "fire_sides": 2, "cladding": "1x18", "general_fire": True}
    klh, derix = (wall(product, "40-20-20-20-40", **given).fire_buckling for product in ("klh", "derix"))
    assert "for this cladding." in klh.working and "found in ETA-11/0189@2019-09-11." in derix.working


@pytest.mark.parametrize(("per_mm", "value"), [(-0.01, 1.1), (0.01, 1.7), (-0.04, math.nan), (0.06, math.nan)])
def test_a_formula_takes_the_least_favourable_layer_and_gives_nothing_implausible(per_mm, value):
    row = next(row for row in facts_of("klh").properties if row.property == "f_r_k")
    row = replace(row, formula=(1.5, per_mm), formula_layer="cross", value_min=None, value_max=None)
    assert by_formula(row, Stack([parse_layup("30-20-30-40-30")]))[0] == approx(value, nan_ok=True)


def test_a_substitute_must_match_the_shear_strength_of_each_run_of_layers():
    element = Element("Wall", Targets("wall", height=3, shear=10), "klh", "30+30-25-30+30")
    facts = facts_of("klh")
    needed = {row.quantity: (row.bound, row.value) for row in least_values(facts, [chosen_offer(facts, element)])}
    assert [value for name, value in needed.items() if "mm layer" in name] == [("at least", "7.2"), ("at least", "3.9")]
    assert needed["Length of the production panel"] == ("at least", "3000")


def test_a_substitute_that_must_be_thicker_adds_to_the_volume():
    element = Element("Wall", Targets("wall", height=3, dead=50, fire=60), "klh", "20-20-30-20-20", area=100)
    found = substitution(facts_of("klh"), facts_of("leno"), element)
    assert found.status == "fail" and found.thickness_change_mm == found.offered.panel.thickness_mm - 110
    assert found.volume_change_m3 == approx(found.thickness_change_mm / 10) != 0
    rates = [
        (name, was.rate_mm_min, now.rate_mm_min)
        for name, was, now in faster_charring(facts_of("klh"), facts_of("derix"))
    ]
    assert rates == [("wall", 0.55, 0.65)]


def test_the_best_of_many_layups_on_several_spans_are_the_best_of_all():
    targets = Targets("floor", spans=[3, 3], live=2)
    best, every = (cltbase.select(targets, products="leno", top=top).layups for top in (3, None))
    assert best["layup"].to_list() == every.filter(status="pass")["layup"].to_list()[:3]


def test_a_typed_direction_takes_its_own_shear_strength():
    facts = facts_of("hoisko")
    row = replace(next(row for row in facts.layups if str(row.layup) == "20-20-20"), designation=None)
    twins = [replace(row, cover_direction=way, f_v_k=f_v) for way, f_v in (("length", 2), ("width", 1))]
    limits = [
        wall(replace(facts, layups=twins), text, shear=1).in_plane_shear.limit for text in ("20l-20w-20l", "20-20-20")
    ]
    assert limits == approx([0.72 * 120, 0.72 * 60])


def test_a_layer_beyond_the_table_needs_its_widest_boards():
    product = Product(facts_of("hoisko"), Targets("wall", board_width=150))
    assert "need at least 190 mm" in misfit(product, parse_layup("70-20-70")).text


def test_the_plate_names_the_shear_stiffness_of_the_other_direction():
    assert "along y would give 20000 kN/m" in " ".join(cltbase.stiffness("20-40-20", "klh")["assumptions"][0])
