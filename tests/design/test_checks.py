import math
from dataclasses import replace

import pytest

import cltbase
from cltbase import CltbaseError, Targets
from tests.support.designs import facts_of, floor, lacking
from tests.support.paths import KLH_2012, PROJECT

FLOOR = {"span": 5, "dead": 1.5, "live": 2}


def checks(product, layup, element="floor", **targets):
    rows = cltbase.check(Targets(element, **targets), product, layup).checks.to_dicts()
    return {row["check"]: row for row in rows}


def test_a_product_without_fire_values_is_not_assessed_unless_a_rate_is_assumed():
    assert cltbase.check(Targets("floor", **FLOOR, fire=60), "hoisko", "200-H5").status == "not_assessed"
    assumed = cltbase.check(Targets("floor", **FLOOR, fire=60, assume_charring=True), "hoisko", "200-H5")
    assert assumed.status == "pass" and any("ASSUMED" in text for text in assumed.assumptions)


@pytest.mark.parametrize("target", [{"rw": 60}, {"fire": "REI 60"}])
def test_only_klh_passes_with_sound_or_integrity(target):
    selection = cltbase.select(Targets("floor", **FLOOR, **target))
    assert set(selection.layups["product_id"]) == {"klh"}
    assert dict(selection.misses.select("product_id", "status").rows()) == dict.fromkeys(
        ["derix", "hoisko", "leno"], "not_assessed"
    )


def test_no_panel_with_its_covers_across_spans_more_than_the_width():
    rows = cltbase.select(Targets("floor", span=5), products=["hoisko"], top=None).layups
    across = rows.filter(rows["designation"].str.contains("-V"))
    assert across.height == 16 and set(across.select("status", "governing_check").rows()) == {("fail", "panel_size")}


def test_selection_is_by_thickness_then_utilisation_and_shows_the_origin():
    rows = cltbase.select(Targets("floor", **FLOOR)).layups
    assert rows.select("thickness_mm", "utilisation").rows() == sorted(
        rows.select("thickness_mm", "utilisation").rows()
    )
    assert dict(rows.select("product_id", "origin").rows()) == {
        "klh": "permitted",
        "leno": "permitted",
        "derix": "assessment",
        "hoisko": "assessment",
    }
    assert all("maker must confirm" in note for note in rows.filter(origin="permitted")["note"])


def test_a_product_with_no_result_says_why_and_shows_the_nearest_miss():
    (miss,) = cltbase.select(Targets("floor", span=8, live=3, max_thickness=160), products=["derix"]).misses.to_dicts()
    assert (miss["layup"], miss["status"]) == ("40-20-40-20-40", "fail") and "Deflection final is utilised to" in miss[
        "reason"
    ]


@pytest.mark.parametrize(
    ("product", "layup", "limit"),
    [
        ("klh", "50-20-50", "Board thickness: 50 mm"), ("leno", "40-40-40-40-40-40-40-40-40", "Thickness: 360 mm"),
        ("derix", "40-45-40", "cross layers: 45 mm"), ("derix", "40-20-30", "symmetric"),
        ("derix", "20+20+20-20-20+20+20", "Adjacent parallel layers: 3"),
        ("klh", "40+40+40-20-40+40+40", "together: 120 mm"),
        ("hoisko", "25-20-25", "20, 30, 40, 60"), ("leno", "40+40-40-10", "neutral axis"),
    ],
)  # fmt: skip
def test_a_layup_outside_the_limits_is_refused_with_the_limit(product, layup, limit):
    with pytest.raises(CltbaseError, match=limit):
        checks(product, layup, span=4)


def test_a_listed_layup_is_checked_though_it_breaks_a_limit():
    facts = lacking("hoisko", "thickness")
    facts.add(next(replace(row, value_max=100) for row in facts_of("hoisko").properties if row.property == "thickness"))
    assert floor(facts, "40-40-40", span=3).status == "pass"


def test_of_two_panels_with_the_same_layers_the_lower_shear_strength_counts_unless_one_is_named():
    limits = [
        checks("hoisko", name, "wall", height=3, shear=1)["in_plane_shear"]["limit"] for name in ("140-H3", "40-60-40")
    ]
    assert limits == pytest.approx([3.43 * 140 * 0.72, 2.62 * 140 * 0.72])


def test_no_shear_rule_is_lent_from_another_product():
    assert checks("hoisko", "40-20-40", "wall", height=3, shear=1)["in_plane_shear"]["status"] == "not_assessed"


def test_a_conditional_value_applies_only_where_its_condition_is_known_to_hold():
    def strength(product, layup, check):
        return checks(product, layup, span=4, live=5)[check]["limit"] * 1.25 / 0.8

    assert strength(KLH_2012, "40-40-40", "rolling_shear") == pytest.approx(1.2)
    assert strength(KLH_2012, "40-30+30-40", "rolling_shear") == pytest.approx(0.8)
    assert strength("leno", "40-40-40", "rolling_shear") == pytest.approx(0.7)
    assert strength("hoisko", "40-40-40", "bending") == pytest.approx(24)


