"""The zero-strength layer by the number of layers. Expected values are worked by hand from the CLT Handbook's table."""

import re

import pytest
from pytest import approx

from cltbase import CltbaseError, Targets
from cltbase.design.assumptions import assumptions
from cltbase.design.fire.zero_strength import handbook_layer
from cltbase.design.section import Stack
from cltbase.model.layup import parse_layup
from tests.support.designs import floor, wall

SEVEN, THICK = "-".join(["20"] * 7), "-".join(["30"] * 7)
FIVE = "40-20-40-20-40"
# Bare and lined: a floor in tension, a floor in compression, and a wall.
TABLE = {
    "40-40-40": (7.7, 10, 9.3, 13.5, 8.75, 13.5),
    "20-20-20": (5.7, 10, 6.9, 11.8, 6.35, 11.8),
    "30-30-30-30-30": (11.5, 10.286, 18.5, 18, 20.5, 20),
    "20-20-20-20-20": (11, 9, 16, 18, 17.167, 20),
    "21-20-19-20-21": (11.01, 8.886, 16.05, 18, 17.233, 20),
    "16-16-16-16-16": (10.8, 14, 15, 18, 15.833, 20),
    "12-12-12-12-12": (10.6, 15.25, 14, 18, 14.5, 20),
    SEVEN: (25.833, 25.833, 25.833, 25.833, 27.333, 27.333),
    "12-12-12-12-12-12-12": (20, 20, 20, 20, 21.5, 21.5),
    "25-25-25-25-25-25-25-25-25": (31.667, 31.667, 31.667, 31.667, 33.167, 33.167),
    "26-25-25-25-25-25-25": (12, 12, 19.8, 19.8, 22.233, 22.233),
    "40-40-40-40-40-40-40": (14, 14, 25, 25, 29.167, 29.167),
    "30-30-30-30+30-30-30-30": (12.857, 12.857, 23, 23, 26.5, 26.5),
    "20+20-20-20+20": (11, 10, 16, 18, 17.167, 20),
    "30-20+20-30": (11, 10, 16, 18, 17.167, 20),
    "20-20-20+20-20-20": (22.5, 22.5, 22.5, 22.5, 24, 24),
    "20+20-20-20-20-20+20": (25.833, 25.833, 25.833, 25.833, 27.333, 27.333),
}


def test_each_panel_takes_its_own_row():
    stack = Stack([parse_layup(name) for name in TABLE])
    found = [handbook_layer(stack, side, lined).mm for side in ("tension", "compression", "wall") for lined in (0, 1)]
    for name, depths in zip(TABLE, zip(*found, strict=True), strict=True):
        assert depths == approx(TABLE[name], abs=1e-3), name


def taken(line):
    return float(re.search(r"zero-strength layer of ([\d.]+) mm", line.working)[1])


def test_a_wall_of_seven_thin_layers_fails_where_five_layers_depth_would_pass():
    given = {"height": 2.9, "dead": 80, "live": 30, "fire": 90}
    design = wall("klh", SEVEN, **given)
    assert (design.status, taken(design.fire_buckling)) == ("fail", 27.3) and "is assumed" in design.remarks
    as_five = wall("klh", SEVEN, zero_strength=140 / 15 + 10.5, **given)
    assert as_five.fire_buckling.utilisation == approx(0.82, abs=0.005) and "is assumed" not in as_five.remarks


@pytest.mark.parametrize(
    ("layup", "given", "depth"),
    [
        ("40-40-40", {}, 18.5),
        ("40-40-40", {"zero_strength": "Handbook"}, 8.8),
        ("40-40-40", {"zero_strength": "handbook", "fire_sides": 2}, 18.5),
        ("40-40-40", {"zero_strength": "handbook", "fire_sides": 2, "cladding": "2x15"}, 20),
        ("20-20-20-20-20", {"cladding": "2x15"}, 20),
        (FIVE, {"cladding": "2x15"}, 21.2),
        (FIVE, {"cladding": "2x15", "zero_strength": "handbook"}, 20),
    ],
)
def test_a_wall_takes_at_least_the_bare_five_layer_depth_unless_the_table_is_asked_for(layup, given, depth):
    design = wall("klh", layup, fire=30, **given)
    assert taken(design.fire_buckling) == depth and "zero-strength" not in design.remarks


@pytest.mark.parametrize(
    ("layup", "given", "sagging", "hogging"),
    [
        (FIVE, {}, 7, 21.2),
        (SEVEN, {}, 7, 25.8),
        (FIVE, {"zero_strength": "handbook"}, 11.6, 19),
        (FIVE, {"zero_strength": 30}, 30, 30),
        (SEVEN, {"zero_strength": "handbook", "zero_strength_hogging": 15}, 25.8, 15),
    ],
)
def test_a_floor_loses_more_where_it_hogs(layup, given, sagging, hogging):
    one, over = (floor("klh", layup, span=3, fire=30, **given, **more) for more in ({}, {"cantilever_right": 3}))
    assert (taken(one.fire_bending), taken(over.fire_bending)) == (sagging, hogging)
    assert "is assumed" not in one.remarks and ("is assumed" in over.remarks) == (layup == SEVEN and not given)


def test_thick_layers_beyond_the_table_warn_of_a_pass_that_the_seven_layer_depth_would_end():
    given = {"dead": 900, "fire": 60, "gamma_g": 1}
    assert wall("klh", THICK, zero_strength=33, **given).status == "fail"
    design, light = wall("klh", THICK, **given), wall("klh", THICK, dead=10, fire=60)
    assert design.status == "pass" and "of 24.5 mm, and would fail with the 33 mm of seven" in design.remarks
    assert "would fail" not in light.remarks + wall("klh", THICK, zero_strength=24.5, **given).remarks


def test_the_tables_end_is_named():
    remarks = [wall("klh", THICK, fire=minutes).remarks for minutes in (120, 121)]
    assert ["ends at 120 minutes" in text for text in remarks] == [False, True]
    assert "ends at" not in floor("klh", THICK, span=3, fire=121).remarks


def test_the_table_is_asked_for_by_its_name():
    with pytest.raises(CltbaseError, match="may also be handbook"):
        Targets("wall", zero_strength="table")
    texts = [
        " ".join(assumptions(Targets("floor", spans=[3, 3], fire=30, zero_strength=z))) for z in (None, "handbook")
    ]
    assert [("is 7 mm" in text, "at least h/15" in text) for text in texts] == [(True, True), (False, False)]
