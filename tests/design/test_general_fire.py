"""General methods for linings, integrity and insulation. Expected values are worked by hand."""

from dataclasses import replace

import pytest
from pytest import approx

import cltbase
from cltbase import CltbaseError, Targets
from cltbase.design.fire.gypsum import Lining, boards_of
from tests.support.designs import facts_of, floor, lacking, missing_from, wall

FIVE = "40-20-40-20-40"
GENERAL = {"general_fire": True}


@pytest.mark.parametrize(
    ("cladding", "boards"),
    [("1x9", (9,)), ("18", (18,)), ("2x12.5", (12.5, 12.5)), ("15+1x12.5", (15, 12.5))]
    + [(name, None) for name in ("1x8.9", "1x18.1", "3x12.5", "2x15+15", "VS70+1x15", "PLY", "")],
)
def test_the_method_covers_one_or_two_boards(cladding, boards):
    assert boards_of(cladding) == boards


@pytest.mark.parametrize(
    ("boards", "kind", "element", "failure", "times"),
    [
        ((12.5,), "A", "wall", None, (21, 21, 40.231)),
        ((9.5,), "A", "wall", None, (12.6, 12.6, 25.2)),
        ((12.5, 12.5), "A", "wall", None, (38.5, 38.5, 57.731)),
        ((12.5, 12.5), "A", "floor", None, (37.5, 37.5, 56.731)),
        ((12.5,), "A", "wall", 60, (21, 21, 40.231)),
        ((12.5,), "A", "wall", 15, (15, 15, 30)),
        ((15, 15), "F", "floor", None, (43.8, 43.8, 63.031)),
        ((15, 12.5), "F", "wall", None, (56, 59, 77.068)),
        ((12.5,), "F", "wall", 120, (21, 120, 120)),
    ],
)
def test_a_linings_times(boards, kind, element, failure, times):
    lining = Lining.of(boards, kind, element, 0.65, failure)
    assert (lining.t_ch, lining.t_f, lining.t_a) == approx(times, abs=1e-3)


def test_a_lined_wall_says_how_it_chars_and_what_is_general():
    # 4.5·0.775·0.65 = 2.27 mm by 53.5 min, 25 mm by 70.99 min, and 0.65 mm/min from then on.
    design = wall("derix", FIVE, fire=90, cladding="2x12.5", **GENERAL)
    assert design.char_depth.demand == approx(25 + 0.65 * (90 - 70.987), abs=1e-3)
    assert (
        "t_ch = 49.0 min, k_2 = 0.775 until t_f = 53.5 min, k_3 = 2 until t_a = 71.0 min" in design.char_depth.working
    )
    assert not missing_from(design.conditions, "12.5 mm over 12.5 mm", "type F,", "at least 38 mm long", "without gaps")
    assert "maker's: charring rate; general: fall-off, cladding." in design.remarks
    assert design.char_depth.basis.startswith("The assessment's rate and EN 1995-1-2")
    early = wall("derix", FIVE, fire=30, cladding="1x12.5", cladding_type="A", **GENERAL).char_depth
    assert early.demand == approx(9 * 1.3) and "k_2" not in early.working


def test_a_lining_fails_when_the_char_reaches_the_first_glue_line():
    # 20 mm at 0.775·0.65 mm/min take 39.70 min from 21, and then the next layer chars at 1.3 mm/min.
    design = wall("derix", "20-20-20-20-20", fire=70, cladding="12.5", cladding_failure=90, **GENERAL)
    assert design.char_depth.demand == approx(20 + 1.3 * 9.298, abs=2e-3) and "stay on for 90 min" in design.conditions


def test_general_methods_fill_only_what_the_assessment_leaves_open():
    given = {"fire": "REI 60", "cladding": "1x15"}
    own, asked = wall("klh", FIVE, **given), wall("klh", FIVE, cladding_failure=20, **given, **GENERAL)
    assert own.lines == asked.lines and own.char_depth.demand == 11
    assert not missing_from(asked.remarks, "maker's: charring behind the cladding, integrity and", "is not used")
    assert "general" not in asked.remarks and own.char_depth.basis.startswith("The assessment's rates;")
    # Type A is not what KLH tested: from 28 min at 1.1 mm/min to 25 mm, then 0.55.
    assert wall("klh", FIVE, cladding_type="A", **given).status == "not_assessed"
    type_a = wall("klh", FIVE, cladding_type="A", **given, **GENERAL)
    assert type_a.char_depth.demand == approx(25 + 0.55 * (32 - 25 / 1.1), abs=1e-3)
    assert "No heated zone for this case" in type_a.remarks


@pytest.mark.parametrize(
    ("product", "given", "remedy", "why"),
    [
        ("derix", {"fire": 60, "cladding": "2x12.5"}, "general_fire", "gives no values"),
        ("derix", {"fire": "REI 120"}, "general_fire", "no rule for integrity"),
        ("hoisko", {"fire": 30}, "general_fire", "is not assessed"),
        ("derix", {"fire": "REI 121"}, None, "no rule for integrity"),
        ("derix", {"fire": "REI 121", **GENERAL}, None, "covers up to 120 minutes"),
        ("derix", {"fire": 60, "cladding": "3x15"}, None, "gives no values"),
        ("derix", {"fire": 60, "cladding": "VS70+1x15", **GENERAL}, None, "9 to 18 mm, with no cavity"),
        ("klh", {"fire": 150, "cladding": "2x12.5", **GENERAL}, None, "covers claddings up to 120 minutes."),
    ],
)
def test_general_methods_are_offered_only_where_they_would_help(product, given, remedy, why):
    (miss,) = cltbase.select(Targets("wall", height=3, **given), products=product).misses.to_dicts()
    assert (miss["status"], miss["remedy"], miss["layup"], miss["thickness_mm"]) == ("not_assessed", remedy, None, None)
    assert why in miss["reason"] and ("general method" in miss["reason"]) == (
        product == "derix" and len(given) > 1 and "general_fire" in given
    )


