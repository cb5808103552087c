"""Eccentricity, overturning, cantilevers, and the limits of a result. Expected values are worked by hand."""

import math
from dataclasses import replace

import pytest
from pytest import approx

import cltbase
from cltbase import CltbaseError, Targets
from cltbase.design.assumptions import assumptions
from cltbase.design.candidates import COVERS_ALONG
from cltbase.model.records import SoundExample
from cltbase.model.tables import Citation
from tests.support.designs import Design, facts_of, floor, lacking, missing_from, wall

FIVE = "40-20-40-20-40"


def test_an_eccentric_load_bends_a_wall():
    # N = 1.35·(40 + 1.35) kN; W_ef = 1.265e6 mm³, and k_mod = 0.6.
    centric, eccentric = (wall("derix", "30-30-30", dead=40, eccentricity=e).buckling for e in (0, 25))
    assert eccentric.utilisation - centric.utilisation == approx(55822 * 25 / 1.265e6 / (24 * 0.48), rel=2e-3)
    assert "e = 25 mm" in eccentric.working and "N·e" not in centric.working
    assert "loaded 25 mm off its" in assumptions(Targets("wall", eccentricity=25))[0]


def test_in_fire_the_eccentricity_adds_to_the_centroids_shift():
    # One layer of 40 mm is left, whose centroid has moved by 30 mm. N = 41.5 kN.
    given = {"dead": 40, "fire": 60}
    centric, eccentric = (wall("derix", "40-20-40", eccentricity=e, **given).fire_buckling for e in (0, 10))
    assert eccentric.utilisation - centric.utilisation == approx(41500 * 10 / (1000 * 40**2 / 6) / 27.6, abs=2e-4)
    assert "load's own 10 mm" in eccentric.working and "load's own" not in centric.working


def test_a_shear_wall_is_held_down():
    # G = 16.5 kN/m. r = 0.9·2.5/1.25·100 = 180 N/mm in bearing, and V·H = 180 kNm.
    design = wall("derix", "40-20-40", dead=15, live=10, shear=20, wall_length=3)
    moment = 180 + 3 * (1.35 * 16.5 + 15) * 1.4
    assert (design.overturning.demand, design.overturning.limit) == approx((moment, 0.18 * 1.5 * 2150))
    x = 2900 - math.sqrt(2900**2 - 2e6 * (180 + 44.55 * 1.4) / 180)
    assert (design.hold_down.status, design.hold_down.demand) == ("info", approx(0.18 * x - 44.55, abs=1e-3))
    assert "within 100 mm of it, for a design force of 48 kN" in design.conditions
    assert not missing_from(design.overturning.working, "V = 60.0 kN", "N = 111.8 kN", "x = 739 mm", "180 N/mm in bear")
    assert not missing_from(design.hold_down.working, "0.9·G = 44.5 kN", "= 509 mm")
    assert "overturning" not in design.remarks and "Not checked: bearing, openings" in wall("derix", FIVE).remarks
    assert "Not checked: bearing, overturning," in wall("derix", FIVE, shear=20).remarks
    assert "storeys above" in assumptions(Targets("wall", shear=1, wall_length=3))[1]


def test_a_heavy_wall_needs_no_hold_down_and_a_short_one_overturns():
    heavy = wall("derix", FIVE, dead=60, shear=5, wall_length=4)
    assert heavy.hold_down.demand == 0 and "held down" not in heavy.conditions
    short = wall("derix", "40-20-40", shear=60, wall_length=1)
    assert (short.status, short.overturning.status, short.hold_down.demand) == ("fail", "fail", None)
    assert "No compressed length" in short.hold_down.working and "gives x" not in short.overturning.working
    assert wall(lacking("hoisko", "f_c_90_k"), FIVE, shear=5, wall_length=4).hold_down.status == "not_assessed"
    with pytest.raises(CltbaseError, match="wall_length counts only with shear"):
        Targets("wall", wall_length=3)


def test_the_compressed_end_may_buckle_first():
    # k_c = 0.391 and W_ef = 1.265e6 mm³. The wind's 1.5·2·3²/8 kNm use 0.154 of the strength.
    per_force = 1 / (0.391 * 21 * 0.72 * 60) + 20 / (1265 * 24 * 0.72)
    r = (1 - 3.375 / 1.265 / (24 * 0.72)) / per_force
    design = wall("derix", "30-30-30", shear=10, wall_length=3, wind=2, eccentricity=20, k_c_90=3)
    assert design.overturning.limit == approx(r * 1.5 * 2.15, rel=2e-3) and "486 N/mm" in design.overturning.working


def test_a_balconys_tip_is_given_and_its_vibration_named_as_unchecked():
    # B = 3344 kNm² and S = 17628 kN.
    design = floor("derix", FIVE, spans=[4, 3], cantilever_left=1, cantilever_right=1.5)
    tip = 1000 * (1.5**2 * 4.5 / (3 * 3344) + 1.5 * 1.5 / 17628)
    assert (design.tip_deflection.status, design.tip_deflection.demand) == ("info", approx(tip, abs=1e-3))
    assert not missing_from(design.tip_deflection.working, "c = 1.5 m, L = 3 m", "width of 1 m")
    assert "Not checked: bearing, the cantilever's vibration," in design.remarks
    left = floor("derix", FIVE, spans=[3, 4], cantilever_left=1.5, member_width=0.5)
    assert left.tip_deflection.demand == approx(2 * tip, abs=1e-3) and "width of 0.5 m" in left.tip_deflection.working
    assert "cantilever" not in floor("derix", FIVE, spans=[4, 3]).remarks


