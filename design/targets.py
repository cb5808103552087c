"""What an element must achieve, and the factors of its design. Options, files and docs derive from this."""

import math
import re
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, fields
from typing import Any

from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.tables import ELEMENTS

# "60", "R60", "REI 60"
_FIRE = re.compile(r"(R?E?I?)[ -]?(\d{1,3})(?: ?min)?")
# "200:0.035", several with + or ; between them
_ADDED_LAYER = re.compile(r"(\d+(?:[.,]\d+)?) ?: ?(\d+(?:[.,]\d+)?)")
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def _number(default: float | None, meaning: str, unit: str, low: float, high: float, group: str = "Targets") -> Any:
    return field(default=default, metadata={"meaning": meaning, "unit": unit, "bounds": (low, high), "group": group})


def _factor(default: float | None, meaning: str, low: float, high: float, unit: str = "") -> Any:
    return _number(default, meaning, unit, low, high, "Factors")


def _choice(default: str | None, meaning: str, *choices: str, group: str = "Targets") -> Any:
    return field(default=default, metadata={"meaning": meaning, "choices": choices, "group": group})


def _switch(meaning: str) -> Any:
    return field(default=False, metadata={"meaning": meaning, "switch": True, "group": "Assumptions"})


@dataclass(frozen=True)
class Targets:
    """A floor, roof or wall: `Targets("floor", span=4.5, dead=1.5, live=2.0, fire="R60")`.

    Loads are characteristic and exclude the self-weight. A number may be given as text, with a decimal comma.
    """

    element: str
    _: KW_ONLY
    # fmt: off
    span: float | None = _number(None, "Span of a floor or roof", "m", 0.3, 30)
    height: float | None = _number(None, "Height of a wall", "m", 0.3, 30)
    dead: float = _number(0.0, "Permanent load, without self-weight", "kN/m², or kN/m on a wall", 0, 5000)
    live: float = _number(0.0, "Imposed load", "kN/m², or kN/m on a wall", 0, 5000)
    snow: float = _number(0.0, "Snow load", "kN/m², or kN/m on a wall", 0, 5000)
    wind: float = _number(0.0, "Wind pressure on the face", "kN/m²", 0, 30)
    shear: float = _number(0.0, "In-plane shear on a wall, short-term design value", "kN/m", 0, 5000)
    category: str = _choice("A", "Category of the imposed load", "A", "B", "C", "D", "E", "H")
    fire: str | None = _choice(None, "Fire resistance: 60, R60 or REI 60")
    cladding: str | None = _choice(None, "Cladding on the fire side, such as 1x15")
    vibration: str | None = _choice(None, "Vibration class; II for a floor unless given", "none", "I", "II")
    rw: float | None = _number(None, "Least R_w", "dB", 10, 120)
    rw_ctr: float | None = _number(None, "Least R_w + C_tr", "dB", 10, 120)
    lnw: float | None = _number(None, "Greatest L_n,w", "dB", 10, 120)
    u_value: float | None = _number(None, "Greatest U-value", "W/(m²·K)", 0.03, 10)
    added_layers: str | None = _choice(None, "Further layers for the U-value, as mm:λ, such as 200:0.035+15:0.25")
    max_thickness: float | None = _number(None, "Greatest thickness", "mm", 20, 1000)
    panel_width: float | None = _number(None, "Width that one panel must have, across the span", "m", 0.1, 30)

    service_class: str = _choice("1", "Service class", "1", "2", group="Assumptions")
    strength_class: str = _choice("C24", "Strength class of the boards", group="Assumptions")
    board_width: float | None = _number(None,
        "Board width for the shear formula; the product's least unless given", "mm", 40, 400, "Assumptions")
    screed_ei: float = _number(0.0, "A screed's own bending stiffness", "kNm²/m", 0, 50000, "Assumptions")
    declared_factors: bool = _switch("Use the k_def and system factor that the assessment declares")
    assume_charring: bool = _switch("Assume the rate of EN 1995-1-2 where the assessment gives none")
    sound_estimates: bool = _switch("Count estimated sound values")
    two_leaf: bool = _switch("Count two-leaf walls for sound")

    self_weight: float = _factor(5.0, "Weight of the panel", 3, 10, "kN/m³")
    gamma_g: float = _factor(1.35, "Partial factor on permanent loads", 0.9, 2)
    gamma_q: float = _factor(1.5, "Partial factor on variable loads", 0.9, 2)
    gamma_m: float = _factor(1.25, "Partial factor on the material", 1, 2)
    k_mod_permanent: float = _factor(0.6, "k_mod, permanent", 0.2, 1.1)
    k_mod_long: float = _factor(0.7, "k_mod, long-term", 0.2, 1.1)
    k_mod_medium: float = _factor(0.8, "k_mod, medium-term", 0.2, 1.1)
    k_mod_short: float = _factor(0.9, "k_mod, short-term", 0.2, 1.1)
    k_def: float | None = _factor(None, "Creep factor; 0.8 in service class 1 and 1.0 in class 2 unless given", 0, 4)
    k_sys: float | None = _factor(None, "System factor on the bending strength; 1.0 unless given", 0.5, 1.3)
    psi_live: str | None = _choice(None, "ψ0/ψ1/ψ2 of the imposed load; by its category unless given", group="Factors")
    psi_snow: str = _choice("0.5/0.2/0", "ψ0/ψ1/ψ2 of snow", group="Factors")
    psi_wind: str = _choice("0.6/0.2/0", "ψ0/ψ1/ψ2 of wind", group="Factors")
    deflection_instantaneous: float = _factor(300.0, "Span over the greatest instantaneous deflection", 50, 2000)
    deflection_final: float = _factor(250.0, "Span over the greatest final deflection", 50, 2000)
    least_frequency: float | None = _factor(None, "Least frequency; by the vibration class unless given", 1, 30, "Hz")
    point_load_deflection: float | None = _factor(None, "Limit under 1 kN; by the class unless given", 0.05, 5, "mm")
    e_05_ratio: float = _factor(5 / 6, "E_0.05 over E_mean", 0.4, 1)
    beta_c: float = _factor(0.1, "Straightness factor for buckling", 0, 0.5)
    k_fi: float = _factor(1.15, "Factor from the 5 % to the 20 % fractile in fire", 1, 1.3)
    zero_strength: float | None = _factor(None, "Zero-strength layer; by default 7, a wall h/15 + 10.5", 0, 60, "mm")
    r_si: float | None = _factor(None, "Inner surface resistance; by the element unless given", 0, 1, "m²·K/W")
    r_se: float = _factor(0.04, "Outer surface resistance", 0, 1, "m²·K/W")
    # fmt: on

    def __post_init__(self) -> None:
        if self.element not in ELEMENTS:
            raise unknown("element", str(self.element), ELEMENTS)
        for name, about in OPTIONS.items():
            given = getattr(self, name)
            object.__setattr__(self, name, about["default"] if given in (None, "") else _checked(name, given, about))
        wall = self.element == "wall"
        foreign = ("span", "screed_ei", "lnw") if wall else ("height", "shear")
        for name in (name for name in foreign if getattr(self, name)):
            remedy = {"span": "Give its height.", "height": "Give its span."}.get(name, "Leave it out.")
            raise CltbaseError(f"A {self.element} has no {name}. {remedy}")
        if wall and self.vibration not in (None, "none"):
            raise CltbaseError("A wall has no vibration check. Leave it out.")
        if not wall and max(self.dead, self.live, self.snow) > 100:
            raise CltbaseError(
                f"A load of {max(self.dead, self.live, self.snow):g} kN/m² is too high for a {self.element}. "
                f"Give it in kN/m², not kg/m²."
            )
        if self.cladding and not self.fire:
            raise CltbaseError("A cladding counts only in fire. Give the fire resistance too, such as 60.")

    @classmethod
    def of(cls, element: str, values: Mapping[str, Any]) -> "Targets":
        """From names as a user types them."""
        named = {name.strip().lower().replace("-", "_"): value for name, value in values.items()}
        if name := next((name for name in named if name not in OPTIONS), None):
            raise unknown("target", name, OPTIONS)
        return cls(element, **named)

    @property
    def vibration_class(self) -> str:
        return self.vibration or ("II" if self.element == "floor" else "none")

    def given(self) -> dict[str, Any]:
        """The values that differ from the defaults."""
        return {name: getattr(self, name) for name, about in OPTIONS.items() if getattr(self, name) != about["default"]}


