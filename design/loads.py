"""Load combinations to EN 1990."""

from dataclasses import dataclass
from itertools import combinations

from .targets import Targets, psi_factors

_PSI_BY_CATEGORY = {
    "A": "0.7/0.5/0.3",
    "B": "0.7/0.5/0.3",
    "C": "0.7/0.7/0.6",
    "D": "0.7/0.7/0.6",
    "E": "1/0.9/0.8",
    "H": "0/0/0",
}


@dataclass(frozen=True)
class Load:
    name: str
    value: float
    psi: tuple[float, ...]
    k_mod: float


@dataclass(frozen=True)
class Combination:
    """A factor on the permanent load, and one on each variable load."""

    permanent: float
    variable: tuple[tuple[float, Load], ...] = ()
    k_mod: float = 1.0

    @property
    def wind(self) -> float:
        return sum(factor * load.value for factor, load in self.variable if load.name == "wind")

    @property
    def imposed(self) -> float:
        """The variable loads other than wind."""
        return sum(factor * load.value for factor, load in self.variable if load.name != "wind")

    def __str__(self) -> str:
        return " + ".join([f"{self.permanent:g}·g", *(f"{f:.3g}·{load.name}" for f, load in self.variable if f)])


def variable_loads(targets: Targets) -> list[Load]:
    live_k_mod = targets.k_mod_long if targets.category == "E" else targets.k_mod_medium
    loads = (
        Load("live", targets.live, psi_factors(targets.psi_live or _PSI_BY_CATEGORY[targets.category]), live_k_mod),
        Load("snow", targets.snow, psi_factors(targets.psi_snow), targets.k_mod_medium),
        Load("wind", targets.wind, psi_factors(targets.psi_wind), targets.k_mod_short),
    )
    return [load for load in loads if load.value]


def ultimate(targets: Targets) -> list[Combination]:
    """Expression 6.10 for every set of variable loads, since leaving a short load out lowers k_mod."""
    loads = variable_loads(targets)
    found = [Combination(targets.gamma_g, (), targets.k_mod_permanent)]
    for present in (group for count in range(len(loads)) for group in combinations(loads, count + 1)):
        for leading in present:
            factors = tuple((targets.gamma_q * (1 if load is leading else load.psi[0]), load) for load in present)
            found.append(Combination(targets.gamma_g, factors, max(load.k_mod for factor, load in factors if factor)))
    return found


def characteristic(targets: Targets, k_def: float = 0) -> list[Combination]:
    """With k_def, the factors of the final deflection in EN 1995-1-1, 2.2.3."""
    loads = variable_loads(targets)
    return [
        Combination(
            1 + k_def, tuple(((1 if load is leading else load.psi[0]) + load.psi[2] * k_def, load) for load in loads)
        )
        for leading in loads
    ] or [Combination(1 + k_def)]


def in_fire(targets: Targets) -> list[Combination]:
    loads = variable_loads(targets)
    return [
        Combination(1, tuple((load.psi[1 if load is leading else 2], load) for load in loads)) for leading in loads
    ] or [Combination(1)]
