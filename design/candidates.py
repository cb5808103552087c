"""The lay-ups that a product offers: tabulated, imported, or permitted by its limits."""

import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import product

from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.layup import Layup, alternating, doubled_covers, parse_layup, parse_typed, same_words
from cltbase.model.limits import broken_limit, limits_of, within_limits
from cltbase.model.records import Facts, LayupFact, PropertyFact

ORIGINS = ("assessment", "imported", "permitted")
COVERS_ALONG = "The cover layers must run along the production panel"
_BOARDS_MM = (20.0, 30.0, 40.0)
USUAL_LAYUPS = "symmetric lay-ups of three to nine layers of 20, 30 or 40 mm"
# A letter that gives a layer's direction: "30l-30w-40l", "40 (w)"
_DIRECTION_LETTER = re.compile(r"(?i)\d\s*(?:mm)?\s*\(?[a-z]\b")


@dataclass(frozen=True)
class Candidate:
    """`row` is the listed row that it comes from. `covers` is the direction that a user typed: length or width."""

    layup: Layup
    origin: str = "permitted"
    row: LayupFact | None = None
    covers: str | None = None

    @property
    def designation(self) -> str | None:
        return self.row.designation if self.row else None

    @property
    def name(self) -> str:
        """What `check` takes to mean this candidate."""
        return self.designation or str(self.layup)

    @property
    def covers_across(self) -> bool:
        return (self.covers or (self.row and self.row.cover_direction)) == "width"

    @property
    def covers_unknown(self) -> bool:
        """A listed panel whose list does not say how its covers run. They are taken to run along its length."""
        return bool(self.row and not (self.covers or self.row.cover_direction))


@cache
def _usual_layups() -> list[Layup]:
    """Symmetric, of three to nine layers, alternating or with doubled covers."""
    found = []
    for count in (3, 5, 7, 9):
        for half in product(_BOARDS_MM, repeat=count // 2 + 1):
            layers = half + half[-2::-1]
            found.append(Layup(layers, alternating(count)))
            if count > 3 and half[0] == half[1]:
                found.append(Layup(layers, doubled_covers(count)))
    return found


def _listed(facts: Facts) -> list[Candidate]:
    """An imported lay-up may have fallen outside the limits of another issue."""
    limits = limits_of(facts.properties)
    found = [Candidate(row.layup, row.origin, row) for row in facts.layups]
    return [c for c in found if c.origin == "assessment" or not broken_limit(c.layup, limits, c.covers_across)]


def candidates(facts: Facts, origin: str | None = None) -> list[Candidate]:
    """Permitted lay-ups stand in where a product has no list, and need its limits to be known."""
    if origin not in (None, *ORIGINS):
        raise unknown("origin", origin, ORIGINS)
    listed = _listed(facts)
    if origin != "permitted" and (listed or origin):
        return [candidate for candidate in listed if origin in (None, candidate.origin)]
    limits = limits_of(facts.properties)
    known = {candidate.layup for candidate in listed}
    if not {"thickness", "board_thickness"} <= set(limits):
        return []
    return [candidate for candidate in _permitted(tuple(limits.values())) if candidate.layup not in known]


@lru_cache(128)
def _permitted(limits: tuple[PropertyFact, ...]) -> list[Candidate]:
    """A page or a project asks again for every change of a target."""
    return [Candidate(layup) for layup in within_limits(_usual_layups(), limits_of(limits))]


def find_candidate(facts: Facts, text: str) -> Candidate:
    """By designation or by layers. Layers that the assessment neither lists nor allows are refused."""
    listed = _listed(facts)
    wanted = "".join(text.split()).casefold()
    if named := [c for c in listed if "".join((c.designation or "").split()).casefold() == wanted != ""]:
        return named[0]
    try:
        layup = parse_layup(text)
    except CltbaseError:
        reordered = [c for c in listed if same_words(text, c.designation or "")]
        if len(reordered) == 1 and any(character.isalpha() for character in text):
            return reordered[0]
        names = [candidate.designation for candidate in listed if candidate.designation]
        if names and any(character.isalpha() for character in text):
            raise unknown("lay-up", text, names) from None
        raise
    covers = _typed_direction(text)
    same = [c for c in listed if c.layup == layup and _made_with(c, covers)]
    if same:
        # The layers alone do not say which of several listed panels is meant.
        first = min(same, key=lambda c: (c.designation is not None, c.covers_across))
        row = replace(first.row, designation=None) if first.row and len(same) > 1 else first.row
        return replace(first, row=row, covers=covers)
    limits = limits_of(facts.properties)
    broken = broken_limit(layup, limits, covers == "width")
    if not {"parallel_layers", "parallel_thickness"} & set(limits) and max(len(run) for _, run in layup.groups) > 2:
        broken = "Adjacent parallel layers: no limit was found in it, and more than two are not assumed"
    if broken:
        raise CltbaseError(f"{facts.document.document_id} does not cover {layup}. {broken}.")
    return Candidate(layup, covers=covers)


def _typed_direction(text: str) -> str | None:
    if (parse_typed(text)[1] or "L")[0] == "T":
        return "width"
    return "length" if _DIRECTION_LETTER.search(text) else None


def _made_with(listed: Candidate, covers: str | None) -> bool:
    """Whether a listed panel can have its covers that way. A name that states no direction means the length."""
    stated = listed.row and listed.row.cover_direction
    return covers is None or covers == (stated or ("length" if listed.designation else covers))
