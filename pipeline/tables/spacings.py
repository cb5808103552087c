"""Least spacings and distances of fasteners. A formula is parsed into its factors, and never evaluated."""

import re

from cltbase.model.tables import Row

from ..collector import Harvest, footnotes, note
from ..document import Cell, Table, filled
from ..notation.quantities import decimal, unmarked
from ..prose.sentences import Sentence

_FASTENERS = {
    "nail": r"\bnail|n[aä]gel",
    "screw": r"screw|schraube",
    "dowel": r"dowel(?![- ]type)|stabdübel",
    "bolt": r"\bbolt|bolzen",
}
_FACES = {
    "wide": r"(wide|plane|broad|face|flat) (face|side|surface)|(side|panel) face|seitenfläche|breitseite|deckfläche",
    "narrow": r"narrow|edge (face|side|surface)|\bin the (panel )?edges|end grain|schmal(seite|fläche)|stirn",
}
# Where a table names the distances by the direction of the grain, 1 is along it and 2 across.
_BY_GRAIN = {"a1t": "a3t", "a1c": "a3c", "a2t": "a4t", "a2c": "a4c"}
_N = r"\d+(?:[.,]\d+)?"
_PLAIN = re.compile(rf"({_N})?d")
# "(3+2cosα)d" and "4dsinα", once spaces, bars and multiplication signs are gone
_SUM = re.compile(rf"\((?P<base>{_N})\+(?P<factor>{_N})?(?P<function>cos|sin)α\)d")
_PRODUCT = re.compile(rf"\(?(?P<factor>{_N})(?:d(?P<function>cos|sin)α|(?P<leading>cos|sin)α\)?d)")


def fasteners_in(text: str) -> list[str]:
    return [name for name, pattern in _FASTENERS.items() if re.search(pattern, text.lower())]


def face_in(*texts: str) -> str | None:
    """The face that the first text to name just one names."""
    for text in texts:
        faces = [face for face, pattern in _FACES.items() if re.search(pattern, text.lower())]
        if len(faces) == 1:
            return faces[0]
    return None


def parse_spacing(text: str) -> Row | None:
    """ "(3+2·cos α)·d, min. 4·d" as its factors; None for anything that is not of that family."""
    flat = re.sub(r"[\s·*×x|]", "", unmarked(text).lower().replace("max", "MAX"))
    flat = re.sub(r"(cos|sin)(?:\([αa]\)|alpha|a)", r"\1α", flat).removeprefix("≥")
    if greatest := re.fullmatch(r"MAX\.?(?:\{(.*)\}|\[(.*)\]|\((.*;.*d.*)\)|(.*))", flat):
        options = [body for body in greatest.groups() if body] + [flat.removeprefix("MAX")]
        return next(
            (found for body in options if (found := _greatest(re.split(r";|(?<=[dα]),?(?=[\d(])", body)))), None
        )
    flat = re.sub(r"\(((?:min|atleast|≥)[^()]*)\)$", r"\1", flat)
    terms = re.split(r"[,;]?(?:but|jedoch|aber)?(?:min\.?|mind\.|mindestens|atleast|≥)(?=\d)", flat)
    return _greatest([term for term in terms if term]) if len(terms) < 3 else None


def _greatest(terms: list[str]) -> Row | None:
    plain = [decimal(match[1] or "1") for term in terms if (match := _PLAIN.fullmatch(term))]
    angled = [match for term in terms if (match := _SUM.fullmatch(term) or _PRODUCT.fullmatch(term))]
    if not terms or len(plain) + len(angled) != len(terms) or len(angled) > 1:
        return None
    factors = {"base": 0.0, "cos_factor": 0.0, "sin_factor": 0.0, "minimum": 0.0}
    if not angled:
        return factors | {"base": max(plain)}
    parts = angled[0].groupdict()
    factor = {f"{parts['function'] or parts['leading']}_factor": decimal(parts["factor"] or "1")}
    return factors | factor | {"base": decimal(parts.get("base") or "0"), "minimum": max(plain, default=0.0)}


