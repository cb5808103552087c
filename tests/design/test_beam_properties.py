"""What must hold for any beam. Seeded, and against a model of elements that shares no code with the product."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cltbase
from cltbase import Targets
from cltbase.design import loads
from cltbase.design.beam.beam import Beam
from cltbase.design.beam.patterns import case_factors, envelope
from cltbase.design.beam.stresses import edge_stress
from cltbase.design.beam.strip import layered_strip
from cltbase.design.beam.system import System
from cltbase.design.section import Stack
from cltbase.model.layup import parse_layup

LAYUPS = st.sampled_from(["40-20-40", "20-20-40-20-20", "30-40-30-40-30-40-30", "40+40-20-40-20-40+40"])


def tenths(least, most):
    return st.integers(round(10 * least), round(10 * most)).map(lambda number: number / 10)


@st.composite
def floors(draw, most_spans=3):
    spans = draw(st.lists(tenths(1, 6), min_size=1, max_size=most_spans))
    left, right = (draw(st.just(0) | tenths(0.3, 2)) for _ in range(2))
    line = st.tuples(st.sampled_from(["dead", "live"]), tenths(0.5, 20), tenths(0, left + sum(spans) + right))
    lines = draw(st.lists(line, min_size=len(spans) == 1, max_size=2))
    return {
        "spans": spans,
        "cantilever_left": left,
        "cantilever_right": right,
        "dead": draw(tenths(0, 4)),
        "live": draw(tenths(0.5, 5)),
        "line_load": [f"{action}:{value}@{position}" for action, value, position in lines],
    }


def beam_of(targets, layup):
    stack = Stack([parse_layup(layup)])
    system = System.of(targets, np.array([1000 * max(targets.spans)]))
    return Beam(targets, system, layered_strip(stack, 11000, 690, 50), 5 * stack.thickness / 1000)


def by_elements(nodes, supports, bending, shear, uniform, forces):
    """Timoshenko elements, which are exact at their nodes. Gives M and w at the nodes, and the reactions."""
    size = 2 * len(nodes)
    matrix, load, elements = np.zeros((size, size)), np.zeros(size), []
    load[::2] = forces
    for k, (length, q) in enumerate(zip(np.diff(nodes), uniform, strict=True)):
        phi, a = 12 * bending / (shear * length**2), 6 * length
        near, far = (4 + phi) * length**2, (2 - phi) * length**2
        own = np.array([[12, a, -12, a], [a, near, -a, far], [-12, -a, 12, -a], [a, far, -a, near]])
        own, fixed = own * bending / (length**3 * (1 + phi)), q * length / 2 * np.array([1, length / 6, 1, -length / 6])
        matrix[2 * k : 2 * k + 4, 2 * k : 2 * k + 4] += own
        load[2 * k : 2 * k + 4] += fixed
        elements.append((own, fixed))
    free = np.setdiff1d(np.arange(size), 2 * supports)
    moved = np.zeros(size)
    moved[free] = np.linalg.solve(matrix[np.ix_(free, free)], load[free])
    moments = [(own @ moved[2 * k : 2 * k + 4] - fixed)[1] for k, (own, fixed) in enumerate(elements)]
    return np.array([*moments, 0]), moved[::2], (load - matrix @ moved)[2 * supports]


@settings(max_examples=25)
@given(floors(), LAYUPS)
def test_the_envelope_equals_trying_every_pattern(floor, layup):
    targets = Targets("floor", **floor)
    beam = beam_of(targets, layup)
    system, solution = beam.system, beam.solution
    places = [system.stations[index] for index in system.coarse]
    positions = np.round([system.position(place)[0] for place in places], 3)
    nodes, joints = np.unique(positions), np.append(0, system.lengths[:, 0].cumsum()).round(3)
    segment_of = np.searchsorted(joints, nodes[1:]) - 1
    supports = np.searchsorted(nodes, joints[list(system.supports)])

    tried = []
    for permanent, pattern in product((1.35, 1.0), product((0, 1.5), repeat=len(system.lengths))):
        uniform = permanent * (targets.dead + beam.self_weight[0]) + targets.live * np.array(pattern)[segment_of]
        forces = np.zeros(len(nodes))
        for load in targets.line_load:
            node = abs(nodes - 1000 * load.position_m).argmin()
            factor = permanent if load.action == "dead" else pattern[segment_of[max(node - 1, 0)]]
            forces[node] += 1000 * factor * load.kn_m
        tried.append(by_elements(nodes, supports, beam.strip.bending[0], beam.strip.shear[0], uniform, forces))

    factors, at = case_factors(beam.cases, loads.ultimate(targets, 1.0)), np.searchsorted(nodes, positions)
    effects = ((solution.moment(places), at), (solution.deflection(places), at), (solution.reactions, slice(None)))
    for (effect, where), patterns in zip(effects, zip(*tried, strict=True), strict=True):
        least, greatest = envelope(beam.cases, factors, effect[..., 0])
        near = {"abs": 1e-5 * np.abs(patterns).max()}
        assert least.min(axis=0) == pytest.approx(np.min(patterns, axis=0)[where], **near)
        assert greatest.max(axis=0) == pytest.approx(np.max(patterns, axis=0)[where], **near)


def test_without_shear_deformation_the_stress_is_that_of_the_worst_pattern_in_a_table_of_beams():
    # Three equal spans: 0.100·g·L² over the first inner support, and 0.1167·q·L² with the two spans beside it loaded.
    targets, stack = Targets("floor", spans=[5, 5, 5], dead=1, live=4), Stack([parse_layup("30-30-30")])
    beam = Beam(targets, System.of(targets, np.array([5000.0])), layered_strip(stack, 11000, 1e7, 1e7), np.zeros(1))
    moment_nmm = (0.100 * 1.35 * 1 + 0.1167 * 1.5 * 4) * 5000**2
    modulus_mm3 = 1000 * (90**3 - 30**3) / 12 / 45
    stress = edge_stress(beam, np.array([[1.35, 1.35, 1.5, 1.5, 1.5]]), beam.system.stations).max()
    assert stress == pytest.approx(moment_nmm / modulus_mm3, rel=0.005)


@settings(max_examples=25)
@given(floors())
def test_the_coarse_search_finds_the_peaks_of_all_stations(floor):
    targets = Targets("floor", **floor)
    beam = beam_of(targets, "40-20-40-20-40")
    combinations = loads.ultimate(targets, 1.0)
    stresses = edge_stress(beam, case_factors(beam.cases, combinations), beam.system.stations).max(axis=(1, 2))
    bending = max(stress / (c.k_mod * 24 / 1.25) for stress, c in zip(stresses, combinations, strict=True))
    result = cltbase.check(targets, "derix", "40-20-40-20-40")
    found = dict(result.checks.select("check", "utilisation").rows())
    assert found["bending"] == pytest.approx(bending, abs=1e-4)

    lengths = beam.system.reference_lengths[[place.segment for place in beam.system.stations], 0]
    movement = np.abs(result.envelopes["deflection_final_min_mm", "deflection_final_max_mm"].to_numpy()).max(axis=1)
    assert found["deflection_final"] == pytest.approx(max(movement / lengths * 250), abs=2e-4)


def test_a_higher_peak_between_two_coarse_stations_is_found():
    def two_humps(block, part, places):
        tops = [(1.0, 0.5), (1.01, 0.45)]
        values = np.array([[[tops[k][0] - 8 * (share - tops[k][1]) ** 2] for k, share, _ in places]])
        return values, values

    assert beam_of(Targets("floor", spans=[4, 4]), "40-20-40").peak(two_humps).value == pytest.approx([1.01])


@settings(max_examples=15)
@given(floors(most_spans=5))
def test_the_reactions_balance_the_loads(floor):
    targets = Targets("floor", **floor)
    reactions, length = cltbase.check(targets, "klh", "40-20-40").reactions, targets.panel_length
    for action, uniform in (("self_weight", 0.5), ("dead", targets.dead), ("live", targets.live)):
        lines = [load for load in targets.line_load if load.action == action]
        forces = reactions[f"{action}_kn_m"]
        assert forces.sum() == pytest.approx(uniform * length + sum(load.kn_m for load in lines), abs=1e-3)
        moment = uniform * length**2 / 2 + sum(load.kn_m * load.position_m for load in lines)
        assert (forces * reactions["position_m"]).sum() == pytest.approx(moment, abs=0.01)


@settings(max_examples=12)
@given(floors(), LAYUPS)
def test_a_mirrored_beam_gives_mirrored_results(floor, layup):
    targets = Targets("floor", fire=30, bearing=100, **floor)
    mirrored = targets.overridden(
        {
            "spans": targets.spans[::-1],
            "cantilever_left": targets.cantilever_right,
            "cantilever_right": targets.cantilever_left,
            "line_load": [
                f"{load.action}:{load.kn_m}@{abs(targets.panel_length - load.position_m):.1f}"
                for load in targets.line_load
            ],
        }
    )
    one, other = (cltbase.check(each, "klh", layup) for each in (targets, mirrored))
    assert one.checks["demand"].to_list() == pytest.approx(other.checks["demand"].to_list(), abs=2e-4)
    for column in ("design_min_kn_m", "design_max_kn_m"):
        assert one.reactions[column].to_list() == pytest.approx(other.reactions[column].to_list()[::-1], abs=2e-4)


@settings(max_examples=15)
@given(LAYUPS, st.integers(28, 40), tenths(0.5, 5))
def test_one_long_span_agrees_with_the_gamma_method(layup, slenderness, live):
    floor = {"span": slenderness * parse_layup(layup).thickness_mm / 1000, "dead": 1, "live": live}
    gamma, beam = (cltbase.check(Targets("floor", line_load=line, **floor), "klh", layup) for line in ("", "dead:0@0"))
    assert (gamma.summary["method"], beam.summary["method"]) == ("gamma method", "Timoshenko beam")
    assert beam.checks["demand"].to_list() == pytest.approx(gamma.checks["demand"].to_list(), rel=0.03)


@settings(max_examples=4)
@given(floors(), st.sampled_from([None, "R 60", "REI 30"]), st.randoms(use_true_random=False))
def test_select_and_check_agree(floor, fire, chance):
    targets = Targets("floor", fire=fire, **floor)
    every = cltbase.select(targets, products=["leno"], top=None).layups
    assert cltbase.select(targets, products=["leno"]).layups.equals(every.filter(status="pass").head(3))
    for row in chance.sample(every.to_dicts(), 3):
        summary = cltbase.check(targets, "leno", row["layup"]).summary
        compared = ("status", "governing_check", "utilisation", "conditions")
        assert [summary[name] for name in compared] == [row[name] for name in compared]
