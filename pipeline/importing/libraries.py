"""The panel libraries of two design programs: FEM-Design's XML, and CLTdesigner's CSV."""

import math
from dataclasses import dataclass, field, replace
from xml.parsers import expat

from cltbase.model.errors import CltbaseError
from cltbase.model.layup import make_layup

from ..reading.decode import decode
from . import cells
from .results import MOST_LAYUPS, TOO_LONG, LayupList, Listed, cover_direction
from .workbooks import Line

_RIGHT_ANGLE_TOLERANCE = math.radians(0.5)


@dataclass
class _Panel:
    """Each layer is its thickness in metres and its angle in radians, as the file writes them."""

    line: int
    name: str
    maker: str | None
    layers: list[tuple[str, str]] = field(default_factory=list)


def is_xml(content: bytes) -> bool:
    return content[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith((b"<?xml", b"<database"))


def fem_design(content: bytes) -> LayupList:
    """The CLT panels of a .struxml file. Its boards of other kinds, such as OSB, have no layers."""
    entries = tuple(map(_listed, _panels(decode(content))))
    if not entries:
        raise CltbaseError("it holds no CLT panel of FEM-Design. Export its library of timber plates as .struxml.")
    note = "Read as FEM-Design's library: each panel's name, maker, thicknesses and angles. Its strengths are not used."
    return LayupList(entries, notes=(note,))


def _panels(text: str) -> list[_Panel]:
    """With expat, because a panel's source is its line, which ElementTree does not keep."""
    parser = expat.ParserCreate(namespace_separator=" ")
    panels: list[_Panel] = []
    # The name and the line of each open element.
    opened: list[tuple[str, str, int]] = []

    def start(qualified: str, attributes: dict[str, str]) -> None:
        tag = qualified.rpartition(" ")[2]
        parent_tag, name, line = opened[-1] if opened else ("", "", 1)
        if tag == "clt_panel_data":
            panels.append(_Panel(line, " ".join(name.split()), attributes.get("manufacturer", "").strip() or None))
        elif tag == "layer" and parent_tag == "clt_panel_data":
            panels[-1].layers.append((attributes.get("thickness", ""), attributes.get("theta", "")))
        if len(panels) > MOST_LAYUPS:
            raise CltbaseError(TOO_LONG)
        opened.append((tag, attributes.get("name", ""), parser.CurrentLineNumber))

    def refuse_entities(*_: object) -> None:
        raise CltbaseError("it declares a document type, which FEM-Design's files do not. Export the library again.")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: opened.pop()
    parser.StartDoctypeDeclHandler = refuse_entities
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        raise CltbaseError(f"its XML is damaged ({error}). Export the library again.") from None
    return panels


def _listed(panel: _Panel) -> Listed:
    text = " | ".join([panel.name, *(f"{thickness} at {angle[:6]}" for thickness, angle in panel.layers)])
    entry = Listed(panel.line, text, panel.name or None, maker=panel.maker)
    try:
        boards = [round(1000 * float(thickness), 4) for thickness, _ in panel.layers]
        orientations = "".join(_direction(float(angle)) for _, angle in panel.layers)
        return replace(entry, layup=make_layup(boards, orientations), cover_direction=cover_direction(orientations))
    except ValueError:
        return replace(entry, problem="a layer lacks its thickness or its angle.")
    except CltbaseError as error:
        return replace(entry, problem=str(error))


def _direction(radians: float) -> str:
    if abs(math.sin(radians)) < _RIGHT_ANGLE_TOLERANCE:
        return "L"
    if abs(math.cos(radians)) < _RIGHT_ANGLE_TOLERANCE:
        return "T"
    raise CltbaseError(f"a layer lies at {math.degrees(radians):.0f}°, and only 0° and 90° can be checked.")


def cltdesigner(lines: list[Line]) -> LayupList | None:
    """Rows of a name, the number of layers, each thickness, each angle and the material; None if most are not."""
    entries = tuple(map(_counted_row, lines))
    if 2 * sum(entry.layup is not None for entry in entries) < max(len(entries), 1):
        return None
    note = "Read as CLTdesigner's export: name, number of layers, thicknesses and angles. What follows is not used."
    return LayupList(entries, notes=(note,))


def _counted_row(line: Line) -> Listed:
    name, count_text, *rest = *line.filled, ""
    count = int(min(cells.number(count_text) or 0, len(rest)))
    boards = [cells.number(cell) or 0 for cell in rest[:count]]
    orientations = cells.pattern("/".join(rest[count : 2 * count]))
    entry = Listed(line.number, line.text, name)
    if not orientations or len(orientations) != count:
        return replace(entry, problem="it lacks a thickness and an angle of 0 or 90 for each of its layers.")
    try:
        layup = make_layup([round(1000 * t, 4) for t in boards] if max(boards) < 1 else boards, orientations)
    except CltbaseError as error:
        return replace(entry, problem=str(error))
    return replace(entry, layup=layup, cover_direction=cover_direction(orientations))