def _distance(text: str) -> str | None:
    found = re.findall(r"(?<![^\W_])a ?(?:_\{)?([1-4])(?:,? ?([tc]))?(?![^\W_])", unmarked(text))
    name = f"a{found[0][0]}{found[0][1]}" if len(found) == 1 else None
    return None if name in ("a3", "a4") else _BY_GRAIN.get(name or "", name)


def read_spacings(table: Table, harvest: Harvest) -> bool:
    """Distances across the top and fasteners down the side, or the other way round."""
    if sum(_distance(cell.text) is not None for row in table.rows for cell in row) < 2 or not fasteners_in(
        table.text + table.caption
    ):
        return False
    headers: list[list[Cell]] = []
    section, found = "", False
    for row in table.rows:
        cells = filled(row)
        values = [cell for cell in cells[1:] if re.search(r"\d.*d\b|\dd|^d$", cell.text) and not _distance(cell.text)]
        if not values:
            names_columns = (
                len(cells) > 1 and not any(cell.text in "-–—" for cell in cells) and len(cells[-1].text) < 70
            )
            headers = [*headers, row] if names_columns else headers
            section = cells[0].text if face_in(cells[0].text) else section
            continue
        side = " ".join(cell.text for cell in cells if cell.left < values[0].left and cell not in values)
        section = side if face_in(side) else section
        for cell in values:
            above = [text for line in reversed(headers) if (text := _spanning(line, cell))]
            _add(table, cell, [side, *above, section], harvest)
            found = True
    return found


def _spanning(row: list[Cell], cell: Cell) -> str:
    """The header above a cell. In a text file, an empty header cell continues a face named to its left."""
    own = " ".join(other.text for other in row if other.under(cell))
    left = [other.text for other in filled(row) if other.left < cell.left]
    return left[-1] if not own and left and face_in(left[-1]) and cell.place.page is None else own


def _add(table: Table, cell: Cell, labels: list[str], harvest: Harvest) -> None:
    distance = next((name for text in labels if (name := _distance(text))), None)
    fasteners = next((found for text in [*labels, table.caption] if (found := fasteners_in(text))), [])
    face = face_in(*labels, table.caption, table.lead, *table.headings)
    factors = parse_spacing(cell.text)
    if not (distance and fasteners and face and factors):
        lacking = "formula" if not factors else "face of the panel" if not face else "fastener or distance"
        harvest.hold(
            "unreadable_row", f"A spacing is held back: its {lacking} is not certain.", table.source(cell), "spacings"
        )
        return
    for fastener in fasteners:
        remarks = note(*footnotes(table, labels[0], cell.text))
        harvest.add(
            "spacings", table.source(cell), face=face, fastener=fastener, distance=distance, note=remarks, **factors
        )


_IN_PROSE = {
    "a1": r"between each other|untereinander",
    "a2": r"between each other|untereinander",
    "a3t": r"\bloaded end",
    "a3c": r"unloaded end",
    "a4t": r"\bloaded edge|\bbeanspruchten rand",
    "a4c": r"unloaded edge|unbeanspruchten rand",
}


def read_spacing_prose(sentences: list[Sentence], harvest: Harvest) -> None:
    """ "Minimum spacing and distances for dowels are 5·d from the loaded edge and …", perhaps as a list."""
    for index, lead in enumerate(sentences):
        if not re.search(r"(?i)minimum (spacing|distance)|mindestabst", lead.text) or not fasteners_in(lead.text):
            continue
        items = [lead]
        for item in sentences[index + 1 : index + 7] if not lead.text.endswith(".") else ():
            if not re.match(rf"[-–•] ?{_N} ?·? ?d\b", item.text):
                break
            items.append(item)
        for item in items:
            for match in re.finditer(rf"({_N} ?·? ?d)\b(\D*)", item.text):
                distances = [name for name, pattern in _IN_PROSE.items() if re.search(pattern, match[2].lower())]
                for fastener, distance in ((f, d) for f in fasteners_in(lead.text) for d in distances):
                    harvest.add(
                        "spacings", item.source(match[1]), face=face_in(lead.text, lead.heading) or "wide",
                        fastener=fastener, distance=distance, **(parse_spacing(match[1]) or {}),
                    )  # fmt: skip
