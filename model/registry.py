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
_ALONG = r"(?=.*(parallel|along the grain|in faserrichtung|längs))"
_ACROSS = r"(?=.*((perpendicular|normal) to (the )?(grain|fib)|across the grain|(rechtwinklig|quer|senkrecht|normal) (zur|auf die) faser))"  # noqa: E501
_MODULUS = r"(?=.*(modulus of elasticity|elastic modulus|young|elastizitätsmodul|\be-modul))"
_BOARD = r"(board|lamella|lamination|layer|brett(?!sperr)|lamelle|lage\b|lagen|schicht)"


@dataclass(frozen=True)
class Property:
    """A quantity that assessments declare.

    `symbols` are spelt without case, commas or underscores. `words` is a pattern for a lower-case label, in English
    and German; the first property of the registry that matches wins. `bounds` is the plausible range, absent for a
    class or description. `better` is 1 where more is favourable and -1 where less is; with `span`, the value is a
    range of what may be made, and a wider one is favourable. `action` is implied where the document names none.
    """

    name: str
    label: str
    topic: str
    unit: str | None = None
    bounds: tuple[float, float] | None = None
    better: Literal[-1, 0, 1] = 0
    symbol: str = ""
    symbols: tuple[str, ...] = ()
    words: str = ""
    action: str | None = None
    span: bool = False

    @property
    def mechanical(self) -> bool:
        return self.topic in ("stiffness", "strength")


