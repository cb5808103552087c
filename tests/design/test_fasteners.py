"""Embedment, withdrawal, n_ef and distances. Expected values are worked by hand from the assessments' formulas."""

import pytest
from pytest import approx

import cltbase
from cltbase import CltbaseError
from cltbase.design.fasteners.capacity import Fastening, characteristics
from tests.support.designs import fastener, lacking
from tests.support.paths import KLH_2012


def outcomes(kind, diameter, quantity, **given):
    """Each product's value, or else its status."""
    rows = fastener(kind, diameter, quantity, **given)
    return {name: approx(row["value"], rel=4e-4) if row["value"] else row["status"] for name, row in rows.items()}


@pytest.mark.parametrize("kind", ["dowel", "bolt"])
@pytest.mark.parametrize(
    ("diameter", "given", "value", "others"),
    [
        (12, {}, 26.24, "by_reference"),
        (12, {"angle": 90}, 23.85, "by_reference"),
        (12, {"angle": 30}, 25.60, "by_reference"),
        (30, {}, 17.6, "by_reference"),
        (31, {}, "not_assessed", "by_reference"),
        (12, {"face": "narrow"}, 7.164, "not_permitted"),
        (16, {"face": "narrow", "angle": 90}, 6.552, "not_permitted"),
    ],
)
def test_embedment_of_dowels_and_bolts(kind, diameter, given, value, others):
    assert outcomes(kind, diameter, "embedment", **given) == {
        "derix": value,
        "leno": value,
        "hoisko": others,
        "klh": others,
    }


@pytest.mark.parametrize(
    ("diameter", "given", "value"),
    [
        (8, {}, 7.071),
        (10, {"penetration": 100}, 6.325),
        (10, {"penetration": 99}, "not_permitted"),
        (7, {}, "not_permitted"),
    ],
)
def test_embedment_of_screws_in_the_narrow_face(diameter, given, value):
    found = outcomes("screw", diameter, "embedment", face="narrow", **given)
    assert [found[name] for name in ("derix", "hoisko", "leno")] == [value] * 3


def test_a_narrow_face_value_comes_with_the_sizes_that_it_needs():
    conditions = fastener("screw", 10, "embedment", face="narrow")["leno"]["conditions"]
    assert conditions[:3] == [
        "Least panel thickness: 100 mm",
        "Least layer thickness: 30 mm",
        "Least penetration: 100 mm",
    ]
    assert any("0.7 of the thickness" in text for text in conditions) and "short-term" in conditions[-1]


def test_a_screw_that_enters_by_less_than_4_d_carries_nothing():
    found = [outcomes("screw", 8, "embedment", penetration=mm)["derix"] for mm in (31, 32)]
    assert found == ["not_permitted", "by_reference"]


@pytest.mark.parametrize(
    ("diameter", "penetration", "hoisko", "leno"),
    [(4, 50, 1608, 1286.5), (6, 60, 2461, 2461), (6, 48, 1969, 1969), (6, 47, "not_permitted", 1928)],
)
def test_withdrawal_of_nails(diameter, penetration, hoisko, leno):
    found = outcomes("nail", diameter, "withdrawal", penetration=penetration)
    assert (found["hoisko"], found["leno"], found["klh"]) == (hoisko, leno, "by_reference")


def test_a_factor_that_a_document_does_not_define_is_not_taken_from_another():
    row = fastener("nail", 4, "withdrawal", penetration=50)["derix"]
    assert (row["status"], row["value"], row["conditions"]) == ("not_assessed", None, []) and "k_d" in row["rule"]


def test_the_limits_of_a_nail_are_its_conditions():
    conditions = {name: " ".join(row["conditions"]) for name, row in fastener("nail", 4, "withdrawal").items()}
    assert all(part in conditions["hoisko"] for part in ("2 fasteners", "d ≥ 4", "8·d", "at least 6 N/mm²"))
    assert all(part in conditions["leno"] for part in ("3 layers", "50·10⁻⁶", "100·10⁻⁶", "500 kg/m³"))
    assert conditions["klh"] == "The nails are profiled, not smooth"
    assert set(outcomes("nail", 3.9, "withdrawal").values()) == {"not_permitted"}
    assert set(cltbase.fastener("nail", 4, face="narrow")["status"]) == {"not_permitted"}


