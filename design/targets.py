"""What an element must achieve, and the factors of its design. Options, files and docs derive from this."""

import os
import re
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, fields
from functools import cache, partial
from pathlib import Path
from typing import Any

from cltbase.model.conditions import OTHER_SPECIES, SPECIES
from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.facts import show

from .contradictions import is_of_6_10_ab, refuse_contradictions
from .element_kind import KINDS, ElementKind, kind_of
from .factors import Factors, read_factors, target_name
from .notation import LineLoad, parse_line_loads, parse_spans
from .target_fields import (
    LOAD_UNIT,
    MOST_KN_M2,
    checked_value,
    choice,
    deflection_limit,
    duration,
    factor,
    number,
    switch,
    written,
)

# "; II for a floor unless given", ": 60, R60 or REI 60", ", such as 1x15"
_HINT = re.compile(r"(;|:|, such as|, as ).*")
_LENGTHS = ("span", "spans", "height")
_REMEDIES = {"pitch": "Check it as a roof, or leave it out."}


def _factors_file(given: Any) -> Factors:
    """From a path, or from the table that stands for a file in a saved targets file."""
    if isinstance(given, str | os.PathLike):
        given = read_factors(Path(os.path.expanduser(given)))
    elif isinstance(given, Mapping):
        given = Factors.of_table(given)
    if not isinstance(given, Factors):
        raise CltbaseError(f"factors must be the path of a factors file, not '{given}'.")
    try:
        return Factors(given.name, tuple((name, _checked_factor(name, value)) for name, value in given.values))
    except CltbaseError as error:
        raise CltbaseError(f"{given.name}: {error}") from None


def _checked_factor(name: str, given: Any) -> Any:
    if name in FACTORS:
        return checked_target(name, given, "floor")
    if name in OPTIONS or name == "elements":
        raise CltbaseError(f"{name} is not a factor. Give it as an option, or in a targets file.")
    raise unknown("factor", name, FACTORS)