# fmt: off
_ALL = (
    Property("parallel_layers", "Adjacent parallel layers", "boards", None, (1, 6), span=True,
             words=r"(consecutive|adjacent|successive|neighbouring) (\w+ )?layers|parallel layers"
                   r"|(aufeinander ?folgende|benachbarte|faserparallele|gleich\w+)\w* (\w+ )?\w*(lagen|schichten)"),
    Property("layer_count", "Number of layers", "panel", None, (1, 40), span=True,
             words=r"(number|no\.?) of (the )?(board )?(layers|plies)|zahl (der )?(brett)?(lagen|schichten)"
                   r"|(lagen|schicht)(an)?zahl|^(layers|plies|lagen|schichten)$"),
    Property("gap_width", "Widest gap between boards", "boards", "mm", (0, 12), -1,
             words=r"\bgaps?\b|joint width|width of (the )?joints?|fugen?\b|fugenbreite"),
    Property("width_to_thickness", "Board width to thickness", "boards", None, (1, 10),
             words=r"width[ /-]+(to[ -])?thickness|verhältnis.*breite.*dicke"),
    Property("cross_board_thickness", "Board thickness, cross layers", "boards", "mm", (4, 100), span=True,
             words=r"^(?!.*(longitudinal|längs))(?=.*(thickness|dicke))(?=.*((cross|transverse)[ -]?layer|querlage))"),
    Property("board_thickness", "Board thickness", "boards", "mm", (4, 100), span=True,
             words=rf"^(?=.*(thickness|dicke|stärke))(?=.*{_BOARD})"),
    Property("board_width", "Board width", "boards", "mm", (20, 400), span=True,
             words=rf"^(?=.*(width|breite))(?=.*{_BOARD})|^minimum dimensions"),
    Property("thickness", "Thickness", "panel", "mm", (20, 800), span=True, words=r"thickness|dicke|stärke"),
    Property("width", "Width", "panel", "mm", (300, 8000), span=True, words=r"width|breite"),
    Property("length", "Length", "panel", "mm", (1000, 50000), span=True, words=rf"^(?!.*{_BOARD}).*(length|länge)"),
    Property("parallel_thickness", "Adjacent parallel layers, together", "boards", "mm", (20, 300), span=True),
    Property("cross_layer_thickness", "Adjacent cross layers, together", "boards", "mm", (20, 300), span=True),
    Property("symmetry", "Symmetry of the lay-up", "boards", words=r"^(lay-?up|aufbau)$"),
    Property("layup_patterns", "Patterns of layers that are made", "boards"),
    Property("asymmetry_limit", "Offset of the neutral axis, over the thickness", "boards", None, (0, 0.3), span=True),
    Property("species", "Species", "boards", words=r"species|\bmaterial\b|holzart|\bwerkstoff"),
    Property("board_grade", "Strength class of the boards", "boards",
             words=r"strength (class|grade)|festigkeitsklasse"),
    Property("adhesive", "Adhesive", "boards", words=r"adhesive|klebstoff"),

    Property("e_0_mean", "Modulus of elasticity, along the grain", "stiffness", STRESS, (5000, 20000), 1,
             "E_0,mean", ("e0mean", "e0", "em0mean", "e0m"), rf"^{_MODULUS}{_ALONG}"),
    Property("e_90_mean", "Modulus of elasticity, across the grain", "stiffness", STRESS, (100, 1200), 1,
             "E_90,mean", ("e90mean", "e90", "em90mean", "e90m"), rf"^{_MODULUS}{_ACROSS}", "perpendicular"),
    Property("g_r_mean", "Rolling shear modulus", "stiffness", STRESS, (20, 200), 1,
             "G_r,mean", ("grmean", "gr", "g9090mean", "g9090", "g90mean", "g90", "grollmean"),
             rf"rolling shear modulus|rollschubmodul|^(?=.*(shear modulus|schubmodul)){_ACROSS}", "perpendicular"),
    Property("g_mean", "Shear modulus", "stiffness", STRESS, (100, 1200), 1,
             "G_mean", ("gmean", "g0mean", "g0", "g090mean", "g090", "gxymean"), r"shear modulus|schubmodul"),
    Property("f_m_k", "Bending strength", "strength", STRESS, (10, 60), 1,
             "f_m,k", ("fmk", "fm0k"), r"(bending|flexural) strength|biegefestigkeit"),
    Property("f_t_0_k", "Tensile strength, along the grain", "strength", STRESS, (5, 45), 1,
             "f_t,0,k", ("ft0k",), rf"^(?=.*(tensile strength|tension|zugfestigkeit)){_ALONG}", "in_plane"),
    Property("f_t_90_k", "Tensile strength, across the grain", "strength", STRESS, (0.05, 1.5), 1,
             "f_t,90,k", ("ft90k",), rf"querzug|^(?=.*(tensile strength|tension|zugfestigkeit)){_ACROSS}"),
    Property("f_c_0_k", "Compressive strength, along the grain", "strength", STRESS, (10, 45), 1,
             "f_c,0,k", ("fc0k",), rf"^(?=.*(compressi|druckfestigkeit)){_ALONG}", "in_plane"),
    Property("f_c_90_k", "Compressive strength, across the grain", "strength", STRESS, (1, 8), 1,
             "f_c,90,k", ("fc90k",), rf"querdruck|^(?=.*(compressi|druckfestigkeit)){_ACROSS}", "perpendicular"),
    Property("f_v_tor_k", "Torsional shear strength of the glued area", "strength", STRESS, (1, 5), 1,
             "f_v,tor,k", ("fvtork", "ftork", "ftnodek"), r"torsion", "in_plane"),
    Property("f_v_glue_k", "Shear capacity of a glue line", "strength", "N/mm", (20, 300), 1,
             "f_v,K,k", ("fvkk",), r"per glue line|(je|pro) klebe?fuge", "in_plane"),
    Property("f_r_k", "Rolling shear strength", "strength", STRESS, (0.3, 2.5), 1,
             "f_r,k", ("frk", "fvrk", "frvk", "fv9090k", "fv90k"),
             rf"rolling shear|rollschub|^(?=.*(shear strength|schubfestigkeit)){_ACROSS}", "perpendicular"),
    Property("f_v_k", "Shear strength", "strength", STRESS, (0.5, 12), 1,
             "f_v,k", ("fvk", "fv090k", "fv0k", "fvxyk"), r"shear strength|sch(ub|er)festigkeit"),
    Property("shear_formula_cap", "In-plane shear formula, upper limit", "strength", STRESS, (1, 8), 1,
             action="in_plane"),
    Property("shear_formula_net", "In-plane shear formula, net-section strength", "strength", STRESS, (2, 15), 1,
             action="in_plane"),
    Property("k_sys", "System factor", "physical", None, (0.7, 1.4), 1, "k_sys", ("ksys",),
             r"system (strength )?factor|systembeiwert"),
    Property("k_sys_per_board", "System factor: increase for each board", "physical", None, (0.005, 0.1), 1),
    Property("k_def", "Creep factor", "physical", None, (0.3, 3), -1, "k_def", ("kdef",),
             r"creep|deformation factor|kriech|verformungsbeiwert"),

    Property("rho_k", "Density, characteristic", "physical", "kg/m³", (250, 800), 1, "ρ_k", ("ρk",),
             r"^(?=.*(density|rohdichte))(?=.*(characteristic|charakteristisch))"),
    Property("rho_mean", "Density, mean", "physical", "kg/m³", (300, 900), 0, "ρ_mean", ("ρmean", "ρm"),
             r"^(?=.*(density|rohdichte|(unit|specific) weight|wichte))(?=.*(mean|average|mitt))"),
    Property("shrinkage_perpendicular", "Shrinkage in thickness, per % of moisture", "physical", "%", (0.05, 0.6), -1,
             words=r"^(?=.*(shrink|swell|schwind|quell))(?=.*(perpendicular|thickness|rechtwinklig|senkrecht|normal|dicke))"),
    Property("shrinkage_in_plane", "Shrinkage in plane, per % of moisture", "physical", "%", (0.002, 0.08), -1,
             words=r"^(?=.*(shrink|swell|schwind|quell))(?=.*(in[ -](the )?(\w+ )?plane|in (der )?\w*ebene))"),
    Property("moisture", "Moisture content", "physical", "%", (4, 22),
             words=r"^moisture( content| of|$|,)|(wood|timber) moisture|holzfeucht|^feucht"),
    Property("service_classes", "Service classes", "physical", None, (1, 3), span=True,
             words=r"service class|in-service environment|nutzungsklasse|umgebungsbedingung"),

    Property("reaction_to_fire", "Reaction to fire", "fire", words=r"reaction to fire|brandverhalten"),
    Property("reaction_to_fire_flooring", "Reaction to fire, as flooring", "fire"),
    Property("resistance_to_fire", "Resistance to fire", "fire",
             words=r"resistance to fire|fire resistance|feuerwiderstand"),
    Property("cladding_time_limit", "Longest fire exposure with cladding", "fire", "min", (15, 240), 1),
    Property("integrity_margin", "Integrity and insulation: uncharred depth before the last glue line", "fire", "mm",
             (1, 60), -1),
    Property("airborne_sound", "Airborne sound insulation", "sound", words=r"airbou?rne sound|luftschall"),
    Property("impact_sound", "Impact sound insulation", "sound", words=r"impact sound|trittschall"),
    Property("sound_absorption", "Sound absorption", "sound", words=r"sound absorption|schallabsorption"),
    Property("mu", "Water vapour resistance factor", "heat", None, (5, 1000), 0, "μ", ("μ",),
             r"vapou?r|wasserdampf|diffusionswiderstand"),
    Property("lambda", "Thermal conductivity", "heat", "W/(m·K)", (0.07, 0.25), -1, "λ", ("λ", "λd", "λr"),
             r"thermal conductivity|wärmeleitfähigkeit"),
    Property("c_p", "Specific heat capacity", "heat", "J/(kg·K)", (1000, 3000), 1, "c_p", ("cp",),
             r"thermal inertia|specific heat|heat capacity|wärmekapazität|thermische trägheit|spezifische wärme"),
    Property("air_permeability", "Air permeability", "heat",
             words=r"air permeability|air ?tightness|luftdurchlässigkeit|luftdicht"),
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
