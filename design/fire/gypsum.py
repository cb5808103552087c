"""Charring behind gypsum boards, by EN 1995-1-2, 3.4.3. Thicknesses are in mm and times in minutes."""

import re
from dataclasses import dataclass

# "2x12.5", "15" or "15MM", as one part of a cladding
_BOARDS = re.compile(r"(?:([1-9])x)?(\d+(?:\.\d+)?)(?:MM)?")
_MOST_BOARDS = 2
_THINNEST_MM, _THICKEST_MM = 9, 18
COVERED = f"one or two gypsum boards of {_THINNEST_MM} to {_THICKEST_MM} mm, with no cavity"
# What an inner board counts for, by its type.
_INNER_SHARE = {"A": 0.5, "F": 0.8}
# Teibinger and Matzinger's failure time of type F: a factor on h_p, and a constant.
_FAILURE = {"wall": (2.2, 4), "floor": (1.4, 6)}
# After a lining or a layer has fallen, wood chars twice as fast until it has this much char.
FAST_MM = 25.0


def boards_of(cladding: str) -> tuple[float, ...] | None:
    """From the fire side. None for a cladding that is more than boards, or that the method does not cover."""
    parts = [_BOARDS.fullmatch(part) for part in cladding.split("+")]
    boards = [float(part[2]) for part in parts if part for _ in range(int(part[1] or 1))]
    covered = all(parts) and len(boards) <= _MOST_BOARDS and _THINNEST_MM <= min(boards) <= max(boards) <= _THICKEST_MM
    return tuple(boards) if covered else None


@dataclass(frozen=True)
class Lining:
    """Wood with the charring rate `rate` chars from `t_ch` at k_2 times that, and from `t_f` at twice it until t_a."""

    boards: tuple[float, ...]
    rate: float
    t_ch: float
    t_f: float

    @classmethod
    def of(
        cls, boards: tuple[float, ...], board_type: str, element: str, rate: float, failure: float | None = None
    ) -> "Lining":
        """`failure` is the board maker's time. Type A fails as charring starts, and never outlasts the generic F."""
        outer, inner = boards[0], sum(boards[1:])
        factor, constant = _FAILURE[element]
        generic = factor * (outer + _INNER_SHARE["F"] * inner) + constant
        t_ch, t_f = 2.8 * (outer + _INNER_SHARE[board_type] * inner) - 14, failure or generic
        if board_type == "A":
            t_f = min(t_f, t_ch, generic)
        return cls(boards, rate, min(t_ch, t_f), t_f)

    @property
    def k_2(self) -> float:
        return 1 - 0.018 * self.boards[-1]

    @property
    def char_at_failure(self) -> float:
        return (self.t_f - self.t_ch) * self.k_2 * self.rate

    @property
    def t_a(self) -> float:
        until_thick = self.t_f + max(FAST_MM - self.char_at_failure, 0) / (2 * self.rate)
        return until_thick if self.t_f > self.t_ch else min(2 * self.t_f, until_thick)

    @property
    def phases(self) -> tuple[tuple[float, float], ...]:
        """The char depth that each phase ends at, and its rate."""
        fast = 2 * self.rate
        return (self.char_at_failure, self.k_2 * self.rate), (self.char_at_failure + fast * (self.t_a - self.t_f), fast)

    @property
    def fixing_mm(self) -> float:
        """The least length of a fixing, which must still reach 10 mm into unburnt wood when the lining fails."""
        return sum(self.boards) + self.char_at_failure + 10

    def __str__(self) -> str:
        slow = f"k_2 = {self.k_2:.3f} until " if self.t_f > self.t_ch else ""
        return f"t_ch = {self.t_ch:.1f} min, {slow}t_f = {self.t_f:.1f} min, k_3 = 2 until t_a = {self.t_a:.1f} min"
