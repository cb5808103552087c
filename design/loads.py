"""Load combinations to EN 1990, and the limits on deflection."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from .notation import psi_factors
from .section import Array
from .targets import Targets

_PSI_BY_CATEGORY = {
    "A": "0.7/0.5/0.3",
    "B": "0.7/0.5/0.3",
    "C": "0.7/0.7/0.6",
    "D": "0.7/0.7/0.6",
    "E": "1/0.9/0.8",
    "H": "0/0/0",
}
# ξ of expression 6.10b, as EN 1990 recommends it.
_REDUCTION = 0.85


@dataclass(frozen=True)
class Load:
    """`value` is the uniform part, which is zero for an action that stands only on lines or cantilevers."""

    name: str
    value: float
    psi: tuple[float, ...]
    k_mod: float


@dataclass(frozen=True)
class Combination:
    """A factor on the permanent load, and one on each variable load. The self-weight may have its own."""

    permanent: float
    variable: tuple[tuple[float, Load], ...] = ()
    k_mod: float = 1.0
    self_weight: float | None = None

    def factor(self, action: str) -> float:
        if action == "self_weight" and self.self_weight is not None:
            return self.self_weight
        if action in ("self_weight", "dead"):
            return self.permanent
        return sum(factor for factor, load in self.variable if load.name == action)

    @property
    def wind(self) -> float:
        return sum(factor * load.value for factor, load in self.variable if load.name == "wind")

    @property
    def imposed(self) -> float:
        """The variable loads that act downwards by their weight."""
        return sum(factor * load.value for factor, load in self.variable if load.name in ("live", "snow"))

    def vertical(self, permanent: Array, dead: float) -> Array:
        """All but the wind. `permanent` is the self-weight and `dead` together."""
        own = (self.factor("self_weight") - self.permanent) * (permanent - dead)
        return self.permanent * permanent + own + self.imposed

    def __str__(self) -> str:
        permanent = [f"{self.permanent:.4g}·g"] if self.permanent else []
        if self.self_weight is not None:
            permanent = [f"{self.self_weight:.4g}·self-weight", f"{self.permanent:.4g}·dead"]
        return " + ".join([*permanent, *(f"{f:.3g}·{load.name}" for f, load in self.variable if f)]) or "no load"


def variable_loads(targets: Targets) -> list[Load]:
    live_psi = targets.psi_live or _PSI_BY_CATEGORY[targets.category]
    actions = (
        ("live", live_psi, targets.live_duration or ("long" if targets.category == "E" else "medium")),
        ("snow", targets.psi_snow, targets.snow_duration or "medium"),
        ("wind", targets.psi_wind, targets.wind_duration or "short"),
        ("suction", targets.psi_wind, targets.wind_duration or "short"),
    )
    in_parts = {load.action for load in targets.line_load} | ({"live"} if targets.cantilever_live else set())
    return [
        Load(name, getattr(targets, name), psi_factors(psi), getattr(targets, f"k_mod_{duration}"))
        for name, psi, duration in actions
        if getattr(targets, name) or name in in_parts
    ]


def _groups(targets: Targets) -> list[list[Load]]:
    """The loads that can act together. Suction acts alone: the others would relieve it."""
    loads = variable_loads(targets)
    return [[load for load in loads if load.name != "suction"], *([load] for load in loads if load.name == "suction")]


def _each_leading(targets: Targets) -> Iterator[tuple[list[Load], Load | None]]:
    for group in _groups(targets):
        yield from ((group, leading) for leading in group)
        if not group:
            yield group, None


@dataclass(frozen=True)
class _Expression:
    """The partial factors of one expression. Only in 6.10a does the leading load take ψ0 too."""

    permanent: float
    leading: float
    other: float
    leading_with_psi: bool = False

    def factor(self, load: Load, leads: bool) -> float:
        if leads:
            return self.leading * (load.psi[0] if self.leading_with_psi else 1)
        return self.other * load.psi[0]


def _expressions(targets: Targets) -> list[_Expression]:
    def first(*choices: float | None) -> float:
        return next(choice for choice in choices if choice is not None)

    t = targets
    other = first(t.gamma_q_other, t.gamma_q)
    if t.expression != "6.10ab":
        return [_Expression(t.gamma_g, t.gamma_q, other)]
    leading_a, other_a = first(t.gamma_q_a, t.gamma_q), first(t.gamma_q_other_a, t.gamma_q_a, other)
    leading_b, other_b = first(t.gamma_q_b, t.gamma_q), first(t.gamma_q_other_b, t.gamma_q_b, other)
    return [
        _Expression(first(t.gamma_g_a, t.gamma_g), leading_a, other_a, leading_with_psi=True),
        _Expression(first(t.gamma_g_b, _REDUCTION * t.gamma_g), leading_b, other_b),
    ]


def ultimate(targets: Targets, relieving: float | None = None) -> list[Combination]:
    """Each expression for every set of variable loads, since leaving a short load out lowers k_mod.

    With `relieving`, each comes a second time, with that factor on the permanent load.
    """
    sets = [
        (present, leading)
        for group in _groups(targets)
        for count in range(len(group))
        for present in combinations(group, count + 1)
        for leading in present
    ]
    found, scale = [], targets.consequence_factor
    for expression in _expressions(targets):
        permanent = scale * expression.permanent
        own = targets.gamma_self_weight and permanent * targets.gamma_self_weight / targets.gamma_g
        found.append(Combination(permanent, (), targets.k_mod_permanent, own))
        for present, leading in sets:
            factors = tuple((scale * expression.factor(load, load is leading), load) for load in present)
            k_mod = max((load.k_mod for factor, load in factors if factor), default=targets.k_mod_permanent)
            found.append(Combination(permanent, factors, k_mod, own))
    if relieving is not None:
        found += [Combination(relieving, c.variable, c.k_mod) for c in found]
    return found


def characteristic(targets: Targets, k_def: float = 0, permanent: float = 1) -> list[Combination]:
    """With k_def, the factors of the final deflection in EN 1995-1-1, 2.2.3."""
    return [
        Combination(
            permanent * (1 + k_def),
            tuple(((1 if load is leading else load.psi[0]) + load.psi[2] * k_def, load) for load in group),
        )
        for group, leading in _each_leading(targets)
    ]


def quasi_permanent(targets: Targets, k_def: float) -> list[Combination]:
    """With creep on all of it."""
    return [
        Combination(1 + k_def, tuple((load.psi[2] * (1 + k_def), load) for load in group)) for group in _groups(targets)
    ]


def in_fire(targets: Targets) -> list[Combination]:
    return [
        Combination(1, tuple((load.psi[1 if load is leading else 2], load) for load in group))
        for group, leading in _each_leading(targets)
    ]


@dataclass(frozen=True)
class DeflectionLimit:
    """One check of deflection. Its limit is the span over `ratio`, or else `most_mm`."""

    name: str
    combinations: list[Combination]
    creeps: bool
    ratio: float | None
    most_mm: float = 0.0
    camber_mm: float = 0.0

    def limit_mm(self, span_mm: Array) -> Array:
        return span_mm / self.ratio if self.ratio else 0 * span_mm + self.most_mm

    def words(self, span: str = "L") -> str:
        camber = f"less a camber of {self.camber_mm:g} mm; " if self.camber_mm else ""
        return camber + (f"limit {span}/{self.ratio:g}" if self.ratio else f"limit {self.most_mm:g} mm")


def deflection_limits(targets: Targets, k_def: float) -> list[DeflectionLimit]:
    """The two that are always checked, and those that the factors ask for."""
    final, net = characteristic(targets, k_def), quasi_permanent(targets, k_def)
    limits = [
        DeflectionLimit("deflection_instantaneous", characteristic(targets), False, targets.deflection_instantaneous),
        DeflectionLimit("deflection_final", final, True, targets.deflection_final),
        DeflectionLimit("deflection_variable", characteristic(targets, 0, 0), False, targets.deflection_variable),
        DeflectionLimit("deflection_net_final", net, True, targets.deflection_net_final, camber_mm=targets.camber),
        DeflectionLimit("deflection_absolute", final, True, None, targets.deflection_absolute or 0),
    ]
    return [limit for limit in limits if limit.ratio or limit.most_mm]
