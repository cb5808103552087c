"""What a result prints: an engineer redoes a check from its working, and trusts its assumptions and remarks."""

from dataclasses import replace

import pytest
from pytest import approx

from cltbase import CltbaseError, Targets
from cltbase.design.assumptions import assumptions
from cltbase.design.candidates import candidates, find_candidate
from cltbase.model.typed_numbers import checked_number
from tests.support.designs import Design, facts_of, fastener, floor, lacking, wall

FIVE = "40-20-40-20-40"


def test_the_workings_of_the_worked_example():
    design = floor("klh", FIVE, span=4.5, dead=1.5, live=2, fire=60, bearing=50)
    expected = {
        "bending": ("6.11 kN/m²", "M = q_d·L²/8 = 15.45 kNm", "W_ef = 3731 cm³"),
        "rolling_shear": ("13.74 kN", "S_net = 2400 cm³", "I_net = 30400 cm⁴"),
        "bearing": ("13.74 kN/(1 m × 50 mm)", "k_c,90 = 2.2"),
        "deflection_final": ("1.8·g + 1.24·live = 6.62 kN/m²", "EI_ef = 3352 kNm²", "L/250"),
        "frequency": ("EI = 3352 kNm²", "m = 234 kg/m²"),
        "point_load_deflection": ("2.47 m", "EI_cross = 448 kNm²"),
        "fire_bending": ("1·g + 0.5·live", "M = 8.35 kNm", "W_ef = 1633 cm³ of the top 114.0 mm"),
    }
    for check, parts in expected.items():
        assert [part for part in parts if part not in design.lines[check].working] == [], design.lines[check].working


def test_the_working_of_a_beam_gives_its_stiffnesses_and_counts_spans_from_one():
    # B = 11000·304e6; S as in docs/beams.md.
    working = floor("derix", FIVE, spans=[2, 4.5], live=2).deflection_instantaneous.working
    assert "B = 3344 kNm², S = 17628 kN" in working and "span 2" in working
    assert "B = 909 kNm²" in floor("derix", "40-20-40", spans=[2, 2]).deflection_instantaneous.working
    assert "B = 644 kNm²" in floor("derix", "30-30-30", spans=[2, 2]).deflection_instantaneous.working


def test_wind_that_governs_a_wall_bends_it():
    # N = 1.35·(10 + 1.35) = 15.32 kN, M = 1.5·3·3²/8 = 5.063 kNm; k_c = 0.391 and W_ef = 1.265e6, as for 40 kN/m.
    expected = 15.32 / 60 / (0.391 * 21 * 0.72) + 5.063 / 1.265 / (24 * 0.72)
    assert wall("derix", "30-30-30", dead=10, wind=3).buckling.utilisation == approx(expected, rel=2e-3)


def test_in_fire_only_the_leading_load_takes_its_frequent_value():
    # 0.8 + 0.5·2 + 0·3 = 1.8 kN/m² with the imposed load leading, and 0.8 + 0.3·2 + 0.2·3 = 2.0 with snow.
    assert "M = 4.00 kNm" in floor("klh", FIVE, span=4, live=2, snow=3, fire=30).fire_bending.working


def test_the_cover_that_must_stay_whole_is_the_unexposed_one():
    assert floor("klh", "20-20-40-20-40", span=2, fire="REI 30").fire_integrity.limit == approx(140 - 20 - 15, abs=1e-3)


def test_each_system_names_its_method():
    one, two = (" ".join(assumptions(Targets("floor", spans=spans))) for spans in ([4], [4, 4]))
    assert "gamma method" in one and "Timoshenko" not in one
    assert "Timoshenko" in two and "on 3 rigid supports" in two


def test_not_assessed_and_not_found_stay_apart():
    def why(facts, check="char_depth", **targets):
        return floor(facts, "40-40-40", span=3, **targets).lines[check].working

    assert why("hoisko", fire=30).startswith("Resistance to fire is not assessed")
    assert why(replace(facts_of("leno"), charring_rates=[]), fire=30).startswith("No charring rate was found")
    assert why(lacking("klh", "f_m_k"), "bending").endswith("was not found in UKTA-0836-22/0028@2022-02-16.")
    assert "for C30 and this case" in why("hoisko", "bending", strength_class="C30")