@pytest.mark.parametrize(
    ("diameter", "given", "value"),
    [
        (8, {"penetration": 100}, 10324),
        (8, {"penetration": 100, "angle": 90}, 10324),
        (8, {"penetration": 100, "angle": 0}, 6882),
        (8, {"penetration": 100, "angle": 120}, 10324 / 1.125),
        (8, {"penetration": 100, "face": "narrow"}, 6882),
        (5, {"penetration": 60}, 3581),
        (8, {"penetration": 31}, "by_reference"),
        (8, {"penetration": 31, "f_ax": 11}, 11 * 31 * 8),
        (8, {}, "declared"),
        (5, {"penetration": 60, "f_ax": 11}, 0.8 * 11 * 60 * 5),
    ],
)
def test_withdrawal_of_screws_by_the_short_form(diameter, given, value):
    assert outcomes("screw", diameter, "withdrawal", **given)["leno"] == value


@pytest.mark.parametrize(
    ("diameter", "given", "value"),
    [
        (8, {"f_ax": 11}, 7040),
        (8, {"f_ax": 11, "angle": 30}, 7040),
        (8, {"f_ax": 11, "angle": 29}, "not_permitted"),
        (8, {"f_ax": 11, "angle": 151}, "not_permitted"),
        (8, {"f_ax": 11, "face": "narrow", "angle": 45}, 7040),
        (8, {"f_ax": 11, "face": "narrow"}, "not_permitted"),
        (10, {"f_ax": 11, "face": "narrow", "angle": 45}, "not_permitted"),
        (8, {}, "by_reference"),
        (6, {"f_ax": 10}, 4800),
        (5, {"f_ax": 11}, "not_permitted"),
        (7, {"f_ax": 11, "face": "narrow"}, "not_permitted"),
    ],
)
def test_withdrawal_of_screws_by_layer(diameter, given, value):
    found = outcomes("screw", diameter, "withdrawal", penetration=80, **given)
    assert (found["derix"], found["hoisko"]) == (value, value)


def test_dowels_are_not_pulled():
    assert set(cltbase.fastener("dowel", 12)["quantity"]) == {"embedment", "n_ef"}


@pytest.mark.parametrize(
    ("kind", "diameter", "given", "full"),
    [
        ("nail", 4, {"cover": 40}, {"derix", "hoisko", "leno"}),
        ("nail", 4, {"cover": 45}, {"leno"}),
        ("screw", 8, {}, {"derix", "hoisko"}),
        ("screw", 8, {"face": "narrow"}, {"derix"}),
        ("bolt", 10, {"cover": 45}, {"derix", "leno"}),
        ("dowel", 9, {}, {"hoisko"}),
    ],
)
def test_the_effective_number_is_the_full_one_or_goes_by_the_standard(kind, diameter, given, full):
    found = outcomes(kind, diameter, "n_ef", count=5, **given)
    assert found == {name: 5 if name in full else "by_reference" for name in ("derix", "hoisko", "klh", "leno")}


def test_without_a_count_the_effective_number_is_a_share():
    row = fastener("nail", 4, "n_ef")["derix"]
    assert (row["value"], row["unit"], row["conditions"]) == (1, "·n", ["The outer layer is at most 40 mm thick"])


@pytest.mark.parametrize(("klh", "grain"), [("klh", "end grain"), (KLH_2012, "cross grain")])
def test_a_reference_to_the_standard_keeps_its_reductions(klh, grain):
    rows = {row["quantity"]: row for row in cltbase.fastener("screw", 8, face="narrow", products=klh).to_dicts()}
    assert (rows["embedment_factor"]["value"], 8000 * rows["withdrawal_factor"]["value"]) == (0.5, 6000)
    assert rows["withdrawal"]["status"] == "by_reference" and "EN 1995-1-1" in rows["withdrawal"]["rule"]
    assert f"In {grain}, the value is multiplied by 0.75" in rows["withdrawal"]["conditions"]
    assert "embedment_factor" not in cltbase.fastener("screw", 8, products=klh)["quantity"]


def test_a_rule_or_a_limit_that_was_not_found_is_said_to_be():
    def withdrawal(*names):
        found = characteristics(lacking("hoisko", *names), Fastening(fastener="nail", diameter=4, penetration=50))
        return next(row for row in found if row.quantity == "withdrawal")

    assert withdrawal("withdrawal_of_nail").status == "not_found"
    assert "No least penetration" in withdrawal("axial_penetration").remarks[0]
    assert not any(cltbase.fastener("nail", 4, penetration=50)["remarks"].to_list())