def test_integrity_and_insulation_last_as_long_as_the_layers_times():
    design = floor("hoisko", "30-30-30", span=2, fire="REI 60", **GENERAL)
    assert (design.fire_insulation.demand, design.fire_insulation.limit) == (60, approx(69.23, abs=0.01))
    figures = ("46.2 + 23.1 = 69.2 min", "last one's 11.7", "glue line after 73.1 min")
    assert not missing_from(design.fire_integrity.working, *figures) and "lapped or splined" in design.conditions
    assert "In fire, general: charring rate, fall-off, integrity and insulation" in design.remarks
    assert design.char_depth.basis.startswith("EN 1995-1-2, 3.4;")
    assert floor("hoisko", "30-30-30", span=2, fire="REI 70", **GENERAL).fire_integrity.status == "fail"


def test_they_end_when_the_char_reaches_the_last_glue_line():
    # 30/0.7 + 25/1.4 + 5/0.7 min, which is less than the layers' 69.2.
    assert wall("leno", "30-30-30", fire="REI 60", **GENERAL).fire_integrity.limit == approx(67.857, abs=1e-3)
    lined = wall("leno", "30-30-30", fire="REI 60", cladding="12.5", **GENERAL).fire_integrity
    assert lined.limit == approx(76.9, abs=0.1)


def test_a_thick_layer_behind_a_thin_board_is_only_preheated():
    # The board's 16.25 min are less than half the layer's 60/0.65, which so loses 0.6·16.25.
    design = wall("hoisko", "60-20-60", fire="REI 60", cladding="1x9", **GENERAL)
    assert "give 16.3 + 82.6 + " in design.fire_insulation.working


def test_of_two_faces_the_worse_separates():
    def limit(layup, sides):
        return wall("leno", layup, fire="REI 30", fire_sides=sides, **GENERAL).fire_insulation.limit

    assert limit("30-30-40", 2) == limit("40-30-30", 2) == limit("40-30-30", 1) < limit("30-30-40", 1)


def test_behind_a_tested_cladding_only_the_timber_separates():
    facts = lacking("klh", "integrity_margin")
    lined = wall(facts, "30-30-30", fire="REI 60", cladding="1x15", **GENERAL).fire_integrity
    assert lined.limit == approx(69.23, abs=0.01) and "glue line" not in lined.working
    assert wall(facts, FIVE, fire="REI 60", cladding="VS70+1x15", **GENERAL).fire_integrity.status == "not_assessed"
    deep = replace(facts, claddings=[replace(row, d_start_global_mm=61) for row in facts.claddings])
    assert wall(deep, "30-30-30", fire="REI 30", cladding="1x15", **GENERAL).fire_integrity.status == "fail"


def test_a_narrow_member_chars_at_the_notional_rate():
    pier = wall("derix", FIVE, height=2.9, member_width=0.2, dead=110, live=45, fire=60)
    assert pier.char_depth.demand == 40 + 10 * 1.6 and pier.fire_buckling.utilisation > 1.75
    assert "for narrow members was found in the assessment, so the usual" not in pier.remarks
    assert [wall("derix", FIVE, member_width=width, fire=30).char_depth.demand for width in (0.99, 1)] == [24, 19.5]
    assumed = [wall("hoisko", FIVE, member_width=width, fire=30, assume_charring=True) for width in (0.99, 1)]
    assert [design.char_depth.demand for design in assumed] == [24, 19.5] and "β_n = 0.8" in assumed[0].remarks
    facts = facts_of("derix")
    slower = [replace(row, rate_mm_min=0.5) if row.kind == "notional" else row for row in facts.charring_rates]
    assert wall(replace(facts, charring_rates=slower), FIVE, member_width=0.3, fire=30).char_depth.demand == 19.5


def test_the_chart_of_char_depths_says_what_is_general():
    rows = cltbase.char_depths(FIVE, general_fire=True).filter(minutes=120)
    assert rows.select("product_id", "char_depth_mm", "fire_basis").rows()[:3] == [
        ("derix", 101, "maker's: charring rate; general: fall-off"),
        ("hoisko", 101, "general: charring rate, fall-off"),
        ("klh", 98.5, "maker's: charring rate, fall-off"),
    ]


@pytest.mark.parametrize(
    ("given", "assumed"),
    [
        ({"cladding": "1x15"}, "β0 = 0.65 mm/min, t_f = 37 min of the cladding and E_0.05"),
        ({"cladding": "1x15", "cladding_failure": 40}, "β0 = 0.65 mm/min and E_0.05"),
        ({"cladding": "1x15", "cladding_type": "A"}, "β0 = 0.65 mm/min and E_0.05"),
    ],
)
def test_a_failure_in_fire_names_what_is_assumed(given, assumed):
    targets = Targets("wall", height=6, dead=300, fire=240, **given, **GENERAL)
    assert f"rests on the assumed {assumed}" in cltbase.select(targets, products="hoisko").misses["reason"][0]


@pytest.mark.parametrize("given", [{"cladding_type": "A"}, {"cladding_failure": 30}])
def test_a_claddings_details_need_a_cladding(given):
    with pytest.raises(CltbaseError, match="counts only with cladding"):
        Targets("wall", fire=30, **given)
