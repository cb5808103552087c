"""Every property, declared once. Extraction, validation, comparison, diff and the docs all read this."""

from dataclasses import dataclass
from typing import Literal

TOPICS = {
    "panel": "Panel",
    "boards": "Boards and lay-up rules",
    "stiffness": "Stiffness",
    "strength": "Strength",
    "physical": "Density, moisture and creep",
    "fire": "Fire",
    "sound": "Sound",
    "heat": "Heat, vapour and air",
}

STRESS = "N/mm²"


@dataclass(frozen=True)
class Property:
    """A quantity that assessments declare.

    `symbols` are spelt without case, commas or underscores; its wordings are in the vocabulary, as `[property.NAME]`.
    `bounds` is the plausible range, absent for a class or description. `better` is 1 where more is favourable and -1
    where less is; with `span`, the value is a range of what may be made, and a wider one is favourable. `action` is
    implied where the document names none.
    """

    name: str
    label: str
    topic: str
    unit: str | None = None
    bounds: tuple[float, float] | None = None
    better: Literal[-1, 0, 1] = 0
    symbol: str = ""
    symbols: tuple[str, ...] = ()
    action: str | None = None
    span: bool = False

    @property
    def mechanical(self) -> bool:
        return self.topic in ("stiffness", "strength")


# fmt: off
_ALL = (
    Property("parallel_layers", "Adjacent parallel layers", "boards", None, (1, 6), span=True),
    Property("layer_count", "Number of layers", "panel", None, (1, 40), span=True),
    Property("gap_width", "Widest gap between boards", "boards", "mm", (0, 12), -1),
    Property("width_to_thickness", "Board width to thickness", "boards", None, (1, 10)),
    Property("cross_board_thickness", "Board thickness, cross layers", "boards", "mm", (4, 100), span=True),
    Property("board_thickness", "Board thickness", "boards", "mm", (4, 100), span=True),
    Property("board_width", "Board width", "boards", "mm", (20, 400), span=True),
    Property("thickness", "Thickness", "panel", "mm", (20, 800), span=True),
    Property("width", "Width", "panel", "mm", (300, 8000), span=True),
    Property("length", "Length", "panel", "mm", (1000, 50000), span=True),
    Property("parallel_thickness", "Adjacent parallel layers, together", "boards", "mm", (20, 300), span=True),
    Property("cross_layer_thickness", "Adjacent cross layers, together", "boards", "mm", (20, 300), span=True),
    Property("symmetry", "Symmetry of the lay-up", "boards"),
    Property("layup_patterns", "Patterns of layers that are made", "boards"),
    Property("asymmetry_limit", "Offset of the neutral axis, over the thickness", "boards", None, (0, 0.3), span=True),
    Property("species", "Species", "boards"),
    Property("board_grade", "Strength class of the boards", "boards"),
    Property("adhesive", "Adhesive", "boards"),

    Property("e_0_mean", "Modulus of elasticity, along the grain", "stiffness", STRESS, (5000, 20000), 1,
             "E_0,mean", ("e0mean", "e0", "em0mean", "e0m")),
    Property("e_90_mean", "Modulus of elasticity, across the grain", "stiffness", STRESS, (100, 1200), 1,
             "E_90,mean", ("e90mean", "e90", "em90mean", "e90m"), action="perpendicular"),
    Property("g_r_mean", "Rolling shear modulus", "stiffness", STRESS, (20, 200), 1,
             "G_r,mean", ("grmean", "gr", "g9090mean", "g9090", "g90mean", "g90", "grollmean"), action="perpendicular"),
    Property("g_mean", "Shear modulus", "stiffness", STRESS, (100, 1200), 1,
             "G_mean", ("gmean", "g0mean", "g0", "g090mean", "g090", "gxymean")),
    Property("f_m_k", "Bending strength", "strength", STRESS, (10, 60), 1, "f_m,k", ("fmk", "fm0k")),
    Property("f_t_0_k", "Tensile strength, along the grain", "strength", STRESS, (5, 45), 1,
             "f_t,0,k", ("ft0k",), action="in_plane"),
    Property("f_t_90_k", "Tensile strength, across the grain", "strength", STRESS, (0.05, 1.5), 1,
             "f_t,90,k", ("ft90k",)),
    Property("f_c_0_k", "Compressive strength, along the grain", "strength", STRESS, (10, 45), 1,
             "f_c,0,k", ("fc0k",), action="in_plane"),
    Property("f_c_90_k", "Compressive strength, across the grain", "strength", STRESS, (1, 8), 1,
             "f_c,90,k", ("fc90k",), action="perpendicular"),
    Property("f_v_tor_k", "Torsional shear strength of the glued area", "strength", STRESS, (1, 5), 1,
             "f_v,tor,k", ("fvtork", "ftork", "ftnodek"), action="in_plane"),
    Property("f_v_glue_k", "Shear capacity of a glue line", "strength", "N/mm", (20, 300), 1,
             "f_v,K,k", ("fvkk",), action="in_plane"),
    Property("f_r_k", "Rolling shear strength", "strength", STRESS, (0.3, 2.5), 1,
             "f_r,k", ("frk", "fvrk", "frvk", "fv9090k", "fv90k"), action="perpendicular"),
    Property("f_v_k", "Shear strength", "strength", STRESS, (0.5, 12), 1, "f_v,k", ("fvk", "fv090k", "fv0k", "fvxyk")),
    Property("shear_formula_cap", "In-plane shear formula, upper limit", "strength", STRESS, (1, 8), 1,
             action="in_plane"),
    Property("shear_formula_net", "In-plane shear formula, net-section strength", "strength", STRESS, (2, 15), 1,
             action="in_plane"),
    Property("k_sys", "System factor", "physical", None, (0.7, 1.4), 1, "k_sys", ("ksys",)),
    Property("k_sys_per_board", "System factor: increase for each board", "physical", None, (0.005, 0.1), 1),
    Property("k_def", "Creep factor", "physical", None, (0.3, 3), -1, "k_def", ("kdef",)),

    Property("rho_k", "Density, characteristic", "physical", "kg/m³", (250, 800), 1, "ρ_k", ("ρk",)),
    Property("rho_mean", "Density, mean", "physical", "kg/m³", (300, 900), 0, "ρ_mean", ("ρmean", "ρm")),
    Property("shrinkage_perpendicular", "Shrinkage in thickness, per % of moisture", "physical", "%", (0.05, 0.6), -1),
    Property("shrinkage_in_plane", "Shrinkage in plane, per % of moisture", "physical", "%", (0.002, 0.08), -1),
    Property("moisture", "Moisture content", "physical", "%", (4, 22)),
    Property("service_classes", "Service classes", "physical", None, (1, 3), span=True),

    Property("reaction_to_fire", "Reaction to fire", "fire"),
    Property("reaction_to_fire_flooring", "Reaction to fire, as flooring", "fire"),
    Property("resistance_to_fire", "Resistance to fire", "fire"),
    Property("cladding_time_limit", "Longest fire exposure with cladding", "fire", "min", (15, 240), 1),
    Property("integrity_margin", "Integrity and insulation: uncharred depth before the last glue line", "fire", "mm",
             (1, 60), -1),
    Property("airborne_sound", "Airborne sound insulation", "sound"),
    Property("impact_sound", "Impact sound insulation", "sound"),
    Property("sound_absorption", "Sound absorption", "sound"),
    Property("mu", "Water vapour resistance factor", "heat", None, (5, 1000), 0, "μ", ("μ",)),
    Property("lambda", "Thermal conductivity", "heat", "W/(m·K)", (0.07, 0.25), -1, "λ", ("λ", "λd", "λr")),
    Property("c_p", "Specific heat capacity", "heat", "J/(kg·K)", (1000, 3000), 1, "c_p", ("cp",)),
    Property("air_permeability", "Air permeability", "heat"),
)
# fmt: on