def test_values_follow_the_strength_class_or_are_not_assessed():
    assert "EN 338:2016 for C30" in checks("leno", "40-40-40", span=4, strength_class="C30")["bending"]["sources"]
    assert checks("derix", "40-40-40", span=4, strength_class="C30")["bending"]["limit"] == pytest.approx(
        0.6 * 30 / 1.25
    )
    assert checks("hoisko", "120-H3", span=3, strength_class="C30")["bending"]["status"] == "not_assessed"


def test_the_permanent_load_alone_can_govern():
    row = checks("klh", "40-40-40", span=3, dead=6, live=0.2)["bending"]
    assert row["limit"] == pytest.approx(0.6 * 24 / 1.25) and "1.35·g =" in row["working"]


def test_declared_factors_count_only_on_request():
    usual, declared = (
        checks("klh", "40-40-40", span=3, declared_factors=on)["deflection_final"]["demand"] for on in (False, True)
    )
    assert declared / usual == pytest.approx(1.6 / 1.8, rel=1e-3)


def test_buckling_with_wind_by_hand():
    # γ = 1/(1 + π²·11000·30·15/(50·3000²)) = 0.902, I_ef = 4.5e6 + 0.902·54e6, i = 29.78, λ_rel = 1.535, k_c = 0.3900.
    # N = 1.35·(40 + 1.35) = 55.8 kN, M = 1.5·1·3²/8 = 1.688 kNm, W_ef = 53.2e6/(0.902·30 + 15) = 1.265e6.
    expected = 55.82 / 60 / (0.3900 * 21 * 0.72) + 1.6875 / 1.265 / (24 * 0.72)
    assert checks("derix", "30-30-30", "wall", height=3, dead=40, wind=1)["buckling"]["utilisation"] == pytest.approx(
        expected, rel=0.015
    )


@pytest.mark.parametrize(
    ("element", "cladding", "minutes", "depth"),
    [
        ("wall", "1x15", 30, 0), ("wall", "1x15", 45, 11), ("wall", "1 × 15", 90, 11 + 30 * 0.55),
        ("wall", "2x18", 120, 5),
        ("floor", "1x15", 90, 30 + 30 * 1.0), ("wall", "1x15", 121, None), ("floor", "2x15", 60, None),
    ],
)  # fmt: skip
def test_claddings_within_the_tables_limits_and_footnotes(element, cladding, minutes, depth):
    length = {"height" if element == "wall" else "span": 3}
    row = checks("klh", "40-20-40-20-40", element, **length, fire=minutes, cladding=cladding)["char_depth"]
    assert (row["demand"], row["status"]) == (depth, "not_assessed" if depth is None else "info")


def test_a_section_that_burns_through_fails():
    assert checks("klh", "20-20-20", span=1, fire=90)["fire_bending"]["status"] == "fail"


def test_a_thin_remnant_that_weakens_the_section_is_left_out():
    # 29 minutes leave 4.15 mm of the last layer, far out from the rest.
    assert "of the top 80.0 mm" in checks("klh", "40-20-20-40-30", span=8, fire=29)["fire_bending"]["working"]


def test_a_charred_wall_carries_its_load_off_centre():
    row = checks("klh", "30-20-30-20-30", "wall", height=3, dead=50, fire=60)["fire_buckling"]
    assert row["utilisation"] > 1.2 * row["demand"] / row["limit"]


def test_the_condition_of_a_charring_rate_is_on_every_result():
    rows = cltbase.select(Targets("floor", **FLOOR, fire=60), products=["derix"]).layups
    assert rows.height == 3 and all("boards without gaps" in note for note in rows["note"])


def test_one_build_up_must_meet_all_sound_targets_within_the_thickness_and_the_load():
    def status(layup, dead, **targets):
        return checks("klh", layup, span=3, dead=dead, **targets)["airborne_sound"]["status"]

    assert status("40-20-40-20-40", 2.5, rw=75, lnw=36) == "pass"
    assert status("40-20-40-20-40", 2.0, rw=75, lnw=36) == "fail"
    assert status("40-20-20-20-40", 2.5, rw=75, lnw=36) == "fail"
    assert status("40-20-40-20-40", 1.8, rw=74, lnw=41) == "fail"


def test_estimates_count_only_on_request():
    assert [
        checks(KLH_2012, "40-20-40", "wall", height=3, rw=33, sound_estimates=on)["airborne_sound"]["status"]
        for on in (False, True)
    ] == ["not_assessed", "pass"]


def test_u_value_with_added_layers():
    row = checks("klh", "40-40-40", "wall", height=3, u_value="0,2", added_layers="200:0,04")["u_value"]
    assert row["demand"] == pytest.approx(1 / (0.13 + 1 + 5 + 0.04), abs=1e-4)


