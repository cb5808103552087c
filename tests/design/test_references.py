"""Against the worked example of docs/methods.md, and against results published elsewhere."""

import numpy as np
import pytest

import cltbase
from cltbase import Targets
from cltbase.design import formulas
from cltbase.design.checks.size_and_heat import u_value_of
from cltbase.design.fire.char_line import Charring, char_depth
from cltbase.design.fire.exposure import residual_depth
from cltbase.design.fire.zero_strength import handbook_layer
from cltbase.design.section import Stack, cross_section, section
from cltbase.model.layup import make_layup
from tests.support.designs import published


def test_the_worked_example():
    result = cltbase.check(Targets("floor", span=4.5, dead=1.5, live=2.0, fire="60"), "klh", "40-20-40-20-40")
    expected = {
        "bending": 4.14, "rolling_shear": 0.108, "deflection_instantaneous": 6.85, "deflection_final": 10.54,
        "frequency": 9.28, "point_load_deflection": 0.229, "char_depth": 39.0, "fire_bending": 5.12, "panel_size": 4.5,
    }  # fmt: skip
    assert dict(result.checks.select("check", "demand").rows()) == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(("product", "depth"), [("klh", 68.5), ("derix", 77.0)])
def test_char_depth_after_90_minutes(product, depth):
    checks = cltbase.check(Targets("floor", span=4.5, fire="90"), product, "40-20-40-20-40").checks
    assert checks.filter(check="char_depth")["demand"][0] == pytest.approx(depth, abs=0.05)


@pytest.mark.parametrize(("product", "capacity"), [("derix", 231), ("hoisko", 240), ("leno", 133), ("klh", 180)])
def test_in_plane_shear_by_each_products_own_rule(product, capacity):
    checks = cltbase.check(Targets("wall", height=3, shear=50), product, "40-30-40").checks
    assert checks.filter(check="in_plane_shear")["limit"][0] * 1.25 / 0.9 == pytest.approx(capacity, abs=0.5)


def stack_of(given):
    return Stack([make_layup(given["layers_mm"])])


def effective(given, span):
    stack = stack_of(given)
    return section(stack.tops, stack.bottoms, given["E0_MPa"] / given.get("G_R_MPa", np.inf), span)


def net_section(given):
    stack = stack_of(given)
    net = section(stack.tops, stack.bottoms)
    across = cross_section(stack).i / 1e4
    return {
        "I_x_net_cm4": net.i / 1e4,
        "W_x_net_cm3": net.w / 1e3,
        "S_R_x_net_cm3": net.s_over_i * net.i,
        "I_y_net_cm4": across,
    }


def gamma(given):
    span = given.get("span_mm") or 1000 * given["span_m"]
    stack, found, e = stack_of(given), effective(given, span), given["E0_MPa"]
    net, screed = (
        section(stack.tops, stack.bottoms),
        given.get("E_screed_MPa", 0) * given.get("screed_mm", 0) ** 3 * 1000 / 12,
    )
    ei, across = e * found.i + screed, e * cross_section(stack).i + screed
    own = given.get("unit_weight_kN_m3", 0) * stack.thickness / 1000 + given.get("extra_mass_kg_m2", 0) * 9.81 / 1000
    width = formulas.spreading_width(span, ei, across)
    with np.errstate(divide="ignore"):
        frequency = formulas.frequency(span, ei, given.get("g_total_kN_m2", own))
    return {
        "gamma": found.s_over_i * found.i / (net.s_over_i * net.i), "EI_l_Nm2_per_m": ei / 1e6,
        "EI_b_Nm2_per_m": across / 1e6,
        "EI_ef_kNm2_per_m": ei / 1e9, "sigma_edge_MPa": given.get("M_kNm_per_m", 0) * 1e6 / found.w, "f1_Hz": frequency,
        "b_F_m": width / 1000, "w_1kN_mm": formulas.point_load_deflection(span, ei, width),
    }  # fmt: skip


def with_e_90(given, depth):
    """The Canadian handbook counts E_90: each direction's net section, about the common neutral axis."""
    stack = stack_of(given)
    parts = [
        section(tops, np.minimum(bottoms, depth))
        for tops, bottoms in (stack.runs(stack.along), stack.runs(~stack.along))
    ]
    pairs = list(zip((given["E0_MPa"], given["E90_MPa"]), parts, strict=True))
    axis = sum(e * part.area * part.centroid for e, part in pairs) / sum(e * part.area for e, part in pairs)
    return axis, sum(e * (part.i + part.area * (part.centroid - axis) ** 2) for e, part in pairs)


def bending_stress(given):
    if "phi" not in given:
        return gamma(given)
    axis, ei = with_e_90(given, np.inf)
    return {"M_r_kNm_per_m": given["phi"] * given["K_rb"] * given["f_b_MPa"] * ei / given["E0_MPa"] / axis / 1e6}


def zero_strength_layer(stack):
    """The handbook's floor has seven layers, and its wall five."""
    return handbook_layer(stack, "tension" if len(stack.layers) == 7 else "wall", lined=False).mm


def fire(given):
    stack, rate = stack_of(given), given.get("beta0_mm_min") or given["beta_mm_min"]
    charring = Charring(rate, None if "k3" in given else rate)
    depth, total = char_depth(stack, charring, given["minutes"]), stack.thickness
    zero = given.get("d0_mm") or zero_strength_layer(stack)
    left = total - depth - zero
    first_fall = next(t for t in np.arange(0, 99, 0.1) if char_depth(stack, charring, t) >= given["layers_mm"][-1])
    found = {
        "d_char_mm": depth,
        "d0_mm": zero,
        "h_ef_mm": left,
        "d_ef_mm": depth + zero,
        "t_first_fall_min": first_fall,
    }
    found["remaining_exposed_layer_mm"] = residual_depth(stack, depth + zero) - sum(given["layers_mm"][:-1])
    if "E90_MPa" in given:
        axis, ei = with_e_90(given, left)
        found |= {"z_from_top_mm": axis, "EI_kNm2_per_m": ei / 1e9}
    return found


def buckling(given):
    found = effective(given | {"E0_MPa": 11000, "G_R_MPa": 50}, given["length_mm"])
    slenderness = given["length_mm"] / np.sqrt(found.i / found.area)
    return {"k_c": formulas.buckling_factor(slenderness, given["f_c0k_MPa"], given["E_005_MPa"], given["beta_c"])}


def deflection(given):
    return {"w_mm": formulas.deflection(given["q_kN_m2"], 1000 * given["span_m"], 1e9 * given["EI_kNm2_per_m"])}


def u_value(given):
    layers = list(zip(given["thickness_mm"], given["lambda_W_mK"], strict=True))
    return {"U_W_m2K": u_value_of(layers, given["R_si_m2K_W"], given["R_se_m2K_W"])}


@pytest.mark.parametrize("case", published("sections_and_fire"))
def test_an_outside_result_is_met(case):
    methods = {f.__name__: f for f in (net_section, gamma, bending_stress, fire, buckling, deflection, u_value)}
    found = (methods | {"vibration": gamma})[case["topic"]](case["inputs"])
    for name, expected in case["expected"].items():
        tolerance = case["tolerance"].get(name, case["tolerance"]["*"])
        assert np.max(found[name]) == pytest.approx(expected, **tolerance), name