OPTIONS: dict[str, dict[str, Any]] = {
    f.name: {**f.metadata, "default": f.default} for f in fields(Targets) if f.metadata
}


def unit_for(name: str, element: str) -> str:
    """A target's unit. A load is per metre on a wall, and per square metre elsewhere."""
    unit = str(OPTIONS[name].get("unit", ""))
    return unit if " or " not in unit else "kN/m" if element == "wall" else "kN/m²"


def checked_number(name: str, given: Any, low: float, high: float, unit: str = "") -> float:
    """A number from a number or a text, or an error that says what is wrong with it."""
    try:
        value = math.nan if isinstance(given, bool) else float(str(given).strip().replace(",", ".").replace("−", "-"))
    except ValueError:
        value = math.nan
    within = f"from {low:g} to {high:g} {unit}".strip()
    if not math.isfinite(value):
        raise CltbaseError(f"{name} must be a number {within}, not '{given}'.")
    if not low <= value <= high:
        hint = (
            f" It looks like millimetres: give {value / 1000:g}." if unit == "m" and low <= value / 1000 <= high else ""
        )
        hint = f" It looks like metres: give {value * 1000:g}." if unit == "mm" and 0 < value < 1 else hint
        raise CltbaseError(f"{name} must be {within}, not {value:g}.{hint}")
    return value


