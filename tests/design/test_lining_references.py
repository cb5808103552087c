"""Results for linings, the separating function, lintels and overturning, through the product's own functions."""

import re

import numpy as np
import pytest

from cltbase.design.checks.overturning import compressed_length
from cltbase.design.fire.char_line import Charring, char_depth
from cltbase.design.fire.gypsum import Lining
from cltbase.design.fire.separating import layer_times
from cltbase.design.fire.zero_strength import handbook_layer
from cltbase.design.section import Stack
from cltbase.model.layup import Layup, make_layup
from tests.support import designs


def fire(given):
    """Layers that do not fall off char as one thick layer does."""
    stack, rate = Stack([make_layup(given.get("layers_mm", [40] * 3))]), given["beta_mm_min"]
    charring, found = Charring(rate), {}
    if boards := tuple(given.get("boards_mm", ())):
        lining = Lining.of(boards, given["board_type"], given["element"], rate, given.get("t_f_min"))
        charring = Charring(rate, start_minutes=lining.t_ch, phases=lining.phases)
        found = {"t_ch_min": lining.t_ch, "t_f_min": lining.t_f, "t_a_min": lining.t_a, "k2": lining.k_2}
    burning = stack if given["fall_off"] else Stack([Layup((stack.thickness[0],), "L")])
    depth = char_depth(burning, charring, given["minutes"])[0]
    zero = handbook_layer(stack, "wall" if given["element"] == "wall" else "tension", bool(boards)).mm[0]
    return found | {"d_char_mm": depth, "d0_mm": zero, "h_ef_mm": stack.thickness[0] - depth - zero}


def separating(given):
    times = np.append(*layer_times(given["boards_mm"], Stack([make_layup(given["layers_mm"])])))
    return {"layer_times_min": list(times), "t_ins_min": times.sum(), "without_last_layer_min": times[:-1].sum()}


def lintel(given):
    """With outer layers half as thick as the inner one, the crossings share the shear equally."""
    live = (given["q_d_kN_m"] - 1.35 * given["q_sls_kN_m"]) / 0.15
    size = {"span": given["L_mm"] / 1000, "depth": given["H_mm"] / 1000, "board_width": given["b_mm"]}

    def design(layers):
        dead = given["q_sls_kN_m"] - live - 5 * sum(layers) * given["H_mm"] / 1e6
        return designs.lintel("derix", "-".join(map(str, layers)), dead=dead, live=live, lintel_covers="along", **size)

    own, equal = design(given["layers_mm"]), design([20, 20, 40, 20, 20])
    stresses = re.search(r"τ_tor = (\S+) and τ_x = (\S+)", equal.crossing_shear.working)
    deflections = re.search(r"= (\S+) \+ (\S+) mm", own.deflection_instantaneous.working)
    return {
        "sigma_MPa": own.bending.demand,
        "tau_gross_MPa": own.in_plane_shear.demand,
        "tau_net_MPa": own.in_plane_shear.utilisation * 8 * 0.64,
        "util_net": own.in_plane_shear.utilisation,
        "util_crossings": equal.crossing_shear.utilisation,
        "util_crossings_weighted": own.crossing_shear.utilisation,
        **dict(zip(("tau_tor_MPa", "tau_x_MPa"), map(float, stresses.groups()), strict=True)),
        **dict(zip(("w_bending_mm", "w_shear_mm"), map(float, deflections.groups()), strict=True)),
    }


def overturning(given):
    force, lever, r = 1000 * given["N_kN"], given["d_mm"], given["r_N_mm"]
    x = compressed_length(1000 * given["V_kN"] * given["H_mm"] + force * (lever - given["L_mm"] / 2), lever, r)
    return {"x_mm": x, "C_kN": r * x / 1000, "T_kN": (r * x - force) / 1000}


@pytest.mark.parametrize("case", designs.published("linings_and_walls"))
def test_a_reference_result_is_met(case):
    found = {f.__name__: f for f in (fire, separating, lintel, overturning)}[case["topic"]](case["inputs"])
    for name, expected in case["expected"].items():
        assert found[name] == pytest.approx(expected, **case["tolerance"].get(name, case["tolerance"]["*"])), name
