"""A lay-up, and the ways in which people write one."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise

from .errors import CltbaseError

MOST_LAYERS = 40
# "40", "33,3", "40l", "20 w"
_LAYER = re.compile(r"(\d+(?:[.,]\d+)?)([a-z]?)")
# "160 40-20-40-20-40", "100 mm: 40/20/40", "100 (40-20-40)"
_TOTAL_FIRST = re.compile(r"(\d+(?:[.,]\d+)?) ?(?:mm)? ?(?:[:= ] ?(\d.*)|\((\d.*)\))", re.I)
# What stands between two layers that are not parallel: a sign, or a space.
_SEPARATOR = re.compile(r"\s*([-–—−/|;]|,(?=\s))\s*|\s+")
# "40,40" is two layers rather than 40.4 mm.
_ROUND_PAIR = re.compile(r"\b\d0,[1-9]0\b")
_ALONG = {"l", "0", "x", "h", "∥", "||"}
_ACROSS = {"t", "w", "q", "c", "90", "y", "v", "⊥"}


@dataclass(frozen=True)
class Layup:
    """Layers from top to bottom. L is the direction of the first cover layer, T is across it."""

    layers_mm: tuple[float, ...]
    orientations: str

    @property
    def thickness_mm(self) -> float:
        return round(sum(self.layers_mm), 4)

    @property
    def groups(self) -> list[tuple[str, list[float]]]:
        """Runs of adjacent parallel layers."""
        pairs = zip(self.orientations, self.layers_mm, strict=True)
        return [(direction, [t for _, t in run]) for direction, run in groupby(pairs, lambda pair: pair[0])]

    @property
    def symmetric(self) -> bool:
        return self.layers_mm == self.layers_mm[::-1] and self.orientations == self.orientations[::-1]

    @property
    def net_mm(self) -> float:
        """Total thickness of the layers in the weaker direction."""
        along = sum(t for t, direction in zip(self.layers_mm, self.orientations, strict=True) if direction == "L")
        return min(along, self.thickness_mm - along)

    @property
    def eccentricity_mm(self) -> float:
        """From the middle of the panel to the centroid of its longitudinal layers."""
        layers = zip(self.layers_mm, accumulate(self.layers_mm), self.orientations, strict=True)
        along = [(t, end - t / 2) for t, end, direction in layers if direction == "L"]
        return abs(sum(t * z for t, z in along) / sum(t for t, _ in along) - self.thickness_mm / 2)

    def __str__(self) -> str:
        if self.orientations == alternating(len(self.layers_mm)) and _doubt(self.layers_mm):
            return "-".join(f"{t:g}{turn}" for t, turn in zip(self.layers_mm, self.orientations.lower(), strict=True))
        return "-".join("+".join(f"{t:g}" for t in run) for _, run in self.groups)


def alternating(count: int) -> str:
    return ("LT" * count)[:count]


def doubled_covers(count: int) -> str:
    return f"L{alternating(count - 2)}L"


def from_covers(orientations: str) -> str:
    """The same pattern, named so that the first layer is L."""
    return orientations if orientations[0] == "L" else orientations.translate(str.maketrans("LT", "TL"))


def parse_orientations(text: str) -> str | None:
    """ "LTLTL", "0/90/0" or "l-w-l" as L and T, the first letter as written; None if it is none of these."""
    lowered = text.lower()
    if re.sub(r"90|0|[a-z∥⊥|°\s,;/+–-]", "", lowered):
        return None
    tokens = re.findall(r"90|0|\|\||[a-z∥⊥]", lowered)
    if not tokens or not set(tokens) <= _ALONG | _ACROSS:
        return None
    return "".join("L" if token in _ALONG else "T" for token in tokens)


def parse_layers(text: str) -> tuple[list[float], str | None]:
    """The thicknesses in `text`, and their orientations if it marks them with letters or with +."""
    tidy = re.sub(r"\s*\+\s*", "+", re.sub(r"\s*mm\b", "", text.strip().lower()))
    if re.search(r"\(\d", tidy):
        # "40 (20) 40": the cross layers are in brackets.
        tidy = re.sub(r"\(([\d.,]+)\)|([\d.,]*\d)", lambda layer: f"{layer[1]}t" if layer[1] else f"{layer[2]}l", tidy)
    tidy = re.sub(r"(?<=\d)\s*\(?([a-z])\b\)?", r"\1", tidy)
    runs = [[_LAYER.fullmatch(part) for part in run.split("+")] for run in re.split(r"\s*[-–—−/|;]\s*|,?\s+", tidy)]
    found = [(index, match) for index, run in enumerate(runs) for match in run if match]
    letters = "".join(match[2] for _, match in found)
    marked = parse_orientations(letters) if len(letters) == len(found) else None
    if len(found) < sum(map(len, runs)) or (letters and not marked):
        raise CltbaseError(
            f"'{text}' is not a lay-up. Give the layers in mm, as in 40-20-40, with + between parallel layers."
        )
    if not marked and "+" in tidy:
        marked = "".join("LT"[index % 2] for index, _ in found)
    return [float(match[1].replace(",", ".")) for _, match in found], marked


def make_layup(layers_mm: Sequence[float], orientations: str | None = None) -> Layup:
    """A checked lay-up; its layers alternate unless `orientations` says otherwise."""
    orientations = orientations or alternating(len(layers_mm))
    if len(orientations) != len(layers_mm):
        raise CltbaseError(f"There are {len(layers_mm)} layers but {len(orientations)} orientations: give one each.")
    if sum(a != b for a, b in pairwise(orientations)) < 2 or len(layers_mm) > MOST_LAYERS:
        raise CltbaseError(f"A lay-up needs 3 to {MOST_LAYERS} layers, with a cross layer between two others.")
    if not all(2 <= t <= 200 for t in layers_mm):
        raise CltbaseError("Each layer must be 2 to 200 mm thick. Give the layers in mm, as in 40-20-40.")
    return Layup(tuple(float(t) for t in layers_mm), from_covers(orientations))


def mixes_separators(text: str) -> bool:
    """Whether layers without letters are parted in more than one way, a mere space being one. A + does not count."""
    bare = re.sub(r"\s*mm\b|\s*\+\s*", "", text.lower())
    return len({re.sub("[–—−]", "-", sign) for sign in _SEPARATOR.findall(bare)}) > 1


def parse_typed(text: str) -> tuple[list[float], str | None]:
    """As `parse_layers`, for what a user wrote: a total in front is dropped, and what has two readings is refused."""
    spelt = _without_total(" ".join(text.split()))
    layers, marked = parse_layers(spelt)
    lettered = re.search(r"[a-z(]", spelt.lower().replace("mm", ""))
    if not lettered and (mixes_separators(spelt) or _ROUND_PAIR.search(spelt)):
        raise CltbaseError(
            f"'{text}' mixes separators, and can be read in two ways. Write - between crossed layers and + between "
            "parallel ones, as in 40+40-20-40+40, with decimal points and no total."
        )
    return layers, marked


def _without_total(text: str) -> str:
    if found := _TOTAL_FIRST.fullmatch(text):
        rest = found[2] or found[3]
        layers = [float(part.replace(",", ".")) for part, _ in _LAYER.findall(rest)]
        # In "60 20 20 20", nothing sets the first number apart.
        set_apart = not re.fullmatch(r"[\d., ]+", text)
        if set_apart and len(layers) > 2 and abs(float(found[1].replace(",", ".")) - sum(layers)) <= 1:
            return rest
    return text


def includes_total(numbers: Sequence[float]) -> bool:
    """Whether the first or the last is the sum of three or more others."""
    return len(numbers) > 3 and any(abs(2 * end - sum(numbers)) <= 1 for end in (numbers[0], numbers[-1]))


def _doubt(layers_mm: Sequence[float]) -> str | None:
    """Why thicknesses alone may well stand for another panel than the one whose layers alternate."""
    if len(layers_mm) < 4:
        return None
    first, *rest = layers_mm
    if includes_total(layers_mm):
        return "One of the numbers is the sum of the others: give the layers without their total"
    if first == len(rest) and first < 10:
        return "The first number is the count of the others: give the layers without it"
    if len(layers_mm) % 2 == 0 and list(layers_mm) == list(reversed(layers_mm)):
        return _crossed_covers(len(layers_mm))
    return None


def _crossed_covers(count: int) -> str:
    return f"If its {count} layers alternated, its covers would cross: write + between parallel layers"


def assumed_layup(layers_mm: Sequence[float]) -> Layup:
    """The lay-up of a list that gives no directions. Its layers alternate, unless that would cross its covers."""
    layup = make_layup(layers_mm)
    if doubt := _doubt(layers_mm) or (len(layers_mm) % 2 == 0 and _crossed_covers(len(layers_mm))):
        raise CltbaseError(f"{doubt}, or give the orientations.")
    return layup


def parse_layup(text: str) -> Layup:
    layers, marked = parse_typed(text)
    layup = make_layup(layers, marked)
    if not marked and (doubt := _doubt(layers)):
        raise CltbaseError(f"'{text}' is not clear. {doubt}, or mark each layer, as in 40l-20t-40l.")
    return layup


def same_words(name: str, other: str) -> bool:
    """Whether two designations differ only in the order of their words: "5s 140 TL" and "140 5s TL"."""
    first, second = (re.findall(r"[^\W_]+", text.casefold()) for text in (name, other))
    numbers = [[word for word in words if word.isdecimal()] for words in (first, second)]
    return sorted(first) == sorted(second) and numbers[0] == numbers[1]
