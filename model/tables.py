"""The public tables. The CSV files, the validation, the warehouse and the data dictionary derive from these."""

from dataclasses import dataclass
from typing import Any, Literal

from .registry import PROPERTIES

Row = dict[str, Any]
Facts = dict[str, list[Row]]
Kind = Literal["text", "number", "integer", "boolean", "date", "numbers"]


@dataclass(frozen=True)
class Column:
    """`better` marks a value that a diff compares: 1 if more is favourable, -1 if less is, 0 if neither."""

    name: str
    kind: Kind
    meaning: str
    required: bool = False
    choices: tuple[str, ...] = ()
    bounds: tuple[float, float] | None = None
    better: int | None = None


@dataclass(frozen=True)
class Table:
    name: str
    meaning: str
    key: tuple[str, ...]
    columns: tuple[Column, ...]

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    def complete(self, row: Row) -> Row:
        """The row with every column, in order."""
        return {column.name: row.get(column.name) for column in self.columns}


FACES = ("wide", "narrow")
FASTENERS = ("nail", "screw", "dowel", "bolt")
DISTANCES = ("a1", "a2", "a3t", "a3c", "a4t", "a4c")
ELEMENTS = ("floor", "roof", "wall")

_DOCUMENT = Column("document_id", "text", "NUMBER@ISSUED", required=True)
_NOTE = Column("note", "text", "Footnotes and other remarks")
SOURCE = (
    Column("source_page", "integer", "Page of the PDF, from 1"),
    Column("source_line", "integer", "Line of the text file, from 1"),
    Column("source_table", "text", "The table's number or title; null for prose"),
    Column("source_text", "text", "The value as printed"),
    Column("source_box", "numbers", "The cell on the page: left, top, right and bottom, in points"),
)
_CORRECTION = Column("correction", "text", "The reason, where a user corrected, added or accepted this row")


def _facts(name: str, meaning: str, key: tuple[str, ...], *columns: Column) -> Table:
    return Table(name, meaning, key, (_DOCUMENT, *columns, _NOTE, *SOURCE, _CORRECTION))