@dataclass(frozen=True)
class Targets:
    """A floor, roof, wall or lintel: `Targets("floor", span=4.5, dead=1.5, live=2.0, fire="R60")`.

    Loads are characteristic and exclude the self-weight. A number may be given as text, with a decimal comma.
    `factors` is the path of a factors file. A factor that is given here overrules the file's.
    """

    element: str
    _: KW_ONLY
    # fmt: off
    span: float | None = number(None, "Span of a floor, roof or lintel", "m", 0.3, 30)
    spans: tuple[float, ...] | None = written(None,
        "Spans of one panel over several supports; in place of span", parse_spans, "4.5+3.8", unit="m")
    cantilever_left: float = number(0.0, "Cantilever beyond the first support", "m", 0, 10)
    cantilever_right: float = number(0.0, "Cantilever beyond the last support", "m", 0, 10)
    pitch: float = number(0.0, "Slope of a roof, along which its spans run", "degrees", 0, 75)
    height: float | None = number(None, "Height of a wall", "m", 0.3, 30)
    wall_length: float | None = number(None, "Length of a shear wall; adds the check overturning", "m", 0.3, 30)
    depth: float | None = number(None, "Depth of a lintel", "m", 0.1, 3)
    lintel_covers: str = choice("upright", "Direction of a lintel's cover layers", "upright", "along")
    dead: float = number(0.0, "Permanent load, without self-weight", LOAD_UNIT, 0, 5000)
    live: float = number(0.0, "Imposed load", LOAD_UNIT, 0, 5000)
    cantilever_live: float | None = number(None,
        "Imposed load on the cantilevers; that of the spans unless given", "kN/m²", 0, MOST_KN_M2)
    snow: float = number(0.0, "Snow load", LOAD_UNIT, 0, 5000)
    wind: float = number(0.0, "Wind pressure on the face", "kN/m²", 0, 30)
    suction: float = number(0.0, "Wind suction on a roof", "kN/m²", 0, 30)
    line_load: tuple[LineLoad, ...] = written((),
        "Line load, by its action, kN/m @ m from the left end", parse_line_loads, "dead:3.5@2.1", repeated=True)
    shear: float = number(0.0, "In-plane shear on a wall, short-term design value", "kN/m", 0, 5000)
    eccentricity: float = number(0.0, "Eccentricity of a wall's load", "mm", 0, 500)
    category: str = choice("A", "Category of the imposed load", "A", "B", "C", "D", "E", "H")
    fire: str | None = choice(None, "Fire resistance: 60, R60 or REI 60")
    fire_sides: int = choice(None, "Faces that burn; 1 of a wall and 2 of a lintel unless given", "1", "2")
    cladding: str | None = choice(None, "Cladding on the fire side, such as 1x15")
    cladding_type: str = choice("F", "Type of the cladding's gypsum boards", "F", "A")
    cladding_failure: float | None = number(None,
        "Board maker's failure time of the cladding; a generic one unless given", "min", 1, 240)
    vibration: str | None = choice(None, "Vibration class; II for a floor unless given", "none", "I", "II")
    floor_width: float | None = number(None, "Floor's width for vibration; its span unless given", "m", 0.3, 200)
    bearing: float | None = number(None, "Contact length at the supports; adds the check bearing", "mm", 10, 1000)
    member_width: float | None = number(None, "Width of a narrow member", "m", 0.05, 30)
    rw: float | None = number(None, "Least R_w", "dB", 10, 120)
    rw_ctr: float | None = number(None, "Least R_w + C_tr", "dB", 10, 120)
    lnw: float | None = number(None, "Greatest L_n,w", "dB", 10, 120)
    u_value: float | None = number(None, "Greatest U-value", "W/(m²·K)", 0.03, 10)
    added_layers: str | None = choice(None, "Further layers for the U-value, as mm:λ, such as 200:0.035+15:0.25")
    max_thickness: float | None = number(None, "Greatest thickness", "mm", 20, 1000)
    panel_width: float | None = number(None, "Width that one panel must have, across the span", "m", 0.1, 30)

    service_class: str = choice("1", "Service class", "1", "2", group="Assumptions")
    strength_class: str = choice("C24", "Strength class of the boards", group="Assumptions")
    species: str | None = choice(None,
        "Species of the boards, where values go by it; the least favourable unless given", *SPECIES, OTHER_SPECIES,
        group="Assumptions")
    board_width: float | None = number(None,
        "Board width for the shear formula; the product's least unless given", "mm", 20, 1000, "Assumptions")
    cross_board_width: float | None = number(None,
        "Board width in the cross layers; board_width unless given", "mm", 20, 1000, "Assumptions")
    line_load_length: float = number(0.0, "Contact length of the line loads", "mm", 0, 300, "Assumptions")
    camber: float = number(0.0, "Camber, taken off the net final deflection", "mm", 0, 200, "Assumptions")
    screed_ei: float = number(0.0, "A screed's own bending stiffness", "kNm²/m", 0, 50000, "Assumptions")
    declared_factors: bool = switch("Use the k_def and system factor that the assessment declares")
    assume_charring: bool = switch("Assume the rate of EN 1995-1-2 where the assessment gives none")
    general_fire: bool = switch("Use general fire methods where the assessment gives no value or rule")
    covered_edges: bool = switch("A narrow member has its edges protected from fire")
    sound_estimates: bool = switch("Count estimated sound values")
    two_leaf: bool = switch("Count two-leaf walls for sound")

    factors: Factors | None = written(None,  # noqa: RUF009
        "Factors file: an office's or a country's factors, as TOML", _factors_file, "FILE", group="File")
    self_weight: float = factor(5.0, "Weight of the panel", 3, 10, "kN/m³")
    gamma_g: float = factor(1.35, "Partial factor on permanent loads", 0.9, 2)
    gamma_q: float = factor(1.5, "Partial factor on variable loads", 0.9, 2)
    gamma_self_weight: float | None = factor(None, "Partial factor on the self-weight; γ_G unless given", 0.9, 2)
    gamma_q_other: float | None = factor(None, "Partial factor on accompanying loads; γ_Q unless given", 0, 2)
    gamma_g_inf: float = factor(1.0, "Partial factor on permanent loads that relieve", 0.5, 1)
    gamma_g_equ: float = factor(0.9, "Partial factor on permanent loads that hold a support down", 0.5, 1)
    expression: str | None = choice(None,
        "Expression of EN 1990; 6.10 unless given, or the worse of 6.10a and b", "6.10", "6.10ab", group="Factors")
    gamma_g_a: float | None = factor(None, "Factor on permanent loads in 6.10a; γ_G unless given", 0.9, 2)
    gamma_q_a: float | None = factor(None, "Factor on ψ0 times the leading load in 6.10a; γ_Q unless given", 0, 2)
    gamma_q_other_a: float | None = factor(None, "Factor on ψ0 times other loads in 6.10a; as if leading", 0, 2)
    gamma_g_b: float | None = factor(None, "Factor on permanent loads in 6.10b; 0.85·γ_G unless given", 0.75, 2)
    gamma_q_b: float | None = factor(None, "Factor on the leading load in 6.10b; γ_Q unless given", 0.9, 2)
    gamma_q_other_b: float | None = factor(None, "Factor on ψ0 times other loads in 6.10b; as if leading", 0, 2)
    consequence_factor: float = factor(1.0, "Factor on all unfavourable loads, for the consequence class", 0.8, 1.5)
    gamma_m: float = factor(1.25, "Partial factor on the material", 1, 2)
    k_mod_permanent: float = factor(0.6, "k_mod, permanent", 0.2, 1.1)
    k_mod_long: float = factor(0.7, "k_mod, long-term", 0.2, 1.1)
    k_mod_medium: float = factor(0.8, "k_mod, medium-term", 0.2, 1.1)
    k_mod_short: float = factor(0.9, "k_mod, short-term", 0.2, 1.1)
    k_mod_instantaneous: float = factor(1.1, "k_mod, instantaneous", 0.2, 1.1)
    live_duration: str | None = duration("Duration of the imposed load; by its category unless given")
    snow_duration: str | None = duration("Duration of snow; medium unless given")
    wind_duration: str | None = duration("Duration of wind; short unless given")
    k_def: float | None = factor(None, "Creep factor; 0.8 in service class 1 and 1.0 in class 2 unless given", 0, 4)
    k_sys: float | None = factor(None, "System factor on the bending strength; 1.0 unless given", 0.5, 1.3)
    k_c_90: float | None = factor(None, "Bearing factor where the assessment declares none; 1.0 unless given", 1, 4)
    g_in_plane: float | None = factor(None,
        "Lintel's shear modulus where the assessment declares none", 50, 1200, "N/mm²")
    psi_live: str | None = choice(None, "ψ0/ψ1/ψ2 of the imposed load; by its category unless given", group="Factors")
    psi_snow: str = choice("0.5/0.2/0", "ψ0/ψ1/ψ2 of snow", group="Factors")
    psi_wind: str = choice("0.6/0.2/0", "ψ0/ψ1/ψ2 of wind", group="Factors")
    deflection_instantaneous: float = deflection_limit(300.0, "Span over the greatest instantaneous deflection")
    deflection_final: float = deflection_limit(250.0, "Span over the greatest final deflection")
    deflection_variable: float | None = deflection_limit(None, "Span over the greatest deflection by variable loads")
    deflection_net_final: float | None = deflection_limit(None, "Span over the greatest net final deflection")
    deflection_absolute: float | None = factor(None, "Greatest final deflection, whatever the span", 1, 500, "mm")
    least_frequency: float | None = factor(None, "Least frequency; by the vibration class unless given", 1, 30, "Hz")
    point_load_deflection: float | None = factor(None, "Limit under 1 kN; by the class unless given", 0.05, 5, "mm")
    e_05_ratio: float = factor(5 / 6, "E_0.05 over E_mean", 0.4, 1)
    beta_c: float = factor(0.1, "Straightness factor for buckling", 0, 0.5)
    k_fi: float = factor(1.15, "Factor from the 5 % to the 20 % fractile in fire", 1, 1.3)
    zero_strength: float | str | None = number(None,
        "Zero-strength layer; 7, or a wall's from h/15 + 10.5, unless given; handbook takes the CLT Handbook's table",
        "mm", 0, 60, "Factors", word="handbook")
    zero_strength_hogging: float | None = factor(None,
        "Zero-strength layer under hogging moments; at least h/15 + 10.5 unless given", 0, 60, "mm")
    r_si: float | None = factor(None, "Inner surface resistance; by the element unless given", 0, 1, "m²·K/W")
    r_se: float = factor(0.04, "Outer surface resistance", 0, 1, "m²·K/W")
    # fmt: on

    def __post_init__(self) -> None:
        kind_of(str(self.element))
        object.__setattr__(self, "factors", _factors_file(self.factors) if self.factors else None)
        for name, usual in self._usual().items():
            given, about = getattr(self, name), OPTIONS[name]
            # By identity, since a factor that is given must overrule the file even where it equals the default.
            left_out = given is about["default"] or _is_empty(given)
            object.__setattr__(self, name, usual if left_out else checked_target(name, given, self.element))
        self._refuse_foreign()
        refuse_contradictions(self, self._usual())

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy is made anew from what was given, so that it too knows which factors were left out."""
        given = {name: value for name in OPTIONS if (value := getattr(self, name)) is not OPTIONS[name]["default"]}
        return partial(Targets, **given), (self.element,)

    def _usual(self) -> dict[str, Any]:
        """What holds for each target unless it is given: the factors file's value, or else the default."""
        defaults = {name: about["default"] for name, about in OPTIONS.items() if name != "factors"}
        return defaults | {"fire_sides": 1, **self.kind.usual} | dict(self.factors.values if self.factors else ())

    def _refuse_foreign(self) -> None:
        foreign, usual = foreign_targets(self.element), self._usual()
        for name in foreign:
            if getattr(self, name) != usual[name]:
                remedy = f"Give its {self.kind.length}." if name in _LENGTHS else _REMEDIES.get(name, "Leave it out.")
                raise CltbaseError(f"A {self.element} has no {name}. {remedy}")
        for load in self.line_load:
            if load.action in foreign:
                raise CltbaseError(f"A {self.element} has no {load.action}. Leave the line load {load} out.")

    @classmethod
    def of(cls, element: str, values: Mapping[str, Any]) -> "Targets":
        """From names as a user types them. It opens no file, so the values may come from a link or an upload."""
        named = {target_name(name): value for name, value in values.items()}
        if name := next((name for name in named if name not in OPTIONS), None):
            raise unknown("target", name, OPTIONS)
        if isinstance(named.get("factors"), str) and named["factors"]:
            raise CltbaseError(
                "A link or an upload cannot name a factors file. Upload the factors file by itself, or copy its "
                "lines into the section [factors] of the targets file."
            )
        return cls(element, **named)

    def overridden(self, options: Mapping[str, Any]) -> "Targets":
        """With some values replaced. New spans replace the span, and a new factors file all factors that it holds."""
        kept = self.given()
        if "span" in options or "spans" in options:
            kept |= {"span": None, "spans": None}
        if options.get("factors"):
            kept |= dict.fromkeys(name for name, _ in _factors_file(options["factors"]).values)
        return Targets(self.element, **(kept | dict(options)))

    def with_factors(self, factors: Factors | None) -> "Targets":
        """Under another factors file, or none. The factors that were given one by one stay."""
        if factors == self.factors:
            return self
        return Targets.of(self.element, self.given() | {"factors": factors})

    @property
    def kind(self) -> ElementKind:
        return kind_of(self.element)

    @property
    def vibration_class(self) -> str:
        return self.vibration or self.kind.usual_vibration

    @property
    def span_lengths(self) -> tuple[float, ...]:
        """In m, however they were given. A wall has none, and a span table needs none."""
        return self.spans or ((self.span,) if self.span else ())

    @property
    def panel_length(self) -> float:
        return self.cantilever_left + sum(self.span_lengths) + self.cantilever_right

    @property
    def uniform_span(self) -> bool:
        """One span under a uniform load, or a wall: what the gamma method covers."""
        return not (len(self.span_lengths) > 1 or self.cantilever_left or self.cantilever_right or self.line_load)

    @property
    def plain_span(self) -> bool:
        """A uniform span whose loads all act in one direction, so that closed formulas do."""
        return self.uniform_span and not (self.pitch or self.suction)

    def given(self) -> dict[str, Any]:
        """The values that differ from the defaults, or from the factors file, as a targets file holds them."""
        found = {name: getattr(self, name) for name, usual in self._usual().items() if getattr(self, name) != usual}
        found |= {"spans": list(self.spans)} if self.spans else {}
        found |= {"line_load": [str(load) for load in self.line_load]} if self.line_load else {}
        return found | ({"factors": self.factors.as_table()} if self.factors else {})

    def as_text(self, name: str) -> str:
        """One value, as a user would type it."""
        value = getattr(self, name)
        return ("+" if name == "spans" else "; ").join(map(show, value)) if isinstance(value, tuple) else show(value)