def test_the_shear_formula_needs_a_board_width():
    assert wall(lacking("leno", "board_width"), "30-30-30", shear=1).in_plane_shear.status == "not_assessed"


@pytest.mark.parametrize("targets", [{"wind": 1}, {"fire": 30}])
def test_a_wall_that_bends_names_the_clauses_on_bending(targets):
    facts = facts_of("klh")
    only_bending = replace(
        facts, clauses=[replace(facts.clauses[0], kind="section", clause="9.9", topics=("bending",), could_lower=())]
    )
    assert "9.9" in wall(only_bending, FIVE, **targets).remarks and "9.9" not in wall(only_bending, FIVE).remarks


def test_only_a_floors_build_up_is_weighed():
    assert "whose weight was found" in floor("klh", FIVE, span=3, dead=3, rw=60).remarks
    assert "whose weight was found" not in wall("klh", FIVE, rw=50).remarks


def test_permitted_layups_double_only_equal_covers():
    names = {candidate.name for candidate in candidates(facts_of("leno"))}
    assert {"20-20-20", "40+40-20-40+40"} <= names and "30+40-20-40+30" not in names
    doubled = [name for name in names if "+" in name]
    assert all(name[:2] == name[3:5] for name in doubled) and len(doubled) > 50


def test_a_designation_is_found_with_its_words_in_another_order():
    facts = facts_of("hoisko")
    renamed = replace(facts, layups=[replace(facts.layups[0], designation="60 3s TL")])
    assert find_candidate(renamed, "3s 60 TL").designation == "60 3s TL"


def test_the_default_factors_are_those_that_the_eurocodes_recommend():
    targets = Targets("floor", span=4)
    # EN 1990, Tables A1.2(A) and (B)
    assert (targets.gamma_g, targets.gamma_q, targets.gamma_g_inf, targets.gamma_g_equ) == (1.35, 1.5, 1.0, 0.9)
    # EN 1995-1-1, Tables 2.3 and 3.1 and 6.3.2, and EN 1995-1-2, Table 2.1, all for glulam
    durations = ("permanent", "long", "medium", "short", "instantaneous")
    assert [getattr(targets, f"k_mod_{duration}") for duration in durations] == [0.6, 0.7, 0.8, 0.9, 1.1]
    assert (targets.gamma_m, targets.beta_c, targets.k_fi) == (1.25, 0.1, 1.15)


def test_a_range_includes_its_ends():
    assert [checked_number("span", end, 0.3, 30) for end in (0.3, 30)] == [0.3, 30]
    for beyond in (0.29, 30.01):
        with pytest.raises(CltbaseError):
            checked_number("span", beyond, 0.3, 30)


@pytest.mark.parametrize(("element", "r_si"), [("roof", 0.10), ("wall", 0.13), ("floor", 0.17)])
def test_the_inner_surface_resistance_goes_by_the_flow_of_heat(element, r_si):
    targets = Targets(element, **{"height" if element == "wall" else "span": 3}, u_value=1)
    assert Design(facts_of("klh"), "40-40-40", targets).u_value.demand == approx(1 / (r_si + 1 + 0.04), abs=1e-4)


def test_a_rating_without_e_and_i_says_what_it_covers():
    workings = [floor("klh", FIVE, span=3, fire=rating).fire_bending.working for rating in ("R 30", "REI 30")]
    assert ["load-bearing capacity only" in working for working in workings] == [True, False]


def test_a_fasteners_value_says_which_angle_it_took():
    assert "force at 0° to" in fastener("dowel", 12, "embedment")["leno"]["rule"]
    assert fastener("nail", 4, "withdrawal", penetration=50)["hoisko"]["value"] == 1608.2