# fmt: off
_ALL = (
    Table("documents", "One row for each issue of an assessment", ("document_id",), (
        _DOCUMENT,
        Column("product_id", "text", "The product that this is an issue of", required=True),
        Column("number", "text", "Such as ETA-11/0189", required=True),
        Column("issued", "date", "Date of issue; for an old approval, the start of its validity", required=True),
        Column("valid_until", "date", "End of validity, where one is printed"),
        Column("kind", "text", "What the document is", required=True,
               choices=("European Technical Assessment", "European technical approval", "UK Technical Assessment")),
        Column("body", "text", "The issuing body"),
        Column("trade_name", "text", "Trade name of the product"),
        Column("manufacturer", "text", "The maker, without its address"),
        Column("basis", "text", "The assessment document that it follows"),
        Column("replaces", "text", "The issue that it replaces: NUMBER@ISSUED, or the number alone"),
        Column("file_name", "text", "Name of the file that was read"),
        Column("sha256", "text", "Checksum of that file", required=True),
    )),
    _facts("properties", "Dimensions, and mechanical, fire and physical properties",
        ("property", "action", "strength_class", "condition"),
        Column("property", "text", "A name from the property registry", True, tuple(PROPERTIES)),
        Column("action", "text", "Direction of the load on the panel", choices=("perpendicular", "in_plane")),
        Column("strength_class", "text", "The class of boards that the value holds for"),
        Column("condition", "text", "The special case in which this value replaces the plain one"),
        Column("status", "text", "What the document does", True, ("declared", "not_assessed", "by_reference")),
        Column("value_min", "number", "The value, or the lower end of a range; null for ≤"),
        Column("value_max", "number", "The value, or the upper end of a range; null for ≥"),
        Column("text", "text", "A class or description, or what is referred to"),
        Column("allowed", "numbers", "The only values that are made"),
        Column("unit", "text", "Unit of the values"),
    ),
    _facts("layups", "Lay-ups that an assessment tabulates or a user imported", ("designation",),
        Column("origin", "text", "Where the lay-up comes from", True, ("assessment", "imported")),
        Column("designation", "text", "The maker's name for it; null if none is printed"),
        Column("layers_mm", "numbers", "Thickness of each layer, from top to bottom", True, better=0),
        Column("orientations", "text", "A letter a layer: L along the cover layers, T across", True, better=0),
        Column("cover_direction", "text", "Direction of the cover layers in the production panel; null if unknown",
               choices=("length", "width"), better=0),
        Column("inferred", "boolean", "The orientations are not printed, and follow from the document's rules", True),
        Column("thickness_mm", "number", "Total thickness", True, bounds=(20, 800)),
        Column("layer_count", "integer", "Number of layers", True, bounds=(3, 40)),
        Column("f_v_k", "number", "In-plane shear strength on the gross section, N/mm²", bounds=(0.3, 8), better=1),
        Column("board_widths_mm", "numbers", "Least board width of each layer for which f_v_k holds", better=-1),
    ),
    _facts("shear_by_layer", "In-plane shear strength by layer thickness", ("layer_thickness_mm",),
        Column("layer_thickness_mm", "number", "Thickness of the layer", True, bounds=(4, 100)),
        Column("f_v_k", "number", "Shear strength on the net section, N/mm²", True, bounds=(1, 15), better=1),
    ),
    _facts("charring_rates", "Charring rates without cladding", ("element", "material", "kind", "scope", "condition"),
        Column("element", "text", "What the rate holds for; floor includes roofs", True, ("wall", "floor", "any")),
        Column("material", "text", "Material of the layer", True,
               ("boards", "plywood", "lvl", "osb", "solid_wood_panel")),
        Column("kind", "text", "Which rate this is", True,
               ("first_layer", "after_fall_off", "one_dimensional", "notional", "unspecified")),
        Column("scope", "text", "local is the increased value for narrow members", True, ("global", "local")),
        Column("rate_mm_min", "number", "The rate, mm/min", True, bounds=(0.3, 3), better=-1),
        Column("condition", "text", "What must hold for the rate to apply"),
    ),
    _facts("claddings", "Char depth behind a cladding at a given time", ("element", "cladding", "minutes"),
        Column("element", "text", "What the row holds for; floor includes roofs", True, ("wall", "floor", "any")),
        Column("cladding", "text", "Boards times thickness, such as 2x18", True),
        Column("minutes", "integer", "Time of exposure", True, bounds=(10, 240)),
        Column("open_ended", "boolean", "Charring may be continued beyond that time (T ≥, not T =)", True, better=1),
        Column("d_start_global_mm", "number", "Char depth; negative while the char line is in the cladding", True,
               bounds=(-100, 150), better=-1),
        Column("d_start_local_mm", "number", "The same for narrow members", bounds=(-100, 150), better=-1),
        Column("d_100_mm", "number", "Depth of the 100 °C isotherm", bounds=(0, 100), better=-1),
        Column("d_20_mm", "number", "Depth of the 20 °C isotherm", bounds=(0, 100), better=-1),
        Column("rate_mm_min", "number", "Rate that follows, to the next glue line", bounds=(0.3, 3), better=-1),
        Column("rate_after_fall_off_mm_min", "number", "Rate beyond that glue line", bounds=(0.3, 3), better=-1),
    ),
    _facts("sound_examples", "Build-ups with their sound insulation", ("code",),
        Column("code", "text", "The document's name for the build-up; null if none is printed"),
        Column("element", "text", "Kind of element", True, ELEMENTS, better=0),
        Column("clt_thickness_mm", "number", "Thickness of one CLT leaf", True, bounds=(20, 800), better=-1),
        Column("leaves", "integer", "Number of CLT leaves", True, bounds=(1, 3), better=0),
        Column("basis", "text", "How the values were obtained", True, ("tested", "estimated"), better=0),
        Column("description", "text", "The build-up in words, where no code is printed"),
        Column("r_w", "number", "Weighted sound reduction index, dB", bounds=(20, 100), better=1),
        Column("c", "number", "Spectrum adaptation term C, dB", bounds=(-25, 2), better=1),
        Column("c_tr", "number", "Spectrum adaptation term Ctr, dB", bounds=(-30, 2), better=1),
        Column("l_n_w", "number", "Weighted normalised impact sound level, dB", bounds=(15, 100), better=-1),
        Column("c_i", "number", "Spectrum adaptation term CI, dB", bounds=(-20, 25), better=-1),
    ),
    _facts("sound_layers", "The layers of those build-ups", ("example", "position"),
        Column("code", "text", "Code of the build-up"),
        Column("example", "text", "Key of the build-up: its code, where it has one", True),
        Column("position", "integer", "Place in the build-up as printed, from 1", True, bounds=(1, 60)),
        Column("thickness_mm", "number", "Null where none is printed", bounds=(0, 1000), better=0),
        Column("material", "text", "The layer's label", True, better=0),
        Column("density", "number", "kg/m³; the first that the label gives", bounds=(1, 9000), better=0),
        Column("is_clt", "boolean", "The layer is the panel itself", True),
    ),
    _facts("spacings", "Least distances: d · max(minimum, base + cos_factor·|cos α| + sin_factor·|sin α|)",
        ("face", "fastener", "distance"),
        Column("face", "text", "Face of the panel", True, FACES),
        Column("fastener", "text", "Kind of fastener", True, FASTENERS),
        Column("distance", "text", "Named as in EN 1995-1-1", True, DISTANCES),
        Column("base", "number", "Constant term", True, bounds=(0, 25), better=-1),
        Column("cos_factor", "number", "Factor on |cos α|", True, bounds=(0, 15), better=-1),
        Column("sin_factor", "number", "Factor on |sin α|", True, bounds=(0, 15), better=-1),
        Column("minimum", "number", "Lower limit", True, bounds=(0, 25), better=-1),
    ),
    _facts("fastener_limits", "Least diameter, thicknesses and penetration",
        ("face", "fastener", "quantity", "condition"),
        Column("face", "text", "Face of the panel; any where the document names none", True, (*FACES, "any")),
        Column("fastener", "text", "Kind of fastener", True, FASTENERS),
        Column("quantity", "text", "What is limited; not_permitted if the fastener may carry no load there", True,
               ("diameter", "panel_thickness", "layer_thickness", "penetration", "not_permitted")),
        Column("condition", "text", "The diameters that the limit holds for"),
        Column("minimum", "number", "The least value", bounds=(0.5, 300), better=-1),
        Column("unit", "text", "mm, or d for a multiple of the diameter", choices=("mm", "d"), better=0),
    ),
    Table("findings", "What was held back, looks wrong or could not be read", ("finding_id",), (
        _DOCUMENT,
        Column("finding_id", "text", "Stays the same when the same file is read again", True),
        Column("severity", "text", "error: held back; warning: needs a look; info: a remark", True,
               ("error", "warning", "info")),
        Column("kind", "text", "The kind of problem", True),
        Column("message", "text", "What is wrong", True),
        Column("could_hold", "text", "Tables, topics or properties that may lack a fact because of this; * for any"),
        Column("held_table", "text", "The table that accepting this finding adds a row to"),
        Column("held_row", "text", "That row, as JSON"),
        Column("accepted", "text", "The reason, once a user has accepted the finding"),
        *SOURCE,
    )),
)
# fmt: on

TABLES = {table.name: table for table in _ALL}
FACT_TABLES = tuple(name for name in TABLES if name not in ("documents", "findings"))


def no_facts() -> Facts:
    return {name: [] for name in TABLES}


def source_of(row: Row) -> Row:
    return {column.name: row.get(column.name) for column in SOURCE}
