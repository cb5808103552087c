"""What a column's heading says: its topics, and the number, direction and unit that it gives a layer."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from ..vocabulary import named
from . import cells

_MM_PER_UNIT = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4}
# "[mm]", "(m)", "t1_cm". Without brackets, m and in are a letter and a word.
_UNIT = re.compile(r"[\[(] ?(mm|cm|m|in)\.? ?[\])]|(?<![^\W\d_])(mm|cm)\b", re.I)
# "Layer 1 (90°)" has the parts "layer", "1" and "90".
_PART = re.compile(r"[^\W\d_]+|\d+|[∥⊥]|\|\|")
# "layerThickness"
_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])")
_ANGLES = ("0", "90")


def _spaced(text: str) -> str:
    return " ".join(_HUMP.sub(" ", _UNIT.sub(" ", text)).replace("_", " ").split())


@lru_cache(maxsize=4096)
def topics(text: str) -> frozenset[str]:
    """The members of the vocabulary's layup_list.heading that the text names."""
    return frozenset(named(_spaced(text[:200]), "layup_list.heading"))


@dataclass(frozen=True)
class Heading:
    """A column's texts from the top line down, with those that span it from the left. `own` leaves those out.

    `angles` says that 0 is a direction in this table, and not the number of its first layer.
    """

    texts: tuple[str, ...] = ()
    own: str = ""
    angles: bool = True

    def __str__(self) -> str:
        return " ".join(self.texts)

    @cached_property
    def topics(self) -> frozenset[str]:
        return frozenset().union(*map(topics, self.texts))

    @cached_property
    def parts(self) -> list[str]:
        return _PART.findall(_spaced(str(self)).lower())

    @property
    def ordinal(self) -> int | None:
        """3 for "Layer 3 (90°)"."""
        found = [part for part in self.parts if part.isdecimal() and not (self.angles and part in _ANGLES)]
        return int(found[-1][:9]) if found else None

    @cached_property
    def _mark(self) -> int | None:
        """Which part gives a direction. In "t1 (L)" that is L, and the t of "t1" only for want of another."""
        marks = [i for i, part in enumerate(self.parts) if cells.direction(part) and (self.angles or part != "0")]
        unnumbered = [i for i in marks if not "".join(self.parts[i + 1 : i + 2]).isdecimal()]
        return (unnumbered or marks)[-1] if marks else None

    @property
    def direction(self) -> str | None:
        return None if self._mark is None else cells.direction(self.parts[self._mark])

    @property
    def stem(self) -> tuple[str, ...]:
        """What "t1" and "t2" share."""
        return tuple(part for part in self.parts if not part.isdecimal() or (self.angles and part in _ANGLES))

    @property
    def undirected_stem(self) -> tuple[str, ...]:
        """What "Layer 1 (L)" and "Layer 2 (T)" share."""
        return tuple(part for i, part in enumerate(self.parts) if i != self._mark and not part.isdecimal())

    @property
    def mm_per_unit(self) -> float | None:
        found = _UNIT.search(str(self))
        return _MM_PER_UNIT[(found[1] or found[2]).lower()] if found else None


def headings_of(lines: Sequence[Sequence[str]], width: int) -> list[Heading]:
    """A text spans the empty cells to its right, as far as the text above it does."""
    own = [[line[index] if index < len(line) else "" for line in lines] for index in range(width)]
    stacks: list[list[str]] = []
    for texts in own:
        stack = list(texts)
        for level, text in enumerate(texts if stacks else ()):
            if text and text != stacks[-1][level]:
                break
            # "L" or "3" in the lowest line labels its own column alone.
            left = stacks[-1][level]
            stack[level] = text or ("" if level == len(lines) - 1 and _labels_one_layer(left) else left)
        stacks.append(stack)
    angles = any("90" in _PART.findall(text) for texts in own for text in texts)
    return [
        Heading(tuple(filter(None, stack)), " ".join(filter(None, texts)), angles)
        for stack, texts in zip(stacks, own, strict=True)
    ]


def _labels_one_layer(text: str) -> bool:
    return is_label(text) and (not topics(text) or Heading((text,)).ordinal is not None)


def is_label(text: str) -> bool:
    """Whether the text could stand over one layer: "2", "t2", "90°", "Lage 2 (Q)" or "[mm]"."""
    heading = Heading((text,))
    numbered = heading.ordinal is not None and heading.ordinal <= 40 and len(cells.numbers(text)) < 3
    return numbered or heading.direction is not None or not heading.parts