def distances(product, kind, diameter, **given):
    return {row["quantity"]: row for row in cltbase.spacing(kind, diameter, products=product, **given).to_dicts()}


def test_distances_that_follow_the_standard_are_by_reference():
    assert {distances("klh", kind, 6)["a1"]["status"] for kind in ("nail", "screw")} == {"by_reference"}


def test_a_loaded_and_an_unloaded_edge_include_the_ends():
    found = distances("klh", "dowel", 12)
    assert (found["a3t"]["mm"], found["a3c"]["mm"]) == (60, 36)


def test_a_thin_dowel_is_permitted_if_it_is_self_tapping():
    thin = distances("klh", "dowel", 7)["a1"]
    assert thin["mm"] == 35 and "self-tapping" in thin["conditions"][0]
    assert distances("klh", "dowel", 10)["a1"]["conditions"] == []
    barred = (("dowel", 4.9, "wide"), ("bolt", 7, "wide"), ("dowel", 7, "narrow"))
    assert {distances("klh", kind, d, face=face)["a1"]["status"] for kind, d, face in barred} == {"not_permitted"}


@pytest.mark.parametrize("product", ["derix", "hoisko", "leno"])
def test_screw_distances_hold_for_self_tapping_screws(product):
    assert distances(product, "screw", 8, face="narrow")["a1"]["conditions"] == ["The screws are self-tapping"]


def test_a_pulled_screw_may_need_to_be_thicker():
    assert [distances("derix", "screw", 4, axial=on)["least diameter"]["mm"] for on in (False, True)] == [4, 6]


@pytest.mark.parametrize(
    ("kind", "given", "message"),
    [
        ("rivet", {}, "Unknown fastener"),
        ("nail", {"count": 2.5}, "whole number"),
        ("nail", {"penetration": 0.05}, "metres"),
    ],
)
def test_nonsense_gets_a_clear_message(kind, given, message):
    with pytest.raises(CltbaseError, match=message):
        cltbase.fastener(kind, 4, **given)


def test_the_command_gives_values_with_their_conditions(cli):
    shown = cli("fastener", "nail", "-d", "4,0", "--penetration", 50).stdout
    assert "1608.2" in shown and "The nails are profiled" in shown and "line 463" in shown


def test_a_withdrawal_capacity_never_stands_beside_a_penetration_that_is_too_short():
    # In the narrow face, the table asks for 10·d, which is more than the formula's own 4·d.
    short, enough = (
        fastener("screw", 8, "withdrawal", face="narrow", angle=45, f_ax=11, penetration=mm) for mm in (79, 80)
    )
    for product in ("derix", "hoisko", "leno"):
        assert (short[product]["value"], short[product]["rule"]) == (None, "needs a penetration of 80 mm")
        assert enough[product]["value"] == 7040


def test_a_missing_angle_is_asked_for_where_it_decides():
    rules = [
        fastener("screw", 8, "withdrawal", face="narrow", **angle)["derix"]["rule"] for angle in ({}, {"angle": 0})
    ]
    assert rules == ["needs 30° to the grain; give the angle", "needs 30° to the grain"]


def test_the_limits_of_the_short_form_hold_for_it_alone():
    short, by_layer = (fastener("screw", 8, "withdrawal", penetration=32, **f)["leno"] for f in ({}, {"f_ax": 11}))
    assert short["value"] == approx(31 * 8**0.8 * 32**0.9, abs=0.05) and "3 layers" in " ".join(short["conditions"])
    assert "k_d·Σ F_ax,i,Rk" in by_layer["rule"] and by_layer["source_line"] == 601
    assert by_layer["conditions"][0] == "The angle to the grain is at least that of the screw's own assessment"
    assert "layers" not in " ".join(by_layer["conditions"])
    alone = characteristics(
        lacking("leno", "withdrawal_by_layer_k_d"), Fastening(fastener="screw", diameter=8, penetration=31)
    )
    assert next(row for row in alone if row.quantity == "withdrawal").status == "not_permitted"


def test_a_screw_through_three_layers_counts_with_a_higher_density():
    rows = fastener("screw", 8, "density")
    assert {name: (row["value"], row["source_line"]) for name, row in rows.items()} == {
        "derix": (400, 698),
        "leno": (400, 556),
    }
    assert "through the 3 outer layers" in rows["derix"]["conditions"][0]
    assert not fastener("screw", 8, "density", face="narrow") and not fastener("screw", 8, "density", penetration=31)
