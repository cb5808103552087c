"""The public tables, each declared once. The CSV files, pandera's schemas, the warehouse and the docs follow."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, fields
from datetime import date
from hashlib import sha256
from typing import Annotated, Any, get_args

from .layup import Layup
from .registry import PROPERTIES
from .rules import RULES
from .tables import DISTANCES, ELEMENTS, FACES, FASTENERS, Citation, Column, Numbers, Record, Row, Table, Texts

_KINDS_OF_DOCUMENT = ("European Technical Assessment", "European technical approval", "UK Technical Assessment")
_EXPOSED = ("wall", "floor", "any")
_MATERIALS = ("boards", "plywood", "lvl", "osb", "solid_wood_panel")
_RATES = ("first_layer", "after_fall_off", "one_dimensional", "notional", "unspecified")
CLAUSE_STATUSES = ("read", "partly_read", "unread", "descriptive")
STATES = ("read", "held_back", "unread")
_LIMITED = ("diameter", "panel_thickness", "layer_thickness", "penetration", "not_permitted")


@dataclass(frozen=True, kw_only=True)
class Assessment(Record):
    """One row for each issue of an assessment."""

    TABLE, KEY = "documents", ("document_id",)

    product_id: Annotated[str, Column("The product that this is an issue of")] = ""
    number: Annotated[str, Column("Such as ETA-11/0189")]
    issued: Annotated[date, Column("Date of issue; for an old approval, the start of its validity")]
    valid_until: Annotated[date | None, Column("End of validity, where one is printed")] = None
    kind: Annotated[str, Column("What the document is", _KINDS_OF_DOCUMENT)]
    body: Annotated[str | None, Column("The issuing body")] = None
    trade_name: Annotated[str | None, Column("Trade name of the product")] = None
    manufacturer: Annotated[str | None, Column("The maker, without its address")] = None
    basis: Annotated[str | None, Column("The assessment document that it follows")] = None
    replaces: Annotated[str | None, Column("The issue that it replaces: NUMBER@ISSUED, or the number alone")] = None
    file_name: Annotated[str | None, Column("Name of the file that was read")] = None
    sha256: Annotated[str, Column("Checksum of that file")]
    page_count: Annotated[int | None, Column("Pages of that file, if it is a PDF", since=3, internal=True)] = field(
        default=None, compare=False
    )

    @property
    def expired(self) -> bool:
        return self.valid_until is not None and self.valid_until < date.today()


@dataclass(frozen=True, kw_only=True)
class Fact(Record):
    """What all declared values share."""

    note: Annotated[str | None, Column("Footnotes and other remarks")] = None
    source: Citation
    correction: Annotated[str | None, Column("The reason, where a user corrected, added or accepted this row")] = None
    entered: Annotated[
        str | None,
        Column("Who entered the row as data, where no reader found it: model-labelled, or by the user", since=2),
    ] = None


@dataclass(frozen=True, kw_only=True)
class PropertyFact(Fact):
    """Dimensions, and mechanical, fire and physical properties."""

    TABLE, KEY = "properties", ("property", "action", "strength_class", "condition")

    property: Annotated[str, Column("A name from the property registry", tuple(PROPERTIES))]
    action: Annotated[str | None, Column("Direction of the load on the panel", ("perpendicular", "in_plane"))] = None
    strength_class: Annotated[str | None, Column("The class of boards that the value holds for")] = None
    condition: Annotated[str | None, Column("The special case in which this value replaces the plain one")] = None
    status: Annotated[str, Column("What the document does", ("declared", "not_assessed", "by_reference"))] = "declared"
    value_min: Annotated[float | None, Column("The value, or the lower end of a range; null for ≤")] = None
    value_max: Annotated[float | None, Column("The value, or the upper end of a range; null for ≥")] = None
    text: Annotated[str | None, Column("A class or description, or what is referred to")] = None
    allowed: Annotated[Numbers | None, Column("The only values that are made")] = None
    unit: Annotated[str | None, Column("Unit of the values")] = None
    formula: Annotated[
        Numbers | None,
        Column("a and b of a value a + b·t, with a layer's thickness t in mm, kept within the two ends", since=3),
    ] = None
    formula_layer: Annotated[str | None, Column("The layers that t is of", ("cross", "any"), since=3)] = None


@dataclass(frozen=True, kw_only=True)
class LayupFact(Fact):
    """Lay-ups that an assessment tabulates or a user imported."""

    TABLE, KEY = "layups", ("designation",)

    origin: Annotated[str, Column("Where the lay-up comes from", ("assessment", "imported"))] = "assessment"
    designation: Annotated[str | None, Column("The maker's name for it; null if none is printed")] = None
    layers_mm: Annotated[Numbers, Column("Thickness of each layer, from top to bottom", better=0)]
    orientations: Annotated[str, Column("A letter a layer: L along the cover layers, T across", better=0)]
    cover_direction: Annotated[
        str | None,
        Column("Direction of the cover layers in the production panel; null if unknown", ("length", "width"), better=0),
    ] = None
    inferred: Annotated[bool, Column("The orientations are not printed, and follow from the document's rules")]
    thickness_mm: Annotated[float, Column("Total thickness", bounds=(20, 800))]
    layer_count: Annotated[int, Column("Number of layers", bounds=(3, 40))]
    f_v_k: Annotated[
        float | None, Column("In-plane shear strength on the gross section, N/mm²", bounds=(0.3, 8), better=1)
    ] = None
    board_widths_mm: Annotated[
        Numbers | None, Column("Least board width of each layer for which f_v_k holds", better=-1)
    ] = None

    @property
    def layup(self) -> Layup:
        return Layup(self.layers_mm, self.orientations)


@dataclass(frozen=True, kw_only=True)
class LayerShear(Fact):
    """In-plane shear strength by layer thickness."""

    TABLE, KEY = "shear_by_layer", ("layer_thickness_mm",)

    layer_thickness_mm: Annotated[float, Column("Thickness of the layer", bounds=(4, 100))]
    f_v_k: Annotated[float, Column("Shear strength on the net section, N/mm²", bounds=(1, 15), better=1)]


@dataclass(frozen=True, kw_only=True)
class CharringRate(Fact):
    """Charring rates without cladding."""

    TABLE, KEY = "charring_rates", ("element", "material", "kind", "scope", "condition")

    element: Annotated[str, Column("What the rate holds for; floor includes roofs", _EXPOSED)]
    material: Annotated[str, Column("Material of the layer", _MATERIALS)]
    kind: Annotated[str, Column("Which rate this is", _RATES)]
    scope: Annotated[str, Column("local is the increased value for narrow members", ("global", "local"))]
    rate_mm_min: Annotated[float, Column("The rate, mm/min", bounds=(0.3, 3), better=-1)]
    condition: Annotated[str | None, Column("What must hold for the rate to apply")] = None


@dataclass(frozen=True, kw_only=True)
class Cladding(Fact):
    """Char depth behind a cladding at a given time."""

    TABLE, KEY = "claddings", ("element", "cladding", "minutes")

    element: Annotated[str, Column("What the row holds for; floor includes roofs", _EXPOSED)]
    cladding: Annotated[str, Column("Boards times thickness, such as 2x18")]
    minutes: Annotated[int, Column("Time of exposure", bounds=(10, 240))]
    open_ended: Annotated[bool, Column("Charring may be continued beyond that time (T ≥, not T =)", better=1)]
    d_start_global_mm: Annotated[
        float, Column("Char depth; negative while the char line is in the cladding", bounds=(-100, 150), better=-1)
    ]
    d_start_local_mm: Annotated[float | None, Column("The same for narrow members", bounds=(-100, 150), better=-1)] = (
        None
    )
    d_100_mm: Annotated[float | None, Column("Depth of the 100 °C isotherm", bounds=(0, 100), better=-1)] = None
    d_20_mm: Annotated[float | None, Column("Depth of the 20 °C isotherm", bounds=(0, 100), better=-1)] = None
    rate_mm_min: Annotated[
        float | None, Column("Rate that follows, to the next glue line", bounds=(0.3, 3), better=-1)
    ] = None
    rate_after_fall_off_mm_min: Annotated[
        float | None, Column("Rate beyond that glue line", bounds=(0.3, 3), better=-1)
    ] = None


@dataclass(frozen=True, kw_only=True)
class SoundExample(Fact):
    """Build-ups with their sound insulation."""

    TABLE, KEY = "sound_examples", ("code",)

    code: Annotated[str | None, Column("The document's name for the build-up; null if none is printed")] = None
    element: Annotated[str, Column("Kind of element", ELEMENTS, better=0)]
    clt_thickness_mm: Annotated[float, Column("Thickness of one CLT leaf", bounds=(20, 800), better=-1)]
    leaves: Annotated[int, Column("Number of CLT leaves", bounds=(1, 3), better=0)]
    basis: Annotated[str, Column("How the values were obtained", ("tested", "estimated"), better=0)]
    description: Annotated[str | None, Column("The build-up in words, where no code is printed")] = None
    r_w: Annotated[float | None, Column("Weighted sound reduction index, dB", bounds=(20, 100), better=1)] = None
    c: Annotated[float | None, Column("Spectrum adaptation term C, dB", bounds=(-25, 2), better=1)] = None
    c_tr: Annotated[float | None, Column("Spectrum adaptation term Ctr, dB", bounds=(-30, 2), better=1)] = None
    l_n_w: Annotated[
        float | None, Column("Weighted normalised impact sound level, dB", bounds=(15, 100), better=-1)
    ] = None
    c_i: Annotated[float | None, Column("Spectrum adaptation term CI, dB", bounds=(-20, 25), better=-1)] = None
    origin: Annotated[str, Column("Where it comes from", ("assessment", "imported"), since=3)] = "assessment"
    weight_kg_m2: Annotated[
        float | None, Column("Of a user's own: the weight beside the panel's", bounds=(0, 1000), since=3)
    ] = None
    report: Annotated[str | None, Column("Of a user's own: the test report or other source", since=3)] = None


@dataclass(frozen=True, kw_only=True)
class SoundLayer(Fact):
    """The layers of those build-ups."""

    TABLE, KEY = "sound_layers", ("example", "position")

    code: Annotated[str | None, Column("Code of the build-up")] = None
    example: Annotated[str, Column("Key of the build-up: its code, where it has one")]
    position: Annotated[int, Column("Place in the build-up as printed, from 1", bounds=(1, 60))]
    thickness_mm: Annotated[float | None, Column("Null where none is printed", bounds=(0, 1000), better=0)] = None
    material: Annotated[str, Column("The layer's label", better=0)]
    density: Annotated[float | None, Column("kg/m³; the first that the label gives", bounds=(1, 9000), better=0)] = None
    is_clt: Annotated[bool, Column("The layer is the panel itself")]
    weight_kg_m2: Annotated[
        float | None,
        Column("Known weight with its infill; 0 for bare battens or studs; null for the panel or if unknown", since=2),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Spacing(Fact):
    """Least distances: d · max(minimum, base + cos_factor·|cos α| + sin_factor·|sin α|)."""

    TABLE, KEY = "spacings", ("face", "fastener", "distance")

    face: Annotated[str, Column("Face of the panel", FACES)]
    fastener: Annotated[str, Column("Kind of fastener", FASTENERS)]
    distance: Annotated[str, Column("Named as in EN 1995-1-1", DISTANCES)]
    base: Annotated[float, Column("Constant term", bounds=(0, 25), better=-1)]
    cos_factor: Annotated[float, Column("Factor on |cos α|", bounds=(0, 15), better=-1)]
    sin_factor: Annotated[float, Column("Factor on |sin α|", bounds=(0, 15), better=-1)]
    minimum: Annotated[float, Column("Lower limit", bounds=(0, 25), better=-1)]


@dataclass(frozen=True, kw_only=True)
class FastenerLimit(Fact):
    """Least diameter, thicknesses and penetration."""

    TABLE, KEY = "fastener_limits", ("face", "fastener", "quantity", "condition")

    face: Annotated[str, Column("Face of the panel; any where the document names none", (*FACES, "any"))]
    fastener: Annotated[str, Column("Kind of fastener", FASTENERS)]
    quantity: Annotated[str, Column("What is limited; not_permitted if the fastener may carry no load there", _LIMITED)]
    condition: Annotated[str | None, Column("The diameters that the limit holds for")] = None
    minimum: Annotated[float | None, Column("The least value", bounds=(0.5, 300), better=-1)] = None
    unit: Annotated[str | None, Column("mm, or d for a multiple of the diameter", ("mm", "d"), better=0)] = None


@dataclass(frozen=True, kw_only=True)
class Rule(Fact):
    """Rules that an assessment states in prose, with their constants."""

    TABLE, KEY = "rules", ("rule", "face", "fasteners")

    rule: Annotated[str, Column("A kind of rule from the registry", tuple(RULES))]
    face: Annotated[str | None, Column("Face of the panel that a fastener enters; null for both", FACES)] = None
    fasteners: Annotated[str | None, Column("The kinds of fastener that it holds for, with spaces between")] = None
    constants: Annotated[Numbers | None, Column("The rule's numbers, in the order of its kind", better=0)] = None
    text: Annotated[str | None, Column("A class, a material, or what is referred to", better=0)] = None

    @property
    def wording(self) -> str:
        return RULES[self.rule].in_words(self.constants, self.text)

    def __getitem__(self, constant: str) -> float:
        return dict(zip((c.name for c in RULES[self.rule].constants), self.constants or (), strict=True))[constant]


@dataclass(frozen=True, kw_only=True)
class Cited(Record):
    """What stands at a place of a document, and is no declared value."""

    source: Citation


@dataclass(frozen=True, kw_only=True)
class Finding(Cited):
    """What was held back, looks wrong or could not be read."""

    TABLE, KEY = "findings", ("finding_id",)

    finding_id: Annotated[str, Column("Stays the same when the same file is read again")]
    severity: Annotated[
        str, Column("error: held back; warning: needs a look; info: a remark", ("error", "warning", "info"))
    ]
    kind: Annotated[str, Column("The kind of problem")]
    message: Annotated[str, Column("What is wrong")]
    could_hold: Annotated[
        str | None, Column("Tables, topics or properties that may lack a fact because of this; * for any")
    ] = None
    held_table: Annotated[str | None, Column("The table that accepting this finding adds a row to")] = None
    held_row: Annotated[str | None, Column("That row, as JSON")] = None
    accepted: Annotated[str | None, Column("The reason, once a user has accepted the finding")] = None

    @property
    def subjects(self) -> list[str]:
        return (self.could_hold or "").split()

    @property
    def key(self) -> str:
        """What it is about and where. Unlike `finding_id`, this stays when its message is reworded."""
        source = self.source
        about = (self.kind, self.could_hold, source.page, source.line, source.table, source.text, source.box)
        return sha256(ascii(about).encode()).hexdigest()[:8]


@dataclass(frozen=True, kw_only=True)
class Clause(Record):
    """The sections, tables and footnotes of an assessment, and how much of each became facts."""

    TABLE, KEY, BULKY = "clauses", ("position",), True

    clause: Annotated[str | None, Column("Its number as printed, such as 3.5, Table 2 or 1)")] = None
    heading: Annotated[str, Column("Its heading or caption")]
    topics: Annotated[Texts, Column("What it is about")] = ()
    status: Annotated[
        str, Column("How much became facts; a descriptive one states no value and no rule", CLAUSE_STATUSES)
    ] = "unread"
    source_page: Annotated[int | None, Column("Its first page in a PDF")] = None
    source_line: Annotated[int | None, Column("Its first line in a text file")] = None
    end_page: Annotated[int | None, Column("Its last page")] = None
    end_line: Annotated[int | None, Column("Its last line")] = None
    text: Annotated[str | None, Column("A line for each sentence or row; null for a bundled document")] = None
    position: Annotated[int, Column("Its place among the document's clauses, from 1")]
    kind: Annotated[str, Column("What it is", ("cover", "section", "table", "footnote"))]
    source_box: Annotated[Numbers | None, Column("Its first words on the page: left, top, right and bottom")] = None
    unnumbered_rules: Annotated[int, Column("How many of its sentences state a rule without a value")] = 0
    mentions: Annotated[Texts, Column("Properties that it names and the facts lack; fasteners that it spaces")] = ()
    numbers: Annotated[Numbers | None, Column("Its values, in their order")] = None
    fingerprint: Annotated[str, Column("The same for the same words, however they are numbered and wrapped")]
    sentences: Annotated[Texts, Column("The same for each sentence or row, with the count of its values")] = ()
    starts: Annotated[Numbers | None, Column("The page or line of each sentence or row", since=3, internal=True)] = (
        field(default=None, compare=False)
    )
    summary: Annotated[str | None, Column("What it says, in other words; model-labelled", since=3)] = None
    could_lower: Annotated[
        Texts, Column("The results that an unapplied rule in it could lower; model-labelled, empty if unknown", since=3)
    ] = ()

    @property
    def title(self) -> str:
        """Its number and heading: "3.5 Contact compression", "Table 2: Dimensions", "Footnote 1) to Table 2"."""
        if self.kind == "footnote" or not self.clause:
            return self.heading
        return f"{self.clause}{':' * (self.kind == 'table')} {self.heading}"


@dataclass(frozen=True, kw_only=True)
class PrintedValue(Cited):
    """Every value that an assessment prints, in a table or a sentence, and what became of it."""

    TABLE, KEY, BULKY = "coverage", ("position",), True

    state: Annotated[str, Column("read: in a fact; held_back: in a finding; unread: in neither", STATES)] = "unread"
    clause: Annotated[str | None, Column("The number of its clause, as printed")] = None
    number: Annotated[float, Column("The number, in the unit that is printed")]
    position: Annotated[int, Column("Its place among the document's values, from 1")]
    clause_position: Annotated[int, Column("The position of its clause")]
    row: Annotated[int, Column("The same for all values of one sentence or table row")]
    row_line: Annotated[int | None, Column("The first line of its paragraph or row, which a fact from it cites")] = None
    header: Annotated[str | None, Column("The headings of its column; null for a bundled document")] = None
    context: Annotated[str | None, Column("Its sentence or row; null for a bundled document")] = None
    reviewed: Annotated[str | None, Column("The reason, where a user has set an unread value aside")] = None
    start: Annotated[int | None, Column("Where it begins in its sentence or row", since=3, internal=True)] = field(
        default=None, compare=False
    )


@dataclass
class Facts:
    """The records of one document, or of many, by table."""

    documents: list[Assessment] = field(default_factory=list)
    properties: list[PropertyFact] = field(default_factory=list)
    layups: list[LayupFact] = field(default_factory=list)
    shear_by_layer: list[LayerShear] = field(default_factory=list)
    charring_rates: list[CharringRate] = field(default_factory=list)
    claddings: list[Cladding] = field(default_factory=list)
    sound_examples: list[SoundExample] = field(default_factory=list)
    sound_layers: list[SoundLayer] = field(default_factory=list)
    spacings: list[Spacing] = field(default_factory=list)
    fastener_limits: list[FastenerLimit] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    clauses: list[Clause] = field(default_factory=list)
    coverage: list[PrintedValue] = field(default_factory=list)

    @classmethod
    def of(cls, records: Iterable[Record]) -> "Facts":
        facts = cls()
        facts.add(*records)
        return facts

    @property
    def document(self) -> Assessment:
        return self.documents[0]

    def table(self, name: str) -> list[Any]:
        """For code that treats all tables alike."""
        records: list[Any] = getattr(self, name)
        return records

    def add(self, *records: Record) -> None:
        for record in records:
            self.table(record.TABLE).append(record)

    def declared(self) -> Iterator[Fact]:
        return (fact for name in FACT_TABLES for fact in self.table(name))

    def __iter__(self) -> Iterator[Record]:
        return (record for name in TABLES for record in self.table(name))


TABLES = {listed.name: Table(get_args(listed.type)[0]) for listed in fields(Facts)}
FACT_TABLES = tuple(name for name, table in TABLES.items() if issubclass(table.record, Fact))


def to_row(record: Record) -> Row:
    return TABLES[record.TABLE].to_row(record)
