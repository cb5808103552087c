"""A user's list of sound build-ups, under the headings that users give it. This is the work of a worker process."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from cltbase.model.errors import CltbaseError, unknown
from cltbase.model.records import SoundExample
from cltbase.model.tables import Citation
from cltbase.model.typed_numbers import checked_number

from ..vocabulary import first_named, named, says
from .as_shown import shown_sheets
from .cells import number
from .results import listing
from .workbooks import Line, Sheet, column_letter

MOST_BUILD_UPS = 2000
MOST_MB = 20
# What a column may hold, and how it is called in messages.
MEANINGS = {
    "name": "name", "element": "element", "thickness": "CLT thickness", "rw": "R_w", "c": "C", "ctr": "C_tr",
    "rw_ctr": "R_w + C_tr", "lnw": "L_n,w", "ci": "C_I", "weight": "added weight", "source": "source",
    "layers": "layers", "leaves": "leaves", "basis": "basis", "maker": "maker", "unused": "not used",
}  # fmt: skip
_NEEDED = ("name", "element", "thickness", "source")
# Only these spellings count, since R'w, D_nT,w, L'n,w and C_tr,50-5000 are other quantities.
_SYMBOLS = {
    "rw": "rw", "rw(cctr)": "rw", "c": "c", "ctr": "ctr", "rw+ctr": "rw_ctr", "lnw": "lnw", "lnw(ci)": "lnw",
    "ci": "ci",
}  # fmt: skip
# "[dB]", "in dB" or "_db" at a heading's end
_DECIBELS = re.compile(r"(?:\bin)?[\s_\[(]*d ?b[\])]?$")
# "t_cm" and "kN/m²", or a short word in brackets or after "in": "[m]", "(psf)"
_UNIT = re.compile(r"(?<![^\W\d_])(mm|cm|kg|kn)(?![^\W\d_])|(?:[\[(]|\bin )(m|in[ch]*(?![ \w])|psf|kpa|lb)\b")
# The factor and the name of each unit, the usual one first.
_UNITS: dict[str, dict[str, tuple[float, str]]] = {
    "thickness": {"mm": (1, "mm"), "cm": (10, "cm"), "m": (1000, "m")},
    "weight": {"kg": (1, "kg/m²"), "kn": (1000 / 9.81, "kN/m²")},
}
# "62 (-2; -7)" or "48 (1)"
_WITH_TERMS = re.compile(r"([^(]+)\(([^()]+)\)\s*(?:dB)?")
_TERMS = {"rw": ("c", "ctr"), "lnw": ("ci",)}
# A bound counts as the value where it errs on the safe side.
_SAFE_SIGNS = {"rw": "≥>=", "rw_ctr": "≥>=", "lnw": "≤<="}


@dataclass(frozen=True)
class ListedBuildUp:
    """One row of the list: its build-up, or why it has none."""

    line: int
    name: str
    example: SoundExample | None = None
    maker: str | None = None
    problem: str | None = None


@dataclass(frozen=True)
class BuildUpList:
    entries: tuple[ListedBuildUp, ...]
    notes: tuple[str, ...] = ()


def read_build_up_list(content: bytes, names: Mapping[str, str], heartbeat: Callable[[int, int], None]) -> BuildUpList:
    """`names` gives columns their meanings, each by its heading or its letter."""
    heartbeat(1, 1)
    if wrong := [meaning for meaning in names.values() if meaning not in MEANINGS]:
        raise unknown("meaning of a column", wrong[0], MEANINGS)
    if len(content) > MOST_MB * 2**20:
        raise CltbaseError(f"it is over {MOST_MB} MB, far more than a list of build-ups takes. Split it.")
    sheets, left_out = shown_sheets(content, lambda line: any(map(number, line.cells)))
    cells = {cell.casefold() for sheet in sheets for line in sheet.lines for cell in line.cells}
    letters = {column_letter(i) for sheet in sheets for line in sheet.lines for i in range(len(line.cells))}
    if missing := [name for name in names if name.casefold() not in cells and name.upper() not in letters]:
        raise CltbaseError(f"it has no column '{missing[0]}'. Name a column by its heading or its letter.")
    found = [_read_sheet(sheet, names) for sheet in sheets]
    entries = tuple(entry for part in found for entry in part.entries)
    if not entries:
        raise CltbaseError(
            "no build-up was found in it. Give it a line of headings, such as name; element; CLT thickness; Rw; C; "
            "Ctr; Ln,w; added weight; source. Values from a site, such as R'w, do not count."
        )
    if len(entries) > MOST_BUILD_UPS:
        raise CltbaseError(f"it has more than the limit of {MOST_BUILD_UPS:,} build-ups. Split the list.")
    return BuildUpList(entries, (*(note for part in found for note in part.notes), *left_out))


def _symbol(heading: str) -> str | None:
    """Of a heading that is a symbol, or ends in one, as "Airborne sound Rw" does."""
    plain = _DECIBELS.sub("", heading.lower()).strip()
    words = plain.split()
    for start in range(len(words)):
        before, symbol = " ".join(words[:start]), re.sub(r"[\s_,;.]", "", "".join(words[start:]))
        symbol = symbol[1:-1] if symbol.startswith(("(", "[")) else symbol
        if symbol in _SYMBOLS and (not before or says(before, "build_up_list.before_symbol")):
            return None if says(before, "build_up_list.other_quantity") else _SYMBOLS[symbol]
    return None


def _meaning(heading: str) -> str:
    words = " ".join(heading[:200].replace("_", " ").split())
    return _symbol(heading[:200]) or first_named(words, "build_up_list.heading") or "unused"


def _meanings(line: Line, names: Mapping[str, str]) -> list[str]:
    given = {name.casefold(): meaning for name, meaning in names.items()}
    return [
        given.get(cell.casefold()) or given.get(column_letter(index).lower()) or _meaning(cell)
        for index, cell in enumerate(line.cells)
    ]


def _is_heading(line: Line, names: Mapping[str, str]) -> bool:
    meanings = set(_meanings(line, names))
    has_values = any(cell[0].isdecimal() for cell in line.filled)
    return len(meanings - {"unused"}) > 2 and bool(meanings & _TERMS.keys()) and not has_values


def _read_sheet(sheet: Sheet, names: Mapping[str, str]) -> BuildUpList:
    """A sheet may hold several tables, each under its own line of headings."""
    place = f" of sheet “{sheet.name}”" if sheet.name else ""
    heading, columns, entries, notes, skipped = None, {}, [], [], []
    for line in sheet.lines:
        if _is_heading(line, names):
            heading, meanings = line, _meanings(line, names)
            columns = _columns(line, meanings, place)
            notes.append(f"Columns{place}: {'; '.join(_described(line, meanings))}.")
        elif heading and len(line.filled) > 1:
            cells = {meaning: line.cell(index) for meaning, index in columns.items()}
            headings = {meaning: heading.cell(index) for meaning, index in columns.items()}
            entries.append(listed_build_up(cells, Citation(line=line.number, text=line.text[:400]), headings))
        else:
            skipped.append(line.number)
    if not heading:
        return BuildUpList((), (f"Sheet “{sheet.name}” holds no build-ups.",))
    if skipped:
        notes.append(f"Lines{place} that hold no build-up: {listing(skipped, 8)}.")
    return BuildUpList(tuple(entries), tuple(dict.fromkeys(notes)))


def _described(line: Line, meanings: list[str]) -> Iterator[str]:
    return (f"“{cell}”: {MEANINGS[meaning]}" for cell, meaning in zip(line.cells, meanings, strict=True) if cell)


def _columns(line: Line, meanings: list[str], place: str) -> dict[str, int]:
    """Each meaning's column. Without a name, the layers' text stands for one."""
    columns: dict[str, int] = {}
    for index, meaning in enumerate(meanings):
        if meaning != "unused" and (first := columns.setdefault(meaning, index)) != index:
            raise CltbaseError(
                f"both “{line.cell(first)}” and “{line.cell(index)}”{place} may be the {MEANINGS[meaning]}. Say which "
                f"is not, as in --column {column_letter(index)}=unused."
            )
    if "name" not in columns and "layers" in columns:
        columns["name"] = columns.pop("layers")
    if lacking := [meaning for meaning in _NEEDED if meaning not in columns]:
        raise CltbaseError(
            f"no column{place} gives the {MEANINGS[lacking[0]]}. Add one, or say which does, as in --column "
            f"C={lacking[0]}. So far: {'; '.join(_described(line, meanings))}."
        )
    return columns


def listed_build_up(cells: Mapping[str, str], source: Citation, headings: Mapping[str, str]) -> ListedBuildUp:
    """From its values as they were typed, by meaning. A heading may give a value's unit."""
    cells = {meaning: _plain(text) for meaning, text in cells.items()}
    line, name = source.line or 0, cells.get("name", "")[:100]
    try:
        return ListedBuildUp(line, name, _example(dict(cells), source, headings), cells.get("maker") or None)
    except CltbaseError as error:
        return ListedBuildUp(line, name, problem=str(error))