@pytest.mark.parametrize("live", [0, 2, 5])
def test_a_balcony_has_its_own_imposed_load(live):
    targets = Targets("floor", span=4, cantilever_right=2, live=live, cantilever_live=4)
    result = cltbase.check(targets, "derix", FIVE)
    assert result.reactions["live_max_kn_m"].to_list() == approx([2 * live, 2 * live + 4 * 2 * 5 / 4])
    assert result.envelopes["moment_min_knm"].min() == approx(-(1.35 * 0.8 + 6) * 2)
    assert "cantilever is 4 kN/m²" in " ".join(result.assumptions) and "No load" not in " ".join(result.assumptions)
    with pytest.raises(CltbaseError, match="counts only with cantilever_left or cantilever_right"):
        Targets("floor", span=4, cantilever_live=0)


def test_a_product_for_service_class_1_alone_does_not_pass_in_class_2():
    facts = facts_of("derix")
    dry = {"value_max": 1, "allowed": (1,)}
    facts = replace(
        facts, properties=[replace(p, **dry) if p.property == "service_classes" else p for p in facts.properties]
    )
    one, two = (floor(facts, FIVE, span=3, service_class=number) for number in (1, 2))
    assert (one.status, two.status) == ("pass", "not_assessed") and "cover service class 2" in two.service_class.working
    assert "service_class" not in floor("derix", FIVE, span=3, service_class=2).lines
    unknown = [floor(lacking("derix", "service_classes"), FIVE, span=3, service_class=number) for number in (1, 2)]
    assert ["must confirm class 2" in design.remarks for design in unknown] == [False, True]


@pytest.mark.parametrize(
    ("product", "layup", "span", "needed"),
    [
        ("derix", FIVE, 3.5, False),
        ("derix", FIVE, 3.55, True),
        ("derix", "40l-20w-40l-20w-40l", 4, False),
        ("hoisko", "160-H5", 4, False),
    ],
)
def test_covers_of_unknown_direction_must_run_along_where_the_span_needs_it(product, layup, span, needed):
    assert (COVERS_ALONG in floor(product, layup, span=span).conditions) == needed


@pytest.mark.parametrize(
    ("layup", "width", "needed"),
    [(FIVE, 0.99, True), (FIVE, 1, False), ("30+30-20-30+30", 0.49, True), ("30+30-20-30+30", 0.5, False)],
)
def test_a_narrow_member_has_fewer_boards_of_a_lower_class(layup, width, needed):
    assert ("At most 10 % of the cover layers' boards" in wall("leno", layup, member_width=width).conditions) == needed
    assert "At most" not in wall("derix", FIVE, member_width=width).conditions


def test_a_failure_that_rests_on_an_assumed_value_says_so():
    misses = cltbase.select(Targets("wall", height=3, dead=200, bearing=20)).misses
    reasons = dict(misses.select("product_id", "reason").rows())
    assert "This rests on the assumed k_c,90 = 1." in reasons["derix"] and "assumed" not in reasons["klh"]
    assert misses["layup"].null_count() == 0


def with_build_ups(*rows):
    usual = {"element": "floor", "leaves": 1, "basis": "tested", "r_w": 60, "origin": "imported", "report": "R 1"}
    found = [SoundExample(document_id="", source=Citation(line=1), **usual | row) for row in rows]
    return replace(facts_of("leno"), sound_examples=found)


@pytest.mark.parametrize(("tested_mm", "status"), [(159, "pass"), (160, "pass"), (160.5, "fail")])
def test_a_build_up_needs_a_panel_as_thick_as_the_tested_one(tested_mm, status):
    design = floor(with_build_ups({"code": "A", "clt_thickness_mm": tested_mm}), FIVE, span=3, rw=60)
    assert design.airborne_sound.status == status and "weighs more" not in design.remarks
    assert ("not the 160 mm of this lay-up" in design.airborne_sound.working) == (tested_mm == 159)
    assert (
        ("A (the user's own)" in design.airborne_sound.working)
        == ("was not given" in design.remarks)
        == (status == "pass")
    )


@pytest.mark.parametrize(("dead", "chosen"), [(0.98, None), (0.981, "light"), (3, "light")])
def test_the_lightest_build_up_is_taken_and_must_lie_within_the_permanent_load(dead, chosen):
    rows = [
        {"code": name, "clt_thickness_mm": 160, "weight_kg_m2": kg} for name, kg in (("heavy", 200), ("light", 100))
    ]
    design = floor(with_build_ups(*rows), FIVE, span=3, dead=dead, rw=60)
    assert ("build-up light must be built" in design.conditions) == bool(chosen) and "not given" not in design.remarks
    assert ("light meets the sound targets, but weighs more than dead: 100 kg/m²" in design.remarks) == (not chosen)


def test_an_assessments_build_up_goes_before_the_users():
    rows = [{"code": "own", "clt_thickness_mm": 100}, {"code": "declared", "clt_thickness_mm": 120, "origin": None}]
    assert "declared" in Design(with_build_ups(*rows), FIVE, Targets("floor", span=3, rw=60)).conditions
