"""What a layer of a build-up weighs, by its label."""

import re

from ..vocabulary import says, term
from .quantities import DECIMAL, NUMBER, decimal, readings

# "2 200 kg/m³" and "4 kg/m²"
_DENSITY = re.compile(rf"({NUMBER}) ?kg ?/ ?m[³3]")
_AREA_WEIGHT = re.compile(rf"({DECIMAL}) ?kg ?/ ?m[²2]")
_THICKNESS = re.compile(rf"({DECIMAL}) ?mm\b")
# Tiles, slates and sheets are several times as dense as this, and weigh less than this for a square metre.
_LIGHTEST_COVERING_KG_M3 = 150


def density_in(label: str) -> float | None:
    found = _DENSITY.search(label)
    return max(readings(found[1]), default=None) if found else None


def weight_kg_m2(label: str, thickness_mm: float | None) -> float | None:
    """The known weight of a layer with its infill, as in "Battens including 100 mm stone wool, 30 kg/m³"."""
    own, *infill = term("sound.infill").split(label, maxsplit=1)
    weights = [_weight(own, thickness_mm)]
    for material in infill:
        stated = _THICKNESS.search(material)
        weights.append(_weight(material, decimal(stated[1]) if stated else thickness_mm))
    known = [weight for weight in weights if weight is not None]
    return round(sum(known), 3) if known else None


def _weight(material: str, thickness_mm: float | None) -> float | None:
    if stated := _AREA_WEIGHT.search(material):
        return decimal(stated[1])
    if says(material, "sound.framing"):
        return 0.0
    density = density_in(material)
    if misprints_its_weight(material):
        return density
    return density * thickness_mm / 1000 if density and thickness_mm else None


def misprints_its_weight(label: str) -> bool:
    """Whether a roof covering is given a density that can only be its weight for a square metre."""
    own = term("sound.infill").split(label)[0]
    density = density_in(own)
    too_light = density is not None and density < _LIGHTEST_COVERING_KG_M3
    return too_light and says(own, "sound.roof_covering") and not _AREA_WEIGHT.search(own)
