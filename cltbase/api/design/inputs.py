"""What a form needs to ask for targets: each target's label, unit and choices, and the readers of what is typed."""

from dataclasses import dataclass
from functools import cache
from typing import Literal

from cltbase.design.factors import Factors as Factors
from cltbase.design.factors import parse_factors
from cltbase.design.notation import ACTIONS
from cltbase.design.notation import MOST_SPANS as MOST_SPANS
from cltbase.design.notation import parse_spans as parse_spans
from cltbase.design.targets import FACTORS as FACTORS
from cltbase.design.targets import OF_6_10_AB as OF_6_10_AB
from cltbase.design.targets import OPTIONS, Targets, foreign_targets
from cltbase.design.targets import checked_target as checked_target
from cltbase.design.targets import unit_for as unit_for
from cltbase.model.facts import show
from cltbase.model.typed_numbers import checked_number as checked_number

TARGET_NAMES = frozenset(OPTIONS)
# The targets that count only with a fire resistance, each with the target that it says more about.
FIRE_ONLY = {"fire_sides": "fire", "cladding": "fire", "cladding_type": "cladding", "cladding_failure": "cladding"}


@dataclass(frozen=True)
class TargetInput:
    """How to ask for one target. `group` is Targets, Assumptions, Factors or File."""

    name: str
    label: str
    hint: str
    unit: str
    form: Literal["number", "switch", "choice", "text"]
    choices: tuple[str, ...]
    group: str


@cache
def target_inputs(element: str) -> dict[str, TargetInput]:
    """The targets that this kind of element has, by name."""
    return {name: _input(name, element) for name in OPTIONS if name not in foreign_targets(element)}


def _input(name: str, element: str) -> TargetInput:
    about = OPTIONS[name]
    label, _, hint = about["meaning"].partition("; ")
    choices = tuple(about.get("choices", ()))
    form: Literal["number", "switch", "choice", "text"] = "choice" if choices else "text"
    if "switch" in about:
        form = "switch"
    elif "bounds" in about and "word" not in about:
        form = "number"
    return TargetInput(name, label, hint, unit_for(name, element), form, choices, about["group"])


def usual_text(targets: Targets, name: str) -> str:
    """A target's value as a user would type it. Empty where there is none, or where it follows from other targets."""
    value = targets.vibration_class if name == "vibration" else getattr(targets, name)
    return show(round(value, 4) if isinstance(value, float) else value)


def checked_factors_file(name: str, content: bytes) -> Factors:
    factors = Targets("floor", factors=parse_factors(name, content)).factors
    assert factors
    return factors


def line_load_actions(element: str) -> list[str]:
    return [action for action in ACTIONS if action not in foreign_targets(element)]
