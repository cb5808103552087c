"""One page under examination."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ...document import Box
from ...unclear_places import Reason
from .drawing import Drawing
from .frame import Frame
from .rendering import Camera
from .runs import Runs


class Spot(NamedTuple):
    """A doubt on the upright page."""

    box: Box
    reason: Reason
    text: str = ""


@dataclass
class Scene:
    """Each check takes out of `runs` and `drawing` what is not to be read, and adds its doubts to `spots`."""

    frame: Frame
    runs: Runs
    drawing: Drawing
    camera: Camera
    spots: list[Spot] = field(default_factory=list)
