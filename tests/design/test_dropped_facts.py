"""Whichever fact a reader misses, no result becomes a pass without a remark that names what is missing."""

import numpy as np
import pytest

import cltbase
from cltbase import CltbaseError, Targets
from cltbase.design.candidates import candidates, find_candidate
from cltbase.design.check import PASS
from cltbase.design.evaluate import evaluate
from cltbase.design.product import Product
from cltbase.design.section import Stack
from cltbase.model.facts import key_of, subject_of
from cltbase.model.limits import ShearFormula
from cltbase.model.records import Rule
from tests.support.designs import facts_of, floor, without
from tests.support.paths import KLH_2012

PRODUCTS = ["klh", KLH_2012, "derix", "hoisko", "leno"]
WALL = {"height": 3, "dead": 60, "live": 30}
NARROW = {"member_width": 0.2, "covered_edges": True}
SHEAR = [Targets("wall", **WALL, shear=shear, wind=3, board_width=180) for shear in (125, 250)]
SOUND = [Targets(element, span=3, dead=dead, rw=53) for element, dead in (("roof", 0.4), ("floor", 2.2))]
# Each is near some limit for some lay-ups.
FIRE = [
    Targets("wall", **WALL, fire="REI 60", **NARROW),
    Targets("wall", **WALL, fire=60, member_width=0.4),
    Targets("wall", height=3, dead=42, live=20, fire=60),
    Targets("wall", **WALL, fire=90, fire_sides=2),
    Targets("wall", **WALL, fire=120, fire_sides=2, cladding="2x15"),
    Targets("wall", **WALL, fire="REI 150", cladding="1x15"),
    Targets("floor", span=5, dead=2, live=3, fire="REI 120", u_value=0.6, panel_width=3.6, declared_factors=True),
    Targets("floor", span=5, dead=2, live=3, fire="REI 120"),
]
OTHER = [
    Targets("floor", span=1, live=74, vibration="none"),
    Targets("floor", span=2, live=60, vibration="none", **NARROW),
    Targets("floor", span=3, live=30, bearing=20, k_c_90=4),
    Targets("floor", span=4, live=2, strength_class="C27"),
    Targets("wall", height=3, dead=144, live=76),
    *(Targets("wall", **WALL, board_width=width) for width in (100, 150, 300)),
]
EVERY = [*SHEAR, *SOUND, *FIRE, *OTHER]
# The tables that only some checks read. A fastener's facts are read by none.
CASES = {
    "layups": SHEAR,
    "shear_by_layer": SHEAR,
    "sound_examples": SOUND,
    "sound_layers": SOUND,
    "charring_rates": FIRE,
    "claddings": FIRE,
    "spacings": [],
    "fastener_limits": [],
}
# How a remark names what is missing.
NAMES = {
    "bearing_at_end": "k_c,90",
    "board_ratio": "least width by thickness",
    "board_width": "board width",
    "board_width_by_thickness": "board width",
    "buckling_as_glulam": "E_0.05",
    "charring_rates": "charring rate",
    "combined_shear": "combined shear",
    "edge_charring": "charring rate for edges",
    "heated_zone": "heated zone",
    "layups": "hear strength",
    "narrow_member": "local charring rates",
    "net_shear_stress": "formula for the shear stress",
    "shear_by_layer": "f_v,k for layers",
    "sound_layers": "whose weight was found",
    "strength_classes": "strength classes",
    "system_factor_by_layers": "system factor",
    "width_to_thickness": "board width",
}


class Watched(Product):
    """Notes what the checks ask for: dropping anything else cannot change them, and need not be worked out."""

    def __init__(self, facts, targets):
        self.asked = {"board_width", "width_to_thickness", "f_v_glue_k", *ShearFormula.PROPERTIES}
        super().__init__(facts, targets)

    def rows(self, name, action=None):
        self.asked.add(name)
        return super().rows(name, action)

    def rule(self, name):
        self.asked.add(name)
        return super().rule(name)


@pytest.mark.parametrize("product", PRODUCTS)
def test_no_dropped_fact_gives_a_pass_without_a_remark_that_names_it(product):
    facts = facts_of(product)
    found = [candidate for candidate in candidates(facts) if len(candidate.layup.layers_mm) <= 7][::5]
    found += [find_candidate(facts, "40-20-40"), find_candidate(facts, "30-30-30")]
    stack = Stack([candidate.layup for candidate in found])
    before = {targets: evaluate(Watched(facts, targets), found, stack) for targets in EVERY}
    turned = set()
    for fact in facts.declared():
        name, fewer = fact.rule if isinstance(fact, Rule) else subject_of(fact), without(facts, fact)
        for targets in CASES.get(fact.TABLE, [t for t in EVERY if name in before[t].case.product.asked]):
            after = evaluate(Product(fewer, targets), found, stack)
            for i in np.flatnonzero((after.status == PASS) & (before[targets].status != PASS)):
                remarks = after.summary(i).remarks
                case = f"{key_of(fact)}, {found[i].name}, {targets.given()}: {remarks}"
                assert any(NAMES.get(name, name) in remark for remark in remarks), case
                turned.add(name)
    assert turned, "No case is near enough to a limit to show anything."


@pytest.mark.parametrize(
    ("product", "layup", "limit", "named"),
    [
        ("klh", "50-20-50", "board_thickness", "the board thickness"),
        ("klh", "15-15-15", "thickness", "the thickness"),
        ("klh", "40-40+40+20-40", "cross_layer_thickness parallel_thickness", None),
        ("derix", "20-20-20-20-20-20-20-20-20-20-20-20-20", "layer_count", "the number of layers"),
        ("derix", "40-20-30", "symmetry", "asymmetry"),
        ("derix", "40-45-40", "cross_board_thickness", "the maker must confirm"),
        ("hoisko", "40-20+20-40-20+20-40", "layup_patterns", "adjacent parallel layers"),
        ("leno", "40+40-40-10", "asymmetry_limit", "asymmetry"),
    ],
)
def test_a_refused_layup_passes_only_with_a_remark_once_its_limit_is_missing(product, layup, limit, named):
    facts = facts_of(product)
    with pytest.raises(CltbaseError):
        floor(facts, layup, span=1)
    fewer = without(facts, *(row for row in facts.properties if row.property in limit.split()))
    if named:
        assert named in floor(fewer, layup, span=1).remarks
    else:
        with pytest.raises(CltbaseError, match="no limit was found"):
            floor(fewer, layup, span=1)


def test_a_fact_that_a_user_dropped_is_named_where_it_would_count(data):
    cltbase.correct("klh", "drop", "rules", "combined_shear", reason="Not for this project")
    cltbase.correct("klh", "drop", "properties", "lambda", reason="Doubted")
    remarks = [
        " ".join(cltbase.check(Targets("wall", **WALL, u_value=u), "klh", "40-30-40").summary["remarks"])
        for u in (None, 2)
    ]
    assert "“combined_shear”" in remarks[0] and "“lambda”" not in remarks[0] and "“lambda”" in remarks[1]