PROPERTIES = {p.name: p for p in _ALL}

# Classes that have an order, from the least to the most favourable.
CLASS_ORDER = {
    "air_permeability": ("Class 0", "Class 1", "Class 2", "Class 3", "Class 4"),
    "reaction_to_fire": tuple(
        f"{grade}-s{smoke}, d{drops}" for grade in "DCB" for smoke in (3, 2, 1) for drops in (2, 1, 0)
    ),
    "reaction_to_fire_flooring": tuple(f"{grade}fl-s{smoke}" for grade in "DCB" for smoke in (2, 1)),
}

DEFAULT_CLASS = "C24"

# EN 338:2016, for documents that refer to the strength class instead of giving values.
_EN_338_COLUMNS = (
    "f_m_k", "f_t_0_k", "f_c_0_k", "f_c_90_k", "f_v_k", "e_0_mean", "e_90_mean", "g_mean", "rho_k", "rho_mean",
)  # fmt: skip
EN_338 = {
    name: dict(zip(_EN_338_COLUMNS, values, strict=True))
    for name, values in {
        "C16": (16, 8.5, 17, 2.2, 3.2, 8000, 270, 500, 310, 370),
        "C18": (18, 10, 18, 2.2, 3.4, 9000, 300, 560, 320, 380),
        "C20": (20, 11.5, 19, 2.3, 3.6, 9500, 320, 590, 330, 400),
        "C22": (22, 13, 20, 2.4, 3.8, 10000, 330, 630, 340, 410),
        "C24": (24, 14.5, 21, 2.5, 4.0, 11000, 370, 690, 350, 420),
        "C27": (27, 16.5, 22, 2.5, 4.0, 11500, 380, 720, 360, 430),
        "C30": (30, 19, 24, 2.7, 4.0, 12000, 400, 750, 380, 460),
        "C35": (35, 22.5, 25, 2.7, 4.0, 13000, 430, 810, 390, 470),
        "C40": (40, 26, 27, 2.8, 4.0, 14000, 470, 880, 400, 480),
        "C45": (45, 30, 29, 2.9, 4.0, 15000, 500, 940, 410, 490),
        "C50": (50, 33.5, 30, 3.0, 4.0, 16000, 530, 1000, 430, 520),
    }.items()
}