def test_the_longest_span_passes_and_the_next_step_does_not():
    loads = {"dead": 1.5, "live": 2, "fire": 60}
    for row in cltbase.span_table(Targets("floor", **loads), products=["derix"]).drop_nulls("longest_m").to_dicts():
        at, beyond = (
            cltbase.check(Targets("floor", span=row["longest_m"] + step, **loads), "derix", row["layup"])
            for step in (0, 0.05)
        )
        assert (at.status, beyond.status, beyond.summary["governing_check"]) == ("pass", "fail", row["governing_check"])


@pytest.mark.parametrize(
    ("targets", "message"),
    [
        ({"span": 0}, "span must be from"), ({"span": 4500}, "millimetres: give 4.5"),
        ({"span": math.nan}, "must be a number"),
        ({"live": -1}, "live must be from 0"), ({"dead": "inf"}, "must be a number"), ({"live": 200}, "not kg/m²"),
        ({"fire": "F60"}, "60, R60 or REI 60"), ({"height": 3}, "Give its span"),
        ({"cladding": "1x15"}, "only in fire"),
        ({"vibration": "III"}, "one of none, I, II"), ({"psi_snow": "0.5"}, "three ψ"),
    ],
)  # fmt: skip
def test_nonsense_gets_a_clear_message(targets, message):
    with pytest.raises(CltbaseError, match=message):
        Targets("floor", **targets)


def test_a_targets_file_survives_being_saved():
    elements = cltbase.read_project(PROJECT)
    assert [element.name for element in elements] == ["First floor", "Roof", "Outer wall"]
    assert cltbase.read_project(("saved.toml", cltbase.project_toml(elements).encode())) == elements


def test_a_targets_file_as_notepad_saves_it():
    text = '[factors]\r\ngamma_m = 1,3\r\n[elements."Süd"]\r\ntype = "Floor"\r\nspan = 4,5\r\n'
    (element,) = cltbase.read_project(("a.toml", text.encode("utf-16")))
    assert (element.name, element.targets) == ("Süd", Targets("floor", span=4.5, gamma_m=1.3))


def test_a_misspelt_target_is_not_ignored():
    with pytest.raises(CltbaseError, match=r"element “A”: Unknown target 'lives'\. Did you mean live"):
        cltbase.read_project(("a.toml", b'[elements.A]\ntype = "floor"\nlives = 2'))


@pytest.mark.parametrize(
    ("product", "targets", "remark"),
    [
        ("hoisko", {"fire": "60", "assume_charring": True}, "ASSUMED"),
        ("derix", {"fire": "60"}, "boards without gaps"),
        ("klh", {"fire": "60", "cladding": "1x15"}, "of the kind that the assessment specifies"),
        ("klh", {"strength_class": "C16"}, "C16 changes nothing"),
        ("derix", {"strength_class": "C30"}, "class is inferred"),
    ],
)
def test_what_a_result_rests_on_is_said_by_select_check_and_the_span_table(product, targets, remark):
    wanted = Targets("floor", span=4, dead=1.5, live=2, **targets)
    best = cltbase.select(wanted, products=product).layups.row(0, named=True)
    assert remark in best["note"] and remark in " ".join(cltbase.check(wanted, product, best["layup"]).assumptions)
    assert cltbase.span_table(wanted, products=[product])["note"].str.contains(remark).all()


def test_a_doubted_value_is_flagged_where_it_is_used():
    rows = cltbase.select(Targets("wall", height=3, shear=480), products=["hoisko"]).layups
    assert "Warning" in rows.filter(layup="200-H7")["note"].item()
    assert not rows.filter(rows["layup"] != "200-H7")["note"].str.contains("Warning").any()


def test_a_tabulated_shear_strength_needs_its_board_widths():
    checks = cltbase.check(Targets("wall", height=3, shear=100, board_width=80), "derix", "40-30-40").checks
    assert checks.filter(check="in_plane_shear")["limit"][0] == pytest.approx(133.3 * 0.9 / 1.25, abs=0.5)


@pytest.mark.parametrize("product", ["hoisko", "klh", "derix"])
def test_covers_that_are_spelt_across_the_panel_span_its_width(product):
    wanted = Targets("floor", span=4.5, dead=1, live=2)
    assert cltbase.check(wanted, product, "40l-20w-40l-20w-40l").status == "pass"
    assert cltbase.check(wanted, product, "40w-20l-40w-20l-40w").summary["governing_check"] == "panel_size"


def test_an_unknown_limit_on_parallel_layers_is_not_taken_for_none():
    with pytest.raises(CltbaseError, match="no limit was found"):
        cltbase.check(Targets("floor", span=3), "hoisko", "20+20+20-20-20+20+20")
