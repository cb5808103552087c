"""Sound values as they are printed: "R_w (C; C_tr) = 41 (-1; -4) dB"."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from cltbase.model.records import SoundExample
from cltbase.model.tables import Citation

from ..vocabulary import says, words
from .labels import elements_in
from .quantities import SIGNED, decimal, has_digit, unmarked

RESULTS = ("r_w", "c", "c_tr", "l_n_w", "c_i")
# By those names. A value that is given twice, differently, or cannot be read whole, is None.
Results = dict[str, float | None]

# "R_{w}" and "Ln,w"
_AIRBORNE, _IMPACT = r"\bR ?(?:_\{w\}|w\b)", r"\bL ?(?:_\{n,?w\}|n,? ?w\b)"
RATING = re.compile(f"{_AIRBORNE}|{_IMPACT}")
# "41 (-1; -4)" and "43 dB (1)": a rating's symbol, its numbers and their names
_RATINGS = (
    (_AIRBORNE, rf"(\d\d)(?: ?dB)?(?: ?\( ?({SIGNED}) ?[;,] ?({SIGNED}) ?\))?", ("r_w", "c", "c_tr")),
    (_IMPACT, rf"(\d\d)(?: ?dB)?(?: ?\( ?({SIGNED}) ?\))?", ("l_n_w", "c_i")),
)
# " (C; C_tr) = ", between the symbol and the numbers
_EQUALS = rf" ?(?:\([^)]*\))? ?(?:[=:≈]|{words('word.of')}) ?"
# Not the 41 of "41.5", of "41 dB 43 dB" or of "41 (-1; -)"
_NOTHING_LEFT = r"(?![.,]?\d|(?: ?dB)? ?(?:\d\d ?dB|\( ?[-−–+]? ?\d+ ?[;,)]))"
# "C_{tr} [dB]", as the end of the header of a term's own column
_TERM_COLUMNS = {
    name: re.compile(rf"(?:^|(?<![+;(]) ){symbol}(?: ?[\[(]?(?:{words('word.in')} )?dB[\])]?)?$")
    for name, symbol in {"c": "C", "c_tr": r"C ?(_\{)?tr\}?", "c_i": r"C ?(_\{)?[Iil]\}?"}.items()
}
# "-5", "(-5) dB", "-5*"
_TERM = re.compile(rf"\(?({SIGNED})\)?(?: ?dB)?\**")
_MILLIMETRES = re.compile(r"(\d+) ?mm")


def results_in(text: str, header: str = "") -> Results:
    """The values in a text, or in a cell under a header."""
    text = unmarked(text)
    if not has_digit(text):
        return {}
    if results := agreed(_ratings(text, header)):
        return results
    term = _TERM.fullmatch(text)
    return {name: term and decimal(term[1]) for name, column in _TERM_COLUMNS.items() if column.search(header)}


def _ratings(text: str, header: str) -> Iterator[tuple[str, float | None]]:
    for symbol, numbers, names in _RATINGS:
        starts = [found.end() for found in re.finditer(rf"{symbol}{_EQUALS}(?=\d)", text)]
        matches = [re.match(numbers + _NOTHING_LEFT, text[start:]) for start in starts]
        # A column of "R_w + C_tr" holds no R_w.
        if not matches and text[:1].isdigit() and re.search(rf"{symbol}(?! ?\+)", header):
            matches = [re.fullmatch(rf"{numbers}(?: ?dB)?", text)]
        for match in matches:
            if match:
                yield from ((name, decimal(value)) for name, value in zip(names, match.groups(), strict=True) if value)
            else:
                yield names[0], None


def agreed(values: Iterable[tuple[str, float | None]]) -> Results:
    results: Results = {}
    for name, value in values:
        results[name] = value if results.get(name, value) == value else None
    return results


def sound_example(
    element: str, clt_thickness_mm: float, results: Results, estimated: bool, source: Citation
) -> SoundExample:
    """With one leaf, and as yet without a code or a description."""
    return SoundExample(
        element=element,
        clt_thickness_mm=clt_thickness_mm,
        leaves=1,
        basis="estimated" if estimated else "tested",
        r_w=results.get("r_w"),
        c=results.get("c"),
        c_tr=results.get("c_tr"),
        l_n_w=results.get("l_n_w"),
        c_i=results.get("c_i"),
        source=source,
    )


def bare_panel(description: str, results: Results, estimated: bool, source: Citation) -> SoundExample | None:
    """A panel that its element and its thickness describe in full; None for any other build-up."""
    thicknesses, elements = _MILLIMETRES.findall(description), elements_in(description)
    if len(thicknesses) != 1 or len(elements) != 1 or says(description, "sound.lining") or None in results.values():
        return None
    example = sound_example(elements[0], float(thicknesses[0]), results, estimated, source)
    return replace(example, description="bare panel")
