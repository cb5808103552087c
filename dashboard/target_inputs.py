"""The sidebar of the Select page: the targets."""

from dataclasses import dataclass, replace
from functools import lru_cache

from markupsafe import Markup

import cltbase
from cltbase.api.design import inputs
from cltbase.api.design.inputs import TargetInput

from . import address, list_inputs
from .address import Address
from .forms import Field
from .kinds import KINDS
from .linked_targets import factors_of, targets_of
from .widgets import render, view

_FIRE = [f"{criteria} {minutes}" for criteria in ("R", "REI") for minutes in (30, 60, 90, 120)]
_MAIN_LABELS = {
    "dead": "Permanent load",
    "snow": "Snow",
    "wind": "Wind",
    "pitch": "Pitch",
    "height": "Height",
    "span": "Span",
    "depth": "Depth",
    "lintel_covers": "Cover layers",
    "wall_length": "Length, for overturning",
    "shear": "In-plane shear, design value",
}
_TITLES = {
    "System": "Cantilevers, more loads, bearing",
    "Targets": "Sound, heat, size and more",
    "Assumptions": "Assumptions",
    "Factors": "Factors",
}
# They stay as they are when the user turns to another kind of element.
_SHARED = ("project", "view", "products", "origin", "general_fire", "factors", *inputs.FACTORS)


@dataclass(frozen=True)
class _Group:
    name: str
    title: str
    fields: Markup
    invalid: bool


def target_inputs(project: cltbase.Project | None) -> cltbase.Targets:
    """Draws the fields, and then refuses what cannot be read."""
    given = address.current()
    element = given["element"] if given["element"] in KINDS else next(iter(KINDS))
    kind, asked = KINDS[element], inputs.target_inputs(element)
    try:
        usual = cltbase.Targets(element, factors=factors_of(given, project))
    except cltbase.CltbaseError:
        # The page shows this error below. The button that removes the file must still be drawn.
        usual = cltbase.Targets(element)
    problems = _problems(given, element, asked)

    def field(name: str) -> Field:
        return _field(asked[name], given.get(name, ""), usual, name in problems)

    main = [
        replace(field(name), label=", ".join(filter(None, (_label(asked[name], element), asked[name].unit))), step=step)
        for name, step in kind.main.items()
    ]
    fire = [name for name, needs in inputs.FIRE_ONLY.items() if name in asked and (needs in given or name in given)]
    general = ["general_fire"] if "fire" in given else []
    groups = [
        _group(group, tuple((name, given.get(name, ""), name in problems) for name in names), usual)
        for group, names in _groups(element, asked, given, usual).items()
    ]
    view(
        "targets.sidebar",
        {
            "element": element,
            "starts": {name: {"element": name} | other.usual for name, other in KINDS.items()},
            "shared": _SHARED,
            "spans": list_inputs.span_fields(given, problems) if "spans" in asked else [],
            "main": [*main, _fire_field(given.get("fire", "")), *map(field, fire + general)],
            "lacks_fire": fire and "fire" not in given,
            "groups": groups,
            "line_loads": list_inputs.line_load_fields(given, element, "line_load" in problems),
            "factors": usual.factors,
            "own_factors": "factors" in given,
        },
    )
    if problems:
        raise cltbase.CltbaseError(" ".join(problems.values()))
    return targets_of(given, project)


def _label(about: TargetInput, element: str) -> str:
    return _MAIN_LABELS.get(about.name, about.label) if about.name in KINDS[element].main else about.label


def _problems(given: Address, element: str, asked: dict[str, TargetInput]) -> dict[str, str]:
    """Why an input cannot be read, by its name."""
    problems = {}
    for name, text in given.items():
        if name in asked and name != "factors" and text.strip():
            try:
                inputs.checked_target(name, text, element, _label(asked[name], element))
            except cltbase.CltbaseError as error:
                problems[name] = str(error)
    return problems


def _groups(
    element: str, asked: dict[str, TargetInput], given: Address, usual: cltbase.Targets
) -> dict[str, list[str]]:
    """The targets that are not among the main inputs, by their group."""
    kind = KINDS[element]
    elsewhere = {"span", "spans", "factors", "fire", *inputs.FIRE_ONLY, *kind.main, *kind.hidden}
    if "fire" in given:
        elsewhere.add("general_fire")
    if given.get("expression", usual.expression) != "6.10ab":
        elsewhere |= set(inputs.OF_6_10_AB) - given.keys()
    groups: dict[str, list[str]] = {group: [] for group in _TITLES}
    for name, about in asked.items():
        if name not in elsewhere:
            groups["System" if name in kind.system else about.group].append(name)
    return {group: names for group, names in groups.items() if names}


@lru_cache(64)
def _group(group: str, typed: tuple[tuple[str, str, bool], ...], usual: cltbase.Targets) -> _Group:
    """`typed` is each input's name, its text and whether that is invalid. Most redraws change none of them."""
    asked, count = inputs.target_inputs(usual.element), sum(bool(text) for _, text, _ in typed)
    fields = [_field(asked[name], text, usual, invalid) for name, text, invalid in typed if name != "line_load"]
    drawn = Markup("").join(render("forms.field", field) for field in fields)
    title = _TITLES[group] + (f" ({count} set)" if count else "")
    return _Group(group, title, drawn, any(invalid for _, _, invalid in typed))


def _field(about: TargetInput, typed: str, usual: cltbase.Targets, invalid: bool) -> Field:
    """An empty field shows in grey what holds then."""
    label = ", ".join(filter(None, (about.label, about.unit)))
    default = inputs.usual_text(usual, about.name)
    shown = Field(about.form, about.name, label, typed, hint=about.hint, invalid=invalid)
    if about.form == "switch":
        is_on = typed.strip() and not invalid and inputs.checked_target(about.name, typed, usual.element)
        shown.value = "yes" if is_on else ""
    elif about.form == "choice":
        shown.choices = {"": f"{default} (default)" if default else "default"}
        shown.choices |= {value: value for value in (*about.choices, typed) if value}
    else:
        shown.placeholder = default or ("default" if about.hint else "none")
    return shown


def _fire_field(typed: str) -> Field:
    choices = {"": "none"} | {rating: rating for rating in (*_FIRE, typed) if rating}
    return Field("choice", "fire", "Fire resistance", typed, choices)
