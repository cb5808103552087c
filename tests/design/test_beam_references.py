"""Against results from publications, other programs and a plane-stress model."""

import math

import numpy as np
import pytest

import cltbase
from cltbase import Targets
from cltbase.design import loads
from cltbase.design.beam.beam import Beam
from cltbase.design.beam.frequency import first_frequency
from cltbase.design.beam.patterns import case_factors, envelope
from cltbase.design.beam.solver import Solution
from cltbase.design.beam.stresses import decay, edge_stress
from cltbase.design.beam.strip import BeamStrip, laminate, layered_strip
from cltbase.design.beam.system import System
from cltbase.design.formulas import GRAVITY
from cltbase.design.plate import plate_terms
from cltbase.design.section import Stack
from cltbase.model.layup import Layup, parse_layup
from tests.support.designs import published


def beam_of(strip, element="floor", **given):
    """Without self-weight, which the references count in their loads."""
    targets = Targets(element, **given)
    return Beam(targets, System.of(targets, np.array([1000.0 * max(targets.span_lengths)])), strip, np.zeros(1))


def layup_of(given):
    return Layup(tuple(map(float, given["layers_mm"])), given["orientations"])


def strip_of(given):
    if "layers_mm" in given:
        return layered_strip(Stack([layup_of(given)]), given["E0_MPa"], given.get("G_MPa", 690), given["G_R_MPa"])
    zero = np.zeros(1)
    return BeamStrip(
        zero, zero + given["EI_kNm2"] * 1e9, zero, zero + given.get("S_kN", np.inf) * 1e3, zero, zero, zero
    )


def geometry(given):
    return {"spans": given.get("spans_m") or [given["span_m"]], "cantilever_right": given.get("right_cantilever_m")}


def under_dead(beam):
    """Moment, shear, deflection and stress by station, and the reactions."""
    stations, solution = beam.system.stations, beam.solution
    effects = (solution.moment(stations), solution.shear(stations), solution.deflection(stations), solution.reactions)
    stress = edge_stress(beam, np.ones((1, len(beam.cases.actions))), stations)
    return (*(effect.sum(axis=0)[:, 0] for effect in effects), stress[0, :, 0])


def frequency(given):
    beam = beam_of(strip_of(given), dead=given["mass_kg_m"] * GRAVITY / 1000, **geometry(given))
    return {"f1_Hz": first_frequency(beam)[0]}


def plane_stress(given):
    line = [f"dead:{given['F_kN']}@{given['span_m'] / 2}"] if "F_kN" in given else []
    contact = {"bearing": given.get("bearing_mm"), "line_load_length": given.get("load_length_mm")}
    beam = beam_of(strip_of(given), dead=given.get("q_kN_m"), line_load=line, **contact, **geometry(given))
    _, shear, deflection, reactions, stress = under_dead(beam)
    found = dict.fromkeys(("sigma_edge_MPa", "sigma_shear_analogy_MPa", "sigma_support_shear_analogy_MPa"), max(stress))
    found |= {"w_mm": max(deflection), "R_middle_kN": reactions[1] / 1e3}
    found["tau_rolling_peak_MPa"] = max(abs(shear)) * beam.strip.rolling[0]
    return found | (frequency(given) if "mass_kg_m" in given else {})


def continuous(given):
    if "layers_mm" in given:
        return plane_stress(given)
    tip = [f"dead:{given['tip_load_kN']}@6"] if "tip_load_kN" in given else []
    beam = beam_of(strip_of(given), line_load=tip, **geometry(given))
    uniform = np.array([*given["q_kN_m"], *([given["q_cantilever_kN_m"]] if tip else [])], float)
    stations = beam.system.stations
    solution = Solution(
        beam.system, beam.strip.bending, beam.strip.shear, uniform[None, :, None], beam.cases.forces[1:]
    )
    moment, deflection = solution.moment(stations) / 1e6, solution.deflection(stations)[0, :, 0]
    return {
        "reactions_kN": solution.reactions[0, :, 0] / 1e3,
        "M_min_kNm": moment.min(),
        "M_max_kNm": moment.max(),
        "V_max_kN": abs(solution.shear(stations)).max() / 1e3,
        "w_max_in_spans_mm": max(deflection[[not beam.system.is_cantilever(place.segment) for place in stations]]),
        "w_tip_mm": deflection[-1],
    }


def pattern_loading(given):
    beam = beam_of(strip_of(given), dead=given["g_kN_m"], live=given["q_kN_m"], **geometry(given))
    factors, stations = case_factors(beam.cases, loads.ultimate(beam.targets, 1.0)), beam.system.stations
    moment, shear, reactions = (
        np.concatenate(envelope(beam.cases, factors, effect))[..., 0]
        for effect in (beam.solution.moment(stations), beam.solution.shear(stations), beam.solution.reactions)
    )
    return {
        "M_min_kNm": moment.min() / 1e6,
        "M_max_kNm": moment.max() / 1e6,
        "V_max_kN": abs(shear).max() / 1e3,
        "R_max_kN": reactions.max(axis=0) / 1e3,
        "R_min_kN": reactions.min(axis=0) / 1e3,
    }


