"""How the char line moves through the layers, which fall off at every glue line."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..section import Array, Stack
from .gypsum import FAST_MM


@dataclass(frozen=True)
class Charring:
    """Without a `later` rate, each later layer chars at twice `first` for 25 mm, then at `first`.

    `phases` come before `first` in the first layer: the depth that each ends at, and its rate. Without `first`, only
    the depth `start_mm` is known.
    """

    first: float | None
    later: float | None = None
    start_mm: float = 0.0
    start_minutes: float = 0.0
    phases: tuple[tuple[float, float], ...] = ()


def _stretches(stack: Stack, charring: Charring, first_face: bool) -> Iterator[tuple[Array, float]]:
    """The depth that each stretch of one rate ends at, and that rate."""
    if charring.first is None:
        return
    begin = np.zeros(stack.size)
    for index, layer in enumerate(stack.layers if first_face else stack.upwards):
        if index == 0:
            rates = [*charring.phases, (np.inf, charring.first)]
        elif charring.later:
            rates = [(np.inf, charring.later)]
        else:
            rates = [(FAST_MM, 2 * charring.first), (np.inf, charring.first)]
        yield from ((begin + np.minimum(layer, length), rate) for length, rate in rates)
        begin = begin + layer


def char_depth(stack: Stack, charring: Charring, minutes: float, first_face: bool = False) -> Array:
    """Behind the face of the last layer, unless told otherwise."""
    depth = np.minimum(max(charring.start_mm, 0), stack.thickness)
    left = np.full(stack.size, max(minutes - charring.start_minutes, 0), float)
    for end, rate in _stretches(stack, charring, first_face):
        step = np.minimum((end - depth).clip(0), left * rate)
        depth, left = depth + step, left - step / rate
    return depth


def minutes_until(stack: Stack, charring: Charring, target_mm: Array, first_face: bool = False) -> Array:
    """When the char line reaches a depth. 0 if it starts beyond it, and infinite if it is not known to get there."""
    depth = np.full(stack.size, max(charring.start_mm, 0), float)
    minutes = np.full(stack.size, charring.start_minutes if charring.first else np.inf, float)
    for end, rate in _stretches(stack, charring, first_face):
        step = (np.minimum(end, target_mm) - depth).clip(0)
        depth, minutes = depth + step, minutes + step / rate
    return np.where(charring.start_mm > target_mm, 0, minutes)
