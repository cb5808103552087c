"""What must hold for every lay-up and every load."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import cltbase
from cltbase import Targets
from cltbase.api.store import warehouse
from cltbase.design.candidates import Candidate
from cltbase.design.check import FAIL, PASS
from cltbase.design.evaluate import evaluate
from cltbase.design.product import Product
from cltbase.design.section import Stack, section
from cltbase.model.layup import make_layup
from tests.support.paths import KLH_2012

seeded = settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
products = st.sampled_from(["klh", KLH_2012, "derix", "hoisko", "leno"])
tenths = st.integers(0, 60).map(lambda n: n / 10)


@st.composite
def layups(draw):
    """Also asymmetric ones, and ones that end in a cross layer."""
    runs = draw(st.lists(st.lists(st.integers(10, 60), min_size=1, max_size=2), min_size=3, max_size=9))
    return make_layup([t for run in runs for t in run], "".join("LT"[n % 2] * len(run) for n, run in enumerate(runs)))


@st.composite
def targets(draw):
    element = draw(st.sampled_from(["floor", "roof", "wall"]))
    scale, length = (20, "height") if element == "wall" else (1, "span")
    loads = {name: scale * draw(tenths) for name in ("dead", "live", "snow")} | {"wind": draw(tenths) / 3}
    fire = draw(st.sampled_from(["REI 30", "REI 60", "REI 90"]))
    return Targets(element, **{length: 1 + draw(tenths)}, **loads, fire=fire, category=draw(st.sampled_from("ACEH")))


def run(product, wanted, found):
    current = warehouse(None)
    result = evaluate(
        Product(current.facts_of(current.document(product)), wanted), [Candidate(layup) for layup in found]
    )
    return {check.name: check for check in result.checks}


@seeded
@given(
    products,
    targets(),
    st.lists(layups(), min_size=5, max_size=20),
    st.sampled_from(["dead", "live", "snow", "wind", ""]),
    tenths,
)
def test_more_load_or_span_never_lowers_a_utilisation(product, wanted, found, name, more):
    name = name or ("span" if wanted.span else "height")
    before, after = (
        run(product, wanted, found),
        run(product, replace(wanted, **{name: getattr(wanted, name) + more}), found),
    )
    for check in before:
        assert not np.any(after[check].utilisation < before[check].utilisation * (1 - 1e-9)), check


@seeded
@given(
    products,
    targets(),
    st.lists(layups(), min_size=5, max_size=20),
    st.integers(1, 150),
    st.integers(1, 30),
    st.sampled_from([None, None, "1x15", "2x18"]),
)
def test_longer_fire_never_lowers_the_char_depth_or_turns_a_fail_into_a_pass(
    product, wanted, found, minutes, more, cladding
):
    before, after = (
        run(product, replace(wanted, fire=f"REI {time}", cladding=cladding), found)
        for time in (minutes, minutes + more)
    )
    assert not np.any(after["char_depth"].demand < before["char_depth"].demand - 1e-9)
    for check in before:
        assert not np.any((before[check].status == FAIL) & (after[check].status == PASS)), check
        assert not np.any(after[check].utilisation < before[check].utilisation * (1 - 1e-9)), check


@given(st.lists(layups(), min_size=1, max_size=20), st.floats(300, 30000), st.floats(10, 1000))
def test_the_effective_stiffness_never_exceeds_the_net_sections(found, span, e_over_g):
    stack = Stack(found)
    net, effective = section(stack.tops, stack.bottoms).i, section(stack.tops, stack.bottoms, e_over_g, span).i
    assert np.all((effective > 0) & (effective <= net * (1 + 1e-9)))


@given(layups())
def test_a_layup_is_as_stiff_upside_down(layup):
    if layup.orientations[-1] == "L":
        stack = Stack([layup, make_layup(layup.layers_mm[::-1], layup.orientations[::-1])])
        first, second = section(stack.tops, stack.bottoms, 220, 4000).i
        assert first == pytest.approx(second)


@pytest.mark.parametrize(
    "wanted",
    [
        Targets("floor", span=5, dead=1.5, live=2, fire="60", rw=55),
        Targets("wall", height=3, dead=80, wind=1, shear=150, fire="REI 60"),
    ],
    ids=["floor", "wall"],
)
def test_select_and_check_agree_on_every_candidate(wanted):
    rows = cltbase.select(wanted, top=None).layups.to_dicts()
    assert len(rows) > 900
    for row in rows:
        alone = cltbase.check(wanted, row["product_id"], row["layup"]).summary
        assert all(alone[name] == row[name] for name in ("status", "governing_check", "utilisation", "origin")), row
