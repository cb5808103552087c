"""Build-ups by their sound values, and fastener distances in millimetres."""

import math
import re

from cltbase.model.conditions import DIAMETER, holds
from cltbase.model.facts import cite, key_of, show, spacing_formula
from cltbase.model.tables import DISTANCES, Facts, Row, source_of

# Battens and studs fill a small and unstated share of their layer.
_FRAMING = re.compile(r"(?i)batten|stud|joist|rafter|latt(e|ung)|ständer|sparren")
_LIMITS = {
    "diameter": "diameter", "panel_thickness": "panel thickness", "layer_thickness": "layer thickness",
    "penetration": "penetration",
}  # fmt: skip


def build_ups(facts: Facts) -> list[Row]:
    """A document's sound examples, each with its layers, their known weight and R_w + C_tr."""
    layers: dict[str, list[Row]] = {}
    for layer in sorted(facts["sound_layers"], key=lambda row: row["position"]):
        layers.setdefault(layer["example"], []).append(layer)
    found = []
    for row in facts["sound_examples"]:
        key = key_of("sound_examples", row)
        own = layers.get(key, [])
        solid = [layer for layer in own if not layer["is_clt"] and not _FRAMING.search(layer["material"])]
        texts = [f"{show(x['thickness_mm'])} mm {x['material']}" if x["thickness_mm"] else x["material"] for x in own]
        found.append(
            row
            | {
                "product_id": facts["documents"][0]["product_id"],
                "example": key,
                "stack": own,
                "layers": "; ".join(texts) or None,
                "r_w_c_tr": None if row["r_w"] is None or row["c_tr"] is None else row["r_w"] + row["c_tr"],
                "added_kg_m2": round(sum((x["thickness_mm"] or 0) * (x["density"] or 0) for x in solid) / 1000, 1),
                "total_thickness_mm": sum(x["thickness_mm"] or 0 for x in own) or row["clt_thickness_mm"],
                "source": cite(row),
            }
        )
    return found


def meets(row: Row, r_w: float | None, r_w_c_tr: float | None, l_n_w: float | None) -> bool:
    """A value that the build-up lacks meets no target."""
    wanted = (("r_w", r_w, 1), ("r_w_c_tr", r_w_c_tr, 1), ("l_n_w", l_n_w, -1))
    return all(t is None or (row[name] is not None and sign * row[name] >= sign * t) for name, t, sign in wanted)


def spacing_factor(row: Row, angle_degrees: float) -> float:
    cos, sin = (abs(function(math.radians(angle_degrees))) for function in (math.cos, math.sin))
    return float(max(row["minimum"], row["base"] + row["cos_factor"] * cos + row["sin_factor"] * sin))


def distances(facts: Facts, fastener: str, diameter_mm: float, angle_degrees: float, face: str) -> list[Row]:
    """A row for each distance, and for each limit that applies to this fastener."""
    document = facts["documents"][0]
    limits = {}
    for row in sorted(facts["fastener_limits"], key=lambda row: row["face"] != "any"):
        applies = not row["condition"] or holds(row["condition"], DIAMETER, diameter_mm)
        if row["fastener"] == fastener and row["face"] in (face, "any") and applies:
            limits[row["quantity"]] = row
    barred = limits.get("not_permitted")
    least = limits.get("diameter")
    barred = barred or (least if least and diameter_mm < least["minimum"] else None)
    spacings = {row["distance"]: row for row in facts["spacings"] if (row["face"], row["fastener"]) == (face, fastener)}

    found = []
    for name in DISTANCES:
        if barred:
            why = f"needs d ≥ {show(barred['minimum'])} mm" if barred["minimum"] else f"no load in the {face} face"
            found.append(_distance(name, "not_permitted", None, why, barred))
        elif row := spacings.get(name, {}):
            found.append(
                _distance(name, "declared", diameter_mm * spacing_factor(row, angle_degrees), spacing_formula(row), row)
            )
        else:
            found.append({"quantity": name, "status": "not_found"})
    for name, label in _LIMITS.items():
        if row := limits.get(name, {}):
            length = row["minimum"] * (diameter_mm if row["unit"] == "d" else 1)
            found.append(_distance(f"least {label}", "declared", length, f"{show(row['minimum'])} {row['unit']}", row))
    return [{"product_id": document["product_id"], "document_id": document["document_id"], **row} for row in found]


def _distance(quantity: str, status: str, length_mm: float | None, rule: str, row: Row) -> Row:
    rounded = None if length_mm is None else round(length_mm, 1)
    about = {"quantity": quantity, "status": status, "mm": rounded, "rule": rule, "source": cite(row)}
    return about | {"correction": row["correction"], **source_of(row)}