def _plain(text: str) -> str:
    """Without control characters, and empty where it says that there is no value."""
    shown = "".join(filter(str.isprintable, text))
    return "" if says(shown, "build_up_list.no_value") else shown


def _example(cells: dict[str, str], source: Citation, headings: Mapping[str, str]) -> SoundExample:
    if lacking := [meaning for meaning in _NEEDED if not cells.get(meaning)]:
        raise CltbaseError(f"its {MEANINGS[lacking[0]]} is missing.")
    elements = named(cells["element"], "element") or named(cells["element"], "build_up_list.element")
    if len(elements) != 1:
        raise CltbaseError(f"the element must be a floor, a roof or a wall, not '{cells['element']}'.")
    _split_terms(cells)

    def level(meaning: str) -> float | None:
        text = cells.get(meaning, "").lstrip(_SAFE_SIGNS.get(meaning, "")).replace("–", "-")
        return checked_number(MEANINGS[meaning], text, -50, 150, "dB") if text else None

    def quantity(meaning: str, most: float) -> float:
        found, units = _UNIT.search(headings.get(meaning, "").lower()), _UNITS[meaning]
        usual = next(iter(units))
        if (key := found[1] or found[2] if found else usual) not in units:
            raise CltbaseError(f"the {MEANINGS[meaning]} is in {key}. Give it in {units[usual][1]}.")
        factor, unit = units[key]
        return round(factor * checked_number(f"the {MEANINGS[meaning]}", cells[meaning], 0, most / factor, unit), 1)

    r_w, c_tr, together = level("rw"), level("ctr"), level("rw_ctr")
    if r_w is not None and together is not None:
        if c_tr is not None and r_w + c_tr != together:
            raise CltbaseError(f"R_w + C_tr is {together:g}, but R_w and C_tr add up to {r_w + c_tr:g}.")
        c_tr = together - r_w
    if c_tr and c_tr > 0:
        raise CltbaseError(f"C_tr is {c_tr:g}, which would raise R_w. Give it with its minus sign.")
    leaves = checked_number("leaves", cells.get("leaves") or 1, 1, 3)
    basis = cells.get("basis", "")
    estimated = says(f"{basis} {cells['source']}", "sound.estimated") or (
        basis and not says(basis, "build_up_list.tested")
    )
    return SoundExample(
        document_id="",
        origin="imported",
        code=cells["name"][:100],
        element=elements[0],
        clt_thickness_mm=quantity("thickness", 800),
        leaves=round(leaves),
        basis="estimated" if estimated else "tested",
        description=cells.get("layers", "")[:1000] or None,
        r_w=r_w,
        c=level("c"),
        c_tr=c_tr,
        l_n_w=level("lnw"),
        c_i=level("ci"),
        weight_kg_m2=quantity("weight", 1000) if cells.get("weight") else None,
        report=cells["source"][:300],
        source=source,
    )


def _split_terms(cells: dict[str, str]) -> None:
    """Puts the adaptation terms that follow a value in brackets under their own meanings."""
    for meaning, terms in _TERMS.items():
        found = _WITH_TERMS.fullmatch(cells.get(meaning, ""))
        parts = [part.strip() for part in re.split(r"[;,/]", found[2])] if found else []
        if found and len(parts) == len(terms) and not any(cells.get(term) for term in terms):
            cells |= {meaning: found[1].strip(), **dict(zip(terms, parts, strict=True))}