def _checked(name: str, given: Any, about: dict[str, Any]) -> Any:
    if "bounds" in about:
        low, high = about["bounds"]
        return checked_number(name, given, low, high, about["unit"])
    text = str(given).strip().removesuffix(".0")
    if "switch" in about:
        if text.lower() not in _TRUTH:
            raise CltbaseError(f"{name} must be true or false, not '{given}'.")
        return _TRUTH[text.lower()]
    if about["choices"]:
        matching = [choice for choice in about["choices"] if choice.lower() == text.lower()]
        if not matching:
            raise CltbaseError(f"{name} must be one of {', '.join(about['choices'])}, not '{given}'.")
        return matching[0]
    if name == "fire":
        criteria, minutes = fire_rating(text)
        return f"{criteria} {minutes}"
    if name == "cladding":
        return re.sub(r"\s", "", text).upper().replace("×", "X").replace("X", "x").replace(",", ".")
    if name == "strength_class":
        if not re.fullmatch(
            r"C(1[468]|2[0247]|3[05]|4[05]|50)|(T|D|CL|GL)\d\d[HC]?", text := text.upper().replace(" ", "")
        ):
            raise CltbaseError(f"strength_class must be a class such as C24, not '{given}'.")
        return text[:-1] + text[-1].lower()
    text = str(given).strip()
    (added_layers if name == "added_layers" else psi_factors)(text)
    return text


def fire_rating(text: str) -> tuple[str, int]:
    match = _FIRE.fullmatch(text.upper())
    if not match or not 1 <= int(match[2]) <= 240:
        raise CltbaseError(f"fire must be up to 240 minutes, written as 60, R60 or REI 60, not '{text}'.")
    return match[1] or "R", int(match[2])


def added_layers(text: str | None) -> list[tuple[float, float]]:
    """Thickness in mm and conductivity of each layer."""
    matches = [_ADDED_LAYER.fullmatch(part.strip()) for part in re.split(r"[+;]", text)] if text else []
    if not all(matches):
        raise CltbaseError(f"added_layers must be thickness in mm and λ, such as 200:0.035+15:0.25, not '{text}'.")
    return [
        (checked_number("A layer's thickness", m[1], 1, 2000, "mm"), checked_number("A layer's λ", m[2], 0.003, 400))
        for m in matches
        if m
    ]


def psi_factors(text: str) -> tuple[float, ...]:
    parts = text.split("/")
    if len(parts) != 3:
        raise CltbaseError(f"Give the three ψ factors as 0.7/0.5/0.3, not '{text}'.")
    return tuple(checked_number("A ψ factor", part, 0, 1) for part in parts)
