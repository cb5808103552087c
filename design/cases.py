"""Which of a property's rows holds for each lay-up and species, and what a formula gives."""

import math
from typing import Any

import numpy as np

from cltbase.model.conditions import OTHER_SPECIES, SPECIES, split_species
from cltbase.model.records import PropertyFact
from cltbase.model.registry import PROPERTIES

from .section import Array, Stack


def by_formula(row: PropertyFact, stack: Stack) -> Array:
    """With the least favourable layer of each lay-up. NaN where the result is not plausible."""
    assert row.formula
    at_zero, per_mm = row.formula
    thinnest, thickest = stack.cross_layers_mm if row.formula_layer == "cross" else stack.layers_mm
    value = at_zero + per_mm * (thickest if per_mm < 0 else thinnest)
    value = np.clip(value, row.value_min or -math.inf, row.value_max or math.inf)
    low, high = PROPERTIES[row.property].bounds or (0, math.inf)
    return np.where((low <= value) & (value <= high), value, math.nan)


def named_species(rows: list[PropertyFact]) -> list[str]:
    return list(dict.fromkeys(name for row in rows for name in split_species(row.condition)[0]))


def rows_for_species(rows: list[PropertyFact], species: str) -> list[PropertyFact]:
    """Those that hold for it, with the more special ones last."""
    wanted = species if species in named_species(rows) else OTHER_SPECIES
    cases = [(row, *split_species(row.condition)) for row in rows]
    fitting = [(bool(rest), bool(named), row) for row, named, rest in cases if not named or wanted in named]
    return [row for *_, row in sorted(fitting, key=lambda case: case[:2])]


def possible_species(rows: list[PropertyFact], made_of: str) -> list[str]:
    """Those that boards of no named species could be. `made_of` is the product's list of species.

    Where a value is given for one species alone, that of any other is unknown.
    """
    named = named_species(rows)
    listed = [name for name in made_of.split(", ") if name]
    others = [name if name in SPECIES else OTHER_SPECIES for name in listed if name not in named]
    has_general_value = any(not split_species(row.condition)[0] for row in rows)
    only_one_value = len({tuple(split_species(row.condition)[0]) for row in rows}) == 1
    if has_general_value or (only_one_value and (others or not listed)):
        return list(dict.fromkeys([*named, OTHER_SPECIES]))
    return named


def least_favourable(name: str, numbers: list[Any]) -> Any:
    """NaN where any of them is. For a single lay-up it is a plain number."""
    worst = np.maximum if PROPERTIES[name].better < 0 or name == "rho_mean" else np.minimum
    result = worst.reduce(np.broadcast_arrays(*numbers)) if numbers[1:] else numbers[0]
    return result if np.size(result) > 1 else float(np.ravel(result)[0])
