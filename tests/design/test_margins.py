"""The factors and margins on which every pass rests."""

from dataclasses import replace

import pytest
from pytest import approx

from tests.support.designs import facts_of, floor, lacking, wall, without
from tests.support.paths import KLH_2012

FIVE = "40-20-40-20-40"


@pytest.mark.parametrize(("shear", "status"), [(129.6, "pass"), (129.61, "fail")])
def test_a_check_passes_up_to_its_limit_and_no_further(shear, status):
    # Two glue lines of 90 N/mm, times 0.9/1.25.
    assert wall("klh", "40-30-40", shear=shear).status == status


@pytest.mark.parametrize(
    ("loads", "k_mod"),
    [
        ({"dead": 5}, 0.6),
        ({"live": 5, "category": "E"}, 0.7),
        ({"live": 5}, 0.8),
        ({"snow": 5}, 0.8),
        ({"wind": 5}, 0.9),
    ],
)
def test_each_load_has_the_k_mod_of_its_duration(loads, k_mod):
    assert floor("klh", FIVE, span=4, **loads).bending.limit == approx(k_mod * 24 / 1.25)


def test_a_wall_loses_a_thicker_zero_strength_layer_than_a_floor():
    assert "layer of 21.2 mm leave 105.8 mm" in wall("klh", FIVE, fire=60).fire_buckling.working
    assert "layer of 7.0 mm leave 114.0 mm" in floor("klh", FIVE, span=4, fire=60).fire_bending.working


@pytest.mark.parametrize(("minutes", "status"), [(126, "pass"), (127, "fail")])
def test_the_char_line_stays_15_mm_short_of_the_last_glue_line(minutes, status):
    # 40 mm at 0.65 mm/min and 65 mm at 1.0 take 126.5 minutes.
    design = floor("klh", FIVE, span=2, fire=f"REI {minutes}")
    assert (design.fire_integrity.status, design.fire_insulation.status) == (status, status)


def test_a_range_counts_with_its_unfavourable_end():
    facts = facts_of(KLH_2012)
    ranged = without(facts, *(row for row in facts.properties if row.property == "f_r_k" and row.condition))
    assert floor(ranged, FIVE, span=4, live=5).rolling_shear.limit == approx(0.8 * 0.8 / 1.25)

    (conductivity,) = (row for row in facts.properties if row.property == "lambda")
    ranged = lacking(KLH_2012, "lambda")
    ranged.add(replace(conductivity, value_min=0.1, value_max=0.16))
    assert wall(ranged, FIVE, u_value=1).u_value.demand == approx(1 / (0.13 + 1 + 0.04), abs=1e-4)