OPTIONS: dict[str, dict[str, Any]] = {
    f.name: {**f.metadata, "default": f.default} for f in fields(Targets) if f.metadata
}
FACTORS = tuple(name for name, about in OPTIONS.items() if about["group"] == "Factors")
OF_6_10_AB = tuple(name for name in FACTORS if is_of_6_10_ab(name))


@cache
def foreign_targets(element: str) -> tuple[str, ...]:
    """The targets of other kinds of element, which mean nothing for this one."""
    of_any = {name for other in KINDS for name in kind_of(other).own_targets}
    return tuple(name for name in OPTIONS if name in of_any and name not in kind_of(element).own_targets)


def label_of(name: str) -> str:
    """A target's meaning, without the hint on how to give it."""
    return _HINT.sub("", OPTIONS[name]["meaning"])


def unit_for(name: str, element: str) -> str:
    """A target's unit. A load is per metre on a wall, and per square metre elsewhere."""
    unit = str(OPTIONS[name].get("unit", ""))
    return kind_of(element).load_unit if unit == LOAD_UNIT else unit


def _is_empty(given: Any) -> bool:
    return given is None or (isinstance(given, str | list | tuple) and not given)


def checked_target(name: str, given: Any, element: str, called: str | None = None) -> Any:
    """One target's value, from what was typed. `called` is a number's name in an error, if not `name`."""
    return checked_value(name, OPTIONS[name], given, unit_for(name, element), called or name)
