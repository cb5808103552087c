"""What the dashboard asks for and shows, for each kind of element."""

from dataclasses import dataclass

from .address import Address


@dataclass(frozen=True)
class Kind:
    """`usual` are the inputs to start from, and `main` those that are always in view, with their steps.

    `length` is what the span chart shows. `system` are the inputs that describe its supports and further loads, and
    `hidden` those that it accepts but has no use for.
    """

    usual: Address
    main: dict[str, float]
    length: str = "span"
    system: tuple[str, ...] = ()
    hidden: tuple[str, ...] = ()


_SLAB = (
    "cantilever_left",
    "cantilever_right",
    "cantilever_live",
    "line_load",
    "wind",
    "suction",
    "bearing",
    "floor_width",
)
KINDS = {
    "floor": Kind({"span": "4.5", "dead": "1.5", "live": "2"}, {"dead": 0.25, "live": 0.25}, system=_SLAB),
    "roof": Kind({"span": "5", "dead": "1", "snow": "1.2"}, {"pitch": 5, "dead": 0.25, "snow": 0.1}, system=_SLAB),
    "wall": Kind(
        {"height": "3", "dead": "30", "live": "15", "wind": "0.8"},
        {"height": 0.1, "dead": 5, "live": 5, "wind": 0.1, "shear": 10, "wall_length": 0.5},
        length="height",
        hidden=("vibration",),
    ),
    "lintel": Kind(
        {"span": "2", "depth": "0.45", "dead": "10", "live": "5"},
        {"span": 0.1, "depth": 0.05, "lintel_covers": 0, "dead": 1, "live": 1},
        hidden=("vibration", "sound_estimates", "two_leaf", "r_si", "r_se"),
    ),
}