def pitched_roof(given):
    """Through `check`. The reference's upper support is a horizontal roller, so statics turns our reactions."""
    angle, suction = math.radians(given["pitch_deg"]), -given.get("wind_normal_kN_m2", 0)
    cos, sin = math.cos(angle), math.sin(angle)
    targets = Targets(
        "roof",
        span=given["plan_span_m"] / cos,
        pitch=given["pitch_deg"],
        dead=given["g_on_slope_kN_m2"] - 0.5,
        snow=given.get("snow_on_plan_kN_m2"),
        suction=suction,
        gamma_g_equ=1,
    )
    result = cltbase.check(targets, "klh", "40-20-40")
    lower, upper, along = result.reactions["design_min_kn_m" if suction else "design_max_kn_m"]
    vertical = (lower + upper) * cos + along * sin
    return {
        "M_kNm": result.envelopes["moment_min_knm"].min() if suction else result.envelopes["moment_max_knm"].max(),
        "vertical_reactions_kN": [vertical - upper / cos, upper / cos],
        "horizontal_reaction_kN": along * cos - (lower + upper) * sin,
    }


def deflection(given):
    ratios, dead = [], given["dead_kN_m2"] + given["self_weight_kg_m2"] / 100
    for span, live in zip(given["span_m"], given["live_kN_m2"], strict=True):
        beam = beam_of(strip_of(given), span=span, dead=dead, live=live)
        factors = case_factors(beam.cases, loads.characteristic(beam.targets, given["k_def"]))
        ratios.append(
            1000 * span / envelope(beam.cases, factors, beam.solution.deflection(beam.system.stations))[1].max()
        )
    return {"span_over_w_fin": ratios}


def pile(given, along, across):
    layers, is_along = np.array(given["layers_mm"], float), np.array(list(given["orientations"])) == "L"
    e = np.full(len(layers), float(across))
    e[is_along] = along
    g = np.where(is_along, given.get("G_MPa", 690), given.get("G_R_MPa", 50))
    return laminate(layers, e, g), layers @ g


def shear_stiffness(given):
    found, sum_ga = pile(given, given["E0_MPa"], given["E90_MPa"])
    return {"D11_kNm": found.bending / 1e9, "sum_GA_kN_per_m": sum_ga, "D44_kN_per_m": found.shear / 1e3}


def net_section(given):
    found, _ = pile(given, given["E0_by_long_layer_MPa"], 0)
    below, inertia = sum(given["layers_mm"]) - found.centroid, found.bending / given["E_ref_MPa"]
    return {
        "z_from_bottom_mm": below,
        "I_net_cm4": inertia / 1e4,
        "W_bottom_cm3": inertia / below / 1e3,
        "W_top_cm3": inertia / found.centroid / 1e3,
    }


def stiffness_matrix(given):
    layup, e_0, g = layup_of(given), given["E0_MPa"], given["G_MPa"]
    terms = plate_terms(layup, e_0, e_0, g, given["G_R_MPa"], 1, g * layup.thickness_mm)
    return {f"D{k}{k}_{'kNm' if k < 4 else 'kN_per_m'}": term for k, term in enumerate(terms, 1)}


METHODS = {"gamma": plane_stress, "point_load": plane_stress} | {
    method.__name__: method
    for method in (
        continuous,
        deflection,
        frequency,
        net_section,
        pattern_loading,
        pitched_roof,
        shear_stiffness,
        stiffness_matrix,
    )
}


@pytest.mark.parametrize("case", published("beams"))
def test_an_outside_result_for_a_beam_is_met(case):
    found = METHODS[case["topic"]](case["inputs"])
    for name, expected in case["expected"].items():
        tolerance = case["tolerance"].get(name, case["tolerance"]["*"])
        if "lower_bound" in tolerance:
            assert expected <= found[name] <= 1.3 * expected, name
        elif "information" not in tolerance:
            assert found[name] == pytest.approx(expected, **tolerance), name


def test_the_section_of_the_worked_example():
    strip = layered_strip(Stack([parse_layup("40-20-40-20-40")]), 11000, 690, 50)
    found = (strip.bending[0] / 1e9, strip.shear[0] / 1e3, 1 / decay(strip)[0])
    assert found == pytest.approx((3344, 17628, 102.7), rel=5e-4)


def test_the_worked_example_of_two_spans():
    """Derix's C24 has the example's moduli. Self-weight and `dead` make 5 kN/m², and no factor raises it."""
    given = {"spans": [4.5, 4.5], "bearing": 100, "gamma_g": 1, "gamma_q": 1}
    result = cltbase.check(Targets("floor", dead=4.2, **given), "derix", "40-20-40-20-40")
    demands = dict(result.checks.select("check", "demand").rows())
    moments = result.envelopes["moment_min_knm"].min(), result.envelopes["moment_max_knm"].max()
    assert moments == pytest.approx((-12.31, 7.25), abs=0.005)
    assert result.reactions["design_max_kn_m"].to_list() == pytest.approx([8.51, 27.97, 8.51], abs=0.005)
    assert (demands["bending"], demands["deflection_instantaneous"]) == pytest.approx((4.31, 4.15), abs=0.007)
    assert demands["rolling_shear"] == pytest.approx(0.110, abs=0.0005)

    mass = Targets("floor", dead=250 * GRAVITY / 1000 - 0.8, live=5, deflection_variable=300, **given)
    demands = dict(cltbase.check(mass, "derix", "40-20-40-20-40").checks.select("check", "demand").rows())
    assert (demands["deflection_variable"], demands["frequency"]) == pytest.approx((6.39, 8.58), abs=0.005)
